"""Retiring a station or section, closed accounts, typed slips, and whose phone is ready."""

import csv
import io
import re

import pytest
from itsdangerous import URLSafeSerializer
from sqlalchemy import select

import harness.stations
from crewapp.register.models import Key, Person, PhoneReport, Section, Station
from crewapp.register.office import editions
from crewapp.register.people import sessions
from crewapp.register.site import site
from crewapp.rules.railway import bundled
from harness.desks import BareDesk
from harness.pictures import pdf_text
from harness.visitor import Visitor


@pytest.fixture
def office(visit):
    """Taps a button on a record's page, and gives what the page then says."""

    def tap(table, key, button):
        admin = visit("ADMIN")
        return admin.read(admin.submit(f"/admin/{table}/edit/{key}/{button}", "/admin/").location)

    return tap


def retired(line):
    return [
        code for table in (Section, Station) for code in line.rows(select(table.code).where(table.is_retired))
    ]


@pytest.mark.both_databases
def test_a_retired_section_leaves_the_boards_and_forms_and_its_records_stay(line, visit, office):
    (ticket,) = line.despatch(followed=True)
    line.enter("arrive", "JTT", "101")
    assert "Saved." in office("sections", "NRL-JTT", "retire")
    master = visit("SM-JTT")
    assert "NRL-JTT" not in master.get("/station/").text + visit("CONTROL").get("/control/").text
    assert master.submit("/sections/NRL-JTT/enter/note", "/password", reason="x").status_code == 404
    assert visit("SM-NRL").get("/sections/NRL-JTT/despatch").status_code == 404
    page = master.get("/sections/NRL-JTT").text
    assert "This section is retired" in page
    assert "/enter/" not in page
    assert "Arrived complete" in master.read("/stations/JTT/diary")
    assert master.get(f"/papers/{ticket.id}.pdf").status_code == 200
    assert "Retired: No → Yes" in visit("ADMIN").read("/admin/changes/")


UNREST = {
    "a train": lambda line: line.despatch(followed=True),
    "an unused authority": lambda line: line.enter("authorise", "NRL", "101", followed=True),
    "the staff on the road": lambda line: line.enter("staff_sent", "NRL"),
    "an obstruction": lambda line: line.enter("obstruct", "NRL"),
    "a restore's hold": lambda line: line.enter("restored", "NRL"),
    "a waiting advice": lambda line: Visitor(line.app).sync(line.advice(None)),
    "a silent desk": lambda line: (BareDesk(line, "JTT"), line.wait(5)),
}


@pytest.mark.parametrize("unrest", UNREST)
def test_a_section_is_not_retired_while_anything_on_it_is_in_doubt(line, office, unrest):
    UNREST[unrest](line)
    assert re.search("can be retired only|is silent", office("sections", "NRL-JTT", "retire"))
    assert retired(line) == []


def test_a_station_is_retired_after_its_sections_and_master_and_a_crews_advice_brings_all_back(
    line, visit, office
):
    assert "Retire its sections first: NRL-JTT" in office("stations", "NRL", "retire")
    office("sections", "NRL-JTT", "retire")
    assert "Demo SM Neral is its Station Master" in office("stations", "NRL", "retire")
    office("people", "SM-NRL", "disable")
    office("stations", "NRL", "retire")
    assert retired(line) == ["NRL-JTT", "NRL"]
    assert visit("ADMIN").get("/admin/suggest-stations?q=Neral").json == {"stations": []}
    assert "NRL is retired" in office("people", "SM-NRL", "enable")
    visit().sync(line.advice(line.enrol("GUARD")))
    assert retired(line) == []
    assert "A crew’s advice of a breakdown is waiting" in visit("SM-JTT").read("/station/")


def test_a_section_entered_the_wrong_way_round_gives_way_to_the_right_one(line, office):
    office("sections", "NRL-JTT", "retire")
    usual = {"system": "staff-ticket", "gauge": "NG", "colour": "red", "running_minutes": "30"}
    line.save("sections", from_="JTT", to="NRL", up_towards="NRL", **usual)
    assert "JTT-NRL already joins" in office("sections", "NRL-JTT", "reopen")
    office("sections", "JTT-NRL", "retire")
    office("sections", "NRL-JTT", "reopen")
    assert retired(line) == ["JTT-NRL"]


def test_a_closed_account_is_given_no_password(line, office, crewapp):
    assert "Give a one-time password" not in office("people", "LP", "disable")
    assert "is closed, so no password would work" in office("people", "LP", "password")
    assert "is closed" in crewapp("reset-password", "--data", line.folder, "LP").output
    assert line.rows(select(Person.staff_number).where(Person.must_change_password)) == []


def test_a_slips_written_address_works_as_typed_and_an_earlier_releases_slip_still_does(line, visit):
    for number in ("N-1", "N-2"):
        line.save("people", staff_number=number, name="New", role="guard")
    printed = pdf_text(visit("ADMIN").submit("/admin/people/slips/1.pdf", "/admin/people/").data)
    (address,) = re.findall(r"http://localhost(/welcome/N-1\.(?:\w{4}-){4}\w{4})", printed)
    assert visit().get(address.lower().replace("0", "o")).status_code == 200
    mistyped = address[:-1] + ("A" if address[-1] != "A" else "B")
    for wrong in (mistyped, address[:-5], address.replace("N-1", "N-2"), "/welcome/N-1.", "/welcome/N-1.é"):
        assert visit().get(wrong).status_code == 410
    with line.opened():
        signer = URLSafeSerializer(site().secrets.session, salt=f"sign-in slip{sessions.era()}")
    assert visit().get(f"/welcome/{signer.dumps(['N-2', 0, line.now() + 60])}").status_code == 200


def reports(line, browser, person, ready):
    if not (kids := line.rows(select(Key.kid).filter_by(staff_number=person))):
        line.enrol(person)
        return reports(line, browser, person, ready)
    with line.opened():
        return browser.get(
            f"/api/v1/me?kid={kids[0]}{ready and f'&ready={ready}&rules={editions.current().mark}'}"
        )


@pytest.mark.both_databases
def test_phones_puts_those_who_are_not_ready_first_and_says_why(line, visit):
    reports(line, visit("SM-NRL"), "SM-NRL", "true")
    with line.opened():
        editions.adopt(bundled("eastern"), "ADMIN")
    reports(line, visit("PILOT"), "PILOT", "true")
    visit("GUARD"), line.wait(8 * 24 * 60)
    # His sign-in has lapsed, as a crew's mostly has.
    visit("GUARD").delete_cookie(line.app.config["SESSION_COOKIE_NAME"])
    reports(line, visit("GUARD"), "GUARD", "true")
    reports(line, visit("LP"), "LP", "false")
    # Another browser cannot speak for his phone.
    reports(line, visit("LP"), "ALP", "true")
    rows = list(csv.DictReader(io.StringIO(visit("OFFICER").get("/admin/devices.csv").text[1:])))
    assert [(row["Staff number"], row["Status"]) for row in rows[-6:]] == [
        ("SM-WTP", "No phone"),
        ("LP", "Not ready to work offline"),
        ("ALP", "Has not said whether it is ready"),
        ("SM-NRL", "Has other rules than those in use"),
        ("PILOT", "Not heard from for over a week"),
        ("GUARD", "Ready to work offline"),
    ]
    assert "Eastern" in rows[-1]["Rules on the phone"]
    assert "1 of 11 people have a phone that is ready" in visit("ADMIN").read("/admin/devices/")


def test_a_phone_with_nothing_new_to_say_is_noted_only_now_and_then(line, visit):
    began = line.fixed = line.now()
    for minutes, ready, noted in ((0, "true", 0), (5, "true", 0), (5, "", 0), (6, "", 16), (1, "false", 17)):
        line.wait(minutes)
        reports(line, visit("GUARD"), "GUARD", ready)
        (report,) = line.rows(select(PhoneReport))
        assert (report.heard_at, report.is_ready) == (began + 60 * noted, ready != "false")


def test_a_retired_section_leaves_phones_and_desks_but_a_desks_late_train_brings_it_back(line, visit, office):
    line.fixed = line.now()
    neral, jumapatti = (harness.stations.Station(line, code, has_desk=True) for code in ("NRL", "JTT"))
    assert "NRL-JTT" in visit().get("/api/v1/sections").text
    office("sections", "NRL-JTT", "retire")
    jumapatti.sync()
    assert "NRL-JTT" not in visit().get("/api/v1/sections").text + jumapatti.look("/station/").html
    assert "Neral" not in visit("SM-JTT").get("/api/v1/desk").text
    neral.despatches("101", followed=True)
    neral.sync()
    jumapatti.sync()
    assert (retired(line), jumapatti.trains) == ([], ["101"])


def test_the_import_command_takes_a_stations_name_too(line, crewapp, tmp_path):
    (tmp_path / "list.csv").write_text("staff_number,name,role,hq\n1,A,SM,Water Pipe\n2,B,LP,KYN")
    assert "2 added" in crewapp("import", "--data", line.folder, "people", tmp_path / "list.csv").output
