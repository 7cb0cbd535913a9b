"""Reading and checking a railway's file. docs/railway-rules.md describes it."""

import codecs
import hashlib
import json
import re
import tomllib
from typing import Any

from crewapp.language import N_, Problem, translate
from crewapp.rules.railway.model import Railway, Text, Words
from crewapp.rules.railway.places import PLACES
from crewapp.rules.railway.tables import Table

SIZE_LIMIT = 128 * 1024
_WORDS_LIMIT = 400
_NAME_LIMIT = 80
_RULE_LIMIT = 40
_CITATION = ("rule", "cited_as")
_KEYS = (
    "name",
    "cited_as",
    "edition",
    "date",
    "source",
    "steep",
    "detonators",
    "relief",
    "one_train",
    "words",
)
_NO_TEXT = Text("", "")


class UnusableRailway(ValueError):
    """Carries every fault that was found, each naming its key."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


def _decoded(content: bytes) -> str:
    """Notepad saves UTF-8 with or without a byte order mark, or UTF-16 with one, and ends lines with CR LF."""
    if len(content) > SIZE_LIMIT:
        raise UnusableRailway(
            Problem(N_("A rules file may be at most {limit} KB."), limit=SIZE_LIMIT // 1024)
        )
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        raise UnusableRailway(Problem(N_("This is not a UTF-8 text file. Save it again as UTF-8."))) from None
    # Lines pasted from a word processor bring no-break spaces, which TOML does not take for spaces.
    return re.sub(r"\r+\n?", "\n", text).replace("\u00a0", " ")


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise UnusableRailway(
            Problem(N_("This is not a TOML file: {cause}"), cause=str(error)[:200])
        ) from None


def _filled(message: str, **values: object) -> Text:
    return Text(translate(message, "en", **values), translate(message, "hi", **values))


def _cited(table: Table, railway: Text, text: Text) -> Words:
    name = table.text("cited_as", _NAME_LIMIT, needed=False) or railway
    rule = table.line("rule", _RULE_LIMIT, needed=False)
    in_hindi = re.sub(r"^S\.?R\.? ?", "स०नि० ", rule)
    return Words(text, Text(f"{name.en}, {rule}", f"{name.hi}, {in_hindi}") if rule else name)


def _steep(table: Table, steep: int) -> Text:
    if plain := table.figure("one_in_without_roller_bearings", 20, 2000, needed=False):
        message = N_(
            "Steep means 1 in {steep} or steeper. Without roller bearings, it means 1 in {plain} or steeper."
        )
        return _filled(message, steep=steep, plain=plain)
    return _filled(N_("Steep means 1 in {steep} or steeper."), steep=steep)


def _speeds(relief: Table) -> tuple[int, int] | None:
    if "day_speed" not in relief and "night_speed" not in relief:
        return None
    day, night = relief.figure("day_speed", 1, 50), relief.figure("night_speed", 1, 50)
    if 0 < day < night:
        relief.fault("night_speed", N_("{key} is higher than the speed by day."))
    return day, night


def read_railway(content: bytes) -> Railway:
    """Raises UnusableRailway."""
    toml = _decoded(content)
    faults: list[Problem] = []
    file = Table(_parsed(toml), "", faults, _KEYS)
    name = file.text("name", _NAME_LIMIT) or _NO_TEXT
    edition, day = file.text_or_line("edition", _NAME_LIMIT), file.day("date")
    source = file.text("source", 2 * _WORDS_LIMIT) or _NO_TEXT
    cited = file.text("cited_as", _NAME_LIMIT, needed=False) or name
    words: dict[str, Words] = {}
    secures_first, speeds, one_in = False, None, None

    if steep := file.table(
        "steep", "one_in", "one_in_without_roller_bearings", "secure_before_going_out", *_CITATION
    ):
        one_in = steep.figure("one_in", 20, 2000)
        words["steep"] = _cited(steep, cited, _steep(steep, one_in))
        secures_first = steep.flag("secure_before_going_out")
    if detonators := file.table("detonators", "stand_clear_metres", *_CITATION):
        metres = detonators.figure("stand_clear_metres", 5, 500)
        said = _filled(N_("Stand at least {metres} m away from the detonators."), metres=metres)
        words["stand_clear"] = _cited(detonators, cited, said)
    if relief := file.table("relief", "form", "day_speed", "night_speed", *_CITATION):
        citing = _cited(relief, cited, _NO_TEXT).cites
        if form := relief.line("form", _RULE_LIMIT, needed=False):
            said = _filled(N_("The relief engine’s authority is written on form {form}."), form=form)
            words["relief_form"] = Words(said, citing)
        if speeds := _speeds(relief):
            message = N_(
                "A relief engine must not exceed {day} km/h with a clear view by day, or {night} km/h at night or in poor visibility."
            )
            words["relief_speeds"] = Words(_filled(message, day=speeds[0], night=speeds[1]), citing)
    if one_train := file.table("one_train", "authority", *_CITATION):
        authority = one_train.text("authority", _NAME_LIMIT) or _NO_TEXT
        message = N_("The authority on one train only is called: {name}.")
        said = Text(translate(message, "en", name=authority.en), translate(message, "hi", name=authority.hi))
        words["one_train_authority"] = _cited(one_train, cited, said)
    if worded := file.table("words", *PLACES):
        for place in PLACES:
            if entry := worded.table(place, "en", "hi", *_CITATION):
                words[place] = _cited(entry, cited, entry.both_languages(_WORDS_LIMIT))

    if faults:
        raise UnusableRailway(*faults)
    digest = _digest(toml)
    return Railway(digest, digest, name, edition, day, source, words, secures_first, speeds, toml, one_in)


def _digest(toml: str) -> str:
    said = json.dumps(tomllib.loads(toml), sort_keys=True, default=str)
    return hashlib.sha256(said.encode()).hexdigest()[:12]
