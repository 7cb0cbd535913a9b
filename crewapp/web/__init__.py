"""The Flask application: one blueprint for each audience."""

from crewapp.web.app import create_app

__all__ = ["create_app"]
