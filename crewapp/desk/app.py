"""What the desk's page calls. Each call takes JSON and gives JSON."""

import json
import re
from collections.abc import Callable
from urllib.parse import parse_qsl

from crewapp.desk import advices, authorities, entries, page_templates, scans
from crewapp.desk.book import Book, Section
from crewapp.desk.calls import Adding, Glance, Opening, Request, Shown
from crewapp.desk.page_templates import ADDRESSES, render
from crewapp.desk.register import respond
from crewapp.desk.visit import Visit
from crewapp.station.views import sections


def _home(visit: Visit) -> Shown:
    book, scanned = visit.book, visit.query.get("scanned")
    on_duty = "" if book.is_in_nobodys_charge else book.on_duty["name"]
    return respond(sections.home, visit, station=book.station, on_duty=on_duty, scanned=scanned)


def _section_page(visit: Visit, section: Section) -> Shown:
    return respond(sections.section_page, visit, section.code)


def _confirm(visit: Visit, section: Section) -> Shown:
    return respond(sections.confirm, visit, section.code)


def _pattern_for(part: re.Match[str]) -> str:
    return f"(?P<{part[1]}>{'[0-9]{1,10}' if part[1] == 'seq' else '[^/]+'})"


_VIEWS: dict[str, Callable[..., Shown]] = {
    "station.home": _home,
    "station.section_page": _section_page,
    "station.hand_over_charge": entries.hand_over_charge,
    "station.confirm": _confirm,
    "station.despatch": authorities.despatch,
    "station.assist": authorities.assist,
    "station.take_advice": advices.take_advice,
    "station.staff_note": entries.staff_note,
    "station.enter": entries.enter,
    "station.entry_page": authorities.entry_page,
    "station.take_back": entries.take_back,
    "station.loss_report": entries.loss_report,
    "station.paper_pdf": authorities.paper_pdf,
}
_ROUTES: dict[str, Callable[..., Shown]] = {
    re.sub(r"<(\w+)>", _pattern_for, ADDRESSES[name]): view for name, view in _VIEWS.items()
} | {"/scanned": scans.scanned_code}


class Desk:
    book: Book

    def open(self, given: Opening) -> Shown:
        self.book = Book(given["desk"], given["told"])
        return self.add(given)

    def add(self, given: Adding) -> Shown:
        for kept in given["entries"]:
            self.book.add(kept)
        return {}

    def _visit(self, given: Request) -> Visit:
        page_templates.reader.language, page_templates.reader.zonal = (
            given["language"],
            self.book.told.get("zonal", {}),
        )
        page_templates.reader.former_holder = (
            self.book.on_duty["name"] if self.book.is_in_nobodys_charge else ""
        )
        page_templates.reader.station = self.book.station
        page_templates.reader.control_phone = self.book.told.get("control_phone", "")
        query = dict(parse_qsl(given.get("address", "").partition("?")[2]))
        now = self.book.now(given["wall"], given["counted"])
        return Visit(
            self.book,
            given["language"],
            now,
            given["counted"],
            query,
            given.get("posted"),
            given.get("scanned"),
            given.get("printed", []),
            given.get("has_link", False),
        )

    def show(self, given: Request) -> Shown:
        visit, path = self._visit(given), given.get("address", "").partition("?")[0]
        for pattern, view in _ROUTES.items():
            if match := re.fullmatch(pattern, path):
                named = match.groupdict()
                if "code" not in named:
                    return view(visit, **named)
                if section := self.book.sections.get(named.pop("code")):
                    return view(visit, section, **named)
        return {"go": entries.HOME}

    def glance(self, given: Request) -> Glance:
        """What shows at the next start, before Python has."""
        visit = self._visit(given)
        return {
            "html": render(
                "desk/glance.html",
                outlooks=[visit.outlook(section) for section in self.book.sections.values()],
            ),
            "time": visit.now,
        }

    def prepare(self, _given: object) -> Shown:
        for name in page_templates.TEMPLATES:
            page_templates.environment.get_template("work.html" if name == "desk/frame.html" else name)
        return {}

    def __call__(self, call: str, given: str) -> str:
        return json.dumps(getattr(self, call)(json.loads(given)))
