"""Two ends that have worked apart: one order for all their entries, found by cause and not by clock.

Each source's own order is kept, and an entry comes after all that its author had seen. Among such orders, one is sought
in which the machine accepts every entry, and which presumes the fewest unannounced trains.
Clocks only choose what is tried first.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from crewapp.rules.line import presumptions
from crewapp.rules.line.corrections import follows_from, withdrawn_unused
from crewapp.rules.line.custody import may_come_on_the_train
from crewapp.rules.line.events import Event
from crewapp.rules.line.irregularities import in_spite_of_refusal
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.machine import Accepted, judge
from crewapp.rules.line.state import Movement, SectionRules, Staff, State
from crewapp.rules.line.unheralded import is_heralded
from crewapp.rules.line.word import train_meant

# So many orders are tried without getting further, before an entry is taken to fit in none.
_PATIENCE = 3000


@dataclass(frozen=True)
class Happening:
    event: Event
    # Its number in the section's log, and the last number that its author had seen.
    seq: int
    knew: int
    # The desk that it was made at. Empty for the register's own pages.
    source: str = ""
    # The latest that it can truly have been, whatever the desk's clock said.
    latest: int = 0
    # An entry that this one takes back, or repeats and so stands in for.
    undoes: int = 0


@dataclass(frozen=True)
class Step:
    happening: Happening
    before: State
    after: State
    is_lawful: bool = True
    # What had to be presumed out of the section first.
    presumed_out: tuple[Movement, ...] = ()


@dataclass(frozen=True)
class Merged:
    state: State
    steps: list[Step]
    # Arrivals from a station whose entries have all come, and which has no such train. The number may be a slip.
    never_sent: Sequence[Step] = ()


def _as_meant(happenings: Sequence[Happening]) -> list[Happening]:
    """An entry that was taken back is left out, so anything that rested on it will fit in no order."""
    meant = {happening.seq: happening for happening in happenings}
    for happening in happenings:
        mistake, undone = happening.event.mistake, meant.get(happening.undoes)
        if undone:
            instead = mistake.instead if mistake else None
            meant[undone.seq] = replace(undone, event=instead or Event("note", undone.event.at))
        if undone and mistake:
            since = [meant[seq] for seq in sorted(meant) if undone.seq < seq < happening.seq]
            places = withdrawn_unused([one.event for one in since])
            for void in (
                one for n, one in enumerate(since) if n in places or follows_from(one.event, mistake.entry)
            ):
                meant[void.seq] = replace(void, event=Event("note", void.event.at))
        if mistake:
            # One from before the last shared state cannot be judged again here.
            meant[happening.seq] = replace(
                happening, event=Event("note" if undone else "irregularity", happening.event.at)
            )
    return sorted(meant.values(), key=lambda happening: happening.seq)


Places = tuple[int, ...]


def _is_another_journey(section: SectionRules, state: State, event: Event) -> bool:
    """A train's messenger, or the station's own come back, does not bring what the other end has sent."""
    if event.do != "staff_received" or not event.apart or event.unheralded:
        return False
    if not event.sent_by and may_come_on_the_train(section, state, event.station):
        return False
    by_road = Staff("road", event.sent_by or event.station)
    return state.staff != (Staff("train", event.train) if event.train else by_road)


class _Orders:
    def __init__(self, section: SectionRules, happenings: Sequence[Happening]) -> None:
        by_source: dict[str, list[Happening]] = defaultdict(list)
        for happening in happenings:
            by_source[happening.source].append(happening)
        self.section, self.chains = section, list(by_source.values())
        self.end = tuple(map(len, self.chains))

    def ready(self, places: Places, state: State) -> list[tuple[Happening, Places]]:
        """Each source's next entry, if all that its author knew has been taken. The likeliest first."""
        heads = [
            (chain[place], number)
            for number, (chain, place) in enumerate(zip(self.chains, places, strict=True))
            if place < len(chain)
        ]
        first = min((head.seq for head, _number in heads), default=0)
        ready = [
            (head, (*places[:n], places[n] + 1, *places[n + 1 :])) for head, n in heads if head.knew < first
        ]
        diary = [one for one in ready if ENTRY_KINDS[one[0].event.do].is_diary_only]
        return diary[:1] or sorted(
            ready, key=lambda one: (self._presumes(state, one[0].event), one[0].event.at, one[0].seq)
        )

    def _presumes(self, state: State, event: Event) -> bool:
        """Whether it needs something to have been sent that no entry so far records."""
        if event.do == "train_is_out":
            return train_meant(self.section, state, event) is not None
        return _is_another_journey(self.section, state, event) or (
            event.unheralded and not is_heralded(self.section, state, event)
        )

    def _turns_up(self, places: Places, state: State, event: Event) -> bool:
        """A lost staff needs no sending, unless the other end's entries go on to find it."""
        to_come = (
            later.event for chain, place in zip(self.chains, places, strict=True) for later in chain[place:]
        )
        return (event.do, event.unheralded, state.staff.place) == (
            "staff_received",
            True,
            "lost",
        ) and not any(later.do == "staff_found" and later.station != event.station for later in to_come)

    def _is_too_early(self, places: Places, state: State, happening: Happening) -> bool:
        """Word that a train is out never comes before what the other end had itself entered about that train."""
        event = happening.event
        if event.do != "train_is_out":
            return _is_another_journey(self.section, state, event)
        return self._presumes(state, event) and any(
            later.event.train == event.train
            and later.event.do in ("arrive", "disabled")
            and later.event.station != event.station
            for chain, place in zip(self.chains, places, strict=True)
            for later in chain[place:]
            if later.source != happening.source and later.knew < happening.seq
        )

    def lawful(
        self, places: Places, state: State, ahead: tuple[str, ...], silent: Collection[str]
    ) -> Iterator[tuple[Step, Places]]:
        """`ahead` has the stations that may have seen more than the other end's entries yet tell."""
        for happening, then in self.ready(places, state):
            event = happening.event
            if event.station in ahead:
                must_wait = self._is_too_early(places, state, happening)
            else:
                must_wait = self._presumes(state, event) and not self._turns_up(places, state, event)
            if must_wait:
                continue
            if (step := self.take(state, happening)).is_lawful:
                yield step, then
            is_from_silence = event.station and self.section.other_end(event.station) in silent
            if is_from_silence and (out := presumptions.shown_to_be_out(self.section, state, event)):
                step = self.take(presumptions.without(self.section, state, event, out), happening)
                if step.is_lawful:
                    yield replace(step, before=state, presumed_out=out), then

    def take(self, state: State, happening: Happening) -> Step:
        event = happening.event
        outcome = judge(self.section, state, event)
        if not isinstance(outcome, Accepted):
            if ENTRY_KINDS[event.do].may_lapse:
                return Step(happening, state, state)
            return Step(happening, state, in_spite_of_refusal(self.section, state, event), False)
        is_lawful = state.irregular or event.do == "irregularity" or not outcome.state.irregular
        return Step(happening, state, outcome.state, is_lawful)


def _furthest(
    orders: _Orders, places: Places, state: State, ahead: tuple[str, ...], silent: Collection[str] = ()
) -> list[tuple[Step, Places]]:
    """The longest lawful order from here, by a search that goes back on a choice which leads nowhere."""
    path: list[tuple[Step, Places]] = []
    best: list[tuple[Step, Places]] = []
    shared, fruitless, tried = 0, 0, set()
    choices = [orders.lawful(places, state, ahead, silent)]
    while choices and fruitless < _PATIENCE and not (best and best[-1][1] == orders.end):
        choice = next(choices[-1], None)
        if choice is None:
            choices.pop()
            del path[-1:]
            shared = min(shared, len(path))
        elif (reached := (choice[1], choice[0].after)) not in tried:
            tried.add(reached)
            path.append(choice)
            choices.append(orders.lawful(*reached, ahead, silent))
            fruitless += 1
            if len(path) > len(best):
                best[shared:], shared, fruitless = path[shared:], len(path), 0
    return best


def _presuming_least(
    orders: _Orders, places: Places, state: State, silent: Collection[str]
) -> list[tuple[Step, Places]]:
    base, far = orders.section.base, orders.section.far
    best: list[tuple[Step, Places]] = []
    for ahead in ((), (base,), (far,), (base, far)):
        best = max(best, _furthest(orders, places, state, ahead), key=len)
        if best and best[-1][1] == orders.end:
            return best
    # Only if it explains everything: in an irregularity, Control must be shown every train.
    presumed = _furthest(orders, places, state, (base, far), silent) if silent else []
    return presumed if presumed and presumed[-1][1] == orders.end else best


def merge(
    section: SectionRules,
    shared: State,
    happenings: Sequence[Happening],
    *,
    silent: Collection[str] = (),
    heard: Collection[str] = (),
) -> Merged:
    """`shared` is the last state that every author had seen. What no order makes lawful is kept, as an irregularity.

    `silent` has any station whose desk may hold more entries: see `presumptions`. `heard` has any whose desk holds none.
    """
    orders, state = _Orders(section, _as_meant(happenings)), shared
    places, steps = (0,) * len(orders.chains), []
    while places != orders.end:
        # While the section is irregular, no order makes a permission lawful, so none is sought.
        found = [] if state.irregular else _presuming_least(orders, places, state, silent)
        if not found:
            happening, then = orders.ready(places, state)[0]
            found = [(orders.take(state, happening), then)]
        steps += [step for step, _places in found]
        state, places = found[-1][0].after, found[-1][1]
    never_sent = _never_sent(section, steps, heard)
    if any(map(_takes_the_staff_from_a_station, never_sent)):
        state = replace(state, irregular=True)
    return Merged(_with_a_full_interval(state, steps), steps, never_sent)


def _never_sent(section: SectionRules, steps: list[Step], heard: Collection[str]) -> list[Step]:
    restated = max((n for n, step in enumerate(steps) if step.happening.event.do == "reconcile"), default=0)
    return [
        step
        for step in steps[restated:]
        if (event := step.happening.event).do == "arrive"
        and event.unheralded
        and section.other_end(event.station) in heard
        and not (step.before.waiting_as(event.train) or is_heralded(section, step.before, event))
    ]


def _takes_the_staff_from_a_station(step: Step) -> bool:
    """Then each end believes that it has the staff."""
    was, here = step.before.staff, step.happening.event.station
    return was.place == "station" and was.at != here and step.after.staff.is_at(here)


def _with_a_full_interval(state: State, steps: list[Step]) -> State:
    """A desk's slow clock must not shorten the 15 minutes after its last train."""
    last = state.last_departure
    departed = next(
        (step for step in reversed(steps) if step.after.last_departure != step.before.last_departure), None
    )
    if last is None or departed is None or departed.happening.latest <= last.at:
        return state
    return replace(state, last_departure=replace(last, at=departed.happening.latest))
