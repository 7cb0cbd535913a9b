"""Every kind of entry, declared once.

The machine, the pages, the desk and the server's check of a desk's upload all read this table. A new kind needs a row
here, its handler, and its Hindi.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from typing import Literal

from crewapp.language import N_
from crewapp.rules.line import (
    corrections,
    custody,
    damage,
    departures,
    irregularities,
    presumptions,
    recoveries,
    relief_engines,
    restores,
    train_reports,
    unheralded,
    word,
)
from crewapp.rules.line.events import Event
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import SectionRules, State
from crewapp.rules.terms import PRECAUTION

Handler = Callable[[SectionRules, State, Event], State]


class Maker(Flag):
    # On the pages or at the desk.
    STATION = auto()
    PILOT_GUARD = auto()
    CONTROL = auto()
    # The server by itself, or a case file.
    REGISTER = auto()


@dataclass(frozen=True)
class EntryPage:
    """The one confirmation that makes a short entry."""

    title: str
    prompt: str = ""
    basis: str = PRECAUTION
    needs_remark: bool = False
    # A name from static/src/station/icons.ts.
    icon: str = "note"
    # More fields of `station.entry_form.ShortEntryForm` that it asks, and whose answers go into the remark.
    asks: tuple[str, ...] = ()
    remark_label: str = N_("Reason or details")


@dataclass(frozen=True)
class EntryKind:
    handler: Handler
    # How the log names it.
    words: str
    # The fields of `Event` that it cannot do without, and the others that it may have.
    needs: tuple[str, ...] = ()
    may_have: tuple[str, ...] = ()
    made_by: Maker = Maker.STATION
    page: EntryPage | None = None
    # Where a section's page offers it, whenever the machine would accept it. "train" is the card of each running train.
    menu: Literal["", "pressing", "other", "train"] = ""
    can_be_taken_back: bool = False
    may_be_late: bool = False
    # Both ends may have made it, or the need may have passed, with no harm to the line.
    may_lapse: bool = False

    @property
    def is_diary_only(self) -> bool:
        return self.handler is _diary_only


def apply(section: SectionRules, state: State, event: Event) -> State:
    return ENTRY_KINDS[event.do].handler(section, state, event)


def _apply_or_lapse(section: SectionRules, state: State, event: Event) -> State:
    try:
        return apply(section, state, event)
    except Objection:
        if not ENTRY_KINDS[event.do].may_lapse:
            raise
        return state


def _apply_as_logged(section: SectionRules, state: State, event: Event) -> State:
    """A merge keeps an entry that the machine refuses."""
    try:
        return apply(section, state, event)
    except Objection:
        return irregularities.in_spite_of_refusal(section, state, event)


def _diary_only(section: SectionRules, state: State, event: Event) -> State:
    return state


def _merged(section: SectionRules, state: State, event: Event) -> State:
    return event.result or state


def _take_back(section: SectionRules, state: State, event: Event) -> State:
    if not (event.mistake and ENTRY_KINDS[event.mistake.entry.do].can_be_taken_back):
        raise Objection("cannot-take-back")
    return without_the_mistake(section, state, event)


@revised
def without_the_mistake(section: SectionRules, state: State, event: Event) -> State:
    return corrections.take_back(_apply_or_lapse, section, state, event, as_logged=_apply_as_logged)


_WHO_AND_HOW = ("told_by", "told_how", "private_number")
_EITHER = Maker.STATION | Maker.PILOT_GUARD
_TRAIN = ("followed", "banker", "double_headed", "stops_in_section", "goods", "speed", "next_stop")

ENTRY_KINDS: dict[str, EntryKind] = {
    "authorise": EntryKind(
        departures.authorise,
        N_("Authority given"),
        ("station", "train"),
        (*_TRAIN, "ready", "staff_seen", "warned", "pilot_guard"),
        _EITHER,
    ),
    "depart": EntryKind(
        departures.depart,
        N_("Departed"),
        ("train",),
        ("in_hand", "had_left"),
        _EITHER,
        EntryPage(N_("Record the departure"), icon="train"),
        can_be_taken_back=True,
        may_be_late=True,
    ),
    "withdraw": EntryKind(
        departures.withdraw,
        N_("Authority withdrawn"),
        ("train",),
        made_by=_EITHER,
        page=EntryPage(
            N_("Withdraw the authority"),
            N_("First take the staff or paper back from the Loco Pilot."),
            needs_remark=True,
            icon="undo",
        ),
    ),
    "assist": EntryKind(
        relief_engines.assist,
        N_("Assisting engine authorised"),
        ("station", "train", "assists"),
        ("speed", "escort", "ready", "advices_seen", "way_checked", "pilot_guard"),
        _EITHER,
    ),
    "arrive": EntryKind(
        train_reports.arrive,
        N_("Arrived complete"),
        ("station", "train"),
        ("complete", "unheralded", "holds", "assists", "banker", "placed"),
        page=EntryPage(
            N_("Record the arrival"),
            N_(
                "Take the staff or paper from the Loco Pilot. A paper is cancelled by this entry. Cancel the paper itself too."
            ),
            icon="arrival",
        ),
        can_be_taken_back=True,
        may_be_late=True,
    ),
    "banker_back": EntryKind(
        train_reports.banker_back, N_("Rear engine back"), ("train",), made_by=Maker.REGISTER
    ),
    "disabled": EntryKind(
        train_reports.disabled,
        N_("Reported disabled"),
        ("train",),
        ("unheralded", "holds", "banker", "advice"),
        _EITHER,
        EntryPage(N_("Report it disabled"), N_("This blocks the section at both stations."), icon="bad"),
        can_be_taken_back=True,
    ),
    "recovered": EntryKind(
        recoveries.recovered,
        N_("Recovered with no help"),
        ("train",),
        page=EntryPage(
            N_("The train has recovered"),
            N_("It may move only at walking pace, behind a competent railway servant at least 400 m ahead."),
            "6.05",
            icon="good",
        ),
        menu="train",
        can_be_taken_back=True,
    ),
    "report_withdrawn": EntryKind(
        recoveries.report_withdrawn,
        N_("Report of disablement taken back"),
        ("train",),
        page=EntryPage(
            N_("Take the report back"),
            N_("Only if this train was never disabled. Say how you know."),
            needs_remark=True,
            icon="undo",
        ),
        menu="train",
    ),
    "relief_superseded": EntryKind(
        relief_engines.relief_superseded,
        N_("Assisting engine’s paper superseded"),
        ("train",),
        may_lapse=True,
    ),
    "advice_received": EntryKind(
        train_reports.advice_received, N_("Crew’s advice received"), ("advice",), ("train",)
    ),
    "advice_settled": EntryKind(
        train_reports.advice_settled, N_("Crew’s advice dealt with"), ("advice",), may_lapse=True
    ),
    "train_is_out": EntryKind(
        word.train_is_out,
        N_("Word from the other end: it is out there, complete"),
        ("station", "train"),
        ("placed",),
        page=EntryPage(
            N_("The other station says that it is out"),
            N_(
                "Only when its Station Master has himself told you that this train is at his station, complete."
            ),
            icon="telephone",
            asks=_WHO_AND_HOW,
        ),
        can_be_taken_back=True,
        may_be_late=True,
    ),
    "nothing_coming": EntryKind(
        word.nothing_coming,
        N_("Word from the other end: nothing is coming"),
        ("station",),
        page=EntryPage(
            N_("The other station says that nothing is coming"),
            N_(
                "Only when its Station Master has himself told you that nothing he sent is still in the section, and that he has no unused authority or obstruction."
            ),
            icon="telephone",
            asks=_WHO_AND_HOW,
        ),
        can_be_taken_back=True,
        may_be_late=True,
    ),
    "no_help_sent": EntryKind(
        word.recovered_with_no_help_sent,
        N_("Recovered, on word from the other end that no help was sent"),
        ("station", "train"),
        page=EntryPage(
            N_("It has recovered, and the other station has sent no help"),
            N_(
                "Only when its Station Master has himself told you that no assisting engine has an authority or is out. The train may move only at walking pace."
            ),
            icon="telephone",
            asks=_WHO_AND_HOW,
        ),
        can_be_taken_back=True,
    ),
    "line_unfit": EntryKind(
        damage.line_unfit,
        N_("Line reported damaged or blocked"),
        may_have=("advice",),
        page=EntryPage(
            N_("Report the line damaged or blocked"),
            N_("Only help and repair trains may go until someone records the line fit."),
            needs_remark=True,
            icon="bad",
        ),
        menu="other",
        can_be_taken_back=True,
    ),
    "line_fit": EntryKind(
        damage.line_fit,
        N_("Line recorded fit"),
        ("train",),
        page=EntryPage(
            N_("Record the line fit"),
            N_("Your railway may need a certificate first. Ordinary trains can go once this is recorded."),
            icon="good",
            asks=("vouched_by",),
        ),
        can_be_taken_back=True,
        may_lapse=True,
    ),
    "staff_received": EntryKind(
        custody.staff_received,
        N_("Staff or Pilot Guard received"),
        ("station",),
        ("train", "unheralded", "noted", "placed", "sent_by"),
        page=EntryPage(
            N_("Receive the staff or Pilot Guard"),
            N_("Record this only when you can see it, or him, at this station."),
            icon="staff",
        ),
        menu="pressing",
        can_be_taken_back=True,
        may_be_late=True,
    ),
    "obstruction_cleared": EntryKind(
        custody.obstruction_cleared,
        N_("Obstruction cleared"),
        ("station",),
        page=EntryPage(N_("The obstruction is cleared"), icon="good"),
        menu="pressing",
        can_be_taken_back=True,
    ),
    "staff_found": EntryKind(
        custody.staff_found,
        N_("Staff found"),
        ("station",),
        page=EntryPage(
            N_("The staff has been found"),
            N_(
                "Destroy any manuscript authority whose train has not started. If a duplicate was in use, return it to the divisional office."
            ),
            "SR 13.03(viii), (ix)",
            icon="staff",
        ),
        menu="pressing",
        can_be_taken_back=True,
    ),
    "duplicate_received": EntryKind(
        custody.duplicate_received,
        N_("Duplicate staff received"),
        ("station",),
        page=EntryPage(
            N_("Receive a duplicate staff"), N_("It must be marked Duplicate."), "SR 13.03(ix)", icon="staff"
        ),
        menu="pressing",
        can_be_taken_back=True,
    ),
    "depute": EntryKind(
        custody.depute,
        N_("Pilot Guard deputed"),
        ("station", "pilot_guard"),
        page=EntryPage(
            N_("Depute or relieve the Pilot Guard"),
            N_("A red dress or badge marks out the Pilot Guard."),
            "11.03",
            icon="people",
        ),
        menu="other",
    ),
    "staff_sent": EntryKind(
        custody.staff_sent,
        N_("Staff or Pilot Guard sent by road or on foot"),
        ("station",),
        page=EntryPage(
            N_("Send the staff or Pilot Guard by road or on foot"),
            needs_remark=True,
            icon="staff",
            remark_label=N_("Who carries it, and how?"),
        ),
        menu="other",
        can_be_taken_back=True,
        may_be_late=True,
    ),
    "obstruct": EntryKind(
        custody.obstruct,
        N_("Line obstructed outside the Home signal"),
        ("station",),
        page=EntryPage(
            N_("Obstruct the line outside the Home signal"),
            N_("No train can be authorised until it is cleared."),
            needs_remark=True,
            icon="warn",
        ),
        menu="other",
        can_be_taken_back=True,
    ),
    "staff_lost": EntryKind(
        custody.staff_lost,
        N_("Staff lost"),
        ("station",),
        page=EntryPage(
            N_("Report the staff lost"),
            N_("The next page has the report for the Divisional Operating Manager."),
            needs_remark=True,
            icon="staff",
        ),
        menu="other",
        can_be_taken_back=True,
    ),
    "note": EntryKind(
        _diary_only,
        N_("Note"),
        made_by=_EITHER,
        page=EntryPage(N_("Write a note in the diary"), needs_remark=True),
        menu="other",
    ),
    "irregularity": EntryKind(
        irregularities.irregularity,
        N_("Irregularity"),
        page=EntryPage(
            N_("Record an irregularity"),
            N_(
                "Say what really happened. The section then gives no authority until a controller records where the staff and every train are."
            ),
            needs_remark=True,
            icon="incident",
        ),
        menu="other",
    ),
    "renumber": EntryKind(
        corrections.renumber,
        N_("Train number corrected"),
        ("train", "renamed"),
        made_by=_EITHER,
        page=EntryPage(N_("Correct the train’s number"), needs_remark=True),
        may_lapse=True,
    ),
    "relay_advice": EntryKind(
        _diary_only,
        N_("Advice passed to the base station"),
        ("station",),
        page=EntryPage(
            N_("I have passed the advice to the base station"),
            N_("Only the base station may let a second engine in."),
            "13.04(2)(a)",
            icon="telephone",
        ),
    ),
    "take_back": EntryKind(_take_back, N_("Entry taken back"), may_have=("mistake",), made_by=_EITHER),
    "hand_over_charge": EntryKind(_diary_only, N_("Charge handed over"), ("station",)),
    "reconcile": EntryKind(
        irregularities.reconcile,
        N_("Control stated where the staff and trains are"),
        may_have=("placed", "duplicate"),
        made_by=Maker.CONTROL,
    ),
    "restored": EntryKind(
        restores.restored,
        N_("Held after a restore from a backup"),
        may_have=("placed",),
        made_by=Maker.REGISTER,
    ),
    "confirmed": EntryKind(
        restores.confirmed,
        N_("Staff and trains confirmed to be as shown"),
        ("advice",),
        made_by=Maker.STATION | Maker.CONTROL,
        may_lapse=True,
    ),
    "departure_retimed": EntryKind(
        irregularities.departure_retimed,
        N_("Departure’s time adjusted to the server’s clock"),
        ("train",),
        ("was_dated", "left_at"),
        Maker.REGISTER,
    ),
    "presumed_out": EntryKind(
        presumptions.presumed_out,
        N_("Presumed out, while its station’s desk is silent"),
        ("station",),
        ("placed",),
        Maker.REGISTER,
    ),
    "heard_from": EntryKind(
        unheralded.heard_from, N_("All of its desk’s entries have come"), ("station",), made_by=Maker.REGISTER
    ),
    "merged": EntryKind(
        _merged, N_("The desk’s entries taken in"), ("station",), ("result",), Maker.REGISTER
    ),
}
DIARY_ONLY = tuple(do for do, kind in ENTRY_KINDS.items() if kind.is_diary_only)
