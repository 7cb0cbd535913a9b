"""Reading every paper that bears on an incident, in the form that the rules take."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.models import Authority, Incident, Key, Record
from crewapp.rules.chain import Paper, Ruling, Signer, Standing, standing
from crewapp.rules.chain.papers import RELIEF_PAPERS, REPORTS
from crewapp.signing import code
from crewapp.signing.payload import as_json
from crewapp.station.breakdown import Breakdown

_FILED = (Ruling.MATCHED, Ruling.ACCEPTED)
_FRESH = {"populate_existing": True}

read_stored = lru_cache(maxsize=2048)(code.read)


@lru_cache(maxsize=2048)
def _says(text: str) -> Mapping[str, Any]:
    return as_json(read_stored(text).document)


@dataclass(frozen=True)
class Gathered:
    records: dict[str, Record]
    authorities: list[Authority]
    # Those that an advice or a relief paper here is filed under.
    incidents: dict[str, Incident]

    def standing(self, running: Collection[str] = (), unrecorded: Paper | None = None) -> Standing:
        """`running` has the digests of new advices whose train is in the section."""
        signer = cache(signer_of)
        papers = [
            *(
                _paper(record, signer, is_running=record.digest in running)
                for record in self.records.values()
            ),
            *map(_relief_paper, self.authorities),
        ]
        if unrecorded and unrecorded.digest not in {paper.digest for paper in papers}:
            papers.append(unrecorded)
        return standing(papers, [row.id for row in self.incidents.values() if row.status == "open"])


def signer_of(kid: str) -> Signer:
    key = db.session.get_one(Key, kid)
    return Signer(key.kid, key.staff_number or "", key.role or "")


def paper_of(record: Record) -> Paper:
    return _paper(record, signer_of, is_running=False)


def _paper(record: Record, signer: Callable[[str], Signer], *, is_running: bool) -> Paper:
    signed = [record.code, *(record.other_codes or ())] if record.trustworthy else []
    return Paper(
        record.digest,
        _says(record.code),
        tuple(signer(read_stored(text).kid.hex()) for text in signed),
        Ruling(record.ruling),
        (record.filed_under or "") if record.ruling in _FILED else "",
        frozenset(record.overrules or ()),
        names_a_running_train=is_running,
    )


def _relief_paper(paper: Authority) -> Paper:
    says = as_json(read_stored(paper.code).document)
    return Paper(paper.id, says, breakdown=paper.incident_id or "", seen=frozenset(paper.advices_seen or ()))


def gather(incident_ids: Iterable[str]) -> Gathered:
    """Follows each phone's incident to the breakdowns that it was matched to, and those to the other phones."""
    db.session.flush()
    ids: set[str] = set()
    wanted = set(incident_ids)
    records: list[Record] = []
    while new := wanted - ids:
        ids |= new
        belongs = Record.incident_id.in_(new) | Record.filed_under.in_(new)
        written = select(Record).where(belongs, Record.kind.in_((*REPORTS, "instruction", "acknowledgement")))
        found = db.session.scalars(written, execution_options=_FRESH).all()
        records += found
        wanted = {record.incident_id or "" for record in found}
        wanted |= {record.filed_under or "" for record in found if record.ruling in _FILED}
        wanted |= {_says(record.code).get("joins", "") for record in found if record.trustworthy}
        wanted.discard("")
    issued = select(Authority).where(Authority.incident_id.in_(ids), Authority.code != "")
    authorities = list(db.session.scalars(issued.order_by(Authority.entry_seq), execution_options=_FRESH))
    # An acknowledgement of a station's paper may carry no incident that we know.
    answered = [paper.id for paper in authorities] + [r.digest for r in records if r.kind == "instruction"]
    records += db.session.scalars(
        select(Record).where(Record.about.in_(answered), Record.kind == "acknowledgement")
    )
    homes = ids | {record.filed_under for record in records if record.filed_under}
    rows = db.session.scalars(select(Incident).where(Incident.id.in_(homes)), execution_options=_FRESH)
    return Gathered({r.digest: r for r in records}, authorities, {row.id: row for row in rows})


def believed_of(incident: Incident) -> Breakdown:
    """An advice that was never matched to a train has only its own word."""
    if incident.status in ("open", "closed"):
        return Breakdown.of(gather([incident.id]).standing(), incident.id)
    record = db.session.get(Record, incident.advice_digest or "")
    own = [paper_of(record)] if record else []
    return Breakdown(own, own)


def standing_of(read: code.Code, signer: Signer | None = None) -> Standing:
    """What stands around one paper, whether or not the server has it."""
    says = as_json(read.document)
    ids = {says.get("incident")}
    if answered := db.session.get(Record, says.get("about", "")):
        ids.add(answered.incident_id)
    if says["kind"] in (*RELIEF_PAPERS, "acknowledgement") and (
        relief := db.session.get(Authority, says.get("about", read.digest))
    ):
        ids.add(relief.incident_id)
    unrecorded = Paper(read.digest, says, (signer,) if signer else ())
    return gather(filter(None, ids)).standing(unrecorded=unrecorded)
