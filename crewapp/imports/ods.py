"""OpenDocument workbooks, read as a stream, so that a repeated row or cell is counted before it is copied."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from crewapp.imports import numbers
from crewapp.imports.limits import MAX_COLUMNS, Allowance, Hidden, Row
from crewapp.register.office.columns import UNSAVED_FORMULA

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)


def _text(cell: Element) -> str:
    for space in cell.iter():
        if space.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            space.text = " "
    shown = " ".join("".join(paragraph.itertext()) for paragraph in cell.findall(f"{_TEXT}p"))
    if cell.get(f"{_TABLE}formula") and not len(cell) and not cell.get(f"{_OFFICE}value-type"):
        return UNSAVED_FORMULA
    if clock := re.fullmatch(r"PT(\d+)H(\d\d)M(\d\d)S", cell.get(f"{_OFFICE}time-value", "")):
        return ":".join(clock.groups())
    if cell.get(f"{_OFFICE}value-type") != "float" or re.match("#[A-Z]|Err:", shown):
        return shown
    number_format = "0" * len(shown) if shown.isdigit() else "0.00" if shown[-3:] in (".00", ",00") else ""
    return numbers.as_shown(float(cell.get(f"{_OFFICE}value", "")), number_format)


def _cells(row: Element) -> list[str]:
    cells: list[str] = []
    blanks = 0
    for cell in row:
        times = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), MAX_COLUMNS)
        if len(cells) + blanks >= MAX_COLUMNS:
            break
        if text := _text(cell):
            cells += [""] * blanks + [text] * times
        blanks = 0 if text else blanks + times
    return cells[:MAX_COLUMNS]


def _rows(events: Iterator[tuple[str, Element]], table: Element) -> Iterator[Row]:
    number = 1
    for event, element in events:
        if element is table:
            return
        if event == "end" and element.tag == f"{_TABLE}table-row":
            cells, times = _cells(element), int(element.get(f"{_TABLE}number-rows-repeated", 1))
            numbered = int if element.get(f"{_TABLE}visibility", "visible") == "visible" else Hidden
            yield from ((numbered(number + step), cells) for step in range(times if cells else 0))
            number += times
            element.clear()


def sheets(content: IO[bytes]) -> Iterator[tuple[str, list[Row]]]:
    """Takes the archive's content.xml. A hidden sheet has no rows."""
    events, allowance, hidden_styles = iterparse(content, ("start", "end")), Allowance(), set()
    for event, element in events:
        if event == "end" and element.tag == f"{_STYLE}style":
            if any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif event == "start" and element.tag == f"{_TABLE}table":
            rows = allowance.filled(_rows(events, element))
            is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            yield element.get(f"{_TABLE}name") or "?", [] if is_hidden else rows
