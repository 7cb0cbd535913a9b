"""A section's outlook, with what the desk's own book can add."""

from dataclasses import dataclass

from crewapp.desk.book import Book, Entry, Issued, Section
from crewapp.rules.line import Movement
from crewapp.rules.line.journeys import Account
from crewapp.station import outlook
from crewapp.station.breakdown import Breakdown
from crewapp.station.register import WaitingAdvice
from crewapp.station.timeline import ENTRIES_TO_READ, LATEST_ENTRIES, timeline
from crewapp.station.wording import in_order_of_time


@dataclass(frozen=True, kw_only=True)
class Outlook(outlook.Outlook):
    section: Section
    book: Book
    incidents = ()

    @property
    def log(self) -> list[Entry]:
        return self.section.judged_entries(ENTRIES_TO_READ)

    @property
    def lately_made(self) -> list[Entry]:
        # The register's own come first, and there are never more of them than this.
        latest = self.section.entries[-4 * ENTRIES_TO_READ :]
        return in_order_of_time(entry for entry in latest if entry.do != "merged")[-LATEST_ENTRIES:]

    @property
    def account(self) -> Account:
        return self.section.account

    @property
    def latest_grant(self) -> int | None:
        return next(
            (entry.seq for entry in reversed(self.section.entries) if entry.do in ("authorise", "assist")),
            None,
        )

    @property
    def neighbours(self) -> list[Section]:
        return [one for one in self.book.sections.values() if one is not self.section]

    @property
    def pilot_guard_name(self) -> str:
        return str(self.section.pilot_guard["name"]) if self.section.pilot_guard else ""

    @property
    def waiting_advices(self) -> list[WaitingAdvice]:
        return [
            WaitingAdvice(one["id"], self.section.code, one["opened_at"], one["says"])
            for one in self.section.waiting_advices
            if one["id"] in self.state.unsettled
        ]

    def known_until(self, movement: Movement, /) -> int:
        return self.now if self.is_in_touch or self.is_expected(movement) else self.apart_since or self.now

    def breakdown(self, train: str, /) -> Breakdown:
        return Breakdown.of(self.section.standing(), train) if train else Breakdown()

    def papers_of(self, train: str) -> list[Issued]:
        return self.section.live_papers_of(train)

    def can_take_back(self, _person: object = None) -> list[Entry]:
        steps = timeline(self.log)
        own = {
            step.seq
            for step in steps
            if step.before is not None and step.event.get("station") == self.station
        }
        return [entry for entry in self.log if entry.seq in own]
