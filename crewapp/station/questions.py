"""What a station is asked before an entry that contradicts what it knew, or changes more than it names.

An ordinary day raises none of these: a question that is asked every time stops being read.
"""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from crewapp.clock import time_text
from crewapp.language import N_, translate
from crewapp.rules.line import Accepted, Event, Movement, State, judge
from crewapp.rules.line.journeys import movements
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.unheralded import NOTHING, is_heralded
from crewapp.rules.terms import PAPERS, System
from crewapp.station.drawing import Picture, section_picture
from crewapp.station.outlook import Outlook
from crewapp.station.wording import event_of, label, staff_text

_Doubt = tuple[str, dict[str, object]]
_SHORTEST_WITH_A_SLIP = 3


@dataclass(frozen=True)
class Question:
    doubts: list[str]
    # The line as it would be after the entry.
    picture: Picture
    # He answers with this, so that an answer counts only for the entry and the doubts that he saw.
    mark: str


class Questioned(Exception):
    def __init__(self, question: Question) -> None:
        self.question = question


def is_one_slip_from(typed: str, known: str) -> bool:
    """One character wrong, missing or extra, or two that have changed places."""
    short, long = sorted((typed, known), key=len)
    if typed == known or len(long) < _SHORTEST_WITH_A_SLIP:
        return False
    if len(short) < len(long):
        return any(long[:place] + long[place + 1 :] == short for place in range(len(long)))
    differing = sum(one != other for one, other in zip(typed, known, strict=True))
    return differing == 1 or (differing == 2 and sorted(typed) == sorted(known))


def last_arrival(outlook: Outlook, station: str, train: str = "") -> Event | None:
    """The latest at that station, of any train or of the one named, that has not been taken back."""
    taken_back: list[str] = []
    for entry in outlook.latest_entries:
        event = event_of(entry) if entry.do in ("arrive", "take_back") else None
        if event is None or event.station != station or train not in ("", event.train):
            continue
        if event.mistake is None and event.train not in taken_back:
            return event
        if event.mistake is None:
            taken_back.remove(event.train)
        elif event.mistake.entry.do == "arrive" and not event.mistake.instead:
            taken_back.append(event.mistake.entry.train)
    return None


def _about_a_stranger(outlook: Outlook, event: Event, after: State) -> Iterator[_Doubt]:
    """It is entered as having come from the other end, unheard of."""
    state, is_arrival = outlook.state, event.do == "arrive"
    could_be_it = outlook.could_come_in if is_arrival else movements(state)
    for known in (one for one in could_be_it if one.train not in (event.train, event.assists)):
        if is_one_slip_from(event.train, known.train):
            yield (
                N_("{train} is one slip away from {known}, which is in the section."),
                {"known": known.train},
            )
        elif is_arrival and known.is_rear_engine:
            yield (
                N_("The rear engine {known} is still out. If this is it, record that one."),
                {"known": known.train},
            )
        elif is_arrival:
            yield (
                N_("Train {known} could be the next to come in. If this is it, record that one."),
                {"known": known.train},
            )
    least = outlook.section.running_minutes * 60
    for gone in (one for one in state.on_line if one.train == event.train or not after.find(one.train)):
        if gone.origin == outlook.station and outlook.now - (gone.departed_at or 0) < least:
            values = {"known": gone.train, "time": time_text(gone.departed_at or 0)}
            yield N_("Train {known} left here at {time}, and can hardly have got through yet."), dict(values)
        elif not is_arrival or gone.origin != outlook.station:
            yield N_("This takes train {known} off the line."), {"known": gone.train}
    last = last_arrival(outlook, outlook.station)
    if last and last.train == event.train and (not is_arrival or outlook.now - last.at < least):
        yield N_("Train {train} was recorded in here at {time}."), {"time": time_text(last.at)}


def _about_a_known_train(outlook: Outlook, event: Event, known: Movement, language: str) -> Iterator[_Doubt]:
    one_train = outlook.section.system == System.ONE_TRAIN
    if (
        event.do == "arrive"
        and not one_train
        and known not in outlook.could_come_in
        and known.stage == "running"
    ):
        yield N_("Train {train} left this station, and was not to come back."), {}
    if event.do == "arrive" and event.complete and known.trouble and not outlook.is_being_helped(known.train):
        yield N_("Train {train} is disabled or has left vehicles behind, and no help is recorded."), {}
        if (unused := outlook.state.waiting) and unused.assists == known.train:
            yield (
                N_(
                    "Engine {known} is not recorded as having left. If it has been out, first record its departure."
                ),
                {"known": unused.train},
            )
    held = (*(["ticket"] if event.banker else []), event.holds)
    if event.holds not in ("", NOTHING) and known.tokens and set(held) != set(known.tokens):
        given = ", ".join(label(token, language) for token in known.tokens)
        yield N_("The register says that train {train} was given: {given}."), {"given": given}
    staff = outlook.state.staff
    has_brought_it = event.do == "arrive" and known.takes_staff and event.holds in known.tokens
    if has_brought_it and event.holds not in PAPERS and not staff.is_on(known.train):
        place = staff_text(staff, language)
        yield (
            N_("The register does not have the staff or Pilot Guard on train {train}. It says: {place}."),
            {"place": place},
        )
    is_making_for_here = known.origin != outlook.station and not (known.may_come_back or known.trouble)
    if event.do == "train_is_out" and is_making_for_here:
        yield N_("Train {train} was coming here. This records that it went back."), {}
    running = outlook.now - (known.departed_at or 0)
    if event.do == "train_is_out" and not known.trouble and running < outlook.section.running_minutes * 30:
        values = {"known": known.train, "time": time_text(known.departed_at or 0)}
        yield N_("Train {known} left at {time}, and can hardly be out yet."), dict(values)


def _is_known_to_be_elsewhere(outlook: Outlook) -> bool:
    """Apart, a station knows only that the staff is on a train which has yet to come in."""
    staff = outlook.state.staff
    if staff.place == "train" and (holder := outlook.state.find(staff.at)) and outlook.is_expected(holder):
        return True
    return staff.place == "station" and (outlook.is_in_touch or not outlook.apart)


def _doubts(outlook: Outlook, event: Event, after: State, language: str) -> Iterator[_Doubt]:
    before = outlook.state
    if event.mistake:
        since = [later for later in event.mistake.since if not ENTRY_KINDS[later.do].is_diary_only]
        if event.mistake.entry.do == "depart" and since:
            yield (
                N_(
                    "More has been recorded since, and this says that train {train} never left. If only its number was wrong, do not take it back."
                ),
                {},
            )
        if (
            after.waiting
            and not after.waiting.papers_say
            and any(one.papers_say == after.waiting.train != one.train for one in movements(before))
            and not before.waiting_as(after.waiting.train)
        ):
            yield (
                N_(
                    "Its paper says {train}, so it gets that number back. To change it, withdraw the authority and give a new one."
                ),
                {},
            )
        if after.irregular and not before.irregular:
            yield (
                N_(
                    "A later entry rests on this one, so the section will be held until Control restates it. If the later entry was wrong too, first take that back, and withdraw any authority."
                ),
                {},
            )
        return
    known = before.find(event.train) or before.waiting_as(event.train)
    is_stranger = event.unheralded and event.do in ("arrive", "disabled")
    if known and not (is_stranger and known.origin == outlook.station):
        yield from _about_a_known_train(outlook, event, known, language)
    is_expected = before.waiting_as(event.train) or is_heralded(outlook.section.rules, before, event)
    if is_stranger and not is_expected:
        yield from _about_a_stranger(outlook, event, after)
    if event.do == "arrive" and event.holds == NOTHING and before.staff.is_on(event.train):
        yield N_("Train {train} had the staff or Pilot Guard. This records that it has come without."), {}
        if after.staff.place == "lost":
            yield N_("The staff will be recorded as lost."), {}
    if (
        event.do == "staff_received"
        and event.unheralded
        and not event.noted
        and _is_known_to_be_elsewhere(outlook)
    ):
        yield (
            N_("The register does not have it on its way here by road. It says: {place}."),
            {"place": staff_text(before.staff, language)},
        )
    if after.irregular and not before.irregular and event.do != "irregularity":
        yield (
            N_(
                "That cannot lawfully have happened here. Is this the right section? If you record it, the section is held until Control restates it."
            ),
            {},
        )


def _in_words(found: Iterable[_Doubt], event: Event, language: str) -> list[str]:
    return [translate(words, language, train=event.train, **values) for words, values in found]


def doubts_about(outlook: Outlook, event: Event, after: State, language: str) -> list[str]:
    return _in_words(_doubts(outlook, event, after, language), event, language)


def require_meant(outlook: Outlook, event: Event, answer: str, language: str) -> None:
    """Raises Questioned, unless there is nothing to ask or `answer` is the mark of this very question."""
    if event.do not in ("arrive", "disabled", "staff_received", "train_is_out", "take_back"):
        return
    outcome = judge(outlook.section.rules, outlook.state, event)
    if not isinstance(outcome, Accepted):
        return
    found = list(_doubts(outlook, event, outcome.state, language))
    about = [(words, values.get("known")) for words, values in found]
    mark = hashlib.sha256(repr((replace(event, at=0, advice=""), about)).encode()).hexdigest()[:12]
    if found and answer != mark:
        doubts = _in_words(found, event, language)
        raise Questioned(Question(doubts, section_picture(outlook.section, outcome.state, language), mark))
