"""Whether a station's desk may hold entries that the register has not had."""

from sqlalchemy import bindparam, select

from crewapp.clock import moment_text
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.models import Desk, Section
from crewapp.register.site import now

# A desk reports every 10 seconds.
SILENT_AFTER_SECONDS = 45
RELEASE_MINUTES = 30

_IN_USE = select(Desk).where(Desk.station_code == bindparam("station"), Desk.ended_at.is_(None))


def desk_at(station: str) -> Desk | None:
    return db.session.scalar(_IN_USE, {"station": station})


def is_silent(desk: Desk) -> bool:
    """A time that has not come yet shows only that the clock has been set back."""
    return abs(now() - desk.heard_at) > SILENT_AFTER_SECONDS


def silent_at(station: str) -> Desk | None:
    desk = desk_at(station)
    return desk if desk and is_silent(desk) else None


def heard(section: Section, reporting: str) -> list[str]:
    """Those of its ends whose desks hold no entry that the register lacks. One of them is reporting now."""
    return [
        end for end in section.ends if (desk := desk_at(end)) and (end == reporting or not is_silent(desk))
    ]


def require_manuscript_allowed(station: str) -> None:
    """No staff keeps two browsers from each giving one."""
    if (desk := silent_at(station)) and not 0 <= desk.released_until - now() <= RELEASE_MINUTES * 60:
        raise Problem(
            N_(
                "The desk has not been heard since {time}, and may have given a manuscript authority. Give this one at the desk, or ask Control."
            ),
            time=moment_text(desk.heard_at),
        )


def with_gaps(station: str) -> list[Desk]:
    return list(
        db.session.scalars(
            select(Desk)
            .where(Desk.station_code == station, Desk.has_gap)
            .order_by(Desk.heard_at.desc())
            .limit(5)
        )
    )


def silent_desks() -> dict[str, Desk]:
    """By their stations."""
    is_heard = Desk.heard_at.between(now() - SILENT_AFTER_SECONDS, now() + SILENT_AFTER_SECONDS)
    silent = select(Desk).where(Desk.ended_at.is_(None), ~is_heard)
    return {desk.station_code: desk for desk in db.session.scalars(silent)}
