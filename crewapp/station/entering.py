"""What a short entry asks, and the event that the answers make."""

from wtforms import StringField

from crewapp import typed
from crewapp.language import N_
from crewapp.rules.line import Event, Movement
from crewapp.rules.line.events import Do
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.state import Staff
from crewapp.rules.line.unheralded import NOTHING
from crewapp.rules.terms import LABELS, System, Token
from crewapp.signing.fields import NAME_LIMIT
from crewapp.station.entry_pages import ENTRY_PAGES
from crewapp.station.fields import (
    REMARK_LIMIT,
    EntryForm,
    Options,
    confirmation,
    moment_field,
    read_moment,
    text_field,
    train_field,
)
from crewapp.station.outlook import Outlook
from crewapp.station.places import SectionFacts
from crewapp.station.wording import EVENT_WORDS

_HOLDINGS: dict[str, tuple[str, ...]] = {
    System.STAFF_TICKET: (Token.STAFF, Token.TICKET, NOTHING),
    System.PILOT_GUARD: (Token.PILOT_GUARD, Token.PILOT_TICKET, NOTHING),
    System.ONE_TRAIN: (Token.STAFF, Token.DUPLICATE_STAFF, Token.MANUSCRIPT, Token.RELIEF_AUTHORITY, NOTHING),
}


def holdings(system: str) -> list[tuple[str, str]]:
    return [(str(held), LABELS[held]) for held in _HOLDINGS[system]]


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
    renamed = train_field(N_("The right number"))
    pilot_guard = StringField(N_("Pilot Guard’s staff number"), filters=[typed.code])
    acknowledged_by = text_field(N_("Name of the Loco Pilot who acknowledged it"), NAME_LIMIT)
    reason = text_field(N_("Reason or details"), REMARK_LIMIT)
    remark = text_field(N_("Remark"), REMARK_LIMIT, required=False)
    happened_at = moment_field(N_("Real time, if it is not happening now"), required=False)

    def fit_to(self, do: Do, outlook: Outlook, train: str) -> None:
        """With no train named, an arrival or a breakdown is of one that the register does not have."""
        state, self.do, self.outlook, self.named = outlook.state, do, outlook, train
        waiting = state.waiting_as(train) if do == "depart" else None
        is_unheard_of = do in ("arrive", "disabled") and not train and outlook.can_be_surprised
        self.in_hand.label.text = handing_on(outlook.section, waiting) if waiting else ""
        self.is_sure.label.text = self._question()
        self.holds.offer(holdings(outlook.section.system))
        helped = [m.train for m in state.on_line if m.trouble or outlook.section.system == System.ONE_TRAIN]
        self.assists.offer(
            [("no", N_("No")), *((one, self.words(N_("Assisting {train}"), train=one)) for one in helped)]
        )
        self.brought.offer(self._ways_to_come() if do == "staff_received" else [])
        self.keep_only(
            train=is_unheard_of,
            holds=is_unheard_of or (do == "arrive" and outlook.apart and outlook.can_be_surprised),
            assists=is_unheard_of and do == "arrive" and helped,
            brought=do == "staff_received" and outlook.apart,
            complete=do == "arrive",
            in_hand=self.in_hand.label.text,
            is_sure=self.is_sure.label.text,
            renamed=do == "renumber",
            pilot_guard=do == "depute",
            acknowledged_by=waiting and waiting.assists,
            reason=ENTRY_PAGES[do].needs_remark,
            remark=not ENTRY_PAGES[do].needs_remark,
            happened_at=ENTRY_KINDS[do].may_be_late,
        )

    def _ways_to_come(self) -> list[tuple[str, str]]:
        outlook, staff = self.outlook, self.outlook.state.staff
        ways = [
            (
                "road",
                self.words(
                    N_("From {station}, by road or on foot"),
                    station=outlook.section.station(outlook.other_end).name_in(self.language),
                ),
            )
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
            return "train" in self or self.data.get("brought") == "road"
        known = state.find(self.named) or state.waiting_as(self.named)
        return bool(
            known and known.origin != self.outlook.station and (known is state.waiting or "holds" in self)
        )

    def event(self) -> Event:
        self.require_ticked("is_sure")
        data = self.data
        late, carrier = (
            data.get("happened_at"),
            self.outlook.state.staff.at if data.get("brought") == "messenger" else "",
        )
        return Event(
            self.do,
            read_moment(late, self.now) if late else self.now,
            self.outlook.station,
            data.get("train") or self.named or carrier,
            complete=data.get("complete") != "no",
            in_hand=data.get("in_hand", True),
            pilot_guard=data.get("pilot_guard", ""),
            renamed=data.get("renamed", ""),
            apart=self.outlook.apart,
            unheralded=self._is_unheralded(),
            holds=data.get("holds", ""),
            assists="" if data.get("assists", "no") == "no" else data["assists"],
        )

    def remarks(self) -> str:
        return " · ".join(
            filter(None, (self.data.get(name) for name in ("acknowledged_by", "reason", "remark")))
        )

    def recorded(self) -> str:
        what = N_("Arrived incomplete") if self.data.get("complete") == "no" else EVENT_WORDS[self.do]
        return self.words(N_("Recorded: {entry}"), entry=self.words(what))
