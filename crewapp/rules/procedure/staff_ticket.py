"""Fetching help on the Train-staff and Ticket System (12.10)."""

from crewapp.language import N_
from crewapp.rules.procedure.common import ASK_STATION, DISABLED, KEEP_PROTECTION
from crewapp.rules.procedure.model import Choice, Line, Step, done, when
from crewapp.rules.terms import NO_RULE, PRECAUTION

_HERE = DISABLED | when(system="staff-ticket")
_ASSISTANT_GOES = _HERE | when(messenger="assistant", staff_has_left=("no", ""))

STEPS = (
    Step(
        "staff-whereabouts",
        "fetch",
        "12.10(2)",
        N_("Has the staff already left on a following train?"),
        _HERE | when(holds="ticket"),
        (),
        (
            Choice("no", N_("No, or we do not know"), {"staff_has_left": "no"}),
            Choice("yes", N_("Yes, it has left"), {"staff_has_left": "yes"}),
        ),
    ),
    Step(
        "staff-has-left",
        "fetch",
        NO_RULE,
        N_("The rule does not say who fetches help"),
        _HERE | when(staff_has_left="yes"),
        (
            Line("12.01(b)", N_("No engine can be sent until the staff is at a station.")),
            Line("10.09", N_("The following train is coming toward you. Keep showing danger to the rear.")),
            ASK_STATION,
        ),
        done(N_("Understood")),
    ),
    Step(
        "no-assistant",
        "fetch",
        NO_RULE,
        N_("No assistant is free to go"),
        _HERE | when(messenger="nobody", staff_has_left=("no", "")),
        (
            Line("12.01(b)", N_("No engine can be sent until the staff is at a station.")),
            Line("4.20", N_("Never leave the engine unmanned.")),
            ASK_STATION,
        ),
        done(N_("Understood")),
    ),
    Step(
        "staff-memo",
        "fetch",
        PRECAUTION,
        N_("Give the assistant this memo"),
        _ASSISTANT_GOES | when(writes="yes"),
        (
            Line(
                PRECAUTION,
                N_("He can carry it on this phone, scan it with his own, or copy it onto paper."),
                when(on_paper=""),
            ),
        ),
        done(N_("He has the memo")),
        widget="document",
        document="memo",
    ),
    Step(
        "carry-staff",
        "fetch",
        "12.10(1)",
        N_("The assistant takes the staff to the station"),
        _ASSISTANT_GOES | when(holds="staff"),
        (
            Line(
                "12.10(1)",
                N_(
                    "The assistant carries the Train-staff to {help_station}, so that it can be given to the assisting engine’s Loco Pilot."
                ),
            ),
            Line("12.10(3)", N_("He rides back to the train on the assisting engine.")),
            KEEP_PROTECTION,
        ),
        done(N_("The assistant has set out")),
        sends=("messenger",),
    ),
    Step(
        "fetch-on-ticket",
        "fetch",
        "12.10(2)",
        N_("The assistant goes to the station"),
        _ASSISTANT_GOES | when(holds="ticket"),
        (
            Line(
                "12.10(2)",
                N_("Help comes from {help_station}, where the staff was left."),
                when(help_from="rear"),
            ),
            Line(
                "12.10(2)",
                N_(
                    "Help can come from {help_station} only after the staff has been moved there. Ask for that at once."
                ),
                when(help_from="front"),
            ),
            Line("12.10(3)", N_("He rides back to the train on the assisting engine.")),
            KEEP_PROTECTION,
        ),
        done(N_("The assistant has set out")),
        sends=("messenger",),
    ),
)
