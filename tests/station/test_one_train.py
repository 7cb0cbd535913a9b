"""On one train only, the base station may not know what has happened at the far end."""

import pytest

from harness.stations import Station

HELP = {"train": "LE1", "escort": "written"}


def facing(screen):
    return [side for side in ("left", "right") if f'"facing": "{side}"' in screen.html]


@pytest.fixture
def cut_off(station) -> Station:
    """The base, whose link fails while its train is out."""
    ait = station("AIT", "AIT-KNH")
    ait.despatches("101")
    ait.desk.has_link = False
    ait.hears("101", engine_km="7.4", front_metres="600 1200")
    return ait


@pytest.mark.parametrize(
    ("answer", "end", "detonator"),
    [
        ({"meets": "front"}, "The front end of train 101", "km 6.2"),
        ({}, "It is not known which end of train 101", "1200 m before the train"),
    ],
    ids=["homeward", "not known"],
)
def test_with_no_link_he_is_asked_which_way_it_was_going_and_the_first_detonator_is_given(
    cut_off, settled, answer, end, detonator
):
    assert "Which way was train 101 going" in cut_off.look("assist", train="101")
    handed = cut_off.records("assist?train=101", **HELP, **answer)
    assert (end in handed, f"First detonator {detonator}" in handed) == (True, True)
    assert cut_off.look("assist", train="101", in_place_of="LE1").as_filled()["meets"] == answer.get(
        "meets", ""
    )
    cut_off.desk.has_link = True
    assert not settled(cut_off).irregular


def test_with_no_link_a_failed_train_is_drawn_facing_neither_way(cut_off):
    assert facing(cut_off.look()) == []
    cut_off.desk.has_link = True
    assert facing(cut_off.look()) == ["right"]


def test_with_a_link_its_direction_is_not_asked(either):
    ait = either("AIT", "AIT-KNH")
    if ait.desk:
        ait.desk.has_link = True
    ait.despatches("101")
    ait.hears("101")
    assert not ait.look("assist", train="101").options("meets")


@pytest.mark.parametrize("has_link", [True, False])
@pytest.mark.parametrize("has_desk", [True, False])
def test_a_staff_found_at_the_far_end_comes_back_on_the_train(line, station, settled, has_desk, has_link):
    ait, konch = station("AIT", "AIT-KNH", has_desk=has_desk), station("KNH", "AIT-KNH")
    ait.records("enter/staff_lost", reason="Mislaid")
    ait.despatches("101")
    settled(ait, konch)
    line.wait(60)
    konch.takes_in("101", "manuscript")
    konch.records("enter/staff_found")
    konch.records("enter/depart?train=101")
    line.wait(60)
    if has_link:
        settled(konch, ait)
    ait.takes_in("101", "manuscript")
    (offered,) = {link for link in ait.look().links if link.endswith(("staff_received", "staff_found"))}
    came = {"brought": "train"} if ait.look(offered).options("brought") else {}
    ait.records(offered, **came)
    state = settled(ait, konch)
    assert (state.staff.is_at("AIT"), state.irregular, state.unsure) == (True, False, "")
    assert 'data-deliver="staff"' in ait.authorises("103").html
