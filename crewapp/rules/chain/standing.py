"""What stands in an incident: one function of the papers received and the stations' decisions.

A signed paper is replaced by a later one from the same key, which the first release marked only by `incident`
and a higher `seq`. Detonators are measured from the train, so they outlast a correction of its km.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from crewapp.rules.chain.acknowledgements import Answer, answer_of
from crewapp.rules.chain.filing import Filing, file_reports
from crewapp.rules.chain.papers import CREW, RELIEF_PAPERS, REPORTS, Paper, differing_places
from crewapp.rules.chain.supersession import Superseded, given_way_to_the_crew, superseded
from crewapp.rules.line.approach import km_met


@dataclass(frozen=True)
class Standing:
    papers: dict[str, Paper]
    # The advices and memos, with the most trusted first.
    reports: list[Paper]
    superseded: Superseded
    filing: Filing
    # For each acknowledgement whose paper is known.
    answers: dict[str, Answer]

    def advices(self, breakdown: str) -> list[Paper]:
        """Those that stand. The first is in force."""
        filed = [report for report in self.reports if report.breakdown == breakdown]
        given_way = given_way_to_the_crew(filed)
        return [
            report for report in filed if report.digest not in self.superseded and report not in given_way
        ]

    def uncorrected(self, breakdown: str) -> list[Paper]:
        """Those that stand, and then any hearing that has given way to the crew's own advice."""
        filed = (
            one for one in self.reports if one.breakdown == breakdown and one.digest not in self.superseded
        )
        return list(dict.fromkeys([*self.advices(breakdown), *filed]))

    def places_in_dispute(self, breakdown: str) -> str:
        return differing_places(self.advices(breakdown)) if breakdown else ""

    def corrected_km(self, digest: str) -> str | None:
        """What the holder of a superseded paper is told. While advices differ it is every place that they give.

        An assisting engine is given the end of the train that it will meet.
        """
        word, paper = self.latest_word(digest), self.papers.get(digest)
        if word is None:
            return None
        km = (
            km_met(paper.says, word.says)
            if paper and paper.kind in RELIEF_PAPERS
            else word.says.get("engine_km")
        )
        return self.places_in_dispute(word.breakdown) or km or None

    def in_force(self, breakdown: str) -> Paper | None:
        return next(iter(self.advices(breakdown)), None)

    def disputing(self, breakdown: str) -> list[Paper]:
        """Advices that stand beside the one in force and give another place. A station must choose."""
        advices = self.advices(breakdown)
        return [other for other in advices[1:] if other.gives_another_place_than(advices[0])]

    def latest_word(self, digest: str) -> Paper | None:
        """For a superseded paper, the one at the end of its line of corrections."""
        cause, passed = self.superseded.get(digest), {digest}
        while cause and cause.digest in self.superseded and cause.digest not in passed:
            passed.add(cause.digest)
            cause = self.superseded[cause.digest]
        return cause

    def acknowledgement_of(self, digest: str) -> Paper | None:
        """The best that counts."""
        given = [paper for paper in self.papers.values() if paper.says.get("about") == digest]
        return next(
            (
                paper
                for wanted in (Answer.GOOD, Answer.UNVERIFIED)
                for paper in given
                if self.answers.get(paper.digest) == wanted
            ),
            None,
        )


def standing(received: Iterable[Paper], still_open: Collection[str] = ()) -> Standing:
    """`still_open` names the breakdowns that the register has not closed."""
    papers = {paper.digest: paper for paper in sorted(received, key=lambda paper: paper.digest)}
    reports = _by_trust([paper for paper in papers.values() if paper.kind in REPORTS])
    gone = superseded([*reports, *(paper for paper in papers.values() if paper.kind not in REPORTS)])
    trains = _trains_named(reports)
    answers = {
        paper.digest: answer_of(paper, papers[paper.says["about"]], _own_trains(paper, trains))
        for paper in papers.values()
        if paper.kind == "acknowledgement" and "train" in _says(papers, paper.says["about"])
    }
    return Standing(papers, reports, gone, file_reports(reports, gone, still_open), answers)


def _says(papers: dict[str, Paper], digest: str) -> Collection[str]:
    return papers[digest].says if digest in papers else ()


def _by_trust(reports: Sequence[Paper]) -> list[Paper]:
    """The Guard's word comes first. Between two of a role, it is that of whoever wrote first.

    Between two that a station took down, it is the later.
    """
    began: dict[str, tuple[int, int]] = {}
    for report in reports:
        for kid in report.crew_keys:
            written = report.says["at"], report.says["seq"]
            began[kid] = min(began.get(kid, written), written)

    def trust(report: Paper) -> tuple[object, ...]:
        signed = [(CREW.index(s.role), *began[s.kid]) for s in report.signers if s.role in CREW]
        writer, is_original = min(signed, default=(len(CREW), 0, 0)), "replaces" not in report.says
        heard_at = report.says["at"] if report.was_heard else 0
        return writer, report.kind, -report.says["seq"], is_original, -heard_at, report.digest

    return sorted(reports, key=trust)


def _trains_named(reports: Sequence[Paper]) -> dict[tuple[str, str], set[str]]:
    """By each key, in each incident."""
    trains: dict[tuple[str, str], set[str]] = defaultdict(set)
    for report in reports:
        for kid in report.crew_keys:
            trains[kid, report.incident].add(report.says["train"])
    return trains


def _own_trains(acknowledgement: Paper, trains: dict[tuple[str, str], set[str]]) -> frozenset[str]:
    joins = acknowledgement.says.get("joins")
    keys = acknowledgement.crew_keys if joins is not None else ()
    return frozenset(train for kid in keys for train in trains.get((kid, str(joins)), ()))
