"""A train that has parted (6.08)."""

from crewapp.language import N_
from crewapp.rules.procedure.model import Choice, Step, done, order, when, zonal
from crewapp.rules.procedure.securing import ON_A_STEEP_GRADIENT
from crewapp.rules.terms import PRECAUTION

_PARTED = when(trouble="parted")
_ON_THE_ENGINE = ("loco-pilot", "assistant", "pilot-guard", "")

# The portions are still moving, so no question comes before this. The reader may not be known yet.
AT_ONCE = Step(
    "parted-now",
    "protect",
    "6.08",
    N_("Keep the two portions apart"),
    _PARTED,
    (
        order(
            "6.08",
            N_(
                "On the engine: keep the front portion moving, if you can, until the rear portion has stopped. Whistle."
            ),
            me=_ON_THE_ENGINE,
        ),
        order(
            "6.08",
            N_(
                "If the engine reaches a station or a cabin, warn it instantly. Keep the authority until every vehicle is out of the section."
            ),
            me=_ON_THE_ENGINE,
        ),
        order(
            "6.08",
            N_(
                "In the brake van: apply the hand brake. Wave a green flag up and down, or a white light by night."
            ),
            me=("guard", ""),
        ),
        order("6.08", N_("On an engine in rear: stop the rear portion, and whistle."), me=("loco-pilot", "")),
    ),
    done(N_("The rear portion has stopped")),
)

SECURING_THE_REAR = Step(
    "secure-rear-portion",
    "protect",
    "6.08",
    N_("Secure the rear portion"),
    _PARTED | when(goes_rear="yes"),
    (
        order(
            "6.08",
            N_("Pin down the rear portion’s hand brakes. Use sprags and chains where they are prescribed."),
        ),
        order(PRECAUTION, N_("The rear portion has no engine. Secure it before you walk away from it.")),
        # A train that is recoupled never reaches the later step that gives these.
        *ON_A_STEEP_GRADIENT,
    ),
    done(N_("The rear portion is secured")),
)

RECOUPLING = Step(
    "recouple",
    "protect",
    "6.08",
    N_("Has the train been recoupled?"),
    _PARTED,
    (
        order(
            "6.08",
            N_(
                "Recouple only if the two portions are in sight of each other, it is safe, and the rear portion is secured."
            ),
        ),
        order(
            "6.08",
            N_("Move the front portion back only under the Guard’s hand signals."),
            me="loco-pilot",
            with_guard="yes",
        ),
        order("6.08", N_("The front portion moves back only under your hand signals."), me="guard"),
        zonal("parted_engine", me="loco-pilot"),
        zonal("parted_lone_guard", me="guard", helpers="0"),
    ),
    (
        Choice("no", N_("No, the portions stay apart")),
        Choice("yes", N_("Yes, it has been recoupled"), {"outcome": "went-on"}),
    ),
)
