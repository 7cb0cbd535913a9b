"""What follows from one entry for papers, numbers and breakdowns.

This is the only place that works it out. The server's tables and a desk's memory each apply the list of changes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from crewapp.rules.line.events import Event
from crewapp.rules.line.journeys import Account, Journey, PaperStatus, began_at, journey_id, movements
from crewapp.rules.line.merges import Step
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.state import Movement, SectionRules, State
from crewapp.rules.terms import System

# More than the entries that can still be taken back are able to end.
_ENDED_JOURNEYS_KEPT = 12


@dataclass(frozen=True)
class PapersChanged:
    journey: str
    status: PaperStatus


@dataclass(frozen=True)
class NumberCorrected:
    journey: str
    was: str
    train: str


@dataclass(frozen=True)
class BreakdownOpened:
    journey: str
    train: str


@dataclass(frozen=True)
class BreakdownConcerned:
    """The entry belongs in the story of this breakdown."""

    journey: str


@dataclass(frozen=True)
class BreakdownClosed:
    journey: str
    train: str


Change = PapersChanged | NumberCorrected | BreakdownOpened | BreakdownConcerned | BreakdownClosed


@dataclass(frozen=True)
class Consequences:
    account: Account
    # The journey that the entry names, if any.
    about: str
    changes: list[Change]


def consequences_of(section: SectionRules, account: Account, step: Step) -> Consequences:
    """`account` is as it stood before the step."""
    journeys, about = _journeys_after(section, account, step)
    after = Account(journeys, _unsent_staff(account, step))
    changes: list[Change] = []
    earlier = {one.id: one for one in account.journeys}
    for journey in journeys:
        was = earlier.get(journey.id) or replace(journey, status="issued")
        if was.status != journey.status:
            changes.append(PapersChanged(journey.id, journey.status))
        if was.train != journey.train:
            changes.append(NumberCorrected(journey.id, was.train, journey.train))
    changes += _breakdown_changes(account, after, step, about)
    return Consequences(after, about.id if about else "", changes)


def breakdowns_in(state: State, account: Account) -> dict[str, str]:
    """Each one's number, by its journey. A breakdown lasts until both the train and its assisting engine are out."""
    trains = (train for one in state.on_line for train in (one.trouble and one.train, one.assists) if train)
    return {journey.id: journey.train for journey in map(account.of_train, trains) if journey}


def _breakdown_changes(was: Account, now: Account, step: Step, about: Journey | None) -> Iterator[Change]:
    before, after = breakdowns_in(step.before, was), breakdowns_in(step.after, now)
    for journey, train in (before | after).items():
        if journey not in before:
            yield BreakdownOpened(journey, train)
        is_its_own = about is None or journey in (about.id, about.assists)
        if is_its_own or (journey in before) != (journey in after):
            yield BreakdownConcerned(journey)
        if journey not in after:
            yield BreakdownClosed(journey, train)


def _unsent_staff(account: Account, step: Step) -> int:
    if step.happening.event.do in ("staff_received", "staff_found"):
        return step.happening.seq if step.before.staff.is_at(step.after.unsure) else 0
    return account.unsent_staff if step.after.unsure else 0


def _numbers_before(section: SectionRules, step: Step) -> dict[str, str]:
    """For each train that was there before the entry too, its number then, by its number now."""
    event = step.happening.event
    may_turn = event.do in ("depart", "reconcile") or (event.mistake and section.system == System.ONE_TRAIN)
    unclaimed, numbers = {one.train: one for one in movements(step.before)}, {}
    # A train keeps its number, unless that was corrected. Then only the number on its papers stays.
    for name_of in (lambda one: one.train, lambda one: one.papers_say or one.train):
        for new in (one for one in movements(step.after) if one.train not in numbers):
            for old in unclaimed.values():
                if name_of(old) == name_of(new) and (may_turn or old.origin == new.origin):
                    numbers[new.train] = unclaimed.pop(old.train).train
                    break
    return numbers


def _journeys_after(
    section: SectionRules, account: Account, step: Step
) -> tuple[tuple[Journey, ...], Journey | None]:
    """Every journey that is remembered, and the one that the entry names."""
    event, seq, numbers = step.happening.event, step.happening.seq, _numbers_before(section, step)
    was = {
        old.train: account.of_train(old.train) or _begun(account, 0, old) for old in movements(step.before)
    }
    going_on = {was[old].id for old in numbers.values()}
    # A journey that a wrong entry began never happened.
    never = step.happening.undoes if event.mistake and not event.mistake.instead else None
    ended = {
        one.id: one
        for one in (*account.journeys, *was.values())
        if one.id not in going_on and began_at(one.id) != never
    }
    running: dict[str, Journey] = {}
    for movement in movements(step.after):
        if movement.train in numbers:
            journey = replace(was[numbers[movement.train]], train=movement.train)
        else:
            resumed = _resumed(ended, was, event, movement.train)
            journey = ended.pop(resumed.id) if resumed else _begun(account, seq, movement)
        is_back = movement.train not in numbers or movement.train == event.train
        running[movement.train] = _while_running(section, journey, movement, event, is_back=is_back)
    about = running.get(event.renamed or event.train) or _named(account, ended, was, step)
    if about and about.id not in (one.id for one in running.values()) and began_at(about.id) != never:
        ended.pop(about.id, None)
        ended[about.id] = about
    passed = {was[one.train].id for one in step.before.on_line}
    fates = [
        _once_ended(one, step, is_named=one is about, was_out=one.id in passed) for one in ended.values()
    ]
    kept = (
        one
        for n, one in enumerate(fates, -len(fates))
        if n >= -_ENDED_JOURNEYS_KEPT or one.status == "issued"
    )
    return (*kept, *running.values()), about


def _begun(account: Account, seq: int, train: Movement | Event) -> Journey:
    helped = account.of_train(train.assists) if train.assists else None
    return Journey(journey_id(seq, train.train), train.train, assists=helped.id if helped else "")


def _resumed(ended: dict[str, Journey], was: dict[str, Journey], event: Event, train: str) -> Journey | None:
    """A train that is back because its arrival was taken back, or that an irregularity had left unplaced on its paper."""
    off_the_line = (
        one for one in reversed(ended.values()) if one.train == train and one is not was.get(train)
    )
    last = next(off_the_line, None)
    is_new = event.do in ("authorise", "assist")
    return last if last and not is_new and (event.mistake or last.status == "issued") else None


def _named(
    account: Account, ended: dict[str, Journey], was: dict[str, Journey], step: Step
) -> Journey | None:
    """For an entry whose train is not in the section afterwards."""
    event = step.happening.event
    known = step.before.find(event.train) or step.before.waiting_as(event.train)
    if known and not (event.unheralded and known.origin == event.station):
        return was[event.train]
    if event.do in ("authorise", "assist", "arrive"):
        return _resumed(ended, was, event, event.train) or _begun(account, step.happening.seq, event)
    return account.of_train(event.train) if event.do in ("take_back", "line_fit") else None


def _while_running(
    section: SectionRules, journey: Journey, movement: Movement, event: Event, *, is_back: bool
) -> Journey:
    """A train that comes in incomplete gives its paper up too. On one train only, that is done at the base station."""
    if (event.do, event.train) == ("arrive", movement.train):
        is_given_up = section.system != System.ONE_TRAIN or event.station == section.base
        return replace(journey, status="cancelled") if is_given_up else journey
    has_come_in = movement.trouble == "incomplete" and movement.stage != "at-far-end"
    return replace(journey, status="issued") if event.mistake and is_back and not has_come_in else journey


def _once_ended(journey: Journey, step: Step, *, is_named: bool, was_out: bool) -> Journey:
    """An arrival gives a paper up (12.09). One that the register no longer stands behind is withdrawn."""
    event = step.happening.event
    if journey.status != "issued":
        return journey
    # What has come from the other end shows that it got there.
    is_shown = was_out and (event.unheralded or event.do == "nothing_coming")
    if is_shown or (is_named and event.do in ("arrive", "train_is_out")):
        return replace(journey, status="cancelled")
    # Until Control has restated the section, a train that the register could not place may be out on its paper.
    is_unplaced = step.after.irregular and not (is_named and event.do == "withdraw")
    return journey if is_unplaced else replace(journey, status="withdrawn")
