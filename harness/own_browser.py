"""Which tests need a Chromium for each phone, going by the names that their code uses.

It does not look into classes. A phone in the shared browser refuses what it cannot do, so a miss cannot pass unseen.

Other phones share their worker's Chromium, with separate storage. One also has its own if it uses
`install()`, flags or the whole browser. `new_phone(shared=None)` forces that.
"""

import inspect
from collections.abc import Iterator
from types import CodeType

# A restart and a desk need a profile on the disk, and a browser has only one camera.
_NEEDS = {"restart", "relaunch", "make_desk", "point_at", "by_camera"}


def _names_in(code: CodeType) -> Iterator[str]:
    """Its arguments count, because they name a test's fixtures."""
    yield from (*code.co_names, *code.co_varnames[: code.co_argcount])
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
        elif isinstance(constant, tuple):  # The keywords of a call
            yield from map(str, constant)


def needs_own_browser(*test_and_parameters: object) -> bool:
    """Follows every function and fixture that they name, in their own module or in one of the harness."""
    waiting, seen = list(test_and_parameters), set()
    while waiting:
        function = inspect.unwrap(found) if callable(found := waiting.pop()) else None
        if not inspect.isfunction(function) or function in seen:
            continue
        seen.add(function)
        names = set(_names_in(function.__code__))
        if names & _NEEDS:
            return True
        for used in map(function.__globals__.get, names):
            if inspect.ismodule(used) and used.__name__.startswith("harness."):
                waiting += [getattr(used, name, None) for name in names]
            elif str(getattr(used, "__module__", "")).startswith(("harness.", "tests.")):
                waiting.append(used)
    return False
