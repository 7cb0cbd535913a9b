"""A section's append-only log: locking it, adding a chained entry, and reading one back."""

import hashlib
import hmac
import json
from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import bindparam, update
from sqlalchemy.exc import IntegrityError

from crewapp.register.database import db
from crewapp.register.line import following_interval
from crewapp.register.models import Entry, Person, Section, Setting
from crewapp.register.server import write_queue
from crewapp.register.site import Secrets, now, site
from crewapp.rules.line import State
from crewapp.rules.line.state import RULES_VERSION, overdue_at
from crewapp.rules.line.stored import to_json

# The entry that opens a section or changes its settings. It is the only one that the machine doesn't judge.
CONFIGURE = "configure"

_Result = TypeVar("_Result")
_ATTEMPTS = 4
# Built once, like the other statements that every entry runs: building one costs as much as running it.
_LOCK = (
    update(Section)
    .where(Section.code == bindparam("section_code"))
    .values(seq=Section.seq)
    .returning(Section)
)


def transact(work: Callable[[], _Result]) -> _Result:
    """All of the work is committed or none. The loser of a race for a unique key is judged again."""
    attempts_left = _ATTEMPTS
    while True:
        try:
            with write_queue.joined():
                result = work()
                db.session.commit()
            return result
        except BaseException as error:
            db.session.rollback()
            attempts_left -= 1
            if not (isinstance(error, IntegrityError) and attempts_left):
                raise


def lock(section_code: str) -> Section:
    """An update that changes nothing takes the write lock on SQLite and PostgreSQL alike, and reads the latest row."""
    options = {"populate_existing": True, "synchronize_session": False}
    return db.session.scalars(_LOCK, {"section_code": section_code}, execution_options=options).one()


def lock_named(name: str) -> None:
    """A lock for work that belongs to no one section. Take it before any section's."""
    held = update(Setting).where(Setting.name == f"lock:{name}").values(value="").returning(Setting.name)
    if db.session.scalar(held) is None:
        db.session.add(Setting(name=f"lock:{name}", value=""))
        db.session.flush()


def chain_hash(
    previous: str, section_code: str, seq: int, recorded_at: int, body: str, *, secrets: Secrets | None = None
) -> str:
    """Keyed, so that someone who can only write to the database cannot rebuild the chain."""
    message = f"{previous}\n{section_code}\n{seq}\n{recorded_at}\n{body}".encode()
    return hmac.new((secrets or site().secrets).log_chain, message, hashlib.sha256).hexdigest()


def append(
    section: Section,
    state: State,
    body: dict[str, Any],
    by: Person | None,
    request_id: str | None = None,
    recorded_at: int | None = None,
) -> Entry:
    """The section must be locked. A desk's entry is filed under the time at which it was made."""
    body = body | {"version": RULES_VERSION}
    if by:
        body = body | {"by": by.staff_number, "by_name": by.name}
    text = json.dumps(
        {name: value for name, value in body.items() if value}, ensure_ascii=False, separators=(",", ":")
    )
    recorded_at = recorded_at or now()
    section.seq += 1
    section.head = chain_hash(section.head, section.code, section.seq, recorded_at, text)
    departure_before = (section.stored_state or {}).get("last_departure")
    section.stored_state = to_json(state)
    has_changed = section.stored_state.get("last_departure") != departure_before
    if state.last_departure and has_changed:
        following_interval.note_departure(section, state.last_departure.at, body["event"]["do"])
    section.overdue_at = min(
        filter(None, (overdue_at(m, section.running_minutes) for m in state.on_line if not m.trouble)),
        default=None,
    )
    entry = Entry(
        section_code=section.code,
        seq=section.seq,
        recorded_at=recorded_at,
        do=body["event"]["do"],
        train=body["event"].get("train", ""),
        body=text,
        hash=section.head,
        request_id=request_id,
    )
    db.session.add(entry)
    return entry


def body_of(entry: Entry) -> dict[str, Any]:
    body: dict[str, Any] = json.loads(entry.body)
    return body
