"""Finds the header and reads each row. This needs no database."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from crewapp.imports import sheets
from crewapp.imports.headings import columns_of
from crewapp.imports.limits import MAX_COLUMNS, MAX_ROWS
from crewapp.language import N_, Problem
from crewapp.register.office.columns import (
    REQUIRED,
    TABLES,
    FieldProblem,
    NoRole,
    Row,
    key_of,
    read_row,
    remarks_on,
    squash,
)

_HEADER_WITHIN = 30
_ROWS_IN_A_SHEET = 2**21


class Place(int):
    """A row's number. On a workbook's later sheets it sorts after the first's, and names its sheet."""

    title: str

    @classmethod
    def of(cls, row: int, sheets_before: int, title: str) -> int:
        if not sheets_before:
            return row
        place = cls(sheets_before * _ROWS_IN_A_SHEET + row)
        place.title = title
        return place

    def __str__(self) -> str:
        return f"{self % _ROWS_IN_A_SHEET} ({self.title})"


@dataclass
class Reading:
    table: str
    rows: dict[int, Row] = field(default_factory=dict)
    faults: dict[int, Problem] = field(default_factory=dict)
    remarks: list[Problem] = field(default_factory=list)
    # Each heading in the file, and the column that it was read as, or "".
    headings: dict[str, str] = field(default_factory=dict)

    @property
    def unknown_designations(self) -> Counter[str]:
        return Counter(
            str(fault.values["value"])
            for fault in self.faults.values()
            if isinstance(fault, FieldProblem) and isinstance(fault.cause, NoRole)
        )


class UnclearHeader(Problem):
    """The headings do not say which column is which. `headings` has those of the likeliest row, to choose for."""

    def __init__(self, message: str, headings: dict[str, str], columns: list[str]) -> None:
        super().__init__(message, columns=", ".join(columns))
        self.headings = headings


def read(
    table: str,
    data: bytes,
    encoding: str | None = None,
    roles: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
) -> Reading:
    """Raises Problem if the file can't be read at all. A bad row goes to `faults`, under its row number.

    `roles` has the role that an administrator has chosen for each designation, and `columns` the column that he
    has chosen for each heading, or "" to leave it out.
    """
    reading = Reading(table)
    required = [column.name for column in TABLES[table] if column.default is REQUIRED]
    chosen = {squash(designation): role for designation, role in (roles or {}).items()}
    used, unused = 0, []
    likeliest: dict[str, str] = {}
    best = (0, 0)
    for title, sheet in sheets.titled(data, encoding, reading.remarks):
        for _number, cells in islice(sheet, _HEADER_WITHIN):
            header = cells[:MAX_COLUMNS]
            if not (filled := [position for position, cell in enumerate(header, 1) if squash(cell)]):
                continue
            found = columns_of(table, header, columns or {})
            names = list(found.values())
            offered = dict(islice(found.items(), filled[-1]))
            if (score := (len(set(required) & set(names)), len(filled))) > best:
                best, likeliest = score, offered
            if set(required) <= set(names):
                _note_header(reading, header, names, offered)
                _read_rows(
                    reading,
                    iter([(Place.of(row, used, title), cells[:MAX_COLUMNS]) for row, cells in sheet]),
                    header,
                    names,
                    chosen,
                )
                used += 1
                break
        else:
            unused.append(title)
        if used and not title:
            return reading
    if not used:
        raise UnclearHeader(
            N_("No header row was found with these columns: {columns}."),
            likeliest,
            [name for name in required if name not in likeliest.values()],
        )
    if unused:
        reading.remarks.append(
            Problem(
                N_("These sheets are hidden or lack the header, and were not read: {sheets}."),
                sheets=", ".join(unused),
            )
        )
    return reading


def _note_header(reading: Reading, header: list[str], names: list[str], offered: dict[str, str]) -> None:
    reading.headings |= offered
    if twice := sorted({name for name in names if name and names.count(name) > 1}):
        raise UnclearHeader(
            N_("More than one column could be: {columns}. Choose one."), reading.headings, twice
        )
    if unused := [
        cell.strip() for cell, name in zip(header, names, strict=True) if cell.strip() and not name
    ]:
        remark = Problem(N_("These columns were not used: {columns}."), columns=", ".join(unused))
        if str(remark) not in map(str, reading.remarks):
            reading.remarks.append(remark)


def _read_rows(
    reading: Reading, sheet: sheets.Sheet, header: list[str], names: list[str], roles: Mapping[str, str]
) -> None:
    first_seen = {key_of(reading.table, row): number for number, row in reading.rows.items()}
    for number, cells in sheet:
        # A header is repeated where pages or files were joined.
        if not any(map(squash, cells)) or list(map(squash, cells)) == list(map(squash, header)):
            continue
        if len(reading.rows) + len(reading.faults) >= MAX_ROWS:
            raise Problem(N_("The file has more than {limit} rows."), limit=MAX_ROWS)
        try:
            named = _named(names, cells)
            if role := roles.get(squash(named.get("role", ""))):
                named["role"] = role
            row = read_row(reading.table, named)
            reading.remarks += remarks_on(named)
            earlier = first_seen.setdefault(key_of(reading.table, row), number)
            if earlier == number:
                reading.rows[number] = row
            elif reading.rows[earlier] != row:
                raise Problem(
                    N_("{key} is also in row {row}, with other details."),
                    key=key_of(reading.table, row),
                    row=earlier,
                )
        except Problem as problem:
            reading.faults[number] = problem


def _named(names: list[str], cells: list[str]) -> dict[str, str]:
    if any(cell.strip() for cell in cells[len(names) :]):
        raise Problem(
            N_(
                "It has more cells than the header. Put a value that contains the separator in quotation marks."
            )
        )
    if any("\ufffd" in cell or "??" in cell for cell, name in zip(cells, names, strict=False) if name):
        raise Problem(N_("Some letters were lost when the file was saved. Save it as CSV UTF-8 or XLSX."))
    padded = cells + [""] * (len(names) - len(cells))
    return {name: cell for name, cell in zip(names, padded, strict=False) if name}
