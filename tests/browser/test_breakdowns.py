"""Whole procedures, with the server stopped and the browser restarted."""

from urllib.parse import unquote

import pytest
from PIL import Image
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Entry, Incident, Record
from crewapp.signing import code
from harness import journeys
from harness.cases import GUIDE_CASES, load
from harness.journeys import (
    BACK,
    DONE,
    FULL_CREW,
    LAID,
    NO_HELPER,
    SECURED,
    advice_code,
    finish,
    give_the_place,
    reach_the_plan,
    write_the_advice,
)
from harness.pictures import code_in, pdf_text, qr_of
from harness.servers import eventually


def go_offline(server, *phones):
    server.stop()
    for phone in phones:
        phone.restart()


def sends_everything(phone):
    # By way of another page, because an app that is still starting changes its own address to resume.
    phone.page.goto("about:blank")
    phone.page.goto("/#papers")
    phone.sees("Nothing is waiting to be sent.")


def plan_for(phone, end):
    return expect(phone.page.locator(f".plan > .{end}"))


def follow_the_pilot_to_the_end(pilot):
    pilot.answer(
        "The assisting engine has arrived", "The assisting engine is coupled", "Everyone is back at the train"
    )
    expect(pilot.page.locator(".orders")).to_contain_text("चार्ज" if pilot.language == "hi" else "recharge")
    pilot.answer(DONE, "The line is handed back")
    pilot.is_at("The procedure is finished")


def scan_on_this_step(phone, words, picture):
    phone.answer(words)
    phone.give_photo(picture)


def test_13_04_across_a_phone_for_each_person_and_then_a_station(line, server, new_phone):
    line.despatch("AIT", "101", "AIT-KNH")
    guard, pilot, assistant, station = (
        new_phone(whole_browser=True).install("GUARD"),
        new_phone(language="hi").install("LP"),
        new_phone().install("ALP"),
        new_phone().install("SM-AIT"),
    )
    go_offline(server, guard, pilot, assistant)
    journeys.reach_the_instruction(guard)
    instruction = guard.shown_code()
    guard.sees_no("Acknowledged by")
    guard.sees_no("I am setting out")

    reach_the_plan(pilot)
    expect(pilot.page.locator(".orders")).to_contain_text("ब्रेक")
    journeys.begin(pilot)
    journeys.say(pilot, helpers="Nobody else", gradient="Not steep")
    pilot.answer("I cannot call from here", SECURED)
    pilot.point_at(instruction)
    pilot.answer("Scan the other phone")
    pilot.sees("I am going to {station} for help. Keep the train stationary until I return.", station="एट")
    pilot.type("Your train’s number", "101")
    pilot.answer("I acknowledge it")

    guard.tap("He has his own phone")
    scan_on_this_step(guard, "Scan his reply", instruction)
    guard.sees("That is this phone’s own code.")
    scan_on_this_step(guard, "Scan another", pilot.shown_code())
    guard.sees("Acknowledged by {name}", name="Demo Loco Pilot")
    guard.answer("Situation", "Share with the crew")
    assistant.page.goto("/#scan")
    assistant.give_photo(guard.shown_code())
    assistant.answer(DONE, "The train is secured", "I am at my post")
    assistant.is_at("Stay at your post")
    pilot.answer("He has scanned my acknowledgement")
    pilot.restart()
    expect(pilot.page.locator(".orders")).to_contain_text("लौटने तक गाड़ी खड़ी रखें")
    pilot.sees_no("Help has been asked for")

    guard.answer("Back to my orders", "I am setting out")
    guard.is_at("Go to {help_station}", help_station="Ait")
    guard.sees("4.4 km")
    guard.answer("I am at the station")
    advice = guard.shown_code()
    guard.answer("I will ride on the assisting engine")
    guard.sees("{metres} m before the train", metres=1220)
    guard.answer(
        "I have told him all this",
        "We have stopped short of the train",
        "The assisting engine is coupled",
        DONE,
    )
    guard.sees("You answer for the line")
    guard.answer("The line is handed back")
    follow_the_pilot_to_the_end(pilot)
    finish(assistant)

    for phone in (guard, pilot, assistant):
        phone.close()
    server.start()
    station.scan(advice, by_camera=True)
    station.tap("Open the incident")
    station.sees("Breakdown, still open")
    for phone in (guard, pilot, assistant):
        phone.restart()
        sends_everything(phone)
    kinds = line.rows(select(Record.kind))
    assert [kinds.count(kind) for kind in ("advice", "instruction", "acknowledgement")] == [1, 1, 1]
    assert set(line.rows(select(Record.signature))) == {"genuine"}
    assert (
        line.rows(select(Entry.do)).count("disabled") == line.rows(select(Incident.status)).count("open") == 1
    )
    station.page.reload()
    for words in ("He has scanned my acknowledgement", "Demo Assistant"):
        station.sees(words)


def test_12_10_with_the_staff_across_a_phone_for_each_person(line, server, new_phone):
    line.despatch()
    guard, pilot, assistant = (new_phone().install(who) for who in ("GUARD", "LP", "ALP"))
    go_offline(server, guard, pilot, assistant)
    for phone in (guard, pilot, assistant):
        reach_the_plan(phone, "The Train-staff", "Narrow gauge")
    journeys.begin(pilot)
    pilot.is_at("Have the front protected")
    pilot.answer("He has gone out")
    journeys.say(pilot, helpers="Nobody else", gradient="Steep: passenger train")
    pilot.answer("I cannot call from here")
    pilot.sees("wedges or sprags")
    pilot.answer("The train is secured")
    journeys.begin(assistant)
    assistant.answer(NO_HELPER)
    assistant.is_at("Protect the front")
    assistant.answer(journeys.LAID)

    journeys.protect_the_rear(guard, "Steep: passenger train")
    give_the_place(guard, "NRL-JTT JTT", " 101", km="४,९")
    guard.tap("A note, your name, or other detonators")
    guard.tick("I know that the front detonators are laid")
    write_the_advice(guard, "front")
    expect(guard.control("Call {station}", station="Jumapatti")).to_have_attribute("href", "tel:0000000002")
    guard.answer(journeys.NOT_REACHED, SECURED)
    memo = guard.shown_code()
    assert code.read(code_in(memo)).document["front_metres"] == [400, 800, 810, 820]
    guard.answer("He has the memo", "I am at my post")
    guard.is_at("Stay at your post")

    scan_on_this_step(pilot, "Scan the other phone", memo)
    pilot.answer("He is back at the train")
    pilot.sees("Train-staff")
    pilot.answer("The assistant has set out")
    journeys.rarely(pilot, "The engine is working again")
    pilot.answer(journeys.NOT_REACHED)
    pilot.sees("An engine moves only with both")
    pilot.sees_no("All four have agreed on walking pace")
    pilot.go_back()
    pilot.go_back()

    scan_on_this_step(assistant, "Back at the train: scan the memo", memo)
    assistant.sees("Take the Train-staff")
    assistant.answer("I am setting out")
    assistant.is_at("Take the staff to {help_station}", help_station="Jumapatti")
    assistant.sees("0.6 km")
    assistant.answer("I am at the station")
    assert code_in(assistant.shown_code()) == code_in(memo)
    assistant.answer("I will ride on the assisting engine")
    assistant.sees("km 4.9")
    assistant.answer(
        "I have told him all this",
        "We have stopped short of the train",
        "The assisting engine is coupled",
        DONE,
        "The line is handed back",
    )
    follow_the_pilot_to_the_end(pilot)
    finish(guard)
    guard.answer("Home")
    guard.sees("Unsent: {count}", count=2)
    server.start()
    eventually(lambda: line.state().in_trouble, 60)
    guard.sees_no("Unsent: ")


def test_13_04_with_no_guard_a_finger_signature_and_nobody_signed_in(line, server, phone, visit):
    phone.install()
    go_offline(server, phone)
    reach_the_plan(phone, journeys.HOMEWARD, "Narrow gauge")
    plan_for(phone, "front").to_contain_text("400 · 800 · 810 · 820")
    phone.answer("Assistant Loco Pilot (Fireman)")
    journeys.begin_short(phone, "Loco Pilot and assistant, no Guard")
    phone.answer(LAID, BACK)
    give_the_place(phone, section="", km="Km. 12/4")
    write_the_advice(phone, "front")
    phone.sees("Not digitally signed")
    assert code.read(code_in(advice_code(phone))).document["engine_km"] == "12/4"
    phone.answer(journeys.NOT_REACHED, "Yes, I go")
    phone.tap("I acknowledge it")
    phone.sees("He has not signed yet.")
    phone.sign_with_a_finger()
    phone.tap("I acknowledge it")
    phone.sees("His name: This is needed.")
    phone.type("His name", "Demo Loco Pilot")
    phone.answer("I acknowledge it")
    phone.sees("Copy the instruction onto paper for him, or let him scan it.")
    phone.answer("Show the instruction")
    phone.sees(code.check_code(code.read(code_in(phone.shown_code())).digest))
    phone.answer("My orders")
    journeys.fetch_help(phone)
    phone.answer("Home")
    reach_the_plan(phone)
    expect(phone.page.locator("header .title b")).to_have_text("Assistant")

    server.start()
    sends_everything(phone)
    (incident,) = line.rows(select(Incident).where(Incident.status == "unsettled"))
    whole = pdf_text(visit("CONTROL").get(f"/incidents/{incident.id}/whole.pdf").data)
    assert ("Signed by finger" in whole, "has not arrived" in whole) == (True, False)


def test_the_guard_goes_without_an_acknowledgement_only_by_recording_why(phone):
    journeys.reach_the_instruction(phone.install())
    phone.tap("Something else", "It cannot be done on a phone", "Record and go on")
    phone.sees("Reason or details: This is needed.")
    phone.type("Reason or details", "Screen cracked")
    phone.answer("Record and go on")
    phone.sees("Take his acknowledgement on paper before you go.")


def test_a_note_stays_text_on_the_screen_in_an_sms_in_a_file_and_on_paper(phone):
    reach_the_plan(phone.install("GUARD"))
    journeys.protect_the_rear(phone)
    give_the_place(phone)
    journeys.choose_cause(phone, "Stalled on a gradient")
    journeys.pick(phone, "help", 0)
    phone.tap("A note, your name, or other detonators")
    phone.type("Note", "x" * 101)
    phone.tap("Write the advice")
    phone.sees("Note: Use at most 100 characters.")
    phone.type("Note", "<b>smoke</b> & 50% power?")
    phone.sees("25 of 100 characters")
    phone.restart()
    phone.answer("Write the advice", "Papers")
    phone.tap("Advice of disablement")
    phone.sees("<b>smoke</b> & 50% power?")
    number, body = phone.control("Send as SMS").get_attribute("href").split("?body=")
    assert (number, "&" in body, "<b>smoke</b> & 50% power?" in unquote(body)) == (
        "sms:0000000006",
        False,
        True,
    )
    with phone.page.expect_download() as shared:
        phone.tap("Share")
    saved = code_in(Image.open(shared.value.path()))
    assert saved == code_in(phone.shown_code())
    assert code.read(saved).document["note"] == "<b>smoke</b> & 50% power?"
    printed = pdf_text(phone.page.pdf())
    assert ("ADVICE OF DISABLEMENT" in printed, "My orders" in printed) == (True, False)


def test_12_10_with_a_scanned_ticket_and_detonators_that_are_asked_about_again(line, server, phone):
    (ticket,) = line.despatch(train="52103", followed=True)
    phone.install("GUARD")
    go_offline(server, phone)
    phone.scan(qr_of(ticket.code))
    phone.answer("Use as today’s duty", "Done")
    reach_the_plan(phone, "A Train-staff Ticket only", has_duty=True)
    plan_for(phone, "rear").to_contain_text("250 · 500 · 510")
    journeys.begin(phone)
    journeys.leave_the_van(phone, "Steep: passenger train")
    phone.answer("Not yet")
    journeys.pick(phone, "staff", "It has left")
    phone.answer(BACK)
    expect(phone.page.locator("#train")).to_have_value("52103")
    phone.type("Engine at km or post", "3")
    journeys.pick(phone, "towards", "As in today’s duty")
    write_the_advice(phone, cause="Stalled on a gradient")
    advice = code.read(code_in(advice_code(phone))).document
    assert [advice.get(name) for name in ("train", "section", "to", "holds", "rear_metres")] == [
        "52103",
        "NRL-JTT",
        "JTT",
        "ticket",
        None,
    ]
    phone.answer(journeys.TOLD)
    phone.is_at("Are the rear detonators laid?")
    phone.answer(journeys.LAID, "Not yet")
    phone.is_at("Send the correction, or call again")
    assert code.read(code_in(phone.shown_code())).document["rear_metres"] == [250, 500, 510]
    phone.answer(journeys.RESENT, SECURED, "I have read this", "I am at my post")
    phone.is_at("Are the front detonators laid?")


def test_a_detained_train_that_then_fails_goes_on_from_what_was_done(phone):
    phone.install("GUARD").answer(
        "Train stopped", journeys.HELD_UP, *journeys.system_and("A Train-staff Ticket only")
    )
    journeys.begin(phone)
    phone.answer("The stop will pass 5 minutes", LAID, "The train cannot go on after all")
    phone.answer(NO_HELPER, "Not steep")
    journeys.pick(phone, "staff", "No, or not known")
    phone.answer(BACK)
    phone.is_at("Ask for help")
    journeys.become(phone, "Loco Pilot")
    phone.answer(DONE)
    phone.is_at("Have the front protected")


def test_a_part_is_changed_from_the_bar_and_nothing_is_asked_twice(phone):
    reach_the_plan(phone.install("GUARD"), "The Train-staff")
    journeys.protect_the_rear(phone)
    journeys.become(phone, "Assistant")
    phone.answer(DONE)
    phone.is_at("Protect the front")
    journeys.become(phone, "Guard")
    phone.is_at("Ask for help")


def test_back_on_the_screen_or_the_phone_corrects_an_answer_and_keeps_both_in_the_log(phone):
    reach_the_plan(phone.install("GUARD"), "The Train-staff", "Broad gauge")
    phone.go_back()
    phone.answer("Metre gauge")
    journeys.begin(phone)
    journeys.leave_the_van(phone)
    phone.answer("Situation")
    plan_for(phone, "rear").to_contain_text("400 · 800")
    for heading in ("Protect the rear", "Before you go out", "Protect the train now"):
        phone.page.wait_for_timeout(400)
        phone.page.go_back()
        phone.is_at(heading)
    phone.answer("Situation", "Log of everything answered")
    expect(phone.page.locator(".timeline b")).to_contain_text(
        ["Broad gauge", "Went back to correct an answer", "Metre gauge"]
    )


def test_a_saved_duty_gives_the_sections_own_distances_and_can_be_dropped(line, phone):
    line.change_section("AIT-KNH", detonators="700 1400 1410 1420")
    phone.install().answer("Today’s duty")
    journeys.choose_section(phone, "AIT-KNH")
    phone.tick(FULL_CREW, journeys.GUARD)
    phone.answer("Done")
    reach_the_plan(phone, has_duty=True)
    plan_for(phone, "rear").to_contain_text("700 · 1,400")
    journeys.change(phone, "section", "It is not listed, or I don’t know")
    plan_for(phone, "rear").to_contain_text("600 · 1,200")
    phone.sees("Some sections have distances of their own.")


HOLDINGS = {
    "staff": "The Train-staff",
    "ticket": "A Train-staff Ticket only",
    "pilot-ticket": "A Pilot Guard’s Ticket only",
}
ONE_TRAIN = {"rear": journeys.OUTWARD, "front": journeys.HOMEWARD}
GAUGES = {"BG": "Broad gauge", "MG": "Metre gauge", "NG": "Narrow gauge"}


@pytest.mark.full
def test_the_phone_gives_the_same_plan_as_the_command_for_every_case(server, phone):
    phone.install()
    go_offline(server, phone)
    for case in map(load, GUIDE_CASES):
        facts, expected = case["facts"], case["expect"]
        trouble = journeys.FAILED if facts["trouble"] == "disabled" else journeys.HELD_UP
        holding = ONE_TRAIN.get(facts.get("base_is")) or HOLDINGS[facts["holds"]]
        phone.answer("Train stopped", trouble, *journeys.system_and(holding))
        if expected["rule"] == "6.03":
            phone.answer(GAUGES[facts["gauge"]])
        expect(phone.page.locator(".titled .basis")).to_have_text(f"Rule {expected['rule']}")
        journeys.open_answer(phone, "engine_km")
        phone.type("Engine at km or post", str(facts["engine_km"]))
        phone.type("Last vehicle at km or post", str(facts["rear_km"]))
        if facts["engine_km"] == facts["rear_km"]:
            phone.tick("They rise" if facts["km_runs"] == "up" else "They fall")
        phone.answer("Make this change")
        for end in ("front", "rear"):
            placed = expected["protect"].get(end)
            for listed in (
                [
                    " · ".join(f"{metres:,}" for metres in placed["metres"]),
                    " · ".join(f"{km:g}" for km in placed["km"]),
                ]
                if placed
                else ["No detonators are needed."]
            ):
                plan_for(phone, end).to_contain_text(listed)
        phone.tap("My orders")
        journeys.close_early(phone)
        phone.answer("Home")
