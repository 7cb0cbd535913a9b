"""States and events as JSON. Fields at their default are left out, so adding a field changes no stored text."""

from dataclasses import fields, is_dataclass
from typing import Any

from crewapp.rules.line.events import Event, Mistake, Placed
from crewapp.rules.line.state import RESTORED, Departure, Movement, SectionRules, Staff, State
from crewapp.rules.terms import System, Token


def to_json(value: Any) -> Any:
    if is_dataclass(value):
        present = ((field, getattr(value, field.name)) for field in fields(value))
        stored = {field.name: to_json(held) for field, held in present if held != field.default}
        if "restored" in stored:
            # An earlier release's desk rejects a new field, but is held by what it takes for waiting advices.
            stored["unsettled"] = [*stored.get("unsettled", ()), *stored.pop("restored")]
        return stored
    return [to_json(item) for item in value] if isinstance(value, tuple) else value


def _with(data: dict[str, Any], **read: Any) -> dict[str, Any]:
    return data | read


def rules_from_json(data: dict[str, Any]) -> SectionRules:
    return SectionRules(**_with(data, system=System(data["system"])))


def event_from_json(data: dict[str, Any]) -> Event:
    placed = tuple(Placed(**placed) for placed in data.get("placed", ()))
    data = data | {"result": state_from_json(data["result"])} if "result" in data else data
    return Event(
        **_with(data, placed=placed, mistake=_mistake(data["mistake"]) if "mistake" in data else None)
    )


def _mistake(data: dict[str, Any]) -> Mistake:
    return Mistake(
        state_from_json(data["before"]),
        event_from_json(data["entry"]),
        tuple(map(event_from_json, data.get("since", ()))),
        event_from_json(data["instead"]) if "instead" in data else None,
        data.get("on_word", False),
    )


def _movement(data: dict[str, Any]) -> Movement:
    return Movement(**_with(data, tokens=tuple(Token(token) for token in data.get("tokens", ()))))


def state_from_json(data: dict[str, Any]) -> State:
    holds = data.get("unsettled", ())
    return State(
        **_with(
            data,
            staff=Staff(**data["staff"]),
            on_line=tuple(_movement(movement) for movement in data.get("on_line", ())),
            waiting=_movement(data["waiting"]) if "waiting" in data else None,
            last_departure=Departure(**data["last_departure"]) if "last_departure" in data else None,
            unsettled=tuple(one for one in holds if not one.startswith(RESTORED)),
            restored=tuple(one for one in holds if one.startswith(RESTORED)),
            unfit=tuple(data.get("unfit", ())),
        )
    )
