"""Sending for help on the Pilot Guard System. Chapter XI has no breakdown rule, so a railway's own words fill it."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, EMPTY_POST_WARNINGS, NOBODY_NEED_GO, READ
from crewapp.rules.procedure.model import Step, done, order, when, zonal
from crewapp.rules.terms import NO_RULE, PRECAUTION

_HERE = DISABLED | when(system="pilot-guard", knows_its_rule="yes")
_STAYS = _HERE | when(messenger_goes="yes", part=("stays", "other"))
_COPY = order(PRECAUTION, N_("Let him scan the memo, or copy it onto paper for him."), on_paper="")

STEPS = (
    Step(
        "pilot-guard-goes",
        "fetch",
        PRECAUTION,
        N_("Give the Pilot Guard this memo"),
        _STAYS | when(holds="pilot-guard", writes="yes"),
        (_COPY,),
        (*done(N_("The Pilot Guard has set out")), *NOBODY_NEED_GO),
        widget="handing",
        document="memo",
        rests_on=("help_from", "holds"),
    ),
    Step(
        "pilot-memo",
        "fetch",
        PRECAUTION,
        N_("Give the assistant this memo"),
        _STAYS | when(messenger="assistant", writes="yes"),
        (
            zonal("pilot_ticket_back", me="guard"),
            zonal("pilot_memo", N_("The memo must reach the nearest station and the Pilot Guard.")),
            _COPY,
        ),
        done(N_("He has the memo")),
        widget="handing",
        document="memo",
        rests_on=("help_from", "holds"),
    ),
    Step(
        "send-assistant",
        "fetch",
        PRECAUTION,
        N_("Send the assistant to {help_station}"),
        _STAYS | when(messenger="assistant", in_command="yes"),
        (
            order("11.01(b)", N_("No engine can leave a station without the Pilot Guard’s authority.")),
            *EMPTY_POST_WARNINGS,
        ),
        (*done(N_("The assistant has set out")), *NOBODY_NEED_GO),
        rests_on=("help_from",),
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
        READ,
    ),
)
