"""Every route, with every role and with none."""

import re
from html import unescape

import pytest
from sqlalchemy import select

from crewapp.documents import pdf
from crewapp.register.models import Entry, Key
from crewapp.web.access import PUBLIC

PEOPLE = {
    "": None,
    "GUARD": "guard",
    "ALP": "assistant",
    "LP": "loco-pilot",
    "PILOT": "pilot-guard",
    "SM-NRL": "station-master",
    "CONTROL": "controller",
    "ADMIN": "admin",
    "OFFICER": "officer",
}
OPEN_TO_ALL = {
    "/",
    "/sw.js",
    "/static/<path:name>",
    "/health",
    "/desk",
    "/desk/<name>.zip",
    "/api/v1/desk/report",
    "/api/v1/desk/alarms",
    "/api/v1/push/arrived",
    "/sign-in",
    "/sign-out",
    "/welcome/<token>",
    *(f"/api/v1/{name}" for name in ("trust", "sections", "verify", "sync", "standing", "me")),
}
OFFICES_RECORDS = {
    "/admin/changes/",
    "/admin/changes.csv",
    "/admin/devices/",
    "/admin/devices.csv",
    "/admin/rules/not-acknowledged.csv",
}
SIGN_OUT = '<form id="sign-out" method="post" action="/sign-out">'
REGISTER_PARTS = {"code", "station", "paper_id", "incident_id"}


@pytest.fixture
def requests(line, visit):
    """Each rule and method, with an address that names real records of Neral's."""
    (ticket,) = line.despatch(followed=True)
    advice = line.advice(line.enrol("ALP"))
    visit().sync(advice)
    line.enter("staff_lost", "NRL")
    line.save("people", staff_number="SPARE", name="Spare", role="guard")
    line.enrol("SPARE")
    values = {
        "code": "NRL-JTT",
        "station": "NRL",
        "which": "diary",
        "form": "csv",
        "do": "note",
        "seq": 5,
        "paper_id": ticket.id,
        "incident_id": advice.document["incident"].hex(),
        "digest": advice.digest,
        "table": "people",
        "key": "SPARE",
        "change": "enable",
        "kid": line.rows(select(Key.kid).where(Key.staff_number == "SPARE"))[0],
        "name": "print.css",
        "alarm_id": "none",
        "token": "none",
        "desk_id": "none",
        "part": 1,
    }
    own = {"admin.set_retired": {"table": "stations", "key": "WTP", "change": "reopen"}}
    return [
        (
            rule,
            method,
            rule.build(own.get(rule.endpoint) or {name: values[name] for name in rule.arguments})[1],
        )
        for rule in line.app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    ]


def roles_of(line, rule):
    return line.app.view_functions[rule.endpoint].allowed


def test_every_route_declares_its_permission_and_only_these_are_public(line):
    assert {
        rule.rule for rule in line.app.url_map.iter_rules() if PUBLIC in roles_of(line, rule)
    } == OPEN_TO_ALL
    assert all(
        roles_of(line, rule) == (("admin", "officer") if rule.rule in OFFICES_RECORDS else ("admin",))
        for rule in line.app.url_map.iter_rules()
        if rule.rule.startswith("/admin")
    )


def test_a_route_that_declares_nothing_is_refused_to_everyone(line, visit):
    line.app.add_url_rule("/forgotten", view_func=lambda: "open")
    assert visit("ADMIN").get("/forgotten").status_code == 403


@pytest.mark.parametrize("person", PEOPLE)
@pytest.mark.slow
def test_each_role_gets_in_only_where_it_is_declared(line, visit, requests, person):
    visitor = visit(person)
    token = visitor.hidden_fields("/sign-in")["csrf_token"]
    for rule, method, address in requests:
        if PUBLIC in roles_of(line, rule):
            continue
        response = visitor.open(address, method=method, headers={"X-CSRFToken": token})
        turned_away = response.status_code in (401, 403) or (response.location or "").startswith("/sign-in")
        is_another_register = (
            person == "PILOT" and rule.arguments & REGISTER_PARTS and "pocket" not in address
        )
        is_anothers_entry = rule.endpoint == "station.take_back" and person != "SM-NRL"
        is_controls_print = (person, method, rule.endpoint) == ("CONTROL", "POST", "station.paper_pdf")
        is_officers_change = person == "OFFICER" and method != "GET" and address != "/password"
        assert turned_away == bool(
            PEOPLE[person] not in roles_of(line, rule)
            or is_another_register
            or is_controls_print
            or is_anothers_entry
            or is_officers_change
        ), (method, address)
        assert response.status_code < 500


def test_an_officer_reads_whatever_control_reads_but_alarms_desks_and_forms(line):
    closed = {
        rule.endpoint
        for rule in line.app.url_map.iter_rules()
        if rule.methods == {"GET", "HEAD", "OPTIONS"}
        and "controller" in roles_of(line, rule)
        and "officer" not in roles_of(line, rule)
    }
    assert {one for one in closed if not one.startswith("api.")} == {"desks.listing"}


@pytest.mark.slow
def test_an_officers_pages_offer_only_what_he_can_use_and_ring_no_alarm(line, visit, monkeypatch):
    monkeypatch.setattr(pdf, "render", str.encode)
    line.despatch(followed=True)
    line.wait(16)
    line.enter("authorise", "NRL", "102", followed=True)
    visit().sync(line.advice(line.enrol("ALP")), line.advice(line.enrol("LP"), engine_km="4.4"))
    visit().sync(*(line.advice(None, train=train, section="AIT-KNH") for train in ("7", "8")))
    line.enter("restored", "JTT", section="JTT-WTP")
    officer, seen, waiting = visit("OFFICER"), {"/", "/password"}, ["/incidents/"]
    officer.checks_html = False
    while waiting:
        if (address := waiting.pop()) not in seen:
            seen.add(address)
            page = officer.get(address)
            assert page.status_code == 200, address
            assert re.findall(r'<form[^>]*method="post"[^>]*>', page.text) in ([], [SIGN_OUT]), address
            assert 'id="alarms"' not in re.sub(
                r'(?s)<template id="alarms-for-a-desk">.*?</template>', "", page.text
            )
            assert 'id="stale"' not in page.text
            waiting += map(unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', page.text))
    for part in (
        "whole.pdf",
        "/tickets",
        "diary.csv",
        "/entries/",
        "/graph",
        "incidents.csv",
        "changes.csv",
        "devices.csv",
    ):
        assert any(part in address for address in seen), part


def test_nobody_reads_or_writes_another_stations_register(line, visit, requests):
    outsider, before = visit("SM-WTP"), line.rows(select(Entry.hash))
    token = outsider.hidden_fields("/sign-in")["csrf_token"]
    tried = [
        (method, address)
        for rule, method, address in requests
        if rule.arguments & REGISTER_PARTS and "pocket" not in address
    ]
    assert len(tried) > 20
    for method, address in tried:
        assert (
            outsider.open(address, method=method, data={"csrf_token": token, "reason": "x"}).status_code
            == 403
        ), address
    assert line.rows(select(Entry.hash)) == before
    assert outsider.get("/api/v1/papers?number=NRL-0001").json["papers"] == []
    assert not re.search("101|NRL", outsider.read("/incidents/"))


def test_the_far_station_cannot_start_withdraw_or_print_this_stations_train(line, visit):
    (ticket,) = line.enter("authorise", "NRL", "101", followed=True)
    for address in (
        "/sections/NRL-JTT/enter/depart?train=101",
        "/sections/NRL-JTT/enter/withdraw?train=101",
        f"/papers/{ticket.id}.pdf",
    ):
        assert visit("SM-JTT").submit(address, "/station/", reason="x").status_code == 403
