"""The payload, field by field. Keys and kind numbers are printed on paper, so they never change."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from crewapp.language import N_

NOTE_LIMIT = 100
NAME_LIMIT = 40
TRAIN_LIMIT = 12
PLACE_LIMIT = 12
STROKE_BYTES = 4000
LAST_SECOND = 7_258_118_399  # The end of the year 2199: later times are not dates that a phone can mean.


@dataclass(frozen=True)
class Field:
    key: int
    # A "term" is a word from rules/terms.py, a "time" is Unix seconds, and "metres" is a list of integers.
    type: Literal["text", "term", "number", "time", "flag", "bytes", "metres"]
    # The most characters, bytes or list items, or the largest magnitude of a number.
    limit: int = 0
    label: str = ""


KIND_KEY = 1
FIELDS: dict[str, Field] = {
    "id": Field(2, "bytes", 12),
    "at": Field(3, "time", LAST_SECOND, N_("Time")),
    "section": Field(4, "text", 24, N_("Section")),
    "station": Field(5, "text", 8, N_("Station")),
    "to": Field(6, "text", 8, N_("Going to")),
    "train": Field(7, "text", TRAIN_LIMIT, N_("Train")),
    "serial": Field(8, "number", 10**9),
    "direction": Field(9, "term", 24, N_("Direction")),
    "ahead": Field(10, "text", TRAIN_LIMIT + 4, N_("Train in front")),
    "ahead_left": Field(11, "time", LAST_SECOND, N_("It left at")),
    "ahead_stop": Field(12, "text", NAME_LIMIT, N_("It next stops at")),
    "speed": Field(13, "number", 999, N_("Speed, km/h")),
    "incident": Field(14, "bytes", 12),
    "role": Field(15, "term", 24, N_("Written by")),
    "name": Field(16, "text", NAME_LIMIT, N_("Name")),
    "engine_km": Field(17, "text", PLACE_LIMIT, N_("Engine at km or post")),
    "rear_km": Field(18, "text", PLACE_LIMIT, N_("Last vehicle at km or post")),
    "cause": Field(19, "term", 24, N_("Cause")),
    "note": Field(20, "text", NOTE_LIMIT, N_("Note")),
    "holds": Field(21, "term", 24, N_("The train holds")),
    "help_from": Field(22, "term", 24, N_("Help asked from")),
    "front_metres": Field(23, "metres", 12, N_("Detonators in front, m")),
    "rear_metres": Field(24, "metres", 12, N_("Detonators in rear, m")),
    "about": Field(25, "bytes", 32, N_("Answers check code")),
    "drawing": Field(26, "bytes", 32),
    "method": Field(27, "term", 24, N_("How acknowledged")),
    "addressee": Field(28, "term", 24, N_("Addressed to")),
    "seq": Field(29, "number", 10**6),
    "step": Field(30, "text", 32),
    "answer": Field(31, "text", 32),
    "drill": Field(32, "flag"),
    "drift": Field(33, "number", LAST_SECOND),
    "strokes": Field(34, "bytes", STROKE_BYTES),
    "complete": Field(35, "flag"),
    "assists": Field(36, "text", TRAIN_LIMIT + 4, N_("Disabled train")),
    "night_speed": Field(37, "number", 999, N_("At night or in poor visibility, km/h")),
    "joins": Field(38, "bytes", 12),
    "replaces": Field(39, "bytes", 32, N_("Correction of check code")),
    "rests_on": Field(40, "bytes", 32, N_("Rests on the advice with check code")),
    "was_km": Field(41, "text", PLACE_LIMIT, N_("Engine was wrongly given as at")),
    "clear_to": Field(42, "text", 8, N_("Clear the train to")),
    "source": Field(43, "term", 24, N_("The place comes from")),
    "doubt": Field(44, "term", 24, N_("The place is doubted")),
    "situation": Field(45, "text", 40),
    "stopped_at": Field(46, "time", LAST_SECOND),
    "desk": Field(47, "text", 3),
    "meets": Field(48, "term", 24),
    "km_rises": Field(49, "flag"),
    "hectometre_posts": Field(50, "flag"),
    "staff_in_rear": Field(51, "flag"),
    "sms_of": Field(52, "bytes", 4),
    "hurt": Field(53, "term", 24, N_("Injuries")),
    "empty_posts": Field(54, "term", 24, N_("Posts with nobody")),
    # The id of the edition of the railway's own rules that the phone was following.
    "rules": Field(55, "text", 12),
    # The kind of paper that an acknowledgement answers.
    "acknowledges": Field(56, "term", 24),
    "engine": Field(57, "text", TRAIN_LIMIT, N_("Engine number")),
    "train_kind": Field(58, "term", 24, N_("Kind of train")),
    "beside": Field(59, "term", 24, N_("The line beside this one")),
}


@dataclass(frozen=True)
class Kind:
    number: int
    # "station" is the issuing station's key, "station-staff" a Station Master's device, "crew" any person's.
    signer: Literal["station", "station-staff", "crew"]
    required: tuple[str, ...]
    title: str
    basis: str = ""
    statement: str = ""
    shown: tuple[str, ...] = ()
    # Goes before the serial number of a station's paper, as in AIT-M0001.
    letter: str = ""
    # Where this field has one of these values, the paper has another title, basis or statement.
    varies_by: str = ""
    variants: dict[str, dict[str, str]] = field(default_factory=dict)


_AUTHORITY = ("section", "station", "to", "train", "serial")
_TICKET_ROWS = (
    "train",
    "section",
    "station",
    "to",
    "direction",
    "at",
    "speed",
    "ahead",
    "ahead_left",
    "ahead_stop",
)
_PLACE_ROWS = ("engine_km", "rear_km", "doubt", "cause", "note", "front_metres", "rear_metres", "empty_posts")
_CORRECTION_ROWS = ("replaces", "was_km")
_ADVICE_ROWS = (
    "hurt",
    "beside",
    "train",
    "engine",
    "section",
    "to",
    *_PLACE_ROWS,
    "holds",
    "help_from",
    "source",
    "role",
    "name",
    "at",
)
_RELIEF_ROWS = (
    "hurt",
    "train",
    "section",
    "station",
    "assists",
    *_PLACE_ROWS,
    "speed",
    "night_speed",
    "clear_to",
    "source",
    "rests_on",
    "at",
    *_CORRECTION_ROWS,
)

KINDS: dict[str, Kind] = {
    "ticket": Kind(1, "station", _AUTHORITY, N_("Train-staff Ticket"), "12.14", shown=_TICKET_ROWS),
    "pilot-ticket": Kind(
        2,
        "station",
        _AUTHORITY,
        N_("Pilot Guard’s Ticket"),
        "11.05",
        shown=(*_TICKET_ROWS, "name"),
        letter="P",
    ),
    "manuscript": Kind(
        3,
        "station",
        _AUTHORITY,
        N_("Manuscript authority"),
        "SR 13.03(vi)",
        shown=_TICKET_ROWS[:6],
        letter="M",
    ),
    "relief-authority": Kind(
        4,
        "station",
        (*_AUTHORITY, "assists"),
        N_("Written authority for the assisting engine"),
        "13.04(2)(b)",
        N_(
            "Take your engine into the section only as far as the disabled train, and be ready to stop short of it. This authority also covers your way back, with the train or without it, as far as the station that you are to clear it to."
        ),
        _RELIEF_ROWS,
        letter="R",
    ),
    "assisting-particulars": Kind(
        5,
        "station",
        (*_AUTHORITY, "assists"),
        N_("Particulars for the assisting engine"),
        "precaution",
        N_(
            "This paper is not an authority to enter the section. Be ready to stop short of the disabled train."
        ),
        _RELIEF_ROWS,
        letter="A",
    ),
    "staff-note": Kind(
        6,
        "station",
        ("section", "station", "to"),
        N_("Note with the staff"),
        "precaution",
        N_(
            "The staff comes by road. Every train that you sent has arrived here. The last that I sent is named below, if there is one."
        ),
        ("section", "station", "to", "ahead", "ahead_left", "at"),
    ),
    "advice": Kind(
        10,
        "crew",
        ("incident", "train", "seq"),
        N_("Advice of disablement"),
        "6.05",
        N_("To the Station Master: this train cannot go on and needs help."),
        (*_ADVICE_ROWS, *_CORRECTION_ROWS),
        varies_by="cause",
        variants={
            "no-authority": {
                "title": N_("Report of a train without authority"),
                "basis": "6.06",
                "statement": N_(
                    "To the Station Master: this train has stopped because it has no authority, or the wrong one. It waits for your instructions."
                ),
            },
            "rolling": {
                "title": N_("Warning of vehicles moving by themselves"),
                "basis": "precaution",
                "statement": N_(
                    "To the Station Master: vehicles of this train are moving by themselves. The place below is where they were last seen."
                ),
            },
        },
    ),
    "instruction": Kind(
        11,
        "crew",
        ("incident", "train", "seq"),
        N_("Instruction to keep the train stationary"),
        "13.04(1)(b)",
        N_("I am going to the station for help. Keep the train stationary until I return."),
        (
            "addressee",
            "train",
            "engine",
            "section",
            "to",
            "engine_km",
            "rear_km",
            "help_from",
            "role",
            "name",
            "at",
            *_CORRECTION_ROWS,
        ),
        # An earlier release's instruction named no station, and keeps the words that it was signed under.
        varies_by="help_from",
        variants={
            end: {
                "statement": N_("I am going to {station} for help. Keep the train stationary until I return.")
            }
            for end in ("rear", "front")
        },
    ),
    "acknowledgement": Kind(
        12,
        "crew",
        ("incident", "about", "method"),
        N_("Acknowledgement"),
        "",
        N_("I have received the written instruction or authority with this check code, and will obey it."),
        (
            "about",
            "train",
            "section",
            "assists",
            "engine_km",
            "rear_km",
            "speed",
            "night_speed",
            "role",
            "name",
            "method",
            "at",
        ),
        varies_by="acknowledges",
        variants={
            "instruction": {
                "statement": N_(
                    "I have received your written instruction, and will keep the train stationary until you return."
                )
            },
            **dict.fromkeys(  # noqa: RUF024 - never changed
                ("relief-authority", "assisting-particulars"),
                {
                    "statement": N_(
                        "I have received the paper for the assisting engine. I will not exceed its speeds, and will stop short of the disabled train at the place below."
                    )
                },
            ),
        },
    ),
    "memo": Kind(
        13,
        "crew",
        ("incident", "train", "seq"),
        N_("Memo with the messenger"),
        "precaution",
        N_(
            "To the Station Master, and the Pilot Guard if there is one: the bearer comes from this disabled train. Send an assisting engine."
        ),
        (*_ADVICE_ROWS, "rests_on", *_CORRECTION_ROWS),
    ),
    "step": Kind(14, "crew", ("incident", "seq", "step", "answer"), N_("Step taken")),
    "drawing": Kind(15, "crew", ("incident", "strokes"), N_("Finger signature")),
    "cancellation": Kind(
        16, "station-staff", ("station", "about", "complete"), N_("Cancellation on arrival"), "12.09"
    ),
    "receipt": Kind(17, "station-staff", ("station", "about", "incident"), N_("Scanned at the station")),
    "situation": Kind(18, "crew", ("incident", "situation"), N_("Code for joining a breakdown")),
    "recovery": Kind(
        19,
        "crew",
        ("incident", "train", "seq"),
        N_("Word that the engine works again"),
        "precaution",
        N_(
            "To the Station Master: the engine of this train works again. The train is still in the section, and this frees nothing."
        ),
        ("train", "section", "engine_km", "role", "name", "at", "rests_on"),
    ),
    "rules-read": Kind(20, "crew", ("about",), N_("Changed rules acknowledged")),
}


def field_label(document: Mapping[str, Any], name: str) -> str:
    """A parted train's place is that of its rear portion, which has no engine."""
    is_parted = name == "engine_km" and document.get("cause") == "parted"
    return N_("Front of the rear portion, km") if is_parted else FIELDS[name].label


def kind_of(document: Mapping[str, Any]) -> Kind:
    """Its kind, with the title, basis and statement that suit what this one says."""
    kind = KINDS[document["kind"]]
    variant: dict[str, Any] = kind.variants.get(document.get(kind.varies_by, ""), {})
    return replace(kind, **variant)
