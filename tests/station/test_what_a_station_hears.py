"""SMS, word of mouth, and a line that is reported damaged."""

import os
import re
from itertools import permutations

import pytest
from sqlalchemy import select

from crewapp.register.models import Incident
from crewapp.signing.check import check_code
from crewapp.signing.code import write
from harness.breakdowns import acknowledge_alarms, alarms_of
from harness.stations import Station

FIRST = "Train 51861 km 8.4 AIT-KNH Ait-Konch\nEngine gives no power\n#7K2-M9Q"
SECOND = "Train 51861 km 5.4 AIT-KNH Ait-Konch\nCORRECTION of 7K2-M9Q\nEngine gives no power\n#3XD-P4A"
THIRD = "Train 51861 km 6.4 AIT-KNH Ait-Konch\nCORRECTION of 3XD-P4A\nEngine gives no power\n#B5C-0ZZ"

BY_HAND = {
    "Train 51861 failed at 8.4 km 10.35 hrs send relief": "8.4",
    "51861 eng fail 14.05 hrs km 7/4": "7/4",
    "Train 51861 failed km 8 / 4": "8/4",
    "Train 51861 rear km 8.1 engine km 8.4": "8.4",
    "Train no 51861 failed, km no 8/4-5": "8/4-5",
    "TRAIN 51861 LOCO FAILED AT KM 8.4 KNH-AIT": "8.4",
    "From: VM-AIRTEL\nTrain 51861 km 8.4 AIT-KNH Ait-Konch": "8.4",
    "गाड़ी ५१८६१ किमी १\u200c२.४ AIT-KNH": "12.4",
    "गाड़ी ५१८६१ किमी ८\u200d.४ AIT-KNH": "8.4",
    "Train 51861 km 8.4 AIT-KNH Ait-Konch\nGate at km 9.1 is warned\n#7K2-M9Q": "8.4",
    f"[24/12, 10:35] Guard: {FIRST}\n[24/12, 10:41] Guard: {SECOND}": "5.4",
    f"[24/12, 10:41] Guard: {SECOND}\n[24/12, 10:35] Guard: {FIRST}": "5.4",
    f"{FIRST}\nsorry km 5.4": "",
    "Train 51861 km 8.4 nahi, km 9.4 hai": "",
    "Train 51861 km 8.4 galat 9.4 hai": "",
    "Train 51861 failed 2 km 600 m from KNH": "",
    "Train 51861 failed 2 km from KNH": "",
    "Train 51861 failed km 8.1 rear": "",
    "Train 51861 failed km 8 4": "",
    "Train 51861 rear at km 8.1": "",
}
EITHER_RIGHT_OR_BLANK = ("Train 51861 failed km 8+400", "गाड़ी ५१८६१ किमी ८।४")


@pytest.fixture
def ait(line, either):
    line.despatch("AIT", "51861", "AIT-KNH")
    return either("AIT", "AIT-KNH")


def take(station, sms):
    read = station.pastes(sms)
    return station.send("advice", read) if read.options("sms") else read


def offered_km(station):
    return station.look("assist", train="51861").as_filled()["engine_km"]


def test_the_km_is_read_rightly_or_left_blank_and_the_sms_is_shown_beside_it(ait):
    read = {sms: ait.pastes(sms) for sms in (*BY_HAND, *EITHER_RIGHT_OR_BLANK)}
    assert {sms: read[sms].as_filled()["engine_km"] for sms in BY_HAND} == BY_HAND
    assert {read[sms].as_filled()["engine_km"] for sms in EITHER_RIGHT_OR_BLANK} <= {"8.4", ""}
    assert all(" ".join(sms.split()) in screen for sms, screen in read.items())
    assert {screen.as_filled()["train"] for screen in read.values()} == {"51861"}


@pytest.mark.parametrize(
    "order",
    list(permutations((FIRST, SECOND, THIRD))),
    ids=lambda order: " ".join(sms.split()[3] for sms in order),
)
def test_the_last_correction_stands_in_whatever_order_the_messages_come(line, ait, station, order):
    for sms in order:
        take(ait, sms)
    assert offered_km(ait) == "6.4"
    ait.sync()
    assert offered_km(station("AIT", "AIT-KNH", has_desk=False)) == "6.4"


def test_a_signed_advice_that_comes_after_its_correction_by_sms_does_not_undo_it(line, ait, visit):
    advice = line.advice(line.enrol("GUARD"), section="AIT-KNH", train="51861", engine_km="8.4")
    take(ait, SECOND.replace("7K2-M9Q", check_code(advice.digest)))
    ait.sync()
    visit().sync(advice)
    ait.sync()
    assert offered_km(ait) == "5.4"


def test_an_sms_of_an_advice_that_has_come_is_not_taken_again(line, ait, visit):
    visit().sync(
        advice := line.advice(line.enrol("GUARD"), section="AIT-KNH", train="51861", engine_km="8.4")
    )
    ait.sync()
    assert "already in the register" in ait.pastes(FIRST.replace("7K2-M9Q", check_code(advice.digest)))


@pytest.mark.both_databases
def test_word_of_a_train_that_was_booked_complete_holds_the_section_and_rings(line, either, visit, settled):
    line.despatch()
    line.wait(30)
    jumapatti = either("JTT")
    jumapatti.takes_in("101", "staff")
    assert jumapatti.hears("101", cause="parted", engine_km="", holds="none").is_recorded
    assert "advice of a breakdown is waiting" in jumapatti.authorises("102")
    (held,) = settled(jumapatti).unsettled
    assert "train 101 is disabled" in alarms_of(visit("SM-NRL"))[0]
    visit("SM-NRL").submit(f"/incidents/{held}", train="dismiss", reason="Its Guard has counted the wagons")
    assert not settled(jumapatti).blocked


def test_a_desk_takes_and_dismisses_such_word_in_one_outage(line, station, visit, settled):
    jumapatti = station("JTT")
    jumapatti.hears("101", holds="none")
    jumapatti.records(
        next(link for link in jumapatti.look().links if "advice_settled" in link), reason="A hoax"
    )
    assert (settled(jumapatti).blocked, alarms_of(visit("CONTROL"))) == (False, [])


@pytest.mark.parametrize("told", ["by word", "by a tick", "by the crew's phone"])
def test_a_damaged_line_is_held_after_its_train_is_out_until_it_is_recorded_fit(
    line, either, visit, settled, told
):
    line.despatch(followed=True)
    advice = line.advice(line.enrol("GUARD"), cause="derailed")
    visit().sync(advice) if told == "by the crew's phone" else None
    neral = either("NRL")
    neral.hears("101", cause="derailed") if told == "by word" else None
    neral.records("enter/disabled?train=101", is_damaged=True) if told == "by a tick" else None
    neral.records("assist?train=101", train="LE1", escort="assistant", engine_km="3.4", cause="other")
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    line.wait(90)
    for train, holds in (("LE1", "staff"), ("101", "ticket")):
        neral.takes_in(train, holds)
    assert "The line is reported damaged or blocked" in neral.authorises("103")
    assert settled(neral).blocked
    neral.despatches("PW1", stops_in_section=True)
    line.wait(90)
    neral.takes_in("PW1", "staff")
    assert not neral.fill("enter/line_fit?train=101").is_recorded
    assert (
        "Section Engineer"
        in neral.records("enter/line_fit?train=101", vouched_by="Section Engineer").text + neral.look().text
    )
    neral.sync()
    visit().sync(advice)
    assert (neral.may_despatch, settled(neral).blocked) == (True, False)
    (breakdown,) = line.rows(select(Incident.id).where(Incident.first_seq.is_not(None)))
    assert "recorded the line as fit" in visit("CONTROL").read(f"/incidents/{breakdown}")


def test_a_blocked_line_with_no_train_holds_the_section_and_rings(line, either, visit, settled):
    neral = either("NRL")
    neral.records("enter/line_unfit", reason="A tree is down at km 2")
    assert (neral.may_despatch, settled(neral).blocked) == (False, True)
    assert "damaged or blocked" in alarms_of(visit("SM-JTT"))[0]


def test_an_unsigned_correction_replaces_nothing_but_is_shown_with_the_advice_that_it_corrects(line, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    first = line.advice(None, section="AIT-KNH", engine_km="7.9")
    same = {"section": "AIT-KNH", "incident": first.document["incident"], "seq": 2}
    visit().sync(
        first, line.advice(None, engine_km="7.4", was_km="7.9", replaces=bytes.fromhex(first.digest), **same)
    )
    master, page = visit("SM-AIT"), f"/incidents/{first.document['incident'].hex()}"
    (alarm,) = alarms_of(master)
    assert "It says km 7.4, and that it corrects an earlier advice of km 7.9" in alarm
    assert "A later advice says that it corrects this one, and gives km 7.4" in master.read(page)
    master.submit(page, train="AIT-KNH 101", reason="It is this train")
    assert "Send help to train 101" in master.read(page)
    assert "and gives km 7.4" in master.read("/sections/AIT-KNH/assist?train=101")


def test_a_correction_that_leaves_the_place_says_what_has_changed(line, visit):
    line.despatch()
    guard = line.enrol("GUARD")
    first = line.advice(guard)
    visit().sync(first, line.advice(guard, incident=first.document["incident"], seq=2, front_metres=[400]))
    assert "still at km 3.4. What has changed: Detonators in front" in alarms_of(visit("SM-NRL"))[0]


def test_the_note_that_goes_with_the_staff_is_shown_as_a_code(line, either, station):
    neral = either("NRL")
    station("JTT")
    line.wait(5)
    neral.records("enter/staff_sent", reason="By jeep")
    assert 'data-code="' in neral.look(next(link for link in neral.look().links if "staff-note" in link)).html


@pytest.mark.parametrize(
    ("sms", "answers"),
    [
        ("Train 51999 failed km 8.4, gateman hurt", {"holds": "none"}),
        ("engine band hai pul ke paas, gateman hurt", {"train": "51861", "cause": "no-power"}),
    ],
    ids=["of no known train", "unreadable"],
)
def test_the_words_of_any_sms_that_is_taken_are_kept_in_the_log(ait, station, sms, answers):
    taken = ait.send("advice", ait.pastes(sms), **{"hurt": "hurt", "cause": "no-power"} | answers)
    assert taken.is_recorded, taken.text
    assert sms in ait.look()
    ait.sync()
    assert sms in station("AIT", "AIT-KNH", has_desk=False).look()


def test_a_failed_trains_card_says_where_its_place_is_corrected(ait):
    ait.hears("51861")
    assert "Correct the place, the cause or the injuries" in ait.look()


def test_a_warning_about_places_that_differ_names_the_nearest(ait, visit):
    take(ait, FIRST)
    ait.records("assist?train=51861", train="LE1", escort="written")
    ait.records("enter/depart?train=LE1", acknowledged_by="A. Driver")
    told = take(ait, "Train 51861 failed km 10.2")
    told = ait.send("advice", told, hurt="", cause="no-power")
    said = told.text if ait.desk else " ".join(alarms_of(visit("SM-AIT")))
    assert "The nearest is km 8.4." in said


def figures_offered(screen):
    return re.findall(r'name="use" value="([^"]+)"', screen.html)


@pytest.mark.parametrize("start", ["Train 51861", "We have"], ids=["read", "unreadable"])
def test_a_figure_that_was_not_read_as_a_place_goes_in_a_box_at_a_tap(ait, settled, start):
    form = ait.pastes(f"{start} failed 10.35 hrs near 8/4, 300 people, end of load 8/1")
    assert form.as_filled()["engine_km"] == ""
    assert figures_offered(form) == ["engine_km 8/4", "engine_km 8/1", "rear_km 8/4", "rear_km 8/1"]
    form = ait.send("advice", form, use="engine_km 8/4", train="51861", cause="fire", hurt="hurt")
    assert (figures_offered(form), "300 people" in form) == (["engine_km 8/1", "rear_km 8/1"], True)
    form = ait.send("advice", form, use="rear_km 8/1")
    assert not settled(ait).blocked
    assert ait.send("advice", form).is_recorded
    filled = ait.look("assist", train="51861").as_filled()
    assert (filled["engine_km"], filled["rear_km"], filled["cause"]) == ("8/4", "8/1", "fire")


def test_a_tap_fills_no_other_box_and_with_no_figure_that_the_sms_lacks(ait):
    form = ait.pastes("Train 51861 failed near 8/4")
    for tap in ("train 8/4", "engine_km 9/4", "engine_km", ""):
        filled = ait.send("advice", form, use=tap).as_filled()
        assert (filled["train"], filled["engine_km"], filled["rear_km"]) == ("51861", "", "")


@pytest.mark.parametrize("first", ["signed", "heard"])
def test_a_typed_correction_of_the_km_keeps_the_detonators(line, ait, visit, settled, first):
    laid = {"train": "51861", "engine_km": "8.4", "rear_km": "8.1"}
    if first == "signed":
        visit().sync(line.advice(line.enrol("GUARD"), section="AIT-KNH", **laid, rear_metres=[600, 1200]))
    else:
        ait.hears(**laid, rear_metres="600 1200")
    settled(ait)
    ait.hears("51861", engine_km="5.4")
    for _when in ("before the sync", "after it"):
        filled = ait.look("assist", train="51861").as_filled()
        assert (filled["engine_km"], filled["rear_km"], filled["rear_metres"]) == ("5.4", "", "600 1200")
        settled(ait)


def test_a_pasted_sms_is_found_by_its_own_check_code(line, ait, visit, settled):
    take(ait, FIRST)
    settled(ait)
    (incident,) = line.rows(select(Incident.id).where(Incident.status == "open"))
    found = [
        incident in visit("CONTROL").get(f"/incidents/?check={code}").text for code in ("7k2 m9q", "7K2-M9R")
    ]
    assert found == [True, False]


def test_a_report_that_is_taken_back_rings_at_the_other_end_and_at_control(ait, visit, settled):
    ait.hears("51861", engine_km="8.4", cause="fire", hurt="hurt")
    settled(ait)
    ait.records("enter/report_withdrawn?train=51861", reason="A hoax")
    settled(ait)
    for who in ("SM-KNH", "CONTROL"):
        (said,) = alarms_of(visit(who))
        assert "Taken back at AIT: Reported disabled 51861." in said
        assert "“A hoax”" in said
    assert alarms_of(visit("SM-AIT")) == []


@pytest.mark.parametrize("has_desk", [False, True])
def test_another_number_on_a_trains_filled_form_says_that_the_first_stays_disabled(line, has_desk):
    neral = Station(line, "NRL", has_desk=has_desk)
    neral.despatches("101", followed=True)
    line.wait(16)
    neral.despatches("205")
    neral.hears("205")
    asked = neral.fill("advice?train=205", train="101")
    assert not asked.is_recorded
    assert "train 205 stays recorded as disabled" in asked
    assert neral.send("advice?train=205", asked, is_another=True).is_recorded


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ({}, {"cause": "fire"}, "Cause: Fire"),
        ({"hurt": "hurt"}, {"hurt": "nobody-hurt"}, "Nobody is hurt"),
        ({"hurt": "hurt"}, {"hurt": "hurt", "cause": "derailed"}, "Cause: Derailment"),
    ],
)
def test_a_second_call_that_changes_the_cause_or_the_injuries_rings(
    ait, visit, settled, first, second, words
):
    ait.hears("51861", **first)
    settled(ait)
    acknowledge_alarms(visit("CONTROL"))
    ait.hears("51861", **second)
    settled(ait)
    (said,) = [said for said in alarms_of(visit("CONTROL")) if "What has changed" in said]
    assert words in said


def test_a_call_that_gives_another_place_than_the_crews_advice_rings(line, ait, visit, settled):
    visit().sync(line.advice(line.enrol("GUARD"), section="AIT-KNH", train="51861", engine_km="8.4"))
    settled(ait)
    acknowledge_alarms(visit("SM-KNH"))
    ait.hears("51861", engine_km="5.4")
    settled(ait)
    (said,) = alarms_of(visit("SM-KNH"))
    assert "Reports differ on where the train is" in said


def test_an_advice_and_its_memo_that_now_name_another_train_ring_once(line, visit):
    line.despatch()
    guard = line.enrol("GUARD")
    advice = line.advice(guard)
    visit().sync(
        advice, memo := write(advice.document | {"kind": "memo", "id": os.urandom(8), "seq": 2}, guard)
    )
    for seq, old in enumerate((advice, memo), 3):
        corrects = {"id": os.urandom(8), "seq": seq, "replaces": bytes.fromhex(old.digest), "train": "205"}
        visit().sync(write(old.document | corrects, guard))
    assert len([said for said in alarms_of(visit("CONTROL")) if "now names train 205" in said]) == 1
