"""A backup made by the first release, after it had gone wrong twice.

On AIT-KNH it started disabled train 101 back toward relief engine LE1. On NRL-JTT it left LE2's paper for
km 4.9 standing when train 201's Guard corrected the place to km 1.9.
"""

from pathlib import Path

import pytest

from harness.breakdowns import alarms_of
from harness.installation import Installation
from harness.visitor import Visitor

pytestmark = pytest.mark.both_databases


@pytest.fixture
def line(crewapp, tmp_path, empty_url):
    archive = Path(__file__).with_name("first-release-faults.zip")
    assert crewapp("restore", "--data", tmp_path / "data", archive, url=empty_url).exit_code == 0
    restored = Installation(tmp_path / "data", empty_url)
    yield restored
    restored.close()


def test_a_departure_that_is_now_refused_still_passes_the_audit_and_work_goes_on(line, crewapp):
    assert [movement.origin for movement in line.state("AIT-KNH").on_line] == ["AIT", "KNH"]
    for train in ("LE1", "101"):
        line.enter("arrive", "AIT", train, "AIT-KNH")
    line.confirm_sections()
    line.despatch("AIT", "103", "AIT-KNH")
    assert crewapp("audit", "--data", line.folder, url=line.url).exit_code == 0


def test_the_correction_that_it_passed_over_reaches_the_relief_engine(line):
    assert line.state().waiting.superseded
    assert (
        "says km 4.9. Train 201 is now reported at km 1.9."
        in alarms_of(Visitor(line.app).sign_in("SM-NRL"))[0]
    )
