"""A section's procedure on paper: one card for each part, covering whatever the train may hold."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from crewapp.language import N_
from crewapp.rules import protection
from crewapp.rules.procedure import steps_on
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Facts, Line, Step
from crewapp.rules.procedure.protect import CREWS
from crewapp.rules.procedure.walker import orders, usual_path
from crewapp.rules.railway import DEFAULT, Railway, Words, bundled
from crewapp.rules.terms import System

_SITUATIONS: dict[str, dict[str, Facts]] = {
    System.STAFF_TICKET: {N_("With the staff"): {"holds": "staff"}, N_("On a ticket"): {"holds": "ticket"}},
    System.PILOT_GUARD: {
        N_("Pilot Guard aboard"): {"holds": "pilot-guard"},
        N_("On a ticket"): {"holds": "pilot-ticket"},
    },
    System.ONE_TRAIN: {
        N_("Going from base"): {"base_is": "rear", "help_from": "rear"},
        N_("Coming to base"): {"base_is": "front", "help_from": "front"},
    },
}
# A card cannot ask, so it prints the orders of every answer.
_STEEP = {N_("Steep: passenger train"): "passenger", N_("Steep: goods train"): "goods"}
_GRADIENTS = _STEEP | {N_("Not steep"): "easy"}
# Detonators are 10 m apart within a group, and hundreds of metres apart between groups.
_GROUP_METRES = 50

# A situation's name, and a gradient's. The gradient's is empty on the walk that meets the question about it.
_Case = tuple[str, str]


@dataclass(frozen=True)
class Order:
    line: Line
    # Empty if it holds throughout its step.
    only: str
    # A railway's own words, in both languages.
    words: Words | None = None
    # Empty if it holds on every gradient that its step does.
    gradient: str = ""


@dataclass(frozen=True)
class CardStep:
    step: Step
    only: str
    orders: list[Order]
    gradient: str = ""


@dataclass(frozen=True)
class Card:
    part: str
    # Each situation's name, rule and distances.
    plans: list[tuple[str, str, tuple[int, ...]]]
    steps: list[CardStep]
    railway: Railway | None = None
    # By situation and protected end, the distances in their groups, nearest first.
    detonators: dict[str, dict[str, list[list[int]]]] = field(default_factory=dict)


def _conditions(cases: list[_Case], among: list[_Case]) -> Iterator[_Case]:
    """The fewest headings that pick out these cases among the others. An empty half holds for all."""

    def gradients(some: list[_Case], situation: str) -> list[str]:
        return [name for name in _GRADIENTS if (situation, name) in some]

    by_gradient: dict[str, list[str]] = defaultdict(list)
    for situation in dict.fromkeys(name for name, _gradient in cases):
        own = gradients(cases, situation)
        holds_on_all = not own or own == gradients(among, situation)
        for heading in [""] if holds_on_all else [N_("If steep")] if own == list(_STEEP) else own:
            by_gradient[heading].append(situation)
    for heading, situations in by_gradient.items():
        is_everywhere = set(situations) == {name for name, _gradient in among}
        yield from ((situation, heading) for situation in ([""] if is_everywhere else situations))


def _card_steps(
    step: Step, met: dict[_Case, Facts], every: list[_Case], railway: Railway
) -> Iterator[CardStep]:
    shown = {case: orders(step, facts) for case, facts in met.items()}
    # Lines that differ only in their condition are one order on paper.
    alike: dict[tuple[str, str, str], list[Line]] = defaultdict(list)
    for line in step.lines:
        alike[line.text, line.basis, line.cites].append(line)
    (only, gradient), *others = _conditions(list(met), every)
    # A step that needs several headings has none, and each of its orders has its own.
    among = every if others else list(met)
    listed = [
        Order(lines[0], situation, railway.words.get(lines[0].place), slope)
        for lines in alike.values()
        for situation, slope in _conditions(
            [case for case in met if any(one in shown[case] for one in lines)], among
        )
    ]
    if listed or step.document or step.where == "station":
        yield CardStep(step, "" if others else only, listed, "" if others else gradient)


def _paths(stated: dict[str, Facts], steps: tuple[Step, ...]) -> dict[_Case, dict[str, Facts]]:
    answers: dict[str, Facts] = {"": {}} | {name: {"gradient": kind} for name, kind in _GRADIENTS.items()}
    return {
        (situation, gradient): {step.id: facts for step, facts in usual_path(known | answer, steps)}
        for situation, known in stated.items()
        for gradient, answer in answers.items()
    }


def _groups(metres: tuple[int, ...]) -> list[list[int]]:
    groups: list[list[int]] = []
    for distance in sorted(metres):
        if not groups or distance - groups[-1][-1] > _GROUP_METRES:
            groups.append([])
        groups[-1].append(distance)
    return groups


def cards(system: str, gauge: str, special: list[int], *, railway: Railway | None = None) -> list[Card]:
    """For a full crew with no helper."""
    railway = railway or bundled(DEFAULT)
    checklist = steps_on(railway)
    usual = {
        "system": system,
        "gauge": gauge,
        "trouble": "disabled",
        "advised": "no",
        "on_paper": "yes",
        "helpers": "0",
    }
    made = []
    for part in PARTS:
        stated = {
            name: usual | CREWS[0].sets | facts | {"role": part}
            for name, facts in _SITUATIONS[system].items()
        }
        decided = {name: facts for name, known in stated.items() if (facts := decide(known))["me"]}
        paths = _paths({name: stated[name] for name in decided}, checklist)
        steps = [
            printed
            for step in checklist
            if (met := {case: path[step.id] for case, path in paths.items() if step.id in path})
            for printed in _card_steps(step, met, list(paths), railway)
        ]
        plans = [
            (name, facts["rule"], protection.distances(facts, special)) for name, facts in decided.items()
        ]
        detonators = {
            name: {end: _groups(plan.metres) for end, plan in protection.plan(facts, special=special).items()}
            for name, facts in decided.items()
        }
        made.append(Card(part, plans, steps, railway, detonators))
    return [card for card in made if card.plans]
