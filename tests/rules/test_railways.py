"""A railway's own file: reading it, refusing it, and what a crew is then told."""

import re

import pytest

from crewapp.rules.procedure import CHECKLIST, steps_on
from crewapp.rules.procedure.changes import changes, readers_of
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.walker import orders, usual_path
from crewapp.rules.railway import BUNDLED, SIZE_LIMIT, UnusableRailway, bundled, read_railway
from crewapp.rules.railway.places import SUBJECTS
from crewapp.rules.terms import PRECAUTION, ZONAL
from crewapp.rules.zonal import relief_speeds

SOUTH_CENTRAL = bundled("south-central").toml
BARE = """name = {en = "Test Railway", hi = "परीक्षण रेलवे"}
source = {en = "Its book", hi = "उसकी पुस्तक"}
edition = 2024
date = "2026-01-31"
"""
FAILED = {
    "trouble": "disabled",
    "system": "staff-ticket",
    "holds": "staff",
    "gauge": "BG",
    "gradient": "goods",
}


def told(railway, role, **facts):
    path = usual_path(FAILED | {"role": role} | facts, steps_on(railway))
    return [
        text for step, known in path for text in (step.title, *(line.text for line in orders(step, known)))
    ]


def test_an_eastern_crew_is_given_its_own_gradient_recall_and_order():
    words = told(bundled("eastern"), "guard")
    assert words.index("Apply hand brakes on 10 wagons at each end of the train.") < words.index(
        "Protect the rear"
    )
    assert "three long whistles" in " ".join(words)
    assert not re.search("continuous whistle|45 m|a third", " ".join(words))
    assert "Steep means 1 in 300 or steeper." in told(bundled("eastern"), "guard", gradient="")


def test_south_central_protects_before_it_secures():
    words = told(bundled("south-central"), "guard")
    assert words.index("Protect the rear") < words.index("Secure the train now")


def test_a_place_that_is_left_out_has_a_precaution_or_nothing_and_never_another_railways_rule():
    lines = [line for step in steps_on(read_railway(BARE.encode())) for line in step.lines]
    assert {line.basis for line in lines if line.place} == {PRECAUTION}
    assert all(line.text and not line.cites and line.basis != ZONAL for line in lines)


@pytest.mark.parametrize("name", BUNDLED)
def test_no_file_changes_a_general_rule_and_each_says_what_it_rests_on(name):
    def general(steps):
        return {
            line.text for step in steps if "early" not in step.id for line in step.lines if not line.place
        }

    assert general(steps_on(bundled(name))) == general(CHECKLIST)
    assert "No railway has checked this file" in bundled(name).source.en
    assert all(line.cites for step in steps_on(bundled(name)) for line in step.lines if line.basis == ZONAL)


@pytest.mark.parametrize("railway", BUNDLED)
@pytest.mark.parametrize("role", ["guard", "assistant", "loco-pilot", "pilot-guard"])
def test_a_change_is_shown_to_everyone_who_is_given_those_words(railway, role):
    lines = [
        FAILED,
        FAILED | {"system": "pilot-guard", "holds": "pilot-guard"},
        FAILED | {"system": "one-train", "holds": ""},
    ]
    crews = [{}, {"has_guard": "no"}, {"has_loco_pilot": "no"}, {"has_guard": "no", "has_loco_pilot": "no"}]
    met = {
        line.place
        for known in (line | crew | {"role": role} for line in lines for crew in crews)
        if decide(known)["me"]
        for step, facts in usual_path(known, steps_on(bundled(railway)))
        for line in orders(step, facts)
    }
    assert [place for place in met - {""} if role not in readers_of(place)] == []
    assert all(readers_of(place) for place in SUBJECTS)


def test_a_change_of_order_alone_is_a_change():
    first = read_railway(SOUTH_CENTRAL.replace("going_out = false", "going_out = true").encode())
    changed = changes(bundled("south-central"), first)
    assert [change.subject for change in changed["guard"]] == ["Securing the train before going out"]
    assert changed["station-master"] == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_is_the_same_edition(encoding):
    saved = SOUTH_CENTRAL.replace("\n", "\r\n").replace(" = ", "\u00a0= ").encode(encoding)
    assert read_railway(saved).digest == bundled("south-central").digest


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("[words.recall]", "[words.recal]", "words.recal is not a known key. Did you mean recall?"),
        ("one_in = 150", "onein = 150", "steep.one_in is missing"),
        ("one_in = 150", "one_in = 0", "steep.one_in must be a whole number from 20"),
        ("one_in = 150", "one_in = true", "steep.one_in must be a whole number"),
        ("one_in = 150", "one_in = nan", "steep.one_in must be a whole number"),
        ("one_in = 150", f"one_in = 0x{'f' * 9000}", "steep.one_in must be a whole number"),
        ("day_speed = 15", "day_speed = 150", "relief.day_speed must be"),
        ("night_speed = 10", "night_speed = 20", "relief.night_speed is higher"),
        ("going_out = false", 'going_out = "no"', "secure_before_going_out must be true or false"),
        ('hi = "वापस बुलाने का संकेत एक लगातार सीटी है।"', "", "words.recall.hi is missing"),
        ("वापस बुलाने का संकेत एक लगातार सीटी है।", "???? ??", "words.recall.hi has no Hindi"),
        ("The recall is a continuous whistle.", " ", "words.recall.en must be some text"),
        ("The recall is a continuous whistle.", "x" * 401, "words.recall.en is longer than 400"),
        ("date = 2026-12-25", "date = 12", "date must be a date"),
        ("[steep]", "[[steep]]", "steep must be a table"),
        ("[steep]", "[metres]\nBG = [1]\n[steep]", "metres is not a known key"),
        ('edition.en = "2020', "edition.en = “2020", r"not a TOML file.*line \d"),
        ("[steep]", f"deep = {'[' * 5000}\n[steep]", "not a TOML file"),
        ("[steep]", f"#{'x' * SIZE_LIMIT}\n[steep]", "at most 128 KB"),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_is_refused_by_name(old, new, fault):
    assert old in SOUTH_CENTRAL
    with pytest.raises(UnusableRailway, match=fault):
        read_railway(SOUTH_CENTRAL.replace(old, new).encode())


def test_every_fault_is_named_at_once():
    with pytest.raises(UnusableRailway) as refused:
        read_railway(b"")
    assert [problem.values["key"] for problem in refused.value.problems] == [
        "name",
        "edition",
        "date",
        "source",
    ]


def test_a_section_follows_its_railways_relief_speeds_unless_it_has_its_own():
    railways = {"relief_speeds": (12, 8)}
    assert [relief_speeds(15, 10, railways), relief_speeds(10, 5, railways), relief_speeds(15, 10, {})] == [
        (12, 8),
        (10, 5),
        (15, 10),
    ]
