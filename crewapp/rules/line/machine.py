"""The one function that pages, the API and `crewapp replay` all call."""

from dataclasses import dataclass

from crewapp.rules.line.events import Do, Event
from crewapp.rules.line.kinds import ENTRY_KINDS, Handler, apply
from crewapp.rules.line.refusals import Objection, Refusal
from crewapp.rules.line.state import SectionRules, State
from crewapp.rules.terms import Token

# Each event, its handler, and the fields that it cannot do without.
EVENTS: dict[Do, tuple[Handler, tuple[str, ...]]] = {
    do: (kind.handler, kind.needs) for do, kind in ENTRY_KINDS.items()
}


@dataclass(frozen=True)
class Accepted:
    state: State
    deliver: tuple[Token, ...] = ()


def judge(section: SectionRules, state: State, event: Event) -> Accepted | Refusal:
    required = ENTRY_KINDS[event.do].needs
    try:
        if (event.station or "station" in required) and event.station not in (section.base, section.far):
            raise Objection("unknown-station", station=event.station)
        after = apply(section, state, event)
    except Objection as objection:
        return objection.under(section.system)
    gave_authority = event.do in ("authorise", "assist")
    return Accepted(after, after.waiting.tokens if after.waiting and gave_authority else ())
