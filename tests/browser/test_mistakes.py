"""A crew that slips: wrong answers, another's wrong phone, double taps and old stops."""

import re

import pytest
from playwright.sync_api import expect

from crewapp.signing import code
from harness import journeys
from harness.journeys import FAILED, LAID, NO_HELPER, OUTWARD
from harness.pictures import code_in


def shared_code(phone):
    phone.page.goto("/#incident/share")
    picture = phone.shown_code()
    phone.answer("Back to my orders")
    return picture


def scan(phone, picture):
    phone.page.goto("/#scan")
    phone.give_photo(picture)


def test_the_gauge_is_changed_from_the_situation_and_the_detonators_already_laid_stay_on_the_advice(phone):
    phone.install("GUARD")
    journeys.reach_the_plan(phone)
    journeys.protect_the_rear(phone)
    journeys.give_the_place(phone, section="")
    journeys.write_the_advice(phone)
    phone.answer(journeys.TOLD)
    journeys.open_answer(phone, "gauge")
    phone.answer("Narrow gauge")
    expect(phone.page.locator(".follows")).to_contain_text(
        re.compile("400 · 800 · 810 · 820.*Laid at 600.*Protect the rear.*Tell the rest of the crew", re.S)
    )
    phone.answer("Make this change")
    phone.is_at("Protect the rear")
    phone.answer(LAID)
    phone.is_at("Send the correction, or call again")
    assert code.read(code_in(phone.shown_code())).document["rear_metres"] == [
        400,
        600,
        800,
        810,
        820,
        1200,
        1210,
        1220,
    ]
    phone.answer(journeys.RESENT, journeys.BACK)
    phone.is_at("Extra detonators lie behind the train")
    phone.answer("They have been lifted")
    assert code.read(code_in(phone.shown_code())).document["rear_metres"] == [400, 800, 810, 820]


def test_the_help_station_is_changed_in_four_taps_and_the_far_end_falls_due(phone):
    journeys.reach_the_advice(phone.install("GUARD"))
    phone.answer(journeys.TOLD)
    journeys.change(phone, "help", "The station ahead")
    phone.sees("Tell the station that you first asked")
    phone.sees("Send this advice to the Station Master by the quickest means.")
    expect(phone.control("Call {station}", station="Konch")).to_be_visible()
    phone.answer("Situation")
    expect(phone.page.locator(".plan > .front")).to_contain_text("4 detonators")


def test_a_one_train_crew_is_never_asked_whether_it_holds_the_staff(phone):
    phone.install("GUARD").answer("Train stopped", FAILED)
    phone.is_at("How is this line worked?")
    phone.sees_no("The Train-staff")
    phone.answer("Ait – Konch")
    phone.is_at("Which way was the train going?")


def test_a_crew_that_does_not_know_protects_both_ends_and_sees_what_is_assumed(phone):
    phone.install("GUARD").answer("Train stopped", "I don’t know", "I don’t know", "I don’t know")
    phone.is_at("Protect the train now")
    for end in ("rear", "front"):
        expect(phone.page.locator(f".plan > .{end}")).to_contain_text("600 · 1,200")
    expect(phone.page.locator(".guess")).to_have_count(3)
    phone.answer("You did not know: {question}")
    phone.is_at("Why has the train stopped?")


def test_a_mistaken_phone_changes_nothing_until_he_chooses(new_phone):
    guard, pilot = new_phone().install("GUARD"), new_phone().install("LP")
    journeys.reach_the_plan(guard)
    journeys.protect_the_rear(guard)
    pilot.answer("Train stopped", journeys.HELD_UP, "One train only", journeys.HOMEWARD)
    journeys.begin(pilot)
    scan(guard, shared_code(pilot))
    guard.is_at("You and the {who} differ", who="Loco Pilot")
    expect(guard.page.locator("legend")).to_have_text(
        ["Why has the train stopped?", "Which way was the train going?"]
    )
    guard.tap(FAILED, "Use the answers chosen here")
    guard.sees("Choose one answer to each question.")
    guard.tap(OUTWARD)
    guard.answer("Use the answers chosen here")
    guard.is_at("Ask for help")
    guard.sees("You kept your own answer.")
    guard.answer("Situation")
    expect(guard.page.locator(".plan > .rear")).to_contain_text("Laid at 600")

    scan(pilot, shared_code(guard))
    pilot.tap(FAILED, OUTWARD)
    pilot.answer("Use the answers chosen here")
    pilot.is_at("Protect the train now")
    pilot.answer("Situation")
    expect(pilot.page.locator("[data-belief=rear]")).to_contain_text(
        re.compile("Laid at 600.*From the Guard’s phone", re.S)
    )


def test_back_does_not_forget_laid_detonators_unasked(phone):
    journeys.reach_the_plan(phone.install("GUARD"))
    journeys.begin(phone)
    journeys.leave_the_van(phone)
    phone.answer(LAID)
    phone.go_back()
    phone.is_at("Was this answer a mistake?")
    phone.answer("Yes, I tapped it by mistake")
    phone.is_at("Protect the rear")


@pytest.mark.parametrize("gap", [120, 350])
def test_a_double_tap_on_a_parted_train_lays_one_end(phone, gap):
    phone.install("GUARD").answer("Train stopped", "The train has parted", "The rear portion has stopped")
    phone.answer("Neral – Jumapatti", "The Train-staff")
    journeys.begin(phone)
    phone.answer(NO_HELPER, "The rear portion is secured")
    phone.is_at("Protect the rear")
    phone.page.wait_for_timeout(700)
    # Each tap lands on whatever is under the finger, and the browser counts neither as a second click.
    phone.page.evaluate("window.keepsTapShield = true; scrollTo = () => {}")
    phone.control(LAID).scroll_into_view_if_needed()
    box = phone.control(LAID).bounding_box()
    for _tap in range(2):
        phone.page.mouse.click(box["x"] + 30, box["y"] + 25)
        phone.page.wait_for_timeout(gap)
    phone.answer("Situation")
    expect(phone.page.locator("[data-belief=rear]")).to_contain_text("Laid at")
    expect(phone.page.locator("[data-belief=front]")).to_contain_text("None on the rail")


def test_an_old_stop_does_not_capture_the_next_one(phone):
    journeys.reach_the_plan(phone.install("GUARD"), "A Train-staff Ticket only", gauge="")
    phone.page.clock.set_system_time(phone.page.evaluate("Date.now()") / 1000 + 4 * 3600)
    phone.page.reload()
    phone.is_at("Is this the same stop?")
    phone.sees("A Train-staff Ticket only")
    phone.answer("The same stop")
    phone.is_at("Protect the train now")
    journeys.go_home(phone)
    phone.answer("Train stopped", "A new stop", FAILED, "Neral – Jumapatti", "The Train-staff")
    expect(phone.page.locator(".plan > .rear")).to_contain_text("400 · 800")


def test_a_corrected_instruction_is_acknowledged_wherever_it_is_scanned_and_before_the_guard_leaves(
    new_phone,
):
    guard, pilot = new_phone().install("GUARD"), new_phone().install("LP")
    journeys.reach_the_instruction(guard)
    journeys.sign_by_finger(guard)
    journeys.correct_the_place(guard, "5.4")
    guard.answer(journeys.RESENT)
    guard.is_at("Have the corrected instruction acknowledged")
    guard.sees_no("I am setting out")

    journeys.reach_the_plan(pilot)
    pilot.answer("Papers", "Scan a code")
    pilot.give_photo(guard.shown_code())
    pilot.is_at("Acknowledge his written instruction")
    pilot.type("Your train’s number", "101")
    pilot.answer("I acknowledge it")
    guard.tap("He has his own phone")
    guard.answer("Scan his reply")
    guard.give_photo(pilot.shown_code())
    guard.answer("Back to my orders")
    guard.is_at("Before you set out")


def test_the_assistant_is_not_offered_the_loco_pilots_acknowledgement(new_phone):
    guard, assistant = new_phone().install(), new_phone().install()
    journeys.reach_the_instruction(guard)
    journeys.reach_the_plan(assistant)
    journeys.begin(assistant, "Assistant Loco Pilot (Fireman)")
    scan(assistant, guard.shown_code())
    assistant.sees("This phone now knows what the {who}’s phone knows.", who="Guard")
    assistant.sees_no("I acknowledge it")


def test_the_messenger_rides_back_to_the_end_that_he_will_meet(phone):
    journeys.reach_the_plan(phone.install("GUARD"))
    journeys.protect_the_rear(phone)
    journeys.give_the_place(phone, km="7.4")
    phone.type("Last vehicle at km or post", "7.1")
    journeys.write_the_advice(phone)
    phone.answer(journeys.MUST_GO)
    journeys.sign_by_finger(phone)
    phone.answer("I am setting out", "I am at the station")
    for way_on in ("I will ride on the assisting engine", "I have told him all this"):
        phone.answer(way_on)
        expect(phone.page.locator(".stop-at")).to_have_text("km 7.1")
        phone.sees("km 5.88")


def test_the_distances_stay_apart_at_320_px_with_large_text(new_phone):
    phone = new_phone(viewport={"width": 320, "height": 640}).install("GUARD")
    journeys.reach_the_plan(phone)
    phone.page.evaluate("document.documentElement.style.fontSize = '200%'")
    broken = """() => [...document.querySelectorAll(".plan > p, .laying p")].flatMap((line) => {
      const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT), found = [];
      while (texts.nextNode()) for (const { index, 0: figure } of texts.currentNode.data.matchAll(/[0-9][0-9,]*/g)) {
        const range = new Range();
        range.setStart(texts.currentNode, index);
        range.setEnd(texts.currentNode, index + figure.length);
        found.push([figure, range.getClientRects().length]);
      }
      return found;
    })"""
    assert {("600", 1), ("1,200", 1), ("1,210", 1), ("1,220", 1)} <= set(
        map(tuple, phone.page.evaluate(broken))
    )
    journeys.begin(phone)
    journeys.leave_the_van(phone)
    phone.is_at("Protect the rear")
    assert {("600", 1), ("1,200", 1), ("10", 1)} <= set(map(tuple, phone.page.evaluate(broken)))


def test_an_advice_whose_cause_has_been_taken_back_cannot_be_sent_until_it_is_corrected(phone):
    journeys.reach_the_advice(phone.install("GUARD"))
    phone.answer(journeys.TOLD)
    journeys.change(phone, "trouble", "An accident or a fire")
    phone.answer("Papers")
    phone.sees("Out of date")
    phone.page.goto("/#incident/papers/advice")
    phone.sees("You have changed an answer since this was written. Do not pass it on. Go on with My orders.")
    for way_out in ("Send as SMS", "Show its code", "Print"):
        phone.sees_no(way_out)
    phone.answer("Ask for help")
    journeys.choose_cause(phone, "Derailment")
    phone.tap("Issue the correction")
    phone.sees("Send as SMS")
    phone.page.goto("/#incident/papers/advice")
    phone.sees("Send as SMS")
    phone.sees_no("Out of date")
