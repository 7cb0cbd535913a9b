"""Commands that are killed, stopped or run out of room, and servers that freeze."""

import fcntl
import http.client
import signal
import sqlite3
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlencode

import psycopg
import pytest
from sqlalchemy import Engine, event, select, text
from sqlalchemy.exc import DBAPIError

from crewapp.register import database
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, Section
from harness.cases import RELEASES
from harness.installation import Installation
from harness.servers import eventually, gunicorn, interrupted
from harness.visitor import despatch_form, text_of

pytestmark = pytest.mark.slow
DESPATCH = "/sections/NRL-JTT/despatch"
FIRST_BACKUP = min(RELEASES) / "backup.zip"
on_postgresql = pytest.mark.parametrize("engine", ["postgresql"])


def ended(process):
    process.join(90)
    return process.exitcode


def dump(folder):
    with closing(sqlite3.connect(folder / "crewapp.sqlite")) as connection:
        return list(connection.iterdump())


@pytest.mark.parametrize("at", ["ALTER TABLE", "CREATE TABLE alarm_answer", "UPDATE setting"])
def test_a_killed_migration_changes_nothing_and_can_be_run_again(crewapp, tmp_path, at):
    zipfile.ZipFile(FIRST_BACKUP).extractall(tmp_path)
    before = dump(tmp_path)
    assert ended(interrupted(at, signal.SIGKILL, "migrate", "--data", tmp_path)) == -signal.SIGKILL
    assert dump(tmp_path) == before
    assert [crewapp(command, "--data", tmp_path).exit_code for command in ("migrate", "audit")] == [0, 0]


@pytest.mark.parametrize("spare_pages", [2, 9])
def test_a_migration_that_fills_the_disk_can_be_run_again(crewapp, tmp_path, spare_pages):
    def no_room(connection, _record):
        ((pages,),) = connection.execute("PRAGMA page_count")
        connection.execute(f"PRAGMA max_page_count = {pages + spare_pages}")

    zipfile.ZipFile(FIRST_BACKUP).extractall(tmp_path)
    event.listen(Engine, "connect", no_room)
    try:
        assert "disk is full" in crewapp("migrate", "--data", tmp_path).stderr
    finally:
        event.remove(Engine, "connect", no_room)
    assert [crewapp(command, "--data", tmp_path).exit_code for command in ("migrate", "audit")] == [0, 0]


@pytest.mark.parametrize(
    ("engine", "at"),
    [
        ("postgresql", "INSERT INTO authority"),
        ("postgresql", "UPDATE section SET seq"),
        ("sqlite", "UPDATE section SET seq"),
    ],
)
def test_a_killed_restore_can_be_run_again_and_then_holds_every_section(crewapp, tmp_path, empty_url, at):
    restore = "restore", "--data", tmp_path, FIRST_BACKUP
    assert ended(interrupted(at, signal.SIGKILL, *restore, url=empty_url)) == -signal.SIGKILL
    assert crewapp("audit", "--data", tmp_path, url=empty_url).exit_code == 1
    assert crewapp(*restore, url=empty_url).exit_code == 0
    assert crewapp("audit", "--data", tmp_path, url=empty_url).exit_code == 0
    restored = Installation(tmp_path, empty_url)
    assert {bool(section.state.restored) for section in restored.rows(select(Section))} == {True}
    restored.close()
    assert list(tmp_path.glob(".*")) == []


@on_postgresql
def test_a_stopped_backup_leaves_no_copy_and_a_killed_ones_is_removed_by_the_next(line, crewapp, tmp_path):
    def back_up(number):
        return interrupted("INSERT INTO entry", number, "backup", "--data", line.folder, kept, url=line.url)

    def copies():
        return len(list(kept.glob(".*/crewapp.sqlite")))

    (kept := tmp_path / "kept").mkdir()
    assert (ended(back_up(signal.SIGTERM)) != 0, copies()) == (True, 0)
    frozen = back_up(signal.SIGSTOP)
    try:
        eventually(copies)
        assert crewapp("backup", "--data", line.folder, kept / "a.zip", url=line.url).exit_code == 0
        assert copies() == 1, "a backup that is still running keeps its copy"
    finally:
        frozen.kill()
        frozen.join()
    assert crewapp("backup", "--data", line.folder, kept / "b.zip", url=line.url).exit_code == 0
    assert sorted(path.name for path in kept.iterdir()) == ["a.zip", "b.zip"]


@pytest.mark.parametrize(
    "spoiling",
    [
        "UPDATE section SET detonators = '{'",
        "UPDATE key SET wrapped_private = x'00'",
        "UPDATE key SET point = 'text'",
    ],
)
def test_an_audit_that_meets_a_spoilt_row_is_recorded_as_failed(line, visit, crewapp, spoiling):
    with line.opened(), db.engine.begin() as connection:
        connection.execute(text(spoiling))
    assert "The audit failed" in crewapp("audit", "--data", line.folder).stderr
    assert visit().get("/health").json["checks"]["records"] == "warn"


def test_an_audit_that_was_killed_counts_as_failed_until_one_passes(line, visit, crewapp):
    assert (
        ended(interrupted("FROM record", signal.SIGKILL, "audit", "--data", line.folder)) == -signal.SIGKILL
    )
    line.wait(7 * 60)
    assert visit().get("/health").json["checks"]["records"] == "warn"
    crewapp("audit", "--data", line.folder)
    assert visit().get("/health").json["checks"]["records"] == "pass"


_FREEZES_IN_A_WRITE = """
import os, signal, sys
from crewapp.register import database
from crewapp.register.line import log
from crewapp.web import create_app
database._IDLE_WRITER_SECONDS = 4
with create_app(*sys.argv[1:]).app_context():
    log.transact(lambda: (log.lock("NRL-JTT"), print(flush=True), os.kill(os.getpid(), signal.SIGSTOP)))
"""


@on_postgresql
def test_a_frozen_server_fails_the_others_health_and_then_loses_its_locks(line, visit, monkeypatch):
    monkeypatch.setattr(database, "_POSTGRESQL_LOCK_SECONDS", 1)
    line.despatch()
    advice, anyone = line.advice(line.enrol("GUARD")), visit()
    command = [sys.executable, "-c", _FREEZES_IN_A_WRITE, line.folder, line.url]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as frozen:
        try:
            frozen.stdout.readline()
            eventually(lambda: anyone.get("/health").status_code == 503, 10)
            eventually(
                lambda: anyone.post("/api/v1/sync", json={"records": [advice.text]}).status_code == 200, 20
            )
            assert anyone.get("/health").status_code == 200
        finally:
            frozen.kill()
    assert line.state().on_line[0].trouble


@on_postgresql
def test_a_request_is_refused_while_postgresql_is_stalled_and_is_not_saved_later(
    line, visit, cluster, monkeypatch
):
    monkeypatch.setattr(database, "_POSTGRESQL_PING_SECONDS", 1, raising=False)
    form = visit("SM-NRL").hidden_fields(DESPATCH) | despatch_form("52103")
    with ThreadPoolExecutor(1) as sender, cluster.stalled():
        refused = sender.submit(visit("SM-NRL").post, DESPATCH, data=form).result(30)
    assert (refused.status_code, "52103" in text_of(refused)) == (503, True)
    assert line.rows(select(Authority)) == []
    assert visit("SM-NRL").post(DESPATCH, data=form).status_code == 303


@on_postgresql
def test_a_write_in_the_middle_of_which_postgresql_stalls_is_given_up(line, cluster, monkeypatch):
    monkeypatch.setattr(database, "_POSTGRESQL_SILENCE_SECONDS", 2, raising=False)
    with line.opened(), ThreadPoolExecutor(1) as sender:
        log.lock("NRL-JTT").staff_name = "Late"
        session, app = db.session(), line.app

        def commit():
            with app.app_context():
                session.commit()

        with cluster.stalled():
            assert isinstance(sender.submit(commit).exception(15), DBAPIError)
    assert "Late" not in line.rows(select(Section.staff_name))


@on_postgresql
def test_a_form_that_was_held_up_until_its_sender_left_is_not_saved(line, visit):
    line.leave_the_demonstration()
    form = visit("SM-NRL").hidden_fields(DESPATCH) | despatch_form("52103")
    headers = {
        "Cookie": f"session={visit('SM-NRL').get_cookie('session').value}",
        "Content-Type": "application/x-www-form-urlencoded",
    }
    with gunicorn(line.folder, line.url, "--workers=1") as served, psycopg.connect(line.url) as holder:
        holder.execute("SELECT 1 FROM section FOR UPDATE")
        with closing(http.client.HTTPConnection("127.0.0.1", served.port)) as sender:
            sender.request(
                "POST",
                DESPATCH,
                urlencode(form | dict.fromkeys(("ready", "staff_seen", "warned"), "y")),
                headers,
            )
            eventually(lambda: holder.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone())
        # Longer than a request may take before it counts as held up.
        time.sleep(2.5)
        holder.rollback()
        # This waits behind the form's own transaction.
        holder.execute("SELECT 1 FROM section FOR UPDATE")
    assert line.rows(select(Authority)) == []


def test_no_commit_overlaps_anothers_checkpoint_on_an_sqlite_with_the_wal_reset_bug(line, monkeypatch):
    """A checkpoint runs inside a commit, after the write lock has been let go. So whole commits take turns."""
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 40, 1))
    monkeypatch.setattr(database, "SQLITE_BUSY_SECONDS", 1)
    with (line.folder / "crewapp.sqlite-turn").open("a") as anothers_turn:
        fcntl.flock(anothers_turn, fcntl.LOCK_EX)
        with pytest.raises(DBAPIError, match="locked"):
            line.despatch()
    assert line.rows(select(Authority)) == []
    assert line.despatch(followed=True)
    with line.opened():
        assert db.session.scalar(text("PRAGMA cache_spill")) == 0


def test_only_the_versions_of_sqlite_with_the_mend_go_without_turns():
    with_bug = [(3, 40, 1), (3, 44, 5), (3, 46, 1), (3, 50, 6), (3, 51, 2)]
    mended = [(3, 44, 6), (3, 50, 7), (3, 51, 3), (3, 53, 0)]
    assert list(filter(database.has_wal_reset_bug, with_bug + mended)) == with_bug
