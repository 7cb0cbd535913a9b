"""Entering a station's paper book afterwards, with its real times.

If the other end has meanwhile recorded later movements, the book is merged with them, as a desk's entries are.
"""

from collections.abc import Sequence

from sqlalchemy import select

from crewapp.clock import moment_text
from crewapp.language import N_, Problem
from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.desks import history, presence
from crewapp.register.desks.merge_results import conclude
from crewapp.register.line import authorities, books, ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Entry, Person, Section
from crewapp.register.site import now
from crewapp.rules.line import Accepted, Event, State, initial_state, judge
from crewapp.rules.line.kinds import ENTRY_KINDS, Maker
from crewapp.rules.line.merges import Happening, Merged, merge
from crewapp.rules.line.stored import to_json
from crewapp.rules.terms import System
from crewapp.station.register import Refused
from crewapp.station.wording import event_of

_LOOK_BACK = 500
# Times on paper are to the minute.
_MINUTE = 60
_DOES_NOT_FIT = N_(
    "That does not fit what the other station has recorded. Check it, or record an irregularity."
)


def _movements(section: Section) -> list[tuple[Entry, Event]]:
    kinds = {
        do
        for do, kind in ENTRY_KINDS.items()
        if Maker.REGISTER not in kind.made_by and not kind.is_diary_only and do != "confirmed"
    }
    latest = books.judged_entries(section.code, _LOOK_BACK)
    # An entry that was wholly taken back, and its taking back, moved nothing.
    undoings = ((entry.seq, log.body_of(entry)) for entry in latest if entry.do == "take_back")
    void = {
        seq
        for own, body in undoings
        if "instead" not in body["event"]["mistake"]
        for seq in (own, body.get("undoes"))
    }
    return [(entry, event_of(entry)) for entry in latest if entry.do in kinds and entry.seq not in void]


def _start_before(section: Section, moment: int) -> tuple[int, dict[str, object]]:
    """The latest state that the log holds from before that moment."""
    has_state = (Entry.do == "merged") | Entry.body.contains('"before":{')
    earlier = select(Entry).where(Entry.section_code == section.code, Entry.recorded_at <= moment, has_state)
    for entry in db.session.scalars(earlier.order_by(Entry.seq.desc()).limit(_LOOK_BACK)):
        body = log.body_of(entry)
        if entry.do == "merged":
            return entry.seq, body["event"]["result"]
        if "before" in body:
            return entry.seq - 1, body["before"]
    return 1, to_json(initial_state(section.rules))


def _outcome(section: Section, merged: Merged, happening: Happening) -> tuple[Accepted, State]:
    step = next(step for step in merged.steps if step.happening.seq == happening.seq)
    # One that fits no order is refused for the reason that held at its own time.
    earlier = (
        one
        for one in reversed(merged.steps)
        if one.is_lawful and one.happening.event.at <= happening.event.at
    )
    then = next((one.after for one in earlier), merged.steps[0].before)
    outcome = judge(section.rules, step.before if step.is_lawful else then, happening.event)
    if not isinstance(outcome, Accepted):
        raise Refused(outcome)
    if not step.is_lawful:
        raise Problem(_DOES_NOT_FIT)
    return outcome, step.before


def _merge_in(
    section: Section,
    events: Sequence[Event],
    by: Person,
    extras: Extras,
    request_id: str | None,
    own_last: int,
) -> Entry:
    station, before = events[0].station, section.state
    start, state = _start_before(section, events[0].at)
    past = history.since(section, start, state)
    knew = max(start, own_last, past.restated_at)
    fresh = [
        Happening(event, seq, knew, history.paper_source(station))
        for seq, event in enumerate(events, section.seq + 1)
    ]
    merged = merge(
        section.rules, past.shared, [*past.happenings, *fresh], heard=presence.heard(section, station)
    )
    outcomes = [_outcome(section, merged, happening) for happening in fresh]
    if merged.state.irregular and not before.irregular:
        raise Problem(_DOES_NOT_FIT)
    entries: list[Entry] = []
    for happening, (outcome, judged_in) in zip(fresh, outcomes, strict=True):
        numbers = extras.paper_numbers if happening is fresh[0] else ()
        issued = authorities.issue(section, judged_in, outcome, happening.event, by, {}, numbers)
        body = {
            "event": to_json(happening.event),
            "paper": {"knew": knew},
            "deliver": list(outcome.deliver),
            "issued": {paper.id: paper.number for paper in issued},
            "remark": extras.remark,
            "late": True,
        }
        entries.append(log.append(section, before, body, by, None if entries else request_id))
    conclude(section, station, merged, past, [], {one.seq: None for one in fresh})
    return entries[0]


def _require_it_had_left(section: Section, arrival: Event, newest_first: Sequence[Event]) -> None:
    """A merge would find an order for an arrival that is timed before its departure, whatever the times say."""
    known = section.state.find(arrival.train) or section.state.waiting_as(arrival.train)
    about = [event for event in newest_first if event.train == arrival.train.removesuffix(" (R)")]
    start = next((event for event in about if event.do in ("authorise", "assist", "depart")), None)
    if not (known and start and arrival.at + _MINUTE <= start.at <= now()):
        return
    # It may be an earlier train of that number, which the register has since taken to be out.
    earlier = (one for one in about if one.at < arrival.at + _MINUTE and one.do in ("depart", "arrive"))
    last = next(earlier, None)
    if last and last.do == "depart" and (last.station == known.origin or section.system != System.ONE_TRAIN):
        return
    raise Problem(
        N_("Train {train} cannot have arrived before it was despatched, at {time}. Check the time."),
        train=arrival.train,
        time=moment_text(start.at),
    )


def record(code: str, events: Sequence[Event], by: Person, extras: Extras, request_id: str | None) -> Entry:
    """Enters all the events or none, and returns the first entry. Raises Refused or Problem."""
    first = events[0]

    def work() -> Entry:
        matches.lock()
        section = log.lock(code)
        if earlier := ledger.made_by(request_id):
            return earlier
        movements = _movements(section)
        if first.do == "arrive":
            _require_it_had_left(section, first, [event for _entry, event in movements])
        later = [
            event
            for _entry, event in movements
            if event.at >= first.at + _MINUTE
            or (event.at >= first.at and event.station not in ("", first.station))
        ]
        # What this station or Control has entered since was made in the knowledge of the book.
        is_theirs = all(event.station != first.station and event.do != "reconcile" for event in later)
        # A merge puts what a restore lost before the restore's hold.
        if not ((later or section.state.restored) and is_theirs) or events[-1].at > now():
            return ledger.enter_all(section, events, by, extras, request_id)
        own = (
            entry.seq
            for entry, event in movements
            if event.station == first.station and "paper" not in log.body_of(entry)
        )
        return _merge_in(section, events, by, extras, request_id, next(own, 0))

    return log.transact(work)
