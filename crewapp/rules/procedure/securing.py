"""Securing a train that stands. It is all zonal practice, so each order is a railway's own or a precaution."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure.common import ENGINE_CREW
from crewapp.rules.procedure.model import Condition, Line, Step, done, order, when, zonal
from crewapp.rules.procedure.topics import GRADIENT
from crewapp.rules.terms import PRECAUTION

_ENGINE_HAND_BRAKE = N_("Apply the engine’s hand brakes.")
_STEEP = ("passenger", "goods")
_ON_ANY_GRADIENT = (
    zonal("not_steep", gradient="easy"),
    zonal("if_pressure_falls"),
    zonal("pressure_falls_engine", me=ENGINE_CREW),
    zonal("pressure_falls_engine", me="guard", guard_is_free="no"),
    zonal("pressure_falls_van", me="guard", guard_is_free="yes"),
)
ON_A_STEEP_GRADIENT = (
    zonal(
        "steep_passenger",
        N_("Secure the coaches against rolling, with hand brakes and wedges."),
        gradient="passenger",
    ),
    zonal(
        "steep_goods", N_("Secure the wagons against rolling, with hand brakes and wedges."), gradient="goods"
    ),
)
_ORDERS = (
    zonal("engine_hand_brake", _ENGINE_HAND_BRAKE, me=ENGINE_CREW),
    zonal("engine_hand_brake", _ENGINE_HAND_BRAKE, me="guard", guard_is_free="no"),
    order(PRECAUTION, N_("Keep the van’s hand brake on."), me="guard"),
    *ON_A_STEEP_GRADIENT,
    *_ON_ANY_GRADIENT,
)


def _halves(shared: str) -> tuple[Line, ...]:
    front, rear = N_("You secure the front of the train."), N_("You secure the rear of the train.")
    return (
        order(PRECAUTION, front, me=ENGINE_CREW, gradient=_STEEP, **{shared: "yes"}),
        order(PRECAUTION, rear, me="guard", gradient=_STEEP, **{shared: "yes"}),
    )


def asking_for_the_gradient(name: str, condition: Condition) -> Step:
    return Step(
        f"{name}-gradient",
        "protect",
        PRECAUTION,
        GRADIENT.question,
        condition | when(gradient=""),
        (
            zonal("steep", N_("Your railway’s rule book says what counts as steep.")),
            order(PRECAUTION, N_("If you are not sure, call it steep.")),
        ),
        GRADIENT.choices,
    )


def securing(name: str, condition: Condition) -> tuple[Step, ...]:
    due = condition | when(secured="", secures="yes")
    leaving_post = order(
        PRECAUTION,
        N_(
            "If you must come in to do this, go straight back to your post. Nobody shows danger there meanwhile."
        ),
        is_out="yes",
        goes_rear="yes",
        comes_back="",
    )
    step = Step(
        f"{name}-secure",
        "protect",
        PRECAUTION,
        N_("Secure the train now"),
        due | when(has_securing="yes"),
        (*_ORDERS, *_halves("shares_securing"), leaving_post),
        done(N_("The train is secured"), secured="yes"),
    )
    # Only a railway that has something for the Guard to do on an easy gradient gets this one.
    for_the_van = replace(
        step, id=f"{name}-secure-van", when=due | when(has_securing="no"), lines=_ON_ANY_GRADIENT
    )
    return asking_for_the_gradient(name, due), step, for_the_van


def securing_before_going_out(name: str, condition: Condition) -> tuple[Step, ...]:
    """Only for a railway that has a train on a steep gradient secured before anyone takes out detonators."""
    asking, ordering, _for_the_van = securing(f"{name}-early", condition)
    due = condition | when(secures_first="yes", secures_before_going="yes", secured="")
    return (
        replace(asking, when=due | when(gradient="")),
        replace(
            ordering,
            when=due | when(gradient=_STEEP),
            lines=(zonal("secure_first"), *_ORDERS, *_halves("guard_is_free")),
        ),
    )
