"""What is ringing for one person. Every open page asks every few seconds, so a quiet answer is one statement."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, func, or_, select, true

from crewapp.register.alarms.alarm_book import id_of, mark_seen
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Alarm, Incident, Person, Section
from crewapp.register.site import now
from crewapp.rules.line.state import overdue_at
from crewapp.rules.terms import Role

_URGENCY = {news.value: place for place, news in enumerate(AlarmKind)}
_AT_MY_STATION = or_(Section.base_code == bindparam("place"), Section.far_code == bindparam("place"))
_MY_SECTIONS: dict[str, ColumnElement[bool]] = {
    Role.STATION_MASTER: _AT_MY_STATION,
    Role.CONTROLLER: true(),
    Role.PILOT_GUARD: Section.stored_state["pilot_guard"].as_string() == bindparam("place"),
}
# An advice that fits no section is Control's to hear. The Pilot Guard hears none, so that he silences none.
_MY_ALARMS: dict[str, ColumnElement[bool]] = {
    Role.STATION_MASTER: Alarm.section_code.in_(select(Section.code).where(_AT_MY_STATION).correlate(None))
    & (Alarm.quiet_at != bindparam("place")),
    Role.CONTROLLER: true(),
    Role.PILOT_GUARD: ~true(),
}


def _summary(role: str) -> Select[Any, Any, Any, Any]:
    ringing = select(func.count()).select_from(Alarm).where(Alarm.seen_at.is_(None), _MY_ALARMS[role])
    unplaced = select(func.count()).where(Incident.section_code.is_(None), Incident.status == "unsettled")
    return select(
        func.sum(Section.seq),
        func.min(Section.overdue_at),
        ringing.scalar_subquery(),
        unplaced.scalar_subquery(),
    ).where(_MY_SECTIONS[role])


_SUMMARIES = {role: _summary(role) for role in _MY_SECTIONS}


@dataclass(frozen=True)
class Heard:
    # Changes whenever this person's pages would.
    pulse: str
    alarms: list[Alarm]


def _role_of(person: Person) -> str:
    return Role.PILOT_GUARD if person.role == Role.GUARD else person.role


def _place_of(person: Person) -> dict[str, str | None]:
    return {"place": person.staff_number if _role_of(person) == Role.PILOT_GUARD else person.station_code}


def heard_by(person: Person) -> Heard:
    place, role = _place_of(person), _role_of(person)
    entries, first_due, ringing, unplaced = db.session.execute(_SUMMARIES[role], place).one()
    alarms: list[Alarm] = []
    if ringing:
        unseen = select(Alarm).where(Alarm.seen_at.is_(None), _MY_ALARMS[role])
        alarms += db.session.scalars(unseen, place)
    if first_due is not None and first_due <= now() and role != Role.PILOT_GUARD:
        alarms += _overdue(person)
    alarms.sort(key=lambda alarm: (_URGENCY[alarm.kind], -alarm.raised_at, alarm.id))
    return Heard(f"{entries}.{unplaced}.{len(alarms)}", alarms)


def _overdue(person: Person) -> Iterator[Alarm]:
    """Time alone raises these, so one is stored only when it is acknowledged."""
    late = select(Section).where(_MY_SECTIONS[person.role], Section.overdue_at <= now())
    for section in db.session.scalars(late, _place_of(person)).all():
        for movement in section.state.on_line:
            due = overdue_at(movement, section.running_minutes)
            alarm_id = id_of(section.code, movement.train, movement.departed_at)
            if due is None or due > now() or movement.trouble or db.session.get(Alarm, alarm_id) is not None:
                continue
            details = {
                "train": movement.train,
                "rear": movement.origin,
                "ahead": section.rules.other_end(movement.origin),
            }
            yield Alarm(
                id=alarm_id,
                kind=AlarmKind.OVERDUE.value,
                section_code=section.code,
                details=details,
                raised_at=due,
            )


def acknowledge(alarm_id: str, by: Person) -> None:
    """Does nothing unless it is ringing for this person."""

    def work() -> None:
        for alarm in heard_by(by).alarms:
            if alarm.id == alarm_id:
                mark_seen(alarm, by)
                db.session.add(alarm)

    log.transact(work)
