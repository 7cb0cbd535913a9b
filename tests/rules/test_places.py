"""Each case is what was typed, and the metres that it lies between with hectometre posts and without.

The phone's unit tests run the same file.
"""

from pathlib import Path

import pytest

from crewapp.rules.places import read_place
from harness.cases import load

CASES = load(Path(__file__).parents[1] / "cases" / "places.json")


@pytest.mark.parametrize(("text", "with_posts", "without"), CASES)
def test_a_place_is_read_as_the_phone_reads_it(text, with_posts, without):
    read = [read_place(text, hectometre_posts=has_posts) for has_posts in (True, False)]
    assert [place and [place.low, place.high] for place in read] == [with_posts, without]
