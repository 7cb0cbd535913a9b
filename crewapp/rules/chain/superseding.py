"""Which papers no longer stand. What cannot be verified replaces nothing, unless a station has accepted it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from crewapp.rules.chain.papers import RELIEF_PAPERS, REPORTS, Paper, Ruling

# The digest of each superseded paper, and the paper that is the cause.
Superseded = dict[str, Paper]


def superseded(papers: Sequence[Paper]) -> Superseded:
    reports = [paper for paper in papers if paper.kind in REPORTS]
    gone = dict(_replaced(reports)) | dict(_replaced([p for p in papers if p.kind == "instruction"]))
    for accepted in (report for report in reports if report.ruling == Ruling.ACCEPTED or report.overrules):
        for report in reports:
            if report.digest in accepted.overrules or _accepted_in_place_of(accepted, report):
                gone.setdefault(report.digest, accepted)
    for report in reports:
        for other in (other for other in reports if corrects_by_check_code(other, report)):
            gone.setdefault(report.digest, other)
    standing = [
        report
        for report in reports
        if report.breakdown and report.digest not in gone and not has_come(report, reports)
    ]
    for paper in papers:
        if paper.kind in RELIEF_PAPERS and (news := _news_since(paper, standing, reports)):
            gone[paper.digest] = news
    # What rests on an advice first, then what answers any of those.
    for link in ("rests_on", "about"):
        for paper in papers:
            cause = gone.get(paper.says.get(link, ""))
            # A memo may be all that holds a section, so nobody's correction but its own writer's takes it away.
            if cause and paper.kind not in REPORTS:
                gone.setdefault(paper.digest, cause)
    return gone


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
    for paper in papers:
        later = [_latest_after(paper, written[kid]) for kid in sorted(paper.crew_keys)]
        if later and later[0] and all(later):
            yield paper.digest, later[0]


def _latest_after(paper: Paper, same_key: Sequence[Paper]) -> Paper | None:
    def order(one: Paper) -> tuple[int, str, int]:
        # A phone's clock may be put right midway, so it orders only one incident against another.
        began = min(other.says["at"] for other in same_key if other.incident == one.incident)
        return began, one.incident, one.says["seq"]

    later = [
        other
        for other in same_key
        if (other.incident == paper.incident or (paper.breakdown and other.breakdown == paper.breakdown))
        and order(other) > order(paper)
        and _corrects(other, paper)
    ]
    return max(later, key=lambda other: (order(other), other.digest), default=None)


def _corrects(later: Paper, earlier: Paper) -> bool:
    return later.kind == earlier.kind or later.particulars != earlier.particulars


def _accepted_in_place_of(accepted: Paper, report: Paper) -> bool:
    is_later = accepted.incident == report.incident and accepted.says["seq"] > report.says["seq"]
    return is_later and bool(report.breakdown) and not report.crew_keys and _corrects(accepted, report)


def _news_since(relief: Paper, standing: Sequence[Paper], reports: Sequence[Paper]) -> Paper | None:
    """An advice that its writer had not seen, and that puts the train somewhere else."""
    seen = {report.particulars for report in reports if report.digest in relief.seen}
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
