"""Control: the live board, each section's graph, and restating a section after an irregularity."""

import json
import math
from typing import Any, cast

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import Select, String, case, or_, select
from sqlalchemy import cast as cast_column
from wtforms import FieldList, FormField, HiddenField

from crewapp import typed
from crewapp.clock import DAY, in_india, start_of
from crewapp.documents import graph
from crewapp.language import N_, Problem
from crewapp.register.alarms import attendance
from crewapp.register.breakdowns import incidents
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import ledger
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Section, Station
from crewapp.register.site import now
from crewapp.rules.line import Event, Placed, State
from crewapp.rules.terms import Role, System
from crewapp.station.fields import (
    REMARK_LIMIT,
    Options,
    confirmation,
    read_day,
    text_field,
    tick,
    train_field,
)
from crewapp.web.access import allow, me, own_section
from crewapp.web.alarm_cards import how_it_listens
from crewapp.web.form_page import form_page
from crewapp.web.forms import EntryForm, Subform
from crewapp.web.pulse import take_pulse
from crewapp.web.station.outlook import MOST_WAITING_SHOWN, Outlook
from crewapp.web.templating import _, language

blueprint = Blueprint("control", __name__, url_prefix="/control")

_SPARE_ROWS = 2
_BOARD_ROWS = 48


def _most_urgent_first(wanted: str) -> Select[Any]:
    state = cast_column(Section.stored_state, String)
    is_blocked = or_(
        *(state.contains(f'"{sign}"') for sign in ("trouble", "unsettled", "irregular", "unfit"))
    )
    urgency = case(
        (is_blocked, 0), (Section.overdue_at <= now(), 1), (state.contains('"on_line"'), 2), else_=3
    )
    query = select(Section).where(~Section.is_retired).order_by(urgency, Section.code)
    for word in wanted.split()[:5]:
        named = select(Station.code).where(
            or_(*(name.icontains(word, autoescape=True) for name in (Station.name, Station.name_hi)))
        )
        has_train = state.contains(json.dumps(typed.code(word)), autoescape=True)
        query = query.where(
            Section.code.icontains(word, autoescape=True)
            | Section.base_code.in_(named)
            | Section.far_code.in_(named)
            | has_train
        )
    return query


@blueprint.get("/")
@allow(Role.CONTROLLER, Role.OFFICER)
def board() -> ResponseReturnValue:
    take_pulse()
    number = typed.whole_number(request.args.get("page", "")[:6]) or 1
    page = db.paginate(
        _most_urgent_first(typed.tidy(request.args.get("q"))),
        page=number,
        per_page=_BOARD_ROWS,
        error_out=False,
    )
    places = attendance.at({end for section in page for end in section.ends})
    return render_template(
        "control/board.html",
        listens={end: (place.would_hear, how_it_listens(place)) for end, place in places.items()},
        page=page,
        silent=presence.silent_desks(),
        outlooks=[Outlook.of(section) for section in page],
        incidents=incidents.listed(None, ("unsettled", "open"), MOST_WAITING_SHOWN),
    )


@blueprint.get("/<code>/graph")
@allow(Role.CONTROLLER, Role.OFFICER)
def day_graph(code: str) -> ResponseReturnValue:
    take_pulse()
    section = own_section(code)
    day, problem = in_india(now()).date(), None
    try:
        day = read_day(request.args["day"]) if request.args.get("day") else day
    except Problem as refused:
        problem = refused
    runs = graph.runs(section, start_of(day), min(now(), start_of(day) + DAY))
    hours = [hour for run in runs for hour, _place in run.points] or [0, 24]
    first, last = max(0, math.floor(min(hours))), min(24, math.floor(max(hours)) + 1)
    per_hour = max(80, 220 // (last - first))
    return render_template(
        "control/graph.html",
        section=section,
        day=day,
        runs=runs,
        first=first,
        last=last,
        per_hour=per_hour,
        rows=graph.label_rows(runs, first, per_hour),
        problem=problem,
    )


class _TrainRow(Subform):
    train = train_field(required=False)
    origin = Options(N_("It entered from"))
    disabled = tick(N_("Disabled"))
    no_engine = tick(N_("Vehicles with no engine"))
    has_staff = tick(N_("Has the staff or Pilot Guard"))


class ReconcileForm(EntryForm):
    seen_seq = HiddenField()
    trains = FieldList(FormField(_TrainRow), max_entries=12)
    staff = Options(N_("Where is the staff or Pilot Guard?"))
    duplicate = tick(N_("The staff in use is a duplicate"))
    reason = text_field(N_("How this was established"), REMARK_LIMIT)
    ends_report = confirmation("")

    def ask_if_a_report_ends(self, state: State) -> None:
        """Whoever moves a tick, or changes a number, may think that the report goes with it."""
        was = {one.train for one in state.on_line if one.trouble}
        stated = {
            typed.code(row["train"])
            for row in self.trains.data
            if row["train"] and (row["disabled"] or row["no_engine"])
        }
        self.ends_report.label.text = _(
            "This ends the report on train {train}, with its km, its cause and any warning of moving vehicles. To correct only a number, a station must do it on the train’s card",
            train=", ".join(sorted(was - stated)),
        )
        self.keep_only(ends_report=was - stated and stated - was)


def _as_registered(section: Section) -> dict[str, Any]:
    state = section.state
    rows = [
        {
            "train": m.train,
            "origin": m.origin,
            "disabled": m.trouble == "disabled",
            "no_engine": m.trouble == "incomplete",
            "has_staff": state.staff.is_on(m.train),
        }
        for m in state.on_line
    ]
    return {
        "trains": rows + [{"origin": section.base_code}] * _SPARE_ROWS,
        "seen_seq": section.seq,
        "duplicate": state.duplicate,
    }


@blueprint.route("/<code>/reconcile", methods=["GET", "POST"])
@allow(Role.CONTROLLER)
def reconcile(code: str) -> ResponseReturnValue:
    section = own_section(code)
    form = ReconcileForm(data=_as_registered(section))
    ends = [(end, section.station(end).name_in(language())) for end in section.ends]
    form.staff.offer([*ends, ("train", N_("With a train listed above")), ("lost", N_("Lost"))])
    for row in form.trains:
        cast(Options, row.origin).offer(ends)
    if section.system != System.ONE_TRAIN:
        del form["duplicate"]
    form.ask_if_a_report_ends(section.state)

    def record() -> ResponseReturnValue:
        rows = [row for row in form.trains.data if row["train"]]
        carriers = [row["train"] for row in rows if row["has_staff"]]
        if len(carriers) != (form.staff.data == "train"):
            raise Problem(N_("The staff must be at one station, on one listed train, or lost."))
        form.require_ticked("ends_report")
        event = Event(
            "reconcile",
            now(),
            form.staff.data if form.staff.data in section.ends else "",
            "".join(carriers),
            placed=tuple(
                Placed(row["train"], row["origin"], row["disabled"], row["no_engine"]) for row in rows
            ),
            duplicate=form.data.get("duplicate", False),
        )
        seen, form.seen_seq.data = typed.whole_number(form.seen_seq.data or "") or 0, str(section.seq)
        ledger.record(
            code, [event], me(), Extras(form.reason.data or "", seen_seq=seen), form.request_id.data
        )
        return redirect(url_for("station.section_page", code=code), 303)

    return form_page(
        form,
        record,
        "control/reconcile.html",
        section=section,
        outlook=Outlook.of(section),
        title=_("State where the staff and trains really are"),
        submit=_("Record"),
    )
