"""Taking back an entry, or putting it right. `rules.line.corrections` decides what follows."""

from dataclasses import replace

from sqlalchemy import select

from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.line import authorities, books, ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Entry, Incident, Person
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.station.timeline import ENTRIES_TO_READ, mistake_at, timeline


def open_to(by: Person, latest: list[Entry]) -> list[Entry]:
    """Of a section's latest entries, newest first, those that he made and can still take back."""
    still_open = {step.seq for step in timeline(latest) if step.before is not None}
    return [one for one in latest if one.seq in still_open and log.body_of(one).get("by") == by.staff_number]


def take_back(
    entry: Entry, by: Person, reason: str, *, complete: bool | None = None, request_id: str | None = None
) -> Entry:
    """With `complete`, the arrival stands and only that is put right."""

    def work() -> Entry:
        section = log.lock(entry.section_code)
        if earlier := ledger.made_by(request_id):
            return earlier
        mistake = mistake_at(timeline(books.latest_entries(section.code, ENTRIES_TO_READ)), entry.seq)
        if mistake is None:
            raise Problem(N_("That entry can no longer be taken back."))
        wrong = mistake.entry
        instead = None if complete is None else replace(wrong, complete=complete)
        # A breakdown ends only with the later of its train's and its relief engine's arrivals.
        ended = select(Incident.id).where(
            Incident.section_code == section.code,
            Incident.train == wrong.train,
            Incident.last_seq >= entry.seq,
            Incident.status == "closed",
        )
        extras = Extras(
            reason,
            incident_id=db.session.scalar(ended) or "",
            undoes=entry.seq,
            reopens=() if instead else tuple(paper.id for paper in authorities.closed_by(entry)),
        )
        event = Event(
            "take_back", now(), wrong.station, wrong.train, mistake=replace(mistake, instead=instead)
        )
        return ledger.enter(section, event, by, extras, request_id)

    return log.transact(work)
