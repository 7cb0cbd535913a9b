"""Finding incidents by day, section, train and cause."""

from itertools import islice

from crewapp.clock import DAY, start_of
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.stored_papers import believed_of
from crewapp.register.database import db
from crewapp.register.line.books import Filter
from crewapp.register.models import Incident


def find(station: str | None, wanted: Filter, cause: str, skip: int, limit: int) -> list[Incident]:
    query = incidents.most_pressing_first(station)
    if wanted.first_day:
        query = query.where(Incident.opened_at >= start_of(wanted.first_day))
    if wanted.last_day:
        query = query.where(Incident.opened_at < start_of(wanted.last_day) + DAY)
    if wanted.train:
        query = query.where(Incident.train == wanted.train)
    if wanted.section:
        query = query.where(Incident.section_code == wanted.section)
    if not cause:
        return list(db.session.scalars(query.offset(skip).limit(limit)))
    # The cause is worked out from the papers that stand, and not stored, so that a correction reaches it.
    having = (one for one in db.session.scalars(query).all() if believed_of(one).cause == cause)
    return list(islice(having, skip, skip + limit))
