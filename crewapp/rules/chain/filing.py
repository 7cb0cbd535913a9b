"""What becomes of an advice that no one has yet ruled on: it joins a breakdown, starts one, or waits as a question."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from crewapp.rules.chain.papers import Paper, Ruling
from crewapp.rules.chain.supersession import Superseded


@dataclass
class Filing:
    # Each with the breakdown that it belongs to.
    joining: list[tuple[Paper, str]] = field(default_factory=list)
    # Each disables the train that it names.
    disabling: list[Paper] = field(default_factory=list)
    # Each holds its section until a station rules on it.
    questions: list[Paper] = field(default_factory=list)


def file_reports(reports: Sequence[Paper], gone: Superseded, still_open: Collection[str]) -> Filing:
    """`reports` has the most trusted first, so that it speaks for those that say the same."""
    filing, asked = Filing(), set()
    ruled: dict[tuple[str, str], list[Paper]] = defaultdict(list)
    for report in reports:
        if report.ruling:
            ruled[report.matter].append(report)
    for report in reports:
        if report.ruling or report.digest in gone:
            continue
        twins = [twin for twin in ruled[report.matter] if _is_twin(report, twin)]
        if report.crew_keys and _file_signed(filing, report, twins, reports, still_open):
            asked.add(report.matter)
        elif report.matter not in asked and not any(_speaks_for(twin, report) for twin in twins):
            asked.add(report.matter)
            filing.questions.append(report)
    return filing


def _is_twin(report: Paper, other: Paper) -> bool:
    """The same words written again later may be news of a second failure."""
    return report.kind != other.kind or report.says["seq"] == other.says["seq"]


def _speaks_for(twin: Paper, report: Paper) -> bool:
    """Dismissing a copy that anyone could have made says nothing about the crew's own."""
    return twin.ruling != Ruling.DISMISSED or bool(twin.crew_keys) or not report.crew_keys


def _file_signed(
    filing: Filing,
    report: Paper,
    twins: Sequence[Paper],
    reports: Sequence[Paper],
    still_open: Collection[str],
) -> bool:
    earlier = [
        other.breakdown
        for other in reports
        if other.breakdown
        and other.crew_keys & report.crew_keys
        and (other.incident, other.names) == (report.incident, report.names)
    ]
    known = [twin.breakdown for twin in twins if twin.breakdown] or [b for b in earlier if b in still_open]
    if report.names_a_running_train and not known:
        filing.disabling.append(report)
    elif known or earlier:
        filing.joining.append((report, (known or earlier)[0]))
    else:
        return False
    return True
