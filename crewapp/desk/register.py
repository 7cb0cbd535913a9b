"""The register as a desk keeps it, for the station's views, and their answers as the desk's page takes them."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from crewapp import typed
from crewapp.clock import moment_text
from crewapp.desk.book import OWN_ENTRIES, Entry, Issued, Json, Section
from crewapp.desk.calls import Shown
from crewapp.desk.outlook import Outlook
from crewapp.desk.page_templates import render, url_for
from crewapp.desk.visit import Visit, as_hex
from crewapp.language import N_, Problem
from crewapp.rules.chain import Paper, Ruling, Standing
from crewapp.rules.line import Event, damage
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.stored import to_json
from crewapp.rules.sms import Sms
from crewapp.rules.terms import System
from crewapp.signing.check import check_code
from crewapp.signing.fields import NAME_LIMIT
from crewapp.station import drawing, relief_form
from crewapp.station.advice_form import overruled
from crewapp.station.charge import has_lost_charge, is_the_same
from crewapp.station.desk_messages import Document, OnDuty
from crewapp.station.entry_form import proof_of
from crewapp.station.register import (
    Answer,
    FormT,
    NotAllowed,
    NotFound,
    Recorded,
    Redirect,
    Remarks,
    Scanned,
    WaitingAdvice,
    after_repeating,
    answer_once,
    request_id_of,
)
from crewapp.station.staff_note import note_for
from crewapp.station.wording import EVENT_WORDS, Logged

_HOME = "station.home"


@dataclass(frozen=True)
class HandOver:
    paper: Issued
    says: Mapping[str, Any]
    advice: Paper | None
    correction: Paper | None
    acknowledgement: Paper | None
    # Every place that the advices give, if they differ.
    places: str = ""

    @classmethod
    def of(cls, section: Section, engine: str) -> "HandOver | None":
        paper = next(
            (one for one in section.live_papers_of(engine) if "assists" in one.signed.document), None
        )
        if paper is None:
            return None
        standing, says = section.standing(), paper.signed.document
        advice = standing.papers.get(says.get("rests_on", ""))
        return cls(
            paper,
            says,
            advice,
            standing.latest_word(paper.id),
            standing.acknowledgement_of(paper.id),
            standing.places_in_dispute(
                standing.papers[paper.id].breakdown if paper.id in standing.papers else ""
            ),
        )


class DeskRegister:
    """Implements `station.register.Register`."""

    is_desk = True

    def __init__(self, visit: Visit) -> None:
        self.visit, self.book, self.language = visit, visit.book, visit.language
        self.query: Mapping[str, str] = visit.query
        self.posted: Mapping[str, str] | None = visit.posted
        self.scanned: Scanned | None = None
        if (code := visit.scanned) and code["digest"] == visit.query.get("scanned"):
            self.scanned = Scanned(
                code["text"], code["digest"], code["document"], code["signature"], code["verdict"]
            )

    def form(self, kind: type[FormT], *, is_posted: bool = True, **given: Any) -> FormT:
        return self.visit.form(kind, is_posted=is_posted, **given)

    def outlook(self, code: str) -> Outlook:
        return self.visit.outlook(self.book.sections[code])

    def outlooks(self) -> list[Outlook]:
        return [self.outlook(code) for code in self.book.sections]

    def entries(self, code: str, count: int) -> list[Entry]:
        return self.book.sections[code].judged_entries(count) if code in self.book.sections else []

    def entry(self, code: str, seq: int) -> Entry | None:
        return next((one for one in reversed(self.book.sections[code].entries) if one.seq == seq), None)

    def papers_of(self, entry: Logged) -> list[Issued]:
        papers = [one for one in self.book.sections[entry.section_code].papers if one.entry_seq == entry.seq]
        for paper in papers:
            paper.prints |= paper.id in self.visit.printed
        return papers

    def sections_with(self, train: str) -> list[str]:
        # What this station sent into a section may long since have come round again.
        return [
            code
            for code, section in self.book.sections.items()
            if section.state.waiting_as(train)
            or ((movement := section.state.find(train)) and movement.origin != self.book.station)
        ]

    def advices(self, code: str, train: str) -> list[Paper]:
        return self.book.sections[code].standing().advices(train)

    def waiting_advices(self, code: str) -> list[WaitingAdvice]:
        return self.outlook(code).waiting_advices

    def hand_over(self, code: str, engine: str) -> HandOver | None:
        return HandOver.of(self.book.sections[code], engine)

    def caution(self, code: str) -> str:
        visit = self.visit
        since = self.book.unwatched_since(code, visit.now, visit.counted, has_link=visit.has_link)
        if since is None:
            return ""
        return visit.words(
            N_(
                "Since {time}, this station has given no authority and heard of no breakdown, damage or obstruction that is not shown here. I have checked the paper book and any phone"
            ),
            time=moment_text(since),
        )

    def pilot_guard(self, code: str, desk_code: str) -> str:
        section = self.book.sections[code]
        if section.system != System.PILOT_GUARD:
            return ""
        if section.pilot_guard is None:
            return "?"
        number = section.pilot_guard["staff_number"]
        if proof_of(number, desk_code) not in (
            section.pilot_guard["proof"],
            section.pilot_guard.get("chosen_proof"),
        ):
            raise Problem(
                N_(
                    "That is not the desk code of {name}, the deputed Pilot Guard. It is on his phone’s home screen. If another has been deputed, record that first."
                ),
                name=section.pilot_guard["name"],
            )
        return number

    def require_guard(self, staff_number: str) -> None:
        """The server checks the number when the entry reaches it."""
        typed.within(staff_number, NAME_LIMIT)

    def already_heard(self, code: str, sms: Sms) -> Redirect | None:
        chain = self.book.sections[code].chain
        if any(p.breakdown == sms.train and check_code(p.digest) == sms.check_code for p in chain):
            return self.after_entry(code, self.visit.words(N_("That advice is already in the register.")))
        return None

    def already_recorded(self, request_id: str) -> Redirect | None:
        entries = (entry for section in self.book.sections.values() for entry in reversed(section.entries))
        entry = next((one for one in entries if one.says.get("request_id") == request_id), None)
        return after_repeating(self, entry) if entry else None

    def after_entry(self, code: str, said: str = "", tone: str = "good") -> Redirect:
        return Redirect(_HOME, said=said, tone=tone)

    def _enter(self, code: str, event: Event, particulars: Document | None = None, **beside: Any) -> Recorded:
        outcome = self.visit.enter(self.book.sections[code], event, particulars, **beside)
        return Recorded(OWN_ENTRIES + self.visit.entries[-1]["made"]["number"], outcome.state)

    def _recorded(self, do: str) -> Redirect:
        said = self.visit.words(N_("Recorded: {entry}"), entry=self.visit.words(EVENT_WORDS[do]))
        return Redirect(_HOME, said=said)

    def record(self, code: str, events: Sequence[Event], remarks: Remarks) -> Recorded:
        beside: Json = {"remark": remarks.remark, "gives_up": remarks.gives_up, "deputed": remarks.deputed}
        made = [self._enter(code, events[0], **beside), *(self._enter(code, one) for one in events[1:])]
        state = made[-1].state
        if events[-1].do == "staff_sent" and (note := note_for(replace(self.outlook(code), state=state))):
            self.visit.entries[-1]["note"] = as_hex(note | {"desk": self.book.mark})
        return Recorded(made[0].seq, state)

    def send_help(
        self, code: str, event: Event, written: dict[str, Any], mark: str, in_place_of: str, remarks: Remarks
    ) -> Recorded:
        advices, old = self.advices(code, event.assists), self.hand_over(code, in_place_of)
        relief_form.require_unchanged(advices, mark)
        particulars = written | relief_form.links(advices, written)
        if old:
            particulars |= relief_form.in_place_of(old.paper.id, old.says, written)
        # The form's id goes with the authority, as it does on the pages.
        if in_place_of:
            self._enter(code, Event("withdraw", event.at, event.station, in_place_of), request_id=None)
        for report in damage.report_for(
            self.book.sections[code].state, event, event.assists, written["cause"]
        ):
            self._enter(code, report, request_id=None)
        seen = [advice.digest for advice in advices]
        return self._enter(code, event, particulars, advices_seen=seen, request_id=request_id_of(self))

    def take_heard(
        self, code: str, event: Event, says: dict[str, Any], corrects: str, *, remark: str = ""
    ) -> Redirect:
        fixed = {"kind": "advice", "id": os.urandom(8), "at": event.at, "incident": os.urandom(8), "seq": 1}
        written = as_hex(says | fixed | {"section": code})
        replaced = overruled(self.outlook(code).breakdown(event.train).reports, says, corrects)
        advice = Paper(
            "0" * 64, written, ruling=Ruling.ACCEPTED, breakdown=event.train, overrules=frozenset(replaced)
        )
        answer = self.take_advice(code, event, advice, overrules=replaced, remark=remark)
        self.visit.entries[0]["heard"] = written
        return answer

    def take_advice(self, code: str, event: Event, taken: Paper, **beside: Any) -> Redirect:
        """An assisting engine's paper that this advice corrects is superseded by it."""
        section = self.book.sections[code]
        if event.do == "advice_received":
            self._enter(code, replace(event, advice=taken.incident), **beside)
            return Redirect(
                _HOME,
                said=self.visit.words(N_("The section is held until this advice is dealt with.")),
                tone="bad",
            )
        event = replace(event, advice=taken.says["id"])
        self._enter(code, event, **beside)
        for report in damage.report_for(section.state, event, event.train, taken.says.get("cause")):
            self._enter(code, report)
        return self._supersede_relief_papers(code, event, section.standing(taken)) or self._recorded(event.do)

    def _supersede_relief_papers(self, code: str, event: Event, standing: Standing) -> Redirect | None:
        section = self.book.sections[code]
        for relief in section.state.reliefs:
            handed = self.hand_over(code, relief.train)
            if handed and (correction := standing.latest_word(handed.paper.id)):
                self._enter(code, Event("relief_superseded", event.at, event.station, relief.train))
                said = relief_form.warning_of(
                    relief_form.TAKE_IT_BACK if relief.stage == "authorised" else relief_form.WARN_HIM,
                    self.language,
                    standing.places_in_dispute(event.train),
                    {"number": handed.paper.number, "train": event.train}
                    | drawing.compared(handed.says, correction.says)
                    | relief_form.nearest_place(
                        section, relief.origin, handed.says, standing.advices(event.train)
                    ),
                )
                engine = self.visit.words(N_("Assisting engine {train}"), train=relief.train)
                return Redirect(_HOME, said=f"{engine}: {said}", tone="bad")
        return None

    def take_back(self, entry: Logged, mistake: Mistake, remarks: Remarks) -> Recorded:
        event = Event("take_back", self.visit.now, self.book.station, mistake.entry.train, mistake=mistake)
        is_unsent = entry.seq > OWN_ENTRIES
        undone: Json = {"undoes": entry.seq - OWN_ENTRIES} if is_unsent else {"undoes_seq": entry.seq}
        section = self.book.sections[entry.section_code]
        made = self._enter(section.code, event, remark=remarks.remark, **undone)
        if mistake.entry.do == "disabled":
            # The advices that still stand may hold the line, or correct an assisting engine's paper.
            standing = section.standing(without=mistake.entry.advice)
            reports = (
                report
                for one in standing.uncorrected(event.train)
                for report in damage.report_for(
                    made.state, replace(event, advice=one.says["id"]), event.train, one.says.get("cause")
                )
            )
            if event.train in section.state.unfit and (report := next(reports, None)):
                self._enter(section.code, report)
            self._supersede_relief_papers(section.code, event, standing)
        return made

    def hand_over_charge(self, successor: str) -> Redirect:
        book, taking = self.book, OnDuty(name=successor, staff_number="", since=self.visit.now)
        is_the_former = book.is_in_nobodys_charge and is_the_same(taking, "", book.on_duty["name"])
        if is_the_former or has_lost_charge(taking, book.told.get("withdrawn", ())):
            raise Problem(N_("{name} can take charge only by signing in."), name=successor)
        for code, section in self.book.sections.items():
            event = Event("hand_over_charge", self.visit.now, self.book.station)
            self._enter(code, event, remark=successor, staff=to_json(section.state.staff))
        return self._recorded("hand_over_charge")


def respond(view: Callable[..., Answer], visit: Visit, *arguments: object, **context: object) -> Shown:
    register = DeskRegister(visit)
    try:
        answer = answer_once(register, lambda: view(register, *arguments, **context))
    except (NotAllowed, NotFound):
        return {"go": url_for(_HOME)}
    if not isinstance(answer, Redirect):
        return {"html": render(answer.template, **answer.context), "is_live": answer.is_live}
    shown: Shown = {"go": url_for(answer.endpoint, **answer.values), "entries": visit.entries}
    return shown | {"said": answer.said, "tone": answer.tone} if answer.said else shown
