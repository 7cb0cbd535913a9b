"""Who answered an alarm, and when."""

from collections.abc import Iterable

from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.models import AlarmAnswer

# The parties that are not stations.
CONTROL, PILOT_GUARD = "control", "pilot-guard"


def answers_to(alarm_ids: Iterable[str]) -> dict[str, list[AlarmAnswer]]:
    """Each alarm's answers, the earliest first."""
    found: dict[str, list[AlarmAnswer]] = {alarm_id: [] for alarm_id in alarm_ids}
    if found:
        query = select(AlarmAnswer).where(AlarmAnswer.alarm_id.in_(found))
        for answer in db.session.scalars(query.order_by(AlarmAnswer.at, AlarmAnswer.id)):
            found[answer.alarm_id].append(answer)
    return found
