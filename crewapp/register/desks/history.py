"""A section's entries since the last state that all their authors shared, as the merge takes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.desks.briefing import seal_of
from crewapp.register.desks.entry_checks import fault_in_logged
from crewapp.register.line import log
from crewapp.register.models import Entry, Section
from crewapp.rules.line import Event, State
from crewapp.rules.line.merges import Happening
from crewapp.rules.line.stored import event_from_json, state_from_json


@dataclass(frozen=True)
class History:
    seq: int
    shared: State
    happenings: list[Happening]
    # What the entries made on the pages repeat, if a desk has the same: a form's id, or a paper given up.
    seqs_by_mark: dict[str, int]
    # The last entry that replaced the whole state.
    restated_at: int


def is_sealed(section: Section, shared: Mapping[str, Any]) -> bool:
    return bool(shared["seal"] == seal_of(section.code, shared))


def is_ours(section: Section, shared: Mapping[str, Any]) -> bool:
    """False after a restore, if the log no longer has the entry that the desk started from."""
    entry = db.session.get(Entry, (section.code, min(shared["seq"], section.seq)))
    return bool(entry and entry.hash == shared["head"] and is_sealed(section, shared))


def paper_source(station: str) -> str:
    return f"paper {station}"


def _happening(section: Section, entry: Entry, body: dict[str, Any]) -> Happening:
    desk = body.get("desk")
    if entry.do in (log.CONFIGURE, "merged"):
        event = Event("note", body["event"]["at"])
    elif desk and fault_in_logged(section, body):
        return Happening(Event("irregularity", desk["latest"]), entry.seq, desk["knew"], desk["kid"])
    else:
        event = event_from_json(body["event"])
    happening = Happening(event, entry.seq, entry.seq - 1, undoes=body.get("undoes", 0))
    if "paper" in body:
        return replace(happening, knew=body["paper"]["knew"], source=paper_source(event.station))
    return (
        replace(happening, knew=desk["knew"], source=desk["kid"], latest=desk["latest"])
        if desk
        else happening
    )


def _start_before(section: Section, seq: int) -> tuple[int, dict[str, Any]] | None:
    """A state from before that entry, so that the section can be judged again without it."""
    body = log.body_of(db.session.get_one(Entry, (section.code, seq)))
    if "before" in body:
        return seq - 1, body["before"]
    merges = select(Entry).where(Entry.section_code == section.code, Entry.seq > seq, Entry.do == "merged")
    merged = db.session.scalar(merges.order_by(Entry.seq).limit(1))
    began = log.body_of(merged)["began"] if merged else None
    return (began["seq"], began["state"]) if began and began["seq"] < seq else None


def since(section: Section, seq: int, state: dict[str, Any], *, undone: Sequence[int] = ()) -> History:
    """It reaches further back to whatever has been taken back, and to where another desk's entries began.

    `undone` has the entries that are about to be taken back.
    """
    read: list[tuple[Entry, dict[str, Any]]] = []
    until, wanted = section.seq, list(undone)
    while until > seq or wanted:
        span = select(Entry).where(Entry.section_code == section.code, Entry.seq > seq, Entry.seq <= until)
        older = [(entry, log.body_of(entry)) for entry in db.session.scalars(span.order_by(Entry.seq))]
        read, until = older + read, seq
        wanted += [body["undoes"] for entry, body in older if entry.do == "take_back" and "undoes" in body]
        starts = [(body["began"]["seq"], body["began"]["state"]) for _entry, body in older if "began" in body]
        starts += filter(None, (_start_before(section, one) for one in wanted if one <= seq))
        (seq, state), wanted = min([(seq, state), *starts], key=lambda start: start[0]), []
    marks = {
        mark: entry.seq
        for entry, body in read
        if "desk" not in body
        for mark in (entry.request_id, body.get("gives_up"))
        if mark
    }
    restated = [entry.seq for entry, _body in read if entry.do in ("reconcile", log.CONFIGURE)]
    return History(
        seq,
        state_from_json(state),
        [_happening(section, *one) for one in read],
        marks,
        max(restated, default=0),
    )
