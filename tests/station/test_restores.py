"""After a restore, trains may have moved that the register does not have."""

import json
import re
from html import unescape

import pytest

from crewapp.clock import time_text
from harness.visitor import Visitor

HELD = "The register was restored from a backup"
AS_SHOWN = "They are as shown"
KNOWN = "Before the restore, the desk at Jumapatti had train {} in this section"


@pytest.fixture
def back_up(line, crewapp, tmp_path):
    """Makes a backup, and gives a function that puts it in the server's place. These stations then sign in again."""

    def restore(*stations):
        assert crewapp("restore", "--data", tmp_path / "restored", tmp_path / "all.zip").exit_code == 0
        line.move_to(tmp_path / "restored")
        for one in stations:
            one.visitor = Visitor(line.app).sign_in(f"SM-{one.code}")
            if one.desk:
                one.desk.client = Visitor(line.app)

    def back_up():
        assert crewapp("backup", "--data", line.folder, tmp_path / "all.zip").exit_code == 0
        return restore

    return back_up


def button(html, words):
    forms = re.findall(r'<form method="post" action="([^"]*)"(.*?)</form>', html, re.DOTALL)
    return next((unescape(address).lstrip("#") for address, inside in forms if words in inside), None)


def taps(station, words):
    screen = station.look()
    assert button(screen.html, words), screen.text
    return station.send(button(screen.html, words), screen)


def test_a_section_is_held_until_both_its_stations_have_tapped_once(line, either, back_up, settled):
    neral, far = either("NRL"), either("JTT")
    back_up()(neral, far)
    settled(neral, far)
    assert HELD in neral.authorises("1")
    assert taps(neral, AS_SHOWN).is_recorded
    settled(neral, far)
    assert (neral.may_despatch, button(neral.look().html, AS_SHOWN)) == (False, None)
    assert "advice of a breakdown" not in far.look()
    assert taps(far, AS_SHOWN).is_recorded
    assert not settled(neral, far).blocked
    neral.despatches("1")


def test_control_alone_confirms_from_the_board_and_a_train_keeps_its_ticket(line, back_up, visit):
    line.despatch(followed=True)
    before = line.state()
    back_up()()
    control = visit("CONTROL")
    assert all(line.state(code).blocked for code in ("NRL-JTT", "JTT-WTP", "AIT-KNH"))
    while address := button(control.get("/control/").text, AS_SHOWN):
        assert control.submit(address, "/control/").status_code == 303
    assert (line.state(), line.state("AIT-KNH").blocked) == (before, False)


def test_control_restates_a_section_where_things_have_changed(line, back_up, visit):
    back_up()()
    visit("CONTROL").submit("/control/NRL-JTT/reconcile", staff="JTT", reason="Both stations")
    line.despatch("JTT", "2")
    assert line.state().find("2")


def test_a_tap_on_a_page_that_is_out_of_date_confirms_nothing(line, station, back_up):
    neral, far = station("NRL", has_desk=False), station("JTT", has_desk=False)
    neral.despatches("1")
    back_up()(neral, far)
    old = neral.look()
    far.takes_in("1", "staff")
    assert "The register has changed" in neral.send(button(old.html, AS_SHOWN), old)
    taps(far, AS_SHOWN)
    assert not far.may_despatch


def test_help_goes_while_the_section_is_held(line, either, back_up, settled):
    neral = either("NRL")
    neral.despatches("1", followed=True)
    neral.hears("1", rear_km="3.2")
    neral.sync()
    back_up()(neral)
    neral.sync()
    form = neral.look("assist", train="1")
    assert (form.options("advices_seen"), HELD in form) == ([], True)
    neral.records(neral.address("assist", train="1"), train="LE1", escort="assistant", clear_to="NRL")
    neral.records(neral.address("enter/depart", train="LE1"), acknowledged_by="Its Loco Pilot")
    assert settled(neral).find("LE1")
    assert HELD in neral.look()


def test_both_stations_are_shown_a_train_that_a_desk_had_and_the_backup_lacks(
    line, station, back_up, settled
):
    neral, far = station("NRL", has_desk=False), station("JTT")
    restore = back_up()
    neral.despatches("52101", followed=True)
    far.sync()
    restore(neral, far)
    taps(neral, AS_SHOWN)
    settled(far)
    assert [KNOWN.format("52101") in one.look() for one in (far, neral)] == [True, True]
    far.takes_in("52101", "ticket", insisting=True)
    taps(far, AS_SHOWN)
    assert settled(far).blocked
    taps(neral, AS_SHOWN)
    assert not settled(far).blocked


def test_what_a_desk_knew_holds_a_section_again_but_never_replaces_a_later_train(line, station, back_up):
    neral, far = station("NRL", has_desk=False), station("JTT")
    restore = back_up()
    neral.despatches("1", followed=True)
    far.sync()
    knew = dict(far.desk.told)
    restore(neral, far)
    line.confirm_sections()
    line.wait(20)
    neral.despatches("3", followed=True)
    far.sync()
    assert (line.state().blocked, far.trains, KNOWN.format("1") in far.look()) == (True, ["3"], True)
    line.confirm_sections()
    far.desk.told = knew
    far.sync()
    assert not line.state().blocked


def test_a_train_sent_by_a_desk_that_had_not_heard_of_the_restore_is_lawful(line, station, back_up, settled):
    neral = station("NRL")
    back_up()(neral)
    line.wait(5)
    neral.despatches("1", followed=True)
    state = settled(neral)
    assert (neral.trains, state.irregular, HELD in neral.look()) == (["1"], False, True)


def test_an_arrival_is_recorded_and_taken_back_without_lifting_the_hold(line, either, back_up, settled):
    line.despatch()
    far = either("JTT")
    back_up()(far)
    far.sync()
    far.takes_in("101", "staff")
    far.takes_back()
    assert (settled(far).blocked, far.trains) == (True, ["101"])


def test_a_desks_own_trains_come_back_with_their_tickets_and_wait_to_be_confirmed(
    line, station, back_up, settled
):
    neral, far = station("NRL"), station("JTT", has_desk=False)
    restore = back_up()
    for train in ("1", "3"):
        neral.despatches(train, followed=True)
        neral.sync()
        line.wait(15)
    restore(neral, far)
    taps(far, AS_SHOWN)
    state = settled(neral)
    assert ([m.tokens for m in state.on_line], state.irregular) == ([("ticket",)] * 2, False)
    assert "Before the restore" not in neral.look()
    taps(neral, AS_SHOWN)
    assert settled(neral).blocked
    taps(far, AS_SHOWN)
    assert not settled(neral).blocked


def test_a_lost_despatch_is_entered_from_the_paper_book(line, station, back_up, settled):
    neral = station("NRL", has_desk=False)
    line.wait(-30)
    left = time_text(line.now() + 600)
    back_up()(neral)
    line.wait(30)
    neral.records("late", train="1", followed="no", given_at=left, left_at=left)
    assert (neral.trains, settled(neral).irregular, HELD in neral.look()) == (["1"], False, True)


def test_a_desk_of_an_earlier_release_is_held_and_told_nothing_that_it_cannot_read(line, station, back_up):
    neral = station("NRL")
    neral.despatches("1", followed=True)
    neral.sync()
    back_up()(neral)
    neral.sync()
    told = next(one for one in neral.desk.told["sections"] if one["figures"]["code"] == "NRL-JTT")
    assert told["shared"]["state"].keys() == {"staff", "on_line", "last_departure", "unsettled"}
    assert "restored" not in [json.loads(entry["body"])["event"]["do"] for entry in told["entries"]]


def test_a_state_that_the_server_never_sealed_is_not_shown(line, station):
    far = station("JTT")
    for told in far.desk.told["sections"]:
        told["shared"] |= {
            "seq": 99,
            "state": {"staff": {"place": "lost"}, "on_line": [{"train": "1", "origin": "NRL"}]},
        }
    far.desk.told["version"] = ""
    far.sync()
    assert not line.state().blocked
