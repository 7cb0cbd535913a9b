"""With no network: a call from any screen, papers written out of turn, and stops that are no plain engine failure."""

import re

import pytest
from playwright.sync_api import expect

from crewapp.register.database import db
from crewapp.register.office import directory
from crewapp.signing import code
from harness import journeys
from harness.journeys import BACK, DONE, LAID, NO_HELPER, TOLD
from harness.pictures import code_in

AIT, KONCH, CONTROL = "tel:0000000006", "tel:0000000007", "tel:0221234"


@pytest.fixture
def offline(line, server, new_phone):
    """Installs a phone for each of these people, and then stops the server."""
    with line.app.app_context():
        directory.set_setting("control_phone", CONTROL.removeprefix("tel:"))
        db.session.commit()

    def phones_of(*people):
        phones = [new_phone().install(person) for person in people]
        server.stop()
        return phones

    return phones_of


@pytest.fixture
def guard(offline):
    return offline("GUARD")[0]


def sign_on(phone, section, *ticks):
    phone.answer("Today’s duty")
    journeys.choose_section(phone, section)
    phone.tick(*ticks)
    phone.answer("Done")


def can_call(phone, *numbers):
    """Each is in sight, and nothing covers it. None is rung."""
    for number in numbers:
        call = phone.page.locator(f"a[href='{number}']")
        expect(call).to_be_in_viewport()
        call.click(trial=True)


def shown_document(phone):
    return code.read(code_in(phone.shown_code())).document


def protect_the_front(assistant):
    journeys.reach_the_plan(assistant, "The Train-staff", "Narrow gauge")
    journeys.begin(assistant)
    assistant.answer(NO_HELPER, LAID)


def reach_the_form(guard, section="NRL-JTT JTT", km="3.1"):
    journeys.reach_the_plan(guard, "The Train-staff", "Narrow gauge")
    journeys.protect_the_rear(guard)
    journeys.give_the_place(guard, section, km=km)


def test_a_call_is_two_taps_from_every_kind_of_screen(guard):
    def calls_from(heading):
        guard.is_at(heading)
        guard.answer("Ask for help")
        guard.is_at("Ask for help")
        can_call(guard, AIT, KONCH)

    sign_on(guard, "AIT-KNH")
    guard.answer("Train stopped")
    calls_from("Why has the train stopped?")
    guard.answer("My orders", journeys.FAILED, journeys.OUTWARD)
    calls_from("Protect the train now")
    guard.answer("Situation")
    calls_from("The situation")
    guard.answer("Papers")
    calls_from("Papers")
    guard.answer("Papers", "Scan a code")
    calls_from("Scan a code")
    journeys.go_home(guard)
    calls_from("crewapp")
    journeys.open_answer(guard, "engine_km")
    calls_from("Change the train, place or cause")
    guard.answer("Leave it as it was", "My orders")
    guard.page.clock.set_system_time(guard.page.evaluate("Date.now()") / 1000 + 4 * 3600)
    guard.page.reload()
    calls_from("Is this the same stop?")


def test_an_instruction_signed_early_leaves_protection_first_and_is_not_asked_for_again(guard):
    journeys.reach_the_plan(guard)
    guard.answer("Papers", "Instruction to keep the train stationary")
    guard.sees("The train is not protected yet. Do not let this delay you.")
    journeys.give_the_place(guard)
    journeys.pick(guard, "help", 0)
    guard.answer("Write the instruction")
    journeys.sign_by_finger(guard)
    guard.answer("Back to my orders")
    guard.is_at("Protect the train now")
    journeys.protect_the_rear(guard)
    journeys.write_the_advice(guard)
    guard.answer(journeys.NOT_REACHED)
    guard.is_at("Before you set out")
    guard.sees("Acknowledged by {name}", name="Demo Loco Pilot")


def test_a_messenger_whose_memo_is_out_of_date_gives_both_places_and_the_nearer_first(offline):
    guard, assistant = offline("GUARD", "ALP")
    reach_the_form(guard, km="3.1")
    journeys.write_the_advice(guard)
    guard.answer(journeys.NOT_REACHED, "Not yet")
    protect_the_front(assistant)
    assistant.answer("Back at the train: scan the memo")
    assistant.give_photo(guard.shown_code())
    assistant.is_at("Before you set out")

    journeys.correct_the_place(guard, "2.1")
    guard.answer("Situation", "Share with the crew")
    assistant.answer("Papers", "Scan a code")
    assistant.give_photo(guard.shown_code())
    assistant.tap("2.1")
    assistant.answer("Use the answers chosen here", "I am setting out", "I am at the station")
    assert shown_document(assistant)["engine_km"] == "3.1"
    for way_on in ("I will ride on the assisting engine", "I have told him all this"):
        assistant.answer(way_on)
        assistant.sees("Your phone says km 2.1. The paper that you carry says km 3.1.")
        expect(assistant.page.locator(".stop-at")).to_have_text("km 2.1")


def test_an_assistant_who_scans_nothing_types_a_memo_and_rides_back_to_its_km(offline):
    (assistant,) = offline("ALP")
    protect_the_front(assistant)
    assistant.answer(BACK)
    assistant.is_at("Take a memo with you")
    journeys.give_the_place(assistant, "NRL-JTT JTT", km="3.1")
    journeys.choose_cause(assistant)
    journeys.pick(assistant, "help", "Jumapatti")
    assistant.answer("Write the memo", "I am setting out", "I am at the station")
    memo = shown_document(assistant)
    assert [memo[name] for name in ("kind", "train", "engine_km")] == ["memo", "101", "3.1"]
    assistant.answer("I will ride on the assisting engine", "I have told him all this")
    assistant.is_at("Ride back to the train")
    expect(assistant.page.locator(".stop-at")).to_have_text("km 3.1")


def test_a_derailment_chosen_on_the_form_brings_its_questions_and_a_later_injury_brings_the_calls(guard):
    reach_the_form(guard)
    journeys.choose_cause(guard, "Derailment")
    guard.is_at("Does another line run beside this one?")
    guard.answer("Yes, and it is plainly not obstructed", DONE)
    guard.is_at("Is anyone hurt?")
    guard.answer("Nobody is hurt", "The calls have been made")
    journeys.write_the_advice(guard, cause="")
    guard.answer(TOLD, "Ask for help", "Someone is hurt", "Make this change")
    guard.sees("Someone is hurt. Call Control and 112 now, even if you have called before.")
    can_call(guard, "tel:112", CONTROL)


def test_a_corrected_direction_ends_the_doubt_and_keeps_the_station_that_was_told(guard):
    reach_the_form(guard, "NRL-JTT NRL", km="3.4")
    guard.type("Last vehicle at km or post", "3.2")
    journeys.choose_cause(guard)
    journeys.pick(guard, "help", "Neral")
    guard.tap("Write the advice")
    guard.sees("It puts the last vehicle ahead of the engine.")
    guard.answer("Write the advice")
    expect(guard.page.locator(".paper")).to_contain_text("Km doubted")
    guard.answer(TOLD, "Not yet")

    journeys.change(guard, "towards", "Towards Jumapatti")
    guard.is_at("Send the correction, or call again")
    expect(guard.page.locator(".paper")).not_to_contain_text("Km doubted")
    advice = shown_document(guard)
    assert [advice.get(name) for name in ("doubt", "to", "help_from")] == [None, "JTT", "rear"]
    guard.answer("Situation")
    expect(guard.page.locator("[data-belief=help]")).to_contain_text("The station behind: Neral")
    expect(guard.page.locator("[data-belief=advised]")).to_contain_text("He has been told")


def test_a_train_stopped_by_a_blocked_line_is_called_back_with_no_assisting_engine(guard):
    journeys.reach_the_plan(guard)
    journeys.protect_the_rear(guard)
    journeys.give_the_place(guard)
    journeys.write_the_advice(guard, cause="Line blocked or damaged")
    guard.answer(TOLD, "The Station Master says that no engine is needed", "I am at my post")
    guard.sees("The train moves only as the Station Master instructs.")
    guard.tap("The Station Master has given instructions")
    guard.type("Reason or details", "Set back to Ait")
    guard.answer("Record and go on")
    guard.sees("Get his word that no assisting engine has entered the section.")
    guard.answer("All this is settled", BACK, DONE, "The line is handed back")
    guard.is_at("The procedure is finished")
    log = expect(guard.page.locator(".timeline"))
    log.to_contain_text("Set back to Ait")
    log.not_to_contain_text(re.compile("has arrived|is coupled"))


def test_vehicles_that_move_by_themselves_lead_with_the_calls(guard):
    sign_on(guard, "AIT-KNH")
    guard.answer("Train stopped", "Vehicles are moving by themselves")
    guard.sees("Call the station that they are moving toward, and then Control.")
    can_call(guard, AIT, KONCH, CONTROL)
    guard.answer("They have stopped", journeys.OUTWARD)
    guard.is_at("Protect the train now")


def test_moving_vehicles_are_not_read_out_as_a_train_that_stands_and_wants_an_engine(guard):
    sign_on(guard, "AIT-KNH")
    guard.answer("Train stopped", "Vehicles are moving by themselves")
    guard.sees("Nothing is sent by itself.")
    guard.tap("Ask for help")
    guard.type("Train", "101")
    guard.type("Engine at km or post", "3.2")
    guard.type("Note", "Rolling back to Ait")
    guard.page.locator(".chips[data-topic=help] button").first.click()
    guard.tap("Write the advice")
    said = guard.page.locator(".paper.brief")
    expect(said).to_contain_text(re.compile("moving by themselves.*last seen at km 3.2.*Rolling back to Ait"))
    expect(said).not_to_contain_text(re.compile("is stopped|Towards|engine is wanted"))


def test_the_drawing_gives_the_single_detonator_on_the_way_out_and_the_group_10_m_apart(guard):
    journeys.reach_the_plan(guard)
    journeys.begin(guard)
    journeys.leave_the_van(guard)
    expect(guard.page.locator(".laying li:has(.distance)")).to_have_text(
        [
            re.compile(r"^\s*600\sm\s+Lay 1 detonator on your way out"),
            re.compile(r"^\s*1,200\sm\s+Lay 3 detonators, 10 m apart"),
        ]
    )


def test_a_gradient_known_from_the_section_and_the_duty_is_shown_unasked_and_can_be_changed(guard):
    sign_on(guard, "NRL-JTT JTT", "Passenger train")
    journeys.reach_the_plan(guard, "The Train-staff", has_duty=True)
    journeys.begin(guard)
    guard.sees("Taken as known: {answers}", answers="Steep: passenger train")
    expect(guard.page.locator(".chips[data-topic=gradient]")).to_have_count(0)
    guard.answer("Taken as known")
    gradient = guard.page.locator(".belief[data-belief=gradient]")
    expect(gradient).to_contain_text("From the section")
    gradient.click()
    guard.answer("Steep: goods train", "Make this change", "Situation")
    expect(gradient).to_contain_text(re.compile("Steep: goods train.*You changed this", re.S))


def test_an_early_instruction_shows_its_scanned_reply_and_says_when_it_needs_another(offline):
    guard, pilot = offline("GUARD", "LP")
    journeys.reach_the_plan(guard)
    guard.answer("Papers", "Instruction to keep the train stationary")
    journeys.give_the_place(guard)
    journeys.pick(guard, "help", 0)
    guard.answer("Write the instruction")
    journeys.reach_the_plan(pilot)
    pilot.answer("Papers", "Scan a code")
    pilot.give_photo(guard.shown_code())
    pilot.type("Your train’s number", "101")
    pilot.answer("I acknowledge it")
    guard.tap("He has his own phone")
    guard.answer("Scan his reply")
    guard.give_photo(pilot.shown_code())
    guard.sees("Acknowledged by {name}", name="Demo Loco Pilot")
    pilot.sees("You have acknowledged it. Now tap “Show its code”, and let him scan it.")

    journeys.open_answer(guard, "engine_km")
    guard.type("Engine at km or post", "5.4")
    guard.answer("Make this change")
    guard.sees("The corrected instruction is not yet acknowledged")
