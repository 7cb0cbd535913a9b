"""Who stands where. The posts are the engine and each protected end.

The rules assume enough people (6.03, 4.61, 13.04(4)). Sharing the posts among too few is the app's precaution:
the Guard keeps his end and the Loco Pilot the engine, and anyone else takes the end that a following train comes
toward, then the end that help comes from, then the other.

It is written as rows, which `decisions.decide` works out here and the phone works out alike.
"""

from collections.abc import Mapping

from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Condition, Rows, if_any, is_me, when
from crewapp.rules.terms import EMPTY_POSTS

_REAR, _FRONT = when(protect_rear="yes"), when(protect_front="yes")
_A_HELPER = when(helpers=("1", "2"))
_GUARD_OUT = when(guard_goes_out="yes")
_NEVER_LEFT = when(must_man_engine="yes")
_SPARE = ("assistant", "pilot-guard", "helper")
_STAYERS = (*_SPARE, "guard")


def _whoever(fact: str, condition: Condition, among: tuple[str, ...] = _SPARE) -> Rows:
    """The person whom `fact` names, if it names one."""
    return [(condition | when(**{fact: who}), who) for who in among]


def _not_gone(part: str) -> Condition:
    return when(gone=("", *(other for other in PARTS if other != part)))


def _posts_named(term: str) -> Condition:
    named = term.split("-")[1:]
    return when(**{f"post_{post}": "nobody" for post in named})


_WHO_IS_THERE: list[tuple[str, Rows]] = [
    (
        # Whose post the engine is. A Guard with the Loco Pilot's duties sends the assistant to the front (6.03(2)).
        "keeper",
        [
            (when(with_loco_pilot="yes"), "loco-pilot"),
            (when(must_man_engine="no", with_guard="yes", trouble=("disabled", "no-authority")), "nobody"),
            (when(with_assistant="yes"), "assistant"),
            (_NEVER_LEFT, "guard"),
            ({}, "nobody"),
        ],
    ),
    ("guard_goes_out", if_any(when(with_guard="yes", keeper=("loco-pilot", "assistant", "nobody")))),
    (
        # The others, in the order in which they are used. A parted train's Guard has only those beside him.
        "first_hand",
        [
            (when(trouble="parted", with_guard="yes", helpers=("", "0")), ""),
            (when(trouble="parted", with_guard="yes"), "helper"),
            (when(with_assistant="yes", keeper=("loco-pilot", "nobody")), "assistant"),
            (when(holds="pilot-guard"), "pilot-guard"),
            (_A_HELPER, "helper"),
        ],
    ),
    (
        "second_hand",
        [
            (when(first_hand="assistant", holds="pilot-guard"), "pilot-guard"),
            (when(first_hand=("assistant", "pilot-guard")) | _A_HELPER, "helper"),
            (when(helpers="2"), "helper"),
        ],
    ),
]

# The keeper lays only what nobody else can, and on one train only nothing.
_WHO_LAYS: list[tuple[str, Rows]] = [
    (
        "rear_by",
        [
            (_REAR | _GUARD_OUT, "guard"),
            # With the base station ahead, the front was due first.
            *_whoever("second_hand", _REAR | _NEVER_LEFT | when(base_is="front"), ("helper",)),
            *_whoever("first_hand", _REAR),
            (_REAR | _NEVER_LEFT, "nobody"),
            *_whoever("keeper", _REAR, ("loco-pilot", "assistant")),
        ],
    ),
    (
        "front_by",
        [
            *_whoever("first_hand", _FRONT | _GUARD_OUT),
            *_whoever("first_hand", _FRONT | _NEVER_LEFT | when(base_is="front"), ("assistant",)),
            *_whoever("second_hand", _FRONT, ("pilot-guard", "helper")),
            *_whoever("rear_by", _FRONT | when(trouble="parted"), _STAYERS),
            (_FRONT | _NEVER_LEFT | _GUARD_OUT, "guard"),
            *_whoever("first_hand", _FRONT | _NEVER_LEFT, ("assistant", "helper")),
            (_FRONT | _NEVER_LEFT, "nobody"),
            *_whoever("keeper", _FRONT, ("loco-pilot", "assistant")),
            (_FRONT, "guard"),
        ],
    ),
    (
        # Whether a helper would change who lays, so that it must be asked before anyone goes out.
        "is_short",
        if_any(
            when(rear_by=("loco-pilot", "nobody")),
            when(front_by=("loco-pilot", "guard", "nobody")),
            when(keeper="assistant", rear_by="assistant"),
            *(when(rear_by=who, front_by=who) for who in ("assistant", "pilot-guard")),
            when(keeper="assistant", front_by="assistant"),
        ),
    ),
]

_ONCE_THE_MESSENGER_HAS_LEFT: list[tuple[str, Rows]] = [
    (
        # On one train only he is taken to be going, until the crew says that nobody need.
        "gone",
        [
            *_whoever("messenger", when(messenger_goes="yes"), PARTS),
            *_whoever("messenger", _NEVER_LEFT | when(going="", nobody_goes="no"), ("guard", "assistant")),
        ],
    ),
    (
        # A relief engine on one train only enters from the base station, whichever was told (13.04(2)(a)).
        "help_end",
        [
            *((_NEVER_LEFT | when(base_is=end), end) for end in ("rear", "front")),
            (when(trouble="disabled", help_from="front"), "front"),
            (when(trouble="disabled"), "rear"),
        ],
    ),
    (
        "first_stayer",
        [
            (when(first_hand="assistant", gone=("", "guard", "pilot-guard")), "assistant"),
            (when(first_hand="pilot-guard", gone=""), "pilot-guard"),
            (when(front_by="guard", protect_rear="no") | _not_gone("guard"), "guard"),
            (_A_HELPER, "helper"),
        ],
    ),
    (
        "second_stayer",
        [
            (when(second_hand="pilot-guard", gone=""), "pilot-guard"),
            (when(first_stayer=("assistant", "pilot-guard")) | _A_HELPER, "helper"),
            (when(helpers="2"), "helper"),
        ],
    ),
    (
        # The end that the first of them takes. With enough for both ends, each keeps the one that he laid.
        "first_post",
        [
            (when(protect_rear="no"), "front"),
            (when(rear_by="guard") | _not_gone("guard"), "front"),
            (when(second_stayer=_SPARE, first_stayer="assistant", front_by="assistant"), "front"),
            (when(second_stayer=_SPARE), "rear"),
            (when(followed="no", help_end="front"), "front"),
            ({}, "rear"),
        ],
    ),
    (
        "messenger_holds_rear",
        if_any(when(followed="yes", first_post="rear", first_stayer="", gone="assistant", help_end="rear")),
    ),
    (
        "post_rear",
        [
            (when(rear_by="guard") | _not_gone("guard"), "guard"),
            *_whoever("first_stayer", _REAR | when(first_post="rear")),
            *_whoever("second_stayer", _REAR, ("pilot-guard", "helper")),
            (when(messenger_holds_rear="yes"), "assistant"),
            *_whoever(
                "keeper", _REAR | when(followed="yes", must_man_engine="no"), ("loco-pilot", "assistant")
            ),
            (_REAR, "nobody"),
        ],
    ),
    (
        "post_front",
        [
            *_whoever("first_stayer", _FRONT | when(first_post="front"), _STAYERS),
            *_whoever("second_stayer", _FRONT, ("pilot-guard", "helper")),
            (_FRONT, "nobody"),
        ],
    ),
    (
        "post_engine",
        [
            (when(gone="loco-pilot"), "assistant"),
            (when(keeper="nobody", holds="pilot-guard", gone=""), "pilot-guard"),
            *((when(keeper=who, post_rear=who), "nobody") for who in ("loco-pilot", "assistant")),
            *_whoever("keeper", {}, ("loco-pilot", "assistant", "guard", "nobody")),
        ],
    ),
    (
        # For the assisting engine. By the time that it comes, a walking messenger is on it.
        "empty_posts",
        [
            (when(messenger_holds_rear="yes"), "empty-rear-front"),
            *((_posts_named(term), term) for term in EMPTY_POSTS),
        ],
    ),
    (
        "helper_is_spare",
        if_any(
            when(must_man_engine="no", helpers="2"),
            when(must_man_engine="no", helpers="1", post_front=PARTS, front_by=PARTS),
        ),
    ),
    (
        "messenger_is_out",
        if_any(
            *(
                when(must_man_engine="no", gone=who, **{f"{end}_by": who})
                for who in ("assistant", "pilot-guard")
                for end in ("rear", "front")
            )
        ),
    ),
]

_THE_READERS_SHARE: list[tuple[str, Rows]] = [
    ("goes_rear", if_any(*is_me("rear_by"))),
    ("goes_front", if_any(*is_me("front_by"))),
    ("goes_out", if_any(when(goes_rear="yes"), when(goes_front="yes"))),
    (
        "my_post",
        [
            *((condition, "") for condition in is_me("gone")),
            *(
                (condition, post)
                for post in ("rear", "front", "engine")
                for condition in is_me(f"post_{post}")
            ),
        ],
    ),
    (
        # One person gives the helpers their orders, so that none is sent two ways.
        "directs",
        [
            (when(trouble="parted", with_guard="yes", me="guard"), "yes"),
            (when(trouble="parted", with_guard="yes"), "no"),
            *if_any(when(in_command="yes")),
        ],
    ),
    (
        "leaves_engine",
        if_any(
            *(when(me=who, keeper=who, goes_out="yes") for who in ("loco-pilot", "assistant")),
            when(keeper="nobody", me="assistant"),
            when(keeper="nobody", me="pilot-guard", goes_out="yes"),
            when(
                keeper="nobody",
                me="guard",
                with_assistant="no",
                holds=("staff", "ticket", "pilot-ticket", "manuscript", ""),
                trouble=("disabled", "no-authority", "detained", "at-signal"),
            ),
        ),
    ),
    (
        # Where he goes once his detonators are laid, if he does not stay by them.
        "comes_back",
        [
            (when(goes_out="no"), ""),
            (when(me="guard", guard_is_free="yes", trouble=("disabled", "no-authority")), "to-confer"),
            (when(me="guard", gone="pilot-guard"), "to-confer"),
            (when(leads="yes") | _NEVER_LEFT, "to-confer"),
            (when(goes_rear="yes", my_post="rear"), ""),
            *((when(me=who, keeper=who), "to-engine") for who in ("loco-pilot", "assistant")),
        ],
    ),
    (
        # His post, if laying did not leave him there.
        "moves_to",
        [
            (when(my_post="rear", goes_rear="yes", goes_front="no", comes_back=""), ""),
            (when(my_post="front", goes_front="yes", comes_back=""), ""),
            *((when(my_post=end), end) for end in ("rear", "front")),
        ],
    ),
    (
        "others_are_out",
        if_any(
            when(my_post=("engine", "front", ""), post_rear=(*PARTS, "helper"), messenger_holds_rear="no"),
            when(my_post=("engine", "rear", ""), post_front=(*PARTS, "helper")),
        ),
    ),
    (
        "meets_help",
        if_any(
            *(when(my_post=end, help_end=end) for end in ("rear", "front")),
            when(my_post="engine", help_end="front", post_front="nobody"),
        ),
    ),
]

POSTS = [*_WHO_IS_THERE, *_WHO_LAYS, *_ONCE_THE_MESSENGER_HAS_LEFT, *_THE_READERS_SHARE]


def posts_of(facts: Mapping[str, str]) -> dict[str, str | None]:
    """From decided facts: who holds the engine and each protected end once the messenger has left."""
    holders = {post: facts[f"post_{post}"] for post in ("engine", "rear", "front")}
    return {post: None if who == "nobody" else who for post, who in holders.items() if who}
