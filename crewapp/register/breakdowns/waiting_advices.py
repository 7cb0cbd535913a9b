"""Each advice that waits for a station has an incident of its own, which holds its section."""

from collections.abc import Callable

from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.stored_papers import Gathered, read_stored
from crewapp.register.line import ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Incident, IncidentStatus, Person, Record, Section
from crewapp.register.site import now
from crewapp.rules.chain import Standing
from crewapp.rules.line import Event
from crewapp.signing.payload import Document


def row_for(record: Record, free: tuple[IncidentStatus, ...] = ("steps-only",)) -> Incident:
    """The phone's own incident if nothing else needs it, so that its address leads there."""
    own = incidents.obtain(record.incident_id or "")
    if own.status in free:
        own.settled_note = ""
        return own
    fresh = incidents.obtain(incidents.new_id())
    fresh.station_code = own.station_code
    return fresh


def hold(row: Incident, section: Section | None, train: str) -> None:
    row.status, row.joined_to, row.train, row.opened_at = "unsettled", None, train, now()
    row.section_code = section.code if section else None
    if section:
        locked = log.lock(section.code)
        ledger.enter(locked, Event("advice_received", now(), train=train, advice=row.id), None)
        row.first_seq, row.last_seq = locked.seq, None


def release(row: Incident, by: Person | None, reason: str) -> None:
    if row.section_code is None:
        return
    section = log.lock(row.section_code)
    if row.id in section.state.unsettled:
        ledger.enter(
            section, Event("advice_settled", now(), train=row.train, advice=row.id), by, Extras(reason)
        )
        row.last_seq = section.seq


def keep_only(
    gathered: Gathered, standing: Standing, section_meant: Callable[[Document], Section | None]
) -> None:
    """Leaves exactly one hold for each question."""
    asked = {question.matter: question for question in standing.filing.questions}
    for row in list(gathered.incidents.values()):
        report = standing.papers.get(row.advice_digest or "")
        if row.status != "unsettled" or report is None:
            continue
        if question := asked.pop(report.matter, None):
            row.advice_digest, gathered.records[question.digest].filed_under = question.digest, row.id
            continue
        release(row, None, "")
        row.status, row.advice_digest, row.first_seq = "steps-only", None, None
        row.joined_to = None if row.id == report.incident else report.incident
    for question in asked.values():
        record = gathered.records[question.digest]
        advice, row = read_stored(record.code).document, row_for(record)
        row.advice_digest, record.filed_under = record.digest, row.id
        gathered.incidents[row.id] = row
        hold(row, section_meant(advice), advice["train"])
