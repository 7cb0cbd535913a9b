"""Conditions and orders that several steps share."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Line, aside, done, order, when, zonal
from crewapp.rules.procedure.topics import NEEDS_ENGINE, RECOVERED
from crewapp.rules.terms import NO_RULE, PRECAUTION

DISABLED = when(trouble="disabled")
DETAINED = when(trouble="detained")
HELD = when(trouble=("detained", "at-signal"), outcome="")
# The train stays where it is until a station has been told.
STRANDED = when(trouble=("disabled", "parted", "no-authority"), authority=("wrong", ""), outcome="")
# Neither an accident nor a blocked line ends with the engine working again.
MAY_RECOVER = when(is_accident="no", may_need_no_engine="no")
ENGINE_CREW = ("loco-pilot", "assistant")
ENDS = ("rear", "front")

READ = done(N_("I have read this"))
# Offered as the messenger is about to leave.
HE_STAYS = replace(RECOVERED.choices[-1], when=MAY_RECOVER | when(advised="yes"), is_rare=True)
NOBODY_NEED_GO = (HE_STAYS, replace(NEEDS_ENGINE.choices[-1], when=when(advised="yes"), is_rare=True))


FLASHER_ON = order(
    PRECAUTION,
    N_("Keep the engine’s flasher on, and switch its headlight off."),
    protects_beside="yes",
    in_command="yes",
)


def all_but(part: str) -> tuple[str, ...]:
    return tuple(other for other in PARTS if other != part)


# What the others are doing, for the reader who asks.
WHO_GOES = (
    aside("6.03(1)", N_("The Guard lays the rear detonators."), rear_by="guard", goes_rear="no"),
    aside("6.03(2)", N_("The assistant lays the rear detonators."), rear_by="assistant", goes_rear="no"),
    aside("6.03(2)", N_("The Loco Pilot lays the rear detonators."), rear_by="loco-pilot", goes_rear="no"),
    aside("6.03(1)", N_("The assistant lays the front detonators."), front_by="assistant", goes_front="no"),
    aside("6.03(1)", N_("The Loco Pilot lays the front detonators."), front_by="loco-pilot", goes_front="no"),
    aside("6.03(2)", N_("The Guard lays the front detonators."), front_by="guard", goes_front="no"),
)

_APPLY_BRAKES = N_("Apply the train brake and the engine brakes.")
ENGINE_BRAKES = (
    zonal("brakes_at_once", _APPLY_BRAKES, me="loco-pilot"),
    zonal("brakes_at_once", _APPLY_BRAKES, me="assistant", with_loco_pilot="no"),
    order(
        PRECAUTION,
        N_("Have the train and engine brakes applied."),
        me="guard",
        with_loco_pilot="no",
        with_assistant="no",
    ),
)
_VAN_BRAKE = zonal(
    "before_leaving_van", N_("Apply the van’s hand brake before you leave the van."), me="guard"
)
_BRAKES_AT_ONCE = (*ENGINE_BRAKES, zonal("brake_gauge", me="guard"))
BRAKES = (*_BRAKES_AT_ONCE, _VAN_BRAKE)

FIRE = order(
    "6.10",
    N_("If there is a fire, do all you can to save life and property, and to put it out."),
    is_accident="yes",
)
TAKE_DETONATORS = order(
    PRECAUTION, N_("Get detonators, a red flag and a hand lamp ready to take with you."), goes_out="yes"
)
BEFORE_GOING_OUT = (
    _VAN_BRAKE,
    zonal("marking_the_van", me="guard", goes_out="yes"),
    TAKE_DETONATORS,
    zonal("rear_engine", leads="yes", protect_rear="yes"),
)
_DANGER_BEHIND = N_(
    "Show a hand danger signal to the rear. Check the tail lamp or tail board, and switch on the flasher if there is one."
)

FIRST_MOVES = (
    order(
        "6.03(1)", N_("Exchange hand danger signals with the Loco Pilot."), me="guard", with_loco_pilot="yes"
    ),
    order(
        "6.03(1)",
        N_("Alert the Guard by whistle or walkie-talkie, and exchange hand danger signals with him."),
        me="loco-pilot",
        with_guard="yes",
    ),
    order("6.03(1)", N_("Show a hand danger signal to the front."), in_command="yes"),
    order("6.03(1)", _DANGER_BEHIND, me="guard"),
    order("6.03(2)", _DANGER_BEHIND, with_guard="no", spare_hand="assistant", goes_rear="yes"),
    order(
        "6.03(2)",
        _DANGER_BEHIND,
        with_guard="no",
        spare_hand="nobody",
        must_man_engine="no",
        in_command="yes",
    ),
    order(
        PRECAUTION,
        N_("Show a hand danger signal to the rear too, from the engine."),
        with_guard="no",
        spare_hand="nobody",
        must_man_engine="yes",
        in_command="yes",
    ),
    zonal("first_signals_engine", me="loco-pilot"),
    zonal("first_signals_van", me="guard", with_loco_pilot="yes"),
    *_BRAKES_AT_ONCE,
    zonal("before_going_out_engine", me="loco-pilot"),
    zonal("before_going_out_engine", me="assistant", with_loco_pilot="no"),
    # A Guard who walks out from his van has these on the next screen.
    *(replace(line, when=line.when | when(leaves_van="no")) for line in BEFORE_GOING_OUT),
    order(
        PRECAUTION,
        N_("Stay on the engine for now."),
        me=("assistant", "pilot-guard"),
        goes_out="no",
        in_command="no",
    ),
    aside(
        "13.04(1)(a)",
        N_("The base station’s side is protected because a relief engine enters there."),
        system="one-train",
    ),
)

STAND_CLEAR = zonal("stand_clear", N_("Stand well away from the detonators."))
KEEP_SHOWING_DANGER = order("{rule}", N_("Keep showing a hand danger signal until you are recalled."))

_REPLACE = N_("If a train passes over the detonators, replace them at once, where they are still needed.")
# For whoever laid an end, or has taken it over.
REPLACING_DETONATORS = (
    order("3.63", _REPLACE, is_out="yes"),
    order("3.63", _REPLACE, is_out="no", goes_out="yes", someone_went_out="yes", part=("stays", "other")),
)

SHOW_DANGER_ALL_THE_WAY = order(
    "{rule}, 3.65", N_("Show danger all the way: a red flag by day, and a flashing red lamp by night.")
)
IF_A_TRAIN_COMES = order(
    "{rule}", N_("If you see a train coming, lay one detonator at once, as far out as you have got.")
)
GOING_OUT = (
    SHOW_DANGER_ALL_THE_WAY,
    *(
        Line("{rule}", text, when(rule=rule), drawn=True)
        for rule, text in (
            ("6.03", N_("Lay the single detonator on your way out. Then lay the other three, 10 m apart.")),
            ("10.09", N_("Lay the single detonator on your way out. Then lay the other two, 10 m apart.")),
        )
    ),
    IF_A_TRAIN_COMES,
    STAND_CLEAR,
    aside(
        "6.03(1)",
        N_("The far group’s distance is a minimum, unless special instructions fix another."),
        rule="6.03",
    ),
    aside("6.03(1)", N_("The distances are the same by night and in fog.")),
)

KEEP_PROTECTION = Line(PRECAUTION, N_("Leave all the detonators on the rail."))

# Every phone names a post that has nobody.
EMPTY_POST_WARNINGS = (
    order(PRECAUTION, N_("Nobody can be spared to show danger at the rear."), post_rear="nobody"),
    order(PRECAUTION, N_("Nobody can be spared to show danger at the front."), post_front="nobody"),
    order(PRECAUTION, N_("Nobody can be spared to stay on the engine."), post_engine="nobody"),
)

ASK_STATION = Line(
    NO_RULE, N_("Keep the train protected and stationary, and ask the Station Master or Control what to do.")
)
