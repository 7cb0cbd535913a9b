"""What a stranded crew's phone is told of its advice and its help, and the same words as an SMS."""

import os

import pytest

from crewapp.clock import time_text
from crewapp.register.database import db
from crewapp.register.models import Alarm, AlarmAnswer
from crewapp.signing.check import check_code
from harness.breakdowns import page_of
from harness.visitor import Visitor

SECTION = "AIT-KNH"
NONE_YET = "No help is recorded yet."
IN_DOUBT = "The register may lack some entries, so an engine may come that is not shown here."
NOT_MATCHED = "It is not matched to a train in the register, so no news of help can come here."
UNSEEN = "No Station Master has said that he has seen it."


def asks(line, *papers):
    digests = [getattr(paper, "digest", paper) for paper in papers]
    return Visitor(line.app).post("/api/v1/standing", json={"digests": digests, "stop": digests}).json


def told(line, *papers):
    """The side, the headline and the remarks."""
    word = asks(line, *papers)["word"]
    return word and [one["en"] for one in (word["side"], word["headline"], *word["remarks"]) if one]


def progress(line, paper):
    return [one["en"] for one in asks(line, paper)["word"]["progress"]]


def authorises(station, engine="R7", train="101", **more):
    usual = {"train": engine, "escort": "written", "engine_km": "3.4", "cause": "no-power"}
    station.records(f"assist?train={train}", **usual | more)
    station.sync()


def starts(station, engine="R7"):
    station.records(f"enter/depart?train={engine}", acknowledged_by="Demo Loco Pilot")
    station.sync()


def left(line, engine="R7"):
    at = time_text(line.now())
    return ["Help is coming from behind", f"Engine {engine} left Ait at {at}", "It may come at any moment."]


@pytest.fixture
def guard(line, station):
    line.despatch("AIT", "101", SECTION)
    return line.enrol("GUARD")


@pytest.fixture
def advice(line, guard):
    written = line.advice(guard, section=SECTION, to="KNH")
    Visitor(line.app).sync(written)
    return written


@pytest.fixture
def ait(advice, station):
    return station("AIT", SECTION, has_desk=False)


def test_the_news_follows_an_engine_out_and_follows_a_take_back(line, advice, either):
    ait = either("AIT", SECTION)
    assert told(line, advice) == [UNSEEN, NONE_YET]
    authorises(ait)
    authorised = told(line, advice)
    assert authorised[1] == f"Ait authorised engine R7 at {time_text(line.now())}"
    assert asks(line, advice)["word"]["written"]
    line.wait(1)
    starts(ait)
    assert told(line, advice) == left(line)
    ait.takes_back()
    ait.sync()
    assert told(line, advice) == authorised


def test_a_departure_that_was_recorded_afterwards_is_given_no_time(line, advice, ait):
    authorises(ait)
    line.wait(5)
    line.enter("depart", "AIT", "R7", SECTION, had_left=True)
    assert told(line, advice)[1] == "Engine R7 left Ait"


def test_a_withdrawn_paper_is_told_until_another_engine_has_one(line, advice, ait):
    authorises(ait)
    line.wait(3)
    line.enter("withdraw", "AIT", "R7", SECTION)
    assert told(line, advice) == [
        "Help was to come from behind, from Ait",
        f"The authority of engine R7 was withdrawn at {time_text(line.now())}",
        "No other help is recorded yet.",
    ]
    assert asks(line, advice)["word"]["written"] is None
    authorises(ait, "R8")
    starts(ait, "R8")
    assert told(line, advice) == left(line, "R8")


def test_a_paper_written_again_for_the_same_engine_is_not_told_as_withdrawn(line, advice, ait):
    authorises(ait)
    line.enter("withdraw", "AIT", "R7", SECTION)
    authorises(ait)
    assert [one["en"] for one in asks(line, advice)["word"]["engines"]] == ["Ait authorised engine R7"]


def test_corrected_numbers_of_the_train_and_the_engine_lose_no_news(line, advice, ait):
    authorises(ait)
    starts(ait)
    line.enter("renumber", "AIT", "101", SECTION, renamed="107")
    line.enter("renumber", "AIT", "R7", SECTION, renamed="R9")
    assert told(line, advice) == left(line, "R9")


def test_an_engine_that_turned_back_is_no_longer_coming(line, advice, ait):
    authorises(ait)
    starts(ait)
    line.enter("arrive", "AIT", "R7", SECTION)
    assert told(line, advice)[1].startswith("Engine R7 has come in at a station")
    assert not asks(line, advice)["word"]["is_coming"]
    line.enter("arrive", "AIT", "101", SECTION)
    assert told(line, advice) == [
        "The register does not show this breakdown as open. Speak to the Station Master."
    ]


def test_a_second_engine_sent_to_the_first_is_told_with_it(line, advice, ait):
    authorises(ait)
    starts(ait)
    line.enter("disabled", "AIT", "R7", SECTION)
    assert told(line, advice)[1] == "Engine R7 is itself reported in trouble"
    authorises(ait, "R8", "R7")
    starts(ait, "R8")
    assert (told(line, advice), len(asks(line, advice)["word"]["engines"])) == (left(line, "R8"), 2)


def test_the_side_is_by_the_way_that_the_crew_says_it_was_going(line, guard, station):
    homeward = line.advice(guard, section=SECTION, to="AIT", rear_km="3.6")
    Visitor(line.app).sync(homeward)
    authorises(station("AIT", SECTION, has_desk=False), escort="guard")
    assert (told(line, homeward)[0], asks(line, homeward)["word"]["written"]) == (
        "Help is coming from ahead",
        None,
    )


def test_after_a_restore_the_crew_is_told_that_the_register_may_lack_an_engine(
    line, advice, ait, crewapp, tmp_path
):
    assert crewapp("backup", "--data", line.folder, tmp_path / "all.zip").exit_code == 0
    authorises(ait)
    assert crewapp("restore", "--data", tmp_path / "restored", tmp_path / "all.zip").exit_code == 0
    line.move_to(tmp_path / "restored")
    assert told(line, advice)[-2:] == [NONE_YET, IN_DOUBT]


def test_a_silent_desk_may_have_sent_an_engine(line, advice, station):
    station("AIT", SECTION)
    line.wait(30)
    assert told(line, advice)[-1] == IN_DOUBT


def test_every_paper_of_the_stop_brings_the_news_when_the_station_heard_first_by_telephone(
    line, guard, station
):
    ait = station("AIT", SECTION, has_desk=False)
    assert ait.hears("101").is_recorded
    authorises(ait)
    starts(ait)
    advice = line.advice(guard, section=SECTION, to="KNH")
    stop = {"incident": advice.document["incident"], "train": "101"}
    instruction = line.write("instruction", guard, seq=2, **stop)
    answer = line.write(
        "acknowledgement", None, about=bytes.fromhex(instruction.digest), method="drawn", **stop
    )
    Visitor(line.app).sync(advice, instruction, answer)
    assert [told(line, paper) for paper in (advice, instruction, answer)] == [left(line)] * 3


def test_a_stranger_learns_nothing_from_the_number_or_the_check_code(line, advice, ait):
    authorises(ait)
    starts(ait)
    own = {"incident": os.urandom(8), "train": "101", "section": SECTION}
    made_up, about_no_train = line.advice(None, **own), line.advice(None, section=SECTION, train="999")
    # An unsigned word that the engine works ties its writer's stop to the real one.
    works = line.write("recovery", None, seq=2, **own)
    # Even the real stop's id is not one of its papers.
    instruction = line.write("instruction", None, incident=advice.document["incident"], train="101", seq=9)
    Visitor(line.app).sync(works, made_up, about_no_train, instruction)
    assert told(line, made_up, works) == told(line, about_no_train) == [UNSEEN, NOT_MATCHED]
    guesses = (check_code(advice.digest), advice.digest[:8], advice.digest[:8].ljust(64, "0"))
    assert (told(line, *guesses), told(line, instruction)) == (None, None)


def test_an_unsigned_advice_gets_the_news_once_a_station_has_matched_it(line, guard, station):
    ait, unsigned = station("AIT", SECTION, has_desk=False), line.advice(None, section=SECTION, to="KNH")
    Visitor(line.app).sync(unsigned)
    assert told(line, unsigned)[-1] == NOT_MATCHED
    ait.visitor.submit(page_of(unsigned), train=f"{SECTION} 101", reason="The Guard rang")
    assert told(line, unsigned)[-1] == NONE_YET


def test_controls_answer_and_its_call_never_read_as_the_stations(line, advice):
    def answers(party, act):
        line.wait(1)
        with line.opened():
            alarm = db.session.query(Alarm).filter_by(kind="advice").one()
            db.session.add(AlarmAnswer(alarm_id=alarm.id, party=party, act=act, at=line.now(), by="Someone"))
            db.session.commit()
        return asks(line, advice)["known"][advice.digest]

    assert answers("pilot-guard", "seen") == {}
    by_control = answers("control", "seen")
    assert by_control == {"seen_at": line.now(), "seen_station": ""}
    assert answers("AIT", "unreached") == by_control
    assert progress(line, advice)[2:] == ["Control has seen it", "Control could not reach Ait"]
    assert answers("AIT", "told") == by_control
    assert (progress(line, advice)[3:], told(line, advice)[0]) == (["Control has told Ait"], UNSEEN)
    assert answers("AIT", "seen") == {"seen_at": line.now(), "seen_station": "AIT"}
    assert (progress(line, advice)[3:], told(line, advice)) == (
        ["Ait’s Station Master has seen it"],
        [NONE_YET],
    )


def test_the_station_master_has_the_same_words_as_an_sms_even_with_no_link(line, advice, either):
    ait = either("AIT", SECTION)
    ait.records("assist?train=101", train="R7", escort="written", engine_km="3.4", cause="no-power")
    screen = ait.records("enter/depart?train=R7", acknowledged_by="Demo Loco Pilot") and ait.look()
    english, hindi = (link.removeprefix("sms:?body=") for link in screen.links if link.startswith("sms:"))
    side, headline, meaning = left(line)
    assert english.startswith(f"To the crew of train 101: {side}. {headline}. {meaning}")
    assert english.endswith(f"As known at {time_text(line.now())}.")
    assert (english in screen, hindi in screen, "R7 एट से" in hindi) == (True, True, True)


@pytest.mark.parametrize(("stop", "status"), [("x", 400), (["0" * 64] * 11, 413), ([None, 7, {}], 200)])
def test_a_bad_list_of_a_stops_papers_is_refused(line, stop, status):
    assert (
        Visitor(line.app).post("/api/v1/standing", json={"digests": [], "stop": stop}).status_code == status
    )
