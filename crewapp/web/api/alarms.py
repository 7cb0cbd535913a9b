"""The alarms that a signed-in page or a desk asks for, and its answers to them.

Asking holds no connection. A live page fetches itself again when the answer's `pulse` changes.
"""

from typing import Any, get_args

from flask import abort, request
from flask_wtf.csrf import generate_csrf

from crewapp import typed
from crewapp.register.alarms import attendance, control_notes, listeners
from crewapp.register.database import db
from crewapp.register.desks.desk_reports import Signed
from crewapp.register.models import AlarmAct, Desk, Person
from crewapp.rules.terms import Role
from crewapp.web import alarm_cards
from crewapp.web.access import allow, me, public, signed_in
from crewapp.web.api.routes import blueprint, json_body
from crewapp.web.security import csrf, limit_rate
from crewapp.web.templating import _

_MOST_SHOWN = 12
HEARERS = (Role.STATION_MASTER, Role.CONTROLLER, Role.PILOT_GUARD)


def _heard_by(person: Person) -> dict[str, Any]:
    heard = listeners.heard_by(person)
    alarms: list[dict[str, Any]] = []
    for one in heard.ringing[:_MOST_SHOWN]:
        alarms.append(dict(alarm_cards.card(one, person)))
        if person.role == Role.CONTROLLER:
            alarms[-1]["who"] = {"heading": _("Who knows"), "parties": alarm_cards.who_knows(one)}
    if not alarms:
        return {"pulse": heard.pulse, "alarms": []}
    count = len(heard.ringing) - _MOST_SHOWN
    more = _("And {count} more.", count=count) if count > 0 else ""
    return {"pulse": heard.pulse, "alarms": alarms, "more": more, "csrf": generate_csrf()}


def _answer(alarm_id: object, said: object, by: Person) -> None:
    """`act` is `seen` (the default) or `done`, or Control's `withdraw`, or its `told` or `unreached` with a `party`."""
    said = said if isinstance(said, dict) else {}
    act = said.get("act", "seen")
    if act == "withdraw":
        control_notes.withdraw_order(str(alarm_id), by)
    elif act in get_args(AlarmAct):
        listeners.acknowledge(str(alarm_id), by, act, str(said.get("party", "")))
    else:
        abort(400, f'"act" must be one of: {", ".join(get_args(AlarmAct))}, withdraw.')


@blueprint.get("/api/v1/alarms")
@allow(*HEARERS)
def ringing() -> dict[str, Any]:
    attendance.note(listeners.place_of(me()), "muted" if "muted" in request.args else "page")
    return _heard_by(me())


@blueprint.post("/api/v1/alarms/<alarm_id>")
@allow(*HEARERS)
def acknowledge(alarm_id: str) -> dict[str, Any]:
    _answer(alarm_id, request.get_json(force=True, silent=True), me())
    return _heard_by(me())


@blueprint.post("/api/v1/desk/alarms")
@public
@csrf.exempt  # type: ignore[untyped-decorator]
def at_a_desk() -> dict[str, Any]:
    """It gives its `kid` and signs `asks`. That is its sign-in, so it hears for as long as it is the desk."""
    body = json_body("kid", str)
    desk = db.session.get(Desk, typed.code(body["kid"]).lower())
    try:
        if desk is None or desk.ended_at is not None:
            raise ValueError("the server has no such desk in use")
        asked = Signed.of(body["asks"]).read(desk.key.point)["alarms"]
        is_muted, alarm_id = asked.get("muted"), asked.get("id")
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        limit_rate()
        abort(400, f"That is not this desk's signed request: {error}")
    person = signed_in()
    if not person or (person.role, person.station_code) != (Role.STATION_MASTER, desk.station_code):
        name = f"Desk {desk.station_code}-{desk.mark}"
        person = Person(name=name, role=Role.STATION_MASTER, station_code=desk.station_code)
    if alarm_id:
        _answer(alarm_id, asked, person)
    else:
        attendance.note(desk.station_code, "muted" if is_muted else "desk")
    return _heard_by(person)
