"""The demonstration's routes, and that a real installation has none of them."""

import json
import re
from html import unescape

import pytest
from sqlalchemy import select

from crewapp.register import demo
from crewapp.register.models import Entry, Incident, Person, Record, Section
from crewapp.resources import ASSETS
from crewapp.signing import code
from crewapp.web.demo.stories import STORIES
from harness.installation import Installation
from harness.visitor import Visitor, text_of


@pytest.fixture
def newcomer(line):
    served = Installation(line.folder, demo=True)
    yield Visitor(served.app)
    served.close()


def post(visitor, path, **fields):
    return visitor.post(
        f"/demo/{path}", data=fields | {"csrf_token": visitor.get("/demo/state").json["csrf"]}
    )


def change_in(response):
    return json.loads(unescape(re.search(r"data-change='(.*?)'", response.text)[1]))


def bar(visitor):
    return visitor.get("/demo/state").json["bar"]


def test_a_real_installation_has_no_route_script_or_word_of_it(line, visit, newcomer):
    assets = json.loads((ASSETS / "assets.json").read_text())
    assert not [rule for rule in line.app.url_map.iter_rules() if "demo" in rule.rule]
    for path in ("/", "/desk", "/sign-in", "/sw.js"):
        assert assets["demo.js"] in newcomer.get(path).text
        assert not re.search("/demo|demo-password|Try the demonstration", visit().get(path).text), path
    for url in (assets["demo.js"], assets["demo.css"], assets["demo.js"] + ".gz"):
        assert (newcomer.get(url).status_code, visit().get(url).status_code) == (200, 404)


def test_its_routes_refuse_a_database_that_is_not_the_demonstration(line, newcomer):
    token = newcomer.get("/demo/state").json["csrf"]
    line.leave_the_demonstration()
    for path in ("go-on", "reset", "stories/staff"):
        assert (
            newcomer.post(f"/demo/{path}", data={"csrf_token": token, "person": "ADMIN"}).status_code == 404
        )
    with line.opened(), pytest.raises(RuntimeError):
        demo.reset()


def test_only_its_own_accounts_sign_in_with_a_tap(line, newcomer):
    line.save("people", staff_number="ADDED", name="Added", role="admin")
    page = newcomer.read("/sign-in")
    assert "ADDED" not in page
    assert all(words in page for words in ("illustrative", "GUARD", "PILOT", "SM-NRL", "CONTROL", "ADMIN"))
    assert post(newcomer, "go-on", person="ADDED").status_code == 404
    assert change_in(post(newcomer, "go-on", person="CONTROL"))["next"] == "/control/"
    assert newcomer.get("/control/").status_code == 200
    newcomer.sign_in("LP")
    assert newcomer.get_cookie("demo_phone") is None


@pytest.mark.parametrize("name", STORIES)
def test_a_story_starts_again_whatever_the_last_try_left(line, newcomer, crewapp, name):
    story = STORIES[name]
    post(newcomer, f"stories/{name}")
    first, base = bar(newcomer), story.section[:3]
    named = {"section": story.section, "engine_km": "5.5", "rear_km": "5.5"}
    newcomer.sync(
        line.advice(line.enrol("GUARD"), train=story.train, **named), line.advice(None, train="9", **named)
    )
    line.enter("staff_lost", base, section=story.section)
    line.enter("irregularity", base, section=story.section)
    line.save("people", staff_number=story.people[0], name="Renamed", role="controller", station="")
    assert bar(newcomer) != first

    assert post(newcomer, f"stories/{name}").status_code == 200
    state = line.state(story.section)
    assert [(movement.train, movement.stage) for movement in state.on_line] == [(story.train, "running")]
    assert (state.blocked, line.rows(select(Incident)), line.rows(select(Record))) == (False, [], [])
    assert bar(newcomer)["direction"] == first["direction"]
    assert crewapp("audit", "--data", line.folder).exit_code == 0


def test_the_stories_leave_the_printed_sample_ticket_good(line, newcomer):
    with line.opened():
        printed = demo.sample_ticket().code
    post(newcomer, "stories/staff")
    assert change_in(post(newcomer, "stories/ticket"))["code"] == printed


def test_a_reset_undoes_even_what_stops_a_story_from_starting(line, newcomer, crewapp):
    line.change_section("JTT-WTP", colour="green")
    line.change_section("NRL-JTT", colour="blue")
    assert "Reset the demonstration" in text_of(post(newcomer, "stories/staff"))
    line.add_section("AAA", "BBB")
    post(newcomer, "go-on", person="ADMIN")
    assert "GUARD" in change_in(post(newcomer, "reset"))["erase"]
    assert (len(line.rows(select(Section))), len(line.rows(select(Entry)))) == (4, 5)
    assert "SM-AAA" not in line.rows(select(Person.staff_number))
    assert newcomer.get("/admin/").status_code == 302
    assert crewapp("audit", "--data", line.folder).exit_code == 0
    assert post(newcomer, "stories/staff").status_code == 200


def test_the_bar_follows_the_advice_to_whichever_station_the_crew_chose(line, newcomer):
    post(newcomer, "stories/staff")
    says = {"train": "52105", "section": "JTT-WTP", "to": "WTP", "engine_km": "9.6", "rear_km": "9.5"}
    advice = line.advice(None, help_from="rear", **says)
    memo = code.write(advice.document | {"kind": "memo"}, line.enrol("GUARD"))

    def offered():
        offers = newcomer.get("/demo/recipients", query_string={"code": memo.text}).json["offers"]
        return [offer["person"] for offer in offers]

    newcomer.sync(memo)
    assert offered() == ["ALP"]
    post(newcomer, "go-on", person="ALP")
    assert offered() == ["SM-JTT"]
    about = {"incident": memo.document["incident"], "about": bytes.fromhex(memo.digest)}
    newcomer.sync(line.write("receipt", line.enrol("SM-JTT"), station="JTT", **about))
    assert [offer["person"] for offer in bar(newcomer)["offers"]] == ["SM-JTT"]
    assert newcomer.get("/demo/recipients?code=CRW1:nonsense").json == {"offers": []}


def test_a_late_reply_cannot_sign_the_last_person_in_again(newcomer):
    post(newcomer, "go-on", person="SM-NRL")
    newcomer.get("/demo/state")
    for path in ("/demo/state", "/station/"):
        assert "session=" not in newcomer.get(path).headers.get("Set-Cookie", "")
