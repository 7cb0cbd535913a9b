"""The parts of `make test-long` that pytest runs, by their tests' ids. docs/testing.md says what each covers."""

import re

_DAY = r"station/test_railway\.py::.*\[from "
PARTS = {
    # 500 days each. A test works 50, and its id has the first one's seed.
    "days-1": _DAY + r"[1-4]?\d\d\]",
    "days-2": _DAY + r"[5-9]\d\d\]",
    "days-3": _DAY + r"(1\d\d\d|100\d\d)\]",
    "days-4": _DAY + r"(101\d\d|20\d\d\d)\]",
    # 250 pairs of days each.
    "twins-1": r"station/test_twins\.py::.*\[([12]\d|3[0-4])\d\]",
    "twins-2": r"station/test_twins\.py::.*\[(3[5-9]|[45]\d)\d\]",
    "states": r"rules/test_every_state\.py::.*three_trains",
    "taps-and-paths": r"rules/(test_every_state\.py::test_a_wrong_tap|test_procedure\.py)",
    "links": r"rules/test_links\.py",
    "browsers-and-servers": r"browser/|register/|test_installing\.py",
}


def parts_of(test_id: str) -> list[str]:
    return [part for part, pattern in PARTS.items() if re.match(f"tests/({pattern})", test_id)]
