"""Protecting a train that cannot go on (6.03, 10.09)."""

from crewapp.language import N_
from crewapp.rules.procedure.common import DISABLED, FIRST_MOVES, GOING_OUT, WHO_GOES
from crewapp.rules.procedure.model import Choice, Line, Step, done, when
from crewapp.rules.terms import LABELS, PRECAUTION, ZONAL, Gauge, Role

_SHORT_CREW = Choice("short", N_("The crew is short: show who goes"), when=when(has_guard=""))


def _crew(choice_id: str, label: str, guard: str, assistant: str, loco_pilot: str = "yes") -> Choice:
    return Choice(
        choice_id, label, {"has_guard": guard, "has_assistant": assistant, "has_loco_pilot": loco_pilot}
    )


CREWS = (
    _crew("full", N_("Loco Pilot, assistant and Guard"), "yes", "yes"),
    _crew("no-guard", N_("Loco Pilot and assistant, no Guard"), "no", "yes"),
    _crew("no-assistant", N_("Loco Pilot and Guard, no assistant"), "yes", "no"),
    _crew("alone", N_("Loco Pilot alone"), "no", "no"),
)

STEPS = (
    Step(
        "gauge",
        "protect",
        "6.03",
        N_("Which gauge?"),
        DISABLED | when(rule="6.03", gauge=""),
        (),
        tuple(Choice(gauge, LABELS[gauge], {"gauge": gauge}) for gauge in Gauge),
    ),
    Step(
        "protect",
        "protect",
        "{rule}",
        N_("Protect the train now"),
        DISABLED,
        (
            *FIRST_MOVES,
            Line(
                "13.04(1)(a)",
                N_("Protect the base station’s side: a relief engine enters from there."),
                when(system="one-train"),
            ),
            *WHO_GOES,
            *GOING_OUT,
        ),
        (Choice("done", N_("Protection is in hand"), {"protected": "yes"}), _SHORT_CREW),
        widget="plan",
        sends=("front_by", "rear_by"),
    ),
    Step(
        "crew",
        "protect",
        "6.03(2)",
        N_("Who is on the train and able to act?"),
        DISABLED | when(has_guard=""),
        (),
        (*CREWS, Choice("no-loco-pilot", N_("The Loco Pilot cannot act"), {"has_loco_pilot": "no"})),
    ),
    Step(
        "crew-left",
        "protect",
        "6.03(2)",
        N_("Who else is able to act?"),
        DISABLED | when(has_guard=""),
        (),
        (
            _crew("both", N_("Guard and assistant"), "yes", "yes", "no"),
            _crew("guard", N_("Guard only"), "yes", "no", "no"),
            _crew("assistant", N_("Assistant only"), "no", "yes", "no"),
        ),
    ),
    Step(
        "protect-short",
        "protect",
        "{rule}",
        N_("Protect the train with the crew you have"),
        DISABLED | when(protected=""),
        (*WHO_GOES, *GOING_OUT),
        done(N_("Protection is in hand"), protected="yes"),
        widget="plan",
        sends=("front_by", "rear_by"),
    ),
    Step(
        "role",
        "protect",
        PRECAUTION,
        N_("Who are you?"),
        DISABLED | when(role=""),
        (),
        (
            Choice("guard", LABELS[Role.GUARD], {"role": "guard"}, when(has_guard="yes")),
            Choice("assistant", LABELS[Role.ASSISTANT], {"role": "assistant"}, when(has_assistant="yes")),
            Choice("loco-pilot", LABELS[Role.LOCO_PILOT], {"role": "loco-pilot"}, when(has_loco_pilot="yes")),
        ),
    ),
    Step(
        "secure",
        "protect",
        "6.03(1)",
        N_("Secure the train and confer"),
        DISABLED,
        (
            Line(
                "6.03(1)",
                N_(
                    "A Guard who went out himself returns to confer, and then goes back out unless someone relieves him."
                ),
                when(rear_by="guard"),
            ),
            Line(ZONAL, N_("Apply hand brakes after 15 minutes at a stand, and more of them on a gradient.")),
        ),
        done(N_("Done")),
    ),
    Step(
        "help-from",
        "protect",
        "{help_rule}",
        N_("From which station is help best had?"),
        DISABLED,
        (
            Line(
                "12.10(1)",
                N_("Either end will do: the staff is carried to the station you choose."),
                when(system="staff-ticket", holds="staff"),
            ),
            Line(
                "12.10(2)",
                N_(
                    "Ordinarily it is the station behind, where the staff was left. For help from ahead, the staff must be moved there first."
                ),
                when(holds="ticket"),
            ),
            Line(
                "13.04(2)(a)",
                N_("Either station can be told, but only the base station may let a second engine in."),
                when(system="one-train"),
            ),
            Line(
                "13.04(1)(a)",
                N_("If help is sought from the far end, protect that side too."),
                when(system="one-train"),
            ),
            Line(
                ZONAL,
                N_("Word goes to the nearest station and to the Pilot Guard."),
                when(holds="pilot-ticket"),
            ),
            Line(
                "11.01(b)",
                N_("No engine can leave a station without the Pilot Guard’s authority."),
                when(system="pilot-guard"),
            ),
        ),
        (
            Choice("rear", N_("The station behind"), {"help_from": "rear"}, hint="{rear_station}"),
            Choice("front", N_("The station ahead"), {"help_from": "front"}, hint="{front_station}"),
        ),
    ),
    Step(
        "protect-far-end",
        "protect",
        "13.04(1)(a)",
        N_("Protect that side too"),
        DISABLED | when(help_from_far_end="yes"),
        (
            Line("13.04(1)(a)", N_("Help is being sought from the far end, so both ends need protection.")),
            *WHO_GOES,
            *GOING_OUT,
        ),
        done(N_("Both ends are in hand")),
        widget="plan",
        sends=("front_by", "rear_by"),
    ),
)
