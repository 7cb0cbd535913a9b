"""A section's outlook, with what the desk's own book can add."""

from dataclasses import dataclass

from crewapp.desk.book import Book, Entry, Issued, Section
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.undoing import RESTATING
from crewapp.station import outlook
from crewapp.station.register import WaitingAdvice
from crewapp.station.wording import Logged, event_of

LATEST_ENTRIES = 8


@dataclass(frozen=True, kw_only=True)
class Outlook(outlook.Outlook):
    section: Section
    book: Book
    incidents = ()

    @property
    def latest_entries(self) -> list[Entry]:
        return self.section.entries[: -LATEST_ENTRIES - 1 : -1]

    @property
    def latest_grant(self) -> int | None:
        return next(
            (entry.seq for entry in reversed(self.section.entries) if entry.do in ("authorise", "assist")),
            None,
        )

    @property
    def occasional_entries(self) -> list[list[outlook.Do]]:
        """Deputing needs the list of people."""
        return [[do for do in group if do != "depute"] for group in super().occasional_entries]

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

    def mistake_in(self, entry: Logged) -> Mistake | None:
        own, *later = self.section.entries[[one.seq for one in self.section.entries].index(entry.seq) :]
        return Mistake(own.before, event_of(own), tuple(map(event_of, later))) if own.before else None

    def papers_of(self, train: str) -> list[Issued]:
        return [paper for paper in self.section.live if self.state.bearer_of(paper.train) == train]

    def can_take_back(self, _person: object = None) -> list[Entry]:
        own = []
        for entry in self.latest_entries:
            if entry.do in RESTATING or entry.before is None:
                break
            if ENTRY_KINDS[entry.do].can_be_taken_back:
                own.append(entry)
        return own
