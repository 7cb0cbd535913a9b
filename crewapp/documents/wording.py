"""Procedure steps and incidents in words, beside the station's own wording."""

import json
from functools import cache
from typing import Any

from crewapp.language import N_, translate
from crewapp.register.breakdowns.dossier import Paper
from crewapp.resources import HINDI_CATALOGUE
from crewapp.rules.procedure import CHECKLIST
from crewapp.rules.procedure.topics import TOPICS
from crewapp.signing.fields import FIELDS, kind_of
from crewapp.station.wording import (
    label,
)

INCIDENT_WORDS = {
    "steps-only": N_("No advice has come yet"),
    "unsettled": N_("Advice to match or dismiss"),
    "open": N_("Breakdown, still open"),
    "closed": N_("Closed"),
    "withdrawn": N_("Report of disablement taken back"),
    "dismissed": N_("Dismissed"),
}
FLAG_WORDS = {
    "clock": N_("The phone’s clock was wrong"),
    "revoked": N_("Arrived after its phone was revoked"),
    "conflict": N_("Another record has the same id"),
}
_ANSWER_WORDS = {
    "back": N_("Went back to correct an answer"),
    "abandon": N_("Closed before the end"),
    "agreed": N_("Done"),
    "afresh": N_("Done"),
}
_STATIONS = {
    "help_station": N_("the station"),
    "base_station": N_("the base station"),
    "front_station": N_("the station ahead"),
    "rear_station": N_("the station behind"),
}
# What a phone logs when an answer is changed on its Situation screen, beside a topic's "id:choice" or a field's name.
_CHANGES = {
    "towards": N_("Direction"),
    "step": N_("Went back to correct an answer"),
    "particulars": N_("The train, place or cause"),
    "rear:laid": N_("The rear detonators are laid"),
    "front:laid": N_("The front detonators are laid"),
    "rear:none": N_("No rear detonator is on the rail"),
    "front:none": N_("No front detonator is on the rail"),
}
_UNASKED = {"changed": N_("Changed"), "early": N_("Answered early")}
_OTHER_STEPS = {"part": N_("Who are you?"), "joined": N_("Joined another phone")}
_STEPS = {step.id: step for step in CHECKLIST}


def step_text(message: str, language: str) -> str:
    return translate(
        message, language, **{name: translate(words, language) for name, words in _STATIONS.items()}
    )


def paper_text(paper: Paper, language: str) -> str:
    document = paper.document
    if document["kind"] != "step":
        return translate(kind_of(document).title, language)
    title, answer = step_words(document["step"], document["answer"], language)
    return f"{title} — {answer}" + (f": {document['note']}" if "note" in document else "")


@cache
def _earlier_steps() -> dict[str, dict[str, dict[str, str]]]:
    """Earlier releases' logs name steps and answers that are gone. A step's title stands under the empty answer."""
    steps: dict[str, Any] = {}
    for release in ("first", "second", "third"):
        for step_id, said in json.loads(
            HINDI_CATALOGUE.with_name(f"{release}_release_steps.json").read_bytes()
        ).items():
            steps[step_id] = said | steps.get(step_id, {})
    return steps


def _change_words(answer: str, language: str) -> str:
    name, _colon, chosen = answer.partition(":")
    if topic := next((topic for topic in TOPICS if topic.id == name), None):
        said = (step_text(choice.label, language) for choice in topic.choices if choice.id == chosen)
        return ": ".join(filter(None, (translate(topic.name, language), next(said, ""))))
    return translate(
        _CHANGES.get(answer) or (FIELDS[answer].label if answer in FIELDS else "") or answer, language
    )


def step_words(step_id: str, answer: str, language: str) -> tuple[str, str]:
    if step_id in _UNASKED:
        return translate(_UNASKED[step_id], language), _change_words(answer, language)
    step, earlier = _STEPS.get(step_id), _earlier_steps().get(step_id, {})
    answers = _ANSWER_WORDS | {choice.id: choice.label for choice in (step.choices if step else ())}
    if earlier and not (step and answer in answers):
        said = (
            earlier[answer][language]
            if answer in earlier
            else translate(answers.get(answer, answer), language)
        )
        return earlier[""][language], said
    title = step.title if step else _OTHER_STEPS.get(step_id)
    said = step_text(answers[answer], language) if answer in answers else label(answer, language)
    return step_text(title, language) if title else step_id, said
