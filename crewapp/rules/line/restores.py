"""After a restore the register may lack movements, so a section is held until people have confirmed what it shows.

`State.restored` holds short lines of text: `RESTORED`, each station's confirmation, and each train that only a desk knew.
"""

import hashlib

from crewapp.rules.line.events import Event
from crewapp.rules.line.journeys import movements
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import RESTORED, SectionRules, State

_CONFIRMED, _KNOWN = f"{RESTORED} confirmed ", f"{RESTORED} known "


def mark_of(state: State) -> str:
    """Changes whenever the staff or a train is somewhere else, so that a confirmation counts only for what was seen."""
    trains = [(m.train, m.origin, m.stage, m.trouble) for m in movements(state)]
    return hashlib.sha256(ascii((state.staff.place, state.staff.at, trains)).encode()).hexdigest()[:16]


def has_confirmed(state: State, station: str) -> bool:
    return f"{_CONFIRMED}{station} {mark_of(state)}" in state.restored


def known_only_to_desks(state: State) -> list[tuple[str, str]]:
    """Each desk's station, and a train that it had in the section but which is not shown there now."""
    known = (line.removeprefix(_KNOWN).partition(" ") for line in state.restored if line.startswith(_KNOWN))
    return [(desk, train) for desk, _, train in known if not (state.find(train) or state.waiting_as(train))]


def restored(section: SectionRules, state: State, event: Event) -> State:
    """Earlier confirmations no longer count. `placed` has the trains that the desk at `station` knew of."""
    known = {line for line in state.restored if line.startswith(_KNOWN)}
    known |= {f"{_KNOWN}{event.station} {one.train}" for one in event.placed}
    return replace(state, restored=(RESTORED, *sorted(known)))


def confirmed(section: SectionRules, state: State, event: Event) -> State:
    """By a station, or by Control if none is named. `advice` is the mark of what was shown."""
    if not state.restored or event.advice != mark_of(state):
        raise Objection("changed-since-shown")
    if not event.station or has_confirmed(state, section.other_end(event.station)):
        return replace(state, restored=())
    known = (line for line in state.restored if not line.startswith(_CONFIRMED))
    return replace(state, restored=(*known, f"{_CONFIRMED}{event.station} {event.advice}"))
