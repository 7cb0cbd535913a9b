"""How large an imported file may be, in any format."""

from collections.abc import Iterable

from crewapp.language import N_, Problem

MAX_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_ROWS = 50_000
# A few bytes can repeat a cell a million times. Columns past this are not read.
MAX_COLUMNS = 256
_MAX_CELLS = 2_000_000
_TOP_ROWS = 40

# Each row with its number, as a person would count it in the file.
Row = tuple[int, list[str]]


class Hidden(int):
    """The number of a row that its sheet hides, or has filtered out."""


class Allowance:
    """One for a whole file, so that many sheets cost no more than one."""

    def __init__(self) -> None:
        self._rows, self._cells = 2 * MAX_ROWS, _MAX_CELLS

    def filled(self, rows: Iterable[Row]) -> list[Row]:
        """The rows that hold something, without their trailing blanks."""
        kept = []
        for number, cells in rows:
            self._cells -= len(cells)
            if any(cells):
                self._rows -= 1
                last = max(position for position, cell in enumerate(cells) if cell)
                kept.append((number, cells[: last + 1]))
            if self._rows < 0:
                raise Problem(N_("The file has more than {limit} rows."), limit=MAX_ROWS)
            if self._cells < 0:
                raise Problem(N_("The file has more than {limit} cells."), limit=_MAX_CELLS)
        width = max((len(cells) for _number, cells in kept[:_TOP_ROWS]), default=0)
        # The top rows are padded, so that a blank heading over a filled column is still a heading.
        return [
            (number, cells + [""] * (width - len(cells)) if position < _TOP_ROWS else cells)
            for position, (number, cells) in enumerate(kept)
        ]
