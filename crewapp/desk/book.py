"""What the desk knows: the register as it last heard it, and its own entries since."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from crewapp.desk.calls import Identity
from crewapp.rules.chain import Paper, Ruling, Signer, Standing, standing
from crewapp.rules.line import Accepted, State, judge
from crewapp.rules.line.consequences import (
    BreakdownClosed,
    BreakdownOpened,
    Change,
    NumberCorrected,
    PapersChanged,
    consequences_of,
)
from crewapp.rules.line.journeys import Account, first_account, journey_id
from crewapp.rules.line.kinds import DIARY_ONLY, ENTRY_KINDS
from crewapp.rules.line.merges import Happening, Step
from crewapp.rules.line.stored import event_from_json, state_from_json, to_json
from crewapp.station.charge import has_lost_charge
from crewapp.station.desk_messages import (
    ChainPaper,
    Document,
    EndFigures,
    KeptEntry,
    Made,
    OnDuty,
    ReadCode,
    Retimed,
    Told,
    ToldSection,
)
from crewapp.station.papers import number_of
from crewapp.station.places import Named, SectionFacts

Json = dict[str, Any]
# A desk's entries are addressed above every number that a section's log can reach.
OWN_ENTRIES = 1_000_000_000
# With a link, a desk hears the register every 10 seconds.
_IN_TOUCH_SECONDS = 45
# Closed or asleep for longer than this, it may have missed an entry that was made elsewhere.
_BRIEF_ABSENCE_SECONDS = 120
# Each of these comes only after he has confirmed that the desk has missed nothing.
_CONFIRMING = ("authorise", "assist", "staff_sent")


class End(Named):
    def __init__(self, figures: EndFigures) -> None:
        self.name, self.name_hi, self.km = figures["name"], figures["name_hi"], figures["km"]
        self.phone = figures.get("phone", "")


@dataclass(frozen=True)
class Signed:
    """A code, as the browser has read it."""

    text: str
    digest: str
    document: Document


@dataclass
class Issued:
    section: "Section"
    signed: Signed
    entry_seq: int
    prints: int = 0
    status: str = "issued"

    def __post_init__(self) -> None:
        says = self.signed.document
        self.id, self.code, self.kind, self.train = (
            self.signed.digest,
            self.signed.text,
            says["kind"],
            says["train"],
        )
        self.number = number_of(says["station"], says["kind"], says["serial"], says.get("desk", ""))


@dataclass
class Entry:
    section_code: str
    seq: int
    recorded_at: int
    body: str
    # For the desk's own: the state that it was made in, and the seconds counted since the departure before it.
    before: State | None = None
    departed_before: int = 0
    # Not kept up: a paper's fate follows its journey.
    closed: list[Issued] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.says: Json = json.loads(self.body)
        self.do, self.train = self.says["event"]["do"], self.says["event"].get("train", "")


def chain_paper(given: ChainPaper) -> Paper:
    signers = tuple(Signer(*signer) for signer in given.get("signers", ()))
    ruling = Ruling.ACCEPTED if given.get("breakdown") else Ruling.NONE
    return Paper(
        given["digest"],
        given["says"],
        signers,
        ruling,
        given.get("breakdown", ""),
        frozenset(given.get("overrules", ())),
        frozenset(given.get("seen", ())),
    )


def paper_read(code: ReadCode, breakdown: str = "", overrules: Sequence[str] = ()) -> Paper:
    """With `breakdown`, this station has taken it as an advice about that train."""
    return chain_paper(
        {
            "digest": code["digest"],
            "says": code["document"],
            "signers": code.get("signers", []),
            "breakdown": breakdown,
            "overrules": list(overrules),
        }
    )


class Section(SectionFacts):
    state: State

    def __init__(self, told: ToldSection, time: int, counted: int, retimed: Retimed | None = None) -> None:
        figures = told["figures"]
        self.code, self.base_code, self.far_code = figures["code"], figures["base_code"], figures["far_code"]
        self.system, self.gauge, self.colour = figures["system"], figures["gauge"], figures["colour"]
        self.up_towards, self.running_minutes = figures["up_towards"], figures["running_minutes"]
        self.base_km, self.far_km, self.markers = figures["base_km"], figures["far_km"], figures["markers"]
        self.speed_limit, self.staff_name = figures["speed_limit"], figures["staff_name"]
        self.relief_speed, self.relief_night_speed = figures["relief_speed"], figures["relief_night_speed"]
        self.base, self.far = map(End, told["ends"])
        self.shared, self.pilot_guard = told["shared"], told["pilot_guard"]
        self.state = state_from_json(self.shared["state"])
        if retimed:
            self.state = self.state.with_last_departure_at(retimed["at"])
        self._doubted = self.state.last_departure if retimed and retimed["is_notable"] else None
        self.waiting_advices, self.spent = list(told["waiting"]), told.get("spent", {})
        logged = [*told["entries"], *told.get("earlier_entries", ())]
        self.entries = [Entry(self.code, **entry) for entry in reversed(logged)]
        # The time and the desk's count when he last confirmed that it had missed nothing.
        self.confirmed: tuple[int, int] | None = None
        # The papers of each rescue that has ended, by its journey, in case the arrival that ended it is taken back.
        self._finished: dict[str, list[Paper]] = {}
        self._counted_from = counted - time
        self.papers: list[Issued] = []
        self._by_journey: dict[str, list[Issued]] = {}
        for one in (*told.get("spent_papers", ()), *told["papers"]):
            signed = Signed(one["text"], one["digest"], one["document"])
            self._keep(Issued(self, signed, one["entry_seq"], 1, self.spent.get(signed.digest, "issued")))
        live = [(paper.entry_seq, paper.train) for paper in self.papers]
        self.account = (
            Account.from_json(told["account"])
            if "account" in told
            else first_account(self.state, live, self.shared["seq"])
        )
        self.chain = [chain_paper(paper) for paper in told["chain"]]
        # The desk's count of seconds at the last departure.
        self.departed = counted - (time - self.state.last_departure.at) if self.state.last_departure else 0

    @property
    def live(self) -> list[Issued]:
        papers = (
            paper for journey in self.account.journeys for paper in self._by_journey.get(journey.id, ())
        )
        return [paper for paper in papers if paper.status == "issued"]

    def live_papers_of(self, train: str) -> list[Issued]:
        journey = self.account.of_train(train)
        return [
            one for one in self._by_journey.get(journey.id if journey else "", ()) if one.status == "issued"
        ]

    def present_number(self, digest: str) -> str:
        """Of the train that was given this paper. Empty if the desk does not know it."""
        journeys = (
            self.account.of_paper(one.entry_seq, one.train) for one in self.papers if one.id == digest
        )
        return next((journey.train for journey in journeys if journey), "")

    def judged_entries(self, count: int) -> list[Entry]:
        """Newest first, without those that are only for the diary."""
        return list(islice((entry for entry in reversed(self.entries) if entry.do not in DIARY_ONLY), count))

    def _keep(self, paper: Issued) -> None:
        self.papers.append(paper)
        self._by_journey.setdefault(journey_id(paper.entry_seq, paper.train), []).append(paper)

    def state_at(self, now: int, counted: int) -> State:
        """The 15 minutes are those that the desk has seen pass, so no change of its clock can shorten them."""
        return self.state.with_last_departure_at(now - (counted - self.departed))

    @property
    def is_clock_in_doubt(self) -> bool:
        return self._doubted is not None and self._doubted == self.state.last_departure

    def standing(self, *more: Paper, without: str = "") -> Standing:
        """`without` is the id of an advice whose entry is being taken back."""
        in_trouble = [movement.train for movement in self.state.on_line if movement.trouble]
        return standing([*self._chain_without(without), *more], in_trouble)

    def _chain_without(self, advice_id: str) -> list[Paper]:
        return [
            replace(one, ruling=Ruling.DISMISSED, breakdown="", overrules=frozenset())
            if one.says.get("id") == advice_id
            else one
            for one in self.chain
        ]

    def add(self, made: Made, codes: dict[str, ReadCode]) -> None:
        event, before = event_from_json(made["event"]), self.state
        outcome = judge(self.rules, before, event)
        self.state = outcome.state if isinstance(outcome, Accepted) else replace(before, irregular=True)
        undoable = {"before": to_json(before)} if ENTRY_KINDS[event.do].can_be_taken_back else {}
        entry = Entry(
            self.code,
            OWN_ENTRIES + made["number"],
            event.at,
            json.dumps({**made, **self._numbers(made, codes), **undoable}),
            before,
            self.departed,
        )
        wrong = self.undone_by(made) if event.mistake else None
        if wrong:
            self._take_back(wrong, before)
        elif self.state.last_departure != before.last_departure:
            self.departed = made["counted"]
        self.entries.append(entry)
        self.pilot_guard = made.get("deputed", self.pilot_guard)
        if event.do in _CONFIRMING or (event.do == "depart" and before.waiting):
            self.confirmed = event.at, made["counted"]
        self._file(entry, made, codes)
        step = Step(Happening(event, entry.seq, 0, undoes=wrong.seq if wrong else 0), before, self.state)
        followed = consequences_of(self.rules, self.account, step)
        self.account = followed.account
        for change in followed.changes:
            self._apply(change, is_taking_back=wrong is not None)

    def _apply(self, change: Change, *, is_taking_back: bool) -> None:
        match change:
            case PapersChanged(journey, status):
                for paper in self._by_journey.get(journey, ()):
                    paper.status = status
            case NumberCorrected(_journey, was, train):
                self.chain = [
                    replace(one, breakdown=train) if one.breakdown == was else one for one in self.chain
                ]
            case BreakdownClosed(journey, train):
                self._finished[journey] = [one for one in self.chain if one.breakdown == train]
                self.chain = [one for one in self.chain if one.breakdown != train]
            case BreakdownOpened(journey) if is_taking_back:
                self.chain += self._finished.pop(journey, [])

    def _numbers(self, made: Made, codes: dict[str, ReadCode]) -> Json:
        return {
            "issued": {
                text: Issued(self, Signed(text, codes[text]["digest"], codes[text]["document"]), 0).number
                for text in made.get("papers", ())
            }
        }

    def undone_by(self, made: Made) -> Entry:
        seq = made.get("undoes_seq") or OWN_ENTRIES + made["undoes"]
        return next(one for one in reversed(self.entries) if one.seq == seq)

    def _take_back(self, wrong: Entry, before: State) -> None:
        if wrong.do == "disabled":
            self.chain = self._chain_without(wrong.says["event"].get("advice", ""))
        last = self.state.last_departure
        if last and last != before.last_departure:
            self.departed = wrong.departed_before if wrong.before else last.at + self._counted_from

    def _file(self, entry: Entry, made: Made, codes: dict[str, ReadCode]) -> None:
        for text in made.get("papers", ()):
            paper = Issued(self, Signed(text, codes[text]["digest"], codes[text]["document"]), entry.seq)
            self._keep(paper)
            if "assists" in paper.signed.document:
                says = paper.signed.document
                self.chain.append(
                    Paper(
                        paper.id,
                        says,
                        breakdown=says["assists"],
                        seen=frozenset(made.get("advices_seen", ())),
                    )
                )
        advice = codes.get(made.get("advice") or "")
        if advice and entry.do == "advice_received":
            says = advice["document"]
            self.waiting_advices.append(
                {"id": says["incident"], "opened_at": entry.recorded_at, "says": says}
            )
        elif advice:
            self.chain.append(paper_read(advice, entry.train, made.get("overrules", ())))


class Book:
    def __init__(self, desk: Identity, told: Told) -> None:
        self.mark = desk["mark"]
        self.station, self.railway, self.told = told["station"], told["railway"], told
        by_code, retimed = {one["figures"]["code"]: one for one in told["sections"]}, told.get("retimed", {})
        self.sections = {
            code: Section(one, told["time"], told["counted"], retimed.get(code))
            for code, one in by_code.items()
        }
        self.made, self.serials = told["includes"], dict(told["serials"])
        # Whoever has signed in here, or been handed charge, the more lately.
        in_charge = filter(None, (told.get("successor"), told["on_duty"]))
        self.on_duty: OnDuty = max(in_charge, key=lambda person: person.get("since", 0))
        self.given_up: set[str] = set()
        self._latest = told["time"], told["counted"]

    @property
    def is_in_nobodys_charge(self) -> bool:
        return has_lost_charge(self.on_duty, self.told.get("withdrawn", ()))

    def unwatched_since(self, code: str, now: int, counted: int, *, has_link: bool) -> int | None:
        """From when this station may have made entries elsewhere. None if the desk has been in use throughout."""
        heard, confirmed = self.told["time"], self.sections[code].confirmed
        if has_link and now - heard < _IN_TOUCH_SECONDS:
            return None
        if confirmed is None:
            return heard
        was_away = (now - confirmed[0]) - (counted - confirmed[1]) > _BRIEF_ABSENCE_SECONDS
        return confirmed[0] if was_away else None

    def now(self, wall: int, counted: int) -> int:
        """The clock, corrected as it last was, but never behind what the desk has counted."""
        return int(max(wall - self.told["drift"], self._latest[0] + counted - self._latest[1]))

    def heard_at(self, other: str) -> int:
        return int(self.told["silent"].get(other, self.told["time"]))

    def add(self, kept: KeptEntry) -> None:
        made: Made = json.loads(kept["text"])
        event = made["event"]
        self.sections[made["section"]].add(made, kept["codes"])
        self.made, self._latest = made["number"], (event["at"], made["counted"])
        for text in made.get("papers", ()):
            says = kept["codes"][text]["document"]
            self.serials[says["kind"]] = says["serial"]
        if event["do"] == "hand_over_charge":
            self.on_duty = {"name": made["remark"], "staff_number": "", "since": event["at"]}
        if "gives_up" in made:
            self.given_up.add(made["gives_up"])
        if "mistake" in event and "instead" not in event["mistake"]:
            wrong = self.sections[made["section"]].undone_by(made)
            self.given_up.discard(wrong.says.get("gives_up", ""))
