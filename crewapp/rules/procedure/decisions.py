"""Facts that follow from the crew's answers. For each, the first row that fits gives the value."""

from crewapp.rules.procedure.facts import require_declared
from crewapp.rules.procedure.model import Facts, Rows, holds, if_any, is_me, when
from crewapp.rules.procedure.posts import POSTS

_ONE_TRAIN = "one-train"
_HELD = ("detained", "at-signal")
_ENDS = ("rear", "front")


def _end_is_protected(end: str) -> Rows:
    conditions = (
        when(trouble=("parted", "no-authority"), authority=("wrong", "")),
        when(trouble="disabled", system=("staff-ticket", "pilot-guard")),
        # A relief engine always enters from the base station (13.04(2)(a)).
        when(trouble="disabled", system=_ONE_TRAIN, base_is=end),
        when(trouble="disabled", system=_ONE_TRAIN, help_from=end),
        when(trouble="disabled", unsure_system="yes"),
        when(trouble="disabled", unsure_base="yes"),
        # Someone goes out that way for the adjacent line, and this makes it a post.
        when(protects_beside="yes"),
    )
    return [(condition, "yes") for condition in conditions]


# A later fact may depend on an earlier one, so the order matters.
DECISIONS: list[tuple[str, Rows]] = [
    # Until told, a full crew is assumed.
    *(
        (f"with_{who}", if_any(when(**{f"has_{who}": ("yes", "")})))
        for who in ("guard", "assistant", "loco_pilot")
    ),
    (
        # The reader's part, if such a person is on this train.
        "me",
        [
            (when(role="guard", with_guard="yes"), "guard"),
            (when(role="assistant", with_assistant="yes"), "assistant"),
            (when(role="loco-pilot", with_loco_pilot="yes"), "loco-pilot"),
            (when(role="pilot-guard", holds="pilot-guard"), "pilot-guard"),
        ],
    ),
    (
        "is_accident",
        if_any(
            when(trouble="disabled", accident="yes"), when(trouble="disabled", cause=("derailed", "fire"))
        ),
    ),
    ("is_emergency", if_any(when(is_accident="yes"), when(hurt="hurt"))),
    ("is_rolling", if_any(when(trouble="rolling"), when(trouble="disabled", cause="rolling"))),
    ("may_need_no_engine", if_any(when(trouble="disabled", cause=("line-blocked", "fire")))),
    ("protects_beside", if_any(when(is_accident="yes", beside="fouled"))),
    ("nobody_goes", if_any(when(recovered="before"), when(needs_engine="no"))),
    ("knows_its_rule", if_any(when(unsure_system="", unsure_holds=""))),
    (
        # A crew that is not sure is taken to be followed, and is given the longer distances of 6.03.
        "followed",
        [
            (when(trouble="no-authority"), "no"),
            *if_any(when(holds=("ticket", "pilot-ticket")), when(knows_its_rule="no")),
        ],
    ),
    ("rule", [(when(followed="yes", knows_its_rule="yes"), "10.09"), ({}, "6.03")]),
    (
        "help_rule",
        [
            (when(trouble="parted"), "6.08"),
            (when(trouble="no-authority"), "6.06"),
            (when(system="staff-ticket"), "12.10"),
            (when(system=_ONE_TRAIN), "13.04"),
            ({}, "6.05"),
        ],
    ),
    (
        # Whether the first moves of 6.03(1) are due.
        "alerts",
        if_any(
            when(trouble=("disabled", "no-authority"), authority=("wrong", "")),
            when(trouble=("detained", "at-signal"), followed="yes"),
        ),
    ),
    ("protect_front", [*_end_is_protected("front"), ({}, "no")]),
    (
        "protect_rear",
        [
            *_end_is_protected("rear"),
            (when(trouble="detained", followed="yes"), "yes"),
            (when(trouble="at-signal"), "yes"),
            ({}, "no"),
        ],
    ),
    *(
        (
            f"stray_{end}",
            if_any(
                when(**{f"{end}_misplaced": "yes"}), when(**{f"{end}_laid": "yes", f"protect_{end}": "no"})
            ),
        )
        for end in ("rear", "front")
    ),
    *(
        (
            # Old detonators may be all that guards an end, until the plan's own are known to be down.
            f"may_lift_{end}",
            if_any(
                when(**{f"stray_{end}": "yes", f"{end}_laid": "yes"}),
                when(**{f"stray_{end}": "yes", f"protect_{end}": "no"}),
            ),
        )
        for end in _ENDS
    ),
    ("must_man_engine", if_any(when(trouble="disabled", system=_ONE_TRAIN))),  # 13.04(4)
    ("spare_hand", [(when(with_assistant="yes", with_loco_pilot="yes"), "assistant"), ({}, "nobody")]),
    (
        "guard_is_free",
        if_any(when(with_guard="yes", with_loco_pilot="yes"), when(with_guard="yes", with_assistant="yes")),
    ),
    (
        # Who has the Loco Pilot's duties (6.03(2)).
        "commands",
        [(when(with_loco_pilot="yes"), "loco-pilot"), (when(with_guard="yes"), "guard"), ({}, "assistant")],
    ),
    ("in_command", if_any(*is_me("commands"))),
    (
        "messenger",
        [
            (when(holds="pilot-guard"), "pilot-guard"),
            (when(system=_ONE_TRAIN, guard_is_free="yes"), "guard"),
            (when(system=_ONE_TRAIN, loco_pilot_goes="yes"), "loco-pilot"),
            (when(spare_hand="assistant"), "assistant"),
            ({}, "nobody"),
        ],
    ),
    (
        "messenger_goes",
        [
            (when(nobody_goes="yes"), "no"),
            *if_any(
                when(trouble="disabled", system=_ONE_TRAIN, going="yes"),
                when(
                    trouble="disabled",
                    holds=("staff", "ticket"),
                    system="staff-ticket",
                    messenger="assistant",
                    staff_has_left=("no", ""),
                ),
                when(
                    trouble="disabled",
                    holds=("pilot-guard", "pilot-ticket"),
                    messenger=("assistant", "pilot-guard"),
                ),
            ),
        ],
    ),
    (
        # Who stays on the engine, and so receives the written instruction of 13.04(1)(b).
        "stays",
        [
            (when(messenger="loco-pilot"), "assistant"),
            (when(with_loco_pilot="no"), "assistant"),
            ({}, "loco-pilot"),
        ],
    ),
    (
        "part",
        [
            *((condition, "goes") for condition in is_me("messenger")),
            *((condition, "stays") for condition in is_me("stays")),
            ({}, "other"),
        ],
    ),
    ("carries_staff", if_any(when(system="staff-ticket", holds="staff"))),
    (
        # Who sends the advice (6.05, 6.06, 13.04(4)).
        "adviser",
        [
            (when(with_guard="yes"), "guard"),
            (when(must_man_engine="yes", with_assistant="yes"), "assistant"),
            (when(with_loco_pilot="yes"), "loco-pilot"),
            ({}, "assistant"),
        ],
    ),
    ("leads", if_any(*is_me("adviser"))),
    (
        "goes_unless_told",
        if_any(when(must_man_engine="yes", messenger="guard", me="guard", going="", nobody_goes="no")),
    ),
    ("writes", if_any(when(leads="yes"), when(writing_here="yes"))),
    (
        # A changed trouble can leave a paper with no cause, and it cannot be corrected until it has one.
        "needs_paper",
        if_any(when(has_paper=""), when(paper_held=("advice", "memo"), trouble="disabled", cause="")),
    ),
    ("needs_advice", if_any(when(needs_paper="yes"), when(paper_held="memo"))),
    (
        "help_from_far_end",
        [(when(base_is="rear", help_from="front"), "yes"), (when(base_is="front", help_from="rear"), "yes")],
    ),
    (
        "someone_went_out",
        if_any(
            when(trouble=("disabled", "parted", "no-authority"), authority=("wrong", "")),
            when(followed="yes", minutes=("5", "15")),
            when(trouble="at-signal", minutes="15"),
        ),
    ),
    *POSTS,
    (
        # The Guard, who has things to do at his van before he walks out from it.
        "leaves_van",
        if_any(when(me="guard", goes_rear="yes", guard_is_free="yes", trouble=("disabled", "no-authority"))),
    ),
    (
        # A messenger out at his detonators can scan nothing, and with a Guard no post waits for what he hears.
        "hears_later",
        if_any(when(messenger_is_out="yes", part="goes", rear_by="guard")),
    ),
    ("stands_out", if_any(when(my_post=_ENDS))),
    ("is_out", if_any(when(stands_out="yes", someone_went_out="yes"))),
    (
        # Who goes to warn the Station Master (4.44). An assistant who faces a following train cannot.
        "runner",
        [
            (when(followed="yes", rear_by="assistant"), "nobody"),
            (when(spare_hand="assistant"), "assistant"),
            ({}, "nobody"),
        ],
    ),
    (
        # Whether the Guard is at the train to secure its rear half.
        "shares_securing",
        if_any(
            when(guard_is_free="yes", trouble=("disabled", "no-authority")),
            when(guard_is_free="yes", trouble=_HELD, someone_went_out="no"),
        ),
    ),
    (
        # Whoever is out showing danger stays there, unless the whole train is in his charge.
        "secures",
        if_any(
            when(me="guard", shares_securing="yes"),
            when(in_command="yes"),
            when(me="assistant", goes_out="no"),
        ),
    ),
    (
        # On an easy gradient the Guard has only his van's hand brake, which is on already.
        "has_securing",
        [(when(me="guard", guard_is_free="yes", gradient="easy"), "no"), *if_any(when(secures="yes"))],
    ),
    (
        "secures_before_going",
        if_any(when(me=("guard", "assistant", "loco-pilot"), trouble=("disabled", "no-authority", *_HELD))),
    ),
    ("tells_station", if_any(when(in_command="yes"), when(writes="yes"))),
    # Walking pace takes four (6.05, 4.20(1)): both men on the engine, and one on foot at each end.
    ("rear_walker", [(when(with_guard="yes"), "guard"), (when(helpers=("1", "2")), "helper")]),
    (
        "front_walker",
        [
            (when(holds="pilot-guard"), "pilot-guard"),
            (when(with_guard="yes", helpers="1"), "helper"),
            (when(helpers="2"), "helper"),
        ],
    ),
    (
        "may_walk",
        if_any(
            when(
                messenger_goes="no",
                spare_hand="assistant",
                rear_walker=("guard", "helper"),
                front_walker=("pilot-guard", "helper"),
            )
        ),
    ),
    (
        "must_get_ready",
        if_any(
            when(someone_went_out="yes"), when(secured="yes"), when(minutes="15"), when(unexplained="yes")
        ),
    ),
]

for _name, _rows in DECISIONS:
    require_declared(_name, (value for _condition, value in _rows))


# Each decision reads only a few facts, so what it came to is kept under their values.
_DECIDED: list[tuple[str, Rows, tuple[str, ...], dict[tuple[str | None, ...], str]]] = [
    (name, rows, tuple({fact for condition, _value in rows for fact in condition}), {})
    for name, rows in DECISIONS
]


def decide(answers: Facts) -> Facts:
    facts = dict(answers)
    for name, rows, reads, known in _DECIDED:
        read = tuple(map(facts.get, reads))
        if read not in known:
            known[read] = next((value for condition, value in rows if holds(condition, facts)), "")
        facts[name] = known[read]
    return facts
