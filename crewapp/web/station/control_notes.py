"""What an incident's page shows of the word about it, and Control's form for a note or an order."""

from dataclasses import dataclass

from flask import abort, redirect, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from crewapp.clock import time_text
from crewapp.language import N_
from crewapp.register.alarms import control_notes
from crewapp.register.alarms.alarm_kinds import ALARM_KINDS, AlarmKind
from crewapp.register.alarms.parties import Ringing
from crewapp.register.breakdowns import dossier, incident_alarms
from crewapp.register.database import db
from crewapp.register.models import Alarm, Incident, IncidentNote
from crewapp.rules.terms import LABELS, Role
from crewapp.station.calls import CALL
from crewapp.station.fields import REMARK_LIMIT, Options, text_field
from crewapp.web import alarm_cards
from crewapp.web.access import allow, me
from crewapp.web.alarm_words import words_of
from crewapp.web.form_page import form_page
from crewapp.web.forms import EntryForm
from crewapp.web.station.routes import blueprint
from crewapp.web.templating import _, language

_ONLY_A_NOTE = "note"


@dataclass(frozen=True)
class _Word:
    # The links that call those of the crew whose numbers are known.
    crew: list[tuple[str, str]]
    # Each with how its order stands, if it is one.
    notes: list[tuple[IncidentNote, str]]
    # The latest alarm about the breakdown itself, and who knows of it.
    latest: str
    parties: list[alarm_cards.Knowing]


def _state_of(note: IncidentNote) -> str:
    order = db.session.get(Alarm, note.id)
    if order is None:
        return _("Withdrawn") if note.station_code else ""
    if order.seen_at:
        return _("Recorded as done by {name} at {time}.", name=order.seen_by, time=time_text(order.seen_at))
    return _("Not yet recorded as done")


@blueprint.app_template_global()
def word_about(incident: Incident, gathered: dossier.Dossier) -> _Word:
    signers = {paper.signer.person for paper in gathered.documents if paper.signer and paper.signer.person}
    crew = [
        (_(CALL, name=f"{person.name}, {_(LABELS[person.role])}"), person.phone)
        for person in sorted(signers, key=lambda person: person.name)
        if person.phone and person.role != Role.STATION_MASTER
    ]
    ids = {incident.id, *(paper.record.incident_id for paper in gathered.papers)}
    notes = db.session.scalars(
        select(IncidentNote).where(IncidentNote.incident_id.in_(ids)).order_by(IncidentNote.at)
    )
    about = [
        one
        for one in incident_alarms.alarms_of(gathered)
        if ALARM_KINDS[one.kind].calls_pilot_guard and not one.is_withdrawn
    ]
    # Who knows of moving vehicles matters more than who knows of anything later.
    latest = max(about, key=lambda alarm: (alarm.kind == AlarmKind.ROLLING, alarm.raised_at), default=None)
    is_live = latest and incident.status in ("open", "unsettled")
    return _Word(
        crew,
        [(note, _state_of(note)) for note in notes],
        f"{time_text(latest.raised_at)} · {words_of(latest)[0]}" if latest and is_live else "",
        alarm_cards.who_knows(Ringing.of([latest])[0]) if latest and is_live else [],
    )


class _NoteForm(EntryForm):
    said = text_field(N_("Control’s words"), REMARK_LIMIT)
    to = Options(N_("Is it a note or an order?"))


@blueprint.route("/incidents/<incident_id>/note", methods=["GET", "POST"])
@allow(Role.CONTROLLER)
def control_note(incident_id: str) -> ResponseReturnValue:
    incident = dossier.main_incident(db.session.get(Incident, incident_id) or abort(404))
    section, form = incident.section, _NoteForm()
    names = {end: section.station(end).name_in(language()) for end in section.ends} if section else {}
    orders = (
        (
            end,
            _("An order to {station}. It rings there, and stays until it is recorded as done.", station=name),
        )
        for end, name in names.items()
    )
    form.to.offer([(_ONLY_A_NOTE, N_("A note on the incident’s page. It rings nowhere.")), *orders])

    def add() -> ResponseReturnValue:
        station = "" if form.to.data == _ONLY_A_NOTE else form.to.data
        control_notes.add(incident, me(), form.said.data or "", station, form.request_id.data or "")
        return redirect(url_for("station.incident_page", incident_id=incident.id), 303)

    intro = _("Train {train}", train=incident.train or "?")
    return form_page(
        form, add, section=section, title=_("Add a note or an order"), intro=intro, submit=_("Record")
    )
