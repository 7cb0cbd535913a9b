"""The arrival of help, recall, releasing the brakes, and handing the line back."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure.common import DISABLED, all_but
from crewapp.rules.procedure.model import Step, done, order, when
from crewapp.rules.terms import PRECAUTION, ZONAL

_WENT_OUT = when(someone_went_out="yes")

_RELEASE = Step(
    "release",
    "finish",
    ZONAL,
    N_("Release the brakes in order"),
    _WENT_OUT | when(me=all_but("pilot-guard")),
    (
        order(ZONAL, N_("First recharge and apply the train brake."), me="loco-pilot"),
        order(
            ZONAL, N_("First see that the train brake is recharged and applied."), me=("guard", "assistant")
        ),
        order(ZONAL, N_("Only then take off wedges and hand brakes.")),
        order(PRECAUTION, N_("See that everyone is aboard.")),
    ),
    done(N_("Done"), released="yes"),
)

STEPS = (
    Step(
        "help-arrives",
        "finish",
        "{help_rule}",
        N_("Meet the assisting engine"),
        DISABLED | when(outcome="helped", rides=("no", "")),
        (
            order(PRECAUTION, N_("Show it danger until it has stopped.")),
            order(PRECAUTION, N_("Tell its Loco Pilot where the train and the detonators are.")),
        ),
        done(N_("It is coupled and ready")),
    ),
    Step(
        "recalled",
        "finish",
        "{rule}",
        N_("Come in when recalled"),
        _WENT_OUT | when(stands_out="yes"),
        (
            order("{rule}", N_("Leave the far group down. Pick up the near detonator.")),
            order(ZONAL, N_("A continuous whistle is the recall."), me=all_but("loco-pilot")),
        ),
        done(N_("I am back at the train")),
        widget="coming-in",
        where="line",
    ),
    Step(
        "recall",
        "finish",
        "{rule}",
        N_("Recall the protection"),
        _WENT_OUT | when(in_command="yes"),
        (
            order("{rule}", N_("Whoever is out leaves the far group, and picks up the near detonator.")),
            order(ZONAL, N_("Recall with a continuous whistle.")),
            order(
                ZONAL,
                N_("Going forward, try to stop short and lift the three in front."),
                protect_front="yes",
                rule="6.03",
                me="loco-pilot",
            ),
        ),
        done(N_("Everyone is back")),
    ),
    _RELEASE,
    replace(_RELEASE, id="release-secured", when=when(secured="yes", released="")),
    Step(
        "hand-back",
        "finish",
        "{help_rule}",
        N_("Hand the line back"),
        _WENT_OUT | when(trouble=("disabled", "parted", "no-authority")),
        (
            order(
                "12.09",
                N_("On arrival, give up the staff or ticket at once, if you hold it."),
                system="staff-ticket",
                in_command="yes",
            ),
            order(
                "11.05(4)",
                N_("On arrival, give up the ticket at once, if you hold it."),
                holds="pilot-ticket",
                me=("guard", "loco-pilot"),
            ),
            order(
                "SR 13.03(iv)",
                N_("At the base station, give back the staff or manuscript authority."),
                system="one-train",
                in_command="yes",
            ),
            order(
                "13.04(3)",
                N_("You answer for the line until the train is moved and the relief engine is back at base."),
                trouble="disabled",
                system="one-train",
                leads="yes",
            ),
            order(PRECAUTION, N_("Say whether the train is complete, and where detonators remain.")),
        ),
        done(N_("Handed back")),
        where="station",
    ),
)
