"""Listing, adding and changing stations, sections and people."""

from collections.abc import Callable
from typing import Any

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import Select, func, inspect, or_, select, true
from wtforms import StringField

from crewapp import typed
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.desks.holders import holds_a_desk
from crewapp.register.line import log
from crewapp.register.models import Desk, Key, Station
from crewapp.register.office import directory, retirement
from crewapp.register.office.columns import (
    REQUIRED,
    STATION_COLUMNS,
    TABLES,
    Column,
    key_of,
    read_row,
    remarks_on,
)
from crewapp.register.people import slips
from crewapp.register.server import health
from crewapp.rules.terms import LABELS
from crewapp.signing.fields import NAME_LIMIT
from crewapp.station.fields import Options, checked, text_field
from crewapp.typed import as_text
from crewapp.web.access import me
from crewapp.web.admin.routes import TABLE, TITLES, admin_only, blueprint
from crewapp.web.form_page import form_page
from crewapp.web.forms import Form
from crewapp.web.templating import _, language

PAGE_ROWS = 50
TERMS = {**LABELS, "yes": N_("Yes"), "no": N_("No")}
_SUGGESTIONS = 12
_KEY_COLUMNS = {"stations": ("code",), "sections": ("from", "to"), "people": ("staff_number",)}
_PHONE = next(column for column in TABLES["stations"] if column.name == "phone")


class RailwayForm(Form):
    railway = text_field(N_("Railway’s name, as printed on tickets"), NAME_LIMIT, required=False)
    control_phone = text_field(
        N_("Control’s telephone number, which crews call after an accident"), NAME_LIMIT, required=False
    )


@blueprint.route("/", methods=["GET", "POST"])
@admin_only
def home() -> ResponseReturnValue:
    form = RailwayForm(railway=directory.setting("railway"), control_phone=directory.setting("control_phone"))

    def save() -> ResponseReturnValue:
        typed_phone = form.control_phone.data
        settings = {
            "railway": form.railway.data or "",
            "control_phone": _PHONE.read(typed_phone) if typed_phone else "",
        }

        def store() -> None:
            for name, value in settings.items():
                directory.set_setting(name, str(value))

        log.transact(store)
        flash(_("Saved."))
        return redirect(url_for("admin.home"), 303)

    counts = {
        table: db.session.scalar(
            select(func.count()).select_from(model).where(true() if table == "people" else ~model.is_retired)
        )
        for table, model in directory.MODELS.items()
    }
    return form_page(
        form, save, "admin/home.html", titles=TITLES, counts=counts, checks=health.checks(), submit=_("Save")
    )


def _search(table: str) -> Select[Any]:
    """An exact code comes first, however many names contain the same letters."""
    model, wanted = directory.MODELS[table], typed.tidy(request.args.get("q"))
    key = inspect(model).primary_key[0]
    searched = [key, *(getattr(model, name) for name in ("name", "name_hi") if hasattr(model, name))]
    matches = or_(*(column.icontains(wanted, autoescape=True) for column in searched))
    retired_last = [] if table == "people" else [model.is_retired]
    return select(model).where(matches).order_by(key != typed.code(wanted), *retired_last, key)


@blueprint.get(f"/{TABLE}/")
@admin_only
def listing(table: str) -> ResponseReturnValue:
    page = db.paginate(
        _search(table), page=typed.whole_number(request.args.get("page", "")[:6]) or 1, per_page=PAGE_ROWS
    )
    waiting = (
        db.session.scalar(select(func.count()).select_from(slips.waiting().subquery()))
        if table == "people"
        else 0
    )
    parts = [
        (first + 1, min(first + slips.MOST_IN_A_PDF, waiting or 0))
        for first in range(0, waiting or 0, slips.MOST_IN_A_PDF)
    ]
    return render_template(
        "admin/listing.html", table=table, title=TITLES[table], page=page, slip_parts=parts
    )


@blueprint.get("/suggest-stations")
@admin_only
def suggest_stations() -> ResponseReturnValue:
    return {
        "stations": [
            [found.code, found.name]
            for found in db.session.scalars(
                _search("stations").where(~Station.is_retired).limit(_SUGGESTIONS)
            )
        ]
    }


def _field(column: Column, fixed: bool) -> Any:
    required = column.default is REQUIRED
    default = None if required else as_text(column.default)
    if column.options:
        choices = [(option, TERMS[option] if option else N_("Not known")) for option in column.options]
        return Options(column.label, choices, default=default)
    attributes: dict[str, Any] = {"readonly": fixed}
    if column.name in STATION_COLUMNS:
        attributes["data-suggest"] = url_for("admin.suggest_stations")
    return StringField(
        column.label,
        [checked(column.read, required=required)],
        filters=[typed.tidy],
        description=column.hint,
        default=default,
        render_kw=attributes,
    )


@blueprint.route(f"/{TABLE}/new", methods=["GET", "POST"])
@blueprint.route(f"/{TABLE}/edit/<key>", methods=["GET", "POST"])
@admin_only
def edit(table: str, key: str = "") -> ResponseReturnValue:
    model = directory.MODELS[table]
    stored = db.get_or_404(model, key) if key else None
    current = (
        {name: as_text(value) for name, value in directory.row_of(table, stored).items()} if stored else {}
    )
    fixed = _KEY_COLUMNS[table] if stored else ()
    form = type(
        "RecordForm", (Form,), {column.name: _field(column, column.name in fixed) for column in TABLES[table]}
    )(data=current)

    def save() -> ResponseReturnValue:
        row = read_row(table, form.data | {name: current[name] for name in fixed})
        if not stored and db.session.get(model, key_of(table, row)):
            raise Problem(N_("{key} already exists."), key=key_of(table, row))
        log.transact(lambda: directory.save(table, row, me(), stored))
        flash(" ".join([_("Saved."), *(remark.text(language()) for remark in remarks_on(form.data))]))
        # A new person still needs a password, which his own page gives.
        return redirect(
            url_for("admin.edit", table=table, key=key_of(table, row))
            if table == "people"
            else url_for("admin.listing", table=table, q=key_of(table, row)),
            303,
        )

    own_keys = (
        select(Key)
        .where(Key.station_code == key, Key.staff_number.is_(None), Key.kid.not_in(select(Desk.kid)))
        .order_by(Key.valid_from.desc())
    )
    return form_page(
        form,
        save,
        "admin/edit.html",
        table=table,
        stored=stored,
        holds_a_desk=holds_a_desk,
        title=f"{_(TITLES[table])}: {key or _('Add')}",
        keys=list(db.session.scalars(own_keys)) if table == "stations" else [],
        submit=_("Save"),
    )


@blueprint.post("/<any(stations, sections):table>/edit/<key>/<any(retire, reopen):change>")
@admin_only
def set_retired(table: str, key: str, change: str) -> ResponseReturnValue:
    stored = db.get_or_404(directory.MODELS[table], key)
    return change_and_return(lambda: retirement.set_retired(stored, change == "retire"), table, key)


def change_and_return(work: Callable[[], None], table: str, key: str) -> ResponseReturnValue:
    """Does the work, and goes back to the record's page to say how it went."""
    try:
        log.transact(work)
        flash(_("Saved."))
    except Problem as problem:
        flash(problem.text(language()), "bad")
    return redirect(url_for("admin.edit", table=table, key=key), 303)
