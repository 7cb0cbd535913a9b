"""A cap on the memory of a long walk, so that it fails with a reason and does not fill the machine."""

import os
import resource
from pathlib import Path

_USUAL_MEGABYTES = 3000
_CHECK_EVERY = 500


class MemoryCap:
    """Counts only what the process has grown by since this was made. WALK_MEGABYTES changes the cap."""

    def __init__(self) -> None:
        self._megabytes = int(os.environ.get("WALK_MEGABYTES", _USUAL_MEGABYTES))
        self._at_first = _resident_megabytes()

    def check(self, states: int, reached: str) -> None:
        """`reached` says how far the walk is complete."""
        if states % _CHECK_EVERY == 0 and _resident_megabytes() - self._at_first > self._megabytes:
            raise MemoryError(
                f"The walk passed its cap of {self._megabytes} MB after {states:,} states. "
                f"It found no fault {reached}. Set WALK_MEGABYTES to let it go further."
            )


def _resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6
