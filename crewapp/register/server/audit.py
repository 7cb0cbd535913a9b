"""Checks every hash chain and signature, and that each stored state is what its log replays to."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from cryptography.exceptions import InvalidTag
from sqlalchemy import func, select, text

from crewapp.register.database import db
from crewapp.register.desks.entry_checks import fault_in_logged
from crewapp.register.line import log
from crewapp.register.models import Authority, DeskEntry, Entry, Key, Record, Section
from crewapp.register.office import directory
from crewapp.register.people import keyring
from crewapp.rules.line import Refusal, SectionRules, State, judge
from crewapp.rules.line.stored import event_from_json, rules_from_json
from crewapp.signing import code, keys
from crewapp.signing.payload import NotOurCode
from crewapp.signing.verdict import Signature, TrustedKey, signature_of
from crewapp.station.papers import number_of

Tick = Callable[[], object]
_BATCH = 2000


@dataclass
class _Replayed:
    section: tuple[SectionRules, State] | None = None
    seq: int = 0
    head: str = ""
    account: dict[str, Any] | None = None
    # A desk's entry that should not have been taken, until Control restates the section.
    bad_entry: str = ""


def begin() -> int:
    """Fixes one view of the database, so that the server may go on writing. Returns how many items there are."""
    if db.engine.dialect.name == "sqlite":
        db.session.execute(text("BEGIN"))
    else:
        db.session.connection(execution_options={"isolation_level": "REPEATABLE READ"})
    return sum(
        db.session.scalar(select(func.count()).select_from(model)) or 0
        for model in (Entry, Authority, Record)
    )


def faults(tick: Tick) -> Iterator[str]:
    trusted = {}
    for key in db.session.scalars(select(Key)).all():
        trusted[key.kid] = key.trusted
        if keys.key_id(key.point).hex() != key.kid or not _opens(key):
            yield f"key {key.kid} was altered, or the secrets file is not this database's"
    for section in directory.all_sections():
        statuses: dict[str, str] = {}
        if fault := _log_fault(section, statuses, tick):
            yield f"section {section.code}: {fault}"
        else:
            yield from _paper_faults(section, statuses, trusted, tick)
    for record in db.session.scalars(select(Record).execution_options(yield_per=_BATCH)):
        tick()
        found = {
            _signature(text, record.digest, trusted) for text in (record.code, *(record.other_codes or ()))
        }
        if None in found or (
            record.signature == Signature.GENUINE and found - {Signature.GENUINE, Signature.KEY_NOT_VALID}
        ):
            yield f"record {record.digest[:16]} ({record.kind}) was altered"


def _opens(key: Key) -> bool:
    try:
        return key.wrapped_private is None or keys.public_point(keyring.unwrap(key)) == key.point
    except (InvalidTag, ValueError):
        return False


def _log_fault(section: Section, statuses: dict[str, str], tick: Tick) -> str | None:
    """The first fault in the log. Fills `statuses` with what the log says of each paper."""
    replayed = _Replayed()
    entries = select(Entry).where(Entry.section_code == section.code).order_by(Entry.seq)
    for entry in db.session.scalars(entries.execution_options(yield_per=_BATCH)):
        tick()
        if fault := _replay(replayed, section, entry, statuses):
            return fault
    if replayed.bad_entry:
        return replayed.bad_entry
    if replayed.seq < section.seq:
        return f"entry {replayed.seq + 1} was removed"
    try:
        stored = section.seq, section.head, (section.rules, section.state), section.stored_account
    except (KeyError, TypeError, ValueError):
        return "its stored state cannot be read"
    return (
        None
        if stored == (replayed.seq, replayed.head, replayed.section, replayed.account)
        else "its stored state differs from its replayed log"
    )


def _replay(replayed: _Replayed, section: Section, entry: Entry, statuses: dict[str, str]) -> str | None:
    if entry.seq != replayed.seq + 1:
        return f"entry {replayed.seq + 1} was removed"
    if entry.hash != log.chain_hash(
        replayed.head, entry.section_code, entry.seq, entry.recorded_at, entry.body
    ):
        return f"entry {entry.seq} was altered"
    body = log.body_of(entry)
    if (entry.do, entry.train) != (body["event"]["do"], body["event"].get("train", "")):
        return f"entry {entry.seq} was altered"
    if entry.do == log.CONFIGURE or replayed.section is None:
        rules = rules_from_json(body["rules"])
        replayed.section = rules, directory.configured(rules, replayed.section)
    elif "desk" in body:
        # It counts through the `merged` entry that follows it.
        if not _is_signed_by_its_desk(entry, body):
            return f"entry {entry.seq} is not what its desk signed"
        if why := fault_in_logged(section, body):
            replayed.bad_entry = (
                f"entry {entry.seq} was taken from a desk though {why}: Control must restate the section"
            )
    # The paper book's entries, too, count through a `merged` one.
    elif "paper" not in body:
        if entry.do == "reconcile":
            replayed.bad_entry = ""
        rules, state = replayed.section
        # The first release recorded no version.
        outcome = judge(replace(rules, version=body.get("version", 1)), state, event_from_json(body["event"]))
        if isinstance(outcome, Refusal):
            return f"entry {entry.seq} is refused on replay: {outcome.why()}"
        replayed.section = replayed.section[0], outcome.state
    statuses.update(dict.fromkeys(body.get("issued", ()), "issued") | body.get("closed", {}))
    replayed.seq, replayed.head, replayed.account = (
        entry.seq,
        entry.hash,
        body.get("account", replayed.account),
    )
    return None


def _is_signed_by_its_desk(entry: Entry, body: dict[str, Any]) -> bool:
    signed = db.session.get(DeskEntry, (body["desk"]["kid"], body["desk"]["number"]))
    if signed is None or not keys.verifies(
        db.session.get_one(Key, signed.kid).point, signed.text.encode(), signed.signature
    ):
        return False
    made = json.loads(signed.text)
    return bool(
        (made["section"], made["event"] | {"at": 0}) == (entry.section_code, body["event"] | {"at": 0})
    )


def _paper_faults(
    section: Section, statuses: dict[str, str], trusted: dict[str, TrustedKey], tick: Tick
) -> Iterator[str]:
    papers = select(Authority).where(Authority.section_code == section.code)
    for paper in db.session.scalars(papers.execution_options(yield_per=_BATCH)):
        tick()
        if statuses.pop(paper.id, None) != paper.status:
            yield f"section {section.code}: paper {paper.number} is {paper.status}, which its log does not say"
        if (paper.code or paper.serial is not None) and not _matches_its_code(paper, trusted):
            yield f"section {section.code}: paper {paper.number} was altered"
    for paper_id in statuses:
        yield f"section {section.code}: paper {paper_id[:16]} was removed from the ticket book"


def _matches_its_code(paper: Authority, trusted: dict[str, TrustedKey]) -> bool:
    if _signature(paper.code, paper.id, trusted) != Signature.GENUINE:
        return False
    signed = code.read(paper.code).document
    if paper.serial is None:
        return (paper.number, paper.train) == (
            number_of(signed["station"], signed["kind"], signed["serial"], signed.get("desk", "")),
            signed["train"],
        )
    booked = paper.kind, paper.station_code, paper.serial, paper.train, paper.issued_at
    return booked == tuple(signed[name] for name in ("kind", "station", "serial", "train", "at"))


def _signature(stored: str, digest: str, trusted: dict[str, TrustedKey]) -> Signature | None:
    try:
        read = code.read(stored)
    except NotOurCode:
        return None
    return signature_of(read, trusted.get(read.kid.hex())) if read.digest == digest else None
