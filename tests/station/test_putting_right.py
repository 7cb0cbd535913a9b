"""Any wrong entry can be taken back, and a true one is never called irregular for want of the other end's news."""

import pytest

from crewapp.rules.line.events import Placed
from crewapp.rules.line.state import Staff
from harness.breakdowns import alarms_of
from harness.stations import WORD

HELP = {"train": "LE1", "escort": "assistant", "engine_km": "3.4", "cause": "no-power"}


@pytest.mark.parametrize("where", ["at the desk", "on the pages"])
def test_an_entry_that_cannot_be_true_is_taken_back_after_it_has_been_sent(line, station, settled, where):
    neral = station("NRL")
    neral.takes_in("999", "ticket", insisting=True)
    assert settled(neral).irregular
    neral.is_at_desk = where == "at the desk"
    neral.takes_back()
    assert not settled(neral).irregular
    assert neral.may_despatch


@pytest.mark.parametrize("where", ["at the desk", "on the pages"])
def test_an_entry_that_the_merge_refused_is_taken_back(line, station, settled, visit, where):
    line.enter("authorise", "NRL", "101")
    neral = station("NRL")
    line.enter("withdraw", "NRL", "101")
    line.wait(1)
    neral.records("enter/depart?train=101")
    assert settled(neral).irregular
    neral.is_at_desk = where == "at the desk"
    neral.takes_back()
    state = settled(neral)
    assert (state.irregular, state.on_line, state.waiting) == (False, (), None)
    assert not any("irregular" in alarm for alarm in alarms_of(visit("CONTROL")))


@pytest.mark.parametrize("syncs", [False, True], ids=["unsent", "sent"])
def test_two_wrong_entries_are_taken_back_one_after_the_other(line, either, settled, syncs):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    line.wait(1)
    neral.records("enter/disabled?train=101")
    neral.records("enter/line_unfit", reason="Meant for the other section")
    for _entry in ("line_unfit", "disabled", "depart"):
        neral.sync() if syncs else None
        neral.takes_back()
    state = settled(neral)
    assert (state.waiting.train, state.on_line, state.blocked) == ("101", (), False)


def test_an_entry_is_judged_without_a_later_one_that_was_taken_back(line, either, settled):
    neral = either("NRL")
    neral.records("enter/obstruct", reason="Shunting")
    neral.records("enter/line_unfit", reason="A slip")
    neral.records("enter/staff_lost", reason="Mislaid")
    neral.takes_back(1)
    neral.takes_back(-1)
    state = settled(neral)
    assert (state.staff, state.unfit, state.obstructed_at, state.irregular) == (Staff("lost"), (), "", False)


@pytest.mark.parametrize("where", ["at the desk", "on the pages"])
def test_a_train_that_the_other_ends_desk_never_sent_rings_until_it_is_taken_back(
    line, station, settled, visit, where
):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("52107", followed=True)
    line.wait(22)
    jumapatti.takes_in("52170", "ticket")
    settled(jumapatti)
    assert alarms_of(visit("SM-JTT")) == []
    settled(neral, jumapatti)
    assert "NRL has no record of sending it" in alarms_of(visit("SM-JTT"))[0]
    jumapatti.is_at_desk = where == "at the desk"
    jumapatti.takes_back()
    settled(jumapatti)
    assert alarms_of(visit("SM-JTT")) == []


def test_a_breakdown_entered_by_mistake_at_the_far_end_is_taken_back_on_the_bases_word(
    line, station, settled
):
    line.despatch("AIT", "101", "AIT-KNH")
    konch = station("KNH", "AIT-KNH")
    konch.records("enter/disabled?train=101")
    (link,) = {link for link in konch.look().links if link.endswith("take-back")}
    assert not konch.fill(link, reason="A wrong tap").is_recorded
    konch.records(link, reason="A wrong tap", told_by="The Master at Ait")
    assert "The Master at Ait · A wrong tap" in konch.look()
    assert not settled(konch).blocked


def test_he_is_warned_that_a_later_entry_rests_on_it_and_the_staff_is_not_left_here(line, either, station):
    station("NRL")
    jumapatti = either("JTT")
    line.wait(5)
    jumapatti.takes_in("52170", "staff")
    jumapatti.records("enter/obstruct", reason="Shunting")
    arrival = [link for link in jumapatti.look().links if link.endswith("take-back")][-1]
    assert "first take that back" in jumapatti.fill(arrival, wrong="all", reason="It had a ticket")
    jumapatti.takes_back(-1)
    assert ("An irregular movement" in jumapatti.look(), "At NRL" in jumapatti.look()) == (True, True)


def test_a_wrong_number_is_taken_back_without_saying_that_no_train_came(line, either, station):
    station("NRL")
    jumapatti = either("JTT")
    line.wait(5)
    jumapatti.takes_in("52170", "staff")
    link = next(link for link in jumapatti.look().links if link.endswith("take-back"))
    assert "record it as it really came" in jumapatti.records(link, wrong="again", reason="It is 52107")
    assert not jumapatti.may_despatch


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_a_number_is_corrected_to_one_that_the_other_end_has_recorded_in(
    visit, line, either, station, settled, answer
):
    neral, jumapatti = either("NRL"), station("JTT")
    neral.despatches("52140")
    line.wait(25)
    jumapatti.takes_in("52104", "staff")
    settled(neral, jumapatti)
    correction = {"renamed": "52104", "reason": "A slip"}
    assert "Jumapatti recorded train 52104 in" in neral.fill("enter/renumber?train=52140", **correction)
    neral.records("enter/renumber?train=52140", **correction, is_the_same=answer)
    state = settled(neral, jumapatti)
    assert (len(state.on_line), state.staff.at, state.irregular) == (int(answer == "no"), "JTT", False)
    assert not any("no record of sending" in alarm for alarm in alarms_of(visit("CONTROL")))


def test_the_section_is_held_while_both_desks_believe_that_they_have_the_staff(line, station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("52110", followed=True)
    line.wait(25)
    jumapatti.takes_in("52101", "staff")
    assert settled(neral, jumapatti).irregular
    jumapatti.takes_back()
    state = settled(jumapatti, neral)
    assert (state.staff, state.irregular) == (Staff("station", "NRL"), False)


@pytest.mark.parametrize("syncs", [False, True], ids=["unsent", "sent"])
def test_an_authority_that_was_withdrawn_unused_does_not_rest_on_a_false_arrival(
    line, either, settled, syncs
):
    line.despatch()
    jumapatti = either("JTT")
    line.wait(25)
    jumapatti.takes_in("101", "staff")
    jumapatti.despatches("102")
    jumapatti.sync() if syncs else None
    jumapatti.takes_back()
    jumapatti.records("enter/withdraw?train=102", reason="101 has not come")
    jumapatti.sync() if syncs else None
    assert not jumapatti.takes_back().was_questioned
    state = settled(jumapatti)
    assert ([one.train for one in state.on_line], state.staff.at, state.irregular) == (["101"], "101", False)


def test_a_train_that_control_gave_the_staff_is_questioned_if_it_comes_with_a_ticket(
    line, station, settled, visit
):
    line.enter("reconcile", "", "101", placed=(Placed("101", "NRL"),))
    neral, jumapatti = station("NRL"), station("JTT")
    line.wait(25)
    assert "was given: Train-staff." in jumapatti.fill(
        "enter/arrive?train=101", holds="ticket", complete="yes"
    )
    assert not jumapatti.takes_in("101", "staff").was_questioned
    assert settled(neral, jumapatti).staff == Staff("station", "JTT")
    assert alarms_of(visit("CONTROL")) == []


def test_a_known_train_that_holds_the_wrong_thing_is_not_said_never_to_have_been_sent(
    line, station, settled, visit
):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101")
    line.wait(25)
    jumapatti.takes_in("101", "ticket")
    settled(neral, jumapatti)
    assert "train 101 in, holding something other" in alarms_of(visit("CONTROL"))[0]


def test_a_staff_that_was_lost_on_the_road_and_then_reached_the_other_end_is_not_lost(line, station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.records("enter/staff_sent", reason="By jeep")
    line.wait(20)
    neral.records("enter/staff_lost", reason="The jeep has not come")
    line.wait(20)
    jumapatti.records("enter/staff_received", brought="road")
    assert settled(neral, jumapatti).staff == Staff("station", "JTT")


def test_a_rescued_trains_number_that_comes_round_with_the_staff_brings_it(line, either, station):
    station("NRL")
    line.despatch()
    line.enter("arrive", "JTT", "101", complete=False)
    line.enter("assist", "JTT", "LE1", assists="101")
    line.enter("depart", "JTT", "LE1")
    jumapatti = either("JTT")
    line.wait(90)
    assert jumapatti.takes_in("101", "staff", insisting=True).was_questioned
    assert not jumapatti.may_despatch
    jumapatti.records("enter/train_is_out?train=LE1", **WORD)
    jumapatti.records("enter/nothing_coming", **WORD)
    assert jumapatti.may_despatch


@pytest.mark.parametrize(("here", "there"), [("NRL", "JTT"), ("JTT", "NRL")])
def test_trains_that_face_each_other_after_a_false_arrival_are_shown_so(
    line, either, settled, visit, here, there
):
    line.enter("reconcile", there)
    line.despatch(there, "108")
    own = either(here)
    line.wait(25)
    own.takes_in("108", "staff")
    own.despatches("109")
    own.takes_back(1)
    facing = "Trains {} and {} may be running toward each other".format(
        *("109", "108")[:: 1 if here == "NRL" else -1]
    )
    for _synced in range(2):
        assert (facing in own.look(), "With train 108" in own.look()) == (True, True)
        settled(own)
    assert facing in alarms_of(visit("CONTROL"))[0]


def test_he_is_told_that_a_ticket_train_gets_its_old_number_back_with_its_authority(line, either, settled):
    neral = either("NRL")
    neral.despatches("52150", followed=True)
    neral.records("enter/renumber?train=52150", renamed="52105", reason="A slip")
    link = next(link for link in neral.look().links if link.endswith("take-back"))
    asked = neral.fill(link, reason="It has not left")
    assert ("Its paper says 52150" in asked, "will be held" in asked) == (True, False)
    neral.takes_back()
    state = settled(neral)
    assert (state.waiting.train, state.irregular) == ("52150", False)


def turns_back(line, neral, how):
    """The register hears that it left, and then Neral's link fails."""
    neral.despatches("101", **{"material": {"stops_in_section": True}, "rescued": {"followed": True}}[how])
    line.wait(20)
    if how == "rescued":
        neral.hears("101")
        neral.records("assist?train=101", **HELP)
        neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    neral.sync()
    line.wait(40)
    for train, held in {"material": [("101", "staff")], "rescued": [("LE1", "staff"), ("101", "ticket")]}[
        how
    ]:
        neral.takes_in(train, held)


@pytest.mark.parametrize("staff_comes", ["by train", "by road"])
@pytest.mark.parametrize("how", ["material", "rescued"])
def test_a_train_that_turned_back_unheard_of_is_a_doubt_and_no_irregularity(
    line, station, settled, visit, how, staff_comes
):
    neral, jumapatti = station("NRL"), station("JTT")
    turns_back(line, neral, how)
    if staff_comes == "by train":
        neral.despatches("205")
        line.wait(30)
        jumapatti.takes_in("205", "staff")
    else:
        neral.records("enter/staff_sent", reason="By jeep")
        line.wait(30)
        jumapatti.records("enter/staff_received", brought="road")
        jumapatti.records("enter/nothing_coming", **WORD)
    jumapatti.despatches("102", followed=True)
    state = settled(jumapatti)
    assert ([one.train for one in state.on_line], state.irregular, state.unsure) == (["102"], False, "NRL")
    assert "101" in alarms_of(visit("CONTROL"))[0]
    line.wait(16)
    assert "what the other station has sent is not known" in jumapatti.authorises("104")
    jumapatti.records("enter/nothing_coming", **WORD)
    jumapatti.despatches("104")
    state = settled(jumapatti, neral)
    assert ([one.train for one in state.on_line], state.blocked, state.unsure) == (["102", "104"], False, "")
    assert not any("101" in alarm for alarm in alarms_of(visit("CONTROL")))


def test_it_is_an_irregularity_once_the_silent_desk_is_heard_and_has_the_train_still_out(
    line, station, settled
):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", stops_in_section=True)
    neral.sync()
    line.wait(60)
    jumapatti.takes_in("205", "staff")
    jumapatti.despatches("102")
    assert not settled(jumapatti).irregular
    state = settled(neral)
    assert ([one.train for one in state.on_line], state.irregular) == (["101", "102"], True)


def test_nothing_is_presumed_for_a_ticket_train_that_is_entered_as_holding_the_staff(line, station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(15)
    neral.despatches("103")
    neral.sync()
    line.wait(10)
    jumapatti.takes_in("101", "staff")
    jumapatti.despatches("102")
    assert settled(jumapatti).irregular


def test_the_log_lists_two_desks_entries_by_their_times(line, station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(20)
    jumapatti.takes_in("101", "ticket")
    line.wait(5)
    neral.records("enter/note", reason="The last thing")
    settled(neral, jumapatti)
    log = station("NRL", has_desk=False).look().text.split("Latest entries")[1]
    assert log.index("The last thing") < log.index("Arrived") < log.index("Departed")
