"""One hand-over to the assisting engine, on all three systems."""

import pypdfium2
import pytest
from sqlalchemy import select

from crewapp.register.models import Authority
from crewapp.signing import code
from harness.breakdowns import send_help, start_relief
from harness.pictures import pdf_text
from harness.visitor import text_of

SYSTEMS = {
    "NRL-JTT": ("SM-NRL", "3.4", {"escort": "assistant"}),
    "ONR-KXT": ("PILOT", "31.4", {}),
    "AIT-KNH": ("SM-AIT", "9.4", {"escort": "guard"}),
}


@pytest.fixture(params=SYSTEMS)
def section(request, line, visit):
    name = request.param
    pilot = {"pilot_guard": "PILOT"} if name == "ONR-KXT" else {}
    line.despatch(name[:3], "101", name, followed=name != "AIT-KNH", **pilot)
    visit().sync(line.advice(line.enrol("GUARD"), section=name, engine_km=SYSTEMS[name][1], rear_km=""))
    return name


def give(visit, section, **fields):
    who, km, usual = SYSTEMS[section]
    return send_help(visit(who), section, **usual | {"engine_km": km} | fields)


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ("?", "is not a place"),
        ("", "This is needed"),
        ("99", "outside the section"),
        ("99/4", "outside the section"),
    ],
)
def test_a_place_that_cannot_be_right_is_refused(line, visit, section, place, cause):
    assert cause in text_of(give(visit, section, engine_km=place))
    assert line.state(section).waiting is None


def test_the_engine_leaves_only_when_its_loco_pilot_has_acknowledged_what_he_was_told(line, visit, section):
    who, km, _usual = SYSTEMS[section]
    give(visit, section, engine_km=f"Km. {km}", rear_metres="400, 800 810/820", clear_to=section[4:])
    told = visit(who).read(f"/sections/{section}/enter/depart?train=LE1")
    for words in (
        km,
        "400, 800, 810, 820",
        "At most, by day 15 km/h",
        "In fog",
        section[4:],
        "The crew’s signed advice",
    ):
        assert words in told
    assert start_relief(visit(who), section, in_hand=False).status_code == 409
    assert start_relief(visit(who), section, acknowledged_by="").status_code == 422
    assert start_relief(visit(who), section).status_code == 303


def test_on_the_paper_the_place_and_speed_are_the_largest_things(line, visit, section):
    who, km, _usual = SYSTEMS[section]
    give(visit, section)
    (paper,) = line.rows(select(Authority).where(Authority.train == "LE1"))
    printed = visit(who).submit(f"/papers/{paper.id}.pdf", f"/sections/{section}/assist?train=101").data
    (page,) = pypdfium2.PdfDocument(printed)
    text = page.get_textpage()
    sizes = [pypdfium2.raw.FPDFText_GetFontSize(text, index) for index in range(text.count_chars())]
    largest = "".join(text.get_text_range(index, 1) for index, size in enumerate(sizes) if size == max(sizes))
    assert largest.replace(" ", "") == f"{km}1510"
    assert "Acknowledged by the Loco Pilot" in pdf_text(printed)


def test_a_place_that_differs_from_the_advice_is_said_to_be_the_stations(line, visit, section):
    give(visit, section, engine_km=SYSTEMS[section][1] + "5")
    (paper,) = line.rows(select(Authority).where(Authority.train == "LE1"))
    assert code.read(paper.code).document["source"] == "amended-advice"


def test_vehicles_with_no_engine_that_control_has_placed_can_be_fetched(line, visit):
    row = {"trains-0-train": "101", "trains-0-origin": "NRL", "trains-0-no_engine": True}
    visit("CONTROL").submit("/control/NRL-JTT/reconcile", staff="NRL", reason="Rolled out of the yard", **row)
    assert send_help(visit("SM-NRL"), "NRL-JTT", escort="none", engine_km="1.2").status_code == 303
