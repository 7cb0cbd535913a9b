"""The steps that bring each person to the post that posts.py gives him."""

from collections.abc import Iterator
from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure.common import (
    DISABLED,
    ENDS,
    HE_STAYS,
    KEEP_PROTECTION,
    KEEP_SHOWING_DANGER,
    MAY_RECOVER,
    STAND_CLEAR,
    STRANDED,
)
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Condition, Step, done, order, when
from crewapp.rules.procedure.topics import HELPERS, NEEDS_ENGINE, STAFF_WHEREABOUTS
from crewapp.rules.terms import PRECAUTION

_TAKE = {"rear": N_("Take the post at the rear"), "front": N_("Take the post at the front")}
_GO_OUT = {
    "rear": N_("Go out to the rear detonators, with a red flag and a hand lamp."),
    "front": N_("Go out to the front detonators, with a red flag and a hand lamp."),
}
_POST_HELPER = {"rear": N_("Post a helper at the rear"), "front": N_("Post a helper at the front")}
_SEND_HELPER = {
    "rear": N_("Send a helper out to the rear detonators, with a red flag and a hand lamp."),
    "front": N_("Send a helper out to the front detonators, with a red flag and a hand lamp."),
}
_LEFT_EMPTY = {
    "rear": N_("Nobody will then be showing danger at the rear."),
    "front": N_("Nobody will then be showing danger at the front."),
}
_OTHER = {"rear": "front", "front": "rear"}
_BACK = done(N_("I am back at the train"))
# He has heard nothing yet, and will not be called if nobody is to go.
_NOT_CALLED = tuple(
    replace(choice, when=condition | when(hears_later="yes"), sets=choice.sets | more, is_rare=True)
    for choice, condition, more in (
        (STAFF_WHEREABOUTS.choices[-1], STAFF_WHEREABOUTS.when, {}),
        (HE_STAYS, MAY_RECOVER, {"advised": "yes"}),
        (NEEDS_ENGINE.choices[-1], {}, {"advised": "yes"}),
    )
)
_MESSENGER_IS_OUT = DISABLED | when(messenger_goes="yes", messenger_is_out="yes")
# The Loco Pilot takes the rear only from an assistant who has to leave it.
_NOT_RELIEVED_THERE = when(post_rear=("guard", "assistant", "helper", "nobody"))


def asking_for_helpers(step_id: str, condition: Condition) -> Step:
    return Step(
        step_id,
        "protect",
        PRECAUTION,
        HELPERS.question,
        condition | when(helpers=""),
        (
            order(
                PRECAUTION,
                N_(
                    "Count a gateman, a trackman or another railway servant who can protect a train. Do not count the crew or passengers."
                ),
            ),
            order(PRECAUTION, N_("Do not go looking for one. The guide calls such a person a helper.")),
        ),
        HELPERS.choices,
    )


def leaving_the_engine(name: str, condition: Condition) -> Step:
    return Step(
        f"{name}-leave-engine",
        "protect",
        "4.61",
        N_("Secure the engine before you leave it"),
        condition | when(leaves_engine="yes", engine_secured=""),
        (
            order(
                PRECAUTION, N_("Apply the train brake, the engine brakes and the engine’s hand brakes first.")
            ),
            order(
                "4.61",
                N_(
                    "An engine is left only in absolute necessity, and with a competent railway servant in charge of it."
                ),
            ),
            order(
                PRECAUTION,
                N_(
                    "Here that rule and the duty to protect the train pull apart. Nobody else can lay these detonators, so nobody will be on the engine."
                ),
            ),
        ),
        done(N_("The engine is secured"), engine_secured="yes"),
        asks={"gradient": STRANDED | when(secures="yes")},
        rests_on=("rule", "protects_beside"),
    )


def coming_back(name: str, condition: Condition) -> Iterator[Step]:
    yield Step(
        f"{name}-to-engine",
        "protect",
        "4.61",
        N_("Go back to the engine"),
        condition | when(comes_back="to-engine"),
        (KEEP_PROTECTION, *(order(PRECAUTION, _LEFT_EMPTY[end], **{f"goes_{end}": "yes"}) for end in ENDS)),
        done(N_("I am back on the engine")),
        rests_on=("rule", "protects_beside"),
        where="line",
    )


def conferring(step_id: str, condition: Condition) -> Step:
    return Step(
        step_id,
        "protect",
        "6.03(1)",
        N_("Come back to the train to confer"),
        condition | when(comes_back="to-confer"),
        (
            order("6.03(1)", N_("Go back and confer with whoever is in charge of the engine.")),
            order(
                "6.03(1)",
                N_("Leave the spare helper at your detonators, showing danger."),
                helper_is_spare="yes",
            ),
            KEEP_PROTECTION,
            order(PRECAUTION, N_("Keep the van’s hand brake on."), me="guard"),
            order(
                PRECAUTION,
                N_("Nobody shows danger at your detonators while you are away."),
                helper_is_spare="no",
            ),
            order(
                PRECAUTION,
                N_("A train may be following. Keep watching the line behind, and be quick."),
                followed="yes",
            ),
        ),
        _BACK,
        where="line",
        rests_on=("rule", "protects_beside"),
        asks={"staff": when(system="staff-ticket")},
    )


def taking_post(
    name: str, condition: Condition, ends: tuple[str, ...] = ENDS, phase: str = "fetch"
) -> Iterator[Step]:
    for end in ends:
        other = _OTHER[end]
        yield Step(
            f"{name}-post-{end}",
            phase,
            PRECAUTION,
            _TAKE[end],
            condition | when(moves_to=end, at_post=""),
            (
                order(
                    PRECAUTION,
                    N_("A train may be following, and nobody else can face it."),
                    leaves_engine="yes",
                    followed="yes",
                    my_post="rear",
                ),
                order(PRECAUTION, _GO_OUT[end]),
                order(
                    PRECAUTION,
                    N_("Take the Guard’s place there, because he goes for help."),
                    gone="guard",
                    **{f"{end}_by": "guard"},
                ),
                order(
                    PRECAUTION,
                    N_("Relieve the assistant there, because he goes for help."),
                    gone="assistant",
                    **{f"{end}_by": "assistant"},
                ),
                order(PRECAUTION, _LEFT_EMPTY[other], **{f"goes_{other}": "yes", f"post_{other}": "nobody"}),
                order(
                    PRECAUTION,
                    N_("Leave the engine’s hand brakes on. Nobody will be on the engine."),
                    leaves_engine="yes",
                ),
                KEEP_SHOWING_DANGER,
                STAND_CLEAR,
            ),
            done(N_("I am at my post"), at_post="yes"),
            sends=(f"post_{end}",),
            where="line",
        )


def _posting_a_helper(end: str) -> Step:
    other = _OTHER[end]
    return Step(
        f"post-helper-{end}",
        "fetch",
        PRECAUTION,
        _POST_HELPER[end],
        STRANDED | when(directs="yes", **{f"post_{end}": ("helper",), f"{end}_by": PARTS}),
        (
            order(PRECAUTION, _SEND_HELPER[end]),
            order(
                PRECAUTION,
                N_(
                    "Tell him to show danger there until he is recalled, standing well away from the detonators."
                ),
            ),
            order(PRECAUTION, _LEFT_EMPTY[other], **{f"{other}_by": "helper", f"post_{other}": "nobody"}),
        ),
        done(N_("The helper is at his post")),
    )


# The posts are filled before the messenger leaves his, so that no end has a gap that can be avoided.
BEFORE_THE_MESSENGER_LEAVES = (
    *(_posting_a_helper(end) for end in ENDS),
    # One helper who has laid both ends is told which to keep.
    *(
        replace(
            _posting_a_helper(end),
            id=f"keep-helper-{end}",
            when=STRANDED
            | when(
                directs="yes", helpers="1", rear_by="helper", front_by="helper", **{f"post_{end}": "helper"}
            ),
        )
        for end in ENDS
    ),
    *taking_post("relief", STRANDED | when(me=("assistant", "loco-pilot", "pilot-guard"))),
    Step(
        "call-in",
        "fetch",
        PRECAUTION,
        N_("Call in the man who goes for help"),
        _MESSENGER_IS_OUT | _NOT_RELIEVED_THERE | when(in_command="yes"),
        (
            order(PRECAUTION, N_("Call the assistant in once his detonators are laid."), gone="assistant"),
            order(
                PRECAUTION, N_("Call the Pilot Guard in once his detonators are laid."), gone="pilot-guard"
            ),
            order(
                PRECAUTION,
                N_(
                    "Call him alone, by walkie-talkie, mobile or hand signal. Do not give the recall, which brings everyone in."
                ),
            ),
        ),
        done(N_("He is back at the train")),
        returns=("messenger",),
        rests_on=("rule",),
    ),
    Step(
        "come-in",
        "fetch",
        PRECAUTION,
        N_("Come in when you are called"),
        _MESSENGER_IS_OUT | _NOT_RELIEVED_THERE | when(part="goes"),
        (
            order(
                PRECAUTION,
                N_("You are to go for help. Keep showing danger until you get a call that is for you alone."),
            ),
            KEEP_PROTECTION,
            *(
                order(
                    PRECAUTION,
                    N_("Wait until another man has taken your place."),
                    messenger_holds_rear="no",
                    **{f"goes_{end}": ("yes",), f"post_{end}": ("helper", "assistant")},
                )
                for end in ENDS
            ),
            order(
                PRECAUTION,
                N_("A train may be following. Keep showing danger to the rear as you come in."),
                messenger_holds_rear="yes",
            ),
            *(
                order(PRECAUTION, _LEFT_EMPTY[end], **{f"goes_{end}": "yes", f"post_{end}": "nobody"})
                for end in ENDS
            ),
        ),
        (*_BACK, *_NOT_CALLED),
        widget="called-in",
        where="line",
        rests_on=("rule",),
    ),
    Step(
        "be-relieved",
        "fetch",
        PRECAUTION,
        N_("Stay until you are relieved"),
        _MESSENGER_IS_OUT | when(part="goes", post_rear="loco-pilot"),
        (
            order(
                PRECAUTION,
                N_(
                    "You are to go for help, but a train may be following. Keep showing danger until the Loco Pilot has taken your place."
                ),
            ),
        ),
        done(N_("He has taken my place")),
        where="line",
        rests_on=("rule",),
    ),
)
