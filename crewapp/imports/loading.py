"""Puts the rows that were read into the database: none if any is bad, unless told to skip bad rows."""

import time
from collections import Counter, deque
from dataclasses import dataclass, field, replace

from sqlalchemy import inspect, select
from sqlalchemy.exc import DBAPIError

from crewapp.imports import known_people
from crewapp.imports.reading import Reading
from crewapp.imports.rehearsal import rehearsal
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Key, Person
from crewapp.register.office import directory
from crewapp.register.office.columns import TABLES, Column, Row, key_of
from crewapp.register.server import write_queue
from crewapp.typed import as_text

# How long an entry or an alarm may have to wait for an import's turn at the database to end.
_TURN_SECONDS = 0.01


@dataclass(frozen=True)
class Change:
    key: str
    name: str
    # Each column, with its old value and its new one.
    values: list[tuple[Column, str, str]]
    revoked_phones: int


@dataclass(frozen=True)
class Loaded:
    counts: Counter[str]
    faults: dict[int, Problem]
    saved: bool
    changes: list[Change] = field(default_factory=list)
    remarks: list[Problem] = field(default_factory=list)


def _change(table: str, row: Row, stored: object, phones: Counter[str | None]) -> Change:
    old, key = directory.row_of(table, stored), key_of(table, row)
    values = [
        (column, as_text(old[column.name]), as_text(row[column.name]))
        for column in TABLES[table]
        if row.get(column.name, old[column.name]) != old[column.name]
    ]
    is_moved = isinstance(stored, Person) and directory.moves(stored, row)
    return Change(key, old.get("name", ""), values, phones[key] if is_moved else 0)


def _keeping_his_post(row: Row, stored: object, remarks: list[Problem]) -> Row:
    """An office's list calls a deputed Pilot Guard a Guard, and he may be out on the line."""
    if not (
        isinstance(stored, Person)
        and directory.moves(stored, row)
        and directory.deputed_to(stored.staff_number)
    ):
        return row
    remarks.append(
        Problem(
            N_("{name} is deputed as Pilot Guard, and keeps that role until he is relieved."),
            name=stored.name,
        )
    )
    return row | {"role": stored.role, "station": stored.station_code}


def _try_rows(reading: Reading, by: Person | None) -> tuple[Loaded, dict[int, str]]:
    """Also gives what became of each good row, by its number."""
    model = directory.MODELS[reading.table]
    key_name = inspect(model).primary_key[0].name
    stored = {getattr(record, key_name): record for record in db.session.scalars(select(model))}
    outcomes: dict[int, str] = {}
    faults = dict(reading.faults)
    phones = Counter(db.session.scalars(select(Key.staff_number).where(Key.valid_until.is_(None))))
    changes: list[Change] = []
    remarks: list[Problem] = []
    for number, row in reading.rows.items():
        try:
            old = stored.get(key_of(reading.table, row))
            row = _keeping_his_post(row, old, remarks)
            change = _change(reading.table, row, old, phones) if old else None
            outcomes[number] = directory.save(reading.table, row, by, old)
            changes += [change] if change and change.values else []
        except Problem as problem:
            faults[number] = problem
    changes.sort(key=lambda change: not change.revoked_phones)
    return Loaded(Counter(outcomes.values()), dict(sorted(faults.items())), False, changes, remarks), outcomes


def _save_for_one_turn(reading: Reading, by: Person | None, numbers: deque[int]) -> dict[int, str | Problem]:
    """Each row is judged again, because a train may have entered its section since it was tried."""
    done: dict[int, str | Problem] = {}
    ends_at = time.monotonic() + _TURN_SECONDS
    for number in numbers:
        row = reading.rows[number]
        old = db.session.get(
            directory.MODELS[reading.table], key_of(reading.table, row), populate_existing=True
        )
        try:
            done[number] = directory.save(reading.table, _keeping_his_post(row, old, []), by, old)
        except Problem as problem:
            done[number] = problem
        if time.monotonic() > ends_at:
            break
    return done


def _save_rows(reading: Reading, by: Person | None, numbers: deque[int]) -> dict[int, str | Problem]:
    done: dict[int, str | Problem] = {}
    while numbers:
        try:
            turn = log.transact(lambda: _save_for_one_turn(reading, by, numbers))
        except DBAPIError:
            if not done:
                raise
            lost = Problem(N_("The database failed before this row was saved. Import the file again."))
            return done | dict.fromkeys(numbers, lost)
        done |= turn
        for _number in turn:
            numbers.popleft()
        write_queue.let_others_in()
    return done


def load(reading: Reading, by: Person | None, *, skip_bad: bool = False, preview: bool = False) -> Loaded:
    """Every row is first tried on a copy, and a preview ends there.

    The rows are then saved a few at a time, so that the register is never held up. An import that is stopped has
    therefore saved some whole rows, and importing the file again saves the rest.
    """
    reading, remarks = known_people.matched(reading)
    with rehearsal():
        tried, outcomes = _try_rows(reading, by)
    tried.remarks.extend(remarks)
    if preview or (tried.faults and not skip_bad):
        return tried
    done = outcomes | _save_rows(
        reading, by, deque(number for number in outcomes if outcomes[number] != "unchanged")
    )
    late = {number: fault for number, fault in done.items() if isinstance(fault, Problem)}
    unsaved = {key_of(reading.table, reading.rows[number]) for number in late}
    return replace(
        tried,
        counts=Counter(outcome for outcome in done.values() if isinstance(outcome, str)),
        faults=dict(sorted((tried.faults | late).items())),
        saved=True,
        changes=[change for change in tried.changes if change.key not in unsaved],
    )
