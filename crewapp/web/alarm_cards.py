"""An alarm as one person sees it: its words, what he can do about it, and who else knows."""

from typing import TypedDict

from flask import url_for

from crewapp.clock import time_text
from crewapp.language import N_
from crewapp.register.alarms import attendance, push_queue
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD
from crewapp.register.alarms.attendance import Listening
from crewapp.register.alarms.parties import Ringing, party_of
from crewapp.register.database import db
from crewapp.register.models import Person, Push, Station
from crewapp.register.office import directory
from crewapp.station.calls import CALL, calls_for
from crewapp.web.alarm_words import words_of
from crewapp.web.templating import _, language


class _Call(TypedDict):
    """Control's call to an owner who has not answered. With no number, its words say so."""

    party: str
    words: str
    number: str
    told: str
    unreached: str


class Knowing(TypedDict):
    name: str
    state: str
    has_seen: bool


class Card(TypedDict):
    id: str
    title: str
    detail: str
    where: str
    page: str
    # False for one that stays in sight though he has seen it.
    rings: bool
    may_see: bool
    # The words of the button that ends an order, and of the one with which Control takes back its own.
    done: str
    withdraw: str
    # For Control, once it has climbed: the heading, and whom to call.
    climb: str
    to_call: list[_Call]
    calls: list[tuple[str, str]]


def _name_and_number(ringing: Ringing, party: str) -> tuple[str, str]:
    if party == CONTROL:
        return _("Control"), ""
    if party == PILOT_GUARD:
        person = db.session.get(Person, ringing.pilot_guard)
        return _("Pilot Guard"), person.phone if person else ""
    station = db.session.get_one(Station, party)
    return station.name_in(language()), station.phone


def _call(ringing: Ringing, party: str) -> _Call:
    name, number = _name_and_number(ringing, party)
    return {
        "party": party,
        "words": _(CALL, name=name) if number else _("No number is set for {name}", name=name),
        "number": number,
        "told": _("I have told him"),
        "unreached": _("No answer"),
    }


def _climb(ringing: Ringing) -> str:
    said = {
        False: N_("No answer for {minutes} minutes from {names}"),
        True: N_("Not recorded as done after {minutes} minutes: {names}"),
    }
    parts = []
    for has_seen, words in said.items():
        if late := {
            party: waited for party, waited in ringing.late.items() if ringing.has_seen(party) == has_seen
        }:
            names = ", ".join(_name_and_number(ringing, party)[0] for party in late)
            parts.append(_(words, names=names, minutes=min(late.values()) // 60))
    return " · ".join(parts)


def _page(ringing: Ringing, party: str) -> str:
    alarm, section = ringing.alarm, ringing.section
    if party != CONTROL and not (section and party in (*section.ends, PILOT_GUARD)):
        return url_for("station.home")
    if alarm.incident_id and alarm.kind != AlarmKind.REISSUE and party != PILOT_GUARD:
        return url_for("station.incident_page", incident_id=alarm.incident_id)
    return url_for("station.section_page", code=section.code) if section else url_for("control.board")


def card(ringing: Ringing, person: Person) -> Card:
    alarm, section, party = ringing.alarm, ringing.section, party_of(person)
    has_climbed = party == CONTROL and ringing.has_climbed
    control_phone = "" if party == CONTROL else directory.setting("control_phone")
    title, detail = words_of(alarm)
    return {
        "id": alarm.id,
        "title": title,
        "detail": detail,
        "where": f"{section.name_in(language()) if section else _('Section not known')} · {time_text(alarm.raised_at)}",
        "page": _page(ringing, party),
        "rings": ringing.rings_for(party),
        "may_see": not (ringing.has_seen(party) or has_climbed),
        "done": _("It has been done") if ringing.is_order else "",
        "withdraw": _("Withdraw the order")
        if (party, alarm.kind) == (CONTROL, AlarmKind.CONTROL_ORDER)
        else "",
        "climb": _climb(ringing) if has_climbed else "",
        "to_call": [_call(ringing, owner) for owner in ringing.late if has_climbed],
        "calls": [] if has_climbed else calls_for(section, party, control_phone, language()),
    }


def how_it_listens(place: Listening) -> str:
    """In whole sentences."""
    if place.ways - {"muted"}:
        page = _("The desk is open.") if "desk" in place.ways else _("A page is open.")
    else:
        page = _("A page is open, but its sound is blocked.") if place.ways else _("No page is open.")
    otherwise = _("Notifications are failing.") if place.notified else _("Notifications are off.")
    return " ".join((page, _("Notifications are on.") if place.notified > place.failing else otherwise))


def _notified(pushes: list[Push]) -> str:
    if arrivals := [push.arrived_at for push in pushes if push.arrived_at]:
        return _("A notification arrived at {time}.", time=time_text(min(arrivals)))
    sent = sum(push.accepted for push in pushes)
    return _("Notifications sent: {count}. None is known to have arrived.", count=sent) if sent else ""


def who_knows(ringing: Ringing) -> list[Knowing]:
    places = {party: ringing.pilot_guard if party == PILOT_GUARD else party for party in ringing.parties}
    listens, pushes = attendance.at(places.values()), push_queue.sent_about(ringing)
    said = {
        "seen": N_("Seen by {name} at {time}."),
        "done": N_("Recorded as done by {name} at {time}."),
        "told": N_("Told by {name} at {time}."),
        "unreached": N_("Called by {name} at {time}, with no answer."),
    }
    found: list[Knowing] = []
    for party, place in places.items():
        name = _name_and_number(ringing, party)[0]
        lines = [_("It made the entry.")] if party == ringing.alarm.quiet_at else []
        lines += (
            _(said[one.act], name=one.by, time=time_text(one.at))
            for one in ringing.answers
            if one.party == party
        )
        if not ringing.has_seen(party):
            lines += [_("Not yet seen."), how_it_listens(listens[place]), _notified(pushes[party])]
        found.append(
            {
                "name": _("{name}, who must act", name=name) if party in ringing.owners else name,
                "state": " ".join(filter(None, lines)),
                "has_seen": ringing.has_seen(party),
            }
        )
    return found
