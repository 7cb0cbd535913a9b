"""When life departs from the register: an irregularity stops all authority until a controller restates the facts."""

from dataclasses import replace

from crewapp.rules.line.events import Event, Placed
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import Departure, Movement, SectionRules, Staff, State
from crewapp.rules.terms import System, Token


def irregularity(section: SectionRules, state: State, event: Event) -> State:
    return replace(state, irregular=True)


def in_spite_of_refusal(section: SectionRules, state: State, event: Event) -> State:
    """A train that left still left, so Control must find it on the line when he restates the section."""
    state = replace(state, irregular=True)
    if event.do != "depart" or state.find(event.train) or event.station not in (section.base, section.far):
        return state
    left = Movement(event.train, event.station, stage="running", departed_at=event.at)
    return replace(
        state,
        on_line=(left, *state.on_line) if event.station == section.base else (*state.on_line, left),
        waiting=None if state.waiting_as(event.train) else state.waiting,
    )


def departure_retimed(section: SectionRules, state: State, event: Event) -> State:
    """After a step of the clock. It names the departure, because a merge may put a later one before this entry."""
    last = state.last_departure
    if last is None or (last.train, last.at) != (event.train, event.was_dated):
        return state
    on_line = tuple(
        replace(m, departed_at=min(m.departed_at, event.left_at))
        if m.departed_at and m.origin == last.station
        else m
        for m in state.on_line
    )
    return replace(state, on_line=on_line, last_departure=replace(last, at=event.left_at))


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
    on_line = tuple(as_restated(section, state, _as_placed(placed), event) for placed in event.placed)
    # The real time of the last departure is not known, so the 15 minutes start again.
    last = Departure(on_line[0].origin, on_line[0].train, event.at) if on_line else state.last_departure
    return replace(
        state,
        staff=staff,
        on_line=on_line,
        waiting=None,
        last_departure=last and no_later_than(section, last, event.at),
        irregular=False,
        restored=(),
        unsure="",
        speed_to_follow=0,
        duplicate=event.duplicate and section.system == System.ONE_TRAIN,
    )


def _staff_token(section: SectionRules, event: Event) -> Token:
    if section.system == System.PILOT_GUARD:
        return Token.PILOT_GUARD
    return Token.DUPLICATE_STAFF if event.duplicate and section.system == System.ONE_TRAIN else Token.STAFF


def _as_placed(placed: Placed) -> Movement:
    """It holds no ticket that the register can vouch for, so nothing may follow it."""
    movement = Movement(placed.train, placed.origin, stage="running")
    if placed.no_engine or placed.disabled:
        return replace(movement, trouble="incomplete" if placed.no_engine else "disabled")
    return movement


def with_what_was_known(state: State, placed: Movement, at: int) -> Movement:
    known = state.find(placed.train) or state.waiting_as(placed.train) or placed
    return replace(
        placed,
        departed_at=known.departed_at or at,
        goods=known.goods,
        assists=known.assists,
        superseded=known.superseded,
        papers_say=known.papers_say,
    )


@revised
def as_restated(section: SectionRules, state: State, placed: Movement, event: Event) -> Movement:
    movement = with_what_was_known(state, placed, event.at)
    tokens = (_staff_token(section, event),) if event.train and event.train == placed.train else ()
    return replace(movement, departed_at=min(movement.departed_at or event.at, event.at), tokens=tokens)


@revised
def no_later_than(section: SectionRules, last: Departure, at: int) -> Departure:
    return replace(last, at=min(last.at, at))
