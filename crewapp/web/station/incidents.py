"""Incidents: the list, the timeline, the documents, and settling an advice that matched no train."""

from typing import Any

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select
from wtforms import HiddenField

from crewapp import typed
from crewapp.documents import listings, papers
from crewapp.documents.inquiry import Inquiry
from crewapp.language import N_, Problem
from crewapp.register.breakdowns import advices, dossier, heard_advices, incident_search, incidents
from crewapp.register.breakdowns.stored_papers import paper_of
from crewapp.register.database import db
from crewapp.register.models import Incident, Record
from crewapp.register.office import directory
from crewapp.rules.chain import Paper
from crewapp.rules.line.journeys import movements
from crewapp.rules.terms import CAUSES, Role
from crewapp.signing.check import check_code, digest_range
from crewapp.station.fields import REMARK_LIMIT, Options, text_field, tick
from crewapp.station.wording import km_text
from crewapp.web.access import allow, me
from crewapp.web.downloads import download, pdf_download
from crewapp.web.form_page import form_page
from crewapp.web.forms import Form
from crewapp.web.pulse import take_pulse
from crewapp.web.station.books import asked_filter
from crewapp.web.station.outlook import MOST_WAITING_SHOWN, Outlook
from crewapp.web.station.routes import blueprint
from crewapp.web.templating import _, language

_DISMISS = "dismiss"
_MOST_AT_ONCE = 1000
_ROW_LIMITS = {"": 50, "csv": 5000}
_FILTERS = ("from", "to", "train", "section", "cause")


class SettleForm(Form):
    train = Options(N_("Which train is it about?"))
    reason = text_field(N_("Reason or details"), REMARK_LIMIT)


class _ChoiceForm(Form):
    advice = Options(N_("Which place is right? Ask the crew."))
    reason = text_field(N_("How this was established"), REMARK_LIMIT)


class _DismissalForm(Form):
    listed = HiddenField()
    every_unsigned = tick(N_("All the unverified ones listed here"))
    reason = text_field(N_("Reason or details"), REMARK_LIMIT)


def _my_station() -> str | None:
    return me().station_code if me().role == Role.STATION_MASTER else None


def _may_see(incident: Incident) -> bool:
    station = _my_station()
    return station is None or incidents.is_seen_at(incident, station)


def _own_incident(incident_id: str) -> Incident:
    incident = dossier.main_incident(db.get_or_404(Incident, incident_id))
    return incident if _may_see(incident) else abort(403)


def _with_check_code(check: str) -> list[Incident]:
    digests = digest_range(typed.code(check))
    if digests is None:
        return []
    ids = db.session.scalars(select(Record.incident_id).where(Record.digest.between(*digests))).all()
    found = db.session.scalars(
        select(Incident).where(Incident.id.in_([*ids, *heard_advices.pasted_with(digests)]))
    )
    return [
        incident for incident in dict.fromkeys(map(dossier.main_incident, found.all())) if _may_see(incident)
    ]


@blueprint.get("/incidents/")
@blueprint.get("/incidents.<any(csv):form>")
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.OFFICER)
def incident_list(form: str = "") -> ResponseReturnValue:
    station, limit, problem = _my_station(), _ROW_LIMITS[form], None
    check, cause = request.args.get("check", ""), request.args.get("cause", "")
    page = 1 if form else typed.whole_number(request.args.get("page", "")[:6]) or 1
    try:
        found = (
            _with_check_code(check)
            if check
            else incident_search.find(station, asked_filter(), cause, (page - 1) * limit, limit + 1)
        )
        if form and len(found) > limit:
            raise Problem(N_("That is more than {limit} rows. Choose fewer days."), limit=limit)
    except Problem as refused:
        found, problem = [], refused
    if form and not problem:
        return download(listings.as_csv(listings.incident_table(found, language())), "incidents.csv")
    filters: dict[str, Any] = {name: request.args[name] for name in _FILTERS if request.args.get(name)}
    shown = render_template(
        "station/incidents.html",
        incidents=found[:limit],
        check=check,
        filters=filters,
        page=page,
        has_more=len(found) > limit,
        problem=problem,
        sections=directory.sections_at(station) if station else directory.all_sections(),
        causes=CAUSES,
    )
    return shown, 422 if problem else 200


@blueprint.route("/incidents/waiting", methods=["GET", "POST"])
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def waiting_advices() -> ResponseReturnValue:
    waiting = incidents.listed(_my_station(), ("unsettled",), _MOST_AT_ONCE)
    wanted = select(Record).where(Record.digest.in_([incident.advice_digest for incident in waiting]))
    advices_by_digest = {record.digest: paper_of(record) for record in db.session.scalars(wanted)}
    rows = [(incident, advices_by_digest.get(incident.advice_digest or "")) for incident in waiting]
    rows.sort(key=lambda row: not (row[0].section and row[0].section.state.find(row[0].train)))
    unverified = {incident.id for incident, advice in rows if advice and not advice.crew_keys}
    form = _DismissalForm(listed=" ".join(unverified))

    def dismiss() -> ResponseReturnValue:
        # Never one that came after the page was opened, and so was not read.
        listed = unverified & set((form.listed.data or "").split()) if form.every_unsigned.data else set()
        chosen = listed | ({incident.id for incident in waiting} & set(request.form.getlist("advice")))
        if not chosen:
            raise Problem(N_("Choose one."))
        flash(_("Dismissed: {count}", count=advices.dismiss_all(chosen, me(), form.reason.data or "")))
        return redirect(url_for("station.incident_list"), 303)

    return form_page(
        form, dismiss, "station/waiting.html", rows=rows, title=_("Waiting advices"), submit=_("Dismiss them")
    )


def _settle_choices() -> list[tuple[str, str]]:
    station = _my_station()
    return [
        *(
            (f"{section.code} {movement.train}", f"{movement.train} · {section.code}")
            for section in directory.working_sections(station)
            for movement in movements(section.state)
        ),
        (_DISMISS, N_("None: dismiss it")),
    ]


def _place_of(advice: Paper) -> str:
    return " · ".join(
        filter(
            None, (_("km {km}", km=km_text(advice.says)), advice.says.get("name"), check_code(advice.digest))
        )
    )


def _may_send_help(incident: Incident) -> bool:
    station, section = _my_station(), incident.section
    if not (incident.status == "open" and section and station in section.ends):
        return False
    outlook = Outlook.of(section, station or "")
    return outlook.help_refusal(incident.train, outlook.giver) is None


def _beside(incident: Incident, gathered: dossier.Dossier) -> list[tuple[dossier.Paper, Incident | None]]:
    """The other advices that still stand, each with its own incident if it has one that may be seen from here."""
    shown = {gathered.standing.papers[digest].matter for digest in [incident.advice_digest] if digest}
    others = []
    for report in gathered.standing.reports:
        paper = gathered.paper(report.digest)
        if paper and report.matter not in shown and report.digest not in gathered.standing.superseded:
            shown.add(report.matter)
            home = db.session.get(Incident, paper.record.filed_under or "")
            others.append((paper, home if home and home is not incident and _may_see(home) else None))
    return others[:MOST_WAITING_SHOWN]


@blueprint.route("/incidents/<incident_id>", methods=["GET", "POST"])
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.OFFICER)
def incident_page(incident_id: str) -> ResponseReturnValue:
    take_pulse()
    scanned = db.session.get(Record, request.args.get("paper", ""))
    if scanned and scanned.filed_under not in (None, incident_id):
        return redirect(url_for("station.incident_page", incident_id=scanned.filed_under))
    incident = _own_incident(incident_id)
    gathered = dossier.gather(incident)
    disputed = incident.status == "open" and gathered.standing.disputing(incident.id)
    if request.method == "POST" and not disputed and incident.status != "unsettled":
        flash(_("That advice has already been dealt with."))
        return redirect(url_for("station.incident_page", incident_id=incident.id), 303)
    form = _ChoiceForm() if disputed else SettleForm()
    if disputed:
        form.advice.offer((one.digest, _place_of(one)) for one in gathered.standing.advices(incident.id))
    elif incident.status == "unsettled":
        form.train.offer(_settle_choices())

    def settle() -> ResponseReturnValue:
        if disputed:
            advices.choose(incident.id, form.advice.data, me(), form.reason.data or "")
        else:
            section, _space, train = ("" if form.train.data == _DISMISS else form.train.data).partition(" ")
            advices.settle(incident.id, me(), form.reason.data or "", section, train)
        still_mine = _may_see(dossier.main_incident(incident))
        return redirect(
            url_for("station.incident_page", incident_id=incident.id)
            if still_mine
            else url_for("station.incident_list"),
            303,
        )

    return form_page(
        form,
        settle,
        "station/incident.html",
        dossier=gathered,
        breakdown=gathered.breakdown,
        inquiry=Inquiry(gathered),
        incident=incident,
        disputed=disputed,
        may_send_help=not disputed and _may_send_help(incident),
        beside=_beside(incident, gathered),
        section_is_mine=incident.section and _my_station() in (None, *incident.section.ends),
        submit=_("Record"),
    )


@blueprint.get("/incidents/<incident_id>/whole.pdf")
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.OFFICER)
def incident_pdf(incident_id: str) -> ResponseReturnValue:
    incident = _own_incident(incident_id)
    return pdf_download(papers.incident(dossier.gather(incident)), f"incident-{incident.id}")


@blueprint.get("/incidents/<incident_id>/documents/<digest>.pdf")
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.OFFICER)
def document_pdf(incident_id: str, digest: str) -> ResponseReturnValue:
    gathered = dossier.gather(_own_incident(incident_id))
    paper = next((paper for paper in gathered.documents if paper.record.digest == digest), None) or abort(404)
    return pdf_download(papers.crew_document(paper, dossier=gathered), f"{paper.record.kind}-{digest[:8]}")
