"""What a station needs of its railway's own rules, as plain JSON, so that a desk can keep it too."""

from typing import TypedDict

# A section starts with these, by day and by night, in km/h.
_DEFAULT_RELIEF_SPEEDS = (15, 10)


class Zonal(TypedDict, total=False):
    # By named place, then by language: the words, and the railway and rule that they cite.
    words: dict[str, dict[str, tuple[str, str]]]
    relief_speeds: tuple[int, int] | None


def relief_speeds(by_day: int, by_night: int, zonal: Zonal) -> tuple[int, int]:
    """A section that was left at the defaults follows its railway. Any other has special instructions of its own."""
    railways = zonal.get("relief_speeds")
    if railways and (by_day, by_night) == _DEFAULT_RELIEF_SPEEDS:
        return railways[0], railways[1]
    return by_day, by_night
