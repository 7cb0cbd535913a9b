"""The blueprint that the modules of this package add their views to."""

from flask import Blueprint

from crewapp.language import N_
from crewapp.rules.terms import Role
from crewapp.web.access import allow

blueprint = Blueprint("admin", __name__, url_prefix="/admin")
admin_only = allow(Role.ADMIN)
admin_or_officer = allow(Role.ADMIN, Role.OFFICER)

TABLE = "<any(stations, sections, people):table>"
TITLES = {"stations": N_("Stations"), "sections": N_("Sections"), "people": N_("People")}
