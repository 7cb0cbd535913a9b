"""Bringing the register into line with what stands: breakdowns, holds, superseded relief papers, and their alarms."""

from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import select

from crewapp.register.breakdowns import advice_alarms, incidents, moving_vehicles, waiting_advices
from crewapp.register.breakdowns.stored_papers import Gathered, gather, read_stored
from crewapp.register.database import db
from crewapp.register.desks import bad_entries
from crewapp.register.line import changes, ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Entry, Incident, Person, Record, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.chain import Paper, Ruling, Standing
from crewapp.rules.line import Event, damage
from crewapp.signing.payload import Document
from crewapp.signing.verdict import DRIFT_SECONDS

# From the writing of an advice until a station hears of the breakdown.
_LONGEST_WALK_SECONDS = 6 * 3600


def lock() -> None:
    """Always this first, then the sections in order, and only then any incident. So no two can deadlock."""
    log.lock_named("advices")


def lock_around(incident_ids: Iterable[str], also: Iterable[str | None] = ()) -> None:
    rows = gather(incident_ids).incidents.values()
    for code in sorted(filter(None, {*also, *(row.section_code for row in rows)})):
        log.lock(code)


def section_meant(advice: Document) -> Section | None:
    """The section that it names, or else the only one that has this train."""
    if named := db.session.get(Section, advice.get("section", "")):
        return named
    having = directory.sections_with(advice["train"])
    return having[0] if len(having) == 1 else None


def _is_about_this_run(section: Section | None, advice: Document) -> bool:
    """A train's number comes round every day, and a phone may upload yesterday's advice today."""
    movement = section.state.find(advice["train"]) if section else None
    written_at = advice["at"] - advice.get("drift", 0)
    return movement is not None and written_at > min(movement.departed_at or now(), now()) - DRIFT_SECONDS


def _finished_rescue(section: Section, advice: Paper) -> Incident | None:
    """The breakdown that a crew's own advice was written during, if the stations have seen it through without it."""
    train, written_at = advice.says["train"], advice.says["at"] - advice.says.get("drift", 0)
    if not advice.crew_keys or advice.ruling or section.state.find(train) or section.state.waiting_as(train):
        return None
    over = select(Incident).where(
        Incident.section_code == section.code,
        Incident.train == train,
        Incident.status == "closed",
        Incident.opened_at < written_at + _LONGEST_WALK_SECONDS,
    )
    for rescue in db.session.scalars(over.order_by(Incident.opened_at.desc()).limit(1)):
        ended = db.session.get(Entry, (section.code, rescue.last_seq or 0))
        placed = [
            paper for paper in gather([rescue.id]).standing().papers.values() if "engine_km" in paper.says
        ]
        # A phone's clock may be wrong, so the place must agree too.
        is_same_place = not placed or any(not paper.gives_another_place_than(advice) for paper in placed)
        if ended and written_at <= ended.recorded_at and is_same_place:
            return rescue
    return None


def take_in(record: Record) -> None:
    """For an advice or memo that has just been stored, under `lock`."""
    advice, ids = read_stored(record.code).document, [record.incident_id or ""]
    section = section_meant(advice)
    lock_around(ids, [section.code if section else None])
    gathered = gather(ids)
    standing = gathered.standing([record.digest] if _is_about_this_run(section, advice) else [])
    if section and standing.filing.disabling:
        home = waiting_advices.row_for(record, ("steps-only", "unsettled", "dismissed"))
        match(record, home, section, advice["train"], None, "")
    elif section and (rescue := _finished_rescue(section, standing.papers[record.digest])):
        record.ruling, record.filed_under = Ruling.MATCHED, rescue.id
        if (own := incidents.obtain(ids[0])).status == "steps-only":
            own.status, own.joined_to = "joined", rescue.id
    apply(ids, news=record)


def match(
    record: Record,
    home: Incident,
    section: Section,
    train: str,
    by: Person | None,
    reason: str,
    *,
    event: Event | None = None,
) -> None:
    """Disables the train. `home` becomes its breakdown, or points to the one that it already has."""
    waiting_advices.release(home, by, reason)
    main = incidents.open_for(section.code, train)
    if home.section_code != section.code:
        home.first_seq = None
        moving_vehicles.leave(home)
    home.section_code, home.train, home.advice_digest = section.code, train, record.digest
    home.status, home.joined_to = ("joined", main.id) if main else ("steps-only", None)
    record.ruling, record.filed_under = Ruling.ACCEPTED if by else Ruling.MATCHED, (main or home).id
    event = event or Event("disabled", now(), station=(by and by.station_code) or "", train=train)
    ledger.enter(
        section, replace(event, advice=record.record_id), by, Extras(remark=reason, incident_id=home.id)
    )


def apply(incident_ids: list[str], news: Record | None = None) -> None:
    """The sections must be locked. `news` is the record that has just come, if that is the cause."""
    gathered = gather(incident_ids)
    standing = gathered.standing()
    while standing.filing.joining:
        for report, breakdown in standing.filing.joining:
            record = gathered.records[report.digest]
            record.ruling, record.filed_under = Ruling.MATCHED, breakdown
        standing = gathered.standing()
    waiting_advices.keep_only(gathered, standing, section_meant)
    for row in gathered.incidents.values():
        if row.status in ("open", "closed") and (in_force := standing.in_force(row.id)):
            row.advice_digest = in_force.digest
            _hold_if_damaged(row, standing)
        elif (
            row.status == "open"
            and (last := standing.papers.get(row.advice_digest or ""))
            and not last.breakdown
        ):
            row.advice_digest = None
    advice_alarms.reports(gathered, standing, news)
    _supersede_relief_papers(gathered, standing)


def _hold_if_damaged(breakdown: Incident, standing: Standing) -> None:
    """Unless someone has ended the hold, so that a memo which comes after the line is recorded fit does not bring it back."""
    damaging = (
        one for one in standing.uncorrected(breakdown.id) if one.says.get("cause") in damage.DAMAGING_CAUSES
    )
    advice, section = next(damaging, None), breakdown.section
    if advice is None or section is None or breakdown.train in section.state.unfit:
        return
    endings = select(Entry).where(
        Entry.section_code == section.code,
        Entry.seq >= (breakdown.first_seq or 0),
        Entry.do.in_(("line_fit", "take_back")),
        Entry.train == breakdown.train,
    )
    events = (log.body_of(entry)["event"] for entry in db.session.scalars(endings))
    if not any(one["do"] == "line_fit" or one["mistake"]["entry"]["do"] == "line_unfit" for one in events):
        held = Event("line_unfit", now(), train=breakdown.train, advice=advice.says["id"])
        ledger.enter(log.lock(section.code), held, None)


def _supersede_relief_papers(gathered: Gathered, standing: Standing) -> None:
    for paper in gathered.authorities:
        correction, section = standing.latest_word(paper.id), paper.section
        engine = changes.present_number(paper) if correction and paper.status == "issued" else ""
        relief = next((one for one in section.state.reliefs if one.train == engine), None)
        if not (correction and relief):
            continue
        if not relief.superseded:
            remark = f"{paper.number}: km {standing.corrected_km(paper.id) or '?'}"
            ledger.enter(section, Event("relief_superseded", now(), train=relief.train), None, Extras(remark))
        advice_alarms.relief(paper, relief, standing.papers[paper.id], correction)


def catch_up() -> None:
    """After an upgrade: a correction that the earlier release passed over still reaches its relief engine, and
    a desk's entry that it should not have taken is shown to Control."""

    def work() -> None:
        lock()
        bad_entries.mend_earlier_entries()
        ids = list(db.session.scalars(select(Incident.id).where(Incident.status == "open")))
        lock_around(ids)
        gathered = gather(ids)
        _supersede_relief_papers(gathered, gathered.standing())

    log.transact(work)
