"""Each party answers for itself, and an owner who does not is named to Control."""

import json

import pytest
from sqlalchemy import select

from crewapp.clock import system_clock
from crewapp.register.alarms import listeners
from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.models import Alarm, AlarmAnswer, Incident, IncidentNote
from crewapp.signing import keys
from harness.breakdowns import acknowledge_alarms, alarms_of, cards_of, page_of, send_help, start_relief
from harness.stations import Station
from harness.visitor import Visitor

pytestmark = pytest.mark.both_databases

ROLLING = "Vehicles of train 101 are moving by themselves"
WORDS = "No brakes, rolling back to Jumapatti"


@pytest.fixture(autouse=True)
def still_clock(line):
    line.fixed = system_clock()


@pytest.fixture
def guard(line):
    return line.enrol("GUARD")


@pytest.fixture
def advice(line, visit, guard):
    """About a train on Ait's one-train section, where only Ait can send help."""
    line.despatch("AIT", "101", "AIT-KNH")
    sent = line.advice(guard, section="AIT-KNH", engine_km="9.4", rear_km="9.2", note="Air pressure falling")
    visit().sync(sent)
    return sent


def answers(line):
    return [(one.party, one.act, one.by) for one in line.rows(select(AlarmAnswer).order_by(AlarmAnswer.id))]


def climbs(visit):
    return [card["climb"] for card in cards_of(visit("CONTROL"))]


def test_every_kind_of_alarm_has_its_row():
    assert set(ALARM_KINDS) == set(AlarmKind)


def test_neither_control_nor_the_far_end_silences_the_station_that_must_send_help(line, visit, advice):
    acknowledge_alarms(visit("CONTROL"))
    acknowledge_alarms(visit("SM-KNH"))
    assert alarms_of(visit("SM-AIT")) == [
        "Advice: train 101 is disabled At km 9.4. Engine gives no power. “Air pressure falling”"
    ]
    acknowledge_alarms(visit("SM-AIT"))
    assert [party for party, _act, _by in answers(line)] == ["control", "KNH", "AIT"]
    assert line.rows(select(Alarm.seen_station)) == ["AIT"]


def test_it_climbs_after_two_minutes_though_control_has_seen_it_and_his_call_is_recorded(line, visit, advice):
    acknowledge_alarms(visit("CONTROL"))
    line.wait(2 - 1 / 60)
    assert climbs(visit) == []
    line.wait(1 / 60)
    (card,) = cards_of(visit("CONTROL"))
    assert (card["climb"], card["rings"], card["may_see"]) == (
        "No answer for 2 minutes from Ait",
        True,
        False,
    )
    assert [(call["words"], call["number"]) for call in card["to_call"]] == [("Call Ait", "0000000006")]
    assert card["who"]["parties"][0] == {
        "name": "Ait, who must act",
        "state": "Not yet seen. No page is open. Notifications are off.",
        "has_seen": False,
    }
    acknowledge_alarms(visit("CONTROL"))
    assert len(climbs(visit)) == 1

    acknowledge_alarms(visit("CONTROL"), act="unreached", party="AIT")
    assert [card["rings"] for card in cards_of(visit("CONTROL"))] == [False]
    line.wait(5)
    assert [card["rings"] for card in cards_of(visit("CONTROL"))] == [True]
    acknowledge_alarms(visit("CONTROL"), act="told", party="AIT")
    assert (climbs(visit), len(alarms_of(visit("SM-AIT")))) == ([], 1)
    assert [act for party, act, _by in answers(line) if party == "AIT"] == ["unreached", "told"]
    assert "Told by Demo Controller" in visit("SM-KNH").read(page_of(advice))


def test_only_control_records_a_call_and_only_an_order_can_be_done(line, visit, advice):
    line.wait(2)
    acknowledge_alarms(visit("SM-KNH"), act="told", party="AIT")
    acknowledge_alarms(visit("SM-KNH"), act="seen", party="AIT")
    acknowledge_alarms(visit("CONTROL"), act="done")
    acknowledge_alarms(visit("CONTROL"), act="withdraw")
    acknowledge_alarms(visit("CONTROL"), act=["told"])
    assert (answers(line), len(climbs(visit))) == ([], 1)


def test_sending_help_answers_it_for_that_station_alone(line, visit, advice):
    send_help(visit("SM-AIT"))
    line.wait(3)
    assert (alarms_of(visit("SM-AIT")), len(alarms_of(visit("SM-KNH"))), climbs(visit)) == ([], 1, [""])


@pytest.mark.parametrize(("followed", "owners"), [(True, "Neral"), (False, "Neral, Jumapatti")])
def test_the_station_with_the_staff_must_act_and_both_if_the_staff_is_on_the_train(
    line, visit, guard, followed, owners
):
    line.despatch(followed=followed)
    visit().sync(line.advice(guard))
    line.wait(2)
    assert climbs(visit) == [f"No answer for 2 minutes from {owners}"]


def test_a_correction_rings_afresh_and_the_answers_to_the_old_alarm_are_kept(line, visit, guard, advice):
    acknowledge_alarms(visit("SM-AIT"))
    same = {"section": "AIT-KNH", "incident": advice.document["incident"], "rear_km": "7.2"}
    visit().sync(line.advice(guard, seq=2, replaces=bytes.fromhex(advice.digest), engine_km="7.4", **same))
    for who in ("SM-AIT", "SM-KNH"):
        (said,) = alarms_of(visit(who))
        assert "km 7.4" in said
        assert "Air pressure" not in said
    (old,) = line.rows(select(Alarm.id).where(Alarm.is_withdrawn))
    assert line.rows(select(AlarmAnswer.alarm_id)) == [old]


@pytest.mark.parametrize("is_signed", [True, False])
def test_corrections_neither_put_off_the_climb_nor_hide_that_the_train_is_disabled(
    line, visit, guard, is_signed
):
    line.despatch()
    writer = guard if is_signed else None
    visit().sync(last := line.advice(writer))
    acknowledge_alarms(visit("SM-NRL"))
    for seq, says in enumerate(({"rear_metres": [400]}, {"engine_km": "3.5"}), 2):
        line.wait(1)
        same = {"incident": last.document["incident"], "replaces": bytes.fromhex(last.digest)}
        visit().sync(last := line.advice(writer, seq=seq, **same, **says))
    assert climbs(visit) == ["No answer for 2 minutes from Jumapatti"]
    assert "101 is disabled" in alarms_of(visit("SM-JTT"))[0]


def test_a_correction_never_says_that_the_engine_is_still_where_another_report_denies(line, visit, guard):
    line.despatch()
    visit().sync(first := line.advice(guard, engine_km="2.4"))
    by_word(line, visit, cause="rolling")
    same = {"incident": first.document["incident"], "replaces": bytes.fromhex(first.digest)}
    visit().sync(line.advice(guard, seq=2, engine_km="2.4", rear_metres=[400, 800], **same))
    said = " ".join(alarms_of(visit("SM-JTT")))
    assert "What has changed: Detonators in rear, m: 400, 800." in said
    assert "still at" not in said


def test_an_order_to_warn_a_loco_pilot_stays_and_climbs_until_it_is_recorded_as_done(
    line, visit, guard, advice
):
    send_help(visit("SM-AIT"))
    start_relief(visit("SM-AIT"))
    same = {"section": "AIT-KNH", "incident": advice.document["incident"], "rear_km": "7.2"}
    visit().sync(line.advice(guard, seq=2, replaces=bytes.fromhex(advice.digest), engine_km="7.4", **same))
    for who in ("SM-AIT", "SM-KNH", "CONTROL"):
        acknowledge_alarms(visit(who))
    (order,) = cards_of(visit("SM-AIT"))
    assert ("superseded paper" in order["title"], order["rings"], order["done"]) == (
        True,
        False,
        "It has been done",
    )
    line.wait(2)
    assert climbs(visit) == ["Not recorded as done after 2 minutes: Ait"]
    acknowledge_alarms(visit("SM-AIT"), act="done")
    assert [alarms_of(visit(who)) for who in ("SM-AIT", "SM-KNH", "CONTROL")] == [[]] * 3
    assert answers(line)[-1][:2] == ("AIT", "done")


def test_a_climb_does_not_say_that_a_station_which_has_seen_the_order_gave_no_answer(line, visit, guard):
    neral = Station(line, "NRL", has_desk=False)
    neral.despatches("101", followed=True)
    line.wait(16)
    neral.authorises("103")
    visit().sync(line.advice(guard))
    line.enter("depart", "NRL", "103", had_left=True)
    line.wait(2)
    assert (
        climbs(visit)[0]
        == "No answer for 2 minutes from Jumapatti · Not recorded as done after 2 minutes: Neral"
    )


def test_the_pilot_guard_is_alarmed_for_a_breakdown_on_his_section_and_silences_nobody(line, visit, guard):
    line.despatch("ONR", "101", "ONR-KXT", followed=True, pilot_guard="PILOT")
    line.despatch()
    visit().sync(line.advice(guard))
    assert alarms_of(visit("PILOT")) == []
    visit().sync(line.advice(guard, section="ONR-KXT", engine_km="30.4", rear_km="30.2"))
    (card,) = cards_of(visit("PILOT"))
    assert visit("PILOT").get(card["page"]).status_code == 200
    line.wait(2)
    assert "No answer for 2 minutes from Coonoor, Pilot Guard" in climbs(visit)
    acknowledge_alarms(visit("PILOT"))
    assert (alarms_of(visit("PILOT")), len(alarms_of(visit("SM-ONR")))) == ([], 1)


def test_a_lost_staff_rings_at_the_other_end_and_control_until_it_is_found(line, visit):
    visit("SM-NRL").submit("/sections/NRL-JTT/enter/staff_lost", reason="Not in its box")
    said = ["The staff is reported lost. Reported by NRL. “Not in its box”"]
    assert [alarms_of(visit(who)) for who in ("SM-NRL", "SM-JTT", "CONTROL")] == [[], said, said]
    line.enter("staff_found", "NRL")
    assert alarms_of(visit("SM-JTT")) == []


def by_a_signed_advice(line, visit, **says):
    visit().sync(line.advice(line.enrol("GUARD"), **says))


def by_an_unsigned_advice(line, visit, **says):
    visit().sync(line.advice(None, **says))


def by_word(_line, visit, **says):
    assert (
        visit("SM-NRL")
        .submit("/sections/NRL-JTT/advice?train=101", train="101", engine_km="3.4", **says)
        .location
    )


@pytest.mark.parametrize("door", [by_a_signed_advice, by_an_unsigned_advice, by_word])
def test_vehicles_that_move_by_themselves_come_first_and_ring_at_the_next_stations_too(line, visit, door):
    line.despatch(followed=True)
    line.enter("staff_lost", "NRL")
    door(line, visit, cause="rolling", note=WORDS)
    for who in ("SM-JTT", "SM-WTP", "CONTROL"):
        first = cards_of(visit(who))[0]
        assert first["title"].endswith(ROLLING)
        assert WORDS in first["detail"]
        assert ("Not digitally signed" in first["title"]) == (door is by_an_unsigned_advice)
        assert visit(who).get(first["page"]).status_code == 200
    assert alarms_of(visit("SM-AIT")) == []


@pytest.mark.parametrize("is_seen", [False, True])
def test_all_who_were_told_of_moving_vehicles_are_told_when_that_report_goes_and_when_it_returns(
    line, visit, is_seen
):
    line.despatch()
    by_word(line, visit, cause="rolling", note=WORDS)
    for who in ("SM-JTT", "SM-WTP", "CONTROL") * is_seen:
        acknowledge_alarms(visit(who))
    by_word(line, visit, cause="no-power", note="")
    assert alarms_of(visit("SM-WTP")) == [
        "Vehicles of train 101 are no longer reported to be moving At km 3.4. Engine gives no power."
    ]
    assert not any(ROLLING in said for said in alarms_of(visit("SM-JTT")))
    by_word(line, visit, cause="rolling", note=WORDS)
    assert [card["title"] for card in cards_of(visit("SM-WTP"))] == [ROLLING]


def test_a_stations_own_words_reach_the_other_end(line, visit):
    line.despatch()
    visit("SM-NRL").submit("/sections/NRL-JTT/enter/disabled?train=101", remark=WORDS)
    assert alarms_of(visit("SM-JTT")) == [f"Train 101 is disabled or incomplete in the section. “{WORDS}”"]


def test_a_telephoned_advice_records_who_called_and_its_form_begins_with_three_boxes(line, visit):
    line.despatch()
    page = visit("SM-NRL").get("/sections/NRL-JTT/advice").text
    shown = page[page.index("Or type what you hear") : page.index("<details")]
    boxes = ("train", "engine_km", "cause", "called_by", "rear_km", "hurt", "beside", "note", "rear_metres")
    assert [name for name in boxes if f'name="{name}"' in shown] == [
        "train",
        "engine_km",
        "cause",
        "called_by",
    ]
    by_word(line, visit, cause="no-power", called_by="R. Pawar, Guard")
    assert "R. Pawar, Guard" in visit("CONTROL").read(
        f"/incidents/{line.rows(select(Incident.id).filter_by(status='open'))[0]}"
    )


def test_controls_order_rings_at_that_station_alone_and_a_note_nowhere(line, visit, advice):
    for who in ("SM-AIT", "SM-KNH", "CONTROL"):
        acknowledge_alarms(visit(who))
    control, form = visit("CONTROL"), f"{page_of(advice)}/note"
    control.submit(form, said="DOM <b>informed</b>", to="note")
    fields = control.hidden_fields(form) | {"said": "Send the shunter", "to": "AIT"}
    assert [control.post(form, data=fields).status_code for _twice in range(2)] == [303, 303]
    assert len(line.rows(select(IncidentNote))) == 2
    assert alarms_of(visit("SM-AIT")) == ["Control’s order to AIT, about train 101 “Send the shunter”"]
    assert alarms_of(visit("SM-KNH")) == []
    assert "DOM <b>informed</b>" in visit("SM-KNH").read(page_of(advice))
    assert "Not yet recorded as done" in control.read(page_of(advice))
    acknowledge_alarms(visit("SM-AIT"), act="done")
    assert "Recorded as done by" in control.read(page_of(advice))

    control.submit(form, said="Send a bus", to="AIT")
    acknowledge_alarms(visit("SM-AIT"), act="withdraw")
    acknowledge_alarms(control, act="withdraw")
    assert alarms_of(visit("SM-AIT")) == [
        "Control has withdrawn this order to AIT, about train 101 “Send a bus”"
    ]


def test_a_day_old_alarm_that_its_owner_has_answered_is_spared_the_rest(line, visit, advice):
    def sweep_after(hours):
        line.wait(hours * 60)
        with line.opened():
            listeners.end_stale(listeners.everything_ringing())
        return len(alarms_of(visit("SM-KNH")))

    acknowledge_alarms(visit("CONTROL"))
    assert sweep_after(13) == 1
    acknowledge_alarms(visit("SM-AIT"))
    assert sweep_after(0) == 0


def test_the_board_says_who_is_listening_and_how_and_pages_have_links_that_call(line, visit):
    visit("SM-NRL").get("/api/v1/alarms")
    visit("SM-JTT").get("/api/v1/alarms?muted")
    board = visit("CONTROL").read("/control/")
    assert "Neral Listening A page is open." in board
    assert "Jumapatti Not listening A page is open, but its sound is blocked." in board
    line.wait(1)
    assert "Neral Not listening No page is open." in visit("CONTROL").read("/control/")
    for page in (
        "/station/",
        "/sections/NRL-JTT",
        "/sections/NRL-JTT/despatch",
        "/sections/NRL-JTT/enter/line_unfit",
    ):
        html = visit("SM-NRL").get(page).text
        assert [f'href="tel:000000000{last}"' in html for last in "012"] == [True, False, True], page


def test_a_desk_hears_and_answers_with_no_sign_in_until_it_is_ended(line, visit, advice):
    master, key = visit("SM-AIT"), keys.generate()
    token = {"X-CSRFToken": master.hidden_fields("/station/")["csrf_token"]}

    def enrol(key):
        master.post("/api/v1/desk", json={"public_key": keys.public_point(key).hex()}, headers=token)

    def ask(by=key, **asked):
        text = json.dumps({"alarms": asked})
        asks = {"text": text, "signature": keys.sign(by, text.encode()).hex()}
        kid = keys.key_id(keys.public_point(key)).hex()
        return Visitor(line.app).post("/api/v1/desk/alarms", json={"kid": kid, "asks": asks})

    enrol(key)
    (alarm,) = ask().json["alarms"]
    assert ask(by=keys.generate()).status_code == 400
    assert "Ait Listening The desk is open." in visit("CONTROL").read("/control/")
    assert ask(id=alarm["id"], act="seen").json["alarms"] == []
    assert answers(line)[0][2].startswith("Desk AIT-")
    enrol(keys.generate())
    assert ask().status_code == 400


def test_an_order_that_outlives_its_report_says_so(line, visit, advice):
    visit("CONTROL").submit(f"{page_of(advice)}/note", said="Send the shunter", to="AIT")
    line.enter("report_withdrawn", "AIT", "101", "AIT-KNH")
    (order,) = [said for said in alarms_of(visit("SM-AIT")) if "Send the shunter" in said]
    assert "The register no longer shows that train as disabled." in order
