"""The server takes from a desk only what that station's pages would. Each check raises BadEntry."""

import json
from dataclasses import replace
from typing import Any, cast

from crewapp.clock import DAY
from crewapp.register.database import db
from crewapp.register.desks.shapes import BadEntry, require_shape
from crewapp.register.line import books
from crewapp.register.models import Authority, Desk, DeskEntry, Entry, Person, Section
from crewapp.register.site import now
from crewapp.rules.chain.papers import RELIEF_PAPERS, REPORTS
from crewapp.rules.line import Event
from crewapp.rules.line.kinds import ENTRY_KINDS, Maker
from crewapp.rules.line.state import Staff
from crewapp.rules.line.stored import event_from_json
from crewapp.rules.line.unheralded import NOTHING
from crewapp.rules.terms import PAPERS, Role, Token
from crewapp.signing import code
from crewapp.signing.fields import FIELDS
from crewapp.signing.payload import NotOurCode
from crewapp.signing.verdict import Signature, signature_of
from crewapp.station.desk_messages import Made
from crewapp.station.timeline import mistake_at, timeline

_IN_ANY_EVENT = ("do", "at", "station", "train", "apart")
_WORDS = {
    "banker": ("", "through", "returns"),
    "escort": ("", "assistant", "guard", "written", "none"),
    "holds": ("", NOTHING, *Token),
}
# No register is older than this.
_YEAR_2020 = 1_577_836_800
_LARGEST_COUNT = 2**31


def _require(is_so: object, fault: str) -> None:
    if not is_so:
        raise BadEntry(fault)


def checked_event(stored: Any, station: str, ends: tuple[str, str]) -> Event:
    """All that can be told from the event alone."""
    require_shape(stored, Event, "event")
    event, kind = event_from_json(stored), ENTRY_KINDS.get(stored["do"])
    if kind is None or Maker.STATION not in kind.made_by:
        raise BadEntry("a station cannot make this kind of entry")
    _require(event.station == station, "it is made for another station")
    _require(stored.keys() <= {*_IN_ANY_EVENT, *kind.needs, *kind.may_have}, "it has another kind's fields")
    _require(all(stored.get(name) for name in kind.needs), "it lacks a field")
    _require(event.at > _YEAR_2020, "its time is long ago")
    _require(0 < event.speed <= FIELDS["speed"].limit, "its speed is no speed")
    for name, words in _WORDS.items():
        _require(getattr(event, name) in words, f"{name} is not one of the form's answers")
    _require(event.sent_by in ("", *ends) and event.sent_by != station, "sent_by is not the other end")
    _require(len(event.placed) <= 1 and all(one.origin in ends for one in event.placed), "it places trains")
    if event.do == "take_back":
        mistake = event.mistake
        if mistake is None or not {one.do for one in (mistake.entry, *mistake.since)} <= ENTRY_KINDS.keys():
            raise BadEntry("it takes back no known entry")
        other_way = replace(mistake.entry, complete=not mistake.entry.complete)
        is_corrected = mistake.entry.do == "arrive" and mistake.instead == other_way
        _require(mistake.instead is None or is_corrected, "it puts another entry in place of the wrong one")
    return event


def fault_in_logged(section: Section, body: dict[str, Any]) -> str:
    """For a desk's entry that an earlier release took unchecked. Empty if it has none."""
    try:
        checked_event(body["event"], body["event"].get("station"), section.ends)
        for name in ("remark", "by", "by_name"):
            require_shape(body.get(name, ""), str, name)
        require_shape(body.get("deliver", []), list[Token], "deliver")
        require_shape(body.get("staff"), Staff | None, "staff")
    except BadEntry as fault:
        return str(fault)
    return ""


def read_made(entry: DeskEntry) -> Made:
    try:
        made = json.loads(entry.text)
    except (ValueError, RecursionError):
        raise BadEntry("it is not JSON") from None
    require_shape(made, Made, "the entry")
    return cast(Made, made)


def _read_code(text: str) -> code.Code:
    try:
        return code.read(text)
    except NotOurCode:
        raise BadEntry("a code in it cannot be read") from None


class Checker:
    """For one desk's entries on one section, in their order."""

    def __init__(self, desk: Desk, section: Section) -> None:
        self.desk, self.section = desk, section
        self._taken: dict[int, Made] = {}
        self._starts: dict[tuple[int, str], int] = {}
        self._papers: set[str] = set()

    def _heard_at(self, seq: int, head: str) -> int:
        """The desk cannot have made an entry before the one that it started from."""
        if (seq, head) not in self._starts:
            start = db.session.get(Entry, (self.section.code, max(0, min(seq, self.section.seq))))
            self._starts[seq, head] = (
                start.recorded_at if start and start.hash == head else self.desk.key.valid_from
            )
        return self._starts[seq, head]

    def check(self, made: Made) -> None:
        event = checked_event(made["event"], self.desk.station_code, self.section.ends)
        earliest = self._heard_at(made["shared"]["seq"], made["shared"]["head"])
        # If that time has not come yet, the server's clock has since been set back.
        is_possible = event.at > earliest - DAY or earliest > now()
        _require(is_possible, "its time is before the desk last heard the register")
        numbers = made["counted"], made["shared"]["seq"], made.get("undoes", 0), made.get("undoes_seq", 0)
        _require(
            event.apart and all(0 <= number < _LARGEST_COUNT for number in numbers),
            "it is not as a desk makes it",
        )
        require_shape(made.get("deliver", []), list[Token], "deliver")
        require_shape(made.get("staff"), Staff | None, "staff")
        self._check_papers(made, event)
        self._check_advice(made, event)
        self._check_taking_back(made, event)
        if event.do == "depute":
            person = db.session.get(Person, event.pilot_guard)
            is_guard = person and person.active and person.role in (Role.PILOT_GUARD, Role.GUARD)
            _require(is_guard, "no Guard or Pilot Guard has that staff number")
        self._taken[made["number"]] = made

    def _check_papers(self, made: Made, event: Event) -> None:
        kinds = {"authorise": set(PAPERS) - set(RELIEF_PAPERS), "assist": RELIEF_PAPERS}.get(event.do, ())
        own = self.section.code, event.station, event.train, self.desk.mark
        for read in map(_read_code, made.get("papers", ())):
            _require(
                signature_of(read, self.desk.key.trusted) == Signature.GENUINE, "a paper is not this desk's"
            )
            says = tuple(read.document.get(name) for name in ("section", "station", "train", "desk"))
            _require(read.document["kind"] in kinds and says == own, "a paper is not for this entry")
            _require(
                read.digest not in self._papers and db.session.get(Authority, read.digest) is None,
                "a paper is in the book already",
            )
            self._papers.add(read.digest)

    def _check_advice(self, made: Made, event: Event) -> None:
        advice = _read_code(text).document if (text := made.get("advice")) else None
        if advice:
            is_in_place = advice["kind"] in REPORTS and event.do in ("disabled", "advice_received")
            _require(is_in_place and not advice.get("drill"), "its advice does not belong to it")
        if event.do == "advice_received":
            _require(
                advice and advice["incident"].hex() == event.advice, "it holds the section for no advice"
            )

    def _check_taking_back(self, made: Made, event: Event) -> None:
        if event.mistake is None:
            _require("undoes" not in made and "undoes_seq" not in made, "it undoes another entry")
            return
        wrong = self._undone(made)
        is_own = wrong and wrong.station == event.station and ENTRY_KINDS[wrong.do].can_be_taken_back
        is_the_same = wrong and replace(wrong, at=0) == replace(event.mistake.entry, at=0)
        _require(is_own and is_the_same, "it takes back an entry that is not this station's to take back")

    def _undone(self, made: Made) -> Event | None:
        if "undoes_seq" in made:
            steps = timeline(books.judged_entries(self.section.code, until=made["shared"]["seq"]))
            mistake = mistake_at(steps, made["undoes_seq"])
            return mistake.entry if mistake else None
        earlier = self._taken.get(made.get("undoes", 0))
        # It may have been sent while the desk still held it as unsent.
        sent = db.session.get(DeskEntry, (self.desk.kid, made.get("undoes", 0)))
        logged = sent and sent.seq and db.session.get(Entry, (self.section.code, sent.seq))
        if (
            earlier is None
            and sent
            and logged
            and json.loads(logged.body).get("desk", {}).get("kid") == sent.kid
        ):
            earlier = read_made(sent)
        return event_from_json(earlier["event"]) if earlier and earlier["shared"] == made["shared"] else None
