"""The numbered papers: issuing and signing them, closing them, and finding them again."""

import os
import re
from typing import Any

from sqlalchemy import func, select, update

from crewapp import typed
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, Entry, Person, Section
from crewapp.register.office import directory
from crewapp.register.people import keyring
from crewapp.rules.line import Accepted, Event, State
from crewapp.rules.terms import PAPERS
from crewapp.signing import code
from crewapp.signing.fields import KINDS
from crewapp.station.papers import document_of, kinds_for

# The setting that a restore raises above every number that can have been used since the backup.
SERIAL_FLOOR = "serial_floor"

_SERIAL_LETTERS = {name: kind.letter for name, kind in KINDS.items() if kind.signer == "station"}
_DESKS_NUMBER = re.compile(r"([A-Z0-9]{1,8})[-/ ]+([A-Z0-9]{3})[-/ ]+([PMRA]?)(\d{1,9})")
_NUMBER = re.compile(r"(?:([A-Z0-9]{1,8})[-/ ]+|([A-Z]{2,8}?))??([PMRA]?)[- ]*(\d{1,9})")


def issue(
    section: Section,
    before: State,
    outcome: Accepted,
    event: Event,
    by: Person | None,
    particulars: dict[str, Any],
    paper_numbers: tuple[str, ...] | None,
) -> list[Authority]:
    """`paper_numbers` is given for papers that were written by hand; the others are numbered and signed here."""
    kinds = [kind for kind in kinds_for(event, outcome) if paper_numbers is None or kind in PAPERS]
    if paper_numbers is not None and len(paper_numbers) != len(kinds):
        raise Problem(
            N_(
                "By the rules this train took {count} numbered paper(s). Give that many numbers, or record an irregularity."
            ),
            count=len(kinds),
        )
    papers = []
    for position, kind in enumerate(kinds):
        paper = Authority(
            section_code=section.code,
            entry_seq=section.seq + 1,
            station_code=event.station,
            kind=str(kind),
            train=event.train,
            issued_at=event.at,
            issued_by=by.name if by else "",
        )
        if paper_numbers is None:
            paper.serial = _next_serial(event.station, kind)
            document = document_of(section, before, event, kind, paper.serial, paper.issued_by) | particulars
            signed = code.write(document, keyring.unwrap(keyring.station_key(event.station)))
            paper.id, paper.code = signed.digest, signed.text
        else:
            paper.id, paper.paper_number = os.urandom(32).hex(), paper_numbers[position]
        db.session.add(paper)
        papers.append(paper)
    return papers


def _next_serial(station: str, kind: str) -> int:
    highest = select(func.max(Authority.serial)).where(
        Authority.station_code == station, Authority.kind == str(kind)
    )
    return max(db.session.scalar(highest) or 0, int(directory.setting(SERIAL_FLOOR) or 0)) + 1


def live(section_code: str) -> list[Authority]:
    query = select(Authority).where(Authority.section_code == section_code, Authority.status == "issued")
    return list(db.session.scalars(query.order_by(Authority.issued_at, Authority.serial)))


def of_entry(entry: Entry) -> list[Authority]:
    query = select(Authority).where(
        Authority.section_code == entry.section_code, Authority.entry_seq == entry.seq
    )
    return list(db.session.scalars(query.order_by(Authority.serial)))


def latest_grant(section_code: str) -> int | None:
    """The number of the last entry that gave an authority."""
    grants = select(Entry.seq).where(
        Entry.section_code == section_code, Entry.do.in_(("authorise", "assist"))
    )
    return db.session.scalar(grants.order_by(Entry.seq.desc()).limit(1))


def given_up_already(section: Section) -> bool:
    """Whether the unused authority's ticket was cancelled by a scan before anyone recorded the departure."""
    cancelled = select(Authority.id).where(
        Authority.section_code == section.code,
        Authority.entry_seq == latest_grant(section.code),
        Authority.status == "cancelled",
    )
    return db.session.scalar(cancelled.limit(1)) is not None


def lately_spent(section: Section, count: int) -> list[Authority]:
    latest = (
        select(Authority).where(Authority.section_code == section.code).order_by(Authority.entry_seq.desc())
    )
    return [paper for paper in db.session.scalars(latest.limit(count)) if paper.status != "issued"]


def count_print(paper: Authority) -> int:
    """Returns which print this is. Only one request can ever be told that it is the first."""
    statement = update(Authority).where(Authority.id == paper.id).values(prints=Authority.prints + 1)
    return log.transact(lambda: db.session.scalars(statement.returning(Authority.prints)).one())


def find_by_number(number: str, sections: list[Section]) -> list[Authority]:
    """Takes "NRL-0007", "nrl 7" or just "7". The station's code may be left out, so several can match."""
    if desks := _DESKS_NUMBER.fullmatch(typed.ascii_digits(typed.tidy(number)).upper()):
        whole = f"{desks[1]}-{desks[2]}-{desks[3]}{int(desks[4]):04}"
        query = select(Authority).where(
            Authority.paper_number == whole, Authority.section_code.in_([one.code for one in sections])
        )
        return list(db.session.scalars(query))
    match = _NUMBER.fullmatch(typed.ascii_digits(typed.tidy(number)).upper())
    if not match:
        return []
    ends = {station for section in sections for station in section.ends}
    station, letter = match[1] or match[2] or "", match[3]
    if station + letter in ends:
        station, letter = station + letter, ""
    query = select(Authority).where(
        Authority.station_code.in_([station] if station else ends),
        Authority.kind.in_(
            [kind for kind, its in _SERIAL_LETTERS.items() if its == letter or not (letter or station)]
        ),
        Authority.serial == int(match[4]),
        Authority.section_code.in_([section.code for section in sections]),
    )
    return list(db.session.scalars(query.order_by(Authority.issued_at.desc())))
