"""Conditions and statements that several steps share."""

from crewapp.language import N_
from crewapp.rules.procedure.model import Line, when
from crewapp.rules.terms import NO_RULE, PRECAUTION, ZONAL

DISABLED = when(trouble="disabled")
DETAINED = when(trouble="detained")

WHO_GOES = (
    Line(
        "6.03(1)",
        N_("The Guard protects the rear, himself or through a competent person."),
        when(rear_by="guard"),
    ),
    Line(
        "6.03(1)",
        N_("The Loco Pilot protects the front, himself or through the assistant."),
        when(protect_front="yes", has_loco_pilot=("yes", "")),
    ),
    Line(
        "6.03(2)",
        N_("With no Guard, his protection duties pass to the Loco Pilot or his deputy."),
        when(protect_rear="yes", has_guard=("no", "")),
    ),
    Line(
        "6.03(2)",
        N_("The Loco Pilot cannot act, so his protection duties pass to the Guard."),
        when(has_loco_pilot="no", has_guard="yes"),
    ),
    Line("4.20", N_("Never leave the engine unmanned.")),
    Line(
        NO_RULE,
        N_(
            "Nobody can be spared from the engine. Send a competent person if there is one. If not, show danger from the train, keep it stationary and ask the Station Master or Control at once."
        ),
        when(protection_hands="short"),
    ),
    Line(
        PRECAUTION,
        N_(
            "One person has both ends to protect. Go first to the end that a train may come from, and get a competent person to help if you can."
        ),
        when(protection_hands="one-for-both"),
    ),
)
GOING_OUT = (
    Line(
        "6.03(1)",
        N_(
            "Whoever goes shows a hand danger signal all the way, lays the near detonator going out, and keeps showing danger until recalled."
        ),
    ),
    Line(
        "6.03(1)",
        N_(
            "If a train is seen coming, lay one detonator at once, as far out as you can, and keep showing danger."
        ),
    ),
    Line(
        "6.03(1)",
        N_("The far group’s distance is a minimum, unless special instructions fix another."),
        when(rule="6.03"),
    ),
    Line(ZONAL, N_("Stand at least 45 m from a detonator.")),
)
FIRST_MOVES = (
    Line(
        "6.03(1)",
        N_(
            "First, the Loco Pilot alerts the Guard by whistle or walkie-talkie, and they exchange hand danger signals."
        ),
        when(has_guard=("yes", ""), has_loco_pilot=("yes", "")),
    ),
    Line(
        "6.03(1)",
        N_(
            "Show danger to the rear, check the tail board or lamp, and switch on the flasher if there is one."
        ),
    ),
    Line(
        ZONAL,
        N_(
            "Give four short whistles and switch on the engine’s flasher light. A rear engine’s Loco Pilot protects the rear."
        ),
    ),
)


KEEP_PROTECTION = Line(
    PRECAUTION,
    N_(
        "Leave the detonators down. If the one who goes was showing danger, have a competent person take his place."
    ),
)
ASK_STATION = Line(
    NO_RULE, N_("Keep the train protected and stationary, and ask the Station Master or Control what to do.")
)
