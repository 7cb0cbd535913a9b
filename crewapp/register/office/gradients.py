"""A gradient, read as offices write it and kept as "1 in 150" or "level"."""

import re

from crewapp import typed
from crewapp.language import N_, Problem

_LEVEL, _ONE_IN = "level", "1 in "
_STEEPEST, _EASIEST = 5, 10_000
# Alone, a smaller number may be a percentage.
_STEEPEST_ALONE = 10

_FIGURE = r"([1-9]\d*(?:[.,]\d+)?)"
_RATIO = re.compile(
    rf"(?:0?1 ?(?:-?IN-?|में|इन|[:/∶⁄]) ?{_FIGURE}|{_FIGURE} ?में ?1)(?: ?\(?(?:R|F|RISING|FALLING)\)?)?"
)
_IS_LEVEL = re.compile(r"LEVEL|L|FLAT|समतल|लेवल|1(?:IN|[:/])(?:∞|INF|INFINITY)")
# What a spreadsheet makes of 1:150 or 1/150: a time, a date, or a fraction that it may round to 0.
_CONVERTED = re.compile(
    r".*\d:\d\d(?::\d\d)?(?:[AP]M)?|0(?:[.,]\d+)?|.*E-\d+|\d+[-/.]\d+[-/.]\d+|[A-Z]{3}-\d+|\d+-[A-Z]{3}.*"
)


def _number(written: str) -> float:
    return float(re.sub(r",(?=\d{3}$)", "", written).replace(",", "."))


def read_gradient(text: str) -> str:
    """Raises Problem if it is in any doubt, because a train on a steep gradient is secured differently."""
    # Spaces are kept, or "1 in 15 20" would be read as 1 in 1520.
    written = " ".join(map(typed.code, text.split())).removeprefix("'")
    if _IS_LEVEL.fullmatch(typed.code(written)):
        return _LEVEL
    ratio = _RATIO.fullmatch(written)
    if match := ratio or re.fullmatch(_FIGURE, written):
        one_in = _number(match[match.lastindex or 0])
        if (_STEEPEST if ratio else _STEEPEST_ALONE) <= one_in <= _EASIEST:
            return f"{_ONE_IN}{one_in:g}"
    elif _CONVERTED.fullmatch(typed.code(written)) and written.count("/") != 1:
        raise Problem(
            N_(
                "“{value}” may be a gradient that a spreadsheet has turned into a time, a date or a fraction. Format the column as text, and write it like “1 in 150” or “level”."
            ),
            value=text,
        )
    raise Problem(
        N_(
            "“{value}” is not a gradient from 1 in {steepest} to 1 in {easiest}. Write it like “1 in 150” or “level”."
        ),
        value=text,
        steepest=_STEEPEST,
        easiest=_EASIEST,
    )


def figure_of(gradient: str) -> float:
    """The N of a kept gradient's "1 in N", or 0 if it is level."""
    figure = 0.0 if gradient == _LEVEL else float(gradient.removeprefix(_ONE_IN))
    return int(figure) if figure.is_integer() else figure
