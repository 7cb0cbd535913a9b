"""The incidents that a merged history holds, with the advices and papers that the desks took and gave."""

from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select, update

from crewapp.register.breakdowns import advice_alarms, incidents, matches, waiting_advices
from crewapp.register.database import db
from crewapp.register.desks.history import History
from crewapp.register.line import intake
from crewapp.register.models import Authority, Incident, Record, Section
from crewapp.rules.chain import Ruling
from crewapp.rules.line import State
from crewapp.rules.line.merges import Merged
from crewapp.signing import code


@dataclass
class _Span:
    train: str
    opened_at: int
    # The entries about it, while the train or its relief was in the section.
    seqs: list[int] = field(default_factory=list)
    is_over: bool = False
    # Its incident may still be under one of these.
    wrong_numbers: set[str] = field(default_factory=set)


def _in_hand(state: State) -> set[str]:
    return {m.train for m in state.on_line if m.trouble} | {m.assists for m in state.on_line if m.assists}


def _spans(merged: Merged, past: History) -> list[_Span]:
    going = {train: _Span(train, 0, [past.seq]) for train in _in_hand(past.shared)}
    spans = list(going.values())
    for step in merged.steps:
        event, in_hand = step.happening.event, _in_hand(step.after)
        if event.do == "renumber" and event.train in going and event.renamed in in_hand:
            going[event.renamed] = going.pop(event.train)
            going[event.renamed].train = event.renamed
            going[event.renamed].wrong_numbers.add(event.train)
        for train in in_hand - set(going):
            spans.append(going.setdefault(train, _Span(train, event.at)))
        for train, span in list(going.items()):
            if train in (event.train, event.assists) or train not in in_hand or not span.seqs:
                span.seqs.append(step.happening.seq)
            if train not in in_hand:
                going.pop(train).is_over = True
    return spans


def _row_for(
    section: Section, span: _Span, known: list[Incident], first_new: int, advices: list[Record]
) -> Incident:
    """Each end may have opened one for the same failure. The later ones then point to the first."""
    old = [seq for seq in span.seqs if seq < first_new]
    same = [
        row
        for row in known
        if row.train in (span.train, *span.wrong_numbers)
        and any((row.first_seq or 0) <= seq <= (row.last_seq or seq) for seq in old)
    ]
    if not same:
        row = waiting_advices.row_for(advices[0]) if advices else incidents.obtain(incidents.new_id())
        row.section_code, row.opened_at, row.joined_to, row.first_seq = (
            section.code,
            span.opened_at or row.opened_at,
            None,
            None,
        )
        return row
    for other in same:
        known.remove(other)
    for other in same[1:]:
        other.status, other.joined_to = "joined", same[0].id
        db.session.execute(
            update(Record).where(Record.filed_under == other.id).values(filed_under=same[0].id)
        )
        db.session.execute(
            update(Authority).where(Authority.incident_id == other.id).values(incident_id=same[0].id)
        )
    return same[0]


def _keep_advice(made: dict[str, Any]) -> Record | None:
    record = intake.keep(code.read(made["advice"])) if made.get("advice") else None
    if record and made.get("overrules"):
        record.overrules = made["overrules"]
    return record


def _point_to_its_breakdown(advice: Record) -> None:
    """The crew's own incident may have rung an alarm already, so its address must lead on."""
    own = incidents.obtain(advice.incident_id or "")
    if advice.ruling == Ruling.ACCEPTED and own.status in ("steps-only", "dismissed"):
        own.status, own.joined_to = "joined", advice.filed_under


def _dismiss(section: Section, made: dict[str, Any], taken: list[Record]) -> None:
    incident_id = made["event"]["advice"]
    held = db.session.get(Incident, incident_id)
    # The desk may have taken it and dismissed it in the same outage.
    own = next((record for record in taken if record.incident_id == incident_id and not record.ruling), None)
    if held and own and held.status == "steps-only":
        held.status, held.section_code, held.advice_digest = "unsettled", section.code, own.digest
        own.filed_under = held.id
    if held and held.status == "unsettled" and held.section_code == section.code:
        held.status, held.last_seq = "dismissed", section.seq
        held.settled_note = f"{made['by_name']}: {made.get('remark', '')}"
        db.session.execute(
            update(Record).where(Record.digest == held.advice_digest).values(ruling=Ruling.DISMISSED)
        )


def follow(
    section: Section, merged: Merged, past: History, fresh: dict[int, dict[str, Any]], papers: list[Authority]
) -> None:
    in_reach = (Incident.status == "open") | ((Incident.status == "closed") & (Incident.last_seq > past.seq))
    known = list(
        db.session.scalars(
            select(Incident)
            .where(Incident.section_code == section.code, in_reach)
            .order_by(Incident.first_seq)
        )
    )
    advices = {seq: record for seq, made in fresh.items() if (record := _keep_advice(made))}
    relief_papers = {paper.entry_seq: paper for paper in papers if paper.advices_seen is not None}
    touched = []
    for span in _spans(merged, past):
        taken = [advices[seq] for seq in span.seqs if seq in advices]
        row = _row_for(section, span, known, min(fresh, default=section.seq), taken)
        row.train, row.status = span.train, "closed" if span.is_over else "open"
        row.first_seq, row.last_seq = (
            min(row.first_seq or max(span.seqs), *span.seqs),
            max(span.seqs) if span.is_over else None,
        )
        for record in taken:
            record.ruling, record.filed_under = Ruling.ACCEPTED, row.id
        for seq in set(span.seqs) & set(advices) if not span.is_over else ():
            advice_alarms.heard(row, advices[seq], fresh[seq]["event"]["station"])
        for seq in set(span.seqs) & set(relief_papers):
            relief_papers[seq].incident_id = row.id
        touched += [row.id, *(record.incident_id or "" for record in taken)]
    for row in known:
        row.status, row.last_seq = "closed", row.last_seq or section.seq
    for made in fresh.values():
        if made and made["event"]["do"] == "advice_settled":
            _dismiss(section, made, list(advices.values()))
    for step in merged.steps:
        # Its entry was taken back.
        if step.happening.seq in advices and step.happening.event.do == "note":
            advices[step.happening.seq].ruling = advices[step.happening.seq].ruling or Ruling.DISMISSED
    # One that no entry could be found a place for still holds its section, as if a phone had sent it.
    matches.apply(touched + [record.incident_id or "" for record in advices.values()])
    for record in advices.values():
        _point_to_its_breakdown(record)
        if not record.ruling:
            matches.apply([record.incident_id or ""], news=record)
