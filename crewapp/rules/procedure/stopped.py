"""The first questions. Each is passed over once a duty or another phone has supplied its answer."""

from crewapp.language import N_
from crewapp.rules.procedure import emergency, parted, topics
from crewapp.rules.procedure.detonators import strays
from crewapp.rules.procedure.model import Condition, Line, Step, done, order, when
from crewapp.rules.procedure.topics import Topic


def _asking(topic: Topic, basis: str, unanswered: Condition, *lines: Line, widget: str = "") -> Step:
    return Step(
        topic.id, "protect", basis, topic.question, topic.when | unanswered, lines, topic.choices, widget
    )


STEPS = (
    _asking(topics.TROUBLE, "6.03, 10.09", when(trouble="")),
    emergency.ROLLING,
    parted.AT_ONCE,
    _asking(
        topics.AUTHORITY,
        "6.06",
        when(authority=""),
        order("6.06", N_("With none, or the wrong one, stop the train at once.")),
    ),
    *strays("lost", when(authority="lost")),
    Step(
        "authority-lost",
        "finish",
        "6.06",
        N_("Report the loss at the next station"),
        when(authority="lost"),
        (order("6.06", N_("The train may go on to the next station. Tell its Station Master of the loss.")),),
        done(N_("The Station Master has been told")),
    ),
    # Before what the train holds, because a one-train crew holds a staff too.
    _asking(
        topics.SYSTEM,
        "11.06, 12.17, 13.04",
        when(system="", unsure_system="", trouble=("disabled", "detained", "at-signal", "parted")),
        widget="sections",
    ),
    # These two are asked even with a saved duty: their answers change from trip to trip.
    _asking(topics.HOLDS, "11.06, 12.17", when(holds="", unsure_holds="")),
    _asking(topics.DIRECTION, "13.04", when(base_is="", unsure_base="")),
)
