"""Facts that follow from the crew's answers. For each, the first row that fits gives the value."""

from crewapp.rules.procedure.facts import PARTS, require_declared
from crewapp.rules.procedure.model import Condition, Facts, holds, when

_Rows = list[tuple[Condition, str]]
_ONE_TRAIN = "one-train"


def _if_any(*conditions: Condition) -> _Rows:
    return [*((condition, "yes") for condition in conditions), ({}, "no")]


def _is_me(fact: str) -> list[Condition]:
    return [when(**{"me": part, fact: part}) for part in PARTS]


def _end_is_protected(end: str) -> _Rows:
    conditions = (
        when(trouble=("parted", "no-authority"), authority=("wrong", "")),
        when(trouble="disabled", system=("staff-ticket", "pilot-guard")),
        # A relief engine always enters from the base station (13.04(2)(a)).
        when(trouble="disabled", system=_ONE_TRAIN, base_is=end),
        when(trouble="disabled", system=_ONE_TRAIN, help_from=end),
        when(trouble="disabled", unsure_system="yes"),
        when(trouble="disabled", unsure_base="yes"),
    )
    return [(condition, "yes") for condition in conditions]


def _with_no_guard(end: Condition) -> _Rows:
    return [
        (end | when(with_assistant="yes", with_loco_pilot="yes"), "assistant"),
        (end | when(must_man_engine="yes"), "nobody"),
        (end | when(with_loco_pilot="yes"), "loco-pilot"),
        (end, "assistant"),
    ]


_REAR, _FRONT = when(protect_rear="yes"), when(protect_front="yes")

# A later fact may depend on an earlier one, so the order matters.
DECISIONS: list[tuple[str, _Rows]] = [
    # Until told, a full crew is assumed.
    *(
        (f"with_{who}", _if_any(when(**{f"has_{who}": ("yes", "")})))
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
    ("knows_its_rule", _if_any(when(unsure_system="", unsure_holds=""))),
    (
        # A crew that is not sure is taken to be followed, and is given the longer distances of 6.03.
        "followed",
        [
            (when(trouble="no-authority"), "no"),
            *_if_any(when(holds=("ticket", "pilot-ticket")), when(knows_its_rule="no")),
        ],
    ),
    ("rule", [(when(followed="yes", knows_its_rule="yes"), "10.09"), ({}, "6.03")]),
    ("help_rule", [(when(system="staff-ticket"), "12.10"), (when(system=_ONE_TRAIN), "13.04"), ({}, "6.05")]),
    (
        # Whether the first moves of 6.03(1) are due.
        "alerts",
        _if_any(
            when(trouble=("disabled", "no-authority"), authority=("wrong", "")),
            when(trouble=("detained", "at-signal"), followed="yes"),
        ),
    ),
    ("protect_front", _end_is_protected("front")),
    (
        "protect_rear",
        [
            *_end_is_protected("rear"),
            (when(trouble="detained", followed="yes"), "yes"),
            (when(trouble="at-signal"), "yes"),
        ],
    ),
    *(
        (
            f"stray_{end}",
            _if_any(
                when(**{f"{end}_misplaced": "yes"}), when(**{f"{end}_laid": "yes", f"protect_{end}": "no"})
            ),
        )
        for end in ("rear", "front")
    ),
    ("must_man_engine", _if_any(when(trouble="disabled", system=_ONE_TRAIN, with_guard="no"))),  # 13.04(4)
    ("spare_hand", [(when(with_assistant="yes", with_loco_pilot="yes"), "assistant"), ({}, "nobody")]),
    (
        "guard_is_free",
        _if_any(when(with_guard="yes", with_loco_pilot="yes"), when(with_guard="yes", with_assistant="yes")),
    ),
    ("rear_by", [(_REAR | when(with_guard="yes"), "guard"), *_with_no_guard(_REAR)]),
    (
        "front_by",
        [
            (_FRONT | when(trouble="parted", with_guard="yes"), "guard"),
            (_FRONT | when(with_guard="yes", with_assistant="yes"), "assistant"),
            (
                _FRONT
                | when(trouble=("disabled", "no-authority"), with_loco_pilot="yes", must_man_engine="no"),
                "loco-pilot",
            ),
            (_FRONT | when(with_guard="yes"), "guard"),
            *_with_no_guard(_FRONT),
        ],
    ),
    (
        "protection_hands",
        [
            (when(rear_by="nobody"), "short"),
            (when(front_by="nobody"), "short"),
            *((when(rear_by=part, front_by=part), "one-for-both") for part in PARTS),
        ],
    ),
    ("goes_rear", _if_any(*_is_me("rear_by"))),
    ("goes_front", _if_any(*_is_me("front_by"))),
    ("goes_out", _if_any(when(goes_rear="yes"), when(goes_front="yes"))),
    (
        # Who has the Loco Pilot's duties (6.03(2)).
        "commands",
        [(when(with_loco_pilot="yes"), "loco-pilot"), (when(with_guard="yes"), "guard"), ({}, "assistant")],
    ),
    ("in_command", _if_any(*_is_me("commands"))),
    # An assistant who is out showing danger stays there.
    ("secures", _if_any(when(me="guard"), when(in_command="yes"), when(me="assistant", goes_out="no"))),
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
        _if_any(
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
            *((condition, "goes") for condition in _is_me("messenger")),
            *((condition, "stays") for condition in _is_me("stays")),
            ({}, "other"),
        ],
    ),
    ("carries_staff", _if_any(when(system="staff-ticket", holds="staff"))),
    (
        # Whether the reader waits at his detonators. One who has been away, or holds the instruction, does not.
        "stands_out",
        [
            (when(messenger_goes="yes", part="goes"), "no"),
            (when(going="yes", part="stays"), "no"),
            *_if_any(when(goes_out="yes")),
        ],
    ),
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
    ("leads", _if_any(*_is_me("adviser"))),
    ("writes", _if_any(when(leads="yes"), when(writing_here="yes"))),
    (
        "help_from_far_end",
        [(when(base_is="rear", help_from="front"), "yes"), (when(base_is="front", help_from="rear"), "yes")],
    ),
    # An engine moves only with both its men on it (4.20(1)), and never with its authority away.
    ("may_walk", _if_any(when(messenger_goes="no", spare_hand="assistant"))),
    (
        "someone_went_out",
        _if_any(
            when(trouble=("disabled", "parted", "no-authority"), authority=("wrong", "")),
            when(followed="yes", minutes=("5", "15")),
            when(trouble="at-signal", minutes="15"),
        ),
    ),
]

for _name, _rows in DECISIONS:
    require_declared(_name, (value for _condition, value in _rows))


def decide(answers: Facts) -> Facts:
    facts = dict(answers)
    for name, rows in DECISIONS:
        facts[name] = next((value for condition, value in rows if holds(condition, facts)), "")
    return facts
