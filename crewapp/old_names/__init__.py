"""Keeps each name in `table.OLD_NAMES` importable where it was released. Nothing else in crewapp uses those names."""

import pkgutil
import sys
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from crewapp.old_names.table import OLD_NAMES

_PACKAGE = "crewapp."
# By the module that they have left.
_DEPARTED: dict[str, dict[str, str]] = defaultdict(dict)


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        if present := OLD_NAMES[module.__name__.removeprefix(_PACKAGE)]:
            sys.modules[module.__name__] = import_module(_PACKAGE + present)


class _OldMember:
    """Finds its method or property only when it is used, so that the retired code is not imported before."""

    def __init__(self, present: str) -> None:
        self.present = present

    def __get__(self, instance: object, owner: type) -> Any:
        return pkgutil.resolve_name(self.present).__get__(instance, owner)


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        departed = _DEPARTED[module.__name__]

        def old_name(name: str) -> Any:
            if name not in departed:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return pkgutil.resolve_name(departed[name])

        vars(module)["__getattr__"] = old_name
        for name, present in departed.items():
            owner, _dot, member = name.rpartition(".")
            if owner:
                setattr(getattr(module, owner), member, _OldMember(present))


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name.startswith(_PACKAGE) and (old := name.removeprefix(_PACKAGE)) in OLD_NAMES:
            return ModuleSpec(name, _MovedModule(), is_package=not OLD_NAMES[old])
        spec = PathFinder.find_spec(name, path) if name in _DEPARTED else None
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _WithOldNames(name, spec.origin)
        return spec


def install() -> None:
    for old, present in OLD_NAMES.items():
        module, _colon, name = old.partition(":")
        if name:
            _DEPARTED[_PACKAGE + module][name] = _PACKAGE + present
    sys.meta_path.insert(0, _Finder())
