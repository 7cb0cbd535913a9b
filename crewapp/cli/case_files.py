"""Reading the files of `crewapp guide` and `crewapp replay`. Each fault raises ValueError and names its place."""

import json
from datetime import datetime
from pathlib import Path
from typing import Any

from crewapp import typed
from crewapp.clock import seconds_of
from crewapp.rules.line import Event, Placed, SectionRules
from crewapp.rules.line.machine import EVENTS
from crewapp.rules.line.state import FOLLOWING_SPEED
from crewapp.rules.line.unheralded import NOTHING
from crewapp.rules.terms import System, Token

MAX_BYTES = 20_000_000

_FLAGS = (
    "followed",
    "double_headed",
    "stops_in_section",
    "goods",
    "ready",
    "staff_seen",
    "warned",
    "in_hand",
    "complete",
    "duplicate",
    "advices_seen",
    "unheralded",
    "apart",
    "way_checked",
)
_NAMES = {
    "station": "station",
    "train": "train",
    "for": "assists",
    "pilot_guard": "pilot_guard",
    "advice": "advice",
    "renamed": "renamed",
}
_WORDS = {
    "banker": ("through", "returns"),
    "escort": ("assistant", "guard", "written"),
    "holds": (*map(str, Token), NOTHING),
}


def load(path: Path, *parts: str) -> list[Any]:
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise ValueError(f"larger than {MAX_BYTES // 1_000_000} MB")
    try:
        case = json.loads(content)
    except (RecursionError, ValueError) as error:
        raise ValueError(f"not JSON in UTF-8 or UTF-16: {error}") from None
    for part in parts:
        if not isinstance(case, dict) or not isinstance(case.get(part), list if part == "events" else dict):
            raise ValueError(
                f'"{part}" is missing, or is not {"a list" if part == "events" else "an object"}'
            )
    return [case[part] for part in parts]


def _name(stated: dict[str, Any], key: str) -> str:
    value = stated.get(key)
    if isinstance(value, bool) or not isinstance(value, str | int) or not typed.code(str(value)):
        raise ValueError(f'"{key}" is needed, as text')
    return typed.code(str(value)).replace("(R)", " (R)")


def _word(stated: dict[str, Any], key: str, allowed: tuple[str, ...]) -> str:
    word = typed.tidy(str(stated.get(key))).lower()
    if word not in allowed:
        raise ValueError(f'"{key}" must be one of {", ".join(allowed)}, not {stated.get(key)!r}')
    return word


def _speed(stated: dict[str, Any], key: str) -> int:
    speed = FOLLOWING_SPEED if stated.get(key) is None else typed.whole_number(str(stated[key]))
    if not speed:
        raise ValueError(f'"{key}" must be a whole number of km/h, not {stated[key]!r}')
    return speed


def section_of(stated: dict[str, Any]) -> SectionRules:
    section = SectionRules(
        System(_word(stated, "system", tuple(System))),
        _name(stated, "from"),
        _name(stated, "to"),
        _speed(stated, "speed_limit"),
    )
    if section.base == section.far:
        raise ValueError('"from" and "to" must differ')
    return section


def event_of(stated: Any) -> Event:
    if not isinstance(stated, dict):
        raise ValueError("not an object")
    do = _word(stated, "do", tuple(EVENTS))
    try:
        at = seconds_of(datetime.fromisoformat(typed.tidy(str(stated.get("at")))))
    except ValueError:
        raise ValueError(f'"at" must be a time such as 2026-01-05T08:00, not {stated.get("at")!r}') from None
    fields: dict[str, Any] = {
        field: _name(stated, key)
        for key, field in _NAMES.items()
        if stated.get(key) is not None or field in EVENTS[do][1]
    }
    fields |= {
        key: _word(stated, key, ("true", "false")) == "true" for key in _FLAGS if stated.get(key) is not None
    }
    fields |= {
        key: _word(stated, key, words)
        for key, words in _WORDS.items()
        if stated.get(key) not in (None, False, "", "none")
    }
    placed = stated.get("placed", [])
    if not isinstance(placed, list) or not all(isinstance(train, dict) for train in placed):
        raise ValueError('"placed" must be a list of objects')
    trains = tuple(
        Placed(
            _name(train, "train"),
            _name(train, "origin"),
            train.get("disabled") is True,
            train.get("no_engine") is True,
        )
        for train in placed
    )
    return Event(do, at, speed=_speed(stated, "speed"), placed=trains, **fields)
