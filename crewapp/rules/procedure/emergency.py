"""After an accident or a fire (6.10). These steps come only once the reader's detonators are laid."""

from crewapp.language import N_
from crewapp.rules.procedure.common import FIRE
from crewapp.rules.procedure.model import Choice, Step, done, order, when
from crewapp.rules.procedure.topics import ANYONE_HURT
from crewapp.rules.terms import PRECAUTION


def steps(name: str) -> tuple[Step, ...]:
    return (
        Step(
            f"{name}-hurt",
            "advise",
            PRECAUTION,
            ANYONE_HURT.question,
            ANYONE_HURT.when | when(hurt=""),
            (
                order(
                    PRECAUTION,
                    N_(
                        "Count the crew, passengers and anyone on the line. Your answer goes first on the advice."
                    ),
                ),
            ),
            ANYONE_HURT.choices,
        ),
        Step(
            f"{name}-emergency",
            "advise",
            PRECAUTION,
            N_("Call for emergency help"),
            ANYONE_HURT.when | when(emergency_called=""),
            (
                FIRE,
                order(
                    PRECAUTION,
                    N_("Call Control. Say first whether anyone is hurt, and then where the train is."),
                ),
                order(PRECAUTION, N_("If anyone is hurt, or there is a fire, call 112 too.")),
                order(PRECAUTION, N_("If you are showing danger, keep showing it while you call.")),
                order(PRECAUTION, N_("This app gives no guidance on first aid or on fighting a fire.")),
            ),
            (
                *done(N_("The calls have been made"), emergency_called="yes"),
                Choice("cannot", N_("I cannot call from here"), {"emergency_called": "yes"}),
            ),
            widget="emergency",
        ),
    )
