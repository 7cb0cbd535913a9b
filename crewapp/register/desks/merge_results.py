"""Logging what a merge comes to, and bringing papers, incidents and alarms into line with it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from crewapp.register.alarms import alarm_book
from crewapp.register.desks import bad_entries, breakdowns, history, presence
from crewapp.register.line import log
from crewapp.register.models import Authority, Section
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.merges import Merged, Step
from crewapp.rules.line.stored import to_json
from crewapp.rules.line.unheralded import is_heralded
from crewapp.station.desk_messages import Made
from crewapp.station.papers import fate_of
from crewapp.station.timeline import last_steps


def conclude(
    section: Section,
    station: str,
    merged: Merged,
    past: history.History,
    papers: list[Authority],
    fresh: Mapping[int, Made | None],
    reopened: Mapping[str, str] | None = None,
) -> None:
    """`fresh` has the entries that are new to the log."""
    before, never_sent = section.state, _never_sent(section, station, merged)
    if any(_takes_the_staff_from_a_station(step) for step in never_sent):
        merged = replace(merged, state=replace(merged.state, irregular=True))
    body = {
        "event": to_json(Event("merged", now(), station, result=merged.state)),
        "began": {"seq": past.seq, "state": to_json(past.shared)},
        "steps": last_steps(merged),
        "closed": {**(reopened or {}), **_close(section, papers, merged, past.seq)},
    }
    log.append(section, merged.state, body, None)
    breakdowns.follow(section, merged, past, {seq: dict(made or {}) for seq, made in fresh.items()}, papers)
    bad_entries.make_holds_liftable(section)
    alarm_book.follow_corrected_numbers(section, before, merged.state)
    alarm_book.for_merge(section, before, merged.state, station)
    for step in (one for one in merged.steps if one.happening.seq in fresh):
        alarm_book.for_train_gone(section, step.happening.seq, step.before, step.happening.event)
    judged = {step.happening.seq for step in merged.steps}
    arrivals = {step.happening.seq: (step.before, step.happening.event) for step in never_sent}
    alarm_book.for_arrivals(
        section, judged, arrivals, {step.happening.event.renamed for step in merged.steps}
    )
    alarm_book.end_what_is_over(section, before, section.state, was_merged=True)


def _never_sent(section: Section, reporting: str, merged: Merged) -> list[Step]:
    """Arrivals from a station whose desk has sent everything, and has no such train. The number may be a slip."""
    complete = [
        end
        for end in section.ends
        if (desk := presence.desk_at(end)) and (end == reporting or not presence.is_silent(desk))
    ]
    restated = max(
        (n for n, step in enumerate(merged.steps) if step.happening.event.do == "reconcile"), default=0
    )
    return [
        step
        for step in merged.steps[restated:]
        if (event := step.happening.event).do == "arrive"
        and event.unheralded
        and section.rules.other_end(event.station) in complete
        and not (step.before.waiting_as(event.train) or is_heralded(section.rules, step.before, event))
    ]


def _takes_the_staff_from_a_station(step: Step) -> bool:
    """Then each end believes that it has the staff."""
    was, here = step.before.staff, step.happening.event.station
    return was.place == "station" and was.at != here and step.after.staff.is_at(here)


def _close(section: Section, papers: list[Authority], merged: Merged, began: int) -> dict[str, str]:
    by_entry: dict[int, list[Authority]] = defaultdict(list)
    for paper in papers:
        by_entry[max(paper.entry_seq, began)].append(paper)
    out, closed = by_entry[began], dict[str, str]()
    for step in merged.steps:
        event = step.happening.event
        out = out + by_entry[step.happening.seq]
        # Until Control has restated the section, a train that the register could not place may be out on its paper.
        for paper in out if not step.after.irregular or event.do == "arrive" else ():
            fate = fate_of(section, step.before, step.after, event, paper.train)
            if fate == "cancelled" or (fate == "withdrawn" and not step.after.irregular):
                paper.status, paper.closed_at = fate, event.at
                closed[paper.id] = fate
        out = [paper for paper in out if paper.status == "issued"]
    return closed
