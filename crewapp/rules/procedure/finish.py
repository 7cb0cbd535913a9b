"""Waiting, the arrival of help, recall, and handing the line back."""

from crewapp.language import N_
from crewapp.rules.procedure.common import DETAINED, DISABLED
from crewapp.rules.procedure.model import Choice, Line, Step, done, when
from crewapp.rules.terms import NO_RULE, PRECAUTION, ZONAL

_HELP_CAME = Choice("help", N_("Help has arrived"), {"outcome": "helped"})
_HELPED = DISABLED | when(outcome="helped")
# While the messenger is away, the instruction or the practice under which he left still binds the train.
_MAY_MOVE = when(going=("no", ""), holds=("staff", "ticket", "pilot-ticket", "manuscript", ""))
_RECALL = (
    Line(
        "{rule}",
        N_("Recall whoever is protecting. He leaves the far group down and picks up the near detonator."),
    ),
    Line(ZONAL, N_("A continuous whistle is the recall.")),
)

STEPS = (
    Step(
        "wait",
        "wait",
        "6.05",
        N_("Keep the train where it is"),
        DISABLED,
        (
            Line("6.05", N_("Help has been asked for, so the train stays put until it comes.")),
            Line("{rule}", N_("Keep showing danger until recalled.")),
            Line(
                "13.04(3)",
                N_(
                    "The Guard, or whoever does his duties, is responsible for the line until the train has been moved and the relief engine is back at base."
                ),
                when(system="one-train"),
            ),
        ),
        (_HELP_CAME, Choice("recovered", N_("The engine is working again"), {"recovered": "yes"})),
        widget="show-again",
        document="advice",
    ),
    Step(
        "recovered",
        "wait",
        "6.05",
        N_("Do not just start"),
        DISABLED | when(recovered="yes"),
        (
            Line("6.05", N_("An assisting engine may already be on its way to you.")),
            Line(
                "13.04(1)(b)",
                N_(
                    "The written instruction stands: keep the train stationary until the one who gave it is back."
                ),
                when(going="yes"),
            ),
            Line(
                ZONAL,
                N_("Nothing moves the vehicles until the Pilot Guard is back."),
                when(holds="pilot-guard"),
            ),
            Line(
                PRECAUTION,
                N_(
                    "If the staff or ticket has left the train, do not move without the Station Master’s instructions."
                ),
                when(system=("staff-ticket", "pilot-guard")) | _MAY_MOVE,
            ),
            Line(
                "6.05",
                N_(
                    "The train may move only at walking pace, behind a competent person at least 400 m ahead with hand signals and detonators, and with the other end protected alike."
                ),
                _MAY_MOVE,
            ),
            Line(
                ZONAL,
                N_("First get the Station Master’s assurance that no relief engine has entered."),
                _MAY_MOVE,
            ),
            Line(
                NO_RULE,
                N_(
                    "If he is back without help, keep the train protected and stationary, and ask the Station Master or Control."
                ),
                when(going="yes"),
            ),
        ),
        (
            _HELP_CAME,
            Choice("walked", N_("We reached a station at walking pace"), {"outcome": "walked"}, _MAY_MOVE),
            Choice(
                "instructed",
                N_("The Station Master or Control gave other instructions"),
                {"outcome": "instructed"},
                needs="reason",
            ),
        ),
    ),
    Step(
        "help-arrives",
        "finish",
        "{help_rule}",
        N_("Meet the assisting engine"),
        _HELPED,
        (
            Line(
                "12.10",
                N_("Its Loco Pilot holds the Train-staff, and the assistant rides with him."),
                when(system="staff-ticket"),
            ),
            Line(
                "13.04(2)(b)",
                N_("The relief engine comes either with the Guard or on a written authority."),
                when(system="one-train"),
            ),
            Line("11.01(b)", N_("It comes on the Pilot Guard’s authority."), when(system="pilot-guard")),
            Line(
                PRECAUTION,
                N_(
                    "Show it danger until it has stopped, and tell its Loco Pilot where the train and the detonators are."
                ),
            ),
        ),
        done(N_("It is coupled and ready")),
    ),
    Step(
        "recall",
        "finish",
        "{rule}",
        N_("Recall the protection"),
        _HELPED,
        (
            *_RECALL,
            Line(PRECAUTION, N_("Before moving, see that everyone is aboard and the hand brakes are off.")),
        ),
        done(N_("Everyone is back")),
    ),
    Step(
        "detained-recall",
        "finish",
        "10.09",
        N_("Recall the protection"),
        DETAINED | when(rear_is_out="yes"),
        _RECALL,
        done(N_("Everyone is back")),
    ),
    Step(
        "hand-back",
        "finish",
        "{help_rule}",
        N_("Hand the line back"),
        DISABLED,
        (
            Line(
                "12.09",
                N_("On arrival, give the staff or ticket to the Station Master at once."),
                when(system="staff-ticket"),
            ),
            Line(
                "11.05(4)",
                N_("On arrival, give the ticket to the Station Master at once."),
                when(holds="pilot-ticket"),
            ),
            Line(
                "SR 13.03(iv)",
                N_("At the base station, give the staff or manuscript authority back to the Station Master."),
                when(system="one-train"),
            ),
            Line(
                "13.04(3)",
                N_(
                    "The Guard’s responsibility ends only when the train has been moved and the relief engine is back at base."
                ),
                when(system="one-train"),
            ),
            Line(
                PRECAUTION, N_("Tell him whether the train is complete, and where detonators are still down.")
            ),
        ),
        done(N_("Handed back to the Station Master")),
    ),
)
