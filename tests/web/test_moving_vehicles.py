"""The next stations hear nothing else of a breakdown, so their last word of moving vehicles must be what stands."""

import random

import pytest
from sqlalchemy import select

from crewapp.clock import system_clock
from crewapp.register.models import Incident
from harness.breakdowns import acknowledge_alarms, alarms_of, cards_of, page_of, send_help, start_relief
from harness.stations import Station

pytestmark = pytest.mark.both_databases

MOVING = "Vehicles of train 101 are moving by themselves They were last seen at km {}"
STOPPED = "Vehicles of train 101 are no longer reported to be moving"


@pytest.fixture(autouse=True)
def train(line):
    line.fixed = system_clock()
    line.despatch()


class NextStation:
    """He reads each alarm, and may answer it. An alarm that only vanishes tells him nothing."""

    def __init__(self, visit):
        self.visitor, self.last_word = visit("SM-WTP"), ""

    def listens(self, *, answers=True):
        cards = cards_of(self.visitor)
        assert len(cards) <= 1, cards
        alarms = [f"{card['title']} {card['detail']}" for card in cards if card["rings"]]
        self.last_word = alarms[0] if alarms else self.last_word
        if answers:
            acknowledge_alarms(self.visitor)
        return self.last_word


@pytest.mark.parametrize("has_desk", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_his_last_word_follows_every_call_and_every_taking_back(line, visit, has_desk, seed):
    chance, calls = random.Random(seed), []
    neral, next_station = Station(line, "NRL", has_desk=has_desk), NextStation(visit)
    for turn in range(9):
        if calls and chance.random() < 0.45:
            calls.pop()
            neral.takes_back()
        else:
            calls.append((chance.choice(("rolling", "rolling", "no-power")), chance.choice(("3.4", "2.1"))))
            assert neral.hears("101", cause=calls[-1][0], engine_km=calls[-1][1]).is_recorded
        neral.sync()
        was_warned = bool(next_station.last_word)
        heard = next_station.listens(answers=chance.random() < 0.7)
        if calls and calls[-1][0] == "rolling":
            assert heard.startswith(MOVING.format(calls[-1][1])), (turn, calls)
        else:
            assert heard.startswith(STOPPED) if was_warned else not heard, (turn, calls)
        line.wait(0.1)


def test_the_station_that_is_told_that_they_have_stopped_is_shown_how_to_say_so_and_is_not_rung(line, visit):
    neral = Station(line, "NRL", has_desk=False)
    assert "If the vehicles have stopped" not in neral.look("advice", train="101")
    neral.hears("101", cause="rolling")
    (incident,) = line.rows(select(Incident.id).filter_by(status="open"))
    assert "Water Pipe, who must act" in neral.look(f"/incidents/{incident}")
    assert "If the vehicles have stopped" in neral.look("advice", train="101")
    neral.hears("101", cause="other")
    assert alarms_of(visit("SM-NRL")) == []
    assert alarms_of(visit("SM-WTP")) == [f"{STOPPED} At km 3.4."]


def test_a_crews_correction_stands_him_down_and_a_call_does_not_overrule_the_crew(line, visit):
    guard, next_station = line.enrol("GUARD"), NextStation(visit)
    visit().sync(first := line.advice(guard, cause="rolling"))
    Station(line, "NRL", has_desk=False).hears("101", cause="other")
    assert next_station.listens(answers=False).startswith(MOVING.format("3.4"))
    visit().sync(
        line.advice(guard, seq=2, incident=first.document["incident"], replaces=bytes.fromhex(first.digest))
    )
    assert next_station.listens().startswith(STOPPED)


def test_he_is_stood_down_when_the_train_is_in_and_warned_again_if_that_is_taken_back(line, visit):
    jumapatti, next_station = Station(line, "JTT", has_desk=False), NextStation(visit)
    visit().sync(line.advice(line.enrol("GUARD"), cause="rolling"))
    next_station.listens()
    line.wait(30)
    jumapatti.takes_in("101", "staff", insisting=True)
    line.enter("line_unfit", "NRL")
    assert next_station.listens() == f"{STOPPED} The register no longer shows that train as disabled."
    jumapatti.takes_back()
    assert next_station.listens().startswith(MOVING.format("3.4"))


def test_he_is_stood_down_only_when_the_last_unsigned_report_is_dismissed(line, visit):
    reports, heard = [line.advice(None, cause="rolling", engine_km=km) for km in ("3.4", "3.6")], []
    visit().sync(*reports)
    acknowledge_alarms(visit("SM-WTP"))
    for report in reports:
        visit("SM-NRL").submit(page_of(report), train="dismiss", reason="A hoax")
        heard.append([said.startswith(STOPPED) for said in alarms_of(visit("SM-WTP"))])
    assert heard == [[False, False], [True]]


def test_a_warning_stays_in_the_next_stations_sight_and_rings_again_when_either_end_has_moved(line, visit):
    neral = Station(line, "NRL", has_desk=False)
    neral.hears("101", cause="rolling", rear_km="3.2")
    for who in ("SM-JTT", "SM-WTP", "CONTROL"):
        acknowledge_alarms(visit(who))
    assert [[card["rings"] for card in cards_of(visit(who))] for who in ("SM-WTP", "SM-JTT")] == [[False], []]
    neral.hears("101", cause="rolling", rear_km="1.8", insisting=True)
    assert NextStation(visit).listens().startswith(MOVING.format("3.4 – 1.8"))


def test_a_relief_engine_is_told_that_they_move_by_one_order_and_the_trains_arrival_ends_the_warning(
    line, visit
):
    line.despatch("AIT", "101", "AIT-KNH")
    ait = Station(line, "AIT", "AIT-KNH", has_desk=False)
    ait.hears("101", cause="rolling")
    handed = visit("SM-AIT").read(send_help(visit("SM-AIT"), cause="rolling").location)
    assert "They may no longer be at the km that is given." in handed[handed.index("Tell its Loco Pilot") :]
    start_relief(visit("SM-AIT"))
    for km, cause in (("3", "rolling"), ("2.5", "other"), ("2", "rolling")):
        line.wait(1)
        ait.hears("101", cause=cause, engine_km=km)
    (order,) = [card for card in cards_of(visit("SM-AIT")) if card["done"]]
    assert order["title"].startswith("Vehicles are moving by themselves. Engine LE1")
    line.enter("arrive", "AIT", "101", "AIT-KNH", complete=True)
    assert any(said.startswith(STOPPED) for said in alarms_of(visit("SM-KNH")))
    assert not any("moving by themselves" in said for said in alarms_of(visit("SM-KNH")))


@pytest.mark.parametrize("has_desk", [False, True])
def test_more_words_about_a_train_that_is_disabled_already_ring_and_the_form_leads_to_the_advice(
    line, visit, has_desk
):
    neral = Station(line, "NRL", has_desk=has_desk)
    neral.hears("101", note="No power")
    neral.sync()
    acknowledge_alarms(visit("SM-JTT"))
    line.wait(1)
    assert neral.address("advice", train="101") in neral.look("enter/disabled", train="101").links
    neral.records("enter/disabled?train=101", remark="A coach is rolling")
    neral.sync()
    (said,) = alarms_of(visit("SM-JTT"))
    assert "“A coach is rolling”" in said


def test_a_form_that_was_opened_earlier_keeps_the_words_that_came_meanwhile(line, visit):
    neral, jumapatti = (Station(line, code, has_desk=False) for code in ("NRL", "JTT"))
    neral.hears("101", cause="rolling")
    opened = neral.look("advice", train="101")
    jumapatti.hears("101", cause="rolling", engine_km="3", hurt="hurt", note="Brakesman fell")
    assert neral.send("advice", opened, engine_km="2.5").is_recorded
    assert "“Brakesman fell”" in NextStation(visit).listens()


def test_he_is_stood_down_when_a_desk_dismisses_the_report(line, visit):
    neral = Station(line, "NRL", has_desk=True)
    visit().sync(line.advice(None, cause="rolling"))
    neral.sync()
    acknowledge_alarms(visit("SM-WTP"))
    (dismissing,) = [link for link in neral.look().links if "advice_settled" in link and "train" not in link]
    neral.records(dismissing, reason="A hoax")
    neral.sync()
    assert NextStation(visit).listens().startswith(STOPPED)


@pytest.mark.parametrize("ending", ["report_withdrawn", "recovered"])
def test_a_second_train_reported_moving_at_the_same_place_has_its_own_warning(line, visit, ending):
    neral = Station(line, "NRL", has_desk=False)
    neral.takes_back()
    neral.records("enter/withdraw?train=101", reason="To be followed")
    neral.despatches("101", followed=True)
    line.wait(16)
    neral.despatches("205", followed=True)
    for train in ("205", "101"):
        neral.hears(train, cause="rolling")
    neral.records(f"enter/{ending}?train=205", reason="The wrong train")
    assert [said.startswith(MOVING.format("3.4")) for said in alarms_of(visit("SM-WTP"))] == [True]


def test_a_warning_does_not_stay_on_a_section_whose_advice_is_matched_to_another(line, visit):
    report = line.advice(None, cause="rolling", section="JTT-WTP", train="777", engine_km="9")
    visit().sync(report)
    acknowledge_alarms(visit("SM-NRL"))
    visit("CONTROL").submit(page_of(report), train="NRL-JTT 101", reason="The wrong section")
    assert any(
        said.startswith("Not digitally signed. Vehicles of train 101")
        or said.startswith("Vehicles of train 101 are moving")
        for said in alarms_of(visit("SM-WTP"))
    )
    line.enter("report_withdrawn", "NRL", "101")
    assert [card["title"] for card in cards_of(visit("SM-NRL")) if "are moving" in card["title"]] == []
