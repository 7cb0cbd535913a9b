"""What one edition of a railway's rules tells each part, and how that differs from another edition."""

from dataclasses import dataclass

from crewapp.language import N_, translate
from crewapp.rules.procedure import CHECKLIST
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Line
from crewapp.rules.procedure.reminders import UNFILLED_TIMERS
from crewapp.rules.railway import Railway, Text, Words
from crewapp.rules.railway.places import SUBJECTS
from crewapp.rules.terms import LABELS, PRECAUTION, Role

STATION = Role.STATION_MASTER.value

_GUARD, _ASSISTANT, _LOCO_PILOT, _PILOT_GUARD = PARTS
_CREW = (_GUARD, _ASSISTANT, _LOCO_PILOT)
# Who can be given a place's words, where the line's own condition does not say. A short crew's duties are counted.
_READERS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("rear_engine", "both_km", "pilot_memo", "no_dividing", "pilot_guard_away"), _CREW),
    **dict.fromkeys(("steep", "secure_first", "secure_after_15_minutes", "release_brakes"), _CREW),
    **dict.fromkeys(("steep_passenger", "steep_goods", "not_steep", "if_pressure_falls"), _CREW),
    **dict.fromkeys(("pressure_falls_engine", "report_by_assistant", "beside_protecting"), _CREW),
    "telephone_advice": (_LOCO_PILOT,),
    "one_train_give_back": _CREW,
    "one_train_summary": (*_CREW, STATION),
    "one_train_authority": (*_CREW, STATION),
    "one_train_if_lost": (*_CREW, STATION),
    **dict.fromkeys(("relief_form", "relief_papers", "relief_speeds"), (_LOCO_PILOT, STATION)),
    "relief_in_fog": (*PARTS, STATION),
}
_LINES = [
    line
    for line in (
        *(line for step in CHECKLIST for line in step.lines),
        *(line for _minutes, line in UNFILLED_TIMERS),
    )
    if line.place
]
_SECURES_FIRST = N_("On a steep gradient, the train is secured before anyone goes out with detonators.")


@dataclass(frozen=True)
class Change:
    subject: str
    # None where nothing is said.
    before: Words | None
    after: Words | None


def _in_both(message: str) -> Text:
    return Text(message, translate(message, "hi"))


def _lines_at(place: str) -> list[Line]:
    return [line for line in _LINES if line.place == place]


def readers_of(place: str) -> tuple[str, ...]:
    named = {part for line in _lines_at(place) for part in line.when.get("me", PARTS)}
    return _READERS.get(place) or tuple(part for part in PARTS if part in named)


def said_at(railway: Railway, place: str) -> Words | None:
    """The railway's words, or else the precaution that stands in for them."""
    if place == "secure_first":
        # The order of the steps changes even if the file has no words for it.
        by_order = (
            Words(_in_both(_SECURES_FIRST), railway.words["steep"].cites) if railway.secures_first else None
        )
        return by_order and railway.words.get(place, by_order)
    precaution = next((line.text for line in _lines_at(place) if line.text), "")
    stand_in = Words(_in_both(precaution), _in_both(LABELS[PRECAUTION])) if precaution else None
    return railway.words.get(place, stand_in)


def changes(old: Railway, new: Railway) -> dict[str, list[Change]]:
    """For each part, and for the station."""
    every = [
        (place, Change(subject, said_at(old, place), said_at(new, place)))
        for place, subject in SUBJECTS.items()
    ]
    return {
        reader: [
            change for place, change in every if change.before != change.after and reader in readers_of(place)
        ]
        for reader in (*PARTS, STATION)
    }
