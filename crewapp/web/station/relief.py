"""Sending help, and writing its paper again when the advice has been corrected."""

from typing import Any

from flask import abort, request
from flask.typing import ResponseReturnValue

from crewapp.register import incidents, log
from crewapp.register.chain import relief
from crewapp.register.columns import as_text
from crewapp.register.database import db
from crewapp.register.models import Entry, Section
from crewapp.rules.terms import Role
from crewapp.station.helping import ReliefForm, end_met
from crewapp.web.access import acting_station, allow, as_pilot_guard, me, own_section
from crewapp.web.form_page import form_page
from crewapp.web.forms import EntryForm
from crewapp.web.station.despatch import desk_caution, to_entry
from crewapp.web.station.outlook import Outlook
from crewapp.web.station.routes import blueprint
from crewapp.web.templating import _

_MOST_ADVICES_SHOWN = 20


class _ReliefForm(ReliefForm, EntryForm):
    pass


def _as_first_written(section: Section, engine: str) -> dict[str, Any]:
    grant = db.session.get_one(Entry, (section.code, Outlook.of(section).latest_grant))
    handed = relief.handed_to(section.code, engine)
    written = {name: as_text(value) for name, value in handed.says.items()} if handed else {}
    return written | {"train": engine, "escort": log.body_of(grant)["event"].get("escort")}


@blueprint.route("/sections/<code>/assist", methods=["GET", "POST"])
@allow(Role.STATION_MASTER, Role.PILOT_GUARD)
def assist(code: str) -> ResponseReturnValue:
    section, disabled = own_section(code), request.args.get("train", "")
    station, replaced = acting_station(section), request.args.get("in_place_of", "")
    waiting, briefing = section.state.waiting_as(replaced), relief.Briefing.of(code, disabled)
    if waiting and (waiting.origin != station or not waiting.assists):
        abort(403)
    form = _ReliefForm(data={"clear_to": station} | (_as_first_written(section, replaced) if waiting else {}))
    outlook = Outlook.of(section, station)
    form.fit_to(outlook, is_reissue=bool(replaced))
    form.question(desk_caution(station))
    if request.method == "GET":
        form.fill_from(briefing.advices, briefing.mark)

    def give() -> ResponseReturnValue:
        event = form.event(outlook, disabled, as_pilot_guard(section))
        try:
            entry = relief.send(
                code,
                event,
                me(),
                form.particulars() | end_met(outlook, disabled, briefing.advices),
                mark=form.advice_mark.data,
                in_place_of=replaced,
                request_id=form.request_id.data,
            )
        except relief.AdviceChanged:
            changed = relief.Briefing.of(code, disabled)
            form.fill_from(changed.advices, changed.mark)
            raise
        return to_entry(entry)

    waiting_advices = incidents.listed(None, ("unsettled",), len(section.state.unsettled), code)
    # Those about a train that is really out come first, so that a flood cannot bury them.
    waiting_advices.sort(key=lambda incident: not section.state.find(incident.train))
    return form_page(
        form,
        give,
        "station/relief.html",
        section=section,
        briefing=briefing,
        others=[(one, incidents.advice_of(one)) for one in waiting_advices[:_MOST_ADVICES_SHOWN]],
        unshown=len(waiting_advices) - _MOST_ADVICES_SHOWN,
        title=_("Reissue the paper for {train}", train=replaced)
        if replaced
        else _("Send help to train {train}", train=disabled),
        submit=_("Give the authority"),
    )
