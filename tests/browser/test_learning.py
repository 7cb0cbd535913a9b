"""Drills, the rule look-up, and switching language."""

from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Record
from harness import journeys
from harness.pictures import code_in
from harness.servers import eventually


def test_a_drill_is_marked_never_verifies_and_never_reaches_the_register(line, server, phone, visit):
    phone.install("GUARD")
    server.stop()
    # The first of every list: a full crew, on broad gauge.
    phone.page.evaluate("() => { Math.random = () => 0; }")
    phone.answer("Practise", "One train only", "Rule 6.03", "250, 500, 510 m", "Rear", journeys.GUARD)
    phone.answer(journeys.FAILED, *journeys.system_and(journeys.OUTWARD), "Metre gauge")
    journeys.protect_the_rear(phone)
    journeys.give_the_place(phone, section="")
    journeys.write_the_advice(phone)
    phone.sees("DRILL: practice only")
    phone.sees("Drill only, not a real document")
    phone.sees_no("Send as SMS")
    advice = code_in(journeys.advice_code(phone))
    assert (visit().verify(advice)["status"], visit().sync(advice)) == ("drill", ["rejected"])
    phone.answer(journeys.TOLD, "No, everyone stays with the train", "I am at my post")
    phone.answer(
        "The assisting engine has arrived",
        "The assisting engine is coupled",
        journeys.BACK,
        journeys.DONE,
        "The line is handed back",
    )
    phone.is_at("Review: 3 of 4 right")
    phone.sees("You said: 250, 500, 510 m. The right answer is: 600, 1200, 1210, 1220 m")
    expect(phone.page.locator(".notice.bad").last).to_have_text(
        "Which gauge?You said: Metre gauge. The right answer is: Broad gauge"
    )
    phone.sees_no("Unsent: ")

    phone.answer("Another drill", journeys.HELD_UP, "Real breakdown")
    phone.is_at("Why has the train stopped?")
    phone.sees_no("DRILL")
    server.start()
    phone.answer(journeys.FAILED)
    assert eventually(lambda: line.rows(select(Record.kind))) == ["step"]


def test_a_drill_is_for_the_readers_own_part_and_has_the_other_reasons_to_stop(phone):
    phone.install("LP").page.evaluate("() => { Math.random = () => 0; }")
    phone.answer("Practise", "The train has parted", "Rule 6.03", "600, 1200, 1210, 1220 m", "Neither")
    phone.answer("The train has parted")
    phone.is_at("Keep the two portions apart")
    phone.sees("front portion moving")
    journeys.close_early(phone)
    phone.is_at("Review: 3 of 3 right")


def test_rules_are_found_offline_by_number_or_word_in_either_language(server, phone):
    phone.install()
    server.stop()
    phone.answer("Look up a rule")
    for query, found in (
        ("rule 12.10(1)", ["12.10"]),
        ("१३,०४", ["13.04"]),
        (" Detonators ", ["3.63", "6.03", "6.05", "10.09"]),
        ("पटाखे", ["3.63", "6.03", "6.05", "10.09"]),
        ("zebra", []),
    ):
        phone.type("Rule number or word", query)
        expect(phone.page.locator(".lines .basis.rule")).to_have_text([f"Rule {number}" for number in found])


def test_language_and_theme_switch_offline_in_mid_step_and_are_remembered(server, phone):
    journeys.reach_the_plan(phone.install())
    server.stop()
    phone.tap("हिन्दी")
    phone.page.locator("header .title").click()
    phone.page.locator("button.row").click()
    phone.tap("मेरे काम")
    phone.is_at("अभी गाड़ी की रक्षा करें")
    phone.restart()
    phone.is_at("अभी गाड़ी की रक्षा करें")
    expect(phone.page.locator("html")).to_have_attribute("data-theme", "dark")
