"""Control's notes on an incident, and its orders to a station. An order rings until it is recorded as done."""

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.alarms.answers import CONTROL
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Alarm, Incident, IncidentNote, Person
from crewapp.register.site import now
from crewapp.rules.terms import Role


def add(incident: Incident, by: Person, words: str, station: str, request_id: str) -> None:
    """With a station it is an order, whose alarm has the note's id. A form that is sent twice counts once."""
    note_id = alarm_book.id_of(incident.id, request_id, words, station)

    def work() -> None:
        if db.session.get(IncidentNote, note_id):
            return
        said = {"by": by.name, "words": words, "station_code": station}
        db.session.add(IncidentNote(id=note_id, incident_id=incident.id, at=now(), **said))
        if station:
            details = {"station": station, "train": incident.train or "?", "words": words}
            alarm_book.sound(
                note_id, AlarmKind.CONTROL_ORDER, incident.section_code, incident.id, CONTROL, **details
            )

    log.transact(work)


def withdraw_order(alarm_id: str, by: Person) -> None:
    """The station may have begun on it, so it is told. Does nothing unless Control says it of an order that stands."""

    def work() -> None:
        log.lock_named("alarms")
        order = db.session.scalar(
            select(Alarm).filter_by(id=alarm_id, kind=AlarmKind.CONTROL_ORDER.value, seen_at=None)
        )
        if order and by.role == Role.CONTROLLER:
            alarm_book.withdraw(order)
            news = AlarmKind.ORDER_WITHDRAWN
            alarm_book.sound(
                alarm_book.id_of(alarm_id, news),
                news,
                order.section_code,
                order.incident_id,
                CONTROL,
                **order.details,
            )

    log.transact(work)
