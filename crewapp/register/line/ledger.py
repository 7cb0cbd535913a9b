"""Entering an event: it is judged, logged, and its papers and incidents follow, all in one transaction.

If the server's date disagrees with its steady clock, a `departure_retimed` entry comes first, so that the
audit can replay the 15 minutes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sqlalchemy import bindparam, select

from crewapp.clock import moment_text
from crewapp.language import N_, Problem
from crewapp.register.alarms import alarm_book
from crewapp.register.breakdowns import incidents, moving_vehicles
from crewapp.register.database import db
from crewapp.register.line import authorities, changes, following_interval, log
from crewapp.register.models import Entry, Person, Section
from crewapp.register.site import now
from crewapp.rules.line import Event, Refusal, State, judge
from crewapp.rules.line.kinds import ENTRY_KINDS, apply
from crewapp.rules.line.merges import Happening, Step
from crewapp.rules.line.stored import to_json
from crewapp.station.register import Refused


@dataclass(frozen=True)
class Extras:
    """What is recorded beside an event, and plays no part in judging it."""

    remark: str = ""
    # Written on paper during an outage and entered afterwards, with the event's real time.
    late: bool = False
    paper_numbers: tuple[str, ...] = ()
    # Where and how a disabled train stands, for an assisting engine's paper.
    particulars: dict[str, Any] = field(default_factory=dict)
    incident_id: str = ""
    # The digests of the advices that stood when that paper was written.
    advices_seen: tuple[str, ...] = ()
    # For an entry that replaces the whole state: the last entry that its author had seen.
    seen_seq: int | None = None
    # For `take_back`: that entry's number.
    undoes: int = 0
    # Not read: the papers to reopen are worked out.
    reopens: tuple[str, ...] = ()
    # For an arrival by scan: the paper's digest.
    gives_up: str = ""


NO_EXTRAS = Extras()
_BY_REQUEST = select(Entry).where(Entry.request_id == bindparam("request_id"))
_MOVES = (
    "authorise",
    "assist",
    "depart",
    "arrive",
    "banker_back",
    "staff_sent",
    "staff_received",
    "reconcile",
)


def enter(
    section: Section,
    event: Event,
    by: Person | None,
    extras: Extras = NO_EXTRAS,
    request_id: str | None = None,
) -> Entry:
    """The section must be locked, and the caller commits. Raises Refused before changing anything."""
    if extras.seen_seq not in (None, section.seq):
        raise Problem(
            N_("The register has changed since you opened this form. Check it, then send the form again.")
        )
    if extras.late:
        _require_in_order(section, event)
    else:
        # Read under the lock, so that time spent waiting for it is not counted toward an interval.
        event = replace(event, at=now())
    before = section.state
    retimed = _retiming_for(section, before, event, is_late=extras.late)
    if retimed:
        before = apply(section.rules, before, retimed)
    outcome = judge(section.rules, before, event)
    if isinstance(outcome, Refusal):
        raise Refused(outcome)
    if event.do == "withdraw" and authorities.given_up_already(section):
        raise Problem(
            N_("Its ticket has been given up at the other end, so the train has left. Record the departure.")
        )
    if retimed:
        log.append(section, before, {"event": to_json(retimed)}, None)
    issued = authorities.issue(
        section, before, outcome, event, by, extras.particulars, extras.paper_numbers if extras.late else None
    )
    if event.do == "assist":
        breakdown = incidents.open_for(section.code, event.assists)
        for paper in issued:
            paper.incident_id, paper.advices_seen = (
                breakdown.id if breakdown else None,
                list(extras.advices_seen),
            )
    step = Step(Happening(event, section.seq + 1, section.seq, undoes=extras.undoes), before, outcome.state)
    applied = changes.apply(
        section,
        section.seq,
        before,
        [step],
        lambda _span: incidents.obtain(extras.incident_id or incidents.new_id()),
    )
    body = {
        "event": to_json(event),
        "deliver": list(outcome.deliver),
        "issued": {paper.id: paper.number for paper in issued},
        **applied.logged,
        "remark": extras.remark,
        "late": extras.late,
        "before": to_json(before) if ENTRY_KINDS[event.do].can_be_taken_back else None,
        "undoes": extras.undoes,
        "gives_up": extras.gives_up,
        "staff": to_json(before.staff) if event.do == "hand_over_charge" else None,
    }
    entry = log.append(section, outcome.state, body, by, request_id)
    entry.journey = applied.about[entry.seq] or None
    if extras.undoes or event.renamed:
        alarm_book.for_arrivals(section, [extras.undoes], {}, [event.renamed])
    if event.mistake:
        alarm_book.undo_entry(section, extras.undoes, event.mistake)
    if by:
        alarm_book.for_entry(section, before, outcome.state, event, extras.remark)
    alarm_book.end_what_is_over(section, before, outcome.state)
    if any(span.is_over or event.do in ("arrive", "train_is_out", "take_back") for span in applied.spans):
        moving_vehicles.follow(section.code, "" if event.do == "reconcile" else event.station)
    return entry


def _retiming_for(section: Section, state: State, event: Event, *, is_late: bool) -> Event | None:
    """An entry that goes before any whose judging reads the last departure's date, so that the audit reads the same."""
    if not (event.do in ("authorise", "reconcile") or event.unheralded):
        return None
    retiming = following_interval.retiming(section, state)
    # The paper book has its own times, and is mostly entered after a restart, when too little time has been counted.
    return retiming.event if retiming and (retiming.is_earlier or not is_late) else None


def retime_before_a_merge(section: Section) -> None:
    """A desk counts real time, so a departure that is dated too late would make its next train seem too soon."""
    retiming = following_interval.retiming(section, section.state, however_old=True)
    if retiming and retiming.is_earlier:
        enter(section, retiming.event, None)


def _require_in_order(section: Section, event: Event) -> None:
    """A late entry is judged against the present state, which is fair only if nothing has moved since its time."""
    if event.at > now():
        raise Problem(N_("That time has not come yet."))
    arriving = section.state.find(event.train) if event.do == "arrive" else None
    earliest = arriving.departed_at if arriving else None
    if event.do in ("authorise", "depart"):
        moves = select(Entry).where(Entry.section_code == section.code, Entry.do.in_(_MOVES))
        latest = db.session.scalar(moves.order_by(Entry.seq.desc()).limit(1))
        earliest = log.body_of(latest)["event"]["at"] if latest else None
    # Times on paper are to the minute. One that has not come yet is from a clock that has since been put right.
    if earliest is not None and earliest <= now() and event.at < earliest - earliest % 60:
        raise Problem(
            N_(
                "The register already has a later movement, at {time}. Enter papers in the order they happened, or record an irregularity."
            ),
            time=moment_text(earliest),
        )


def made_by(request_id: str | None) -> Entry | None:
    """The entry of a form that has been sent before."""
    return db.session.scalar(_BY_REQUEST, {"request_id": request_id}) if request_id else None


def enter_all(
    section: Section, events: Sequence[Event], by: Person | None, extras: Extras, request_id: str | None
) -> Entry:
    first = enter(section, events[0], by, extras, request_id)
    for event in events[1:]:
        enter(section, event, by, replace(extras, paper_numbers=()))
    return first


def record(
    section_code: str,
    events: Sequence[Event],
    by: Person | None,
    extras: Extras = NO_EXTRAS,
    request_id: str | None = None,
) -> Entry:
    """Enters all the events or none, and returns the first entry, to which any papers belong. A repeated request returns its earlier entry."""

    def work() -> Entry:
        section = log.lock(section_code)
        if earlier := made_by(request_id):
            return earlier
        return enter_all(section, events, by, extras, request_id)

    return log.transact(work)
