"""A program written against a release keeps working. Each list was taken from that release's source."""

import inspect
import pkgutil
from dataclasses import field as dataclass_field
from dataclasses import make_dataclass
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

from harness.cases import load
from harness.constructors import arguments_of, still_takes

LISTS = [
    *sorted(Path(__file__).parent.glob("*-names.json")),
    *sorted(Path(__file__).parents[1].glob("releases/*/names.json")),
]
# The second release put some fields in the middle, so its order is the first that is kept.
CONSTRUCTORS = [
    *sorted(Path(__file__).parent.glob("*-constructors.json")),
    *sorted(Path(__file__).parents[1].glob("releases/*/constructors.json")),
]


def fault_of(name, arguments):
    try:
        found = pkgutil.resolve_name(name)
    except (AttributeError, ImportError):
        owner, _dot, field = name.rpartition(".")
        is_field = ":" in owner and field in getattr(pkgutil.resolve_name(owner), "__annotations__", ())
        return None if is_field else "gone"
    if not inspect.isfunction(found):
        return None
    now = [one for one in inspect.signature(found).parameters.values() if one.name != "self"]
    kept = [one.name for one in now if one.name in arguments]
    needed = [
        one
        for one in now
        if one.default is one.empty and one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)
    ]
    return (
        None if kept == arguments and {one.name for one in needed} <= set(arguments) else "called differently"
    )


@pytest.mark.parametrize("path", LISTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_public_name_is_still_there_and_takes_the_same_arguments(path):
    faults = {name: fault_of(name, arguments) for name, arguments in load(path).items()}
    assert {name: fault for name, fault in faults.items() if fault} == {}


@pytest.mark.parametrize("path", CONSTRUCTORS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_constructor_takes_the_same_arguments_in_the_same_order(path):
    changed = [
        name
        for name, released in load(path).items()
        if not still_takes(arguments_of(pkgutil.resolve_name(name)), released)
    ]
    assert changed == []


def test_only_an_optional_field_at_the_end_keeps_a_constructor():
    def taking(*needed, optional=""):
        fields = [*needed, *((name, int, dataclass_field(default=0)) for name in optional)]
        return arguments_of(make_dataclass("Made", fields))

    changed = [taking("a", optional="bc"), taking("a", optional="cb"), taking("a", "b"), taking("a")]
    assert [still_takes(now, taking("a", optional="b")) for now in changed] == [True, False, False, False]


def test_a_moved_module_a_moved_name_and_a_retired_property_work_where_they_were_released():
    from crewapp.register.chain import holding
    from crewapp.rules.line.undoing import CAN_BE_TAKEN_BACK

    from crewapp.station.outlook import Outlook

    assert holding is pkgutil.resolve_name("crewapp.register.breakdowns.waiting_advices")
    assert "arrive" in CAN_BE_TAKEN_BACK
    menus = type("Menus", (Outlook,), {"on_menu": lambda _self, menu: [menu]})
    assert menus(None, None, "", 0).occasional_entries == [["pressing"], ["other"]]


def test_there_is_no_import_cycle():
    graph = grimp.build_graph("crewapp", cache_dir=None)
    order = TopologicalSorter({one: graph.find_modules_directly_imported_by(one) for one in graph.modules})
    assert set(order.static_order()) == graph.modules
