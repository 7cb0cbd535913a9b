from types import SimpleNamespace

import pytest

from crewapp.documents.wording import paper_text
from crewapp.language import LANGUAGES
from crewapp.rules.procedure import CHECKLIST
from crewapp.rules.procedure.topics import TOPICS


def logged(step, answer, language="en"):
    return paper_text(SimpleNamespace(document={"kind": "step", "step": step, "answer": answer}), language)


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_step_choice_or_change_leaves_a_placeholder_in_an_incidents_log(language):
    entries = [(step.id, choice.id) for step in CHECKLIST for choice in step.choices]
    entries += [("changed", f"{topic.id}:{choice.id}") for topic in TOPICS for choice in topic.choices]
    assert [text for entry in entries if "{" in (text := logged(*entry, language))] == []


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("gauge:NG", "Gauge: Narrow gauge"),
        ("rear:none", "No rear detonator is on the rail"),
        ("section", "Section"),
        ("engine_km", "Engine at km or post"),
        ("{0.x}", "{0.x}"),
    ],
)
def test_a_changed_answer_is_worded(answer, words):
    assert logged("changed", answer) == f"Changed — {words}"
