"""Drills, the rule look-up, and switching language."""

from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Record
from tests.support import journeys
from tests.support.pictures import code_in
from tests.support.servers import eventually


def test_a_drill_is_marked_never_verifies_and_never_reaches_the_register(line, server, phone, visit):
    phone.install("GUARD")
    server.stop()
    # The first of every list: a full crew, on broad gauge.
    phone.page.evaluate("() => { Math.random = () => 0; }")
    phone.answer("Practise", journeys.OUTWARD, "Rule 6.03", "250, 500, 510 m", journeys.GUARD)
    phone.answer("No, it cannot go on", journeys.OUTWARD, "Metre gauge")
    journeys.protect(phone)
    journeys.give_particulars(phone, section="")
    phone.answer("Continue", "Yes, all of them")
    phone.sees("DRILL: practice only")
    phone.sees("Drill only, not a real document")
    phone.sees_no("Send as SMS")
    advice = code_in(phone.shown_code())
    assert (visit().verify(advice)["status"], visit().sync(advice)) == ("drill", ["rejected"])
    phone.answer("The Station Master has been told", "No, everyone stays with the train", "Help has arrived")
    phone.answer("It is coupled and ready", "Everyone is back", "Handed back to the Station Master")
    phone.is_at("Review: 2 of 3 right")
    phone.sees("You said: 250, 500, 510 m. The right answer is: 600, 1200, 1210, 1220 m")
    phone.sees("Some of your answers in the procedure differed from the situation.")
    phone.sees_no("Unsent: ")

    phone.answer("Another drill", "A train that is only held up", "Real breakdown")
    phone.is_at("Can the train go on?")
    phone.sees_no("DRILL")
    server.start()
    phone.answer("No, it cannot go on")
    assert eventually(lambda: line.rows(select(Record.kind))) == ["step"]


def test_rules_are_found_offline_by_number_or_word_in_either_language(server, phone):
    phone.install()
    server.stop()
    phone.answer("Look up a rule")
    for query, found in (
        ("rule 12.10(1)", ["12.10"]),
        ("१३,०४", ["13.04"]),
        (" Detonators ", ["6.03", "10.09"]),
        ("पटाखे", ["6.03", "10.09"]),
        ("zebra", []),
    ):
        phone.type("Rule number or word", query)
        expect(phone.page.locator(".lines .basis")).to_have_text([f"Rule {number}" for number in found])


def test_language_and_theme_switch_offline_in_mid_step_and_are_remembered(server, phone):
    journeys.reach_the_plan(phone.install())
    server.stop()
    phone.tap("हिन्दी")
    phone.page.locator(".theme").click()
    phone.is_at("अभी गाड़ी की रक्षा करें")
    phone.restart()
    phone.is_at("अभी गाड़ी की रक्षा करें")
    expect(phone.page.locator("html")).to_have_attribute("data-theme", "dark")
