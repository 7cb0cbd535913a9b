"""Fetching help on the Pilot Guard System. Chapter XI has no breakdown rule, so this is zonal practice."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_PROTECTION
from crewapp.rules.procedure.model import Line, Step, done, when
from crewapp.rules.terms import NO_RULE, ZONAL

_HERE = DISABLED | when(system="pilot-guard")
_HIS_AUTHORITY = Line("11.01(b)", N_("No engine can leave a station without the Pilot Guard’s authority."))

STEPS = (
    Step(
        "pilot-guard-goes",
        "fetch",
        ZONAL,
        N_("The Pilot Guard goes for help"),
        _HERE | when(holds="pilot-guard"),
        (
            Line(
                ZONAL,
                N_(
                    "Once the train is protected, the Pilot Guard goes for help. Nothing moves the vehicles until he is back."
                ),
            ),
            _HIS_AUTHORITY,
        ),
        done(N_("The Pilot Guard has set out")),
        widget="show-again",
        document="advice",
        sends=("messenger",),
    ),
    Step(
        "take-ticket-back",
        "fetch",
        ZONAL,
        N_("The Guard takes the ticket back"),
        _HERE | when(holds="pilot-ticket", has_guard="yes"),
        (Line(ZONAL, N_("The Guard takes the Pilot Guard’s Ticket back from the Loco Pilot.")),),
        done(N_("Done")),
    ),
    Step(
        "pilot-memo",
        "fetch",
        ZONAL,
        N_("Give the assistant this memo"),
        _HERE | when(messenger="assistant", writes="yes"),
        (Line(ZONAL, N_("Word goes to the nearest station and to the Pilot Guard.")),),
        done(N_("He has the memo")),
        widget="document",
        document="memo",
    ),
    Step(
        "send-assistant",
        "fetch",
        ZONAL,
        N_("The assistant goes to the station"),
        _HERE | when(messenger="assistant"),
        (
            Line(ZONAL, N_("The assistant takes the memo to {help_station} and to the Pilot Guard.")),
            _HIS_AUTHORITY,
            KEEP_PROTECTION,
        ),
        done(N_("The assistant has set out")),
        sends=("messenger",),
    ),
    Step(
        "pilot-no-assistant",
        "fetch",
        NO_RULE,
        N_("No assistant is free to go"),
        _HERE | when(messenger="nobody"),
        (Line("4.20", N_("Never leave the engine unmanned.")), _HIS_AUTHORITY, ASK_STATION),
        done(N_("Understood")),
    ),
)
