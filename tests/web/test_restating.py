"""Control's statement of a section is news to both ends, whichever of them has the staff."""

import pytest

from harness.breakdowns import acknowledge_alarms, alarms_of, page_of
from harness.stations import Station

FORM = "/control/NRL-JTT/reconcile"


@pytest.fixture(autouse=True)
def train(line):
    line.despatch(followed=True)


def state(visit, train, *, disabled, **more):
    row = {"trains-0-train": train, "trains-0-origin": "NRL", "trains-0-disabled": disabled}
    return visit("CONTROL").submit(FORM, staff="NRL", reason="By telephone", **row, **more)


def all_answer(visit):
    for who in ("SM-NRL", "SM-JTT", "SM-WTP", "CONTROL"):
        acknowledge_alarms(visit(who))


@pytest.mark.parametrize("station", ["SM-NRL", "SM-JTT"])
def test_both_ends_hear_that_a_train_is_disabled_and_that_it_is_not(visit, station):
    state(visit, "101", disabled=True)
    assert alarms_of(visit(station)) == ["Train 101 is disabled or incomplete in the section. “By telephone”"]
    all_answer(visit)
    state(visit, "101", disabled=False)
    (said,) = alarms_of(visit(station))
    assert "That ends the report on train 101." in said


def test_the_statement_is_not_credited_to_the_station_that_has_the_staff(line, visit):
    visit().sync(advice := line.advice(line.enrol("GUARD"), cause="rolling"))
    all_answer(visit)
    state(visit, "101", disabled=False)
    assert any("no longer reported to be moving" in said for said in alarms_of(visit("SM-NRL")))
    assert "Neral recorded “Control stated" not in visit("CONTROL").read(page_of(advice))


def test_control_is_asked_before_a_report_is_ended_by_giving_its_train_another_number(line, visit):
    Station(line, "JTT", has_desk=False).hears("101", cause="rolling")
    assert "This ends the report on train 101" in state(visit, "103", disabled=True).text
    assert line.state().find("101")
    assert state(visit, "103", disabled=True, ends_report=True).status_code == 303


@pytest.mark.parametrize("station", ["SM-NRL", "SM-JTT"])
def test_both_ends_hear_that_control_has_taken_a_disabled_train_off_the_line(line, visit, station):
    visit().sync(line.advice(line.enrol("GUARD")))
    all_answer(visit)
    state(visit, "", disabled=False)
    (said,) = alarms_of(visit(station))
    assert said.startswith("Control has stated where the staff and trains are")
    assert "That ends the report on train 101." in said


def test_a_crews_later_correction_rings_though_control_has_cleared_the_section(line, visit):
    guard = line.enrol("GUARD")
    visit().sync(first := line.advice(guard))
    line.wait(5)
    state(visit, "", disabled=False)
    all_answer(visit)
    line.wait(5)
    same = {"incident": first.document["incident"], "seq": 2, "replaces": bytes.fromhex(first.digest)}
    visit().sync(line.advice(guard, front_metres=[250, 500, 510], **same))
    (said,) = alarms_of(visit("SM-JTT"))
    assert said.startswith("Train 101: its crew has written a new advice since its breakdown was closed")
