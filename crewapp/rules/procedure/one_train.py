"""Going for help on the One Train Only System, and the written instruction (13.04)."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_PROTECTION, READ
from crewapp.rules.procedure.model import Choice, Step, aside, done, order, when
from crewapp.rules.procedure.topics import NOW_REACHED
from crewapp.rules.terms import PRECAUTION

_HERE = DISABLED | when(system="one-train", nobody_goes="no")
_SOMEONE_GOES = _HERE | when(going="yes")
_I_GO = _SOMEONE_GOES | when(part="goes")

WHO_GOES_FOR_HELP = (
    Step(
        "nobody-can-go",
        "fetch",
        "13.04(4)",
        N_("Stay on the engine and send word"),
        DISABLED | when(system="one-train", messenger="nobody"),
        (
            order("13.04(4)", N_("Do not leave the engine unmanned.")),
            order("6.05", N_("Send word to the Station Master by any means you have."), advised="no"),
            ASK_STATION,
        ),
        READ,
    ),
    Step(
        "must-go",
        "fetch",
        "13.04(1)(b)",
        N_("Must someone go to the station?"),
        _HERE | when(messenger=("guard", "assistant"), going=""),
        (
            order(
                "13.04(1)(b)",
                N_("The Station Master has not been told yet. The advice must reach him."),
                advised="no",
            ),
            aside(
                "13.04(2)(b)",
                N_("The relief engine comes with whoever went for it, or on a written authority."),
            ),
        ),
        (
            Choice("me", N_("Yes, I go"), {"going": "yes"}, when(part="goes")),
            Choice(
                "guard",
                N_("Yes, the Guard goes"),
                {"going": "yes"},
                when(messenger="guard", part=("stays", "other")),
            ),
            Choice(
                "assistant",
                N_("Yes, the assistant goes"),
                {"going": "yes"},
                when(messenger="assistant", part="stays"),
            ),
            Choice(
                "loco-pilot",
                N_("The Loco Pilot must go, and the assistant stays"),
                {"going": "yes", "loco_pilot_goes": "yes"},
                when(messenger="assistant"),
            ),
            Choice("no", N_("No, everyone stays with the train"), {"going": "no"}, when(advised="yes")),
            NOW_REACHED,
        ),
    ),
)

STEPS = (
    Step(
        "man-the-engine",
        "fetch",
        "13.04(4)",
        N_("Leave the assistant in charge of the engine"),
        _I_GO | when(me="loco-pilot"),
        (order("13.04(4)", N_("Do not leave the engine unmanned.")), KEEP_PROTECTION),
        done(N_("The assistant is on the engine")),
        returns=("stays",),
    ),
    Step(
        "acknowledge",
        "fetch",
        "13.04(1)(b)",
        N_("Hand him the phone to sign"),
        _I_GO | when(acknowledged=""),
        (
            order(
                "13.04(1)(b)",
                N_(
                    "Give the Loco Pilot this instruction. Do not leave until he has acknowledged it in writing."
                ),
                stays="loco-pilot",
            ),
            order(
                PRECAUTION,
                N_("Give the instruction to the assistant, who is left in charge of the engine."),
                stays="assistant",
            ),
            order(
                "13.04(1)(b)",
                N_("Do not leave until he has acknowledged the instruction in writing."),
                stays="assistant",
            ),
        ),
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
            Choice(
                "cannot",
                N_("It cannot be done on a phone"),
                {"acknowledged": "no"},
                needs="reason",
                is_rare=True,
            ),
        ),
        widget="acknowledgement",
        document="instruction",
    ),
    Step(
        "receive-instruction",
        "fetch",
        "13.04(1)(b)",
        N_("Acknowledge the written instruction"),
        _SOMEONE_GOES | when(part="stays"),
        (
            order(
                "13.04(1)(b)",
                N_(
                    "The man who goes for help first gives you a written instruction. Acknowledge it in writing."
                ),
            ),
            order("13.04(1)(b)", N_("Keep the train stationary until the man who went for help returns.")),
        ),
        (
            Choice("scanned", N_("He has scanned my acknowledgement"), needs="acknowledgement"),
            Choice("signed", N_("I signed on his phone or on paper")),
        ),
        widget="receive",
        document="acknowledgement",
    ),
)
