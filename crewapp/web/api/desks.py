"""The routes that a station's desk calls. Its signature is its sign-in, because an outage outlasts a session.

A report is posted as {"kid", "report", "entries"}, with up to 250 entries. The report and each entry are
{"text", "signature"}: JSON, and the hex of its ES256 signature. tests/releases/*/desk.json has an example.
"""

import hashlib
import json
from typing import Any

from flask import abort, render_template, request, session

from crewapp import typed
from crewapp.language import Problem
from crewapp.register.database import db
from crewapp.register.desks import briefing, desk_reports, enrolment, holders, presence
from crewapp.register.desks.desk_reports import Signed
from crewapp.register.line import log
from crewapp.register.models import Desk
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.terms import Role
from crewapp.web.access import allow, me, public, signed_in
from crewapp.web.api.routes import blueprint, json_body
from crewapp.web.security import csrf, limit_rate
from crewapp.web.station.outlook import Outlook
from crewapp.web.templating import language

_LABEL_LIMIT = 80
# In the session of a desk's browser: the desk's key id, and when this sign-in first reported.
_DESK, _ON_DUTY_SINCE = "desk", "on_duty_since"


def _sign_out_an_ended_desk() -> None:
    """Still signed in, whoever holds a revoked desk could make it the desk again with one tap."""
    if request.blueprint != "crew" and _DESK in session:
        desk = db.session.get(Desk, session[_DESK])
        if desk and desk.ended_at is not None:
            session.clear()


# Before the check of who may call what.
blueprint.record_once(lambda state: state.app.before_request_funcs[None].insert(0, _sign_out_an_ended_desk))


def _glance(station: str) -> dict[str, Any]:
    outlooks = [Outlook.of(section, station) for section in directory.working_sections(station)]
    return {"html": render_template("desk/glance.html", outlooks=outlooks), "time": now()}


@blueprint.get("/api/v1/desk")
@allow(Role.STATION_MASTER)
def last_state() -> dict[str, Any]:
    """What any of the station's browsers keeps, to show when the link fails."""
    desk = presence.desk_at(me().station_code or "")
    present = desk and {"mark": desk.mark, "heard_at": desk.heard_at, "is_silent": presence.is_silent(desk)}
    return {"glance": _glance(me().station_code or ""), "present": present}


@blueprint.post("/api/v1/desk")
@allow(Role.STATION_MASTER)
def enrol_desk() -> dict[str, Any]:
    body = json_body("public_key", str)
    label = typed.tidy(str(body.get("label", ""))[:_LABEL_LIMIT].encode(errors="replace").decode())
    try:
        point = bytes.fromhex(body["public_key"])
        desk = log.transact(lambda: enrolment.enrol(me(), point, label))
    except (Problem, ValueError) as problem:
        abort(400, str(problem))
    session[_DESK] = desk.kid
    return {"mark": desk.mark, "station": desk.station_code}


def _told(desk: Desk, has: object) -> dict[str, Any]:
    whole = briefing.briefing_for(desk.station_code)
    version = hashlib.sha256(json.dumps([whole, language()]).encode()).hexdigest()[:16]
    answer: dict[str, Any] = {"version": version, "silent": briefing.silent_ends(desk.station_code)}
    answer["retimed"] = briefing.retimed_departures(desk.station_code)
    person = signed_in()
    if person and (person.role, person.station_code) == (Role.STATION_MASTER, desk.station_code):
        answer["on_duty"] = {
            "name": person.name,
            "staff_number": person.staff_number,
            "since": session.setdefault(_ON_DUTY_SINCE, max(now(), (person.withdrawn_at or 0) + 1)),
        }
        holders.note_sign_in(desk, answer["on_duty"])
    return answer if has == version else answer | dict(whole) | {"glance": _glance(desk.station_code)}


@blueprint.post("/api/v1/desk/report")
@public
@csrf.exempt  # type: ignore[untyped-decorator]
def report() -> dict[str, Any]:
    body = json_body("kid", str)
    desk = db.session.get(Desk, typed.code(body["kid"]).lower())
    if desk is None:
        limit_rate()
        return {"standing": "unknown"}
    try:
        if len(body["entries"]) > desk_reports.MOST_ENTRIES:
            abort(413, f"Send at most {desk_reports.MOST_ENTRIES} entries at a time.")
        is_whole = desk_reports.take(
            desk, Signed.of(body["report"]), [Signed.of(entry) for entry in body["entries"]]
        )
    except (KeyError, TypeError, ValueError) as error:
        limit_rate()
        abort(400, f"That is not this desk's signed report: {error}")
    if signed_in() and session.get(_DESK) != desk.kid:
        session[_DESK] = desk.kid
    if desk.ended_at is not None:
        session.clear()
        return {"standing": "ended", "received": desk.received}
    # Read before the briefing, so that the desk never takes it for newer than it is.
    answer = {"standing": "good", "received": desk.received, "time": now()}
    return answer | {"told": _told(desk, body.get("has"))} if is_whole else answer
