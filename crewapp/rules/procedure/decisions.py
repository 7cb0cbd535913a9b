"""Facts that follow from the crew's answers. For each, the first row that fits gives the value."""

from crewapp.rules.procedure.model import Condition, Facts, holds, when

_ONE_TRAIN = "one-train"


def _end_is_protected(end: str) -> list[tuple[Condition, str]]:
    return [
        (when(trouble="disabled", system=("staff-ticket", "pilot-guard")), "yes"),
        # A relief engine always enters from the base station (13.04(2)(a)).
        (when(trouble="disabled", system=_ONE_TRAIN, base_is=end), "yes"),
        (when(trouble="disabled", system=_ONE_TRAIN, help_from=end), "yes"),
    ]


# A later fact may depend on an earlier one, so the order matters.
DECISIONS: list[tuple[str, list[tuple[Condition, str]]]] = [
    ("rule", [(when(holds=("ticket", "pilot-ticket")), "10.09"), ({}, "6.03")]),
    (
        "help_rule",
        [(when(system="staff-ticket"), "12.10"), (when(system=_ONE_TRAIN), "13.04"), ({}, "6.05")],
    ),
    ("protect_front", _end_is_protected("front")),
    ("protect_rear", [*_end_is_protected("rear"), (when(trouble="detained", rule="10.09"), "yes")]),
    (
        # Who can leave the engine without leaving it unmanned (4.20). Until told, a full crew is assumed.
        "spare_hand",
        [(when(has_assistant=("yes", ""), has_loco_pilot=("yes", "")), "assistant"), ({}, "nobody")],
    ),
    (
        "guard_is_free",
        [
            (when(has_guard=("yes", ""), has_loco_pilot=("yes", "")), "yes"),
            (when(has_guard="yes", has_assistant="yes"), "yes"),
            ({}, "no"),
        ],
    ),
    (
        "rear_by",
        [
            (when(protect_rear="yes", guard_is_free="yes"), "guard"),
            (when(protect_rear="yes", spare_hand="assistant"), "assistant"),
            (when(protect_rear="yes"), "nobody"),
        ],
    ),
    (
        "front_by",
        [
            (when(protect_front="yes", spare_hand="assistant"), "assistant"),
            (when(protect_front="yes", has_loco_pilot="no", guard_is_free="yes"), "guard"),
            (when(protect_front="yes"), "nobody"),
        ],
    ),
    (
        "protection_hands",
        [
            (when(rear_by="nobody"), "short"),
            (when(front_by="nobody"), "short"),
            (when(rear_by="assistant", front_by="assistant"), "one-for-both"),
            (when(rear_by="guard", front_by="guard"), "one-for-both"),
        ],
    ),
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
        # Who stays on the engine, and so receives the written instruction of 13.04(1)(b).
        "stays",
        [
            (when(messenger="loco-pilot"), "assistant"),
            (when(has_loco_pilot="no"), "assistant"),
            ({}, "loco-pilot"),
        ],
    ),
    (
        "part",
        [
            *((when(role=role, messenger=role), "goes") for role in ("guard", "assistant", "loco-pilot")),
            *((when(role=role, stays=role), "stays") for role in ("assistant", "loco-pilot")),
            ({}, "other"),
        ],
    ),
    (
        # Whose phone the advice is written on without asking.
        "leads",
        [
            (when(role="guard"), "yes"),
            (when(role="assistant", has_guard="no"), "yes"),
            (when(has_guard="no", has_assistant="no"), "yes"),
            ({}, "no"),
        ],
    ),
    ("writes", [(when(leads="yes"), "yes"), (when(writing_here="yes"), "yes"), ({}, "no")]),
    (
        "help_from_far_end",
        [
            (when(base_is="rear", help_from="front"), "yes"),
            (when(base_is="front", help_from="rear"), "yes"),
        ],
    ),
]


def decide(answers: Facts) -> Facts:
    facts = dict(answers)
    for name, rows in DECISIONS:
        facts[name] = next((value for condition, value in rows if holds(condition, facts)), "")
    return facts
