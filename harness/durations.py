"""How long each test took when it was last recorded, and the order that this gives the workers.

The longest tests start first.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import TypeVar

import pytest

_Test = TypeVar("_Test")

RECORDED = Path(__file__).resolve().parent.parent / "tests" / "durations.json"


def _kin(test_id: str) -> tuple[str, ...]:
    """The test itself, and then its function, its file, its folder and the whole suite."""
    file = test_id.partition("::")[0]
    return test_id, f"{test_id.partition('[')[0]}[", file, file.rpartition("/")[0], ""


def estimator(recorded: Mapping[str, float]) -> Callable[[str], float]:
    """A test that was never recorded is given the median of its nearest kin that were."""
    groups = defaultdict(list)
    for test_id, seconds in recorded.items():
        for group in _kin(test_id):
            groups[group].append(seconds)
    usual = {group: median(times) for group, times in groups.items()}
    return lambda test_id: next((usual[group] for group in _kin(test_id) if group in usual), 0.0)


def dealt(tests: Sequence[_Test], seconds: Callable[[_Test], float], workers: int) -> list[_Test]:
    """pytest-xdist gives each worker one stretch of the list, and an idle one takes from the end of another's.

    So the long tests are dealt out to the start of each stretch, and the run ends on short ones.
    """
    # Whole seconds, so that the short tests of one file stay together.
    ranked = sorted(tests, key=lambda test: -int(seconds(test)))
    # The shorter stretches come first, as pytest-xdist cuts them.
    return [test for worker in reversed(range(workers)) for test in ranked[worker::workers]]


def write(seconds: Mapping[str, float], path: Path) -> None:
    rounded = {test_id: round(taken, 1) for test_id, taken in sorted(seconds.items())}
    path.write_text(json.dumps(rounded, indent=0) + "\n")


class Recorder:
    """A plugin that replaces a file with the times of this run, unless the run is cut short."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._seconds: dict[str, float] = defaultdict(float)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._seconds[report.nodeid] += report.duration

    def pytest_sessionfinish(self, exitstatus: int) -> None:
        if exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
            write(self._seconds, self._path)
