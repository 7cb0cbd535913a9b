"""A section's day as a time and distance graph. Only departures and arrivals are known, so runs are straight lines."""

from dataclasses import dataclass

from crewapp.clock import DAY
from crewapp.register import books, log
from crewapp.register.models import Section


@dataclass
class Run:
    train: str
    # Hours since the day began, and the place from 0 at the base station to 1 at the other.
    points: list[tuple[float, float]]
    trouble: bool = False
    finished: bool = False


def runs(section: Section, day_start: int, until: int) -> list[Run]:
    """Reads from the day before to a week after, to catch overnight trains and late entries."""
    drawn: list[Run] = []
    out: dict[str, Run] = {}
    for entry in books.entries_between(section.code, day_start - DAY, day_start + 8 * DAY):
        event = log.body_of(entry)["event"]
        hour = (event["at"] - day_start) / 3600
        place = 0.0 if event.get("station") == section.base_code else 1.0
        run = out.get(entry.train)
        if entry.do == "depart" and run is None:
            out[entry.train] = Run(entry.train, [(hour, place)])
            drawn.append(out[entry.train])
        elif entry.do == "depart" and run:
            run.points.append((hour, 1.0))
        elif entry.do == "disabled" and run:
            run.trouble = True
            run.points.append((hour, 0.5))
        elif entry.do == "arrive" and run:
            if run.trouble or run.points[-1][1] == place:
                run.points.append(((run.points[-1][0] + hour) / 2, 0.5))
            run.points.append((hour, place))
            run.trouble |= event.get("complete") is False
            if event.get("complete", True) and (section.system != "one-train" or place == 0):
                out.pop(entry.train).finished = True
        elif entry.do == "reconcile":
            for train in set(out) - {placed["train"] for placed in event.get("placed", ())}:
                out.pop(train).points.append((hour, 0.5))
    for run in out.values():
        run.points.append(
            ((until - day_start) / 3600, 1.0 if run.points[-1][1] == 1.0 and len(run.points) > 1 else 0.5)
        )
    return [run for run in drawn if run.points[-1][0] >= 0 and run.points[0][0] < 24]
