"""Logging what a merge comes to, and bringing papers, incidents and alarms into line with it."""

from collections.abc import Mapping

from sqlalchemy import update

from crewapp.register.alarms import alarm_book
from crewapp.register.database import db
from crewapp.register.desks import bad_entries, history
from crewapp.register.desks.breakdowns import DesksAdvices
from crewapp.register.line import changes, log
from crewapp.register.models import Authority, Entry, Section
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.merges import Merged
from crewapp.rules.line.stored import event_from_json, to_json
from crewapp.station.desk_messages import Made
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
    """`fresh` has the entries that are new to the log, and `papers` those that they gave. `reopened` is not read."""
    before, advices = section.state, DesksAdvices(section, {seq: made for seq, made in fresh.items() if made})
    applied = changes.apply(section, past.seq, past.shared, merged.steps, advices.new_incident)
    body = {
        "event": to_json(Event("merged", now(), station, result=merged.state)),
        "began": {"seq": past.seq, "state": to_json(past.shared)},
        "steps": last_steps(merged),
        **applied.logged,
    }
    log.append(section, merged.state, body, None)
    named = [
        {"section_code": section.code, "seq": seq, "journey": one}
        for seq, one in applied.about.items()
        if one
    ]
    if named:
        db.session.execute(update(Entry), named)
    advices.file(applied.spans, papers)
    bad_entries.make_holds_liftable(section)
    alarm_book.for_merge(
        section, before, merged.state, station, applied.corrected, list(filter(None, fresh.values()))
    )
    for step in (one for one in merged.steps if one.happening.seq in fresh):
        alarm_book.for_train_gone(section, step.happening.seq, step.before, step.happening.event)
    for seq in (seq for seq, made in fresh.items() if made and "mistake" in made["event"]):
        body = log.body_of(db.session.get_one(Entry, (section.code, seq)))
        if mistake := event_from_json(body["event"]).mistake:
            alarm_book.undo_entry(section, body.get("undoes", 0), mistake)
    judged = {step.happening.seq for step in merged.steps}
    arrivals = {step.happening.seq: (step.before, step.happening.event) for step in merged.never_sent}
    alarm_book.for_arrivals(
        section, judged, arrivals, {step.happening.event.renamed for step in merged.steps}
    )
    alarm_book.end_what_is_over(section, before, section.state, was_merged=True)
