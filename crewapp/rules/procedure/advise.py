"""Telling the Station Master (6.05, 6.06, 13.04(1)(b))."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure import emergency
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_SHOWING_DANGER, STRANDED
from crewapp.rules.procedure.detonators import asking_again, protecting_the_far_end
from crewapp.rules.procedure.model import Choice, Step, done, order, when, zonal
from crewapp.rules.procedure.posting import asking_for_helpers, conferring
from crewapp.rules.procedure.securing import securing
from crewapp.rules.procedure.topics import HELP_FROM, STAFF_WHEREABOUTS
from crewapp.rules.terms import CAUSES, PRECAUTION

WRITES = DISABLED | when(writes="yes")
_WRITES = STRANDED | when(writes="yes")

_FAR_END = DISABLED | when(help_from_far_end="yes")

_REACHED = (
    Choice("reached", N_("The Station Master has been told"), {"advised": "yes"}),
    Choice("not-reached", N_("The Station Master cannot be reached"), {"advised": "no"}),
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
    order(
        PRECAUTION,
        N_(
            "If you choose the far end, tell the rest of the crew at once, so that someone goes out to protect that side."
        ),
        trouble="disabled",
        system="one-train",
    ),
    order("6.05", N_("Choose the nearest station."), trouble="disabled", system=("pilot-guard", "")),
    order("6.05", N_("Choose the nearest station."), trouble="parted"),
    order("6.06", N_("Choose the nearest station."), trouble="no-authority"),
)

STEPS = (
    *emergency.steps("first"),
    Step(
        "call",
        "advise",
        PRECAUTION,
        N_("Call the station now, if you can"),
        STRANDED | when(me="loco-pilot", leads="no", advised="", is_out="no"),
        (
            zonal(
                "telephone_advice",
                N_("If you can reach a Station Master, tell him now where the train is and what is wrong."),
            ),
            order(
                PRECAUTION,
                N_("Do not wait for the advice to be written. Say afterwards which station you called."),
            ),
        ),
        (_REACHED[0], Choice("cannot", N_("I cannot call from here"))),
        widget="calling",
    ),
    # Whoever does not write has time for this while the others are out.
    *securing("first", STRANDED | when(leads="no")),
    Step(
        "join",
        "advise",
        PRECAUTION,
        N_("Someone else is writing the advice"),
        STRANDED | when(leads="no", help_from="", on_paper=""),
        (
            replace(KEEP_SHOWING_DANGER, when=when(goes_out="yes", comes_back="")),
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
    asking_for_helpers("helpers", STRANDED),
    Step(
        "place",
        "advise",
        "6.05",
        N_("Where is the train?"),
        _WRITES,
        (
            zonal(
                "both_km",
                N_("Give the km of both the engine and the last vehicle."),
                trouble=("disabled", "no-authority"),
            ),
            order(PRECAUTION, N_("Give the km of both ends of the rear portion."), trouble="parted"),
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
    *protecting_the_far_end(_FAR_END),
    conferring("confer-from-rear", _FAR_END | when(base_is="front", goes_rear="yes")),
    conferring("confer-from-front", _FAR_END | when(base_is="rear", goes_front="yes")),
    Step(
        "cause",
        "advise",
        "6.05",
        N_("What is wrong?"),
        WRITES,
        (),
        (
            Choice("done", N_("Cause given"), needs="widget"),
            # The widget answers with the cause's own name where there is such a choice.
            *(
                Choice(cause, CAUSES[cause], {"accident": "yes"}, needs="widget")
                for cause in ("derailed", "fire")
            ),
        ),
        widget="cause",
    ),
    *emergency.steps("cause"),
    # Before the advice, because it decides who stays, and the advice names each empty post.
    Step(
        "staff-whereabouts",
        "advise",
        "12.10(2)",
        STAFF_WHEREABOUTS.question,
        STAFF_WHEREABOUTS.when | when(system="staff-ticket", staff_has_left=""),
        (),
        STAFF_WHEREABOUTS.choices,
    ),
    Step(
        "advice",
        "advise",
        "6.05",
        N_("Send this advice"),
        _WRITES,
        (
            order(
                "6.05",
                N_("Send it to the Station Master by the quickest means."),
                trouble=("disabled", "parted"),
            ),
            order(
                "6.06",
                N_("Report to the Station Master, and ask for his instructions."),
                trouble="no-authority",
            ),
        ),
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
