"""Audit, backup and restore."""

import threading

import pytest
from sqlalchemy import select, text

from crewapp.register.database import db
from crewapp.register.models import Entry
from harness.installation import Installation
from harness.visitor import Visitor


@pytest.fixture
def ticket(line, visit):
    (issued,) = line.despatch(followed=True)
    visit().sync(line.advice(line.enrol("GUARD")))
    line.enter("note", "NRL")
    return issued


@pytest.mark.both_databases
@pytest.mark.parametrize(
    ("tampering", "finding"),
    [
        (
            "UPDATE entry SET body = replace(body, '101', '102') WHERE seq > 2",
            "section NRL-JTT: entry 3 was altered",
        ),
        ("UPDATE entry SET recorded_at = 1 WHERE seq = 4", "section NRL-JTT: entry 4 was altered"),
        ("DELETE FROM entry WHERE seq = 3", "section NRL-JTT: entry 3 was removed"),
        ("DELETE FROM entry WHERE seq = 5", "section NRL-JTT: entry 5 was removed"),
        (
            """UPDATE section SET stored_state = '{"staff": {"place": "lost"}}'""",
            "stored state differs from its replayed log",
        ),
        (
            "UPDATE authority SET status = 'cancelled'",
            "paper NRL-0001 is cancelled, which its log does not say",
        ),
        ("UPDATE authority SET train = '9'", "paper NRL-0001 was altered"),
        ("DELETE FROM authority", "was removed from the ticket book"),
        ("UPDATE record SET code = (SELECT code FROM authority)", "(advice) was altered"),
    ],
)
def test_the_audit_names_the_first_thing_that_was_tampered_with(crewapp, line, ticket, tampering, finding):
    assert crewapp("audit", "--data", line.folder, url=line.url).exit_code == 0
    with line.opened(), db.engine.begin() as connection:
        connection.execute(text(tampering))
    result = crewapp("audit", "--data", line.folder, url=line.url)
    assert (result.exit_code, finding in result.stderr) == (1, True), result.stderr


@pytest.mark.both_databases
@pytest.mark.parametrize("into", ["sqlite", "postgresql"])
def test_a_backup_taken_during_writes_restores_with_its_keys(crewapp, line, ticket, cluster, tmp_path, into):
    done = threading.Event()

    def keep_writing():
        while not done.is_set():
            line.enter("note", "JTT")

    writer = threading.Thread(target=keep_writing)
    writer.start()
    backed_up = crewapp("backup", "--data", line.folder, tmp_path / "backup.zip", url=line.url)
    done.set()
    writer.join()
    assert backed_up.exit_code == 0
    folder, url = tmp_path / "restored", cluster.new_database() if into == "postgresql" else None
    assert crewapp("restore", "--data", folder, tmp_path / "backup.zip", url=url).exit_code == 0
    assert crewapp("audit", "--data", folder, url=url).exit_code == 0
    restored = Installation(folder, url)
    restored.confirm_sections()
    (fresh,) = restored.despatch("JTT", "7", "JTT-WTP", followed=True)
    assert [
        Visitor(app).verify(paper.code)["genuine"]
        for app, paper in ((restored.app, ticket), (line.app, fresh))
    ] == [True, True]
    restored.close()


def test_restore_overwrites_nothing_and_refuses_a_cut_off_backup(crewapp, line, ticket, tmp_path):
    archive = tmp_path / "backup.zip"
    crewapp("backup", "--data", line.folder, archive)
    line.enter("note", "NRL")
    entries = line.rows(select(Entry.hash))
    assert "already holds an installation" in crewapp("restore", "--data", line.folder, archive).stderr
    assert line.rows(select(Entry.hash)) == entries
    archive.write_bytes(archive.read_bytes()[:-100])
    assert "not a whole crewapp backup" in crewapp("restore", "--data", tmp_path / "new", archive).stderr


def test_no_number_is_used_twice_after_a_restore(line, crewapp, tmp_path):
    def issue(at, train):
        (ticket,) = at.enter("authorise", "NRL", train, followed=True)
        at.enter("withdraw", "NRL", train)
        return ticket.number

    numbers = [issue(line, "1")]
    crewapp("backup", "--data", line.folder, tmp_path / "early.zip")
    numbers += [issue(line, "3"), issue(line, "5")]
    crewapp("restore", "--data", tmp_path / "restored", tmp_path / "early.zip")
    restored = Installation(tmp_path / "restored")
    restored.confirm_sections()
    numbers += [issue(restored, "7"), issue(restored, "9")]
    restored.close()
    assert len(set(numbers)) == 5
