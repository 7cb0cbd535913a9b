"""The alarms that a breakdown's papers raise."""

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.breakdowns import moving_vehicles
from crewapp.register.breakdowns.incidents import closed_at
from crewapp.register.breakdowns.stored_papers import Gathered, believed_of, read_stored
from crewapp.register.database import db
from crewapp.register.models import Alarm, Authority, Incident, Record
from crewapp.rules.chain import Paper, Standing
from crewapp.rules.line import Movement
from crewapp.signing.payload import Document
from crewapp.station.breakdown import urgent_in
from crewapp.station.drawing import compared


def _km(paper: Paper) -> str:
    return str(paper.says.get("engine_km", "?"))


def reports(gathered: Gathered, standing: Standing, news: Record | None) -> None:
    was_moving = any(one.says.get("cause") == "rolling" for one in standing.reports)
    rows = gathered.incidents.values() if was_moving else ()
    sections = sorted({row.section_code for row in rows if row.section_code})
    # Before a correction takes the place of the warning, which would leave no trace of who was warned.
    for section_code in sections:
        moving_vehicles.stand_down(section_code)
    report = standing.papers.get(news.digest) if news else None
    if news and report and report.digest not in standing.superseded:
        _news(gathered, standing, news, report)
    for section_code in sections:
        moving_vehicles.warn(section_code)


def _news(gathered: Gathered, standing: Standing, news: Record, report: Paper) -> None:
    replaced = [old for old in standing.reports if standing.superseded.get(old.digest) is report]
    waits: dict[str, str] = {}
    # Left ringing, these would go on giving the wrong place.
    if stale := {alarm_book.id_for_report(old) for old in replaced if old.matter != report.matter}:
        for alarm in db.session.scalars(
            select(Alarm).where(Alarm.id.in_(stale), Alarm.seen_at.is_(None))
        ).all():
            waits |= alarm_book.give_way(alarm)
    for breakdown in sorted({old.breakdown for old in replaced}):
        row = gathered.incidents.get(breakdown)
        if row and row.status == "open" and not standing.in_force(row.id):
            details = {"train": row.train, "other": report.says["train"]}
            alarm_book.sound(
                alarm_book.id_of(row.id, report.matter),
                AlarmKind.OTHER_TRAIN,
                row.section_code,
                row.id,
                **details,
            )
    home = gathered.incidents.get(news.filed_under or "")
    if home and home.status != "closed":
        _report(report, home, replaced, standing, waits)
    elif (
        home and report.crew_keys and report.says["at"] - report.says.get("drift", 0) > (closed_at(home) or 0)
    ):
        details = {"train": home.train, "km": _km(report)}
        alarm_id = alarm_book.id_of(home.id, report.matter, AlarmKind.AFTER_ITS_END)
        alarm_book.sound(alarm_id, AlarmKind.AFTER_ITS_END, home.section_code, home.id, **details)


def _report(
    report: Paper, home: Incident, replaced: list[Paper], standing: Standing, waits: dict[str, str]
) -> None:
    train = home.train if home.status == "open" else report.says["train"]
    alarm_id, details = (
        alarm_book.id_for_report(report),
        {"train": train, "advice": report.digest} | moving_vehicles.place_in(report.says) | waits,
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
            details |= alarm_book.give_way(stale)
    # A place that is corrected and then put back has rung before, and is news again.
    has_rung = any(
        other.kind == report.kind and other.matter == report.matter
        for other in standing.reports
        if other is not report
    )
    sound = alarm_book.sound_afresh if has_rung else alarm_book.sound
    sound(alarm_id, news, home.section_code, home.id, **details)


def relief(paper: Authority, engine: Movement, written: Paper, correction: Paper) -> None:
    """One order stands for each paper, however often the news changes."""
    alarm_id = alarm_book.id_of(paper.id, correction.matter, engine.stage == "authorised")
    waits: dict[str, str] = {}
    raised = select(Alarm).filter_by(incident_id=paper.incident_id, is_withdrawn=False)
    for earlier in db.session.scalars(raised).all():
        if earlier.details.get("paper") == paper.id and earlier.id != alarm_id:
            waits |= alarm_book.give_way(earlier)
    alarm_book.sound(
        alarm_id,
        AlarmKind.REISSUE if engine.stage == "authorised" else AlarmKind.RELIEF_MISINFORMED,
        paper.section_code,
        paper.incident_id,
        engine=engine.train,
        number=paper.number,
        paper=paper.id,
        train=engine.assists,
        **compared(written.says, correction.says) | waits,
    )


def withdrawn(advice: Record) -> None:
    """What it raised is withdrawn, seen or not, so that the same news rings again if it turns out to be true."""
    for alarm in db.session.scalars(select(Alarm).where(Alarm.incident_id == advice.filed_under)).all():
        is_its_own = alarm.details.get("advice") == advice.digest and not alarm.is_withdrawn
        # Those who were warned of moving vehicles must be told, which `moving_vehicles` does.
        if is_its_own and alarm.kind != AlarmKind.ROLLING:
            alarm_book.withdraw(alarm)


def heard(breakdown: Incident, advice: Record, station: str) -> None:
    """For an advice that a station has taken in. Its entry alone says only that a train is disabled."""
    says, section_code = read_stored(advice.code).document, breakdown.section_code
    moving_vehicles.follow(section_code or "", station)
    if says.get("cause") == "rolling":
        return
    details = {"train": breakdown.train, "km": says.get("engine_km", "?"), "advice": advice.digest}
    details["words"] = says.get("note", "")
    overruled = db.session.scalars(select(Record.code).where(Record.digest.in_(advice.overrules or ())))
    replaced = [read_stored(text).document for text in overruled]
    urgent = urgent_in(says)
    # What is taken back and then said again has rung before, and is news again.
    is_graver = urgent and replaced and not any(urgent.items() <= urgent_in(old).items() for old in replaced)
    if urgent:
        alarm_id = alarm_book.id_of(breakdown.id, *urgent.values())
        sound = alarm_book.sound_afresh if is_graver else alarm_book.sound
        sound(alarm_id, AlarmKind.ADVICE, section_code, breakdown.id, station, **details, **urgent)
    earlier = {old.get("engine_km") for old in replaced} - {None, details["km"]}
    news = AlarmKind.CORRECTION
    if earlier and "engine_km" in says:
        details["was"] = "; ".join(sorted(map(str, earlier)))
    elif not is_graver and (changed := _changed_by_word(says, replaced)):
        details |= {"was": details["km"], "changed": " ".join(changed)}
    elif "engine_km" in says and not replaced and not urgent and believed_of(breakdown).places:
        news = AlarmKind.ADVICE
    else:
        return
    alarm_id = alarm_book.id_of(breakdown.id, advice.digest)
    alarm_book.sound(alarm_id, news, section_code, breakdown.id, station, **details, **urgent)


def _changed_by_word(says: Document, replaced: list[Document]) -> list[str]:
    """That vehicles have stopped moving is told by an alarm of its own."""
    before = {
        name: {old[name] for old in replaced if name in old} - {"rolling"} for name in ("cause", "hurt")
    }
    return [name for name, said in before.items() if said and name in says and says[name] not in said]
