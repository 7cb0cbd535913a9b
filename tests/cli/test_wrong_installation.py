"""Secrets that are another installation's, and a database that has gone."""

import json
import shutil
import zipfile

import pytest
from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.models import Entry
from crewapp.register.server import backup
from crewapp.register.site import Secrets
from harness.installation import Installation
from harness.visitor import Visitor, despatch_form


def swap_secrets(folder):
    (folder / "secrets.json").unlink()
    Secrets.create(folder)


@pytest.fixture
def commands(tmp_path):
    (stations := tmp_path / "stations.csv").write_text("code,name\nXYZ,Halt\n")
    return [
        ["migrate"],
        ["init"],
        ["audit"],
        ["backup", tmp_path / "new.zip"],
        ["reset-password", "ADMIN"],
        ["import", "stations", stations],
        ["rules", "use", "composite"],
        ["serve"],
    ]


@pytest.mark.both_databases
def test_every_command_refuses_another_installations_secrets(line, crewapp, commands):
    swap_secrets(line.folder)
    for command in commands:
        result = crewapp(*command, "--data", line.folder, url=line.url)
        assert (result.exit_code, "does not belong" in result.stderr) == (1, True), command


@pytest.mark.both_databases
def test_an_installation_with_no_section_yet_knows_its_secrets(crewapp, tmp_path, empty_url):
    crewapp("init", "--data", tmp_path, url=empty_url)
    swap_secrets(tmp_path)
    assert "does not belong" in crewapp("audit", "--data", tmp_path, url=empty_url).stderr


@pytest.mark.parametrize("wrong", ["key_wrapping", "log_chain"])
def test_a_releases_database_and_backup_open_only_with_their_own_secrets(release, crewapp, tmp_path, wrong):
    zipfile.ZipFile(release / "backup.zip").extractall(old := tmp_path / "old")
    own = (old / "secrets.json").read_text()
    (old / "secrets.json").write_text(json.dumps(json.loads(own) | {wrong: "ab" * 32}))
    mixed = shutil.make_archive(tmp_path / "mixed", "zip", old)
    assert "does not belong" in crewapp("restore", "--data", tmp_path / "new", mixed).stderr
    assert "does not belong" in crewapp("migrate", "--data", old).stderr
    (old / "secrets.json").write_text(own)
    assert [crewapp(command, "--data", old).exit_code for command in ("migrate", "audit")] == [0, 0]


@pytest.mark.both_databases
def test_an_app_made_with_the_wrong_secrets_is_not_healthy_and_saves_nothing(line, tmp_path):
    before = line.rows(select(Entry.hash))
    swap_secrets(line.folder)
    other = Installation(line.folder, line.url)
    assert Visitor(other.app).get("/health").json["checks"]["writing"] == "fail"
    assert Visitor(other.app).post("/api/v1/sync", json={"records": []}).status_code == 503
    with other.opened(), pytest.raises(backup.BackupError, match="not its own"):
        backup.back_up(db.engine, line.folder, tmp_path / "backup.zip")
    other.close()
    assert line.rows(select(Entry.hash)) == before


@pytest.mark.both_databases
def test_no_command_makes_a_missing_database_anew_and_the_restore_that_they_name_works(
    line, crewapp, commands, tmp_path, empty_url
):
    crewapp("backup", "--data", line.folder, tmp_path / "good.zip", url=line.url)
    line.close()
    (line.folder / "crewapp.sqlite").unlink(missing_ok=True)
    for command in commands:
        said = crewapp(*command, "--data", line.folder, url=empty_url).stderr
        assert "database is missing" in said, command
        assert f"crewapp restore --data {line.folder}" in said
    assert not (line.folder / "crewapp.sqlite").exists()
    assert crewapp("restore", "--data", line.folder, tmp_path / "good.zip", url=empty_url).exit_code == 0
    assert crewapp("audit", "--data", line.folder, url=empty_url).exit_code == 0


def test_a_running_server_saves_nothing_into_a_deleted_file(line, visit):
    form = visit("SM-NRL").hidden_fields("/sections/NRL-JTT/despatch") | despatch_form("52103")
    (line.folder / "crewapp.sqlite").unlink()
    assert visit("SM-NRL").post("/sections/NRL-JTT/despatch", data=form).status_code == 503
    assert visit().get("/health").json["checks"]["writing"] == "fail"
    assert not (line.folder / "crewapp.sqlite").exists()


def test_a_server_left_running_through_a_restore_saves_nothing_and_is_not_healthy(
    line, visit, crewapp, tmp_path
):
    form = visit("SM-NRL").hidden_fields("/sections/NRL-JTT/despatch") | despatch_form("52103")
    crewapp("backup", "--data", line.folder, tmp_path / "good.zip")
    (tmp_path / "moved").mkdir()
    for file in line.folder.glob("crewapp.sqlite*"):
        file.rename(tmp_path / "moved" / file.name)
    assert crewapp("restore", "--data", line.folder, tmp_path / "good.zip").exit_code == 0
    assert visit("SM-NRL").post("/sections/NRL-JTT/despatch", data=form).status_code == 503
    assert visit().get("/health").json["checks"]["writing"] == "fail"


@pytest.mark.parametrize("left", [None, "", "[]", "another's"])
def test_secrets_that_are_spoilt_under_a_running_server_show_at_once(line, visit, crewapp, left):
    assert visit().get("/health").status_code == 200
    swap_secrets(line.folder)
    if left is None:
        (line.folder / "secrets.json").unlink()
    elif left != "another's":
        (line.folder / "secrets.json").write_text(left)
    assert visit().get("/health").json["checks"]["writing"] == "fail"
    assert "backup" in crewapp("audit", "--data", line.folder).stderr


def test_each_refusal_about_a_folder_says_what_to_do(line, crewapp, tmp_path):
    assert "is not a folder" in crewapp("backup", "--data", line.folder, f"{tmp_path}/unmounted/").stderr
    crewapp("backup", "--data", line.folder, tmp_path / "good.zip")
    Secrets.create(tmp_path / "other")
    said = crewapp("restore", "--data", tmp_path / "other", tmp_path / "good.zip").stderr
    assert "secrets.json is not this backup's" in said
    line.close()
    with (line.folder / "crewapp.sqlite").open("r+b") as file:
        file.truncate(5000)
    assert "restore the last good backup" in crewapp("audit", "--data", line.folder).stderr
