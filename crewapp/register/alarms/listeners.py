"""What is ringing for one person. Every open page asks every few seconds, so a quiet answer is one statement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, exists, func, or_, select, true

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.alarms.answers import CONTROL
from crewapp.register.alarms.parties import Ringing, party_of, shown_to
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Alarm, AlarmAct, AlarmAnswer, Incident, Person, Section
from crewapp.register.site import now
from crewapp.rules.line.state import overdue_at
from crewapp.rules.terms import Role

# Those who need not act are spared an alarm that is older than this.
_STALE_SECONDS = 12 * 3600
_MY_SECTIONS: dict[str, ColumnElement[bool]] = {
    Role.STATION_MASTER: or_(Section.base_code == bindparam("place"), Section.far_code == bindparam("place")),
    Role.CONTROLLER: true(),
    Role.PILOT_GUARD: Section.stored_state["pilot_guard"].as_string() == bindparam("place"),
}


def _may_show(role: str) -> ColumnElement[bool]:
    """Lets through all that may be his, and little else. `parties` decides."""
    if role == Role.CONTROLLER:
        return Alarm.seen_at.is_(None)
    is_near = or_(
        Alarm.section_code.in_(select(Section.code).where(_MY_SECTIONS[role]).correlate(None)),
        *(Alarm.kind == str(name) for name, kind in ALARM_KINDS.items() if kind.reach == "next-stations"),
    )
    is_seen = (Alarm.quiet_at == bindparam("party")) | exists().where(
        AlarmAnswer.alarm_id == Alarm.id, AlarmAnswer.party == bindparam("party"), AlarmAnswer.act == "seen"
    )
    orders = (Alarm.kind == str(name) for name, kind in ALARM_KINDS.items() if kind.is_order)
    return Alarm.seen_at.is_(None) & is_near & or_(~is_seen, Alarm.kind == AlarmKind.ROLLING.value, *orders)


def _summary(role: str) -> Select[Any, Any, Any, Any]:
    ringing = select(func.count()).select_from(Alarm).where(_may_show(role))
    unplaced = select(func.count()).where(Incident.section_code.is_(None), Incident.status == "unsettled")
    return select(
        func.sum(Section.seq),
        func.min(Section.overdue_at),
        ringing.scalar_subquery(),
        unplaced.scalar_subquery(),
    ).where(_MY_SECTIONS[role])


_SUMMARIES = {role: _summary(role) for role in _MY_SECTIONS}
_ALARMS = {role: select(Alarm).where(_may_show(role)) for role in _MY_SECTIONS}


@dataclass(frozen=True)
class Heard:
    # Changes whenever this person's pages would.
    pulse: str
    alarms: list[Alarm]
    # The same alarms, with their parties and answers.
    ringing: Sequence[Ringing] = ()


def place_of(person: Person) -> str:
    """What he listens for: a station, Control, or the sections of the Pilot Guard with this staff number."""
    return person.staff_number if person.role in (Role.GUARD, Role.PILOT_GUARD) else party_of(person)


def heard_by(person: Person) -> Heard:
    role = Role.PILOT_GUARD if person.role == Role.GUARD else person.role
    his = {"place": place_of(person), "party": party_of(person)}
    entries, first_due, count, unplaced = db.session.execute(_SUMMARIES[role], his).one()
    alarms = list(db.session.scalars(_ALARMS[role], his)) if count else []
    if first_due is not None and first_due <= now():
        alarms += _overdue(_MY_SECTIONS[role], his)
    shown = shown_to(person, Ringing.of(alarms))
    # A correction may make no entry, and only put one alarm in another's place.
    which = alarm_book.id_of(*(one.alarm.id for one in shown))[:8]
    return Heard(f"{entries}.{unplaced}.{which}", [one.alarm for one in shown], shown)


def everything_ringing() -> list[Ringing]:
    return Ringing.of([*db.session.scalars(_ALARMS[Role.CONTROLLER]), *_overdue(true(), {})])


def _overdue(sections: ColumnElement[bool], parameters: dict[str, str]) -> Iterator[Alarm]:
    """Time alone raises these, so one is stored only when it is first answered."""
    for section in db.session.scalars(
        select(Section).where(sections, Section.overdue_at <= now()), parameters
    ).all():
        for movement in section.state.on_line:
            due = overdue_at(movement, section.running_minutes)
            alarm_id = alarm_book.id_of(section.code, movement.train, movement.departed_at)
            if due is None or due > now() or movement.trouble or db.session.get(Alarm, alarm_id) is not None:
                continue
            details = {
                "train": movement.train,
                "left": str(movement.departed_at),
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


def acknowledge(alarm_id: str, by: Person, act: AlarmAct = "seen", called: str = "") -> None:
    """Does nothing unless this person has it in sight, and it is his to say. `called` is whom Control telephoned."""

    def work() -> None:
        # Two who answer at once must each find the other's answer, or it would never end.
        log.lock_named("alarms")
        for one in (one for one in heard_by(by).ringing if one.alarm.id == alarm_id):
            is_a_call = party_of(by) == CONTROL and called in one.unanswered
            if {"seen": not called, "done": one.is_order and not called}.get(act, is_a_call):
                db.session.add(one.alarm)
                alarm_book.answer(one.alarm, by, act, called)

    log.transact(work)


def end_stale(alarms: Sequence[Ringing]) -> None:
    """Otherwise a station that seldom opens a page would meet months of others' news."""
    stale = [
        one.alarm
        for one in alarms
        if one.seconds_rung > _STALE_SECONDS
        and one.has_seen(CONTROL)
        and not (one.is_order or one.unanswered)
    ]

    def work() -> None:
        for alarm in stale:
            alarm.seen_at, alarm.seen_by = now(), ""

    if stale:
        log.transact(work)
