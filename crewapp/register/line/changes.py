"""Applying `rules.line.consequences` to the tables: papers, corrected numbers and incidents.

An entry from the pages is one step. A merge is many, and judges again some that have been applied before.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select, update

from crewapp.register.alarms import alarm_book
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, CorrectedNumber, Entry, Incident, Record, Section
from crewapp.rules.line import State
from crewapp.rules.line.consequences import (
    BreakdownClosed,
    BreakdownConcerned,
    BreakdownOpened,
    NumberCorrected,
    PapersChanged,
    breakdowns_in,
    consequences_of,
)
from crewapp.rules.line.journeys import Account, PaperStatus, began_at, first_account, journey_id
from crewapp.rules.line.merges import Step


@dataclass
class Span:
    """One breakdown, over the steps that are being applied."""

    # Each that its train has had. The last is the right one.
    numbers: list[str]
    opened_at: int = 0
    # The entries that concern it.
    seqs: list[int] = field(default_factory=list)
    # The entry whose taking back opened it again.
    reopened: int = 0
    is_over: bool = False
    incident_id: str = ""


@dataclass
class Applied:
    account: Account
    # The journey that each entry names, by the entry's number.
    about: dict[int, str] = field(default_factory=dict)
    spans: list[Span] = field(default_factory=list)
    # The new status of each paper whose status has changed.
    closed: dict[str, str] = field(default_factory=dict)
    # The right number of each train in the section, by the number that it had, where those differ.
    corrected: dict[str, str] = field(default_factory=dict)

    @property
    def logged(self) -> dict[str, Any]:
        """For the body of the entry that these changes count through."""
        return {"closed": self.closed, "account": self.account.to_json()}


def account_of(section: Section) -> Account:
    if section.stored_account:
        return Account.from_json(section.stored_account)
    return _first_account(section, section.seq, section.state)


def present_number(paper: Authority) -> str:
    """Of the train that a live paper was given to."""
    journey = account_of(paper.section).of_paper(paper.entry_seq, paper.train)
    return journey.train if journey else paper.present_train


def _account_at(section: Section, seq: int, state: State) -> Account:
    """As it stood at an earlier entry."""
    logged = select(Entry).where(
        Entry.section_code == section.code, Entry.seq <= seq, Entry.body.contains('"account":{')
    )
    entry = db.session.scalar(logged.order_by(Entry.seq.desc()).limit(1))
    return Account.from_json(log.body_of(entry)["account"]) if entry else _first_account(section, seq, state)


def _first_account(section: Section, seq: int, state: State) -> Account:
    was_live = Authority.status == "issued"
    if seq < section.seq:
        since = select(Entry).where(Entry.section_code == section.code, Entry.seq > seq)
        closed = (one for entry in db.session.scalars(since) for one in log.body_of(entry).get("closed", ()))
        was_live |= Authority.id.in_(list(closed))
    papers = select(Authority.entry_seq, Authority.train).where(
        Authority.section_code == section.code, Authority.entry_seq <= seq, was_live
    )
    return first_account(state, [(at, train) for at, train in db.session.execute(papers)], seq)


def apply(
    section: Section,
    began: int,
    shared: State,
    steps: Sequence[Step],
    new_incident: Callable[[Span], Incident],
) -> Applied:
    """`shared` is the state at entry `began`, from which the steps run. The caller logs the result."""
    stored, is_judged_again = account_of(section), began < section.seq
    start = _account_at(section, began, shared) if is_judged_again else stored
    going = {journey: Span([train]) for journey, train in breakdowns_in(shared, start).items()}
    applied = Applied(start, spans=list(going.values()))
    fates: dict[str, tuple[PaperStatus, int]] = {}
    numbers = {one.id: one.train for one in start.journeys if is_judged_again}
    for step in steps:
        seq, event = step.happening.seq, step.happening.event
        followed = consequences_of(section.rules, applied.account, step)
        applied.account, applied.about[seq] = followed.account, followed.about
        for change in followed.changes:
            match change:
                case PapersChanged(journey, status):
                    fates[journey] = status, event.at
                case NumberCorrected(journey, _was, train):
                    numbers[journey] = train
                    if journey in going:
                        going[journey].numbers.append(train)
                case BreakdownOpened(journey, train):
                    going[journey] = Span(
                        [train], event.at, reopened=step.happening.undoes if event.mistake else 0
                    )
                    applied.spans.append(going[journey])
                case BreakdownConcerned(journey):
                    going[journey].seqs.append(seq)
                case BreakdownClosed(journey):
                    going.pop(journey).is_over = True
    live = [one.id for one in start.journeys if one.status == "issued"] if is_judged_again else None
    applied.closed = _settle_papers(section, began, fates, live)
    _correct_numbers(section, numbers)
    now = {one.id: one.train for one in applied.account.journeys} | numbers
    applied.corrected = {
        one.train: now[one.id] for one in stored.journeys if now.get(one.id, one.train) != one.train
    }
    alarm_book.correct_numbers(section, applied.corrected)
    if applied.spans or is_judged_again:
        _settle_incidents(section, began, applied.spans, new_incident)
    section.stored_account = applied.account.to_json()
    return applied


def _settle_papers(
    section: Section, began: int, fates: dict[str, tuple[PaperStatus, int]], live: list[str] | None
) -> dict[str, str]:
    """With `live`, those journeys' papers and any issued since are judged afresh, and are live unless `fates` says not."""
    if not fates and live is None:
        return {}
    given = Authority.entry_seq.in_(
        [began_at(one) for one in (*fates, *(live or ())) if began_at(one) <= began]
    )
    papers = select(Authority).where(
        Authority.section_code == section.code, given | (Authority.entry_seq > began)
    )
    closed: dict[str, str] = {}
    for paper in db.session.scalars(papers):
        status, at = fates.get(journey_id(paper.entry_seq, paper.train), ("issued", 0))
        if status != paper.status:
            closed[paper.id] = status
        # The time may change by itself, when word that a train was out gives way to its arrival.
        if paper.id in closed or at:
            paper.status, paper.closed_at = status, None if status == "issued" else at
    return closed


def _correct_numbers(section: Section, numbers: dict[str, str]) -> None:
    if not numbers:
        return
    rows = select(CorrectedNumber).where(
        CorrectedNumber.section_code == section.code, CorrectedNumber.journey.in_(numbers)
    )
    stored = {row.journey: row for row in db.session.scalars(rows)}
    for journey, train in numbers.items():
        if journey in stored:
            stored[journey].train = train
        elif journey != journey_id(began_at(journey), train):
            db.session.add(CorrectedNumber(section_code=section.code, journey=journey, train=train))


def _entries_of(row: Incident, section: Section) -> list[int]:
    """An earlier release recorded only where an incident began and ended."""
    return row.entry_seqs or list(range(row.first_seq or section.seq, (row.last_seq or section.seq) + 1))


def _settle_incidents(
    section: Section, began: int, spans: list[Span], new_incident: Callable[[Span], Incident]
) -> None:
    reach = min((span.reopened - 1 for span in spans if span.reopened), default=began)
    in_reach = (Incident.status == "open") | ((Incident.status == "closed") & (Incident.last_seq > reach))
    rows = (
        select(Incident).where(Incident.section_code == section.code, in_reach).order_by(Incident.first_seq)
    )
    known = {row: _entries_of(row, section) for row in db.session.scalars(rows)}
    for span in spans:
        own = {*span.seqs, span.reopened}
        same = [
            row
            for row, seqs in known.items()
            if row.train in span.numbers
            and (not own.isdisjoint(seqs) or (not span.opened_at and min(seqs) <= began))
        ]
        earlier = {seq for row in same for seq in known.pop(row) if seq <= began}
        row = same[0] if same else new_incident(span)
        # Each end may have opened one for the same failure.
        for other in same[1:]:
            _join(other, row)
        seqs = sorted({*earlier, *span.seqs}) or [began]
        row.section_code, row.train, row.entry_seqs = section.code, span.numbers[-1], seqs
        row.status, row.last_seq = ("closed", seqs[-1]) if span.is_over else ("open", None)
        row.first_seq, span.incident_id = min(row.first_seq or seqs[0], seqs[0]), row.id
    for row in known:
        row.status, row.last_seq = "closed", row.last_seq or section.seq


def _join(other: Incident, main: Incident) -> None:
    other.status, other.joined_to = "joined", main.id
    db.session.execute(update(Record).where(Record.filed_under == other.id).values(filed_under=main.id))
    db.session.execute(update(Authority).where(Authority.incident_id == other.id).values(incident_id=main.id))
