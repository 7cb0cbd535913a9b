"""Sending an assisting engine to a breakdown (11.01(b), 12.10, 13.04(2))."""

from dataclasses import replace

from crewapp.rules.line import preconditions
from crewapp.rules.line.departures import hand_over
from crewapp.rules.line.events import Event
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import Movement, SectionRules, State
from crewapp.rules.terms import System, Token


def assist(section: SectionRules, state: State, event: Event) -> State:
    target = state.find(event.assists)
    if not (target and target.trouble):
        raise Objection("no-breakdown", train=event.assists)
    tokens = _authority(section, state, event, target)
    preconditions.require_fit_for_rescue(state)
    if state.unsettled and not event.advices_seen:
        raise Objection("advices-unseen")
    preconditions.require_nothing_pending(state)
    for movement in state.on_line:
        # An assisting engine that has itself failed is one more breakdown, and can be helped.
        if movement.assists and not movement.trouble:
            raise Objection("one-relief", train=movement.train)
    nearest = state.nearest_to(section, event.station)
    if nearest and nearest != target:
        raise Objection("train-between", train=nearest.train)
    if not event.way_checked:
        raise Objection("way-unchecked", train=target.train)
    preconditions.require_new_and_ready(state, event)
    return hand_over(
        state, Movement(event.train, event.station, tokens, speed=event.speed, assists=target.train)
    )


def relief_superseded(section: SectionRules, state: State, event: Event) -> State:
    """What the assisting engine was told no longer stands."""
    relief = next((movement for movement in state.reliefs if movement.train == event.train), None)
    if relief is None:
        raise Objection("unknown-train", train=event.train)
    marked = replace(relief, superseded=True)
    return replace(state, waiting=marked) if relief is state.waiting else state.with_movement(marked)


def _authority(section: SectionRules, state: State, event: Event, target: Movement) -> tuple[Token, ...]:
    if section.system == System.PILOT_GUARD:
        preconditions.require_pilot_guard_in_person(state, event)
        return (Token.PILOT_GUARD,)
    if section.system == System.ONE_TRAIN:
        if event.station != section.base:
            raise Objection("relief-not-base", station=section.base)
        if event.escort not in ("guard", "written"):
            raise Objection("needs-guard-or-writing")
        return (Token.RELIEF_AUTHORITY,) if event.escort == "written" else ()
    if not state.staff.is_at(event.station):
        raise Objection("relief-needs-staff", station=event.station)
    # 12.10(3) speaks of a broken-down engine, not of vehicles left behind.
    if target.trouble == "disabled" and event.escort != "assistant":
        raise Objection("needs-assistant")
    return (Token.STAFF,)
