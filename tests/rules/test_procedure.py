"""Every path of every procedure, with and without a saved duty."""

from functools import cache
from itertools import product

import pytest

from crewapp.rules import protection
from crewapp.rules.procedure import STEPS
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import holds
from crewapp.rules.procedure.protect import CREWS
from crewapp.rules.procedure.walker import applicable, next_step
from crewapp.rules.terms import NO_RULE, PRECAUTION, ZONAL, Gauge, System

DUTIES = [{}, *({"system": system, "gauge": "MG", **crew.sets} for system, crew in product(System, CREWS))]
POSITIONS = {step.id: position for position, step in enumerate(STEPS)}
PAPERWORK = ("particulars", "document", "acknowledgement", "receive", "large-type")


@pytest.fixture(scope="module")
def paths():
    """Each is a list of the step, the facts when it was shown, and the choice taken."""

    @cache
    def onward(after, known):
        answers = dict(known)
        step = next_step(STEPS[after] if after is not None else None, answers)
        if step is None:
            return [()]
        position, facts = POSITIONS[step.id], decide(answers)
        choices = [choice for choice in step.choices if holds(choice.when, facts)]
        assert after is None or position > after, "a loop"
        assert [choice for choice in choices if choice.needs != "acknowledgement"], f"{step.id} is a dead end"
        taken = [((step, facts, choice), frozenset((answers | choice.sets).items())) for choice in choices]
        return [(shown, *rest) for shown, then_known in taken for rest in onward(position, then_known)]

    return [path for duty in DUTIES for path in onward(None, frozenset(duty.items()))]


def ids(path):
    return [step.id for step, _facts, _choice in path]


def test_every_path_ends_and_every_step_and_choice_is_on_one(paths):
    taken = {(step.id, choice.id) for path in paths for step, _facts, choice in path}
    assert taken == {(step.id, choice.id) for step in STEPS for choice in step.choices}


def test_a_disabled_train_always_ends_with_the_line_handed_back(paths):
    for path in paths:
        assert (ids(path)[-1] == "hand-back") == (path[-1][1].get("trouble") == "disabled"), ids(path)


def test_protection_comes_before_any_paperwork(paths):
    for path in paths:
        for step, facts, _choice in path:
            assert step.widget not in PAPERWORK or facts["protected"] == "yes", ids(path)


def test_the_plan_is_at_most_four_taps_from_train_stopped(paths):
    for path in paths:
        if path[0][2].id == "disabled":
            # "Train stopped" is the first tap.
            assert 1 + ids(path).index("protect") <= 4


def test_every_plan_has_distances_and_someone_named_for_each_protected_end(paths):
    for step, facts, _choice in (
        shown for path in paths for shown in path if shown[0].widget.endswith("plan")
    ):
        assert protection.plan(facts), step.id
        assert all(facts[f"{end}_by"] for end in protection.plan(facts)), step.id


def test_no_path_leaves_the_engine_unmanned(paths):
    """Those who are sent stay away until a step brings them back."""
    for path in paths:
        final = path[-1][1]
        enginemen = {
            who for who in ("loco-pilot", "assistant") if final.get(f"has_{who.replace('-', '_')}") != "no"
        }
        # With both enginemen out of action, the Guard is all that the engine has.
        on_engine, away = enginemen or {"guard"}, set()
        for step, facts, choice in path:
            if step.id == "protect" and choice.id == "short":
                continue
            away -= {facts[name] for name in step.returns}
            # A plan drawn before the crew is known assumes a full one, and says never to leave the engine.
            if facts.get("has_guard"):
                away |= {facts[name] for name in step.sends}
            elif step.sends:
                assert "loco-pilot" not in {facts[name] for name in step.sends}
                assert "4.20" in [line.basis for line in applicable(step.lines, facts)]
            assert on_engine - away, ids(path)


def test_nobody_is_told_to_go_until_the_instruction_is_acknowledged_or_a_reason_is_given(paths):
    going = [path for path in paths if "go-for-help" in ids(path)]
    assert going
    for path in going:
        earlier = path[: ids(path).index("go-for-help")]
        assert [choice.needs for step, _facts, choice in earlier if step.id == "acknowledge"] in (
            ["acknowledgement"],
            ["reason"],
        )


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
        assert (
            basis in (ZONAL, PRECAUTION, NO_RULE, "{rule}", "{help_rule}")
            or basis.removeprefix("SR ")[0].isdigit()
        )
