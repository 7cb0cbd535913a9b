"""Cold start, taps and sizes, with the CPU slowed four times."""

import gzip
import json
import time
from collections.abc import Iterator
from statistics import median
from typing import Any

from flask import Flask, Response
from playwright.sync_api import Playwright, sync_playwright

from benchmarks.figure import Figure
from crewapp.language import translate
from crewapp.resources import ASSETS
from crewapp.web.templating import built_assets
from harness import journeys
from harness.installation import Installation
from harness.phone import Phone
from harness.servers import Server
from harness.visitor import Visitor

STARTS = 15
WALKS = 5
# Times run to the end of the frame that shows the change.
_WATCH = """
window.painted = (note) => requestAnimationFrame(() => scheduler.postTask(() => note(performance.now()), { priority: "user-blocking" }));
let heading, tapped;
window.taps = [];
window.started = new Promise((resolve) => new MutationObserver(() => {
  if (document.querySelector("button.stop:not([hidden])")) painted(resolve);
  const now = document.querySelector("h1"), since = tapped;
  if (now !== heading && since) painted((at) => taps.push([now.textContent, at - since, document.querySelector("main").innerHTML]));
  if (now !== heading) [heading, tapped] = [now, 0];
}).observe(document, { childList: true, subtree: true, attributeFilter: ["hidden"] }));
addEventListener("click", (event) => (tapped = event.timeStamp), true);
"""
_TAP_AT_ONCE = """
started.then(() => document.querySelector(".stop").click());
window.asked = new Promise((resolve) => new MutationObserver(() => document.querySelector(".first-question, .tabs") && painted(resolve))
  .observe(document, { childList: true, subtree: true }));
window.running = new Promise((resolve) => new MutationObserver(() => document.querySelector(".tabs") && painted(resolve))
  .observe(document, { childList: true, subtree: true }));
"""
_ONE_BUTTON = """<!doctype html><meta name="viewport" content="width=device-width"><button class="stop">{words}</button>
<script>navigator.serviceWorker.register("/sw.js")</script>"""
# Each tap puts the next of the app's own screens in place, with the app's own styles and no other work.
_SWAPPING = """<!doctype html><meta name="viewport" content="width=device-width"><style>{styles}</style><body class="crew"><header></header><main class="with-actions"></main>
<script>const screens = {screens};
onclick = () => {{ document.querySelector("main").innerHTML = screens.shift(); scrollTo(0, 0); }};</script>"""
_ITS_WORKER = """oninstall = (event) => event.waitUntil(caches.open("page").then((cache) => cache.add("/")));
onfetch = (event) => event.respondWith(caches.match("/"));"""


class _Unhurried(Phone):
    """Leaves the page alone after a tap, because the driver's own polling would be timed too."""

    def answer(self, *messages: str) -> None:
        for message in messages:
            control = self.control(message)
            control.scroll_into_view_if_needed()
            box = control.bounding_box()
            assert box
            time.sleep(0.4)
            self.page.mouse.click(box["x"] + 20, box["y"] + 20)
            time.sleep(0.6)


def _baseline_app(language: str) -> Flask:
    app = Flask(__name__)
    app.add_url_rule("/", "page", lambda: _ONE_BUTTON.format(words=translate("Train stopped", language)))
    app.add_url_rule("/sw.js", "worker", lambda: Response(_ITS_WORKER, mimetype="text/javascript"))
    return app


def _cold_start(phone: Phone) -> float:
    phone.relaunch()
    # The browser's own start-up is left to finish, because it belongs to neither page.
    time.sleep(1)
    phone.context.new_cdp_session(phone.page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    phone.page.goto("/", wait_until="commit")
    return float(phone.page.evaluate("started"))


def _walk(phone: Phone) -> list[Any]:
    _cold_start(phone)
    time.sleep(1)
    journeys.reach_the_instruction(phone)
    journeys.sign_by_finger(phone)
    journeys.fetch_help(phone)
    return list(phone.page.evaluate("taps"))


def _swap(phone: Phone, screens: list[str]) -> list[Any]:
    styles = "".join(
        (ASSETS / built_assets()[name].removeprefix("/static/")).read_text()
        for name in ("first-frame.css", "app.css")
    )
    page = _SWAPPING.format(styles=styles, screens=json.dumps(screens))
    phone.relaunch()
    phone.page.route(
        "**/bare", lambda route: route.fulfill(content_type="text/html;charset=utf-8", body=page)
    )
    phone.context.new_cdp_session(phone.page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    phone.page.goto("/bare")
    for _screen in screens:
        time.sleep(0.5)
        phone.page.mouse.click(180, 24)
    time.sleep(0.5)
    return list(phone.page.evaluate("taps"))


def _sizes(line: Installation) -> Iterator[Figure]:
    visitor = Visitor(line.app)

    def kilobytes(*urls: str) -> float:
        return sum(len(gzip.compress(visitor.get(url).data)) for url in urls) / 1000

    precache, _script = visitor.service_worker()
    yield Figure(
        "script before the first step, gzipped", "KB", kilobytes(built_assets()["crew.js"]), at_most=85
    )
    yield Figure("the page, with the field pack in both languages, gzipped", "KB", kilobytes("/"))
    yield Figure(
        "everything precached, gzipped",
        "KB",
        kilobytes("/sw.js", *(entry["url"] for entry in precache)),
        at_most=850,
    )


def _offline_phone(playwright: Playwright, line: Installation, app: Flask, language: str) -> Phone:
    server = Server(app)
    phone = _Unhurried(playwright, line.folder / str(server.port), server.url, language, whole_browser=True)
    if app is line.app:
        phone.install("GUARD")
    else:
        phone.page.goto("/")
        phone.page.evaluate("navigator.serviceWorker.ready")
    phone.scripts.append(_WATCH)
    phone.close()
    server.stop()
    return phone


def _first_question(phone: Phone) -> list[float]:
    """When it shows, and when the app has loaded behind it, for a thumb that was waiting for the button."""
    phone.scripts.append(_TAP_AT_ONCE)
    _cold_start(phone)
    phone.scripts.pop()
    times = list(phone.page.evaluate("Promise.all([asked, running])"))
    journeys.close_early(phone)
    return times


def _cold_starts(ours: Phone, bare: Phone, language: str) -> Iterator[Figure]:
    starts: dict[Phone, list[float]] = {ours: [], bare: []}
    questions = []
    for _turn in range(STARTS):
        for phone in (ours, bare):
            starts[phone].append(_cold_start(phone))
            phone.close()
        questions.append(_first_question(ours))
        ours.close()
    baseline = median(starts[bare])
    yield Figure(f"offline cold start, in {language}", "ms", median(starts[ours]), baseline, at_most=1.5)
    asked, running = map(median, zip(*questions, strict=True))
    yield Figure(
        f"from a cold start to the first question, in {language}", "ms", asked, baseline, at_most=3.5
    )
    yield Figure(
        f"and until an answer to it can be acted on, in {language}", "ms", running, baseline, at_most=4
    )


def _by_step(walks: list[list[Any]]) -> list[float]:
    return [median(tap[1] for tap in taps) for taps in zip(*walks, strict=True)]


def _taps(phone: Phone, bare: Phone) -> Iterator[Figure]:
    bare.scripts.append(_WATCH)
    walks, swaps = [], []
    for _turn in range(WALKS):
        walks.append(_walk(phone))
        phone.close()
        swaps.append(_swap(bare, [screen for _heading, _time, screen in walks[-1]]))
        bare.close()
    ours, baseline = _by_step(walks), _by_step(swaps)
    worst = max(range(len(ours)), key=lambda step: ours[step] / baseline[step])
    yield Figure("tap to the next step, median step", "ms", median(ours), median(baseline), at_most=2)
    yield Figure(f"the worst step by its ratio (“{walks[0][worst][0]}”)", "ms", ours[worst], baseline[worst])


def measure(line: Installation) -> Iterator[Figure]:
    with sync_playwright() as playwright:
        ours = {}
        for language, name in (("en", "English"), ("hi", "Hindi")):
            ours[language] = _offline_phone(playwright, line, line.app, language)
            bare = _offline_phone(playwright, line, _baseline_app(language), language)
            yield from _cold_starts(ours[language], bare, name)
        yield from _taps(
            ours["en"],
            _Unhurried(playwright, line.folder / "swapping", "http://127.0.0.1", whole_browser=True),
        )
    yield from _sizes(line)
