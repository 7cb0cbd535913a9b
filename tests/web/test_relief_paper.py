"""The assisting engine's Loco Pilot is led with the end of the train that he will meet."""

import re

import pytest

from crewapp.signing import code
from harness.pictures import pdf_text

PLACE = {"engine_km": "7.4", "rear_km": "7.1", "rear_metres": "600 1200 1210 1220", "front_metres": "600"}


def hand_over(line, master, **place):
    line.despatch("AIT", "101", "AIT-KNH")
    if "to" in place:
        master.sync(line.advice(line.enrol("GUARD"), section="AIT-KNH", to=place.pop("to"), **place))
    else:
        line.enter("disabled", "AIT", "101", "AIT-KNH")
    usual = {"train": "R7", "escort": "written", "clear_to": "AIT", "cause": "no-power", "ready": True}
    return master.submit("/sections/AIT-KNH/assist?train=101", **usual | place).location


@pytest.mark.parametrize(
    ("place", "lead", "detonator"),
    [
        (PLACE, "Stop short of km 7.1 The last vehicle of train 101", "km 5.88"),
        (PLACE | {"rear_km": ""}, "Stop well before km 7.4 Only the far end", "1220 m before the train"),
        (
            {"engine_km": "7.1", "rear_km": "7.4", "to": "AIT"},
            "Stop short of km 7.1 The front end",
            "Not known",
        ),
    ],
    ids=["from behind", "only the far end known", "on its way back, unknown to the register"],
)
def test_the_page_leads_with_the_end_that_he_meets_and_then_the_first_detonator(
    line, visit, place, lead, detonator
):
    page = visit("SM-AIT").read(hand_over(line, visit("SM-AIT"), **place))
    assert re.search(f"{lead}.*First detonator {detonator}", page)


def test_the_screen_has_the_papers_code_and_the_printed_paper_leads_the_same_way(line, visit):
    master = visit("SM-AIT")
    paper = code.read(re.search(r'data-code="([^"]+)"', master.get(hand_over(line, master, **PLACE)).text)[1])
    assert (paper.document["meets"], paper.document["km_rises"]) == ("rear", True)
    printed = pdf_text(master.get(f"/papers/{paper.digest}.pdf").data)
    assert re.search(r"Stop short of.*7\.1.*The last vehicle of train 101.*km 5\.88.*7\.4", printed)
