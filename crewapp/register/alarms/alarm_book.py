"""Raising an alarm, recording an answer to it, and ending it."""

import hashlib
import secrets
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, Row, select, update

from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD, answers_to
from crewapp.register.alarms.parties import Ringing, party_of
from crewapp.register.database import db
from crewapp.register.models import Alarm, AlarmAct, AlarmAnswer, Incident, Person, Section
from crewapp.register.site import now
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event, State
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.stored import to_json
from crewapp.station.desk_messages import Made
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
    """One that has been raised before follows its incident, and rings for whoever has not seen it."""
    if details.get("cause") == "rolling":
        news = AlarmKind.ROLLING
    alarm = db.session.get(Alarm, alarm_id)
    if alarm is None:
        alarm = Alarm(id=alarm_id, kind=news.value, quiet_at=quiet_at, details=details, raised_at=now())
        db.session.add(alarm)
    elif alarm.seen_at and not alarm.seen_by:
        alarm.kind, alarm.quiet_at, alarm.details = news.value, quiet_at, details
        alarm.raised_at, alarm.seen_at = now(), None
    alarm.section_code, alarm.incident_id = section_code, incident_id
    return alarm


def withdraw(alarm: Alarm) -> None:
    """Its cause was wrong. It is kept under another id with its answers, so that the same news can ring afresh."""
    kept_as = secrets.token_hex(12)
    db.session.execute(update(AlarmAnswer).where(AlarmAnswer.alarm_id == alarm.id).values(alarm_id=kept_as))
    alarm.id, alarm.is_withdrawn, alarm.seen_at = kept_as, True, alarm.seen_at or now()
    db.session.flush()


def give_way(stale: Alarm) -> dict[str, str]:
    """Withdraws it, and gives the details that its successor takes over."""
    waits = {} if stale.seen_at else Ringing.of([stale])[0].waits
    withdraw(stale)
    return waits


def sound_afresh(
    alarm_id: str,
    news: AlarmKind,
    section_code: str | None,
    incident_id: str | None = None,
    quiet_at: str = "",
    **details: str,
) -> None:
    """For what is news again, even to those who have seen it."""
    earlier = db.session.get(Alarm, alarm_id)
    if earlier and answers_to([alarm_id])[alarm_id]:
        withdraw(earlier)
    elif earlier:
        db.session.delete(earlier)
        db.session.flush()
    sound(alarm_id, news, section_code, incident_id, quiet_at, **details)


def _undone_by(event: Event) -> dict[str, Any]:
    wrong = event.mistake and event.mistake.entry
    if event.do == "report_withdrawn":
        wrong = replace(event, do="disabled")
    return (
        {"station": event.station, "undone": words_for(to_json(wrong)), "train": wrong.train} if wrong else {}
    )


def for_taking_back(section: Section, seq: int, event: Event, remark: str = "") -> None:
    sound(
        id_of(section.code, seq),
        AlarmKind.TAKEN_BACK,
        section.code,
        quiet_at=event.station,
        words=remark,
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


def for_entry(section: Section, before: State, after: State, event: Event, remark: str = "") -> None:
    """What one station records, the other and Control must hear of, in its own words."""
    alarm_id = id_of(section.code, section.seq)
    was, now_is = before.find(event.train), after.find(event.train)
    if after.irregular and not before.irregular:
        is_meant = event.do == "irregularity"
        sound(
            alarm_id,
            AlarmKind.IRREGULARITY,
            section.code,
            quiet_at=event.station if is_meant else "",
            words=remark,
            **_undone_by(event),
        )
    elif event.do == "reconcile":
        _for_restating(section, before, after, remark)
    elif event.do == "take_back" and not (now_is and now_is.trouble and not (was and was.trouble)):
        for_taking_back(section, section.seq, event)
    elif event.do == "report_withdrawn":
        for_taking_back(section, section.seq, event, remark)
    elif event.do == "arrive" and (passed := before.ahead_of(section.rules, event.train, event.station)):
        sound(alarm_id, AlarmKind.OVERTAKEN, section.code, train=event.train, other=passed.train)
    elif event.do == "arrive" and event.complete and before.waiting_as(event.train):
        sound(alarm_id, AlarmKind.UNRECORDED, section.code, train=event.train, station=event.station)
    elif (
        now_is
        and now_is.trouble
        and (not (was and was.trouble) or _says_more(event.do, remark, event.advice))
    ):
        _for_breakdown(
            alarm_id, section, event.station, event.train, "" if event.mistake else remark, event.advice
        )
    elif _has_lost_the_staff(before, after):
        sound(
            alarm_id,
            AlarmKind.STAFF_LOST,
            section.code,
            None,
            event.station,
            station=event.station,
            words=remark,
        )
    elif event.do == "staff_received" and before.staff.is_at(section.rules.other_end(event.station)):
        if not event.apart:
            for_unsent_staff(section, section.seq, event.station, quiet_at=event.station)
    elif event.had_left:
        for_train_gone(section, section.seq, before, event)
    elif event.do == "line_unfit" and not event.train:
        sound(alarm_id, AlarmKind.DAMAGE, section.code, quiet_at=event.station, words=remark)


def _for_restating(section: Section, before: State, after: State, words: str) -> None:
    """Control makes this entry. The station and the train that it names only have the staff."""
    was, now_is = ({one.train for one in state.on_line if one.trouble} for state in (before, after))
    for train in sorted(now_is - was):
        _for_breakdown(id_of(section.code, section.seq, train), section, "", train, words, "")
    if was - now_is or not now_is - was:
        ended = ", ".join(sorted(was - now_is))
        sound(
            id_of(section.code, section.seq),
            AlarmKind.RESTATED,
            section.code,
            None,
            CONTROL,
            ended=ended,
            words=words,
        )


def _for_breakdown(
    alarm_id: str, section: Section, station: str, train: str, words: str, advice_id: str
) -> None:
    """`words` hold only while the advice that they came with, if any, is in force."""
    sound(
        alarm_id,
        AlarmKind.BREAKDOWN,
        section.code,
        None,
        station,
        train=train,
        words=words,
        said_with=advice_id,
    )


def _says_more(do: str, words: str, advice_id: str) -> bool:
    """Words that come with an advice ring by that advice, if they are news."""
    return do == "disabled" and bool(words) and not advice_id


def _has_lost_the_staff(before: State, after: State) -> bool:
    return after.staff.place == "lost" and before.staff.place != "lost"


def correct_numbers(section: Section, numbers: Mapping[str, str]) -> None:
    """An alarm names its train as the pages beneath it do. `numbers` has each right number, by the wrong one."""
    if numbers:
        ringing = select(Alarm).where(Alarm.section_code == section.code, Alarm.seen_at.is_(None))
        for alarm in (one for one in db.session.scalars(ringing) if ALARM_KINDS[one.kind].follows_number):
            named = {role: alarm.details[role] for role in ("train", "engine") if role in alarm.details}
            alarm.details = alarm.details | {role: numbers.get(old, old) for role, old in named.items()}


def for_merge(
    section: Section,
    before: State,
    after: State,
    station: str,
    corrected: Mapping[str, str] | None = None,
    made: Sequence[Made] = (),
) -> None:
    """Only what still stands rings: the outage's other news is over. `made` has the desk's new entries."""

    def said(*kinds: str, train: str = "") -> tuple[str, str]:
        """The remark and the advice of the last such entry."""
        for one in made[::-1]:
            if one["event"]["do"] in kinds and one["event"].get("train", "") == train:
                return one.get("remark", ""), one["event"].get("advice", "")
        return "", ""

    if station and not after.irregular and _has_lost_the_staff(before, after):
        lost, words = id_of(section.code, section.seq, AlarmKind.STAFF_LOST), said("staff_lost")[0]
        sound(lost, AlarmKind.STAFF_LOST, section.code, None, station, station=station, words=words)
    if after.irregular and not before.irregular:
        sound(id_of(section.code, section.seq), AlarmKind.IRREGULARITY, section.code)
    if station in set(after.unfit) - set(before.unfit):
        sound(
            id_of(section.code, section.seq, AlarmKind.DAMAGE),
            AlarmKind.DAMAGE,
            section.code,
            quiet_at=station,
            words=said("line_unfit")[0],
        )
    old_numbers = {new: old for old, new in (corrected or {}).items()}
    for movement in after.on_line:
        was = before.find(old_numbers.get(movement.train, movement.train))
        says_more = _says_more("disabled", *said("disabled", train=movement.train))
        if movement.trouble and (says_more or not (was and was.trouble)):
            alarm_id, train = id_of(section.code, section.seq, movement.train), movement.train
            _for_breakdown(alarm_id, section, station, train, *said("disabled", "arrive", train=train))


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
            withdraw(alarm)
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
    for alarm, incident_status in _with_incidents(section, ~Alarm.is_withdrawn, *ended):
        if not _is_over(alarm, section.state, incident_status):
            alarm.seen_at = None
    if raised and not ALARM_KINDS[raised.kind].is_over:
        withdraw(raised)


def answer(alarm: Alarm, by: Person, act: AlarmAct, called: str = "") -> None:
    """`called` is the party that Control telephoned. It stops for everyone once all have seen it, or its order is done."""
    party = party_of(by)
    (ringing,) = Ringing.of([alarm])
    acts: list[tuple[str, AlarmAct]] = [] if ringing.has_seen(party) or act == "done" else [(party, "seen")]
    acts += [] if act == "seen" else [(called or party, act)]
    db.session.add_all(
        AlarmAnswer(alarm_id=alarm.id, party=whose, act=what, at=now(), by=by.name) for whose, what in acts
    )
    is_seen_by_all = all(one == party or ringing.has_seen(one) for one in ringing.parties)
    is_over = act == "done" if ringing.is_order else (is_seen_by_all and not ringing.kept_in_sight_of)
    if is_over:
        alarm.seen_at, alarm.seen_by = now(), by.name
        alarm.seen_station = "" if party in (CONTROL, PILOT_GUARD) else party


def mark_seen(alarm: Alarm, by: Person) -> None:
    if alarm.seen_at is None and Ringing.of([alarm])[0].concerns(by):
        answer(alarm, by, "seen")


def mark_incident_seen(incident_id: str, by: Person) -> None:
    """Whoever acts on an advice has seen it."""
    incident = db.session.get_one(Incident, incident_id)
    of_its_entries = (Alarm.section_code == incident.section_code) & (Alarm.kind == AlarmKind.BREAKDOWN.value)
    ringing = select(Alarm).where(
        Alarm.seen_at.is_(None), (Alarm.incident_id == incident_id) | of_its_entries
    )
    for alarm in db.session.scalars(ringing).all():
        is_about_it = alarm.incident_id or alarm.details["train"] == incident.train
        if is_about_it and not ALARM_KINDS[alarm.kind].is_order:
            mark_seen(alarm, by)
