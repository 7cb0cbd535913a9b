"""A train's journey, which keeps its identity when its number is corrected or used again.

The account of a section's journeys is kept beside its `State`, because an old desk rejects a state with new fields.

A journey is known by its first entry. The account tells whether a staff is unsent or help has come back. The
audit only compares it with the last one logged.
"""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from typing import Any, Literal

from crewapp.rules.line.state import Movement, State
from crewapp.rules.terms import PAPERS

PaperStatus = Literal["issued", "cancelled", "withdrawn"]


@dataclass(frozen=True)
class Journey:
    id: str
    # Its present number.
    train: str
    # What has become of its papers, whether or not it has any.
    status: PaperStatus = "issued"
    # For an assisting engine: the id of the journey that it went to help.
    assists: str = ""


@dataclass(frozen=True)
class Account:
    # The last few that have ended, so that an arrival can be taken back, and then those in the section.
    journeys: tuple[Journey, ...] = ()
    # The entry by which a station got a staff that the other end, not yet heard from, was last known to hold.
    unsent_staff: int = 0

    def of_train(self, train: str) -> Journey | None:
        """The one in the section under that number, or else the last that had it."""
        return next((one for one in reversed(self.journeys) if one.train == train), None)

    def of_paper(self, entry_seq: int, train: str) -> Journey | None:
        """The one that was given a paper by that entry, under that number."""
        return next((one for one in self.journeys if one.id == journey_id(entry_seq, train)), None)

    def help_has_come_back(self, train: str) -> bool:
        helped = self.of_train(train)
        return any(helped and (one.assists, one.status) == (helped.id, "cancelled") for one in self.journeys)

    def to_json(self) -> dict[str, Any]:
        return {"journeys": [astuple(one) for one in self.journeys], "unsent_staff": self.unsent_staff}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Account":
        return cls(tuple(Journey(*one) for one in data["journeys"]), data["unsent_staff"])


def journey_id(entry_seq: int, train: str) -> str:
    """A journey is known by the entry that began it. The number tells apart several that one entry begins."""
    return f"{entry_seq} {train}"


def began_at(journey: str) -> int:
    return int(journey.partition(" ")[0])


def movements(state: State) -> tuple[Movement, ...]:
    return (*state.on_line, state.waiting) if state.waiting else state.on_line


def first_account(state: State, papers: Iterable[tuple[int, str]], seq: int) -> Account:
    """For a state that an earlier release stored with no account, at entry `seq`.

    `papers` has the entry and the train of each paper that was then live. Whether a doubted staff was ever sent is not
    known, so it is taken that it was not.
    """
    unclaimed, running = sorted(set(papers)), list[Journey]()
    for movement in sorted(movements(state), key=lambda one: (one is state.waiting, one.departed_at or 0)):
        written = movement.papers_say or movement.train
        has_papers = movement.assists or set(movement.tokens) & set(PAPERS) or not movement.tokens
        own = next((paper for paper in unclaimed if has_papers and paper[1] == written), (0, written))
        unclaimed = [paper for paper in unclaimed if paper != own]
        helped = next((one.id for one in running if one.train == movement.assists), "")
        running.append(Journey(journey_id(*own), movement.train, assists=helped))
    unplaced = (Journey(journey_id(*paper), paper[1]) for paper in unclaimed)
    return Account((*unplaced, *running), seq if state.unsure else 0)
