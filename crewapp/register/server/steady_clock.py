"""The clock that goes on evenly whatever is done to the time of day."""

import socket
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple


class SteadyTime(NamedTuple):
    """A count of seconds that nobody can set. Two can be compared only if they are of the same boot."""

    boot: str
    seconds: int


SteadyClock = Callable[[], SteadyTime]


@cache
def _boot_id() -> str:
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        # A restart then starts the count again, which can only make less time seem to have passed.
        return socket.gethostname()


def system_steady_clock() -> SteadyTime:
    """Where the system has one, it is the count that goes on while the machine sleeps."""
    which = getattr(time, "CLOCK_BOOTTIME", None)
    return SteadyTime(_boot_id(), int(time.monotonic() if which is None else time.clock_gettime(which)))
