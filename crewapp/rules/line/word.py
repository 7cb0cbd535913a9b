"""Word from the other end: by telephone, radio or messenger, it ends a doubt that this station cannot end itself."""

from dataclasses import replace

from crewapp.rules.line.events import Event, Placed
from crewapp.rules.line.recoveries import recovered
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import Movement, SectionRules, Staff, State
from crewapp.rules.terms import System


def as_believed(movement: Movement) -> Placed:
    """A word carries what its station believed, so that the other end's entries can later show it to be wrong."""
    return Placed(
        movement.train, movement.origin, movement.trouble == "disabled", movement.trouble == "incomplete"
    )


def train_meant(section: SectionRules, state: State, event: Event) -> Movement | None:
    """None if it is out already. Its number may since have been used for a train the other way."""
    movement = state.find(event.train)
    is_another = movement and event.placed and event.placed[0].origin != movement.origin
    return None if is_another and section.system != System.ONE_TRAIN else movement


def train_is_out(section: SectionRules, state: State, event: Event) -> State:
    """The train is at the other station, complete."""
    if section.system == System.ONE_TRAIN and event.station == section.base:
        raise Objection("occupied", train=event.train)
    movement = train_meant(section, state, event)
    if movement is None:
        return state
    if movement.stage == "at-far-end":
        raise Objection("already-arrived", train=movement.train)
    known = replace(as_believed(movement), origin="")
    is_contradicted = movement.trouble and any(replace(one, origin="") != known for one in event.placed)
    if is_contradicted:
        return replace(state, irregular=True)
    if state.staff.is_on(movement.train):
        state = replace(state, staff=Staff("station", section.other_end(event.station)))
    return state.without(movement.train)


def recovered_with_no_help_sent(section: SectionRules, state: State, event: Event) -> State:
    """The train has recovered, and the end that alone can send help says that it has sent none."""
    movement = state.find(event.train)
    if movement is None or movement.trouble != "disabled":
        return state
    return recovered(section, state, replace(event, apart=False))


def nothing_coming(section: SectionRules, state: State, event: Event) -> State:
    """Nothing that the other end sent is in the section, and it has no unused authority or obstruction."""
    other = section.other_end(event.station)
    if not state.staff.is_at(event.station):
        raise Objection("staff-elsewhere", station=event.station)
    if coming := next((movement for movement in state.on_line if movement.origin == other), None):
        raise Objection("opposing", train=coming.train)
    return replace(
        state,
        unsure="",
        waiting=None if state.waiting and state.waiting.origin == other else state.waiting,
        obstructed_at="" if state.obstructed_at == other else state.obstructed_at,
    )
