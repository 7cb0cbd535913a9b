"""Who changed what, as a page and as a spreadsheet."""

from collections.abc import Iterable

from flask import render_template, request
from flask.typing import ResponseReturnValue

from crewapp import typed
from crewapp.clock import moment_text
from crewapp.documents import listings
from crewapp.language import N_
from crewapp.register.database import db
from crewapp.register.models import Change
from crewapp.register.office import history
from crewapp.web.admin.records import PAGE_ROWS, TERMS
from crewapp.web.admin.routes import TITLES, admin_or_officer, blueprint
from crewapp.web.downloads import download
from crewapp.web.templating import _

_KINDS = TITLES | {
    "keys": N_("Signing keys"),
    "rules": N_("The railway’s own rules"),
    "settings": N_("Set-up"),
}
_FIELDS_WITH_TERMS = ("role", "system", "gauge", "colour", "active", "has_line_beside", "is_retired")


def _field(change: Change, name: str) -> str:
    label = _(history.FIELDS[change.kind].get(name, name))
    old, new = (
        _(TERMS.get(value, value)) if name in _FIELDS_WITH_TERMS else value for value in change.fields[name]
    )
    if not (old or new):
        return label
    return f"{label}: {old} → {new or '—'}" if old else f"{label}: {new}"


def _table(changes: Iterable[Change]) -> listings.Table:
    return listings.Table(
        [_("Time"), _("By"), _("What changed"), _("Details")],
        [
            [
                moment_text(change.at),
                change.by or _("A command on the server"),
                f"{_(_KINDS[change.kind])}: {change.subject}",
                "; ".join([_("Added")] * change.is_new + [_field(change, name) for name in change.fields]),
            ]
            for change in changes
        ],
    )


@blueprint.get("/changes/")
@admin_or_officer
def changes() -> ResponseReturnValue:
    page = db.paginate(
        history.newest_first(typed.tidy(request.args.get("q"))),
        page=typed.whole_number(request.args.get("page", "")[:6]) or 1,
        per_page=PAGE_ROWS,
    )
    return render_template("admin/changes.html", page=page, table=_table(page))


@blueprint.get("/changes.csv")
@admin_or_officer
def changes_file() -> ResponseReturnValue:
    query = history.newest_first(typed.tidy(request.args.get("q"))).execution_options(yield_per=1000)
    return download(listings.as_csv(_table(db.session.scalars(query))), "changes.csv")
