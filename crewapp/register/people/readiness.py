"""Whether each person's phone would work with no signal, by its own last word."""

import logging
from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from crewapp import logs
from crewapp.clock import DAY
from crewapp.language import N_
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Key, Person, PhoneReport
from crewapp.register.office import editions
from crewapp.register.site import now
from crewapp.rules.chain.papers import CREW
from crewapp.rules.terms import Role

# A phone that is open asks every few minutes. Unless it has news, it is noted only this often.
_NOTE_EVERY_SECONDS = 15 * 60
# After this the phone itself warns that its lists are old.
_SILENT_AFTER_SECONDS = 7 * DAY
_NEED_A_PHONE = (*CREW, Role.STATION_MASTER)
# The furthest from ready first.
VERDICTS = {
    "no-phone": N_("No phone"),
    "not-ready": N_("Not ready to work offline"),
    "unknown": N_("Has not said whether it is ready"),
    "old-rules": N_("Has other rules than those in use"),
    "silent": N_("Not heard from for over a week"),
    "ready": N_("Ready to work offline"),
}


def note(key: Key, is_ready: bool | None, rules: str) -> None:
    """With no `is_ready`, the phone's earlier word stands. A failure here never fails the phone's request."""
    kid, last = key.kid, db.session.get(PhoneReport, key.kid)
    if last and is_ready is None:
        is_ready, rules = last.is_ready, last.rules
    if (
        last
        and (last.is_ready, last.rules) == (is_ready, rules)
        and 0 <= now() - last.heard_at < _NOTE_EVERY_SECONDS
    ):
        return
    try:
        log.transact(
            lambda: db.session.merge(PhoneReport(kid=kid, heard_at=now(), is_ready=is_ready, rules=rules))
        )
    except SQLAlchemyError:
        logs.event("phone_report_not_recorded", logging.WARNING, kid=kid)


@dataclass(frozen=True)
class Readiness:
    person: Person
    # Revoked ones too. The one that he is judged by comes first.
    phones: list[tuple[Key, PhoneReport | None]]
    verdict: str

    @property
    def report(self) -> PhoneReport | None:
        return None if self.verdict == "no-phone" else self.phones[0][1]


def _verdict(phones: list[tuple[Key, PhoneReport | None]], rules: str) -> str:
    if not phones or phones[0][0].valid_until:
        return "no-phone"
    report = phones[0][1]
    if report is None or report.is_ready is None:
        return "unknown"
    if not report.is_ready:
        return "not-ready"
    if report.rules != rules:
        return "old-rules"
    return "silent" if now() - report.heard_at > _SILENT_AFTER_SECONDS else "ready"


def of_people(wanted: str = "") -> list[Readiness]:
    """Crews, Station Masters and anyone else who has a phone, with those who are not ready first.

    Each is judged by the phone that he used last, because a cleared browser leaves a key that was once ready.
    """
    matches = Person.active & (
        Person.staff_number.icontains(wanted, autoescape=True)
        | Person.name.icontains(wanted, autoescape=True)
        | (Person.station_code == wanted.upper())
    )
    phones: dict[str | None, list[tuple[Key, PhoneReport | None]]] = defaultdict(list)
    rows = db.session.execute(select(Key, PhoneReport).join(Key.person).outerjoin(PhoneReport).where(matches))
    for key, report in sorted(
        rows, key=lambda row: (bool(row[0].valid_until), -(row[1].heard_at if row[1] else row[0].valid_from))
    ):
        phones[key.staff_number].append((key, report))
    rules, order = editions.current().mark, list(VERDICTS)
    everyone = (
        Readiness(person, phones[person.staff_number], _verdict(phones[person.staff_number], rules))
        for person in db.session.scalars(select(Person).where(matches))
    )
    return sorted(
        (one for one in everyone if one.person.role in _NEED_A_PHONE or one.verdict != "no-phone"),
        key=lambda one: (order.index(one.verdict), one.person.staff_number),
    )
