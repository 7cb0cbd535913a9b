"""The field pack: everything that the phone's walker needs. The rules ship with a release; sections are fetched."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from typing import Any

from crewapp.language import hindi, phone_messages
from crewapp.register import demo, directory
from crewapp.register.models import Section
from crewapp.rules import protection
from crewapp.rules.chain.papers import CREW
from crewapp.rules.procedure import steps_on
from crewapp.rules.procedure.decisions import DECISIONS
from crewapp.rules.procedure.facts import SHARED
from crewapp.rules.procedure.model import Line, Step
from crewapp.rules.procedure.protect import CREWS, PART_WORDS, ROLES
from crewapp.rules.procedure.reminders import OTHERS, timers_on
from crewapp.rules.procedure.topics import TOPICS
from crewapp.rules.railway import DEFAULT, Railway, bundled
from crewapp.rules.summaries import SUMMARIES
from crewapp.rules.terms import CAUSES, IN_FOG, LABELS
from crewapp.signing import code, verdict
from crewapp.signing.fields import FIELDS, KINDS

_IF_SET = ("cites", "folded")


def _versioned(content: dict[str, Any]) -> dict[str, Any]:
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


def _packed(item: Step | Line) -> dict[str, Any]:
    """Without what a phone has no use for, because it parses all of this at every cold start."""
    return asdict(
        item, dict_factory=lambda pairs: {k: v for k, v in pairs if k != "place" and (v or k not in _IF_SET)}
    )


@cache
def rules_pack(railway: Railway | None = None) -> dict[str, Any]:
    railway = railway or bundled(DEFAULT)
    content: dict[str, Any] = {
        "steps": [_packed(step) for step in steps_on(railway)],
        "decisions": DECISIONS,
        "topics": [asdict(topic) for topic in TOPICS],
        "crews": [asdict(crew) for crew in CREWS],
        "parts": [asdict(role) | {"label": PART_WORDS[role.id]} for role in ROLES],
        "shared": list(SHARED.items()),
        "others": [_packed(line) for line in OTHERS],
        "timers": [_packed(line) | {"minutes": minutes} for minutes, line in timers_on(railway)],
        "longest_train": protection.LONGEST_TRAIN_METRES,
        "metres": {"by_rule": protection.METRES_BY_RULE, "by_gauge": protection.METRES_BY_GAUGE},
        "summaries": SUMMARIES,
        "labels": LABELS,
        "in_fog": IN_FOG,
        "crew_roles": CREW,
        "causes": list(CAUSES),
        "fields": {name: asdict(field) for name, field in FIELDS.items()},
        "kinds": {name: asdict(kind) for name, kind in KINDS.items()},
        "signature_words": verdict.SIGNATURE_WORDS,
        "max_code_length": code.MAX_CODE_LENGTH,
        "old_after_seconds": verdict.OLD_AFTER_SECONDS,
        "drift_seconds": verdict.DRIFT_SECONDS,
    }
    used = {*_strings_in(content), *phone_messages()}
    # The catalogue comes last, so that no railway's file can change the Hindi of a General Rule.
    known = railway.hindi() | hindi()
    return _versioned(
        content | {"hindi": {english: text for english, text in known.items() if english in used}}
    )


def _section(section: Section) -> dict[str, Any]:
    ends = [
        {
            "code": end.code,
            "name": end.name,
            "name_hi": end.name_hi,
            "phone": end.phone,
            "km": section.km_of(end.code),
            **({"at": [end.latitude, end.longitude]} if end.latitude is not None else {}),
        }
        for end in (section.base, section.far)
    ]
    return {
        "code": section.code,
        "system": section.system,
        "gauge": section.gauge,
        "detonators": section.detonators,
        "markers": section.markers,
        "ends": ends,
    }


def sections_pack() -> dict[str, Any]:
    listed = [_section(section) for section in directory.all_sections()]
    return _versioned({"sections": listed, "demo": demo.is_demo()})
