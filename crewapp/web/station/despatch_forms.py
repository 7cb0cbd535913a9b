"""Describing a train or an assisting engine. Each system is asked only what its rules need."""

from typing import Any

from wtforms import StringField

from crewapp import typed
from crewapp.language import N_, Problem
from crewapp.rules.line import Event
from crewapp.rules.terms import CAUSES, LABELS, System
from crewapp.signing.fields import FIELDS, NAME_LIMIT, NOTE_LIMIT, PLACE_LIMIT
from crewapp.web.forms import (
    EntryForm,
    Options,
    checked,
    confirmation,
    moment_field,
    speed_field,
    text_field,
    tick,
    train_field,
)
from crewapp.web.station.outlook import Outlook


class DespatchForm(EntryForm):
    train = train_field()
    followed = Options(
        N_("Will another train follow it before one comes the other way?"),
        [("no", N_("No")), ("yes", N_("Yes"))],
    )
    speed = speed_field(N_("Timed speed, km/h"))
    next_stop = text_field(
        N_("Where the train in front next stops"),
        NAME_LIMIT,
        required=False,
        hint=N_("Leave empty if it runs through to the other station."),
    )
    goods = tick(N_("Goods train"))
    double_headed = tick(N_("Two engines in front"))
    stops_in_section = tick(N_("Material train that stops in the section"))
    banker = Options(
        N_("Engine in rear"),
        [
            ("none", N_("None")),
            ("through", N_("Goes all the way")),
            ("returns", N_("Comes back to this station")),
        ],
        default="none",
    )
    warned = confirmation(N_("The Loco Pilot has been warned about the train in front"))
    staff_seen = confirmation(N_("The Loco Pilot has seen the staff, or the Pilot Guard in person"))
    ready = confirmation(N_("The train is ready to start"))

    @property
    def is_unusual(self) -> bool:
        return self.banker.data != "none" or any(
            self.data.get(name) for name in ("goods", "double_headed", "stops_in_section")
        )

    def fit_to(self, outlook: Outlook) -> None:
        unasked = [] if outlook.ahead else ["warned", "next_stop"]
        if outlook.section.system == System.ONE_TRAIN:
            unasked = ["followed", "speed", "warned", "next_stop", "staff_seen", "stops_in_section"]
        for name in unasked:
            del self[name]

    def event(self, at: int, station: str, pilot_guard: str) -> Event:
        """A box that was not shown counts as unticked, in case a train has gone ahead since the form was opened."""
        data = self.data
        ticks = ("goods", "double_headed", "stops_in_section", "warned", "staff_seen", "ready")
        described: dict[str, Any] = {name: bool(data.get(name)) for name in ticks}
        if "speed" in data:
            described["speed"] = typed.whole_number(data["speed"])
        return Event(
            "authorise",
            at,
            station,
            data["train"],
            followed=data.get("followed") == "yes",
            banker="" if data["banker"] == "none" else data["banker"],
            next_stop=data.get("next_stop") or "",
            pilot_guard=pilot_guard,
            **described,
        )


class LateDespatchForm(DespatchForm):
    paper_numbers = text_field(
        N_("Number on the paper ticket"),
        NAME_LIMIT,
        required=False,
        hint=N_("Two numbers with a comma between, if there were two. Empty if it took only the staff."),
    )
    given_at = moment_field(N_("When the authority was given"))
    left_at = moment_field(N_("When the train left"))


def _read_detonators(text: str) -> list[int]:
    metres = typed.metres(text)
    if len(metres) > FIELDS["rear_metres"].limit:
        raise Problem(N_("Give at most {limit} distances."), limit=FIELDS["rear_metres"].limit)
    return metres


def _detonators_field(name: str) -> StringField:
    return StringField(FIELDS[name].label, [checked(_read_detonators, required=False)], filters=[typed.tidy])


ESCORTS: dict[str, list[tuple[str, str]]] = {
    System.STAFF_TICKET: [
        ("assistant", N_("The disabled train’s assistant rides on it")),
        ("none", N_("Nobody from the train rides on it")),
    ],
    System.ONE_TRAIN: [
        ("guard", N_("The Guard rides on it, or the assistant doing his duties")),
        ("written", LABELS["written"]),
        ("none", N_("Neither of these")),
    ],
}


class AssistForm(EntryForm):
    train = train_field(N_("Assisting engine’s number"))
    escort = Options(N_("How does it find the train?"))
    engine_km = text_field(FIELDS["engine_km"].label, PLACE_LIMIT)
    rear_km = text_field(FIELDS["rear_km"].label, PLACE_LIMIT, required=False)
    cause = Options(FIELDS["cause"].label, CAUSES.items())
    note = text_field(FIELDS["note"].label, NOTE_LIMIT, required=False)
    front_metres = _detonators_field("front_metres")
    rear_metres = _detonators_field("rear_metres")
    ready = confirmation(N_("The engine is ready to start"))

    def particulars(self) -> dict[str, Any]:
        written = {name: self[name].data for name in ("engine_km", "rear_km", "cause", "note")}
        return written | {name: _read_detonators(self[name].data) for name in ("front_metres", "rear_metres")}
