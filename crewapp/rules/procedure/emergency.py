"""An accident or a fire (6.10), the line beside this one, and vehicles that move by themselves."""

from crewapp.language import N_
from crewapp.rules.procedure.common import FIRE, FLASHER_ON
from crewapp.rules.procedure.model import Choice, Step, done, order, when, zonal
from crewapp.rules.procedure.topics import ANYONE_HURT, LINE_BESIDE
from crewapp.rules.terms import CAUSES, NO_RULE, PRECAUTION

# Rule 6.11 covers only vehicles that escape from a station.
ROLLING = Step(
    "rolling",
    "protect",
    NO_RULE,
    CAUSES["rolling"],
    when(is_rolling="yes"),
    (
        order(PRECAUTION, N_("Have every brake applied.")),
        order(PRECAUTION, N_("Call the station that they are moving toward, and then Control.")),
        order(
            PRECAUTION,
            N_("Nothing is sent by itself. If no call gets through, write an advice under Ask for help."),
        ),
        order(NO_RULE, N_("This app has no procedure for vehicles that run away between stations.")),
    ),
    done(N_("They have stopped"), trouble="disabled"),
    widget="rolling",
)

# These come before anyone goes out.
AT_ONCE = (
    Step(
        "beside",
        "protect",
        PRECAUTION,
        LINE_BESIDE.question,
        LINE_BESIDE.when | when(beside=""),
        (
            FIRE,
            order(PRECAUTION, N_("A train on another line is not held by this section’s system of working.")),
            zonal("beside_finding_out", me="loco-pilot"),
        ),
        LINE_BESIDE.choices,
    ),
    Step(
        "accident",
        "protect",
        PRECAUTION,
        N_("After an accident or a fire"),
        when(is_accident="yes"),
        (
            order(
                PRECAUTION,
                N_("At each end of the train, the adjacent line is protected before your own."),
                protects_beside="yes",
            ),
            FLASHER_ON,
            zonal("beside_protecting", protects_beside="yes", in_command="yes"),
            FIRE,
            order(
                PRECAUTION,
                N_(
                    "If anyone is hurt or there is a fire, have anybody who is free call Control and 112 now. Do not let it delay the protection."
                ),
            ),
        ),
        done(N_("I have done all this")),
        widget="emergency-calls",
        asks={"beside": when(beside="none")},
    ),
)


def steps(name: str) -> tuple[Step, ...]:
    """These come only once the reader's detonators are laid."""
    return (
        Step(
            f"{name}-hurt",
            "advise",
            PRECAUTION,
            ANYONE_HURT.question,
            when(is_accident="yes", hurt=""),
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
            when(is_emergency="yes", emergency_called=""),
            (
                # It brings this step back if an injury is found after the calls.
                order(
                    PRECAUTION,
                    N_("Someone is hurt. Call Control and 112 now, even if you have called before."),
                    hurt="hurt",
                ),
                FIRE,
                order(
                    PRECAUTION,
                    N_("Call Control. Say first whether anyone is hurt, and then where the train is."),
                ),
                order(PRECAUTION, N_("Say that the adjacent line may be obstructed."), protects_beside="yes"),
                order(
                    PRECAUTION,
                    N_("If anyone is hurt, or there is a fire, call 112 too."),
                    hurt=("nobody-hurt", "hurt-unknown"),
                ),
                order(
                    PRECAUTION,
                    N_("If you are showing danger, keep showing it while you call."),
                    goes_out="yes",
                ),
                order(PRECAUTION, N_("This app gives no guidance on first aid or on fighting a fire.")),
            ),
            (
                *done(N_("The calls have been made"), emergency_called="yes"),
                Choice("cannot", N_("I cannot call from here"), {"emergency_called": "yes"}),
            ),
            widget="emergency",
        ),
    )
