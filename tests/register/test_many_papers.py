"""Many papers about one breakdown: what each costs, who gets in meanwhile, and what happens past the limit."""

import cProfile
import os
import threading

import pytest
from sqlalchemy import event, func, select

from crewapp.register.breakdowns import heard_advices
from crewapp.register.database import db
from crewapp.register.line import intake, log
from crewapp.register.models import Person, Record
from crewapp.register.office import directory
from crewapp.rules.chain import Paper, Ruling, Signer, standing
from harness.breakdowns import acknowledge_alarms, alarms_of
from harness.floods import FLOODS, corrections


def calls_made_by(work):
    profile = cProfile.Profile()
    profile.runcall(work)
    return sum(function.callcount for function in profile.getstats())


def statements_and_calls(line, record):
    statements = []

    def count(*_arguments):
        statements.append(1)

    with line.opened():
        event.listen(db.engine, "before_cursor_execute", count)
        calls = calls_made_by(lambda: intake.take(record.text))
        event.remove(db.engine, "before_cursor_execute", count)
        assert db.session.get(Record, record.digest)
    return len(statements), calls


@pytest.mark.parametrize("flood", FLOODS)
def test_the_30th_paper_takes_no_more_statements_than_the_10th_and_under_three_times_the_calls(
    line, visit, ticket, flood
):
    records = FLOODS[flood](line, 30)
    visit().sync(*records[:9])
    tenth = statements_and_calls(line, records[9])
    visit().sync(*records[10:29])
    last = statements_and_calls(line, records[29])
    assert last[0] <= tenth[0]
    assert last[1] < 3 * tenth[1]


def mixed_papers(count):
    guard, pilot = (Signer("g", "G", "guard"),), (Signer("p", "P", "loco-pilot"),)
    for n in range(1, count + 1):
        says = {"kind": "advice", "incident": "i", "train": "101", "at": n, "seq": n, "engine_km": f"{n}.5"}
        heard = {"source": "sms", "incident": f"h{n}", "engine_km": f"{n}.7", "replaces": f"{n:06x}00"}
        answer = {"kind": "acknowledgement", "about": f"{n:06x}a0", "method": "own-phone", "joins": "i"}
        yield Paper(f"{n:06x}a0", says, guard, Ruling.MATCHED, "b")
        yield Paper(f"{n:06x}b0", says | {"kind": "memo"}, guard, Ruling.MATCHED, "b")
        yield Paper(f"{n:06x}c0", says | heard, (), Ruling.ACCEPTED, "b")
        yield Paper(f"{n:06x}d0", says | {"engine_km": f"{n}.9"})
        yield Paper(f"{n:06x}e0", answer, pilot)


def test_what_stands_is_found_in_work_that_grows_only_as_the_papers_do():
    def calls(count):
        papers = list(mixed_papers(count))
        return calls_made_by(lambda: standing(papers, ["b"]).advices("b"))

    assert calls(50) < 5.5 * calls(10)


def test_a_writer_who_is_waiting_gets_in_before_the_next_record_of_a_sync(line, visit, ticket, monkeypatch):
    records, is_waiting, stored_by_then = corrections(line, 20), threading.Event(), []

    def other_stations_work():
        is_waiting.set()
        log.lock("JTT-WTP")
        stored_by_then.append(db.session.scalar(select(func.count()).select_from(Record)))
        directory.set_setting("railway", "Another")

    def other_station():
        with line.opened():
            log.transact(other_stations_work)

    other, act_on = threading.Thread(target=other_station), intake._act_on

    def act_while_another_waits(record, *more):
        if record.digest == records[2].digest:
            other.start()
            is_waiting.wait()
        act_on(record, *more)

    monkeypatch.setattr(intake, "_act_on", act_while_another_waits)
    # So that a busy machine cannot end the sync's patience.
    monkeypatch.setattr("crewapp.register.server.write_queue._LONGEST_WAIT_SECONDS", 30)
    assert set(visit().sync(*records)) == {"stored"}
    other.join()
    assert stored_by_then == [3]


@pytest.fixture
def limit_of_3(monkeypatch):
    monkeypatch.setattr("crewapp.register.breakdowns.quota.MOST_FROM_ONE_WRITER", 3)


@pytest.mark.both_databases
@pytest.mark.parametrize("flood", ["corrections", "incidents of one phone", "acknowledgements"])
def test_a_paper_past_the_limit_is_refused_with_the_reason_and_not_stored(
    line, visit, ticket, limit_of_3, flood
):
    *earlier, last = FLOODS[flood](line, 6)
    visit().sync(*earlier)
    (answer,) = visit("GUARD").post("/api/v1/sync", json={"records": [last.text]}).json["results"]
    assert (answer["outcome"], "at most 3" in answer["why"]) == ("rejected", True)
    assert last.digest not in line.rows(select(Record.digest))
    assert visit().sync(earlier[0]) == ["duplicate"]


def test_a_crews_refused_advice_holds_the_section_and_rings_with_its_latest_place(
    line, visit, ticket, limit_of_3
):
    records = corrections(line, 6)
    visit().sync(*records[:4])
    acknowledge_alarms(visit("SM-NRL"))
    assert visit().sync(records[5], records[4]) == ["rejected"] * 2
    (alarm,) = alarms_of(visit("SM-NRL"))
    assert f"km {records[5].document['engine_km']}" in alarm
    assert len(line.state().unsettled) == 1
    # A station's scan of it is always taken.
    assert visit("SM-NRL").sync(records[5]) == ["stored"]


def test_a_refused_advice_still_says_that_someone_is_hurt(line, visit, guard, ticket, limit_of_3):
    visit().sync(*(line.advice(guard, incident=b"one", seq=seq) for seq in (1, 2, 3)))
    acknowledge_alarms(visit("SM-NRL"))
    assert visit().sync(line.advice(guard, incident=b"one", seq=4, hurt="hurt")) == ["rejected"]
    assert "hurt" in alarms_of(visit("SM-NRL"))[0]


def test_a_strangers_flood_uses_up_nothing_of_the_crews(line, visit, guard, ticket, limit_of_3):
    incident = os.urandom(8)
    for key in (None, line.enrol("ADMIN")):
        flood = [line.advice(key, incident=incident, seq=n, engine_km=f"1.{n}") for n in range(1, 7)]
        assert visit().sync(*flood) == ["stored"] * 3 + ["rejected"] * 3
    assert visit().sync(line.advice(guard, incident=incident)) == ["stored"]
    assert line.state().in_trouble.train == "101"


def test_past_the_limit_an_advice_about_another_running_train_still_disables_it(
    line, visit, guard, ticket, limit_of_3
):
    line.wait(15)
    line.despatch(train="103", followed=True)
    visit().sync(*(line.advice(guard, incident=b"one", seq=seq) for seq in (1, 2, 3)))
    assert visit().sync(line.advice(guard, incident=b"one", seq=4, train="103")) == ["stored"]
    assert line.state().find("103").trouble == "disabled"


def test_the_30th_sms_about_a_train_takes_under_three_times_the_calls_of_the_10th(line, ticket):
    def take(number):
        says = {"train": "101", "engine_km": f"1.{number:02}", "source": "sms"}
        with line.opened():
            master = db.session.get(Person, "SM-NRL")
            return calls_made_by(lambda: heard_advices.take("NRL-JTT", says, master))

    calls = [take(number) for number in range(30)]
    assert calls[29] < 3 * calls[9]
