"""When life departs from the register: an irregularity stops all authority until a controller restates the facts."""

from dataclasses import replace

from crewapp.rules.line.events import Event
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import Departure, Movement, SectionRules, Staff, State
from crewapp.rules.terms import System


def irregularity(section: SectionRules, state: State, event: Event) -> State:
    return replace(state, irregular=True)


def reconcile(section: SectionRules, state: State, event: Event) -> State:
    """The staff is at `station`, or on `train`, or lost if neither is given."""
    trains = [placed.train for placed in event.placed]
    for placed in event.placed:
        if placed.origin not in (section.base, section.far):
            raise Objection("unknown-station", station=placed.origin)
        if trains.count(placed.train) > 1:
            raise Objection("train-known", train=placed.train)
    if event.station and not event.train:
        staff = Staff("station", event.station)
    elif event.train in trains and not event.station:
        staff = Staff("train", event.train)
    elif event.station or event.train or section.system == System.PILOT_GUARD:
        raise Objection("staff-unplaced")
    else:
        staff = Staff("lost")
    # These hold no ticket that the register can vouch for, so nothing may follow them.
    on_line = tuple(
        Movement(p.train, p.origin, stage="running", trouble="disabled" if p.disabled else "")
        for p in event.placed
    )
    # The real time of the last departure is not known, so the 15 minutes start again.
    last = Departure(on_line[0].origin, on_line[0].train, event.at) if on_line else state.last_departure
    return replace(
        state,
        staff=staff,
        on_line=on_line,
        waiting=None,
        last_departure=last,
        irregular=False,
        duplicate=event.duplicate and section.system == System.ONE_TRAIN,
    )
