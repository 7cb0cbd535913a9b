"""Taps, counted on the real screens at 360 by 740, as the Guard."""

from collections.abc import Iterator

from playwright.sync_api import sync_playwright

from benchmarks.figure import Figure
from crewapp.language import LANGUAGES
from harness import journeys
from harness.every_step import MEASURE, every_step
from harness.installation import Installation
from harness.phone import Phone
from harness.servers import Server


class _Counting(Phone):
    """A field costs a tap unless it has the focus already, and a list costs two. Keys are not counted."""

    taps = 0

    def answer(self, *messages: str) -> None:
        super().answer(*messages)
        self.taps += len(messages)

    def type(self, label: str, text: str) -> None:
        field = self.page.get_by_label(self.words(label), exact=True)
        self.taps += not field.evaluate("(field) => field === document.activeElement")
        field.fill(text)


def _to_the_advice(phone: _Counting, *, has_duty: bool) -> tuple[int, int]:
    phone.taps = 0
    journeys.reach_the_plan(phone, has_duty=has_duty)
    to_the_plan = phone.taps
    if has_duty:
        phone.answer(journeys.DONE, journeys.LAID, journeys.NO_HELPER, journeys.BACK)
    else:
        journeys.protect_the_rear(phone)
        phone.type("Train", "101")
        journeys.choose_section(phone, "AIT-KNH")
        phone.page.locator("#section").focus()
        phone.taps += 2
    phone.type("Engine at km or post", "4.4")
    phone.type("Last vehicle at km or post", "4.2")
    phone.answer("Continue", "The station behind", "Engine gives no power")
    phone.is_at("Send this advice")
    return to_the_plan, phone.taps


def measure(line: Installation) -> Iterator[Figure]:
    server = Server(line.app)
    with sync_playwright() as playwright:

        def new_phone(name: str, staff_number: str = "", language: str = "en") -> _Counting:
            phone = _Counting(playwright, line.folder / name, server.url, language)
            phone.install(staff_number)
            return phone

        plan, advice = _to_the_advice(new_phone("nothing"), has_duty=False)
        yield Figure("taps to the plan, with nothing saved", "", plan, at_most=5)
        yield Figure("taps to the advice, with nothing saved", "", advice)

        phone = new_phone("duty", "GUARD")
        phone.answer("Today’s duty")
        journeys.choose_section(phone, "AIT-KNH")
        phone.type("Train", "101")
        phone.tick(journeys.FULL_CREW)
        phone.answer("Done")
        plan, advice = _to_the_advice(phone, has_duty=True)
        yield Figure("taps to the plan, with a duty", "", plan, at_most=3)
        yield Figure("taps to the advice, with a duty", "", advice)

        shown = []
        for language in LANGUAGES:
            phone = new_phone(language, language=language)
            shown += [phone.page.evaluate(MEASURE) for _visit in every_step(phone, line)]
        below = sum(screen["mustScroll"] for screen in shown)
        yield Figure(
            f"of {len(shown)} step screens in both languages, those whose first answer needs a scroll",
            "",
            below,
        )
