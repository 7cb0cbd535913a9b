"""Reading an SMS: one that a crew's phone wrote (static/src/guide/sms.ts), in either language or from any release, or
one typed by hand. A place that is in any doubt is left blank, because a wrong km is worse than none."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from crewapp import typed
from crewapp.language import LANGUAGES, N_, Problem, translate
from crewapp.rules.places import plain_place, read_place
from crewapp.rules.terms import BESIDE, CAUSES, EMPTY_POSTS, HURT

SMS_LIMIT = 2000

_PLACE = r"(\d[\d.,/–-]*)"
_CHECK = r"([0-9A-Z]{3}-[0-9A-Z]{3})"
_METRES = r"(\d+(?:,? \d+)*)"
_TRAIN = r"(?:no\.? ?|सं\.? ?|संख्या )?([^\s:,]*\d[^\s,]*|[A-Z]+(?= km| किमी|\n))"
# By hand, the word "train" is often left out.
_NUMBER_FIRST = re.compile(r"(\d{4,5}) ")
_SECTION = re.compile(r"(?<![\w#-])([A-Z][A-Z0-9]{0,7}-[A-Z][A-Z0-9]{0,7})(?![\w-])")
_OWN_CODE = re.compile(rf"(?im)(?:#|^(?:Check code|जाँच कोड): ){_CHECK}")

_NUMBER = r"\d+(?: ?[/+।–-] ?\d+|[.,]\d+)*"
_KM = r"(?:(?<![a-z])k\.?ms?(?![a-z/])|कि[.0॰]?मी[0॰]?(?!/)|किलोमीटर)"
_MENTION = re.compile(rf"(?i)(?:({_NUMBER}) ?)?{_KM}(?:[.:-]? ?(?:no\.? ?)?({_NUMBER}))?")
_TIME = re.compile(r"(?i)\d\d?[.:]?\d\d ?(?:hrs?\b|hours|baje|बजे|[ap]m\b)|\d\d?:\d\d")
# These make it a distance from somewhere, and not a place.
_DISTANCE_AFTER = re.compile(r"(?i) ?(?:from|before|after|ahead|behind|away|short|se\b|से|दूर|आगे|पहले|पीछे)")
_DISTANCE_BEFORE = re.compile(r"(?i)(?:\bse|से|about|लगभग) $")
_IN_METRES = re.compile(r"(?i) ?(?:m|mtrs?|met(?:re|er)s?|मी|मीटर)(?![a-z])")
_DENIAL = re.compile(r"(?i) ?(?:not\b|nahin?\b|wrong|galat|नहीं|गलत|ग़लत)")
_END = re.compile(r"(?i)(?P<rear>rear|last vehicle|brake ?van|पिछल\S*|अंतिम|ब्रेक ?वान)|engine|loco|front|इंजन")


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


def _match(text: str, value: str, message: str, first_release_label: str = "") -> re.Match[str] | None:
    patterns = []
    for language in LANGUAGES:
        if first_release_label:
            patterns.append(f"(?:^|\n){re.escape(translate(first_release_label, language))}: {value}")
    for language in LANGUAGES if message else ():
        before, *after = re.split(r"\{\w+\}", translate(message, language))
        patterns.append(re.escape(before) + "".join(value + re.escape(part) for part in after))
    return next(filter(None, (re.search(pattern, text, re.IGNORECASE) for pattern in patterns)), None)


def _found(text: str, value: str, message: str, first_release_label: str = "") -> str:
    match = _match(text, value, message, first_release_label)
    return match[match.lastindex or 0].rstrip(".,") if match else ""


def _place_in(mention: re.Match[str]) -> str:
    """Empty unless exactly one number goes with the word "km", and nothing around it casts doubt."""
    before, after = mention.string[: mention.start()], mention.string[mention.end() :]
    leading, trailing = mention.groups()
    if (leading and trailing) or _DENIAL.match(after) or re.search(r"(?i)\bnot (?:at )?$", before):
        return ""
    if leading and (_DISTANCE_AFTER.match(after) or _DISTANCE_BEFORE.search(before)):
        return ""
    if trailing and (_IN_METRES.match(after) or re.match(r"[.,]? \d|[a-zA-Z]", after)):
        return ""
    place = (leading or trailing).replace(" ", "")
    return plain_place(place) if read_place(place) else ""


def _end_named(words: str) -> str:
    named = list(_END.finditer(words))
    return "" if not named else "rear" if named[-1]["rear"] else "engine"


def _places(text: str) -> dict[str, set[str]]:
    """All that is said of each end. An empty string stands for something that could not be read."""
    said: dict[str, set[str]] = {"engine": set(), "rear": set()}
    for clause in re.split(r"\n|[,;] ", _TIME.sub("·", text)):
        start, end = 0, ""
        for mention in (one for one in _MENTION.finditer(clause) if any(one.groups())):
            end = _end_named(clause[start : mention.start()]) or "engine"
            said[end].add(_place_in(mention))
            start = mention.end()
        # "km 8.1 rear" names the end afterwards, and a number with no "km" may be the real place.
        is_named_after = (
            end and _END.fullmatch(rest := clause[start:].strip(" .")) and _end_named(rest) != end
        )
        if is_named_after or re.search(r"\d[./]\d", _MENTION.sub("", clause)):
            for places in said.values():
                places.add("")
    return said


def _only(places: set[str]) -> str:
    return next(iter(places)) if len(places) == 1 else ""


def _term_in(text: str, terms: Mapping[str, str]) -> str:
    """The one whose words, in either language, are a line of their own. A messaging app may put the sender before it."""
    for term, words in terms.items():
        if re.search(f"(?m)(?:^|: )(?:{re.escape(words)}|{re.escape(translate(words, 'hi'))})$", text):
            return term
    return ""


def _read_one(text: str) -> Sms | None:
    named = _match(text, _TRAIN, N_("Train {train}"), N_("Train")) or _NUMBER_FIRST.match(text)
    if named is None:
        return None
    # What stands before the train is the messaging app's: the sender, the date and the time.
    body, own_code = text[named.end() :], _OWN_CODE.search(text)
    # A phone puts the place on the first line. The crew's note, further down, may speak of others.
    by_hand = _places(body.partition("\n")[0] if own_code else body)
    engine = _found(text, _PLACE, "", N_("Engine at km or post"))
    rear = _found(text, _PLACE, N_("Rear km {km}") if own_code else "", N_("Last vehicle at km or post"))
    section = _SECTION.search(re.sub(r"(?m)^.*(?:CORRECTION|सुधार|कोड|code).*$", "", body))
    return Sms(
        typed.code(named[1].rstrip(".")),
        plain_place(engine) or _only(by_hand["engine"]),
        plain_place(rear) or _only(by_hand["rear"]),
        section[1] if section else "",
        _term_in(text, CAUSES),
        _found(text, _METRES, N_("Detonators front {metres}"), N_("Detonators in front, m")),
        _found(text, _METRES, N_("Detonators rear {metres}"), N_("Detonators in rear, m")),
        bool(_match(text, "", N_("Km doubted"))),
        own_code[1].upper() if own_code else "",
        _found(text, _CHECK, N_("CORRECTION of {code}")).upper(),
        hurt=_term_in(text, HURT),
        empty_posts=_term_in(text, EMPTY_POSTS),
        recovered=bool(_term_in(text, {"recovered": N_("The engine is working again")})),
        beside=_term_in(text, BESIDE),
    )


def read_sms(pasted: str) -> Sms:
    """Of a thread, it reads the message that no other corrects. Raises Problem if it names no train."""
    lines = typed.within(pasted, SMS_LIMIT).replace("\u200c", "").replace("\u200d", "").splitlines()
    text = "\n".join(typed.ascii_digits(typed.tidy(line)) for line in lines)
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
    has_afterthought = any(_places(part)["engine"] for part, message in read.items() if message is None)
    if len(places) > 1 or has_afterthought:
        return replace(standing[-1], engine_km="", rear_km="", check_code="", corrects="")
    return replace(standing[-1], supersedes=corrected)
