"""The field pack: everything that the phone's walker needs. The rules are in the page; sections are fetched."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict, fields
from functools import lru_cache
from typing import Any

from crewapp.documents.sheet_form import SHEET_FORM
from crewapp.language import hindi, phone_messages
from crewapp.rules import protection
from crewapp.rules.chain.papers import CREW
from crewapp.rules.procedure import steps_on
from crewapp.rules.procedure.changes import readers_of, said_at
from crewapp.rules.procedure.decisions import DECISIONS
from crewapp.rules.procedure.facts import SHARED
from crewapp.rules.procedure.model import Choice, Line, Step
from crewapp.rules.procedure.protect import CREWS, PART_WORDS, ROLES
from crewapp.rules.procedure.reminders import OTHERS, timers_on
from crewapp.rules.procedure.topics import topics_on
from crewapp.rules.railway import DEFAULT, Railway, Words, bundled
from crewapp.rules.railway.places import SUBJECTS
from crewapp.rules.summaries import SUMMARIES
from crewapp.rules.terms import CAUSES, LABELS
from crewapp.signing import code, verdict
from crewapp.signing.fields import FIELDS, KINDS
from crewapp.station.papers import JUST_IN_SECONDS


def versioned(content: dict[str, Any]) -> dict[str, Any]:
    return {
        "version": hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12],
        **content,
    }


def _strings_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strings_in(item)


def _lean(item: Step | Line | Choice) -> dict[str, Any]:
    """Without what is empty, which static/src/pack/shipped.ts puts back. A phone parses all this at every cold start."""
    plain = {field.name: getattr(item, field.name) for field in fields(item)}
    return {name: value for name, value in plain.items() if value and name not in ("place", "returns")}


def _checklist(steps: tuple[Step, ...]) -> dict[str, Any]:
    """Many steps share lines and choices, so each is listed once and a step has its number."""
    listed: dict[str, list[Any]] = {"lines": [], "choices": []}

    def number_of(name: str, item: Line | Choice) -> int:
        if item not in listed[name]:
            listed[name].append(item)
        return listed[name].index(item)

    packed = [
        _lean(step) | {name: [number_of(name, item) for item in getattr(step, name)] for name in listed}
        for step in steps
    ]
    return {"steps": packed, **{name: [_lean(item) for item in items] for name, items in listed.items()}}


def _said(words: Words | None) -> list[str]:
    return [words.text.en, words.cites.en] if words else []


def _railway(railway: Railway) -> dict[str, Any]:
    """For look-up, and for showing what has changed. A phone that has acknowledged nothing compares with the default."""
    default = bundled(DEFAULT)
    places = [
        {
            "place": place,
            "subject": subject,
            "readers": readers_of(place),
            "is_own": place in railway.words,
            "said": _said(now),
        }
        | ({"at_first": _said(at_first)} if (at_first := said_at(default, place)) != now else {})
        for place, subject in SUBJECTS.items()
        for now in (said_at(railway, place),)
    ]
    return {
        "mark": railway.mark,
        "name": railway.name.en,
        "edition": railway.edition.en,
        "was_adopted": railway.mark != railway.digest,
        "steep_one_in": railway.steep_one_in,
        "places": places,
    }


@lru_cache(maxsize=4)
def rules_pack(railway: Railway | None = None) -> dict[str, Any]:
    railway = railway or bundled(DEFAULT)
    content: dict[str, Any] = {
        "checklist": _checklist(steps_on(railway)),
        "railway": _railway(railway),
        "decisions": DECISIONS,
        "topics": [asdict(topic) for topic in topics_on(railway)],
        "crews": [asdict(crew) for crew in CREWS],
        "parts": [asdict(role) | {"label": PART_WORDS[role.id]} for role in ROLES],
        "shared": list(SHARED.items()),
        "others": [_lean(line) for line in OTHERS],
        "timers": [_lean(line) | {"minutes": minutes} for minutes, line in timers_on(railway)],
        "longest_train": protection.LONGEST_TRAIN_METRES,
        "metres": {"by_rule": protection.METRES_BY_RULE, "by_gauge": protection.METRES_BY_GAUGE},
        "summaries": SUMMARIES,
        "labels": LABELS,
        "crew_roles": CREW,
        "causes": list(CAUSES),
        "fields": {name: asdict(field) for name, field in FIELDS.items()},
        "kinds": {name: asdict(kind) for name, kind in KINDS.items()},
        "sheet": SHEET_FORM,
        "signature_words": verdict.SIGNATURE_WORDS,
        "max_code_length": code.MAX_CODE_LENGTH,
        "old_after_seconds": verdict.OLD_AFTER_SECONDS,
        "just_in_seconds": JUST_IN_SECONDS,
        "drift_seconds": verdict.DRIFT_SECONDS,
    }
    used = {*_strings_in(content), *phone_messages()}
    # The catalogue comes last, so that no railway's file can change the Hindi of a General Rule.
    known = bundled(DEFAULT).hindi() | railway.hindi() | hindi()
    return versioned(
        content | {"hindi": {english: text for english, text in known.items() if english in used}}
    )
