"""What is believed about one breakdown, from every advice and the assisting engine's paper together.

Where they differ both are shown, and the safer one holds: someone is hurt, the line is damaged, the train is nearer.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from crewapp.rules.chain import Paper, Standing
from crewapp.rules.chain.papers import RELIEF_PAPERS, WRITTEN_FOR_RELIEF, differing_places
from crewapp.rules.line.damage import DAMAGING_CAUSES
from crewapp.rules.places import post_number, read_place
from crewapp.station.places import SectionFacts

_ENDS = ("engine_km", "rear_km")
_GRAVE_CAUSES = (*DAMAGING_CAUSES, "fire")
# The answers that others must hear of at once, by the field that gives each.
_URGENT = {"hurt": "hurt", "beside": "beside-fouled", "cause": "rolling"}


def urgent_in(says: Mapping[str, Any]) -> dict[str, str]:
    """Those of its fields that say that someone is hurt, or that another train may be in danger."""
    return {name: term for name, term in _URGENT.items() if says.get(name) == term}


@dataclass(frozen=True)
class Breakdown:
    # Those that stand. The first is in force.
    advices: Sequence[Paper] = ()
    # The same, and then any hearing that has given way to the crew's own advice, since it may say more.
    reports: Sequence[Paper] = ()
    # The latest assisting engine's paper, if a station changed something on it and has been told nothing since.
    amendment: Paper | None = None

    @classmethod
    def of(cls, standing: Standing, breakdown: str) -> "Breakdown":
        advices, reports = standing.advices(breakdown), standing.uncorrected(breakdown)
        written = [
            one
            for one in standing.papers.values()
            if one.kind in RELIEF_PAPERS and one.breakdown == breakdown
        ]
        paper = max(written, key=lambda one: (one.says["at"], one.says.get("serial", 0)), default=None)
        if paper is None:
            return cls(advices, reports)
        seen = [one for one in standing.reports if one.digest in paper.seen]
        unseen = [one for one in reports if one.particulars not in {old.particulars for old in seen}]
        is_overtaken = any(one.was_heard and one.says["at"] >= paper.says["at"] for one in unseen) or any(
            one.digest in standing.superseded or not one.breakdown for one in seen
        )
        is_changed = not seen or seen[0].would_change(paper) or paper.would_change(seen[0])
        return cls(advices, reports, paper if is_changed and not is_overtaken else None)

    @property
    def _sources(self) -> list[Paper]:
        return [*self.reports, *filter(None, [self.amendment])]

    @cached_property
    def places(self) -> str:
        """Every place that is given, if they differ. Otherwise empty."""
        return differing_places([*self.advices, *filter(None, [self.amendment])])

    @property
    def cause(self) -> str:
        paper = self.amendment
        if paper and all(advice.digest in paper.seen for advice in self.advices):
            return str(paper.says.get("cause", ""))
        causes = [str(one.says["cause"]) for one in self._sources if "cause" in one.says]
        return min(causes, key=lambda cause: (cause != "rolling", cause not in _GRAVE_CAUSES), default="")

    @property
    def other_causes(self) -> list[str]:
        return sorted({one.says["cause"] for one in self._sources if "cause" in one.says} - {self.cause})

    @cached_property
    def says(self) -> dict[str, Any]:
        return self._starting_from(self._sources)

    @property
    def is_urgent(self) -> bool:
        return bool(urgent_in(self.says))

    def seen_from(self, section: SectionFacts, station: str) -> dict[str, Any]:
        """For this station's forms. Where places differ, it has the one that an engine from here would reach first."""
        nearest = self.nearest_to(section, station)
        return self._starting_from([nearest, *self._sources]) if nearest else self.says

    def nearest_to(self, section: SectionFacts, station: str) -> Paper | None:
        """None unless places differ, and it is known which way the km run."""
        start, end = section.km_of(station), section.km_of(section.rules.other_end(station))
        if not self.places or start is None or end is None:
            return None
        return min(
            [*self.advices, *filter(None, [self.amendment])],
            key=lambda one: _reached_at(one.says, section, km_rises=end > start),
        )

    def _starting_from(self, sources: Sequence[Paper]) -> dict[str, Any]:
        """The first one's word, with its blanks filled by those that agree about the place."""
        says: dict[str, Any] = {}
        for one in sources:
            if not one.gives_another_place_than(Paper("", says)):
                says = {name: one.says[name] for name in WRITTEN_FOR_RELIEF if name in one.says} | says
        says |= {"cause": self.cause, "hurt": self._gravest("hurt"), "beside": self._gravest("beside")}
        return {name: value for name, value in says.items() if value}

    def _gravest(self, name: str) -> str:
        said = [str(one.says[name]) for one in self.reports if name in one.says]
        return min(said, key=lambda term: term != _URGENT[name], default="")


def nearer_place(
    section: SectionFacts, station: str, believed: Mapping[str, Any], others: Iterable[Mapping[str, Any]]
) -> str:
    """The nearest of the other places, if an engine from this station would reach it before the one that is believed."""
    start, end = section.km_of(station), section.km_of(section.rules.other_end(station))
    given = {name: believed[name] for name in _ENDS if believed.get(name)}
    differing = [says for says in others if Paper("", says).gives_another_place_than(Paper("", given))]
    if start is not None and end is not None:
        in_order = sorted(
            [given, *differing], key=lambda says: _reached_at(says, section, km_rises=end > start)
        )
        differing = in_order[: in_order.index(given)]
    return " – ".join(differing[0][name] for name in _ENDS if name in differing[0]) if differing else ""


def _reached_at(says: Mapping[str, Any], section: SectionFacts, *, km_rises: bool) -> tuple[float, int]:
    """Sorts the nearest first."""
    ends: list[tuple[float, int]] = [(float("inf"), 0)]
    for text in (says[end] for end in _ENDS if end in says):
        if place := read_place(text, hectometre_posts=section.markers == "hectometre"):
            post = post_number(text)
            ends.append((place.low, post) if km_rises else (-place.high, -post))
    return min(ends)
