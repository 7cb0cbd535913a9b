import csv
import io
import re
from datetime import date

import pytest
from sqlalchemy import select

from crewapp.clock import moment_text, start_of
from crewapp.language import Problem
from crewapp.register.models import Authority, Entry
from crewapp.station.fields import read_moment
from harness.pictures import pdf_text
from harness.visitor import despatch_form, text_of

SECTION = "/sections/NRL-JTT"


def test_confirmations_start_unticked_and_a_refusal_keeps_what_was_typed(visit):
    assert not re.search(
        r'<input checked[^>]*type="checkbox"', visit("SM-NRL").get(f"{SECTION}/despatch").text
    )
    refused = visit("SM-NRL").submit(f"{SECTION}/despatch", **despatch_form(" 521 03a", ready=False))
    assert "The train is not ready to start. Rule 12.06(6) Confirm it when the train is ready." in text_of(
        refused
    )
    assert 'value="52103A"' in refused.text


def test_a_bad_field_is_named(visit):
    assert (
        "Timed speed, km/h: “FAST” is not a whole number"
        in visit("SM-NRL").submit(f"{SECTION}/despatch", **despatch_form("1", speed="fast")).text
    )


def test_the_section_page_counts_down_and_gives_the_refusal_in_hindi(line, visit):
    line.fixed = line.now()
    line.despatch(followed=True)
    line.wait(14)
    assert 'data-seconds="60"' in visit("SM-NRL").get(SECTION).text
    visit("SM-NRL").set_cookie("language", "hi")
    refused = visit("SM-NRL").submit(f"{SECTION}/despatch", **despatch_form("102"))
    assert "गाड़ी 101 को छूटे पन्द्रह मिनट नहीं बीते हैं। नियम 12.03(c) 1 मिनट और रुकें।" in text_of(refused)


def test_a_station_master_cannot_give_the_pilot_guards_authority(visit):
    assert (
        "Only the deputed Pilot Guard"
        in visit("SM-ONR").submit("/sections/ONR-KXT/despatch", **despatch_form("1")).text
    )


def test_relieving_the_pilot_guard_passes_the_authority_to_the_new_one(line, visit):
    line.save("people", staff_number="007", name="Relief", role="pilot-guard")
    depute = "/sections/ONR-KXT/enter/depute"
    assert (
        "No Guard or Pilot Guard has the staff number LP"
        in visit("SM-ONR").submit(depute, pilot_guard="lp").text
    )
    assert "red dress or badge" in visit("SM-ONR").read(depute)
    visit("SM-ONR").submit(depute, pilot_guard="007")
    assert (
        line.state("ONR-KXT").pilot_guard,
        visit("PILOT").get("/sections/ONR-KXT/despatch").status_code,
    ) == ("007", 403)


def test_a_lost_staff_is_reported_and_each_train_gets_a_numbered_manuscript(line, visit):
    master = visit("SM-AIT")
    entry = master.submit("/sections/AIT-KNH/enter/staff_lost", reason="Box empty").location
    report = pdf_text(master.get(f"{entry}/report.pdf").data)
    assert all(words in report for words in ("Divisional Operating Manager", "Box empty"))
    line.despatch("AIT", "1", "AIT-KNH")
    line.enter("arrive", "AIT", "1", "AIT-KNH")
    line.enter("authorise", "AIT", "3", "AIT-KNH")
    line.enter("staff_found", "AIT", "", "AIT-KNH")
    papers = line.rows(select(Authority).order_by(Authority.serial))
    assert [(paper.number, paper.status) for paper in papers] == [
        ("AIT-M0001", "cancelled"),
        ("AIT-M0002", "withdrawn"),
    ]


def test_the_wooden_staff_is_taken_back_only_at_the_base_station(visit):
    address = "/sections/AIT-KNH/enter/arrive?train=1"
    assert "keeps the authority" in visit("SM-KNH").read(address)
    assert "Take the staff or paper from the Loco Pilot" in visit("SM-AIT").read(address)


def test_handing_over_charge_states_where_each_staff_is(line, visit):
    line.despatch("JTT", "7", "JTT-WTP")
    assert visit("SM-JTT").submit("/station/charge", taken_by="Night duty").status_code == 422
    diary = visit("SM-JTT").read(
        visit("SM-JTT").submit("/station/charge", taken_by="Night duty", agreed=True).location
    )
    assert "Train-staff: At NRL · Night duty" in diary
    assert "Train-staff: With train 7 · Night duty" in diary


@pytest.mark.both_databases
@pytest.mark.parametrize("which", ["tickets", "diary"])
def test_a_book_is_paged_with_nothing_missed_or_repeated(line, visit, which):
    line.fixed = line.now()
    for number in range(55):
        line.enter("authorise", "JTT", f"T{number}", "JTT-WTP", followed=True)
        line.enter("withdraw", "JTT", f"T{number}", "JTT-WTP")
    seen, address = [], f"/stations/JTT/{which}"
    while address:
        page = visit("SM-JTT").get(address).text
        seen += re.findall(r'href="(/sections/[^"]*)"', page)
        address = next(iter(re.findall(r'href="([^"]*)">Older', page)), None)
    assert len(seen) == len(set(seen)) == {"tickets": 55, "diary": 112}[which]


def test_the_ticket_book_is_filtered_and_printed(line, visit):
    line.despatch(train="101", followed=True)
    line.wait(24 * 60)
    line.despatch(train="103", followed=True)
    today = moment_text(line.now())[:10]
    for wanted in (f"from={today}", "train=+103"):
        assert re.findall(r"NRL-\d+", visit("SM-NRL").read(f"/stations/NRL/tickets?{wanted}")) == ["NRL-0002"]
    assert re.findall(r"NRL-\d+", pdf_text(visit("SM-NRL").get("/stations/NRL/tickets.pdf").data)) == [
        "NRL-0002",
        "NRL-0001",
    ]
    assert "“soon” is not a date" in visit("SM-NRL").get("/stations/NRL/tickets?to=soon").text


def test_the_csv_opens_in_excel_with_hindi_and_no_cell_can_run(visit):
    for remark in ("=1+1", "@SUM(A1)", "-2", 'इंजन बंद; "धुआँ"', "<script>"):
        visit("SM-NRL").submit(f"{SECTION}/enter/note", reason=remark)
    exported = visit("SM-NRL").get("/stations/NRL/diary.csv").data
    assert exported.startswith(b"\xef\xbb\xbf")
    details = [row["Details"] for row in csv.DictReader(io.StringIO(exported.decode("utf-8-sig")))]
    assert details[:5] == ["<script>", 'इंजन बंद; "धुआँ"', "'-2", "'@SUM(A1)", "'=1+1"]
    assert "&lt;script&gt;" in visit("SM-NRL").get("/stations/NRL/diary").text


@pytest.mark.both_databases
def test_a_paper_ticket_is_entered_afterwards_with_its_real_time_and_number(line, visit):
    def enter(train, minutes_ago):
        when = moment_text(line.now() - minutes_ago * 60)
        return visit("SM-NRL").submit(
            f"{SECTION}/late", **despatch_form(train), paper_numbers=f"B/{train}", given_at=when, left_at=when
        )

    line.fixed = line.now()
    assert enter("101", 60).status_code == 303
    assert "Rule 12.03(c)" in text_of(enter("103", 50))
    assert "already has a later movement" in enter("103", 70).text
    assert "has not come yet" in enter("103", -5).text
    assert f"B/101 Train-staff Ticket (Late entry) 101 NRL-JTT {moment_text(line.now() - 3600)}" in visit(
        "SM-NRL"
    ).read("/stations/NRL/tickets")
    assert line.despatch(train="105", followed=True)[0].number == "NRL-0001"


def test_the_time_of_a_late_entry_is_read_as_people_write_it(line):
    line.fixed = start_of(date(2026, 1, 5)) + 18 * 3600
    spellings = ("9:30", "09.30", "0930", "०९:३०", "5.1.2026 0930", "05-01-2026 09:30", "2026-01-05T09:30")
    with line.opened():
        assert {moment_text(read_moment(text, line.now())) for text in spellings} == {"05-01-2026 09:30"}
        for text in ("24:10", "9:5", "9", "05-01-2026", "01-25-2026 09:30", "9:30 pm"):
            with pytest.raises(Problem):
                read_moment(text, line.now())


@pytest.mark.both_databases
def test_after_an_irregularity_only_control_can_reopen_the_section(line, visit):
    visit("SM-JTT").submit(f"{SECTION}/enter/irregularity", reason="Train 9 came with no authority")
    assert (
        "A controller must record" in visit("SM-NRL").submit(f"{SECTION}/despatch", **despatch_form("1")).text
    )
    address = "/control/NRL-JTT/reconcile"
    stated = visit("CONTROL").hidden_fields(address) | {"staff": "JTT", "reason": "By phone"}
    line.enter("note", "NRL")
    assert "The register has changed" in visit("CONTROL").post(address, data=stated).text
    assert visit("CONTROL").submit(address, staff="JTT", reason="By phone").status_code == 303
    assert visit("SM-JTT").submit(f"{SECTION}/despatch", **despatch_form("2")).status_code == 303


def test_a_form_sent_twice_counts_once(line, visit):
    form = visit("SM-NRL").hidden_fields(f"{SECTION}/despatch") | despatch_form("101")
    assert len({visit("SM-NRL").post(f"{SECTION}/despatch", data=form).location for _ in range(2)}) == 1
    assert line.rows(select(Entry.do)).count("authorise") == 1


def test_the_board_puts_incidents_and_overdue_trains_on_top(line, visit):
    line.despatch("JTT", "7", "JTT-WTP")
    line.despatch("ONR", "8", "ONR-KXT", pilot_guard="PILOT")
    line.enter("disabled", "ONR", "8", "ONR-KXT")
    line.wait(39)
    assert "Overdue" not in visit("CONTROL").read("/control/")
    line.wait(1)
    board = visit("CONTROL").read("/control/")
    order = [
        "Train 8: Breakdown",
        "Overdue (rule 6.04): Train 7",
        "Open ONR-KXT",
        "Open JTT-WTP",
        "Open AIT-KNH",
    ]
    assert sorted(order, key=board.index) == order


def test_the_graph_draws_each_run_between_its_times(line, visit):
    line.fixed = 1_767_580_200  # 05-01-2026 08:00
    line.despatch()
    line.wait(30)
    line.enter("arrive", "JTT", "101")
    page = visit("CONTROL").get("/control/NRL-JTT/graph?day=2026-01-05").text
    assert re.findall(r'points="(.*?) *"', page) == ["64.0,44.0 174.0,244.0"]
    assert "No train ran" in visit("CONTROL").read("/control/NRL-JTT/graph?day=2026-01-04")
