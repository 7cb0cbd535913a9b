"""Choosing between today's decision and the one that an earlier version of the rules made in its place."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from crewapp.rules.line.state import RULES_VERSION, SectionRules

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Decision = Callable[Concatenate[SectionRules, _Arguments], _Result]
_AnyDecision = TypeVar("_AnyDecision", bound=Callable[..., Any])

# For each decision, its earlier forms, by the last version that used each.
_EARLIER: dict[Callable[..., Any], dict[int, Callable[..., Any]]] = {}


def revised(todays: _Decision[_Arguments, _Result]) -> _Decision[_Arguments, _Result]:
    """Marks a decision that has an earlier form in `earlier_rules`."""

    @wraps(todays)
    def decide(section: SectionRules, /, *more: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        if section.version >= RULES_VERSION:
            return todays(section, *more, **named)
        forms = sorted(_EARLIER[decide].items())
        form = next((one for last, one in forms if section.version <= last), todays)
        return form(section, *more, **named)

    _EARLIER[decide] = {}
    return decide


def until(version: int, decision: Callable[..., Any]) -> Callable[[_AnyDecision], _AnyDecision]:
    """Marks the form that `decision` had up to that version."""

    def keep(earlier: _AnyDecision) -> _AnyDecision:
        _EARLIER[decision][version] = earlier
        return earlier

    return keep
