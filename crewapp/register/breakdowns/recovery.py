"""A crew's word that its engine works again. It rings at the stations, and frees nothing."""

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.breakdowns import incidents
from crewapp.register.database import db
from crewapp.register.models import Incident, Record, Section
from crewapp.signing.payload import Document


def _breakdown_of(own: Incident, word: Document) -> Incident | None:
    """A phone that was never told its section is placed by the advice that it holds, or by its own incident."""
    advice = db.session.get(Record, word["rests_on"].hex()) if "rests_on" in word else None
    filed = db.session.get(Incident, (advice and advice.filed_under) or own.joined_to or own.id)
    section_code = word.get("section") or (filed and filed.section_code) or ""
    return incidents.open_for(section_code, word["train"])


def receive(own: Incident, record: Record, word: Document) -> None:
    """The caller commits."""
    breakdown = _breakdown_of(own, word)
    section = breakdown.section if breakdown else db.session.get(Section, word.get("section", ""))
    # A signed word can overtake its advice. An unsigned one rings only about a breakdown that is known.
    if not section or not (breakdown or (record.trustworthy and section.state.find(word["train"]))):
        return
    if breakdown and own is not breakdown and own.status == "steps-only" and not own.joined_to:
        own.joined_to = breakdown.id
    alarm_book.sound(
        alarm_book.id_of((breakdown or own).id, AlarmKind.ENGINE_WORKS, record.trustworthy),
        AlarmKind.ENGINE_WORKS,
        section.code,
        breakdown.id if breakdown else None,
        train=word["train"],
        unverified="" if record.trustworthy else "yes",
    )
