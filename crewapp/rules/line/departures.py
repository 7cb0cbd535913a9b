"""Authorising an ordinary train (11.01 to 11.05, 12.01 to 12.08, 13.02, 13.03), and its departure."""

import math

from crewapp.rules.line import preconditions
from crewapp.rules.line.events import Event
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.return_trips import start_back
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import (
    Departure,
    Movement,
    SectionRules,
    Staff,
    State,
    may_follow_at,
    rear_engine_of,
)
from crewapp.rules.terms import TICKETS, System, Token


def authorise(section: SectionRules, state: State, event: Event) -> State:
    _require_right_to_start(section, state, event)
    preconditions.require_true_register(state)
    preconditions.require_no_breakdown(state)
    preconditions.require_sound_line(state, is_repair_train=event.stops_in_section)
    preconditions.require_nothing_pending(state)
    _require_only_trains_going_away(state, event.station)
    preconditions.require_new_and_ready(state, event)
    if event.banker == "returns" and section.system != System.STAFF_TICKET:
        raise Objection("rear-engine-returns")
    tokens = _tokens(section, state, event)
    if tokens[0] in TICKETS and not event.staff_seen:
        raise Objection("staff-not-seen")
    if section.system != System.ONE_TRAIN:
        _require_following_conditions(section, state, event)
    movement = Movement(
        event.train,
        event.station,
        tokens,
        speed=event.speed,
        banker=event.banker,
        stops_in_section=event.stops_in_section,
        goods=event.goods,
    )
    return hand_over(state, movement)


def hand_over(state: State, movement: Movement) -> State:
    staff = Staff("train", movement.train) if movement.takes_staff else state.staff
    return replace(state, waiting=movement, staff=staff)


def _require_right_to_start(section: SectionRules, state: State, event: Event) -> None:
    if section.system == System.PILOT_GUARD:
        preconditions.require_pilot_guard_in_person(state, event)
        return
    if section.system == System.ONE_TRAIN:
        if event.station != section.base:
            raise Objection("not-base", station=section.base)
        if state.on_line:
            raise Objection("occupied", train=state.on_line[0].train)
        if state.staff.place == "lost":
            return
    if state.staff.place == "lost":
        raise Objection("staff-lost")
    carrier = state.find(state.staff.at) if state.staff.place == "train" else None
    if carrier and carrier.origin == event.station:
        raise Objection("staff-taken", train=carrier.train)
    if not state.staff.is_at(event.station):
        raise Objection("staff-elsewhere", station=event.station)


def _require_only_trains_going_away(state: State, station: str) -> None:
    for movement in state.on_line:
        if movement.assists or movement.is_rear_engine:
            raise Objection("engine-out", train=movement.train)
        if movement.origin != station:
            raise Objection("opposing", train=movement.train)
        if movement.stops_in_section or movement.recovered or not set(movement.tokens) & set(TICKETS):
            raise Objection("not-followable", train=movement.train)


def _require_following_conditions(section: SectionRules, state: State, event: Event) -> None:
    earliest = may_follow_at(section, state, event.station)
    if state.last_departure and earliest is not None and event.at < earliest:
        minutes = math.ceil((earliest - event.at) / 60)
        raise Objection("too-soon", train=state.last_departure.train, minutes=minutes)
    ahead = state.nearest_to(section, event.station)
    if (ahead or event.followed) and event.speed > section.speed_limit:
        raise Objection("too-fast", speed=section.speed_limit)
    if ahead and ahead.speed != event.speed:
        raise Objection("speeds-differ", train=ahead.train, speed=ahead.speed)
    if state.last_departure and earliest is not None and 0 < state.speed_to_follow < event.speed:
        raise Objection("speeds-differ", train=state.last_departure.train, speed=state.speed_to_follow)
    if ahead and not event.warned:
        raise Objection("not-warned", train=ahead.train)


def _tokens(section: SectionRules, state: State, event: Event) -> tuple[Token, ...]:
    """What the Loco Pilots get, front to rear. A second engine in front gets nothing (12.06(4))."""
    leaves_staff_behind = event.followed and not event.stops_in_section  # 12.06(2), (5)
    if section.system == System.PILOT_GUARD:
        return (Token.PILOT_TICKET if leaves_staff_behind else Token.PILOT_GUARD,)
    if section.system == System.ONE_TRAIN:
        if state.staff.place == "lost":
            return (Token.MANUSCRIPT,)
        return (Token.DUPLICATE_STAFF if state.duplicate else Token.STAFF,)
    if event.banker:  # 12.06(3) and its proviso
        return (
            Token.TICKET,
            Token.TICKET if event.banker == "through" and leaves_staff_behind else Token.STAFF,
        )
    return (Token.TICKET if leaves_staff_behind else Token.STAFF,)


def depart(section: SectionRules, state: State, event: Event) -> State:
    turning = state.find(event.train)
    if turning and turning.stage == "at-far-end":
        return start_back(section, state, turning, event.at, had_left=event.had_left)
    movement = _unused_authority(section, state, event)
    require_way_out(section, state, movement, event)
    if movement.takes_staff and not state.staff.is_on(movement.train):
        raise Objection("authority-void")
    if movement.tokens and set(movement.tokens) <= set(TICKETS) and not state.staff.is_at(movement.origin):
        raise Objection("authority-void")
    if not event.in_hand:
        raise Objection("not-in-hand")
    return enter_section(section, state, movement, event.at)


@revised
def require_way_out(section: SectionRules, state: State, movement: Movement, event: Event) -> None:
    preconditions.require_unobstructed(state)
    require_no_news(state, movement, event)
    if not movement.assists:
        _require_only_trains_going_away(state, movement.origin)


def require_no_news(state: State, movement: Movement, event: Event) -> None:
    """What has been heard since the authority was given stops a train, but cannot call back one that has gone."""
    if event.had_left:
        return
    if movement.assists:
        _require_relief_may_leave(state, movement, event)
    else:
        preconditions.require_true_register(state)
        preconditions.require_no_breakdown(state)
        preconditions.require_sound_line(state, is_repair_train=movement.stops_in_section)


def _require_relief_may_leave(state: State, relief: Movement, event: Event) -> None:
    preconditions.require_fit_for_rescue(state)
    target = state.find(relief.assists)
    if not (target and target.trouble):
        raise Objection("no-breakdown", train=relief.assists)
    if relief.superseded:
        raise Objection("paper-superseded", train=relief.train)
    if not event.in_hand:
        raise Objection("not-acknowledged")


def enter_section(section: SectionRules, state: State, movement: Movement, at: int) -> State:
    entering = [replace(movement, stage="running", departed_at=at)]
    staff = state.staff
    if movement.banker == "returns":
        rear_engine = rear_engine_of(movement.train)
        entering = [
            Movement(
                rear_engine,
                movement.origin,
                movement.tokens[1:],
                "running",
                is_rear_engine=True,
                departed_at=at,
            ),
            replace(entering[0], tokens=movement.tokens[:1], banker=""),
        ]
        if staff.is_on(movement.train):
            staff = Staff("train", rear_engine)
    from_base = movement.origin == section.base
    on_line = (*entering, *state.on_line) if from_base else (*state.on_line, *reversed(entering))
    return replace(
        state,
        waiting=None,
        staff=staff,
        on_line=on_line,
        last_departure=Departure(movement.origin, movement.train, at),
        speed_to_follow=0,
    )


def withdraw(section: SectionRules, state: State, event: Event) -> State:
    movement = _unused_authority(section, state, event)
    staff = Staff("station", movement.origin) if state.staff.is_on(movement.train) else state.staff
    return replace(state, waiting=None, staff=staff)


@revised
def is_its_station(section: SectionRules, movement: Movement, event: Event) -> bool:
    return event.station in ("", movement.origin)


def _unused_authority(section: SectionRules, state: State, event: Event) -> Movement:
    movement = state.waiting_as(event.train)
    if movement is None or not is_its_station(section, movement, event):
        raise Objection("no-authority", train=event.train)
    return movement
