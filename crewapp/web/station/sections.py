"""The addresses of the station's views, and who may use each."""

from flask import abort
from flask.typing import ResponseReturnValue

from crewapp.register.breakdowns import incidents
from crewapp.register.database import db
from crewapp.register.desks import briefing
from crewapp.register.line import log
from crewapp.register.models import Entry
from crewapp.rules.line.kinds import ENTRY_KINDS, Maker
from crewapp.rules.terms import Role
from crewapp.station.views import advices, authorities, entries, sections
from crewapp.web.access import allow, me, my_role, own_section
from crewapp.web.pulse import take_pulse
from crewapp.web.station.outlook import MOST_WAITING_SHOWN
from crewapp.web.station.register import respond
from crewapp.web.station.routes import blueprint

_FORM = ["GET", "POST"]


@blueprint.get("/station/")
@allow(Role.STATION_MASTER, Role.PILOT_GUARD)
def home() -> ResponseReturnValue:
    take_pulse()
    if my_role() == Role.PILOT_GUARD:
        return respond(sections.home, desk_code=briefing.pilot_code(me()))
    station = me().station_code
    urgent = incidents.listed(station, ("unsettled", "open"), MOST_WAITING_SHOWN)
    # Each section shows its own.
    elsewhere = [one for one in urgent if not (one.section and station in one.section.ends)]
    return respond(sections.home, station=station, incidents=elsewhere)


@blueprint.route("/station/charge", methods=_FORM)
@allow(Role.STATION_MASTER)
def hand_over_charge() -> ResponseReturnValue:
    return respond(sections.hand_over_charge)


@blueprint.get("/sections/<code>")
@allow(Role.STATION_MASTER, Role.PILOT_GUARD, Role.CONTROLLER, Role.OFFICER)
def section_page(code: str) -> ResponseReturnValue:
    take_pulse()
    return respond(sections.section_page, code)


@blueprint.post("/sections/<code>/confirm")
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def confirm(code: str) -> ResponseReturnValue:
    return respond(sections.confirm, code)


@blueprint.route("/sections/<code>/despatch", methods=_FORM)
@allow(Role.STATION_MASTER, Role.PILOT_GUARD)
def despatch(code: str) -> ResponseReturnValue:
    return respond(authorities.despatch, code)


@blueprint.route("/sections/<code>/late", methods=_FORM)
@allow(Role.STATION_MASTER)
def late_despatch(code: str) -> ResponseReturnValue:
    return respond(authorities.late_despatch, code)


@blueprint.route("/sections/<code>/assist", methods=_FORM)
@allow(Role.STATION_MASTER, Role.PILOT_GUARD)
def assist(code: str) -> ResponseReturnValue:
    return respond(authorities.assist, code)


@blueprint.route("/sections/<code>/advice", methods=_FORM)
@allow(Role.STATION_MASTER)
def take_advice(code: str) -> ResponseReturnValue:
    return respond(advices.take_advice, code)


@blueprint.route("/sections/<code>/enter/<do>", methods=_FORM)
@allow(Role.STATION_MASTER, Role.PILOT_GUARD)
def enter(code: str, do: str) -> ResponseReturnValue:
    kind = ENTRY_KINDS.get(do)
    if kind and my_role() == Role.PILOT_GUARD and Maker.PILOT_GUARD not in kind.made_by:
        abort(403)
    return respond(entries.enter, code, do)


@blueprint.get("/sections/<code>/entries/<int(max=2000000000):seq>")
@allow(Role.STATION_MASTER, Role.PILOT_GUARD, Role.CONTROLLER, Role.OFFICER)
def entry_page(code: str, seq: int) -> ResponseReturnValue:
    take_pulse()
    return respond(authorities.entry_page, code, seq)


@blueprint.route("/sections/<code>/entries/<int(max=2000000000):seq>/take-back", methods=_FORM)
@allow(Role.STATION_MASTER, Role.PILOT_GUARD)
def take_back(code: str, seq: int) -> ResponseReturnValue:
    entry = db.get_or_404(Entry, (own_section(code).code, seq))
    if log.body_of(entry).get("by") != me().staff_number:
        abort(403)
    return respond(entries.take_back, code, seq)
