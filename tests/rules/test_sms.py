"""The station reads back what the phone writes. static/src/guide/sms.test.ts writes the same texts."""

from dataclasses import asdict
from pathlib import Path

import pytest

from crewapp.language import Problem
from crewapp.rules.sms import read_sms
from harness.cases import load

CASES = load(Path(__file__).parents[1] / "cases" / "sms.json")["cases"]
FOULED = "The adjacent line may be obstructed\nTrain 101 km 8.4 AIT-KNH\nDerailment\n#7K2-M9Q"


@pytest.mark.parametrize("language", ["en", "hi"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_an_sms_is_read_back_to_the_facts_that_it_was_written_from(case, language):
    read = asdict(read_sms("\n".join(case[language]["lines"])))
    read["supersedes"] = list(read["supersedes"])
    facts = case["facts"] | case[language]["more_facts"]
    assert {name: value for name, value in read.items() if value} == facts


@pytest.mark.parametrize(
    ("correction", "beside"), [("", "beside-fouled"), ("CORRECTION of 7K2-M9Q\n", "beside-free")]
)
def test_in_a_thread_only_a_correction_takes_back_that_the_adjacent_line_may_be_obstructed(
    correction, beside
):
    later = f"Train 101 km 8.4 AIT-KNH\n{correction}Derailment\nThe adjacent line is not obstructed\n#3XD-P4A"
    assert read_sms(f"{FOULED}\n{later}").beside == beside


@pytest.mark.parametrize("joint", [" ", ""], ids=["spaces", "nothing"])
@pytest.mark.parametrize("language", ["en", "hi"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_our_own_sms_reads_the_same_when_its_line_breaks_are_lost(case, language, joint):
    lines = case[language]["lines"]
    assert read_sms(joint.join(lines)) == read_sms("\n".join(lines))


def test_the_crews_note_is_not_taken_for_one_of_the_phones_own_lines_when_they_run_together():
    sms = read_sms(
        "Someone is hurt Train 101 km 8.4 AIT-KNH Ait-Konch Fire Detonators rear 600 1200 "
        "150 people got down. Nobody is hurt in front. Derailment feared. Rear km 3 #7K2-M9Q"
    )
    assert (sms.hurt, sms.cause, sms.rear_metres, sms.rear_km) == ("hurt", "fire", "", "")


@pytest.mark.parametrize(
    ("text", "engine", "rear"),
    [
        ("Train 707 engine failed 2 km to Konch", "", ""),
        ("Train 707 failed 5 km beyond Ait", "", ""),
        ("Train 707 hose burst, slid back 1.5 km", "", ""),
        ("Train 707 stalled after doing 6 km", "", ""),
        ("Train 707 parted at 25 km per hour", "", ""),
        ("Train 707 parted at 25 km", "", ""),
        ("Train 707 failed, gate at km 5.2", "", ""),
        ("Train 707 third wagon derailed, at km 5.2", "", ""),
        ("Train 707 rear engine failed at km 5.2", "", ""),
        ("Tail of train 707 at km 5.2", "", ""),
        ("Train 707 failed km 5.2, no, 6.2", "", ""),
        ("Train 707 last wagon at km 5.2", "", "5.2"),
        ("Train 707 tail standing at km 5.2", "", "5.2"),
        ("Train 707 loco at km 5.5, tail at km 5.2", "5.5", "5.2"),
        ("Train 707 cow run over, engine at km 5/2", "5/2", ""),
        ("Train 707 BRAKE-BINDING standing at km 5/2", "5/2", ""),
        ("Train 707 stalled at km 5/2 AIR-LEAK", "5/2", ""),
        ("गाड़ी 707 का इंजन फेल किमी 5/2 पर", "5/2", ""),
    ],
)
def test_a_box_is_filled_only_from_a_form_that_is_known_to_mean_it(text, engine, rear):
    sms = read_sms(text)
    assert (sms.train, sms.section, sms.engine_km, sms.rear_km) == ("707", "", engine, rear)


@pytest.mark.parametrize("text", ["Train failed km 5/2 loco 30303", "TRAIN NO POWER KM 5/2"])
def test_a_word_is_not_taken_for_the_trains_number(text):
    with pytest.raises(Problem, match="does not read as an advice"):
        read_sms(text)


def test_a_train_with_letters_for_a_number_is_read_where_they_are_called_its_number():
    by_hand = read_sms("Train No BOXN Load 58/58/4700, standing at KM NO 5/2")
    assert (by_hand.train, by_hand.engine_km) == ("BOXN", "5/2")
    assert read_sms("Train LE km 5.2 AIT-KNH\n#7K2-M9Q").train == "LE"
