"""A section's outlook, with what the register's log adds."""

from functools import cached_property

from crewapp.register.line import authorities, books, changes
from crewapp.register.models import Entry, Section
from crewapp.rules.line.journeys import Account
from crewapp.station import outlook


class Outlook(outlook.Outlook):
    section: Section

    @property
    def latest_grant(self) -> int | None:
        return authorities.latest_grant(self.section.code)

    @cached_property
    def log(self) -> list[Entry]:
        return books.judged_entries(self.section.code)

    @property
    def lately_made(self) -> list[Entry]:
        return books.entries_lately_made(self.section.code, self.now)

    @cached_property
    def account(self) -> Account:
        return changes.account_of(self.section)
