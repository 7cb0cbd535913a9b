"""Keeping the records: backup, restore and audit."""

from contextlib import suppress
from pathlib import Path

import click
from sqlalchemy import create_engine
from sqlalchemy.exc import DBAPIError
from tqdm import tqdm

from crewapp.cli.installation import configured_url, data_option, opened, plain_failures, tidy_when_stopped
from crewapp.clock import system_clock
from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.line import restores
from crewapp.register.server import audit as auditing
from crewapp.register.server import backup as backups
from crewapp.register.server import health, retention
from crewapp.register.site import database_url

_AFTER_A_RESTORE = """Everyone is signed out, and unused sign-in slips are void. Every change since the backup is undone, so:
  1. Have Control check each section, because trains may have moved. Each is held until Control, or both its stations, confirm it.
  2. Close again any account that was closed since, and repeat any transfer.
  3. Revoke again any phone or desk that was revoked since, and replace again any station's key that was replaced.
  4. Reset any password that was changed because someone else knew it. The old one works again.
  5. Check the railway's rules in use, then make a new backup.
The old server's log lists what was changed on its pages: journalctl -u crewapp --grep 'event=(added|changed)'"""


def _file_or_folder(_context: click.Context, _argument: click.Parameter, typed: str | None) -> Path | None:
    """A Path forgets the last slash, and the backup would then take the name of a folder that is missing."""
    if typed and typed.endswith("/") and not Path(typed).is_dir():
        raise click.BadParameter(f"{typed} is not a folder. Make it first.")
    return Path(typed) if typed else None


@click.command()
@data_option()
@click.argument("archive", required=False, type=click.Path(), callback=_file_or_folder)
@click.option(
    "--prune", is_flag=True, help="Then keep only the newest 24, and one for each of 30 days and 12 months."
)
def backup(folder: Path, archive: Path | None, prune: bool = False) -> None:
    """Write the database and the keys to one file, and check it. The server may keep running."""
    if archive is None or archive.is_dir():
        archive = (archive or Path()) / retention.name_at(system_clock())
    elif prune:
        raise click.UsageError(f"--prune needs a folder of backups, and {archive} is not one.")
    with tidy_when_stopped(), opened(folder, configured_url()):
        backups.back_up(db.engine, folder, archive)
        click.echo(f"Wrote {archive}, and checked it. It can sign tickets: keep it as safe as the server.")
        if prune:
            click.echo(f"Removed {len(retention.prune(archive))} older backup(s).")
        # The backup is good even if the database takes no more writes, and health then says so itself.
        with suppress(DBAPIError):
            health.note_backup()


def _hold_sections(folder: Path) -> None:
    with opened(folder, None):
        restores.hold_every_section()
        matches.catch_up()


@click.command()
@data_option()
@click.argument("archive", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(folder: Path, archive: Path) -> None:
    """Restore a backup into an empty database."""
    with tidy_when_stopped(), plain_failures():
        engine = create_engine(database_url(folder, configured_url()))
        try:
            backups.restore(archive, folder, engine, prepare=_hold_sections)
        finally:
            engine.dispose()
    click.echo(f"Restored into {folder}. {_AFTER_A_RESTORE}")


@click.command()
@data_option()
def audit(folder: Path) -> None:
    """Check every hash chain, signature and stored state."""
    with opened(folder, configured_url()):
        with suppress(DBAPIError):
            health.note_audit_begun()
        faults: list[str] = []
        try:
            total = auditing.begin()
            with tqdm(total=total, unit=" items", disable=None) as progress:
                faults.extend(auditing.faults(progress.update))
        # A spoilt row can raise anything.
        except Exception as error:
            faults.append(f"it stopped at something that it cannot read: {error!r:.200}")
        db.session.rollback()
        with suppress(DBAPIError):
            health.note_audit(passed=not faults)
    if faults:
        raise click.ClickException("\n".join(["The audit failed.", *faults]))
    click.echo(f"The audit passed: {total} entries, papers and records.")
