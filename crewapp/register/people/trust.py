"""The trust list as changes since a phone last asked, in pages that a weak link can carry."""

import hmac
from typing import Any

from sqlalchemy import select, update
from sqlalchemy.orm import joinedload

from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.line.authorities import SERIAL_FLOOR
from crewapp.register.models import Key
from crewapp.register.office import directory
from crewapp.register.people import keyring
from crewapp.register.site import site

# About 38 KB, or 6 seconds at 50 kbit/s.
PAGE_KEYS = 150
_LAST = "key_revision"


def _number_changes() -> None:
    """Numbered when read, under one lock, so that no slow writer commits behind a phone's place in the order."""
    changed = select(Key.kid).where(Key.revision.is_(None))

    def work() -> None:
        log.lock_named("trust")
        last = int(directory.setting(_LAST) or 0)
        # Revocations first, so that they never wait behind a crowd of new phones.
        kids = db.session.scalars(
            changed.order_by(Key.valid_until.is_(None), Key.staff_number.is_not(None)).with_for_update(
                skip_locked=True
            )
        ).all()
        if kids:
            db.session.execute(
                update(Key), [{"kid": kid, "revision": number} for number, kid in enumerate(kids, last + 1)]
            )
            directory.set_setting(_LAST, str(last + len(kids)))

    if db.session.scalar(changed.limit(1)):
        log.transact(work)


def changes(series: str, stations: int, people: int, *, with_people: bool) -> dict[str, Any]:
    """`stations` and `people` are the last revision of each that the phone has. A restore starts a new `series`."""
    _number_changes()
    ours = hmac.digest(site().secrets.session, f"trust {directory.setting(SERIAL_FLOOR)}".encode(), "sha256")[
        :6
    ].hex()
    if series != ours:
        stations = people = 0
    wanted = Key.staff_number.is_(None) & (Key.revision > stations)
    if with_people:
        wanted |= Key.staff_number.is_not(None) & (Key.revision > people)
    query = select(Key).options(joinedload(Key.person)).where(wanted).order_by(Key.revision).limit(PAGE_KEYS)
    found = db.session.scalars(query).all()
    reached = (found[-1].revision or 0) if found else 0
    return {
        "keys": [keyring.as_listed(key) for key in found],
        "more": len(found) == PAGE_KEYS,
        "place": {
            "series": ours,
            "stations": max(stations, reached),
            "people": max(people, reached) if with_people else people,
        },
    }
