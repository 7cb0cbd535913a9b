"""The order in which the tests run, and the browser that each is given."""

import pytest

from harness import desks
from harness.durations import dealt, estimator
from harness.own_browser import needs_own_browser

RECORDED = {
    "tests/browser/test_a.py::test_tour[en]": 30,
    "tests/browser/test_a.py::test_tap": 2,
    "tests/browser/test_b.py::test_scan": 4,
    "tests/rules/test_c.py::test_km": 0,
}


def test_a_new_test_is_expected_to_take_as_long_as_its_nearest_kin():
    expected = {
        "tests/browser/test_a.py::test_tap": 2,
        "tests/browser/test_a.py::test_tour[hi]": 30,
        "tests/browser/test_a.py::test_new": 16,
        "tests/browser/test_new.py::test_new": 4,
        "tests/new/test_new.py::test_new": 3,
    }
    assert {test_id: estimator(RECORDED)(test_id) for test_id in expected} == expected


def test_each_worker_starts_with_a_long_test_and_no_test_is_lost():
    assert dealt([1, 50, 2, 40, 3, 30, 4], float, 3) == [30, 2, 40, 3, 50, 4, 1]


def go_offline(phone):
    phone.restart()


@pytest.fixture
def offline(phone):
    go_offline(phone)


@pytest.mark.parametrize(
    ("test", "is_needed"),
    [
        pytest.param(lambda phone: go_offline(phone), True, id="through a function"),
        pytest.param(lambda offline: None, True, id="through a fixture"),
        pytest.param(lambda phones: [desks.make_desk(one, "SM-AIT") for one in phones], True, id="a desk"),
        pytest.param(lambda phone: phone.scan(None, by_camera=True), True, id="the camera"),
        pytest.param(lambda phone: phone.scan(None), False, id="a photo"),
    ],
)
def test_a_test_has_its_own_browser_only_if_it_needs_a_profile_or_the_camera(test, is_needed):
    assert needs_own_browser(test) == is_needed
