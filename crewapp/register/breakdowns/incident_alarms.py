"""The alarms of one incident, whether an advice raised them or an entry did."""

from sqlalchemy import ColumnElement, select

from crewapp.register.breakdowns.dossier import Dossier
from crewapp.register.database import db
from crewapp.register.models import Alarm


def alarms_of(dossier: Dossier) -> list[Alarm]:
    """The earliest first.

    An entry's alarm names no incident. It belongs to this one if it rang on the section between the train's authority
    and the register's hearing of the end, and names no other train.
    """
    incident, entries = dossier.incident, dossier.all_entries
    belongs: ColumnElement[bool] = Alarm.incident_id.in_(dossier.ids)
    if entries:
        meanwhile = Alarm.raised_at >= min(entry.recorded_at for entry in entries)
        if incident.status not in ("open", "unsettled"):
            meanwhile &= Alarm.raised_at <= max(
                dossier.reached.get(one.seq, one.recorded_at) for one in entries
            )
        belongs |= Alarm.incident_id.is_(None) & (Alarm.section_code == incident.section_code) & meanwhile
    return [
        alarm
        for alarm in db.session.scalars(select(Alarm).where(belongs).order_by(Alarm.raised_at, Alarm.kind))
        if alarm.incident_id
        or not alarm.details.get("train")
        or dossier.number_now(alarm.details["train"], alarm.raised_at) in dossier.trains
    ]
