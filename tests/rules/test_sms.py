"""The station reads back what the phone writes. static/src/guide/sms.test.ts writes the same texts."""

from dataclasses import asdict
from pathlib import Path

import pytest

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
