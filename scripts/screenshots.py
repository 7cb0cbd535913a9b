"""Makes the pictures in docs/. With a folder as its argument, saves every screen there instead, whole."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from crewapp.documents import papers, pdf
from crewapp.language import LANGUAGES
from crewapp.register import demo
from harness import journeys
from harness.breakdowns import acknowledge_alarms, send_help, start_relief
from harness.every_step import every_step
from harness.installation import Installation
from harness.phone import Phone
from harness.pictures import pdf_pages
from harness.servers import Server
from harness.tour import TOURS
from harness.visitor import Visitor

PICTURES = Path(__file__).resolve().parent.parent / "docs" / "pictures"
_STRIPS = {
    "phone": ("going-out-en", "shared-sheet", "verdict-en"),
    "crew": ("plan-en", "what-it-changes-en", "you-differ-hi", "briefing-en"),
    "station": ("section-en", "hand-over-en", "verdict-en", "verdict-hi"),
    "desk": ("desk-en", "unheralded-hi", "desk-ticket-en"),
    "control": ("board-en", "graph-en", "ticket"),
    "walk-protect": ("first-question-en", "plan-en", "going-out-en"),
    "walk-advise": ("form-en", "advice-en", "situation-en"),
    "walk-instruct": ("signing-en", "sheet-en", "walking-en"),
    "walk-relief": ("base-told-en", "base-hand-over-en", "briefing-en"),
    "crew-job": ("first-question-en", "plan-en", "advice-en", "news-en"),
    "alarm": ("ringing-en", "climb-en", "news-en"),
    "demonstration": ("laptop-en",),
}
_GAP = 24
_PHONE_HEIGHT = 740


def _base_station(phone: Phone, line: Installation) -> Iterator[str]:
    """The station's side of the crew's tour."""
    line.despatch("AIT", "101", "AIT-KNH")
    place = {"engine_km": "4.5", "rear_km": "4.2", "rear_metres": [600, 1200, 1210, 1220]}
    Visitor(line.app).sync(line.advice(line.enrol("GUARD"), section="AIT-KNH", to="KNH", **place))
    master = Visitor(line.app).sign_in("SM-AIT")
    acknowledge_alarms(master)
    phone.install("SM-AIT").page.goto("/sections/AIT-KNH")
    yield "base-told"
    typed = place | {"rear_metres": "600 1200 1210 1220", "escort": "guard"}
    phone.page.goto(send_help(master, "AIT-KNH", "", **typed).location)
    yield "base-hand-over"


def _unanswered(phone: Phone, line: Installation) -> Iterator[str]:
    line.despatch("AIT", "101", "AIT-KNH")
    said = {"engine_km": "4.4", "rear_km": "4.1", "note": "Air pressure falling"}
    Visitor(line.app).sync(line.advice(line.enrol("GUARD"), section="AIT-KNH", **said))
    phone.sign_in("SM-AIT")
    phone.sees("I have seen it")
    yield "ringing"
    acknowledge_alarms(Visitor(line.app).sign_in("SM-KNH"))
    phone.sign_in("CONTROL")
    line.wait(2)
    phone.sees("I have told him")
    phone.tap("Who knows")
    yield "climb"


def _waiting_guard(phone: Phone, line: Installation) -> Iterator[str]:
    line.despatch("AIT", "101", "AIT-KNH")
    journeys.reach_the_advice(phone.install("GUARD"))
    phone.answer(journeys.TOLD, "No, everyone stays with the train", "I am at my post")
    phone.page.locator(".card.word").wait_for()
    master = Visitor(line.app).sign_in("SM-AIT")
    acknowledge_alarms(master)
    send_help(master, engine_km="4.4")
    start_relief(master)
    phone.page.locator(".notice.word.good").wait_for()
    yield "news"


def _laptop(phone: Phone, _line: Installation) -> Iterator[str]:
    phone.page.set_viewport_size({"width": 1280, "height": 740})
    phone.page.goto("/")
    phone.sees("Try the demonstration")
    yield "laptop-stories"
    phone.tap("Write the Guard’s instruction")
    phone.answer("Train stopped", journeys.FAILED)
    phone.tap(journeys.OUTWARD, base_station="एट" if phone.language == "hi" else "Ait")
    journeys.protect_the_rear(phone)
    phone.type("Engine at km or post", "4.4")
    phone.type("Last vehicle at km or post", "4.1")
    journeys.write_the_advice(phone)
    phone.answer(journeys.MUST_GO)
    phone.page.locator(".demo-holdings dd span").nth(2).wait_for()
    phone.sees("Hand the instruction to the Loco Pilot, with the button under it.")
    yield "laptop"


def shoot(folder: Path, work: Path, *, whole: bool) -> None:
    with sync_playwright() as playwright:
        for tour, language in (
            (tour, language)
            for tour in (*TOURS, _base_station, _unanswered, _waiting_guard, _laptop)
            for language in LANGUAGES
        ):
            line = Installation(work / f"{tour.__name__}-{language}").seed()
            server = Server(Installation(line.folder, demo=True).app if tour is _laptop else line.app)
            phone = Phone(playwright, line.folder / "phone", server.url, language)
            for name in tour(phone, line):
                phone.page.evaluate("scrollTo(0, 0)")
                phone.page.screenshot(path=folder / f"{name}-{language}.png", full_page=whole)
            phone.close()
            server.stop()
    with Installation(work / "ticket").seed().opened():
        pdf_pages(pdf.render(papers.authority(demo.sample_ticket(), copy=False)), 87)[0].save(
            folder / "ticket.png"
        )


def shoot_the_shared_sheet(folder: Path, work: Path) -> None:
    """The picture that Share gives, because a screen shows only the top of a sheet."""
    line = Installation(work / "shared-sheet").seed()
    server = Server(line.app)
    with sync_playwright() as playwright:
        phone = Phone(playwright, line.folder / "phone", server.url).install("GUARD")
        journeys.reach_the_instruction(phone)
        journeys.sign_by_finger(phone)
        phone.answer("Show the instruction")
        with phone.page.expect_download() as shared:
            phone.tap("Share")
        sheet = Image.open(shared.value.path()).convert("RGB")
        phone.close()
    server.stop()
    sheet.thumbnail((sheet.width, _PHONE_HEIGHT), Image.Resampling.LANCZOS)
    sheet.save(folder / "shared-sheet.png")


def shoot_every_step(folder: Path, work: Path) -> None:
    line = Installation(work / "steps").seed()
    server = Server(line.app)
    with sync_playwright() as playwright:
        for language in LANGUAGES:
            phone = Phone(playwright, line.folder / language, server.url, language).install()
            for number, visit in enumerate(every_step(phone, line)):
                assert visit.step
                phone.page.screenshot(
                    path=folder / f"step-{language}-{number:03}-{visit.step.id}-{visit.facts['me']}.png"
                )
            phone.close()
    server.stop()


def side_by_side(paths: list[Path]) -> Image.Image:
    shots = [Image.open(path) for path in paths]
    strip = Image.new(
        "RGB",
        (sum(shot.width + _GAP for shot in shots) + _GAP, max(shot.height for shot in shots) + 2 * _GAP),
        "#d3dae1",
    )
    left = _GAP
    for shot in shots:
        strip.paste(shot, (left, _GAP))
        left += shot.width + _GAP
    return strip


def main(folder: Path | None) -> None:
    with tempfile.TemporaryDirectory() as work:
        shoot(folder or Path(work), Path(work), whole=folder is not None)
        shoot_the_shared_sheet(folder or Path(work), Path(work))
        if folder:
            shoot_every_step(folder, Path(work))
        for name, shots in {} if folder else _STRIPS.items():
            side_by_side([Path(work, f"{shot}.png") for shot in shots]).quantize(256).save(
                PICTURES / f"{name}.png", optimize=True
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
