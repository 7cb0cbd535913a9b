"""How each public class is called, whether a dataclass, a named tuple or an __init__ declares it."""

import inspect
import pkgutil
from collections.abc import Iterable

Arguments = dict[str, list[str]]


def arguments_of(made: type) -> Arguments:
    given = [
        one
        for one in inspect.signature(made).parameters.values()
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
    ]
    return {
        "by_position": [one.name for one in given if one.kind is not one.KEYWORD_ONLY],
        "by_name": [one.name for one in given if one.kind is not one.POSITIONAL_ONLY],
        "needed": [one.name for one in given if one.default is one.empty],
    }


def constructors(names: Iterable[str]) -> dict[str, Arguments]:
    """Of the classes among these public names that declare their own arguments."""
    found = {name: pkgutil.resolve_name(name) for name in names if "." not in name.partition(":")[2]}
    return {
        name: arguments_of(made)
        for name, made in found.items()
        if inspect.isclass(made)
        and made.__module__.startswith("crewapp.")
        and (hasattr(made, "_fields") or any(_declares_init(base) for base in made.__mro__))
    }


def _declares_init(made: type) -> bool:
    return made.__module__.startswith("crewapp.") and "__init__" in vars(made)


def still_takes(now: Arguments, released: Arguments) -> bool:
    return (
        now["by_position"][: len(released["by_position"])] == released["by_position"]
        and set(released["by_name"]) <= set(now["by_name"])
        and set(now["needed"]) <= set(released["needed"])
    )
