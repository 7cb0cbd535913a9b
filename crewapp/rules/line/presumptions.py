"""Trains that a silent station sent, and that must have come out although no entry says so.

A train may turn back, or be hauled back, while its station has no link. The other end, never having heard of it, then
rightly takes in a later train and sends its own. A merge presumes the first train out only when nothing else explains that.
"""

from dataclasses import replace

from crewapp.rules.line.events import Event
from crewapp.rules.line.state import Movement, SectionRules, Staff, State
from crewapp.rules.line.unheralded import is_heralded
from crewapp.rules.terms import System


def shown_to_be_out(section: SectionRules, state: State, event: Event) -> tuple[Movement, ...]:
    """What cannot still be in the section if this entry is true, because nothing overtakes on a single line."""
    other = section.other_end(event.station)
    theirs = tuple(m for m in state.on_line if m.origin == other or m.trouble or m.assists)
    if section.system == System.ONE_TRAIN:
        return ()
    if event.do == "nothing_coming" or (event.do == "staff_received" and event.noted):
        return theirs
    is_stranger = event.unheralded and not is_heralded(section, state, event)
    # A running train of that number is more likely this very one, entered as holding the wrong thing.
    if not is_stranger or any(m.train == event.train and not m.trouble for m in theirs):
        return ()
    if event.do == "disabled":
        # It has passed nothing, but it was not sent behind the staff or toward a breakdown.
        return tuple(m for m in theirs if m.takes_staff or m.trouble or m.assists)
    return theirs if event.do == "arrive" else ()


def without(section: SectionRules, state: State, event: Event, out: tuple[Movement, ...]) -> State:
    if any(state.staff.is_on(movement.train) for movement in out):
        state = replace(state, staff=Staff("station", section.other_end(event.station)))
    return replace(state, on_line=tuple(movement for movement in state.on_line if movement not in out))


def presumed_out(section: SectionRules, state: State, event: Event) -> State:
    """It is only a presumption, so no authority is given until that station is heard, or has given its word."""
    return replace(state, unsure=event.station)
