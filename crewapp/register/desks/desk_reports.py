"""A desk's report: who it is, how many entries it has made, and those that the register has not had."""

import json
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.desks import enrolment, history, presence, presumptions, uploads
from crewapp.register.desks.shapes import require_shape
from crewapp.register.line import changes, ledger, log, restores
from crewapp.register.models import Desk, DeskEntry, Section
from crewapp.register.office import directory
from crewapp.register.people import keyring
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.signing import keys
from crewapp.station.desk_messages import Known, Report

MOST_ENTRIES = 250
_MOST_EVER = 2**31


@dataclass(frozen=True)
class Signed:
    text: str
    signature: bytes

    @classmethod
    def of(cls, sent: Any) -> "Signed":
        return cls(str(sent["text"]), bytes.fromhex(sent["signature"]))

    def read(self, point: bytes) -> dict[str, Any]:
        self.require_signed_by(point)
        return dict(json.loads(self.text))

    def require_signed_by(self, point: bytes) -> None:
        if not keys.verifies(point, self.text.encode(), self.signature):
            raise ValueError("the signature is wrong")


def _numbered(entries: list[Signed], after: int) -> dict[int, Signed]:
    """They come in order, so one whose number cannot be read takes the next place, and is set aside there."""
    numbered = {}
    for entry in entries:
        try:
            stated = json.loads(entry.text)["number"]
        except (ValueError, TypeError, KeyError, RecursionError):
            stated = None
        after = stated if type(stated) is int else after + 1
        numbered[after] = replace(entry, text=entry.text.replace("\x00", " "))
    return numbered


def take(desk: Desk, report: Signed, entries: list[Signed]) -> bool:
    """Returns whether all have come. A long outage's take several reports, and are merged after the last."""
    said = report.read(desk.key.point)
    require_shape(said, Report, "the report")
    if not 0 <= said["oldest"] <= said["made"] + 1 < _MOST_EVER:
        raise ValueError("its numbers are out of order")
    for entry in entries:
        entry.require_signed_by(desk.key.point)
    numbered = _numbered(entries, desk.received)

    def work() -> None:
        if numbered or said["made"] > desk.received:
            matches.lock()
            db.session.refresh(desk)
        if desk.ended_at is not None:
            return
        # A desk sends its oldest first, so whatever lies before that is gone.
        if said["oldest"] > desk.received + 1:
            enrolment.note_gap(desk, None)
            desk.received = said["oldest"] - 1
        while entry := numbered.get(desk.received + 1):
            desk.received += 1
            db.session.add(
                DeskEntry(kid=desk.kid, number=desk.received, text=entry.text, signature=entry.signature)
            )
        if desk.received == said["made"]:
            _be_in_touch(desk, int(said["counted"]), is_news=bool(numbered) or desk.has_gap)
            _keep_what_was_lost(desk, said.get("knew", []))

    log.transact(work)
    return bool(desk.received == said["made"])


def _keep_what_was_lost(desk: Desk, knew: list[Known]) -> None:
    """The next briefing replaces what the desk knows, which after a restore may be more than the register does."""
    own = {section.code: section for section in directory.sections_at(desk.station_code)}
    for known in sorted(knew, key=lambda one: one["section"]):
        section, shared = own.get(known["section"]), known["shared"]
        is_behind = section and shared["head"] != section.head and history.is_sealed(section, shared)
        if section and is_behind and not history.is_ours(section, shared):
            restores.hold_for_lost_trains(log.lock(section.code), desk.station_code, shared)


def _end_doubt(section: Section, station: str) -> None:
    """Unless the other end has received a staff that this station still shows as its own. Then they must speak."""
    if receipt := changes.account_of(section).unsent_staff:
        alarm_book.for_unsent_staff(section, receipt, section.rules.other_end(station))
    else:
        ledger.enter(section, Event("heard_from", now(), station), None)


def _be_in_touch(desk: Desk, counted: int, *, is_news: bool) -> None:
    keyring.keep_valid(desk.key)
    unmerged = (
        select(DeskEntry).where(DeskEntry.kid == desk.kid, DeskEntry.seq.is_(None)).order_by(DeskEntry.number)
    )
    if is_news and (entries := list(db.session.scalars(unmerged))):
        uploads.take_in(desk, entries, counted)
    if presence.is_silent(desk):
        presumptions.judge_again(desk)
    for section in directory.sections_at(desk.station_code):
        if section.state.unsure == desk.station_code:
            _end_doubt(log.lock(section.code), desk.station_code)
    desk.heard_at, desk.released_until = now(), 0
