"""The states that the procedures can reach, for every part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from crewapp.rules.procedure import STEPS
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import Choice, Facts, Step, holds
from harness.memory import MemoryCap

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
    "join",
    "memo-help",
    "must-go",
)
# A cause is typed, not answered, and the phone then walks the checklist again from the top. Each is a detour.
_CAUSES_THAT_COUNT = ("fire", "line-blocked")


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


@lru_cache(maxsize=20_000)
def _decided(known: _Known) -> Facts:
    return decide(dict(known))


def _next(start: int, facts: Facts) -> int | None:
    return next((at for at in range(start, len(STEPS)) if holds(STEPS[at].when, facts)), None)


def _distinct(step: Step, choices: list[Choice], facts: Facts) -> list[Choice]:
    """The gauge changes no step, and nor does an "I don't know" that stands for another choice."""
    if step.id == "trouble" and facts.get("cause"):
        return choices[:1]
    if "gauge" in step.id:
        return choices[:1]
    return [choice for choice in choices if choice.id != "unknown" or len(choice.sets) == 1]


def _is_a_detour(step: Step, choice: Choice, choices: list[Choice]) -> bool:
    """Anything but the first answer to a question that does not decide who does what."""
    is_main = step.id in _MAIN_QUESTIONS or "helpers" in choice.sets or "advised" in choice.sets
    # These are reached only by a detour, which they complete.
    is_main = is_main or choice.id == "walked" or "-laid-own-" in step.id or step.id == "engine-needed"
    is_main = is_main or (step.id == "beside" and choice.id == "none")
    return (
        choice.is_rare
        or choice.id in ("accident", "rolling", "unknown")
        or not (is_main or choice is choices[0])
    )


def visits(
    notes: Callable[[Step, Facts], frozenset[str]] = lambda _step, _facts: frozenset(),
    is_followed: Callable[[Facts], bool] = lambda _facts: True,
    detours: int = 1,
) -> Iterator[Visit]:
    """Every combination of the main answers, with up to so many detours on the way.

    Paths that have come to the same step, facts and notes go on as one. Visits with the same step and facts come together.
    """
    # Only the states that are still ahead are kept: for each step, its facts, and the best way to each set of notes.
    ahead: list[dict[_Known, tuple[Facts, dict[frozenset[str], tuple[int, _Way]]]]] = [{} for _ in STEPS]
    ahead[0][frozenset()] = (decide({}), {frozenset(): (0, ())})
    for cause in _CAUSES_THAT_COUNT:
        ahead[0][frozenset({("cause", cause)})] = (decide({"cause": cause}), {frozenset(): (1, ())})
    cap, count = MemoryCap(), 0
    for at, step in enumerate(STEPS):
        while ahead[at]:
            known, (facts, ways) = ahead[at].popitem()
            cap.check(count := count + 1, f"before the step {step.id}")
            choices = [choice for choice in step.choices if holds(choice.when, facts)]
            yield from (Visit(step, facts, choices, way, noted) for noted, (_taken, way) in ways.items())
            new_notes = notes(step, facts)
            for choice in _distinct(step, choices, facts) if is_followed(facts) else ():
                cost = _is_a_detour(step, choice, choices)
                onward = [
                    (noted | new_notes, taken + cost, (*way, (step.id, choice.id)))
                    for noted, (taken, way) in ways.items()
                    if taken + cost <= detours
                ]
                if not onward:
                    continue
                now_known = frozenset((dict(known) | choice.sets).items()) if choice.sets else known
                now_facts = _decided(now_known) if choice.sets else facts
                if (then := _next(at + 1, now_facts)) is None:
                    yield from (Visit(None, now_facts, [], way, noted) for noted, _taken, way in onward)
                    continue
                best = ahead[then].setdefault(now_known, (now_facts, {}))[1]
                for noted, taken, way in onward:
                    if noted not in best or taken < best[noted][0]:
                        best[noted] = (taken, way)
    _decided.cache_clear()
