"""Noticing that the server's clock has been stepped, by comparing it with the steady clock.

Each boot of each server has a row, which its workers share. The row also says how far other boots' steady clocks are
known to have got, so that time can be counted across a restart and between servers.
"""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, func, insert, select, update
from sqlalchemy.exc import SQLAlchemyError

from crewapp import logs
from crewapp.clock import DAY, moment_text
from crewapp.register.database import SQLITE_BUSY_SECONDS, db
from crewapp.register.models import Change, ClockWatch, Section
from crewapp.register.server.steady_clock import SteadyTime
from crewapp.register.site import now, site

# A smaller step is not reported, but it shortens no interval either.
STEP_SECONDS = 10
WATCH_EVERY_SECONDS = 20
_RETRY_SECONDS = 3
_LONGEST_WAIT_MS = 50
# Two machines' steady clocks differ in rate by far less than this.
_RATE_ALLOWANCE = 0.0002


def steady_now() -> SteadyTime | None:
    clock = site().steady_clock
    return clock() if clock else None


def watch() -> None:
    """Before a request. It seldom touches the database, and then neither waits for it nor fails with it."""
    if (steady := steady_now()) is None:
        return
    last, offset = site().last_watch, now() - steady.seconds
    if steady.seconds < last.get("due", 0) and abs(offset - last["offset"]) < STEP_SECONDS:
        return
    last.update(offset=offset, due=steady.seconds + WATCH_EVERY_SECONDS)
    try:
        with _without_waiting() as connection:
            step = _compare(connection, steady.boot)
    except (SQLAlchemyError, sqlite3.Error):
        last["due"] = steady.seconds + _RETRY_SECONDS
        return
    if step:
        logs.event("clock_stepped", logging.WARNING, seconds=step)


@contextmanager
def _without_waiting() -> Iterator[Connection]:
    is_sqlite = db.engine.dialect.name == "sqlite"
    with db.engine.connect() as connection:
        limit = "PRAGMA busy_timeout" if is_sqlite else "SET LOCAL lock_timeout"
        connection.exec_driver_sql(f"{limit} = {_LONGEST_WAIT_MS}")
        try:
            yield connection
            connection.commit()
        finally:
            if is_sqlite:
                connection.rollback()
                connection.exec_driver_sql(f"{limit} = {SQLITE_BUSY_SECONDS * 1000}")


def _compare(connection: Connection, boot: str) -> int:
    """Returns the seconds of a step that no worker had noticed, or 0."""
    own = update(ClockWatch).where(ClockWatch.boot == boot)
    row = connection.execute(own.values(boot=boot).returning(ClockWatch.__table__)).first()
    reached = _reached_by_others(connection, boot)
    # Read last, so that they are later than all that the database has said.
    seconds, wall = (steady_now() or SteadyTime(boot, 0)).seconds, now()
    leads = {other: float(theirs - seconds) for other, theirs in reached.items()}
    found = {"steady": seconds, "wall_offset": wall - seconds, "first_steady": seconds, "first_wall": wall}
    if row is None:
        connection.execute(insert(ClockWatch).values(boot=boot, leads=leads, **found))
        return 0
    if seconds < row.steady:
        # The count has started again under the same name, so its earlier readings mean nothing.
        connection.execute(own.values(leads=leads, **found))
        connection.execute(update(Section).where(Section.departure_boot == boot).values(departure_boot=None))
        return 0
    allowance = (seconds - row.steady) * _RATE_ALLOWANCE
    leads = {other: max(lead, row.leads.get(other, lead) - allowance) for other, lead in leads.items()}
    connection.execute(own.values(steady=seconds, leads=leads))
    step: int = wall - seconds - row.wall_offset
    if abs(step) < STEP_SECONDS:
        return 0
    connection.execute(own.values(wall_offset=wall - seconds, stepped_from=wall - step, stepped_to=wall))
    connection.execute(
        insert(Change).values(
            id=Change.new_id(),
            at=wall,
            by="—",
            kind="settings",
            subject="clock",
            is_new=False,
            fields={"value": [moment_text(wall - step), moment_text(wall)]},
        )
    )
    return step


def _reached_by_others(connection: Connection, boot: str) -> dict[str, int]:
    """The latest reading of each other boot's steady clock that has timed a section's last departure."""
    timed = (
        select(Section.departure_boot, func.max(Section.departure_steady), func.max(ClockWatch.steady))
        .outerjoin(ClockWatch, ClockWatch.boot == Section.departure_boot)
        .where(Section.departure_boot != boot)
        .group_by(Section.departure_boot)
    )
    return {str(other): max(left or 0, watched or 0) for other, left, watched in connection.execute(timed)}


def latest_step() -> tuple[int, int] | None:
    """From when to when any server's clock was stepped in the last day, even if that has yet to be recorded."""
    if (steady := steady_now()) is None:
        return None
    own = db.session.get(ClockWatch, steady.boot)
    if own and abs(now() - steady.seconds - own.wall_offset) >= STEP_SECONDS:
        return steady.seconds + own.wall_offset, now()
    lately = select(ClockWatch).where(ClockWatch.stepped_to.between(now() - DAY, now() + DAY))
    row = db.session.scalar(lately.order_by(ClockWatch.stepped_to.desc()).limit(1))
    return (row.stepped_from or 0, row.stepped_to or 0) if row else None
