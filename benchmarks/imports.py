"""An alarm, while a long list of people is previewed and then imported."""

import base64
import itertools
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.figure import Figure
from harness.installation import Installation
from harness.servers import gunicorn
from harness.visitor import Visitor, forwarding_to

PEOPLE = 10_000
_IDLE_ALARMS = 10
_PREVIEWS = 6
_IMPORT = "/admin/people/import"


def _alarms(advices: Iterator[str], control: Visitor, goes_on: Callable[[int], bool]) -> list[float]:
    """Milliseconds from sending each advice until Control has been given its alarm."""
    times: list[float] = []
    while goes_on(len(times)):
        advice, started = next(advices), time.perf_counter()
        assert control.sync(advice) == ["stored"]
        heard = control.get("/api/v1/alarms").get_json()["alarms"]
        times.append((time.perf_counter() - started) * 1000)
        assert heard
        time.sleep(0.5)
    return times


def measure(line: Installation) -> Iterator[Figure]:
    line.leave_the_demonstration()
    rows = "".join(f"{50_000_000 + number},Guard {number},guard\n" for number in range(PEOPLE))
    content = base64.b64encode(f"staff_number,name,role\n{rows}".encode()).decode()
    guard = line.enrol("GUARD")
    advices = (line.advice(guard).text for _ in itertools.count())
    line.despatch()
    # One worker, so that every alarm shares its process with the import.
    with ThreadPoolExecutor(1) as office, gunicorn(line.folder, None, "--workers=1") as served:
        control, admin = (
            Visitor(forwarding_to(served.port, 600)).sign_in(who) for who in ("CONTROL", "ADMIN")
        )
        admin.checks_html = False

        def send(times: int, more: dict[str, str]) -> set[int]:
            return {admin.submit(_IMPORT, "", content=content, **more).status_code for _ in range(times)}

        for name, times, more, status in (
            ("previewed", _PREVIEWS, {"again": "y"}, 200),
            ("imported", 1, {}, 303),
        ):
            idle = _alarms(advices, control, lambda count: count < _IDLE_ALARMS)
            job = office.submit(send, times, more)
            busy = _alarms(advices, control, lambda _count: not job.done())  # noqa: B023
            assert job.result() == {status}
            # Before and after, because each advice has the earlier ones to read.
            idle += _alarms(advices, control, lambda count: count < _IDLE_ALARMS)
            what = f"an advice’s alarm while {PEOPLE:,} people are {name}"
            yield Figure(what, "ms", median(busy), median(idle), at_most=3)
            yield Figure(
                f"the slowest of those {len(busy)}, beside the slowest when idle", "ms", max(busy), max(idle)
            )
