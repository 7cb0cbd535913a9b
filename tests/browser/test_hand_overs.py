"""One person's work passing to another, each on his own device."""

import re
from urllib.parse import unquote

from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Authority
from crewapp.signing import code
from harness import journeys
from harness.installation import Installation
from harness.pictures import code_in, pdf_text, qr_of
from harness.servers import eventually

COUNT_RINGS = """window.rings = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (...given) { rings += 1; return start.apply(this, given); };"""


def hand_over(line, station, relief):
    station.tick("The engine is ready to start")
    station.tap("Give the authority")
    station.is_at("What to hand over")
    paper = qr_of(line.rows(select(Authority.code).where(Authority.status == "issued"))[0])
    relief.scan(paper)
    relief.type("Your engine’s number", "LE1")
    relief.tap("I acknowledge the place and speed")
    relief.sees("Sent to the server")
    return paper


def test_a_corrected_place_reaches_the_relief_engine_before_and_after_it_leaves(line, server, new_phone):
    line.despatch("AIT", "101", "AIT-KNH")
    guard, relief, station = new_phone().install("GUARD"), new_phone().install("LP"), new_phone()
    station.sign_in("SM-AIT")
    journeys.reach_the_advice(guard, km="9.4")
    first = journeys.advice_code(guard)
    station.sees("Advice: train {train} is disabled", train="101")
    station.tap("I have seen it")
    guard.sees("Seen by the Station Master at")
    guard.answer(journeys.TOLD)
    station.page.goto("/sections/AIT-KNH/assist?train=101")
    station.type("Assisting engine’s number", "LE1")
    station.tick("Written authority")
    old_paper = hand_over(line, station, relief)

    journeys.correct_the_place(guard, "4.4")
    sms = unquote(guard.control("Send as SMS").get_attribute("href"))
    assert f"CORRECTION of {code.check_code(code.read(code_in(first)).digest)}" in sms
    station.sees("Do not let engine {engine} leave", engine="LE1")
    relief.sees("Your paper {number} is superseded.", number="AIT-R0001")
    server.stop()
    for phone, picture in ((relief, old_paper), (guard, first)):
        phone.scan(picture)
        expect(phone.page.locator(".verdict .bad")).to_contain_text("Superseded")
        expect(phone.page.locator("main")).not_to_contain_text(re.compile("Print|Send as SMS|I acknowledge"))
    server.start()

    station.page.goto("/sections/AIT-KNH")
    station.sees_no("Record the departure")
    station.tap("Reissue the paper for {train}", train="LE1")
    expect(station.page.locator("#engine_km")).to_have_value("4.4")
    station.tick("I have taken the old paper back from the Loco Pilot")
    hand_over(line, station, relief)
    relief.sees_no("is superseded")
    journeys.relief_leaves(station)

    guard.page.goto("/#incident")
    journeys.correct_the_place(guard, "5.4")
    station.sees("Engine {engine} has left on a superseded paper", engine="LE1")
    station.sees("AIT-R0002 says km 4.4. Train 101 is now reported at km 5.4.")
    relief.sees("It says km {was}. The train is now reported at km {km}.", was="4.4", km="5.4")


def test_an_instruction_is_acknowledged_only_by_that_trains_loco_pilot(line, new_phone):
    guard, pilot = new_phone().install("GUARD"), new_phone().install("LP")
    journeys.reach_the_instruction(guard)
    instruction = guard.shown_code()
    guard.answer("Papers")
    guard.tap("Instruction to keep the train stationary")
    guard.sees("Not yet acknowledged")
    printed = pdf_text(guard.page.pdf())
    assert ("Not yet acknowledged" in printed, "Signature" in printed) == (True, True)
    pilot.scan(instruction)
    pilot.type("Your train’s number", "202")
    pilot.tap("I acknowledge it")
    pilot.sees("This paper is for {train}, not for {other}.", train="101", other="202")
    guard.scan(instruction)
    guard.sees("That is this phone’s own code.")
    guard.sees_no("I acknowledge it")

    guard.page.goto("/#incident")
    guard.tap("He has his own phone")
    guard.answer("Scan his reply")
    written = code.read(code_in(instruction))
    answer = {"incident": written.document["incident"], "about": bytes.fromhex(written.digest), "name": "X"}
    guard.give_photo(
        qr_of(line.write("acknowledgement", None, method="own-phone", train="202", **answer).text)
    )
    guard.sees("This paper is for {train}, not for {other}.", train="101", other="202")
    guard.answer("Back to my orders")
    journeys.sign_by_finger(guard)
    guard.answer("Show the instruction")
    expect(guard.page.locator(".paper .drawn path")).to_have_attribute("d", re.compile(r"^M\s*\d"))


def test_an_advice_rings_in_the_scanner_and_in_a_tab_whose_timers_have_stopped(line, visit, new_phone):
    line.despatch()
    station = new_phone(whole_browser=True, permissions=["notifications"])
    station.context.add_init_script(COUNT_RINGS)
    station.install("SM-JTT").page.goto("/#scan")
    behind = station.context.new_page()
    # The driver keeps every tab visible, so this one is given what a hidden tab may get: no timers and no frames.
    behind.add_init_script("setTimeout = setInterval = requestAnimationFrame = () => 0")
    behind.goto("/incidents/")
    behind.locator("h1").click()
    visit().sync(line.advice(line.enrol("GUARD")))
    for page in (station.page, behind):
        eventually(lambda page=page: page.title() == "⚠ Advice: train 101 is disabled")
    eventually(lambda: behind.evaluate("rings") > 1)
    shown = "navigator.serviceWorker.ready.then((worker) => worker.getNotifications()).then((all) => all.map((one) => one.title))"
    eventually(lambda: station.page.evaluate(shown) == ["Advice: train 101 is disabled"])
    station.tap("I have seen it")
    eventually(lambda: behind.title() == "Incidents · crewapp")


def test_a_page_says_when_its_sound_is_blocked_and_when_it_cannot_hear(server, phone):
    # The driver's own scripts count as a touch, so the browser's refusal is stood in for.
    phone.context.add_init_script(
        """let touched = false; addEventListener("click", () => (touched = true), true);
        Object.defineProperty(AudioContext.prototype, "state", { get: () => (touched ? "running" : "suspended") });
        addEventListener("click", () => setTimeout(() => dispatchEvent(new Event("redraw"))));"""
    )
    phone.sign_in("CONTROL")
    phone.tap("Sound is blocked: tap here")
    phone.sees_no("Sound is blocked")
    server.stop()
    phone.page.clock.set_system_time(phone.page.evaluate("Date.now()") / 1000 + 25)
    phone.sees("Alarms cannot reach this page")


def test_a_phone_sends_its_records_again_to_a_server_that_was_restored(
    line, server, phone, crewapp, tmp_path
):
    line.despatch("AIT", "101", "AIT-KNH")
    phone.install("GUARD")
    crewapp("backup", "--data", line.folder, tmp_path / "before.zip")
    journeys.reach_the_advice(phone)
    phone.sees("Sent to the server")
    crewapp("restore", "--data", tmp_path / "restored", tmp_path / "before.zip")
    restored = Installation(tmp_path / "restored")
    assert restored.state("AIT-KNH").in_trouble is None
    server.app = restored.app
    phone.restart()
    eventually(lambda: restored.state("AIT-KNH").in_trouble)
    restored.close()
