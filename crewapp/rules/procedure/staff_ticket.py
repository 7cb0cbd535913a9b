"""Sending for help on the Train-staff and Ticket System (12.10)."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, EMPTY_POST_WARNINGS, NOBODY_NEED_GO, READ
from crewapp.rules.procedure.model import Step, done, order, when
from crewapp.rules.terms import NO_RULE, PRECAUTION

_HERE = DISABLED | when(system="staff-ticket", knows_its_rule="yes")
_SEES_HIM_OFF = _HERE | when(messenger_goes="yes", part=("stays", "other"))
_NO_ENGINE = order("12.01(b)", N_("No engine can be sent until the staff is at a station."))

STEPS = (
    Step(
        "staff-has-left",
        "fetch",
        NO_RULE,
        N_("The rule does not say who fetches help"),
        _HERE | when(staff_has_left="yes"),
        (
            order("10.09", N_("The following train is coming toward you.")),
            # He has been out since before this was known, and expects to be called in.
            order(
                PRECAUTION,
                N_("Tell the assistant that the staff has left, and that he stays at his post."),
                in_command="yes",
                spare_hand="assistant",
                front_by="assistant",
            ),
            _NO_ENGINE,
            ASK_STATION,
        ),
        READ,
    ),
    Step(
        "no-assistant",
        "fetch",
        NO_RULE,
        N_("Nobody is free to go for help"),
        _HERE | when(messenger="nobody", staff_has_left=("no", "")),
        (_NO_ENGINE, ASK_STATION),
        READ,
    ),
    Step(
        "staff-memo",
        "fetch",
        PRECAUTION,
        N_("Give the assistant this memo"),
        _SEES_HIM_OFF | when(writes="yes"),
        (
            order(
                PRECAUTION,
                N_(
                    "The Loco Pilot calls him in and sends him off. See that he does not leave without the memo."
                ),
                commands="loco-pilot",
                in_command="no",
            ),
            order(PRECAUTION, N_("Let him scan the memo, or copy it onto paper for him."), on_paper=""),
        ),
        done(N_("He has the memo")),
        widget="handing",
        document="memo",
        rests_on=("help_from", "holds"),
    ),
    Step(
        "send-for-help",
        "fetch",
        "12.10",
        N_("Send the assistant to {help_station}"),
        _SEES_HIM_OFF | when(in_command="yes"),
        (
            order("12.10(1)", N_("Give him the Train-staff, from whichever engine has it."), holds="staff"),
            order("12.10(3)", N_("He comes back on the assisting engine.")),
            *EMPTY_POST_WARNINGS,
        ),
        (*done(N_("The assistant has set out")), *NOBODY_NEED_GO),
        rests_on=("help_from",),
        sends=("messenger",),
    ),
)
