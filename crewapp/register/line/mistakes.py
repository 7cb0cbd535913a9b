"""Taking back an entry, or putting it right. `rules.line.corrections` decides what follows."""

from dataclasses import replace

from crewapp.language import N_, Problem
from crewapp.register.breakdowns import advices, matches
from crewapp.register.line import books, ledger, log
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Entry, Person
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.station.timeline import mistake_at, timeline


def open_to(by: Person, latest: list[Entry]) -> list[Entry]:
    """Of a section's latest entries, newest first, those that he made and can still take back."""
    still_open = {step.seq for step in timeline(latest) if step.before is not None}
    return [one for one in latest if one.seq in still_open and log.body_of(one).get("by") == by.staff_number]


def take_back(
    entry: Entry, by: Person, reason: str, *, complete: bool | None = None, request_id: str | None = None
) -> Entry:
    """With `complete`, the arrival stands and only that is put right."""

    def work() -> Entry:
        matches.lock()
        section = log.lock(entry.section_code)
        if earlier := ledger.made_by(request_id):
            return earlier
        mistake = mistake_at(timeline(books.judged_entries(section.code)), entry.seq)
        if mistake is None:
            raise Problem(N_("That entry can no longer be taken back."))
        wrong = mistake.entry
        instead = None if complete is None else replace(wrong, complete=complete)
        event = Event(
            "take_back", now(), wrong.station, wrong.train, mistake=replace(mistake, instead=instead)
        )
        made = ledger.enter(section, event, by, Extras(reason, undoes=entry.seq), request_id)
        if wrong.do == "disabled" and (breakdowns := advices.withdraw(section, wrong.advice)):
            matches.lock_around(breakdowns)
            matches.apply(breakdowns)
        return made

    return log.transact(work)
