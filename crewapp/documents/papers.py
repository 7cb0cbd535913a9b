"""The HTML of each printed paper. pdf.render turns it into a PDF."""

from typing import Any

from flask import g, render_template

from crewapp.documents import pocket_cards
from crewapp.documents.inquiry import Inquiry
from crewapp.documents.listings import Table
from crewapp.documents.sheet_form import SHEET_FORM
from crewapp.documents.sheets import Sheet, sheet_of
from crewapp.register.breakdowns.dossier import Dossier, Paper, gather, main_incident
from crewapp.register.breakdowns.stored_papers import standing_of
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, Entry, Incident, Person, Section
from crewapp.register.office import directory, editions
from crewapp.rules.chain import Standing
from crewapp.rules.chain.papers import RELIEF_PAPERS
from crewapp.rules.terms import System
from crewapp.signing import code

_BLANK_FORMS: dict[str, str] = {
    System.STAFF_TICKET: "ticket",
    System.PILOT_GUARD: "pilot-ticket",
    System.ONE_TRAIN: "manuscript",
}


def _render(name: str, **context: Any) -> str:
    return render_template(
        f"print/{name}.html",
        railway=directory.setting("railway"),
        read_code=code.read,
        **context,
    )


def authority(paper: Authority, *, copy: bool) -> str:
    standing = standing_of(code.read(paper.code)) if paper.kind in RELIEF_PAPERS else None
    # A copy must have the zonal words of the original, whatever edition is now in use.
    g.paper_issued_at = paper.issued_at
    return _render("authority", paper=paper, copy=copy, standing=standing)


def _answers(dossier: Dossier) -> dict[str, Paper]:
    """By each instruction's digest, the acknowledgement that shares its sheet."""
    instructions = (one.record.digest for one in dossier.documents if one.record.kind == "instruction")
    given = {digest: dossier.standing.acknowledgement_of(digest) for digest in instructions}
    return {digest: paper for digest, one in given.items() if one and (paper := dossier.paper(one.digest))}


def _sheet(paper: Paper, answer: Paper | None, standing: Standing) -> Sheet:
    section = db.session.get(Section, paper.document.get("section", ""))
    return sheet_of(paper, answer, standing, section, directory.setting("railway"))


def crew_document(paper: Paper, *, dossier: Dossier | None = None) -> str:
    """An instruction and its acknowledgement give the same sheet. `dossier` saves gathering the paper's again."""
    dossier = dossier or gather(main_incident(db.session.get_one(Incident, paper.record.incident_id)))
    answers = _answers(dossier)
    answered = (dossier.paper(about) for about, one in answers.items() if one.record is paper.record)
    paper = next(answered, None) or paper
    standing = standing_of(code.read(paper.record.code))
    return _render("crew_document", sheet=_sheet(paper, answers.get(paper.record.digest), standing))


def incident(dossier: Dossier) -> str:
    answers = _answers(dossier)
    sheets = [
        _sheet(paper, answers.get(paper.record.digest), dossier.standing)
        for paper in dossier.documents
        if paper.record.kind in SHEET_FORM["rows"] and paper not in answers.values()
    ]
    return _render("incident", dossier=dossier, inquiry=Inquiry(dossier), sheets=sheets)


def listing(title: str, station_name: str, table: Table) -> str:
    return _render("listing", title=title, station_name=station_name, table=table)


def loss_report(section: Section, entry: Entry) -> str:
    return _render("loss_report", section=section, body=log.body_of(entry))


def pocket_card(section: Section, part: str = "", *, language: str = "en") -> str:
    """One two-sided card, in one language. With no part named, a card for each part."""
    every = pocket_cards.cards(section.system, section.gauge, section.detonators, railway=editions.current())
    cards = [card for card in every if card.part == part] or every
    return _render("pocket_card", section=section, cards=cards, said_in=language)


def pad(section: Section) -> str:
    """The blank forms, for when no phone or printer works."""
    return _render("pad", section=section, blank_form=_BLANK_FORMS[section.system])


def sign_in_slips(slips: list[tuple[Person, str]], expires: int) -> str:
    return _render("slips", slips=slips, expires=expires)


def staff_note(section: Section, note: code.Code) -> str:
    return _render("staff_note", section=section, note=note)
