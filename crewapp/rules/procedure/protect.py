"""Each person's first moves (6.03(1), 4.44, 6.08), and who is there to make them."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure import topics
from crewapp.rules.procedure.common import (
    BRAKES,
    DISABLED,
    ENGINE_BRAKES,
    FIRE,
    FIRST_MOVES,
    STRANDED,
    TAKE_DETONATORS,
)
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Choice, Condition, Step, done, order, when
from crewapp.rules.terms import LABELS, PRECAUTION

PART_WORDS = {
    "guard": N_("Guard"),
    "assistant": N_("Assistant"),
    "loco-pilot": N_("Loco Pilot"),
    "pilot-guard": N_("Pilot Guard"),
}
_IS_THERE = {
    "guard": when(with_guard="yes"),
    "assistant": when(with_assistant="yes"),
    "loco-pilot": when(with_loco_pilot="yes"),
    "pilot-guard": when(holds="pilot-guard"),
}
ROLES = tuple(Choice(part, LABELS[part], {"role": part}, _IS_THERE[part]) for part in PARTS)


CREWS = topics.WITH_LOCO_PILOT


def _gauge(step_id: str, condition: Condition) -> Step:
    unanswered = condition | when(rule="6.03", gauge="")
    return Step(step_id, "protect", "6.03", topics.GAUGE.question, unanswered, (), topics.GAUGE.choices)


_MUST_PROTECT = when(alerts="yes", trouble=("disabled", "no-authority"))
_ALERTING = Step(
    "protect",
    "protect",
    "{rule}",
    N_("Protect the train now"),
    _MUST_PROTECT,
    FIRST_MOVES,
    done(N_("I have done all this"), alerted="yes"),
    widget="plan",
    asks={"crew": {}, "helpers": STRANDED | when(goes_out="yes", leaves_van="no")},
)

_PLAN = Step(
    "plan",
    "protect",
    "{rule}",
    N_("Protect the train now"),
    _MUST_PROTECT | when(me=""),
    (
        order("6.03(1)", N_("Show danger at both ends of the train now.")),
        FIRE,
        order(PRECAUTION, N_("Then say who you are, and the guide gives you your own orders.")),
    ),
    ROLES,
    widget="plan",
)


def _while_only_held(step: Step, step_id: str) -> Step:
    """A followed train that is only held up makes the first moves at once, and lays nothing yet."""
    return replace(
        step,
        id=step_id,
        title=N_("Show danger now. Detonators are for a stop of over 5 minutes"),
        when=step.when | when(trouble=("detained", "at-signal")),
        lines=(
            order(
                "10.09", N_("Detonators are laid once the stop exceeds, or is likely to exceed, 5 minutes.")
            ),
            *step.lines,
        ),
    )


_OPENINGS = (
    _ALERTING,
    _while_only_held(_ALERTING, "alert"),
    Step(
        "held",
        "protect",
        PRECAUTION,
        N_("Hold the train"),
        when(trouble=("detained", "at-signal"), followed="no"),
        (
            order(
                "4.44",
                N_("Check the tail lamp or tail board at once, and watch the line behind the train."),
                trouble="at-signal",
                goes_rear="yes",
            ),
            *BRAKES,
            order(PRECAUTION, N_("Stay on the engine."), me=("assistant", "pilot-guard"), goes_rear="no"),
            order(
                "6.03, 10.09",
                N_("No train is following, so detonators are not needed yet."),
                trouble="detained",
            ),
        ),
        done(N_("I have done all this")),
        asks={"crew": {}},
    ),
    Step(
        "parted",
        "protect",
        "6.08",
        N_("The rear portion must be protected"),
        when(trouble="parted"),
        (
            order(PRECAUTION, N_("The rear portion is secured first, and then protected at both its ends.")),
            order(
                PRECAUTION,
                N_("Stay on the engine, and watch the rear portion."),
                me=("assistant", "pilot-guard"),
                goes_out="no",
            ),
            *ENGINE_BRAKES,
            TAKE_DETONATORS,
        ),
        done(N_("I have done all this")),
        widget="plan",
        asks=_ALERTING.asks,
    ),
)


def _opening(step: Step, suffix: str = "") -> Step:
    (choice,) = step.choices
    began = replace(choice, sets=choice.sets | {"began": "yes"})
    return replace(step, id=step.id + suffix, when=step.when | when(began=""), choices=(began,))


def _crew_choice(choice: Choice) -> Choice:
    """Until the crew is known the first moves assume a full one, so a short crew is given them again."""
    return replace(choice, sets=choice.sets | {"began": ""}) if "no" in choice.sets.values() else choice


STEPS = (
    _gauge(
        "gauge", when(trouble=("disabled", "at-signal", "parted", "no-authority"), authority=("wrong", ""))
    ),
    _gauge("gauge-if-followed", when(followed="yes")),
    _PLAN,
    _while_only_held(_PLAN, "plan-held"),
    Step("role", "protect", PRECAUTION, N_("Who are you?"), when(me="", authority=("wrong", "")), (), ROLES),
    *(_opening(step) for step in _OPENINGS),
    Step(
        "crew",
        "protect",
        "6.03(2)",
        topics.CREW.question,
        topics.CREW.when | when(has_guard=""),
        (),
        tuple(map(_crew_choice, topics.CREW.choices)),
    ),
    *(_opening(step, "-short") for step in _OPENINGS),
)

# A train that was only held goes on from what was done.
AFTER_FAILING = (
    _gauge("gauge-on-failing", DISABLED),
    replace(_ALERTING, id="protect-on-failing", when=DISABLED | when(alerted="")),
)
