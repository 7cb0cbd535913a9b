"""Who is in charge of each desk, and who may no longer be."""

from sqlalchemy import select

from crewapp.clock import DAY
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import log
from crewapp.register.models import Desk, Entry, Person
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.terms import Role
from crewapp.station.charge import has_lost_charge, is_the_same
from crewapp.station.desk_messages import Made, OnDuty, Withdrawn

# A Station Master who took charge longer ago than this has gone off duty.
_LONGEST_CHARGE = 3 * DAY


def successor_at(station: str) -> OnDuty | None:
    """Whoever charge was last handed to. That is entered on each of the station's sections."""
    for section in directory.sections_at(station)[:1]:
        lately = select(Entry).where(
            Entry.section_code == section.code,
            Entry.recorded_at > now() - _LONGEST_CHARGE,
            Entry.do == "hand_over_charge",
        )
        for entry in db.session.scalars(lately.order_by(Entry.recorded_at.desc(), Entry.seq.desc())):
            if (body := log.body_of(entry))["event"]["station"] == station:
                return {"name": str(body.get("remark", "")), "staff_number": "", "since": entry.recorded_at}
    return None


def note_sign_in(desk: Desk, on_duty: OnDuty) -> None:
    def work() -> None:
        desk.staff_number, desk.signed_in_at = on_duty["staff_number"], on_duty["since"]

    if (desk.staff_number, desk.signed_in_at) != (on_duty["staff_number"], on_duty["since"]):
        log.transact(work)


def withdrawn_at(station: str) -> list[Withdrawn]:
    """Of its Station Masters, and of whoever signed in at its desk and has since been transferred."""
    desk = presence.desk_at(station)
    is_here = (Person.station_code == station) & (Person.role == Role.STATION_MASTER)
    people = select(Person).where(
        is_here | (Person.staff_number == (desk and desk.staff_number)),
        Person.withdrawn_at.is_not(None) | ~Person.active,
    )
    return [
        {
            "staff_number": one.staff_number,
            "name": one.name,
            "at": one.withdrawn_at or 0,
            "is_closed": not one.active,
        }
        for one in db.session.scalars(people.order_by(Person.staff_number))
    ]


def came_between(made: Made, latest: int, withdrawn: list[Withdrawn]) -> bool:
    """Whether it may have been made after its author was withdrawn, and before the desk heard of that."""
    author: OnDuty = {"staff_number": made["by"], "name": made["by_name"], "since": made.get("heard_at", 0)}
    return has_lost_charge(author, (one for one in withdrawn if one["at"] <= latest))


def holds_a_desk(person: Person) -> bool:
    desk = presence.desk_at(person.station_code or "") if person.role == Role.STATION_MASTER else None
    if desk is None:
        return False
    signed_in: OnDuty = {"staff_number": desk.staff_number or "", "name": "", "since": desk.signed_in_at or 0}
    in_charge = max(filter(None, (successor_at(desk.station_code), signed_in)), key=lambda one: one["since"])
    return is_the_same(in_charge, person.staff_number, person.name) and not has_lost_charge(
        in_charge, withdrawn_at(desk.station_code)
    )
