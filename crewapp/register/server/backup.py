"""A backup is a zip of the secrets and one SQLite file, whichever database it was taken from."""

import os
import shutil
import sqlite3
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

from sqlalchemy import Engine, create_engine, delete, event, insert, select

from crewapp.clock import start_of, system_clock
from crewapp.register import database
from crewapp.register.line.authorities import SERIAL_FLOOR
from crewapp.register.models import Setting
from crewapp.register.people import sessions
from crewapp.register.server import own_secrets
from crewapp.register.server.scratch_folders import ARCHIVE_FILE, scratch_folder
from crewapp.register.site import (
    DAMAGE_FILE,
    DATABASE_FILE,
    SECRETS_FILE,
    Secrets,
    database_url,
    write_private,
)

_BATCH = 2000
_COUNTED_FROM = start_of(date(2026, 1, 1))


class BackupError(OSError):
    pass


@contextmanager
def _scratch_database(near: Path) -> Iterator[tuple[Path, Engine]]:
    with scratch_folder(near) as folder:
        path = folder / DATABASE_FILE
        engine = create_engine(database_url(folder, None))
        # Nobody else has it open, and a whole database need not fit in memory.
        event.listen(
            engine, "connect", lambda connection, _record: connection.execute("PRAGMA cache_spill = ON")
        )
        try:
            yield path, engine
        finally:
            engine.dispose()


def _copy(source: Engine, target: Engine) -> None:
    """From one consistent view of the source, into a target with no records, in one transaction."""
    if source.dialect.name == target.dialect.name == "sqlite":
        with (
            closing(sqlite3.connect(str(source.url.database))) as old,
            closing(sqlite3.connect(str(target.url.database))) as new,
        ):
            old.backup(new)
        return
    isolation = "SERIALIZABLE" if source.dialect.name == "sqlite" else "REPEATABLE READ"
    with source.connect().execution_options(isolation_level=isolation) as reader, target.begin() as writer:
        database.migrate_within(writer)
        for table in reversed(database.Base.metadata.sorted_tables):
            writer.execute(delete(table))
        for table in database.Base.metadata.sorted_tables:
            for rows in (
                reader.execute(select(table).execution_options(yield_per=_BATCH)).mappings().partitions()
            ):
                writer.execute(insert(table), [dict(row) for row in rows])


def _unpack(archive: Path, into: Path) -> None:
    """Raises BackupError unless every byte matches its checksum, and the secrets can be read."""
    try:
        with zipfile.ZipFile(archive) as zipped:
            for name in (SECRETS_FILE, DATABASE_FILE):
                with zipped.open(name) as packed, (into / name).open("wb") as file:
                    shutil.copyfileobj(packed, file)
        Secrets.load(into)
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError) as error:
        raise BackupError(f"{archive} is not a whole crewapp backup: {error}") from error


def _has_its_secrets(copy: Engine, secrets: Secrets) -> bool:
    with copy.connect() as connection:
        return own_secrets.belong(connection, secrets)


def back_up(engine: Engine, folder: Path, archive: Path) -> None:
    """The archive gets its name only after it has been unpacked again and its database checked."""
    if archive.exists():
        raise BackupError(f"{archive} already exists. Choose another name.")
    with _scratch_database(archive.parent) as (path, copy):
        _copy(engine, copy)
        copy.dispose()
        unfinished = path.with_name(ARCHIVE_FILE)
        unfinished.touch(mode=0o600)
        with unfinished.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zipped:
                zipped.write(folder / SECRETS_FILE, SECRETS_FILE)
                zipped.write(path, DATABASE_FILE)
            file.flush()
            os.fsync(file.fileno())
        _unpack(unfinished, path.parent)
        if damage := database.damage_in(path):
            (folder / DAMAGE_FILE).write_text(damage)
            raise BackupError(
                f"The database is damaged, so no backup was written: {damage}\nRestore the last good backup."
            )
        if not (database.holds_records(copy) and _has_its_secrets(copy, Secrets.load(path.parent))):
            raise BackupError(
                f"The database is empty, or {SECRETS_FILE} is not its own, so no backup was written."
            )
        unfinished.rename(archive)
    (folder / DAMAGE_FILE).unlink(missing_ok=True)


def _skip_used_numbers(engine: Engine) -> None:
    """Nobody knows how many papers were issued after the backup, but no station issues one every second.

    So numbers go on from a count of seconds, which is past those of this backup and of every earlier restore.
    """
    with engine.begin() as connection:
        connection.execute(delete(Setting).where(Setting.name == SERIAL_FLOOR))
        connection.execute(
            insert(Setting).values(name=SERIAL_FLOOR, value=str(system_clock() - _COUNTED_FROM))
        )


def restore(
    archive: Path, folder: Path, engine: Engine, *, prepare: Callable[[Path], None] | None = None
) -> None:
    """Only into a database with no records, and a folder with no other secrets, so that it can overwrite nothing.

    The records arrive last, in one transaction, so a restore that was stopped can simply be run again.
    Before that, `prepare` is given a data folder that holds them, and may change them.
    """
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with _scratch_database(folder) as (path, copy):
        if database.holds_records(engine):
            raise BackupError(
                f"{folder} or its database already holds an installation. Restore into an empty one.\n"
                "If that is this backup's, from a restore that was stopped at its very end, it is whole."
            )
        _unpack(archive, path.parent)
        secrets = Secrets.load(path.parent)
        if (folder / SECRETS_FILE).exists() and not secrets.are_kept_in(folder):
            raise BackupError(
                f"{folder / SECRETS_FILE} is not this backup's. Check that it is the right backup, "
                "and then restore into an empty folder."
            )
        if damage := database.damage_in(path):
            raise BackupError(f"{archive} holds a damaged database, so nothing was restored: {damage}")
        if not database.holds_records(copy):
            raise BackupError(f"{archive} holds an empty database. Restore an earlier backup.")
        if database.revision_of(copy) not in database.known_revisions():
            raise BackupError(f"{archive} was made by a newer crewapp. Upgrade, then restore it.")
        if not _has_its_secrets(copy, secrets):
            raise BackupError(
                f"The {SECRETS_FILE} in {archive} does not belong to its database, so nothing was restored. "
                "Put the right one into the archive, from an earlier backup."
            )
        database.migrate(copy)
        _skip_used_numbers(copy)
        with copy.begin() as connection:
            sessions.end_all(connection)
            own_secrets.note(connection, secrets)
        if prepare:
            prepare(path.parent)
        whole = path.with_name(f"{SECRETS_FILE}.whole")
        write_private(whole, path.with_name(SECRETS_FILE).read_bytes())
        whole.replace(folder / SECRETS_FILE)
        (folder / DAMAGE_FILE).unlink(missing_ok=True)
        _copy(copy, engine)
