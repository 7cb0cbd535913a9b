"""The ticket book, the diary and the incidents as tables, for a page, a PDF or a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from crewapp.clock import moment_text
from crewapp.documents.wording import INCIDENT_WORDS
from crewapp.language import N_, translate
from crewapp.register.breakdowns.incidents import closed_at, outcome_of
from crewapp.register.breakdowns.stored_papers import believed_of
from crewapp.register.models import Authority, Entry, Incident
from crewapp.signing.fields import KINDS
from crewapp.station.papers import STATUS_WORDS
from crewapp.station.wording import entry_facts, km_text, label, taken_back

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


@dataclass(frozen=True)
class Table:
    headings: list[str]
    rows: list[list[str]]


def _status_of(paper: Authority) -> str:
    reliefs = paper.section.state.reliefs if paper.status == "issued" else ()
    is_superseded = any(one.superseded and one.train == paper.present_train for one in reliefs)
    return N_("Superseded") if is_superseded else STATUS_WORDS[paper.status]


def ticket_book(papers: Iterable[Authority], language: str) -> Table:
    headings = (
        N_("Number"),
        N_("Paper"),
        N_("Train"),
        N_("Section"),
        N_("Time"),
        N_("By"),
        N_("Status"),
        N_("Closed at"),
    )
    late = translate(N_("Late entry"), language)
    rows = [
        [
            paper.number,
            translate(KINDS[paper.kind].title, language) + ("" if paper.code else f" ({late})"),
            " → ".join(dict.fromkeys((paper.train, paper.present_train))),
            paper.section_code,
            moment_text(paper.issued_at),
            paper.issued_by,
            translate(_status_of(paper), language),
            moment_text(paper.closed_at) if paper.closed_at else "",
        ]
        for paper in papers
    ]
    return Table([translate(heading, language) for heading in headings], rows)


def diary(entries: Iterable[Entry], language: str) -> Table:
    headings = {
        "time": N_("Time"),
        "what": N_("Entry"),
        "train": N_("Train"),
        "station": N_("Station"),
        "details": N_("Details"),
        "by": N_("By"),
        "section": N_("Section"),
        "seq": N_("Number"),
    }
    listed = list(entries)
    wrong, mark = set(taken_back(listed)), f"({translate(N_('Entry taken back'), language)})"
    described = [entry_facts(entry, language) for entry in listed]
    for facts in (facts for entry, facts in zip(listed, described, strict=True) if entry in wrong):
        facts["details"] = f"{mark} {facts['details']}".strip()
    return Table(
        [translate(heading, language) for heading in headings.values()],
        [[str(facts[name]) for name in headings] for facts in described],
    )


def incident_table(incidents: Iterable[Incident], language: str) -> Table:
    headings = (
        N_("Opened at"),
        N_("Closed at"),
        N_("Status"),
        N_("Train"),
        N_("Section"),
        N_("Kilometre"),
        N_("Cause"),
        N_("Injuries"),
        N_("Note"),
        N_("Incident"),
    )

    def row(incident: Incident) -> list[str]:
        believed, closed = believed_of(incident), closed_at(incident)
        return [
            moment_text(incident.opened_at),
            moment_text(closed) if closed else "",
            translate(INCIDENT_WORDS[outcome_of(incident)], language),
            incident.train,
            incident.section_code or "",
            believed.places or km_text(believed.says),
            *(label(believed.says.get(name, ""), language) for name in ("cause", "hurt")),
            believed.says.get("note", ""),
            incident.id,
        ]

    return Table([translate(heading, language) for heading in headings], list(map(row, incidents)))


def _inert(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a formula or dropping a number's zeros."""
    runs = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))
    loses_zeros = len(cell) > 1 and cell.isdigit() and cell.startswith("0")
    return f"'{cell}" if runs or loses_zeros else cell


def as_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles Hindi. Every cell is quoted, so none splits at a semicolon."""
    text = io.StringIO()
    lines: Sequence[Sequence[str]] = [table.headings, *table.rows]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([_inert(cell) for cell in line] for line in lines)
    return text.getvalue().encode("utf-8-sig")
