"""Keeping clear of SQLite's WAL-reset bug (https://sqlite.org/wal.html#walresetbug), which can lose commits.

It needs one connection to begin a checkpoint just as another begins the write-ahead log afresh. With the cache never
spilled, both happen only inside a commit. So on a version that has the bug, commits take turns, in whichever process.
"""

import os
import sqlite3
import sys
import time
from typing import Any

if sys.platform != "win32":
    import fcntl


def has_wal_reset_bug(version: tuple[int, int, int]) -> bool:
    backports = {(3, 44): 6, (3, 50): 7}
    return version < (3, 51, 3) and version[2] < backports.get(version[:2], sys.maxsize)


class CommitsInTurn(sqlite3.Connection):
    def __init__(self, path: str, *arguments: Any, **options: Any) -> None:
        super().__init__(path, *arguments, **options)
        # A file of its own, because closing any handle on the database would drop SQLite's own locks.
        self._turn_file = f"{path}-turn"
        self.execute("PRAGMA cache_spill = OFF")

    def commit(self) -> None:
        if not self.in_transaction:
            return
        turn = os.open(self._turn_file, os.O_RDONLY | os.O_CREAT, 0o644)
        try:
            self._wait_for(turn)
            super().commit()
        finally:
            os.close(turn)

    def _wait_for(self, turn: int) -> None:
        started = time.monotonic()
        while True:
            try:
                return fcntl.flock(turn, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                ((most_ms,),) = self.execute("PRAGMA busy_timeout")
                if time.monotonic() - started > most_ms / 1000:
                    raise sqlite3.OperationalError("database is locked") from None
                time.sleep(0.001)
