"""An advice that a Station Master pastes in from an SMS, or types as he hears it."""

import pytest
from sqlalchemy import select

from crewapp.register.models import Incident
from crewapp.rules.sms import read_sms
from crewapp.signing.check import check_code
from harness.breakdowns import alarms_of, page_of, send_help, start_relief
from harness.visitor import text_of

pytestmark = pytest.mark.both_databases

FORM, RELIEF = "/sections/AIT-KNH/advice", "/sections/AIT-KNH/assist?train=101"


@pytest.fixture
def master(line, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    return visit("SM-AIT")


def hear(master, km, **fields):
    return master.submit(FORM, **{"train": "101", "engine_km": km, "cause": "no-power"} | fields)


def test_what_he_hears_disables_the_train_fills_the_relief_form_and_can_be_corrected(line, visit, master):
    hear(master, "Km. 9.4")
    assert (line.state("AIT-KNH").in_trouble.train, len(alarms_of(visit("SM-KNH")))) == ("101", 1)
    assert 'value="9.4"' in master.get(RELIEF).text
    send_help(master)
    hear(master, "4.4")
    assert (start_relief(master).status_code, 'value="4.4"' in master.get(RELIEF).text) == (409, True)


def test_it_joins_the_signed_advice_when_that_comes_and_then_follows_its_corrections(line, visit, master):
    guard = line.enrol("GUARD")
    hear(master, "9.4")
    send_help(master)
    advice = line.advice(guard, section="AIT-KNH", engine_km="9.4")
    visit().sync(advice)
    assert line.rows(select(Incident.advice_digest).where(Incident.status == "open")) == [advice.digest]
    assert not line.state("AIT-KNH").waiting.superseded
    visit().sync(
        line.advice(guard, section="AIT-KNH", engine_km="4.4", incident=advice.document["incident"], seq=3)
    )
    assert line.state("AIT-KNH").waiting.superseded
    assert "different places" not in master.read(page_of(advice))


def test_a_signed_advice_that_gives_another_place_is_put_before_him(line, visit, master):
    hear(master, "9.4")
    visit().sync(advice := line.advice(line.enrol("GUARD"), section="AIT-KNH", engine_km="4.9"))
    assert "These advices give different places." in master.read(page_of(advice))


def test_a_correction_by_sms_replaces_the_advice_that_it_names_and_a_late_sms_replaces_nothing(
    line, visit, master
):
    visit().sync(advice := line.advice(line.enrol("GUARD"), section="AIT-KNH", engine_km="9.4"))
    hear(
        master,
        "4.4",
        sms=f"Train 101 km 4.4 AIT-KNH Ait-Konch\nCORRECTION of {check_code(advice.digest)}\n#ABC-DEF",
    )
    late = master.submit(FORM, pasted=f"Train 101 km 9.4 AIT-KNH Ait-Konch\n#{check_code(advice.digest)}")
    assert "That SMS has been corrected since." in master.read(late.location)
    assert 'value="4.4"' in master.get(RELIEF).text


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"pasted": "Your OTP is 123456"}, "does not read as an advice"),
        ({"pasted": "Train 101 km 3 NRL-JTT Neral-Jumapatti"}, "another section: NRL-JTT"),
        ({"train": "7", "engine_km": "3", "cause": "fire"}, "does not have this train in the section"),
        ({"train": "101", "engine_km": "99", "cause": "fire"}, "outside the section"),
    ],
)
def test_what_cannot_be_right_is_refused_with_its_cause(line, master, fields, cause):
    assert cause in text_of(master.submit(FORM, **fields))
    assert not line.state("AIT-KNH").blocked


@pytest.mark.parametrize(
    "text",
    [
        "Train 101 km 9.4 AIT-KNH Ait-Konch\nFire\nRear km 9.2\nDetonators rear 600 1200 1210 1220\n#ABC-DEF",
        "Advice of disablement\nTo the Station Master: this train cannot go on and needs help.\nTrain: 101\nSection: AIT-KNH\n"
        "Engine at km or post: 9.4\nLast vehicle at km or post: 9.2\nCause: Fire\nDetonators in rear, m: 600, 1200, 1210, 1220\nCheck code: ABC-DEF",
        "गाड़ी 101 किमी 9.4 AIT-KNH एट-कोंच\nआग\nपिछला छोर 9.2\nपटाखे पीछे 600 1200 1210 1220\n#ABC-DEF",
    ],
    ids=["today", "first-release", "hindi"],
)
def test_an_sms_from_any_release_is_read(engine, text):
    sms = read_sms(text)
    assert (sms.train, sms.section, sms.engine_km, sms.rear_km, sms.cause, sms.check_code) == (
        "101",
        "AIT-KNH",
        "9.4",
        "9.2",
        "fire",
        "ABC-DEF",
    )
    assert sms.rear_metres.replace(",", "") == "600 1200 1210 1220"
