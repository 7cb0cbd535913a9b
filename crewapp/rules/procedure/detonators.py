"""Going out with the detonators (6.03, 10.09), and sending another with them."""

from collections.abc import Iterator

from crewapp.language import N_
from crewapp.rules.procedure.common import GOING_OUT
from crewapp.rules.procedure.model import Choice, Condition, Step, aside, done, order, when
from crewapp.rules.terms import NO_RULE, PRECAUTION

_ENDS = ("rear", "front")
_GO = {"rear": N_("Protect the rear"), "front": N_("Protect the front")}
_SEND = {"rear": N_("Have the rear protected"), "front": N_("Have the front protected")}
_ASK = {"rear": N_("Are the rear detonators laid?"), "front": N_("Are the front detonators laid?")}
_STRAY = {
    "rear": N_("Extra detonators lie behind the train"),
    "front": N_("Extra detonators lie ahead of the train"),
}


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
        | when(in_command="yes", **{f"goes_{end}": "no", f"{end}_sent": ""})
        | when(**{by: ("assistant", "nobody"), f"{end}_laid": ("", "no")}),
        (
            order("6.03(2)", N_("The duties of the Loco Pilot pass to you."), with_loco_pilot="no"),
            order(
                "6.03", N_("Send the assistant out with detonators and a danger signal."), **{by: "assistant"}
            ),
            order("13.04(4)", N_("Do not leave the engine unmanned."), must_man_engine="yes"),
            order(
                "6.03(2)", N_("Send a competent person with detonators, if there is one."), **{by: "nobody"}
            ),
            order(NO_RULE, N_("If not, show danger from the engine."), **{by: "nobody"}),
        ),
        done(N_("Done"), **{f"{end}_sent": "yes"}),
        widget="plan",
        sends=(by,),
    )


def _going(end: str, name: str, condition: Condition) -> Step:
    return Step(
        f"{name}-lay-{end}",
        "protect",
        "{rule}",
        _GO[end],
        condition | when(**{f"goes_{end}": "yes", f"{end}_laid": ""}),
        (*GOING_OUT, aside("6.08", N_("Measure from each end of the rear portion."), trouble="parted")),
        _laid(end),
        widget="walking-out",
        sends=(f"{end}_by",),
        where="line",
    )


def strays(name: str, condition: Condition) -> Iterator[Step]:
    """Detonators that were laid for a plan that has since changed. They stay on the advice until lifted."""
    for end in _ENDS:
        yield Step(
            f"{name}-stray-{end}",
            "protect",
            PRECAUTION,
            _STRAY[end],
            condition | when(**{f"stray_{end}": "yes"}),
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


def protecting(name: str, condition: Condition, ends: tuple[str, ...] = _ENDS) -> Iterator[Step]:
    """An end that has been seen to is passed over, so this may stand wherever another may become due."""
    yield from (_sending(end, name, condition) for end in ends)
    yield from (_going(end, name, condition) for end in ends)


def asking_again(name: str, condition: Condition, ends: tuple[str, ...] = _ENDS) -> Iterator[Step]:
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
                (order(PRECAUTION, N_("Until they are, nothing warns a train that is coming.")),),
                _laid(end),
                widget="walking-out" if whose == "own" else "plan",
                sends=(f"{end}_by",),
            )
