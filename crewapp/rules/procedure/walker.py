"""Steps only ever run forward through the checklist, so every path ends."""

from collections.abc import Iterator
from typing import TypeVar

from crewapp.rules.procedure import STEPS
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import Choice, Facts, Line, Step, holds

_Conditional = TypeVar("_Conditional", Line, Choice)


def next_step(after: Step | None, answers: Facts, steps: tuple[Step, ...] = STEPS) -> Step | None:
    facts = decide(answers)
    start = next(at for at, step in enumerate(steps, 1) if step.id == after.id) if after else 0
    return next((step for step in steps[start:] if holds(step.when, facts)), None)


def applicable(items: tuple[_Conditional, ...], answers: Facts) -> list[_Conditional]:
    facts = decide(answers)
    return [item for item in items if holds(item.when, facts)]


def orders(step: Step, answers: Facts) -> list[Line]:
    """What shows before any fold."""
    return [line for line in applicable(step.lines, answers) if not line.folded]


def usual_path(answers: Facts, steps: tuple[Step, ...] = STEPS) -> Iterator[tuple[Step, Facts]]:
    """The steps met by taking, each time, the first choice that agrees with what is already known."""
    given, step = answers, next_step(None, answers, steps)
    while step:
        yield step, answers
        choices = applicable(step.choices, answers)
        agreeing = (c for c in choices if all(given.get(k, v) == v for k, v in c.sets.items()))
        answers = answers | next(agreeing, choices[0]).sets
        step = next_step(step, answers, steps)
