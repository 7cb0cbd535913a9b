"""A station's papers as PDFs."""

from flask import abort, render_template, request
from flask.typing import ResponseReturnValue

from crewapp.documents import papers, pdf
from crewapp.language import LANGUAGES
from crewapp.register.database import db
from crewapp.register.line import authorities, log
from crewapp.register.models import Authority, Entry, Section
from crewapp.register.people import keyring
from crewapp.rules.terms import Role
from crewapp.signing.code import Code, write
from crewapp.station.staff_note import note_for
from crewapp.web.access import acting_station, allow, anyone_signed_in, own_section
from crewapp.web.downloads import download, pdf_download
from crewapp.web.station.outlook import Outlook
from crewapp.web.station.routes import blueprint
from crewapp.web.templating import language


@blueprint.get("/sections/<code>/entries/<int(max=2000000000):seq>/report.pdf")
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.OFFICER)
def loss_report(code: str, seq: int) -> ResponseReturnValue:
    section, entry = own_section(code), db.get_or_404(Entry, (code, seq))
    if entry.do != "staff_lost":
        abort(404)
    return pdf_download(papers.loss_report(section, entry), f"staff-lost-{code}-{seq}")


@blueprint.route("/papers/<paper_id>.pdf", methods=["GET", "POST"])
@allow(Role.STATION_MASTER, Role.PILOT_GUARD, Role.CONTROLLER, Role.OFFICER)
def paper_pdf(paper_id: str) -> ResponseReturnValue:
    """POST prints it at the issuing station, where the first print is the original. GET always gives a copy."""
    paper = db.get_or_404(Authority, paper_id)
    section = own_section(paper.section_code, is_only_read=True)
    if not paper.code:
        abort(404)
    if request.method == "POST":
        if acting_station(section) != paper.station_code:
            abort(403)
        # Rendered before it is counted, so that a failure doesn't use up the original.
        is_first = paper.prints == 0 and paper.status == "issued"
        original = pdf.render(papers.authority(paper, copy=False)) if is_first else b""
        if authorities.count_print(paper) == 1 and original:
            return download(original, f"{paper.number}.pdf")
    return pdf_download(papers.authority(paper, copy=True), paper.number)


def _note_for(section: Section) -> Code:
    note = note_for(Outlook.of(section, acting_station(section))) or abort(404)
    return write(note, keyring.unwrap(log.transact(lambda: keyring.station_key(note["station"]))))


@blueprint.get("/sections/<code>/staff-note")
@allow(Role.STATION_MASTER)
def staff_note(code: str) -> ResponseReturnValue:
    section = own_section(code)
    return pdf_download(papers.staff_note(section, _note_for(section)), f"staff-note-{code}")


@blueprint.get("/sections/<code>/staff-note/screen")
@allow(Role.STATION_MASTER)
def staff_note_on_screen(code: str) -> ResponseReturnValue:
    section = own_section(code)
    return render_template("station/note.html", section=section, note=_note_for(section))


@blueprint.get("/pocket-cards/<code>.pdf")
@anyone_signed_in
def pocket_card(code: str) -> ResponseReturnValue:
    """In the reader's language, unless `language` names the other."""
    section, asked = db.get_or_404(Section, code), request.args.get("language", "")
    card = papers.pocket_card(
        section, request.args.get("part", ""), language=asked if asked in LANGUAGES else language()
    )
    return pdf_download(card, f"pocket-card-{code}")


@blueprint.get("/pocket-cards/<code>/pad.pdf")
@anyone_signed_in
def pad(code: str) -> ResponseReturnValue:
    return pdf_download(papers.pad(db.get_or_404(Section, code)), f"pad-{code}")
