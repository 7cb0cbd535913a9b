"""Acting on a crew's advice: it blocks its section at once, and is matched to a train or put before a Station Master."""

from sqlalchemy import select

from crewapp.language import N_, Problem
from crewapp.register import incidents, ledger, log
from crewapp.register.database import db
from crewapp.register.ledger import Extras
from crewapp.register.models import Incident, Person, Record, Section
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.state import Movement
from crewapp.signing import code
from crewapp.signing.payload import Document
from crewapp.signing.verdict import DRIFT_SECONDS


def receive(incident: Incident, record: Record, advice: Document) -> None:
    current = db.session.get(Record, incident.advice_digest) if incident.advice_digest else None
    if current and current is not record and not _corrects(record, advice, current):
        return
    incident.advice_digest = record.digest
    section = _section_meant(advice)
    if incident.status in ("open", "closed", "joined"):
        # A correction updates the particulars. One that names another train is a new matter.
        if current and _names_the_same(advice, code.read(current.code).document):
            _share_with_main(incident, current)
            return
        incident = incidents.obtain(record.digest[:16])
        incident.advice_digest = record.digest
    elif incident.status == "dismissed" and current is record and not record.trustworthy:
        return
    _release_hold(incident, None, "")
    incident.train, incident.section_code = advice["train"], section.code if section else None
    incident.status = "unsettled"
    if section is None:
        return
    section = log.lock(section.code)
    if record.trustworthy and _is_about_this_run(section, advice):
        _match(incident, section, advice["train"], None, "")
    else:
        ledger.enter(
            section, Event("advice_received", now(), train=advice["train"], advice=incident.id), None
        )
        incident.first_seq = section.seq


def _corrects(record: Record, advice: Document, current: Record) -> bool:
    """Anyone who has seen the QR knows the incident's id, so only its own author can replace an advice."""
    if record.trustworthy != current.trustworthy:
        return record.trustworthy
    return record.kid == current.kid and advice["seq"] > code.read(current.code).document["seq"]


def _names_the_same(advice: Document, earlier: Document) -> bool:
    return all(advice.get(name) == earlier.get(name) for name in ("train", "section"))


def _share_with_main(incident: Incident, replaced: Record) -> None:
    main = db.session.get(Incident, incident.joined_to) if incident.joined_to else None
    if main and main.advice_digest == replaced.digest:
        main.advice_digest = incident.advice_digest


def _open_movement(section: Section, train: str) -> Movement | None:
    state = section.state
    return state.find(train) or state.waiting_as(train)


def _is_about_this_run(section: Section, advice: Document) -> bool:
    """A train's number comes round every day, and a phone may upload yesterday's advice today."""
    movement = _open_movement(section, advice["train"])
    written_at = advice["at"] - advice.get("drift", 0)
    return movement is not None and written_at > (movement.departed_at or now()) - DRIFT_SECONDS


def _section_meant(advice: Document) -> Section | None:
    """The section that it names, or else the only one that has this train."""
    if named := db.session.get(Section, advice.get("section", "")):
        return named
    having = [
        section for section in db.session.scalars(select(Section)) if _open_movement(section, advice["train"])
    ]
    return having[0] if len(having) == 1 else None


def _match(incident: Incident, section: Section, train: str, by: Person | None, reason: str) -> None:
    main = incidents.open_for(section.code, train)
    incident.section_code, incident.train = section.code, train
    if main:
        incident.status, incident.joined_to = "joined", main.id
        main.advice_digest = main.advice_digest or incident.advice_digest
    event = Event("disabled", now(), station=(by and by.station_code) or "", train=train)
    ledger.enter(section, event, by, Extras(remark=reason, incident_id=incident.id))


def _release_hold(incident: Incident, by: Person | None, reason: str) -> None:
    if incident.section_code is None:
        return
    section = log.lock(incident.section_code)
    if incident.id in section.state.unsettled:
        ledger.enter(
            section,
            Event("advice_settled", now(), train=incident.train, advice=incident.id),
            by,
            Extras(remark=reason),
        )
        incident.last_seq = section.seq


def settle(incident_id: str, by: Person, reason: str, section_code: str = "", train: str = "") -> None:
    """Matches the advice to a train, or dismisses it if none is given."""

    def work() -> None:
        held = db.session.get_one(Incident, incident_id)
        locked = {code: log.lock(code) for code in sorted({held.section_code or "", section_code} - {""})}
        db.session.refresh(held)
        if held.status != "unsettled":
            raise Problem(N_("That advice has already been dealt with."))
        held.settled_note = f"{by.name}: {reason}"
        _release_hold(held, by, reason)
        if train:
            if held.section_code != section_code:
                held.first_seq = None
            _match(held, locked[section_code], train, by, reason)
        else:
            held.status = "dismissed"

    log.transact(work)
