"""A day's work on each system through the pages, with a breakdown and its rescue."""

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Authority, Incident
from harness.journeys import authorise, departs, record, relief_leaves
from harness.pictures import qr_of

WARNED = "The Loco Pilot has been warned about the train in front"
LEAVES, ARRIVES, COMPLETE = "Record the departure", "Record the arrival", "Yes, complete"


@pytest.fixture
def desks(new_phone):
    """Each person's own browser, fresh on the section's page whenever it is turned to."""
    phones = {}

    def desk(staff_number, section):
        if staff_number not in phones:
            phones[staff_number] = new_phone()
            phones[staff_number].sign_in(staff_number)
        phones[staff_number].page.goto(f"/sections/{section}")
        return phones[staff_number]

    return desk


def send_help(phone, train, *ticks, km="3.4"):
    phone.tap("Send help to train {train}", train=train)
    phone.type("Assisting engine’s number", "LE1")
    phone.tick(*ticks, "The engine is ready to start")
    if not phone.page.locator("#engine_km").input_value():
        phone.type("Engine at km or post", km)
        phone.tick("Engine has shut down")
    phone.tap("Give the authority")
    phone.is_at("What to hand over")


def day_ends_in_order(line, section, papers, crewapp):
    assert line.state(section).on_line == ()
    assert [
        (paper.number, paper.status) for paper in line.rows(select(Authority).order_by(Authority.entry_seq))
    ] == papers
    assert [incident.status for incident in line.rows(select(Incident)) if incident.section_code] == [
        "closed"
    ]
    assert crewapp("audit", "--data", line.folder).exit_code == 0


def test_a_day_on_staff_and_ticket(line, desks, crewapp):
    def at(station):
        return desks(f"SM-{station}", "NRL-JTT")

    authorise(neral := at("NRL"), "1", "Yes")
    departs(neral)
    neral.sees("Rule 12.03(c)")
    neral.sees_no("Despatch a train")
    line.wait(15)
    authorise(at("NRL"), "3", "No", WARNED)
    departs(neral)
    line.wait(15)
    record(at("JTT"), ARRIVES, COMPLETE, train="1")
    record(at("JTT"), "Report it disabled", train="3")
    at("NRL").sees("The assisting engine needs the staff, which is not at NRL.")
    record(at("JTT"), "Receive the staff or Pilot Guard")
    send_help(jumapatti := at("JTT"), "3", "The disabled train’s assistant rides on it")
    relief_leaves(jumapatti)
    line.wait(60)
    record(jumapatti, ARRIVES, COMPLETE, train="LE1")
    jumapatti.sees("Disabled")
    record(jumapatti, ARRIVES, COMPLETE, train="3")
    authorise(jumapatti, "2", "Yes")
    record(at("JTT"), "Withdraw the authority", reason="Nothing follows after all")
    authorise(jumapatti, "2", "No")
    departs(jumapatti)
    record(at("NRL"), ARRIVES, COMPLETE, train="2")
    day_ends_in_order(
        line,
        "NRL-JTT",
        [("NRL-0001", "cancelled"), ("JTT-A0001", "cancelled"), ("JTT-0001", "withdrawn")],
        crewapp,
    )


def test_a_day_with_a_pilot_guard(line, desks, crewapp):
    def at(who):
        return desks(who, "ONR-KXT")

    at("SM-ONR").sees("Only the deputed Pilot Guard can give this authority.")
    authorise(pilot := at("PILOT"), "1", "Yes")
    pilot.sees("Print ONR-P0001")
    departs(pilot)
    pilot.sees("The Loco Pilot does not have the authority in hand.")
    record(
        at("PILOT"), LEAVES, "The ticket is signed in ink, and has gone through the Guard to the Loco Pilot"
    )
    line.wait(20)
    record(at("SM-KXT"), "Report it disabled", train="1")
    send_help(at("PILOT"), "1", km="31.4")
    pilot.sees("He rides on the engine.")
    relief_leaves(pilot)
    line.wait(60)
    record(ketti := at("SM-KXT"), ARRIVES, COMPLETE, train="1")
    record(ketti, ARRIVES, COMPLETE, train="LE1")
    authorise(at("PILOT"), "2", "No")
    departs(pilot)
    record(at("SM-ONR"), ARRIVES, COMPLETE, train="2")
    day_ends_in_order(line, "ONR-KXT", [("ONR-P0001", "cancelled"), ("ONR-A0001", "cancelled")], crewapp)


def test_a_day_with_one_train_only(line, desks, new_phone, crewapp):
    def at(station):
        return desks(f"SM-{station}", "AIT-KNH")

    in_hand = "The Loco Pilot has the authority, through the Guard if there is one"
    authorise(ait := at("AIT"), "1", "")
    ait.sees("To the Guard, who hands it to the Loco Pilot.")
    departs(ait, in_hand)
    record(konch := at("KNH"), ARRIVES, COMPLETE, train="1")
    record(konch, LEAVES, train="1")
    record(at("AIT"), ARRIVES, COMPLETE, train="1")
    record(ait, "Report the staff lost", reason="Not in its box")
    authorise(at("AIT"), "3", "")
    departs(ait, in_hand)

    konch.scan(qr_of(line.advice(line.enrol("GUARD"), train="3", section="AIT-KNH", engine_km="11.2").text))
    konch.sees("Open the incident")
    at("KNH").sees("Only the base station, AIT, may let a second engine in.")
    record(konch, "I have passed the advice to the base station")
    send_help(at("AIT"), "3", "Written authority")
    relief = new_phone().install("LP")
    relief.scan(qr_of(line.rows(select(Authority.code).where(Authority.train == "LE1"))[0]))
    expect(relief.page.locator(".paper dd")).to_contain_text(
        ["11.2", "Engine gives no power", "400, 800, 810, 820", "15", "10"]
    )
    relief.type("Your engine’s number", "le 1")
    relief.tap("I acknowledge the place and speed")
    relief.sees("Sent to the server")
    relief_leaves(ait)
    record(ait, ARRIVES, COMPLETE, train="3")
    ait.sees("The section is already given to LE1.")
    record(ait, ARRIVES, COMPLETE, train="LE1")
    record(ait, "The staff has been found")
    ait.sees("Despatch a train")
    ait.tap("Incidents", "Train 3")
    ait.sees("Acknowledgement")
    day_ends_in_order(line, "AIT-KNH", [("AIT-M0001", "cancelled"), ("AIT-R0001", "cancelled")], crewapp)


def test_the_section_page_refreshes_itself_and_says_when_it_is_stale(line, server, desks):
    phone = desks("SM-JTT", "NRL-JTT")
    phone.page.clock.install()
    phone.page.reload()
    line.despatch()
    phone.page.clock.run_for(5000)
    phone.sees("With train 101")
    phone.sees_no("This page is out of date")
    server.stop()
    phone.page.clock.run_for(25_000)
    phone.sees("This page is out of date")
