"""Fetching help on the One Train Only System (13.04)."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_PROTECTION
from crewapp.rules.procedure.model import Choice, Line, Step, done, when
from crewapp.rules.terms import PRECAUTION

_HERE = DISABLED | when(system="one-train")
_SOMEONE_GOES = _HERE | when(going="yes")
_I_GO = _SOMEONE_GOES | when(part="goes")
_HE_CAN_SCAN = Line(PRECAUTION, N_("He can scan it from this phone."), when(on_paper=""))

STEPS = (
    Step(
        "nobody-can-go",
        "fetch",
        "13.04(4)",
        N_("Stay on the engine and send word"),
        _HERE | when(messenger="nobody"),
        (
            Line(
                "13.04(4), 4.20",
                N_(
                    "The engine must not be left unmanned, so nobody is free to go. Send word to the Station Master by any means you have."
                ),
            ),
            ASK_STATION,
        ),
        done(N_("Understood")),
    ),
    Step(
        "must-go",
        "fetch",
        "13.04(1)(b)",
        N_("Must someone go to the station?"),
        _HERE | when(messenger=("guard", "assistant")),
        (
            Line(
                "13.04(1)(b)",
                N_("The Station Master has not been told yet. The advice must reach him."),
                when(advised="no"),
            ),
            Line(
                "13.04(2)(b)", N_("The relief engine comes either with the Guard or on a written authority.")
            ),
        ),
        (
            Choice("guard", N_("Yes, the Guard goes"), {"going": "yes"}, when(messenger="guard")),
            Choice("assistant", N_("Yes, the assistant goes"), {"going": "yes"}, when(messenger="assistant")),
            Choice(
                "loco-pilot",
                N_("The Loco Pilot must go, and the assistant stays"),
                {"going": "yes", "loco_pilot_goes": "yes"},
                when(messenger="assistant"),
            ),
            Choice("no", N_("No, everyone stays with the train"), {"going": "no"}, when(advised="yes")),
        ),
    ),
    Step(
        "man-the-engine",
        "fetch",
        "13.04(4), 4.20",
        N_("First get the assistant back on the engine"),
        _HERE | when(messenger="loco-pilot"),
        (Line("4.20", N_("Never leave the engine unmanned.")), KEEP_PROTECTION),
        done(N_("The assistant is on the engine")),
        returns=("stays",),
    ),
    Step(
        "instruction-particulars",
        "fetch",
        "6.05",
        N_("Where, and what is wrong?"),
        _I_GO | when(writes="no"),
        (Line("6.05", N_("Give the km of both the engine and the last vehicle.")),),
        done(N_("Continue")),
        widget="particulars",
    ),
    Step(
        "instruct",
        "fetch",
        "13.04(1)(b)",
        N_("Give this written instruction"),
        _I_GO,
        (
            Line(
                "13.04(1)(b)",
                N_(
                    "Before going, instruct the Loco Pilot in writing to keep the train stationary until you return."
                ),
                when(stays="loco-pilot"),
            ),
            Line(
                PRECAUTION,
                N_("The assistant is left in charge of the engine, so the instruction goes to him."),
                when(stays="assistant"),
            ),
        ),
        done(N_("Get his acknowledgement")),
        widget="document",
        document="instruction",
    ),
    Step(
        "acknowledge",
        "fetch",
        "13.04(1)(b)",
        N_("Get his written acknowledgement"),
        _I_GO,
        (Line("13.04(1)(b)", N_("Do not leave until he has acknowledged the instruction in writing.")),),
        (
            Choice(
                "drawn", N_("He signed on this phone"), {"acknowledged": "drawn"}, needs="acknowledgement"
            ),
            Choice(
                "own-phone",
                N_("He acknowledged on his own phone"),
                {"acknowledged": "own-phone"},
                needs="acknowledgement",
            ),
            Choice("cannot", N_("It cannot be done on a phone"), {"acknowledged": "no"}, needs="reason"),
        ),
        widget="acknowledgement",
        document="instruction",
    ),
    Step(
        "leave-copy",
        "fetch",
        PRECAUTION,
        N_("Leave the instruction with him"),
        _I_GO | when(acknowledged=("drawn", "no")),
        (
            Line(PRECAUTION, N_("Copy it onto paper with the check code, or let him scan it.")),
            Line(
                "13.04(1)(b)",
                N_("The rule still requires his written acknowledgement. Take it on paper if you can."),
                when(acknowledged="no"),
            ),
        ),
        (Choice("paper", N_("He has a paper copy")), Choice("phone", N_("He has it on his phone"))),
        widget="large-type",
        document="instruction",
    ),
    Step(
        "receive-instruction",
        "fetch",
        "13.04(1)(b)",
        N_("Take the written instruction and acknowledge it"),
        _SOMEONE_GOES | when(part="stays"),
        (Line("13.04(1)(b)", N_("Keep the train stationary until the one who goes has returned.")),),
        (
            Choice("scanned", N_("He has scanned my acknowledgement"), needs="acknowledgement"),
            Choice("signed", N_("I signed on his phone or on paper, and I have a copy")),
        ),
        widget="receive",
        document="acknowledgement",
    ),
    Step(
        "go-for-help",
        "fetch",
        "13.04(1)(b)",
        N_("Go to the station"),
        _I_GO,
        (
            Line("13.04(1)(b)", N_("Go to {help_station} and give the Station Master the advice.")),
            _HE_CAN_SCAN,
            Line(
                "13.04(2)(a)",
                N_("He passes it to the base station, which alone may let a second engine in."),
                when(help_from_far_end="yes"),
            ),
            Line(
                "13.04(2)(b)",
                N_("If you ride on the relief engine, tell its Loco Pilot where and how the train stands."),
            ),
            KEEP_PROTECTION,
        ),
        done(N_("The Station Master has the advice")),
        widget="show-again",
        document="advice",
        sends=("messenger",),
    ),
    Step(
        "other-goes",
        "fetch",
        "13.04(1)(b)",
        N_("Stay with the train"),
        _SOMEONE_GOES | when(part=("stays", "other")),
        (
            Line(
                "13.04(1)(b)",
                N_("The one who goes must first give the written instruction and get it acknowledged."),
            ),
            KEEP_PROTECTION,
        ),
        done(N_("He has set out")),
        sends=("messenger",),
    ),
)
