"""What is known about a breakdown goes with a corrected number or place, and a slip about the staff or the help is noticed."""

import pytest
from sqlalchemy import select

from crewapp.register.models import Authority, Incident
from harness.breakdowns import alarms_of
from harness.stations import WORD

HELP = {"train": "LE1", "escort": "assistant"}


def receives_the_staff(station):
    (by_road,) = station.look("enter/staff_received").options("brought")
    station.records("enter/staff_received", brought=by_road, insisting=True)


def renumbers(station, old, new):
    station.records(f"enter/renumber?train={old}", renamed=new, reason="A slip")


@pytest.mark.parametrize("syncs", [False, True], ids=["in one outage", "with a sync between"])
@pytest.mark.parametrize("last", ["52115", "52150"], ids=["a third number", "the first again"])
def test_a_failed_train_keeps_its_advice_ticket_and_incident_through_corrected_numbers(
    line, either, settled, visit, syncs, last
):
    neral = either("NRL")
    neral.despatches("52150", followed=True)
    neral.hears("52150", hurt="hurt")
    for old, new in (("52150", "52151"), ("52151", last)):
        neral.sync() if syncs else None
        renumbers(neral, old, new)
    for _when in ("before the sync", "after it"):
        card = neral.look().text.split(f"Train {last}", 1)[1].split("Latest entries")[0]
        assert "Someone is hurt" in card
        assert "km 3.4" in card
        assert "-0001" in card
        assert neral.look("assist", train=last).as_filled()["engine_km"] == "3.4"
        settled(neral)
    assert line.rows(select(Incident.train).where(Incident.status.in_(("open", "closed")))) == [last]
    assert line.rows(select(Authority.status)) == ["issued"]
    alarms = alarms_of(visit("CONTROL"))
    assert len(set(alarms)) == len(alarms)
    assert all(last in alarm for alarm in alarms)
    assert any("Someone is hurt" in alarm for alarm in alarms)


@pytest.mark.parametrize(("first", "notes"), [("NRL", 0), ("JTT", 0), ("JTT", 20)])
def test_a_staff_that_the_other_desk_never_sent_rings_and_frees_nothing(
    line, station, settled, visit, first, notes
):
    neral, jumapatti = station("NRL"), station("JTT")
    receives_the_staff(jumapatti)
    for _ in range(notes):
        jumapatti.sync()
        line.enter("note", "JTT")
    settled(*((neral, jumapatti) if first == "NRL" else (jumapatti, neral)))
    assert any("NRL has not recorded sending it" in alarm for alarm in alarms_of(visit("CONTROL")))
    assert not jumapatti.may_despatch
    jumapatti.takes_back()
    settled(jumapatti, neral)
    assert neral.may_despatch
    assert not any("has not recorded sending it" in alarm for alarm in alarms_of(visit("CONTROL")))


def test_a_staff_whose_sending_was_forgotten_is_used_on_the_other_stations_word(station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    receives_the_staff(jumapatti)
    settled(jumapatti, neral)
    jumapatti.records("enter/nothing_coming", **WORD)
    settled(jumapatti, neral)
    assert jumapatti.may_despatch


@pytest.mark.parametrize("is_later", [False, True])
def test_a_typed_sms_corrects_the_place_if_he_says_that_it_is_the_later_word(either, settled, is_later):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    neral.hears("101", hurt="hurt", cause="fire")
    read = neral.pastes("Train 101 sorry km 4.3")
    assert "corrects km 3.4" in read
    assert neral.send("advice", read, is_later=is_later, hurt="", cause="fire").is_recorded
    for _when in ("before the sync", "after it"):
        card = neral.look().text.split("Latest entries")[0]
        assert ("Reports differ" in card, "Someone is hurt" in card, "Fire" in card) == (
            not is_later,
            True,
            True,
        )
        settled(neral)


def test_a_train_that_comes_in_before_its_help_is_recorded_as_gone_is_questioned(either):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    asked = neral.fill("enter/arrive?train=101", train="101", holds="ticket", complete="yes")
    assert "If it has been out, first record its departure" in asked
    held = neral.takes_in("101", "ticket", insisting=True)
    assert "Train 101 is not now recorded as disabled in the section." in held


def test_the_warning_on_an_assisting_engines_card_gives_the_place(either):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    neral.records("enter/depart?train=LE1", acknowledged_by="A. Driver")
    neral.hears("101", engine_km="2.4")
    assert "km 2.4" in neral.look().html.split("Warn the Loco Pilot of LE1")[1].split("</p>")[0]


def test_a_wait_behind_a_train_that_is_out_says_that_it_still_runs(line, either):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    assert "is out, but" not in neral.look()
    neral.takes_in("101", "ticket", insisting=True)
    assert "Train 101 is out, but the wait still runs." in neral.look()


def had_left(station, train, **answers):
    address = station.address("enter/depart", train=train, had_left="1")
    assert address in station.look().links
    return station.records(address, insisting=True, **answers)


def test_an_engine_whose_departure_was_forgotten_is_recorded_as_gone_after_its_paper_is_superseded(
    either, settled, visit
):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    neral.hears("101", engine_km="2.4")
    assert not neral.fill("enter/depart?train=LE1", acknowledged_by="A. Driver").is_recorded
    assert "Warn the Loco Pilot of LE1" in had_left(neral, "LE1")
    state = settled(neral)
    assert (state.find("LE1").stage, state.irregular) == ("running", False)
    alarms = " ".join(alarms_of(visit("CONTROL")))
    assert ("LE1 had already left" in alarms, "Do not let engine" in alarms) == (True, False)


def test_a_train_whose_departure_was_forgotten_is_recorded_as_gone_behind_a_breakdown(
    line, either, settled, visit
):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    line.wait(16)
    neral.authorises("103", followed=True)
    assert "had_left" not in neral.look().html
    neral.hears("101")
    assert not neral.fill("enter/depart?train=103&had_left=1").is_recorded
    had_left(neral, "103")
    assert [one.train for one in settled(neral).on_line] == ["103", "101"]
    assert any("103 had already left" in alarm for alarm in alarms_of(visit("SM-JTT")))
    neral.takes_back()
    assert settled(neral).waiting.train == "103"
    assert not any("103 had already left" in alarm for alarm in alarms_of(visit("SM-JTT")))


def test_a_train_that_failed_on_its_way_back_is_no_longer_shown_at_the_far_end(line, either, settled):
    line.despatch("AIT", "101", "AIT-KNH")
    line.enter("arrive", "KNH", "101", "AIT-KNH")
    ait = either("AIT", "AIT-KNH")
    assert "If it failed on its way back" in ait.hears("101").text + ait.look().text
    ait.records("assist?train=101", train="LE1", escort="written")
    ait.records("enter/depart?train=LE1", acknowledged_by="A. Driver")
    had_left(ait, "101")
    failed = settled(ait).find("101")
    assert (failed.stage, failed.origin, failed.trouble) == ("running", "KNH", "disabled")


def test_an_unreadable_sms_leaves_the_form_filled_with_what_is_known(either):
    neral, address = either("NRL"), "advice?train=101"
    neral.despatches("101", followed=True)
    neral.hears("101", rear_metres="600")
    form = neral.send(address, neral.look(address), pasted="sorry, we are nearer")
    assert "The form is filled with what is known so far." in form
    assert neral.send(address, form, engine_km="2.4", hurt="").is_recorded
    filled = neral.look("assist", train="101").as_filled()
    assert (filled["engine_km"], filled["rear_metres"]) == ("2.4", "600")


def test_the_log_marks_an_entry_that_was_taken_back(either, settled):
    neral = either("NRL")
    neral.despatches("101")
    neral.takes_back()
    for _when in ("before the sync", "after it"):
        assert neral.look().html.count("<s>") == 1
        assert "<s>Departed</s>" in neral.look().html
        settled(neral)


def test_what_was_confirmed_about_the_old_place_is_asked_again_for_the_new_one(either):
    neral, address = either("NRL"), "assist?train=101"
    neral.despatches("101", followed=True)
    neral.hears("101", engine_km="3.1", rear_km="3.4")
    form = neral.look(address)
    neral.hears("101", engine_km="2.1", rear_km="2.4")
    again = neral.send(address, form, ends_checked=True, **HELP)
    assert again.as_filled()["engine_km"] == "2.1"
    assert again.options("ends_checked")
    assert {"ends_checked", "way_checked"}.isdisjoint(again.as_filled())


def test_the_log_gives_the_place_of_each_advice_and_a_late_departure_is_given_no_time(line, either):
    neral = either("NRL")
    neral.despatches("101", followed=True)
    neral.hears("101")
    neral.records("assist?train=101", **HELP)
    neral.hears("101", engine_km="2.4")
    line.wait(1)
    had_left(neral, "LE1")
    cards, log = neral.look().text.split("Latest entries")
    assert cards.count("left at") == 1
    assert "km 3.4" in log


def test_an_incidents_page_has_the_taking_back_of_one_of_its_entries(line, station, settled):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    neral.hears("101")
    settled(neral, jumapatti)
    line.wait(20)
    neral.takes_in("101", "ticket", insisting=True)
    line.wait(1)
    jumapatti.takes_in("101", "ticket", insisting=True)
    settled(neral, jumapatti)
    neral.takes_back()
    settled(neral, jumapatti)
    (incident,) = line.rows(select(Incident.id).where(Incident.status == "closed"))
    page = station("NRL", has_desk=False).look(f"/incidents/{incident}")
    assert page.html.count("had arrived complete.</s>") == 1


@pytest.mark.parametrize("first", ["NRL", "JTT"])
def test_a_ticket_is_cancelled_at_its_trains_arrival_whichever_desk_reports_first(
    line, station, settled, first
):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("101", followed=True)
    line.wait(30)
    jumapatti.takes_in("101", "ticket")
    arrived_at = line.now()
    line.wait(10)
    neral.records("enter/train_is_out?train=101", **WORD)
    settled(*((neral, jumapatti) if first == "NRL" else (jumapatti, neral)))
    assert line.rows(select(Authority.closed_at)) == [arrived_at]
