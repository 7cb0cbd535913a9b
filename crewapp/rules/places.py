"""A place on the line as crews write it: 12.4, the marker 12/4, or 12/4-5 between two markers."""

import re
from dataclasses import dataclass

from crewapp import typed
from crewapp.language import N_, Problem

_MARKER = re.compile(r"(\d{1,5})/(\d{1,2})(?:[-–](?:(\d{1,5})/)?(\d{1,2}))?")


@dataclass(frozen=True)
class Place:
    """It lies between `low` and `high`, in metres from km 0."""

    low: int
    high: int
    # False for a mast or telegraph post: those have no fixed spacing, so only the whole km is known.
    gives_distance: bool = True

    def is_outside(self, one_km: float, other_km: float) -> bool:
        start, end = sorted((round(one_km * 1000), round(other_km * 1000)))
        # A whole km stops short of the next one's post.
        return self.low > end or self.high - (not self.gives_distance) < start


def read_place(text: str, *, hectometre_posts: bool = False) -> Place | None:
    if (km := typed.km(text)) is not None:
        return Place(round(km * 1000), round(km * 1000))
    marker = _MARKER.fullmatch(typed.without_km(text))
    if marker is None:
        return None
    first = int(marker[1]), int(marker[2])
    second = int(marker[3] or marker[1]), int(marker[4] or marker[2])
    if marker[3] is None and (first[1], second[1]) == (9, 0):
        second = first[0] + 1, 0
    low, high = sorted((first, second))
    if hectometre_posts and max(first[1], second[1]) <= 9:
        return Place(low[0] * 1000 + low[1] * 100, high[0] * 1000 + high[1] * 100)
    return Place(low[0] * 1000, (high[0] + 1) * 1000, gives_distance=False)


def post_number(text: str) -> int:
    """The 4 of 12/4, or 0. A mast's number gives no distance, but does give an order within its km."""
    return int(found[1]) if (found := re.search(r"/(\d+)", text)) else 0


def plain_place(text: str) -> str:
    """The same place, spelt as a paper has it. Anything that is no place is only tidied."""
    if (km := typed.km(text)) is not None:
        return f"{km:.3f}".rstrip("0").removesuffix(".")
    return typed.without_km(text).replace("–", "-") if read_place(text) else typed.tidy(text)


def require_within(
    text: str, ends_km: tuple[float | None, float | None], *, hectometre_posts: bool = False
) -> None:
    """Raises Problem unless it is a place, and lies in the section as far as its km are known."""
    place, (one, other) = read_place(text, hectometre_posts=hectometre_posts), ends_km
    if place is None:
        raise Problem(
            N_("“{value}” is not a place. Give a km such as 12.4, or a post such as 12/4."), value=text
        )
    if one is not None and other is not None and place.is_outside(one, other):
        raise Problem(
            N_("{value} is outside the section, which runs from km {one} to km {other}. Ask the crew again."),
            value=text,
            one=f"{one:g}",
            other=f"{other:g}",
        )
