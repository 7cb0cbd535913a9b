"""Choosing the railway's own rules: a preview first, then the same text again to put it into use."""

import base64
import binascii

from flask import abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from crewapp import typed
from crewapp.documents import listings
from crewapp.language import N_, Problem
from crewapp.register.breakdowns.dossier import Dossier
from crewapp.register.database import db
from crewapp.register.office import editions
from crewapp.rules.procedure.changes import changes
from crewapp.rules.railway import (
    BUNDLED,
    DEFAULT,
    SIZE_LIMIT,
    Railway,
    UnusableRailway,
    bundled,
    read_railway,
)
from crewapp.rules.zonal import Zonal
from crewapp.station.wording import label
from crewapp.web.access import me
from crewapp.web.admin.records import PAGE_ROWS
from crewapp.web.admin.routes import admin_only, admin_or_officer, blueprint
from crewapp.web.downloads import download
from crewapp.web.templating import _, language

_SHOWN_FAULTS = 50


@blueprint.app_template_global()
def zonal() -> Zonal:
    return editions.for_stations(at=g.get("paper_issued_at"))


@blueprint.app_template_global()
def rules_in_use() -> Railway:
    return editions.current()


@blueprint.app_template_global()
def is_the_mixture(railway: Railway) -> bool:
    return railway.digest == bundled(DEFAULT).digest


@blueprint.app_template_global()
def editions_followed(dossier: Dossier) -> list[str]:
    """An incident's own editions, as its phones' records name them."""
    marks = dict.fromkeys(paper.document["rules"] for paper in dossier.papers if "rules" in paper.document)
    return [
        f"{railway.title(language())} ({mark})"
        if railway
        else _("an edition that is not kept here ({mark})", mark=mark)
        for mark, railway in editions.marked(marks).items()
    ]


def _page(*faults: Problem) -> str:
    kept = editions.all_editions()
    number = typed.whole_number(request.args.get("page", "")[:6]) or 1
    return render_template(
        "admin/rules.html",
        kept=kept,
        waiting=db.paginate(editions.yet_to_acknowledge(), page=number, per_page=PAGE_ROWS) if kept else None,
        bundled={name: bundled(name) for name in BUNDLED},
        faults=faults[:_SHOWN_FAULTS],
        more_faults=max(0, len(faults) - _SHOWN_FAULTS),
        limit=SIZE_LIMIT // 1024,
    )


def _chosen() -> Railway:
    if upload := request.files.get("file"):
        return read_railway(upload.stream.read(SIZE_LIMIT + 1))
    if request.form.get("bundled") in BUNDLED:
        return bundled(request.form["bundled"])
    try:
        content = base64.b64decode(request.form.get("content", ""))
    except (binascii.Error, ValueError):
        abort(400)
    if not content:
        raise UnusableRailway(Problem(N_("Choose a file.")))
    return read_railway(content)


@blueprint.route("/rules/", methods=["GET", "POST"])
@admin_only
def railway_rules() -> ResponseReturnValue:
    if request.method == "GET":
        return _page()
    try:
        chosen = _chosen()
    except UnusableRailway as unusable:
        return _page(*unusable.problems), 422
    in_use = editions.current()
    # If the rules have changed since the preview, what he saw is not what would happen.
    if request.form.get("replaces") == in_use.mark:
        if editions.adopt(chosen, me().staff_number):
            flash(_("These rules are now in use. Each phone takes them when it next has a network."))
        return redirect(url_for("admin.railway_rules"), 303)
    return render_template(
        "admin/rules_preview.html",
        chosen=chosen,
        in_use=in_use,
        changes=changes(in_use, chosen),
        is_stale="replaces" in request.form,
        content=base64.b64encode(chosen.toml.encode()).decode(),
    )


@blueprint.get("/rules/<name>.toml")
@admin_only
def rules_file(name: str) -> ResponseReturnValue:
    railway = bundled(name) if name in BUNDLED else editions.marked([name])[name] or abort(404)
    return download(railway.toml.encode(), f"{name}.toml")


@blueprint.get("/rules/not-acknowledged.csv")
@admin_or_officer
def not_acknowledged() -> ResponseReturnValue:
    people = db.session.scalars(editions.yet_to_acknowledge()) if editions.all_editions() else ()
    edition = editions.current().title(language())
    table = listings.Table(
        [_("Staff number"), _("Name"), _("Role"), _("Rules not yet acknowledged")],
        [[person.staff_number, person.name, label(person.role, language()), edition] for person in people],
    )
    return download(listings.as_csv(table), "not-acknowledged.csv")
