"""Each kind of alarm: its urgency, its words, and when it is over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from crewapp.language import N_
from crewapp.rules.line import State
from crewapp.station.advice_form import ENGINE_WORKS, FREES_NOTHING
from crewapp.station.entry_pages import WARN_ITS_DRIVER
from crewapp.station.relief_form import TAKE_IT_BACK, WARN_HIM


class AlarmKind(StrEnum):
    """The most urgent first."""

    RELIEF_MISINFORMED = "relief-misinformed"
    HAD_LEFT = "had-left"
    REISSUE = "reissue"
    IRREGULARITY = "irregularity"
    SET_ASIDE = "set-aside"
    PRESUMED_OUT = "presumed-out"
    SCANNED_INCOMPLETE = "scanned-incomplete"
    NOT_KEPT = "not-kept"
    CORRECTION = "correction"
    OTHER_TRAIN = "other-train"
    ADVICE = "advice"
    BREAKDOWN = "breakdown"
    DAMAGE = "damage"
    ENGINE_WORKS = "engine-works"
    SCAN_NOT_BOOKED = "scan-not-booked"
    OVERTAKEN = "overtaken"
    STAFF_UNSENT = "staff-unsent"
    NEVER_SENT = "never-sent"
    TAKEN_BACK = "taken-back"
    UNRECORDED = "unrecorded"
    OVERDUE = "overdue"
    UNVERIFIED = "unverified"
    TURNED_AWAY = "turned-away"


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


def _is_out_of_trouble(state: State, about: Mapping[str, str]) -> bool:
    movement = state.find(about["train"])
    return not (movement and movement.trouble)


ALARM_KINDS: dict[str, _Row] = {
    AlarmKind.RELIEF_MISINFORMED: _Row(
        N_("Engine {engine} has left on a superseded paper"),
        WARN_HIM,
        lambda state, about: not state.find(about["engine"]),
        follows_number=True,
    ),
    AlarmKind.HAD_LEFT: _Row(
        N_("Train {train} had already left when it was to be held"),
        WARN_ITS_DRIVER,
        lambda state, about: not state.find(about["train"]),
        follows_number=True,
    ),
    AlarmKind.REISSUE: _Row(
        N_("Do not let engine {engine} leave"),
        TAKE_IT_BACK,
        lambda state, _: not (state.waiting and state.waiting.superseded),
        follows_number=True,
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
    AlarmKind.ENGINE_WORKS: _Row(ENGINE_WORKS, FREES_NOTHING, follows_number=True),
    AlarmKind.NOT_KEPT: _Row(
        N_("Train {train}: its crew has sent too many advices, and the latest was not kept"),
        N_("It says km {km}. Speak to the crew, then scan that advice or take it by word."),
    ),
    AlarmKind.CORRECTION: _Row(
        N_("Train {train}: the advice is corrected"),
        N_("It now puts the engine at km {km}. It said km {was}."),
        follows_number=True,
        is_as_it_stands=True,
    ),
    AlarmKind.OTHER_TRAIN: _Row(
        N_("The advice about train {train} now names train {other}"),
        N_("Find out whether train {train} is disabled. If it is not, take the report back."),
    ),
    AlarmKind.ADVICE: _Row(
        N_("Advice: train {train} is disabled"), N_("At km {km}."), follows_number=True, is_as_it_stands=True
    ),
    AlarmKind.BREAKDOWN: _Row(
        N_("Train {train} is disabled or incomplete in the section."),
        "",
        _is_out_of_trouble,
        follows_number=True,
    ),
    AlarmKind.OVERTAKEN: _Row(
        N_("Train {train} is recorded in before train {other}"), N_("Find out where train {other} is.")
    ),
    AlarmKind.STAFF_UNSENT: _Row(
        N_("{station} says that the staff or Pilot Guard has come to it by road"),
        N_("{other} has not recorded sending it. Speak to each other."),
        lambda state, about: state.staff.is_at(about["other"]),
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
    AlarmKind.UNRECORDED: _Row(
        N_("Train {train} has arrived at {station}"), N_("Its departure had not been recorded.")
    ),
    AlarmKind.OVERDUE: _Row(
        N_("Train {train} is overdue"),
        N_("{ahead} must tell {rear} and Control at once (rule 6.04)."),
        follows_number=True,
    ),
    AlarmKind.UNVERIFIED: _Row(
        N_("Unverified advice: train {train} is disabled"),
        N_("At km {km}. Match it to a train, or dismiss it with a reason."),
    ),
    AlarmKind.TURNED_AWAY: _Row(
        N_("Too many unsigned advices have come to keep them all"),
        N_("One may be real. Find out how each train in the section stands."),
    ),
    AlarmKind.SCANNED_INCOMPLETE: _Row(
        N_("Train {train} was recorded in, but its paper is scanned at {station} as arrived incomplete"),
        N_("Vehicles may be in the section. Let no train in until that is settled."),
        lambda state, about: not state.irregular and _is_out_of_trouble(state, about),
        follows_number=True,
    ),
    AlarmKind.SCAN_NOT_BOOKED: _Row(
        N_("Train {train} is not booked in, though its paper was scanned at {station}"),
        N_("The register has a question about it. Record its arrival on the section’s page."),
        lambda state, about: not (state.find(about["train"]) or state.waiting_as(about["train"])),
        follows_number=True,
    ),
}
