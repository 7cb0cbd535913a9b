"""The voice, the timers, the satellite fix, places, the SMS and the QR."""

import math
import re
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from crewapp.signing import code
from harness import journeys
from harness.pictures import code_in
from harness.servers import eventually
from harness.visitor import text_of

# The machine has no voice and no motor, so what the page asks of them is written down.
SENSES = """window.said = []; window.buzzes = 0;
window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
const voices = [{ lang: "hi-IN", localService: false }, { lang: "en-IN", localService: true }];
Object.defineProperty(window, "speechSynthesis", { value: { getVoices: () => voices, cancel() {}, speak: ({ text }) => said.push(text) } });
navigator.vibrate = () => (buzzes += 1);"""
AIT = (25.9, 79.23)


@pytest.fixture
def guard(new_phone):
    phone = new_phone()
    phone.context.add_init_script(SENSES)
    return phone


def stand(phone, metres_north):
    """Twice, because the phone believes no single fix."""
    for accuracy in (10, 11):
        phone.context.set_geolocation(
            {"latitude": AIT[0] + metres_north / 110_800, "longitude": AIT[1], "accuracy": accuracy}
        )
        phone.page.wait_for_timeout(150)


def last_said(phone):
    return phone.page.evaluate("said.at(-1)")


def test_steps_are_read_aloud_by_an_offline_voice_and_it_says_where_there_is_none(guard):
    journeys.reach_the_plan(guard.install("GUARD"))
    guard.page.get_by_label("Read aloud").click()
    eventually(lambda: last_said(guard))
    assert re.search(
        "danger signals.*Behind the train: You. 4 detonators.* 600 · 1,200 · 1,210 · 1,220", last_said(guard)
    )
    journeys.begin(guard)
    journeys.leave_the_van(guard)
    assert last_said(guard).startswith("Protect the rear.")
    guard.tap("हिन्दी")
    guard.sees("इस फ़ोन में इस भाषा की ऑफ़लाइन आवाज़ नहीं है।")
    assert guard.page.evaluate("said.length") == 3


def test_the_five_and_fifteen_minutes_ring_and_are_right_after_the_screen_was_locked(guard):
    guard.install("GUARD").page.clock.install()
    guard.page.reload()
    guard.answer(
        "Train stopped",
        journeys.HELD_UP,
        *journeys.system_and("A Pilot Guard’s Ticket only"),
    )
    journeys.begin(guard)
    guard.page.clock.fast_forward("04:00")
    guard.sees("4 min ")
    assert guard.page.evaluate("buzzes") == 0
    # Each jump fires no timer on the way, as when the phone sleeps.
    guard.page.clock.fast_forward("01:00")
    guard.sees("5 minutes have passed. The rear must be protected now.")
    guard.answer("The stop will pass 5 minutes", journeys.LAID)
    guard.sees_no("5 minutes have passed. The rear")
    # The Guard stays out facing the following train, so the securing is the engine crew's.
    journeys.become(guard, "Loco Pilot")
    guard.answer(journeys.DONE)
    guard.page.clock.fast_forward("12:00")
    guard.sees("The train has stood for 15 minutes. Secure it now.")
    guard.sees("17 min ")
    assert guard.page.evaluate("[buzzes, said.length]") == [2, 2]


def test_he_is_told_at_each_detonator_going_out_and_before_the_first_coming_back(guard):
    guard.install("GUARD").answer("This phone")
    guard.sees("Allow location")
    guard.tap("crewapp")
    guard.context.grant_permissions(["geolocation"])
    stand(guard, 4400)
    journeys.reach_the_plan(guard)
    journeys.begin(guard)
    journeys.leave_the_van(guard)
    guard.tap("Measure")
    eventually(lambda: stand(guard, 4400) or guard.page.locator(".measured").count())
    for metres, shown, call in (
        (3790, "5[4-9]0 m", None),
        (3700, "6[3-9]0 m", "You are far enough out for the single detonator."),
        (3100, "12[2-9]0 m", "You are far enough out for the far group of detonators."),
    ):
        stand(guard, metres)
        expect(guard.page.locator(".measured")).to_contain_text(re.compile(shown))
        assert last_said(guard) == call
    guard.answer(journeys.LAID, journeys.BACK)
    journeys.give_the_place(guard)
    journeys.write_the_advice(guard)
    guard.answer(journeys.MUST_GO)
    journeys.sign_by_finger(guard)
    guard.answer("I am setting out", "I am at the station", "I will ride on the assisting engine")
    stand(guard, 0)
    guard.answer("I have told him all this")
    expect(guard.page.locator(".measured")).to_contain_text(re.compile(r"this far: 3\d\d0 m"))
    stand(guard, 2800)
    guard.sees("Detonators ahead. Be ready to stop.")
    assert guard.page.evaluate("buzzes") == 3


def test_on_a_line_with_hectometre_posts_the_plan_gives_each_detonators_post(line, phone):
    line.change_section("AIT-KNH", markers="Hectometre posts")
    journeys.reach_the_plan(phone.install("GUARD"))
    journeys.begin(phone)
    journeys.leave_the_van(phone)
    for section, rear_km, seen in (
        ("AIT-KNH", "१२/१-२", "km 11.5, post 11/5"),
        ("", "1", "A detonator’s place falls beyond Ait."),
    ):
        journeys.open_answer(phone, "rear_km")
        if section:
            journeys.choose_section(phone, section)
        phone.type("Last vehicle at km or post", rear_km)
        phone.answer("Make this change")
        phone.tap("My orders")
        phone.sees(seen)


def test_a_place_is_questioned_and_if_it_is_kept_the_advice_says_so(line, guard, visit):
    line.save("stations", code="AIT", name="Ait", km="0", latitude=f"{AIT[0]}° N", longitude=str(AIT[1]))
    line.despatch("AIT", "101", "AIT-KNH")
    guard.context.grant_permissions(["geolocation"])
    journeys.reach_the_plan(guard.install("GUARD"))
    journeys.protect_the_rear(guard)
    journeys.give_the_place(guard)
    journeys.choose_cause(guard)
    journeys.pick(guard, "help", 0)
    guard.page.wait_for_timeout(1100)
    stand(guard, 9400)
    for engine, rear, question in (
        ("4.4", "", "The phone’s location rules it out."),
        ("by the bridge", "", "Use at most 12 characters."),
        ("bridge", "", "It is not a km or a post."),
        ("14/2", "", "The section runs from km 0 to km 13.7."),
        ("9.4", "4.2", "No train is that long."),
        ("9.4", "9.6", "It puts the last vehicle ahead of the engine."),
    ):
        guard.type("Engine at km or post", engine)
        guard.type("Last vehicle at km or post", rear)
        guard.tap("Write the advice")
        guard.sees(question)
    guard.answer("Write the advice")
    assert code.read(code_in(journeys.advice_code(guard))).document["doubt"] == "reversed"
    guard.sees("Sent to the server")
    assert "The place is doubted" in visit("SM-AIT").read("/sections/AIT-KNH/assist?train=101")


def sms_parts(text):
    is_plain = text.isascii() and not set(text) & set("`[]{}\\^~|")
    return math.ceil(len(text) / 153 if is_plain else len(text.encode("utf-16-le")) / 2 / 67)


@pytest.mark.parametrize("language", ["en", "hi"])
def test_an_sms_takes_two_parts_at_most_and_the_station_can_paste_it_in(
    line, server, new_phone, visit, language
):
    line.save("stations", code="KNH", name="Konch " * 10, name_hi="कोंच " * 12, km="13.7")
    line.despatch("AIT", "101", "AIT-KNH")
    guard = new_phone(language=language).install("GUARD")
    server.stop()
    journeys.reach_the_advice(guard, km="9.4")
    journeys.open_answer(guard, "engine_km")
    guard.type("Engine at km or post", "4/4-5")
    guard.tap("A note, your name, or other detonators")
    guard.type("Note", "धुआँ " * 19)
    guard.answer("Issue the correction")
    sms = unquote(guard.control("Send as SMS").get_attribute("href").partition("?body=")[2])
    assert sms_parts(sms) <= 2
    assert sms.startswith(
        {"en": "Train 101 km 4/4-5 AIT-KNH Ait-Konch", "hi": "गाड़ी 101 किमी 4/4-5 AIT-KNH एट-कोंच"}[language]
    )
    read = visit("SM-AIT").submit("/sections/AIT-KNH/advice", pasted=f"From +91 00000 00000, 14:05\r\n{sms}")
    assert "CORRECTION of" in text_of(read)
    for filled in ('value="101"', 'value="4/4-5"', 'checked id="cause-0"'):
        assert filled in read.text


@pytest.mark.parametrize("darkening", ["auto", "forced"])
def test_a_qr_is_black_on_white_when_the_browser_darkens_the_page(new_phone, darkening):
    phone = new_phone(whole_browser=True)
    journeys.reach_the_advice(phone.install("GUARD"))
    if darkening == "auto":
        phone.context.new_cdp_session(phone.page).send("Emulation.setAutoDarkModeOverride", {"enabled": True})
    else:
        phone.page.emulate_media(forced_colors="active", color_scheme="dark")
    shown = journeys.advice_code(phone).convert("L")
    assert (shown.getpixel((6, 6)), shown.getextrema(), bool(code_in(shown))) == (255, (0, 255), True)
