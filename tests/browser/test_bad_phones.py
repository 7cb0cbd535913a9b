"""A phone that dies, is shared, has the wrong time or cannot store anything."""

import threading
import time
from functools import partial

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.clock import time_text
from crewapp.register.models import Incident, Key, Record
from crewapp.signing import code
from crewapp.signing.check import check_code
from harness import journeys
from harness.cases import load
from harness.journeys import OUTWARD
from harness.pictures import code_in
from harness.servers import Server, eventually
from harness.visitor import Visitor

NOT_SAVING = "This phone is not saving your steps and documents."
HOLD_STORAGE_UNTIL_WOKEN = """
const woken = new Promise((resolve) => (window.wake = resolve));
IDBOpenDBRequest.prototype.addEventListener = function (type, listener) {
  EventTarget.prototype.addEventListener.call(this, type, (event) => woken.then(() => listener(event)));
};"""

STORED_INCIDENT = """() => new Promise((resolve) => (indexedDB.open("crewapp").onsuccess = ({ target: { result } }) => {
  result.transaction("incidents").objectStore("incidents").getAll().onsuccess = ({ target }) => resolve(target.result[0]);
}))"""


def stored_papers(phone):
    return phone.page.evaluate(STORED_INCIDENT)["documents"]


@pytest.mark.full
def test_the_browser_is_killed_after_each_step_in_turn(line, server, phone):
    phone.install("GUARD").restart()
    server.stop()

    def taps(*answers):
        return [partial(phone.answer, answer) for answer in answers]

    def showing():
        fields = phone.page.locator("main :is(input, select)").evaluate_all(
            "(all) => all.map(({ value }) => value)"
        )
        return phone.page.locator("h1, .chip[aria-pressed=true], .paper .check").all_inner_texts(), fields

    def write_the_advice():
        phone.tap("Write the advice")
        phone.sees("Say this")

    def sign_and_set_out():
        journeys.sign_by_finger(phone)
        # Signing adds papers, and no answer to the log.
        eventually(lambda: "acknowledgement" in stored_papers(phone))
        phone.restart(killed=True)
        phone.sees("Acknowledged by {name}", name="Demo Loco Pilot")
        phone.answer("I am setting out")

    steps = [
        *taps("Train stopped", journeys.FAILED, "One train only", OUTWARD, "Broad gauge"),
        partial(journeys.pick, phone, "crew", "All three"),
        *taps(journeys.DONE),
        partial(journeys.pick, phone, "helpers", "Nobody else"),
        partial(journeys.pick, phone, "gradient", "Not steep"),
        *taps(journeys.GOING_OUT, journeys.LAID, journeys.BACK),
        partial(journeys.give_the_place, phone),
        partial(journeys.choose_cause, phone),
        partial(journeys.pick, phone, "help", 0),
        write_the_advice,
        *taps(journeys.MUST_GO),
        sign_and_set_out,
        *taps("I am at the station", "I will ride on the assisting engine"),
    ]
    for answers, step in enumerate(steps):
        step()
        # A step shows before its write ends, and a battery that dies in between costs that one tap.
        eventually(lambda answers=answers: phone.has_stored(answers))
        if phone.page.locator("#engine_km").count():
            typed = phone.page.locator("#engine_km").input_value()
            eventually(
                lambda typed=typed: phone.page.evaluate(STORED_INCIDENT)["details"]["engine_km"] == typed
            )
        if phone.page.locator("h1").inner_text() == "Hand him the phone to sign":
            phone.page.locator(".signing").wait_for()
        before = showing()
        phone.restart(killed=True)
        eventually(lambda before=before: showing() == before)
    phone.answer("I have told him all this")
    eventually(lambda: phone.has_stored(len(steps)))
    server.start()
    phone.page.reload()
    eventually(lambda: line.rows(select(Record.kind)).count("step") == len(steps))
    eventually(
        lambda: (
            set(line.rows(select(Record.kind)))
            == {"step", "advice", "instruction", "drawing", "acknowledgement"}
        )
    )


def test_two_tabs_keep_to_one_incident(line, phone):
    phone.install().answer("Train stopped")
    first, second, deaf = phone.page, phone.context.new_page(), phone.context.new_page()
    deaf.add_init_script("delete window.BroadcastChannel")
    for phone.page in (second, deaf):
        phone.page.goto("/")
        phone.is_at("Why has the train stopped?")
    phone.page = first
    phone.answer(journeys.FAILED)
    phone.page = second
    phone.is_at("How is this line worked?")
    phone.page = deaf
    phone.tap(journeys.HELD_UP)
    phone.sees("This incident has moved on in another tab.")
    phone.answer("One train only")
    phone.is_at("Which way was the train going?")
    eventually(lambda: len(line.rows(select(Record.code))) == 2)
    assert {code.read(text).document["answer"] for text in line.rows(select(Record.code))} == {
        "disabled",
        "one-train",
    }


def test_a_clock_that_is_a_day_wrong_is_shown_and_flagged(line, phone):
    line.wait(24 * 60)
    phone.install("GUARD").sees("This phone’s clock was 24 hours slow when last checked.")
    phone.answer("Train stopped", journeys.FAILED)
    assert eventually(lambda: line.rows(select(Record.flags))) == [["clock"]]


def test_times_are_indian_whatever_the_phones_zone(new_phone):
    phone = new_phone(timezone_id="America/Los_Angeles").install()
    journeys.reach_the_advice(phone)
    phone.sees_no("clock was")
    phone.answer("Papers")
    phone.tap("Advice of disablement")
    expect(phone.page.locator(".paper")).to_contain_text(
        time_text(code.read(code_in(phone.shown_code())).document["at"])
    )


@pytest.mark.parametrize(
    "script",
    [
        "Object.defineProperty(window, 'indexedDB', { get() { throw new DOMException('refused', 'SecurityError'); } })",
        "IDBFactory.prototype.open = () => Object.setPrototypeOf(new EventTarget(), IDBOpenDBRequest.prototype)",
    ],
    ids=["refused", "never_answers"],
)
def test_guidance_works_without_storage_and_says_so(line, phone, script):
    phone.context.add_init_script(script)
    phone.page.goto("/")
    journeys.reach_the_plan(phone)
    phone.sees(NOT_SAVING if "refused" in script else "Not saved yet")
    eventually(lambda: len(line.rows(select(Record.code))) == 4)


def test_storage_that_wakes_late_is_not_taken_for_empty(line, server, phone):
    phone.install("GUARD")
    server.stop()
    journeys.reach_the_plan(phone)
    eventually(lambda: phone.has_stored(4))
    phone.scripts.append(HOLD_STORAGE_UNTIL_WOKEN)
    phone.restart()
    phone.answer("Papers and outbox")
    phone.sees("Not known yet: this phone’s storage has not been read.")
    phone.sees_no("Nothing is waiting to be sent.")

    server.start()
    phone.tap("crewapp", "This phone", "Check now")
    phone.sees_no("Checking…")
    phone.tap("crewapp")
    phone.page.evaluate("wake()")
    phone.is_at("Protect the train now")
    eventually(lambda: line.rows(select(Record.signature)) == ["genuine"] * 4)
    assert len(line.rows(select(Key).where(Key.staff_number == "GUARD"))) == 1


def test_when_storage_is_full_it_says_so_and_catches_up_once_there_is_room(server, phone):
    phone.install()
    server.stop()
    phone.restart()
    tools = phone.context.new_cdp_session(phone.page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": server.url, "quotaSize": 1})
    journeys.reach_the_advice(phone)
    phone.sees(NOT_SAVING)
    phone.sees("Digital copy not sent, and not saved on this phone")
    tools.send("Storage.overrideQuotaForOrigin", {"origin": server.url})
    phone.answer(journeys.TOLD)
    phone.sees_no(NOT_SAVING)
    phone.restart()
    phone.is_at("Must someone go to the station?")
    phone.sees("Unsent: {count}", count=1)


def test_signing_out_loses_no_unsent_record_and_shows_the_next_person_none(line, server, phone):
    phone.install("GUARD")
    server.stop()
    journeys.reach_the_advice(phone)
    journeys.close_early(phone)
    phone.page.goto("/#phone")
    phone.answer("Sign out", "Yes, sign out")
    phone.restart()
    phone.sees("Works with no network or sign-in")
    phone.sees_no("Back to the unfinished stop")
    phone.answer("Papers and outbox")
    phone.sees("1 of them belong to someone who has signed out.")
    phone.sees_no("Advice of disablement")
    server.start()
    phone.page.goto("/password")
    phone.is_at("Sign in")
    phone.install("LP").answer("Papers and outbox")
    phone.sees("Nothing is waiting to be sent.")
    phone.sees_no("Advice of disablement")
    assert line.rows(select(Record.signature)) == ["genuine"] * 17
    phone.sign_in("GUARD")
    phone.tap("Papers and outbox")
    phone.sees("Advice of disablement")


def test_a_revoked_phone_is_told_and_goes_on_unsigned(line, phone, visit):
    phone.install("GUARD")
    (kid,) = line.rows(select(Key.kid).where(Key.staff_number == "GUARD"))
    visit("ADMIN").submit(f"/admin/devices/{kid}/revoke", "/admin/")
    phone.tap("This phone", "Check now")
    phone.sees("This phone’s key has been revoked.")
    phone.tap("crewapp")
    journeys.reach_the_advice(phone)
    phone.sees("Not digitally signed")


WRITE_STORE = """({ version, stores }) => new Promise((resolve) => {
  const request = indexedDB.open("crewapp", version);
  request.onupgradeneeded = () => {
    for (const [name, { keyPath, keys, values }] of Object.entries(stores)) {
      const store = request.result.createObjectStore(name, { keyPath });
      values.forEach((value, index) => store.put(value, keyPath ? undefined : keys[index]));
    }
  };
  request.onsuccess = () => resolve(request.result.close());
})"""


def has_ended(phone):
    phone.is_at("The procedure is finished")
    eventually(lambda: phone.page.evaluate(STORED_INCIDENT)["closed"])


def test_an_incident_begun_on_any_release_ends_on_this_one_with_no_paper_rewritten(
    release, released_line, new_phone
):
    server, before = Server(released_line.app), len(released_line.rows(select(Record.digest)))
    phone, stored = new_phone(server.url), load(release / "phone.json")
    # The question is asked only of a stop that has been left a while, and a release may be minutes old.
    phone.page.clock.set_system_time(max(time.time(), released_line.now() + 6 * 3600))
    phone.page.goto("/health")
    phone.page.evaluate(WRITE_STORE, stored)
    phone.page.goto("/#incident")
    phone.answer("The same stop")
    papers = stored["stores"]["incidents"]["values"][0]["documents"]
    if release.name in ("0.1.0", "0.2.0", "0.3.0"):
        phone.is_at("Send this advice")
        assert code_in(phone.shown_code()) == papers["advice"]
    else:
        phone.is_at("Ask for help")
        expect(phone.page.locator(".paper .check")).to_have_text(
            check_code(code.read(papers["advice"]).digest)
        )
    eventually(
        lambda: (
            len(released_line.rows(select(Record.digest)))
            == before + len(stored["stores"]["records"]["keys"])
        )
    )

    def has_its_old_advice():
        """A paper is brought up to date with each answer, and stored with it."""
        return stored_papers(phone)["advice"] == papers["advice"]

    assert stored_papers(phone) == papers
    if release.name == "0.1.0":
        phone.answer(
            "The station cannot be reached from here", "Yes, the Guard goes", "Get his acknowledgement"
        )
        journeys.sign_by_finger(phone)
        phone.answer(
            "He signed on this phone",
            "He has a paper copy",
            "The Station Master has the advice",
            "Help has arrived",
        )
        phone.answer("It is coupled and ready", "Everyone is back", "Handed back to the Station Master")
        has_ended(phone)
        assert has_its_old_advice()
        (incident,) = released_line.rows(select(Incident).where(Incident.section_code == "AIT-KNH"))
        timeline = Visitor(released_line.app).sign_in("CONTROL").read(f"/incidents/{incident.id}")
        assert "was shown “Secure the train and confer” and recorded “Done”" in timeline
    elif release.name == "0.2.0":
        phone.answer("Station Master told", "Not steep", "No, everyone stays with the train")
        phone.answer(
            "Help has arrived", "It is coupled and ready", "I am back at the train", "Done", "Handed back"
        )
        has_ended(phone)
        assert has_its_old_advice()
    else:
        # Its answer was changed to the station ahead, so the front must be protected too.
        expect(phone.control("Call {station}", station="Konch")).to_be_visible()
        phone.answer(journeys.TOLD)
        eventually(lambda: phone.page.evaluate(STORED_INCIDENT)["log"][-1]["answer"] == "reached")
        assert has_its_old_advice()
        # From here on his own answers correct it: the front's detonators, and then the empty post.
        phone.answer(journeys.LAID, journeys.RESENT)
        if release.name == "0.3.0":
            phone.answer("Not steep", journeys.SECURED)
        phone.answer("No, everyone stays with the train", journeys.RESENT, "I am at my post")
        journeys.finish(phone)
        has_ended(phone)
        phone.page.goto("/")
        phone.is_ready()
        phone.sees_no("Your railway’s rules have changed")
    server.stop()


def test_a_paper_is_not_shown_until_it_is_written(phone):
    journeys.reach_the_plan(phone.install("GUARD"))
    journeys.protect_the_rear(phone)
    journeys.give_the_place(phone)
    phone.page.evaluate(
        """() => {
          window.onShow = {};
          const put = IDBObjectStore.prototype.put;
          IDBObjectStore.prototype.put = function (value) {
            onShow[value.kind] ??= [document.querySelector("h1").textContent, document.querySelectorAll(".paper").length];
            return put.apply(this, arguments);
          };
        }"""
    )
    journeys.write_the_advice(phone)
    assert phone.page.evaluate("onShow.advice") == ["Ask for help", 0]
    phone.answer(journeys.MUST_GO)
    phone.page.locator(".signing").wait_for()
    assert phone.page.evaluate("onShow.instruction") == ["Hand him the phone to sign", 0]


def test_a_tap_that_comes_before_the_app_has_loaded_is_not_lost(server, phone):
    tapped = threading.Event()
    server.mischief = lambda request, real: (
        (not request.path.startswith("/static/crew") or tapped.wait(60)) and real()
    )
    phone.page.goto("/", wait_until="commit")
    phone.tap("Train stopped")
    phone.sees("Why has the train stopped?")
    phone.page.wait_for_timeout(700)
    phone.tap(journeys.FAILED)
    tapped.set()
    phone.sees("How is this line worked?")
