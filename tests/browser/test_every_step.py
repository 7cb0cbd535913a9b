"""Every different screen of the procedures, for every part."""

import pytest

from crewapp.language import LANGUAGES
from harness import journeys
from harness.every_step import measure_every_step


@pytest.mark.full
def test_the_phone_shows_the_step_that_the_rules_give_and_no_button_covers_an_order(line, new_phone):
    phones, faults = [new_phone(language=language).install() for language in LANGUAGES], []
    measured = list(measure_every_step(phones, line))
    for phone, visit, shown in measured:
        if not shown["heading"].startswith(phone.words(visit.step.title).partition("{")[0]):
            faults.append((visit.way, "shows", shown["heading"]))
        if (
            any(shown[fault] for fault in ("covers", "unfilled", "hidesAnAnswer", "coversCode"))
            or not shown["buttons"]
        ):
            faults.append((phone.language, visit.step.id, visit.facts["me"], shown))
    assert faults == []
    assert sum(shown["mustScroll"] for _phone, _visit, shown in measured) < 0.05 * len(measured)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_drawing_fits_in_landscape(new_phone, language):
    phone = new_phone(language=language, viewport={"width": 740, "height": 360}).install()
    journeys.reach_the_plan(phone, "The Train-staff")
    box = phone.page.locator(".plan line-fit").bounding_box()
    tabs = phone.page.locator(".tabs").bounding_box()
    assert (phone.page.locator(".plan .dots i").count(), box["y"] + box["height"] <= tabs["y"]) == (8, True)
