"""The hidden folders in which a backup or restore works. Each holds the database and its keys, so none may be left."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from crewapp.register.site import DATABASE_FILE, SECRETS_FILE

if sys.platform != "win32":
    import fcntl

_PREFIX = ".crewapp-"
ARCHIVE_FILE = "backup.zip"


@contextmanager
def _claimed(folder: Path) -> Iterator[None]:
    """Raises BlockingIOError if a living process has it."""
    if sys.platform == "win32":
        yield
        return
    handle = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
    finally:
        os.close(handle)


def _remove_abandoned(near: Path) -> None:
    for folder in near.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            names = os.listdir(folder)
            # An empty one may be about to be claimed, and one with other files is not ours.
            if names and all(name.startswith((DATABASE_FILE, SECRETS_FILE, ARCHIVE_FILE)) for name in names):
                with _claimed(folder):
                    shutil.rmtree(folder)


@contextmanager
def scratch_folder(near: Path) -> Iterator[Path]:
    """First removes any that a killed process left there."""
    _remove_abandoned(near)
    with tempfile.TemporaryDirectory(dir=near, prefix=_PREFIX) as name, _claimed(Path(name)):
        yield Path(name)
