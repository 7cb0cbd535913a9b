"""A breakdown that ends with no help: the train has recovered (6.05), or the report was a mistake."""

from crewapp.rules.line.events import Event
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import Movement, SectionRules, State
from crewapp.rules.terms import System


def _disabled(state: State, train: str) -> Movement:
    movement = state.find(train)
    if movement is None or movement.trouble != "disabled":
        raise Objection("not-disabled", train=train)
    return movement


def _other_relief(state: State, train: str) -> Movement | None:
    return next((relief for relief in state.reliefs if relief.train != train), None)


def require_no_unknown_relief(section: SectionRules, state: State, event: Event) -> None:
    """Only the end that alone can send help knows that none has been sent."""
    sends_help = (
        event.station == section.base
        if section.system == System.ONE_TRAIN
        else state.staff.is_at(event.station)
    )
    if event.apart and (state.unsure or not sends_help):
        raise Objection("relief-unknown", station=section.other_end(event.station))


def recovered(section: SectionRules, state: State, event: Event) -> State:
    """A permission, because it lets the train move."""
    movement = _disabled(state, event.train)
    require_no_unknown_relief(section, state, event)
    if relief := _other_relief(state, event.train):
        raise Objection("relief-about", train=relief.train)
    return state.with_movement(replace(movement, trouble="", presumed_out=False, recovered=True))


def report_withdrawn(section: SectionRules, state: State, event: Event) -> State:
    movement = _disabled(state, event.train)
    require_no_unknown_relief(section, state, event)
    if state.waiting and state.waiting.assists:
        raise Objection("relief-about", train=state.waiting.train)
    sound = replace(movement, trouble="", presumed_out=False)
    if _other_relief(state, event.train):
        # An engine has gone in toward a train that may be moving.
        return replace(state.with_movement(sound), irregular=True)
    if movement.presumed_out and not state.waiting:
        return replace(
            state.without(movement.train), waiting=replace(sound, stage="authorised", departed_at=None)
        )
    return state.with_movement(sound)
