"""A train that can go on: detained (10.09), or held at the first Stop signal (4.44)."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure.common import (
    EMPTY_POST_WARNINGS,
    HELD,
    KEEP_SHOWING_DANGER,
    REPLACING_DETONATORS,
    STAND_CLEAR,
)
from crewapp.rules.procedure.detonators import asking_again, leaving_the_van, protecting, strays
from crewapp.rules.procedure.model import Choice, Step, done, order, when
from crewapp.rules.procedure.posting import coming_back
from crewapp.rules.procedure.securing import securing
from crewapp.rules.terms import NO_RULE, PRECAUTION

_OR_ELSE = (
    Choice("moving", N_("The hold-up is over"), {"outcome": "went-on"}),
    Choice("disabled", N_("The train cannot go on after all"), {"trouble": "disabled"}),
)
_AT_SIGNAL = HELD | when(trouble="at-signal")
_REAR = ("rear",)
_WHILE_OUT = (
    *(replace(line, when=when(is_out="yes")) for line in (KEEP_SHOWING_DANGER, STAND_CLEAR)),
    *REPLACING_DETONATORS,
)

STEPS = (
    Step(
        "followed",
        "protect",
        "10.09",
        N_("A train is following you"),
        HELD | when(followed="yes"),
        (
            order(
                "10.09",
                N_("Protect the rear once the stop exceeds, or is likely to exceed, 5 minutes."),
                goes_rear="yes",
            ),
            order(
                "10.09",
                N_("The rear must be protected once the stop is likely to exceed 5 minutes."),
                goes_rear="no",
            ),
            order("4.44", N_("Watch the line behind the train."), trouble="at-signal", goes_rear="yes"),
        ),
        (Choice("long", N_("The stop will pass 5 minutes"), {"minutes": "5"}), *_OR_ELSE),
        widget="timer",
    ),
    *protecting("followed", HELD | when(followed="yes"), _REAR),
    *strays("held", HELD),
    Step(
        "signal",
        "protect",
        "4.44",
        N_("Wait for the signal"),
        _AT_SIGNAL | when(me=("loco-pilot", "assistant"), with_loco_pilot="yes", is_out="no"),
        (
            order("4.44", N_("After 5 minutes with no apparent cause, whistle."), me="loco-pilot"),
            order(
                "4.44",
                N_("Then send the assistant to warn the Station Master."),
                me="loco-pilot",
                runner="assistant",
            ),
            order(
                NO_RULE,
                N_("Then warn the Station Master by any means you have."),
                me="loco-pilot",
                runner="nobody",
            ),
            order(
                "4.44",
                N_("After 5 minutes with no apparent cause, you are sent to warn the Station Master."),
                me="assistant",
            ),
        ),
        (
            Choice(
                "sent",
                N_("5 minutes have passed, with no cause in sight"),
                {"minutes": "5", "unexplained": "yes"},
            ),
            Choice("cause", N_("The cause of the wait is plain")),
            *_OR_ELSE,
        ),
        widget="timer",
    ),
    Step(
        "signal-warn",
        "protect",
        "4.44",
        N_("Go and warn the Station Master"),
        _AT_SIGNAL | when(me="assistant", unexplained="yes"),
        (
            order(
                "4.44",
                N_(
                    "Show a Stop hand signal towards the station as you go. Tell him that the train is at the signal."
                ),
            ),
        ),
        done(N_("I am back at the train")),
        where="walking",
    ),
    Step(
        "held-waiting",
        "protect",
        PRECAUTION,
        N_("While the train stands"),
        HELD,
        (
            *_WHILE_OUT,
            order(
                NO_RULE,
                N_("Warn the Station Master by any means you have, without leaving your post."),
                trouble="at-signal",
                is_out="yes",
                in_command="yes",
            ),
            order(
                "4.44",
                N_(
                    "After 15 minutes, whatever the cause, protect the rear. Special instructions may fix less."
                ),
                trouble="at-signal",
                followed="no",
                goes_rear="yes",
            ),
            order(
                "4.44",
                N_(
                    "After 15 minutes, whatever the cause, the rear must be protected. Special instructions may fix less."
                ),
                trouble="at-signal",
                followed="no",
                goes_rear="no",
            ),
            order(
                PRECAUTION, N_("If the stop is long, tell the Station Master or Control."), trouble="detained"
            ),
        ),
        (Choice("long", N_("15 minutes have passed"), {"minutes": "15"}), *_OR_ELSE),
        widget="timer",
    ),
    leaving_the_van("signal-leave-van", _AT_SIGNAL | when(followed="no")),
    *protecting("signal", _AT_SIGNAL, _REAR),
    *coming_back("signal", _AT_SIGNAL),
    *securing("held", HELD),
    *asking_again("held", HELD | when(goes_rear="yes"), _REAR),
    Step(
        "held-long",
        "wait",
        PRECAUTION,
        N_("Wait until the hold-up is over"),
        HELD,
        (
            *_WHILE_OUT,
            *(replace(line, when=line.when | when(someone_went_out="yes")) for line in EMPTY_POST_WARNINGS),
            order(PRECAUTION, N_("Keep the van’s hand brake on."), me="guard", secured=""),
            order(PRECAUTION, N_("Tell the Station Master or Control why the train stands.")),
        ),
        _OR_ELSE,
    ),
)
