"""What to draw of the line. static/src/widgets/line.ts draws it, and defines these shapes."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from crewapp.language import N_, translate
from crewapp.rules.line import Movement, State
from crewapp.rules.line.approach import approach, approach_to, km_met
from crewapp.rules.terms import System
from crewapp.station.places import SectionFacts

Picture = dict[str, Any]

_TROUBLE_WORDS = {"disabled": N_("Disabled"), "incomplete": N_("Vehicles left behind")}
_END_WORDS = {
    "front": N_("The front end of train {train}"),
    "rear": N_("The last vehicle of train {train}"),
    "": N_("The nearer end of train {train}"),
}


def section_picture(
    section: SectionFacts,
    state: State,
    language: str,
    *,
    may_have_turned: Callable[[str], bool] | None = None,
) -> Picture:
    """The base station is on the left. A train that may have turned faces neither way."""
    with_staff = translate(
        N_("Has the Pilot Guard") if section.system == System.PILOT_GUARD else N_("Has the staff"), language
    )

    def terminus(code: str) -> Picture:
        notes = [with_staff] if state.staff.is_at(code) else []
        if state.waiting and state.waiting.origin == code:
            notes.append(translate(N_("{train} has not yet left"), language, train=state.waiting.train))
        name = section.station(code).name_in(language)
        return {"name": name, "note": " · ".join(notes), "hasStaff": state.staff.is_at(code)}

    def mark(movement: Movement) -> Picture:
        notes = [translate(_TROUBLE_WORDS[movement.trouble], language)] if movement.trouble else []
        if movement.stage == "at-far-end":
            notes.append(translate(N_("At {at}"), language, at=section.far.name_in(language)))
        if state.staff.is_on(movement.train):
            notes.append(with_staff)
        is_engine = movement.assists or movement.is_rear_engine
        runs_outward = (movement.origin == section.base_code) != movement.is_rear_engine
        is_in_doubt = may_have_turned and may_have_turned(movement.train)
        return {
            "kind": "wagons" if movement.trouble == "incomplete" else "engine" if is_engine else "train",
            "facing": None if is_in_doubt else "right" if runs_outward else "left",
            "label": movement.train,
            "note": " · ".join(notes),
            "tone": "bad" if movement.trouble else None,
        }

    marks = [mark(movement) for movement in state.on_line]
    if state.obstructed_at:
        place = 0 if state.obstructed_at == section.base_code else len(marks)
        marks.insert(place, {"kind": "obstruction", "label": translate(N_("Obstructed"), language)})
    return {"left": terminus(section.base_code), "right": terminus(section.far_code), "marks": marks}


def opposed_words(section: SectionFacts, state: State, language: str) -> str:
    """Empty unless an irregularity has left two running trains facing each other."""
    running = [
        one for one in state.on_line if one.stage == "running" and not (one.trouble or one.is_rear_engine)
    ]
    for left, right in pairwise(running if state.irregular else ()):
        if (left.origin, right.origin) == section.ends:
            words = N_("Trains {one} and {other} may be running toward each other. Stop them by any means.")
            return translate(words, language, one=left.train, other=right.train)
    return ""


def approach_words(says: Mapping[str, Any], language: str) -> dict[str, Any]:
    """What leads a relief paper: the order, the place, what lies there, and the first detonator."""

    def words(message: str, **values: object) -> str:
        return translate(message, language, train=says["assists"], **values)

    met = approach(says)
    both_ends = " – ".join(says[name] for name in ("engine_km", "rear_km") if name in says)
    place, first = met.near_km or met.far_km or both_ends, next(iter(met.detonators), None)
    if met.near_km:
        which = _END_WORDS[met.end]
    elif met.far_km:
        which = N_(
            "Only the far end of train {train} is known. You will meet it a whole train’s length sooner."
        )
    else:
        which = N_("It is not known which end of train {train} you will meet. Ask the Station Master.")
    if first is None:
        detonator = words(N_("Not known"))
    elif first.km:
        detonator = words(N_("km {km}"), km=first.km)
    else:
        detonator = words(N_("{metres} m before the train"), metres=first.metres)
    return {
        "is_exact": bool(met.near_km),
        "order": words(N_("Stop short of") if met.near_km else N_("Stop well before")),
        "km": place,
        "which": words(which),
        "detonator": detonator,
    }


def compared(paper: Mapping[str, Any], correction: Mapping[str, Any]) -> dict[str, str]:
    """The km that a relief paper `was` written for, and the `km` now. Each is the end that its engine meets, if known."""
    met = approach_to(paper, correction)
    places = {"was": km_met(paper, paper) or "?", "km": km_met(paper, correction) or "?"}
    return places | ({"far_end": met.far_km} if met.far_km and not met.near_km else {})


def approach_picture(section: SectionFacts, says: Mapping[str, Any], language: str) -> Picture | None:
    """The assisting engine runs from the left. None if it is not known which end it meets."""
    met = approach(says)
    if not (met.near_km or met.far_km):
        return None
    detonators = (
        {
            "kind": "detonators",
            "groups": [group.count],
            "isLaid": True,
            "note": group.km or translate(N_("{metres} m"), language, metres=group.metres),
        }
        for group in met.detonators
    )
    train = {
        "kind": "train",
        "facing": {"rear": "right", "front": "left"}.get(met.end),
        "stopAt": "left",
        "label": says["assists"],
        "note": f"{met.near_km or '?'} – {met.far_km or '?'}",
    }
    return {
        "left": {"name": section.station(says["station"]).name_in(language)},
        "right": {"name": section.station(says["to"]).name_in(language)},
        "marks": [{"kind": "engine", "facing": "right", "label": says["train"]}, *detonators, train],
    }
