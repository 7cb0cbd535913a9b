"""Excel 97 to 2003 workbooks."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from crewapp.imports import numbers
from crewapp.imports.limits import Allowance, Hidden, Row
from crewapp.language import N_, Problem


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return numbers.as_shown(cell.value, number_format.format_str if number_format else "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return str(moment.time() if cell.value < 1 else moment)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _rows(book: Any, sheet: Any) -> Iterator[Row]:
    for index in range(0 if sheet.visibility else sheet.nrows):
        is_hidden = index in sheet.rowinfo_map and sheet.rowinfo_map[index].hidden
        yield Hidden(index + 1) if is_hidden else index + 1, [_text(book, cell) for cell in sheet.row(index)]


def sheets(data: bytes) -> list[tuple[str, list[Row]]]:
    """A hidden sheet has no rows."""
    allowance, found = Allowance(), []
    try:
        with xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        ) as book:
            for index, title in enumerate(book.sheet_names()):
                found.append((title, allowance.filled(_rows(book, book.sheet_by_index(index)))))
                book.unload_sheet(index)
    except Problem:
        raise
    except Exception:  # On a damaged file, xlrd raises whatever its unpacking happens to meet.
        raise Problem(
            N_("This Excel file is damaged or has a password. Save it as XLSX or CSV, with no password.")
        ) from None
    return found
