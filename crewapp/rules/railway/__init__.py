"""A railway's own rules: its figures and its words for named places. No file can change a General Rule."""

from functools import cache
from pathlib import Path

from crewapp.rules.railway.model import Railway, Text, Words
from crewapp.rules.railway.reading import SIZE_LIMIT, UnusableRailway, read_railway

__all__ = [
    "BUNDLED",
    "DEFAULT",
    "SIZE_LIMIT",
    "Railway",
    "Text",
    "UnusableRailway",
    "Words",
    "bundled",
    "read_railway",
]

BUNDLED = ("composite", "south-central", "eastern")
DEFAULT = "composite"


@cache
def bundled(name: str) -> Railway:
    return read_railway((Path(__file__).with_name("files") / f"{name}.toml").read_bytes())
