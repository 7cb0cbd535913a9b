"""A wrong tap: an entry is taken back or put right by a new one, and nothing is rubbed out."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from crewapp.rules.line.events import Event
from crewapp.rules.line.recoveries import require_no_unknown_relief
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import Movement, SectionRules, Staff, State, rear_engine_of
from crewapp.rules.terms import PAPERS, System

# Each of these replaces the whole state, so it cannot be judged again without an earlier entry.
RESTATING = frozenset(("take_back", "reconcile", "configure", "merged", "restored"))

_Apply = Callable[[SectionRules, State, Event], State]


def withdrawn_unused(events: Sequence[Event]) -> set[int]:
    """The places of each authority that was withdrawn before anything came of it, and of its withdrawal.

    Such a pair moved nothing, so it does not rest on an earlier entry that is taken back.
    """
    places: set[int] = set()
    given: dict[str, int] = {}
    for place, event in enumerate(events):
        earlier = given.pop(event.train, None)
        if event.do in ("authorise", "assist"):
            given[event.train] = place
        elif event.do == "withdraw" and earlier is not None:
            places |= {earlier, place}
    return places


def follows_from(later: Event, report: Event) -> bool:
    """Whether the line is held only because of that report of a breakdown, so that the two are taken back together."""
    return later.do == "line_unfit" and later.advice == report.advice != ""


def take_back(
    apply: _Apply, section: SectionRules, state: State, event: Event, *, as_logged: _Apply | None = None
) -> State:
    """Everything since is judged again without it. If any of that could not then have happened, it is an irregularity.

    `as_logged` retraces what the register believed, where that included entries which `apply` refuses.
    """
    mistake, retrace = event.mistake, as_logged or apply
    if not mistake or RESTATING & {later.do for later in mistake.since}:
        raise Objection("cannot-take-back")
    truth = apply(section, mistake.before, mistake.instead) if mistake.instead else mistake.before
    believed = retrace(section, mistake.before, mistake.entry)
    around = truth, believed
    # It may have taken other trains off the line than the one that it names.
    removed = {m.train for m in truth.on_line if not believed.find(m.train)}
    still_out = tuple(
        m for m in truth.on_line if m.train in (mistake.entry.train, *removed) and not state.find(m.train)
    )
    is_breakdown = mistake.entry.do == "disabled" and not mistake.entry.unheralded
    if is_breakdown and section.system == System.ONE_TRAIN and not mistake.on_word:
        # No staff keeps this train and a relief engine apart.
        require_no_unknown_relief(section, state, event)
    void = withdrawn_unused(mistake.since)
    try:
        for later in (one for place, one in enumerate(mistake.since) if place not in void):
            # A line that was recorded fit in the belief that this train was off it is held again.
            stranded = truth.find(later.train) if later.do == "line_fit" else None
            if (stranded and stranded.trouble) or follows_from(later, mistake.entry):
                believed = retrace(section, believed, later)
                continue
            truth, believed = apply(section, truth, later), retrace(section, believed, later)
            was_given = later.do in ("authorise", "assist") and believed.waiting_as(later.train)
            if was_given and truth.waiting != believed.waiting:
                raise Objection("cannot-take-back")
    except Objection:
        station = mistake.entry.station
        # What this station has sent since is nearer to it than a train that never came.
        sent = sum(m.origin == station and not mistake.before.find(m.train) for m in state.on_line)
        place = sent if mistake.entry.do == "arrive" else 0
        place = place if station == section.base else len(state.on_line) - place
        on_line = (*state.on_line[:place], *still_out, *state.on_line[place:])
        held = replace(state, on_line=on_line, irregular=True)
        return _without_its_own_effect(held, *around)
    if state.irregular and not believed.irregular:
        # The irregularity was not this entry's doing.
        truth = replace(truth, irregular=True)
    was, is_now = state.last_departure, truth.last_departure
    if was and is_now and replace(was, at=is_now.at) == is_now and was_lengthened(section, state, believed):
        return replace(truth, last_departure=was)
    return truth


@revised
def was_lengthened(section: SectionRules, state: State, believed: State) -> bool:
    """Whether a merge, and no entry, has moved the start of the 15 minutes."""
    return state.last_departure != believed.last_departure


def _without_its_own_effect(state: State, without: State, with_it: State) -> State:
    """Whatever is still just as the wrong entry left it is put back, and so is a staff that it never brought."""
    on_line = tuple(
        (without.find(one.train) or one) if one == with_it.find(one.train) else one for one in state.on_line
    )
    never_came = without.staff != with_it.staff and any(without.staff.is_on(one.train) for one in on_line)
    staff = without.staff if never_came or state.staff == with_it.staff else state.staff
    return replace(state, on_line=on_line, staff=staff)


def renumber(section: SectionRules, state: State, event: Event) -> State:
    unused = state.waiting_as(event.train)
    if not (unused or state.find(event.train)):
        raise Objection("unknown-train", train=event.train)
    if state.find(event.renamed) or state.waiting_as(event.renamed):
        raise Objection("train-known", train=event.renamed)
    if unused and (unused.assists or set(unused.tokens) & set(PAPERS)):
        raise Objection("paper-has-the-number", train=event.train)
    names = {event.train: event.renamed, rear_engine_of(event.train): rear_engine_of(event.renamed)}

    def renamed(old: Movement) -> Movement:
        old = replace(old, assists=names.get(old.assists, old.assists))
        return (
            replace(old, train=names[old.train], papers_say=old.papers_say or old.train)
            if old.train in names
            else old
        )

    staff, last = state.staff, state.last_departure
    return replace(
        state,
        on_line=tuple(map(renamed, state.on_line)),
        waiting=state.waiting and renamed(state.waiting),
        staff=Staff("train", names.get(staff.at, staff.at)) if staff.place == "train" else staff,
        unfit=tuple(names.get(report, report) for report in state.unfit),
        last_departure=last and replace(last, train=names.get(last.train, last.train)),
    )
