"""What the desk knows: the register as it last heard it, and its own entries since."""

import json
from dataclasses import dataclass, field, replace
from typing import Any

from crewapp.rules.chain import Paper, Ruling, Signer, Standing, standing
from crewapp.rules.line import Accepted, Event, State, judge
from crewapp.rules.line.stored import event_from_json, state_from_json
from crewapp.station.papers import fate_of, number_of
from crewapp.station.places import Named, SectionFacts

Json = dict[str, Any]
# A desk's entries are addressed above every number that a section's log can reach.
OWN_ENTRIES = 1_000_000_000


class End(Named):
    def __init__(self, figures: Json) -> None:
        vars(self).update(figures)


@dataclass(frozen=True)
class Signed:
    """A code, as the browser has read it."""

    text: str
    digest: str
    document: Json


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
    closed: list[Issued] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.says: Json = json.loads(self.body)
        self.do, self.train = self.says["event"]["do"], self.says["event"].get("train", "")


def chain_paper(given: Json) -> Paper:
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


class Section(SectionFacts):
    state: State

    def __init__(self, told: Json, time: int, counted: int) -> None:
        vars(self).update(told["figures"])
        self.base, self.far = map(End, told["ends"])
        self.shared: Json = told["shared"]
        self.state = state_from_json(self.shared["state"])
        self.pilot_guard: Json | None = told["pilot_guard"]
        self.waiting_advices: list[Json] = told["waiting"]
        self.entries = [Entry(self.code, **entry) for entry in reversed(told["entries"])]
        self.papers = [
            Issued(self, Signed(one["text"], one["digest"], one["document"]), one["entry_seq"], 1)
            for one in told["papers"]
        ]
        self.live = list(self.papers)
        self.chain = [chain_paper(paper) for paper in told["chain"]]
        # The desk's count of seconds at the last departure.
        self.departed = counted - (time - self.state.last_departure.at) if self.state.last_departure else 0

    def state_at(self, now: int, counted: int) -> State:
        """The 15 minutes are those that the desk has seen pass, so no change of its clock can shorten them."""
        last = self.state.last_departure
        return replace(self.state, last_departure=last and replace(last, at=now - (counted - self.departed)))

    def standing(self, *more: Paper) -> Standing:
        return standing(
            [*self.chain, *more], [movement.train for movement in self.state.on_line if movement.trouble]
        )

    def add(self, made: Json, codes: dict[str, Json]) -> None:
        event, before = event_from_json(made["event"]), self.state
        outcome = judge(self.rules, before, event)
        self.state = outcome.state if isinstance(outcome, Accepted) else replace(before, irregular=True)
        entry = Entry(
            self.code,
            OWN_ENTRIES + made["number"],
            event.at,
            json.dumps(made | self._numbers(made, codes)),
            before,
            self.departed,
        )
        if event.mistake:
            self._take_back(
                next(one for one in reversed(self.entries) if one.seq == OWN_ENTRIES + made["undoes"]), event
            )
        elif self.state.last_departure != before.last_departure:
            self.departed = made["counted"]
        self.entries.append(entry)
        self._file(entry, made, codes)
        for paper in self.live:
            paper.status = fate_of(self, before, self.state, event, paper.train)
        entry.closed = [paper for paper in self.live if paper.status != "issued"]
        self.live = [paper for paper in self.live if paper.status == "issued"]
        in_hand = {m.train if m.trouble else m.assists for m in (*self.state.on_line, *self.state.reliefs)}
        if not event.mistake and before.in_trouble and not self.state.in_trouble and not any(in_hand):
            self.chain = []

    def _numbers(self, made: Json, codes: dict[str, Json]) -> Json:
        return {
            "issued": {
                text: Issued(self, Signed(text, codes[text]["digest"], codes[text]["document"]), 0).number
                for text in made.get("papers", ())
            }
        }

    def _take_back(self, wrong: Entry, event: Event) -> None:
        if event.mistake and not event.mistake.instead:
            self.live += wrong.closed
        if wrong.before and wrong.before.last_departure == self.state.last_departure:
            self.departed = wrong.departed_before

    def _file(self, entry: Entry, made: Json, codes: dict[str, Json]) -> None:
        for text in made.get("papers", ()):
            paper = Issued(self, Signed(text, codes[text]["digest"], codes[text]["document"]), entry.seq)
            self.papers.append(paper)
            self.live.append(paper)
            if "assists" in paper.signed.document:
                says = paper.signed.document
                self.chain.append(
                    Paper(paper.id, says, breakdown=says["assists"], seen=frozenset(made["advices_seen"]))
                )
        if advice := codes.get(made.get("advice", "")):
            self.chain.append(
                chain_paper(
                    advice
                    | {
                        "says": advice["document"],
                        "breakdown": entry.train,
                        "overrules": made.get("overrules", ()),
                    }
                )
            )


class Book:
    def __init__(self, desk: Json, told: Json) -> None:
        self.mark: str = desk["mark"]
        self.station: str = told["station"]
        self.railway: str = told["railway"]
        self.told = told
        self.sections = {
            one["figures"]["code"]: Section(one, told["time"], told["counted"]) for one in told["sections"]
        }
        self.made: int = told["includes"]
        self.serials: dict[str, int] = dict(told["serials"])
        self.on_duty: Json = told["on_duty"]
        self.given_up: set[str] = set()
        self.has_given_authority = False
        self._latest = told["time"], told["counted"]

    def now(self, wall: int, counted: int) -> int:
        """The clock, corrected as it last was, but never behind what the desk has counted."""
        return int(max(wall - self.told["drift"], self._latest[0] + counted - self._latest[1]))

    def heard_at(self, other: str) -> int:
        return int(self.told["silent"].get(other, self.told["time"]))

    def add(self, kept: Json) -> None:
        made = json.loads(kept["text"])
        event = made["event"]
        self.sections[made["section"]].add(made, kept["codes"])
        self.made, self._latest = made["number"], (event["at"], made["counted"])
        self.has_given_authority |= event["do"] in ("authorise", "assist")
        for text in made.get("papers", ()):
            says = kept["codes"][text]["document"]
            self.serials[says["kind"]] = says["serial"]
        if event["do"] == "hand_over_charge":
            self.on_duty = {"name": made["remark"], "staff_number": ""}
        if "gives_up" in made:
            self.given_up.add(made["gives_up"])
        if "mistake" in event and "instead" not in event["mistake"]:
            wrong = next(
                one
                for one in reversed(self.sections[made["section"]].entries)
                if one.seq == OWN_ENTRIES + made["undoes"]
            )
            self.given_up.discard(wrong.says.get("gives_up", ""))
