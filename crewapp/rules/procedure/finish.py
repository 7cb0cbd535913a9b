"""The arrival of help, recall, releasing the brakes, and handing the line back."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure.common import DISABLED, KEEP_SHOWING_DANGER, all_but
from crewapp.rules.procedure.model import Step, done, order, when, zonal
from crewapp.rules.terms import NO_RULE, PRECAUTION

_WENT_OUT = when(someone_went_out="yes")
# A train that goes on at walking pace keeps its protection all the way, so nobody is recalled (6.05).
_IS_OVER = _WENT_OUT | when(outcome=("went-on", "helped", "instructed"))
_WALKS = when(outcome="walked")
_HELPED = DISABLED | when(outcome="helped", rides=("no", ""))
_COUPLED = done(N_("The assisting engine is coupled"))
_LIFT_ONE = (
    order(
        "{rule}",
        N_("Leave the three detonators on the rail. Pick up the single one on your way back."),
        rule="6.03",
    ),
    order(
        "{rule}",
        N_("Leave the two detonators on the rail. Pick up the single one on your way back."),
        rule="10.09",
    ),
    *(
        order(
            PRECAUTION,
            N_(
                "The extra detonators that were laid earlier are not counted here. Lift them as you pass, or tell the Station Master where they lie."
            ),
            **{f"stray_{end}": ("yes",), f"goes_{end}": ("yes",)},
        )
        for end in ("rear", "front")
    ),
)

_RECALLED = Step(
    "recalled",
    "finish",
    "{rule}",
    N_("Come in when you are recalled"),
    _IS_OVER | when(stands_out="yes", in_command="no"),
    (KEEP_SHOWING_DANGER, zonal("recall"), *_LIFT_ONE),
    done(N_("I am back at the train")),
    widget="coming-in",
    where="line",
)

_BEFORE_STARTING = (
    order(
        PRECAUTION,
        N_(
            "After an accident or a fire, move nothing until you are told that the vehicles and the track are fit."
        ),
        is_accident="yes",
    ),
    zonal(
        "release_brakes",
        N_("Take off wedges and hand brakes only after the train brake is recharged and applied."),
    ),
    order(
        "4.20(1)",
        N_("Do not start until the assistant is back on the engine."),
        me="loco-pilot",
        with_assistant="yes",
    ),
    order(
        "4.20(1)",
        N_("See that the assistant has been recalled, and is back on the engine."),
        me="guard",
        post_rear="assistant",
    ),
    order(
        "4.20(1)",
        N_("See that the assistant has been recalled, and is back on the engine."),
        me="guard",
        post_front="assistant",
    ),
    order(
        PRECAUTION,
        N_("Exchange hand signals with the Loco Pilot before the train starts."),
        me="guard",
        with_loco_pilot="yes",
    ),
    order("4.20(1)", N_("Be on the engine before the train starts."), me="assistant"),
    order("13.04(1)(b)", N_("Do not start until the Guard has returned."), me="loco-pilot", gone="guard"),
    order(
        PRECAUTION,
        N_("Exchange hand signals with the Guard before you start."),
        me="loco-pilot",
        with_guard="yes",
        outcome=("went-on", "helped", "instructed"),
    ),
    order(PRECAUTION, N_("See that everyone is aboard."), outcome=("went-on", "helped", "instructed")),
    zonal("lift_in_front", protect_front="yes", rule="6.03", me="loco-pilot"),
)

_WALKERS = (
    order(
        "6.05",
        N_("A helper walks at least 400 m ahead, with hand signals and detonators."),
        front_walker="helper",
    ),
    order(
        "6.05",
        N_("The Pilot Guard walks at least 400 m ahead, with hand signals and detonators."),
        front_walker="pilot-guard",
        me=all_but("pilot-guard"),
    ),
    order(
        "6.05",
        N_("You walk at least 400 m ahead of the train, with hand signals and detonators."),
        me="pilot-guard",
    ),
    order(
        "6.05",
        N_("A helper walks at least 400 m behind, with hand signals and detonators."),
        rear_walker="helper",
    ),
    order(
        "6.05",
        N_("The Guard walks at least 400 m behind, with hand signals and detonators."),
        rear_walker="guard",
        me=all_but("guard"),
    ),
    order(
        "6.05", N_("You walk at least 400 m behind the train, with hand signals and detonators."), me="guard"
    ),
)

STEPS = (
    # Before anyone leaves his post, because the train may have to go on waiting.
    Step(
        "called-back",
        "finish",
        PRECAUTION,
        N_("Before you act on his instructions"),
        when(outcome="instructed"),
        (
            order(
                PRECAUTION,
                N_("Get his word that no assisting engine has entered the section."),
                trouble="disabled",
            ),
            order(
                PRECAUTION,
                N_("Do not move the train until whoever went for help is back on it."),
                messenger_goes="yes",
                part=("stays", "other"),
            ),
            order(
                "12.04",
                N_("Do not start until the Train-staff is back on the engine."),
                messenger_goes="yes",
                carries_staff="yes",
            ),
            order(
                NO_RULE,
                N_(
                    "If the train is to set back, it will meet the rear detonators. That is not guided here: ask him how it is to be done."
                ),
                protect_rear="yes",
            ),
            order(PRECAUTION, N_("Keep showing danger at your own end."), stands_out="yes"),
        ),
        done(N_("All this is settled")),
    ),
    Step(
        "help-arrives",
        "finish",
        "{help_rule}",
        N_("Meet the assisting engine"),
        _HELPED | when(meets_help="yes"),
        (
            order(PRECAUTION, N_("Show danger to the assisting engine until it has stopped.")),
            order(PRECAUTION, N_("Tell its Loco Pilot where the train and the detonators are.")),
        ),
        _COUPLED,
    ),
    Step(
        "help-elsewhere",
        "finish",
        "{help_rule}",
        N_("Stay where you are while it is coupled"),
        _HELPED | when(meets_help="no"),
        (
            order(PRECAUTION, N_("The assisting engine comes to the rear of the train."), help_end="rear"),
            order(PRECAUTION, N_("The assisting engine comes to the front of the train."), help_end="front"),
            order(PRECAUTION, N_("Keep showing danger at your own end."), stands_out="yes"),
        ),
        _COUPLED,
    ),
    _RECALLED,
    replace(
        _RECALLED,
        id="come-back",
        title=N_("Come back to the train"),
        when=_IS_OVER | when(stands_out="yes", in_command="yes"),
        lines=(order(PRECAUTION, N_("Leave your post only when the train is ready to go on.")), *_LIFT_ONE),
    ),
    Step(
        "recall",
        "finish",
        "{rule}",
        N_("Recall the protection"),
        _IS_OVER | when(in_command="yes", others_are_out="yes"),
        (
            order("{rule}", N_("Recall everyone who is out, but only when the train is ready to go on.")),
            zonal("recall"),
            order(
                "{rule}",
                N_("Each of them leaves the three detonators on the rail, and picks up the single one."),
                rule="6.03",
            ),
            order(
                "{rule}",
                N_("Each of them leaves the two detonators on the rail, and picks up the single one."),
                rule="10.09",
            ),
        ),
        done(N_("Everyone is back at the train")),
    ),
    Step(
        "walkers",
        "finish",
        "6.05",
        N_("Place a walker at each end"),
        _WALKS,
        (
            *_WALKERS,
            order(
                "4.20(1)",
                N_("If you are out, hand your post to its walker and come back to the engine."),
                me="assistant",
            ),
            order(
                PRECAUTION,
                N_("Take off the van’s hand brake only once the train brake is applied, and then go out."),
                me="guard",
            ),
            order(
                PRECAUTION,
                N_("Do not give the recall. Both ends stay protected as far as the station."),
                in_command="yes",
            ),
        ),
        done(N_("Both walkers are in place")),
    ),
    Step(
        "release",
        "finish",
        PRECAUTION,
        N_("Before the train starts"),
        when(must_get_ready="yes", me=all_but("pilot-guard"), outcome=("went-on", "helped", "instructed")),
        _BEFORE_STARTING,
        done(N_("I have done all this")),
    ),
    Step(
        "release-to-walk",
        "finish",
        PRECAUTION,
        N_("Before the train starts"),
        _WALKS | when(me=("loco-pilot", "assistant")),
        _BEFORE_STARTING,
        done(N_("I have done all this")),
    ),
    Step(
        "walking-pace",
        "finish",
        "6.05",
        N_("Walking pace, as far as the station"),
        _WALKS,
        (
            order(
                "6.05",
                N_("Do not exceed walking pace. Stop at once if a walker shows danger."),
                me=("loco-pilot", "assistant"),
            ),
            *_WALKERS,
            order(PRECAUTION, N_("An assisting engine may be coming toward the train. Be ready to stop it.")),
        ),
        done(N_("The train has reached the station")),
    ),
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
            zonal(
                "one_train_give_back",
                N_("At the base station, give the authority back to the Station Master."),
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
            order(
                PRECAUTION,
                N_("Tell the Station Master that detonators were laid on the adjacent line too."),
                protects_beside="yes",
            ),
            order(
                PRECAUTION,
                N_("Tell the Station Master whether the train is complete, and where detonators remain."),
            ),
        ),
        done(N_("The line is handed back")),
        widget="remaining",
        where="station",
    ),
)
