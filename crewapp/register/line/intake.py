"""Taking in what phones have made. The signature is the authorisation, so any device may deliver a record."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import select

from crewapp.register.breakdowns import advices, incidents, matches, quota, recovery
from crewapp.register.database import db
from crewapp.register.line import changes, ledger, log
from crewapp.register.models import Authority, Incident, Key, Record, Section
from crewapp.register.server import write_queue
from crewapp.register.site import now
from crewapp.rules.chain import Ruling
from crewapp.rules.chain.papers import CREW, REPORTS
from crewapp.rules.line import Event
from crewapp.rules.terms import TICKETS
from crewapp.signing import code
from crewapp.signing.fields import KINDS
from crewapp.signing.payload import Document, NotOurCode
from crewapp.signing.verdict import DRIFT_SECONDS, Signature, signature_of
from crewapp.station.papers import is_given_up_at
from crewapp.station.register import Refused

# An unsigned or unverifiable record may still be true, so it is kept. These cannot be.
_REFUSED = (Signature.ALTERED, Signature.DRILL)
_PAST_THE_CAP = f"the server takes {quota.UNVERIFIED_A_DAY} unsigned records a day: send it again later"
_TOO_MANY = "too-many: the server keeps at most {limit} such papers from one writer about one breakdown: tell the station"


@dataclass(frozen=True)
class Receipt:
    outcome: str  # stored, duplicate, conflict, rejected or deferred
    digest: str | None = None
    why: str | None = None


def take_all(
    texts: Iterable[object], *, signed_in: bool = False, at_a_station: bool = False
) -> list[Receipt]:
    """Whoever is waiting to write gets in between one record and the next."""
    receipts: list[Receipt] = []
    for text in texts:
        if receipts:
            write_queue.let_others_in()
        receipts.append(take(text, signed_in=signed_in, at_a_station=at_a_station))
    return receipts


def take(text: object, *, signed_in: bool = False, at_a_station: bool = False) -> Receipt:
    """Each record is a transaction of its own, so a bad one holds up no other.

    What a Station Master delivers (`at_a_station`) is taken however much its writer has sent.
    """
    try:
        if not isinstance(text, str):
            raise NotOurCode("not a string")
        read = code.read(text)
    except NotOurCode as error:
        return Receipt("rejected", why=f"not-ours: {error}")
    if KINDS[read.document["kind"]].signer == "station":
        return Receipt("rejected", read.digest, "only the server issues this kind of document")
    return log.transact(lambda: _store(read, signed_in, at_a_station))


def keep(read: code.Code) -> Record | None:
    """For an advice that a desk has already acted on. The caller rules on it, and commits."""
    _store(read, signed_in=True, at_a_station=True, acts=False)
    return db.session.get(Record, read.digest)


def _store(read: code.Code, signed_in: bool, at_a_station: bool, acts: bool = True) -> Receipt:
    document = read.document
    key = db.session.get(Key, read.kid.hex())
    signature = signature_of(read, key.trusted if key else None)
    if signature in _REFUSED:
        return Receipt("rejected", read.digest, signature)
    if document["kind"] in REPORTS:
        matches.lock()
    record = db.session.get(Record, read.digest, populate_existing=True)
    flags = _flags(read, signature, key)
    writer = key if signature == Signature.GENUINE else None
    if record is None and not at_a_station and not quota.has_room_for(read, writer):
        # Not "deferred": no room will come, and each retry would hold the section again.
        return Receipt("rejected", read.digest, _TOO_MANY.format(limit=quota.MOST_FROM_ONE_WRITER))
    if record is None and signature != Signature.GENUINE and not signed_in and not quota.admits(read):
        # With no digest in the answer, a phone of any release keeps the record and tries again.
        return Receipt("deferred", why=_PAST_THE_CAP)
    if record and not _adds_a_signature(record, read, signature, flags):
        return Receipt("duplicate", read.digest)
    incident = incidents.obtain(document["incident"].hex()) if "incident" in document else None
    if record is None:
        record = Record(
            digest=read.digest,
            record_id=document["id"].hex(),
            kind=document["kind"],
            about=document["about"].hex() if "about" in document else None,
            incident_id=incident.id if incident else None,
            received_at=now(),
        )
        db.session.add(record)
    _sign(record, read, signature, flags)
    db.session.flush()
    if acts:
        _act_on(record, document, incident, key)
    return Receipt("conflict" if "conflict" in flags else "stored", read.digest)


def _adds_a_signature(record: Record, read: code.Code, signature: Signature, flags: list[str]) -> bool:
    """A copy with its signature stripped, or another's put in its place, must not shut out the writer's own."""
    if signature != Signature.GENUINE or record.signature != Signature.GENUINE:
        return signature == Signature.GENUINE
    signers = {code.read(text).kid for text in (record.code, *(record.other_codes or ()))}
    return "revoked" not in flags and read.kid not in signers


def _is_crews(record: Record) -> bool:
    return record.trustworthy and db.session.get_one(Key, record.kid).role in CREW


def _sign(record: Record, read: code.Code, signature: Signature, flags: list[str]) -> None:
    """The first crew member's signature is the one shown. Other good ones are kept beside it."""
    if record.code and _is_crews(record):
        record.other_codes = [*(record.other_codes or ()), read.text]
        return
    if record.code and record.trustworthy:
        record.other_codes = [*(record.other_codes or ()), record.code]
    record.code, record.kid, record.signature, record.flags = read.text, read.kid.hex(), signature, flags
    # What was dismissed was a copy that could not be checked.
    if record.ruling == Ruling.DISMISSED and _is_crews(record):
        record.ruling = Ruling.NONE


def _flags(read: code.Code, signature: Signature, key: Key | None) -> list[str]:
    document = read.document
    same_id = select(Record.digest).where(
        Record.record_id == document["id"].hex(), Record.digest != read.digest
    )
    if signature == Signature.GENUINE:
        # Only its own writer can cast doubt on a signed record.
        same_id = same_id.where(Record.kid == read.kid.hex(), Record.signature == Signature.GENUINE)
    drift = max(abs(document.get("drift", 0)), document["at"] - now())
    raised = {
        "conflict": db.session.scalar(same_id.limit(1)) is not None,
        "revoked": key is not None and key.valid_until is not None,
        "clock": drift >= DRIFT_SECONDS,
    }
    return [flag for flag, is_raised in raised.items() if is_raised]


def _act_on(record: Record, document: Document, incident: Incident | None, key: Key | None) -> None:
    if incident and record.kind in REPORTS:
        advices.receive(incident, record, document)
    elif incident and record.kind == "recovery":
        recovery.receive(incident, record, document)
    elif incident and record.kind == "receipt" and record.trustworthy:
        incident.station_code = incident.station_code or document["station"]
    elif incident and "joins" in document and document["joins"].hex() != incident.id:
        own_steps = incidents.obtain(document["joins"].hex())
        if own_steps.status == "steps-only" and not own_steps.joined_to:
            own_steps.joined_to = incident.id
    elif key and record.kind == "cancellation" and record.trustworthy:
        _cancel(record, document, key)


def _cancel_unheard_of(record: Record, document: Document, key: Key) -> None:
    """A ticket from a desk whose entries have not come. The cancellation repeats what the ticket says."""
    section = db.session.get(Section, document.get("section", ""))
    if not (
        section
        and document["station"] in section.ends
        and document.get("to", document["station"]) == document["station"]
        and "train" in document
        and document.get("holds") in TICKETS
    ):
        return
    section = log.lock(section.code)
    earlier = select(Record.digest).where(
        Record.about == record.about,
        Record.kind == "cancellation",
        Record.digest != record.digest,
        Record.signature == Signature.GENUINE,
    )
    if db.session.scalar(earlier.limit(1)) is None:
        arrival = Event(
            "arrive",
            now(),
            document["station"],
            document["train"],
            complete=document["complete"],
            apart=True,
            unheralded=True,
            holds=document["holds"],
        )
        ledger.enter(
            section, arrival, key.person, ledger.Extras(document.get("note", ""), gives_up=record.about or "")
        )


def _cancel(record: Record, document: Document, key: Key) -> None:
    paper = db.session.get(Authority, record.about)
    if paper is None:
        _cancel_unheard_of(record, document, key)
    if paper is None or document["station"] not in paper.section.ends:
        return
    section = log.lock(paper.section_code)
    db.session.refresh(paper)
    if paper.status == "cancelled":
        return
    station, by = document["station"], key.person
    if not is_given_up_at(section, paper.kind, paper.station_code, station):
        remark = ledger.Extras(f"{paper.number}: cancelled at {station}, where it is not given up")
        ledger.enter(section, Event("note", now(), station, paper.train), by, remark)
        return
    if paper.status == "withdrawn":
        remark = ledger.Extras(remark=f"{paper.number}: 12.09")
        ledger.enter(section, Event("irregularity", now(), station, paper.train), by, remark)
        return
    train = changes.present_number(paper)
    # Its departure may never have been recorded.
    is_unheralded = section.state.waiting_as(train) is not None
    arrival = Event("arrive", now(), station, train, complete=document["complete"], unheralded=is_unheralded)
    try:
        ledger.enter(section, arrival, by, ledger.Extras(gives_up=paper.id))
    except Refused as refused:
        remark = ledger.Extras(f"{paper.number}: {refused}")
        ledger.enter(section, Event("note", now(), station, train), by, remark)
