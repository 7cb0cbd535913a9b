"""Every fact that a procedure may test or set, with its values. Any other name or value fails at import."""

from collections.abc import Iterable

from crewapp.rules.terms import CAUSES, EMPTY_POSTS, HURT, Gauge, Role, System

PARTS = (Role.GUARD.value, Role.ASSISTANT.value, Role.LOCO_PILOT.value, Role.PILOT_GUARD.value)
PLACES = ("train", "line", "walking", "station", "engine")

_YES_NO = ("yes", "no")
_ENDS = ("front", "rear")
# A helper is any other competent railway servant who is at hand. He has no phone of his own.
_WHO = (*PARTS, "helper", "nobody")

# What one phone passes to another, as a digit each. That is a signed format: only add, and only at the end.
SHARED: dict[str, tuple[str, ...]] = {
    "trouble": ("disabled", "detained", "at-signal", "parted", "no-authority", "rolling"),
    "system": tuple(map(str, System)),
    "holds": ("staff", "ticket", "pilot-guard", "pilot-ticket", "manuscript"),
    "base_is": _ENDS,
    "gauge": tuple(map(str, Gauge)),
    "has_guard": _YES_NO,
    "has_assistant": _YES_NO,
    "has_loco_pilot": _YES_NO,
    "authority": ("wrong", "lost"),
    "help_from": _ENDS,
    "advised": _YES_NO,
    "staff_has_left": _YES_NO,
    "going": _YES_NO,
    "loco_pilot_goes": ("yes",),
    "gradient": ("easy", "passenger", "goods"),
    "rear_laid": ("yes",),
    "front_laid": ("yes",),
    # "2" is two or more: no plan needs a third.
    "helpers": ("0", "1", "2"),
    "accident": ("yes",),
    "hurt": tuple(HURT),
    # "before" is before the messenger has left, so that he stays.
    "recovered": ("yes", "before", "no"),
    # Whether another line runs beside this one, and may be obstructed.
    "beside": ("none", "free", "fouled"),
    "needs_engine": _YES_NO,
}

_ANSWERED: dict[str, tuple[str, ...]] = {
    "role": PARTS,
    "began": ("yes",),
    "alerted": ("yes",),
    "rear_sent": ("yes",),
    "front_sent": ("yes",),
    "rear_laid": _YES_NO,
    "front_laid": _YES_NO,
    "minutes": ("5", "15"),
    "unexplained": ("yes",),
    "secured": ("yes",),
    "writing_here": _YES_NO,
    "acknowledged": ("drawn", "own-phone", "no"),
    "rides": _YES_NO,
    "engine_secured": ("yes",),
    "at_post": ("yes",),
    "emergency_called": ("yes",),
    "outcome": ("went-on", "helped", "walked", "instructed"),
    # He has answered "I don't know" (topics.py).
    **{
        f"unsure_{topic}": ("yes",)
        for topic in ("trouble", "authority", "system", "holds", "base", "gauge", "crew", "help")
    },
    # Set by the phone while detonators lie at distances that the plan does not have.
    "rear_misplaced": ("yes",),
    "front_misplaced": ("yes",),
    # Set by the phone from what has been typed or written, which can be done at any time.
    "cause": tuple(CAUSES),
    "has_paper": ("yes",),
    # The advice if the phone holds one, or else a memo.
    "paper_held": ("advice", "memo"),
    # Set for a pocket card, which has no screen to scan.
    "on_paper": ("yes",),
    # Marks a step that exists only on a railway that secures a train before anyone goes out.
    "secures_first": ("yes",),
}

# Worked out in decisions.py and posts.py.
_DECIDED: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(
        (
            "with_guard",
            "with_assistant",
            "with_loco_pilot",
            "followed",
            "alerts",
            "must_man_engine",
            "protect_front",
            "protect_rear",
            "guard_is_free",
            "goes_rear",
            "goes_front",
            "goes_out",
            "leads",
            "writes",
            "help_from_far_end",
            "messenger_goes",
            "carries_staff",
            "stands_out",
            "secures",
            "may_walk",
            "someone_went_out",
            "knows_its_rule",
            "stray_rear",
            "stray_front",
            "may_lift_rear",
            "may_lift_front",
            "guard_goes_out",
            "is_short",
            "directs",
            "leaves_engine",
            "helper_is_spare",
            "messenger_is_out",
            "messenger_holds_rear",
            "others_are_out",
            "is_out",
            "meets_help",
            "secures_before_going",
            "shares_securing",
            "must_get_ready",
            "tells_station",
            "is_accident",
            "is_emergency",
            "is_rolling",
            "may_need_no_engine",
            "protects_beside",
            "nobody_goes",
            "leaves_van",
            "hears_later",
            "has_securing",
            "goes_unless_told",
            "needs_paper",
            "needs_advice",
        ),
        _YES_NO,
    ),
    "me": PARTS,
    "rule": ("6.03", "10.09"),
    "help_rule": ("12.10", "13.04", "6.05", "6.06", "6.08"),
    **dict.fromkeys(("spare_hand", "rear_by", "front_by", "commands", "messenger", "stays", "adviser"), _WHO),
    "in_command": _YES_NO,
    **dict.fromkeys(("keeper", "first_hand", "second_hand", "gone", "first_stayer", "second_stayer"), _WHO),
    **dict.fromkeys(
        ("post_engine", "post_rear", "post_front", "rear_walker", "front_walker", "runner"), _WHO
    ),
    **dict.fromkeys(("help_end", "first_post", "moves_to"), _ENDS),
    "my_post": ("engine", *_ENDS),
    "comes_back": ("to-engine", "to-confer"),
    "empty_posts": tuple(EMPTY_POSTS),
    "part": ("goes", "stays", "other"),
}

FACTS = SHARED | _ANSWERED | _DECIDED


def require_declared(name: str, values: Iterable[str]) -> None:
    """An empty value stands for a fact that is not known."""
    if name not in FACTS:
        raise ValueError(f"no fact is called {name!r}")
    for value in values:
        if value and value not in FACTS[name]:
            raise ValueError(f"{name} is never {value!r}")
