"""Whether a secrets file is the one that a database was written with. With any other, each entry spoils its log."""

import hmac

from cryptography.exceptions import InvalidTag
from sqlalchemy import Connection, delete, insert, select

from crewapp.register.line import log
from crewapp.register.models import Entry, Key, Setting
from crewapp.register.people import keyring
from crewapp.register.site import Secrets

_FINGERPRINT = "secrets_fingerprint"
# More than one, so that the audit can still be run on a database with an altered row.
_TRIED = 3


def _fingerprint(secrets: Secrets) -> str:
    return hmac.new(secrets.key_wrapping + secrets.log_chain, b"fingerprint", "sha256").hexdigest()


def note(connection: Connection, secrets: Secrets) -> None:
    """So that they are known even before the database has a key or an entry."""
    connection.execute(delete(Setting).where(Setting.name == _FINGERPRINT))
    connection.execute(insert(Setting).values(name=_FINGERPRINT, value=_fingerprint(secrets)))


def _opens(secrets: Secrets, kid: str, wrapped: bytes | None) -> bool:
    try:
        return bool(keyring.unwrap(Key(kid=kid, wrapped_private=wrapped), secrets=secrets))
    except (InvalidTag, ValueError):
        return False


def belong(connection: Connection, secrets: Secrets) -> bool:
    """Earlier releases noted no fingerprint, so their oldest keys and entries decide.

    It reads only columns that every release has had, because it comes before a migration.
    """
    noted = connection.scalar(select(Setting.value).where(Setting.name == _FINGERPRINT))
    if noted == _fingerprint(secrets):
        return True
    keys = select(Key.kid, Key.wrapped_private).where(Key.wrapped_private.is_not(None))
    firsts = select(Entry.hash, Entry.section_code, Entry.recorded_at, Entry.body).where(Entry.seq == 1)
    opened = [
        _opens(secrets, *key) for key in connection.execute(keys.order_by(Key.valid_from).limit(_TRIED))
    ]
    chained = [
        stored == log.chain_hash("", section, 1, at, body, secrets=secrets)
        for stored, section, at, body in connection.execute(firsts.order_by(Entry.recorded_at).limit(_TRIED))
    ]
    evidence = [any(tried) for tried in (opened, chained) if tried]
    return all(evidence) if evidence else noted is None
