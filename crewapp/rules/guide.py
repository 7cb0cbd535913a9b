"""The protection and the messenger for a stated situation, as `crewapp guide` prints them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from crewapp.rules import protection
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import Facts
from crewapp.rules.terms import Gauge, System

_HOLDINGS: dict[str, tuple[str, ...]] = {
    System.STAFF_TICKET: ("staff", "ticket"),
    System.PILOT_GUARD: ("pilot-guard", "pilot-ticket"),
    System.ONE_TRAIN: ("staff", "manuscript"),
}
_CREW = ("loco-pilot", "assistant", "guard")
_ENDS = ("front", "rear")


@dataclass(frozen=True)
class Situation:
    answers: Facts
    engine_km: float | None
    rear_km: float | None
    km_rises: bool | None

    def plan(self) -> dict[str, protection.EndPlan]:
        return protection.plan(
            decide(self.answers), engine_km=self.engine_km, rear_km=self.rear_km, km_rises=self.km_rises
        )


def _one_of(name: str, value: object, allowed: tuple[str, ...]) -> str:
    for option in allowed:
        if isinstance(value, str) and value.strip().lower() == option.lower():
            return str(option)
    raise ValueError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")


def _km(name: str, value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(value)


def read_situation(stated: Mapping[str, Any]) -> Situation:
    """Raises ValueError, naming the fact that is missing or impossible."""
    system = _one_of("system", stated.get("system"), tuple(System))
    answers = {
        "system": system,
        "gauge": _one_of("gauge", stated.get("gauge"), tuple(Gauge)),
        "holds": _one_of("holds", stated.get("holds"), _HOLDINGS[system]),
        "trouble": _one_of("trouble", stated.get("trouble"), ("disabled", "detained")),
    }
    members = stated.get("crew")
    if not isinstance(members, list) or not members:
        raise ValueError(f"crew must be a list of one or more of {', '.join(_CREW)}")
    crew = {_one_of("crew", member, _CREW) for member in members}
    answers |= {f"has_{role.replace('-', '_')}": "yes" if role in crew else "no" for role in _CREW}
    if system == System.ONE_TRAIN and answers["trouble"] == "disabled":
        answers["base_is"] = _one_of("base_is", stated.get("base_is"), _ENDS)
    if stated.get("help_from") is not None:
        answers["help_from"] = _one_of("help_from", stated["help_from"], _ENDS)
    km_runs = stated.get("km_runs")
    return Situation(
        answers,
        _km("engine_km", stated.get("engine_km")),
        _km("rear_km", stated.get("rear_km")),
        None if km_runs is None else _one_of("km_runs", km_runs, ("up", "down")) == "up",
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
    return result
