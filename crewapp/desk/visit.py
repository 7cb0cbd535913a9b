"""One request at the desk, and the entries that it makes. The browser signs and stores them before anything shows."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

from markupsafe import Markup

from crewapp.clock import moment_text
from crewapp.desk.book import Book, Section
from crewapp.desk.calls import ScannedCode, UnsignedEntry
from crewapp.desk.outlook import Outlook
from crewapp.language import N_, Problem, translate
from crewapp.rules.line import Accepted, Event, Refusal, State, judge
from crewapp.rules.line.stored import to_json
from crewapp.station.desk_messages import Document, Made, OnDuty, PilotGuard
from crewapp.station.fields import Fields
from crewapp.station.papers import document_of, kinds_for, number_of
from crewapp.station.register import Refused
from crewapp.station.wording import EVENT_WORDS

_Form = TypeVar("_Form", bound=Fields)


class _Posted(dict[str, str]):
    def getlist(self, name: str) -> list[str]:
        return [self[name]] if name in self else []


def as_hex(document: Document) -> Document:
    return {
        name: value.hex() if isinstance(value, bytes) else value
        for name, value in document.items()
        if value not in (None, "", [])
    }


@dataclass
class Visit:
    book: Book
    language: str
    now: int
    counted: int
    query: dict[str, str]
    posted: dict[str, str] | None
    # The code that was last scanned, with the browser's verdict on its signature.
    scanned: ScannedCode | None
    printed: list[str]
    has_link: bool
    entries: list[UnsignedEntry] = field(default_factory=list)
    _states: dict[str, State] = field(default_factory=dict)

    def words(self, message: str, /, **values: object) -> str:
        return translate(message, self.language, **values)

    def outlook(self, section: Section) -> Outlook:
        station, state = self.book.station, section.state_at(self.now, self.counted)
        return Outlook(
            section=section,
            state=state,
            station=station,
            now=self.now,
            apart_since=self.book.heard_at(section.rules.other_end(station)),
            is_in_touch=self.has_link and section.rules.other_end(station) not in self.book.told["silent"],
            is_clock_in_doubt=section.is_clock_in_doubt,
            book=self.book,
        )

    def form(self, kind: type[_Form], *, is_posted: bool = True, **given: Any) -> _Form:
        form = kind(_Posted(self.posted) if self.posted is not None and is_posted else None, **given)
        form.language, form.now = self.language, self.now
        vars(form)["hidden_tag"] = lambda: Markup().join(one() for one in form if one.type == "HiddenField")
        return form

    def _author(self, section: Section, event: Event) -> OnDuty | PilotGuard:
        if event.pilot_guard and event.do != "depute" and section.pilot_guard:
            return section.pilot_guard
        if not self.book.is_in_nobodys_charge:
            return self.book.on_duty
        if event.do in ("authorise", "assist"):
            raise Problem(N_("Nobody is in charge of this desk, so it gives no authority."))
        return OnDuty(name="", staff_number="")

    def enter(
        self, section: Section, event: Event, particulars: Document | None = None, **beside: Any
    ) -> Accepted:
        before = self._states.get(section.code) or section.state_at(self.now, self.counted)
        outcome = judge(section.rules, before, event := replace(event, apart=True))
        if isinstance(outcome, Refusal):
            raise Refused(outcome)
        self._states[section.code] = outcome.state
        by = self._author(section, event)
        kinds = kinds_for(event, outcome)
        serials = [
            self.book.serials.get(kind, 0) + kinds[: place + 1].count(kind)
            for place, kind in enumerate(kinds)
        ]
        documents = [
            as_hex(
                document_of(section, before, event, kind, serial, by["name"])
                | (particulars or {})
                | {"desk": self.book.mark}
            )
            for kind, serial in zip(kinds, serials, strict=True)
        ]
        made: Made = {
            "number": self.book.made + len(self.entries) + 1,
            "section": section.code,
            "shared": section.shared,
            "counted": self.counted,
            "event": to_json(event),
            "by": by["staff_number"],
            "by_name": by["name"],
            "heard_at": self.book.told["time"],
        }
        numbers = (number_of(one["station"], one["kind"], one["serial"], one["desk"]) for one in documents)
        summary = " ".join(
            (moment_text(event.at), section.code, self.words(EVENT_WORDS[event.do]), event.train, *numbers)
        )
        optional = {
            "deliver": list(outcome.deliver),
            "request_id": not self.entries and (self.posted or {}).get("request_id", "").upper(),
            **beside,
        }
        given = {name: value for name, value in optional.items() if value or name == "advices_seen"}
        self.entries.append({"made": made | cast(Made, given), "documents": documents, "summary": summary})
        return outcome
