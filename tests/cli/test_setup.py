import re
import stat
import zipfile

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import select, text

from crewapp.register import demo
from crewapp.register.database import Base, db
from crewapp.register.models import Person
from harness.cases import RELEASES
from harness.installation import Installation
from harness.servers import free_port
from harness.visitor import Visitor


@pytest.mark.both_databases
def test_init_makes_one_administrator_and_a_database_that_matches_the_models(crewapp, tmp_path, empty_url):
    password = re.search("password: (.*)", crewapp("init", "--data", tmp_path, url=empty_url).stdout)[1]
    made = Installation(tmp_path, empty_url)
    assert made.rows(select(Person.staff_number)) == ["ADMIN"]
    assert stat.S_IMODE((tmp_path / "secrets.json").stat().st_mode) == 0o600
    assert "emonstration" not in Visitor(made.app).read("/sign-in")
    assert Visitor(made.app).sign_in("ADMIN", password).get("/admin/").location == "/password"
    with made.opened(), db.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
    assert "already set up" in crewapp("init", "--data", tmp_path, url=empty_url).stderr
    assert password not in crewapp("reset-password", "--data", tmp_path, "admin", url=empty_url).stdout
    made.close()


def test_serve_refuses_a_database_that_needs_migrating_and_names_the_command(crewapp, tmp_path):
    zipfile.ZipFile(min(RELEASES) / "backup.zip").extractall(tmp_path)
    assert f"Run: crewapp migrate --data {tmp_path}" in crewapp("serve", "--data", tmp_path).stderr
    assert crewapp("migrate", "--data", tmp_path).exit_code == 0
    assert crewapp("audit", "--data", tmp_path).exit_code == 0


def test_serve_refuses_a_database_from_a_later_release(crewapp, line):
    with line.opened(), db.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    assert "Upgrade crewapp" in crewapp("serve", "--data", line.folder).stderr


def test_demo_accounts_and_real_installations_never_meet(crewapp, line, tmp_path):
    assert "passwords are public" in crewapp("serve", "--data", line.folder).stderr
    crewapp("init", "--data", tmp_path / "real")
    assert (
        "holds a real installation"
        in crewapp("demo", "--data", tmp_path / "real", "--port", free_port()).stderr
    )


def test_the_demo_has_every_system_gauge_and_role(line, visit):
    sections = visit().get("/api/v1/sections").json["sections"]
    assert [len({section[name] for section in sections}) for name in ("system", "gauge")] == [3, 3]
    with line.opened():
        accounts = {person.staff_number for person in demo.accounts()}
    assert accounts >= {"GUARD", "ALP", "LP", "PILOT", "SM-NRL", "CONTROL", "ADMIN"}


def test_a_missing_installation_or_database_is_explained_in_one_line(crewapp, line, tmp_path):
    assert "Make one with: crewapp init" in crewapp("audit", "--data", tmp_path / "none").stderr
    unreachable = f"postgresql://crewapp@127.0.0.1:{free_port()}/none"
    assert "The database cannot be reached" in crewapp("audit", "--data", line.folder, url=unreachable).stderr


@pytest.mark.parametrize("name", ["a%20b", "c?d", "e#f g"])
def test_a_data_folder_may_have_any_name(crewapp, tmp_path, name):
    folder, copy = tmp_path / "in" / name, tmp_path / "in" / f"{name} again"
    assert crewapp("init", "--data", folder).exit_code == 0
    assert crewapp("backup", "--data", folder, folder / "all.zip").exit_code == 0
    assert crewapp("restore", "--data", copy, folder / "all.zip").exit_code == 0
    assert (
        {path.parent for path in tmp_path.rglob("*.sqlite")} == set(tmp_path.glob("in/*")) == {folder, copy}
    )
