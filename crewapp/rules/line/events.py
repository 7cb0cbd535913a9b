"""What can happen on a section. The names are those of the replay file and of the stored log."""

from dataclasses import dataclass

from crewapp.rules.line.state import FOLLOWING_SPEED, State

# A key of `kinds.ENTRY_KINDS`.
Do = str


@dataclass(frozen=True)
class Placed:
    """A train that a controller has found to be in the section."""

    train: str
    origin: str
    disabled: bool = False
    # Vehicles that stand there with no engine.
    no_engine: bool = False


@dataclass(frozen=True)
class Event:
    do: Do
    at: int
    station: str = ""
    train: str = ""
    # Describing a train for `authorise`.
    followed: bool = False
    banker: str = ""
    double_headed: bool = False
    stops_in_section: bool = False
    goods: bool = False
    speed: int = FOLLOWING_SPEED
    next_stop: str = ""
    # What the person at the station confirms. Pages start each of these unticked.
    ready: bool = True
    staff_seen: bool = True
    warned: bool = True
    in_hand: bool = True
    complete: bool = True
    advices_seen: bool = True
    way_checked: bool = True
    # For `assist`.
    assists: str = ""
    escort: str = ""
    # The Pilot Guard who gives an authority, or who is deputed.
    pilot_guard: str = ""
    # The incident whose advice is received or settled. For `disabled` and its `line_unfit`: the id of that report.
    # For `confirmed`: the mark of what was shown.
    advice: str = ""
    # For `reconcile`: the trains from the base station outward, and the train with the staff if no station has it.
    # For `train_is_out`: that train, as its station believed it to be. For `arrive`: see `turned_back`.
    placed: tuple[Placed, ...] = ()
    duplicate: bool = False
    # Entered where the other end's latest entries may not be known.
    apart: bool = False
    # For `arrive`, `disabled` and `staff_received`: it came from the other end, whether or not that was heard of.
    unheralded: bool = False
    holds: str = ""
    # The staff came with the other station's signed note. `placed` then has any train that is still on its way.
    noted: bool = False
    # For `merged`: what the two ends' entries come to.
    result: State | None = None
    # For `renumber`.
    renamed: str = ""
    # For `take_back`.
    mistake: "Mistake | None" = None
    # For `staff_received`: it came with the very messenger that this other station has recorded sending.
    sent_by: str = ""
    # For `departure_retimed`: the last departure's date, and when it really was by the clock as it now stands.
    was_dated: int = 0
    left_at: int = 0
    # For `depart`: it went before the news that now holds it, and that was not recorded at the time.
    had_left: bool = False


@dataclass(frozen=True)
class Mistake:
    """An entry that should not have been made, with all that is needed to judge the section without it."""

    before: State
    entry: Event
    since: tuple[Event, ...] = ()
    instead: Event | None = None
    # For a breakdown: the other end has said that it sent no help.
    on_word: bool = False
