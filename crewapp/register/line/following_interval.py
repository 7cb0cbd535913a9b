"""Counting the 15 minutes after a departure in real time, whatever has been done to the server's clock.

A section's row keeps the steady clock's reading at its last departure. Where another boot took that reading, only the
time that some server has seen pass is counted, which is never more than has really passed.
"""

from dataclasses import dataclass

from crewapp.register.database import db
from crewapp.register.models import ClockWatch, Section
from crewapp.register.server import clock_steps
from crewapp.register.server.steady_clock import SteadyTime
from crewapp.register.site import now
from crewapp.rules.line import Event, State
from crewapp.rules.line.state import FOLLOWING_INTERVAL
from crewapp.rules.terms import System

# Both clocks are read to the whole second.
ROUNDING_SECONDS = 2
# One server's news of another's steady clock is always a little old.
_LAG_SECONDS = 3 * clock_steps.WATCH_EVERY_SECONDS


@dataclass(frozen=True)
class Retiming:
    """The last departure's date is not as long ago as it really was, or is longer."""

    event: Event
    # It is more than the usual lag between two servers, so the Station Master is told.
    is_notable: bool

    @property
    def is_earlier(self) -> bool:
        return self.event.left_at < self.event.was_dated


def note_departure(section: Section, dated: int, do: str) -> None:
    """For each entry that changes the last departure. One that is entered afterwards has its age by the clock."""
    # These change only what it is called or dated.
    if do == "renumber" or (do == "departure_retimed" and section.departure_boot):
        return
    steady, age = clock_steps.steady_now(), max(0, now() - dated)
    if age > ROUNDING_SECONDS and do != "departure_retimed" and clock_steps.latest_step():
        age = 0
    section.departure_boot = steady.boot if steady else None
    section.departure_steady = steady.seconds - age if steady else None


def _seconds_since(section: Section, dated: int, steady: SteadyTime) -> int:
    """At least so many have really passed since the last departure."""
    boot, left = section.departure_boot, section.departure_steady or 0
    if boot == steady.boot:
        return steady.seconds - left
    own = db.session.get(ClockWatch, steady.boot)
    if boot is None:
        # It is from before the clock was watched, so the clock is believed as it stood when that began.
        return max(0, own.first_wall - dated) + steady.seconds - own.first_steady if own else now() - dated
    theirs = db.session.get(ClockWatch, boot)
    counted_here = steady.seconds + round(own.leads[boot]) if own and boot in own.leads else left
    return max(counted_here, theirs.steady if theirs else left) - left


def retiming(section: Section, state: State, *, however_old: bool = False) -> Retiming | None:
    """None if the date is right, or if by both clocks the 15 minutes are over."""
    last, steady, moment = state.last_departure, clock_steps.steady_now(), now()
    if last is None or steady is None or section.system == System.ONE_TRAIN:
        return None
    by_date, really = moment - last.at, max(0, _seconds_since(section, last.at, steady))
    if abs(really - by_date) <= ROUNDING_SECONDS:
        return None
    if min(really, by_date) >= FOLLOWING_INTERVAL and not however_old:
        return None
    event = Event("departure_retimed", moment, train=last.train, was_dated=last.at, left_at=moment - really)
    usual = clock_steps.STEP_SECONDS if section.departure_boot == steady.boot else _LAG_SECONDS
    return Retiming(event, abs(really - by_date) >= usual)
