"""Is a code genuine, and is it right here? The phone's verdict.ts runs the same vectors for the signature."""

from dataclasses import dataclass
from enum import StrEnum

from crewapp.language import N_
from crewapp.rules.terms import Role
from crewapp.signing.code import NO_KEY, Code
from crewapp.signing.fields import KINDS
from crewapp.signing.payload import Document

OLD_AFTER_SECONDS = 12 * 3600
DRIFT_SECONDS = 10 * 60


class Signature(StrEnum):
    GENUINE = "genuine"
    NOT_OURS = "not-ours"
    DRILL = "drill"
    UNSIGNED = "unsigned"
    UNKNOWN_KEY = "unknown-key"
    ALTERED = "altered"
    WRONG_SIGNER = "wrong-signer"
    KEY_NOT_VALID = "key-not-valid"


SIGNATURE_WORDS: dict[str, str] = {
    Signature.GENUINE: N_("Genuine"),
    Signature.NOT_OURS: N_("Not a crewapp code"),
    Signature.DRILL: N_("Drill only, not a real document"),
    Signature.UNSIGNED: N_("Not digitally signed"),
    Signature.UNKNOWN_KEY: N_("Not genuine: its key is not on the trust list"),
    Signature.ALTERED: N_("Not genuine: it has been altered"),
    Signature.WRONG_SIGNER: N_("Not genuine: signed by a key that may not issue it"),
    Signature.KEY_NOT_VALID: N_("Not genuine: its key was not in use at that time"),
}


@dataclass(frozen=True)
class TrustedKey:
    point: bytes
    # A station's own key has no role. A person's device has one, and his station if he is posted at one.
    station: str | None
    role: str | None
    valid_from: int
    valid_until: int | None


def signature_of(code: Code, key: TrustedKey | None) -> Signature:
    document = code.document
    if document.get("drill"):
        return Signature.DRILL
    if code.kid == NO_KEY:
        return Signature.UNSIGNED
    if key is None:
        return Signature.UNKNOWN_KEY
    if not code.is_signed_by(key.point):
        return Signature.ALTERED
    if not _may_sign(key, document):
        return Signature.WRONG_SIGNER
    # A phone's clock may run slow, so only a station's key is held to its starting time.
    too_early = key.role is None and document["at"] < key.valid_from
    if too_early or (key.valid_until is not None and document["at"] > key.valid_until):
        return Signature.KEY_NOT_VALID
    return Signature.GENUINE


def _may_sign(key: TrustedKey, document: Document) -> bool:
    signer = KINDS[document["kind"]].signer
    if signer == "crew":
        return key.role is not None
    return key.station == document["station"] and key.role == (
        None if signer == "station" else Role.STATION_MASTER
    )


def placement_of(document: Document, station: str = "", section: str = "", train: str = "") -> str:
    """Compares a document with where it is being read. What either side leaves blank is not compared."""
    comparisons = (
        ("wrong-section", section, [document.get("section")]),
        (
            "wrong-station",
            station,
            [document.get("station"), document.get("to")] if "station" in document else [],
        ),
        ("wrong-train", train, [document.get("train")]),
    )
    compared = [(fault, here in named) for fault, here, named in comparisons if here and any(named)]
    return next((fault for fault, agrees in compared if not agrees), "right" if compared else "not-checked")
