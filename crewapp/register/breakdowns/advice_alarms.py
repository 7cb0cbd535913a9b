"""The alarms that a breakdown's papers raise."""

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.alarms.parties import Ringing
from crewapp.register.breakdowns.stored_papers import Gathered, read_stored
from crewapp.register.database import db
from crewapp.register.models import Alarm, Authority, Incident, Record
from crewapp.rules.chain import Paper, Standing
from crewapp.rules.line import Movement
from crewapp.station.breakdown import Breakdown, urgent_in
from crewapp.station.drawing import compared


def _km(paper: Paper) -> str:
    return str(paper.says.get("engine_km", "?"))


def _follow_the_rolling(gathered: Gathered, standing: Standing) -> None:
    """The next stations hear nothing else of this breakdown, so they are told when the report goes."""
    breakdowns = {row.id: row for row in gathered.incidents.values() if row.status == "open"}
    kinds = (AlarmKind.ROLLING.value, AlarmKind.ROLLING_ENDED.value)
    raised = select(Alarm).where(
        Alarm.kind.in_(kinds), ~Alarm.is_withdrawn, Alarm.incident_id.in_(breakdowns)
    )
    for alarm in db.session.scalars(raised).all():
        row = breakdowns[alarm.incident_id or ""]
        known = Breakdown.of(standing, row.id)
        if alarm.kind == AlarmKind.ROLLING_ENDED:
            if known.cause == "rolling":
                alarm_book.withdraw(alarm)
        elif known.cause != "rolling" and "advice" in alarm.details:
            alarm_book.withdraw(alarm)
            news, km = AlarmKind.ROLLING_ENDED, known.says.get("engine_km", "?")
            alarm_book.sound(
                alarm_book.id_of(row.id, news), news, row.section_code, row.id, train=row.train, km=km
            )


def _replace(stale: Alarm) -> dict[str, str]:
    """Withdraws it, and gives the details that its successor takes over."""
    waits = Ringing.of([stale])[0].waits
    alarm_book.withdraw(stale)
    return waits


def reports(gathered: Gathered, standing: Standing, news: Record | None) -> None:
    _follow_the_rolling(gathered, standing)
    report = standing.papers.get(news.digest) if news else None
    if news is None or report is None or report.digest in standing.superseded:
        return
    replaced = [old for old in standing.reports if standing.superseded.get(old.digest) is report]
    waits: dict[str, str] = {}
    # Left ringing, these would go on giving the wrong place.
    if stale := {alarm_book.id_for_report(old) for old in replaced if old.matter != report.matter}:
        for alarm in db.session.scalars(
            select(Alarm).where(Alarm.id.in_(stale), Alarm.seen_at.is_(None))
        ).all():
            waits |= _replace(alarm)
    for breakdown in sorted({old.breakdown for old in replaced}):
        row = gathered.incidents.get(breakdown)
        if row and row.status == "open" and not standing.in_force(row.id):
            details = {"train": row.train, "other": report.says["train"]}
            alarm_book.sound(
                alarm_book.id_of(row.id, report.digest),
                AlarmKind.OTHER_TRAIN,
                row.section_code,
                row.id,
                **details,
            )
    home = gathered.incidents.get(news.filed_under or "")
    if home and home.status != "closed":
        _report(report, home, replaced, standing, waits)


def _report(
    report: Paper, home: Incident, replaced: list[Paper], standing: Standing, waits: dict[str, str]
) -> None:
    train = home.train if home.status == "open" else report.says["train"]
    alarm_id, details = (
        alarm_book.id_for_report(report),
        {"train": train, "km": _km(report), "advice": report.digest} | waits,
    )
    details |= {name: report.says[name] for name in ("hurt", "beside", "cause") if name in report.says}
    details |= {"words": report.says.get("note", ""), "unsigned": "" if report.crew_keys else "yes"}
    news = AlarmKind.ADVICE if report.crew_keys else AlarmKind.UNVERIFIED
    if report.crew_keys and (replaced or "was_km" in report.says):
        earlier = max(replaced, key=lambda old: old.says["seq"], default=None)
        news, details["was"] = AlarmKind.CORRECTION, _km(earlier) if earlier else report.says["was_km"]
        if earlier and details["was"] == details["km"]:
            details["changed"] = " ".join(report.differences_from(earlier))
    elif claimed := standing.papers.get(report.says.get("replaces", "")):
        # It replaces nothing, but one alarm can give both places.
        details["was"] = _km(claimed)
        stale = db.session.get(Alarm, alarm_book.id_for_report(claimed))
        is_alike = not claimed.crew_keys and claimed.names == report.names and claimed.matter != report.matter
        if (
            stale
            and stale.seen_at is None
            and is_alike
            and claimed.says.get("hurt") == report.says.get("hurt")
            and urgent_in(claimed.says).items() <= urgent_in(report.says).items()
        ):
            details |= _replace(stale)
    # A place that is corrected and then put back has rung before, and is news again.
    has_rung = any(
        other.kind == report.kind and other.matter == report.matter
        for other in standing.reports
        if other is not report
    )
    sound = alarm_book.sound_afresh if has_rung else alarm_book.sound
    sound(alarm_id, news, home.section_code, home.id, **details)


def relief(paper: Authority, engine: Movement, written: Paper, correction: Paper) -> None:
    alarm_book.sound(
        alarm_book.id_of(paper.id, correction.matter, engine.stage == "authorised"),
        AlarmKind.REISSUE if engine.stage == "authorised" else AlarmKind.RELIEF_MISINFORMED,
        paper.section_code,
        paper.incident_id,
        engine=engine.train,
        number=paper.number,
        paper=paper.id,
        train=engine.assists,
        **compared(written.says, correction.says),
    )


def withdrawn(advice: Record) -> None:
    """What it raised is withdrawn, seen or not, so that the same news rings again if it turns out to be true."""
    for alarm in db.session.scalars(select(Alarm).where(Alarm.incident_id == advice.filed_under)).all():
        if alarm.details.get("advice") == advice.digest and not alarm.is_withdrawn:
            alarm_book.withdraw(alarm)


def heard(breakdown: Incident, advice: Record, station: str) -> None:
    """For an advice that a station has taken in. Its entry alone says only that a train is disabled."""
    says, section_code = read_stored(advice.code).document, breakdown.section_code
    details = {"train": breakdown.train, "km": says.get("engine_km", "?"), "advice": advice.digest}
    details["words"] = says.get("note", "")
    overruled = db.session.scalars(select(Record.code).where(Record.digest.in_(advice.overrules or ())))
    replaced = [read_stored(text).document for text in overruled]
    if urgent := urgent_in(says):
        alarm_id = alarm_book.id_of(breakdown.id, *urgent.values())
        # What is taken back and then said again has rung before, and is news again.
        is_news = replaced and not any(urgent.items() <= urgent_in(old).items() for old in replaced)
        sound = alarm_book.sound_afresh if is_news else alarm_book.sound
        sound(alarm_id, AlarmKind.ADVICE, section_code, breakdown.id, station, **details, **urgent)
    earlier = {old.get("engine_km") for old in replaced} - {None, details["km"]}
    if earlier and "engine_km" in says:
        alarm_id, details["was"] = (
            alarm_book.id_of(breakdown.id, advice.digest),
            "; ".join(sorted(map(str, earlier))),
        )
        alarm_book.sound(
            alarm_id, AlarmKind.CORRECTION, section_code, breakdown.id, station, **details, **urgent
        )
