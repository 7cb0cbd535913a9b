import re

from crewapp.language import hindi, phone_messages
from scripts.catalogue import messages_in_source


def test_the_catalogue_has_hindi_for_exactly_the_messages_in_the_source():
    """If this fails, run `python -m scripts.catalogue` and fill in what it lists."""
    in_source = messages_in_source()
    assert set(hindi()) == set(in_source)
    assert phone_messages() == {
        message for message, paths in in_source.items() if paths[-1].startswith("static/")
    }


def test_hindi_keeps_every_figure_and_placeholder():
    for english, translated in hindi().items():
        assert sorted(re.findall(r"\d+|\{\w+\}", english)) == sorted(
            re.findall(r"\d+|\{\w+\}", translated)
        ), english
        assert re.search("[\u0900-\u097f]", translated), english


def test_hindi_avoids_the_words_that_crews_misread():
    """खड़ी also means standing, and अभी … रोकें says that the train is rolling already."""
    assert [one for one in hindi().values() if re.search("खड़ी ढलान|अभी लुढ़कने से", one)] == []
    assert "तैयार हो" in hindi()["Recall the protection"]
