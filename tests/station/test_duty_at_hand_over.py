"""Every hand-over shows the duty's code, on the pages and at a desk."""

import re
from html import unescape

import pytest

from crewapp.station.duty_code import duty_code


def duty_on(screen):
    assert "It is not an authority to proceed." in screen
    return unescape(re.search(r'data-duty="([^"]+)"', screen.html)[1])


@pytest.mark.parametrize(
    ("at", "section", "answers", "expected"),
    [
        ("NRL", "NRL-JTT", {}, "section=NRL-JTT&to=JTT&train=101"),
        ("NRL", "NRL-JTT", {"followed": True}, "section=NRL-JTT&to=JTT&train=101"),
        ("AIT", "AIT-KNH", {"goods": True}, "section=AIT-KNH&to=KNH&train=101&train_kind=goods"),
    ],
    ids=["staff", "ticket", "goods"],
)
def test_a_hand_over_gives_the_section_direction_train_and_only_a_kind_that_was_said(
    either, at, section, answers, expected
):
    assert duty_on(either(at, section).authorises("101", **answers)) == f"CRWD:{expected}"


def test_the_pilot_guards_hand_over_has_it_too(line, visit):
    line.enter("authorise", "ONR", "7", section="ONR-KXT", pilot_guard="PILOT")
    pilot = visit("PILOT")
    address = re.search(r'href="([^"]+/entries/\d+)"', pilot.get("/sections/ONR-KXT").text)[1]
    assert 'data-duty="CRWD:section=ONR-KXT&amp;to=KXT&amp;train=7"' in pilot.get(address).text


def test_the_server_never_takes_it_for_a_paper(line):
    text, client = duty_code("NRL-JTT", "JTT", "101", is_goods=False), line.app.test_client()
    verdict = client.post("/api/v1/verify", json={"code": text}).json
    assert (verdict["genuine"], verdict["signature"]) == (False, "not-ours")
    assert client.post("/api/v1/sync", json={"records": [text]}).json["results"][0]["outcome"] == "rejected"
