"""What users stored with any release must open in this one."""

import pytest

from crewapp.desk.app import Desk
from crewapp.register.office import editions
from crewapp.rules.railway import DEFAULT, bundled
from harness.breakdowns import alarms_of
from harness.cases import load
from harness.pictures import code_in, pdf_pages
from harness.visitor import Visitor

pytestmark = pytest.mark.both_databases


def test_its_codes_still_get_the_same_verdicts(release, released_line):
    for vector in load(release / "codes.json")["vectors"]:
        verdict = Visitor(released_line.app).verify(vector["code"])
        assert (verdict["signature"], verdict.get("document")) == (
            vector["signature"],
            vector.get("document"),
        ), vector["name"]


def test_its_database_passes_the_audit_and_work_goes_on(release, released_line, crewapp):
    assert crewapp("audit", "--data", released_line.folder, url=released_line.url).exit_code == 0
    master, ticket = (
        Visitor(released_line.app).sign_in("SM-NRL"),
        load(release / "codes.json")["vectors"][0]["code"],
    )
    assert "Train 101: Breakdown, still open" in master.read("/sections/NRL-JTT")
    assert code_in(pdf_pages(master.get(f"/papers/{master.verify(ticket)['digest']}.pdf").data)[0]) == ticket
    released_line.enter("arrive", "JTT", "101")
    released_line.wait(15)
    released_line.confirm_sections()
    assert released_line.despatch(train="103", followed=True)[0].serial > 2


def test_a_desk_of_that_release_opens_and_its_unsent_entries_are_taken(release, released_line):
    if not (release / "desk.json").exists():
        pytest.skip("That release had no desks")
    kept, desk = load(release / "desk.json"), Desk()
    desk.open(kept)
    assert desk.book.sections["AIT-KNH"].state.on_line[0].train == "301"
    assert Visitor(released_line.app).post("/api/v1/desk/report", json=kept).json["received"] == 3
    state = released_line.state("AIT-KNH")
    assert (state.on_line[0].tokens, state.irregular) == (("manuscript",), False)


def test_its_railways_rules_stay_in_use_and_so_does_who_acknowledged_them(release, released_line):
    with released_line.opened():
        in_use = editions.current()
        waiting = [person.staff_number for person in released_line.rows(editions.yet_to_acknowledge())]
    if not (release / "edition.json").exists():
        assert in_use.mark == bundled(DEFAULT).mark
        return
    kept = load(release / "edition.json")
    assert in_use.mark == kept["mark"]
    assert kept["mark"] in Visitor(released_line.app).get("/").text
    assert "GUARD" in waiting
    assert kept["acknowledged_by"] not in waiting


def test_who_answered_an_alarm_and_what_control_ordered_are_kept(release, released_line):
    if release.name in ("0.1.0", "0.2.0", "0.3.0"):
        pytest.skip("That release had no orders, and one answer for each alarm")
    neral, jumapatti = (alarms_of(Visitor(released_line.app).sign_in(who)) for who in ("SM-NRL", "SM-JTT"))
    assert ["Send the shunter" in said for said in neral if "train 101" in said] == [False, True]
    assert [said for said in jumapatti if "train 101" in said] == []
