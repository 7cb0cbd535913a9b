"""Seeded days on a simulated railway. A failure prints the story of its day."""

from collections import Counter

import pytest

from tests.station.working_day import Day

pytestmark = pytest.mark.slow
DAYS_IN_A_TEST = 50


def runs(first_seed, full, long):
    """A day on each system in `make test`, the rest of `full` days in `make test-full`, and more in `make test-long`."""
    many = range(first_seed + full, first_seed + full + long, DAYS_IN_A_TEST)
    return pytest.mark.parametrize(
        "seeds",
        [
            range(first_seed, first_seed + 3),
            pytest.param(range(first_seed + 3, first_seed + full), marks=pytest.mark.full),
            *(pytest.param(range(first, first + DAYS_IN_A_TEST), marks=pytest.mark.long) for first in many),
        ],
        ids=lambda seeds: f"from {seeds[0]}",
    )


@pytest.fixture
def work(line, visit, crewapp):
    def days(seeds, kind=Day, **options):
        line.fixed = line.now() - line.now() % 60
        pilot = visit("PILOT")
        pilot.checks_html = False
        for seed in seeds:
            day = kind(line, pilot, seed, **options)
            day.work()
            yield day
        audit = crewapp("audit", "--data", line.folder)
        assert audit.exit_code == 0, audit.output

    return days


@runs(0, 15, 1400)
def test_true_entries_give_no_unsafe_authority_no_dead_end_and_a_true_register(work, seeds):
    stories = " ".join(" ".join(day.story) for day in work(seeds))
    rarer = ("link down", "rear engine") if len(seeds) > 3 else ()
    assert [what for what in ("fails", "by road", "has word", *rarer) if what not in stories] == []


@runs(10_000, 6, 200)
def test_an_ordinary_day_asks_no_question(work, seeds):
    for day in work(seeds, is_ordinary=True):
        assert day.questions == 0, "\n".join(day.story)


class DayWithOneWrongEntry(Day):
    # Its kind, whether it contradicted what the station knew, and whether it was questioned.
    wrong = None

    def before_departure(self, end, number):
        if not self.wrong and self.random.random() < 0.05:
            self.enters_wrongly(
                end, "departure too soon", end.follows("enter/depart", train=number), {}, False
            )

    def before_arrival(self, end, train):
        if not self.wrong and self.random.random() >= 0.6:
            self.enters_wrongly(end, *self.random.choice(list(self.wrong_entries(end, train))))

    def enters_wrongly(self, end, kind, address, answers, contradicts):
        before = end.cards()
        screen = end.fill(address, insisting=True, **answers)
        if not screen.is_recorded:
            return
        self.tell(end.code, "enters wrongly:", kind, address, answers)
        self.wrong = kind, contradicts, screen.was_questioned
        assert screen.was_questioned or not contradicts, "it contradicts the screen, and was not questioned"
        self.sync()
        end.takes_back()
        self.sync()
        assert end.cards() == before, "taking it back did not put the line back"


@runs(20_000, 9, 400)
def test_a_wrong_entry_that_contradicts_what_was_known_is_questioned_and_any_can_be_taken_back(work, seeds):
    made = [day.wrong for day in work(seeds, DayWithOneWrongEntry) if day.wrong]
    counts = Counter((kind, was_questioned) for kind, _contradicts, was_questioned in made)
    for kind in sorted({kind for kind, _was_questioned in counts}):
        print(f"{kind}: {counts[kind, False]} of {counts[kind, False] + counts[kind, True]} unquestioned")
    assert len(made) > len(seeds) / 2
