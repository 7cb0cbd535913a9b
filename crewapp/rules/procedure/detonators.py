"""Going out with the detonators (6.03, 10.09), and sending another with them."""

from collections.abc import Iterator

from crewapp.language import N_
from crewapp.rules.procedure.common import (
    BEFORE_GOING_OUT,
    ENDS,
    GOING_OUT,
    IF_A_TRAIN_COMES,
    SHOW_DANGER_ALL_THE_WAY,
    STRANDED,
)
from crewapp.rules.procedure.model import Choice, Condition, Step, done, order, when, zonal
from crewapp.rules.procedure.posting import asking_for_helpers, leaving_the_engine
from crewapp.rules.procedure.securing import asking_for_the_gradient, securing_before_going_out
from crewapp.rules.terms import NO_RULE, PRECAUTION

_GO = {"rear": N_("Protect the rear"), "front": N_("Protect the front")}
_SEND = {"rear": N_("Have the rear protected"), "front": N_("Have the front protected")}
_SEND_OUT = {
    "assistant": N_("Send the assistant out with detonators, a red flag and a hand lamp."),
    "pilot-guard": N_("Send the Pilot Guard out with detonators, a red flag and a hand lamp."),
    "helper": N_("Send a helper out with detonators, a red flag and a hand lamp."),
}
_MEASURED_FROM = {
    "rear": N_("Measure from the last vehicle of the rear portion."),
    "front": N_("This is the front of the rear portion, where the train parted. Measure from there."),
}
_ASK = {"rear": N_("Are the rear detonators laid?"), "front": N_("Are the front detonators laid?")}
_STRAY = {
    "rear": N_("Extra detonators lie behind the train"),
    "front": N_("Extra detonators lie ahead of the train"),
}


_BESIDE = {
    "rear": N_("Protect the adjacent line first, in rear"),
    "front": N_("Protect the adjacent line first, in front"),
}
_BOTH_ENDS = order(
    PRECAUTION,
    N_("You have both ends, so nobody shows danger at one while you lay the other."),
    goes_rear="yes",
    goes_front="yes",
)


def _laid(end: str) -> tuple[Choice, ...]:
    return (
        Choice("yes", N_("All are laid"), {f"{end}_laid": "yes"}),
        Choice("no", N_("Not yet"), {f"{end}_laid": "no"}),
    )


def _sending(end: str, name: str, condition: Condition) -> Step:
    by = f"{end}_by"
    return Step(
        f"{name}-send-{end}",
        "protect",
        "{rule}",
        _SEND[end],
        condition
        | when(directs="yes", **{f"goes_{end}": "no", f"{end}_sent": ""})
        | when(**{by: ("assistant", "pilot-guard", "helper", "nobody"), f"{end}_laid": ("", "no")}),
        (
            order("6.03(2)", N_("The duties of the Loco Pilot pass to you."), with_loco_pilot="no"),
            *(order("{rule}", text, **{by: who}) for who, text in _SEND_OUT.items()),
            order(
                PRECAUTION,
                N_("He protects the adjacent line first, at the distances for broad gauge."),
                protects_beside="yes",
                **{by: tuple(_SEND_OUT)},
            ),
            order(
                PRECAUTION,
                N_("Tell him these distances, and to show danger there until he is recalled."),
                **{by: "helper"},
            ),
            *(
                (
                    order(
                        PRECAUTION,
                        N_("He must secure the rear portion first, by pinning down its hand brakes."),
                        trouble="parted",
                    ),
                )
                if end == "rear"
                else ()
            ),
            order(PRECAUTION, _MEASURED_FROM[end], trouble="parted"),
            *(
                order(
                    PRECAUTION,
                    N_("He has both ends, so nobody shows danger at one while he lays the other."),
                    rear_by=who,
                    front_by=who,
                    second_hand="",
                )
                for who in _SEND_OUT
            ),
            order("13.04(4)", N_("Do not leave the engine unmanned."), **{by: "nobody"}),
            order(
                NO_RULE,
                N_("Nobody can be spared to lay detonators. Show danger from the engine."),
                **{by: "nobody"},
            ),
        ),
        (
            Choice("done", N_("He has gone out"), {f"{end}_sent": "yes"}, when(**{by: tuple(_SEND_OUT)})),
            Choice("nobody", N_("I am showing danger"), {f"{end}_sent": "yes"}, when(**{by: "nobody"})),
        ),
        widget="plan",
        sends=(by,),
        rests_on=("rule",),
    )


def _going(end: str, name: str, condition: Condition) -> Step:
    return Step(
        f"{name}-lay-{end}",
        "protect",
        "{rule}",
        _GO[end],
        condition | when(**{f"goes_{end}": "yes", f"{end}_laid": ""}),
        (
            order("6.08", _MEASURED_FROM[end], trouble="parted"),
            zonal("assistants_detonators", me="assistant", with_loco_pilot="yes"),
            order(
                PRECAUTION,
                N_("These are for your own line. Measure them from the train, though you are already out."),
                protects_beside="yes",
            ),
            *GOING_OUT,
            _BOTH_ENDS,
        ),
        _laid(end),
        widget="walking-out",
        sends=(f"{end}_by",),
        where="line",
    )


def _going_beside(end: str) -> Step:
    """Rule 6.03 has this only for double lines, so here it is the app's precaution."""
    return Step(
        f"beside-lay-{end}",
        "protect",
        PRECAUTION,
        _BESIDE[end],
        when(protects_beside="yes", **{f"goes_{end}": "yes"}),
        (
            order(PRECAUTION, N_("Its gauge may differ, so use these distances for broad gauge.")),
            *(order(PRECAUTION, line.text) for line in (SHOW_DANGER_ALL_THE_WAY, IF_A_TRAIN_COMES)),
            _BOTH_ENDS,
        ),
        done(N_("They are laid on the adjacent line")),
        widget="beside",
        sends=(f"{end}_by",),
        where="line",
    )


def leaving_the_van(step_id: str, condition: Condition) -> Step:
    return Step(
        step_id,
        "protect",
        PRECAUTION,
        N_("Before you go out"),
        condition | when(me="guard", goes_rear="yes", rear_laid=""),
        BEFORE_GOING_OUT,
        done(N_("Done. I am going out")),
        asks={"helpers": STRANDED, "gradient": STRANDED},
    )


def strays(name: str, condition: Condition) -> Iterator[Step]:
    """Detonators that were laid for a plan that has since changed. They stay on the advice until lifted."""
    for end in ENDS:
        yield Step(
            f"{name}-stray-{end}",
            "protect",
            PRECAUTION,
            _STRAY[end],
            condition | when(**{f"may_lift_{end}": "yes"}),
            (
                order(
                    PRECAUTION,
                    N_("These detonators were laid before the plan changed. The plan no longer needs them."),
                ),
                order(
                    PRECAUTION,
                    N_("Lift them only after the plan’s own are laid. Until then they stay on the advice."),
                ),
            ),
            (
                Choice("left", N_("They are still on the rail")),
                Choice("lifted", N_("They have been lifted")),
            ),
            widget=f"stray-{end}",
        )


def preparing(name: str, condition: Condition, ends: tuple[str, ...] = ENDS) -> Iterator[Step]:
    """All that comes before the reader takes out detonators himself."""
    yield asking_for_helpers(f"{name}-helpers", condition | when(is_short="yes", directs="yes"))
    yield from securing_before_going_out(name, condition)
    yield from (_sending(end, name, condition) for end in ends)
    yield leaving_the_engine(name, condition)


def laying(name: str, condition: Condition, ends: tuple[str, ...] = ENDS) -> Iterator[Step]:
    yield from (_going(end, name, condition) for end in ends)


def protecting(name: str, condition: Condition, ends: tuple[str, ...] = ENDS) -> Iterator[Step]:
    """An end that has been seen to is passed over, so this may stand wherever another may become due."""
    yield from preparing(name, condition, ends)
    yield from laying(name, condition, ends)


def protecting_the_far_end(condition: Condition) -> Iterator[Step]:
    """On one train only, once help is asked from there. The train is by then as ready as it will be."""
    yield from (_sending(end, "far", condition) for end in ENDS)
    yield from laying("far", condition)


def asking_again(name: str, condition: Condition, ends: tuple[str, ...] = ENDS) -> Iterator[Step]:
    """Whoever left an end unfinished is asked, and so is the one whose advice must list the detonators."""
    for end in ends:
        is_open = condition | when(**{f"protect_{end}": "yes"}) | when(**{f"{end}_laid": ("no", "")})
        for whose, asked in (
            ("own", when(**{f"goes_{end}": "yes"})),
            ("other", when(writes="yes", **{f"goes_{end}": "no"})),
        ):
            yield Step(
                f"{name}-laid-{whose}-{end}",
                "protect",
                "{rule}",
                _ASK[end],
                is_open | asked,
                (
                    order(
                        PRECAUTION,
                        N_("Until those detonators are laid, nothing warns a train that is coming."),
                    ),
                    order(
                        PRECAUTION,
                        N_("They are not all laid until the adjacent line is protected too."),
                        protects_beside="yes",
                    ),
                ),
                _laid(end),
                widget="walking-out" if whose == "own" else "plan",
                sends=(f"{end}_by",),
            )


# The helper and the gradient are asked now, because he will be away for most of an hour.
BEFORE_HE_WALKS_OUT = (
    leaving_the_van("leave-van", STRANDED | when(leaves_van="yes")),
    asking_for_helpers("going-helpers", STRANDED | when(goes_out="yes")),
    *preparing("first", STRANDED),
    asking_for_the_gradient("going", STRANDED | when(goes_out="yes", secures="yes")),
)
WALKING_OUT = tuple(step for end in ENDS for step in (_going_beside(end), _going(end, "first", STRANDED)))
