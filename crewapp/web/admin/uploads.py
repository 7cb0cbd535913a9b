"""Importing a file by upload: a preview first, then the same bytes again to save."""

import base64
import binascii
from itertools import islice

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from crewapp.documents.listings import Table
from crewapp.imports import column_choices, loading, reading
from crewapp.imports.limits import MAX_BYTES
from crewapp.language import N_, Problem
from crewapp.register.office.columns import REQUIRED, TABLES
from crewapp.register.office.station_names import StationNames
from crewapp.rules.terms import Role
from crewapp.typed import as_text
from crewapp.web.access import me
from crewapp.web.admin.routes import TABLE, TITLES, admin_only, blueprint
from crewapp.web.security import accepts_up_to
from crewapp.web.templating import _

# The preview carries the file in Base64, so that no server has to keep it between the two requests.
MAX_REQUEST_BYTES = MAX_BYTES * 3 // 2
_SAMPLE_ROWS = 5
_SHOWN_FAULTS = 200


def _sample(read: reading.Reading, loaded: loading.Loaded) -> Table:
    rows = list(islice((row for place, row in read.rows.items() if place not in loaded.faults), _SAMPLE_ROWS))
    columns = [column for column in TABLES[read.table] if any(column.name in row for row in rows)]
    return Table(
        [_(column.label) for column in columns],
        [[as_text(row.get(column.name)) for column in columns] for row in rows],
    )


def _content() -> bytes:
    if upload := request.files.get("file"):
        return upload.stream.read()
    try:
        content = base64.b64decode(request.form.get("content", ""))
    except (binascii.Error, ValueError):
        abort(400)
    if not content:
        raise Problem(N_("Choose a file."))
    return content


@blueprint.route(f"/{TABLE}/import", methods=["GET", "POST"])
@admin_only
@accepts_up_to(MAX_REQUEST_BYTES)
def upload(table: str) -> ResponseReturnValue:
    context = {
        "table": table,
        "title": TITLES[table],
        "columns": TABLES[table],
        "REQUIRED": REQUIRED,
    }
    if request.method == "GET":
        return render_template("admin/import.html", **context)
    offered = zip(request.form.getlist("designation"), request.form.getlist("role"), strict=False)
    roles = {designation: role for designation, role in offered if role in tuple(Role)}
    names = ["", *(column.name for column in TABLES[table])]
    mapped = zip(request.form.getlist("heading"), request.form.getlist("column"), strict=False)
    columns = column_choices.remembered(table) | {heading: name for heading, name in mapped if name in names}
    try:
        content = _content()
        context |= {"content": base64.b64encode(content).decode(), "roles": roles}
        read = reading.read(table, content, roles=roles, columns=columns, stations=StationNames())
    except reading.UnclearHeader as unclear:
        return render_template(
            "admin/import.html", problem=unclear, headings=unclear.headings, **context
        ), 422
    except Problem as problem:
        return render_template("admin/import.html", problem=problem, **context), 422
    # Columns that were chosen since the preview are previewed again before anything is saved.
    is_remapped = request.form.getlist("column") != request.form.getlist("previewed")
    loaded = loading.load(
        read,
        me(),
        skip_bad="skip_bad" in request.form,
        preview="content" not in request.form or "again" in request.form or is_remapped,
    )
    if loaded.saved:
        column_choices.remember(table, read.headings)
        flash(
            _(
                "Saved: {added} added, {changed} changed, {skipped} skipped.",
                added=loaded.counts["added"],
                changed=loaded.counts["changed"],
                skipped=len(loaded.faults),
            )
        )
        return redirect(url_for("admin.listing", table=table), 303)
    return render_template(
        "admin/import.html",
        read=read,
        headings=read.headings,
        chosen_columns=column_choices.chosen_among(table, read.headings),
        Role=Role,
        loaded=loaded,
        sample=_sample(read, loaded),
        shown_faults=_SHOWN_FAULTS,
        **context,
    )
