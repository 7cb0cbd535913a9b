"""Describing a train. Each system is asked only what its rules need."""

import json
from collections.abc import Iterable
from typing import Any

from crewapp import typed
from crewapp.language import N_
from crewapp.rules.line import Event
from crewapp.rules.terms import System
from crewapp.signing.fields import NAME_LIMIT
from crewapp.station.fields import (
    AuthorityForm,
    Options,
    confirmation,
    moment_field,
    speed_field,
    text_field,
    tick,
    train_field,
)
from crewapp.station.outlook import Outlook
from crewapp.station.wording import Logged


def as_it_came(train: str, entries_behind: Iterable[Logged]) -> dict[str, Any]:
    """A through train is described as it was for the section behind."""
    grants = (
        json.loads(entry.body)["event"]
        for entry in entries_behind
        if (entry.do, entry.train) == ("authorise", train)
    )
    given: dict[str, Any] = next(grants, {})
    kept: dict[str, Any] = {name: given[name] for name in ("goods", "double_headed") if name in given}
    return {"train": train, "banker": "through" if given.get("banker") == "through" else "none", **kept}


class DespatchForm(AuthorityForm):
    is_late = False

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
    is_here = confirmation("")
    warned = confirmation(N_("The Loco Pilot has been warned about the train in front"))
    staff_seen = confirmation(N_("The Loco Pilot has seen the staff, or the Pilot Guard in person"))
    ready = confirmation(N_("The train is ready to start"))

    @property
    def is_unusual(self) -> bool:
        return self.banker.data != "none" or any(
            self.data.get(name) for name in ("goods", "double_headed", "stops_in_section")
        )

    def fit_to(self, outlook: Outlook) -> None:
        self.train.render_kw = {**(self.train.render_kw or {}), "autofocus": not self.train.data}
        unasked = [] if outlook.ahead or self.is_late else ["warned", "next_stop"]
        if outlook.section.system == System.ONE_TRAIN:
            unasked = ["followed", "speed", "warned", "next_stop", "staff_seen"]
            # It is what makes a train a repair train.
            unasked += [] if outlook.state.unfit else ["stops_in_section"]
        for name in unasked:
            del self[name]

    def question_if_in(self, other_sections: list[str]) -> None:
        """A train that the register has in another section is more likely a slip than here."""
        if other_sections and self.train.data:
            self.is_here.label.text = self.words(
                N_("The register has train {train} in {section}. I have checked that it is here"),
                train=self.train.data,
                section=other_sections[0],
            )
        else:
            del self["is_here"]

    def event(self, at: int, station: str, pilot_guard: str) -> Event:
        """A box that was not shown counts as unticked, in case a train has gone ahead since the form was opened."""
        self.require_ticked("is_here", "caution")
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
    # The train that was in front of it then may be out by now.
    is_late = True

    paper_numbers = text_field(
        N_("Number on the paper ticket"),
        NAME_LIMIT,
        required=False,
        hint=N_("Two numbers with a comma between, if there were two. Empty if it took only the staff."),
    )
    given_at = moment_field(N_("When the authority was given"))
    left_at = moment_field(N_("When the train left"))
