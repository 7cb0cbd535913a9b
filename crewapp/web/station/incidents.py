"""Incidents: the list, the timeline, the documents, and settling an advice that matched no train."""

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from crewapp import typed
from crewapp.documents import papers
from crewapp.language import N_
from crewapp.register import advices, directory, dossier, incidents
from crewapp.register.database import db
from crewapp.register.models import Incident, Record
from crewapp.rules.terms import Role
from crewapp.signing.code import digest_range
from crewapp.web.access import allow, me
from crewapp.web.downloads import pdf_download
from crewapp.web.form_page import form_page
from crewapp.web.forms import REMARK_LIMIT, Form, Options, text_field
from crewapp.web.station.routes import blueprint
from crewapp.web.templating import _

_DISMISS = "dismiss"


class SettleForm(Form):
    train = Options(N_("Which train is it about?"))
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
    found = db.session.scalars(select(Incident).join(Record).where(Record.digest.between(*digests)))
    return [incident for incident in map(dossier.main_incident, found.all()) if _may_see(incident)]


@blueprint.get("/incidents/")
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def incident_list() -> ResponseReturnValue:
    check = request.args.get("check", "")
    found = _with_check_code(check) if check else incidents.listed(_my_station(), incidents.STATION_SEES)
    return render_template("station/incidents.html", incidents=found, check=check)


def _settle_choices() -> list[tuple[str, str]]:
    station = _my_station()
    return [
        *(
            (f"{section.code} {movement.train}", f"{movement.train} · {section.code}")
            for section in (directory.sections_at(station) if station else directory.all_sections())
            for movement in (*section.state.on_line, section.state.waiting)
            if movement
        ),
        (_DISMISS, N_("None: dismiss it")),
    ]


@blueprint.route("/incidents/<incident_id>", methods=["GET", "POST"])
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def incident_page(incident_id: str) -> ResponseReturnValue:
    incident = _own_incident(incident_id)
    form = SettleForm()
    form.train.offer(_settle_choices())

    def settle() -> ResponseReturnValue:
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
        dossier=dossier.gather(incident),
        incident=incident,
        advice=incidents.advice_of(incident),
        section_is_mine=incident.section and _my_station() in (None, *incident.section.ends),
        submit=_("Record"),
    )


@blueprint.get("/incidents/<incident_id>/whole.pdf")
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def incident_pdf(incident_id: str) -> ResponseReturnValue:
    incident = _own_incident(incident_id)
    return pdf_download(papers.incident(dossier.gather(incident)), f"incident-{incident.id}")


@blueprint.get("/incidents/<incident_id>/documents/<digest>.pdf")
@allow(Role.STATION_MASTER, Role.CONTROLLER)
def document_pdf(incident_id: str, digest: str) -> ResponseReturnValue:
    documents = dossier.gather(_own_incident(incident_id)).documents
    paper = next((paper for paper in documents if paper.record.digest == digest), None) or abort(404)
    return pdf_download(papers.crew_document(paper), f"{paper.record.kind}-{digest[:8]}")
