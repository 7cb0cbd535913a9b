"""A section's day as a time and distance graph. Only departures, arrivals and advices are known, so runs are straight lines."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from crewapp.clock import DAY
from crewapp.register.breakdowns.relief import breakdown_of
from crewapp.register.database import db
from crewapp.register.line import books, log
from crewapp.register.models import Entry, Incident, Section
from crewapp.rules.places import read_place

_UNKNOWN = 0.5
_LETTER_PIXELS = 9


@dataclass
class Run:
    train: str
    # Hours since the day began, and the place from 0 at the base station to 1 at the other.
    points: list[tuple[float, float]]
    trouble: bool = False
    finished: bool = False
    # Where it stood, or where the train that it went to help did.
    stood_at: float = _UNKNOWN


def _place_of_breakdown(section: Section, train: str, seq: int) -> float:
    """Of the breakdown that this entry concerns. A place that a station amended for the assisting engine is the later word."""
    breakdowns = select(Incident).where(
        Incident.section_code == section.code,
        Incident.status.in_(("open", "closed")),
        Incident.first_seq <= seq,
        Incident.last_seq.is_(None) | (Incident.last_seq >= seq),
    )
    # An earlier release did not record which entries concern a breakdown.
    its_own = (
        one
        for one in db.session.scalars(breakdowns)
        if (seq in one.entry_seqs if one.entry_seqs else one.train == train)
    )
    known = breakdown_of(next(its_own, None))
    advice = known.says | dict(known.amendment.says if known.amendment else {})
    place = read_place(advice.get("engine_km", ""), hectometre_posts=section.markers == "hectometre")
    base, far = section.ends_km
    if place is None or base is None or far is None or base == far:
        return _UNKNOWN
    return min(1, max(0, ((place.low + place.high) / 2000 - base) / (far - base)))


def _as_corrected(entries: list[Entry]) -> list[tuple[int, dict[str, Any]]]:
    events = {entry.seq: log.body_of(entry)["event"] for entry in entries}
    for body in map(log.body_of, entries):
        if instead := body["event"].get("mistake", {}).get("instead"):
            events[body["undoes"]] = instead
        elif "undoes" in body:
            events.pop(body["undoes"], None)
    # Two desks' entries reach the log one desk after the other.
    is_from_desks = any(entry.do == "merged" for entry in entries)
    return sorted(
        events.items(), key=lambda numbered: (numbered[1]["at"] if is_from_desks else 0, numbered[0])
    )


def runs(section: Section, day_start: int, until: int) -> list[Run]:
    """Reads from the day before to a week after, to catch overnight trains and late entries."""
    drawn: list[Run] = []
    out: dict[str, Run] = {}
    helping: dict[str, float] = {}
    for seq, event in _as_corrected(
        books.entries_between(section.code, day_start - DAY, day_start + 8 * DAY)
    ):
        do, train, hour = event["do"], event.get("train", ""), (event["at"] - day_start) / 3600
        place = 0.0 if event.get("station") == section.base_code else 1.0
        run = out.get(train)
        if do == "assist":
            helping[train] = _place_of_breakdown(section, event["assists"], seq)
        elif do == "depart" and run is None:
            out[train] = Run(train, [(hour, place)], stood_at=helping.pop(train, _UNKNOWN))
            drawn.append(out[train])
        elif do == "depart" and run:
            run.points.append((hour, 1.0))
        elif do == "disabled" and run:
            run.trouble, run.stood_at = True, _place_of_breakdown(section, train, seq)
            run.points.append((hour, run.stood_at))
        elif do == "renumber" and run:
            run.train, out[event["renamed"]] = event["renamed"], out.pop(train)
        elif do == "arrive" and run:
            if run.trouble or run.points[-1][1] == place:
                run.points.append(((run.points[-1][0] + hour) / 2, run.stood_at))
            run.points.append((hour, place))
            run.trouble |= event.get("complete") is False
            if event.get("complete", True) and (section.system != "one-train" or place == 0):
                out.pop(train).finished = True
        elif do == "train_is_out" and run:
            run.points.append((hour, 1 - place))
            out.pop(train).finished = True
        elif do == "reconcile":
            for gone in set(out) - {placed["train"] for placed in event.get("placed", ())}:
                out[gone].points.append((hour, out.pop(gone).stood_at))
    for run in out.values():
        is_at_far_end = run.points[-1][1] == 1.0 and len(run.points) > 1
        run.points.append(((until - day_start) / 3600, 1.0 if is_at_far_end else run.stood_at))
    return [run for run in drawn if run.points[-1][0] >= 0 and run.points[0][0] < 24]


def label_rows(drawn: list[Run], first_hour: int, pixels_an_hour: int) -> list[int]:
    """For each run, the first row beside its starting station where its number touches no other."""
    taken: dict[tuple[float, int], list[tuple[float, float]]] = {}
    rows = []
    for run in drawn:
        hour, side = run.points[0]
        middle, half = (
            max(hour, first_hour) * pixels_an_hour,
            (len(run.train) + 1 + 2 * run.trouble) * _LETTER_PIXELS / 2,
        )
        row = 0
        while any(abs(middle - other) < half + its_half for other, its_half in taken.get((side, row), ())):
            row += 1
        taken.setdefault((side, row), []).append((middle, half))
        rows.append(row)
    return rows
