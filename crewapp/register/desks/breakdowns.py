"""Filing the advices and relief papers that a desk took and gave, under the breakdowns that a merge has found."""

from collections.abc import Mapping, Sequence

from sqlalchemy import update

from crewapp.register.breakdowns import (
    advice_alarms,
    advices,
    incidents,
    matches,
    moving_vehicles,
    waiting_advices,
)
from crewapp.register.database import db
from crewapp.register.line import intake
from crewapp.register.line.changes import Span
from crewapp.register.models import Authority, Incident, Record, Section
from crewapp.rules.chain import Ruling
from crewapp.signing import code
from crewapp.station.desk_messages import Made


class DesksAdvices:
    def __init__(self, section: Section, fresh: Mapping[int, Made]) -> None:
        """Stores each advice that these entries carry. `fresh` has them by their numbers in the log."""
        self.section, self.fresh = section, fresh
        self.taken: dict[int, Record] = {}
        for seq, made in fresh.items():
            if (text := made.get("advice")) and (record := intake.keep(code.read(text))):
                self.taken[seq] = record
                record.overrules = made.get("overrules") or record.overrules

    def new_incident(self, span: Span) -> Incident:
        first = next((self.taken[seq] for seq in span.seqs if seq in self.taken), None)
        row = waiting_advices.row_for(first) if first else incidents.obtain(incidents.new_id())
        row.opened_at, row.joined_to, row.first_seq = span.opened_at or row.opened_at, None, None
        return row

    def file(self, spans: Sequence[Span], papers: Sequence[Authority]) -> None:
        taken_back = self._taken_back()
        for span in spans:
            row = db.session.get_one(Incident, span.incident_id)
            for seq in (seq for seq in span.seqs if seq in self.taken and seq not in taken_back):
                record, event = self.taken[seq], self.fresh[seq]["event"]
                if event["do"] == "disabled" and (len(spans) == 1 or event["train"] in span.numbers):
                    # What the register has matched by itself does not rest on the desk's entry.
                    if record.ruling != Ruling.MATCHED:
                        record.ruling = Ruling.ACCEPTED
                    record.filed_under = row.id
                    if not span.is_over:
                        advice_alarms.heard(row, record, event["station"])
            for paper in (
                one for one in papers if one.entry_seq in self.fresh and one.entry_seq in span.seqs
            ):
                if self.fresh[paper.entry_seq]["event"].get("assists") in span.numbers:
                    paper.incident_id = row.id
        for made in self.fresh.values():
            if made["event"]["do"] == "advice_settled":
                self._dismiss(made)
        for record in (self.taken[seq] for seq in taken_back):
            record.ruling, record.overrules = record.ruling or Ruling.DISMISSED, None
        wrong = (
            made["event"]["mistake"]["entry"] for made in self.fresh.values() if "mistake" in made["event"]
        )
        withdrawn = [
            one for entry in wrong for one in advices.withdraw(self.section, entry.get("advice", ""))
        ]
        own = [record.incident_id or "" for record in self.taken.values()]
        # One that no entry could be found a place for still holds its section, as if a phone had sent it.
        matches.apply([*(span.incident_id for span in spans), *withdrawn, *own])
        for record in self.taken.values():
            _point_to_its_breakdown(record)
            if not record.ruling:
                matches.apply([record.incident_id or ""], news=record)

    def _taken_back(self) -> set[int]:
        undone = {made.get("undoes") for made in self.fresh.values()}
        return {seq for seq in self.taken if self.fresh[seq]["number"] in undone}

    def _dismiss(self, made: Made) -> None:
        section, incident_id = self.section, made["event"]["advice"]
        held = db.session.get(Incident, incident_id)
        # The desk may have taken it and dismissed it in the same outage.
        own = next(
            (one for one in self.taken.values() if one.incident_id == incident_id and not one.ruling), None
        )
        if held and own and held.status == "steps-only":
            held.status, held.section_code, held.advice_digest = "unsettled", section.code, own.digest
            own.filed_under = held.id
        if held and held.status == "unsettled" and held.section_code == section.code:
            held.status, held.last_seq = "dismissed", section.seq
            held.settled_note = f"{made['by_name']}: {made.get('remark', '')}"
            db.session.execute(
                update(Record).where(Record.digest == held.advice_digest).values(ruling=Ruling.DISMISSED)
            )
            moving_vehicles.stand_down(section.code, made["event"]["station"])


def _point_to_its_breakdown(advice: Record) -> None:
    """The crew's own incident may have rung an alarm already, so its address must lead on."""
    own = incidents.obtain(advice.incident_id or "")
    if advice.ruling == Ruling.ACCEPTED and own.status in ("steps-only", "dismissed"):
        own.status, own.joined_to = "joined", advice.filed_under
