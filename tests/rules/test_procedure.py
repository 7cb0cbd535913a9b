"""Every path of every procedure, for every part.

One person is followed through every combination of the answers that decide who does what, with one other
unusual answer on the way under `make test-full`, or three under `make test-long`.
"""

import re
from functools import cache

import pytest

from crewapp.rules import protection
from crewapp.rules.procedure import STEPS
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import Choice, holds, when
from crewapp.rules.procedure.reminders import OTHERS, TIMERS
from crewapp.rules.terms import NO_RULE, PRECAUTION, ZONAL, Gauge
from harness.procedure import visits
from tests.rules.duties import DUTIES, situation

PAPERWORK = ("asking", "handing", "acknowledgement", "receive")
# These ask who is there, and so must name everyone.
ABOUT_THE_CREW = ("system", "holds", "plan", "plan-held", "role", "crew")
MENTIONS = {
    "guard": re.compile("(?<!Pilot )Guard"),
    "assistant": re.compile("assistant"),
    "loco-pilot": re.compile("(?<!its )(?<!relief )(?<!duties of the )Loco Pilot"),
}


def words_of(step, facts):
    return f"{step.title}\n" + " ".join(
        line.text for line in step.lines if not line.folded and holds(line.when, facts)
    )


@cache
def duties_in(words):
    return frozenset(pattern for _source, pattern, _whose in DUTIES if re.search(pattern, words))


def faults_of_a_step(visit):
    step, facts, crew = visit.step, visit.facts, situation(visit.facts)
    words = words_of(step, facts)
    if not [choice for choice in visit.choices if choice.needs != "acknowledgement"]:
        yield "a dead end"
    if step.id not in ABOUT_THE_CREW:
        lines = [*step.lines, *(OTHERS if facts.get("began") else ())]
        texts = [
            step.title,
            *(line.text for line in lines if holds(line.when, facts)),
            *(c.label for c in visit.choices),
        ]
        for who, mention in MENTIONS.items():
            if who not in crew.crew and any(map(mention.search, texts)):
                yield f"speaks of an absent {who}"
        if facts["me"] in MENTIONS and MENTIONS[facts["me"]].search(words):
            yield "speaks of its reader in the third person"
        if "Pilot Guard" in " ".join(texts) and facts.get("system") != "pilot-guard":
            yield "speaks of a Pilot Guard on another system"
    if crew.parted and len(visit.way) == 1 and "keep the front portion moving" not in words:
        yield "asks a question while the portions are still moving"
    if step.widget in PAPERWORK and not facts.get("began"):
        yield "paperwork before protection"
    if step.widget in ("plan", "walking-out") and not protection.plan(facts):
        yield "a plan with no distances"
    if (
        step.id in ("plan", "protect")
        and crew.disabled
        and sum(id not in ("plan", "rolling") for id, _choice in visit.way) > 4
    ):
        yield "the plan is more than five taps away"
    if (
        crew.keeper == facts["me"]
        and not crew.loco_pilot_goes
        and step.where in ("line", "walking", "engine")
        and not crew.minutes
    ):
        yield "leaves the engine unmanned against 13.04(4)"
    cited = {line.basis.format(**facts) for line in (step, *step.lines) if holds(line.when, facts)}
    if (
        not crew.disabled
        and any(rule.startswith(("12.10", "13.04")) for rule in cited)
        and facts.get("began")
    ):
        yield "cites a breakdown rule for a train that has not failed"
    if not crew.unauthorised and "6.06" in cited and facts.get("trouble") != "no-authority":
        yield "cites 6.06 for a train that has its authority"
    if (
        step.where == "line"
        and step.widget == "walking-out"
        and (crew.disabled or crew.unauthorised)
        and not facts.get("helpers")
    ):
        yield "walks out before he is asked about a helper"
    if step.id == "set-out" and crew.one_train and not facts.get("acknowledged"):
        yield "goes with no acknowledgement, and no reason why"
    is_unlaid = any(
        facts.get(f"{end}_laid") == "no" and facts[f"goes_{end}"] == "yes" for end in ("rear", "front")
    )
    if step.id == "set-out" and is_unlaid and "not laid yet" not in words:
        yield "lets the messenger leave his detonators unlaid"
    if crew.system == "staff-ticket" and any("goes without me" in choice.label for choice in visit.choices):
        yield "lets the assisting engine go without the assistant, against 12.10(3)"
    if (
        step.phase == "wait"
        and step.id not in ("engine-works", "held-long")
        and all(choice.id != "instructed" for choice in visit.choices)
    ):
        yield "has no true answer for a train that is called back"
    if "Help has been asked for" in words and facts.get("advised") != "yes":
        yield "says that help was asked for"
    if "only at walking pace" in words and (crew.messenger or not crew.pair):
        yield "offers walking pace with the assistant or the authority away"
    is_away = crew.messenger == facts["me"] and "set-out" in dict(visit.way) and facts.get("rides") != "no"
    if is_away and re.search("Keep the train where|Show danger to the assisting|Keep showing", words):
        yield "tells the messenger what the train's crew must do"


def faults_of_an_end(visit):
    crew = situation(visit.facts)
    for source, pattern, whose in DUTIES:
        if whose(crew) == visit.facts["me"] != "" and pattern not in visit.noted:
            yield f"never told “{pattern}” ({source})"
    if crew.disabled and visit.way[-1][0] != "hand-back":
        yield "the line is not handed back"


@pytest.mark.slow
@pytest.mark.parametrize(
    "detours", [0, pytest.param(1, marks=pytest.mark.full), pytest.param(3, marks=pytest.mark.long)]
)
def test_no_step_misleads_its_reader_and_every_duty_reaches_its_owner_on_every_path(detours):
    faults, offered, owed, checked, states = {}, set(), set(), None, 0
    for visit in visits(lambda step, facts: duties_in(words_of(step, facts)), detours=detours):
        states += 1
        if visit.step and (visit.step.id, visit.facts) == checked:
            continue
        checked = (visit.step and visit.step.id, visit.facts)
        for fault in faults_of_a_step(visit) if visit.step else faults_of_an_end(visit):
            faults.setdefault((visit.step and visit.step.id, visit.facts["me"], fault), visit.way)
        offered.update((visit.step.id, choice.id) for choice in visit.choices)
        if not visit.step and len(owed) < len(DUTIES):
            crew = situation(visit.facts)
            owed.update(row for row, duty in enumerate(DUTIES) if duty[2](crew) == visit.facts["me"] != "")
    print(f"{states} states")
    assert faults == {}
    if not detours:
        return
    assert [duty[1] for row, duty in enumerate(DUTIES) if row not in owed] == []
    # Only a changed answer leaves stray detonators. The phone's own property test reaches those steps.
    assert [step.id for step in STEPS if step.id not in dict(offered) and "stray" not in step.id] == []


def test_a_lone_man_is_told_how_to_secure_a_parted_train_on_a_steep_gradient_though_he_then_recouples_it():
    def is_followed(facts):
        wanted = {"trouble": ("parted",), "gradient": ("passenger", "goods"), "system": ("one-train",)}
        return all(facts.get(name) in (None, "", *values) for name, values in wanted.items())

    walk = visits(lambda step, facts: duties_in(words_of(step, facts)), is_followed, detours=2)
    ends = [visit for visit in walk if not visit.step and ("recouple", "yes") in visit.way]
    assert any(("crew", "alone") in end.way and end.facts.get("gradient") == "goods" for end in ends)
    assert {fault for end in ends for fault in faults_of_an_end(end)} == set()


def test_step_ids_are_unique_and_fit_a_record():
    assert len({step.id for step in STEPS if len(step.id) <= 32}) == len(STEPS)


@pytest.mark.parametrize(
    "slip",
    [
        lambda: when(trubble="disabled"),
        lambda: when(trouble="disabeld"),
        lambda: Choice("a", "A", {"role": "gaurd"}),
    ],
)
def test_a_misspelt_fact_fails_where_it_is_written(slip):
    with pytest.raises(ValueError, match=r"trubble|disabeld|gaurd"):
        slip()


def test_a_followed_trains_five_minutes_come_before_the_signals_fifteen():
    facts = decide({"trouble": "at-signal", "holds": "ticket", "role": "guard"})
    assert [(minutes, line.basis) for minutes, line in TIMERS if holds(line.when, facts)] == [
        (5, "10.09"),
        (15, ZONAL),
    ]


def test_the_base_stations_side_is_protected_wherever_help_is_asked_from():
    facts = decide(
        {"system": "one-train", "trouble": "disabled", "gauge": "BG", "base_is": "rear", "help_from": "front"}
    )
    assert set(protection.plan(facts)) == {"front", "rear"}


def test_special_instructions_replace_the_distances_of_6_03_but_not_10_09():
    special = (700, 1400, 1410, 1420)
    assert protection.distances({"rule": "6.03", "gauge": Gauge.BROAD}, special) == special
    assert protection.distances({"rule": "10.09", "gauge": Gauge.BROAD}, special) == (250, 500, 510)


def test_no_statement_mixes_a_rule_number_with_practice_or_precaution():
    for basis in {item.basis for step in STEPS for item in (step, *step.lines)}:
        assert basis in (ZONAL, PRECAUTION, NO_RULE) or all(
            re.match(r"(SR )?\d|\(|\{(help_)?rule\}$", cited) for cited in basis.split(", ")
        )
