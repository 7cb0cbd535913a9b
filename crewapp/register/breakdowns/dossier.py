"""Everything known about one incident: the phones' records, the register's entries and the papers issued."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

from sqlalchemy import func, select
from sqlalchemy.orm import undefer

from crewapp.register.breakdowns import stored_papers
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, Entry, Incident, IncidentNote, Key, Record
from crewapp.rules import chain
from crewapp.rules.chain import Standing
from crewapp.rules.line.journeys import began_at
from crewapp.rules.line.kinds import DIARY_ONLY
from crewapp.signing import code
from crewapp.signing.fields import KINDS
from crewapp.signing.payload import Document
from crewapp.station.breakdown import Breakdown
from crewapp.station.timeline import LATEST_ENTRIES
from crewapp.station.wording import in_order_of_time

_MOST_UNVOUCHED = 100


@dataclass(frozen=True)
class Paper:
    """A phone's record, read."""

    record: Record
    document: Document
    # The owner of the key, named only when the signature is his.
    signer: Key | None
    strokes: bytes = b""


@dataclass(frozen=True)
class Dossier:
    incident: Incident
    papers: list[Paper]
    entries: list[Entry]
    authorities: list[Authority]
    standing: Standing = field(default_factory=lambda: chain.standing([]))

    @property
    def documents(self) -> list[Paper]:
        return [paper for paper in self.papers if KINDS[paper.record.kind].statement]

    def paper(self, digest: str) -> Paper | None:
        return next((paper for paper in self.papers if paper.record.digest == digest), None)

    @cached_property
    def breakdown(self) -> Breakdown:
        return Breakdown.of(self.standing, self.incident.id)

    @cached_property
    def ids(self) -> set[str]:
        """Its own, and those of the other phones' records of the same breakdown."""
        return _with_joined(self.incident)

    @cached_property
    def all_entries(self) -> list[Entry]:
        """From the train's own authority onward, as they happened."""
        return in_order_of_time({*self.entries, *_entries_of_the_train(self.incident, self.entries)})

    @cached_property
    def own_papers(self) -> list[Authority]:
        """The ticket that the train itself ran on, if it had one."""
        given = [entry.seq for entry in self.all_entries if entry not in self.entries]
        issued = select(Authority).where(
            Authority.section_code == self.incident.section_code,
            Authority.entry_seq.in_(given),
            Authority.code != "",
        )
        return list(db.session.scalars(issued.order_by(Authority.entry_seq, Authority.serial)))

    @cached_property
    def trains(self) -> set[str]:
        """The present numbers of the train and of its assisting engines."""
        return {self.incident.train, *(one.present_train for one in self.entries if one.do == "assist")}

    def number_now(self, train: str, at: int) -> str:
        """The right number of the train that was known by this one at that time."""
        for entry in self.all_entries:
            if (entry.do, entry.train) == ("renumber", train) and entry.recorded_at >= at:
                train = log.body_of(entry)["event"].get("renamed", train)
        return train

    @cached_property
    def reached(self) -> dict[int, int]:
        """When each of a desk's entries reached the register, by its number. That is not kept for a note."""
        merges = select(Entry.recorded_at).filter_by(section_code=self.incident.section_code, do="merged")
        times = {
            entry.seq: db.session.scalar(merges.where(Entry.seq > entry.seq).order_by(Entry.seq).limit(1))
            for entry in self.all_entries
            if "desk" in log.body_of(entry) and entry.do not in DIARY_ONLY
        }
        return {seq: at for seq, at in times.items() if at}

    @cached_property
    def notes(self) -> list[IncidentNote]:
        written = select(IncidentNote).where(IncidentNote.incident_id.in_(self.ids))
        return list(db.session.scalars(written.order_by(IncidentNote.at, IncidentNote.id)))


def _entries_of_the_train(incident: Incident, entries: list[Entry]) -> list[Entry]:
    if not entries:
        return []
    in_log = select(Entry).filter_by(section_code=incident.section_code)
    if journey := next(
        (one.journey for one in entries if one.journey and one.present_train == incident.train), ""
    ):
        in_log = in_log.where(Entry.seq >= began_at(journey), Entry.journey == journey)
        return list(db.session.scalars(in_log.options(undefer(Entry.present_train))))
    # An earlier release named no journeys. The train's run goes back to its last authority, but not past an arrival.
    earlier = in_log.where(Entry.seq < entries[0].seq, Entry.train == incident.train)
    began = db.session.scalar(
        earlier.where(Entry.do.in_(("authorise", "arrive"))).order_by(Entry.seq.desc()).limit(1)
    )
    if began is None or began.do != "authorise":
        return []
    return list(db.session.scalars(earlier.where(Entry.seq >= began.seq)))


def main_incident(incident: Incident) -> Incident:
    seen = {incident.id}
    while (
        incident.joined_to and incident.joined_to not in seen and incident.status in ("joined", "steps-only")
    ):
        seen.add(incident.joined_to)
        incident = db.session.get_one(Incident, incident.joined_to)
    return incident


def _with_joined(incident: Incident) -> set[str]:
    found, newest = {incident.id}, {incident.id}
    while newest:
        newest = set(db.session.scalars(select(Incident.id).where(Incident.joined_to.in_(newest)))) - found
        found |= newest
    return found


def gather(incident: Incident) -> Dossier:
    entries: list[Entry] = []
    authorities: list[Authority] = []
    if incident.section and incident.first_seq:
        span = incident.first_seq, incident.last_seq or incident.section.seq
        seqs = [incident.first_seq, *(incident.entry_seqs or range(span[0], span[1] + 1))]
        in_log = select(Entry).where(
            Entry.section_code == incident.section_code, Entry.seq.in_(seqs), Entry.do != "merged"
        )
        entries = list(db.session.scalars(in_log.order_by(Entry.seq)))
        if any(entry.do == "line_unfit" for entry in entries):
            # The line may be recorded fit long after the train is out.
            fit = select(Entry).filter_by(
                section_code=incident.section_code, do="line_fit", train=incident.train
            )
            entries += db.session.scalars(fit.where(Entry.seq > span[1]).order_by(Entry.seq).limit(1))
        later = select(Entry).filter_by(
            section_code=incident.section_code, do="take_back", train=incident.train
        )
        entries += [
            entry
            for entry in db.session.scalars(
                later.where(Entry.seq > span[1]).order_by(Entry.seq).limit(LATEST_ENTRIES)
            )
            if span[0] <= log.body_of(entry).get("undoes", 0) <= span[1]
        ]
        issued = select(Authority).where(
            Authority.section_code == incident.section_code, Authority.entry_seq.in_(seqs)
        )
        authorities = [
            paper for paper in db.session.scalars(issued.order_by(Authority.entry_seq)) if paper.code
        ]
    ids = _with_joined(incident)
    gathered = stored_papers.gather(ids)
    belongs = (
        Record.incident_id.in_(ids | {record.incident_id for record in gathered.records.values()})
        | (Record.digest == incident.advice_digest)
        | (Record.about.in_([paper.id for paper in authorities]) & (Record.kind == "acknowledgement"))
    )
    # Anyone can add records to an incident, so only so many are shown that nobody vouches for.
    matters = (Record.signature == "genuine") | (Record.ruling != "") | (Record.filed_under == incident.id)
    unvouched = select(Record).where(belongs, ~func.coalesce(matters, False)).order_by(Record.received_at)
    records = [
        *db.session.scalars(select(Record).where(belongs, matters)),
        *db.session.scalars(unvouched.limit(_MOST_UNVOUCHED)),
    ]
    return Dossier(incident, _read(records), in_order_of_time(entries), authorities, gathered.standing())


def _read(records: list[Record]) -> list[Paper]:
    """Each phone's records stay in its own sequence, because its clock may be wrong."""
    documents = {record.digest: code.read(record.code).document for record in records}
    drawings = {
        hashlib.sha256(d["strokes"]).digest(): d["strokes"] for d in documents.values() if "strokes" in d
    }
    papers = [
        Paper(
            record,
            documents[record.digest],
            db.session.get(Key, record.kid) if record.signature == "genuine" else None,
            drawings.get(documents[record.digest].get("drawing", b""), b""),
        )
        for record in records
        if record.kind != "drawing"
    ]
    return sorted(
        papers,
        key=lambda p: (
            p.record.incident_id or "",
            p.record.kid,
            p.document.get("seq", 0),
            p.record.kind == "step",
        ),
    )
