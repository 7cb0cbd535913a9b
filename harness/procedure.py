"""The states that the procedures can reach, for every part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from crewapp.rules.procedure import STEPS
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import Choice, Facts, Step, holds

_Known = frozenset[tuple[str, str]]
_Way = tuple[tuple[str, str], ...]
_MAIN_QUESTIONS = (
    "trouble",
    "authority",
    "system",
    "holds",
    "direction",
    "plan",
    "plan-held",
    "role",
    "crew",
    "help",
    "must-go",
)


@dataclass(frozen=True)
class Visit:
    # None where the procedure has ended.
    step: Step | None
    facts: Facts
    choices: list[Choice]
    # Each step and choice of one way here.
    way: _Way
    # What the caller's `notes` has gathered on the way.
    noted: frozenset[str]


@cache
def _decided(known: _Known) -> Facts:
    """The same object for the same answers, so that a caller can tell what it has seen."""
    return decide(dict(known))


@cache
def _next(start: int, known: _Known) -> tuple[int | None, Facts]:
    facts = _decided(known)
    return next((at for at in range(start, len(STEPS)) if holds(STEPS[at].when, facts)), None), facts


def _distinct(step: Step, choices: list[Choice]) -> list[Choice]:
    """The gauge changes no step, and nor does an "I don't know" that stands for another choice."""
    if "gauge" in step.id:
        return choices[:1]
    return [choice for choice in choices if choice.id != "unknown" or len(choice.sets) == 1]


def _is_a_detour(step: Step, choice: Choice, choices: list[Choice]) -> bool:
    """Anything but the first answer to a question that does not decide who does what."""
    is_main = step.id in _MAIN_QUESTIONS or "helpers" in choice.sets or "advised" in choice.sets
    # These are reached only by a detour, which they complete.
    is_main = is_main or choice.id == "walked" or "-laid-own-" in step.id
    return choice.id in ("accident", "unknown") or not (is_main or choice is choices[0])


def visits(
    notes: Callable[[Step, Facts], frozenset[str]] = lambda _step, _facts: frozenset(),
    is_followed: Callable[[Facts], bool] = lambda _facts: True,
    detours: int = 1,
) -> Iterator[Visit]:
    """Every combination of the main answers, with up to so many detours on the way.

    Paths that have come to the same facts and notes go on as one.
    """
    waiting: list[dict[tuple[_Known, frozenset[str]], tuple[int, _Way]]] = [{} for _ in range(len(STEPS) + 1)]
    waiting[0][frozenset(), frozenset()] = (0, ())
    for start, states in enumerate(waiting):
        for (known, noted), (taken, way) in states.items():
            at, facts = _next(start, known)
            if at is None:
                yield Visit(None, facts, [], way, noted)
                continue
            step = STEPS[at]
            choices = [choice for choice in step.choices if holds(choice.when, facts)]
            yield Visit(step, facts, choices, way, noted)
            now_noted = noted | notes(step, facts)
            for choice in _distinct(step, choices) if is_followed(facts) else ():
                after = (frozenset((dict(known) | choice.sets).items()), now_noted)
                now_taken = taken + _is_a_detour(step, choice, choices)
                if now_taken < waiting[at + 1].get(after, (detours + 1,))[0]:
                    waiting[at + 1][after] = (now_taken, (*way, (step.id, choice.id)))
        states.clear()
    for remembered in (_decided, _next):
        remembered.cache_clear()
