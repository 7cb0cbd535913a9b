"""Keeping the alarm for vehicles that move by themselves in step with what is reported.

The next stations hear nothing else of a breakdown, so an alarm that only stopped would tell them nothing.
"""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.stored_papers import believed_of
from crewapp.register.database import db
from crewapp.register.models import Alarm, Incident
from crewapp.station.breakdown import Breakdown, urgent_in


def place_in(says: Mapping[str, Any]) -> dict[str, str]:
    """As an alarm's details. The last vehicle leads when a train rolls back."""
    return {"km": says.get("engine_km", "?"), "rear_km": says.get("rear_km", "")}


def _raised(section_code: str, kind: AlarmKind) -> Sequence[Alarm]:
    raised = select(Alarm).filter_by(section_code=section_code, kind=kind.value, is_withdrawn=False)
    return db.session.scalars(raised).all()


def _reported_moving(section_code: str) -> Iterator[tuple[Incident, Breakdown]]:
    for row in incidents.open_on(section_code, ("open", "unsettled")):
        known = believed_of(row)
        # Its incident stays open until the assisting engine is in too.
        is_in = row.status == "open" and not (row.section and row.section.state.find(row.train))
        if not is_in and any(one.says.get("cause") == "rolling" for one in known.reports):
            yield row, known


def stand_down(section_code: str, quiet_at: str = "") -> None:
    """Tells all who were warned, once no report on the section says that anything is moving."""
    # An advice that was not kept cannot be corrected, so its alarm is left to be answered.
    warnings = [one for one in _raised(section_code, AlarmKind.ROLLING) if "advice" in one.details]
    if not warnings or any(_reported_moving(section_code)):
        return
    for warning in warnings:
        alarm_book.withdraw(warning)
    last = max(warnings, key=lambda one: one.raised_at)
    row = db.session.get_one(Incident, last.incident_id)
    row = db.session.get_one(Incident, row.joined_to) if row.joined_to else row
    details = {"train": row.train or last.details["train"], "km": last.details["km"]}
    alarm_book.sound(
        secrets.token_hex(12), AlarmKind.ROLLING_ENDED, section_code, row.id, quiet_at, **details
    )


def leave(incident: Incident) -> None:
    """Its advice turns out to be about another section, where it is warned of afresh."""
    for warning in _raised(incident.section_code or "", AlarmKind.ROLLING):
        if warning.incident_id == incident.id:
            alarm_book.withdraw(warning)


def follow(section_code: str, quiet_at: str = "") -> None:
    stand_down(section_code, quiet_at)
    warn(section_code, quiet_at)


def warn(section_code: str, quiet_at: str = "") -> None:
    """Of whatever has not rung as it now stands."""
    for row, known in _reported_moving(section_code):
        for ended in _raised(section_code, AlarmKind.ROLLING_ENDED):
            if ended.seen_at is None:
                alarm_book.withdraw(ended)
        if row.status == "open":
            _warn_of(row, known, section_code, quiet_at)


def _warn_of(row: Incident, known: Breakdown, section_code: str, quiet_at: str) -> None:
    places = [place_in(says) for says in (known.says, *(one.says for one in known.reports))]
    urgent = urgent_in(known.says)
    details = {"train": row.train, "advice": known.reports[0].digest} | places[0]
    has_rung = False
    for warning in _raised(section_code, AlarmKind.ROLLING):
        # Another train's warning, or one that has ended, would not stay for this one.
        is_its_own = warning.incident_id == row.id or (
            warning.details.get("train") == row.train and (warning.seen_at is None or warning.seen_by)
        )
        if is_its_own and any((place | urgent).items() <= warning.details.items() for place in places):
            has_rung = True
        elif warning.incident_id == row.id and "advice" in warning.details:
            details |= alarm_book.give_way(warning)
    if not has_rung:
        details |= urgent
        alarm_book.sound(secrets.token_hex(12), AlarmKind.ROLLING, section_code, row.id, quiet_at, **details)
