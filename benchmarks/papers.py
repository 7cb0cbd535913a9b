"""The time of a ticket's PDF, and a worker's memory after many."""

import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

from benchmarks.figure import Figure
from crewapp.documents import papers, pdf
from crewapp.register import demo
from harness.installation import Installation
from harness.servers import gunicorn
from harness.visitor import Visitor, forwarding_to

PDFS = 500


def milliseconds_in_turn(rounds: int, *jobs: Callable[[], object]) -> list[float]:
    """Each job's median. They take turns, so that a busy moment falls on all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, its_times in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            its_times.append((time.perf_counter() - start) * 1000)
    return [median(its_times) for its_times in times]


def _weasyprint_alone(html: str) -> Callable[[], object]:
    """Like crewapp, it loads the fonts and the stylesheet once."""
    fonts = FontConfiguration()
    stylesheet = CSS(filename=pdf.STYLESHEET, font_config=fonts)
    return lambda: HTML(string=html).write_pdf(stylesheets=[stylesheet], font_config=fonts)


def _worker_megabytes(master: int) -> float:
    (worker,) = Path(f"/proc/{master}/task/{master}/children").read_text().split()
    renderers = [
        pid for task in Path(f"/proc/{worker}/task").glob("*/children") for pid in task.read_text().split()
    ]
    statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in (worker, *renderers))
    return sum(map(int, re.findall(r"VmRSS:\s*(\d+)", statuses))) * 1024 / 1e6


def measure(line: Installation) -> Iterator[Figure]:
    with line.opened():
        ticket = demo.sample_ticket()
        html = papers.authority(ticket, copy=False)
    ours, alone = milliseconds_in_turn(21, lambda: pdf.render(html), _weasyprint_alone(html))
    yield Figure("a ticket’s PDF, warm", "ms", ours, alone, at_most=0.5)

    line.leave_the_demonstration()
    sizes = []
    with gunicorn(line.folder, None, "--workers", "1") as served:
        master = Visitor(forwarding_to(served.port)).sign_in("SM-JTT")
        for number in range(PDFS):
            (fresh,) = line.enter("authorise", "JTT", str(number), "JTT-WTP", followed=True)
            assert master.get(f"/papers/{fresh.id}.pdf").data.startswith(b"%PDF")
            line.enter("withdraw", "JTT", str(number), "JTT-WTP")
            sizes.append(_worker_megabytes(served.process.pid))
    yield Figure(f"a worker’s memory, with its renderer’s, after {PDFS} PDFs", "MB", sizes[-1], at_most=200)
    yield Figure(
        "its peak over the last 100, beside PDFs 101 to 200",
        "MB",
        max(sizes[-100:]),
        max(sizes[100:200]),
        at_most=1.02,
    )
