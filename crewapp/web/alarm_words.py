"""What an alarm says, in the reader's language, from the breakdown as it now stands."""

from crewapp.language import N_
from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.relief import breakdown_of
from crewapp.register.breakdowns.stored_papers import read_stored
from crewapp.register.database import db
from crewapp.register.models import Alarm, Authority, Incident, Record, Section
from crewapp.rules.chain.papers import differing_places
from crewapp.rules.terms import CAUSES, HURT, LABELS
from crewapp.signing.fields import FIELDS
from crewapp.station.breakdown import Breakdown, urgent_in
from crewapp.station.drawing import compared, opposed_words
from crewapp.station.relief_form import PLACES_DIFFER, TAKE_IT_BACK, WARN_HIM, nearest_place, warning_of
from crewapp.station.wording import field_text, km_text
from crewapp.web.templating import _, language

# The title gives the first two, and the last says nothing.
_NEED_NO_SAYING = ("rolling", "no-authority", "other")
_FULL_STOP = {"en": ".", "hi": "।"}


def _breakdown(alarm: Alarm) -> Breakdown:
    """It is read afresh, because another advice may have changed what is believed since the alarm was raised."""
    if alarm.kind == AlarmKind.BREAKDOWN:
        return breakdown_of(incidents.open_for(alarm.section_code or "", alarm.details["train"]))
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
        is_moving = alarm.kind == AlarmKind.ROLLING
        details = details | {"km": km_text(known.says) if is_moving else known.says["engine_km"]}
        message = message or N_("At km {km}.")
    detail = _(message, **details, what=changed)
    return f"{detail} {_(PLACES_DIFFER, places=known.places)}" if known.places else detail


def _is_in_trouble(section: Section | None, train: str) -> bool:
    movement = section.state.find(train) if section else None
    return bool(movement and movement.trouble)


def _has_outlived_its_breakdown(alarm: Alarm, section: Section | None) -> bool:
    incident = db.session.get(Incident, alarm.incident_id or "")
    is_over = incident is not None and incident.status in ("closed", "dismissed")
    return is_over and not _is_in_trouble(section, alarm.details["train"])


def _what_stands(section: Section | None, train: str) -> str:
    """Taking back one report does not end a breakdown that another has told of."""
    if not (section and _is_in_trouble(section, train)):
        return ""
    km = breakdown_of(incidents.open_for(section.code, train)).says.get("engine_km")
    still = _("Train {train} is disabled or incomplete in the section.", train=train)
    return " ".join((still, _("The train is now reported at km {km}.", km=km))) if km else still


def _own_words(alarm: Alarm, known: Breakdown) -> list[str]:
    """The cause, and what the crew or the station wrote. A correction replaces both."""
    said = alarm.details
    cause, words = said.get("cause", ""), said.get("words", "")
    if ALARM_KINDS[alarm.kind].is_as_it_stands and known.advices:
        is_current = any(one.says["id"] == said.get("said_with") for one in known.advices)
        # With no remark of his own, a station's entry of an advice is given the km as one.
        remark = words if is_current and words != f"km {known.says.get('engine_km')}" else ""
        is_latest = not said.get("said_with") and all(
            one.says["at"] < alarm.raised_at for one in known.advices
        )
        is_added = alarm.kind == AlarmKind.BREAKDOWN and words and is_latest
        cause, words = known.cause, words if is_added else known.says.get("note", remark)
    is_news = cause in CAUSES and cause not in _NEED_NO_SAYING
    return [f"{_(CAUSES[cause])}{_FULL_STOP[language()]}" if is_news else "", words and f"“{words}”"]


def _changes(alarm: Alarm, section: Section | None) -> str:
    """Each particular that a correction has changed, with what it now says."""
    names = alarm.details.get("changed", "").split()
    advice = db.session.get(Record, alarm.details.get("advice", "")) if names else None
    # An earlier release's alarm does not name its advice.
    if advice is None:
        return ", ".join(_(FIELDS[name].label) for name in names)
    says = read_stored(advice.code).document
    return "; ".join(
        f"{_(FIELDS[name].label)}: {field_text(says, name, language(), section=section)}" for name in names
    )


def words_of(alarm: Alarm) -> tuple[str, str]:
    """Its title and its detail."""
    kind = ALARM_KINDS[alarm.kind]
    title, detail = kind.title, kind.detail
    if alarm.kind == AlarmKind.ADVICE and alarm.details.get("cause") == "no-authority":
        title = N_("Train {train} has stopped without authority, and asks for instructions")
    if alarm.kind == AlarmKind.CORRECTION and alarm.details.get("cause") == "no-authority":
        title = N_("Train {train}: the advice is corrected")
    if alarm.kind == AlarmKind.NEVER_SENT and "holds" in alarm.details:
        title = N_(
            "{station} has recorded train {train} in, holding something other than the register gives it"
        )
    if alarm.kind == AlarmKind.UNVERIFIED and "was" in alarm.details:
        title = N_("Unverified correction: train {train} is disabled")
        detail = N_(
            "It says km {km}, and that it corrects an earlier advice of km {was}. Neither can be checked."
        )
    section = db.session.get(Section, alarm.section_code) if alarm.section_code else None
    if alarm.kind == AlarmKind.ROLLING_ENDED and not _is_in_trouble(section, alarm.details["train"]):
        return _(title, **alarm.details), _("The register no longer shows that train as disabled.")
    known = _breakdown(alarm)
    if changed := _changes(alarm, section):
        is_still = not known.places and known.cause != "rolling"
        detail = (
            N_("The engine is still at km {km}. What has changed: {what}.")
            if is_still
            else N_("What has changed: {what}.")
        )
    is_current = kind.is_as_it_stands or detail in (TAKE_IT_BACK, WARN_HIM)
    believed = known.says if is_current and known.says else alarm.details
    detail = _detail(alarm, known, detail, changed)
    if undone := alarm.details.get("undone"):
        entry = f"{_(undone)} {alarm.details['train']}".strip()
        what = _("Taken back at {station}: {entry}.", station=alarm.details["station"], entry=entry)
        detail = " ".join(filter(None, (what, _what_stands(section, alarm.details["train"]), detail)))
    if ended := alarm.details.get("ended"):
        detail = " ".join((_("That ends the report on train {train}.", train=ended), detail))
    if alarm.kind == AlarmKind.CONTROL_ORDER and _has_outlived_its_breakdown(alarm, section):
        detail = _("The register no longer shows that train as disabled.")
    if section and alarm.kind == AlarmKind.IRREGULARITY:
        detail = f"{opposed_words(section, section.state, language())} {detail}".strip()
    # Its incident stays open until the assisting engine is in too.
    is_in = known.says and section and not section.state.find(alarm.details["train"])
    unsaid = ("hurt", "rolling") if is_in else ("hurt",)
    urgent = [term for term in urgent_in(believed).values() if term not in unsaid]
    is_unsigned = alarm.details.get("unsigned" if alarm.kind == AlarmKind.ROLLING else "unverified")
    first = [
        HURT.get(believed.get("hurt", "")),
        *(LABELS[term] for term in urgent if term != alarm.kind),
        is_unsigned and N_("Not digitally signed"),
    ]
    return (
        f"{_FULL_STOP[language()]} ".join(
            [*(_(words) for words in first if words), _(title, **alarm.details)]
        ),
        " ".join(filter(None, (detail, *_own_words(alarm, known)))),
    )
