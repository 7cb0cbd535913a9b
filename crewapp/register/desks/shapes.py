"""Checks JSON from a desk against the dataclass or TypedDict that declares it."""

import re
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

from crewapp.signing.code import MAX_CODE_LENGTH
from crewapp.station.fields import REMARK_LIMIT

_LARGEST_NUMBER = 2**40
_MOST_ITEMS = 1000
_DEEPEST = 8
# The most characters, by the name of the field. A remark may join several of a form's answers.
_LIMITS = {"remark": 2 * REMARK_LIMIT, "by_name": 200, "name": 200, "train": 20, "renamed": 20, "assists": 20}
_LIMITS |= dict.fromkeys(("papers", "advice", "text"), MAX_CODE_LENGTH)
_USUAL_LIMIT = 64
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


class BadEntry(ValueError):
    """The message names the field, for Control and the administrator."""


@cache
def _declared(shape: Any) -> tuple[dict[str, Any], frozenset[str]]:
    """Its fields' types, and those that it cannot do without."""
    if is_dataclass(shape):
        return get_type_hints(shape), frozenset(one.name for one in fields(shape) if one.default is MISSING)
    return get_type_hints(shape), shape.__required_keys__


def _fits(value: Any, shape: Any, name: str) -> bool:
    if get_origin(shape) is Literal:
        return isinstance(value, str) and value in get_args(shape)
    if get_origin(shape) is dict:
        return isinstance(value, dict)
    if issubclass(shape, Enum):
        return value in [member.value for member in shape]
    if type(value) is not shape:
        return False
    if isinstance(value, str):
        return len(value) <= _LIMITS.get(name, _USUAL_LIMIT) and not _UNPRINTABLE.search(value)
    return bool(abs(value) < _LARGEST_NUMBER)


def require_shape(value: Any, shape: Any, name: str, depth: int = 0) -> None:
    if depth > _DEEPEST:
        raise BadEntry(f"{name} is nested too deeply")
    if isinstance(shape, UnionType) or NoneType in get_args(shape):
        if value is not None:
            require_shape(value, get_args(shape)[0], name, depth)
    elif is_dataclass(shape) or is_typeddict(shape):
        types, required = _declared(shape)
        if not isinstance(value, dict) or not required <= value.keys() <= types.keys():
            raise BadEntry(f"{name} does not have the fields that it should")
        for key, held in value.items():
            # A stored state or event leaves out what is None.
            if held is None and is_dataclass(shape):
                raise BadEntry(f"{key} is empty")
            require_shape(held, types[key], key, depth + 1)
    elif get_origin(shape) in (tuple, list):
        if not isinstance(value, list) or len(value) > _MOST_ITEMS:
            raise BadEntry(f"{name} is not a short list")
        for item in value:
            require_shape(item, get_args(shape)[0], name, depth)
    elif not _fits(value, shape, name):
        raise BadEntry(f"{name} has the wrong type, or is too large")
