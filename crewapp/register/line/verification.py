"""The server's answer to a scan: genuine, right here, and still live."""

from typing import Any

from sqlalchemy import bindparam, select

from crewapp.register.breakdowns.stored_papers import signer_of, standing_of
from crewapp.register.database import db
from crewapp.register.models import Authority, Key, Person, Record, Section
from crewapp.register.site import now
from crewapp.rules.chain.papers import CHAIN_KINDS
from crewapp.rules.line import State
from crewapp.rules.line.journeys import Account
from crewapp.rules.line.stored import state_from_json
from crewapp.signing import code
from crewapp.signing.fields import KINDS
from crewapp.signing.payload import NotOurCode, as_json
from crewapp.signing.verdict import OLD_AFTER_SECONDS, Signature, TrustedKey, placement_of, signature_of

# One statement, built once: this is the route that every scan calls.
_LOOK_UP = (
    select(
        Key.point,
        Key.station_code,
        Key.role,
        Key.valid_from,
        Key.valid_until,
        Person.name,
        Authority.status,
        Authority.closed_at,
        Authority.entry_seq,
        Section.stored_state,
        Section.stored_account,
        Record.flags,
    )
    .select_from(Key)
    .outerjoin(Person, Person.staff_number == Key.staff_number)
    .outerjoin(Authority, Authority.id == bindparam("digest"))
    .outerjoin(Section, Section.code == Authority.section_code)
    .outerjoin(Record, Record.digest == bindparam("digest"))
    .where(Key.kid == bindparam("kid"))
)


def verify(
    text: str, *, show_names: bool = False, station: str = "", section: str = "", train: str = ""
) -> dict[str, Any]:
    try:
        read = code.read(text)
    except NotOurCode as error:
        return {
            "genuine": False,
            "signature": Signature.NOT_OURS,
            "status": Signature.NOT_OURS,
            "why": str(error),
        }
    with db.engine.connect() as connection:
        row = connection.execute(_LOOK_UP, {"kid": read.kid.hex(), "digest": read.digest}).first()
    signature = signature_of(read, TrustedKey(*row[:5]) if row else None)
    verdict: dict[str, Any] = {
        "genuine": signature == Signature.GENUINE,
        "signature": signature,
        "status": signature,
        "here": placement_of(read.document, station, section, train),
        "digest": read.digest,
        "document": as_json(read.document),
        "warnings": ["old"] if now() - read.document["at"] > OLD_AFTER_SECONDS else [],
    }
    if read.document["kind"] in CHAIN_KINDS and signature not in (Signature.ALTERED, Signature.DRILL):
        _add_standing(
            verdict, read, is_vouched=verdict["genuine"] and row is not None and row.role is not None
        )
    if row is None or signature != Signature.GENUINE:
        return verdict
    if KINDS[read.document["kind"]].signer == "station":
        verdict |= {"status": row.status or "not-recorded", "closed_at": row.closed_at}
        if row.status == "issued":
            account = Account.from_json(row.stored_account) if row.stored_account else Account()
            journey = account.of_paper(row.entry_seq, read.document["train"])
            _add_its_train(verdict, state_from_json(row.stored_state), journey.train if journey else "")
    else:
        verdict["status"] = "not-recorded" if row.flags is None else "recorded"
        if row.valid_until is not None and (row.flags is None or "revoked" in row.flags):
            verdict["warnings"].append("revoked")
    if show_names and row.name:
        verdict["signer"] = {"name": row.name, "role": row.role}
    return verdict


def _add_its_train(verdict: dict[str, Any], state: State, present_number: str) -> None:
    written = verdict["document"]["train"]
    if present_number not in ("", written):
        verdict["corrected_train"] = present_number
    # A program that does not know "superseded" still hears that no train may start on it.
    if "superseded" in verdict["warnings"] or ("assists" not in verdict["document"] and state.blocked):
        verdict["warnings"].append("section-blocked")
    if (movement := state.find(present_number or written)) and movement.trouble:
        verdict["trouble"] = movement.trouble


def _add_standing(verdict: dict[str, Any], read: code.Code, *, is_vouched: bool) -> None:
    standing = standing_of(read, signer_of(read.kid.hex()) if is_vouched else None)
    if standing.latest_word(read.digest):
        verdict["warnings"].append("superseded")
        verdict["corrected_km"] = standing.corrected_km(read.digest)
    if read.digest in standing.answers:
        verdict["acknowledgement"] = standing.answers[read.digest]
