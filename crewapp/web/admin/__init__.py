"""The administrator's pages."""

from crewapp.web.admin import access_control, changes, phones, railway_rules, records, uploads
from crewapp.web.admin.routes import blueprint

__all__ = ["access_control", "blueprint", "changes", "phones", "railway_rules", "records", "uploads"]
