"""Fair turns at SQLite's one write lock.

SQLite keeps no queue: a writer that finds the lock taken sleeps and tries again, and so misses the moment between two
records of a sync. Here each writer shares a lock on the data folder while it waits or writes, in whichever process,
and a sync goes on once nobody does. PostgreSQL queues its writers itself.
"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from crewapp.register.database import db
from crewapp.register.site import site

if sys.platform != "win32":
    import fcntl

# SQLite's writers sleep for up to 0.1 s. With no bound, a busy server would never finish a sync.
_LONGEST_WAIT_SECONDS = 0.15


def _take(folder: int, mode: int) -> None:
    """Going on without the lock costs only fairness."""
    deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
    while time.monotonic() < deadline:
        try:
            return fcntl.flock(folder, mode | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.002)
        except OSError:
            return None
    return None


@contextmanager
def _holding(*, alone: bool) -> Iterator[None]:
    if db.engine.dialect.name != "sqlite" or sys.platform == "win32":
        yield
        return
    folder = os.open(site().folder, os.O_RDONLY)
    try:
        _take(folder, fcntl.LOCK_EX if alone else fcntl.LOCK_SH)
        yield
    finally:
        os.close(folder)


def joined() -> AbstractContextManager[None]:
    """Around each transaction that writes."""
    return _holding(alone=False)


def let_others_in() -> None:
    """Between two transactions of a long run. It returns at once if nobody is waiting."""
    with _holding(alone=True):
        pass
