"""What may be done on a section now. Each answer comes from trying the event on the machine, not from a rule kept here."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field

from crewapp.rules.line import Event, Movement, Refusal, State, judge, restores
from crewapp.rules.line.corrections import follows_from
from crewapp.rules.line.events import Do, Mistake
from crewapp.rules.line.journeys import Account
from crewapp.rules.line.kinds import ENTRY_KINDS, Maker
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.state import Staff, may_follow_at, overdue_at
from crewapp.rules.line.unheralded import last_sent_before_the_staff
from crewapp.rules.terms import System
from crewapp.station.breakdown import Breakdown
from crewapp.station.help_news import HelpNews, help_news
from crewapp.station.places import SectionFacts
from crewapp.station.timeline import mistake_at, timeline
from crewapp.station.wording import Logged, in_order_of_time


@dataclass(frozen=True)
class Outlook:
    section: SectionFacts
    state: State
    # Empty for Control, which stands at neither end.
    station: str
    now: int
    # When the other end's entries were last known, if it may have made more since.
    apart_since: int | None = None
    # A desk asks as if it were apart, even while its link is up and it has nothing to warn of.
    is_in_touch: bool = False
    # The last departure's date disagrees with the time that has really passed, by which `state` has it.
    is_clock_in_doubt: bool = field(default=False, kw_only=True)

    @property
    def apart(self) -> bool:
        return self.apart_since is not None

    @property
    def other_end(self) -> str:
        return self.section.rules.other_end(self.station)

    @property
    def can_be_surprised(self) -> bool:
        """Whether anything can come that this station did not itself send."""
        return self.section.system != System.ONE_TRAIN or self.station == self.section.rules.far

    def refusal_of(self, event: Event) -> Refusal | None:
        outcome = judge(self.section.rules, self.state, replace(event, apart=self.apart))
        return outcome if isinstance(outcome, Refusal) else None

    @property
    def mark(self) -> str:
        return restores.mark_of(self.state)

    @property
    def confirmed_by(self) -> list[str]:
        """The stations that have confirmed what is now shown, after a restore."""
        return [end for end in self.section.ends if restores.has_confirmed(self.state, end)]

    @property
    def known_only_to_desks(self) -> list[tuple[str, str]]:
        return restores.known_only_to_desks(self.state)

    @property
    def ahead(self) -> Movement | None:
        return self.state.nearest_to(self.section.rules, self.station)

    @property
    def usual_speed(self) -> int:
        if self.ahead:
            return self.ahead.speed
        return min(self.state.speed_to_follow or self.section.speed_limit, self.section.speed_limit)

    def despatch_refusal(self, pilot_guard: str) -> Refusal | None:
        return self.refusal_of(
            Event(
                "authorise",
                self.now,
                self.station,
                speed=self.usual_speed,
                pilot_guard=pilot_guard,
                stops_in_section=bool(self.state.unfit),
            )
        )

    @property
    def seconds_to_follow(self) -> int:
        return max(0, (may_follow_at(self.section.rules, self.state, self.station) or 0) - self.now)

    @property
    def may_send_a_note(self) -> bool:
        is_on_its_way = self.apart and self.state.staff == Staff("road", self.station)
        return (
            is_on_its_way
            and last_sent_before_the_staff(self.section.rules, self.state, self.station) is not None
        )

    @property
    def may_get_the_staff(self) -> bool:
        return self.apart and self.lacks_the_staff

    @property
    def lacks_the_staff(self) -> bool:
        """Whether it could come here by road. A station with no desk may have sent it, working on paper."""
        is_here = self.state.staff.is_at(self.station) or self.may_start
        return self.section.system != System.ONE_TRAIN and not is_here

    def on_menu(self, menu: str) -> list[Do]:
        return [do for do, kind in ENTRY_KINDS.items() if kind.menu == menu and self._may_enter(do)]

    def entries_about(self, train: str) -> list[Do]:
        return [
            do for do, kind in ENTRY_KINDS.items() if kind.menu == "train" and not self.refusal_for(do, train)
        ]

    def _may_enter(self, do: Do) -> bool:
        is_lost = self.state.staff.place == "lost"
        if (do == "staff_lost" and is_lost) or (
            do == "staff_found" and not (is_lost or self.state.duplicate)
        ):
            return False
        is_accepted = not self.refusal_of(Event(do, self.now, self.station))
        return is_accepted or (do == "staff_received" and self.may_get_the_staff)

    def _helping(self, train: str, pilot_guard: str) -> Event:
        escort = "written" if self.section.system == System.ONE_TRAIN else "assistant"
        return Event("assist", self.now, self.station, assists=train, escort=escort, pilot_guard=pilot_guard)

    def help_refusal(self, train: str, pilot_guard: str) -> Refusal | None:
        return self.refusal_of(self._helping(train, pilot_guard))

    def other_end_can_help(self, train: str) -> bool:
        return not self.refusal_of(
            replace(self._helping(train, self.state.pilot_guard), station=self.other_end)
        )

    def is_being_helped(self, train: str) -> bool:
        """An assisting engine has gone out to it, and may be back already."""
        is_out = any(relief.stage != "authorised" for relief in self.state.reliefs)
        return is_out or self.account.help_has_come_back(train)

    def refusal_for(self, do: Do, train: str) -> Refusal | None:
        return self.refusal_of(Event(do, self.now, self.station, train))

    @property
    def may_start(self) -> bool:
        """Whether the unused authority is this station's to print, use or withdraw."""
        return self.state.waiting is not None and self.state.waiting.origin == self.station

    @property
    def departure_refusal(self) -> Refusal | None:
        """Why the unused authority may no longer be used."""
        return (
            self.refusal_for("depart", self.state.waiting.train)
            if self.state.waiting and self.may_start
            else None
        )

    def may_have_left(self, train: str) -> bool:
        """Whether it may not leave now, but can be recorded as having gone before that was known."""
        gone = Event("depart", self.now, self.station, train, had_left=True)
        return bool(self.refusal_for("depart", train)) and not self.refusal_of(gone)

    def is_starting_back(self, do: Do, train: str) -> bool:
        movement = self.state.find(train)
        return do == "depart" and movement is not None and movement.stage == "at-far-end"

    def may_have_turned(self, train: str) -> bool:
        """On one train only, a train that failed may have been to the far end and started back, unheard of."""
        movement, section = self.state.find(train), self.section
        is_outward = movement and movement.stage == "running" and movement.origin == section.base_code
        is_unheard = self.apart and not self.is_in_touch and self.station == section.base_code
        return bool(
            section.system == System.ONE_TRAIN and is_unheard and is_outward and movement and movement.trouble
        )

    def is_expected(self, movement: Movement) -> bool:
        return movement.stage == "running" and (movement.origin == self.station) == movement.is_rear_engine

    @property
    def could_come_in(self) -> list[Movement]:
        """All but this station's own trains that are running away. The other end's may have left unheard of."""
        running = [
            one
            for one in self.in_order_of_need
            if one.stage == "running"
            and (one.origin != self.station or one.may_come_back or one.trouble or one.recovered)
        ]
        return [*running, self.state.waiting] if self.state.waiting and not self.may_start else running

    @property
    def thought_to_be_through(self) -> list[Movement]:
        """This station's own trains, which anything that comes from the other end shows to have got there."""
        arrival = Event("arrive", self.now, self.station, "?", unheralded=True)
        outcome = judge(self.section.rules, self.state, arrival)
        after = self.state if isinstance(outcome, Refusal) else outcome.state
        return [m for m in self.state.on_line if m.origin == self.station and not after.find(m.train)]

    def may_have_word_of(self, movement: Movement) -> bool:
        return not self.refusal_for("train_is_out", movement.train)

    def waits_for_word_of(self, movement: Movement) -> bool:
        """Whether it holds this station up, and the other end's entry for it may never come."""
        is_held = self.state.staff.is_at(self.station) and (self.apart or bool(self.state.unsure))
        is_followable = movement.origin == self.station and not (movement.takes_staff or movement.trouble)
        return is_held and not is_followable and self.may_have_word_of(movement)

    @property
    def in_order_of_need(self) -> list[Movement]:
        """Those in trouble first, then as they are due at this station."""
        due = self.state.on_line[:: -1 if self.station == self.section.far_code else 1]
        return sorted(due, key=lambda movement: (not movement.trouble, not self.is_expected(movement)))

    def is_next(self, movement: Movement) -> bool:
        return self.is_expected(movement) and not self.state.ahead_of(
            self.section.rules, movement.train, self.station
        )

    @property
    def account(self) -> Account:
        return Account()

    @property
    def log(self) -> Sequence[Logged]:
        """The latest `timeline.ENTRIES_TO_READ` that are not only for the diary, newest first."""
        return ()

    @property
    def latest_entries(self) -> Sequence[Logged]:
        """The same, without the server's own record of each merge."""
        return [entry for entry in self.log if entry.do != "merged"]

    @property
    def lately_made(self) -> Sequence[Logged]:
        """The last `timeline.LATEST_ENTRIES` of any kind, by the time of their making."""
        return ()

    @property
    def entries_by_time(self) -> Sequence[Logged]:
        """What a section's page lists. It keeps any that can be taken back, or that a clock since put right dated ahead."""
        ahead = (entry for entry in self.latest_entries if entry.recorded_at > self.now)
        shown = {entry.seq: entry for entry in (*self.lately_made, *ahead, *self.can_take_back())}
        return in_order_of_time(shown.values())[::-1]

    def breakdown(self, _train: str, /) -> Breakdown:
        return Breakdown()

    def news_for_crew(self, train: str) -> HelpNews:
        is_cut_off = self.apart and not self.is_in_touch
        return help_news(
            self.section,
            self.state,
            self.account,
            train,
            self.breakdown(train),
            is_out_of_touch=is_cut_off,
            left_at=self.left_at,
        )

    def left_at(self, movement: Movement) -> int | None:
        """None unless the log shows its departure. A train that came unannounced is dated by when it was heard of."""
        departures = (json.loads(entry.body)["event"] for entry in self.log if entry.do == "depart")
        is_recorded = any(
            one.get("at") == movement.departed_at and one.get("station", movement.origin) == movement.origin
            for one in departures
            if not one.get("had_left")
        )
        return movement.departed_at if is_recorded else None

    @property
    def latest_grant(self) -> int | None:
        """The number of the last entry that gave an authority."""
        return None

    def can_take_back(self, _person: object = None) -> Sequence[Logged]:
        return ()

    def mistake_in(self, entry: Logged) -> Mistake | None:
        """All that is needed to judge the section without that entry."""
        return mistake_at(timeline(self.log), entry.seq)

    def is_latest(self, entry: Logged) -> bool:
        """Nobody has recorded anything about the line since."""
        mistake = self.mistake_in(entry)
        kinds = (
            ENTRY_KINDS[later.do]
            for later in (mistake.since if mistake else ())
            if mistake and not follows_from(later, mistake.entry)
        )
        return all(kind.is_diary_only or kind.made_by == Maker.REGISTER for kind in kinds)

    @property
    def neighbours(self) -> Sequence[SectionFacts]:
        """This station's other sections."""
        return ()

    @property
    def giver(self) -> str:
        """Who would give an authority from this page, where only the Pilot Guard may."""
        return self.state.pilot_guard

    @property
    def onward(self) -> list[SectionFacts]:
        """Where the train that has just arrived can be sent on to."""
        arrived = self.just_arrived
        if arrived is None or self.state.irregular or self.state.in_trouble:
            return []
        return [
            one
            for one in self.neighbours
            if not (one.state.find(arrived.train) or one.state.waiting_as(arrived.train))
        ]

    @property
    def urgency(self) -> tuple[bool, ...]:
        """Whether it is not blocked, has no train to start, none coming, and none out. The first that fails marks it."""
        is_expecting = any(self.is_expected(movement) for movement in self.state.on_line)
        needs = (self.state.blocked, self.may_start, is_expecting, bool(self.state.on_line))
        return tuple(not need for need in needs)

    @property
    def just_arrived(self) -> Logged | None:
        """A train that came in here within the hour, if that is the last thing on this section that moved."""
        entry = next(iter(self.latest_entries), None)
        event = json.loads(entry.body)["event"] if entry and entry.do == "arrive" else {}
        is_here = event.get("station") == self.station and event.get("complete", True)
        return (
            entry
            if entry and is_here and self.now - entry.recorded_at < 3600 and "(R)" not in entry.train
            else None
        )

    def known_until(self, _movement: Movement, /) -> int:
        """Until when its arrival would have been heard of."""
        return self.now

    def is_overdue(self, movement: Movement) -> bool:
        due = overdue_at(movement, self.section.running_minutes)
        return due is not None and self.known_until(movement) >= due

    def is_unheard_of(self, movement: Movement) -> bool:
        """It is either overdue or in at the other end, and this station cannot know which."""
        due = overdue_at(movement, self.section.running_minutes)
        return due is not None and self.known_until(movement) < due <= self.now

    @property
    def overdue(self) -> list[Movement]:
        return [movement for movement in self.state.on_line if self.is_overdue(movement)]
