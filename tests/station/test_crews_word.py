"""Injuries, empty posts, a 6.06 report and a working engine, as a station hears of them; and its railway's rules."""

import os
import re

import pytest

from crewapp.register.office import editions
from crewapp.rules.railway import bundled, read_railway
from crewapp.signing import code
from harness.breakdowns import alarms_of
from harness.pictures import pdf_text, pdf_texts

SMS = "Someone is hurt\nTrain 101 km 8.4 AIT-KNH Ait-Konch\nDerailment\nNobody is showing danger at the rear\n#7K2-M9Q"
IN_HINDI = "कोई घायल है\nगाड़ी 101 किमी 8.4 AIT-KNH\nपीछे खतरा सिगनल दिखाने वाला कोई नहीं है\n#7K2-M9Q"
WORKS = "Train 101 km 8.4 AIT-KNH Ait-Konch\nThe engine is working again\n#3XD-P4A"
RELIEF = {"train": "R7", "escort": "written", "clear_to": "AIT", "cause": "no-power"}


@pytest.fixture(autouse=True)
def running(line):
    line.despatch("AIT", "101", "AIT-KNH")


def advise(line, visit, **fields):
    advice = line.advice(line.enrol("GUARD"), section="AIT-KNH", **fields)
    visit().sync(advice)
    return advice


def adopt(line, railway):
    with line.app.app_context():
        editions.adopt(railway, "ADMIN")


def page_of(advice):
    return f"/incidents/{advice.document['incident'].hex()}"


def test_injuries_lead_the_alarm_and_the_advices_page(line, visit):
    advice = advise(line, visit, hurt="hurt", cause="derailed")
    assert any(alarm.startswith("Someone is hurt. Advice: train 101") for alarm in alarms_of(visit("SM-AIT")))
    assert re.search(
        "Advice of disablement Someone is hurt.*Train 101", visit("SM-AIT").read(page_of(advice))
    )


@pytest.mark.parametrize("sms", [SMS, IN_HINDI], ids=["en", "hi"])
def test_an_sms_carries_injuries_and_an_empty_post_to_the_assisting_engine(either, settled, sms):
    ait = either("AIT", "AIT-KNH")
    assert ait.send("advice", ait.pastes(sms), cause="derailed").is_recorded
    assert "Someone is hurt" in ait.look("assist", train="101")
    assert "Nobody is showing danger at the rear" in ait.records(ait.address("assist", train="101"), **RELIEF)
    settled(ait)


def test_control_hears_of_injuries_that_a_station_was_told_of(station, visit):
    station("AIT", "AIT-KNH", has_desk=False).hears("101", hurt="hurt", cause="fire")
    assert any(alarm.startswith("Someone is hurt") for alarm in alarms_of(visit("CONTROL")))


def test_a_report_under_6_06_asks_for_instructions(line, visit):
    advice, master = advise(line, visit, cause="no-authority"), visit("SM-AIT")
    assert any("asks for instructions" in alarm for alarm in alarms_of(master))
    printed = pdf_text(
        master.get(re.search(r'href="([^"]+)">The whole incident', master.get(page_of(advice)).text)[1]).data
    )
    assert ("waits for your instructions" in printed, "needs help" in printed) == (True, False)


@pytest.mark.parametrize("is_signed", [True, False])
def test_word_that_the_engine_works_rings_and_frees_nothing(line, visit, is_signed):
    advice = advise(line, visit)
    before, key = line.state("AIT-KNH"), line.enrol("LP") if is_signed else None
    word = {"incident": os.urandom(8), "seq": 1, "train": "101", "rests_on": bytes.fromhex(advice.digest)}
    assert visit().sync(line.write("recovery", key, **word)) == ["stored"]
    (alarm,) = [alarm for alarm in alarms_of(visit("SM-AIT")) if "works again" in alarm]
    assert alarm.startswith("Not digitally signed") != is_signed
    assert "the engine of train 101 works again" in visit("SM-AIT").read(page_of(advice))
    assert line.state("AIT-KNH") == before


def test_an_sms_that_the_engine_works_goes_in_the_diary_and_the_train_stays_disabled(either, settled):
    ait = either("AIT", "AIT-KNH")
    ait.send("advice", ait.pastes(SMS))
    for pasted in (WORKS, f"{SMS}\n{WORKS}"):
        assert "this frees nothing" in ait.pastes(pasted)
    assert "the engine of train 101 works again" in ait.look()
    assert settled(ait).find("101").trouble


def test_the_relief_paper_follows_the_railways_file(line, either, settled):
    slower = (
        bundled("south-central")
        .toml.replace("day_speed = 15", "day_speed = 12")
        .replace("night_speed = 10", "night_speed = 8")
    )
    adopt(line, read_railway(slower.replace("two men", "three <b>men</b> {0}").encode()))
    ait = either("AIT", "AIT-KNH")
    ait.hears("101")
    handed = ait.records(ait.address("assist", train="101"), **RELIEF)
    assert all(
        words in handed
        for words in ("12 km/h", "T/A 602", "three <b>men</b> {0}", "South Central Railway, SR 6.02.6")
    )
    paper = code.read(
        ait.desk.last_paper if ait.is_at_desk else re.search(r'data-code="([^"]+)"', handed.html)[1]
    )
    assert (paper.document["speed"], paper.document["night_speed"]) == (12, 8)
    settled(ait)
    (printed,) = pdf_texts(ait.visitor.get(f"/papers/{paper.digest}.pdf").data)
    assert all(words in printed for words in ("covers your way back", "T/A 602", "SR 6.02.6"))


def test_a_railway_that_handles_a_lost_authority_otherwise_is_referred_to_control(line, either):
    assert "Ask Control before you use it" not in either("AIT", "AIT-KNH").look("enter/staff_lost")
    adopt(line, bundled("south-central"))
    ait = either("AIT", "AIT-KNH")
    assert all(
        words in ait.look("enter/staff_lost")
        for words in ("sealed emergency token", "Ask Control before you use it")
    )
    assert "Metal token" in ait.look()


def test_an_incidents_report_names_its_own_edition_and_words_an_earlier_releases_steps(line, visit):
    advice = advise(line, visit, rules=bundled("composite").mark)
    step = {"incident": advice.document["incident"], "seq": 2, "step": "first-secure-steep", "answer": "done"}
    visit().sync(line.write("step", line.enrol("LP"), **step))
    adopt(line, bundled("eastern"))
    page = visit("SM-AIT").read(page_of(advice))
    assert "followed these zonal rules: A mixture of two railways" in page
    assert "“Secure it on the gradient” and recorded “Done”" in page
