"""Making an installation and keeping it usable: init, migrate and reset-password."""

from pathlib import Path

import click
from sqlalchemy import create_engine

from crewapp import typed
from crewapp.cli.installation import configured_url, data_option, opened, plain_failures
from crewapp.register import database
from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Person
from crewapp.register.office import directory
from crewapp.register.office.columns import read_row
from crewapp.register.people import accounts
from crewapp.register.server import own_secrets
from crewapp.register.site import SECRETS_FILE, Secrets, database_url, site


def begin_migration() -> None:
    """In the session's transaction, which the caller commits."""
    database.migrate_within(db.session.connection())
    own_secrets.note(db.session.connection(), site().secrets)


def _show_password(person: Person, password: str) -> None:
    click.echo(
        f"Staff number: {person.staff_number}\nOne-time password: {password}\nIt must be changed at the first sign-in."
    )


@click.command()
@data_option()
@click.option("--admin", default="ADMIN", show_default=True, help="The first administrator's staff number.")
@click.option("--name", default="Administrator", show_default=True, help="The first administrator's name.")
@click.option("--railway", default="", help="The railway's name, as printed on tickets.")
def init(folder: Path, admin: str, name: str, railway: str) -> None:
    """Make the database, the secrets and the first administrator."""
    with plain_failures():
        row = read_row("people", {"staff_number": admin, "name": name, "role": "admin"})
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if is_new := not (folder / SECRETS_FILE).exists():
            engine = create_engine(database_url(folder, configured_url()))
            in_use = database.holds_records(engine)
            engine.dispose()
            if in_use:
                raise click.ClickException(
                    f"That database is already set up. Copy its {SECRETS_FILE} into {folder} instead."
                )
            Secrets.create(folder)
    with opened(folder, configured_url(), any_revision=True, is_new=is_new):
        if not is_new:
            raise click.ClickException(
                f"{folder} is already set up. For a lost password, use: crewapp reset-password"
            )
        begin_migration()
        directory.set_setting("railway", typed.tidy(railway))
        directory.save("people", row, None, None)
        person = db.session.get_one(Person, row["staff_number"])
        password = accounts.reset_password(person)
        db.session.commit()
        click.echo(f"Set up in {folder}.")
        _show_password(person, password)


@click.command()
@data_option()
def migrate(folder: Path) -> None:
    """Bring the database up to this release."""
    with opened(folder, configured_url(), any_revision=True):
        begin_migration()
        # This commits, so the tables and what follows from them change together or not at all.
        matches.catch_up()
        click.echo("The database is up to date.")


@click.command()
@data_option()
@click.argument("staff_number")
def reset_password(folder: Path, staff_number: str) -> None:
    """Give a person a new one-time password."""
    with opened(folder, configured_url()):
        person = db.session.get(Person, typed.code(staff_number))
        if person is None:
            raise click.ClickException(f"Nobody has the staff number {staff_number}.")
        _show_password(person, log.transact(lambda: accounts.reset_password(person)))
