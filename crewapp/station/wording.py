"""Documents and register entries in words, in either language."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeVar

from crewapp.clock import moment_text
from crewapp.language import N_, translate
from crewapp.rules.line import Event
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.state import Staff
from crewapp.rules.line.stored import event_from_json
from crewapp.rules.terms import LABELS, System
from crewapp.signing.check import check_code
from crewapp.signing.fields import FIELDS, KINDS, kind_of
from crewapp.station.places import SectionFacts

EVENT_WORDS = {"configure": N_("Section settings saved")} | {
    do: kind.words for do, kind in ENTRY_KINDS.items()
}
_STAFF_WORDS = {
    "station": N_("At {at}"),
    "train": N_("With train {at}"),
    "road": N_("On the way from {at}, by road or on foot"),
    "lost": N_("Lost"),
}
END_STATIONS = {"front": N_("the station ahead"), "rear": N_("the station behind")}
NOT_KNOWN = N_("Not known")
NONE_NEEDED = N_("None needed")
# The `situation` digits of a failed train on one train only, whose base and help are both at its other end.
# They are a signed format. A desk has no checklist to read them by, so a test holds these to the checklist.
UNPROTECTED_WHEN = {"front_metres": "^13.2.....2", "rear_metres": "^13.1.....1"}


class Logged(Protocol):
    section_code: Any
    seq: Any
    recorded_at: Any
    do: Any
    train: Any
    body: Any


_Entry = TypeVar("_Entry", bound=Logged)


def event_of(entry: Logged) -> Event:
    return event_from_json(json.loads(entry.body)["event"])


def happened_at(entry: Logged) -> int:
    body = json.loads(entry.body)
    return int(body["event"]["at"] if "late" in body else entry.recorded_at)


def in_order_of_time(entries: Iterable[_Entry]) -> list[_Entry]:
    """As they happened. The log has a desk's entries in batches, and the paper book's late."""
    return sorted(entries, key=lambda entry: (happened_at(entry), entry.seq))


def label(term: str, language: str) -> str:
    return translate(LABELS.get(term, term), language)


def or_unknown(as_text: Callable[[int], str]) -> Callable[[int], str]:
    """For a template's times. Release 0.2.0 stored whatever time a desk sent, even one that is no date."""

    def text(seconds: int) -> str:
        try:
            return as_text(seconds)
        except (ValueError, OverflowError, OSError):
            return "?"

    return text


def basis(cited: str, language: str, facts: Mapping[str, str] | None = None) -> str:
    if cited in LABELS:
        return label(cited, language)
    if cited.startswith("SR "):
        return translate(N_("Zonal rule {number}"), language, number=cited)
    return translate(N_("Rule {number}"), language, number=cited.format_map(facts or {}))


def _station_name(code: str, language: str, section: SectionFacts | None) -> str:
    return section.station(code).name_in(language) if section and code in section.ends else code


def _help_station(document: Mapping[str, Any], language: str, section: SectionFacts | None) -> str:
    """By name if the paper says which way the train was going."""
    to, end = document.get("to"), "front" if document.get("help_from") == "front" else "rear"
    ends = document.get("section", "").split("-") if to else ()
    asked = next((code for code in ends if (code == to) == (end == "front")), "")
    return _station_name(asked, language, section) or translate(END_STATIONS[end], language)


def statement(document: Mapping[str, Any], language: str, section: SectionFacts | None = None) -> str:
    """The words that a paper was signed under."""
    return translate(
        kind_of(document).statement, language, station=_help_station(document, language, section)
    )


def _words_for_missing(document: Mapping[str, Any], name: str, section: SectionFacts | None) -> str:
    if name not in UNPROTECTED_WHEN:
        return NOT_KNOWN
    if re.match(UNPROTECTED_WHEN[name], document.get("situation", "")):
        return NONE_NEEDED
    # A relief paper says which end its engine meets, but not whether help was asked from the other too.
    is_far_end = (document.get("meets"), name) in (("rear", "front_metres"), ("front", "rear_metres"))
    is_one_train = section and section.system == System.ONE_TRAIN
    if is_far_end and is_one_train and document.get("cause") not in ("parted", "no-authority"):
        return N_("None needed, unless help comes from that side too")
    return NOT_KNOWN


def field_text(
    document: Mapping[str, Any], name: str, language: str, *, section: SectionFacts | None = None
) -> str:
    """Also for a field that the paper lacks. Given its section, a station has its name and not its code."""
    if name not in document:
        return translate(_words_for_missing(document, name, section), language)
    value = document[name]
    if name == "help_from":
        return _help_station(document, language, section)
    if name in ("station", "to", "clear_to"):
        return _station_name(value, language, section)
    match FIELDS[name].type:
        case "term":
            return label(value, language)
        case "time":
            return moment_text(value)
        case "metres":
            return ", ".join(map(str, value))
        case "bytes":
            return check_code(value if isinstance(value, str) else value.hex())
    return str(value)


def km_text(says: Mapping[str, Any]) -> str:
    """Where both ends of the train stand, as far as they are given."""
    return " – ".join(says[end] for end in ("engine_km", "rear_km") if end in says)


def shown_fields(document: Mapping[str, Any]) -> list[str]:
    return [name for name in KINDS[document["kind"]].shown if name in document]


def staff_text(staff: Staff, language: str) -> str:
    return translate(_STAFF_WORDS[staff.place], language, at=staff.at)


def words_for(event: Mapping[str, Any]) -> str:
    return (
        N_("Arrived incomplete")
        if event.get("complete") is False
        else EVENT_WORDS.get(event["do"], str(event["do"]))
    )


def taken_back(entries: Sequence[Logged]) -> list[Logged]:
    """Those that a later one among them has taken back or put right, with any hold that such a report brought."""
    wrong: list[Logged] = []
    latest: dict[object, Logged] = {}
    for entry in sorted(entries, key=lambda one: one.seq):
        event = json.loads(entry.body)["event"]
        # Release 0.2.0 stored whatever a desk sent.
        undone = event["mistake"].get("entry") if isinstance(event.get("mistake"), dict) else None
        if isinstance(undone, dict):
            hold = undone | {"do": "line_unfit"} if "advice" in undone else {}
            wrong += filter(None, (latest.pop(_identity(entry, one), None) for one in (undone, hold)))
        latest[_identity(entry, event)] = entry
    return wrong


def _identity(entry: Logged, event: Mapping[str, Any]) -> object:
    """A report has an id of its own. Any other entry is known by all that it says."""
    said = [event.get("do"), event["advice"]] if "advice" in event else event
    return entry.section_code, json.dumps(said, sort_keys=True)


def entry_facts(entry: Logged, language: str) -> dict[str, Any]:
    try:
        return _facts_of(entry, language)
    except (TypeError, ValueError, KeyError, AttributeError, OverflowError, OSError):
        # Release 0.2.0 stored whatever a desk sent, and the log cannot be rewritten.
        named = {"section": entry.section_code, "seq": entry.seq, "train": entry.train, "time": "?"}
        what = translate(N_("An entry that cannot be read"), language)
        return named | {"station": "", "what": what, "details": "", "by": ""}


def _facts_of(entry: Logged, language: str) -> dict[str, Any]:
    body = json.loads(entry.body)
    event = body["event"]
    details = [label(token, language) for token in body.get("deliver", ())]
    details += body.get("issued", {}).values()
    if event["do"] == "depute":
        details.append(event["pilot_guard"])
    if "renamed" in event:
        details.append(f"→ {event['renamed']}")
    if "left_at" in event:
        details.append(f"{moment_text(event['was_dated'])} → {moment_text(event['left_at'])}")
    if "mistake" in event:
        wrong, instead = event["mistake"]["entry"], event["mistake"].get("instead")
        details.append(" → ".join(translate(words_for(one), language) for one in (wrong, instead) if one))
    if "holds" in event:
        held = ["ticket", event["holds"]] if event.get("banker") else [event["holds"]]
        details += [label(one, language) for one in held if one != "nothing" or len(held) == 1]
    elif event.get("unheralded") and event["do"] == "arrive":
        details.append(translate(N_("Its departure had not been recorded."), language))
    if "staff" in body:
        details.append(f"{label('staff', language)}: {staff_text(Staff(**body['staff']), language)}")
    details += [
        placed["train"] for placed in event.get("placed", ()) if event["do"] not in ("train_is_out", "arrive")
    ]
    if "remark" in body:
        details.append(body["remark"])
    if "desk" in body:
        details.append(translate(N_("Desk {mark}, entry {number}"), language, **body["desk"]))
    if "unlawful" in body:
        details.append(translate(N_("It fits nothing that the register knows."), language))
    if "after_withdrawal" in body:
        details.append(
            translate(
                N_("Made in this name after its account was closed or transferred, or its phone revoked."),
                language,
            )
        )
    if "late" in body:
        details.append(
            translate(N_("Late entry, made at {time}"), language, time=moment_text(entry.recorded_at))
        )
    return {
        "time": moment_text(event["at"]),
        "section": entry.section_code,
        "seq": entry.seq,
        "station": event.get("station", ""),
        "train": entry.train,
        "what": translate(words_for(event), language),
        "details": " · ".join(details),
        "by": body.get("by_name", ""),
    }
