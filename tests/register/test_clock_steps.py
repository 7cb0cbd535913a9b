"""The server's clock is stepped, while real time goes on as before."""

import logging
import time

import pytest
from sqlalchemy import select, update

from crewapp.clock import DAY
from crewapp.register.database import db
from crewapp.register.line import ledger
from crewapp.register.models import Change, ClockWatch, Entry
from crewapp.register.server import audit
from crewapp.rules.line import Event
from crewapp.web import create_app
from harness.desks import BareDesk
from harness.installation import Installation
from harness.visitor import Visitor, despatch_form, text_of

SECTION = "/sections/NRL-JTT"
YEAR = 365 * 24 * 60
NOTICE = "The server’s clock has been changed"


@pytest.fixture
def line(line, monkeypatch):
    monkeypatch.setattr("crewapp.register.server.health._is_clock_adrift", lambda: False)
    watched = Installation(line.folder, line.url, boot="first")
    watched.fixed = watched.now()
    yield watched
    watched.close()


@pytest.fixture
def another_server(line):
    """Gives a server on the same database: a worker of the same boot, or another machine, or this one restarted."""
    started = []

    def start(boot):
        started.append(server := Installation(line.folder, line.url, boot=boot))
        server.fixed, server.ahead, server.stepped = line.fixed, line.ahead, line.stepped
        return server

    yield start
    for server in started:
        server.close()


def follow(master, train="103"):
    """Empty if the train was given its authority."""
    answer = master.submit(f"{SECTION}/despatch", **despatch_form(train))
    return "" if answer.status_code == 303 else text_of(answer)


def faults_in(line):
    with line.opened():
        return list(audit.faults(lambda: None))


def pass_minutes(minutes, *servers):
    """With a page open on each, as at any station."""
    for _ in range(minutes * 2):
        for server in servers:
            server.wait(0.5)
        for server in servers:
            Visitor(server.app).get("/api/v1/me")


@pytest.mark.both_databases
@pytest.mark.parametrize("step", [20, -20, YEAR, -YEAR])
def test_a_step_neither_shortens_nor_lengthens_the_15_minutes(line, visit, ticket, step):
    master = visit("SM-NRL")
    line.wait(1)
    assert NOTICE not in master.read(SECTION)
    line.step_clock(step)
    page = master.read(SECTION)
    assert "14:00 minutes left" in page
    assert NOTICE in page
    line.wait(13)
    assert "Wait 1 more min" in follow(master)
    line.wait(1)
    assert follow(master) == ""
    assert faults_in(line) == []


@pytest.mark.both_databases
def test_a_step_is_recorded_logged_and_shown_once_by_whichever_worker(line, visit, another_server, caplog):
    caplog.set_level(logging.INFO, "crewapp")
    assert visit().get("/health").json["checks"]["clock"] == "pass"
    line.step_clock(20)
    for server in (another_server("first"), line):
        assert Visitor(server.app).get("/health").json["checks"]["clock"] == "warn"
    assert "The server’s clock was changed from" in visit("ADMIN").read("/admin/")
    assert [said for said in caplog.messages if "clock" in said] == ["event=clock_stepped seconds=1200"]
    assert len(line.rows(select(Change).where(Change.subject == "clock"))) == 1
    line.wait(25 * 60)
    assert visit().get("/health").json["checks"]["clock"] == "pass"


def test_a_departure_dated_a_year_ahead_holds_its_end_for_15_real_minutes(line, visit):
    line.step_clock(YEAR)
    line.despatch(followed=True)
    line.step_clock(-YEAR)
    line.wait(14)
    assert "Wait 1 more min" in follow(visit("SM-NRL"))
    line.wait(1)
    assert follow(visit("SM-NRL")) == ""
    assert line.state().find("101").departed_at == line.now() - 15 * 60
    assert faults_in(line) == []


def test_one_that_was_stored_before_the_clock_was_watched_does_too(line, visit, another_server):
    earlier = another_server(None)
    earlier.wait(YEAR)
    earlier.despatch(followed=True)
    line.step_clock(YEAR)
    master = visit("SM-NRL")
    line.step_clock(-YEAR)
    assert "Wait 15 more min" in follow(master)
    line.enter("arrive", "JTT", "101")
    line.enter("reconcile", "NRL")
    assert "Wait 15 more min" in follow(master)
    line.wait(15)
    assert follow(master) == ""


@pytest.mark.parametrize("boot", ["first", None])
def test_a_restatement_clears_a_future_departure_and_keeps_its_15_minutes(another_server, boot):
    server = another_server(boot)
    server.step_clock(YEAR)
    server.despatch(followed=True)
    server.enter("arrive", "JTT", "101")
    server.step_clock(-YEAR)
    server.enter("reconcile", "NRL")
    master = Visitor(server.app).sign_in("SM-NRL")
    assert "Wait 15 more min" in follow(master)
    server.wait(15)
    assert follow(master) == ""
    assert faults_in(server) == []


@pytest.mark.parametrize("step", [330, 0, -330])
def test_after_a_restart_only_the_time_that_a_server_saw_pass_is_counted(line, ticket, another_server, step):
    pass_minutes(10, line)
    line.wait(2)
    restarted = another_server("second")
    restarted.step_clock(step)
    master = Visitor(restarted.app).sign_in("SM-NRL")
    assert "Wait 5 more min" in follow(master)
    restarted.wait(5)
    assert follow(master) == ""


@pytest.mark.both_databases
def test_a_second_server_with_a_fast_clock_counts_the_same_15_minutes(line, another_server):
    fast = another_server("other machine")
    fast.step_clock(20)
    line.despatch(followed=True)
    pass_minutes(14, line, fast)
    master = Visitor(fast.app).sign_in("SM-NRL")
    assert "Wait 1 more min" in follow(master)
    pass_minutes(1, line, fast)
    assert follow(master) == ""


def test_a_steady_clock_that_starts_again_does_not_hold_the_line_for_ever(line, visit, ticket):
    visit("SM-NRL")
    line.booted_at += 30 * DAY
    line.wait(1)
    assert "more min" in follow(visit("SM-NRL"))
    line.wait(14)
    assert follow(visit("SM-NRL")) == ""


def test_a_train_that_comes_unheralded_after_a_step_does_not_end_the_15_minutes(line, ticket):
    line.step_clock(20)
    line.enter("arrive", "NRL", "202", unheralded=True, apart=True, holds="ticket")
    assert (line.state().last_departure.train, faults_in(line)) == ("101", [])


def test_a_departure_from_the_paper_book_is_not_aged_by_a_fast_clock(line, visit):
    line.enter("authorise", "NRL", "101", followed=True)
    visit("SM-NRL")
    by_his_watch = line.now()
    line.step_clock(20)
    with line.opened():
        ledger.record(
            "NRL-JTT", [Event("depart", by_his_watch, "NRL", "101")], None, ledger.Extras(late=True)
        )
    assert "Wait 15 more min" in follow(visit("SM-NRL"))


@pytest.mark.parametrize("step", [20, -20, -YEAR])
def test_a_desk_is_told_the_real_time_left_and_its_next_train_is_lawful(line, ticket, step):
    desk = BareDesk(line, "NRL")
    line.wait(5)
    line.step_clock(step)
    desk.unseen = step * 60
    desk.report()
    assert NOTICE in desk.read(SECTION)
    line.wait(9.5)
    assert "Wait 1 more min" in desk.submit(f"{SECTION}/despatch", **despatch_form("103", caution=True))
    line.wait(1)
    desk.submit(f"{SECTION}/despatch", **despatch_form("103", caution=True))
    line.wait(60)
    desk.report()
    assert (line.state().waiting.train, line.state().irregular, faults_in(line)) == ("103", False, [])


def test_a_silent_desk_does_not_seem_in_touch_after_a_step_back(line, visit):
    BareDesk(line, "NRL")
    line.step_clock(-60)
    line.wait(5)
    assert "desk has not been heard since" in visit("SM-NRL").read(f"{SECTION}/despatch")


@pytest.mark.parametrize("minutes", [20, YEAR])
def test_a_step_back_signs_nobody_out_and_spoils_no_open_form(line, visit, monkeypatch, minutes):
    form, earlier = visit("SM-NRL").hidden_fields(f"{SECTION}/despatch"), time.time() - minutes * 60
    monkeypatch.setattr(time, "time", lambda: earlier)
    line.step_clock(-minutes)
    answer = visit("SM-NRL").post(f"{SECTION}/despatch", data=form | despatch_form("101"))
    assert line.state().waiting.train == "101"
    # By the browser's own clock, a date that the server works out may have passed.
    assert "Max-Age=86400" in answer.headers["Set-Cookie"]


def test_a_ticket_is_genuine_though_its_key_was_made_while_the_clock_was_ahead(line, visit):
    line.step_clock(YEAR)
    section = line.add_section("AAA", "BBB")
    line.step_clock(-YEAR)
    (ticket,) = line.despatch("AAA", section=section, followed=True)
    assert visit().verify(ticket.code)["genuine"]
    (listed,) = (key for key in visit().get("/api/v1/trust").json["keys"] if key["station"] == "AAA")
    assert listed["valid_from"] <= line.now()


def test_an_unstepped_clock_adds_nothing_to_the_log(line, visit, ticket):
    line.wait(15)
    assert follow(visit("SM-NRL")) == ""
    assert "departure_retimed" not in line.rows(select(Entry.do))


@pytest.mark.both_databases
def test_watching_the_clock_neither_waits_for_a_lock_nor_shortens_anothers_wait(line, visit):
    is_sqlite = line.url is None
    visit().get("/api/v1/me")
    line.step_clock(20)
    with line.opened():
        db.session.execute(update(ClockWatch).values(steady=ClockWatch.steady))
        assert visit().get("/api/v1/me").status_code == 200
        db.session.rollback()
        with db.engine.connect() as one, db.engine.connect() as other:
            asked = "PRAGMA busy_timeout" if is_sqlite else "SHOW lock_timeout"
            waits = {connection.exec_driver_sql(asked).scalar() for connection in (one, other)}
    assert waits == {15_000 if is_sqlite else "5s"}
    assert line.rows(select(ClockWatch.stepped_to)) == [None]
    line.wait(0.1)
    visit().get("/api/v1/me")
    assert line.rows(select(ClockWatch.stepped_to)) == [line.now()]


def test_a_server_given_no_clock_notices_a_step_of_the_machines(line, monkeypatch):
    served = create_app(line.folder)
    assert Visitor(served).get("/health").json["checks"]["clock"] == "pass"
    later = time.time() + 1200
    monkeypatch.setattr(time, "time", lambda: later)
    assert Visitor(served).get("/health").json["checks"]["clock"] == "warn"
    with served.app_context():
        db.engine.dispose()


def test_a_crews_advice_disables_a_train_whose_departure_is_dated_ahead(line, visit, guard):
    line.step_clock(YEAR)
    line.despatch()
    line.step_clock(-YEAR)
    visit().sync(line.advice(guard))
    assert line.state().find("101").trouble == "disabled"
