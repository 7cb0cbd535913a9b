"""The form for sending help, and what ties its paper to the advice."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

from wtforms import HiddenField

from crewapp.language import N_, Problem, translate
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event
from crewapp.rules.line.approach import approach, km_met
from crewapp.rules.terms import LABELS, System
from crewapp.signing.fields import FIELDS
from crewapp.station.breakdown import Breakdown
from crewapp.station.fields import AuthorityForm, Options, confirmation, train_field
from crewapp.station.outlook import Outlook
from crewapp.station.place_form import PlaceForm
from crewapp.station.places import SectionFacts

_ESCORTS: dict[str, list[tuple[str, str]]] = {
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


TAKE_IT_BACK = N_(
    "{number} says km {was}. Train {train} is now reported at km {km}. Take the paper back and reissue it."
)
WARN_HIM = N_(
    "{number} says km {was}. Train {train} is now reported at km {km}. Warn its Loco Pilot by any means."
)

PLACES_DIFFER = N_("Reports differ on where the train is: km {places}.")
_PLACES_DIFFER_FOR = {
    TAKE_IT_BACK: N_("{number} says km {was}. Take the paper back and reissue it for the nearest place."),
    WARN_HIM: N_(
        "{number} says km {was}. Warn its Loco Pilot by any means to expect the train at the nearest place."
    ),
}
_SAME_PLACE_FOR = {
    TAKE_IT_BACK: N_(
        "Train {train} is still reported at km {km}, but more has been heard since {number} was written. Take the paper back and reissue it."
    ),
    WARN_HIM: N_(
        "Train {train} is still reported at km {km}, but more has been heard since {number} was written. Read it, and warn its Loco Pilot of any change."
    ),
}


_NEAREST = N_("The nearest is km {nearest}.")
_FAR_END_ONLY = N_("That km is the train’s far end, so he will meet it a whole train’s length sooner.")


def warning_of(order: str, language: str, places: str, paper: Mapping[str, object]) -> str:
    """Words TAKE_IT_BACK or WARN_HIM, so that a place in dispute is never announced as settled.

    `paper` has the superseded paper's `number`, the `train`, the km that it `was` and the `km` now given.
    It may have the `nearest` of the places.
    """
    if places:
        messages = [PLACES_DIFFER, _PLACES_DIFFER_FOR[order]]
        messages += [_NEAREST] if paper.get("nearest") else []
    else:
        messages = [_SAME_PLACE_FOR[order] if paper["was"] == paper["km"] else order]
        messages += [_FAR_END_ONLY] if paper.get("far_end") else []
    return " ".join(translate(message, language, places=places, **paper) for message in messages)


def nearest_place(
    section: SectionFacts, station: str, paper: Mapping[str, Any], advices: Sequence[Paper]
) -> dict[str, str]:
    """For `warning_of`: where this station's engine could first meet the train, if the advices differ."""
    nearest = Breakdown(advices).nearest_to(section, station)
    return {"nearest": km_met(paper, nearest.says)} if nearest else {}


class AdviceChanged(Problem):
    pass


def mark_of(advices: Sequence[Paper]) -> str:
    """Differs as soon as anything that the advices say does."""
    return hashlib.sha256(repr(sorted({advice.particulars for advice in advices})).encode()).hexdigest()[:24]


def require_unchanged(advices: Sequence[Paper], mark: str | None) -> None:
    if mark and mark != mark_of(advices):
        raise AdviceChanged(
            N_("The advice has changed since you opened this form. It is filled in afresh: check it.")
        )


def links(advices: Sequence[Paper], written: dict[str, Any]) -> dict[str, Any]:
    """The fields that tie a paper with these particulars to its advice."""
    if not advices:
        return {"source": "spoken"}
    paper = Paper("", {name: value for name, value in written.items() if value})
    agreeing = next((a for a in advices if not a.gives_another_place_than(paper)), None)
    advice = agreeing or advices[0]
    unsigned = advice.says["source"] if advice.was_heard else "unsigned-advice"
    source = "signed-advice" if advice.crew_keys else unsigned
    return {
        "source": source if agreeing else "amended-advice",
        "doubt": advice.says.get("doubt") if agreeing else None,
        "empty_posts": advice.says.get("empty_posts"),
        "rests_on": bytes.fromhex(advice.digest),
        "incident": bytes.fromhex(advice.incident),
    }


def end_met(outlook: Outlook, disabled: str, advices: Sequence[Paper]) -> dict[str, Any]:
    """Overrules the register's idea of which way the train faces, where the crew has said otherwise."""
    train, going_to = outlook.state.find(disabled), advices[0].says.get("to") if advices else None
    if train is None or going_to not in outlook.section.ends or going_to != train.origin:
        return {}
    # On one train only, the register may not have heard that it had started back.
    if outlook.section.system == System.ONE_TRAIN:
        return {"meets": "front" if going_to == outlook.station else "rear"}
    return {"meets": None}


def injuries(believed: Mapping[str, Any]) -> dict[str, Any]:
    """The paper never says that nobody is hurt, because later word of an injury does not supersede it."""
    return {"hurt": believed["hurt"]} if believed.get("hurt") not in (None, "nobody-hurt") else {}


def in_place_of(old_digest: str, old: Mapping[str, Any], written: Mapping[str, Any]) -> dict[str, Any]:
    was = old.get("engine_km")
    return {"replaces": bytes.fromhex(old_digest), "was_km": was if was != written["engine_km"] else ""}


class ReliefForm(PlaceForm, AuthorityForm):
    advice_mark = HiddenField()
    train = train_field(N_("Assisting engine’s number"))
    escort = Options(N_("Who or what goes with it, to show where the train is?"))
    meets = Options("", default="")
    clear_to = Options(FIELDS["clear_to"].label)
    ends_checked = confirmation("")
    advices_seen = confirmation(N_("I have read the other advices above"))
    taken_back = confirmation(N_("I have taken the old paper back from the Loco Pilot"))
    way_checked = confirmation(
        N_("I have asked the messenger: the train is still there, with nothing between")
    )
    ready = confirmation(N_("The engine is ready to start"))

    def fit_to(self, outlook: Outlook, *, is_reissue: bool) -> None:
        section = outlook.section
        self.check_places_against(section)
        self.clear_to.offer((end, section.station(end).name_in(self.language)) for end in section.ends)
        self.escort.offer(_ESCORTS.get(section.system, ()))
        self.keep_only(
            escort=section.system in _ESCORTS,
            advices_seen=outlook.state.unsettled,
            taken_back=is_reissue,
            way_checked=outlook.apart or bool(outlook.state.restored),
        )

    def fill_from(
        self, advices: Sequence[Paper], mark: str = "", *, believed: Mapping[str, Any] | None = None
    ) -> None:
        self.advice_mark.data = mark
        self.fill_with(believed or (advices[0].says if advices else {}))

    def forget_what_was_checked(self) -> None:
        """These were ticked for an advice that has since changed."""
        for name in ("ends_checked", "advices_seen", "way_checked"):
            if name in self:
                self[name].data = False

    def ask_which_way(self, outlook: Outlook, disabled: str, advices: Sequence[Paper]) -> None:
        """Only where neither the register nor the crew's advice can tell. The answer is the end that help will meet."""
        section = outlook.section
        self.meets.label.text = self.words(
            N_("Which way was train {train} going when it stopped?"), train=disabled
        )
        self.meets.offer(
            [
                ("rear", self.words(N_("Outward, to {station}"), station=section.far.name_in(self.language))),
                (
                    "front",
                    self.words(
                        N_("On its way back, to {station}"), station=section.base.name_in(self.language)
                    ),
                ),
                ("", N_("Not known")),
            ]
        )
        is_said = advices and advices[0].says.get("to") in section.ends
        self.keep_only(meets=outlook.may_have_turned(disabled) and not is_said)

    def ask_about_the_ends(self, disabled: str, bearings: Mapping[str, Any]) -> None:
        """The engine's km and the last vehicle's may have changed places."""
        met = approach({**bearings, "engine_km": self.engine_km.data, "rear_km": self.rear_km.data})
        self.ends_checked.label.text = self.words(
            N_(
                "These km put the engine of train {train} behind its last vehicle. I have checked them, and they are as the crew gave them"
            ),
            train=disabled,
        )
        self.keep_only(ends_checked=met.near_km and not met.end)

    def particulars(self) -> dict[str, Any]:
        return super().particulars() | {"clear_to": self.clear_to.data}

    def event(self, outlook: Outlook, disabled: str, pilot_guard: str) -> Event:
        self.require_ticked("caution", "ends_checked")
        data = self.data
        if data.get("taken_back") is False:
            raise Problem(N_("First take the staff or paper back from the Loco Pilot."))
        return Event(
            "assist",
            outlook.now,
            outlook.station,
            data["train"],
            assists=disabled,
            speed=outlook.section.relief_speed,
            escort=data.get("escort", ""),
            ready=data["ready"],
            advices_seen=data.get("advices_seen", False),
            way_checked=data.get("way_checked", True),
            pilot_guard=pilot_guard,
        )
