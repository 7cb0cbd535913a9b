"""Each kind of alarm: its urgency, its words, its owner, and when it is over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Literal

from crewapp.language import N_
from crewapp.rules.line import SectionRules, State
from crewapp.rules.terms import System
from crewapp.station.advice_form import ENGINE_WORKS, FREES_NOTHING
from crewapp.station.entry_pages import WARN_ITS_DRIVER
from crewapp.station.relief_form import TAKE_IT_BACK, WARN_HIM


class AlarmKind(StrEnum):
    """The most urgent first."""

    ROLLING = "rolling"
    RELIEF_MISINFORMED = "relief-misinformed"
    HAD_LEFT = "had-left"
    REISSUE = "reissue"
    IRREGULARITY = "irregularity"
    SET_ASIDE = "set-aside"
    PRESUMED_OUT = "presumed-out"
    SCANNED_INCOMPLETE = "scanned-incomplete"
    NOT_KEPT = "not-kept"
    AFTER_ITS_END = "after-its-end"
    ROLLING_ENDED = "rolling-ended"
    CORRECTION = "correction"
    OTHER_TRAIN = "other-train"
    ADVICE = "advice"
    BREAKDOWN = "breakdown"
    DAMAGE = "damage"
    CONTROL_ORDER = "control-order"
    ORDER_WITHDRAWN = "order-withdrawn"
    STAFF_LOST = "staff-lost"
    ENGINE_WORKS = "engine-works"
    SCAN_NOT_BOOKED = "scan-not-booked"
    OVERTAKEN = "overtaken"
    STAFF_UNSENT = "staff-unsent"
    NEVER_SENT = "never-sent"
    TAKEN_BACK = "taken-back"
    RESTATED = "restated"
    UNRECORDED = "unrecorded"
    OVERDUE = "overdue"
    UNVERIFIED = "unverified"
    TURNED_AWAY = "turned-away"


# The stations that must act, given the section, its state and the alarm's details.
_Owners = Callable[[SectionRules, State, Mapping[str, str]], tuple[str, ...]]


def _both_ends(section: SectionRules, _state: State, _about: Mapping[str, str]) -> tuple[str, ...]:
    return section.base, section.far


def _control_alone(_section: SectionRules, _state: State, _about: Mapping[str, str]) -> tuple[str, ...]:
    return ()


def _named(detail: str) -> _Owners:
    return lambda _section, _state, about: (about[detail],)


def _sender_of_help(section: SectionRules, state: State, _about: Mapping[str, str]) -> tuple[str, ...]:
    """Both ends, until it is known which of them the staff or Pilot Guard will be at."""
    if section.system == System.ONE_TRAIN:
        return (section.base,)
    if state.staff.place == "station":
        return (state.staff.at,)
    return tuple(engine.origin for engine in state.reliefs) or (section.base, section.far)


def _sender_of_engine(section: SectionRules, state: State, about: Mapping[str, str]) -> tuple[str, ...]:
    engine = state.find(about["engine"]) or state.waiting_as(about["engine"])
    return (engine.origin,) if engine else (section.base, section.far)


@dataclass(frozen=True)
class _Row:
    title: str
    detail: str
    # Asked of the section's state and the alarm's details. Without it, the alarm ends with its incident, if it has one.
    is_over: Callable[[State, Mapping[str, str]], bool] | None = None
    # It names a train that is still out, so it takes that train's corrected number.
    follows_number: bool = False
    # It gives what is now believed about the breakdown, and not what one advice said.
    is_as_it_stands: bool = False
    owners: _Owners = _both_ends
    # Both ends hear it, or the stations beyond them as well, or only its owners. Control hears them all.
    reach: Literal["ends", "next-stations", "owners"] = "ends"
    # It is about a breakdown, so the Pilot Guard hears it too.
    calls_pilot_guard: bool = False
    # Seeing it does not end it: someone must record that it was done.
    is_order: bool = False


_breakdown = partial(_Row, owners=_sender_of_help, calls_pilot_guard=True)
_relief_order = partial(
    _Row, follows_number=True, owners=_sender_of_engine, calls_pilot_guard=True, is_order=True
)


def _is_out_of_trouble(state: State, about: Mapping[str, str]) -> bool:
    movement = state.find(about["train"])
    return not (movement and movement.trouble)


def _is_accounted_for(state: State, about: Mapping[str, str]) -> bool:
    movement = state.find(about["train"])
    return not movement or bool(movement.trouble) or str(movement.departed_at) != about.get("left")


ALARM_KINDS: dict[str, _Row] = {
    AlarmKind.ROLLING: _breakdown(
        N_("Vehicles of train {train} are moving by themselves"),
        N_("They were last seen at km {km}, and may no longer be there."),
        follows_number=True,
        is_as_it_stands=True,
        owners=_both_ends,
        reach="next-stations",
    ),
    AlarmKind.ROLLING_ENDED: _breakdown(
        N_("Vehicles of train {train} are no longer reported to be moving"),
        "",
        lambda _state, _about: False,
        follows_number=True,
        is_as_it_stands=True,
        owners=_both_ends,
        reach="next-stations",
    ),
    AlarmKind.RELIEF_MISINFORMED: _relief_order(
        N_("Engine {engine} has left on a superseded paper"),
        WARN_HIM,
        lambda state, about: not state.find(about["engine"]),
    ),
    AlarmKind.HAD_LEFT: _Row(
        N_("Train {train} had already left when it was to be held"),
        WARN_ITS_DRIVER,
        lambda state, about: not state.find(about["train"]),
        follows_number=True,
        is_order=True,
    ),
    AlarmKind.REISSUE: _relief_order(
        N_("Do not let engine {engine} leave"),
        TAKE_IT_BACK,
        lambda state, _: not (state.waiting and state.waiting.superseded),
    ),
    AlarmKind.IRREGULARITY: _Row(
        N_("An irregular movement has been recorded."),
        N_(
            "Stop any train that holds an authority. A controller must record where the staff and every train really are."
        ),
        lambda state, _: not state.irregular,
    ),
    AlarmKind.SET_ASIDE: _Row(
        N_("Entry {number} of desk {desk} has been set aside"),
        N_("The register has not taken it. Control must ask that station what it was."),
        owners=_control_alone,
    ),
    AlarmKind.PRESUMED_OUT: _Row(
        N_("Ask {station} at once whether these are out of the section: {trains}"),
        N_(
            "Its desk is silent, and they were never recorded out. The other station had not heard of them, and has used the section since."
        ),
        lambda state, _: not state.unsure,
    ),
    AlarmKind.DAMAGE: _Row(
        N_("The line is reported damaged or blocked."),
        N_("Only help and repair trains may go until someone records the line fit."),
        lambda state, _: not state.unfit,
    ),
    AlarmKind.CONTROL_ORDER: _Row(
        N_("Control’s order to {station}, about train {train}"),
        "",
        lambda _state, _about: False,
        follows_number=True,
        owners=_named("station"),
        reach="owners",
        is_order=True,
    ),
    AlarmKind.ORDER_WITHDRAWN: _Row(
        N_("Control has withdrawn this order to {station}, about train {train}"),
        "",
        follows_number=True,
        owners=_named("station"),
        reach="owners",
    ),
    AlarmKind.STAFF_LOST: _Row(
        N_("The staff is reported lost."),
        N_("Reported by {station}."),
        lambda state, _: state.staff.place != "lost",
    ),
    AlarmKind.ENGINE_WORKS: _breakdown(ENGINE_WORKS, FREES_NOTHING, follows_number=True),
    AlarmKind.NOT_KEPT: _breakdown(
        N_("Train {train}: its crew has sent too many advices, and the latest was not kept"),
        N_("It says km {km}. Speak to the crew, then scan that advice or take it by word."),
    ),
    AlarmKind.AFTER_ITS_END: _Row(
        N_("Train {train}: its crew has written a new advice since its breakdown was closed"),
        N_("It says km {km}. Let no train in until you know that this one is out, or can go on."),
        lambda _state, _about: False,
        calls_pilot_guard=True,
    ),
    AlarmKind.CORRECTION: _breakdown(
        N_("Train {train} is disabled: the advice is corrected"),
        N_("It now puts the engine at km {km}. It said km {was}."),
        follows_number=True,
        is_as_it_stands=True,
    ),
    AlarmKind.OTHER_TRAIN: _breakdown(
        N_("The advice about train {train} now names train {other}"),
        N_("Find out whether train {train} is disabled. If it is not, take the report back."),
    ),
    AlarmKind.ADVICE: _breakdown(
        N_("Advice: train {train} is disabled"), N_("At km {km}."), follows_number=True, is_as_it_stands=True
    ),
    AlarmKind.BREAKDOWN: _breakdown(
        N_("Train {train} is disabled or incomplete in the section."),
        "",
        _is_out_of_trouble,
        follows_number=True,
        is_as_it_stands=True,
    ),
    AlarmKind.OVERTAKEN: _Row(
        N_("Train {train} is recorded in before train {other}"), N_("Find out where train {other} is.")
    ),
    AlarmKind.STAFF_UNSENT: _Row(
        N_("{station} says that the staff or Pilot Guard has come to it by road"),
        N_("{other} has not recorded sending it. Speak to each other."),
        lambda state, about: state.staff.is_at(about["other"]),
        owners=_named("other"),
    ),
    AlarmKind.NEVER_SENT: _Row(
        N_("{station} has recorded train {train} in, but {other} has no record of sending it"),
        N_(
            "Speak to each other. If it was sent under a wrong number, correct that. If the arrival was entered wrongly, take it back and record it again."
        ),
    ),
    AlarmKind.TAKEN_BACK: _Row(
        N_("{station} has taken back an entry"), N_("Look at the section again before you rely on it.")
    ),
    AlarmKind.RESTATED: _Row(
        N_("Control has stated where the staff and trains are"),
        N_("Look at the section again before you rely on it."),
    ),
    AlarmKind.UNRECORDED: _Row(
        N_("Train {train} has arrived at {station}"),
        N_("Its departure had not been recorded."),
        owners=lambda section, _state, about: (section.other_end(about["station"]),),
    ),
    AlarmKind.OVERDUE: _Row(
        N_("Train {train} is overdue"),
        N_("{ahead} must tell {rear} and Control at once (rule 6.04)."),
        _is_accounted_for,
        owners=_named("ahead"),
    ),
    AlarmKind.UNVERIFIED: _breakdown(
        N_("Unverified advice: train {train} is disabled"),
        N_("At km {km}. Match it to a train, or dismiss it with a reason."),
    ),
    AlarmKind.TURNED_AWAY: _breakdown(
        N_("Too many unsigned advices have come to keep them all"),
        N_("One may be real. Find out how each train in the section stands."),
    ),
    AlarmKind.SCANNED_INCOMPLETE: _Row(
        N_("Train {train} was recorded in, but its paper is scanned at {station} as arrived incomplete"),
        N_("Vehicles may be in the section. Let no train in until that is settled."),
        lambda state, about: not state.irregular and _is_out_of_trouble(state, about),
        follows_number=True,
        calls_pilot_guard=True,
    ),
    AlarmKind.SCAN_NOT_BOOKED: _Row(
        N_("Train {train} is not booked in, though its paper was scanned at {station}"),
        N_("The register has a question about it. Record its arrival on the section’s page."),
        lambda state, about: not (state.find(about["train"]) or state.waiting_as(about["train"])),
        follows_number=True,
        owners=_named("station"),
    ),
}
