"""Finds the header and reads each row. This needs no database."""

from dataclasses import dataclass, field
from itertools import islice

from crewapp.imports import sheets
from crewapp.language import N_, Problem, translate
from crewapp.register.columns import REQUIRED, TABLES, Row, key_of, read_row, squash

_HEADER_WITHIN = 30


@dataclass
class Reading:
    table: str
    rows: dict[int, Row] = field(default_factory=dict)
    faults: dict[int, Problem] = field(default_factory=dict)
    remarks: list[Problem] = field(default_factory=list)


def read(table: str, data: bytes, encoding: str | None = None) -> Reading:
    """Raises Problem if the file can't be read at all. A bad row goes to `faults`, under its row number."""
    reading = Reading(table)
    headings = {
        squash(spelling): column.name
        for column in TABLES[table]
        for spelling in (*column.aliases, translate(column.label, "hi"), column.label, column.name)
    }
    required = [column.name for column in TABLES[table] if column.default is REQUIRED]
    missing = required
    for sheet in sheets.candidates(data, encoding, reading.remarks):
        for _number, header in islice(sheet, _HEADER_WITHIN):
            names = [headings.get(squash(cell), "") for cell in header]
            missing = min(missing, [name for name in required if name not in names], key=len)
            if not missing:
                _note_header(reading, header, names)
                _read_rows(reading, sheet, header, names)
                return reading
    raise Problem(N_("No header row was found with these columns: {columns}."), columns=", ".join(missing))


def _note_header(reading: Reading, header: list[str], names: list[str]) -> None:
    if twice := sorted({name for name in names if name and names.count(name) > 1}):
        raise Problem(
            N_("More than one column could be: {columns}. Rename or remove one."), columns=", ".join(twice)
        )
    if unused := [
        cell.strip() for cell, name in zip(header, names, strict=True) if cell.strip() and not name
    ]:
        reading.remarks.append(
            Problem(N_("These columns were not used: {columns}."), columns=", ".join(unused))
        )


def _read_rows(reading: Reading, sheet: sheets.Sheet, header: list[str], names: list[str]) -> None:
    first_seen: dict[str, int] = {}
    for number, cells in sheet:
        # A header is repeated where pages or files were joined.
        if not any(map(squash, cells)) or list(map(squash, cells)) == list(map(squash, header)):
            continue
        if len(reading.rows) + len(reading.faults) >= sheets.MAX_ROWS:
            raise Problem(N_("The file has more than {limit} rows."), limit=sheets.MAX_ROWS)
        try:
            row = _row(reading.table, names, cells)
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


def _row(table: str, names: list[str], cells: list[str]) -> Row:
    if any(cell.strip() for cell in cells[len(names) :]):
        raise Problem(
            N_(
                "It has more cells than the header. Put a value that contains the separator in quotation marks."
            )
        )
    if any("\ufffd" in cell or "??" in cell for cell, name in zip(cells, names, strict=False) if name):
        raise Problem(N_("Some letters were lost when the file was saved. Save it as CSV UTF-8 or XLSX."))
    padded = cells + [""] * (len(names) - len(cells))
    return read_row(table, {name: cell for name, cell in zip(names, padded, strict=False) if name})
