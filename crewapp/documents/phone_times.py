"""When each of the phones' records was really made, as far as that can be told."""

from dataclasses import dataclass
from itertools import groupby

from crewapp.register.breakdowns.dossier import Dossier, Paper
from crewapp.station.wording import happened_at

# An inquiry counts in minutes, so a difference of this much between two times is worth a remark.
NOTABLE_SECONDS = 120


@dataclass(frozen=True)
class Timed:
    paper: Paper
    # By the server's clock, where the phone knew how far out its own was.
    at: int
    is_doubtful: bool
    # An answer that its writer went back on, or an advice that a station dismissed.
    is_void: bool


def timed(dossier: Dossier) -> list[Timed]:
    """Each phone's records keep its own order, so one that is dated before the last is moved up to it."""
    authorised = next((happened_at(one) for one in dossier.all_entries if one.do == "authorise"), 0)
    found = []
    for _phone, records in groupby(dossier.papers, lambda one: (one.record.incident_id, one.record.kid)):
        papers, latest = list(records), 0
        undone = _gone_back_on(papers)
        for paper in papers:
            record, shown = paper.record, paper.document["at"]
            at = min(shown - paper.document.get("drift", 0), record.received_at)
            # Records with no key may be from any number of phones, and an acknowledgement has no place in the order.
            if paper.signer and "seq" in paper.document:
                at = latest = max(at, latest)
            is_doubtful = (
                "clock" in record.flags
                or abs(at - shown) >= NOTABLE_SECONDS
                or at < authorised - NOTABLE_SECONDS
            )
            found.append(
                Timed(paper, at, is_doubtful, record.digest in undone or record.ruling == "dismissed")
            )
    return sorted(found, key=lambda one: one.at)


def _gone_back_on(papers: list[Paper]) -> set[str]:
    answered: dict[str, list[str]] = {}
    undone = set()
    for paper in (one for one in papers if one.record.kind == "step"):
        earlier = answered.setdefault(paper.document["step"], [])
        if paper.document["answer"] != "back":
            earlier.append(paper.record.digest)
        elif earlier:
            undone.add(earlier.pop())
    return undone
