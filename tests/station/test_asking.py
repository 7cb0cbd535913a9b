"""A station asks instead of guessing. Unless a test syncs them, the two ends hear nothing of each other."""

from urllib.parse import quote_plus

import pytest

from crewapp.rules.line.state import Staff
from harness.stations import WORD


def test_a_returning_rear_engine_under_its_loco_number_is_questioned_and_erases_no_train(
    line, either, station
):
    neral = either("NRL")
    station("JTT")
    neral.despatches("101", banker="returns")
    line.wait(8)
    stranger = {"train": "7123", "holds": "staff", "complete": "yes"}
    assert neral.address("enter/arrive", train="101 (R)") in neral.look("enter/arrive").links
    assert "The rear engine 101 (R) is still out" in neral.fill("enter/arrive", **stranger)
    neral.records("enter/arrive", insisting=True, **stranger)
    assert neral.trains == ["101", "101 (R)"]
    assert not neral.authorises("103", speed="50").is_recorded


def test_a_stations_own_last_departure_keeps_its_15_minutes_and_its_speed(line, either, station):
    neral = either("NRL")
    station("JTT")
    neral.despatches("101")
    line.wait(8)
    stranger = {"train": "7123", "holds": "staff", "complete": "yes"}
    assert "can hardly have got through yet" in neral.fill("enter/arrive", **stranger)
    neral.records("enter/arrive", insisting=True, **stranger)
    assert "Wait 7 more min" in neral.authorises("103")
    line.wait(7)
    assert "is timed at 25 km/h" in neral.authorises("103", speed="50")
    assert neral.authorises("103").is_recorded


@pytest.mark.parametrize("link", ["up", "down"])
def test_the_ticket_of_a_train_whose_rear_engine_has_the_staff_brings_the_staff(line, station, settled, link):
    neral, jumapatti = station("NRL"), station("JTT")
    ticket = neral.despatches("101", banker="through")
    if link == "up":
        settled(neral, jumapatti)
    line.wait(30)
    jumapatti.records(jumapatti.desk.scan(ticket)["go"].lstrip("#"), complete="yes")
    assert jumapatti.may_despatch
    state = settled(neral, jumapatti)
    assert (state.staff, state.on_line, state.blocked) == (Staff("station", "JTT"), (), False)


def test_a_found_staff_proves_nothing_about_the_line(line, either, station, settled):
    line.enter("staff_lost", "NRL")
    neral, jumapatti = station("NRL"), either("JTT")
    line.wait(1)
    neral.records("enter/staff_found")
    neral.fill("enter/nothing_coming", **WORD) if "is not known" in neral.look() else None
    neral.despatches("101", followed=True)
    neral.records("enter/staff_sent", reason="By jeep")
    jumapatti.records("enter/staff_found")
    assert "what the other station has sent is not known" in jumapatti.authorises("102")
    state = settled(neral, jumapatti)
    assert ([one.train for one in state.on_line], state.staff.at, state.irregular) == (["101"], "JTT", False)


def test_the_train_that_a_note_names_is_not_taken_for_an_earlier_one_of_that_number(
    line, either, station, settled
):
    neral, jumapatti = station("NRL"), either("JTT")
    neral.despatches("LE", followed=True)
    line.wait(30)
    settled(neral, jumapatti)
    jumapatti.takes_in("LE", "ticket")
    settled(neral, jumapatti)
    line.wait(5)
    neral.despatches("LE", followed=True)
    neral.records("enter/staff_sent", reason="By jeep")
    line.wait(10)
    note = neral.staff_note()
    by_scan = (
        jumapatti.desk.scan(note)["go"] if jumapatti.desk else f"enter/staff_received?note={quote_plus(note)}"
    )
    jumapatti.records(by_scan.lstrip("#"))
    assert "Train LE from the other end is still in the section" in jumapatti.authorises("102")


def test_a_known_ticket_train_entered_as_holding_the_staff_is_questioned(line, either, station):
    line.despatch(followed=True)
    station("NRL")
    jumapatti = either("JTT")
    line.wait(30)
    asked = jumapatti.fill("enter/arrive?train=101", holds="staff", complete="yes")
    assert "The register says that train 101 was given: Train-staff Ticket." in asked
    assert jumapatti.trains == ["101"]


def test_control_is_shown_the_train_that_was_sent_against_a_real_one(line, station, visit, settled):
    line.despatch(followed=True)
    neral, jumapatti = station("NRL"), station("JTT")
    line.wait(15)
    neral.despatches("103")
    neral.sync()
    line.wait(15)
    jumapatti.takes_in("101", "staff", insisting=True)
    jumapatti.despatches("102")
    assert settled(jumapatti, neral).irregular
    form = visit("CONTROL").get("/control/NRL-JTT/reconcile").text
    assert ('value="102"' in form, 'value="103"' in form) == (True, True)


def test_the_staff_train_that_comes_holding_nothing_has_lost_the_staff(line, either, station, settled):
    line.despatch()
    neral, jumapatti = station("NRL"), either("JTT")
    line.wait(30)
    jumapatti.takes_in("101", "nothing", insisting=True)
    assert settled(jumapatti, neral).staff == Staff("lost")
    assert not neral.may_despatch


def test_a_desk_that_has_been_off_asks_about_breakdowns_that_were_entered_elsewhere(line, station):
    neral = station("NRL")
    neral.despatches("101", followed=True)
    line.wait(20)
    assert not neral.look("despatch").options("caution")
    line.wait(60)
    neral.desk.unseen = 3600
    assert "heard of no breakdown" in neral.look("despatch")
    assert not neral.authorises("103", caution=False).is_recorded


def test_the_pages_say_that_a_silent_desk_has_not_heard_of_a_breakdown(line, station):
    line.despatch(followed=True)
    neral = station("NRL")
    line.wait(5)
    neral.is_at_desk = False
    assert "enter it there too" in neral.records("enter/disabled?train=101")


@pytest.mark.parametrize(
    ("fate", "words"), [("withdrawn", "was withdrawn"), ("cancelled", "It is spent"), ("old", "too long ago")]
)
def test_the_desks_scanner_does_not_tell_him_to_take_a_dead_ticket(line, station, fate, words):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.authorises("101", followed=True)
    ticket = neral.desk.last_paper
    if fate == "old":
        line.wait(3 * 24 * 60)
    else:
        neral.records(
            "enter/withdraw?train=101" if fate == "withdrawn" else "enter/depart?train=101", reason="No"
        )
        neral.sync()
        line.enter("arrive", "JTT", "101") if fate == "cancelled" else None
        line.wait(20)
        jumapatti.sync()
    shown = jumapatti.desk.scan(ticket)
    assert (words in shown["said"], shown["tone"], shown["go"]) == (True, "bad", "#/station/")


def test_at_a_desk_a_trains_second_ticket_is_not_taken_for_one_used_again(line, station):
    first, second = line.despatch(followed=True, banker="through")
    line.wait(20)
    jumapatti = station("JTT")
    jumapatti.records(
        jumapatti.desk.scan(first.code)["go"].lstrip("#"), complete="yes", holds="ticket", insisting=True
    )
    assert "Train 101 was recorded in at" in jumapatti.desk.scan(second.code)["said"]
    assert "It is spent" in jumapatti.desk.scan(first.code)["said"]


def test_an_advice_with_a_slip_in_its_number_is_questioned_and_can_be_taken_back(
    line, either, station, settled
):
    neral, jumapatti = either("NRL"), station("JTT")
    neral.despatches("52107", followed=True)
    line.wait(20)
    assert neral.hears("52170").options("holds")[0] == "train 52107"
    assert "52170 is one slip away from 52107" in neral.hears("52170", holds="ticket")
    assert neral.hears("52170", holds="ticket", insisting=True).is_recorded
    neral.takes_back()
    assert neral.trains == ["52107"]
    assert neral.hears("52170", holds="train 52107").is_recorded
    assert "Send help to train 52107" in neral.look()
    state = settled(neral, jumapatti)
    assert (state.in_trouble.train, len(state.on_line), state.unsettled, state.irregular) == (
        "52107",
        1,
        (),
        False,
    )


def test_an_answer_counts_only_for_the_entry_that_was_questioned(line, either, station):
    neral = either("NRL")
    station("JTT")
    neral.despatches("101")
    line.wait(5)
    asked = neral.fill("enter/arrive", train="8", holds="staff", complete="yes")
    assert not neral.send("enter/arrive", asked, train="9", means_it=asked.options("means_it")[0]).is_recorded


def test_the_busy_section_is_marked_and_keeps_its_place(line, either):
    line.despatch()
    assert "Water Pipe Neral Train coming Jumapatti – Water Pipe" in either("JTT").look("/station/")


def test_controls_board_shows_a_silent_desk(line, station, visit):
    station("NRL")
    assert "has been silent" not in visit("CONTROL").read("/control/")
    line.wait(2)
    assert "The desk at Neral has been silent since" in visit("CONTROL").read("/control/")


def test_the_staff_by_road_or_word_that_a_coming_train_went_back_is_questioned(line, either, station):
    line.despatch()
    station("NRL")
    jumapatti = either("JTT")
    line.wait(20)
    assert "It says: With train 101" in jumapatti.fill("enter/staff_received", brought="road")
    assert "This records that it went back" in jumapatti.fill("enter/train_is_out?train=101", **WORD)


def test_a_slip_from_a_train_whose_departure_has_not_been_heard_of_is_questioned(line, either):
    line.enter("authorise", "NRL", "52107")
    asked = either("JTT").fill("enter/arrive", train="52170", holds="staff", complete="yes")
    assert "52170 is one slip away from 52107" in asked


def test_a_second_train_is_not_recorded_in_with_the_one_staff_unquestioned(line, station):
    neral = station("NRL")
    neral.despatches("101")
    neral.hears("101")
    neral.records("enter/staff_received", brought="messenger")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    assert not neral.takes_in("LE1", "staff").was_questioned
    asked = neral.fill("enter/arrive?train=101", holds="staff", complete="yes")
    assert "does not have the staff or Pilot Guard on train 101. It says: At NRL." in asked


def test_a_train_that_comes_without_its_rear_engines_staff_is_logged_with_its_ticket(line, either, station):
    line.despatch(banker="through")
    station("NRL")
    jumapatti = either("JTT")
    line.wait(30)
    asked = jumapatti.fill("enter/arrive?train=101", holds="ticket", complete="yes")
    assert "The staff will be recorded as lost." in asked
    jumapatti.takes_in("101", "ticket", insisting=True)
    assert "Arrived complete 101 JTT Train-staff Ticket ·" in jumapatti.look()
