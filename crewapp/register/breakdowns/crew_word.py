"""Word that goes back to a stranded crew: who has seen its advice, and what the register knows of its help.

Only the full digest of a paper opens it. A train's number, a check code or an incident's `joined_to` never does,
because a stranger can guess the first two and can bring about the third with an unsigned word.
"""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import select

from crewapp.language import LANGUAGES, N_
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD
from crewapp.register.breakdowns.phone_news import answers_about
from crewapp.register.breakdowns.stored_papers import gather
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line.outlook import Outlook
from crewapp.register.models import Authority, Incident, Record, Section, Station
from crewapp.register.site import now
from crewapp.rules.chain import Paper, Standing
from crewapp.rules.chain.papers import CHAIN_KINDS
from crewapp.rules.line.journeys import began_at, journey_id
from crewapp.station.breakdown import Breakdown
from crewapp.station.help_news import Given, HelpNews, Sentence, help_news, journeys_to_help

_NAMING_A_PAPER = ("rests_on", "about", "replaces")
_SEEN_BY = {CONTROL: N_("Control has seen it"), PILOT_GUARD: N_("The Pilot Guard has seen it")}
_CALLED = {
    "told": (N_("Control has told {station}"), N_("Control has told the Pilot Guard")),
    "unreached": (N_("Control could not reach {station}"), N_("Control could not reach the Pilot Guard")),
}
_NO_STATION_YET = Sentence(N_("No Station Master has said that he has seen it."))
# The same whether or not any such train is in trouble.
_NOT_MATCHED = Sentence(N_("It is not matched to a train in the register, so no news of help can come here."))
_NOT_OPEN = Sentence(N_("The register does not show this breakdown as open. Speak to the Station Master."))


def word_for(digests: list[str]) -> dict[str, Any] | None:
    """For the papers that one phone holds of one stop. None until an advice or memo that they lead to is here."""
    held = select(Record).where(Record.digest.in_(digests), Record.kind.in_(CHAIN_KINDS))
    records = db.session.scalars(held).all()
    standing = gather(filter(None, (record.incident_id for record in records))).standing()
    reports = _reports_behind({record.digest for record in records} & standing.papers.keys(), standing)
    if not reports:
        return None
    # One that stands, and if possible the very one that he holds.
    advice = min(
        reports, key=lambda one: (one.digest in standing.superseded, one.digest not in digests, one.kind)
    )
    filed = min(reports, key=lambda one: (not one.breakdown, one.digest in standing.superseded)).breakdown
    incident = db.session.get(Incident, filed) if filed else None
    news = _news_of(incident, standing) if incident else None
    progress, is_seen = _progress(advice, standing)
    latest = news.latest if news else None
    remarks = news.remarks if news else [_NOT_OPEN if incident else _NOT_MATCHED]
    return {
        "advice": advice.digest,
        "progress": [_line(one, is_good=is_good) for one, is_good in progress],
        "engines": [_line(one.sentence, is_good=one.may_come) for one in (news.engines if news else ())],
        "side": _worded(news.side) if news and news.side else None,
        "headline": _worded(latest.sentence) if latest else None,
        "remarks": [_worded(one) for one in ([] if is_seen or latest else [_NO_STATION_YET]) + remarks],
        "is_coming": bool(latest and latest.may_come),
        "written": latest.journey.id
        if latest and latest.may_come and latest.is_on_written_authority
        else None,
    }


def _worded(sentence: Sentence) -> dict[str, str]:
    return {language: sentence.timed(language) for language in LANGUAGES}


def _line(sentence: Sentence, *, is_good: bool) -> dict[str, Any]:
    return {language: sentence.text(language) for language in LANGUAGES} | {
        "at": sentence.at,
        "is_good": is_good,
    }


def _reports_behind(held: set[str], standing: Standing) -> list[Paper]:
    """The advices and memos that these papers name or are named by, and any of the same stop as a signed one."""
    reached, size = set(held), 0
    while len(reached) > size:
        size = len(reached)
        stops = {one.incident for one in standing.papers.values() if one.digest in reached and one.crew_keys}
        for paper in standing.papers.values():
            linked = {paper.digest, *(paper.says[name] for name in _NAMING_A_PAPER if name in paper.says)}
            if linked & reached or (paper.crew_keys and paper.incident in stops):
                reached |= linked
    return [report for report in standing.reports if report.digest in reached]


def _progress(advice: Paper, standing: Standing) -> tuple[list[tuple[Sentence, bool]], bool]:
    """Each party's answer, with whether it is good news. Then whether a Station Master has seen the advice."""
    arrived = db.session.get_one(Record, advice.digest).received_at
    answers = answers_about(advice, standing)
    seen = {one.party: one for one in reversed(answers) if one.act not in _CALLED}
    called = {one.party: one for one in answers if one.act in _CALLED and one.party not in seen}
    lines = [(Sentence(N_("The advice reached the server"), at=arrived), True)]
    for answer in (one for one in answers if one in (*seen.values(), *called.values())):
        if answer.act in _CALLED:
            words = _CALLED[answer.act][answer.party == PILOT_GUARD]
        else:
            words = _SEEN_BY.get(answer.party, N_("{station}’s Station Master has seen it"))
        station = db.session.get(Station, answer.party) or answer.party
        lines.append((Sentence(words, {"station": station}, answer.at), answer.act != "unreached"))
    return lines, bool(seen.keys() - _SEEN_BY.keys())


def _news_of(incident: Incident, standing: Standing) -> HelpNews | None:
    section = incident.section
    if incident.status != "open" or section is None:
        return None
    outlook = Outlook(section, section.state, "", now())
    account = outlook.account
    return help_news(
        section,
        outlook.state,
        account,
        incident.train,
        Breakdown.of(standing, incident.id),
        is_out_of_touch=any(presence.silent_at(end) for end in section.ends),
        left_at=outlook.left_at,
        papers=dict(_papers(section, [one.id for one in journeys_to_help(account, incident.train)])),
    )


def _papers(section: Section, journeys: list[str]) -> Iterator[tuple[str, Given]]:
    given = select(Authority).where(
        Authority.section_code == section.code, Authority.entry_seq.in_([began_at(one) for one in journeys])
    )
    for paper in db.session.scalars(given) if journeys else ():
        at = paper.issued_at if paper.status == "issued" else paper.closed_at
        yield journey_id(paper.entry_seq, paper.train), Given(paper.station_code, at)
