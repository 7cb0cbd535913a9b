"""Whether the installation is well. /health and the administrator's home show the same checks."""

import ctypes
import shutil
import sqlite3
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from sqlalchemy import and_, func, select
from sqlalchemy.exc import SQLAlchemyError

from crewapp.clock import moment_text
from crewapp.language import N_, Problem
from crewapp.register import database
from crewapp.register.alarms import subscriptions
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Entry, Section
from crewapp.register.office import directory
from crewapp.register.server import clock_steps, own_secrets
from crewapp.register.site import DAMAGE_FILE, now, site

_OLDEST_BACKUP_HOURS = 26
_LOW_MB, _FULL_MB = 1000, 20
_CLOCK_ALLOWANCE = 120
# A larger file takes too long for a request. Each backup checks it instead.
_LARGEST_SCANNED_BYTES = 100_000_000
_LAST_BACKUP, _AUDIT_FAILED, _PROBE = "health:backup", "health:audit_failed", "health:probe"
_AUDIT_BEGUN = "health:audit_begun"
_LONGEST_AUDIT_HOURS = 6
_CLOCK_NOT_SYNCHRONISED = 5
WRONG_SECRETS = N_(
    "The server’s secrets.json does not belong to its database, so nothing can be saved. Tell the administrator."
)


@dataclass(frozen=True)
class Check:
    """A failure means that the register cannot be relied on now. A warning needs the operator soon."""

    result: Literal["pass", "warn", "fail"]
    words: Problem


def note_backup() -> None:
    log.transact(lambda: directory.set_setting(_LAST_BACKUP, str(now())))


def note_audit_begun() -> None:
    """An audit that is killed cannot say that it failed. The earliest that has not ended is the one that counts."""
    log.transact(lambda: directory.set_setting(_AUDIT_BEGUN, directory.setting(_AUDIT_BEGUN) or str(now())))


def note_audit(*, passed: bool) -> None:
    def work() -> None:
        directory.set_setting(_AUDIT_FAILED, "" if passed else str(now()))
        directory.set_setting(_AUDIT_BEGUN, "")

    log.transact(work)


def _failed_audit() -> str:
    begun = directory.setting(_AUDIT_BEGUN)
    never_ended = begun and now() - int(begun) > _LONGEST_AUDIT_HOURS * 3600
    return begun if never_ended else directory.setting(_AUDIT_FAILED)


def _passes(test: Callable[[], bool], trusted_seconds: int) -> bool:
    """Anyone may ask for /health, so a costly test that has passed is not run again for a while."""
    passed_at = site().passed_at
    if not 0 <= now() - passed_at.get(test.__name__, 0) < trusted_seconds:
        if not test():
            return False
        passed_at[test.__name__] = now()
    return True


def _can_write() -> bool:
    def work() -> None:
        # Longer than a page, so that the database must find room for it.
        directory.set_setting(_PROBE, "x" * 20_000)
        db.session.flush()
        directory.set_setting(_PROBE, str(now()))

    log.transact(work)
    return True


def _is_sound() -> bool:
    if db.engine.dialect.name != "sqlite":
        return True
    path = Path(str(db.engine.url.database))
    return path.stat().st_size > _LARGEST_SCANNED_BYTES or not database.damage_in(path, quick=True)


def _secrets_belong() -> bool:
    return own_secrets.belong(db.session.connection(), site().secrets)


def has_its_own_secrets() -> bool:
    return _passes(_secrets_belong, 60)


def _writing() -> Check:
    if not has_its_own_secrets():
        return Check("fail", Problem(WRONG_SECRETS))
    if not site().secrets.are_kept_in(site().folder):
        words = N_(
            "secrets.json has been lost or changed, so no backup or restart will work. Put it back from a backup."
        )
        return Check("fail", Problem(words))
    if database.has_stalled_writer(db.session.connection()):
        return Check(
            "fail",
            Problem(N_("A server has stalled in the middle of a write, and is holding up the others.")),
        )
    _passes(_can_write, 5)
    return Check("pass", Problem(N_("The database takes new entries.")))


def _records() -> Check:
    if (site().folder / DAMAGE_FILE).exists() or not _passes(_is_sound, 60):
        return Check("fail", Problem(N_("The database is damaged. Restore the last good backup.")))
    if failed := _failed_audit():
        words = N_("The audit failed at {time}. Run crewapp audit to see why.")
        return Check("warn", Problem(words, time=moment_text(int(failed))))
    return Check("pass", Problem(N_("No damage has been found in the records.")))


def _space() -> Check:
    free = shutil.disk_usage(site().folder).free // 1_000_000
    if free >= _LOW_MB:
        return Check("pass", Problem(N_("The disk has {size} GB free."), size=free // 1000))
    words = Problem(N_("The disk has only {size} MB free. Make room."), size=free)
    return Check("fail" if free < _FULL_MB else "warn", words)


def _is_clock_adrift() -> bool:
    """With a zeroed request, adjtimex only reports. Other systems are not asked."""
    if sys.platform != "linux":
        return False
    return bool(ctypes.CDLL(None).adjtimex(ctypes.create_string_buffer(512)) == _CLOCK_NOT_SYNCHRONISED)


def _clock() -> Check:
    if step := clock_steps.latest_step():
        words = N_("The server’s clock was changed from {was} to {time}. Check that it is right.")
        return Check("warn", Problem(words, was=moment_text(step[0]), time=moment_text(step[1])))
    is_newest = and_(Entry.section_code == Section.code, Entry.seq == Section.seq)
    newest = db.session.scalar(select(func.max(Entry.recorded_at)).join(Section, is_newest)) or 0
    if newest > now() + _CLOCK_ALLOWANCE:
        words = N_("The register has an entry dated {time}, which is ahead of the server’s clock.")
        return Check("warn", Problem(words, time=moment_text(newest)))
    if _is_clock_adrift():
        words = N_("The server’s clock reads {time}, but no time server is keeping it right.")
        return Check("warn", Problem(words, time=moment_text(now())))
    return Check("pass", Problem(N_("The server’s clock reads {time}."), time=moment_text(now())))


def _backup() -> Check:
    if not (last := int(directory.setting(_LAST_BACKUP) or 0)):
        return Check("warn", Problem(N_("No checked backup has been made yet.")))
    if abs(now() - last) > _OLDEST_BACKUP_HOURS * 3600:
        words = N_("The last good backup was made at {time}. Make a new one.")
        return Check("warn", Problem(words, time=moment_text(last)))
    return Check("pass", Problem(N_("The last good backup was made at {time}."), time=moment_text(last)))


def _notifications() -> Check:
    """Only a warning, because an open page rings without them."""
    browsers = subscriptions.live()
    if failures := Counter(one.failure for one in browsers if one.failure):
        return Check("warn", Problem(subscriptions.FAILURE_WORDS[failures.most_common(1)[0][0]]))
    words = N_("Browsers with notifications on: {count}. None has had a failure.")
    return Check("pass", Problem(words, count=len(browsers)))


def checks() -> dict[str, Check]:
    found = {}
    unreachable = Check("fail", Problem(N_("The database cannot be reached or written.")))
    for check in (_writing, _records, _space, _clock, _backup, _notifications):
        try:
            found[check.__name__.removeprefix("_")] = check()
        except (SQLAlchemyError, sqlite3.Error, FileNotFoundError):
            db.session.rollback()
            found[check.__name__.removeprefix("_")] = unreachable
    return found
