"""The journey of whoever goes for help, on all three systems: out on foot, and back on the assisting engine."""

from crewapp.language import N_
from crewapp.rules.procedure.common import DISABLED
from crewapp.rules.procedure.model import Choice, Step, aside, done, order, when
from crewapp.rules.terms import IN_FOG, PRECAUTION, ZONAL

_I_GO = DISABLED | when(messenger_goes="yes", part="goes")
_RIDES = _I_GO | when(rides="yes")
_WITH_STAFF = when(carries_staff="yes")
_GATEMEN = order(ZONAL, N_("Warn gatemen on the way. Do not wait for them."))

STEPS = (
    Step(
        "set-out",
        "fetch",
        PRECAUTION,
        N_("Before you set out"),
        _I_GO,
        (
            order("12.10(1)", N_("Take the Train-staff."), **_WITH_STAFF),
            order(ZONAL, N_("See that both ends are protected."), me="pilot-guard"),
            order(PRECAUTION, N_("Take the advice or memo, a red flag and a lamp.")),
            order(
                PRECAUTION,
                N_("Leave the detonators down, with a competent person showing danger."),
                goes_out="yes",
            ),
        ),
        done(N_("I am setting out")),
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
        (_GATEMEN,),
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
        (_GATEMEN,),
        done(N_("I am at the station")),
        widget="journey",
        where="walking",
        rests_on=("help_from",),
    ),
    Step(
        "at-station",
        "fetch",
        "{help_rule}",
        N_("Show the Station Master the advice"),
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
                N_("He passes it to the base station, which alone may let a second engine in."),
                help_from_far_end="yes",
            ),
            order(ZONAL, N_("Have it passed to the Pilot Guard too."), holds="pilot-ticket"),
            order("11.01(b)", N_("No engine leaves without your own authority."), me="pilot-guard"),
        ),
        (
            Choice(
                "ride",
                N_("I ride on the engine"),
                {"rides": "yes", "advised": "yes"},
                when(help_from_far_end=""),
            ),
            Choice(
                "walk",
                N_("It goes without me"),
                {"rides": "no", "advised": "yes"},
                when(system=("one-train", "pilot-guard"), me=("guard", "assistant", "loco-pilot")),
            ),
        ),
        widget="carried",
        rests_on=("help_from",),
        where="station",
    ),
    Step(
        "brief",
        "fetch",
        ZONAL,
        N_("Brief the relief Loco Pilot"),
        _RIDES,
        (
            order("13.04(2)(b)", N_("Explain where and how the train stands."), system="one-train"),
            order("12.10(1)", N_("See that he has the Train-staff."), system="staff-ticket"),
            order(ZONAL, N_("Give the obstruction, both km, and the station to clear to.")),
            order(PRECAUTION, N_("Say where the detonators are.")),
        ),
        done(N_("We are leaving")),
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
            order(ZONAL, N_("Keep to the speed on his paper, ready to stop short.")),
            order(ZONAL, N_("In fog, storm or with no headlight: walking pace.")),
            aside(ZONAL, IN_FOG),
        ),
        done(N_("We have stopped short"), outcome="helped"),
        widget="riding",
        where="engine",
    ),
    Step(
        "walk-back",
        "fetch",
        PRECAUTION,
        N_("Go back to the train"),
        _I_GO | when(rides="no"),
        (order(PRECAUTION, N_("Keep clear of the line: the assisting engine may be on it.")),),
        done(N_("I am back at the train")),
        where="walking",
    ),
    Step(
        "rejoin",
        "finish",
        PRECAUTION,
        N_("Rejoin your train"),
        _RIDES,
        (order(PRECAUTION, N_("Tell your crew that you are back, and help to couple up.")),),
        done(N_("It is coupled and ready")),
        returns=("messenger",),
    ),
)
