"""The station diary and the ticket book, newest first. Pages go by cursor, so a late page costs no more than the first."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Select, select, tuple_
from sqlalchemy.orm import undefer

from crewapp.clock import DAY, start_of
from crewapp.register.database import db
from crewapp.register.models import Authority, CorrectedNumber, Entry
from crewapp.register.office.directory import sections_at
from crewapp.rules.line.kinds import DIARY_ONLY
from crewapp.station.timeline import ENTRIES_TO_READ, LATEST_ENTRIES

_Query = TypeVar("_Query", bound=Select[Any])


@dataclass(frozen=True)
class Filter:
    first_day: date | None = None
    last_day: date | None = None
    train: str = ""
    section: str = ""

    def narrow(self, query: _Query, model: type[Entry] | type[Authority], time: Any) -> _Query:
        if self.first_day:
            query = query.where(time >= start_of(self.first_day))
        if self.last_day:
            query = query.where(time < start_of(self.last_day) + DAY)
        if self.train:
            query = query.where(self._is_the_train(model))
        if self.section:
            query = query.where(model.section_code == self.section)
        return query

    def _is_the_train(self, model: type[Entry] | type[Authority]) -> ColumnElement[bool]:
        """A train is found under its right number. The diary also gives the correction to one who seeks the wrong number."""
        if model is Entry:
            return (Entry.present_train == self.train) | (
                (Entry.do == "renumber") & (Entry.train == self.train)
            )
        corrected = db.session.scalars(
            select(CorrectedNumber.journey).where(CorrectedNumber.train == self.train)
        )
        # Naming the numbers that its papers may have lets the index be used.
        written = [self.train, *(journey.partition(" ")[2] for journey in corrected)]
        return Authority.train.in_(written) & (Authority.present_train == self.train)


def ticket_book(station: str, wanted: Filter, limit: int, after: Authority | None = None) -> list[Authority]:
    query = wanted.narrow(
        select(Authority).options(undefer(Authority.present_train)).where(Authority.station_code == station),
        Authority,
        Authority.issued_at,
    )
    if after:
        query = query.where(tuple_(Authority.issued_at, Authority.id) < (after.issued_at, after.id))
    return list(
        db.session.scalars(query.order_by(Authority.issued_at.desc(), Authority.id.desc()).limit(limit))
    )


def diary(station: str, wanted: Filter, limit: int, after: Entry | None = None) -> list[Entry]:
    """Merges the logs of the station's sections, each read along its own index."""
    logs = [_section_log(section.code, wanted, limit, after) for section in sections_at(station)]
    merged = heapq.merge(
        *logs, key=lambda entry: (entry.recorded_at, entry.section_code, entry.seq), reverse=True
    )
    return list(islice(merged, limit))


def _section_log(code: str, wanted: Filter, limit: int, after: Entry | None) -> Iterator[Entry]:
    query = wanted.narrow(select(Entry).where(Entry.section_code == code), Entry, Entry.recorded_at)
    if after and code == after.section_code:
        query = query.where(tuple_(Entry.recorded_at, Entry.seq) < (after.recorded_at, after.seq))
    elif after:
        query = query.where(Entry.recorded_at < after.recorded_at + (code < after.section_code))
    return iter(
        db.session.scalars(query.order_by(Entry.recorded_at.desc(), Entry.seq.desc()).limit(limit)).all()
    )


def latest_entries(section_code: str, count: int) -> list[Entry]:
    query = select(Entry).where(Entry.section_code == section_code).order_by(Entry.seq.desc()).limit(count)
    return list(db.session.scalars(query))


def judged_entries(
    section_code: str, count: int = ENTRIES_TO_READ, *, until: int | None = None
) -> list[Entry]:
    """The latest that are not only for the diary, so that no number of notes can hide a movement."""
    query = select(Entry).where(Entry.section_code == section_code, Entry.do.not_in(DIARY_ONLY))
    query = query if until is None else query.where(Entry.seq <= until)
    return list(db.session.scalars(query.order_by(Entry.seq.desc()).limit(count)))


def entries_lately_made(section_code: str, until: int) -> list[Entry]:
    """By the time of their making, because a desk's entries reach the log late."""
    query = select(Entry).where(
        Entry.section_code == section_code, Entry.recorded_at <= until, Entry.do != "merged"
    )
    return list(
        db.session.scalars(query.order_by(Entry.recorded_at.desc(), Entry.seq.desc()).limit(LATEST_ENTRIES))
    )


def entries_between(section_code: str, start: int, end: int) -> list[Entry]:
    query = select(Entry).where(
        Entry.section_code == section_code, Entry.recorded_at >= start, Entry.recorded_at < end
    )
    return list(db.session.scalars(query.order_by(Entry.recorded_at, Entry.seq)))
