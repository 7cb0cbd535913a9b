"""The alarms that a signed-in page asks for, in the reader's language."""

from typing import Any

from flask import url_for
from flask_wtf.csrf import generate_csrf

from crewapp.clock import time_text
from crewapp.language import N_
from crewapp.register.alarms import listeners
from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.relief import breakdown_of
from crewapp.register.breakdowns.stored_papers import read_stored
from crewapp.register.database import db
from crewapp.register.models import Alarm, Authority, Incident, Section
from crewapp.rules.chain.papers import differing_places
from crewapp.rules.terms import HURT, LABELS, Role
from crewapp.signing.fields import FIELDS
from crewapp.station.breakdown import Breakdown, urgent_in
from crewapp.station.drawing import compared, opposed_words
from crewapp.station.relief_form import PLACES_DIFFER, TAKE_IT_BACK, WARN_HIM, nearest_place, warning_of
from crewapp.web.access import allow, me
from crewapp.web.api.routes import blueprint
from crewapp.web.templating import _, language

_MOST_SHOWN = 3


def _breakdown(alarm: Alarm) -> Breakdown:
    """It is read afresh, because another advice may have changed what is believed since the alarm was raised."""
    incident = (
        db.session.get(Incident, alarm.incident_id) if alarm.incident_id and "km" in alarm.details else None
    )
    return breakdown_of(incident if incident and incident.status == "open" else None)


def _detail(alarm: Alarm, known: Breakdown, message: str, changed: str) -> str:
    details = alarm.details
    if message in (TAKE_IT_BACK, WARN_HIM):
        placed = next((one.says for one in known.advices if "engine_km" in one.says), None)
        if placed and (paper := db.session.get(Authority, details.get("paper", ""))):
            written = read_stored(paper.code).document
            details = details | {"far_end": ""} | compared(written, placed)
            details |= nearest_place(paper.section, paper.station_code, written, known.advices)
        return warning_of(message, language(), differing_places(known.advices), details)
    if "engine_km" in known.says and not known.places and ALARM_KINDS[alarm.kind].is_as_it_stands:
        details = details | {"km": known.says["engine_km"]}
    detail = _(message, **details, what=changed)
    return f"{detail} {_(PLACES_DIFFER, places=known.places)}" if known.places else detail


def _what_stands(section: Section | None, train: str) -> str:
    """Taking back one report does not end a breakdown that another has told of."""
    movement = section.state.find(train) if section else None
    if not (section and movement and movement.trouble):
        return ""
    km = breakdown_of(incidents.open_for(section.code, train)).says.get("engine_km")
    still = _("Train {train} is disabled or incomplete in the section.", train=train)
    return " ".join((still, _("The train is now reported at km {km}.", km=km))) if km else still


def _shown(alarm: Alarm) -> dict[str, str]:
    kind = ALARM_KINDS[alarm.kind]
    title, detail = kind.title, kind.detail
    if alarm.kind == AlarmKind.ADVICE and alarm.details.get("cause") == "no-authority":
        title = N_("Train {train} has stopped without authority, and asks for instructions")
    if alarm.kind == AlarmKind.NEVER_SENT and "holds" in alarm.details:
        title = N_(
            "{station} has recorded train {train} in, holding something other than the register gives it"
        )
    if alarm.kind == AlarmKind.UNVERIFIED and "was" in alarm.details:
        title = N_("Unverified correction about train {train}")
        detail = N_(
            "It says km {km}, and that it corrects an earlier advice of km {was}. Neither can be checked."
        )
    changed = ", ".join(_(FIELDS[name].label) for name in alarm.details.get("changed", "").split())
    if changed:
        detail = N_("The engine is still at km {km}. What has changed: {what}.")
    section = db.session.get(Section, alarm.section_code) if alarm.section_code else None
    known = _breakdown(alarm)
    believed = known.says if kind.is_as_it_stands and known.says else alarm.details
    detail = _detail(alarm, known, detail, changed)
    if undone := alarm.details.get("undone"):
        entry = f"{_(undone)} {alarm.details['train']}".strip()
        what = _("Taken back at {station}: {entry}.", station=alarm.details["station"], entry=entry)
        detail = " ".join(filter(None, (what, _what_stands(section, alarm.details["train"]), detail)))
    if section and alarm.kind == AlarmKind.IRREGULARITY:
        detail = f"{opposed_words(section, section.state, language())} {detail}".strip()
    first = [
        HURT.get(believed.get("hurt", "")),
        *(LABELS[term] for name, term in urgent_in(believed).items() if name != "hurt"),
        alarm.details.get("unverified") and N_("Not digitally signed"),
    ]
    if alarm.incident_id and alarm.kind != AlarmKind.REISSUE:
        page = url_for("station.incident_page", incident_id=alarm.incident_id)
    elif section:
        page = url_for("station.section_page", code=section.code)
    else:
        page = url_for("control.board")
    return {
        "id": alarm.id,
        "title": ". ".join([*(_(words) for words in first if words), _(title, **alarm.details)]),
        "detail": detail,
        "where": f"{section.name_in(language()) if section else _('Section not known')} · {time_text(alarm.raised_at)}",
        "page": page,
    }


@blueprint.get("/api/v1/alarms")
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.PILOT_GUARD)
def ringing() -> dict[str, Any]:
    heard = listeners.heard_by(me())
    answer = {"pulse": heard.pulse, "alarms": [_shown(alarm) for alarm in heard.alarms[:_MOST_SHOWN]]}
    if not heard.alarms:
        return answer
    more = len(heard.alarms) - _MOST_SHOWN
    return answer | {"more": _("And {count} more.", count=more) if more > 0 else "", "csrf": generate_csrf()}


@blueprint.post("/api/v1/alarms/<alarm_id>")
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def acknowledge(alarm_id: str) -> dict[str, Any]:
    listeners.acknowledge(alarm_id, me())
    return ringing()
