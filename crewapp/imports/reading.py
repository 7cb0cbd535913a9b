"""Finds the header and reads each row. This needs no database."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from crewapp import typed
from crewapp.imports import sheets
from crewapp.imports.headings import columns_of
from crewapp.imports.limits import MAX_COLUMNS, MAX_ROWS, Hidden
from crewapp.language import N_, Problem
from crewapp.register.office.columns import (
    REQUIRED,
    STATION_COLUMNS,
    TABLES,
    FieldProblem,
    NoRole,
    Row,
    is_a_value,
    key_of,
    read_row,
    remarks_on,
    squash,
)
from crewapp.register.office.station_names import StationNames

_HEADER_WITHIN = 30
_ROWS_IN_A_SHEET = 2**21
_MOST_NAMED = 20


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
    # The headquarters that are no station here, of people who need none.
    unknown_stations: Counter[str] = field(default_factory=Counter)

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
    *,
    stations: StationNames | None = None,
) -> Reading:
    """Raises Problem if the file can't be read at all. A bad row goes to `faults`, under its row number.

    `roles` has the role that an administrator has chosen for each designation, and `columns` the column that he
    has chosen for each heading, or "" to leave it out. With `stations`, a station's name is taken for its code.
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
                _read_rows(reading, _in_sight(reading, sheet, used, title), header, names, chosen, stations)
                used += 1
                break
        else:
            unused.append(title)
        if used and not title:
            break
    if not used:
        raise UnclearHeader(
            N_("No header row was found with these columns: {columns}."),
            likeliest,
            [name for name in required if name not in likeliest.values()],
        )
    if reading.unknown_stations:
        reading.remarks.append(
            Problem(
                N_(
                    "These headquarters are not stations here, and were left out, since only a Station Master needs one: {stations}. Anyone who already has a station keeps it."
                ),
                stations=some_of(reading.unknown_stations),
            )
        )
    if unused := list(filter(None, unused)):
        reading.remarks.append(
            Problem(
                N_("These sheets are hidden or lack the header, and were not read: {sheets}."),
                sheets=", ".join(unused),
            )
        )
    return reading


def some_of(things: Iterable[object]) -> str:
    listed = list(map(str, things))
    return ", ".join(listed[:_MOST_NAMED]) + (f" … ({len(listed)})" if len(listed) > _MOST_NAMED else "")


def _in_sight(reading: Reading, sheet: sheets.Sheet, sheets_before: int, title: str) -> sheets.Sheet:
    """A hidden row is left out, as a hidden sheet is: it is often someone who has left."""
    shown, hidden = [], []
    for number, cells in sheet:
        place = Place.of(number, sheets_before, title)
        if isinstance(number, Hidden):
            hidden.append(place)
        else:
            shown.append((place, cells[:MAX_COLUMNS]))
    if hidden:
        words = N_(
            "These rows are hidden or filtered out, and were not read: {rows}. Show them to import them."
        )
        reading.remarks.append(Problem(words, rows=some_of(hidden)))
    return iter(shown)


def _row_with_codes(reading: Reading, named: dict[str, str], stations: StationNames) -> Row:
    given = {name: text for name in STATION_COLUMNS if is_a_value(text := typed.tidy(named.get(name)))}
    codes = {name: stations.code_of(text) for name, text in given.items()}
    if "station" in codes and not codes["station"]:
        # A crew's lobby is often on another line. The row is refused below if he does need a station.
        with suppress(Problem):
            row = read_row(reading.table, {name: text for name, text in named.items() if name != "station"})
            reading.unknown_stations[given["station"]] += 1
            return row
    return read_row(reading.table, named | {name: code for name, code in codes.items() if code})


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
    reading: Reading,
    sheet: sheets.Sheet,
    header: list[str],
    names: list[str],
    roles: Mapping[str, str],
    stations: StationNames | None,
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
            row = _row_with_codes(reading, named, stations) if stations else read_row(reading.table, named)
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
