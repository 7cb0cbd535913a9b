"""The operator can tell that it is well: checked backups, the timers, and health."""

import re
import shlex
import shutil
import sqlite3
import zipfile
from contextlib import closing
from types import SimpleNamespace

import pytest
from sqlalchemy import event, text

from crewapp.clock import DAY
from crewapp.register.database import db
from crewapp.register.server import health, retention
from harness.set_ups import DEPLOY


@pytest.fixture(autouse=True)
def a_well_machine(monkeypatch):
    monkeypatch.setattr(health, "_is_clock_adrift", lambda: False)
    monkeypatch.setattr(shutil, "disk_usage", lambda _folder: SimpleNamespace(free=5 * 10**9))


def zero_a_page(path):
    with closing(sqlite3.connect(path)) as connection:
        ((page,),) = connection.execute("SELECT rootpage FROM sqlite_schema WHERE name = 'authority'")
        ((size,),) = connection.execute("PRAGMA page_size")
    with path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(bytes(size))


def troubles(visit, query=""):
    answer = visit().get(f"/health{query}")
    return answer.status_code, {name: said for name, said in answer.json["checks"].items() if said != "pass"}


def test_a_damaged_database_is_not_backed_up_and_is_not_healthy(line, visit, crewapp, tmp_path):
    line.close()
    zero_a_page(line.folder / "crewapp.sqlite")
    assert troubles(visit) == (503, {"records": "fail", "backup": "warn"})
    result = crewapp("backup", "--data", line.folder, tmp_path / "backup.zip")
    assert (result.exit_code, "The database is damaged" in result.stderr) == (1, True)
    assert not (tmp_path / "backup.zip").exists()


def test_damage_in_a_large_database_is_known_from_its_backup(line, visit, crewapp, tmp_path, monkeypatch):
    monkeypatch.setattr(health, "_LARGEST_SCANNED_BYTES", 0)
    line.close()
    zero_a_page(line.folder / "crewapp.sqlite")
    crewapp("backup", "--data", line.folder, tmp_path)
    assert "The database is damaged" in visit("ADMIN").read("/admin/")


def test_a_backup_of_a_damaged_database_is_not_restored(line, crewapp, tmp_path):
    line.close()
    zero_a_page(line.folder / "crewapp.sqlite")
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as archive:
        for name in ("crewapp.sqlite", "secrets.json"):
            archive.write(line.folder / name, name)
    result = crewapp("restore", "--data", tmp_path / "new", tmp_path / "backup.zip")
    assert (result.exit_code, "holds a damaged database" in result.stderr) == (1, True)
    assert not (tmp_path / "new/secrets.json").exists()


@pytest.mark.parametrize("pragma", ["query_only = ON", "max_page_count = 1"])
def test_health_fails_while_writes_do(line, visit, pragma):
    with line.opened():
        db.engine.dispose()
        with db.engine.connect() as connection:
            connection.execute(text("VACUUM"))
        event.listen(db.engine, "connect", lambda connection, _: connection.execute(f"PRAGMA {pragma}"))
        db.engine.dispose()
    assert troubles(visit) == (503, {"writing": "fail", "backup": "warn"})


@pytest.mark.both_databases
def test_health_follows_the_backup_the_clock_and_the_disk(line, visit, crewapp, tmp_path, monkeypatch):
    assert [troubles(visit, query)[0] for query in ("", "?strict")] == [200, 503]
    assert "No checked backup" in visit("ADMIN").read("/admin/")
    crewapp("backup", "--data", line.folder, tmp_path, url=line.url)
    assert troubles(visit, "?strict") == (200, {})
    assert "Needs attention" not in visit("ADMIN").read("/admin/")
    line.wait(27 * 60)
    assert troubles(visit) == (200, {"backup": "warn"})
    line.despatch()
    line.wait(-27 * 60)
    assert troubles(visit) == (200, {"clock": "warn"})
    for megabytes, expected in ((500, "warn"), (5, "fail")):
        monkeypatch.setattr(
            shutil, "disk_usage", lambda _, free=megabytes * 10**6: SimpleNamespace(free=free)
        )
        assert troubles(visit)[1]["space"] == expected


def test_the_timers_commands_prune_old_backups_and_report_a_failed_audit(line, visit, crewapp, tmp_path):
    def run(unit):
        (command,) = re.findall("ExecStart=(.*)", (DEPLOY / f"crewapp-{unit}.service").read_text())
        return crewapp(
            *shlex.split(command.replace("/var/backups/crewapp", str(kept)))[1:], "--data", line.folder
        )

    (kept := tmp_path / "kept").mkdir()
    hours = [retention.name_at(line.now() - hour * 3600) for hour in range(1, 48)]
    days = [retention.name_at(line.now() - day * DAY) for day in range(2, 500)]
    for name in (*hours, *days, "crewapp-by-hand.zip"):
        (kept / name).touch()
    assert run("backup").exit_code == 0
    left = {path.name for path in kept.iterdir()}
    assert {*hours[:23], *days[1:28], "crewapp-by-hand.zip"} <= left
    assert len({name[:14] for name in left - {"crewapp-by-hand.zip"}}) == 12
    assert len(left) <= 24 + 30 + 12
    with line.opened(), db.engine.begin() as connection:
        connection.execute(text("UPDATE entry SET hash = ''"))
    assert (run("audit").exit_code, troubles(visit)) == (1, (200, {"records": "warn"}))
