"""A phone whose clock is changed, whose camera is taken, or whose browser keeps fewer promises than it makes."""

import threading

import pytest
from playwright.sync_api import expect

from harness import journeys
from harness.pictures import qr_of
from harness.servers import eventually

SAME_STOP = "Is this the same stop?"
SET_BACK = "This phone’s clock went back by {span}."
SET_AHEAD = "This phone’s clock jumped ahead by {span}."
UNSEEN = "It cannot tell how long the train has stood, so it gives every timed warning now."
NOT_READY = "Not ready to work offline."
BUSY = "The camera is busy."
# The wall clock outlives the page. The count of a page's own running does not, and stands still while a phone sleeps.
CLOCKS = """{
  const [wall, counted] = [Date.now, performance.now.bind(performance)];
  let [ran, hidden] = [0, false];
  Date.now = () => wall() + Number(localStorage.wall ?? 0);
  performance.now = () => counted() + ran;
  Object.defineProperty(document, "hidden", { get: () => hidden });
  const hide = (value) => ((hidden = value), document.dispatchEvent(new Event("visibilitychange")));
  window.setBy = (minutes) => (localStorage.wall = Number(localStorage.wall ?? 0) + minutes * 60000);
  window.pass = (minutes) => (setBy(minutes), (ran += minutes * 60000), hide(false));
  window.sleep = (minutes) => (hide(true), setBy(minutes), hide(false));
}"""
CAMERAS = """{
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  Object.assign(window, { asked: [], refusal: "" });
  navigator.mediaDevices.enumerateDevices = async () => ["wide", "main"].map((deviceId) => ({ deviceId, kind: "videoinput" }));
  navigator.mediaDevices.getUserMedia = async ({ video }) => {
    if (refusal) throw new DOMException("", refusal);
    const deviceId = video.deviceId?.exact ?? "wide";
    const stream = await open({ video: { width: video.width } });
    window.track = Object.assign(stream.getVideoTracks()[0], { getSettings: () => ({ deviceId }) });
    asked.push(deviceId);
    return stream;
  };
}"""


@pytest.fixture
def stopped(phone):
    phone.scripts.append(CLOCKS)
    journeys.reach_the_plan(phone.install("GUARD"))
    phone.page.evaluate("pass(3)")
    has_stood(phone, "3 min")
    return phone


def has_stood(phone, span):
    expect(phone.page.locator("header")).to_contain_text(f" {span}")


def restart_with_the_clock_moved(phone, minutes):
    phone.page.goto("/health")
    phone.page.evaluate(f"setBy({minutes})")
    phone.page.goto("/")


def test_a_clock_set_back_in_mid_stop_is_noticed_and_the_count_goes_on(stopped):
    stopped.page.evaluate("setBy(-60)")
    stopped.sees(SET_BACK, span="60 min")
    stopped.page.evaluate("pass(2)")
    has_stood(stopped, "5 min")
    stopped.sees_no(UNSEEN)
    stopped.page.reload()
    has_stood(stopped, "5 min")


def test_a_clock_set_back_across_a_restart_takes_the_safer_count_until_he_corrects_it(stopped):
    # Less than the time since his last tap, so that only the phone's own note of the count can show it.
    restart_with_the_clock_moved(stopped, -2)
    stopped.sees(UNSEEN)
    has_stood(stopped, "15 min")
    stopped.tap("Correct the time stood")
    stopped.type("Minutes since the train stopped", "soon")
    stopped.tap("Count from this")
    stopped.sees("Give a whole number of minutes.")
    stopped.type("Minutes since the train stopped", " ४ ")
    stopped.tap("Count from this")
    has_stood(stopped, "4 min")
    stopped.sees_no(UNSEEN)


@pytest.mark.parametrize("minutes", [13 * 60, -13 * 60])
def test_no_change_of_the_clock_drops_a_stop_without_asking(stopped, minutes):
    restart_with_the_clock_moved(stopped, minutes)
    stopped.is_at(SAME_STOP)
    stopped.answer("The same stop")
    stopped.is_at("Protect the train now")


def test_a_stop_that_was_left_open_for_days_is_closed_with_one_tap(stopped):
    restart_with_the_clock_moved(stopped, 3 * 24 * 60)
    stopped.answer("That stop is over")
    stopped.sees("Works with no network or sign-in")
    stopped.sees_no("Back to the unfinished stop")


def test_sleep_is_counted_as_time_and_only_a_jump_is_called_one(stopped):
    stopped.page.evaluate("sleep(10)")
    has_stood(stopped, "13 min")
    stopped.sees("This page was asleep from")
    stopped.sees_no(SET_AHEAD, span="10 min")
    stopped.page.evaluate("setBy(20)")
    stopped.sees(SET_AHEAD, span="20 min")
    has_stood(stopped, "33 min")
    stopped.sees_no("This page was asleep from")


def test_signing_out_asks_first_and_leaves_an_open_stop_on_the_phone(server, phone):
    journeys.reach_the_plan(phone.install("GUARD"))
    server.stop()
    phone.page.goto("/#phone")
    phone.tap("Sign out")
    phone.sees("You cannot sign in again without a network.")
    phone.sees("The open stop stays on this phone")
    phone.answer("Stay signed in")
    phone.sees("Signed in as")
    phone.answer("Sign out", "Yes, sign out")
    phone.sees_no("Signed in as")
    phone.restart()
    phone.is_at("Protect the train now")


def test_the_servers_pages_ask_before_signing_out_with_a_stop_open_or_no_link(server, new_phone):
    guard, master, asked = new_phone().install("GUARD"), new_phone().install("SM-NRL"), []
    journeys.reach_the_plan(guard)
    guard.page.goto("/password")
    guard.page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    guard.tap("Sign out")
    guard.is_at("Protect the train now")
    assert "The open stop stays on this phone" in asked.pop()

    master.page.goto("/password")
    server.stop()
    master.page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    master.tap("Sign out")
    eventually(lambda: master.page.evaluate("1") and asked)
    assert "You cannot sign in again without a network." in asked.pop()
    master.page.goto("/#phone")
    master.sees("Signed in as")


def test_a_camera_that_is_busy_or_taken_away_is_asked_for_again(line, phone):
    (ticket,) = line.despatch(followed=True)
    phone.scripts.append(CAMERAS)
    phone.install().page.evaluate("refusal = 'NotReadableError'")
    phone.answer("Scan a code")
    phone.sees(BUSY)
    phone.page.evaluate("refusal = ''")
    expect(phone.page.locator("video")).to_be_visible()
    phone.sees_no(BUSY)
    phone.page.evaluate("refusal = 'NotReadableError'; track.stop()")
    phone.sees(BUSY)
    phone.point_at(qr_of(ticket.code))
    phone.page.evaluate("refusal = ''")
    phone.is_at("Verdict")


def test_a_refused_camera_waits_for_a_tap_and_a_chosen_lens_is_remembered(phone):
    phone.scripts.append(CAMERAS)
    phone.install().page.evaluate("refusal = 'NotAllowedError'")
    phone.answer("Scan a code")
    phone.sees("The camera cannot be used.")
    phone.page.evaluate("refusal = ''")
    phone.tap("Try the camera again")
    expect(phone.page.locator("video")).to_be_visible()
    phone.tap("Use another camera")
    eventually(lambda: phone.page.evaluate("asked") == ["wide", "main"])
    phone.page.reload()
    eventually(lambda: phone.page.evaluate("asked") == ["main"])


def test_a_browser_that_does_not_promise_to_keep_the_app_is_said_to_clear_it(phone):
    phone.scripts.append("StorageManager.prototype.persist = undefined")
    phone.install().answer("This phone")
    phone.sees("Safari may after a week without use")


def test_a_first_visit_shows_its_progress_and_is_red_only_with_no_network(server, phone):
    released = threading.Event()

    def slowly(request, real):
        if request.path.endswith(".wasm"):
            released.wait(60)
        return real()

    server.mischief = slowly
    try:
        phone.page.goto("/")
        phone.sees("Downloading for use offline…")
        eventually(lambda: 0 < phone.page.locator("progress").evaluate("(bar) => bar.value") < 1)
        expect(phone.page.locator(".notice.bad")).to_have_count(0)
        phone.context.set_offline(True)
        phone.sees(NOT_READY)
        phone.context.set_offline(False)
    finally:
        released.set()
    phone.is_ready()
