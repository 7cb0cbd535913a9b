"""The journey of whoever goes for help, on all three systems: out on foot, and back on the assisting engine."""

from crewapp.language import N_
from crewapp.rules.procedure.common import DISABLED, EMPTY_POST_WARNINGS, NOBODY_NEED_GO
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Choice, Step, done, order, when, zonal
from crewapp.rules.terms import NO_RULE, PRECAUTION

_I_GO = DISABLED | when(messenger_goes="yes", part="goes")
_RIDES = _I_GO | when(rides="yes")
_WITH_STAFF = when(carries_staff="yes")
_ON_THE_WAY = (
    order(
        PRECAUTION,
        N_(
            "A train may be following, and only you face it. Walk along the line, showing danger all the way."
        ),
        messenger_holds_rear="yes",
    ),
    order(
        PRECAUTION,
        N_("A train may be following, and you are walking toward it. Show danger all the way."),
        followed="yes",
        help_end="rear",
        messenger_holds_rear="no",
    ),
    zonal("gatemen"),
)
_NOT_LAID = {
    "rear": N_("The rear detonators are not laid yet. See that they are laid before you go."),
    "front": N_("The front detonators are not laid yet. See that they are laid before you go."),
}

STEPS = (
    Step(
        "set-out",
        "fetch",
        PRECAUTION,
        N_("Before you set out"),
        _I_GO,
        (
            order("12.10(1)", N_("Take the Train-staff."), **_WITH_STAFF),
            order("13.04(1)(b)", N_("Take his acknowledgement on paper before you go."), acknowledged="no"),
            order(
                PRECAUTION,
                N_("Copy the instruction onto paper for him, or let him scan it."),
                acknowledged="drawn",
            ),
            *(
                order(PRECAUTION, text, **{f"{end}_laid": ("no",), f"{end}_by": (*PARTS, "helper")})
                for end, text in _NOT_LAID.items()
            ),
            zonal(
                "pilot_guard_goes",
                N_("See that both ends of the train are protected before you go."),
                me="pilot-guard",
            ),
            order(
                PRECAUTION,
                N_("Have the assistant take your place at the rear."),
                me="guard",
                post_rear="assistant",
            ),
            order(PRECAUTION, N_("Take the advice or memo, a red flag and a hand lamp.")),
            *EMPTY_POST_WARNINGS,
        ),
        (*done(N_("I am setting out")), *NOBODY_NEED_GO),
        widget="setting-out",
        rests_on=("help_from",),
        sends=("messenger",),
    ),
    Step(
        "carry-staff",
        "fetch",
        "12.10(1)",
        N_("Take the staff to {help_station}"),
        _I_GO | _WITH_STAFF,
        _ON_THE_WAY,
        done(N_("I am at the station")),
        widget="journey",
        where="walking",
        rests_on=("help_from",),
    ),
    Step(
        "walk",
        "fetch",
        "{help_rule}",
        N_("Go to {help_station}"),
        _I_GO | when(carries_staff="no"),
        _ON_THE_WAY,
        done(N_("I am at the station")),
        widget="journey",
        where="walking",
        rests_on=("help_from",),
    ),
    Step(
        "at-station",
        "fetch",
        "{help_rule}",
        N_("Show the Station Master this paper"),
        _I_GO,
        (
            order("12.10(1)", N_("Hand him the Train-staff, for the assisting engine."), **_WITH_STAFF),
            order(
                "12.10(2)",
                N_("Ask him at once to have the staff brought here."),
                holds="ticket",
                help_from="front",
            ),
            order("12.10(3)", N_("You must ride on the assisting engine."), system="staff-ticket"),
            order(
                "13.04(2)(a)",
                N_("He passes the advice to the base station, which alone may let a second engine in."),
                help_from_far_end="yes",
            ),
            order(PRECAUTION, N_("Have the memo passed to the Pilot Guard too."), holds="pilot-ticket"),
            order("11.01(b)", N_("No engine leaves without your own authority."), me="pilot-guard"),
        ),
        (
            Choice(
                "ride",
                N_("I will ride on the assisting engine"),
                {"rides": "yes", "advised": "yes"},
                when(help_from_far_end=""),
            ),
            Choice(
                "walk",
                N_("The assisting engine goes without me"),
                {"rides": "no", "advised": "yes"},
                when(system=("one-train", "pilot-guard"), me=("guard", "assistant", "loco-pilot")),
            ),
            Choice(
                "no-engine",
                N_("No engine is sent: the train is to move as he instructs"),
                {"rides": "no", "advised": "yes"},
                is_rare=True,
            ),
        ),
        widget="carried",
        rests_on=("help_from",),
        where="station",
    ),
    Step(
        "brief",
        "fetch",
        PRECAUTION,
        N_("Brief the relief Loco Pilot"),
        _RIDES,
        (
            order("13.04(2)(b)", N_("Explain where and how the train stands."), system="one-train"),
            order("12.10(1)", N_("See that he has the Train-staff."), system="staff-ticket"),
            zonal(
                "relief_briefing",
                N_("Tell him what is wrong, and the km of the engine and of the last vehicle."),
            ),
            order(PRECAUTION, N_("Tell him where the detonators are, and which posts have nobody.")),
        ),
        done(N_("I have told him all this")),
        widget="briefing",
        where="station",
    ),
    Step(
        "ride",
        "fetch",
        PRECAUTION,
        N_("Ride back to the train"),
        _RIDES,
        (
            order(PRECAUTION, N_("Watch for the detonators and the danger signal ahead.")),
            order(
                PRECAUTION,
                N_("The engine must not exceed the speed on its paper, and must be ready to stop short."),
            ),
            zonal(
                "relief_in_fog",
                N_(
                    "In fog or poor light, the engine must go slowly enough to stop within the distance that can be seen."
                ),
            ),
        ),
        done(N_("We have stopped short of the train"), outcome="helped"),
        widget="riding",
        where="engine",
    ),
    Step(
        "walk-back",
        "fetch",
        PRECAUTION,
        N_("Go back to the train"),
        _I_GO | when(rides="no"),
        (
            order(
                NO_RULE,
                N_("Before you leave, ask the Station Master whether the Train-staff goes back with you."),
                **_WITH_STAFF,
            ),
            order(PRECAUTION, N_("Keep clear of the line: the assisting engine may be on it.")),
        ),
        done(N_("I am back at the train")),
        where="walking",
    ),
    Step(
        "rejoin",
        "finish",
        PRECAUTION,
        N_("Rejoin your train"),
        _RIDES,
        (
            order(PRECAUTION, N_("Tell your crew that you are back, and help to couple up.")),
            order(
                PRECAUTION,
                N_("Whoever is out showing danger stays there until the train is ready and he is recalled."),
                others_are_out="yes",
            ),
        ),
        done(N_("The assisting engine is coupled")),
        returns=("messenger",),
    ),
)
