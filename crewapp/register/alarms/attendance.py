"""Which places have a page or a desk that is asking for alarms.

An ask only marks this process's memory, so that it costs no write. `store` passes the marks to the other processes.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

from flask import current_app
from sqlalchemy import delete, insert, select, tuple_

from crewapp.register.alarms import subscriptions
from crewapp.register.alarms.listeners import place_of
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Listener
from crewapp.register.site import now

Way = Literal["page", "desk", "muted"]
STORE_SECONDS = 10
_GONE_AFTER_SECONDS = 30


@dataclass
class Listening:
    ways: set[str] = field(default_factory=set)
    # Browsers that have notifications on, and those of them whose latest push was not accepted.
    notified: int = 0
    failing: int = 0

    @property
    def would_hear(self) -> bool:
        return bool(self.ways - {"muted"}) or self.notified > self.failing


def _marks() -> dict[tuple[str, str], int]:
    marks: dict[tuple[str, str], int] = current_app.extensions.setdefault("crewapp.listening", {})
    return marks


def note(place: str, way: Way) -> None:
    _marks()[place, way] = now()


def store() -> None:
    marks = _marks().copy()

    def work() -> None:
        log.lock_named("listeners")
        db.session.execute(delete(Listener).where(tuple_(Listener.place, Listener.way).in_(marks)))
        rows = [{"place": place, "way": way, "heard_at": at} for (place, way), at in marks.items()]
        db.session.execute(insert(Listener), rows)

    if marks:
        log.transact(work)
        for key in marks:
            _marks().pop(key, None)


def at(places: Collection[str]) -> dict[str, Listening]:
    found: dict[str, Listening] = defaultdict(Listening)
    stored = db.session.scalars(select(Listener).where(Listener.place.in_(places)))
    for (place, way), heard_at in ({(one.place, one.way): one.heard_at for one in stored} | _marks()).items():
        if abs(now() - heard_at) <= _GONE_AFTER_SECONDS:
            found[place].ways.add(way)
    for subscription in subscriptions.live(places):
        place = place_of(subscription.person)
        found[place].notified += 1
        found[place].failing += bool(subscription.failure)
    return {place: found[place] for place in places}
