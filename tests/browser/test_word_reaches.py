"""An alarm finds a Station Master who has no page open, climbs to Control, and is answered to the crew."""

import json

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.models import AlarmAnswer, PushSubscription
from crewapp.register.people import sessions
from crewapp.web.pager import Pager
from harness import journeys
from harness.breakdowns import page_of, send_help, start_relief
from harness.desks import make_desk
from harness.servers import eventually

DISABLED = "Advice: train 101 is disabled"
DEAF = "Alarms cannot reach this page: the server is not answering, or your sign-in has ended."
# It is at the same address, so it can list the notifications, and it runs no script.
NO_PAGE = "/health"
SHOWN = "navigator.serviceWorker.getRegistration().then((worker) => worker.getNotifications()).then((all) => all.map((one) => one.title))"


@pytest.fixture
def send_pushes(line):
    pager = Pager(line.app)

    def send():
        line.wait(3 / 60)
        eventually(lambda: pager.step() or not pager.is_sending)

    return send


@pytest.fixture
def master(new_phone, push_service):
    """Ait's Station Master, who has turned notifications on with one tap."""
    phone = new_phone(whole_browser=True, permissions=["notifications"])
    phone.context.expose_function("standIn", lambda key: push_service.new_subscriber(bytes(key)).as_json)
    phone.sign_in("SM-AIT")
    phone.sees("Notifications are off in this browser. With no page open, an alarm will not reach you here.")
    phone.tap("Turn notifications on")
    phone.sees("Notifications are on in this browser.")
    return phone


def deliver(phone, push_service):
    """Hands the newest push to the service worker, which is stopped first, as on a locked phone."""
    (subscriber,) = push_service.subscribers.values()
    content = {
        name: value for name, value in subscriber.pushes[-1].items() if name not in ("headers", "came_at")
    }
    tools, found = phone.context.new_cdp_session(phone.page), []
    tools.on("ServiceWorker.workerRegistrationUpdated", lambda update: found.extend(update["registrations"]))
    tools.send("ServiceWorker.enable")
    eventually(lambda: phone.page.evaluate("1") and found)
    tools.send("ServiceWorker.stopAllWorkers")
    message = {"origin": phone.url, "registrationId": found[0]["registrationId"], "data": json.dumps(content)}
    tools.send("ServiceWorker.deliverPushMessage", message)


def test_a_test_shows_whether_it_arrived_and_signing_out_ends_them(line, master, push_service, send_pushes):
    master.tap("Send me a test")
    master.sees("The test is waiting to be sent.")
    send_pushes()
    master.sees("The push service has taken the test, but it has not arrived.")
    deliver(master, push_service)
    master.sees("The test arrived at")
    assert master.page.evaluate(SHOWN) == ["This is a test"]
    master.tap("Sign out")
    master.page.wait_for_url("/")
    assert line.rows(select(PushSubscription)) == []


def test_a_browser_that_cannot_subscribe_is_not_said_to_be_on(new_phone):
    phone = new_phone(whole_browser=True, permissions=["notifications"])
    phone.sign_in("SM-AIT")
    phone.tap("Turn notifications on")
    phone.sees("This browser could not reach its push service.")
    phone.sees_no("Notifications are on in this browser.")


def test_a_correction_takes_down_the_notification_that_gives_the_wrong_km(
    line, visit, master, push_service, send_pushes
):
    line.despatch("AIT", "101", "AIT-KNH")
    master.page.goto(NO_PAGE)
    guard = line.enrol("GUARD")
    for seq, km, title in (
        (1, "3.4", DISABLED),
        (2, "3.5", "Train 101 is disabled: the advice is corrected"),
    ):
        visit().sync(line.advice(guard, section="AIT-KNH", incident=b"incident", seq=seq, engine_km=km))
        send_pushes()
        deliver(master, push_service)
        eventually(lambda title=title: master.page.evaluate(SHOWN) == [title])


def test_with_every_station_page_closed_an_advice_is_notified_climbs_and_is_answered_to_the_crew(
    line, visit, master, new_phone, push_service, send_pushes
):
    line.despatch("AIT", "101", "AIT-KNH")
    master.page.goto(NO_PAGE)
    guard = new_phone().install("GUARD")
    journeys.reach_the_advice(guard)
    guard.answer(journeys.TOLD, "No, everyone stays with the train", "I am at my post")
    guard.sees("The advice reached the server")
    send_pushes()
    deliver(master, push_service)
    eventually(lambda: master.page.evaluate(SHOWN) == [DISABLED])

    control = new_phone()
    control.sign_in("CONTROL")
    control.tap("I have seen it")
    control.sees_no("I have seen it")
    line.wait(2)
    control.sees("No answer for 2 minutes from Ait")
    alarm = control.page.locator("#alarms section")
    expect(alarm).to_contain_text(DISABLED)
    expect(alarm.get_by_role("link", name="Call Ait")).to_have_attribute("href", "tel:0000000006")
    control.tap("Who knows")
    expect(alarm.locator("li").first).to_contain_text(
        "No page is open. Notifications are on. A notification arrived"
    )
    control.tap("I have told him")
    expect(alarm).to_have_count(0)
    assert line.rows(select(AlarmAnswer.party).filter_by(act="told")) == ["AIT"]

    master.page.goto("/station/")
    master.tap("I have seen it")
    eventually(lambda: master.page.evaluate(SHOWN) == [])
    guard.sees("Ait’s Station Master has seen it")
    send_help(visit("SM-AIT"), engine_km="4.4")
    start_relief(visit("SM-AIT"))
    guard.sees("Engine LE1 left Ait")


def test_a_desk_rings_after_its_sign_in_has_lapsed_or_a_restore_and_says_when_it_cannot(
    line, visit, server, phone
):
    make_desk(phone, "SM-AIT")
    line.despatch("AIT", "101", "AIT-KNH")
    with line.opened(), db.engine.begin() as connection:
        sessions.end_all(connection)
    phone.context.clear_cookies()
    visit().sync(line.advice(line.enrol("GUARD"), section="AIT-KNH"))
    phone.sees("I have seen it")
    # Every page of the register now leads to the sign-in page, where it may be left.
    for address in ("/", "/no-such-page", "/station/"):
        phone.page.goto(address)
        phone.sees(DISABLED)
    phone.tap("I have seen it")
    eventually(lambda: phone.page.evaluate("1") and line.rows(select(AlarmAnswer.party)) == ["AIT"])
    phone.page.goto("/desk")
    phone.sees("Ready for an outage")
    server.stop()
    phone.page.evaluate("() => { const now = Date.now; Date.now = () => now() + 20_000; }")
    phone.sees(DEAF)
    expect(phone.page).to_have_title(f"⚠ {DEAF}")


@pytest.mark.parametrize("width", [360, 1280])
def test_a_new_alarm_can_be_read_and_answered_behind_more_urgent_ones(line, visit, phone, width):
    guard = line.enrol("GUARD")
    for number in range(3):
        section = line.add_section(f"A{number}", f"B{number}")
        line.despatch(f"A{number}", "101", section)
        visit().sync(line.advice(guard, section=section))
    line.enter("staff_lost", "NRL")
    phone.page.set_viewport_size({"width": width, "height": 740})
    phone.sign_in("CONTROL")
    lost = phone.page.locator("#alarms section").filter(has_text="The staff is reported lost.")
    lost.locator("summary").first.click()
    lost.get_by_role("button", name="I have seen it").click()
    expect(lost).to_have_count(0)


@pytest.mark.parametrize("at_the_desk", [False, True])
def test_an_open_hand_over_page_drops_a_paper_that_a_correction_supersedes(line, visit, phone, at_the_desk):
    line.despatch("AIT", "101", "AIT-KNH")
    guard, stop = line.enrol("GUARD"), {"section": "AIT-KNH", "incident": b"incident"}
    visit().sync(line.advice(guard, engine_km="9.4", **stop))
    hand_over = send_help(visit("SM-AIT")).location
    if at_the_desk:
        make_desk(phone, "SM-AIT")
    else:
        phone.sign_in("SM-AIT")
    phone.page.goto(f"/desk#{hand_over}" if at_the_desk else hand_over)
    phone.sees("Tell its Loco Pilot, and have him acknowledge the paper")
    visit().sync(line.advice(guard, engine_km="7.4", seq=2, **stop))
    phone.sees_no("Tell its Loco Pilot, and have him acknowledge the paper")
    phone.sees_no("Record the departure")


def test_an_open_incident_page_follows_a_correction_that_makes_no_entry(line, visit, phone):
    line.despatch()
    guard = line.enrol("GUARD")
    visit().sync(first := line.advice(guard, engine_km="3.4"))
    phone.sign_in("CONTROL")
    phone.page.goto(page_of(first))
    phone.sees("I have seen it")
    same = {"incident": first.document["incident"], "replaces": bytes.fromhex(first.digest)}
    visit().sync(line.advice(guard, seq=2, engine_km="3.6", **same))
    expect(phone.page.locator("h2:text('As it now stands') + p")).to_contain_text("km 3.6", timeout=15_000)
