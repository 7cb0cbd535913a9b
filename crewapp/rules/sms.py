"""Reading an SMS: one that a crew's phone wrote (static/src/guide/sms.ts), in either language or from any release, or
one typed by hand. A box is filled only from a form that is known to mean it, because a wrong km is worse than none."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

from crewapp import typed
from crewapp.language import LANGUAGES, N_, Problem, translate
from crewapp.rules.places import plain_place, read_place
from crewapp.rules.terms import BESIDE, CAUSES, EMPTY_POSTS, HURT

SMS_LIMIT = 2000

_PLACE = r"(\d[\d.,/–-]*)"
_CHECK = r"([0-9A-Z]{3}-[0-9A-Z]{3})"
_METRES = r"(\d+(?:,? \d+)*)"
# Letters alone are a train's name only in a phone's own SMS, or after "No".
_TRAIN = r"(?:no\.? ?|सं\.? ?|संख्या )?([^\s:,]*\d[^\s,]*|(?-i:(?:(?<=No )|(?<=[oO]\. ))[A-Z]+\b))"
_OWN_TRAIN = r"(?:no\.? )?([^\s,]+)"
# By hand, the word "train" is often left out.
_NUMBER_FIRST = re.compile(r"(\d{4,5}) ")
_SECTION = r"([A-Z][A-Z0-9]{0,7}-[A-Z][A-Z0-9]{0,7})"
_OWN_CODE = re.compile(rf"(?im)(?:#|^(?:Check code|जाँच कोड): ){_CHECK}")
# A messaging app's own words end with a sender or a time.
_APPS_HEADING = re.compile(r"(?m)(?:^|[:\]\d-] ?)\Z")

_NUMBER = r"\d+(?: ?[/+।–-] ?\d+|[.,]\d+)*"
_KM = r"(?:k\.?ms?(?![a-z/])|कि[.0॰]?मी[0॰]?(?!/)|किलोमीटर)"
_TIME = r"\d\d?[.:]?\d\d ?(?:hrs?\b|hours|baje|बजे|[ap]m\b)|\d\d?:\d\d"
_LETTER = r"[^\s\d.,;:()!-]"
# Words that can stand beside a place and leave it the place of whatever was last named.
_PLAIN_WORDS = (
    "at|is|has|now|and|sorry|please|send|help|relief|fail|failed|failure|disabled|dead|stalled|stopped|standing|derailed|"
    "fire|air|leak|brakes?|binding|pipe|burst|no power|hai|par|का|है|पर|फेल|खराब|खड़ी|खड़ा"
)
_PHRASES = {
    "rear": rf"(?:rear|tail|last (?:vehicle|coach|wagon)|brake ?van|पिछला छोर|अंतिम वाहन|ब्रेक ?वान)(?!{_LETTER})",
    "plain": rf"{_TIME}|load \d+(?:/\d+)*|(?:{_PLAIN_WORDS})(?!{_LETTER})",
    # With the figure first it is more often a distance or a speed, so only "at 8.4 km" counts.
    "place": rf"{_KM}[.:-]? ?(?:no\.? ?)?{_NUMBER}|(?<=\bat )\d+[./]\d+ ?{_KM}",
    "engine": rf"(?:engine|eng|loco|इंजन)(?!{_LETTER})",
    "section": rf"(?-i:{_SECTION})(?![\w-])",
    "stop": r"[\n,;]|\.(?!\S)",
    "figure": rf"{_NUMBER} ?{_KM}|\d+[./]\d+",
    "unknown": rf"\d+|{_LETTER}+",
}
_PHRASE = re.compile("(?i)" + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PHRASES.items()))

_WORKS_AGAIN = N_("The engine is working again")
_DOUBTED = N_("Km doubted")
_CORRECTION = N_("CORRECTION of {code}")
_REAR_KM = N_("Rear km {km}")
_IN_FRONT, _IN_REAR = N_("Detonators front {metres}"), N_("Detonators rear {metres}")


@dataclass(frozen=True)
class Sms:
    train: str
    engine_km: str
    rear_km: str
    section: str
    cause: str
    front_metres: str
    rear_metres: str
    is_doubted: bool
    check_code: str
    # The check code of the advice that it corrects.
    corrects: str
    # Where a thread was pasted, the check codes of all the messages that this one supersedes.
    supersedes: tuple[str, ...] = ()
    hurt: str = ""
    empty_posts: str = ""
    # It says that the engine works again, or the thread ends with a message that does.
    recovered: bool = False
    beside: str = ""


def _patterns(message: str, value: str) -> Iterator[str]:
    """One for each language, with `value` where the message has a blank."""
    for language in LANGUAGES:
        yield value.join(map(re.escape, re.split(r"\{\w+\}", translate(message, language))))


def _match(text: str, value: str, message: str, first_release_label: str = "") -> re.Match[str] | None:
    labels = _patterns(first_release_label, "") if first_release_label else ()
    patterns = [f"(?:^|\n){label}: {value}" for label in labels]
    patterns += _patterns(message, value) if message else ()
    return next(filter(None, (re.search(pattern, text, re.IGNORECASE) for pattern in patterns)), None)


def _found(text: str, value: str, message: str, first_release_label: str = "") -> str:
    match = _match(text, value, message, first_release_label)
    return match[match.lastindex or 0].rstrip(".,") if match else ""


def _phrases(text: str) -> list[tuple[str, str]]:
    """Each with its kind, which is a key of _PHRASES."""
    return [(str(phrase.lastgroup), phrase[0]) for phrase in _PHRASE.finditer(text)]


def _as_place(words: str) -> str:
    place = "".join(re.findall(_NUMBER, re.sub(f"(?i){_KM}", "", words))).replace(" ", "")
    return plain_place(place) if read_place(place) else ""


def _places(text: str, *, about: str) -> dict[str, str]:
    """The place of each end. `about` is the end that the text begins by speaking of, if any.

    A place counts only if every word since its end was named is known, and so is the word after it. Any other figure
    that could be a place may be the true one, and then none is given.
    """
    phrases, places = [("stop", ""), *_phrases(text), ("stop", ""), ("stop", "")], dict[str, str]()
    for index, ((before, _), (kind, words)) in enumerate(pairwise(phrases), 1):
        if kind in ("engine", "rear"):
            # A "rear engine" is neither end.
            about = kind if before in ("stop", "place") or about == "engine" else ""
        elif kind in ("unknown", "section"):
            about = ""
        elif kind in ("place", "figure"):
            (after, _), (next_after, _) = phrases[index + 1 : index + 3]
            begins_another = after in ("engine", "rear") and next_after in ("plain", "place")
            is_known = kind == "place" and about and (after in ("stop", "plain", "section") or begins_another)
            if not is_known or places.setdefault(about, _as_place(words)) != _as_place(words):
                return {}
    return places


def _section_after_a_place(text: str) -> str:
    pairs = pairwise(_phrases(text))
    return next((words for (before, _), (kind, words) in pairs if (before, kind) == ("place", "section")), "")


def figures_in(pasted: str) -> list[str]:
    """Every figure that is written like a place, whatever it may mean."""
    text = re.sub(rf"(?i){_TIME}|(?-i:\b{_CHECK}\b)|{_KM}", " · ", _tidied(pasted))
    return list(dict.fromkeys(filter(None, map(_as_place, re.findall(_NUMBER, text)))))


def _term_in(text: str, terms: Mapping[str, str]) -> str:
    """The first whose words, in either language, are a line of their own. A messaging app may put the sender before it."""
    named = {translate(words, language): term for term, words in terms.items() for language in LANGUAGES}
    found = re.search(f"(?m)(?:^|: )({'|'.join(map(re.escape, named))})$", text)
    return named[found[1]] if found else ""


@cache
def _own_line() -> re.Pattern[str]:
    """Any line that a phone writes, but for the train's own and the crew's note."""
    fixed = (
        *HURT.values(),
        *BESIDE.values(),
        *CAUSES.values(),
        *EMPTY_POSTS.values(),
        _WORKS_AGAIN,
        _DOUBTED,
    )
    values = dict.fromkeys(fixed, "") | {
        _CORRECTION: _CHECK,
        _REAR_KM: _PLACE,
        _IN_FRONT: _METRES,
        _IN_REAR: _METRES,
        N_("Help from {station}"): "[A-Z0-9]+?(?![A-Z0-9](?![a-z]))",
    }
    patterns = [pattern for message, value in values.items() for pattern in _patterns(message, value)]
    return re.compile("|".join(sorted(patterns, key=len, reverse=True)))


def _with_line_breaks(text: str) -> str:
    """Some apps run a phone's lines together. Its own come in one run, which ends where the crew's note begins."""
    named, own_code = _match(text, _OWN_TRAIN, N_("Train {train}")), _OWN_CODE.search(text)
    if not (named and own_code) or "\n" in text[named.start() : own_code.start()]:
        return text
    lines = [line[0] for line in _own_line().finditer(text, 0, named.start())]
    rest = text[named.start() : own_code.start()]
    first = _own_line().search(rest)
    lines.append(rest[: first.start()] if first else rest)
    rest = rest[first.start() :] if first else ""
    while line := _own_line().match(rest):
        lines.append(line[0])
        rest = rest[line.end() :].lstrip()
    # The note may begin with a figure, which cannot be told from those of the line before it.
    if rest and re.search(r"\d$", lines[-1]) and not _match(lines[-1], _CHECK, _CORRECTION):
        lines.pop()
    return "\n".join([*map(str.strip, lines), own_code[0]])


def _read_one(part: str) -> Sms | None:
    text = _with_line_breaks(part)
    own_code = _OWN_CODE.search(text)
    train = _OWN_TRAIN if own_code else _TRAIN
    named = _match(text, train, N_("Train {train}"), N_("Train")) or _NUMBER_FIRST.match(text)
    if named is None:
        return None
    heading, body = text[: named.start()], text[named.end() :]
    # A phone puts the place on the first line. The crew's note, further down, may speak of others.
    body = body.partition("\n")[0] if own_code else body
    places = _places(body, about="engine" if _APPS_HEADING.search(heading) else "")
    engine = _found(text, _PLACE, "", N_("Engine at km or post"))
    rear = _found(text, _PLACE, _REAR_KM if own_code else "", N_("Last vehicle at km or post"))
    own_section = re.search(f"(?<!\\S){_SECTION}(?!\\S)", body) if own_code else None
    return Sms(
        typed.code(named[1].rstrip(".")),
        plain_place(engine) or places.get("engine", ""),
        plain_place(rear) or places.get("rear", ""),
        own_section[1]
        if own_section
        else _found(text, _SECTION, "", N_("Section")) or _section_after_a_place(body),
        _term_in(text, CAUSES),
        _found(text, _METRES, _IN_FRONT, N_("Detonators in front, m")),
        _found(text, _METRES, _IN_REAR, N_("Detonators in rear, m")),
        bool(_match(text, "", _DOUBTED)),
        own_code[1].upper() if own_code else "",
        _found(text, _CHECK, _CORRECTION).upper(),
        hurt=_term_in(text, HURT),
        empty_posts=_term_in(text, EMPTY_POSTS),
        recovered=bool(_term_in(text, {"recovered": _WORKS_AGAIN})),
        beside=_term_in(text, BESIDE),
    )


def _tidied(pasted: str) -> str:
    lines = pasted.replace("\u200c", "").replace("\u200d", "").splitlines()
    return "\n".join(typed.ascii_digits(typed.tidy(line)) for line in lines)


def read_sms(pasted: str) -> Sms:
    """Of a thread, it reads the message that no other corrects. Raises Problem if it names no train."""
    text = _tidied(typed.within(pasted, SMS_LIMIT))
    # Each of a phone's messages ends with its check code.
    ends = [code.end() for code in _OWN_CODE.finditer(text)]
    parts = {text[start:end]: None for start, end in zip([0, *ends], [*ends, len(text)], strict=True)}
    read = {part: _read_one(part) for part in parts}
    messages = list(dict.fromkeys(filter(None, read.values())))
    if not messages:
        raise Problem(N_("That does not read as an advice from crewapp. Type what it says below."))
    recovered = messages[-1].recovered
    messages = [replace(one, recovered=recovered) for one in messages if not one.recovered] or messages
    corrected = tuple(sorted({message.corrects for message in messages} - {""}))
    standing = [message for message in messages if message.check_code not in corrected] or messages
    if any(message.beside == "beside-fouled" for message in standing):
        standing[-1] = replace(standing[-1], beside="beside-fouled")
    places = {(message.train, message.engine_km, message.rear_km) for message in standing}
    has_afterthought = any(
        kind in ("place", "figure") for part in read if not read[part] for kind, _ in _phrases(part)
    )
    if len(places) > 1 or has_afterthought:
        return replace(standing[-1], engine_km="", rear_km="", check_code="", corrects="")
    return replace(standing[-1], supersedes=corrected)
