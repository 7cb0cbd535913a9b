"""After a correction, every card, paper, alarm and book reads the same account of the train."""

import pytest
from sqlalchemy import select

from crewapp.documents import graph
from crewapp.register.breakdowns import dossier
from crewapp.register.database import db
from crewapp.register.models import Authority, Incident, Section
from harness.breakdowns import alarms_of


def offered(station):
    filled = station.look("assist", train="101").as_filled()
    return filled["engine_km"], filled["cause"]


@pytest.mark.parametrize("first", ["by word", "signed"])
def test_a_report_that_is_taken_back_is_no_longer_in_force(line, either, visit, settled, first):
    line.despatch(followed=True)
    if first == "signed":
        visit().sync(line.advice(line.enrol("GUARD"), engine_km="2.4", rear_km=None, cause="no-power"))
    neral = either("NRL")
    if first == "by word":
        neral.hears("101", engine_km="2.4")
    neral.hears("101", engine_km="4.9", cause="derailed", insisting=True)
    assert "4.9" in neral.look()
    neral.takes_back()
    assert offered(neral) == ("2.4", "no-power")
    state = settled(neral)
    assert offered(neral) == ("2.4", "no-power")
    assert (state.find("101").trouble, state.unfit) == ("disabled", ())
    assert not [
        one for one in (*alarms_of(visit("CONTROL")), visit("CONTROL").read("/control/")) if "4.9" in one
    ]


def test_an_engine_whose_paper_rested_on_that_report_may_not_leave(line, either, settled):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101", engine_km="2.4")
    neral.hears("101", engine_km="4.9")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    links = [link for link in dict.fromkeys(neral.look().links) if link.endswith("/take-back")]
    report = next(link for link in links if "isabled" in neral.look(link).text)
    neral.records(report, wrong="all", reason="Misheard", insisting=True)
    assert not neral.fill("enter/depart?train=LE1", acknowledged_by="Demo Loco Pilot").is_recorded
    assert settled(neral).waiting.superseded


def test_no_number_of_diary_notes_makes_a_page_say_that_no_help_was_recorded(line, either):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    neral.records("enter/depart?train=LE1", acknowledged_by="Demo Loco Pilot")
    neral.records("enter/arrive?train=LE1", complete="yes", holds="staff")
    for _ in range(20):
        neral.records("enter/note", reason="Lamps lit")
    assert not neral.takes_in("101", "ticket", insisting=True).was_questioned


def test_a_wrong_number_that_another_train_then_takes_leaves_each_its_own_ticket(
    line, either, station, settled
):
    neral, jumapatti = either("NRL"), station("JTT", has_desk=False)
    neral.despatches("52105", followed=True)
    neral.records("enter/renumber?train=52105", renamed="52103", reason="Mistyped", insisting=True)
    line.fixed += 1200
    neral.despatches("52105", followed=True)
    neral.sync()
    jumapatti.takes_in("52103", "ticket")
    settled(neral)
    assert line.rows(select(Authority.status).order_by(Authority.issued_at)) == ["cancelled", "issued"]
    first, second = line.rows(select(Authority).order_by(Authority.issued_at))
    for train, found, other in (("52103", first, second), ("52105", second, first)):
        book = neral.visitor.read(f"/stations/NRL/tickets?train={train}")
        assert (found.number in book, other.number in book) == (True, False)


def test_an_incident_that_two_desks_worked_has_its_own_entries_in_order_of_time(
    line, station, visit, settled
):
    neral, jumapatti = station("NRL"), station("JTT")
    neral.despatches("99", followed=True)
    line.fixed += 1200
    jumapatti.takes_in("99", "ticket")
    neral.despatches("101", followed=True)
    line.fixed += 600
    neral.hears("101")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    line.fixed += 60
    neral.records("enter/depart?train=LE1", acknowledged_by="Demo Loco Pilot")
    line.fixed += 1800
    jumapatti.takes_in("101", "ticket", insisting=True)
    jumapatti.takes_in("LE1", "staff", insisting=True, assists="101")
    settled(jumapatti, neral)
    with line.opened():
        (incident,) = db.session.scalars(select(Incident).where(Incident.status.in_(("open", "closed"))))
        told = [(one.do, one.train) for one in dossier.gather(incident).entries]
    assert told.index(("depart", "LE1")) < told.index(("arrive", "101"))
    assert {train for _, train in told} == {"101", "LE1"}


def test_alarms_and_the_graph_have_a_place_that_was_amended_under_send_help(line, station, visit):
    line.despatch(followed=True)
    neral = station("NRL", has_desk=False)
    visit().sync(line.advice(line.enrol("GUARD"), engine_km="4.4", rear_km=None))
    neral.records("assist?train=101", train="LE1", escort="assistant", engine_km="1.1", insisting=True)
    with line.opened():
        runs = graph.runs(db.session.get(Section, "NRL-JTT"), line.now() - 3600, line.now())
    assert [round(run.stood_at, 1) for run in runs] == [0.2]
    visit().sync(line.advice(line.enrol("LP"), engine_km="4.4", rear_km=None, hurt="hurt"))
    assert "1.1" in alarms_of(visit("CONTROL"))[0]


@pytest.mark.parametrize("where", ["pages", "desk"])
def test_an_alarm_that_a_wrong_arrival_ended_rings_again_when_that_is_taken_back(line, station, visit, where):
    line.despatch(followed=True)
    advice = line.advice(line.enrol("GUARD"), hurt="hurt")
    visit().sync(advice)
    jumapatti = station("JTT", has_desk=where == "desk")
    jumapatti.takes_in("101", "ticket", insisting=True)
    jumapatti.sync()
    assert alarms_of(visit("CONTROL")) == []
    news = visit().post("/api/v1/standing", json={"digests": [advice.digest]}).json["known"]
    assert "seen_at" not in news[advice.digest]
    jumapatti.takes_back()
    jumapatti.sync()
    assert alarms_of(visit("CONTROL"))[0].startswith("Someone is hurt. Advice: train 101")


def test_a_wrong_arrival_that_is_taken_back_does_not_start_the_15_minutes_again(line, station):
    line.despatch(followed=True)
    before = line.state().last_departure
    line.fixed += 1200
    jumapatti = station("JTT", has_desk=False)
    jumapatti.records("enter/arrive", train="101", holds="staff", complete="yes", insisting=True)
    jumapatti.takes_back()
    assert line.state().last_departure == before


def test_whoever_reads_of_a_report_is_told_that_it_was_taken_back_and_what_stands(
    line, either, visit, settled
):
    line.despatch(followed=True)
    neral, control = either("NRL"), visit("CONTROL")
    neral.hears("101", engine_km="2.4")
    line.fixed += 60
    neral.hears("101", engine_km="4.9", cause="derailed", insisting=True)
    neral.sync()
    line.fixed += 60
    neral.takes_back()
    settled(neral)
    (told,) = (one for one in alarms_of(control) if "taken back" in one)
    assert "Train 101 is disabled or incomplete in the section. The train is now reported at km 2.4." in told
    assert control.read("/sections/NRL-JTT").count("(Entry taken back)") == 2
    assert control.get("/stations/NRL/diary.csv").text.count("(Entry taken back)") == 2
    (incident,) = line.rows(select(Incident.id).where(Incident.status == "open"))
    assert "Dismissed" in control.read(f"/incidents/{incident}").partition("Documents")[2]


def test_the_board_and_the_ticket_book_show_an_engine_that_is_out_on_a_superseded_paper(line, station, visit):
    line.despatch(followed=True)
    neral = station("NRL", has_desk=False)
    neral.hears("101", engine_km="2.4")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    neral.records("enter/depart?train=LE1", acknowledged_by="Demo Loco Pilot")
    neral.hears("101", engine_km="1.4")
    assert "Engine LE1 has left on a superseded paper" in visit("CONTROL").read("/control/")
    assert "Superseded" in visit("CONTROL").read("/stations/NRL/tickets")


def test_an_alarm_that_a_wrong_arrival_raised_stops_when_that_is_taken_back(line, station, visit):
    for train in ("101", "103"):
        line.despatch(train=train, followed=True)
        line.wait(20)
    jumapatti = station("JTT", has_desk=False)
    jumapatti.takes_in("103", "ticket", insisting=True)
    assert "is recorded in before train 101" in str(alarms_of(visit("CONTROL")))
    jumapatti.takes_back()
    assert "is recorded in before train 101" not in str(alarms_of(visit("CONTROL")))
