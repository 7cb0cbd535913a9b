"""What a station believes about a breakdown, when it is told more than once."""

import pytest
from sqlalchemy import select

from crewapp.register.models import Authority, Incident
from harness.breakdowns import alarms_of

RELIEF = {"train": "LE1", "escort": "assistant"}
DIFFER = "Reports differ on where the train is: km 0/8; 2/3."


@pytest.fixture
def neral(line, either):
    line.despatch(followed=True)
    return either("NRL")


def offered(station, *names, **query):
    filled = station.look("assist", train="101", **query).as_filled()
    return tuple(filled.get(name) for name in names)


def controls_pages(line, visit):
    (incident,) = line.rows(select(Incident.id).where(Incident.status == "open"))
    return [visit("CONTROL").read(page) for page in ("/control/", f"/incidents/{incident}")]


def test_a_later_hearing_is_in_force_and_keeps_what_it_left_blank(line, neral, visit, settled):
    neral.hears("101", engine_km="2/3", rear_km="2/4", cause="engine-dead")
    neral.hears("101", engine_km="2/3", cause="derailed", hurt="hurt")
    neral.hears("101", engine_km="", cause="fire")
    assert offered(neral, "engine_km", "rear_km", "cause") == ("2/3", "2/4", "fire")
    assert "Someone is hurt" in neral.look("assist", train="101")
    assert "Someone is hurt · km 2/3 – 2/4 · Fire" in neral.look()
    settled(neral)
    assert all("Someone is hurt · km 2/3 – 2/4 · Fire" in page for page in controls_pages(line, visit))


def test_the_form_opens_with_what_stands_and_he_can_empty_a_box(neral):
    neral.hears("101", rear_km="3.2", hurt="hurt")
    filled = neral.look("advice", train="101").as_filled()
    assert (filled["engine_km"], filled["rear_km"], filled["hurt"]) == ("3.4", "3.2", "hurt")
    neral.records("advice?train=101", rear_km="", hurt="nobody-hurt")
    assert offered(neral, "engine_km", "rear_km") == ("3.4", "")
    assert "Someone is hurt" not in neral.look("assist", train="101")


def test_the_last_vehicle_is_not_left_behind_when_the_engines_km_is_corrected(neral):
    neral.hears("101", rear_km="3.2")
    asked = neral.fill("advice?train=101", engine_km="1.4")
    assert "the last vehicle is still at km 3.2" in asked
    assert not asked.is_recorded
    neral.hears("101", engine_km="1.4")
    assert offered(neral, "engine_km", "rear_km") == ("1.4", "")


def test_word_that_adds_to_the_crews_signed_advice_is_not_lost(line, neral, visit, settled):
    visit().sync(line.advice(line.enrol("GUARD"), rear_km=None))
    neral.sync()
    neral.hears("101", rear_km="3.2", cause="derailed", hurt="hurt")
    assert offered(neral, "rear_km", "cause") == ("3.2", "derailed")
    form = neral.look("assist", train="101")
    assert "Someone is hurt" in form
    assert "Another report gives the cause as: Engine gives no power" in form
    assert settled(neral).unfit


def test_a_hearing_supersedes_the_relief_paper_only_if_the_paper_would_read_otherwise(neral, visit, settled):
    neral.hears("101")
    neral.records("assist?train=101", **RELIEF)
    neral.hears("101", hurt="hurt")
    assert not settled(neral).waiting.superseded
    neral.hears("101", cause="brakes")
    assert settled(neral).waiting.superseded
    assert "still reported at km 3.4" in alarms_of(visit("CONTROL"))[0]
    neral.hears("101", rear_km="3.2")
    settled(neral)
    assert "says km 3.4. Train 101 is now reported at km 3.2." in alarms_of(visit("CONTROL"))[0]


def test_a_cause_corrected_on_the_relief_form_stands_until_later_word(line, neral, visit, settled):
    neral.hears("101")
    neral.records("assist?train=101", **RELIEF, cause="derailed", rear_km="3.2")
    assert offered(neral, "cause", "rear_km", in_place_of="LE1") == ("derailed", "3.2")
    neral.records("enter/withdraw?train=LE1", reason="It will not start")
    settled(neral)
    assert offered(neral, "cause") == ("derailed",)
    assert all("km 3.4 – 3.2 · Derailment" in page for page in controls_pages(line, visit))
    line.wait(1)
    neral.hears("101", cause="brakes")
    assert offered(neral, "cause") == ("brakes",)


def test_places_that_differ_are_both_given_until_a_station_settles_it(line, neral, station, visit, settled):
    jumapatti = station("JTT")
    neral.hears("101", engine_km="2/3")
    neral.hears("101", engine_km="0/8")
    neral.records("assist?train=101", **RELIEF)
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    line.wait(5)
    jumapatti.hears("101", engine_km="2/3")
    settled(neral, jumapatti)
    alarm = alarms_of(visit("SM-NRL"))[0]
    assert DIFFER in alarm
    assert "now reported" not in alarm
    assert all(DIFFER in page for page in (neral.look(), jumapatti.look(), *controls_pages(line, visit)))
    assert (offered(neral, "engine_km"), offered(jumapatti, "engine_km")) == (("0/8",), ("2/3",))
    (paper,) = line.rows(select(Authority.code).where(Authority.train == "LE1"))
    assert visit().verify(paper)["corrected_km"] == "0/8; 2/3"

    neral.hears("101", engine_km="0/8")
    settled(neral, jumapatti)
    assert "Reports differ" not in jumapatti.look()
    assert not any("2/3" in alarm for alarm in alarms_of(visit("SM-NRL")))


def test_an_injury_is_on_the_relief_paper_and_he_is_told_to_get_medical_help(line, neral, visit, settled):
    neral.hears("101", cause="derailed", hurt="hurt")
    assert "ask for medical help" in neral.look()
    assert "Someone is hurt" in neral.records("assist?train=101", **RELIEF)
    settled(neral)
    (paper,) = line.rows(select(Authority.code).where(Authority.train == "LE1"))
    assert visit().verify(paper)["document"]["hurt"] == "hurt"


def test_km_that_put_the_engine_behind_its_train_are_questioned_before_the_paper_is_issued(neral):
    neral.hears("101")
    asked = neral.fill("assist?train=101", **RELIEF, engine_km="3.2", rear_km="3.4")
    assert ("behind its last vehicle" in asked, asked.is_recorded) == (True, False)
    neral.records("assist?train=101", **RELIEF, engine_km="3.2", rear_km="3.4", ends_checked=True)


def test_an_engine_that_has_left_is_warned_of_the_end_that_it_will_meet(line, neral, visit, settled):
    neral.hears("101", engine_km="3.4", rear_km="3.2")
    neral.records("assist?train=101", **RELIEF)
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    said = neral.hears("101", engine_km="2.4", rear_km="2.2")
    warning = "says km 3.2. Train 101 is now reported at km 2.2."
    assert warning in said or not neral.desk
    assert "Warn the Loco Pilot of LE1" in neral.look()
    settled(neral)
    assert warning in alarms_of(visit("CONTROL"))[0]
    (paper,) = line.rows(select(Authority.code).where(Authority.train == "LE1"))
    assert visit().verify(paper)["corrected_km"] == "2.2"
    neral.hears("101", engine_km="1.4")
    settled(neral)
    assert (
        "km 1.4. Warn its Loco Pilot by any means. That km is the train’s far end"
        in alarms_of(visit("CONTROL"))[0]
    )


def test_a_km_that_is_corrected_by_word_rings_and_no_alarm_keeps_the_old_one(neral, visit, settled):
    neral.hears("101", engine_km="2.2", hurt="hurt")
    settled(neral)
    neral.hears("101", engine_km="4.2")
    settled(neral)
    correction, advice = alarms_of(visit("SM-JTT"))[:2]
    assert "It now puts the engine at km 4.2. It said km 2.2." in correction
    assert ("Someone is hurt" in advice, "At km 4.2" in advice) == (True, True)


@pytest.mark.parametrize(("km", "is_nearer"), [("1.4", True), ("4.4", False)])
def test_a_waiting_advice_that_puts_the_same_train_nearer_is_pointed_out(line, neral, visit, km, is_nearer):
    neral.hears("101")
    neral.sync()
    visit().sync(line.advice(None, engine_km=km, rear_km=None))
    neral.sync()
    screens = neral.look("assist", train="101"), neral.records("assist?train=101", **RELIEF)
    assert [f"puts this same train nearer, at km {km}" in screen for screen in screens] == [is_nearer] * 2


def test_a_desk_matches_a_waiting_advice_to_a_train_that_was_wrongly_booked_out(line, station, settled):
    line.despatch(followed=True)
    jumapatti = station("JTT")
    line.wait(25)
    jumapatti.takes_in("101", "ticket")
    jumapatti.hears("101", holds="none", engine_km="4.4", hurt="hurt")
    assert "first take its arrival back" in jumapatti.look()
    jumapatti.takes_back()
    (match,) = (link for link in jumapatti.look().links if "advice_settled" in link and "train=101" in link)
    jumapatti.records(match, reason="The Guard confirms it")
    for _synced in range(2):
        assert "Someone is hurt · km 4.4" in jumapatti.look()
        state = settled(jumapatti)
    assert (state.in_trouble.train, state.unsettled, state.irregular) == ("101", (), False)
    assert line.rows(select(Incident.status).where(Incident.status.in_(("open", "unsettled")))) == ["open"]
