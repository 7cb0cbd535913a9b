import pytest

from crewapp import typed


@pytest.mark.parametrize("text", ["12.4", "12,4", "१२.४", " 12.40 ", "km 12.4", "12.4 KM", "\u200e12.4"])
def test_a_km_is_read_as_people_type_it(text):
    assert typed.km(text) == 12.4


@pytest.mark.parametrize("text", ["12/4", "12-4", "12 4", "12.4.1", "", "nan"])
def test_a_post_is_not_turned_into_a_distance(text):
    assert typed.km(text) is None


def test_a_code_loses_its_spaces_and_lower_case():
    assert typed.code(" ५२१ ०३a\u00a0") == "52103A"
