"""Whose phone is ready to work offline, as a page and as a spreadsheet."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from flask import render_template, request
from flask.typing import ResponseReturnValue
from flask_sqlalchemy.pagination import Pagination

from crewapp import typed
from crewapp.clock import moment_text
from crewapp.documents import listings
from crewapp.register.desks.holders import holds_a_desk
from crewapp.register.office import editions
from crewapp.register.people import readiness
from crewapp.register.people.readiness import VERDICTS, Readiness
from crewapp.station.wording import label
from crewapp.web.admin.records import PAGE_ROWS
from crewapp.web.admin.routes import admin_or_officer, blueprint
from crewapp.web.downloads import download
from crewapp.web.templating import _, language


class _PageOfList(Pagination):
    def _query_items(self) -> list[Any]:
        return list(self._query_args["rows"][self._query_offset : self._query_offset + self.per_page])

    def _query_count(self) -> int:
        return len(self._query_args["rows"])


def _asked_for() -> list[Readiness]:
    return readiness.of_people(typed.tidy(request.args.get("q")))


def _rules_titles(people: Sequence[Readiness]) -> dict[str, str]:
    marks = {report.rules for one in people for _key, report in one.phones if report and report.rules}
    return {
        mark: railway.title(language())
        if railway
        else _("an edition that is not kept here ({mark})", mark=mark)
        for mark, railway in editions.marked(marks).items()
    }


@blueprint.get("/devices/")
@admin_or_officer
def devices() -> ResponseReturnValue:
    people, number = _asked_for(), typed.whole_number(request.args.get("page", "")[:6]) or 1
    page = _PageOfList(page=number, per_page=PAGE_ROWS, rows=people)
    return render_template(
        "admin/devices.html",
        page=page,
        counts=Counter(one.verdict for one in people),
        verdicts=VERDICTS,
        rules_titles=_rules_titles(page.items),
        holds_a_desk=holds_a_desk,
    )


@blueprint.get("/devices.csv")
@admin_or_officer
def devices_file() -> ResponseReturnValue:
    people = _asked_for()
    titles, answers = _rules_titles(people), {True: _("Yes"), False: _("No"), None: _("Not known")}
    headings = [_("Staff number"), _("Name"), _("Role"), _("Station"), _("Status"), _("Phones")]
    headings += [_("Last heard from"), _("Ready then"), _("Rules on the phone")]
    rows = [
        [
            one.person.staff_number,
            one.person.name,
            label(one.person.role, language()),
            one.person.station_code or "",
            _(VERDICTS[one.verdict]),
            str(sum(not key.valid_until for key, _report in one.phones)),
            *(
                (
                    moment_text(one.report.heard_at),
                    answers[one.report.is_ready],
                    titles.get(one.report.rules, ""),
                )
                if one.report
                else ("", "", "")
            ),
        ]
        for one in people
    ]
    return download(listings.as_csv(listings.Table(headings, rows)), "phones.csv")
