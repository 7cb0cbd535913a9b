"""Checks that more than one kind of permission shares."""

from crewapp.rules.line.events import Event
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import State


def require_true_register(state: State) -> None:
    require_fit_for_rescue(state)
    if state.restored:
        raise Objection("restored")
    if state.unsure:
        raise Objection("other-end-unknown")
    if state.unsettled:
        raise Objection("advice-unsettled")


def require_fit_for_rescue(state: State) -> None:
    """Anyone can send an advice, so one that is waiting must not keep help from a train."""
    if state.irregular:
        raise Objection("irregular")


def require_no_breakdown(state: State) -> None:
    if state.in_trouble:
        raise Objection("breakdown", train=state.in_trouble.train)


def require_sound_line(state: State, *, is_repair_train: bool) -> None:
    if state.unfit and not is_repair_train:
        raise Objection("line-unfit")


def require_nothing_pending(state: State) -> None:
    if state.waiting:
        raise Objection("authority-unused", train=state.waiting.train)
    require_unobstructed(state)


def require_unobstructed(state: State) -> None:
    if state.obstructed_at:
        raise Objection("obstructed", station=state.obstructed_at)


def require_pilot_guard_in_person(state: State, event: Event) -> None:
    if not state.staff.is_at(event.station):
        raise Objection("pilot-elsewhere", station=event.station)
    if event.pilot_guard != state.pilot_guard:
        raise Objection("not-the-pilot")


def require_new_and_ready(state: State, event: Event) -> None:
    if state.find(event.train):
        raise Objection("train-known", train=event.train)
    if not event.ready:
        raise Objection("not-ready")
