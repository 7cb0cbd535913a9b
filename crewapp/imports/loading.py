"""Puts the rows that were read into the database: all or nothing, unless told to skip bad rows."""

from collections import Counter
from dataclasses import dataclass, field

from sqlalchemy import inspect, select

from crewapp.imports.reading import Reading
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.models import Key, Person
from crewapp.register.office import directory
from crewapp.register.office.columns import TABLES, Column, Row, key_of
from crewapp.typed import as_text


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


def load(reading: Reading, by: Person | None, *, skip_bad: bool = False, preview: bool = False) -> Loaded:
    """A preview does all the same work, and then rolls it back."""
    model = directory.MODELS[reading.table]
    key_name = inspect(model).primary_key[0].name
    stored = {getattr(record, key_name): record for record in db.session.scalars(select(model))}
    counts: Counter[str] = Counter()
    faults = dict(reading.faults)
    phones = Counter(db.session.scalars(select(Key.staff_number).where(Key.valid_until.is_(None))))
    changes: list[Change] = []
    remarks: list[Problem] = []
    try:
        for number, row in reading.rows.items():
            try:
                old = stored.get(key_of(reading.table, row))
                row = _keeping_his_post(row, old, remarks)
                change = _change(reading.table, row, old, phones) if old else None
                counts[directory.save(reading.table, row, by, old)] += 1
                changes += [change] if change and change.values else []
            except Problem as problem:
                faults[number] = problem
        saved = not preview and (skip_bad or not faults)
        if saved:
            db.session.commit()
    finally:
        db.session.rollback()
    return Loaded(
        counts,
        dict(sorted(faults.items())),
        saved,
        sorted(changes, key=lambda change: not change.revoked_phones),
        remarks,
    )
