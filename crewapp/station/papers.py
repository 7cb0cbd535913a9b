"""A station's numbered papers: which an authority needs, what each says, and when it is spent."""

import os
from typing import Any

from crewapp.language import N_
from crewapp.rules.line import Accepted, Event, State
from crewapp.rules.terms import PAPERS, TICKETS, System, Token
from crewapp.signing.fields import KINDS, NAME_LIMIT
from crewapp.station.places import SectionFacts

STATUS_WORDS = {"issued": N_("Issued"), "cancelled": N_("Cancelled"), "withdrawn": N_("Withdrawn")}


def number_of(station: str, kind: str, serial: int, desk: str = "") -> str:
    return f"{station}-{desk and desk + '-'}{KINDS[kind].letter}{serial:04}"


def kinds_for(event: Event, outcome: Accepted) -> list[str]:
    kinds = [str(token) for token in outcome.deliver if token in PAPERS]
    return kinds or (["assisting-particulars"] if event.do == "assist" else [])


def document_of(
    section: SectionFacts, before: State, event: Event, kind: str, serial: int, issued_by: str
) -> dict[str, Any]:
    destination = section.rules.other_end(event.station)
    document: dict[str, Any] = {
        "kind": kind,
        "id": os.urandom(8),
        "at": event.at,
        "section": section.code,
        "station": event.station,
        "to": destination,
        "train": event.train,
        "serial": serial,
        "direction": "up" if destination == section.up_towards else "down",
    }
    if event.do == "assist":
        return document | {
            "assists": event.assists,
            "speed": section.relief_speed,
            "night_speed": section.relief_night_speed,
            **bearings(section, before, event.station, event.assists),
        }
    if kind in TICKETS:
        document |= {"speed": event.speed, **train_in_front(section, before, event)}
    if kind == Token.TICKET and event.banker == "through" and (event.stops_in_section or not event.followed):
        document["staff_in_rear"] = True
    if kind == Token.PILOT_TICKET:
        document["name"] = issued_by[:NAME_LIMIT]
    return document


def bearings(section: SectionFacts, before: State, station: str, disabled: str) -> dict[str, Any]:
    """What a relief paper needs, to be read with no knowledge of the section. None is left out of the paper."""
    target = before.find(disabled)
    start, end = section.km_of(station), section.km_of(section.rules.other_end(station))
    # At the far end of a one-train section, its engine may or may not have run round.
    is_running = target is not None and target.stage == "running"
    return {
        "meets": ("rear" if target.origin == station else "front") if target and is_running else None,
        "km_rises": None if start is None or end is None or start == end else end > start,
        "hectometre_posts": section.markers == "hectometre" or None,
    }


def train_in_front(section: SectionFacts, before: State, event: Event) -> dict[str, Any]:
    """What 12.03(a) and 11.02(a) require the Loco Pilot to be told, if a train is ahead in the section."""
    ahead = before.nearest_to(section.rules, event.station)
    if ahead is None or ahead.origin != event.station:
        return {}
    stop = event.next_stop or section.rules.other_end(event.station)
    return {"ahead": ahead.train, "ahead_left": ahead.departed_at, "ahead_stop": stop}


def is_given_up_at(section: SectionFacts, kind: str, issued_at: str, station: str) -> bool:
    if kind in TICKETS:
        return station != issued_at
    # An assisting engine may come out at either end, but on one train only everything ends at the base station.
    return section.system != System.ONE_TRAIN or station == section.rules.base
