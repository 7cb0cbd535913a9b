"""The desk's way to the views that give an authority, and printing its papers."""

from crewapp.desk.book import Section
from crewapp.desk.calls import Shown
from crewapp.desk.page_templates import render, url_for
from crewapp.desk.register import respond
from crewapp.desk.visit import Visit
from crewapp.station.views import authorities


def despatch(visit: Visit, section: Section) -> Shown:
    return respond(authorities.despatch, visit, section.code)


def assist(visit: Visit, section: Section) -> Shown:
    return respond(authorities.assist, visit, section.code)


def entry_page(visit: Visit, section: Section, seq: str) -> Shown:
    return respond(authorities.entry_page, visit, section.code, int(seq))


def paper_pdf(visit: Visit, paper_id: str) -> Shown:
    """Only its first print from the page that hands it over is the original."""
    paper = next(
        (
            paper
            for section in visit.book.sections.values()
            for paper in section.papers
            if paper.id == paper_id
        ),
        None,
    )
    if paper is None:
        return {"go": url_for("station.home")}
    is_original = (
        visit.posted is not None
        and paper.status == "issued"
        and not (paper.prints or paper.id in visit.printed)
    )
    printed = render(
        "desk/paper.html",
        paper=paper,
        railway=visit.book.railway,
        copy=not is_original,
        standing=paper.section.standing(),
    )
    return {
        "print": printed,
        "original": paper.id if is_original else None,
        "go": url_for("station.entry_page", code=paper.section.code, seq=paper.entry_seq),
    }
