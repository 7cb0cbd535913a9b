"""An advice that came by SMS or by word. The Station Master vouches for it until the crew's own arrives."""

import hashlib
import os
from typing import Any

from sqlalchemy import select

from crewapp.register.breakdowns import advice_alarms, incidents, matches
from crewapp.register.breakdowns.stored_papers import gather
from crewapp.register.database import db
from crewapp.register.line import ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Incident, Person, Record
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.signing import code
from crewapp.signing.check import digest_range
from crewapp.signing.verdict import Signature
from crewapp.station.advice_form import overruled


def already_here(check_code: str, train: str) -> Record | None:
    """The advice itself may have got through first, and may since have been corrected."""
    if (digests := digest_range(check_code)) is None:
        return None
    found = db.session.scalars(
        select(Record).where(Record.digest.between(*digests), Record.ruling.in_(("matched", "accepted")))
    )
    return next((record for record in found if code.read(record.code).document.get("train") == train), None)


def pasted_with(digests: tuple[str, str]) -> list[str]:
    """The incidents of each SMS that has this range's check code. Its record has a digest, and so a code, of its own."""
    unsigned = select(Record.incident_id, Record.code).where(
        Record.kind == "advice", Record.signature == Signature.UNSIGNED
    )
    return [
        incident_id
        for incident_id, text in db.session.execute(unsigned)
        if incident_id and code.read(text).document.get("sms_of", b"").hex() == digests[0][:8]
    ]


def _id_for(request_id: str) -> bytes:
    """An advice is named after the form that brought it, so that a form sent twice is known."""
    return hashlib.sha256(request_id.encode()).digest()[:8]


def taken_by(request_id: str | None) -> Record | None:
    if not request_id:
        return None
    return db.session.scalar(select(Record).where(Record.record_id == _id_for(request_id).hex()).limit(1))


def take(
    section_code: str,
    says: dict[str, Any],
    by: Person,
    corrects: str = "",
    *,
    event: Event | None = None,
    request_id: str | None = None,
    remark: str = "",
) -> str:
    """Disables the train, or holds the section if it is not there. Returns the incident's id.

    `corrects` has the check codes that an SMS supersedes, and `event` is the entry as the form made it.
    """

    def work() -> str:
        matches.lock()
        if repeated := taken_by(request_id):
            return repeated.filed_under or repeated.incident_id or ""
        earlier = incidents.open_for(section_code, says["train"])
        matches.lock_around([earlier.id] if earlier else [], [section_code])
        standing = gather([earlier.id]).standing().uncorrected(earlier.id) if earlier else []
        home = incidents.obtain(incidents.new_id())
        fixed = {
            "kind": "advice",
            "id": _id_for(request_id) if request_id else os.urandom(8),
            "at": now(),
            "incident": bytes.fromhex(home.id),
            "seq": 1,
        }
        written = code.write(says | fixed | {"section": section_code}, None)
        replaced = overruled(standing, says, corrects)
        record = Record(
            digest=written.digest,
            record_id=written.document["id"].hex(),
            kind="advice",
            incident_id=home.id,
            code=written.text,
            kid=written.kid.hex(),
            signature=Signature.UNSIGNED,
            flags=[],
            received_at=now(),
            overrules=replaced or None,
        )
        db.session.add(record)
        if event and event.do == "advice_received":
            matches.apply([home.id], news=record)
            if remark:
                # The hold is the register's own entry, and has no place for what the station was told.
                note = Event("note", now(), event.station)
                ledger.enter(log.lock(section_code), note, by, Extras(remark))
            return record.filed_under or home.id
        matches.match(record, home, log.lock(section_code), says["train"], by, remark, event=event)
        breakdown = db.session.get_one(Incident, record.filed_under or home.id)
        advice_alarms.heard(breakdown, record, by.station_code or "")
        matches.apply([home.id, breakdown.id])
        return breakdown.id

    return log.transact(work)
