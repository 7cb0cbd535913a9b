"""The first questions, and the train that is only detained (10.09)."""

from crewapp.language import N_
from crewapp.rules.procedure.common import DETAINED, GOING_OUT, WHO_GOES
from crewapp.rules.procedure.model import Choice, Line, Step, when
from crewapp.rules.terms import PRECAUTION

_CANNOT_GO_ON = Choice("disabled", N_("The train cannot go on after all"), {"trouble": "disabled"})


def _holding(choice_id: str, label: str, hint: str, system: str, **sets: str) -> Choice:
    return Choice(choice_id, label, {"system": system, **sets}, when(system=(system, "")), hint)


STEPS = (
    Step(
        "trouble",
        "protect",
        "6.03, 10.09",
        N_("Can the train go on?"),
        {},
        (),
        (
            Choice(
                "disabled",
                N_("No, it cannot go on"),
                {"trouble": "disabled"},
                hint=N_("Engine failure or accident"),
            ),
            Choice(
                "detained",
                N_("Yes, it is only held up"),
                {"trouble": "detained"},
                hint=N_("It will go on without help"),
            ),
        ),
    ),
    Step(
        # Asked even with a saved duty or a scanned ticket: the answer changes from trip to trip.
        "holds",
        "protect",
        "11.06, 12.17, 13.04",
        N_("What is on the train now?"),
        {},
        (
            Line(
                PRECAUTION,
                N_(
                    "Not sure? Ask the Loco Pilot what he was given at the last station. Show danger meanwhile."
                ),
            ),
        ),
        (
            _holding(
                "staff",
                N_("The Train-staff"),
                N_("Staff and ticket line. On either engine."),
                "staff-ticket",
                holds="staff",
            ),
            _holding(
                "ticket",
                N_("A Train-staff Ticket only"),
                N_("The staff is following"),
                "staff-ticket",
                holds="ticket",
            ),
            _holding(
                "pilot-guard",
                N_("The Pilot Guard"),
                N_("He is riding on the engine"),
                "pilot-guard",
                holds="pilot-guard",
            ),
            _holding(
                "pilot-ticket",
                N_("A Pilot Guard’s Ticket only"),
                N_("The Pilot Guard is following"),
                "pilot-guard",
                holds="pilot-ticket",
            ),
            _holding(
                "outward",
                N_("One train only: going away from base"),
                N_("Wooden staff or manuscript authority"),
                "one-train",
                base_is="rear",
            ),
            _holding(
                "homeward",
                N_("One train only: coming back to base"),
                N_("Wooden staff or manuscript authority"),
                "one-train",
                base_is="front",
            ),
        ),
    ),
    Step(
        "detained-followed",
        "protect",
        "10.09",
        N_("A train is following you"),
        DETAINED | when(rule="10.09"),
        (
            Line("10.09", N_("Protect the rear once the stop exceeds, or is likely to exceed, 5 minutes.")),
            *WHO_GOES,
            *GOING_OUT,
        ),
        (
            Choice("protected", N_("The rear is protected"), {"rear_is_out": "yes"}),
            Choice("moving", N_("Going on within 5 minutes, nobody went out"), {"outcome": "went-on"}),
            _CANNOT_GO_ON,
        ),
        widget="timer-and-plan",
        sends=("rear_by",),
    ),
    Step(
        "detained-waiting",
        "protect",
        "10.09",
        N_("Keep the rear protected"),
        DETAINED | when(rear_is_out="yes"),
        (
            Line(
                "10.09",
                N_(
                    "Keep showing danger until recalled. If the train cannot go on, the front must be protected too."
                ),
            ),
        ),
        (Choice("ready", N_("The train is ready to go on"), {"outcome": "went-on"}), _CANNOT_GO_ON),
    ),
    Step(
        "detained-alone",
        "protect",
        "6.03, 10.09",
        N_("No detonators are called for"),
        DETAINED | when(rule="6.03"),
        (
            Line(
                "6.03, 10.09",
                N_("The train is not followed and can go on, so these rules call for no detonators."),
            ),
            Line(PRECAUTION, N_("If the stop is long, tell the Station Master or Control.")),
        ),
        (Choice("moving", N_("The train is going on"), {"outcome": "went-on"}), _CANNOT_GO_ON),
    ),
)
