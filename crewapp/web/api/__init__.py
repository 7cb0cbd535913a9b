"""The JSON routes."""

from crewapp.web.api import alarms, desks, phones, pushes
from crewapp.web.api.routes import blueprint

__all__ = ["alarms", "blueprint", "desks", "phones", "pushes"]
