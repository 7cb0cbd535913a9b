"""Screens, words and taps, counted on the real screens at 360 by 740."""

from collections.abc import Iterator
from itertools import product

from playwright.sync_api import sync_playwright

from benchmarks.figure import Figure
from crewapp.language import LANGUAGES
from harness import journeys
from harness.every_step import measure_every_step
from harness.installation import Installation
from harness.phone import Phone
from harness.pictures import qr_of
from harness.servers import Server

# Each new screen has a heading of its own. Its words are the most that it shows at once.
_COUNT = """() => {
  [window.screens, window.taps] = [new Map(), 0];
  const main = document.querySelector("main");
  new MutationObserver(() => {
    const heading = main.querySelector("h1:not(.unseen)");
    if (heading) screens.set(heading, Math.max(screens.get(heading) ?? 0, main.innerText.split(/\\s+/).length));
  }).observe(main, { childList: true, subtree: true });
  addEventListener("click", () => taps++, true);
}"""


def _counted(phone: Phone) -> list[int]:
    """Taps, screens and words since `_COUNT`."""
    return list(phone.page.evaluate("[taps, screens.size, [...screens.values()].reduce((a, b) => a + b)]"))


def _save_duty(phone: Phone, section: str) -> None:
    phone.answer("Today’s duty")
    journeys.choose_section(phone, section)
    phone.type("Train", "101")
    phone.tick(journeys.FULL_CREW)
    phone.answer("Done")


def _guard(phone: Phone, *, has_duty: bool, is_steep: bool) -> Iterator[Figure]:
    """From "Train stopped" to the screen on which the Loco Pilot signs."""
    case = "with a duty" if has_duty else "with nothing saved"
    if has_duty:
        _save_duty(phone, "AIT-KNH")
    phone.page.evaluate(_COUNT)
    journeys.reach_the_plan(phone, has_duty=has_duty)
    if not is_steep:
        yield Figure(f"taps to the plan, {case}", "", _counted(phone)[0], at_most=3 if has_duty else 5)
    journeys.protect_the_rear(phone, "Steep: passenger train" if is_steep else "Not steep")
    journeys.give_the_place(phone, "" if has_duty else "AIT-KNH")
    journeys.write_the_advice(phone)
    phone.answer(journeys.MUST_GO, *([journeys.SECURED] if is_steep else []))
    phone.page.locator(".signing").wait_for()
    _taps, screens, words = _counted(phone)
    journeys.sign_by_finger(phone)
    phone.sees("Acknowledged by {name}", name="Demo Loco Pilot")
    case += ", on a steep gradient" if is_steep else ""
    yield Figure(
        f"the Guard’s screens to the acknowledgement, {case}", "", screens, at_most=9 if has_duty else 12
    )
    if not is_steep:
        yield Figure("and the words on them, buttons and tabs included", "", words)


def _assistant(phone: Phone, line: Installation, *, scans: bool) -> Figure:
    """From "Train stopped" to the screen from which he sets out with the staff. The scanner counts as one."""
    _save_duty(phone, "NRL-JTT JTT")
    phone.page.evaluate(_COUNT)
    journeys.reach_the_plan(phone, "The Train-staff", has_duty=True)
    journeys.say(phone, helpers="Nobody else")
    phone.answer(journeys.DONE, journeys.LAID)
    if scans:
        phone.answer("Back at the train: scan the memo")
        # A failed train with the staff on narrow gauge, a full crew, and help asked from ahead.
        says = {"situation": "1110311101", "role": "guard", "to": "JTT", "help_from": "front"}
        phone.give_photo(qr_of(line.advice(line.enrol("GUARD"), **says).text))
    else:
        phone.answer(journeys.BACK)
        journeys.pick(phone, "towards", 1)
        journeys.give_the_place(phone, "")
        journeys.choose_cause(phone)
        journeys.pick(phone, "help", 1)
        phone.answer("Write the memo")
    phone.is_at("Before you set out")
    way = "scanning" if scans else "typing"
    return Figure(
        f"the assistant’s screens to setting out, with a duty, {way} the memo",
        "",
        _counted(phone)[1],
        at_most=7,
    )


def measure(line: Installation) -> Iterator[Figure]:
    # So that the gradient is asked, as it is on any section that has not been given one.
    line.change_section("AIT-KNH", steepest="")
    server = Server(line.app)
    with sync_playwright() as playwright:
        phones: list[Phone] = []

        def new_phone(staff_number: str = "", language: str = "en") -> Phone:
            phones.append(Phone(playwright, line.folder / f"phone{len(phones)}", server.url, language))
            return phones[-1].install(staff_number)

        for has_duty, is_steep in product((False, True), repeat=2):
            yield from _guard(new_phone("GUARD" if has_duty else ""), has_duty=has_duty, is_steep=is_steep)
        for scans in (True, False):
            yield _assistant(new_phone("ALP"), line, scans=scans)

        both = [new_phone(language=language) for language in LANGUAGES]
        shown = [screen for _phone, _visit, screen in measure_every_step(both, line)]
        below = 100 * sum(screen["mustScroll"] for screen in shown) / len(shown)
        yield Figure(
            f"of {len(shown)} step screens in both languages, those with a usual answer that needs a scroll",
            "%",
            below,
            at_most=5,
        )
