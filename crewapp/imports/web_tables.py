"""A web page's tables, which is what many railway systems send when asked for an Excel file."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from crewapp import typed
from crewapp.imports.limits import MAX_COLUMNS, Allowance, Hidden, Row

_CHUNK = 16_384


class _Tables(HTMLParser):
    """All the tables are read as one, because a scrolling grid keeps its header in a table of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.finished: list[Row] = []
        self._number, self._is_hidden = 0, False
        self._cells: list[list[str]] = []
        self._open: list[str] | None = None
        # For each column that a cell from above reaches into: the last row that it covers, and its text.
        self._spans: dict[int, tuple[int, list[str]]] = {}

    def _take_spans(self) -> None:
        while (span := self._spans.get(len(self._cells))) and span[0] > self._number:
            self._cells.append(span[1])

    def end_row(self) -> None:
        if self._cells:
            self._take_spans()
            self._number += 1
            number = Hidden(self._number) if self._is_hidden else self._number
            self.finished.append((number, [" ".join("".join(cell).split()) for cell in self._cells]))
        self._cells, self._open = [], None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "table"):
            self.end_row()
            style = dict(attrs).get("style") or ""
            self._is_hidden = "hidden" in dict(attrs) or bool(
                re.search(r"display\s*:\s*none", style, re.IGNORECASE)
            )
        elif tag in ("td", "th"):
            self._take_spans()
            across, down = (
                typed.whole_number((dict(attrs).get(name) or "")[:6]) or 1 for name in ("colspan", "rowspan")
            )
            self._open = []
            for step in range(min(across, MAX_COLUMNS - len(self._cells))):
                self._cells.append([] if step else self._open)
                self._spans[len(self._cells) - 1] = self._number + down, self._cells[-1]
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self.end_row()
        if tag in ("td", "th"):
            self._open = None
        if tag == "table":
            self._spans.clear()

    def handle_data(self, data: str) -> None:
        if self._open is not None and not self.cdata_elem:
            self._open.append(data)


def _rows(page: str) -> Iterator[Row]:
    tables = _Tables()
    for start in range(0, len(page), _CHUNK):
        tables.feed(page[start : start + _CHUNK])
        yield from tables.finished
        tables.finished.clear()
    tables.end_row()
    yield from tables.finished


def rows(page: str) -> list[Row]:
    return Allowance().filled(_rows(page))
