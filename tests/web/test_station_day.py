"""A station's ordinary day, wrong taps included."""

import re

import pytest
from sqlalchemy import select

from crewapp.clock import in_india, start_of
from crewapp.register.line import log
from crewapp.register.models import Authority, Entry, Incident
from harness.breakdowns import acknowledge_alarms, alarms_of
from harness.visitor import despatch_form, text_of

SECTION = "/sections/NRL-JTT"


def three_in_the_section(line):
    for train in ("101", "102", "103"):
        line.despatch(train=train, followed=train != "103")
        line.wait(15)


def arrive(master, train, **more):
    return master.submit(f"{SECTION}/enter/arrive?train={train}", **{"complete": "yes"} | more)


def take_back(master, **fields):
    address = re.search(r'href="([^"]*/take-back)"', master.get(SECTION).text)[1]
    return master.submit(address, **{"wrong": "all", "reason": "Wrong train"} | fields)


def test_trains_are_offered_as_they_are_due_and_one_that_would_have_overtaken_is_questioned(line, visit):
    three_in_the_section(line)
    master = visit("SM-JTT")
    assert re.findall(r"enter/arrive\?train=(\d+)", master.get(SECTION).text) == ["101", "102", "103"]
    assert "Train 101 is in front of it" in text_of(arrive(master, "103"))
    assert len(line.state().on_line) == 3
    assert arrive(master, "103", is_sure=True).status_code == 303
    assert any("103 is recorded in before train 101" in alarm for alarm in alarms_of(visit("SM-NRL")))


def test_in_a_breakdown_the_page_leads_with_help_and_counts_nothing_down(line, visit):
    line.despatch(followed=True)
    line.enter("disabled", "NRL", "101")
    page = visit("SM-NRL").get(SECTION)
    unfolded = text_of(page).partition("Corrections and other entries")[0]
    assert (
        re.search(r'<a class="button.*?<span>([^<]*)', page.text.partition('id="live"')[2])[1]
        == "Send help to train 101"
    )
    assert ("may follow" in unfolded, unfolded.lower().count("disabled")) == (False, 1)


@pytest.mark.both_databases
def test_a_mistaken_arrival_is_taken_back_with_its_ticket_and_the_train_can_then_fail(line, visit, crewapp):
    line.despatch(followed=True)
    before, master = line.state(), visit("SM-JTT")
    arrive(master, "101")
    assert take_back(master, reason="").status_code == 422
    assert take_back(master).status_code == 303
    assert (line.state(), line.rows(select(Authority.status))) == (before, ["issued"])
    assert "JTT has taken back an entry" in alarms_of(visit("SM-NRL"))[0]
    assert master.submit(f"{SECTION}/enter/disabled?train=101").status_code == 303
    assert crewapp("audit", "--data", line.folder, url=line.url).exit_code == 0


def test_taking_back_an_arrival_that_a_despatch_rested_on_is_an_irregularity_and_rings_everywhere(
    line, visit
):
    line.despatch()
    master = visit("SM-JTT")
    arrive(master, "101")
    master.submit(f"{SECTION}/despatch", **despatch_form("202", followed=False))
    asked = take_back(master)
    assert ("A later entry rests on this one" in text_of(asked), line.state().irregular) == (True, False)
    take_back(master, means_it=re.search(r'name="means_it" value="(\w+)"', asked.text)[1])
    assert (line.state().irregular, [movement.train for movement in line.state().on_line]) == (True, ["101"])
    for person in ("SM-NRL", "SM-JTT", "CONTROL"):
        assert "irregular movement" in alarms_of(visit(person))[0]
    assert master.submit(f"{SECTION}/enter/depart?train=202").status_code == 409


def test_only_whoever_made_an_entry_can_take_it_back(line, visit):
    line.despatch()
    arrive(visit("SM-JTT"), "101")
    seq = max(line.rows(select(Entry.seq)))
    assert visit("SM-NRL").get(f"{SECTION}/entries/{seq}/take-back").status_code == 403


@pytest.mark.parametrize(("tapped", "statuses"), [("yes", ["open"]), ("no", ["closed"])])
def test_complete_is_corrected_either_way(line, visit, tapped, statuses):
    line.despatch()
    arrive(visit("SM-JTT"), "101", complete=tapped)
    take_back(visit("SM-JTT"), wrong="complete")
    assert (bool(line.state().in_trouble), line.rows(select(Incident.status))) == (tapped == "yes", statuses)
    assert line.state().staff.is_at("JTT")


def test_a_renumbered_train_is_still_brought_in_by_its_ticket(line, visit):
    (ticket,) = line.despatch(followed=True)
    visit("SM-NRL").submit(f"{SECTION}/enter/renumber?train=101", renamed="110", reason="Mistyped")
    assert [movement.train for movement in line.state().on_line] == ["110"]
    visit().sync(
        line.write(
            "cancellation", line.enrol("SM-JTT"), station="JTT", about=bytes.fromhex(ticket.id), complete=True
        )
    )
    assert (line.state().on_line, line.rows(select(Authority.status))) == ((), ["cancelled"])


def test_an_arrival_by_scan_with_no_departure_on_record_is_recorded_and_both_stations_are_told(line, visit):
    (ticket,) = line.enter("authorise", "NRL", "101", followed=True)
    visit().sync(
        line.write(
            "cancellation", line.enrol("SM-JTT"), station="JTT", about=bytes.fromhex(ticket.id), complete=True
        )
    )
    assert (line.state().waiting, line.state().on_line) == (None, ())
    for person in ("SM-NRL", "SM-JTT"):
        assert alarms_of(visit(person)) == [
            "Train 101 has arrived at JTT Its departure had not been recorded."
        ]


def test_a_train_that_control_has_placed_becomes_overdue(line, visit):
    placed = {"trains-0-train": "7", "trains-0-origin": "NRL", "trains-1-origin": "NRL"}
    visit("CONTROL").submit("/control/NRL-JTT/reconcile", staff="NRL", reason="By telephone", **placed)
    acknowledge_alarms(visit("SM-JTT"))
    line.wait(120)
    assert "Train 7 is overdue" in alarms_of(visit("SM-JTT"))[0]


def test_a_despatch_of_a_train_that_is_in_another_section_is_questioned(line, visit):
    line.despatch()
    despatch = "/sections/JTT-WTP/despatch"
    assert "The register has train 101 in NRL-JTT" in text_of(
        visit("SM-JTT").submit(despatch, **despatch_form("101"))
    )
    assert line.state("JTT-WTP").waiting is None
    assert visit("SM-JTT").submit(despatch, **despatch_form("101", is_here=True)).status_code == 303


def test_a_through_train_is_sent_on_with_nothing_typed_twice(line, visit):
    line.despatch(goods=True)
    arrive(visit("SM-JTT"), "101")
    onward = re.search(r'href="(/sections/JTT-WTP/despatch[^"]*)"', visit("SM-JTT").get(SECTION).text)[1]
    form = visit("SM-JTT").get(onward.replace("&amp;", "&")).text
    assert re.search(r'name="train"[^>]*value="101"', form)
    assert re.search(r'<input checked id="goods"', form)


def test_a_found_staff_asks_for_the_unused_manuscript_authority(line, visit):
    line.enter("staff_lost", "AIT", section="AIT-KNH")
    line.enter("authorise", "AIT", "101", "AIT-KNH")
    found = "/sections/AIT-KNH/enter/staff_found"
    assert "taken the unused manuscript authority back" in text_of(visit("SM-AIT").submit(found))
    assert line.state("AIT-KNH").staff.place == "lost"
    assert visit("SM-AIT").submit(found, is_sure=True).status_code == 303


def test_any_guard_can_be_deputed_and_has_the_pages_only_until_he_is_relieved(line, visit):
    depute, despatch = "/sections/ONR-KXT/enter/depute", "/sections/ONR-KXT/despatch"
    assert visit("SM-ONR").submit(depute, pilot_guard="LP").status_code == 422
    visit("SM-ONR").submit(depute, pilot_guard="guard")
    assert visit("GUARD").submit(despatch, **despatch_form("7")).status_code == 303
    visit("SM-ONR").submit(depute, pilot_guard="PILOT")
    assert visit("GUARD").get(despatch).status_code == 403


def test_2358_typed_at_five_past_midnight_means_yesterday(line, visit):
    midnight = start_of(in_india(line.now()).date())
    line.fixed = midnight - 1800
    line.despatch()
    line.fixed = midnight + 300
    assert arrive(visit("SM-JTT"), "101", happened_at="23:58").status_code == 303
    assert (
        log.body_of(line.rows(select(Entry).where(Entry.do == "arrive"))[0])["event"]["at"] == midnight - 120
    )


def test_filters_take_the_day_first(line, visit):
    line.fixed = start_of(in_india(line.now()).date().replace(month=2, day=3)) + 3600
    line.despatch(followed=True)
    year = in_india(line.now()).year
    assert "NRL-0001" in visit("SM-NRL").read(f"/stations/NRL/tickets?from=03/02/{year}&to=3-2-{year}")
    assert "NRL-0001" not in visit("SM-NRL").read(f"/stations/NRL/tickets?from=02/03/{year}")
    for person, page in (("SM-NRL", "/stations/NRL/diary"), ("CONTROL", "/control/NRL-JTT/graph")):
        assert 'type="date"' not in visit(person).get(page).text


def test_the_board_of_5000_sections_is_one_small_page_with_trouble_first_and_a_search(line, visit):
    line.add_sections(5000)
    line.despatch("ONR", "7", "ONR-KXT", pilot_guard="PILOT")
    line.enter("disabled", "ONR", "7", "ONR-KXT")
    board = visit("CONTROL").get("/control/")
    assert (len(board.data) < 80_000, re.search(r"Open (\S+-\S+)", text_of(board))[1]) == (True, "ONR-KXT")
    assert re.findall(r"Open (\S+-\S+)", visit("CONTROL").read("/control/?q=halt+4321")) == [
        "X4320-X4321",
        "X4321-X4322",
    ]
