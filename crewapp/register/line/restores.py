"""Holding sections after a restore, and again when a desk shows that the backup lacked something.

The hold is stored as a waiting advice, so that an older desk is held too.
"""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.line import ledger, log
from crewapp.register.models import Entry, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.line import Event, Placed
from crewapp.rules.line.journeys import movements
from crewapp.rules.line.kinds import apply
from crewapp.rules.line.stored import state_from_json, to_json


def hold_every_section() -> None:
    def work() -> None:
        for code in sorted(section.code for section in directory.all_sections()):
            section, event = log.lock(code), Event("restored", now())
            body = {"event": to_json(event), "before": section.stored_state}
            log.append(section, apply(section.rules, section.state, event), body, None)

    log.transact(work)


def end_of_the_backup(section: Section) -> tuple[int, dict[str, Any]] | None:
    """The last entry that the latest restore put back, and the state there. None if there has been no restore."""
    restores = select(Entry).where(
        Entry.section_code == section.code, Entry.do == "restored", Entry.body.contains('"before":{')
    )
    entry = db.session.scalar(restores.order_by(Entry.seq.desc()).limit(1))
    return (entry.seq - 1, log.body_of(entry)["before"]) if entry else None


def hold_for_lost_trains(section: Section, station: str, shared: Mapping[str, Any]) -> None:
    """`shared` is a sealed state that this station's desk was given, and that the log no longer has. It counts once."""
    state = section.state
    lost = tuple(
        Placed(one.train, one.origin)
        for one in movements(state_from_json(shared["state"]))
        if not (state.find(one.train) or state.waiting_as(one.train))
    )
    if lost and not ledger.made_by(shared["seal"]):
        ledger.enter(section, Event("restored", now(), station, placed=lost), None, request_id=shared["seal"])
