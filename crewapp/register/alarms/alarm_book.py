"""Raising an alarm, and recording that it was seen."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Row, select

from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.alarms.answers import CONTROL
from crewapp.register.database import db
from crewapp.register.models import Alarm, AlarmAnswer, Incident, Person, Section
from crewapp.register.site import now
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event, State
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.stored import to_json
from crewapp.rules.terms import Role
from crewapp.station.wording import words_for


def id_of(*about: object) -> str:
    return hashlib.sha256(repr(about).encode()).hexdigest()[:24]


def id_for_report(report: Paper) -> str:
    """An advice and its memo share one. A copy that anyone could have made does not."""
    return id_of(report.matter, bool(report.crew_keys))


def sound(
    alarm_id: str,
    news: AlarmKind,
    section_code: str | None,
    incident_id: str | None = None,
    quiet_at: str = "",
    **details: str,
) -> Alarm:
    """One that has been raised before follows its incident, and rings unless someone has seen it."""
    alarm = db.session.get(Alarm, alarm_id)
    if alarm is None:
        alarm = Alarm(id=alarm_id, kind=news.value, quiet_at=quiet_at, details=details, raised_at=now())
        db.session.add(alarm)
    elif alarm.seen_at and not alarm.seen_by:
        alarm.kind, alarm.quiet_at, alarm.details = news.value, quiet_at, details
        alarm.raised_at, alarm.seen_at = now(), None
    alarm.section_code, alarm.incident_id = section_code, incident_id
    return alarm


def _undone_by(event: Event) -> dict[str, Any]:
    wrong = event.mistake and event.mistake.entry
    return (
        {"station": event.station, "undone": words_for(to_json(wrong)), "train": wrong.train} if wrong else {}
    )


def for_taking_back(section: Section, seq: int, event: Event) -> None:
    sound(
        id_of(section.code, seq),
        AlarmKind.TAKEN_BACK,
        section.code,
        quiet_at=event.station,
        **_undone_by(event),
    )


def for_unsent_staff(section: Section, seq: int, station: str, quiet_at: str = "") -> None:
    details = {"station": station, "other": section.rules.other_end(station)}
    sound(id_of(section.code, seq), AlarmKind.STAFF_UNSENT, section.code, None, quiet_at, **details)


def for_train_gone(section: Section, seq: int, before: State, event: Event) -> None:
    """It left before the news that would have held it, and is still out."""
    if event.had_left and before.waiting_as(event.train) and section.state.find(event.train):
        sound(
            id_of(section.code, seq), AlarmKind.HAD_LEFT, section.code, None, event.station, train=event.train
        )


def for_entry(section: Section, before: State, after: State, event: Event) -> None:
    """What one station records, the other and Control must hear of."""
    alarm_id = id_of(section.code, section.seq)
    was, now_is = before.find(event.train), after.find(event.train)
    if after.irregular and not before.irregular:
        is_meant = event.do == "irregularity"
        sound(
            alarm_id,
            AlarmKind.IRREGULARITY,
            section.code,
            quiet_at=event.station if is_meant else "",
            **_undone_by(event),
        )
    elif event.do == "take_back" and not (now_is and now_is.trouble and not (was and was.trouble)):
        for_taking_back(section, section.seq, event)
    elif event.do == "arrive" and (passed := before.ahead_of(section.rules, event.train, event.station)):
        sound(alarm_id, AlarmKind.OVERTAKEN, section.code, train=event.train, other=passed.train)
    elif event.do == "arrive" and event.complete and before.waiting_as(event.train):
        sound(alarm_id, AlarmKind.UNRECORDED, section.code, train=event.train, station=event.station)
    elif now_is and now_is.trouble and not (was and was.trouble):
        sound(alarm_id, AlarmKind.BREAKDOWN, section.code, quiet_at=event.station, train=event.train)
    elif event.do == "staff_received" and before.staff.is_at(section.rules.other_end(event.station)):
        if not event.apart:
            for_unsent_staff(section, section.seq, event.station, quiet_at=event.station)
    elif event.had_left:
        for_train_gone(section, section.seq, before, event)
    elif event.do == "line_unfit" and not event.train:
        sound(alarm_id, AlarmKind.DAMAGE, section.code, quiet_at=event.station)


def correct_numbers(section: Section, numbers: Mapping[str, str]) -> None:
    """An alarm names its train as the pages beneath it do. `numbers` has each right number, by the wrong one."""
    if numbers:
        ringing = select(Alarm).where(Alarm.section_code == section.code, Alarm.seen_at.is_(None))
        for alarm in (one for one in db.session.scalars(ringing) if ALARM_KINDS[one.kind].follows_number):
            named = {role: alarm.details[role] for role in ("train", "engine") if role in alarm.details}
            alarm.details = alarm.details | {role: numbers.get(old, old) for role, old in named.items()}


def for_merge(
    section: Section, before: State, after: State, station: str, corrected: Mapping[str, str] | None = None
) -> None:
    """Only what still stands rings: the outage's other news is over."""
    if after.irregular and not before.irregular:
        sound(id_of(section.code, section.seq), AlarmKind.IRREGULARITY, section.code)
    if station in set(after.unfit) - set(before.unfit):
        sound(
            id_of(section.code, section.seq, AlarmKind.DAMAGE),
            AlarmKind.DAMAGE,
            section.code,
            quiet_at=station,
        )
    old_numbers = {new: old for old, new in (corrected or {}).items()}
    for movement in after.on_line:
        was = before.find(old_numbers.get(movement.train, movement.train))
        if movement.trouble and not (was and was.trouble):
            sound(
                id_of(section.code, section.seq, movement.train),
                AlarmKind.BREAKDOWN,
                section.code,
                quiet_at=station,
                train=movement.train,
            )


def for_arrivals(
    section: Section,
    judged: Collection[int],
    never_sent: Mapping[int, tuple[State, Event]],
    renamed: Collection[str],
) -> None:
    """Of the entries that have just been judged again, only those in `never_sent` ring. Both are by their numbers.

    `renamed` has the numbers that trains have been corrected to, which explains an arrival under that number.
    """
    never_sent = {seq: arrival for seq, arrival in never_sent.items() if arrival[1].train not in renamed}
    ringing = select(Alarm).where(
        Alarm.section_code == section.code, Alarm.kind == AlarmKind.NEVER_SENT.value, Alarm.seen_at.is_(None)
    )
    for alarm in db.session.scalars(ringing).all():
        seq = int(alarm.details["entry"])
        if (seq in judged and seq not in never_sent) or alarm.details["train"] in renamed:
            db.session.delete(alarm)
    for seq, (before, event) in never_sent.items():
        other = section.rules.other_end(event.station)
        details = {"entry": str(seq), "train": event.train, "station": event.station, "other": other}
        if (namesake := before.find(event.train)) and namesake.origin == other:
            details["holds"] = event.holds
        sound(id_of(section.code, seq, AlarmKind.NEVER_SENT), AlarmKind.NEVER_SENT, section.code, **details)


def _is_over(alarm: Alarm, state: State, incident_status: str | None) -> bool:
    is_over = ALARM_KINDS[alarm.kind].is_over
    return is_over(state, alarm.details) if is_over else incident_status in ("closed", "dismissed")


def _with_incidents(section: Section, *wanted: ColumnElement[bool]) -> Sequence[Row[Alarm, str]]:
    alarms = select(Alarm, Incident.status).outerjoin(Incident, Incident.id == Alarm.incident_id)
    return db.session.execute(alarms.where(Alarm.section_code == section.code, *wanted)).all()


def end_what_is_over(section: Section, before: State, after: State, *, was_merged: bool = False) -> None:
    """An alarm whose cause has gone stops ringing, and is seen by nobody."""
    if was_merged or after != before:
        for alarm, incident_status in _with_incidents(section, Alarm.seen_at.is_(None)):
            if _is_over(alarm, after, incident_status):
                alarm.seen_at, alarm.seen_by = now(), ""


def undo_entry(section: Section, seq: int, mistake: Mistake) -> None:
    """What only that entry raised stops, and what only it ended rings again. A breakdown is raised afresh instead."""
    raised = None if mistake.instead else db.session.get(Alarm, id_of(section.code, seq))
    ended = (Alarm.seen_at >= mistake.entry.at, Alarm.seen_by == "", Alarm.kind != AlarmKind.BREAKDOWN.value)
    for alarm, incident_status in _with_incidents(section, *ended):
        if not _is_over(alarm, section.state, incident_status):
            alarm.seen_at = None
    if raised and not ALARM_KINDS[raised.kind].is_over:
        db.session.delete(raised)


def mark_seen(alarm: Alarm, by: Person) -> None:
    if alarm.seen_at is None:
        alarm.seen_at, alarm.seen_by = now(), by.name
        alarm.seen_station = (by.station_code or "") if by.role == Role.STATION_MASTER else ""
        party = alarm.seen_station or CONTROL
        db.session.add(AlarmAnswer(alarm_id=alarm.id, party=party, act="seen", at=now(), by=by.name))


def mark_incident_seen(incident_id: str, by: Person) -> None:
    """Whoever acts on an advice has seen it."""
    if by.role in (Role.STATION_MASTER, Role.CONTROLLER):
        acted_on = select(Alarm).where(
            Alarm.incident_id == incident_id, Alarm.kind != AlarmKind.RELIEF_MISINFORMED
        )
        for alarm in db.session.scalars(acted_on):
            mark_seen(alarm, by)
