"""Phone numbers and running times, as railway offices write them."""

import re
from itertools import pairwise

from crewapp import typed
from crewapp.language import N_, Problem

_LONGEST_MINUTES = 600
_HOURS, _MINUTES = r"(?:H|HRS?|HOURS?|घंटा|घंटे|घण्टा|घण्टे)\.?", r"(?:M|MINS?|MTS?|MINUTES?|मिनट|मि)\.?|['’]"


def refuse_if_rounded(text: str) -> None:
    if re.fullmatch(r"\+?\d(?:[.,]\d+E\+?|E\+)\d+", typed.code(text)):
        raise Problem(
            N_("A spreadsheet has rounded “{value}”. Format the column as text and type it again."),
            value=text,
        )


def _are_two_numbers(first: str, second: str) -> bool:
    """Two runs of five are one number when they are a mobile's halves, or a trunk code and a number."""
    if len(first) >= 7 and len(second) >= 7:
        return True
    is_one = len(first) == 5 and first[0] in "06789" and first[:3] != second[:3]
    return len(first) == len(second) >= 5 and not is_one and not (first[0] == "0" and second[0] != "0")


def first_phone(text: str) -> str:
    """The part of a cell that is its first number."""
    first = re.split(r"[/,;&|]| or | and ", typed.ascii_digits(text), flags=re.IGNORECASE)[0].strip()
    # "22345-46" is a range.
    first = re.sub(r"(?<=\d{4}) ?[-–] ?\d{1,2}$", "", first)
    runs = list(re.finditer(r"\d+", first))
    return next(
        (first[: one.end()] for one, other in pairwise(runs) if _are_two_numbers(one[0], other[0])),
        first,
    )


def phone(text: str) -> str:
    refuse_if_rounded(text)
    number = re.sub(r"\.0+$|^'|[-().]", "", typed.code(first_phone(text)))
    if not re.fullmatch(r"\+?\d{3,15}", number):
        raise Problem(N_("“{value}” is not a phone number."), value=text)
    return number


def minutes(text: str) -> int:
    """30, 30 min, 0:30 or 1 h 10 min."""
    written = typed.code(text)
    if re.fullmatch(rf"\d[.,]\d\d(?:{_HOURS})?", written):
        raise Problem(
            N_("“{value}” could be hours or minutes. Write the minutes alone, or as 1:00."), value=text
        )
    clock = re.fullmatch(rf"(\d{{1,2}}):([0-5]\d)(?::00)?(?:{_HOURS})?", written)
    match = clock or re.fullmatch(rf"(?:(\d{{1,2}}){_HOURS})?(?:(\d{{1,3}})(?:{_MINUTES})?)?", written)
    total = 60 * int(match[1] or 0) + int(match[2] or 0) if match else 0
    return total if 1 <= total <= _LONGEST_MINUTES else typed.whole_between(text, 1, _LONGEST_MINUTES)
