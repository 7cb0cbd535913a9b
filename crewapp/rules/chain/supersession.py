"""Which papers no longer stand. What cannot be verified replaces nothing, unless a station has accepted it.

Papers are looked up, and never compared each with each: this runs under a lock for every advice that comes.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from crewapp.rules.chain.papers import RELIEF_PAPERS, REPORTS, Paper, Ruling
from crewapp.rules.places import plain_place

# The digest of each superseded paper, and the paper that is the cause.
Superseded = dict[str, Paper]


def superseded(papers: Sequence[Paper]) -> Superseded:
    reports = [paper for paper in papers if paper.kind in REPORTS]
    gone = dict(_replaced(reports)) | dict(_replaced([p for p in papers if p.kind == "instruction"]))
    for digest, newer in (*_set_aside_by_a_station(reports), *_corrected_by_check_code(reports)):
        gone.setdefault(digest, newer)
    given_way = given_way_to_the_crew(reports)
    standing = [
        report
        for report in reports
        if report.breakdown and not (report.digest in gone or report in given_way)
    ]
    for paper in papers:
        if paper.kind in RELIEF_PAPERS and (news := _news_since(paper, standing, reports)):
            gone[paper.digest] = news
    # What rests on an advice first, then what answers any of those.
    for link in ("rests_on", "about"):
        for paper in papers:
            cause = gone.get(paper.says.get(link, ""))
            # A memo may be all that holds a section, so nobody's correction but its own writer's takes it away.
            if cause and paper.kind not in REPORTS and not _is_borne_out(paper, reports, gone):
                gone.setdefault(paper.digest, cause)
    return gone


def _is_borne_out(relief: Paper, reports: Sequence[Paper], gone: Superseded) -> bool:
    """A relief paper stands when one hearing replaces another, if the last of them would not change it."""
    if relief.kind not in RELIEF_PAPERS:
        return False
    word, passed = next((one for one in reports if one.digest == relief.says.get("rests_on")), None), set()
    while word and word.was_heard and word.digest in gone and word.digest not in passed:
        passed.add(word.digest)
        word = gone[word.digest]
    if word is None or not word.was_heard or word.digest in gone:
        return False
    return word.breakdown == relief.breakdown and not word.would_change(relief)


def _set_aside_by_a_station(reports: Sequence[Paper]) -> Iterator[tuple[str, Paper]]:
    known = {report.digest for report in reports}
    unsigned: dict[str, list[Paper]] = defaultdict(list)
    for report in reports:
        if report.breakdown and not report.crew_keys:
            unsigned[report.incident].append(report)
    for accepted in (report for report in reports if report.ruling == Ruling.ACCEPTED or report.overrules):
        yield from ((digest, accepted) for digest in sorted(accepted.overrules & known))
        for report in unsigned[accepted.incident]:
            if accepted.says["seq"] > report.says["seq"] and _corrects(accepted, report):
                yield report.digest, accepted


def _corrected_by_check_code(reports: Sequence[Paper]) -> Iterator[tuple[str, Paper]]:
    if not any(report.was_heard for report in reports):
        return
    naming: dict[int, list[Paper]] = defaultdict(list)
    for report in reports:
        if (named := report.says.get("replaces")) and (report.crew_keys or report.ruling == Ruling.ACCEPTED):
            naming[_check_bits(named)].append(report)
    for report in reports if naming else ():
        named_by = naming.get(_check_bits(report.says.get("sms_of", report.digest)), ())
        if later := next((other for other in named_by if corrects_by_check_code(other, report)), None):
            yield report.digest, later


def corrects_by_check_code(later: Paper, earlier: Paper) -> bool:
    """An SMS names papers by check code, which is a digest's first 30 bits. So it does not matter which came first."""
    is_believed = later.crew_keys or later.ruling == Ruling.ACCEPTED
    if not is_believed or later is earlier or not (later.was_heard or earlier.was_heard):
        return False
    named, own = later.says.get("replaces", ""), earlier.says.get("sms_of", earlier.digest)
    is_same_train = later.says.get("train") == earlier.says.get("train")
    return bool(named and own) and is_same_train and _check_bits(named) == _check_bits(own)


def _check_bits(digest: str) -> int:
    return int(digest[:8].ljust(8, "0"), 16) >> 2


def _replaced(papers: Sequence[Paper]) -> Iterator[tuple[str, Paper]]:
    """Every key that signed it must have a later one, so that a second signer cannot undo the first's word."""
    written: dict[str, list[Paper]] = defaultdict(list)
    for paper in papers:
        for kid in paper.crew_keys:
            written[kid].append(paper)
    writers = {kid: _Writer(own) for kid, own in written.items()}
    for paper in papers:
        later = [writers[kid].latest_after(paper) for kid in sorted(paper.crew_keys)]
        if later and later[0] and all(later):
            yield paper.digest, later[0]


class _Writer:
    """All that one key has signed, in the order that it was written."""

    def __init__(self, papers: Sequence[Paper]) -> None:
        # A phone's clock may be put right midway, so it orders only one incident against another.
        began: dict[str, int] = {}
        for paper in papers:
            began[paper.incident] = min(began.get(paper.incident, paper.says["at"]), paper.says["at"])
        self._order = {paper: (began[paper.incident], paper.incident, paper.says["seq"]) for paper in papers}
        # Only these can be the latest to correct another: the latest of each kind, and of two sets of particulars.
        self._latest: dict[tuple[str, str], list[Paper]] = defaultdict(list)
        for paper in sorted(papers, key=self._rank, reverse=True):
            for group in self._groups(paper):
                kept = self._latest[group]
                kinds, particulars = {one.kind for one in kept}, {one.particulars for one in kept}
                if paper.kind not in kinds or (
                    len(particulars) == 1 and paper.particulars not in particulars
                ):
                    kept.append(paper)

    def _rank(self, paper: Paper) -> tuple[tuple[int, str, int], str]:
        return self._order[paper], paper.digest

    @staticmethod
    def _groups(paper: Paper) -> Iterator[tuple[str, str]]:
        yield "incident", paper.incident
        if paper.breakdown:
            yield "breakdown", paper.breakdown

    def latest_after(self, paper: Paper) -> Paper | None:
        later = [
            other
            for group in self._groups(paper)
            for other in self._latest[group]
            if self._order[other] > self._order[paper] and _corrects(other, paper)
        ]
        return max(later, key=self._rank, default=None)


def _corrects(later: Paper, earlier: Paper) -> bool:
    return later.kind == earlier.kind or later.particulars != earlier.particulars


def _news_since(relief: Paper, standing: Sequence[Paper], reports: Sequence[Paper]) -> Paper | None:
    """An advice that its writer had not seen, and that puts the train somewhere else."""
    read = [report for report in reports if report.digest in relief.seen]
    # He chose among those that he saw. Once one of them is taken back, the others are news again.
    seen = set() if any(one.ruling == Ruling.DISMISSED for one in read) else {one.particulars for one in read}
    return next(
        (
            report
            for report in standing
            if report.breakdown == relief.breakdown
            and report.particulars not in seen
            and report.gives_another_place_than(relief)
        ),
        None,
    )


def has_come(heard: Paper, reports: Sequence[Paper]) -> bool:
    """What a station wrote down gives way to the crew's own advice for that place, and so follows its corrections."""
    return heard.was_heard and any(
        report.crew_keys
        and report.breakdown == heard.breakdown
        and report.digest not in heard.overrules
        and not report.gives_another_place_than(heard)
        for report in reports
    )


def given_way_to_the_crew(reports: Sequence[Paper]) -> set[Paper]:
    """Each of them for which `has_come` is true."""
    heard = [report for report in reports if report.was_heard]
    signed = [report for report in reports if report.crew_keys] if heard else []
    by_place: dict[str | None, list[Paper]] = defaultdict(list)
    for report in signed:
        by_place[_engines_place(report)].append(report)

    def may_agree(paper: Paper) -> list[Paper]:
        place = _engines_place(paper)
        return signed if place is None else [*by_place[place], *by_place[None]]

    return {paper for paper in heard if has_come(paper, may_agree(paper))}


def _engines_place(report: Paper) -> str | None:
    return plain_place(report.says["engine_km"]) if "engine_km" in report.says else None
