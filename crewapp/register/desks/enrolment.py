"""Making a browser its station's desk, and ending that."""

from sqlalchemy import select

from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Desk, Key, Person
from crewapp.register.office import directory
from crewapp.register.people import keyring
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.events import Do
from crewapp.signing import keys
from crewapp.signing.check import check_code


def _tell_its_sections(desk: Desk, do: Do, remark: str, by: Person | None) -> None:
    for section in directory.sections_at(desk.station_code):
        ledger.enter(log.lock(section.code), Event(do, now()), by, Extras(remark))


def note_gap(desk: Desk, by: Person | None) -> None:
    """What it may have done is not known, so its sections wait for Control."""
    desk.has_gap = True
    _tell_its_sections(desk, "irregularity", f"{desk.station_code}-{desk.mark}: {desk.received + 1}…?", by)


def end(desk: Desk, by: Person) -> None:
    if desk.ended_at is None:
        desk.ended_at = desk.key.valid_until = now()
        if presence.is_silent(desk):
            note_gap(desk, by)


def release(desk: Desk, by: Person, reason: str) -> None:
    """Control lets another browser give a manuscript authority for a while."""
    desk.released_until = now() + presence.RELEASE_MINUTES * 60
    _tell_its_sections(desk, "note", f"{desk.station_code}-{desk.mark}: {reason}", by)


def enrol(master: Person, point: bytes, label: str) -> Desk:
    """It takes the place of the station's present desk. One that a restore has lost comes back under its own mark."""
    try:
        keys.load_public(point)
    except ValueError:
        raise Problem(N_("That is not a P-256 public key.")) from None
    kid, station = keys.key_id(point).hex(), master.station_code or ""
    log.lock_named("advices")
    present, mark = presence.desk_at(station), check_code(kid)[:3]
    if present and present.kid == kid:
        return present
    if db.session.get(Key, kid) or db.session.scalar(
        select(Desk).where(Desk.station_code == station, Desk.mark == mark)
    ):
        raise Problem(N_("That key belongs to someone else, or has been revoked."))
    if present:
        end(present, master)
    # Good from when its station's first key was, because a restore may have lost an earlier enrolment.
    key = Key(
        kid=kid, point=point, station_code=station, label=label, valid_from=keyring.first_valid(station)
    )
    db.session.add(
        desk := Desk(key=key, kid=kid, station_code=station, mark=mark, heard_at=now(), received=0)
    )
    return desk
