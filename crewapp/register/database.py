"""The database connection, its migrations, and the settings that make a write durable."""

import os
import sqlite3
import sys
import time
from collections.abc import Generator
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import Connection, Engine, MetaData, event, text
from sqlalchemy.orm import DeclarativeBase

from crewapp.register.server.sqlite_commits import CommitsInTurn, has_wal_reset_bug
from crewapp.resources import MIGRATIONS

SQLITE_BUSY_SECONDS = 15
_POSTGRESQL_LOCK_SECONDS = 5
_POSTGRESQL_STATEMENT_SECONDS = 20
# By then a PostgreSQL that was running would have ended the statement itself.
_POSTGRESQL_SILENCE_SECONDS = 25
_POSTGRESQL_PING_SECONDS = 5
# How long a transaction may sit idle. A writer may be merging a desk's entries, and a reader printing a book.
_IDLE_WRITER_SECONDS = 15
_IDLE_READER_SECONDS = 600
_STALLED_WRITERS = text(
    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND backend_xid IS NOT NULL"
    " AND wait_event_type = 'Client' AND state_change < clock_timestamp() - make_interval(secs => :seconds)"
)


class Base(DeclarativeBase):
    # Named constraints, so that a later migration can alter them on SQLite.
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )


db = SQLAlchemy(model_class=Base, session_options={"expire_on_commit": False})


@event.listens_for(Engine, "do_connect")
def _avoid_the_wal_reset_bug(dialect: Any, _record: Any, arguments: Any, options: dict[str, Any]) -> None:
    is_a_file = dialect.name == "sqlite" and arguments[0] != ":memory:"
    if is_a_file and sys.platform != "win32" and has_wal_reset_bug(sqlite3.sqlite_version_info):
        options["factory"] = CommitsInTurn


@event.listens_for(Engine, "connect")
def _configure_sqlite(connection: Any, _record: Any) -> None:
    if isinstance(connection, sqlite3.Connection):
        connection.execute(f"PRAGMA busy_timeout = {SQLITE_BUSY_SECONDS * 1000}")
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")


def refuse_a_lost_file(engine: Engine) -> None:
    """SQLite would go on saving into a file that has been deleted or replaced, or make an empty one in its place."""
    path = str(engine.url.database)
    opened: os.stat_result | None = None

    def require_file(*_arguments: Any) -> None:
        if opened and not (os.path.exists(path) and os.path.samestat(opened, os.stat(path))):
            raise sqlite3.OperationalError(f"{path} is missing, or was replaced while in use")

    def note_opened(*_arguments: Any) -> None:
        nonlocal opened
        opened = os.stat(path) if os.path.exists(path) else None

    if engine.dialect.name == "sqlite":
        event.listen(engine, "connect", note_opened)
        event.listen(engine, "do_connect", require_file)
        event.listen(engine, "checkout", require_file)


def end_idle_writers(engine: Engine) -> None:
    """Has PostgreSQL take back the locks of a process that freezes, since they would stop every other server."""
    if engine.dialect.name != "postgresql":
        return

    @event.listens_for(engine, "begin")
    def begin_as_a_reader(connection: Connection) -> None:
        connection.info["is_writing"] = False

    @event.listens_for(engine, "before_cursor_execute")
    def limit_a_writer(connection: Connection, cursor: Any, statement: str, *_rest: Any) -> None:
        if not connection.info.get("is_writing") and not statement.startswith("SELECT"):
            connection.info["is_writing"] = True
            cursor.connection.execute(
                f"SET LOCAL idle_in_transaction_session_timeout = {_IDLE_WRITER_SECONDS * 1000}"
            )


def has_stalled_writer(connection: Connection) -> bool:
    """Whether PostgreSQL has waited on a process that holds locks, for so long that others' entries are refused."""
    return connection.dialect.name == "postgresql" and bool(
        connection.scalar(_STALLED_WRITERS, {"seconds": _POSTGRESQL_LOCK_SECONDS})
    )


def _hang_up_on_silence(connection: Any) -> None:
    """PostgreSQL's own limits do nothing while it is itself stalled, and psycopg sets none."""
    wait = connection.wait

    def in_time(exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        # Only the pool's test of a connection runs outside a transaction.
        seconds = _POSTGRESQL_PING_SECONDS if connection.autocommit else _POSTGRESQL_SILENCE_SECONDS
        deadline, ready = time.monotonic() + seconds, None
        try:
            # psycopg comes back here several times a second, with nothing ready, while it waits.
            while (ready := (yield exchange.send(ready))) or time.monotonic() < deadline:
                pass
        except StopIteration as finished:
            return finished.value
        connection.pgconn.finish()
        raise connection.OperationalError(f"PostgreSQL did not answer in {seconds} seconds")

    connection.wait = lambda exchange, *more, **options: wait(in_time(exchange), *more, **options)


def limit_waits(engine: Engine) -> None:
    """A request that PostgreSQL holds up is refused, so that it cannot commit long after its sender gave up."""
    if engine.dialect.name != "postgresql":
        return

    @event.listens_for(engine, "connect")
    def set_timeouts(connection: Any, _record: Any) -> None:
        _hang_up_on_silence(connection)
        with connection.cursor() as cursor:
            cursor.execute(f"SET lock_timeout = {_POSTGRESQL_LOCK_SECONDS * 1000}")
            cursor.execute(f"SET statement_timeout = {_POSTGRESQL_STATEMENT_SECONDS * 1000}")
            cursor.execute(f"SET idle_in_transaction_session_timeout = {_IDLE_READER_SECONDS * 1000}")
        connection.commit()


def damage_in(path: Path, *, quick: bool = False) -> str:
    """The first fault in an SQLite file's pages, or "". The quick check does not compare indexes with tables."""
    try:
        with closing(sqlite3.connect(path, timeout=SQLITE_BUSY_SECONDS)) as connection:
            (found,) = connection.execute(f"PRAGMA {'quick' if quick else 'integrity'}_check(1)").fetchone()
    except sqlite3.OperationalError:
        raise  # A file that is locked or cannot be opened is not known to be damaged.
    except sqlite3.DatabaseError as error:
        found = str(error)
    return "" if found == "ok" else " ".join(found.split())


def _alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


@cache
def known_revisions() -> tuple[str, ...]:
    """Newest first."""
    return tuple(
        script.revision for script in ScriptDirectory.from_config(_alembic_config()).walk_revisions()
    )


def revision_of(engine: Engine) -> str | None:
    with engine.connect() as connection:
        return MigrationContext.configure(connection).get_current_revision()


def holds_records(engine: Engine) -> bool:
    """False if it is missing or empty, since every installation has an administrator. It makes no file."""
    if engine.dialect.name == "sqlite" and not os.path.exists(str(engine.url.database)):
        return False
    if revision_of(engine) is None:
        return False
    with engine.connect() as connection:
        return bool(
            connection.scalar(text("SELECT EXISTS (SELECT 1 FROM person) OR EXISTS (SELECT 1 FROM station)"))
        )


def migrate_within(connection: Connection) -> None:
    """Nothing is changed until the caller commits."""
    config = _alembic_config()
    config.attributes["connection"] = connection
    command.upgrade(config, "head")


def migrate(engine: Engine) -> None:
    with engine.begin() as connection:
        migrate_within(connection)
