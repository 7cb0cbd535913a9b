import random

import pytest

from crewapp.rules.terms import System
from tests.rules.compact import Graph
from tests.rules.exploration import check_mistakes, explore

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("system", System)
def test_none_of_the_nearest_states_of_three_trains_of_any_kind_is_unsafe(system):
    assert explore(system, most_trains=3, most_special=6, most_states=1000) == 1000


def test_no_state_of_one_train_with_a_pilot_guard_is_a_dead_end():
    assert explore(System.PILOT_GUARD, most_trains=1, most_special=0) > 1000


@pytest.mark.full
@pytest.mark.parametrize("system", System)
def test_no_state_of_three_trains_and_an_assisting_engine_is_unsafe_or_a_dead_end(system):
    count = explore(system, most_trains=3, most_special=0)
    print(f"{system}: {count} states")
    assert count > 10_000


@pytest.mark.full
@pytest.mark.parametrize("system", [System.STAFF_TICKET, System.PILOT_GUARD])
def test_no_state_of_a_material_train_or_a_rear_engine_is_unsafe_or_a_dead_end(system):
    assert explore(system, most_trains=1, most_special=1) > 1000


@pytest.mark.parametrize("system", System)
@pytest.mark.parametrize(
    ("one_state_in", "most_states"),
    [(7, 300), pytest.param(7, None, marks=pytest.mark.full), pytest.param(1, None, marks=pytest.mark.long)],
)
def test_a_wrong_tap_that_is_taken_back_leaves_the_truth_or_an_irregularity(
    system, one_state_in, most_states
):
    chosen = random.Random(1)

    def in_some(*reached):
        if chosen.randrange(one_state_in) == 0:
            check_mistakes(*reached)

    assert explore(system, most_trains=1, most_special=0, also=in_some, most_states=most_states) > 100


def test_the_walk_fails_on_the_first_version_of_the_rules():
    with pytest.raises(AssertionError, match=r"'do': 'depart'"):
        explore(System.ONE_TRAIN, most_trains=1, most_special=0, version=1)


def test_a_walk_that_passes_its_memory_cap_stops_and_says_how_far_it_got(monkeypatch):
    monkeypatch.setenv("WALK_MEGABYTES", "20")
    hoard = []
    with pytest.raises(MemoryError, match=r"cap of 20 MB after 500 states.*any history of up to \d+ moves"):
        explore(System.ONE_TRAIN, 3, 0, also=lambda *_reached: hoard.append(b"x" * 200_000))


def test_a_state_with_no_way_back_is_found():
    graph = Graph()
    clear, out, stuck = (graph.number_of(parts) for parts in (["clear"], ["out", 1], ["out", 2]))
    for source, target in ((clear, out), (out, clear), (out, stuck), (stuck, stuck)):
        graph.link(source, target)
    assert graph[graph.first_with_no_way_to([clear])] == ["out", 2]
    graph.link(stuck, graph.number_of(["out", 1]))
    assert graph.first_with_no_way_to([clear]) is None


@pytest.mark.long
def test_none_of_the_nearest_500_000_states_of_three_trains_of_any_kind_with_a_staff_is_unsafe():
    """The whole walk has never been seen to end. Stopped short, it cannot look for dead ends."""
    assert explore(System.STAFF_TICKET, most_trains=3, most_special=6, most_states=500_000) > 440_000


@pytest.mark.long
@pytest.mark.parametrize("system", [System.PILOT_GUARD, System.ONE_TRAIN])
def test_no_state_of_three_trains_of_any_kind_is_unsafe_or_a_dead_end(system):
    count = explore(system, most_trains=3, most_special=6)
    print(f"{system}: {count} states")
    assert count > 20_000
