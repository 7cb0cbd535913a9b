"""Times are stored as Unix seconds and shown in Indian Standard Time, whatever the server's zone."""

import time
from collections.abc import Callable
from datetime import date, datetime, timedelta, timezone

IST = timezone(timedelta(hours=5, minutes=30), "IST")
DAY = 24 * 3600

Clock = Callable[[], int]


def system_clock() -> int:
    return int(time.time())


def in_india(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, IST)


def seconds_of(moment: datetime) -> int:
    """A time with no zone is taken as Indian Standard Time."""
    return int((moment if moment.tzinfo else moment.replace(tzinfo=IST)).timestamp())


def start_of(day: date) -> int:
    return seconds_of(datetime(day.year, day.month, day.day, tzinfo=IST))


def time_text(seconds: int) -> str:
    return f"{in_india(seconds):%H:%M}"


def date_text(seconds: int) -> str:
    return f"{in_india(seconds):%d-%m-%Y}"


def moment_text(seconds: int) -> str:
    return f"{date_text(seconds)} {time_text(seconds)}"
