"""Nothing is lost, nothing doubles, and no screen waits."""

import pytest
from playwright.sync_api import expect
from sqlalchemy import select
from werkzeug import Response

from crewapp.register.models import Entry, Record
from harness import journeys
from harness.pictures import qr_of
from harness.servers import eventually
from tests.sampling import sampled

RECORDS_TO_THE_ADVICE = 16


def never_answering(server):
    return lambda _request, _real: server.stopped.wait(120) and Response(status=503)


def reply_lost(_server):
    return lambda _request, real: real() and Response(status=502)


MISCHIEF = {
    "never_answers": never_answering,
    "captive_portal": lambda _server: (
        lambda _request, _real: Response("<h1>Wi-Fi</h1>", mimetype="text/html")
    ),
    "portal_with_json": lambda _server: (
        lambda _request, _real: Response('{"results": [], "ok": true}', mimetype="application/json")
    ),
    "reply_lost": reply_lost,
    "429": lambda _server: lambda _request, _real: Response(status=429, headers={"Retry-After": "1"}),
    "503": lambda _server: lambda _request, _real: Response(status=503),
}


def arrives_once(line):
    eventually(lambda: len(line.rows(select(Record.digest))) == RECORDS_TO_THE_ADVICE)
    assert set(line.rows(select(Record.signature))) == {"genuine"}
    assert line.rows(select(Entry.do)).count("disabled") == 1


@pytest.mark.parametrize("trouble", sampled(list(MISCHIEF), *list(MISCHIEF)[:2]))
def test_a_procedure_and_a_scan_go_on_through_network_trouble(line, server, phone, trouble):
    line.despatch("AIT", "101", "AIT-KNH")
    (ticket,) = line.despatch(train="7", followed=True)
    phone.install("GUARD")
    server.mischief = MISCHIEF[trouble](server)
    # Shorter than the app's own time-out, so a screen that waited on the network would fail.
    phone.page.set_default_timeout(12_000)
    phone.page.reload()
    journeys.reach_the_advice(phone)
    phone.sees("Digital copy not sent yet")
    phone.sees("Unsent: {count}", count=1)
    phone.scan(qr_of(ticket.code))
    expect(phone.page.locator(".verdict b")).to_have_text(
        ["Genuine", "It is for another train: 7", "Not known"]
    )

    server.stop()
    server.mischief = None
    phone.answer("Back to my orders")
    phone.sees("Unsent: {count}", count=1)
    server.start()
    phone.page.evaluate("dispatchEvent(new Event('online'))")
    phone.sees_no("Unsent: ")
    arrives_once(line)


def test_records_that_arrive_twice_and_out_of_order_count_once(line, server, phone, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    phone.install("GUARD")
    carried = {}

    def intercept(request, _real):
        carried.update(dict.fromkeys(request.json["records"] if request.path.endswith("sync") else []))
        return Response(status=503)

    server.mischief = intercept
    journeys.reach_the_advice(phone)
    phone.tap("Papers", "Papers and outbox")
    eventually(lambda: phone.tap("Try sending now") or len(carried) == RECORDS_TO_THE_ADVICE)
    assert visit().sync(*reversed(carried)) == ["stored"] * RECORDS_TO_THE_ADVICE
    server.mischief = None
    phone.page.reload()
    phone.sees("Nothing is waiting to be sent.")
    arrives_once(line)


def test_a_phone_whose_session_expired_a_week_ago_still_signs_and_uploads(line, phone):
    line.despatch("AIT", "101", "AIT-KNH")
    phone.install("GUARD")
    line.app.permanent_session_lifetime = -7 * 24 * 3600
    phone.page.reload()
    assert phone.page.evaluate("fetch('/api/v1/me').then((answer) => answer.json())")["person"] is None
    journeys.reach_the_advice(phone)
    phone.sees("Sent to the server")
    arrives_once(line)


def test_an_advice_past_the_servers_limit_is_shown_as_refused(line, phone, monkeypatch):
    monkeypatch.setattr("crewapp.register.breakdowns.quota.MOST_FROM_ONE_WRITER", 0)
    phone.install("GUARD")
    journeys.reach_the_advice(phone)
    phone.tap("Papers", "Papers and outbox")
    phone.sees("The server refused this record")
    expect(phone.page.get_by_text("Refused by the server: ")).to_be_visible()
    expect(phone.page.get_by_text("Sent to the server")).to_have_count(0)
