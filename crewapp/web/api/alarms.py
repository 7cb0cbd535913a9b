"""The alarms that a signed-in page asks for, in the reader's language."""

from collections.abc import Sequence
from typing import Any

from flask import url_for
from flask_wtf.csrf import generate_csrf

from crewapp.clock import time_text
from crewapp.language import N_
from crewapp.register.alarms import listeners
from crewapp.register.alarms.alarm_book import AlarmKind
from crewapp.register.breakdowns.relief import breakdown_of
from crewapp.register.breakdowns.stored_papers import read_stored
from crewapp.register.database import db
from crewapp.register.models import Alarm, Authority, Incident, Section
from crewapp.rules.chain import Paper
from crewapp.rules.chain.papers import differing_places
from crewapp.rules.terms import HURT, LABELS, Role
from crewapp.signing.fields import FIELDS
from crewapp.station.advice_form import ENGINE_WORKS, FREES_NOTHING
from crewapp.station.breakdown import Breakdown, urgent_in
from crewapp.station.drawing import compared, opposed_words
from crewapp.station.entry_pages import WARN_ITS_DRIVER
from crewapp.station.relief_form import PLACES_DIFFER, TAKE_IT_BACK, WARN_HIM, nearest_place, warning_of
from crewapp.web.access import allow, me
from crewapp.web.api.routes import blueprint
from crewapp.web.templating import _, language

_MOST_SHOWN = 3
# These give what is now believed. Any other gives what one advice said.
_AS_IT_STANDS = (AlarmKind.ADVICE, AlarmKind.CORRECTION)
_WORDS: dict[str, tuple[str, str]] = {
    AlarmKind.RELIEF_MISINFORMED: (
        N_("Engine {engine} has left on a superseded paper"),
        WARN_HIM,
    ),
    AlarmKind.HAD_LEFT: (N_("Train {train} had already left when it was to be held"), WARN_ITS_DRIVER),
    AlarmKind.REISSUE: (
        N_("Do not let engine {engine} leave"),
        TAKE_IT_BACK,
    ),
    AlarmKind.IRREGULARITY: (
        N_("An irregular movement has been recorded."),
        N_(
            "Stop any train that holds an authority. A controller must record where the staff and every train really are."
        ),
    ),
    AlarmKind.SET_ASIDE: (
        N_("Entry {number} of desk {desk} has been set aside"),
        N_("The register has not taken it. Control must ask that station what it was."),
    ),
    AlarmKind.PRESUMED_OUT: (
        N_("Ask {station} at once whether these are out of the section: {trains}"),
        N_(
            "Its desk is silent, and they were never recorded out. The other station had not heard of them, and has used the section since."
        ),
    ),
    AlarmKind.DAMAGE: (
        N_("The line is reported damaged or blocked."),
        N_("Only help and repair trains may go until someone records the line fit."),
    ),
    AlarmKind.ENGINE_WORKS: (ENGINE_WORKS, FREES_NOTHING),
    AlarmKind.NOT_KEPT: (
        N_("Train {train}: its crew has sent too many advices, and the latest was not kept"),
        N_("It says km {km}. Speak to the crew, then scan that advice or take it by word."),
    ),
    AlarmKind.CORRECTION: (
        N_("Train {train}: the advice is corrected"),
        N_("It now puts the engine at km {km}. It said km {was}."),
    ),
    AlarmKind.OTHER_TRAIN: (
        N_("The advice about train {train} now names train {other}"),
        N_("Find out whether train {train} is disabled. If it is not, take the report back."),
    ),
    AlarmKind.ADVICE: (N_("Advice: train {train} is disabled"), N_("At km {km}.")),
    AlarmKind.BREAKDOWN: (N_("Train {train} is disabled or incomplete in the section."), ""),
    AlarmKind.OVERTAKEN: (
        N_("Train {train} is recorded in before train {other}"),
        N_("Find out where train {other} is."),
    ),
    AlarmKind.STAFF_UNSENT: (
        N_("{station} says that the staff or Pilot Guard has come to it by road"),
        N_("{other} has not recorded sending it. Speak to each other."),
    ),
    AlarmKind.NEVER_SENT: (
        N_("{station} has recorded train {train} in, but {other} has no record of sending it"),
        N_(
            "Speak to each other. If it was sent under a wrong number, correct that. If the arrival was entered wrongly, take it back and record it again."
        ),
    ),
    AlarmKind.TAKEN_BACK: (
        N_("{station} has taken back an entry"),
        N_("Look at the section again before you rely on it."),
    ),
    AlarmKind.UNRECORDED: (
        N_("Train {train} has arrived at {station}"),
        N_("Its departure had not been recorded."),
    ),
    AlarmKind.OVERDUE: (
        N_("Train {train} is overdue"),
        N_("{ahead} must tell {rear} and Control at once (rule 6.04)."),
    ),
    AlarmKind.UNVERIFIED: (
        N_("Unverified advice: train {train} is disabled"),
        N_("At km {km}. Match it to a train, or dismiss it with a reason."),
    ),
    AlarmKind.TURNED_AWAY: (
        N_("Too many unsigned advices have come to keep them all"),
        N_("One may be real. Find out how each train in the section stands."),
    ),
}


def _breakdown(alarm: Alarm) -> Breakdown:
    """It is read afresh, because another advice may have changed what is believed since the alarm was raised."""
    incident = (
        db.session.get(Incident, alarm.incident_id) if alarm.incident_id and "km" in alarm.details else None
    )
    return breakdown_of(incident if incident and incident.status == "open" else None)


def _detail(alarm: Alarm, advices: Sequence[Paper], message: str, changed: str) -> str:
    places = differing_places(advices)
    placed, details = next((one.says for one in advices if "engine_km" in one.says), None), alarm.details
    if message in (TAKE_IT_BACK, WARN_HIM):
        if placed and (paper := db.session.get(Authority, details.get("paper", ""))):
            written = read_stored(paper.code).document
            details = details | {"far_end": ""} | compared(written, placed)
            details |= nearest_place(paper.section, paper.station_code, written, advices)
        return warning_of(message, language(), places, details)
    if placed and not places and alarm.kind in _AS_IT_STANDS:
        details = details | {"km": placed["engine_km"]}
    detail = _(message, **details, what=changed)
    return f"{detail} {_(PLACES_DIFFER, places=places)}" if places else detail


def _shown(alarm: Alarm) -> dict[str, str]:
    title, detail = _WORDS[alarm.kind]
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
    believed = known.says if alarm.kind in _AS_IT_STANDS and known.says else alarm.details
    detail = _detail(alarm, known.advices, detail, changed)
    if undone := alarm.details.get("undone"):
        entry = f"{_(undone)} {alarm.details['train']}".strip()
        what = _("Taken back at {station}: {entry}.", station=alarm.details["station"], entry=entry)
        detail = f"{what} {detail}"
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
