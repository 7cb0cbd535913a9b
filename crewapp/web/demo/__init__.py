"""The demonstration's stories. Only `crewapp demo` registers these routes."""

from crewapp.web.demo.routes import blueprint

__all__ = ["blueprint"]
