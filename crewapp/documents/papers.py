"""The HTML of each printed paper. pdf.render turns it into a PDF."""

from typing import Any

from flask import g, render_template

from crewapp.documents import pocket_cards
from crewapp.documents.listings import Table
from crewapp.register import directory, editions, log
from crewapp.register.chain.gathering import standing_of
from crewapp.register.dossier import Dossier, Paper
from crewapp.register.models import Authority, Entry, Person, Section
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


def crew_document(paper: Paper) -> str:
    return _render("crew_document", paper=paper, standing=standing_of(code.read(paper.record.code)))


def incident(dossier: Dossier) -> str:
    return _render("incident", dossier=dossier)


def listing(title: str, station_name: str, table: Table) -> str:
    return _render("listing", title=title, station_name=station_name, table=table)


def loss_report(section: Section, entry: Entry) -> str:
    return _render("loss_report", section=section, body=log.body_of(entry))


def pocket_card(section: Section, part: str = "") -> str:
    """With no part named, every part's card."""
    every = pocket_cards.cards(section.system, section.gauge, section.detonators, railway=editions.current())
    cards = [card for card in every if card.part == part] or every
    return _render("pocket_card", section=section, cards=cards, blank_form=_BLANK_FORMS[section.system])


def sign_in_slips(slips: list[tuple[Person, str]], expires: int) -> str:
    return _render("slips", slips=slips, expires=expires)


def staff_note(section: Section, note: code.Code) -> str:
    return _render("staff_note", section=section, note=note)
