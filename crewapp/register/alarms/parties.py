"""Whom one alarm concerns, who must act on it, and whether it has climbed to Control.

None of this is stored. It follows from the alarm's kind, the section as it stands, and the answers so far.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD, answers_to
from crewapp.register.database import db
from crewapp.register.models import Alarm, AlarmAct, AlarmAnswer, Person, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.line import State
from crewapp.rules.terms import Role

CLIMB_SECONDS = 120
# After Control has failed to reach someone, the climb is silent for so long.
RETRY_SECONDS = 300
_SINCE = "unanswered_since_"
_URGENCY = {kind.value: place for place, kind in enumerate(AlarmKind)}


def party_of(person: Person) -> str:
    """Empty for someone who hears no alarm."""
    parties: dict[str, str] = {
        Role.STATION_MASTER: person.station_code or "",
        Role.CONTROLLER: CONTROL,
        Role.PILOT_GUARD: PILOT_GUARD,
        Role.GUARD: PILOT_GUARD,
    }
    return parties.get(person.role, "")


@dataclass(frozen=True)
class Ringing:
    alarm: Alarm
    # None for an advice that fits no section, which is Control's alone.
    section: Section | None
    answers: Sequence[AlarmAnswer]

    @classmethod
    def of(cls, alarms: Iterable[Alarm]) -> list["Ringing"]:
        """The most urgent first."""
        in_order = sorted(alarms, key=lambda alarm: (_URGENCY[alarm.kind], -alarm.raised_at, alarm.id))
        answers = answers_to(alarm.id for alarm in in_order)
        return [
            cls(
                alarm,
                db.session.get(Section, alarm.section_code) if alarm.section_code else None,
                answers[alarm.id],
            )
            for alarm in in_order
        ]

    @property
    def is_order(self) -> bool:
        return ALARM_KINDS[self.alarm.kind].is_order

    @cached_property
    def _state(self) -> State:
        assert self.section
        return self.section.state

    @cached_property
    def pilot_guard(self) -> str:
        """His staff number, if he is to hear this one."""
        return (
            self._state.pilot_guard if self.section and ALARM_KINDS[self.alarm.kind].calls_pilot_guard else ""
        )

    @cached_property
    def owners(self) -> list[str]:
        """Those who must act. Control is never listed, because nobody is above it."""
        if self.section is None:
            return []
        kind, details = ALARM_KINDS[self.alarm.kind], self.alarm.details
        owners = list(kind.owners(self.section.rules, self._state, details))
        if kind.reach == "next-stations":
            beyond = (one for end in self.section.ends for one in directory.working_sections(end))
            owners += (end for one in beyond for end in one.ends)
        # On the failed train he knows of it already, and can send nothing.
        if self.pilot_guard and not self._state.staff.is_on(details.get("train", "")):
            owners.append(PILOT_GUARD)
        return list(dict.fromkeys(owners))

    @cached_property
    def parties(self) -> list[str]:
        """All who hear it, its owners first."""
        ends = self.section.ends if self.section and ALARM_KINDS[self.alarm.kind].reach != "owners" else ()
        return list(
            dict.fromkeys([*self.owners, *ends, *([PILOT_GUARD] if self.pilot_guard else []), CONTROL])
        )

    @property
    def kept_in_sight_of(self) -> set[str]:
        """The next stations, whose pages show nothing else of vehicles that are still moving."""
        if self.section is None or self.alarm.kind != AlarmKind.ROLLING:
            return set()
        return set(self.owners) - {*self.section.ends, PILOT_GUARD}

    def answer_of(self, party: str, *acts: AlarmAct) -> AlarmAnswer | None:
        """The latest."""
        return next((one for one in self.answers[::-1] if one.party == party and one.act in acts), None)

    def has_seen(self, party: str) -> bool:
        return party == self.alarm.quiet_at or self.answer_of(party, "seen", "done") is not None

    @cached_property
    def unanswered(self) -> list[str]:
        """The owners whom Control must call if this goes on. Seeing an order is no answer to it."""
        return [
            owner
            for owner in self.owners
            if (self.is_order or not self.has_seen(owner)) and not self.answer_of(owner, "told")
        ]

    @property
    def seconds_rung(self) -> int:
        """A time that has not come yet shows only that the clock has been set back."""
        return abs(now() - self.alarm.raised_at)

    def _waiting_since(self, owner: str) -> int:
        return int(self.alarm.details.get(f"{_SINCE}{owner}", self.alarm.raised_at))

    @property
    def waits(self) -> dict[str, str]:
        """Details for an alarm that replaces this one, so that a correction does not put off the climb."""
        return {f"{_SINCE}{owner}": str(self._waiting_since(owner)) for owner in self.unanswered}

    @property
    def late(self) -> dict[str, int]:
        """The owners whom Control must call now, with the seconds that each has left it unanswered."""
        waited = {owner: abs(now() - self._waiting_since(owner)) for owner in self.unanswered}
        return {owner: seconds for owner, seconds in waited.items() if seconds >= CLIMB_SECONDS}

    @property
    def has_climbed(self) -> bool:
        return bool(self.late)

    def _is_due_a_call(self, owner: str) -> bool:
        tried = self.answer_of(owner, "unreached")
        return tried is None or abs(now() - tried.at) >= RETRY_SECONDS

    def concerns(self, person: Person) -> bool:
        party = party_of(person)
        return party in self.parties and (party != PILOT_GUARD or person.staff_number == self.pilot_guard)

    def rings_for(self, party: str) -> bool:
        is_to_call = party == CONTROL and any(map(self._is_due_a_call, self.late))
        return is_to_call or not self.has_seen(party)

    def shows_for(self, party: str) -> bool:
        """An order, or a climb that Control has failed to pass on, stays in sight with no sound."""
        is_kept = self.is_order or party in self.kept_in_sight_of
        return is_kept or not self.has_seen(party) or (party == CONTROL and self.has_climbed)


def shown_to(person: Person, alarms: Iterable[Ringing]) -> list[Ringing]:
    """Those that ring come before those that are only in sight."""
    party = party_of(person)
    his = (one for one in alarms if one.concerns(person) and one.shows_for(party))
    return sorted(his, key=lambda one: not one.rings_for(party))
