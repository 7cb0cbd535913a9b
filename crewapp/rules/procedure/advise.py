"""Telling the Station Master (6.05, 6.06, 13.04(1)(b))."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, STRANDED
from crewapp.rules.procedure.detonators import asking_again, protecting
from crewapp.rules.procedure.model import Choice, Step, done, order, when
from crewapp.rules.procedure.securing import securing
from crewapp.rules.procedure.topics import HELP_FROM
from crewapp.rules.terms import PRECAUTION, ZONAL

WRITES = DISABLED | when(writes="yes")
_WRITES = STRANDED | when(writes="yes")

_REACHED = (
    Choice("reached", N_("Station Master told"), {"advised": "yes"}),
    Choice("not-reached", N_("Cannot reach him"), {"advised": "no"}),
)
_WHICH_STATION = (
    order(
        "12.10(1)",
        N_("Choose the station from which help is best had."),
        trouble="disabled",
        system="staff-ticket",
        holds="staff",
    ),
    order(
        "12.10(2)",
        N_("Help ordinarily comes from behind, where the staff was left."),
        trouble="disabled",
        holds="ticket",
    ),
    order(
        "12.10(2)",
        N_("For help from ahead, the staff must be moved there first."),
        trouble="disabled",
        holds="ticket",
    ),
    order(
        "13.04(1)(b)",
        N_("Choose the station from which help is best had."),
        trouble="disabled",
        system="one-train",
    ),
    order(
        "13.04(1)(a)",
        N_("If help is sought from the far end, that side is protected too."),
        trouble="disabled",
        system="one-train",
    ),
    order("6.05", N_("Choose the nearest station."), trouble="disabled", system=("pilot-guard", "")),
    order("6.05", N_("Choose the nearest station."), trouble="parted"),
    order("6.06", N_("Choose the nearest station."), trouble="no-authority"),
)

STEPS = (
    # Whoever does not write has time for this while the others are out.
    *securing("first", STRANDED | when(leads="no")),
    Step(
        "join",
        "advise",
        PRECAUTION,
        N_("Someone else is writing the advice"),
        STRANDED | when(leads="no", help_from="", on_paper=""),
        (
            order("6.03(1)", N_("Keep showing danger until recalled."), goes_out="yes"),
            order(
                PRECAUTION,
                N_(
                    "The advice tells the station where the train is. Scan its code, so that your phone knows too."
                ),
            ),
        ),
        (
            Choice("without", N_("Go on without scanning")),
            Choice("me", N_("I will write the advice myself"), {"writing_here": "yes"}),
        ),
        widget="join",
    ),
    Step(
        "place",
        "advise",
        "6.05",
        N_("Where is the train?"),
        _WRITES,
        (
            order(
                "6.03(1)",
                N_("Come back and confer."),
                me="guard",
                goes_out="yes",
                guard_is_free="yes",
                trouble=("disabled", "no-authority"),
            ),
            order(ZONAL, N_("Give the km of both the engine and the last vehicle.")),
        ),
        done(N_("Continue")),
        widget="place",
    ),
    Step(
        "help",
        "advise",
        "6.05",
        HELP_FROM.question,
        STRANDED | when(help_from=""),
        _WHICH_STATION,
        HELP_FROM.choices,
    ),
    *protecting("far", DISABLED | when(help_from_far_end="yes")),
    Step(
        "cause",
        "advise",
        "6.05",
        N_("What is wrong?"),
        WRITES,
        (order("6.03(1)", N_("Come back and confer."), me="guard", goes_rear="yes", base_is="front"),),
        (Choice("done", N_("Cause given"), needs="widget"),),
        widget="cause",
    ),
    Step(
        "advice",
        "advise",
        "6.05",
        N_("Send this advice"),
        _WRITES,
        (order("6.05", N_("Use the quickest means.")),),
        _REACHED,
        widget="sending",
        document="advice",
        rests_on=("help_from",),
    ),
    Step(
        "advice-by-other",
        "advise",
        "6.05",
        N_("Has the advice got through?"),
        STRANDED | when(advised=""),
        (),
        _REACHED,
        widget="join",
    ),
    *asking_again("advised", STRANDED),
    *securing("advised", STRANDED),
    Step(
        "rule-unknown",
        "fetch",
        PRECAUTION,
        N_("Find out before anyone goes for help"),
        DISABLED | when(knows_its_rule="no"),
        (
            order(
                PRECAUTION,
                N_("Who goes for help depends on how the line is worked, and on what the train holds."),
            ),
            order(PRECAUTION, N_("Ask the engine’s crew, and then change your answer.")),
            ASK_STATION,
        ),
        done(N_("I cannot find out")),
    ),
)
