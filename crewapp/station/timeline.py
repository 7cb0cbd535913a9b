"""A section's latest entries in the order that they were judged in, so that one of them can be taken back.

A desk's entries reach the log after the fact. The `merged` entry that follows them lists the last steps of the order
that the merge found, and this reads through it.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from crewapp.rules.line.corrections import RESTATING
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.kinds import DIARY_ONLY, ENTRY_KINDS
from crewapp.rules.line.merges import Merged, Step
from crewapp.rules.line.stored import event_from_json, state_from_json, to_json
from crewapp.station.wording import Logged

# Further back than this, too much rests on an entry, and Control restates the section instead.
LATEST_ENTRIES = 8
# How much of the log to read for them: each of a desk's entries may be followed by a `merged` one.
ENTRIES_TO_READ = 2 * LATEST_ENTRIES


@dataclass(frozen=True)
class Judged:
    """One entry, as stored JSON. It has the state before it only if it can be taken back."""

    seq: int
    event: dict[str, Any]
    before: dict[str, Any] | None = None


def _counts(step: Step) -> bool:
    kind = ENTRY_KINDS[step.happening.event.do]
    return not (kind.is_diary_only or (kind.may_lapse and step.after == step.before))


def last_steps(merged: Merged) -> dict[str, Any]:
    """What a `merged` entry keeps of its order."""
    latest = list(islice(filter(_counts, reversed(merged.steps)), LATEST_ENTRIES + 1))
    steps: list[dict[str, Any]] = []
    for step in latest[:LATEST_ENTRIES]:
        event = step.happening.event
        before = {"before": to_json(step.before)} if ENTRY_KINDS[event.do].can_be_taken_back else {}
        steps.append({"seq": step.happening.seq, "event": to_json(event), **before})
    return {"newest_first": steps, "is_whole": len(latest) <= LATEST_ENTRIES}


def _judged(newest_first: Iterable[Logged]) -> Iterator[Judged]:
    covered_after = None
    for entry in newest_first:
        if covered_after is not None and entry.seq > covered_after:
            continue
        body = json.loads(entry.body)
        if "steps" in body:
            yield from (Judged(**step) for step in body["steps"]["newest_first"])
            if not body["steps"]["is_whole"]:
                return
            covered_after = body["began"]["seq"]
        elif entry.do not in DIARY_ONLY:
            yield Judged(entry.seq, body["event"], body.get("before"))


def _without(mistake: dict[str, Any], steps: list[Judged]) -> list[Judged]:
    """Those after the wrong entry were made in a state that never was, so they can no longer be taken back."""
    place = sum(later["do"] not in DIARY_ONLY for later in mistake.get("since", ()))
    if place >= len(steps) or steps[place].event != mistake["entry"]:
        return []
    instead = [Judged(steps[place].seq, mistake["instead"])] if "instead" in mistake else []
    return [*(replace(later, before=None) for later in steps[:place]), *instead, *steps[place + 1 :]]


def timeline(newest_first: Iterable[Logged]) -> list[Judged]:
    """What stands, newest first, back to the last entry that restated the section."""
    steps: list[Judged] = []
    for step in reversed(list(islice(_judged(newest_first), ENTRIES_TO_READ))):
        if "mistake" in step.event:
            steps = _without(step.event["mistake"], steps)
        else:
            # A hold that a report brought is taken back with that report, and not by itself.
            is_part = step.event["do"] == "line_unfit" and "advice" in step.event
            step = replace(step, before=None) if is_part else step
            steps = [] if step.event["do"] in RESTATING else [step, *steps]
    return steps[:LATEST_ENTRIES]


def mistake_at(steps: Sequence[Judged], seq: int) -> Mistake | None:
    """All that is needed to judge the section without that entry. None if it cannot be taken back."""
    for place, step in enumerate(steps):
        if step.seq == seq and step.before is not None:
            since = tuple(event_from_json(later.event) for later in reversed(steps[:place]))
            return Mistake(state_from_json(step.before), event_from_json(step.event), since)
    return None
