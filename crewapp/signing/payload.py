"""A document as named fields, and as the deterministic CBOR map that is signed."""

import re
from typing import Any

import cbor2

from crewapp.signing.fields import FIELDS, KIND_KEY, KINDS, Field

Document = dict[str, Any]

MAX_DEPTH = 3
_NAME_OF_KEY = {field.key: name for name, field in FIELDS.items()}
_NAME_OF_KIND = {kind.number: name for name, kind in KINDS.items()}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f]")


class NotOurCode(ValueError):
    """The text is not a well-formed crewapp code. The message says which part is wrong."""


def load_cbor(data: bytes) -> Any:
    try:
        return cbor2.loads(data, max_depth=MAX_DEPTH, allow_indefinite=False, allow_duplicate_keys=False)
    except (cbor2.CBORError, ValueError, TypeError, ArithmeticError) as error:
        raise NotOurCode(f"not CBOR of at most {MAX_DEPTH} levels") from error


def encode(document: Document) -> bytes:
    """Fields that are None or empty are left out."""
    entries = {
        FIELDS[name].key: value
        for name, value in document.items()
        if name != "kind" and value not in (None, "", [])
    }
    return cbor2.dumps({KIND_KEY: KINDS[document["kind"]].number, **entries}, canonical=True)


def decode(payload: bytes) -> Document:
    entries = load_cbor(payload)
    if (
        not isinstance(entries, dict)
        or type(entries.get(KIND_KEY)) is not int
        or entries[KIND_KEY] not in _NAME_OF_KIND
    ):
        raise NotOurCode("the payload names no known kind of document")
    document: Document = {"kind": _NAME_OF_KIND[entries[KIND_KEY]]}
    for key, value in entries.items():
        name = _NAME_OF_KEY.get(key) if type(key) is int else None
        if name and _fits(FIELDS[name], value):
            document[name] = value
        # A plain value under a key that we don't know is passed over, so that a later release can add fields.
        elif name or type(key) is not int or type(value) not in (int, str, bytes, bool):
            raise NotOurCode(f"field {name or 'of an unknown key'} has the wrong type or is too long")
    for name in ("id", "at", *KINDS[document["kind"]].required):
        if document.get(name, "") in ("", b""):
            raise NotOurCode(f"field {name} is missing")
    if cbor2.dumps(entries, canonical=True) != payload:
        raise NotOurCode("the payload is not in deterministic form, or has trailing bytes")
    return document


def _fits(field: Field, value: object) -> bool:
    match field.type:
        case "text" | "term":
            return (
                isinstance(value, str) and len(value) <= field.limit and not _CONTROL_CHARACTER.search(value)
            )
        case "bytes":
            return isinstance(value, bytes) and len(value) <= field.limit
        case "number":
            return type(value) is int and abs(value) <= field.limit
        case "time":
            return type(value) is int and 0 <= value <= field.limit
        case "flag":
            return isinstance(value, bool)
        case "metres":
            return (
                isinstance(value, list)
                and len(value) <= field.limit
                and all(type(metres) is int and 0 < metres < 10_000 for metres in value)
            )


def as_json(document: Document) -> Document:
    return {name: value.hex() if isinstance(value, bytes) else value for name, value in document.items()}
