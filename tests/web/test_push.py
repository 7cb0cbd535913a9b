"""Web Push, to a stand-in for the push service that checks each signature and decrypts each message."""

from pathlib import Path

import pytest
from sqlalchemy import select

from crewapp.clock import system_clock
from crewapp.language import translate
from crewapp.register.alarms import push_queue
from crewapp.register.alarms import push_service as sending
from crewapp.register.models import Key, Push, PushSubscription
from crewapp.register.server import health
from crewapp.signing import keys
from crewapp.signing.fields import FIELDS
from crewapp.web.pager import Pager
from harness.breakdowns import acknowledge_alarms, cards_of
from harness.push_service import HANG_UP, STALL, PushService
from harness.servers import CREWAPP, Process, environment, eventually, free_port
from harness.visitor import Visitor, forwarding_to

DISABLED = "Advice: train 101 is disabled"


@pytest.fixture
def pager(line):
    line.fixed = system_clock()
    return Pager(line.app)


@pytest.fixture
def after(line, pager):
    """Lets so many seconds pass, and whatever is then due be sent."""

    def run(seconds=3):
        line.wait(seconds / 60)
        eventually(lambda: pager.step() or not pager.is_sending)

    return run


@pytest.fixture
def fail(line, visit):
    line.despatch(followed=True)
    guard = line.enrol("GUARD")
    return lambda **says: visit().sync(line.advice(guard, **says))


@pytest.fixture
def neral(push_service, visit):
    return push_service.subscribe(visit("SM-NRL"))


def post(visitor, path, body=None):
    token = visitor.get("/api/v1/push").json["csrf"]
    return visitor.post(f"/api/v1/{path}", json=body or {}, headers={"X-CSRFToken": token})


def health_of(line):
    with line.opened():
        check = health.checks()["notifications"]
    return check.result, check.words.text("en")


@pytest.mark.both_databases
def test_an_alarm_is_pushed_to_each_party_and_repeated_until_that_party_has_seen_it(
    visit, push_service, neral, fail, after
):
    control, elsewhere = (push_service.subscribe(visit(who)) for who in ("CONTROL", "SM-AIT"))
    after()
    fail(note="Air pressure falling")
    after(0)
    (push,) = neral.pushes
    assert (push["title"], push["headers"]["Urgency"], push["headers"]["TTL"]) == (DISABLED, "high", "600")
    assert "km 3.4" in push["body"]
    assert "Air pressure falling" in push["body"]
    assert visit("SM-NRL").get(push["page"]).status_code == 200
    acknowledge_alarms(visit("CONTROL"))
    after(57)
    assert len(neral.pushes) == 1
    after(3)
    after(60)
    assert (neral.titles, control.titles) == (
        [DISABLED] * 3,
        [DISABLED, "No answer for 2 minutes from Neral"],
    )
    assert (
        "Notifications sent: 3. None is known" in cards_of(visit("CONTROL"))[0]["who"]["parties"][0]["state"]
    )
    acknowledge_alarms(visit("SM-NRL"))
    after(600)
    assert (len(neral.pushes), len(control.pushes), elsewhere.pushes) == (3, 2, [])


def test_an_overdue_train_is_pushed_in_his_own_language_with_no_page_open(line, visit, push_service, after):
    master = visit("SM-JTT")
    master.set_cookie("language", "hi")
    phone = push_service.subscribe(master)
    line.despatch()
    after(41 * 60)
    assert phone.titles == [translate("Train {train} is overdue", "hi", train="101")]


def test_the_longest_words_fit_in_a_push(neral, fail, after):
    fail(note="🚂" * FIELDS["note"].limit)
    after()
    assert "🚂" * 20 in neral.pushes[0]["body"]


def test_a_test_says_that_it_has_arrived_only_when_the_browser_says_so(visit, neral, after):
    master = visit("SM-NRL")
    assert post(master, "push/test").json["state"] == "The test is waiting to be sent."
    after(0)
    assert master.get("/api/v1/push").json["state"].endswith("but it has not arrived.")
    visit().post("/api/v1/push/arrived", json={"receipt": neral.pushes[0]["receipt"]})
    assert master.get("/api/v1/push").json["state"].startswith("The test arrived at")
    after(600)
    assert neral.titles == ["This is a test"]


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        ((403, {}), "has refused"),
        ((500, {}), "has refused"),
        (HANG_UP, "cannot reach"),
        (STALL, "cannot reach"),
        ((307, {"Location": "/elsewhere"}), "redirects"),
        ((302, {"Location": "/elsewhere"}), "redirects"),
    ],
)
def test_a_push_that_fails_is_tried_again_and_health_says_why(
    line, visit, neral, fail, after, monkeypatch, answer, why
):
    monkeypatch.setattr(sending, "TIMEOUT_SECONDS", 2 if answer == STALL else 30)
    neral.answers = [answer]
    fail()
    after()
    result, words = health_of(line)
    assert result == "warn"
    assert why in words
    assert "Neral Not listening No page is open. Notifications are failing." in visit("CONTROL").read(
        "/control/"
    )
    after(6)
    assert (neral.titles, health_of(line)[0]) == ([DISABLED] * 2, "pass")


def test_with_no_way_to_the_push_service_everything_else_works(line, visit, push_service, neral, fail, after):
    push_service.close()
    assert fail() == ["stored"]
    after()
    assert [card["title"] for card in cards_of(visit("SM-NRL"))] == [DISABLED]
    assert "cannot reach the push service" in health_of(line)[1]
    assert visit().get("/health").status_code == 200


@pytest.mark.parametrize("status", [404, 410])
def test_a_subscription_that_has_gone_is_dropped(line, visit, neral, fail, after, status):
    neral.answers = [(status, {})]
    fail()
    after()
    after(60)
    assert (len(neral.pushes), line.rows(select(PushSubscription)), line.rows(select(Push))) == (1, [], [])


def test_after_a_429_nothing_is_sent_there_until_its_time_is_up(visit, neral, fail, after):
    neral.answers = [(429, {"Retry-After": "200"})]
    fail()
    after()
    post(visit("SM-NRL"), "push/test")
    after(197)
    assert len(neral.pushes) == 1
    after(3)
    assert sorted(neral.titles) == [DISABLED, DISABLED, "This is a test"]


def test_a_service_that_stalls_holds_up_no_other(line, visit, push_service, pager, fail, monkeypatch):
    other = PushService(Path(push_service.settings["SSL_CERT_FILE"]))
    monkeypatch.setenv(sending.HOSTS_VARIABLE, f"{push_service.host}, {other.host}")
    monkeypatch.setattr(sending, "TIMEOUT_SECONDS", 120)
    monkeypatch.setattr("crewapp.web.pager._SENDERS", 3)
    monkeypatch.setattr("crewapp.web.pager._MOST_TO_ONE_HOST", 2)
    for _browser in range(4):
        push_service.subscribe(Visitor(line.app).sign_in("SM-JTT")).answers = [STALL]
    phone = other.subscribe(visit("SM-NRL"))
    fail()
    pager.step()
    eventually(lambda: phone.pushes)
    other.close()


def sign_out(_line, master):
    master.submit("/sign-out", "/station/")


def sign_out_after_the_sign_in_that_made_it_has_lapsed(line, master):
    master.delete_cookie("session")
    sign_out(line, master.sign_in("SM-NRL"))


def sign_out_with_no_signal(_line, master):
    master.set_cookie("signed_out", "1")
    master.get("/api/v1/me")


def close_the_account(line, _master):
    Visitor(line.app).sign_in("ADMIN").submit("/admin/people/edit/SM-NRL/disable", "/admin/")


def revoke_the_phone(line, master):
    post(master, "devices", {"public_key": keys.public_point(keys.generate()).hex()})
    (kid,) = line.rows(select(Key.kid).filter_by(staff_number="SM-NRL"))
    Visitor(line.app).sign_in("ADMIN").submit(f"/admin/devices/{kid}/revoke", "/admin/")


def transfer_him(line, _master):
    line.save("people", staff_number="SM-NRL", name="Moved", role="station-master", station="AIT")


def turn_it_off(_line, master):
    post(master, "push/off")


@pytest.mark.parametrize(
    "end",
    [
        sign_out,
        sign_out_after_the_sign_in_that_made_it_has_lapsed,
        sign_out_with_no_signal,
        close_the_account,
        revoke_the_phone,
        transfer_him,
        turn_it_off,
    ],
)
def test_these_end_it(line, visit, push_service, neral, fail, after, end):
    jumapatti = push_service.subscribe(visit("SM-JTT"))
    end(line, visit("SM-NRL"))
    fail()
    after()
    assert (neral.titles, jumapatti.titles) == ([], [DISABLED])


def test_a_subscription_that_names_any_other_host_is_refused(line, visit, push_service, neral):
    host = push_service.host
    for address in (
        f"http://{host}/push/1",
        f"https://{host}@push.invalid/1",
        f"https://{host}.invalid/1",
        f"https://push.invalid/{host}/",
        "https://127.0.0.1/push/1",
        "https://fcm.googleapis.com.invalid/1",
        f"https://{host}/a b",
        "",
    ):
        refused = post(visit("SM-JTT"), "push", neral.as_json | {"endpoint": address})
        assert refused.json == {"error": "The server does not send to this browser’s push service."}, address
    for spoilt in (
        {},
        {"p256dh": "AAAA", "auth": "AAAA"},
        neral.as_json["keys"] | {"auth": "AAAA"},
        {"p256dh": 1},
    ):
        assert post(visit("SM-JTT"), "push", neral.as_json | {"keys": spoilt}).status_code == 400
    assert line.rows(select(PushSubscription.staff_number)) == ["SM-NRL"]


def test_the_browsers_own_services_are_known_by_name_alone():
    known = (
        "fcm.googleapis.com",
        "updates.push.services.mozilla.com",
        "web.push.apple.com",
        "a.notify.windows.com",
    )
    assert tuple(sending.allowed_host(f"https://{host}/x") for host in known) == known
    assert [
        sending.allowed_host(f"https://{host}/x") for host in ("xpush.apple.com", "fcm.googleapis.com:1")
    ] == ["", ""]


def test_a_host_that_the_operator_no_longer_names_is_sent_nothing(line, neral, fail, after, monkeypatch):
    monkeypatch.delenv(sending.HOSTS_VARIABLE)
    fail()
    after()
    assert (neral.pushes, health_of(line)[0]) == ([], "warn")


def serve(line, push_service):
    port = free_port()
    command = [*CREWAPP, "serve", "--data", str(line.folder), "--port", str(port)]
    return Process(command, port, env=environment(line.url) | push_service.settings)


@pytest.mark.slow
@pytest.mark.both_databases
def test_two_servers_send_each_push_once_and_a_killed_one_loses_none(line, visit, push_service, neral):
    line.leave_the_demonstration()
    line.despatch(followed=True)
    others = [push_service.subscribe(Visitor(line.app).sign_in(who)) for who in ["SM-JTT", "CONTROL"] * 4]
    neral.answers = [STALL]
    with serve(line, push_service) as first, serve(line, push_service):
        assert Visitor(forwarding_to(first.port)).sync(line.advice(line.enrol("GUARD"))) == ["stored"]
        eventually(lambda: neral.pushes and sum(line.rows(select(Push.accepted))) == len(others))
    assert [len(phone.pushes) for phone in others] == [1] * len(others)

    sent = len(neral.pushes)
    line.wait((push_queue.LEASE_SECONDS + 1) / 60)
    pager = Pager(line.app)
    eventually(lambda: pager.step() or not pager.is_sending)
    assert neral.titles[sent:] == [DISABLED]
