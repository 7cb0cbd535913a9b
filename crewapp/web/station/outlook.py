"""A section's outlook, with what the pages add."""

from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.relief import breakdown_of
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import authorities, following_interval, mistakes, outlook
from crewapp.register.models import Authority, Entry, Incident, Person, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.station.breakdown import Breakdown
from crewapp.web.access import as_pilot_guard, me

MOST_WAITING_SHOWN = 5


class Outlook(outlook.Outlook):
    @classmethod
    def of(cls, section: Section, station: str = "") -> "Outlook":
        silent = presence.silent_at(section.rules.other_end(station)) if station else None
        state, moment = section.state, now()
        is_from_here = state.last_departure and state.last_departure.station == station
        if retiming := following_interval.retiming(section, state) if is_from_here else None:
            state, moment = state.with_last_departure_at(retiming.event.left_at), retiming.event.at
        apart_since, is_doubted = silent.heard_at if silent else None, bool(retiming and retiming.is_notable)
        return cls(section, state, station, moment, apart_since, is_clock_in_doubt=is_doubted)

    def can_take_back(self, _person: object = None) -> list[Entry]:
        return mistakes.open_to(me(), self.log)

    @property
    def neighbours(self) -> list[Section]:
        return [one for one in directory.working_sections(self.station) if one.code != self.section.code]

    @property
    def giver(self) -> str:
        return as_pilot_guard(self.section)

    @property
    def pilot_guard_name(self) -> str:
        person = db.session.get(Person, self.state.pilot_guard) if self.state.pilot_guard else None
        return person.name if person else ""

    def breakdown(self, train: str, /) -> Breakdown:
        return breakdown_of(incidents.open_for(self.section.code, train))

    def papers_of(self, train: str) -> list[Authority]:
        return [
            paper
            for paper in authorities.live(self.section.code)
            if self.account.of_paper(paper.entry_seq, paper.train) == self.account.of_train(train)
        ]

    @property
    def incidents(self) -> list[Incident]:
        return incidents.listed(None, ("unsettled", "open"), MOST_WAITING_SHOWN, self.section.code)
