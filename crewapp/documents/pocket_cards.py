"""A section's procedure on paper: one card for each part, covering whatever the train may hold."""

from dataclasses import dataclass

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


@dataclass(frozen=True)
class Order:
    line: Line
    # Empty if it holds throughout its step.
    only: str
    # A railway's own words, in both languages.
    words: Words | None = None


@dataclass(frozen=True)
class CardStep:
    step: Step
    only: str
    orders: list[Order]


@dataclass(frozen=True)
class Card:
    part: str
    # Each situation's name, rule and distances.
    plans: list[tuple[str, str, tuple[int, ...]]]
    steps: list[CardStep]
    railway: Railway | None = None


def _only(names: list[str], of: int) -> str:
    if names == list(_STEEP):
        return N_("If steep") if of > len(names) else ""
    return names[0] if len(names) < of else ""


def _card_step(step: Step, met: dict[str, Facts], situations: int, railway: Railway) -> CardStep:
    only = _only(list(met), situations)
    if step.id.endswith("-secure"):
        is_early = "gradient" in step.when
        only = N_("If steep") if is_early else only
        facts = next(iter(met.values()))
        met = {
            name: facts | {"gradient": kind} for name, kind in (_STEEP if is_early else _GRADIENTS).items()
        }
    shown = {name: orders(step, facts) for name, facts in met.items()}
    where = [(line, [name for name in met if line in shown[name]]) for line in step.lines]
    listed = [
        Order(line, _only(names, len(met)), railway.words.get(line.place)) for line, names in where if names
    ]
    return CardStep(step, only, listed)


def _path(known: Facts, steps: tuple[Step, ...]) -> dict[str, Facts]:
    steep = {step.id: facts for step, facts in usual_path(known | {"gradient": "goods"}, steps)}
    return steep | {step.id: facts for step, facts in usual_path(known, steps)}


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
        paths = {name: _path(known, checklist) for name, known in stated.items() if decide(known)["me"]}
        steps = [
            _card_step(step, met, len(paths), railway)
            for step in checklist
            if (met := {name: path[step.id] for name, path in paths.items() if step.id in path})
        ]
        decided = {name: decide(stated[name]) for name in paths}
        plans = [
            (name, facts["rule"], protection.distances(facts, special)) for name, facts in decided.items()
        ]
        printed = [
            step for step in steps if step.orders or step.step.document or step.step.where == "station"
        ]
        made.append(Card(part, plans, printed, railway))
    return [card for card in made if card.plans]
