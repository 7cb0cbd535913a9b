"""Recording that a merge presumed a silent station's trains to be out, and checking that when its desk is heard."""

from typing import Any

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_book import AlarmKind
from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.desks import history, presence
from crewapp.register.desks.merge_results import conclude
from crewapp.register.line import ledger, log
from crewapp.register.models import Desk, Entry, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.merges import Merged, merge
from crewapp.rules.line.word import as_believed


def record(section: Section, silent: str, merged: Merged, past: history.History) -> None:
    recorded = {one for old in past.happenings if old.event.do == "presumed_out" for one in old.event.placed}
    presumed = (as_believed(movement) for step in merged.steps for movement in step.presumed_out)
    if placed := tuple(one for one in presumed if one not in recorded):
        ledger.enter(section, Event("presumed_out", now(), silent, placed=placed), None)
        details = {"station": silent, "trains": ", ".join(one.train for one in placed)}
        alarm_book.sound(
            alarm_book.id_of(section.code, section.seq), AlarmKind.PRESUMED_OUT, section.code, **details
        )


def _start_of_presumption(section_code: str, desk: Desk) -> tuple[int, dict[str, Any]] | None:
    """Where the merge began that first presumed a train out during this desk's silence, unless its entries have been merged since."""
    lately = select(Entry).where(
        Entry.section_code == section_code,
        Entry.recorded_at >= desk.heard_at,
        Entry.do.in_(("merged", "presumed_out")),
    )
    began = start = None
    for entry in db.session.scalars(lately.order_by(Entry.seq)):
        body = log.body_of(entry)
        is_its_own = body["event"]["station"] == desk.station_code
        if entry.do == "merged":
            began, start = body["began"], None if is_its_own else start
        elif is_its_own:
            start = start or began
    return (start["seq"], start["state"]) if start else None


def judge_again(desk: Desk) -> None:
    """All of its entries are here now. If they have not replaced a presumption about its trains, nothing explains it."""
    for section_code in sorted(one.code for one in directory.sections_at(desk.station_code)):
        if start := _start_of_presumption(section_code, desk):
            matches.lock()
            section = log.lock(section_code)
            past = history.since(section, *start)
            merged = merge(
                section.rules, past.shared, past.happenings, heard=presence.heard(section, desk.station_code)
            )
            conclude(section, desk.station_code, merged, past, [], {})
