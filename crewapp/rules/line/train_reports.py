"""Facts about trains. These are refused only when they cannot be true."""

from crewapp.rules.line.departures import enter_section
from crewapp.rules.line.events import Event
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import Movement, SectionRules, Staff, State, rear_engine_of
from crewapp.rules.line.unheralded import NOTHING, put_on_the_line
from crewapp.rules.terms import System, Token


def _in_section(state: State, train: str) -> Movement:
    if state.waiting_as(train):
        raise Objection("not-departed", train=train)
    movement = state.find(train)
    if movement is None:
        raise Objection("unknown-train", train=train)
    return movement


def arrive(section: SectionRules, state: State, event: Event) -> State:
    if event.unheralded:
        state = put_on_the_line(section, state, event)
    movement = replace(_in_section(state, event.train), presumed_out=False)
    if section.system == System.ONE_TRAIN and event.station == section.far:
        return state.with_movement(_at_far_end(section, movement, event))
    if state.staff.is_on(movement.train) and event.holds == NOTHING:
        state = replace(state, staff=left_behind(section, event))
    elif has_the_staff_again(section, state, movement, event):
        state = replace(state, staff=Staff("station", event.station), unsure=section.other_end(event.station))
    # When a train comes in incomplete, a staff on its rear engine has stayed out with the rest.
    if state.staff.is_on(movement.train) and (event.complete or movement.banker != "through"):
        # Nothing follows the staff and nothing is overtaken, so a train that brings it through leaves no doubt.
        is_known = movement.origin != event.station or state.unsure == event.station
        state = replace(state, staff=Staff("station", event.station), unsure="" if is_known else state.unsure)
    if event.complete:
        return state.without(movement.train)
    return state.with_movement(incomplete(section, movement))


@revised
def has_the_staff_again(section: SectionRules, state: State, movement: Movement, event: Event) -> bool:
    """A train in trouble gave the staff up, so this may be another of its number. Nothing is then known of the line."""
    is_elsewhere = not (state.staff.is_on(movement.train) or state.staff.is_at(event.station))
    is_shared = section.system != System.ONE_TRAIN
    return bool(
        is_shared and movement.trouble and is_elsewhere and event.holds in (Token.STAFF, Token.PILOT_GUARD)
    )


@revised
def left_behind(section: SectionRules, event: Event) -> Staff:
    """The train that had it has come without it, so no station is known to have it."""
    other = section.other_end(event.station)
    return Staff("road", other) if section.system == System.PILOT_GUARD else Staff("lost")


@revised
def incomplete(section: SectionRules, movement: Movement) -> Movement:
    """An engine at the far end has yet to come back, so its own failure is not forgotten."""
    has_failed = movement.also_disabled or movement.trouble == "disabled"
    is_remembered = movement.stage == "at-far-end"
    return replace(movement, trouble="incomplete", also_disabled=has_failed and is_remembered)


def _at_far_end(section: SectionRules, movement: Movement, event: Event) -> Movement:
    """On one train only, the section stays occupied until the train is back at base."""
    if not event.complete:
        return incomplete(section, replace(movement, stage="at-far-end"))
    if movement.stage == "at-far-end" and movement.trouble != "incomplete":
        raise Objection("already-arrived", train=movement.train)
    has_failed = movement.also_disabled or movement.trouble == "disabled"
    return replace(
        movement, stage="at-far-end", trouble="disabled" if has_failed else "", also_disabled=False
    )


def banker_back(section: SectionRules, state: State, event: Event) -> State:
    rear_engine = _in_section(state, rear_engine_of(event.train))
    return arrive(section, state, Event("arrive", event.at, rear_engine.origin, rear_engine.train))


def disabled(section: SectionRules, state: State, event: Event) -> State:
    if event.unheralded and not state.waiting_as(event.train):
        state = put_on_the_line(section, state, event)
    if unreported := state.waiting_as(event.train):
        # It may have left without that being recorded. Treating it as in the section is the safe side.
        state = enter_section(section, state, unreported, event.at)
    return state.with_movement(failed(section, _in_section(state, event.train), unreported))


@revised
def failed(section: SectionRules, movement: Movement, unreported: Movement | None) -> Movement:
    now = replace(movement, trouble="disabled")
    if movement.trouble == "incomplete":
        now = incomplete(section, now)
    return replace(now, presumed_out=True) if unreported and unreported.banker != "returns" else now


def advice_received(section: SectionRules, state: State, event: Event) -> State:
    return replace(state, unsettled=tuple(sorted({*state.unsettled, event.advice})))


def advice_settled(section: SectionRules, state: State, event: Event) -> State:
    if event.advice not in state.unsettled:
        raise Objection("advice-settled")
    return replace(state, unsettled=tuple(advice for advice in state.unsettled if advice != event.advice))
