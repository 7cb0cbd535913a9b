"""The whole crew walks the procedure together, under each bundled railway.

It tries every crew, system and kind of stop with 0, 1 and 2 helpers, and lets each person in turn be the
quickest.
"""

from itertools import product

import pytest

from crewapp.rules.procedure import steps_on
from crewapp.rules.railway import BUNDLED, bundled
from tests.rules.crew import Ground, people_in, screens_of
from tests.sampling import sampled

LINES = [
    *({"system": "staff-ticket", "holds": holds} for holds in ("staff", "ticket")),
    *({"system": "pilot-guard", "holds": holds} for holds in ("pilot-guard", "pilot-ticket")),
    *({"system": "one-train", "base_is": end} for end in ("rear", "front")),
]
CREWS = [
    dict(zip(("has_guard", "has_assistant", "has_loco_pilot"), there, strict=True))
    for there in product(("yes", "no"), repeat=3)
    if "yes" in there
]
USUAL = {
    **{"gauge": "BG", "gradient": "goods", "advised": "no", "going": "yes", "outcome": "helped"},
    **dict.fromkeys(("accident", "loco_pilot_goes", "writing_here", "recovered"), ""),
    "staff_has_left": "no",
    "beside": "none",
    "needs_engine": "yes",
}


def stops_on(line, crew):
    yield {"trouble": "disabled"}
    yield {"trouble": "disabled", "accident": "yes", "gradient": "easy"}
    yield {"trouble": "disabled", "accident": "yes", "beside": "fouled"}
    yield {"trouble": "parted", "outcome": "instructed"}
    yield {"trouble": "no-authority", "authority": "wrong", "outcome": "instructed"}
    yield {"trouble": "at-signal", "outcome": "went-on", "unexplained": "yes"}
    yield {"trouble": "detained", "outcome": "went-on"}
    if line.get("holds") == "ticket":
        yield {"trouble": "disabled", "staff_has_left": "yes"}
    if line["system"] == "one-train":
        yield {"trouble": "disabled", "advised": "yes", "going": "no"}
        yield {
            "trouble": "disabled",
            "advised": "yes",
            "going": "no",
            "recovered": "yes",
            "outcome": "walked",
        }
        if crew == {"has_guard": "no", "has_assistant": "yes", "has_loco_pilot": "yes"}:
            yield {"trouble": "disabled", "loco_pilot_goes": "yes"}


def breakdowns():
    for line, crew, helpers, help_from in product(LINES, CREWS, "012", ("rear", "front")):
        for stop in stops_on(line, crew):
            if stop["trouble"] == "disabled" or help_from == "rear":
                yield USUAL | line | crew | {"helpers": helpers, "help_from": help_from} | stop


def timings(people):
    """Each person in turn is the quickest, and each the slowest."""
    return [people[first:] + people[:first] for first in range(len(people))]


def faults_under(steps):
    faults = {}
    for truth in breakdowns():
        screens = {who: list(screens_of(who, truth, steps)) for who in people_in(truth)}
        is_offered = any(
            one.says("only at walking pace|Walking pace only") for own in screens.values() for one in own
        )
        if truth["outcome"] == "walked" and not is_offered:
            truth |= {"outcome": "helped"}
        for order in timings(list(screens)):
            for fault in Ground(truth, screens).run(order):
                faults.setdefault(fault, {name: value for name, value in truth.items() if value})
    return faults


@pytest.mark.slow
@pytest.mark.parametrize("railway", sampled(list(BUNDLED), "composite"))
def test_every_post_is_held_or_declared_empty_and_nobody_waits_for_an_order_that_never_comes(railway):
    assert faults_under(steps_on(bundled(railway))) == {}
