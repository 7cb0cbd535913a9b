"""An arrival is the same entry, and meets the same questions, by the scanner as on a page."""

import pytest
from sqlalchemy import select

from crewapp.register.models import Authority
from harness.breakdowns import alarms_of

INCOMPLETE = "Train 101 was recorded in, but its paper is scanned at JTT as arrived incomplete"
NOT_BOOKED = "Train 101 is not booked in, though its paper was scanned at JTT"


@pytest.fixture
def ticket(line, station):
    (ticket,) = line.despatch(followed=True)
    line.fixed += 1200
    return ticket


@pytest.fixture
def scan(line, visit):
    def scan(paper, *, complete=True, **repeated):
        says = {"station": "JTT", "about": bytes.fromhex(paper), "complete": complete, **repeated}
        visit().sync(line.write("cancellation", line.enrol("SM-JTT"), **says))

    return scan


@pytest.fixture
def verdict(visit):
    return lambda paper: visit().post("/api/v1/verify", json={"code": paper.code}).json


def rings(visit, words):
    return all(
        any(words in alarm for alarm in alarms_of(visit(who))) for who in ("SM-NRL", "SM-JTT", "CONTROL")
    )


@pytest.mark.parametrize("first", ["on a page", "by the scanner", "at a desk"])
def test_incomplete_holds_the_section_though_the_train_was_booked_complete(
    line, station, ticket, scan, visit, settled, first
):
    neral, jumapatti = station("NRL", has_desk=False), station("JTT", has_desk=first == "at a desk")
    if first == "by the scanner":
        scan(ticket.id)
    else:
        jumapatti.takes_in("101", "ticket")
        jumapatti.sync()
    assert neral.may_despatch
    scan(ticket.id, complete=False)
    assert settled(neral, jumapatti).find("101").trouble == "incomplete"
    assert not neral.may_despatch
    assert rings(visit, INCOMPLETE)


def test_it_is_an_irregularity_once_the_arrival_can_no_longer_be_put_right(line, ticket, scan, visit):
    scan(ticket.id)
    for train in ("102", "103", "104"):
        line.despatch(train=train, followed=True)
        line.fixed += 1200
        line.enter("arrive", "JTT", train)
    scan(ticket.id, complete=False)
    assert line.state().irregular
    assert rings(visit, INCOMPLETE)


def test_a_late_scan_of_what_was_already_known_does_not_hold_a_section_that_is_clear(
    line, ticket, scan, visit
):
    line.enter("arrive", "JTT", "101", complete=False)
    line.enter("arrive", "JTT", "101")
    scan(ticket.id, complete=False)
    assert not line.state().blocked
    assert not rings(visit, INCOMPLETE)


def test_a_disabled_train_is_not_booked_in_by_a_scan_and_its_advice_rings_on(
    line, station, ticket, scan, visit, verdict
):
    visit().sync(line.advice(line.enrol("GUARD")))
    assert verdict(ticket)["trouble"] == "disabled"
    scan(ticket.id)
    assert line.state().find("101").trouble == "disabled"
    assert rings(visit, NOT_BOOKED)
    assert rings(visit, "Advice: train 101 is disabled")
    station("JTT", has_desk=False).takes_in("101", "ticket", insisting=True)
    assert alarms_of(visit("CONTROL")) == []


def test_an_ordinary_scan_books_the_train_in_and_nothing_rings(line, ticket, scan, visit, verdict):
    assert not {"trouble", "corrected_train"} & set(verdict(ticket))
    scan(ticket.id)
    assert (line.state().on_line, alarms_of(visit("CONTROL"))) == ((), [])


def test_the_scanner_follows_a_corrected_number_and_spares_the_train_that_took_the_old_one(
    line, ticket, scan, verdict
):
    line.enter("renumber", "NRL", "101", renamed="103")
    (second,) = line.despatch(followed=True)
    assert verdict(ticket)["corrected_train"] == "103"
    scan(ticket.id)
    assert [one.train for one in line.state().on_line] == ["101"]
    assert (verdict(ticket)["status"], verdict(second)["status"]) == ("cancelled", "issued")


def test_a_desks_ticket_can_be_scanned_again_after_its_arrival_is_taken_back(line, station, scan):
    jumapatti, unheard_of = station("JTT", has_desk=False), "ab" * 32
    repeated = {"section": "NRL-JTT", "train": "101", "holds": "ticket"}
    scan(unheard_of, **repeated)
    jumapatti.takes_back()
    scan(unheard_of, complete=False, **repeated)
    assert line.state().find("101").trouble == "incomplete"


def test_a_desks_ticket_that_is_scanned_complete_and_then_incomplete_holds_the_section(line, station, scan):
    repeated = {"section": "NRL-JTT", "train": "101", "holds": "ticket"}
    scan("ab" * 32, **repeated)
    scan("ab" * 32, complete=False, **repeated)
    assert line.state().blocked
    assert line.rows(select(Authority.id)) == []
