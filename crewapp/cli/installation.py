"""Finding and opening an installation, with every failure in one plain line."""

import os
import signal
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import current_thread, main_thread
from typing import Any, TypeVar

import click
from flask import Flask
from platformdirs import user_data_path
from sqlalchemy.exc import ArgumentError, DBAPIError

from crewapp.language import Problem
from crewapp.register import database
from crewapp.register.database import db
from crewapp.register.server import own_secrets
from crewapp.register.site import DATABASE_FILE, SECRETS_FILE, site
from crewapp.web import create_app

_Command = TypeVar("_Command", bound=Callable[..., Any])


def data_option(default_name: str = "crewapp") -> Callable[[_Command], _Command]:
    return click.option(
        "--data",
        "folder",
        type=click.Path(file_okay=False, path_type=Path),
        envvar="CREWAPP_DATA",
        default=lambda: user_data_path(default_name),
        metavar="DIR",
        help="The data folder. Otherwise CREWAPP_DATA, or the user's data folder.",
    )


def configured_url() -> str | None:
    return os.environ.get("CREWAPP_DATABASE_URL") or None


@contextmanager
def plain_failures() -> Iterator[None]:
    try:
        yield
    except DBAPIError as error:
        said = f"The database cannot be reached or written: {error.orig}"
        # Its subclasses are for what may pass, such as a lock or a full disk.
        if type(error.orig) is sqlite3.DatabaseError:
            said += "\nIt is damaged. Move the data folder aside, and restore the last good backup."
        raise click.ClickException(said) from error
    except sqlite3.Error as error:
        raise click.ClickException(f"The database cannot be read or copied: {error}") from error
    except ArgumentError as error:
        raise click.ClickException(
            "CREWAPP_DATABASE_URL is not a database address such as postgresql://user@host/name."
        ) from error
    except ModuleNotFoundError as error:
        if error.name != "psycopg":
            raise
        raise click.ClickException(
            "PostgreSQL needs its driver. Install crewapp with the extra [postgresql]."
        ) from error
    except (OSError, Problem) as error:
        raise click.ClickException(str(error)) from error


@contextmanager
def tidy_when_stopped() -> Iterator[None]:
    """`systemctl stop`, or a closed terminal, then unwinds the command as Ctrl-C does."""
    before = {stop: signal.getsignal(stop) for stop in (signal.SIGTERM, signal.SIGHUP)}
    # Under nohup a closed terminal is ignored, and stays so.
    caught = [
        stop
        for stop, handler in before.items()
        if handler != signal.SIG_IGN and current_thread() is main_thread()
    ]
    for stop in caught:
        signal.signal(stop, signal.default_int_handler)
    try:
        yield
    finally:
        for stop in caught:
            signal.signal(stop, before[stop])


def _missing_database(folder: Path) -> click.ClickException:
    return click.ClickException(
        f"The database is missing or empty, though {folder} holds an installation's {SECRETS_FILE}.\n"
        "If it is elsewhere, put it back or set CREWAPP_DATABASE_URL. If it is lost, or a restore was stopped, "
        f"restore the last good backup: crewapp restore --data {folder} FILE.zip\n"
        f"If it never held any records, delete {SECRETS_FILE} and begin again."
    )


def _require_usable(folder: Path, *, any_revision: bool, is_new: bool) -> None:
    if not database.holds_records(db.engine):
        if is_new:
            return
        raise _missing_database(folder)
    revision, known = database.revision_of(db.engine), database.known_revisions()
    if revision not in known:
        raise click.ClickException("A newer crewapp has migrated this database. Upgrade crewapp.")
    with db.engine.connect() as connection:
        if not own_secrets.belong(connection, site().secrets):
            raise click.ClickException(
                f"{folder / SECRETS_FILE} does not belong to this database, so nothing was done. Put back the "
                "database's own, which is in each of its backups, or check CREWAPP_DATABASE_URL."
            )
    if revision != known[0] and not any_revision:
        raise click.ClickException(f"The database needs migrating. Run: crewapp migrate --data {folder}")


@contextmanager
def opened(
    folder: Path, url: str | None, *, any_revision: bool = False, is_new: bool = False, **options: Any
) -> Iterator[Flask]:
    """`is_new` is for the command that has just made the secrets, and will make the database."""
    with plain_failures():
        if not (folder / SECRETS_FILE).exists():
            if (folder / DATABASE_FILE).exists():
                raise click.ClickException(
                    f"{folder / SECRETS_FILE} is missing. Put it back from any backup of this database."
                )
            raise click.ClickException(
                f"{folder} holds no installation. Make one with: crewapp init --data {folder}"
            )
        try:
            # A migration, backup or audit may rightly take long.
            options.setdefault("DATABASE_TIMEOUTS", False)
            app = create_app(folder, url, **options)
        except (ValueError, KeyError, TypeError) as error:
            raise click.ClickException(
                f"{folder / SECRETS_FILE} or the database address cannot be read: {error}\n"
                f"Each backup has a copy of {SECRETS_FILE}."
            ) from error
        with app.app_context():
            try:
                _require_usable(folder, any_revision=any_revision, is_new=is_new)
                yield app
            finally:
                db.session.remove()
                db.engine.dispose()
