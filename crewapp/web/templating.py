"""The reader's language, and what every template may use."""

import json
from functools import cache
from types import SimpleNamespace
from typing import Any

from flask import Flask, has_request_context, request

from crewapp import clock
from crewapp.documents import pictures, wording
from crewapp.language import LANGUAGES, N_, translate
from crewapp.register.alarms.answers import CONTROL
from crewapp.register.alarms.parties import party_of
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.relief import breakdown_of
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.resources import ASSETS
from crewapp.rules.chain.acknowledgements import ANSWER_WORDS
from crewapp.rules.terms import LABELS
from crewapp.signing.check import check_code
from crewapp.signing.fields import FIELDS, KINDS, field_label
from crewapp.signing.verdict import SIGNATURE_WORDS
from crewapp.station import drawing
from crewapp.station import wording as station_wording
from crewapp.station.calls import calls_for
from crewapp.station.entry_pages import ENTRY_PAGES
from crewapp.station.papers import STATUS_WORDS
from crewapp.station.places import SectionFacts
from crewapp.station.wording import or_unknown
from crewapp.web import access, security


def language() -> str:
    if not has_request_context():
        return "en"
    chosen = request.cookies.get("language", "")
    return chosen if chosen in LANGUAGES else request.accept_languages.best_match(LANGUAGES, "en")


def _(message: str, /, **values: object) -> str:
    return translate(message, language(), **values)


@cache
def built_assets() -> dict[str, Any]:
    """What static/build.mjs made: the hashed name of each entry point, and the list to precache."""
    assets: dict[str, Any] = json.loads((ASSETS / "assets.json").read_text())
    return assets


def _calls_for(section: SectionFacts | None) -> list[tuple[str, str]]:
    here = party_of(access.me())
    return calls_for(section, here, "" if here == CONTROL else directory.setting("control_phone"), language())


def install(app: Flask) -> None:
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        _=_,
        N_=N_,
        AT_DESK=False,
        ENTRY_PAGES=ENTRY_PAGES,
        LABELS=LABELS,
        ANSWER_WORDS=ANSWER_WORDS,
        advice_of=incidents.advice_of,
        breakdown_of=breakdown_of,
        calls_for=_calls_for,
        count_waiting=incidents.count_waiting,
        outcome_of=incidents.outcome_of,
        language=language,
        translate=translate,
        label=lambda term: station_wording.label(term, language()),
        asset=lambda name: built_assets()[name],
        signed_in=access.signed_in,
        my_role=access.my_role,
        is_plain_http_on_a_network=security.is_plain_http_on_a_network,
        now=now,
        wording=SimpleNamespace(**vars(station_wording) | vars(wording)),
        drawing=drawing,
        pictures=pictures,
        FIELDS=FIELDS,
        field_label=field_label,
        KINDS=KINDS,
        SIGNATURE_WORDS=SIGNATURE_WORDS,
        STATUS_WORDS=STATUS_WORDS,
    )
    app.jinja_env.filters.update(
        time=or_unknown(clock.time_text),
        date=or_unknown(clock.date_text),
        moment=or_unknown(clock.moment_text),
        check_code=check_code,
    )
