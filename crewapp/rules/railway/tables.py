"""Reading the values of one TOML table. A fault is noted by its key, and reading goes on to find the rest."""

import re
from datetime import date, datetime
from difflib import get_close_matches
from typing import Any

from crewapp import typed
from crewapp.language import N_, Problem
from crewapp.rules.railway.model import Text

_DEVANAGARI = re.compile("[\u0900-\u097f]")
_SHOWN = 40


class Table:
    def __init__(
        self, values: dict[str, Any], path: str, faults: list[Problem], keys: tuple[str, ...]
    ) -> None:
        self._values, self._path, self._faults = values, path, faults
        for key in values:
            if key not in keys:
                meant = get_close_matches(key.lower()[:_SHOWN], keys, 1)
                if meant:
                    self.fault(key, N_("{key} is not a known key. Did you mean {meant}?"), meant=meant[0])
                else:
                    self.fault(key, N_("{key} is not a known key."))

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def fault(self, key: str, message: str, **values: object) -> None:
        self._faults.append(Problem(message, key=self._path + typed.tidy(key[:_SHOWN]), **values))

    def _given(self, key: str, *, needed: bool) -> Any:
        if needed and key not in self._values:
            self.fault(key, N_("{key} is missing."))
        return self._values.get(key)

    def table(self, key: str, *keys: str, needed: bool = False) -> "Table | None":
        value = self._given(key, needed=needed)
        if isinstance(value, dict):
            return Table(value, f"{self._path}{key}.", self._faults, keys)
        if value is not None:
            self.fault(key, N_("{key} must be a table, with these keys: {keys}."), keys=", ".join(keys))
        return None

    def line(self, key: str, limit: int, *, needed: bool = True) -> str:
        value = self._given(key, needed=needed)
        if value is None:
            return ""
        # An edition may well be written as a bare year.
        text = typed.tidy(str(value)) if type(value) in (str, int) else ""
        if not text and (needed or not isinstance(value, str)):
            self.fault(key, N_("{key} must be some text, in quotation marks."))
        elif len(text) > limit:
            self.fault(key, N_("{key} is longer than {limit} characters."), limit=limit)
        return text

    def both_languages(self, limit: int) -> Text:
        text = Text(self.line("en", limit), self.line("hi", limit))
        if text.hi and not _DEVANAGARI.search(text.hi):
            self.fault(
                "hi",
                N_("{key} has no Hindi in it. If it shows question marks, save the file again as UTF-8."),
            )
        return text

    def text(self, key: str, limit: int, *, needed: bool = True) -> Text | None:
        table = self.table(key, "en", "hi", needed=needed)
        return table.both_languages(limit) if table else None

    def text_or_line(self, key: str, limit: int) -> Text:
        """A year or a number needs no translation."""
        if isinstance(self._values.get(key), dict):
            return self.text(key, limit) or Text("", "")
        line = self.line(key, limit)
        return Text(line, line)

    def figure(self, key: str, least: int, most: int, *, needed: bool = True) -> int:
        value = self._given(key, needed=needed)
        if value is None:
            return 0
        # A hexadecimal integer can be too long even to print.
        written = "…" if isinstance(value, int) and value.bit_length() > 64 else str(value)[:_SHOWN]
        number = typed.whole_number(written)
        if number is None or not least <= number <= most:
            message = N_("{key} must be a whole number from {least} to {most}, not “{value}”.")
            self.fault(key, message, least=least, most=most, value=typed.tidy(written))
            return 0
        return number

    def flag(self, key: str) -> bool:
        value = self._values.get(key, False)
        if not isinstance(value, bool):
            self.fault(key, N_("{key} must be true or false, with no quotation marks."))
        return value is True

    def day(self, key: str) -> date:
        value = self._given(key, needed=True)
        if isinstance(value, date):
            return value.date() if isinstance(value, datetime) else value
        try:
            return date.fromisoformat(typed.code(value) if isinstance(value, str) else "")
        except ValueError:
            if value is not None:
                self.fault(key, N_("{key} must be a date, written as 2026-01-31."))
            return date.min
