"""Walks every state that the register and the physical line can reach together.

Three things keep the count finite. Trains are named by their order on the line. The last departure is either
one second short of 15 minutes ago, which is the hardest case, or long ago. A train at another speed, like
one past the bounds, is asked for and checked in every state, but is not followed further. So is a train that
has recovered, or was reported before it left, once there are two such or it is one of three.

The bounds are three trains and one assisting engine. A state takes about 300 bytes.
"""

from functools import cache, lru_cache
from itertools import product

from crewapp.rules.line import Event, Refusal, SectionRules, initial_state, judge
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.state import Departure, Staff, State
from crewapp.rules.terms import System
from harness.memory import MemoryCap
from tests.rules import physical_line as physical
from tests.rules.compact import Graph
from tests.rules.physical_line import BASE, FAR

# Many moves lead to the same place, and mostly from states that are walked at about the same time.
_REMEMBERED = 20_000
_DESCRIPTIONS = [
    *(
        {"followed": followed, "banker": banker, "stops_in_section": stops}
        for followed, banker, stops in product((False, True), ("", "through", "returns"), (False, True))
    ),
    {"speed": 26},
    {"speed": 26, "followed": True},
    {"speed": 20},
    {"speed": 20, "followed": True},
    {"ready": False},
    {"warned": False},
    {"staff_seen": False, "followed": True},
]


def _offer(**act):
    return act, Event(at=0, **act)


_STANDING_REQUESTS = [
    *(
        _offer(do="authorise", station=station, train="new", **described)
        for station in (BASE, FAR)
        for described in _DESCRIPTIONS
    ),
    *(_offer(do=do, station=station) for station in (BASE, FAR) for do in ("staff_sent", "obstruct")),
]
_cached_offer = cache(_offer)


def _requests(line, version):
    """Every permission that anyone could ask for, sensible or not."""
    trains = tuple((train.name, train.origin) for train in line.out + line.ready)
    return _requests_about(trains, tuple(train.name for train in line.ready), line.system, version)


@cache
def _requests_about(trains, ready, system, version):
    requests = list(_STANDING_REQUESTS)
    for name, origin in trains:
        for station, escort in product((BASE, FAR), ("", "assistant", "guard", "written")):
            requests.append(
                _cached_offer(do="assist", station=station, train="new", assists=name, escort=escort)
            )
        requests.append(_cached_offer(do="authorise", station=origin, train=name))
        for do in ("depart", "recovered", "report_withdrawn") if version > 1 else ("depart",):
            requests.append(_cached_offer(do=do, train=name))
    for name in ready:
        requests.append(_cached_offer(do="depart", train=name, in_hand=False))
    if system == "pilot-guard":
        requests.append(_cached_offer(do="authorise", station=BASE, train="new", pilot_guard="another"))
    return requests


@cache
def _renamed_movement(movement, name, assists):
    return replace(movement, train=name, assists=assists, departed_at=None)


@cache
def _renamed_train(train, name, helps):
    return train._replace(name=name, helps=helps)


def _taken_apart(state, line):
    """In plain names: all but the trains, then each of the register's movements, then each real train."""
    names = {train.name: str(place) for place, train in enumerate(line.out + line.ready)} | {"": ""}

    def name(old):
        return names.get(old, "gone")

    # No train follows another on one train only, so there the time of the last departure tells nothing.
    last = None if line.system == "one-train" else state.last_departure
    registers = vars(state) | {
        "on_line": len(state.on_line),
        "waiting": None,
        "staff": Staff("train", name(state.staff.at)) if state.staff.place == "train" else state.staff,
        "last_departure": last and Departure(last.station, "", -899),
    }
    lines = line._replace(
        out=len(line.out),
        ready=(),
        staff=("train", name(line.staff[1])) if line.staff[0] == "train" else line.staff,
        just_left=line.just_left if last else "",
    )
    return [
        (tuple(registers.values()), lines),
        *(
            old and _renamed_movement(old, name(old.train), name(old.assists))
            for old in (state.waiting, *state.on_line)
        ),
        *(_renamed_train(old, name(old.name), name(old.helps)) for old in line.out + line.ready),
    ]


def _put_together(parts):
    (registers, line), waiting, *rest = parts
    state = State(*registers)
    movements, trains = tuple(rest[: state.on_line]), tuple(rest[state.on_line :])
    return (
        replace(state, on_line=movements, waiting=waiting),
        line._replace(out=trains[: line.out], ready=trains[line.out :]),
    )


@lru_cache(maxsize=_REMEMBERED)
def _standing(line):
    """Checks the line. Gives its trains' names, and whether each is broken."""
    physical.check_standing(line)
    return [train.name for train in line.out], [train.broken for train in line.out]


def _check_they_agree(state, line):
    names, broken = _standing(line)
    assert tuple(filter(None, (state.staff.place, state.staff.at))) == line.staff, (
        "the register has lost track of the staff"
    )
    assert [movement.train for movement in state.on_line] == names, "the register has lost track of a train"
    assert [bool(movement.trouble) for movement in state.on_line] == broken, (
        "the register has lost track of a breakdown"
    )


def _is_within(line, most_trains, most_special):
    """A special train is a material train, or one with a rear engine."""
    every = line.out + line.ready
    trains = [train for train in every if train.errand in ("", "material")]
    return (
        len(trains) <= most_trains
        and sum(bool(train.rear_engine) or train.errand in ("material", "banker") for train in every)
        <= most_special
        and sum(train.crawling + train.unseen for train in every) <= (len(trains) < 3)
        and sum(train.errand == "relief" for train in every) <= 1
        and all(train.speed == physical.LIMIT for train in every)
    )


def _after(act, outcome, line):
    try:
        line = getattr(physical, act["do"])(line, act, tuple(outcome.deliver))
        _check_they_agree(outcome.state, line)
    except AssertionError as error:
        raise AssertionError(f"{error}\nafter {act}\non {line}") from None
    return outcome.state, line


def _check_doubt_holds_it(section, state, line, act, event):
    """An irregularity stops every movement. A waiting advice stops all but a rescue."""
    if act["do"] in ("staff_sent", "recovered", "report_withdrawn"):
        return
    is_rescue = act["do"] == "assist" or (
        act["do"] == "depart"
        and any(train.errand == "relief" for train in line.ready or line.out)
        and (not line.ready or line.ready[0].name == act["train"])
    )
    assert isinstance(judge(section, replace(state, irregular=True), event), Refusal), f"{act} in doubt"
    is_held = isinstance(judge(section, replace(state, unsettled=("advice",)), event), Refusal)
    assert is_held != is_rescue, f"{act} with an advice waiting, on {line}"


def _next_states(section, state, line):
    for act, event in _requests(line, section.version):
        outcome = judge(section, state, event)
        # An irregularity gives no permission, and only Control's restatement ends it.
        if isinstance(outcome, Refusal) or outcome.state.irregular:
            continue
        yield _after(act, outcome, line)
        if section.version > 1:
            _check_doubt_holds_it(section, state, line, act, event)
    for fact in physical.possible_facts(line):
        outcome = judge(section, state, _cached_offer(**fact)[1])
        assert not isinstance(outcome, Refusal), f"{fact} was refused on {line}"
        yield _after(fact, outcome, line)
    if state.last_departure:
        yield replace(state, last_departure=None), line._replace(just_left="")


def _wrong_taps(line):
    """Entries about what has not happened."""
    for train, station, complete in product(line.out, (BASE, FAR), (True, False)):
        yield Event("arrive", 0, station, train.name, complete=complete)
    for train, do in product(line.out + line.ready, ("depart", "recovered")):
        yield Event(do, 0, train.origin, train.name)
    for do, station in product(
        ("staff_sent", "staff_received", "staff_lost", "staff_found", "obstruction_cleared"), (BASE, FAR)
    ):
        yield Event(do, 0, station)


def check_mistakes(section, state, line):
    """Each wrong tap is taken back at once, and after each permission that it let through."""
    for wrong in _wrong_taps(line):
        if isinstance(misled := judge(section, state, wrong), Refusal):
            continue
        at_once = judge(section, misled.state, Event("take_back", 0, mistake=Mistake(state, wrong)))
        assert at_once.state == state, f"{wrong} left a trace on {line}"
        for act, event in _requests(line, section.version):
            if isinstance(given := judge(section, misled.state, event), Refusal):
                continue
            undone = judge(
                section, given.state, Event("take_back", 0, mistake=Mistake(state, wrong, (event,)))
            )
            if undone.state.irregular:
                still_known = {movement.train for movement in undone.state.on_line}
                assert still_known >= {train.name for train in line.out} or act["do"] == "report_withdrawn", (
                    f"a train is forgotten on {line}"
                )
            else:
                _after(act, replace(given, state=undone.state), line)


def explore(system, most_trains, most_special, also=None, most_states=None, **settings):
    """Returns how many states there are. `also` is a further check of each.

    With `most_states` it stops after so many of the nearest, and so cannot look for dead ends.
    """
    section = SectionRules(System(system), BASE, FAR, **settings)
    graph, clear, cap = Graph(), [], MemoryCap()
    graph.number_of(_taken_apart(initial_state(section), physical.Line(system)))

    @lru_cache(maxsize=_REMEMBERED)
    def number_if_within(state, line):
        return (
            graph.number_of(_taken_apart(state, line))
            if _is_within(line, most_trains, most_special)
            else None
        )

    # Breadth first, so that a walk that is stopped has still covered every history up to some length.
    number, moves, first_of_next_depth = 0, 0, 1
    while number < len(graph):
        if number == most_states:
            return number
        if number == first_of_next_depth:
            moves, first_of_next_depth = moves + 1, len(graph)
        cap.check(number, f"in any history of up to {moves} moves")
        state, line = _put_together(graph[number])
        if also:
            also(section, state, line)
        for target in {number_if_within(*reached) for reached in _next_states(section, state, line)} - {None}:
            graph.link(number, target)
        if line.is_empty and not isinstance(
            judge(section, state, Event("authorise", 0, line.staff[1], "new")), Refusal
        ):
            clear.append(number)
        number += 1
    stuck = graph.first_with_no_way_to(clear)
    assert stuck is None, f"no way back to a clear section from {_put_together(graph[stuck])[1]}"
    return len(graph)
