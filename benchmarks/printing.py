"""An alarm's answer, and a ticket's PDF, while diaries are being printed."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.figure import Figure
from harness.installation import Installation
from harness.servers import gunicorn
from harness.visitor import Visitor, forwarding_to

PRINTS = 24
_DIARY_ROWS = 200


def _milliseconds(visitor: Visitor, address: str, rounds: int) -> float:
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        assert visitor.get(address).status_code == 200
        times.append((time.perf_counter() - started) * 1000)
        time.sleep(0.05)
    return median(times)


def measure(line: Installation) -> Iterator[Figure]:
    (ticket,) = line.despatch(followed=True)
    for _ in range(_DIARY_ROWS):
        line.enter("note", "NRL")
    line.leave_the_demonstration()
    with ThreadPoolExecutor(PRINTS) as printers, gunicorn(line.folder) as served:
        control = Visitor(forwarding_to(served.port)).sign_in("CONTROL")
        jobs = {
            "an alarm’s answer": ("/api/v1/alarms", 60),
            "a ticket’s PDF": (f"/papers/{ticket.id}.pdf", 9),
        }
        idle = {name: _milliseconds(control, *job) for name, job in jobs.items()}
        prints = [printers.submit(control.get, "/stations/NRL/diary.pdf") for _ in range(PRINTS)]
        busy = {name: _milliseconds(control, *job) for name, job in jobs.items()}
        assert not all(one.done() for one in prints), "the prints ended before the measuring did"
    for name in jobs:
        yield Figure(f"{name} beside {PRINTS} diaries being printed", "ms", busy[name], idle[name], at_most=3)
