"""The staff or Pilot Guard away from a train, and the line outside the Home signal (12.16, SR 13.03)."""

from crewapp.rules.line import preconditions
from crewapp.rules.line.events import Event
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import SectionRules, Staff, State
from crewapp.rules.line.unheralded import heard_from, staff_by_road
from crewapp.rules.terms import System, Token


def _require_system(section: SectionRules, *systems: System) -> None:
    if section.system not in systems:
        raise Objection("other-system")


def staff_sent(section: SectionRules, state: State, event: Event) -> State:
    if not state.staff.is_at(event.station):
        code = "pilot-elsewhere" if section.system == System.PILOT_GUARD else "staff-elsewhere"
        raise Objection(code, station=event.station)
    if section.system == System.ONE_TRAIN and event.station == section.base:
        raise Objection("staff-stays-at-base")
    # The staff has come away from the unheard end, so what was last known to be pending there no longer is.
    pending_at = state.waiting.origin if state.waiting else state.obstructed_at
    if not pending_at == state.unsure == section.other_end(event.station):
        preconditions.require_nothing_pending(state)
    return replace(state, staff=Staff("road", event.station))


def may_come_on_the_train(section: SectionRules, state: State, station: str) -> bool:
    """On one train only, a staff that has turned up at the far end goes home with the crew, and is nobody's authority."""
    return section.system == System.ONE_TRAIN and station == section.base and state.staff.is_at(section.far)


def staff_received(section: SectionRules, state: State, event: Event) -> State:
    carried_from_a_train = state.staff.place == "train" and state.find(state.staff.at) and state.in_trouble
    # Even one that was heard to be on its way may have gone back, been used, and been sent again.
    if event.unheralded:
        return staff_by_road(section, state, event)
    is_carried = carried_from_a_train or may_come_on_the_train(section, state, event.station)
    if state.staff.place != "road" and not is_carried:
        raise Objection("staff-not-on-its-way")
    return heard_from(section, replace(state, staff=Staff("station", event.station)), event)


def staff_lost(section: SectionRules, state: State, event: Event) -> State:
    _require_system(section, System.STAFF_TICKET, System.ONE_TRAIN)
    return replace(state, staff=Staff("lost"))


@revised
def may_have_been_used(section: SectionRules, state: State, event: Event) -> bool:
    """The other end may have found the staff first, used it, and lost it or sent it on."""
    return event.apart and section.system == System.STAFF_TICKET and state.staff.place in ("lost", "road")


def staff_found(section: SectionRules, state: State, event: Event) -> State:
    if may_have_been_used(section, state, event):
        return replace(state, staff=Staff("station", event.station), unsure=section.other_end(event.station))
    if state.staff.place == "lost":
        return _back_in_use(section, state, event.station)
    if not state.duplicate:
        # The base had not heard that the far end found it first.
        if event.apart and may_come_on_the_train(section, state, event.station):
            return _back_in_use(section, state, event.station)
        raise Objection("staff-not-lost")
    # The original has turned up, so the next train gets it and the duplicate is returned (SR 13.03(ix)).
    return replace(state, duplicate=False)


def duplicate_received(section: SectionRules, state: State, event: Event) -> State:
    _require_system(section, System.ONE_TRAIN)
    if state.staff.place != "lost":
        raise Objection("staff-not-lost")
    return replace(_back_in_use(section, state, event.station), duplicate=True)


@revised
def has_the_manuscript(section: SectionRules, station: str) -> bool:
    return station == section.base


def _back_in_use(section: SectionRules, state: State, station: str) -> State:
    """A manuscript authority whose train has not started is destroyed (SR 13.03(viii)), by the station that can take it back."""
    destroyed = (
        has_the_manuscript(section, station) and state.waiting and Token.MANUSCRIPT in state.waiting.tokens
    )
    return replace(state, staff=Staff("station", station), waiting=None if destroyed else state.waiting)


def depute(section: SectionRules, state: State, event: Event) -> State:
    _require_system(section, System.PILOT_GUARD)
    if not state.staff.is_at(event.station):
        raise Objection("pilot-on-the-line")
    return replace(state, pilot_guard=event.pilot_guard)


def obstruct(section: SectionRules, state: State, event: Event) -> State:
    if not state.staff.is_at(event.station):
        raise Objection("obstruct-needs-staff", station=event.station)
    preconditions.require_true_register(state)
    preconditions.require_nothing_pending(state)
    for movement in state.on_line:
        if movement.origin != event.station or movement.may_come_back or section.system == System.ONE_TRAIN:
            raise Objection("train-coming", train=movement.train)
    return replace(state, obstructed_at=event.station)


def obstruction_cleared(section: SectionRules, state: State, event: Event) -> State:
    if state.obstructed_at != event.station:
        raise Objection("not-obstructed", station=event.station)
    return replace(state, obstructed_at="")
