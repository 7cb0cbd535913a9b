"""A desk's bad entry is set aside and shown to Control. Nothing that it did is believed, and nothing else waits on it."""

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.breakdowns import incidents
from crewapp.register.database import db
from crewapp.register.desks.entry_checks import fault_in_logged
from crewapp.register.line import ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Alarm, Entry, Incident, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.line import Event

_CHECKED = "desk_entries_checked"
_SHOWN_CHARACTERS = 600
_MOST_LISTED = 20


def set_aside(section: Section, desk: str, number: int, why: str, text: str, *, holds: bool) -> Entry:
    """With `holds`, something may have moved that the register does not have, so the section waits for Control."""
    remark = Extras(f"{desk} #{number}: {why}")
    entry = ledger.enter(section, Event("irregularity" if holds else "note", now()), None, remark)
    details = {"desk": desk, "number": str(number), "why": why, "text": ascii(text)[1:-1][:_SHOWN_CHARACTERS]}
    alarm_book.sound(
        alarm_book.id_of(section.code, section.seq), AlarmKind.SET_ASIDE, section.code, None, "", **details
    )
    return entry


def lately_set_aside() -> list[Alarm]:
    query = select(Alarm).where(Alarm.kind == AlarmKind.SET_ASIDE.value).order_by(Alarm.raised_at.desc())
    return list(db.session.scalars(query.limit(_MOST_LISTED)))


def make_holds_liftable(section: Section) -> None:
    """Each hold must have a waiting incident, since that is where it is dismissed."""
    for incident_id in section.state.unsettled:
        row = db.session.get(Incident, incident_id)
        if row is None:
            row = incidents.obtain(incident_id)
            row.status, row.section_code, row.first_seq = "unsettled", section.code, section.seq
        elif (row.status, row.section_code) != ("unsettled", section.code):
            ledger.enter(section, Event("advice_settled", now(), advice=incident_id), None)


def mend_earlier_entries() -> None:
    """Once, under the advices' lock: release 0.2.0 took a desk's entries unchecked."""
    if directory.setting(_CHECKED):
        return
    for code in sorted(section.code for section in directory.all_sections()):
        section = log.lock(code)
        suspects = select(Entry).where(
            Entry.section_code == code, (Entry.do == "reconcile") | Entry.body.contains('"desk":{')
        )
        for entry in db.session.scalars(suspects.order_by(Entry.seq.desc())).all():
            body = log.body_of(entry)
            if "desk" not in body and entry.do == "reconcile":
                break
            if "desk" in body and (why := fault_in_logged(section, body)):
                desk = f"{body['event'].get('station')}-{body['desk']['mark']}"
                set_aside(section, desk, body["desk"]["number"], why, entry.body, holds=True)
        make_holds_liftable(section)
    directory.set_setting(_CHECKED, "yes")
