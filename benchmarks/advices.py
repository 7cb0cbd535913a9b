"""What the 100th paper about one breakdown costs, and how another station fares while a phone sends them all."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.figure import Figure
from harness.floods import FLOODS, corrections
from harness.installation import Installation
from harness.servers import gunicorn
from harness.visitor import Visitor, forwarding_to

PAPERS = 100
_BATCH = 50
_SHAPES = ("corrections", "incidents of one phone", "unsigned in one incident", "unsigned incidents")


def _with_a_train(line: Installation, name: str) -> Installation:
    fresh = Installation(line.folder / name).seed()
    fresh.despatch(followed=True)
    return fresh


def _each_sync(line: Installation, shape: str) -> list[float]:
    phone, times = Visitor(line.app), []
    for record in FLOODS[shape](line, PAPERS + 2):
        start = time.perf_counter()
        outcomes = phone.sync(record)
        times.append((time.perf_counter() - start) * 1000)
        assert outcomes == ["stored"]
    return times


def _sign_in(port: int) -> float:
    master = Visitor(forwarding_to(port))
    master.checks_html = False
    start = time.perf_counter()
    master.sign_in("SM-KXT")
    return (time.perf_counter() - start) * 1000


def _sign_ins_during_a_sync(line: Installation) -> Iterator[Figure]:
    records = corrections(line, PAPERS)
    line.leave_the_demonstration()
    with gunicorn(line.folder, None, "--workers", "2") as server, ThreadPoolExecutor(1) as pool:
        idle = [_sign_in(server.port) for _ in range(15)]
        phone, during = Visitor(forwarding_to(server.port)), []
        batches = [records[first : first + _BATCH] for first in range(0, PAPERS, _BATCH)]
        sync = pool.submit(lambda: [outcome for batch in batches for outcome in phone.sync(*batch)])
        while not sync.done():
            during.append(_sign_in(server.port))
        assert sync.result() == ["stored"] * PAPERS
    what = f"another station's sign-in while a phone syncs {PAPERS} advices"
    yield Figure(f"{what}, median, beside an idle server", "ms", median(during), median(idle))
    yield Figure(f"{what}, slowest of {len(during)}", "ms", max(during), at_most=1000)


def measure(line: Installation) -> Iterator[Figure]:
    for shape in _SHAPES:
        times = _each_sync(_with_a_train(line, shape), shape)
        # The median of five, so that one slow write to the disk decides nothing.
        tenth, last = (median(times[place - 3 : place + 2]) for place in (10, PAPERS))
        yield Figure(f"the {PAPERS}th advice, beside the 10th: {shape}", "ms", last, tenth, at_most=10)
    yield from _sign_ins_during_a_sync(_with_a_train(line, "served"))
