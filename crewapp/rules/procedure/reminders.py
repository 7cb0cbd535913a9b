"""What rings when the train has stood for so many minutes, and what the others are doing meanwhile."""

from crewapp.language import N_
from crewapp.rules.procedure import line_on
from crewapp.rules.procedure.common import HELD, WHO_GOES, all_but
from crewapp.rules.procedure.model import Line, aside, order, when, zonal
from crewapp.rules.protection import DETAINED_MINUTES
from crewapp.rules.railway import DEFAULT, Railway, bundled
from crewapp.rules.terms import PRECAUTION

_AT_SIGNAL = HELD | when(trouble="at-signal")

UNFILLED_TIMERS: tuple[tuple[int, Line], ...] = (
    (
        DETAINED_MINUTES,
        order(
            "10.09",
            N_("5 minutes have passed. The rear must be protected now."),
            followed="yes",
            rear_laid=("", "no"),
            **HELD,
        ),
    ),
    (
        5,
        order(
            "4.44",
            N_("5 minutes have passed. With no apparent cause, the Station Master must be warned."),
            me=("loco-pilot", "assistant"),
            unexplained="",
            **_AT_SIGNAL,
        ),
    ),
    (
        15,
        order(
            "4.44",
            N_("15 minutes have passed. The rear must be protected now."),
            followed="no",
            rear_laid=("", "no"),
            **_AT_SIGNAL,
        ),
    ),
    (
        15,
        zonal(
            "secure_after_15_minutes",
            N_("15 minutes have passed. The train must be secured now."),
            secured="",
            outcome="",
            has_securing="yes",
            authority=("wrong", ""),
        ),
    ),
)


def timers_on(railway: Railway) -> tuple[tuple[int, Line], ...]:
    return tuple((minutes, filled) for minutes, line in UNFILLED_TIMERS if (filled := line_on(railway, line)))


TIMERS = timers_on(bundled(DEFAULT))

OTHERS = (
    *WHO_GOES,
    *(
        aside(basis, text, trouble="disabled", adviser=part, leads="no", advised=("", "no"))
        for basis, part, text in (
            ("6.05", "guard", N_("The Guard sends the advice.")),
            ("6.05", "loco-pilot", N_("The Loco Pilot sends the advice.")),
            ("13.04(4)", "assistant", N_("The assistant sends the advice.")),
        )
    ),
    *(
        aside(basis, text, messenger_goes="yes", messenger=part, me=all_but(part), system=system)
        for basis, system, part, text in (
            ("12.10", "staff-ticket", "assistant", N_("The assistant goes for help.")),
            (PRECAUTION, "pilot-guard", "assistant", N_("The assistant goes for help.")),
            (PRECAUTION, "pilot-guard", "pilot-guard", N_("The Pilot Guard goes for help.")),
            ("13.04(1)(b)", "one-train", "guard", N_("The Guard goes for help.")),
            ("13.04(4)", "one-train", "assistant", N_("The assistant goes for help.")),
            ("13.04(4)", "one-train", "loco-pilot", N_("The Loco Pilot goes for help.")),
        )
    ),
)
