"""The protection and the messenger for a stated situation, as `crewapp guide` prints them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from crewapp import typed
from crewapp.language import N_, translate
from crewapp.rules import protection
from crewapp.rules.places import read_place
from crewapp.rules.procedure import steps_on
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.facts import PARTS, SHARED
from crewapp.rules.procedure.model import Facts, Line, Step
from crewapp.rules.procedure.posts import posts_of
from crewapp.rules.procedure.walker import orders, usual_path
from crewapp.rules.railway import DEFAULT, Railway, bundled
from crewapp.rules.terms import Gauge, System

_HOLDINGS: dict[str, tuple[str, ...]] = {
    System.STAFF_TICKET: ("staff", "ticket"),
    System.PILOT_GUARD: ("pilot-guard", "pilot-ticket"),
    System.ONE_TRAIN: ("staff", "manuscript"),
}
_CREW = ("loco-pilot", "assistant", "guard")
_ENDS = ("front", "rear")
_STATIONS = {"front": N_("the station ahead"), "rear": N_("the station behind")}


@dataclass(frozen=True)
class Situation:
    answers: Facts
    engine_km: float | None
    rear_km: float | None
    km_rises: bool | None
    railway: Railway = field(default_factory=lambda: bundled(DEFAULT))

    def plan(self) -> dict[str, protection.EndPlan]:
        return protection.plan(
            decide(self.answers), engine_km=self.engine_km, rear_km=self.rear_km, km_rises=self.km_rises
        )

    def path(self) -> Iterator[tuple[Step, Facts]]:
        """The usual path when the station cannot be called. With no role given, it is the adviser's."""
        facts = decide(self.answers)
        assumed = {"role": facts["adviser"], "help_from": facts.get("base_is", "rear")}
        for step, answers in usual_path(assumed | self.answers | {"advised": "no"}, steps_on(self.railway)):
            yield step, decide(answers)


def in_english(message: str, facts: Facts) -> str:
    return translate(message, "en", help_station=_STATIONS[facts.get("help_from", "rear")])


def line_in_english(line: Line, facts: Facts) -> str:
    """A railway's words are plain text, in which a brace means nothing."""
    return line.text if line.cites else in_english(line.text, facts)


def _helpers(count: object) -> str:
    if isinstance(count, bool) or (number := typed.whole_number(str(count))) is None:
        raise ValueError(f"helpers must be a whole number, 0 or more, not {count!r}")
    return str(min(number, 2))


def _one_of(name: str, value: object, allowed: tuple[str, ...]) -> str:
    for option in allowed:
        if isinstance(value, str) and value.strip().lower() == option.lower():
            return str(option)
    raise ValueError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")


def _km(name: str, value: object, *, has_posts: bool, takes_higher: bool) -> float | None:
    """Between two markers, it is the one further out from the train, so that no detonator falls short."""
    if value is None:
        return None
    if isinstance(value, str):
        if (place := read_place(value, hectometre_posts=has_posts)) is None:
            raise ValueError(f"{name} must be a km such as 12.4, or a post such as 12/4, not {value!r}")
        return (place.high if takes_higher else place.low) / 1000 if place.gives_distance else None
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(value)


def read_situation(stated: Mapping[str, Any], *, railway: Railway | None = None) -> Situation:
    """Raises ValueError, naming the fact that is missing or impossible."""
    system = _one_of("system", stated.get("system"), tuple(System))
    answers = {
        "system": system,
        "gauge": _one_of("gauge", stated.get("gauge"), tuple(Gauge)),
        "holds": _one_of("holds", stated.get("holds"), _HOLDINGS[system]),
        "trouble": _one_of("trouble", stated.get("trouble"), SHARED["trouble"]),
    }
    members = stated.get("crew")
    if not isinstance(members, list) or not members:
        raise ValueError(f"crew must be a list of one or more of {', '.join(_CREW)}")
    crew = {_one_of("crew", member, _CREW) for member in members}
    answers |= {f"has_{role.replace('-', '_')}": "yes" if role in crew else "no" for role in _CREW}
    if system == System.ONE_TRAIN and answers["trouble"] == "disabled":
        answers["base_is"] = _one_of("base_is", stated.get("base_is"), _ENDS)
    answers["helpers"] = _helpers(0 if stated.get("helpers") is None else stated["helpers"])
    if stated.get("help_from") is not None:
        answers["help_from"] = _one_of("help_from", stated["help_from"], _ENDS)
    if answers["trouble"] == "no-authority":
        answers["authority"] = "wrong"
    if stated.get("role") is not None:
        answers["role"] = _one_of("role", stated["role"], PARTS)
        if not decide(answers)["me"]:
            raise ValueError(f"role is {answers['role']}, but crew and holds put no such person on the train")
    km_runs = stated.get("km_runs")
    rises = None if km_runs is None else _one_of("km_runs", km_runs, ("up", "down")) == "up"
    has_posts = _one_of("markers", stated.get("markers") or "other", ("hectometre", "other")) == "hectometre"
    return Situation(
        answers,
        _km("engine_km", stated.get("engine_km"), has_posts=has_posts, takes_higher=bool(rises)),
        _km("rear_km", stated.get("rear_km"), has_posts=has_posts, takes_higher=not rises),
        rises,
        railway or bundled(DEFAULT),
    )


def answer(situation: Situation) -> dict[str, Any]:
    facts = decide(situation.answers)
    result: dict[str, Any] = {
        "rule": facts["rule"],
        "protect": {
            end: {"metres": list(spots.metres), "km": list(spots.km) if spots.km else None}
            for end, spots in situation.plan().items()
        },
    }
    if facts["trouble"] == "disabled" and facts["system"] != System.PILOT_GUARD:
        result["messenger"] = None if facts["messenger"] == "nobody" else facts["messenger"]
    if facts["trouble"] == "disabled":
        result["posts"] = posts_of(facts)
    if "role" in facts:
        result["steps"] = [
            {
                "id": step.id,
                "where": step.where,
                "title": in_english(step.title, known),
                "lines": [line_in_english(line, known) for line in orders(step, known)],
            }
            for step, known in situation.path()
        ]
    return result
