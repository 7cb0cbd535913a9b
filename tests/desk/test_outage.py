"""The desk's Python and the server's catching up, with no browser between."""

import json
import re

import pytest
from sqlalchemy import select, update

from crewapp.desk.page_templates import ADDRESSES
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, Desk, DeskEntry, Entry, Incident, Record
from crewapp.signing import code
from harness.breakdowns import alarms_of
from harness.desks import BareDesk
from harness.installation import Installation
from harness.stations import Screen
from harness.visitor import Visitor, despatch_form, text_of

SECTION = "/sections/NRL-JTT"
PLACE = {"engine_km": "3.4", "cause": "no-power"}


def send(desk, train, followed=True, section=SECTION, **more):
    assert desk.submit(f"{section}/despatch", **despatch_form(train, followed, caution=True, **more)) == ""
    assert "Recorded" in desk.submit(f"{section}/enter/depart?train={train}", in_hand=True)


def comes(desk, train, holds, section=SECTION, **more):
    assert "Recorded" in desk.submit(
        f"{section}/enter/arrive", train=train, holds=holds, complete="yes", **{"assists": "no"} | more
    )


def help_form(**more):
    return {
        "train": "LE1",
        "escort": "assistant",
        "clear_to": "NRL",
        "ready": True,
        "caution": True,
        "way_checked": True,
        **PLACE,
    } | more


def papers(line):
    return [
        (re.sub(r"-\w{3}-", "-…-", paper.number), paper.status)
        for paper in line.rows(select(Authority).order_by(Authority.issued_at))
    ]


def is_whole(line, crewapp):
    result = crewapp("audit", "--data", line.folder, url=line.url)
    assert result.exit_code == 0, result.output
    return not line.state().blocked


def test_the_desks_addresses_are_the_pages_own(line):
    rules = {rule.endpoint: re.sub(r"<[^>]*:", "<", rule.rule) for rule in line.app.url_map.iter_rules()}
    assert {endpoint: rules[endpoint] for endpoint in ADDRESSES} == ADDRESSES


@pytest.mark.both_databases
@pytest.mark.parametrize("order", ["NJ", "JN"])
@pytest.mark.parametrize("advice_comes", ["before", "between", "after"])
def test_a_day_apart_with_a_breakdown_reaches_the_books_whole(
    line, desk_at, visit, crewapp, order, advice_comes
):
    neral, jumapatti, guard = desk_at("NRL"), desk_at("JTT"), line.enrol("GUARD")
    left_at = line.now()
    send(neral, "1")
    assert "Fifteen minutes have not passed" in neral.submit(f"{SECTION}/despatch", **despatch_form("3"))
    line.wait(15)
    assert "Recorded" in jumapatti.submit(
        jumapatti.scan(neral.last_paper)["go"], train="1", holds="ticket", complete="yes"
    )
    assert "It is spent" in jumapatti.scan(neral.last_paper)["said"]
    send(neral, "3", followed=False)
    line.wait(20)
    comes(jumapatti, "3", "staff")
    send(jumapatti, "4", followed=False)
    line.wait(30)
    advice = line.advice(guard, train="4", to="NRL", holds="staff")
    form, answers = neral.scan(advice.text, "guard")["go"], {"train": "4", "holds": "staff"}
    (mark,) = Screen(neral.visit(form, answers)["html"]).options("means_it")
    assert "Recorded" in neral.submit(form, **answers, means_it=mark)
    assert "Recorded" in neral.submit(f"{SECTION}/enter/staff_received", brought="messenger")
    assert "cannot know that train 4" in neral.submit(
        f"{SECTION}/assist?train=4", **help_form(way_checked=False)
    )
    assert neral.submit(f"{SECTION}/assist?train=4", **help_form()) == ""
    assert "Recorded" in neral.submit(
        f"{SECTION}/enter/depart?train=LE1", in_hand=True, acknowledged_by="Test"
    )
    line.wait(60)
    for train, holds in (("LE1", "staff"), ("4", "nothing")):
        assert "Recorded" in neral.submit(
            f"{SECTION}/enter/arrive?train={train}", holds=holds, complete="yes"
        )
    assert "Despatch a train" in neral.read(SECTION)
    line.wait(60)

    first, second = ({"N": neral, "J": jumapatti}[letter].report for letter in order)
    steps = [first, second]
    steps.insert(("before", "between", "after").index(advice_comes), lambda: visit().sync(advice))
    for step in steps:
        step()
    assert (line.state().on_line, line.state().staff.at, is_whole(line, crewapp)) == ((), "NRL", True)
    assert papers(line) == [("NRL-…-0001", "cancelled"), ("NRL-…-A0001", "cancelled")]
    (breakdown,) = line.rows(select(Incident).where(Incident.status.in_(("open", "closed", "unsettled"))))
    assert (breakdown.train, breakdown.status, breakdown.advice_digest) == ("4", "closed", advice.digest)
    assert all(
        words in visit("SM-JTT").read(f"/incidents/{breakdown.id}")
        for words in ("3.4", "to go to the help of train 4")
    )
    # An alarm or a phone may have given out the address of the crew's own incident.
    by_the_crews_id = visit("SM-JTT").get(f"/incidents/{advice.document['incident'].hex()}")
    assert "to go to the help of train 4" in text_of(by_the_crews_id)
    assert line.rows(select(Entry.recorded_at).where(Entry.do == "depart", Entry.train == "1")) == [left_at]
    assert visit("CONTROL").get("/control/NRL-JTT/graph").status_code == 200


def test_the_end_that_stayed_online_takes_a_desks_ticket_by_scan_and_carries_on(
    line, desk_at, visit, crewapp
):
    neral, master = desk_at("NRL"), visit("SM-JTT")
    send(neral, "1")
    ticket = code.read(neral.last_paper)
    line.wait(20)
    send(neral, "3", followed=False)
    assert "Nothing heard from Neral since" in master.read(SECTION)
    assert (visit().verify(ticket.text)["genuine"], visit().verify(ticket.text)["status"]) == (
        True,
        "not-recorded",
    )
    told = {
        "station": "JTT",
        "about": bytes.fromhex(ticket.digest),
        "complete": True,
        "section": "NRL-JTT",
        "train": "1",
        "holds": "ticket",
    }
    visit().sync(*(line.write("cancellation", line.enrol("SM-JTT"), **told) for _ in range(2)))
    assert (
        master.submit(f"{SECTION}/enter/arrive", train="3", holds="staff", complete="yes").status_code == 303
    )
    assert master.submit(f"{SECTION}/despatch", **despatch_form("4")).status_code == 303
    master.submit(f"{SECTION}/enter/depart?train=4")
    neral.report()
    assert ([movement.train for movement in line.state().on_line], is_whole(line, crewapp)) == (["4"], True)
    assert papers(line) == [("NRL-…-0001", "cancelled"), ("JTT-0001", "issued")]
    assert master.get(f"/api/v1/papers?number=nrl {neral.mark} 1").json["papers"][0]["code"] == ticket.text


@pytest.mark.parametrize("receiver", ["desk", "pages"])
def test_a_staff_by_road_sends_no_train_until_its_note_and_the_train_that_it_names_have_come(
    line, desk_at, visit, crewapp, receiver
):
    neral = desk_at("NRL")
    jumapatti = desk_at("JTT") if receiver == "desk" else None
    send(neral, "1")
    neral.submit(f"{SECTION}/enter/staff_sent", reason="By jeep")
    note = json.loads(neral.entries[-1]["text"])["note"]["text"]
    line.wait(10)
    if jumapatti:
        jumapatti.submit(f"{SECTION}/enter/staff_received", brought="road")
        assert "is not known" in jumapatti.submit(f"{SECTION}/despatch", **despatch_form("2", caution=True))
        jumapatti.submit(f"{SECTION}/entries/1000000001/take-back", reason="He had a note")
        jumapatti.submit(jumapatti.scan(note)["go"])
        assert "Train 1 from the other end" in jumapatti.submit(
            f"{SECTION}/despatch", **despatch_form("2", caution=True)
        )
        jumapatti.submit(f"{SECTION}/enter/arrive?train=1", holds="ticket", complete="yes")
        line.wait(1)
        send(jumapatti, "2", followed=False)
        assert "That note is old" in jumapatti.submit(jumapatti.scan(note)["go"])
        jumapatti.report()
    else:
        master = visit("SM-JTT")
        master.post(
            f"{SECTION}/enter/staff_received",
            query_string={"note": note},
            data=master.hidden_fields("/password"),
        )
        assert "Train 1 from the other end" in text_of(
            master.submit(f"{SECTION}/despatch", **despatch_form("2"))
        )
        master.submit(f"{SECTION}/enter/arrive?train=1", holds="ticket", complete="yes")
        assert master.submit(f"{SECTION}/despatch", **despatch_form("2", followed=False)).status_code == 303
    neral.report()
    assert (line.state().staff.at, line.state().unsure, is_whole(line, crewapp)) == ("2", "", True)


def test_the_pages_give_a_note_for_a_station_whose_desk_is_silent_and_its_sync_ends_any_doubt(
    line, desk_at, visit
):
    jumapatti = desk_at("JTT")
    line.wait(5)
    visit("SM-NRL").submit(f"{SECTION}/enter/staff_sent", reason="By jeep")
    assert "Note with the staff" in visit("SM-NRL").read(SECTION)
    assert visit("SM-NRL").get(f"{SECTION}/staff-note").data.startswith(b"%PDF")
    jumapatti.submit(f"{SECTION}/enter/staff_received", brought="road")
    jumapatti.report()
    assert (line.state().staff.at, line.state().unsure) == ("JTT", "")


@pytest.mark.parametrize("jump", [3600, -3600, 400 * 86400])
def test_no_change_of_the_clock_shortens_the_15_minutes_at_the_desk_or_afterwards(
    line, desk_at, visit, crewapp, jump
):
    neral = desk_at("NRL")
    send(neral, "1")
    neral.fast = jump
    line.wait(14)
    assert "Wait 1 more min" in neral.submit(f"{SECTION}/despatch", **despatch_form("3", caution=True))
    line.wait(1)
    # It is closed for an hour, and its clock may have stood still.
    line.wait(60)
    neral.unseen = 3600
    send(neral, "3")
    line.wait(5)
    neral.report()
    assert "Wait 10 more min" in text_of(visit("SM-NRL").submit(f"{SECTION}/despatch", **despatch_form("5")))
    assert max(line.rows(select(Entry.recorded_at))) <= line.now()
    assert is_whole(line, crewapp)


def test_the_pilot_guard_gives_his_own_authority_by_his_desk_code(line, desk_at, visit, crewapp):
    desk, despatch = desk_at("ONR"), "/sections/ONR-KXT/despatch"
    assert "not the desk code" in desk.submit(
        despatch, **despatch_form("1", caution=True, pilot_code="000000")
    )
    send(
        desk, "1", section="/sections/ONR-KXT", pilot_code=visit("PILOT").get("/api/v1/me").json["desk_code"]
    )
    assert code.read(desk.last_paper).document["name"] == "Demo Pilot Guard"
    desk.report()
    assert log.body_of(line.rows(select(Entry).where(Entry.do == "authorise"))[0])["by"] == "PILOT"
    assert is_whole(line, crewapp)


def test_an_advice_by_sms_is_corrected_at_the_desk_and_the_relief_paper_is_reissued(
    line, desk_at, visit, crewapp
):
    desk, branch = desk_at("AIT"), "/sections/AIT-KNH"
    send(desk, "101", section=branch)
    assert "This is how the SMS was read" in desk.submit(f"{branch}/advice", pasted="Train 101 km 9.4")
    desk.submit(f"{branch}/advice", train="101", engine_km="9.4", cause="fire", sms="Train 101 km 9.4")
    relief = help_form(escort="written", clear_to="AIT", engine_km="9.4")
    assert desk.submit(f"{branch}/assist?train=101", **relief) == ""
    assert "Take the paper back and reissue it" in desk.submit(
        f"{branch}/advice", train="101", engine_km="4.4", cause="fire"
    )
    assert "reissue it" in desk.submit(
        f"{branch}/enter/depart?train=LE1", in_hand=True, acknowledged_by="Test"
    )
    assert (
        desk.submit(
            f"{branch}/assist?train=101&in_place_of=LE1", **relief | {"engine_km": "4.4", "taken_back": True}
        )
        == ""
    )
    assert "Recorded" in desk.submit(f"{branch}/enter/depart?train=LE1", in_hand=True, acknowledged_by="Test")
    desk.report()
    assert papers(line) == [("AIT-…-R0001", "withdrawn"), ("AIT-…-R0002", "issued")]
    assert (visit().verify(desk.last_paper)["warnings"], line.state("AIT-KNH").reliefs[0].superseded) == (
        [],
        False,
    )
    assert alarms_of(visit("SM-KNH")) == [
        "Train 101 is disabled: the advice is corrected It now puts the engine at km 4.4. It said km 9.4. Engine gives no power.",
        "Train 101 is disabled or incomplete in the section. At km 4.4. Engine gives no power.",
    ]
    assert (len(line.rows(select(Record))), is_whole(line, crewapp)) == (2, True)
    assert 'value="4.4"' in desk.visit(f"{branch}/assist?train=101")["html"]


def test_a_correction_that_reached_the_server_rings_when_the_desks_relief_paper_does(line, desk_at, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    desk, guard = desk_at("AIT"), line.enrol("GUARD")
    first = line.advice(guard, section="AIT-KNH", engine_km="9.4", rear_km="9.2")
    desk.submit(desk.scan(first.text, "guard")["go"], train="101")
    desk.submit(
        "/sections/AIT-KNH/assist?train=101", **help_form(escort="written", clear_to="AIT", engine_km="9.4")
    )
    desk.submit("/sections/AIT-KNH/enter/depart?train=LE1", in_hand=True, acknowledged_by="Test")
    visit().sync(
        line.advice(guard, section="AIT-KNH", incident=first.document["incident"], seq=2, engine_km="4.4")
    )
    desk.report()
    assert "Engine LE1 has left on a superseded paper" in alarms_of(visit("CONTROL"))[0]
    assert line.rows(select(Incident.status).where(Incident.section_code == "AIT-KNH")) == ["open"]


def test_another_browser_is_warned_while_the_desk_is_silent_and_gives_no_manuscript_unless_control_says_so(
    line, desk_at, visit
):
    desk, master, despatch = desk_at("AIT"), visit("SM-AIT"), "/sections/AIT-KNH/despatch"
    assert "desk has not been heard" not in master.read(despatch)
    line.enter("staff_lost", "AIT", section="AIT-KNH")
    line.wait(2)
    assert "desk has not been heard" in text_of(master.submit(despatch, **despatch_form("1")))
    assert "Give this one at the desk" in text_of(master.submit(despatch, **despatch_form("1", caution=True)))
    visit("CONTROL").submit(f"/desks/{desk.kid}/release", reason="Its PC has failed")
    assert master.submit(despatch, **despatch_form("1")).status_code == 422
    assert master.submit(despatch, **despatch_form("1", caution=True)).status_code == 303


def test_a_form_that_got_through_and_was_made_again_at_the_desk_counts_once(line, desk_at, visit, crewapp):
    neral = desk_at("NRL")
    visit("SM-NRL").submit(f"{SECTION}/despatch", **despatch_form("1", followed=False, request_id="SAME"))
    send(neral, "1", followed=False, request_id="same")
    neral.report()
    assert ([movement.train for movement in line.state().on_line], is_whole(line, crewapp)) == (["1"], True)


def test_what_no_order_makes_lawful_is_kept_as_an_irregularity_and_control_can_restate(
    line, desk_at, visit, crewapp
):
    neral = desk_at("NRL")
    line.despatch(train="7")
    send(neral, "1", followed=False)
    neral.report()
    assert "irregular movement" in alarms_of(visit("CONTROL"))[0]
    assert "It fits nothing that the register knows" in visit("SM-NRL").read("/stations/NRL/diary")
    line.enter("reconcile", "JTT")
    neral.report()
    neral.submit(f"{SECTION}/enter/note", reason="All quiet")
    neral.report()
    assert is_whole(line, crewapp)


def test_entries_that_a_restatement_knew_nothing_of_are_an_irregularity(line, desk_at):
    neral = desk_at("NRL")
    send(neral, "1")
    line.enter("reconcile", "NRL")
    neral.report()
    assert line.state().irregular


@pytest.mark.parametrize("how", ["revoked", "replaced"])
def test_a_desk_that_ends_with_entries_unsent_leaves_a_gap_and_its_sections_wait_for_control(
    line, desk_at, visit, crewapp, how
):
    neral = desk_at("NRL")
    send(neral, "1")
    ticket = neral.last_paper
    line.wait(30)
    if how == "revoked":
        assert "Revoke" in visit("ADMIN").read("/desks/")
        visit("ADMIN").submit(f"/desks/{neral.kid}/revoke", "/desks/")
    else:
        assert desk_at("NRL").mark != neral.mark
    assert f"gap in the numbers of desk NRL-{neral.mark}" in visit("SM-NRL").read("/stations/NRL/tickets")
    assert (line.state().irregular, neral.report()["standing"], visit().verify(ticket)["genuine"]) == (
        True,
        "ended",
        True,
    )
    line.wait(1)
    send(neral, "3")
    assert visit().verify(neral.last_paper)["signature"] == "key-not-valid"
    line.enter("reconcile", "NRL")
    assert is_whole(line, crewapp)


def test_entries_that_a_desk_no_longer_has_leave_a_gap(line, desk_at, visit):
    neral = desk_at("NRL")
    for remark in ("Lost", "Kept"):
        neral.submit(f"{SECTION}/enter/note", reason=remark)
    del neral.entries[0]
    neral.report()
    assert f"gap in the numbers of desk NRL-{neral.mark}" in visit("SM-NRL").read("/stations/NRL/tickets")
    assert line.state().irregular


def test_a_desk_that_is_revoked_while_in_touch_leaves_no_gap(line, desk_at, visit):
    visit("ADMIN").submit(f"/desks/{desk_at('NRL').kid}/revoke", "/desks/")
    assert (line.rows(select(Desk.has_gap)), line.state().irregular) == ([False], False)


@pytest.mark.parametrize("backed_up", ["before it was a desk", "after"])
def test_after_a_restore_a_desk_sends_its_entries_again(line, desk_at, crewapp, tmp_path, backed_up):
    neral = desk_at("NRL") if backed_up == "after" else None
    crewapp("backup", "--data", line.folder, tmp_path / "all.zip")
    neral = neral or desk_at("NRL")
    for train in ("1", "3"):
        send(neral, train)
        neral.report()
        line.wait(15)
    crewapp("restore", "--data", tmp_path / "restored", tmp_path / "all.zip")
    neral.line = restored = Installation(tmp_path / "restored")
    restored.fixed, neral.client = line.now(), Visitor(restored.app).sign_in("SM-NRL")
    if neral.report()["standing"] == "unknown":
        neral.enrol()
        neral.report()
    assert (papers(restored), restored.state().blocked) == (
        [("NRL-…-0001", "issued"), ("NRL-…-0002", "issued")],
        True,
    )
    assert crewapp("audit", "--data", restored.folder).exit_code == 0


def test_a_report_that_the_desk_did_not_sign_changes_nothing_and_the_audit_sees_a_changed_entry(
    line, desk_at, crewapp
):
    neral, other = desk_at("NRL"), BareDesk(line, "JTT")
    send(neral, "1")
    other.kid, other.entries = neral.kid, neral.entries
    assert "not this desk's signed report" in other.report()["error"]
    assert line.state().on_line == ()
    for _again in range(2):
        neral.received = 0
        neral.report()
    assert len(line.rows(select(Entry).where(Entry.do == "depart"))) == 1
    with line.opened():
        log.transact(lambda: db.session.execute(update(DeskEntry).values(text="{}")))
    assert "not what its desk signed" in crewapp("audit", "--data", line.folder).output


def test_charge_is_handed_over_at_the_desk_and_a_waiting_advice_is_dismissed_there(
    line, desk_at, visit, crewapp
):
    visit().sync(line.advice(None, train="9"))
    neral = desk_at("NRL")
    assert "advice of a breakdown is waiting" in neral.read()
    neral.submit("/station/charge", taken_by="Night Master", agreed=True)
    neral.submit(
        re.search(r'href="([^"]*advice_settled[^"]*)"', neral.visit("/station/")["html"])[1],
        reason="No such train",
    )
    send(neral, "1")
    neral.report()
    assert (line.rows(select(Authority.issued_by)), line.rows(select(Incident.status))) == (
        ["Night Master"],
        ["dismissed"],
    )
    assert is_whole(line, crewapp)
