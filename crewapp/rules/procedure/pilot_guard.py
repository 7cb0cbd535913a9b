"""Sending for help on the Pilot Guard System. Chapter XI has no breakdown rule, so this is zonal practice."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_PROTECTION
from crewapp.rules.procedure.model import Step, done, order, when
from crewapp.rules.terms import NO_RULE, PRECAUTION, ZONAL

_HERE = DISABLED | when(system="pilot-guard", knows_its_rule="yes")
_STAYS = _HERE | when(part=("stays", "other"))

STEPS = (
    Step(
        "pilot-guard-goes",
        "fetch",
        ZONAL,
        N_("Give the Pilot Guard this memo"),
        _STAYS | when(holds="pilot-guard", writes="yes"),
        (order(PRECAUTION, N_("Let him scan it, or copy it onto paper."), on_paper=""),),
        done(N_("The Pilot Guard has set out")),
        widget="handing",
        document="memo",
    ),
    Step(
        "take-ticket-back",
        "fetch",
        ZONAL,
        N_("Take the ticket back"),
        _HERE | when(holds="pilot-ticket", me="guard"),
        (order(ZONAL, N_("Take the Pilot Guard’s Ticket back from the engine.")),),
        done(N_("Done")),
    ),
    Step(
        "pilot-memo",
        "fetch",
        ZONAL,
        N_("Give the assistant this memo"),
        _STAYS | when(messenger="assistant", writes="yes"),
        (order(ZONAL, N_("Send him with it to the nearest station and the Pilot Guard.")),),
        done(N_("He has the memo")),
        widget="handing",
        document="memo",
    ),
    Step(
        "send-assistant",
        "fetch",
        ZONAL,
        N_("Let the assistant go for help"),
        _STAYS | when(messenger="assistant", in_command="yes"),
        (order(ZONAL, N_("Give the ticket back to the Guard."), with_guard="yes"), KEEP_PROTECTION),
        done(N_("The assistant has set out")),
        sends=("messenger",),
    ),
    Step(
        "pilot-no-assistant",
        "fetch",
        NO_RULE,
        N_("Nobody is free to go for help"),
        _HERE | when(messenger="nobody"),
        (
            order("11.01(b)", N_("No engine can leave a station without the Pilot Guard’s authority.")),
            ASK_STATION,
        ),
        done(N_("Understood")),
    ),
)
