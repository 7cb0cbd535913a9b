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


def test_a_number_loses_its_unseen_joiners_and_a_name_keeps_them():
    assert typed.code("५१८\u200c६१\u200d") == "51861"
    assert typed.whole_number("२\u200d५") == 25
    assert typed.tidy("क्\u200dष") == "क्\u200dष"
