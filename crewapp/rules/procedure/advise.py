"""Telling the Station Master (6.05, 13.04(1)(b))."""

from crewapp.language import N_
from crewapp.rules.procedure.common import DISABLED
from crewapp.rules.procedure.model import Choice, Line, Step, done, when
from crewapp.rules.terms import PRECAUTION

WRITES = DISABLED | when(writes="yes")

_WHO_ADVISES = (
    Line("6.05", N_("Send the advice by the quickest means. It gives the place, nature and cause.")),
    Line(
        "13.04(1)(b)",
        N_("The Guard advises the Station Master from whom help is best had."),
        when(system="one-train", has_guard="yes"),
    ),
    Line(
        "13.04(4)",
        N_("With no Guard, the assistant does the Guard’s duties, or if need be the Loco Pilot."),
        when(system="one-train", has_guard="no"),
    ),
)
_REACHED = (
    Choice("reached", N_("The Station Master has been told"), {"advised": "yes"}),
    Choice("not-reached", N_("The station cannot be reached from here"), {"advised": "no"}),
)

STEPS = (
    Step(
        "writer",
        "advise",
        PRECAUTION,
        N_("Who is writing the advice?"),
        DISABLED | when(leads="no"),
        (Line(PRECAUTION, N_("One phone is enough for the papers.")),),
        (
            Choice("other", N_("Someone else in the crew"), {"writing_here": "no"}),
            Choice("me", N_("I am, on this phone"), {"writing_here": "yes"}),
        ),
    ),
    Step(
        "particulars",
        "advise",
        "6.05",
        N_("Where, and what is wrong?"),
        WRITES,
        (Line("6.05", N_("Give the km of both the engine and the last vehicle.")),),
        done(N_("Continue")),
        widget="particulars",
    ),
    Step(
        "laid",
        "advise",
        "{rule}",
        N_("Are the detonators down as shown?"),
        WRITES,
        (Line(PRECAUTION, N_("The assisting engine is told what you answer here.")),),
        (
            Choice("yes", N_("Yes, all of them"), {"laid": "yes"}),
            Choice("no", N_("Not all, or not yet"), {"laid": "no"}),
        ),
        widget="plan",
    ),
    Step(
        "advice",
        "advise",
        "6.05",
        N_("Send this advice"),
        WRITES,
        _WHO_ADVISES,
        _REACHED,
        widget="document",
        document="advice",
    ),
    Step(
        "advice-by-other",
        "advise",
        "6.05",
        N_("Has the advice got through?"),
        DISABLED | when(writes="no"),
        _WHO_ADVISES,
        _REACHED,
    ),
)
