"""An arrival that a Station Master records by scanning its paper.

It meets the same questions as one from a page. Nobody can be asked them here, so the safer result holds, and it rings.
"""

from dataclasses import replace

from sqlalchemy import select

from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.database import db
from crewapp.register.line import books, changes, ledger, log, mistakes
from crewapp.register.line.ledger import Extras
from crewapp.register.line.outlook import Outlook
from crewapp.register.models import Authority, Entry, Person, Section
from crewapp.register.site import now
from crewapp.rules.line import Event, Refusal, judge
from crewapp.rules.line.events import Do
from crewapp.rules.line.journeys import began_at, journey_id
from crewapp.rules.terms import TICKETS
from crewapp.signing.payload import Document
from crewapp.station.papers import is_given_up_at
from crewapp.station.questions import doubts_about
from crewapp.station.register import Refused
from crewapp.station.timeline import mistake_at, timeline
from crewapp.station.wording import event_of


def take(cancellation: Document, by: Person | None) -> None:
    """The caller commits."""
    digest, station = cancellation["about"].hex(), cancellation["station"]
    paper = db.session.get(Authority, digest)
    section = paper.section if paper else db.session.get(Section, cancellation.get("section", ""))
    if section is None or station not in section.ends:
        return
    section = log.lock(section.code)
    arrival = Event(
        "arrive", now(), station, cancellation.get("train", ""), complete=cancellation["complete"]
    )
    if paper:
        db.session.refresh(paper)
        _of_known_paper(section, paper, replace(arrival, train=changes.present_number(paper)), by)
    elif (
        arrival.train and cancellation.get("holds") in TICKETS and cancellation.get("to", station) == station
    ):
        # It is from a desk whose entries have not come, so the cancellation repeats what the ticket says.
        arrival = replace(arrival, apart=True, unheralded=True, holds=cancellation["holds"])
        extras = Extras(cancellation.get("note", ""), gives_up=digest)
        if booked := _arrivals_booked(section, arrival, digest):
            _compare(section, arrival, booked, by, extras.remark)
        else:
            _book(section, arrival, by, extras)


def _of_known_paper(section: Section, paper: Authority, arrival: Event, by: Person | None) -> None:
    if not is_given_up_at(section, paper.kind, paper.station_code, arrival.station):
        _enter_as(
            "note",
            section,
            arrival,
            by,
            f"{paper.number}: cancelled at {arrival.station}, where it is not given up",
        )
    elif paper.status == "withdrawn":
        _enter_as("irregularity", section, arrival, by, f"{paper.number}: 12.09")
    elif paper.status == "cancelled":
        booked = _arrivals_booked(section, arrival, paper.id, journey_id(paper.entry_seq, paper.train))
        _compare(section, arrival, booked, by, paper.number)
    else:
        # Its departure may never have been recorded.
        is_unheralded = section.state.waiting_as(arrival.train) is not None
        _book(
            section, replace(arrival, unheralded=is_unheralded), by, Extras(gives_up=paper.id), paper.number
        )


def _enter_as(do: Do, section: Section, arrival: Event, by: Person | None, remark: str) -> None:
    ledger.enter(section, Event(do, arrival.at, arrival.station, arrival.train), by, Extras(remark))


def _ring(kind: AlarmKind, section: Section, arrival: Event) -> None:
    alarm_id = alarm_book.id_of(section.code, section.seq, kind)
    alarm_book.sound(alarm_id, kind, section.code, train=arrival.train, station=arrival.station)


def _book(section: Section, arrival: Event, by: Person | None, extras: Extras, number: str = "") -> None:
    """An arrival that is in doubt is booked only if it leaves the section held."""
    outcome = judge(section.rules, section.state, arrival)
    if isinstance(outcome, Refusal):
        reasons = [str(Refused(outcome))]
    elif arrival.complete and not outcome.state.irregular:
        outlook = Outlook(section, section.state, arrival.station, arrival.at)
        reasons = doubts_about(outlook, arrival, outcome.state, "en")
    else:
        reasons = []
    if not reasons:
        ledger.enter(section, arrival, by, extras)
        return
    _enter_as("note", section, arrival, by, f"{number or extras.remark}: {' '.join(reasons)}")
    _ring(AlarmKind.SCAN_NOT_BOOKED, section, arrival)


def _arrivals_booked(section: Section, arrival: Event, digest: str, journey: str = "") -> dict[int, bool]:
    """Those of this paper's train at this station that stand, by their entries, and whether each was complete."""
    is_of_the_paper = (Entry.train == arrival.train) & Entry.body.contains(digest)
    its_own = select(Entry).where(
        Entry.section_code == section.code,
        Entry.seq >= (began_at(journey) if journey else 0),
        (Entry.do == "take_back") | ((Entry.do == "arrive") & (is_of_the_paper | (Entry.journey == journey))),
    )
    booked: dict[int, bool] = {}
    for entry in db.session.scalars(its_own.order_by(Entry.seq)):
        body, event = log.body_of(entry), event_of(entry)
        if event.mistake is None and event.station == arrival.station:
            booked[entry.seq] = event.complete
        elif event.mistake and booked.pop(body.get("undoes", 0), None) is not None and event.mistake.instead:
            booked[body["undoes"]] = event.mistake.instead.complete
    return booked


def _compare(
    section: Section, arrival: Event, booked: dict[int, bool], by: Person | None, number: str
) -> None:
    """For a train that the register already has in. Only word that it left vehicles behind can be news."""
    if arrival.complete or not all(booked.values()):
        return
    steps = timeline(books.judged_entries(section.code))
    if booked and mistake_at(steps, max(booked)):
        mistakes.put_right(section, max(booked), by, number, complete=False)
    else:
        _enter_as("irregularity", section, arrival, by, f"{number}: scanned as arrived incomplete")
    _ring(AlarmKind.SCANNED_INCOMPLETE, section, arrival)
