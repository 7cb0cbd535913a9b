"""Reading values the way people type them."""

import re
import unicodedata

from crewapp.language import N_, Problem

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
# Hindi typists write a zero for the abbreviation sign. One that starts a number, as in 0.5, is left alone.
_SHORT = r"(?:\.|0(?![.,/+]\d|$))?"
_KM = rf"(?:K\.? ?MS?\.?|कि[.0]? ?मी{_SHORT}|किलोमीटर)"
_KM_WORD = re.compile(rf"^{_KM}(?: ?(?:NO\.?|नंबर|संख्या|(?:नं|सं){_SHORT}))?(?: ?[:-])?|{_KM}0?$")
_DECIMAL = re.compile(r"(\d{1,5})(?:[.,](\d{1,3})0*|\+(\d{3}))?")


def tidy(text: str | None) -> str:
    """One line, with single spaces, and without the invisible characters that pasting brings along."""
    normal = unicodedata.normalize("NFC", text or "").translate(_INVISIBLE)
    return " ".join(re.sub(r"[\x00-\x1f\x7f]", " ", normal).split())


def ascii_digits(text: str) -> str:
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def _spaced_code(text: str | None) -> str:
    """A Devanagari keyboard leaves unseen joiners behind. A name needs them, but a number never does."""
    seen = (one for one in unicodedata.normalize("NFKC", text or "") if unicodedata.category(one) != "Cf")
    return ascii_digits(tidy("".join(seen))).upper()


def code(text: str | None) -> str:
    """A station code, train number or staff number: upper case, with no spaces."""
    return _spaced_code(text).replace(" ", "")


def without_km(text: str) -> str:
    """As a code, without the word for kilometre. "12 4" keeps its space, or it would be read as 124."""
    return re.sub(r"(?<!\d) | (?!\d)", "", _KM_WORD.sub("", _spaced_code(text).replace("॰", ".")))


def km(text: str) -> float | None:
    """12.4, 12,4, १२.४ or the chainage 12+400. A post such as 12/4 is not a distance, and gives None."""
    match = _DECIMAL.fullmatch(without_km(text))
    return float(f"{match[1]}.{match[2] or match[3] or 0}") if match else None


def whole_number(text: str) -> int | None:
    match = re.fullmatch(r"(\d{1,9})(?:[.,]0{1,2})?", code(text))
    return int(match[1]) if match else None


def whole_between(text: str, least: int, most: int) -> int:
    number = whole_number(text)
    if number is None or not least <= number <= most:
        raise Problem(
            N_("“{value}” is not a whole number from {least} to {most}."), value=text, least=least, most=most
        )
    return number


def metres(text: str) -> list[int]:
    """Distances with spaces, commas or strokes between them."""
    return [whole_between(part, 50, 5000) for part in re.split(r"[\s,;/]+", text) if part]


def within(text: str, limit: int) -> str:
    if len(text) > limit:
        raise Problem(N_("Use at most {limit} characters."), limit=limit)
    return text


def as_text(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value))
    return "" if value is None else str(value)
