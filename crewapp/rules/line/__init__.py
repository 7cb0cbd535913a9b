"""A section as a state machine: `judge(section, state, event)` gives a new state or a refusal."""

from crewapp.rules.line import earlier_rules  # noqa: F401  Importing it gives each revised decision its earlier forms.
from crewapp.rules.line.events import Event, Placed
from crewapp.rules.line.machine import Accepted, judge
from crewapp.rules.line.refusals import Refusal
from crewapp.rules.line.state import Movement, SectionRules, State, initial_state

__all__ = [
    "Accepted",
    "Event",
    "Movement",
    "Placed",
    "Refusal",
    "SectionRules",
    "State",
    "initial_state",
    "judge",
]
