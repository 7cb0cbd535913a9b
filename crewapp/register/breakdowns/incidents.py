"""Incidents open and close with the register: one for each train that is disabled or incomplete."""

import os
from collections.abc import Sequence

from sqlalchemy import ColumnElement, Select, case, exists, func, or_, select

from crewapp.register.database import db
from crewapp.register.models import Entry, Incident, IncidentStatus, Record, Section
from crewapp.register.site import now
from crewapp.signing import code
from crewapp.signing.payload import Document
from crewapp.station.wording import happened_at, taken_back

STATION_SEES: tuple[IncidentStatus, ...] = ("unsettled", "open", "closed", "dismissed")


def new_id() -> str:
    return os.urandom(8).hex()


def obtain(incident_id: str) -> Incident:
    """Records arrive in any order, so whichever comes first creates the incident."""
    incident = db.session.get(Incident, incident_id)
    if incident is None:
        incident = Incident(id=incident_id, status="steps-only", train="", opened_at=now())
        db.session.add(incident)
        db.session.flush()
    return incident


def open_on(section_code: str, statuses: tuple[IncidentStatus, ...] = ("open",)) -> list[Incident]:
    query = select(Incident).where(Incident.section_code == section_code, Incident.status.in_(statuses))
    return list(db.session.scalars(query))


def count_waiting(station: str | None) -> int:
    query = select(func.count()).select_from(Incident).where(Incident.status == "unsettled")
    return db.session.scalar(query.where(seen_at(station)) if station else query) or 0


def open_for(section_code: str, train: str) -> Incident | None:
    return next((incident for incident in open_on(section_code) if incident.train == train), None)


def advice_of(incident: Incident | None) -> Document | None:
    record = db.session.get(Record, incident.advice_digest) if incident and incident.advice_digest else None
    return code.read(record.code).document if record else None


def seen_at(station: str) -> ColumnElement[bool]:
    """An advice that names no section and was scanned nowhere could be anyone's, so every station sees it."""
    own_sections = select(Section.code).where(or_(Section.base_code == station, Section.far_code == station))
    return or_(
        Incident.section_code.in_(own_sections),
        Incident.station_code == station,
        Incident.section_code.is_(None) & Incident.station_code.is_(None) & (Incident.status == "unsettled"),
    )


def _waits_and_is_signed() -> ColumnElement[bool]:
    """A flood of unsigned advices must not push a signed one off the page."""
    return (Incident.status == "unsettled") & exists().where(
        Record.digest == Incident.advice_digest, Record.signature == "genuine"
    )


def most_pressing_first(station: str | None) -> Select[Incident]:
    """All that a station can see, or with none, all that Control can. Those that are over come newest first."""
    query = select(Incident).where(Incident.status.in_(STATION_SEES))
    need = case(
        (Incident.status == "open", 0),
        (_waits_and_is_signed(), 1),
        (Incident.status == "unsettled", 2),
        else_=3,
    )
    return (query.where(seen_at(station)) if station else query).order_by(
        need, Incident.opened_at.desc(), Incident.id
    )


def closed_at(incident: Incident) -> int | None:
    """The time of the entry that ended it. With desks, that need not be the last to reach the log."""
    return max(map(happened_at, _entries_if_closed(incident)), default=None)


def _entries_if_closed(incident: Incident) -> Sequence[Entry]:
    if incident.status != "closed":
        return ()
    its_own = select(Entry).where(
        Entry.section_code == incident.section_code,
        Entry.seq.in_(incident.entry_seqs or [incident.last_seq]),
    )
    return db.session.scalars(its_own).all()


def outcome_of(incident: Incident) -> str:
    """Its status, or "withdrawn" if it was closed because the train was never disabled."""
    entries = _entries_if_closed(incident)
    reports = {entry for entry in entries if entry.do == "disabled"}
    is_withdrawn = any(entry.do == "report_withdrawn" for entry in entries) or (
        reports and reports <= set(taken_back(entries))
    )
    return "withdrawn" if is_withdrawn else incident.status


def outlasting(incident: Incident) -> Incident | None:
    """Of the other breakdowns that still held its section when it closed, the one that lasted longest."""
    overlapping = select(Incident).where(
        Incident.section_code == incident.section_code,
        Incident.first_seq <= incident.last_seq,
        (Incident.status == "open")
        | ((Incident.status == "closed") & (Incident.last_seq > incident.last_seq)),
    )
    return db.session.scalar(overlapping.order_by(Incident.status.desc(), Incident.last_seq.desc()).limit(1))


def listed(
    station: str | None, statuses: tuple[IncidentStatus, ...], limit: int = 200, section_code: str = ""
) -> list[Incident]:
    """Every open breakdown, then up to `limit` of each other status. With no station, as Control sees them."""
    query = select(Incident).where(seen_at(station)) if station else select(Incident)
    if section_code:
        query = query.where(Incident.section_code == section_code)
    query = query.order_by(_waits_and_is_signed().desc(), Incident.opened_at.desc(), Incident.id)
    return [
        incident
        for status in sorted(statuses, key=lambda status: status != "open")
        for incident in db.session.scalars(
            query.where(Incident.status == status).limit(None if status == "open" else limit)
        )
    ]


def is_seen_at(incident: Incident, station: str) -> bool:
    return (
        db.session.scalar(select(Incident.id).where(Incident.id == incident.id, seen_at(station))) is not None
    )
