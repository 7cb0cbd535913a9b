"""The ticket book (12.15) and the station diary: filtered, paged, printed and exported."""

from datetime import date
from typing import Any

from flask import abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from crewapp import typed
from crewapp.documents import listings, papers
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import books
from crewapp.register.models import Authority, Entry, Station
from crewapp.register.office import directory
from crewapp.rules.terms import Role
from crewapp.station.fields import read_day
from crewapp.web.access import allow, me
from crewapp.web.downloads import download, pdf_download
from crewapp.web.station.routes import blueprint
from crewapp.web.templating import language

ROW_LIMITS = {"": 50, "pdf": 500, "csv": 50_000}
_TITLES = {"tickets": N_("Ticket book"), "diary": N_("Station diary")}


def _day(name: str) -> date | None:
    text = typed.tidy(request.args.get(name))
    return read_day(text) if text else None


def asked_filter() -> books.Filter:
    return books.Filter(
        _day("from"),
        _day("to"),
        typed.code(request.args.get("train")),
        typed.code(request.args.get("section")),
    )


def _read(station: str, which: str, limit: int) -> list[Any]:
    wanted = asked_filter()
    after = typed.tidy(request.args.get("after"))
    if which == "tickets":
        return books.ticket_book(station, wanted, limit, db.session.get(Authority, after) if after else None)
    section, _, seq = after.partition(":")
    return books.diary(
        station,
        wanted,
        limit,
        db.session.get(Entry, (section, typed.whole_number(seq) or 0)) if after else None,
    )


@blueprint.get("/stations/<station>/<any(tickets, diary):which>")
@blueprint.get("/stations/<station>/<any(tickets, diary):which>.<any(pdf, csv):form>")
@allow(Role.STATION_MASTER, Role.CONTROLLER, Role.OFFICER)
def book(station: str, which: str, form: str = "") -> ResponseReturnValue:
    if me().role == Role.STATION_MASTER and me().station_code != station:
        abort(403)
    name, limit, problem = db.get_or_404(Station, station).name_in(language()), ROW_LIMITS[form], None
    try:
        found = _read(station, which, limit + 1)
        if form and len(found) > limit:
            raise Problem(N_("That is more than {limit} rows. Choose fewer days."), limit=limit)
    except Problem as refused:
        found, problem = [], refused
    shown = found[:limit]
    table = (listings.ticket_book if which == "tickets" else listings.diary)(shown, language())
    if form == "csv" and not problem:
        return download(listings.as_csv(table), f"{station}-{which}.csv")
    if form == "pdf" and not problem:
        return pdf_download(papers.listing(_TITLES[which], name, table), f"{station}-{which}")
    filters: dict[str, Any] = {
        key: request.args[key] for key in ("from", "to", "train", "section") if request.args.get(key)
    }
    older = None
    if len(found) > limit:
        cursor = shown[-1].id if which == "tickets" else f"{shown[-1].section_code}:{shown[-1].seq}"
        older = url_for("station.book", station=station, which=which, after=cursor, **filters)
    page = render_template(
        "station/book.html",
        title=_TITLES[which],
        station=station,
        station_name=name,
        which=which,
        table=table,
        shown=shown,
        filters=filters,
        older=older,
        gaps=presence.with_gaps(station),
        problem=problem,
        sections=directory.sections_at(station),
    )
    return page, 422 if problem else 200
