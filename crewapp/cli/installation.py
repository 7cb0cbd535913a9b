"""Finding and opening an installation, with every failure in one plain line."""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click
from flask import Flask
from platformdirs import user_data_path
from sqlalchemy.exc import ArgumentError, DBAPIError

from crewapp.language import Problem
from crewapp.register import database
from crewapp.register.database import db
from crewapp.register.site import SECRETS_FILE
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
        raise click.ClickException(f"The database cannot be reached or written: {error.orig}") from error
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
def opened(folder: Path, url: str | None, *, any_revision: bool = False, **options: Any) -> Iterator[Flask]:
    with plain_failures():
        if not (folder / SECRETS_FILE).exists():
            raise click.ClickException(
                f"{folder} holds no installation. Make one with: crewapp init --data {folder}"
            )
        try:
            # A migration, backup or audit may rightly take long.
            options.setdefault("DATABASE_TIMEOUTS", False)
            app = create_app(folder, url, **options)
        except (ValueError, KeyError) as error:
            raise click.ClickException(
                f"{folder / SECRETS_FILE} or the database address cannot be read: {error}"
            ) from error
        with app.app_context():
            revision, known = database.revision_of(db.engine), database.known_revisions()
            if revision and revision not in known:
                raise click.ClickException("A newer crewapp has migrated this database. Upgrade crewapp.")
            if revision != known[0] and not any_revision:
                raise click.ClickException(
                    f"The database needs migrating. Run: crewapp migrate --data {folder}"
                )
            try:
                yield app
            finally:
                db.session.remove()
                db.engine.dispose()
