"""The server's log: one line of name=value pairs (logfmt) for each event. Never pass it a password or a token."""

import json
import logging
import re
from datetime import UTC, datetime

_logger = logging.getLogger("crewapp")


def _quoted(value: object) -> str:
    text = str(value)
    return text if re.fullmatch(r"[\w./:<>-]+", text, re.ASCII) else json.dumps(text)


def event(name: str, level: int = logging.INFO, /, **values: object) -> None:
    if _logger.isEnabledFor(level):
        pairs = (f"{key}={_quoted(value)}" for key, value in values.items() if value not in (None, ""))
        _logger.log(level, "%s", " ".join([f"event={name}", *pairs]))


class _Line(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="seconds")
        return f"time={time} level={record.levelname.lower()} {super().format(record)}"


def write_to_standard_error() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Line())
    _logger.handlers = [handler]
    _logger.setLevel(logging.INFO)
