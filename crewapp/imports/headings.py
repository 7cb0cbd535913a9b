"""Which column a heading names, going by its words. A word that is not known names none, so nothing is guessed."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cache, lru_cache

from crewapp import typed
from crewapp.language import translate
from crewapp.register.office.columns import TABLES, squash

_LONGEST = 60
# Each word, and the ways that offices write it. The first line's words add nothing to a heading.
_SPELLINGS = {
    "": "of the in present current का की",
    "staff": "employee emp empl crew personnel कर्मचारी",
    "number": "no nos num id संख्या सं नंबर",
    "name": "नाम",
    "designation": "desig desg desgn design desn dsgn degn post पद पदनाम",
    "station": "stn sttn स्टेशन",
    "code": "cd कोड",
    "headquarters": "headquarter hq hqr hqrs hdqrs मुख्यालय",
    "phone": "ph telephone tel mobile mob contact",
    "km": "kms kilometre kilometer kilometres kilometers kilometrage",
    "minutes": "min mins",
    "running": "run",
    **dict.fromkeys(("pf", "full", "hindi", "english", "from", "to", "base", "time", "posting", "place"), ""),
}
_WORDS = {
    spelling: word for word, others in _SPELLINGS.items() for spelling in (word or "of", *others.split())
}


@lru_cache(maxsize=4096)
def _words(letters: str) -> frozenset[str] | None:
    """In any order, and with or without spaces: "CREWID" and "No. of Staff" have the same words."""
    if not letters:
        return frozenset()
    for length in range(len(letters), 0, -1):
        if letters[:length] in _WORDS and (rest := _words(letters[length:])) is not None:
            return (rest | {_WORDS[letters[:length]]}) - {""}
    return None


def _spelling(heading: str) -> str:
    """So that "Name of the Employee" and "Employee Name" are the same."""
    if match := re.fullmatch(r"(.*) of (?:the )?(.*)", heading, re.IGNORECASE):
        return squash(match[2] + match[1])
    return squash(heading)


@cache
def _known(table: str) -> dict[str | frozenset[str], str]:
    exact = {
        _spelling(spelling): column.name
        for column in TABLES[table]
        for spelling in (*column.aliases, translate(column.label, "hi"), column.label, column.name)
    }
    known: dict[str | frozenset[str], str] = {}
    for spelling, name in exact.items():
        known[spelling] = known[_words(spelling) or spelling] = name
    return known


def _by_spelling(table: str, heading: str) -> str:
    return _known(table).get(_spelling(heading), "") if len(heading) <= _LONGEST else ""


def _by_words(table: str, heading: str) -> str:
    if len(heading) > _LONGEST:
        return ""

    def named(text: str) -> str:
        return _by_spelling(table, text) or _known(table).get(_words(squash(text)) or "", "")

    # Many offices head each column in both languages.
    english, hindi = re.sub("[\u0900-\u097f]", "", heading), re.sub("[A-Za-z]", "", heading)
    return named(heading) or (named(english) if named(english) == named(hindi) else "")


def _labels(header: list[str]) -> list[str]:
    """A blank or repeated heading is told apart by its position, as in "#3" or "Name #4"."""
    headings = [typed.tidy(cell) for cell in header]
    counts = Counter(map(squash, headings))
    return [
        heading if squash(heading) and counts[squash(heading)] == 1 else f"{heading} #{position}".strip()
        for position, heading in enumerate(headings, 1)
    ]


def columns_of(table: str, header: list[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """Each cell's label, and the name of its column or "". A choice comes first, then a known spelling, then words."""
    labels = _labels(header)
    choices = {squash(label): name for label, name in chosen.items()}
    found = {label: choices[squash(label)] for label in labels if squash(label) in choices}
    for named in (_by_spelling, _by_words):
        taken = {"", *found.values()}
        for label, cell in zip(labels, header, strict=True):
            if label not in found and (name := named(table, typed.tidy(cell))) not in taken:
                found[label] = name
    return {label: found.get(label, "") for label in labels}
