"""What a crew's sheet says, and where. The phone gets this in the field pack, and sheets.py fills it in for a PDF.

The phone's own filling-in is a bundle that loads only on a paper's page.
"""

from typing import Any

from crewapp.language import N_
from crewapp.signing.fields import KINDS, field_label
from crewapp.signing.verdict import SIGNATURE_WORDS
from crewapp.station.wording import END_STATIONS, NONE_NEEDED, NOT_KNOWN, UNPROTECTED_WHEN

# The rows of boxes. A paper has the boxes of the fields that it holds.
_ROWS = (
    ("hurt", "beside"),
    ("train", "engine", "engine_km", "rear_km", "at"),
    ("doubt", "was_km"),
    ("cause", "note"),
    ("rear_metres", "front_metres"),
    ("empty_posts", "holds", "source"),
    ("to", "help_from", "rests_on"),
    ("about", "assists", "speed", "night_speed"),
)
# These are in the heading, the address, a stamp or the signature.
_SAID_ELSEWHERE = ("section", "addressee", "replaces", "role", "name", "method")


def _rows(shown: tuple[str, ...]) -> list[list[str]]:
    """A field that has no place above gets a row of its own, so that none is left off."""
    placed = {*_SAID_ELSEWHERE, *(name for row in _ROWS for name in row)}
    rows = [[name for name in row if name in shown] for row in _ROWS]
    return [*filter(None, rows), *([name] for name in shown if name not in placed)]


SHEET_FORM: dict[str, Any] = {
    "rows": {
        name: _rows(kind.shown) for name, kind in KINDS.items() if kind.signer == "crew" and kind.statement
    },
    # Under its instruction, an acknowledgement does not repeat the train and the place.
    "rows_of_answer": [["about", "at"]],
    "labels": {"at": N_("Date and time")},
    "labels_if_parted": {"engine_km": field_label({"cause": "parted"}, "engine_km")},
    "unprotected_when": UNPROTECTED_WHEN,
    "end_stations": END_STATIONS,
    "signature_words": SIGNATURE_WORDS | {"cannot-check": N_("Its digital signature has not been checked")},
    "words": {
        "railway": N_("Railway"),
        "number": N_("No."),
        "rule": N_("Rule {number}"),
        "to": N_("To the {addressee}"),
        "none_needed": NONE_NEEDED,
        "not_known": NOT_KNOWN,
        "drill": SIGNATURE_WORDS["drill"],
        "correction": N_("CORRECTION of {code}"),
        "superseded": N_("SUPERSEDED: do not act on this paper"),
        "moved": N_("The train is now reported at km {km}."),
        "not_moved": N_("Something other than the km has been corrected."),
        "disputed": N_("Reports differ on where the train is: km {places}."),
        "signed": N_("Digitally signed by the phone of {signer}"),
        "drawn": N_("Signed by finger"),
        "record_signed": N_("The record of it is digitally signed by the phone of {signer}"),
        "no_drawing": N_("The finger signature has not arrived from the phone yet."),
        "unanswered": N_("Not yet acknowledged on a phone"),
        "name": N_("Name"),
        "signature": N_("Signature"),
        "time": N_("Date and time"),
        "foot": N_("Scan a code in crewapp to check it. This sheet is not an authority to proceed."),
    },
}
