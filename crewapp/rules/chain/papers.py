"""One paper of a breakdown: what it says, who vouches for it, and what a station has decided about it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from crewapp.rules.places import plain_place
from crewapp.rules.terms import Role

# The memo holds the same particulars as the advice, and may be the only one to reach a station.
REPORTS = ("advice", "memo")
RELIEF_PAPERS = ("relief-authority", "assisting-particulars")
CHAIN_KINDS = (*REPORTS, "instruction", "acknowledgement", *RELIEF_PAPERS)
# In the order in which 6.05 and 13.04(4) look to them for the advice.
CREW: tuple[str, ...] = (Role.GUARD, Role.PILOT_GUARD, Role.ASSISTANT, Role.LOCO_PILOT)

_PARTICULARS = (
    "train",
    "section",
    "to",
    "engine_km",
    "rear_km",
    "cause",
    "note",
    "front_metres",
    "rear_metres",
    "holds",
    "help_from",
    "hurt",
    "beside",
)
# What an assisting engine's paper takes from an advice.
WRITTEN_FOR_RELIEF = ("engine_km", "rear_km", "cause", "note", "front_metres", "rear_metres")
_ENDS = ("engine_km", "rear_km")


class Ruling(StrEnum):
    NONE = ""
    # By the register itself.
    MATCHED = "matched"
    # By a Station Master or a controller.
    ACCEPTED = "accepted"
    DISMISSED = "dismissed"


@dataclass(frozen=True)
class Signer:
    """A person's key, which was good when the paper reached the server."""

    kid: str
    person: str
    role: str


@dataclass(frozen=True, eq=False)
class Paper:
    digest: str
    # The document's fields, with bytes as hex.
    says: Mapping[str, Any]
    # More than one only if somebody has put his own signature on another's words.
    signers: tuple[Signer, ...] = ()
    ruling: Ruling = Ruling.NONE
    # The breakdown that it was matched to, or was issued for.
    breakdown: str = ""
    # The advices that a station has set aside in its favour.
    overrules: frozenset[str] = frozenset()
    # For a relief paper, the advices that stood when it was written.
    seen: frozenset[str] = frozenset()
    # For an advice that has just come: the train that it names is in the section, and on that very run.
    names_a_running_train: bool = False

    @property
    def kind(self) -> str:
        return str(self.says["kind"])

    @property
    def incident(self) -> str:
        return str(self.says.get("incident", ""))

    @cached_property
    def crew_keys(self) -> frozenset[str]:
        """Empty for what cannot be verified. An administrator's signature counts for no more than none."""
        return frozenset(signer.kid for signer in self.signers if signer.role in CREW)

    @property
    def was_heard(self) -> bool:
        """A station wrote it down, from an SMS or a call."""
        return self.kind == "advice" and "source" in self.says and not self.crew_keys

    @cached_property
    def particulars(self) -> str:
        values = [self.says.get(name) for name in _PARTICULARS]
        # Stored alarms are named after this text, which earlier releases wrote without `hurt` or `beside`.
        return repr(values if "beside" in self.says else values[: -1 if "hurt" in self.says else -2])

    @property
    def matter(self) -> tuple[str, str]:
        """Shared by an advice, its memo, and any copy of either."""
        return self.incident, self.particulars

    @property
    def names(self) -> tuple[str, str]:
        return self.says.get("section", ""), self.says.get("train", "")

    def differences_from(self, other: "Paper") -> list[str]:
        """The names of the particulars that differ."""
        return [name for name in _PARTICULARS if self.says.get(name) != other.says.get(name)]

    def would_change(self, other: "Paper") -> bool:
        """Whether it says anything for an assisting engine that the other lacks or contradicts."""
        return any(
            self.says[name] != other.says.get(name) for name in WRITTEN_FOR_RELIEF if name in self.says
        )

    def gives_another_place_than(self, other: "Paper") -> bool:
        ends = [name for name in _ENDS if name in self.says and name in other.says]
        return any(plain_place(self.says[end]) != plain_place(other.says[end]) for end in ends)


def differing_places(papers: Iterable[Paper]) -> str:
    """Every place that they give, with semicolons between. Empty if they agree."""
    given = [{end: plain_place(one.says[end]) for end in _ENDS if end in one.says} for one in papers]
    if all(len({place[end] for place in given if end in place}) < 2 for end in _ENDS):
        return ""
    return "; ".join(sorted({" – ".join(place.values()) for place in given if place}))
