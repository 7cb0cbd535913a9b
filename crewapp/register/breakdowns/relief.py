"""Sending help: one hand-over for all three systems, which rests on the advice in force."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from crewapp.register.alarms import alarm_book
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.stored_papers import gather, read_stored, standing_of
from crewapp.register.line import authorities, changes, ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Authority, Entry, Incident, Person
from crewapp.register.office import editions
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event, damage
from crewapp.rules.zonal import relief_speeds
from crewapp.station import relief_form
from crewapp.station.breakdown import Breakdown


@dataclass(frozen=True)
class Briefing:
    """What is known of a breakdown, for whoever writes the assisting engine's paper."""

    breakdown: Incident | None
    # Those that stand. The first is in force.
    advices: list[Paper]

    @classmethod
    def of(cls, section_code: str, train: str) -> "Briefing":
        breakdown = incidents.open_for(section_code, train)
        return cls(breakdown, gather([breakdown.id]).standing().advices(breakdown.id) if breakdown else [])

    @property
    def mark(self) -> str:
        return relief_form.mark_of(self.advices)

    def links(self, written: dict[str, Any]) -> dict[str, Any]:
        return relief_form.links(self.advices, written)


def breakdown_of(incident: Incident | None) -> Breakdown:
    return Breakdown.of(gather([incident.id]).standing(), incident.id) if incident else Breakdown()


def live_paper(section_code: str, train: str) -> Authority | None:
    return next(
        (
            paper
            for paper in authorities.live(section_code)
            if paper.code and changes.present_number(paper) == train
        ),
        None,
    )


@dataclass(frozen=True)
class HandOver:
    """An assisting engine's paper, and how it stands."""

    paper: Authority
    says: Mapping[str, Any]
    advice: Paper | None
    correction: Paper | None
    acknowledgement: Paper | None
    # Every place that the advices give, if they differ.
    places: str = ""

    @classmethod
    def of(cls, paper: Authority) -> "HandOver":
        standing = standing_of(read_stored(paper.code))
        says = standing.papers[paper.id].says
        return cls(
            paper,
            says,
            standing.papers.get(says.get("rests_on", "")),
            standing.latest_word(paper.id),
            standing.acknowledgement_of(paper.id),
            standing.places_in_dispute(paper.incident_id or ""),
        )


def handed_to(section_code: str, train: str) -> HandOver | None:
    paper = live_paper(section_code, train)
    return HandOver.of(paper) if paper else None


def send(
    section_code: str,
    event: Event,
    by: Person,
    written: dict[str, Any],
    *,
    mark: str | None = None,
    in_place_of: str = "",
    request_id: str | None = None,
) -> Entry:
    """`mark` is the briefing's when the form was opened. `in_place_of` is the engine whose unused paper is taken back."""

    def work() -> Entry:
        section = log.lock(section_code)
        if earlier := ledger.made_by(request_id):
            return earlier
        briefing = Briefing.of(section_code, event.assists)
        relief_form.require_unchanged(briefing.advices, mark)
        by_day, by_night = relief_speeds(
            section.relief_speed, section.relief_night_speed, editions.for_stations()
        )
        particulars = written | briefing.links(written) | {"speed": by_day, "night_speed": by_night}
        if in_place_of:
            if old := live_paper(section_code, in_place_of):
                particulars |= relief_form.in_place_of(old.id, read_stored(old.code).document, written)
            ledger.enter(section, Event("withdraw", event.at, event.station, in_place_of), by)
        for report in damage.report_for(section.state, event, event.assists, written.get("cause")):
            ledger.enter(section, report, by)
        seen = tuple(advice.digest for advice in briefing.advices)
        entry = ledger.enter(
            section,
            replace(event, speed=by_day),
            by,
            Extras(particulars=particulars, advices_seen=seen),
            request_id,
        )
        if briefing.breakdown:
            alarm_book.mark_incident_seen(briefing.breakdown.id, by)
        return entry

    return log.transact(work)
