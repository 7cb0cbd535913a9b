"""Turns a file's bytes into rows of text, whatever its encoding, separator or format."""

import codecs
import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import iterparse

from crewapp.imports import numbers, ods, web_tables
from crewapp.imports.limits import MAX_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES, Hidden
from crewapp.language import N_, Problem
from crewapp.register.office.columns import UNSAVED_FORMULA

_TOP_ROWS = 40
_USUAL_WIDTH = 20

# Each row with its number, as a person would count it in the file.
Sheet = Iterator[tuple[int, list[str]]]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SEPARATORS = ",;\t|"


def candidates(data: bytes, encoding: str | None, remarks: list[Problem]) -> Iterator[Sheet]:
    return (sheet for _title, sheet in titled(data, encoding, remarks))


def titled(data: bytes, encoding: str | None, remarks: list[Problem]) -> Iterator[tuple[str, Sheet]]:
    """Each way of reading the file: a workbook's sheets by name, or a text under each separator with no name."""
    if len(data) > MAX_BYTES:
        raise Problem(N_("The file is larger than {limit} MB."), limit=MAX_BYTES // 1_000_000)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from crewapp.imports import xls  # Slow to import, and most files are CSV.

        yield from ((title, iter(rows)) for title, rows in xls.sheets(data))
    elif data.startswith(b"PK\x03\x04"):
        yield from _workbook(data)
    else:
        text = _decode(data, encoding, remarks).lstrip("\ufeff").rstrip("\x1a\x00")
        if text.lstrip().startswith("<") and re.search("<t[dh][ >]", text, re.IGNORECASE):
            yield "", iter(web_tables.rows(text))
            return
        for separator in SEPARATORS:
            yield "", _delimited(text, separator)


def _decode(data: bytes, encoding: str | None, remarks: list[Problem]) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and data[:200].count(0) > len(data[:200]) // 8:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise Problem(N_("There is no encoding called {encoding}."), encoding=encoding) from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        # Text that is partly UTF-8 is damaged or mixed, and a code page would garble its Hindi.
        if encoding or not data.decode("utf-8", "ignore").isascii():
            raise Problem(
                N_("Line {line} is not valid {encoding}. Save the file as CSV UTF-8."),
                line=line,
                encoding=encoding or "UTF-8",
            ) from None
    remarks.append(
        Problem(
            N_("Line {line} is not UTF-8, so the file was read as Windows-1252. Check its accented letters."),
            line=line,
        )
    )
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        raise Problem(
            N_("Line {line} is not valid {encoding}. Save the file as CSV UTF-8."),
            line=line,
            encoding="UTF-8",
        ) from None


def _delimited(text: str, separator: str) -> Sheet:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A cell may hold a line break, but one that holds separators after it has swallowed later rows.
            if (
                any(re.search(f"[\r\n].*{re.escape(separator)}", cell) for cell in cells)
                and text.count('"') % 2
            ):
                raise csv.Error
            # Excel keeps leading zeros when a cell is written as ="007".
            yield line, [re.sub(r'^="(.*)"$', r"\1", cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise Problem(N_("Row {row} opens a quotation mark that is never closed."), row=line) from None


def _workbook(data: bytes) -> Iterator[tuple[str, Sheet]]:
    import openpyxl  # Slow to import, and most files are CSV.

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > MAX_UNPACKED_BYTES:
                raise Problem(
                    N_("The workbook unpacks to more than {limit} MB."), limit=MAX_UNPACKED_BYTES // 1_000_000
                )
            if "content.xml" in archive.namelist():
                with archive.open("content.xml") as content:
                    yield from ((title, iter(rows)) for title, rows in ods.sheets(content))
                return
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            yield sheet.title, iter(_cells(sheet) if sheet.sheet_state == "visible" else [])
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, OSError, ParseError, EOFError):
        raise Problem(
            N_("This is not a readable XLSX or ODS workbook. Save it again, with no password.")
        ) from None


def _unreported(sheet: Any) -> tuple[set[int], set[tuple[int, int]]]:
    """The hidden rows, and the row and column of each formula with no value. openpyxl's stream tells neither."""
    from openpyxl.utils import coordinate_to_tuple

    hidden, unsaved, number = set[int](), set[tuple[int, int]](), 0
    with sheet._get_source() as source:
        xml = source.read()
    if not re.search(rb"""hidden=["'][1t]|[<:]f[ >/]""", xml):
        return hidden, unsaved
    for _event, row in iterparse(io.BytesIO(xml)):
        if row.tag.endswith("}row"):
            number, column = int(float(row.get("r", number + 1))), 0
            if row.get("hidden") in ("1", "true"):
                hidden.add(number)
            for cell in row:
                column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                value = cell.findtext("{*}v")
                # A formula that really gives an empty text is saved as a text with an empty value.
                if cell.find("{*}f") is not None and not value and (value is None or cell.get("t") != "str"):
                    unsaved.add((number, column))
            row.clear()
    return hidden, unsaved


def _cells(sheet: Any) -> list[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # Some programs write a wrong size, which would cut rows off.
    rows: list[tuple[int, list[str]]] = []
    hidden, unsaved = _unreported(sheet)
    with_unsaved = {number for number, _column in unsaved}
    # A colour in the last column makes every row 16,384 cells wide. One more than the header's is enough.
    top = sheet.iter_rows(max_row=_TOP_ROWS, values_only=True)
    width = max(
        (column for row in top for column, value in enumerate(row, 2) if value is not None),
        default=_USUAL_WIDTH,
    )
    for number, row in enumerate(sheet.iter_rows(max_col=max(width, _USUAL_WIDTH)), 1):
        if number in with_unsaved or any(cell.value is not None for cell in row):
            cells = [
                _shown(cell) or UNSAVED_FORMULA * ((number, column) in unsaved)
                for column, cell in enumerate(row, 1)
            ]
            rows.append((Hidden(number) if number in hidden else number, cells))
        if len(rows) > 2 * MAX_ROWS:
            raise Problem(N_("The file has more than {limit} rows."), limit=MAX_ROWS)
    return rows


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    return numbers.as_shown(value, cell.number_format)
