"""Taking back an entry, or putting it right. `rules.line.undoing` decides what follows."""

from dataclasses import replace

from sqlalchemy import select

from crewapp.register import ledger, log
from crewapp.register.database import db
from crewapp.register.ledger import Extras
from crewapp.register.models import Entry, Incident, Person
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.stored import event_from_json, state_from_json
from crewapp.rules.line.undoing import RESTATING

# Further back than this, too much rests on it, and Control restates the section instead.
LATEST_ENTRIES = 8


def open_to(by: Person, latest: list[Entry]) -> list[Entry]:
    """Of a section's latest entries, newest first, those that he made and can still take back."""
    own = []
    for entry in latest[:LATEST_ENTRIES]:
        if entry.do in RESTATING:
            break
        body = log.body_of(entry)
        if "before" in body and body.get("by") == by.staff_number:
            own.append(entry)
    return own


def mistake_in(entry: Entry) -> Mistake:
    body = log.body_of(entry)
    later = select(Entry).where(Entry.section_code == entry.section_code, Entry.seq > entry.seq)
    since = (log.body_of(one)["event"] for one in db.session.scalars(later.order_by(Entry.seq)))
    return Mistake(
        state_from_json(body["before"]), event_from_json(body["event"]), tuple(map(event_from_json, since))
    )


def take_back(
    entry: Entry, by: Person, reason: str, *, complete: bool | None = None, request_id: str | None = None
) -> Entry:
    """With `complete`, the arrival stands and only that is put right."""

    def work() -> Entry:
        section = log.lock(entry.section_code)
        if earlier := ledger.made_by(request_id):
            return earlier
        body = log.body_of(entry)
        mistake = mistake_in(entry)
        wrong = mistake.entry
        instead = None if complete is None else replace(wrong, complete=complete)
        ended = select(Incident.id).where(
            Incident.section_code == section.code, Incident.last_seq == entry.seq, Incident.status == "closed"
        )
        extras = Extras(
            reason,
            incident_id=db.session.scalar(ended) or "",
            undoes=entry.seq,
            reopens=() if instead else tuple(body.get("closed", ())),
        )
        event = Event(
            "take_back", now(), wrong.station, wrong.train, mistake=replace(mistake, instead=instead)
        )
        return ledger.enter(section, event, by, extras, request_id)

    return log.transact(work)
