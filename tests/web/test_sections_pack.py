import pytest

from crewapp.register.line import log
from crewapp.register.office import directory
from harness.installation import Installation

pytestmark = pytest.mark.both_databases


def test_it_says_that_nothing_has_changed_without_building_the_list(line, visit, monkeypatch):
    version = visit().get("/api/v1/sections").json["version"]
    line.despatch()
    monkeypatch.delattr(directory, "all_sections")
    assert visit().get(f"/api/v1/sections?version={version}").json == {"version": version}


def test_its_version_follows_changes_that_another_server_makes(line, visit):
    def set_control_phone():
        with other.opened():
            log.transact(lambda: directory.set_setting("control_phone", "12345"))

    other, version = Installation(line.folder, line.url), visit().get("/api/v1/sections").json["version"]
    for change in (
        lambda: other.save("stations", code="NRL", name="Neral Junction"),
        lambda: other.change_section("NRL-JTT", gauge="MG"),
        set_control_phone,
    ):
        change()
        answer = visit().get(f"/api/v1/sections?version={version}").json
        assert "sections" in answer
        version = answer["version"]
    other.close()
