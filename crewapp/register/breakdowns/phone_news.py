"""What a phone is told about the records that it has sent and the papers that it holds."""

from typing import Any

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD, answers_to
from crewapp.register.breakdowns.stored_papers import read_stored, standing_of
from crewapp.register.database import db
from crewapp.register.models import Alarm, AlarmAnswer, Authority, Record
from crewapp.rules.chain import Paper, Standing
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
    answers = answers_about(paper, standing) if paper.kind in REPORTS else []
    # A released phone reads an empty `seen_station` as Control, and knows of no other party.
    seen = [one for one in answers if one.act in ("seen", "done") and one.party != PILOT_GUARD]
    first = min(seen, key=lambda one: one.party == CONTROL, default=None)
    return (
        {"seen_at": first.at, "seen_station": "" if first.party == CONTROL else first.party} if first else {}
    )


def answers_about(report: Paper, standing: Standing) -> list[AlarmAnswer]:
    """The answers to an advice's alarm. Those from before it last began to ring were about earlier news."""
    alarm = db.session.get(Alarm, alarm_book.id_for_report(report))
    if alarm is None:
        return []
    # A place that is corrected and then put back rings under its old alarm.
    alike = [
        one for one in standing.reports if one.matter == report.matter and one.crew_keys == report.crew_keys
    ]
    repeated = [one.digest for one in alike if sum(other.kind == one.kind for other in alike) > 1]
    arrivals = (
        db.session.scalars(select(Record.received_at).where(Record.digest.in_(repeated))) if repeated else ()
    )
    since = max([alarm.raised_at, *arrivals])
    return [answer for answer in answers_to([alarm.id])[alarm.id] if answer.at >= since]
