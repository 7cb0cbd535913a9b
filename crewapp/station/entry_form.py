"""What a short entry asks, and the event that the answers make."""

import hashlib
import os
from dataclasses import replace
from typing import Any

from wtforms import PasswordField, StringField

from crewapp import typed
from crewapp.clock import time_text
from crewapp.language import N_
from crewapp.rules.line import Event, Movement
from crewapp.rules.line.custody import may_come_on_the_train
from crewapp.rules.line.events import Do
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.state import Staff
from crewapp.rules.line.unheralded import NOTHING, turned_back
from crewapp.rules.line.word import as_believed
from crewapp.rules.terms import LABELS, System, Token
from crewapp.signing.fields import NAME_LIMIT, TRAIN_LIMIT
from crewapp.station.desk_messages import PilotGuard
from crewapp.station.entry_pages import ENTRY_PAGES
from crewapp.station.fields import (
    REMARK_LIMIT,
    EntryForm,
    Options,
    checked,
    confirmation,
    moment_field,
    read_moment,
    text_field,
    tick,
    train_field,
)
from crewapp.station.outlook import Outlook
from crewapp.station.places import SectionFacts
from crewapp.station.questions import last_arrival
from crewapp.station.wording import EVENT_WORDS

TICKET_AND_STAFF = "ticket-and-staff"
_HOLDING_WORDS = LABELS | {TICKET_AND_STAFF: N_("A ticket, and the staff on its rear engine")}
_HOLDINGS: dict[str, tuple[str, ...]] = {
    System.STAFF_TICKET: (Token.STAFF, Token.TICKET, TICKET_AND_STAFF, NOTHING),
    System.PILOT_GUARD: (Token.PILOT_GUARD, Token.PILOT_TICKET, NOTHING),
    System.ONE_TRAIN: (Token.STAFF, Token.DUPLICATE_STAFF, Token.MANUSCRIPT, Token.RELIEF_AUTHORITY, NOTHING),
}
_WAYS_OF_TELLING = {"telephone": N_("By telephone"), "radio": N_("By radio"), "messenger": N_("By messenger")}
_ASKED_BY_SOME = {name for page in ENTRY_PAGES.values() for name in page.asks}


def holdings(system: str) -> list[tuple[str, str]]:
    return [(str(held), _HOLDING_WORDS[held]) for held in _HOLDINGS[system]]


def holding_of(answer: str, known: Movement | None) -> dict[str, Any]:
    """The fields of an event, for an answer from `holdings`."""
    if answer == TICKET_AND_STAFF:
        return {"holds": Token.STAFF, "banker": "through"}
    # The ticket alone, where the rear engine should have brought the staff.
    lacks_the_staff = answer == Token.TICKET and known and known.tokens == (Token.TICKET, Token.STAFF)
    return {"holds": NOTHING, "banker": "through"} if lacks_the_staff else {"holds": answer}


def proof_of(staff_number: str, desk_code: str) -> str:
    """What a desk keeps, to know the Pilot Guard's desk code when he types it."""
    return hashlib.sha256(f"{staff_number} {desk_code}".encode()).hexdigest()


def handing_on(section: SectionFacts, waiting: Movement) -> str:
    """What must be confirmed at departure, where the authority passes through other hands."""
    if waiting.assists:
        return N_("The Loco Pilot has the paper, and has acknowledged the place and the speeds")
    if Token.PILOT_TICKET in waiting.tokens:
        return N_("The ticket is signed in ink, and has gone through the Guard to the Loco Pilot")
    if section.system == System.ONE_TRAIN:
        return N_("The Loco Pilot has the authority, through the Guard if there is one")
    return ""


class ShortEntryForm(EntryForm):
    train = train_field()
    holds = Options(N_("What does its Loco Pilot hold?"))
    assists = Options(N_("Is it an assisting engine?"))
    brought = Options(N_("How did it come?"))
    complete = Options(
        N_("Is the train complete?"),
        [("yes", N_("Yes, complete")), ("no", N_("No, vehicles are left in the section"))],
    )
    in_hand = confirmation("")
    # A question that must be answered before a surprising entry is made.
    is_sure = confirmation("")
    caution = confirmation("")
    is_damaged = tick(N_("Something is derailed, or the line is damaged or blocked"))
    renamed = train_field(N_("The right number"))
    is_the_same = Options("", [("yes", N_("Yes")), ("no", N_("No"))])
    pilot_guard = StringField(N_("Pilot Guard’s staff number"), filters=[typed.code])
    pilot_name = text_field(N_("His name"), NAME_LIMIT)
    pilot_code = PasswordField(
        N_("The Pilot Guard types his desk code"),
        [checked(lambda code: typed.whole_between(code, 0, 999_999), required=True)],
        filters=[typed.code],
        description=N_("If he has none, he chooses six digits now. They serve for three days."),
        render_kw={"inputmode": "numeric"},
    )
    told_by = text_field(N_("Who told you?"), NAME_LIMIT)
    told_how = Options(N_("How?"), _WAYS_OF_TELLING.items())
    private_number = text_field(N_("Private Number, if he gave one"), TRAIN_LIMIT, required=False)
    vouched_by = text_field(N_("On whose word? Give his name and post"), 2 * NAME_LIMIT)
    acknowledged_by = text_field(N_("Name of the Loco Pilot who acknowledged it"), NAME_LIMIT)
    reason = text_field(N_("Reason or details"), REMARK_LIMIT)
    remark = text_field(N_("Remark"), REMARK_LIMIT, required=False)
    happened_at = moment_field(N_("Real time, if it is not happening now"), required=False)

    def fit_to(
        self, do: Do, outlook: Outlook, train: str, *, caution: str = "", had_left: bool = False
    ) -> None:
        """With no train named, an arrival or a breakdown is of one that the register does not have."""
        state, self.do, self.outlook, self.named = outlook.state, do, outlook, train
        self.had_left = had_left
        waiting = state.waiting_as(train) if do == "depart" and not had_left else None
        is_unheard_of = do in ("arrive", "disabled") and not train and outlook.can_be_surprised
        self.in_hand.label.text = handing_on(outlook.section, waiting) if waiting else ""
        self.is_sure.label.text, self.caution.label.text = self._question(), caution
        self.is_the_same.label.text = self._about_the_new_number() if do == "renumber" else ""
        self.reason.label.text = ENTRY_PAGES[do].remark_label
        self.holds.offer(holdings(outlook.section.system))
        helped = [m.train for m in state.on_line if m.trouble or outlook.section.system == System.ONE_TRAIN]
        self.assists.offer(
            [("no", N_("No")), *((one, self.words(N_("Assisting {train}"), train=one)) for one in helped)]
        )
        self.brought.offer(self._ways_to_come() if do == "staff_received" else [])
        self.keep_only(
            # The paper book of a one-train base may have a train that the far end has since seen replaced.
            train=is_unheard_of or (do == "arrive" and not train),
            holds=is_unheard_of or (do == "arrive" and outlook.apart and outlook.can_be_surprised),
            assists=is_unheard_of and do == "arrive" and helped,
            brought=do == "staff_received" and self._may_be_another_journey(),
            is_damaged=do == "disabled",
            complete=do == "arrive",
            in_hand=self.in_hand.label.text,
            is_sure=self.is_sure.label.text,
            caution=caution,
            renamed=do == "renumber",
            is_the_same=self.is_the_same.label.text,
            pilot_guard=do == "depute",
            pilot_name=do == "depute",
            pilot_code=do == "depute",
            acknowledged_by=waiting and waiting.assists,
            reason=ENTRY_PAGES[do].needs_remark,
            remark=not ENTRY_PAGES[do].needs_remark,
            happened_at=ENTRY_KINDS[do].may_be_late,
            **{name: name in ENTRY_PAGES[do].asks for name in _ASKED_BY_SOME},
        )

    def _about_the_new_number(self) -> str:
        """The other end may already have recorded it in, under its right number."""
        outlook, renamed = self.outlook, self.renamed.data or ""
        own = outlook.state.find(self.named)
        if not (renamed and own and own.origin == outlook.station and outlook.may_have_word_of(own)):
            return ""
        arrival = last_arrival(outlook, outlook.other_end, renamed)
        if not (arrival and arrival.unheralded and arrival.complete and arrival.at >= (own.departed_at or 0)):
            return ""
        return self.words(
            N_("{station} recorded train {train} in at {time}, complete. Is that this train?"),
            station=outlook.section.station(outlook.other_end).name_in(self.language),
            train=renamed,
            time=time_text(arrival.at),
        )

    def _may_be_another_journey(self) -> bool:
        """A staff that was sent from here may have been used and sent back, by a station working on paper."""
        outlook = self.outlook
        is_expected = not outlook.refusal_for(self.do, "") and outlook.state.staff != Staff(
            "road", outlook.station
        )
        return outlook.apart or not is_expected

    def _ways_to_come(self) -> list[tuple[str, str]]:
        outlook, staff = self.outlook, self.outlook.state.staff
        other = outlook.section.station(outlook.other_end).name_in(self.language)
        ways = [("road", self.words(N_("From {station}, by road or on foot"), station=other))]
        if may_come_on_the_train(outlook.section.rules, outlook.state, outlook.station):
            return [
                ("train", self.words(N_("From {station}, on the train"), station=other)),
                ("sent", ways[0][1]),
            ]
        if staff == Staff("road", outlook.other_end):
            ways = [
                (
                    "sent",
                    self.words(N_("With the messenger that {station} has recorded sending"), station=other),
                ),
                ("road", self.words(N_("From {station}, but on another journey"), station=other)),
            ]
        if staff.place == "train" and outlook.state.find(staff.at) and outlook.state.in_trouble:
            ways.insert(
                0, ("messenger", self.words(N_("With the messenger from train {train}"), train=staff.at))
            )
        if staff == Staff("road", outlook.station):
            ways.append(("back", N_("It has come back without reaching the other station")))
        return ways

    def _question(self) -> str:
        state, station, train = self.outlook.state, self.outlook.station, self.named
        if self.had_left:
            return self.words(N_("Train {train} has really gone. I am not letting it go now"), train=train)
        passed = state.ahead_of(self.outlook.section.rules, train, station) if self.do == "arrive" else None
        # Alone, a station still has on the line what it sent long ago.
        if passed and not (self.outlook.apart and passed.origin == station):
            return self.words(
                N_("Train {other} is in front of it. I have checked that it is {train} that has come"),
                other=passed.train,
                train=train,
            )
        if (
            self.do == "arrive"
            and state.waiting_as(train)
            and not (self.outlook.may_start or self.outlook.apart)
        ):
            return self.words(
                N_("Its departure is not recorded. I have checked that it is {train} that has come"),
                train=train,
            )
        if (
            self.do in ("staff_found", "duplicate_received")
            and state.waiting
            and self.outlook.may_start
            and Token.MANUSCRIPT in state.waiting.tokens
        ):
            return self.words(
                N_("I have taken the unused manuscript authority back from train {train}"),
                train=state.waiting.train,
            )
        return ""

    def _is_unheralded(self) -> bool:
        state = self.outlook.state
        if self.do != "arrive" or "train" in self:
            return ("train" in self and self.outlook.can_be_surprised) or self.data.get("brought") == "road"
        known = state.find(self.named) or state.waiting_as(self.named)
        return bool(
            known and known.origin != self.outlook.station and (known is state.waiting or "holds" in self)
        )

    def event(self) -> Event:
        self.require_ticked("is_sure", "caution")
        data = self.data
        late, carrier = (
            data.get("happened_at"),
            self.outlook.state.staff.at if data.get("brought") == "messenger" else "",
        )
        state, train = self.outlook.state, data.get("train") or self.named or carrier
        known = state.find(train) or state.waiting_as(train)
        event = Event(
            self.do,
            read_moment(late, self.now) if late else self.now,
            self.outlook.station,
            train,
            complete=data.get("complete") != "no",
            in_hand=data.get("in_hand", True),
            pilot_guard=data.get("pilot_guard", ""),
            renamed=data.get("renamed", ""),
            apart=self.outlook.apart,
            unheralded=self._is_unheralded(),
            assists="" if data.get("assists", "no") == "no" else data["assists"],
            placed=(as_believed(known),) if known and self.do == "train_is_out" else (),
            had_left=self.had_left,
            advice=os.urandom(8).hex() if data.get("is_damaged") else "",
            sent_by=self.outlook.other_end if data.get("brought") == "sent" else "",
            **holding_of(data.get("holds", ""), known),
        )
        is_stranger = event.unheralded and not (known and known.origin != event.station)
        return replace(event, placed=turned_back(state, event)) if is_stranger and not late else event

    def entries_after(self, event: Event) -> list[Event]:
        """What else his answers record."""
        also = Event("line_unfit", event.at, event.station, event.train, advice=event.advice)
        if self.data.get("is_the_same") == "yes":
            return [replace(also, do="train_is_out", train=event.renamed)]
        return [also] if self.data.get("is_damaged") else []

    def remarks(self) -> str:
        data = self.data
        how = self.words(_WAYS_OF_TELLING[data["told_how"]]) if "told_how" in data else ""
        number = data.get("private_number") and self.words(
            N_("Private Number {number}"), number=data["private_number"]
        )
        named = (data.get(name) for name in ("acknowledged_by", "pilot_name", "told_by", "vouched_by"))
        return " · ".join(filter(None, (*named, how, number, data.get("reason"), data.get("remark"))))

    def deputed(self) -> PilotGuard | None:
        if "pilot_code" not in self:
            return None
        number = self.pilot_guard.data or ""
        proof = proof_of(number, self.pilot_code.data or "")
        return {"staff_number": number, "name": self.pilot_name.data or "", "proof": proof}

    def recorded(self) -> str:
        what = N_("Arrived incomplete") if self.data.get("complete") == "no" else EVENT_WORDS[self.do]
        return self.words(N_("Recorded: {entry}"), entry=self.words(what))
