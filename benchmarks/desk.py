"""A desk's start beside Pyodide's own, an entry beside a crew's tap, and catching up after a long outage."""

import gc
import time
from collections.abc import Iterator
from statistics import median

from playwright.sync_api import sync_playwright
from werkzeug import Response

from benchmarks.figure import Figure
from crewapp.cli.worker import collect_garbage_seldom
from crewapp.resources import ASSETS
from crewapp.web.desk_files import python_zip
from crewapp.web.templating import built_assets
from harness import journeys
from harness.desks import BareDesk, confirm_it_is_current, make_desk, open_desk
from harness.installation import Installation
from harness.phone import Phone
from harness.servers import Server
from harness.visitor import despatch_form

STARTS = 7
ENTRIES = 10
_SECTION = "/sections/NRL-JTT"
_WATCH = """new MutationObserver(() => {
  const page = document.getElementById("page");
  if (page?.querySelector(".card")) window.lastState ??= performance.now();
  if (page?.querySelector("h1")) window.working ??= performance.now();
}).observe(document, { childList: true, subtree: true })"""
_BARE_WORKER = """import { loadPyodide } from "%(pyodide)spyodide.mjs";
(await loadPyodide({ indexURL: "%(pyodide)s", stdLibURL: "%(library)s" })).runPython("1");
postMessage(1);"""
_BARE_PAGE = """<script>new Worker("/bare.js", { type: "module" }).onmessage = () => (window.working = performance.now())</script>"""
_TAP = """(control) => new Promise((resolve) => {
  const [started, heading] = [performance.now(), document.querySelector("main h1")];
  const look = () => (heading.isConnected ? requestAnimationFrame(look) : setTimeout(() => resolve(performance.now() - started)));
  control.click();
  requestAnimationFrame(look);
})"""


def _moment(phone: Phone, name: str) -> float:
    while not (value := phone.page.evaluate(f"window.{name}")):
        phone.page.wait_for_timeout(100)
    return float(value)


def _starts(phone: Phone, server: Server) -> Iterator[Figure]:
    """The bare start gets only its own two lines from the server. Its Pyodide and compiled library are the desk's."""
    runtime = built_assets()["desk"]
    files = {
        "/bare": (_BARE_PAGE, "text/html"),
        "/bare.js": (_BARE_WORKER % runtime, "text/javascript"),
    }
    server.mischief = lambda request, _real: (
        Response(files[request.path][0], mimetype=files[request.path][1])
        if request.path in files
        else Response(status=502)
    )
    phone.scripts.append(_WATCH)
    times: list[list[float]] = [[], [], []]
    for _ in range(STARTS):
        for address, kept in (("/desk", times[0]), ("/bare", times[1])):
            phone.relaunch()
            phone.page.goto(address)
            kept.append(_moment(phone, "working"))
            times[2] += [_moment(phone, "lastState")] if address == "/desk" else []
    yield Figure("a desk is ready, from a cold start", "ms", median(times[0]), median(times[1]), at_most=1.3)
    yield Figure("it shows its last state, beside that", "ms", median(times[2]), median(times[0]), at_most=1)


def _tap(phone: Phone, words: str) -> float:
    phone.control(words).wait_for()
    phone.page.wait_for_timeout(400)
    return float(phone.control(words).evaluate(_TAP))


def _entries(desk: Phone, crew: Phone) -> Iterator[Figure]:
    open_desk(desk, "/desk")
    crew.page.goto("/")
    for phone in (desk, crew):
        phone.context.new_cdp_session(phone.page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    entries, taps = [], []
    for _ in range(ENTRIES):
        desk.page.goto(f"/desk#{_SECTION}/despatch")
        confirm_it_is_current(desk)
        desk.type("Train number", "1")
        desk.tick(
            "The Loco Pilot has seen the staff, or the Pilot Guard in person", "The train is ready to start"
        )
        entries.append(_tap(desk, "Yes"))
        desk.page.goto(f"/desk#{_SECTION}/enter/withdraw?train=1")
        desk.type("Reason or details", "Again")
        entries.append(_tap(desk, "Record"))
        crew.answer("Train stopped")
        answers = (journeys.FAILED, *journeys.system_and(journeys.OUTWARD), "Broad gauge", journeys.DONE)
        taps += [_tap(crew, words) for words in answers]
        journeys.close_early(crew)
        crew.answer("Home")
    yield Figure("an entry at the desk, beside a crew’s tap", "ms", median(entries), median(taps), at_most=2)


def _catching_up(line: Installation, count: int) -> float:
    """Ticket and staff trains out, and a staff train back. The other end has sent its own entries already."""
    line.fixed = line.now()
    here, there = BareDesk(line, "NRL"), BareDesk(line, "JTT")
    while len(here.entries) < count:
        for sender, receiver, train, holds in (
            (here, there, "1", "ticket"),
            (here, there, "3", "staff"),
            (there, here, "2", "staff"),
        ):
            sender.submit(f"{_SECTION}/despatch", **despatch_form(train, holds == "ticket", caution=True))
            sender.submit(f"{_SECTION}/enter/depart?train={train}")
            line.wait(20)
            receiver.submit(f"{_SECTION}/enter/arrive", train=train, holds=holds, complete="yes")
    there.report()
    thresholds = gc.get_threshold()
    gc.collect()
    collect_garbage_seldom()
    started = time.perf_counter()
    here.report()
    took = time.perf_counter() - started
    gc.unfreeze()
    gc.set_threshold(*thresholds)
    assert (here.received, line.state().on_line, line.state().blocked) == (count, (), False)
    return took


def measure(line: Installation) -> Iterator[Figure]:
    server = Server(line.app)
    with sync_playwright() as playwright:
        desk = make_desk(Phone(playwright, line.folder / "desk", server.url), "SM-NRL")
        crew = Phone(playwright, line.folder / "crew", server.url).install("GUARD")
        yield from _starts(desk, server)
        server.stop()
        yield from _entries(desk, crew)
        for phone in (desk, crew):
            phone.close()
    paths = [ASSETS / file["url"].removeprefix("/static/") for file in built_assets()["runtime"]]
    sizes = [
        (zipped if (zipped := path.with_name(f"{path.name}.gz")).exists() else path).stat().st_size
        for path in paths
    ]
    yield Figure(
        "the runtime that only a desk fetches, gzipped", "MB", (sum(sizes) + len(python_zip()[1])) / 1e6
    )
    runs = [
        [
            _catching_up(Installation(line.folder / f"{count}-{run}").seed(), count)
            for count in (10_000, 1_000)
        ]
        for run in range(3)
    ]
    long, short = map(median, zip(*runs, strict=True))
    yield Figure("catching up on 10,000 entries, beside 1,000", "s", long, short, at_most=12)
