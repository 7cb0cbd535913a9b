"""An import holds up no entry."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select
from sqlalchemy.exc import OperationalError

from crewapp.imports import loading, reading
from crewapp.register import database
from crewapp.register.models import Entry, Section, Station
from crewapp.register.office import directory
from crewapp.register.server import write_queue

pytestmark = pytest.mark.both_databases
STATIONS = b"code,name\nAAA,One\nBBB,Two\nCCC,Three\n"
SECTIONS = b"""from,to,system,gauge,colour,up_towards,running_minutes
JTT,WTP,staff-ticket,NG,blue,WTP,41
NRL,JTT,staff-ticket,NG,red,JTT,42
"""


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(database, "SQLITE_BUSY_SECONDS", 1)
    monkeypatch.setattr(database, "_POSTGRESQL_LOCK_SECONDS", 1)
    monkeypatch.setattr(loading, "_TURN_SECONDS", 0, raising=False)


def meanwhile(work):
    with ThreadPoolExecutor(1) as another:
        another.submit(work).result()


def load(line, table, content, **options):
    with line.opened():
        return loading.load(reading.read(table, content), None, **options)


def test_an_entry_is_made_in_the_middle_of_a_preview_which_saves_nothing(line, monkeypatch):
    def save_then_enter(*arguments, save=directory.save):
        outcome = save(*arguments)
        meanwhile(lambda: line.enter("note", "JTT", section="JTT-WTP"))
        return outcome

    monkeypatch.setattr(directory, "save", save_then_enter)
    assert load(line, "sections", SECTIONS, preview=True).counts == {"changed": 2}
    assert line.rows(select(Entry.do)).count("note") == 2
    assert 41 not in line.rows(select(Section.running_minutes))


def test_a_train_leaves_in_the_middle_of_an_import_and_its_section_is_then_not_changed(line, monkeypatch):
    def despatch_once():
        if not line.state().on_line:
            line.despatch()

    monkeypatch.setattr(write_queue, "let_others_in", lambda: meanwhile(despatch_once))
    loaded = load(line, "sections", SECTIONS)
    assert (loaded.saved, loaded.counts, list(loaded.faults)) == (True, {"changed": 1}, [3])
    assert {41, 42} & set(line.rows(select(Section.running_minutes))) == {41}


def test_an_import_that_the_database_stops_names_the_unsaved_rows_and_can_be_finished(line, monkeypatch):
    def full(*_arguments):
        raise OperationalError("", (), Exception("database or disk is full"))

    with monkeypatch.context() as failing:
        failing.setattr(write_queue, "let_others_in", lambda: failing.setattr(directory, "save", full))
        loaded = load(line, "stations", STATIONS)
    assert (loaded.counts, list(loaded.faults)) == ({"added": 1}, [3, 4])
    assert load(line, "stations", STATIONS).counts == {"unchanged": 1, "added": 2}
    assert {"AAA", "BBB", "CCC"} <= set(line.rows(select(Station.code)))
