"""What an assisting engine meets on its way to a disabled train, and where.

static/src/guide/approach.ts is its twin. Both run tests/cases/approach.json.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from crewapp.rules.places import Place, post_number, read_place

_PLACE_FIELDS = {"front": "engine_km", "rear": "rear_km"}
# Detonators are laid 10 m apart within a group, and hundreds of metres apart between groups.
_GROUP_METRES = 50


@dataclass(frozen=True)
class DetonatorGroup:
    count: int
    # Of the one that he reaches first: how far short of the train it lies, and its km if that can be worked out.
    metres: int
    km: str


@dataclass(frozen=True)
class Approach:
    # "front" or "rear". Empty if that is not known, or if the km figures contradict it.
    end: str
    # As the crew wrote them. With only `far_km`, the train is nearer than any figure that he has.
    near_km: str
    far_km: str
    # In the order in which he reaches them. With no `end`, they are those that lie furthest out.
    detonators: tuple[DetonatorGroup, ...]


def approach(says: Mapping[str, Any]) -> Approach:
    """`says` has a relief paper's fields. One that lacks `meets` and `km_rises` names no end, and none is guessed."""
    written = {end: str(says.get(name) or "") for end, name in _PLACE_FIELDS.items()}
    has_posts = bool(says.get("hectometre_posts"))
    places = {end: read_place(text, hectometre_posts=has_posts) for end, text in written.items()}
    stated, rises = says.get("meets") if says.get("meets") in written else "", says.get("km_rises")
    lower = _lower_end(
        places["front"], places["rear"], post_number(written["front"]) - post_number(written["rear"])
    )
    if rises is None and stated and lower:
        rises = stated == lower
    # Where the figures and the stated end disagree, the nearer figure is the safe one.
    near = (lower if rises else _other(lower)) if lower and rises is not None else stated
    is_agreed = near and stated in ("", near)
    lists = [says.get(f"{end}_metres") or () for end in ((near,) if is_agreed else written)]
    metres = max(lists, key=lambda laid: max(laid, default=0))
    if not near:
        return Approach("", "", "", _groups(metres, None, rises))
    return Approach(
        near if is_agreed else "", written[near], written[_other(near)], _groups(metres, places[near], rises)
    )


def approach_to(paper: Mapping[str, Any], correction: Mapping[str, Any]) -> Approach:
    """What the holder of a relief paper will meet, now that the train is reported elsewhere."""
    return approach({**paper, **{name: correction.get(name) for name in _PLACE_FIELDS.values()}})


def km_met(paper: Mapping[str, Any], correction: Mapping[str, Any]) -> str:
    """The km of the end that he will meet, or else the engine's. Given the paper twice, the km that it leads with."""
    return approach_to(paper, correction).near_km or str(correction.get("engine_km", ""))


def _other(end: str) -> str:
    return "rear" if end == "front" else "front"


def _lower_end(front: Place | None, rear: Place | None, posts_apart: int) -> str:
    if front is None or rear is None:
        return ""
    if front == rear:
        return "" if front.gives_distance or not posts_apart else "rear" if posts_apart > 0 else "front"
    return "rear" if rear.high <= front.low else "front" if front.high <= rear.low else ""


def _groups(metres: Sequence[int], place: Place | None, rises: bool | None) -> tuple[DetonatorGroup, ...]:
    groups: list[list[int]] = []
    for distance in sorted(metres, reverse=True):
        if groups and groups[-1][-1] - distance <= _GROUP_METRES:
            groups[-1].append(distance)
        else:
            groups.append([distance])
    return tuple(DetonatorGroup(len(group), group[0], _km_short(place, rises, group[0])) for group in groups)


def _km_short(place: Place | None, rises: bool | None, metres: int) -> str:
    if place is None or not place.gives_distance or rises is None:
        return ""
    # Between two markers, the crew measures from the one further out.
    at = place.low - metres if rises else place.high + metres
    return f"{at / 1000:.3f}".rstrip("0").removesuffix(".") if at >= 0 else ""
