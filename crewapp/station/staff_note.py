"""The signed note that goes with a staff sent by road, so that a station with no link knows what is still coming."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from crewapp.language import N_, Problem
from crewapp.rules.line import Event, Placed
from crewapp.rules.line.state import Staff
from crewapp.rules.line.unheralded import last_sent_before_the_staff
from crewapp.station.outlook import Outlook
from crewapp.station.wording import Logged

_GOOD_FOR_SECONDS = 12 * 3600


def note_for(outlook: Outlook) -> dict[str, Any] | None:
    """While this station's staff is on the road, unless more is amiss than a note can say."""
    sent = last_sent_before_the_staff(outlook.section.rules, outlook.state, outlook.station)
    if sent is None or outlook.state.staff != Staff("road", outlook.station):
        return None
    last = {"ahead": sent[0].train, "ahead_left": sent[0].departed_at} if sent else {}
    return {
        "kind": "staff-note",
        "id": os.urandom(8),
        "at": outlook.now,
        "section": outlook.section.code,
        "station": outlook.station,
        "to": outlook.other_end,
        **last,
    }


def with_note(
    event: Event, note: Mapping[str, Any], outlook: Outlook, newest_first: Iterable[Logged]
) -> Event:
    """The note must be genuine. One from before this station last had the staff tells nothing of now."""
    is_for_here = (note["kind"], note.get("section"), note.get("to")) == (
        "staff-note",
        outlook.section.code,
        outlook.station,
    )
    came_in, gave_it_up, left_at = set(), 0, note.get("ahead_left", 0)
    for earlier in (json.loads(entry.body)["event"] for entry in newest_first):
        if earlier.get("station") == outlook.station and earlier["do"] in ("staff_sent", "depart"):
            gave_it_up = earlier["at"]
            break
        # One of that number that came in before this one left was another train.
        if (
            earlier.get("station") == outlook.station
            and earlier["do"] == "arrive"
            and earlier["at"] > left_at
        ):
            came_in.add(earlier["train"])
    if not is_for_here or note["at"] <= max(gave_it_up, outlook.now - _GOOD_FOR_SECONDS):
        raise Problem(N_("That note is old, or is for another station. Receive the staff without it."))
    coming = (
        (Placed(note["ahead"], outlook.other_end),) if note.get("ahead", "") not in {"", *came_in} else ()
    )
    return replace(event, train="", sent_by="", unheralded=True, noted=True, placed=coming)
