"""Puts the rows that were read into the database: all or nothing, unless told to skip bad rows."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import inspect, select

from crewapp.imports.reading import Reading
from crewapp.language import Problem
from crewapp.register import directory
from crewapp.register.columns import key_of
from crewapp.register.database import db
from crewapp.register.models import Person


@dataclass(frozen=True)
class Loaded:
    counts: Counter[str]
    faults: dict[int, Problem]
    saved: bool


def load(reading: Reading, by: Person | None, *, skip_bad: bool = False, preview: bool = False) -> Loaded:
    """A preview does all the same work, and then rolls it back."""
    model = directory.MODELS[reading.table]
    key_name = inspect(model).primary_key[0].name
    stored = {getattr(record, key_name): record for record in db.session.scalars(select(model))}
    counts: Counter[str] = Counter()
    faults = dict(reading.faults)
    try:
        for number, row in reading.rows.items():
            try:
                counts[directory.save(reading.table, row, by, stored.get(key_of(reading.table, row)))] += 1
            except Problem as problem:
                faults[number] = problem
        saved = not preview and (skip_bad or not faults)
        if saved:
            db.session.commit()
    finally:
        db.session.rollback()
    return Loaded(counts, dict(sorted(faults.items())), saved)
