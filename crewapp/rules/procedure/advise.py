"""Telling the Station Master (6.05, 6.06, 13.04(1)(b))."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure import emergency
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_SHOWING_DANGER, STRANDED
from crewapp.rules.procedure.detonators import asking_again, protecting_the_far_end
from crewapp.rules.procedure.model import Choice, Step, done, order, when, zonal
from crewapp.rules.procedure.posting import asking_for_helpers, conferring
from crewapp.rules.procedure.securing import securing
from crewapp.rules.procedure.topics import HELP_FROM, NEEDS_ENGINE, STAFF_WHEREABOUTS
from crewapp.rules.terms import PRECAUTION

WRITES = DISABLED | when(writes="yes")
_WRITES = STRANDED | when(writes="yes")

_FAR_END = DISABLED | when(help_from_far_end="yes")

_REACHED = (
    Choice("reached", N_("The Station Master has been told"), {"advised": "yes"}),
    Choice("not-reached", N_("The Station Master cannot be reached"), {"advised": "no"}),
)
_BOTH_KM = (
    zonal(
        "both_km",
        N_("Give the km of both the engine and the last vehicle."),
        trouble=("disabled", "no-authority"),
        has_paper="",
    ),
    order(PRECAUTION, N_("Give the km of both ends of the rear portion."), trouble="parted", has_paper=""),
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

# The station, the place and the cause are one screen, which is the Ask for help tab too.
_CHOOSING = Step(
    "help",
    "advise",
    "{help_rule}",
    N_("Ask for help"),
    _WRITES | when(help_from=""),
    (*_WHICH_STATION, *_BOTH_KM),
    HELP_FROM.choices,
    widget="asking",
)
_WRITTEN = {"has_paper": "yes"}
_ADVISING = replace(
    _CHOOSING,
    id="advice",
    when=_WRITES | when(advised=""),
    lines=(
        order(
            PRECAUTION,
            N_(
                "The station that you have chosen is not the base station. Tell the rest of the crew at once, so that someone goes out to protect that side."
            ),
            help_from_far_end="yes",
            trouble="disabled",
        ),
        *_BOTH_KM,
        order(
            "6.05",
            N_("Send this advice to the Station Master by the quickest means."),
            trouble=("disabled", "parted"),
            advised=("", "no"),
        ),
        order(
            "6.06",
            N_("Send this advice to the Station Master as your report, and ask for his instructions."),
            trouble="no-authority",
            advised=("", "no"),
        ),
        order(
            PRECAUTION,
            N_("The Station Master has been told. Call again if this advice says more than he has heard."),
            advised="yes",
        ),
    ),
    choices=(
        replace(_REACHED[0], sets=_REACHED[0].sets | _WRITTEN),
        replace(_REACHED[1], sets=_REACHED[1].sets | _WRITTEN, when=when(goes_unless_told="no")),
        Choice(
            "must-go",
            N_("Not reached: I must go"),
            {"advised": "no", "going": "yes"} | _WRITTEN,
            when(goes_unless_told="yes"),
        ),
    ),
    document="advice",
    rests_on=("help_from",),
)
_SCAN_IT = order(
    PRECAUTION,
    N_("The advice tells the station where the train is. Scan its code, so that your phone knows too."),
)
_JOINING = Step(
    "join",
    "advise",
    PRECAUTION,
    N_("Someone else is writing the advice"),
    STRANDED | when(writes="no", help_from="", hears_later="no"),
    (
        replace(KEEP_SHOWING_DANGER, when=when(goes_out="yes", comes_back="")),
        replace(_SCAN_IT, when=when(on_paper="")),
    ),
    (
        *(replace(choice, is_rare=choice.id == "unknown") for choice in HELP_FROM.choices),
        Choice("me", N_("I will write the advice myself"), {"writing_here": "yes"}, is_rare=True),
    ),
    widget="join",
    asks={"advised": {}},
)
_GOT_THROUGH = Step(
    "advice-by-other",
    "advise",
    "6.05",
    N_("Has the advice got through?"),
    STRANDED | when(advised="", hears_later="no"),
    (),
    _REACHED,
    widget="join",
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
                N_(
                    "Do not wait for the advice to be written. If you get through, tell the rest of the crew which station has been told."
                ),
            ),
        ),
        (_REACHED[0], Choice("cannot", N_("I cannot call from here"))),
        widget="calling",
        asks={"helpers": {}, "gradient": when(secures="yes")},
    ),
    # Whoever does not write has time for this while the others are out.
    *securing("first", STRANDED | when(leads="no")),
    _JOINING,
    asking_for_helpers("helpers", STRANDED),
    # Before the advice, because it decides who stays, and the advice names each empty post.
    Step(
        "staff-whereabouts",
        "advise",
        "12.10(2)",
        STAFF_WHEREABOUTS.question,
        STAFF_WHEREABOUTS.when | when(system="staff-ticket", staff_has_left="", hears_later="no"),
        (),
        STAFF_WHEREABOUTS.choices,
    ),
    _CHOOSING,
    *protecting_the_far_end(_FAR_END),
    conferring("confer-from-rear", _FAR_END | when(base_is="front", goes_rear="yes", protects_beside="no")),
    conferring("confer-from-front", _FAR_END | when(base_is="rear", goes_front="yes", protects_beside="no")),
    _ADVISING,
    # A call may have been made before anything was written.
    replace(
        _ADVISING,
        id="advice-unwritten",
        when=_WRITES | when(needs_advice="yes"),
        choices=done(N_("Continue"), **_WRITTEN),
    ),
    _GOT_THROUGH,
    Step(
        "engine-needed",
        "advise",
        PRECAUTION,
        NEEDS_ENGINE.question,
        NEEDS_ENGINE.when | when(may_need_no_engine="yes", needs_engine=""),
        (
            order(
                PRECAUTION,
                N_(
                    "A train that is stopped by a blocked line or a fire may need no engine. Ask the Station Master."
                ),
            ),
        ),
        NEEDS_ENGINE.choices,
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

_GOES = DISABLED | when(messenger_goes="yes", part="goes")
_TAKING_THE_MEMO = Step(
    "memo",
    "fetch",
    PRECAUTION,
    N_("Take a memo with you"),
    _GOES | when(needs_paper="yes", on_paper=""),
    (
        order(
            PRECAUTION,
            N_(
                "Scan the memo from its writer. If you cannot, type what it says, so that you have a paper to show."
            ),
        ),
    ),
    (
        *done(N_("Continue"), **_WRITTEN),
        Choice("without", N_("I cannot find this out. Go on with no paper"), is_rare=True),
    ),
    widget="asking",
    document="memo",
)
# The messenger is at the train, and learns now what he could not while he was out.
ONCE_HE_IS_IN = (
    replace(_TAKING_THE_MEMO, id="memo-help", when=_GOES | when(help_from=""), choices=HELP_FROM.choices),
    _TAKING_THE_MEMO,
    replace(
        _JOINING,
        id="late-join",
        when=STRANDED | when(help_from=""),
        choices=tuple(choice for choice in _JOINING.choices if choice.id != "me"),
    ),
    replace(_GOT_THROUGH, id="late-advice-by-other", when=STRANDED | when(advised="", messenger_goes="no")),
)
