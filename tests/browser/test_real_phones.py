"""What real phones, browsers and scanners do, as far as a desktop Chromium can be made to do it."""

import io
import re

import pytest
from playwright.sync_api import expect

from harness import journeys
from harness.pictures import qr_of
from harness.servers import eventually

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
STORED_CODES = """() => new Promise((resolve) => {
  const opening = indexedDB.open("crewapp");
  opening.onupgradeneeded = () => opening.transaction.abort();
  opening.onerror = () => resolve([]);
  opening.onsuccess = () => {
    opening.result.transaction("records").objectStore("records").getAll().onsuccess = ({ target }) => resolve(target.result.map(({ code }) => code));
    opening.result.close();
  };
})"""
# A wake lock that is refused until `allowsLock`, and that the phone can take away again.
WAKE_LOCK = """Object.defineProperty(navigator, "wakeLock", { value: { request: async () => {
  if (!window.allowsLock) throw new DOMException("saving the battery", "NotAllowedError");
  return (window.heldLock = Object.assign(new EventTarget(), { release() {} }));
} } })"""
US_KEYS = {" ": "Space", "-": "Minus", ".": "Period", "/": "Slash"}
US_SHIFTED_KEYS = {"$": "Digit4", "%": "Digit5", "*": "Digit8", "+": "Equal", ":": "Semicolon"}
SILENT_SWITCH = "The silent switch mutes alarms on this phone."


def is_genuine(phone):
    return phone.page.locator("main").get_by_text(re.compile(r"^\s*Genuine(?!\?)"))


def scan_on_the_hindi_layout(phone, text):
    """The scanner presses a US keyboard's keys, and the layout makes Devanagari of them."""
    browser = phone.context.new_cdp_session(phone.page)
    for character in text:
        plain = f"Digit{character}" if character.isdigit() else f"Key{character}"
        key = {
            "code": (US_KEYS | US_SHIFTED_KEYS).get(character, plain),
            "key": {" ": " ", "%": "ज्ञ"}.get(character, chr(0x915 + ord(character) % 20)),
            "modifiers": 8 * (character.isalpha() or character in US_SHIFTED_KEYS),
        }
        browser.send("Input.dispatchKeyEvent", {"type": "keyDown", **key})
    phone.page.keyboard.press("Enter")


@pytest.fixture
def ticket(line):
    return line.despatch(followed=True)[0].code


def test_every_kind_of_page_opts_out_of_translation(phone):
    phone.sign_in("SM-NRL")
    for address in ("/", "/station/", "/desk", "/sign-in", "/no-such-page"):
        phone.page.goto(address)
        expect(phone.page.locator("meta[name=google]")).to_have_attribute("content", "notranslate")
        assert phone.page.evaluate("document.body.translate") is False, address


def test_a_keyboard_scanner_works_on_the_hindi_layout(phone, ticket):
    scan_on_the_hindi_layout(phone.install("SM-JTT"), ticket)
    expect(is_genuine(phone)).to_be_visible()


def test_a_pasted_code_may_have_words_around_it_and_other_spaces(phone, ticket):
    pasted = f"Here is the ticket: {ticket} Is it good?".replace(" ", "\u00a0")
    phone.install("SM-JTT").page.evaluate(PASTE, pasted)
    expect(is_genuine(phone)).to_be_visible()


def test_any_new_attempt_clears_the_last_verdict(phone, ticket):
    phone.install("SM-JTT")
    for attempt, words in (
        (lambda: phone.page.evaluate(PASTE, ticket[:-30]), "The code was damaged on the way"),
        (lambda: scan_on_the_hindi_layout(phone, ticket[:40]), "The code was damaged on the way"),
        (lambda: scan_on_the_hindi_layout(phone, "8901234567890"), "Not a crewapp code"),
        (lambda: phone.page.evaluate(PASTE, "see you at five"), "Not a crewapp code"),
    ):
        phone.page.evaluate(PASTE, ticket)
        expect(is_genuine(phone)).to_be_visible()
        attempt()
        phone.sees(words)
        expect(is_genuine(phone)).to_have_count(0)


def test_a_pdf_whose_picture_is_jpeg_2000_is_scanned(phone, ticket):
    pdf = io.BytesIO()
    # Pillow stores a picture that has transparency as JPEG 2000.
    qr_of(ticket).convert("RGBA").save(pdf, "PDF")
    assert b"JPXDecode" in pdf.getvalue()
    phone.install("SM-JTT").page.goto("/#scan")
    phone.page.locator("input[type=file]").set_input_files(
        {"name": "scan.pdf", "mimeType": "application/pdf", "buffer": pdf.getvalue()}
    )
    expect(is_genuine(phone)).to_be_visible()


def test_unsent_papers_are_saved_again_each_time_that_storage_is_cleared(line, server, phone):
    advice = line.advice(line.enrol("GUARD")).text
    phone.install("LP")
    server.stop()
    phone.page.evaluate(PASTE, advice)
    browser = phone.context.new_cdp_session(phone.page)
    for _ in range(2):
        eventually(lambda: advice in phone.page.evaluate(STORED_CODES), 10)
        browser.send("Storage.clearDataForOrigin", {"origin": server.url, "storageTypes": "indexeddb"})
    eventually(lambda: advice in phone.page.evaluate(STORED_CODES), 10)
    phone.restart()
    assert advice in phone.page.evaluate(STORED_CODES)


@pytest.mark.parametrize("address", ["/", "/station/"])
def test_a_stations_phone_says_when_it_may_lock_and_when_it_slept(new_phone, address):
    phone = new_phone(has_touch=True, is_mobile=True)
    phone.scripts.append(WAKE_LOCK)
    phone.install("SM-NRL").page.goto(address)
    phone.sees("This phone will not keep its screen on.")
    phone.page.evaluate("window.allowsLock = true")
    phone.page.locator("#alarms .notice").click()
    phone.sees_no("This phone will not keep its screen on.")
    phone.page.evaluate("heldLock.dispatchEvent(new Event('release'))")
    phone.sees("This phone will not keep its screen on.")
    phone.sees_no("This page was asleep")
    phone.page.evaluate("{ const wall = Date.now; Date.now = () => wall() + 600_000; }")
    phone.sees("This page was asleep from")


@pytest.mark.parametrize("has_audio_session", [True, False])
def test_an_iphone_rings_past_its_silent_switch_or_says_that_it_cannot(new_phone, has_audio_session):
    phone = new_phone(has_touch=True, is_mobile=True)
    phone.scripts.append("navigator.standalone = true;" + "navigator.audioSession = {}" * has_audio_session)
    phone.install("SM-NRL")
    if has_audio_session:
        eventually(lambda: phone.page.evaluate("navigator.audioSession.type") == "playback", 10)
        phone.sees_no(SILENT_SWITCH)
    else:
        phone.sees(SILENT_SWITCH)


def reach_the_rear(guard):
    guard.answer("Train stopped", "It has failed, or cannot get past", "Ait – Konch", "Away from Ait")
    journeys.begin(guard)
    journeys.leave_the_van(guard)
    guard.is_at("Protect the rear")


def test_a_crews_phone_says_when_it_may_lock_and_when_it_slept(phone):
    phone.scripts.append(WAKE_LOCK)
    reach_the_rear(phone.install("GUARD"))
    phone.sees("This phone will not keep its screen on")
    phone.page.evaluate("""() => {
      const [wall, tell] = [Date.now, () => document.dispatchEvent(new Event("visibilitychange"))];
      Object.defineProperty(document, "hidden", { value: true, configurable: true });
      tell();
      Date.now = () => wall() + 300_000;
      delete document.hidden;
      tell();
      window.allowsLock = true;
    }""")
    phone.sees("This page was asleep from")
    phone.page.click("h1")
    phone.sees_no("This page was asleep")
    phone.sees_no("This phone will not keep its screen on")


def test_measuring_can_ask_again_when_safari_has_forgotten_its_permission(new_phone):
    phone = new_phone(
        permissions=["geolocation"], geolocation={"latitude": 25.9, "longitude": 79.23, "accuracy": 5}
    )
    phone.scripts.append("navigator.permissions.query = async () => ({ state: 'prompt' })")

    def stands_at(latitude):
        for accuracy in (10, 11):
            phone.context.set_geolocation({"latitude": latitude, "longitude": 79.23, "accuracy": accuracy})
            phone.page.wait_for_timeout(150)

    reach_the_rear(phone.install("GUARD"))
    phone.tap("Measure")
    stands_at(25.9)
    phone.sees("You have walked at least")
    phone.page.reload()
    phone.answer("Allow location")
    stands_at(25.901)
    phone.sees("You have walked at least")
