"""The state walk, with each end's link going down and coming up at any point."""

import random
from dataclasses import replace

import pytest

from crewapp.rules.line import Event, Refusal, SectionRules, initial_state, judge
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.merges import Happening, merge
from crewapp.rules.line.state import Staff
from crewapp.rules.terms import System
from harness.memory import MemoryCap
from tests.rules import links

# How often each kind of move is taken, beside 1 for the rest, so that outages last and trains get through.
RARER = {" up": 0.25, "disabled": 0.25, "withdraw": 0.25, "staff_sent": 0.5}


def every_world(system, depth):
    """Each move from each state, for so many moves. Going down is not counted, so an outage may begin anywhere."""
    newest, seen, cap = [links.begin(system)], set(), MemoryCap()
    for moves in range(depth):
        reached = []
        for world in newest:
            for name, after in links.moves(world):
                if (key := links.without_times(after)) not in seen:
                    seen.add(key)
                    cap.check(len(seen), f"in any history of up to {moves} moves")
                    links.check_both_synced(after)
                    if name.endswith(" down"):
                        newest.append(after)
                    # The last move reaches most of the states, and nothing goes on from them.
                    elif moves < depth - 1:
                        reached.append(after)
        newest = reached
    return len(seen)


@pytest.mark.slow
@pytest.mark.parametrize("system", System)
@pytest.mark.parametrize(
    "depth", [4, pytest.param(5, marks=pytest.mark.full), pytest.param(7, marks=pytest.mark.long)]
)
def test_every_short_history_is_safe_and_the_register_then_agrees_with_the_line(system, depth):
    count = every_world(system, depth)
    print(f"{system}: {count} states")
    assert count > 1000


@pytest.mark.parametrize("system", System)
@pytest.mark.parametrize("walks", [60, pytest.param(2000, marks=pytest.mark.long)])
@pytest.mark.slow
def test_long_histories_are_safe_whatever_one_desks_clock_says_and_each_has_a_way_to_a_clear_line(
    system, walks
):
    kinds = set()
    for seed in range(walks):
        chosen = random.Random(seed)
        world = links.begin(system, skew=chosen.choice([0, 0, 5000, -5000]))
        for _move in range(30):
            moves = list(links.moves(world))
            weights = [
                next((weight for word, weight in RARER.items() if word in name), 1) for name, _after in moves
            ]
            world = chosen.choices(moves, weights)[0][1]
            links.check_both_synced(world)
        kinds |= {happening.event.do for happening in world.log if happening.source}
        links.check_way_to_a_clear_line(world)
    assert kinds >= {"authorise", "depart", "arrive", "disabled", "assist"}


def test_the_order_is_by_cause_though_the_clocks_say_otherwise():
    section = SectionRules(System.STAFF_TICKET, "A", "B")
    at_b = [Event("arrive", 10, "B", "1", unheralded=True, holds="staff"), Event("authorise", 20, "B", "2")]
    at_a = [Event("authorise", 9000, "A", "1"), Event("depart", 9010, "A", "1")]
    merged = merge(
        section,
        initial_state(section),
        [Happening(event, seq, 0, event.station) for seq, event in enumerate(at_b + at_a, 1)],
    )
    assert [step.happening.event for step in merged.steps] == at_a + at_b
    assert (merged.state.on_line, merged.state.waiting.train, merged.state.irregular) == ((), "2", False)


def test_a_staff_that_came_back_is_not_taken_for_one_that_the_other_end_sent_later():
    section = SectionRules(System.STAFF_TICKET, "A", "B")
    on_the_pages = [Event("staff_sent", 1, "A", apart=True), Event("staff_received", 2, "A", apart=True)]
    # A has sent it again since, at a desk whose entries have not come.
    at_b = [
        Event("staff_received", 4, "B", apart=True, unheralded=True),
        Event("staff_sent", 5, "B", apart=True),
    ]
    happenings = [Happening(event, seq, seq - 1) for seq, event in enumerate(on_the_pages, 1)]
    happenings += [Happening(event, seq, 0, "B") for seq, event in enumerate(at_b, 3)]
    merged = merge(section, initial_state(section), happenings)
    assert [step.happening.event for step in merged.steps] == on_the_pages + at_b
    assert (merged.state.staff, merged.state.irregular) == (Staff("road", "B"), False)


@pytest.mark.parametrize("pending", [Event("authorise", 1, "A", "1"), Event("obstruct", 1, "A")])
def test_a_staff_that_came_by_road_may_go_back_whatever_was_last_heard_of_the_other_end(pending):
    section = SectionRules(System.STAFF_TICKET, "A", "B")
    state = judge(section, initial_state(section), pending).state
    state = judge(section, state, Event("staff_received", 2, "B", apart=True, unheralded=True)).state
    assert isinstance(judge(section, state, Event("authorise", 3, "B", "2")), Refusal)
    assert judge(section, state, Event("staff_sent", 3, "B")).state.staff == Staff("road", "B")
    at_its_own_end = replace(state, staff=Staff("station", "A"))
    assert isinstance(judge(section, at_its_own_end, Event("staff_sent", 3, "A")), Refusal)


def test_an_entry_never_comes_before_one_that_its_author_had_seen():
    section = SectionRules(System.STAFF_TICKET, "A", "B")
    seen = Happening(Event("staff_sent", 9000, "A"), 1, 0)
    in_spite_of_it = Happening(Event("authorise", 10, "A", "1"), 2, 1, "desk")
    merged = merge(section, initial_state(section), [seen, in_spite_of_it])
    assert [(step.happening, step.is_lawful) for step in merged.steps] == [
        (seen, True),
        (in_spite_of_it, False),
    ]


def test_taking_back_an_entry_that_a_desk_has_already_worked_from_is_an_irregularity():
    section = SectionRules(System.STAFF_TICKET, "A", "B")
    shared = initial_state(section)
    taking_back = Event("take_back", 20, "B", mistake=Mistake(shared, Event("arrive", 10, "B", "1")))
    assert merge(section, shared, [Happening(taking_back, 6, 5, undoes=5)]).state.irregular


@pytest.mark.parametrize("system", [System.STAFF_TICKET, System.PILOT_GUARD])
def test_on_ordinary_days_each_stations_entries_alone_are_judged_as_the_whole_register_judged_them(system):
    section, refusals = SectionRules(system, "A", "B"), set()
    for seed in range(30):
        chosen, whole, now = random.Random(seed), initial_state(section), 0
        alone = dict.fromkeys("AB", whole)
        for number in range(80):
            now += chosen.choice([60, 300, 900])
            if whole.waiting:
                event = Event("depart", now, whole.waiting.origin, whole.waiting.train)
            elif whole.on_line and chosen.random() < 0.4:
                station = section.other_end(whole.on_line[0].origin)
                first = whole.nearest_to(section, station)
                event = Event("arrive", now, station, first.train, unheralded=True, holds=first.tokens[0])
            else:
                event = Event(
                    "authorise", now, chosen.choice("AB"), str(number), followed=chosen.random() < 0.5
                )
            verdict, own = judge(section, whole, event), judge(section, alone[event.station], event)
            if isinstance(verdict, Refusal):
                assert isinstance(own, Refusal)
                refusals.add(verdict.code)
            else:
                assert own.deliver == verdict.deliver
                whole, alone[event.station] = verdict.state, own.state
    assert "too-soon" in refusals
