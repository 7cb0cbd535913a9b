"""The pages of Station Masters and Pilot Guards. Control may read them."""

from crewapp.web.station import books, incidents, printing, sections
from crewapp.web.station.routes import blueprint

__all__ = ["blueprint", "books", "incidents", "printing", "sections"]
