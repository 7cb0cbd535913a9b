"""What the register knows about a section at one moment."""

from dataclasses import dataclass
from typing import Literal, Self

from crewapp.rules.line.quick_replace import replace
from crewapp.rules.terms import PAPERS, System, Token

FOLLOWING_SPEED = 25
FOLLOWING_INTERVAL = 15 * 60
# Raised whenever an entry would be judged differently. Each entry records it, and the audit replays under it.
RULES_VERSION = 4
OVERDUE_MINUTES = {"passenger": 10, "goods": 20}  # 6.04
# Each line of `State.restored` begins with this, and no advice's id does.
RESTORED = "restored"


@dataclass(frozen=True)
class SectionRules:
    system: System
    # Where the staff or Pilot Guard starts. On one train only, the base station.
    base: str
    far: str
    speed_limit: int = FOLLOWING_SPEED
    version: int = RULES_VERSION

    def other_end(self, station: str) -> str:
        return self.far if station == self.base else self.base


@dataclass(frozen=True)
class Staff:
    """Where the Train-staff, or the Pilot Guard, is. `at` names the station or the train."""

    place: Literal["station", "train", "road", "lost"]
    at: str = ""

    def is_at(self, station: str) -> bool:
        return self.place == "station" and self.at == station

    def is_on(self, train: str) -> bool:
        return self.place == "train" and self.at == train


@dataclass(frozen=True)
class Movement:
    """A train or engine that holds an authority, or is in the section."""

    train: str
    origin: str
    tokens: tuple[Token, ...] = ()
    stage: Literal["authorised", "running", "at-far-end"] = "authorised"
    trouble: Literal["", "disabled", "incomplete"] = ""
    speed: int = FOLLOWING_SPEED
    banker: str = ""
    stops_in_section: bool = False
    goods: bool = False
    assists: str = ""
    is_rear_engine: bool = False
    departed_at: int | None = None
    # Incomplete at the far end of a one-train section, with an engine that has failed as well.
    also_disabled: bool = False
    # In the section only because it was reported disabled: no departure was recorded.
    presumed_out: bool = False
    # It has got going again after a breakdown, so it moves at walking pace (6.05).
    recovered: bool = False
    # An assisting engine whose paper rests on an advice that has since been corrected.
    superseded: bool = False
    # The number on its papers, if that has since been corrected.
    papers_say: str = ""

    @property
    def takes_staff(self) -> bool:
        return any(token not in PAPERS for token in self.tokens)

    @property
    def may_come_back(self) -> bool:
        return self.stops_in_section or self.is_rear_engine or bool(self.assists)


@dataclass(frozen=True)
class Departure:
    station: str
    train: str
    at: int


@dataclass(frozen=True)
class State:
    staff: Staff
    # Everything in the section, in its order along the line from the base station.
    on_line: tuple[Movement, ...] = ()
    # An authority that has been given and neither used nor withdrawn.
    waiting: Movement | None = None
    last_departure: Departure | None = None
    obstructed_at: str = ""
    duplicate: bool = False
    pilot_guard: str = ""
    # Crews' advices that a Station Master has yet to match or dismiss.
    unsettled: tuple[str, ...] = ()
    irregular: bool = False
    # The other end, while its entries are not known and the staff has come by no train: trains may still be coming.
    unsure: str = ""
    # Reports that the line is damaged or blocked, each under the number of its train or the code of its station.
    unfit: tuple[str, ...] = ()
    # The speed of the last departure, if it was taken to be out too soon for that to be believed.
    speed_to_follow: int = 0
    # Empty unless it is held after a restore. Only `restores` reads its lines.
    restored: tuple[str, ...] = ()

    def find(self, train: str) -> Movement | None:
        for movement in self.on_line:
            if movement.train == train:
                return movement
        return None

    def waiting_as(self, train: str) -> Movement | None:
        return self.waiting if self.waiting and self.waiting.train == train else None

    def ahead_of(self, section: SectionRules, train: str, station: str) -> Movement | None:
        """A train that this one would have had to pass to reach the station. Those that go coupled pass nothing."""
        in_order = self.on_line if station == section.base else self.on_line[::-1]
        arriving = self.find(train)
        for movement in in_order if arriving and section.system != System.ONE_TRAIN else ():
            if movement is arriving:
                break
            if arriving and movement.assists != train and arriving.assists != movement.train:
                return movement
        return None

    def nearest_to(self, section: SectionRules, station: str) -> Movement | None:
        return self.on_line[0 if station == section.base else -1] if self.on_line else None

    def with_movement(self, changed: Movement) -> Self:
        return replace(self, on_line=tuple(changed if m.train == changed.train else m for m in self.on_line))

    def with_last_departure_at(self, at: int) -> Self:
        return replace(self, last_departure=self.last_departure and replace(self.last_departure, at=at))

    def without(self, train: str) -> Self:
        return replace(self, on_line=tuple(m for m in self.on_line if m.train != train))

    @property
    def in_trouble(self) -> Movement | None:
        for movement in self.on_line:
            if movement.trouble:
                return movement
        return None

    @property
    def reliefs(self) -> tuple[Movement, ...]:
        """The assisting engines that are out or hold an authority."""
        return tuple(m for m in (*self.on_line, self.waiting) if m and m.assists)

    @property
    def blocked(self) -> bool:
        return bool(self.in_trouble or self.unsettled or self.irregular or self.unfit or self.restored)


def initial_state(section: SectionRules) -> State:
    return State(Staff("station", section.base))


def rear_engine_of(train: str) -> str:
    """A rear engine that turns back is followed as a movement of its own, under this name."""
    return f"{train} (R)"


def may_follow_at(section: SectionRules, state: State, station: str) -> int | None:
    """When the 15 minutes of 12.03(c) and 11.02(c) end, if they apply to a train from this station."""
    last = state.last_departure
    if section.system == System.ONE_TRAIN or last is None or last.station != station:
        return None
    return last.at + FOLLOWING_INTERVAL


def overdue_at(movement: Movement, running_minutes: int) -> int | None:
    """6.04 counts from the normal running time, which a movement that stops or turns back doesn't have."""
    if movement.stage != "running" or movement.departed_at is None or movement.may_come_back:
        return None
    allowance = OVERDUE_MINUTES["goods" if movement.goods else "passenger"]
    return movement.departed_at + (running_minutes + allowance) * 60
