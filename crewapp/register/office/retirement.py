"""Retiring a station or a section, and bringing it back. Its records stay, and can be read as before."""

from sqlalchemy import select

from crewapp.language import N_, Problem
from crewapp.register.breakdowns import incidents
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import log
from crewapp.register.models import Incident, Person, Section, Station
from crewapp.register.office import directory
from crewapp.rules.terms import Role


def set_retired(record: Station | Section, is_retired: bool) -> None:
    """The caller commits. Raises Problem, and changes nothing, if that cannot be done yet."""
    if isinstance(record, Section):
        record = log.lock(record.code)
        if is_retired:
            _require_at_rest(record)
        else:
            directory.require_room_for(record.code, record.ends, record.colour)
    elif is_retired:
        _require_unused(record)
    record.is_retired = is_retired


def _require_at_rest(section: Section) -> None:
    if section.is_busy or section.state.restored or incidents.open_on(section.code, ("open", "unsettled")):
        raise Problem(
            N_(
                "A section can be retired only with its staff or Pilot Guard at a station, and no train, authority, hold or open incident."
            )
        )
    if silent := [end for end in section.ends if presence.silent_at(end)]:
        raise Problem(
            N_(
                "The desk at {station} is silent, and may hold entries for this section. Wait until it is heard."
            ),
            station=silent[0],
        )


def _require_unused(station: Station) -> None:
    if sections := directory.working_sections(station.code):
        raise Problem(
            N_("Retire its sections first: {sections}."), sections=", ".join(one.code for one in sections)
        )
    masters = select(Person.name).filter_by(station_code=station.code, role=Role.STATION_MASTER, active=True)
    if name := db.session.scalar(masters.limit(1)):
        raise Problem(N_("{name} is its Station Master. Transfer him or close his account first."), name=name)
    if presence.desk_at(station.code):
        raise Problem(N_("It has a desk. Revoke that first."))
    if db.session.scalar(
        select(Incident.id).filter_by(station_code=station.code, status="unsettled").limit(1)
    ):
        raise Problem(N_("A crew’s advice of a breakdown is waiting."))
