"""No true day leaves a station stuck until its link returns. Unless a test syncs them, the ends are apart."""

import pytest
from sqlalchemy import select

from crewapp.clock import moment_text
from crewapp.register.models import Authority, Incident
from crewapp.rules.line.state import Staff
from harness.breakdowns import acknowledge_alarms, alarms_of
from harness.stations import WORD

HELP = {"train": "LE1", "escort": "assistant", "engine_km": "3.4", "cause": "no-power"}


def is_clear(state):
    return (state.on_line, state.blocked, state.unsure) == ((), False, "")


@pytest.mark.parametrize("first", ["the advice", "the staff"])
def test_help_goes_to_a_train_that_holds_nothing_because_its_assistant_brought_the_staff(
    line, either, station, first
):
    neral = either("NRL")
    station("JTT")
    neral.despatches("101")
    line.wait(90)
    if first == "the staff":
        neral.records("enter/staff_received", brought="road")
    assert neral.hears("102", holds="nothing", insisting=True).is_recorded
    if first == "the advice":
        neral.records("enter/staff_received", brought="messenger")
    neral.records("assist?train=102", **HELP)


@pytest.mark.parametrize(
    "kind", [{"banker": "returns"}, {"stops_in_section": True}], ids=["rear engine", "material"]
)
def test_the_staffs_arrival_shows_that_whatever_held_it_has_turned_back(line, either, station, settled, kind):
    neral, jumapatti = station("NRL"), either("JTT")
    neral.despatches("101", **kind)
    settled(neral, jumapatti)
    line.wait(30)
    neral.takes_in("101 (R)" if "banker" in kind else "101", "staff")
    jumapatti.takes_in("101", "ticket") if "banker" in kind else None
    neral.despatches("205")
    line.wait(30)
    jumapatti.takes_in("205", "staff", insisting=True)
    assert jumapatti.may_despatch
    assert is_clear(settled(jumapatti, neral))


@pytest.mark.parametrize("first", ["NRL", "JTT"])
def test_word_from_the_other_end_clears_a_train_that_was_hauled_there(line, either, station, settled, first):
    neral, jumapatti = either("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(20)
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    line.wait(60)
    jumapatti.takes_in("101", "ticket")
    jumapatti.takes_in("LE1", "staff")
    jumapatti.despatches("102")
    line.wait(30)
    neral.takes_in("102", "staff", insisting=True)
    assert not neral.may_despatch
    for train in ("101", "LE1"):
        assert neral.address("enter/train_is_out", train=train) in neral.look().links
        neral.records(f"enter/train_is_out?train={train}", **WORD)
    assert neral.may_despatch
    assert "The other Station Master · By telephone · Private Number 42" in neral.look()
    assert is_clear(settled(*(neral, jumapatti)[:: 1 if first == "NRL" else -1]))


def test_word_that_the_other_ends_entries_contradict_is_an_irregularity(line, either, station, settled):
    neral, jumapatti = either("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(30)
    jumapatti.takes_in("101", "ticket", complete="no")
    neral.records("enter/train_is_out?train=101", **WORD)
    state = settled(neral, jumapatti)
    assert (state.irregular, state.in_trouble.train) == (True, "101")


def test_word_ends_the_doubt_that_comes_with_a_staff_by_road(line, either, station, settled):
    neral, jumapatti = station("NRL"), either("JTT")
    neral.records("enter/staff_sent", reason="By jeep")
    line.wait(20)
    jumapatti.records("enter/staff_received", brought="road")
    assert not jumapatti.may_despatch
    jumapatti.records("enter/nothing_coming", **WORD)
    assert jumapatti.may_despatch
    assert is_clear(settled(jumapatti, neral))


@pytest.mark.both_databases
def test_a_paper_book_is_entered_after_the_other_end_has_recorded_later_movements(
    line, either, station, settled
):
    neral, jumapatti = station("NRL", has_desk=False), either("JTT")
    times = [moment_text(line.now() + 60 * minutes) for minutes in (5, 25, 95)]
    line.wait(35)
    jumapatti.takes_in("101", "ticket")
    line.wait(20)
    jumapatti.takes_in("103", "staff")
    line.wait(5)
    jumapatti.despatches("102")
    jumapatti.sync()
    line.wait(60)
    neral.records(
        "late", train="101", followed="yes", paper_numbers="B/17", given_at=times[0], left_at=times[0]
    )
    too_soon = neral.fill("late", train="103", followed="no", given_at=times[0], left_at=times[0])
    assert "Fifteen minutes have not passed" in too_soon
    neral.records("late", train="103", followed="no", given_at=times[1], left_at=times[1])
    neral.takes_in("102", "staff", happened_at=times[2])
    state = settled(neral, jumapatti)
    assert (is_clear(state), state.staff) == (True, Staff("station", "NRL"))
    assert [(paper.number, paper.status) for paper in line.rows(select(Authority))] == [("B/17", "cancelled")]


def test_with_its_desk_off_for_the_night_a_station_sends_the_staff_by_road(line, either, station, settled):
    neral, jumapatti = station("NRL"), either("JTT")
    line.wait(120)
    neral.is_at_desk = False
    assert not neral.fill("enter/staff_sent", reason="By jeep", caution=False).is_recorded
    neral.records("enter/staff_sent", reason="By jeep")
    line.wait(20)
    jumapatti.sync()
    jumapatti.records("enter/staff_received", brought="sent")
    jumapatti.sync()
    assert jumapatti.may_despatch
    assert is_clear(settled(jumapatti, neral))


def test_a_newly_deputed_pilot_guard_gives_his_authority_at_a_desk_that_had_not_heard_of_him(
    line, station, visit, settled
):
    ketti = station("KXT", "ONR-KXT")
    line.enter("depute", "ONR", section="ONR-KXT", pilot_guard="GUARD")
    line.despatch("ONR", "101", "ONR-KXT", pilot_guard="GUARD")
    code = visit("GUARD").get("/api/v1/me").json["desk_code"]
    line.wait(35)
    ketti.takes_in("101", "pilot-guard")
    assert "If another has been deputed, record that first" in ketti.authorises("102", pilot_code=code)
    ketti.records("enter/depute", pilot_guard="GUARD", pilot_name="Demo Guard", pilot_code=code)
    ketti.despatches("102", pilot_code=code)
    state = settled(ketti)
    assert (state.pilot_guard, state.staff, state.irregular) == ("GUARD", Staff("train", "102"), False)


@pytest.mark.both_databases
@pytest.mark.parametrize("where", ["at the desk", "on the pages"])
def test_an_entry_is_taken_back_after_it_has_been_sent(line, station, settled, where):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(30)
    jumapatti.takes_in("101", "ticket")
    assert settled(jumapatti, neral).on_line == ()
    jumapatti.is_at_desk = where == "at the desk"
    jumapatti.takes_back()
    assert jumapatti.trains == ["101"]
    neral.records("enter/note", reason="Made before it heard of that")
    state = settled(jumapatti, neral)
    assert ([one.train for one in state.on_line], state.irregular) == (["101"], False)
    assert line.rows(select(Authority.status)) == ["issued"]


def test_taking_back_a_sent_entry_that_the_other_end_has_acted_on_is_an_irregularity(line, station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(30)
    jumapatti.takes_in("101", "ticket")
    settled(jumapatti, neral)
    neral.despatches("103", speed="50")
    jumapatti.takes_back()
    assert settled(jumapatti, neral).irregular


def test_a_sync_does_not_undo_a_change_of_charge(line, station):
    neral = station("NRL")
    line.wait(1)
    neral.records("/station/charge", taken_by="Night Master", agreed=True)
    neral.sync()
    assert "In charge: Night Master" in neral.look("/station/")
    line.wait(1)
    neral.desk.client.sign_in("SM-NRL")
    neral.sync()
    assert "In charge: Demo SM Neral" in neral.look("/station/")


def test_alarms_stop_when_their_cause_has_gone(line, either, visit):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101")
    neral.sync()
    assert alarms_of(visit("CONTROL"))
    neral.records("enter/report_withdrawn?train=101", reason="It was another train")
    neral.sync()
    (said,) = alarms_of(visit("CONTROL"))
    assert said.startswith("NRL has taken back an entry")
    acknowledge_alarms(visit("CONTROL"))
    line.enter("irregularity", "NRL")
    line.enter("reconcile", "NRL")
    assert alarms_of(visit("CONTROL")) == []


@pytest.mark.parametrize(
    ("km", "holds"), [("3.4", False), ("1.2", True)], ids=["same place", "another place"]
)
def test_a_signed_advice_for_a_rescue_that_is_over_holds_nothing(line, either, visit, km, holds):
    line.despatch(followed=True)
    neral = either("NRL")
    line.wait(10)
    advice = line.advice(line.enrol("GUARD"), engine_km=km)
    line.wait(30)
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    line.wait(60)
    for train, held in (("LE1", "staff"), ("101", "ticket")):
        neral.takes_in(train, held)
    neral.sync()
    visit().sync(advice)
    assert (line.state().blocked, bool(alarms_of(visit("CONTROL")))) == (holds, holds)
    assert len(line.rows(select(Incident).where(Incident.status == "closed"))) == 1


def test_a_reissued_paper_keeps_its_escort(line, either):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    assert neral.look("assist", train="101", in_place_of="LE1").as_filled()["escort"] == "assistant"


def test_taking_back_a_derailed_trains_arrival_brings_back_its_advice_and_the_hold_on_the_line(
    line, either, visit, settled
):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101", engine_km="4.7", cause="derailed")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    assert "Record the line fit" not in neral.look()
    neral.takes_in("101", "ticket", insisting=True)
    neral.takes_in("LE1", "staff")
    neral.records("enter/line_fit?train=101", vouched_by="Section Engineer")
    neral.takes_back(2)
    for _synced in range(2):
        assert neral.look("assist", train="101").as_filled()["engine_km"] == "4.7"
        assert "The line is reported damaged or blocked" in neral.look()
        assert not settled(neral).irregular
    assert any("101 is disabled" in alarm for alarm in alarms_of(visit("SM-JTT")))


def test_taking_back_a_departure_is_questioned_once_more_has_been_heard(line, either):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    neral.records("enter/disabled?train=101")
    departure = [link for link in neral.look().links if link.endswith("take-back")][-1]
    assert "Taking it back records that it did not happen" in neral.look(departure)
    assert "this says that train 101 never left" in neral.fill(departure, reason="Wrong number")


def test_a_recovered_train_starts_back_from_the_far_end_on_the_bases_word(line, station, settled):
    line.despatch("AIT", "101", "AIT-KNH")
    line.enter("disabled", "AIT", "101", "AIT-KNH")
    konch = station("KNH", "AIT-KNH")
    line.enter("recovered", "AIT", "101", "AIT-KNH")
    konch.takes_in("101", "staff", insisting=True)
    assert not konch.fill("enter/depart?train=101").is_recorded
    konch.records("enter/no_help_sent?train=101", **WORD)
    konch.records("enter/depart?train=101")
    assert not settled(konch).blocked


def test_a_one_train_despatch_is_entered_from_the_book_after_a_false_start(line, station, settled):
    ait, konch = station("AIT", "AIT-KNH", has_desk=False), station("KNH", "AIT-KNH")
    left = moment_text(line.now())
    konch.takes_in("101", "staff")
    konch.sync()
    line.wait(5)
    ait.records("enter/depart?train=101", insisting=True)
    ait.takes_back()
    ait.records("late", train="101", given_at=left, left_at=left)
    state = settled(konch, ait)
    assert ([(one.train, one.stage) for one in state.on_line], state.irregular) == (
        [("101", "at-far-end")],
        False,
    )


def test_a_guard_has_his_desk_code_before_he_is_deputed(line, station, visit, settled):
    coonoor, code = station("ONR", "ONR-KXT"), visit("GUARD").get("/api/v1/me").json["desk_code"]
    coonoor.records("enter/depute", pilot_guard="GUARD", pilot_name="Demo Guard", pilot_code=code)
    settled(coonoor)
    coonoor.despatches("101", pilot_code=code)


def test_a_guard_with_no_desk_code_chooses_one_that_lasts_until_his_account_is_closed(
    line, station, visit, settled
):
    coonoor = station("ONR", "ONR-KXT")
    assert "If he has none, he chooses" in coonoor.look("enter/depute")
    coonoor.records("enter/depute", pilot_guard="GUARD", pilot_name="Demo Guard", pilot_code="135790")
    settled(coonoor)
    assert coonoor.authorises("101", pilot_code="135790").is_recorded
    coonoor.records(coonoor.address("enter/withdraw", train="101"), reason="Not ready")
    visit("ADMIN").submit("/admin/people/edit/GUARD/disable", "/admin/people/edit/GUARD")
    settled(coonoor)
    assert "That is not the desk code" in coonoor.authorises("101", pilot_code="135790")
