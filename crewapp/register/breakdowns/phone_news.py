"""What a phone is told about the records that it has sent and the papers that it holds."""

from typing import Any

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.breakdowns.stored_papers import read_stored, standing_of
from crewapp.register.database import db
from crewapp.register.models import Alarm, Authority, Record
from crewapp.rules.chain import Standing
from crewapp.rules.chain.papers import CHAIN_KINDS, REPORTS


def news_of(digests: list[str]) -> dict[str, dict[str, Any]]:
    """Only for those that the server has. Nobody who has not seen a paper can know its digest."""
    news: dict[str, dict[str, Any]] = {}
    worked_out: list[Standing] = []
    records = db.session.execute(
        select(Record.digest, Record.kind, Record.code).where(Record.digest.in_(digests))
    )
    papers = db.session.scalars(
        select(Authority).where(Authority.id.in_(digests), Authority.code != "")
    ).all()
    for digest, kind, text in [*records, *((paper.id, paper.kind, paper.code) for paper in papers)]:
        news[digest] = {}
        if kind in CHAIN_KINDS:
            if not (standing := next((known for known in worked_out if digest in known.papers), None)):
                worked_out.append(standing := standing_of(read_stored(text)))
            news[digest] = _about(digest, standing)
    for paper in papers:
        news[paper.id]["status"] = paper.status
    return news


def _about(digest: str, standing: Standing) -> dict[str, Any]:
    if standing.latest_word(digest):
        return {"superseded": True, "km": standing.corrected_km(digest)}
    paper = standing.papers[digest]
    alarm = db.session.get(Alarm, alarm_book.id_for_report(paper)) if paper.kind in REPORTS else None
    return (
        {"seen_at": alarm.seen_at, "seen_station": alarm.seen_station}
        if alarm and alarm.seen_at and alarm.seen_by
        else {}
    )
