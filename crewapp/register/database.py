"""The database connection, its migrations, and the settings that make a write durable."""

import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import Engine, MetaData, event
from sqlalchemy.orm import DeclarativeBase

from crewapp.resources import MIGRATIONS

SQLITE_BUSY_SECONDS = 15
_POSTGRESQL_LOCK_SECONDS = 5
_POSTGRESQL_STATEMENT_SECONDS = 20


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


@event.listens_for(Engine, "connect")
def _configure_sqlite(connection: Any, _record: Any) -> None:
    if isinstance(connection, sqlite3.Connection):
        connection.execute(f"PRAGMA busy_timeout = {SQLITE_BUSY_SECONDS * 1000}")
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")


def limit_waits(engine: Engine) -> None:
    """A request that PostgreSQL holds up is refused, so that it cannot commit long after its sender gave up."""
    if engine.dialect.name != "postgresql":
        return

    @event.listens_for(engine, "connect")
    def set_timeouts(connection: Any, _record: Any) -> None:
        with connection.cursor() as cursor:
            cursor.execute(f"SET lock_timeout = {_POSTGRESQL_LOCK_SECONDS * 1000}")
            cursor.execute(f"SET statement_timeout = {_POSTGRESQL_STATEMENT_SECONDS * 1000}")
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


def migrate(engine: Engine) -> None:
    config = _alembic_config()
    with engine.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
