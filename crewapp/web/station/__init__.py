"""The pages of Station Masters and Pilot Guards. Control may read them."""

from crewapp.web.station import books, control_notes, incidents, printing, sections
from crewapp.web.station.routes import blueprint

__all__ = ["blueprint", "books", "control_notes", "incidents", "printing", "sections"]
