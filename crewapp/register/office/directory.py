"""Saving stations, sections and people. Each function checks first, so a refusal changes nothing."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sqlalchemy import String, cast, or_, select
from sqlalchemy.orm import joinedload

from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Person, Section, Setting, Station
from crewapp.register.office.columns import REQUIRED, TABLES, Row, key_of
from crewapp.register.people import keyring
from crewapp.register.site import now
from crewapp.rules.line import SectionRules, State, initial_state
from crewapp.rules.line.stored import to_json
from crewapp.rules.terms import Role

MODELS: dict[str, Any] = {"stations": Station, "sections": Section, "people": Person}
_ATTRIBUTE = {
    "from": "base_code",
    "to": "far_code",
    "from_km": "base_km",
    "to_km": "far_km",
    "station": "station_code",
}
_RETIRED = N_("{key} is retired. Bring it back into use first.")


def attribute_of(column_name: str) -> str:
    return _ATTRIBUTE.get(column_name, column_name)


def setting(name: str) -> str:
    stored = db.session.get(Setting, name)
    return stored.value if stored else ""


def set_setting(name: str, value: str) -> None:
    db.session.merge(Setting(name=name, value=value))


def sections_at(station: str) -> list[Section]:
    query = select(Section).where(or_(Section.base_code == station, Section.far_code == station))
    return list(db.session.scalars(query.order_by(Section.code)))


def working_sections(station: str | None = None) -> list[Section]:
    """Those that are not retired: a station's, or with none, all. Lists and forms offer only these."""
    return [
        one for one in (all_sections() if station is None else sections_at(station)) if not one.is_retired
    ]


def sections_with(train: str) -> list[Section]:
    """Those that it is in, or holds an authority for."""
    mentions = cast(Section.stored_state, String).contains(json.dumps(train), autoescape=True)
    found = db.session.scalars(select(Section).where(mentions))
    return [section for section in found if section.state.find(train) or section.state.waiting_as(train)]


def deputed_to(staff_number: str) -> list[Section]:
    query = select(Section).where(Section.stored_state["pilot_guard"].as_string() == staff_number)
    return list(db.session.scalars(query.where(~Section.is_retired).order_by(Section.code)))


def all_sections() -> list[Section]:
    query = select(Section).options(joinedload(Section.base), joinedload(Section.far))
    return list(db.session.scalars(query.order_by(Section.code)))


def row_of(table: str, stored: object) -> Row:
    return {column.name: getattr(stored, attribute_of(column.name)) for column in TABLES[table]}


def _assign(stored: object, row: Row) -> None:
    for name, value in row.items():
        setattr(stored, attribute_of(name), value)


def _require_station(code: str | None) -> None:
    if not code:
        return
    if (station := db.session.get(Station, code)) is None:
        raise Problem(N_("There is no station {station}. Check its spelling, or add it first."), station=code)
    if station.is_retired:
        raise Problem(_RETIRED, key=code)


def _save_station(station: Station | None, row: Row, by: Person | None) -> None:
    station = station or Station()
    _assign(station, row)
    db.session.add(station)


def moves(person: Person, row: Row) -> bool:
    return (person.role, person.station_code) != (row["role"], row.get("station", person.station_code))


def _save_person(person: Person | None, row: Row, by: Person | None) -> None:
    if person is None or moves(person, row):
        _require_station(row["station"])
    if person and moves(person, row) and deputed_to(person.staff_number):
        raise Problem(
            N_("{name} is deputed as Pilot Guard, and keeps that role until he is relieved."),
            name=person.name,
        )
    if person and person.name != row["name"]:
        keyring.republish(person)
    if person and moves(person, row):
        if row["role"] != Role.ADMIN:
            _require_another_admin(person)
        # His phones' keys vouch for the old posting.
        keyring.revoke_all(person)
    person = person or Person()
    _assign(person, row)
    db.session.add(person)


def set_active(person: Person, active: bool) -> None:
    if not active:
        _require_another_admin(person)
        keyring.revoke_all(person)
        person.session_epoch += 1
    elif person.role == Role.STATION_MASTER:
        _require_station(person.station_code)
    person.active = active


def _require_another_admin(person: Person) -> None:
    others = select(Person).where(
        Person.role == Role.ADMIN, Person.active, Person.staff_number != person.staff_number
    )
    if person.role == Role.ADMIN and db.session.scalar(others.limit(1)) is None:
        raise Problem(N_("This is the only administrator. Add another first."))


def require_room_for(code: str, ends: tuple[str, str], colour: str) -> None:
    """Both its stations are in use, and no working section there has the same ends or the same colour."""
    for end in ends:
        _require_station(end)
        for other in working_sections(end):
            if other.code != code and set(other.ends) == set(ends):
                raise Problem(N_("Section {section} already joins these two stations."), section=other.code)
            if other.code != code and other.colour == colour:
                raise Problem(
                    N_("Section {section} meets this one and has the same colour (rule 12.13)."),
                    section=other.code,
                )


def _save_section(section: Section | None, row: Row, by: Person | None) -> None:
    code = key_of("sections", row)
    require_room_for(code, (row["from"], row["to"]), row["colour"])
    before = None
    if section:
        section = log.lock(code)
        before = section.rules, section.state
        if section.state.on_line or section.state.waiting or section.state.blocked:
            raise Problem(
                N_(
                    "A section cannot be changed while a train is in it, holds its authority or is unaccounted for."
                )
            )
        if row["system"] != section.system and not (
            section.state.staff.is_at(section.base_code) and not section.state.obstructed_at
        ):
            raise Problem(
                N_(
                    "To change the system, the staff or Pilot Guard must be at the base station and the line unobstructed."
                )
            )
    section = section or Section(code=code, seq=0, head="")
    _assign(section, row)
    db.session.add(section)
    for end in section.ends:
        keyring.station_key(end)
    body = {"event": {"do": log.CONFIGURE, "at": now()}, "rules": to_json(section.rules), "settings": row}
    log.append(section, configured(section.rules, before), body, by)


def configured(rules: SectionRules, before: tuple[SectionRules, State] | None) -> State:
    """The state after a section is opened or its settings change."""
    if before is None:
        return initial_state(rules)
    old_rules, state = before
    return (
        state
        if old_rules.system == rules.system
        else replace(initial_state(rules), last_departure=state.last_departure)
    )


_SAVERS: dict[str, Callable[[Any, Row, Person | None], None]] = {
    "stations": _save_station,
    "sections": _save_section,
    "people": _save_person,
}


def save(table: str, row: Row, by: Person | None, stored: object | None) -> str:
    """`stored` is the existing record with the row's key, if any. Returns "added", "changed" or "unchanged"."""
    defaults = {column.name: column.default for column in TABLES[table] if column.default is not REQUIRED}
    current = row_of(table, stored) if stored else defaults
    if stored and current | row == current:
        return "unchanged"
    if getattr(stored, "is_retired", False):
        raise Problem(_RETIRED, key=key_of(table, row))
    _SAVERS[table](stored, current | row, by)
    return "changed" if stored else "added"
