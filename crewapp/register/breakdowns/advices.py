"""A crew's advice coming in, and a station's rulings on one."""

from collections.abc import Iterable

from sqlalchemy import select

from crewapp.language import N_, Problem
from crewapp.register.alarms import alarm_book
from crewapp.register.breakdowns import advice_alarms, matches, moving_vehicles, waiting_advices
from crewapp.register.breakdowns.stored_papers import gather
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Incident, Person, Record, Section
from crewapp.rules.chain import Ruling
from crewapp.signing.payload import Document

_DEALT_WITH = N_("That advice has already been dealt with.")


def receive(incident: Incident, record: Record, advice: Document) -> None:
    """The record must be stored already. The caller commits."""
    matches.lock()
    matches.take_in(record)


def _rule_on(held: Incident, by: Person, reason: str) -> Record | None:
    held.settled_note = f"{by.name}: {reason}"
    alarm_book.mark_incident_seen(held.id, by)
    return db.session.get(Record, held.advice_digest or "")


def _dismiss(held: Incident, by: Person, reason: str) -> None:
    if record := _rule_on(held, by, reason):
        record.ruling = Ruling.DISMISSED
    waiting_advices.release(held, by, reason)
    held.status = "dismissed"
    moving_vehicles.stand_down(held.section_code or "", by.station_code or "")


def settle(incident_id: str, by: Person, reason: str, section_code: str = "", train: str = "") -> None:
    """Matches the advice to a train, or dismisses it if none is given."""

    def work() -> None:
        matches.lock()
        matches.lock_around([incident_id], [section_code])
        held = db.session.get_one(Incident, incident_id)
        if held.status != "unsettled":
            raise Problem(_DEALT_WITH)
        if train and (record := _rule_on(held, by, reason)):
            matches.match(record, held, log.lock(section_code), train, by, reason)
            matches.apply([incident_id, record.filed_under or ""])
        elif train:
            raise Problem(
                N_("There is no advice here to match. Report the train disabled, then dismiss this.")
            )
        else:
            _dismiss(held, by, reason)

    log.transact(work)


def dismiss_all(incident_ids: Iterable[str], by: Person, reason: str) -> int:
    """Passes over any that has been dealt with meanwhile. Returns how many it dismissed."""
    wanted = set(incident_ids)

    def work() -> int:
        matches.lock()
        matches.lock_around(wanted)
        rows = [
            row for row in gather(wanted).incidents.values() if row.id in wanted and row.status == "unsettled"
        ]
        for held in rows:
            _dismiss(held, by, reason)
        return len(rows)

    return log.transact(work)


def withdraw(section: Section, report_id: str) -> list[str]:
    """The entry by which a station vouched for this advice has been taken back, so whatever it set aside stands again.

    Returns the breakdowns that it was filed under.
    """
    vouched = (
        select(Record)
        .join(Incident, Incident.id == Record.filed_under)
        .where(
            Record.record_id == report_id,
            Record.ruling == Ruling.ACCEPTED,
            Incident.section_code == section.code,
        )
    )
    records = db.session.scalars(vouched).all()
    for record in records:
        record.ruling, record.overrules = Ruling.DISMISSED, None
        advice_alarms.withdrawn(record)
    return [record.filed_under or "" for record in records]


def choose(breakdown_id: str, digest: str, by: Person, reason: str) -> None:
    """Where two advices give different places, puts this one in force and sets the others aside."""

    def work() -> None:
        matches.lock()
        matches.lock_around([breakdown_id])
        gathered = gather([breakdown_id])
        standing = gathered.standing()
        advices = standing.advices(breakdown_id)
        if standing.papers.get(digest) not in advices:
            raise Problem(_DEALT_WITH)
        record, chosen = gathered.records[digest], standing.papers[digest]
        others = {other.digest for other in advices if other.gives_another_place_than(chosen)}
        record.overrules = sorted(others | chosen.overrules)
        gathered.incidents[breakdown_id].settled_note = f"{by.name}: {reason}"
        matches.apply([breakdown_id])

    log.transact(work)
