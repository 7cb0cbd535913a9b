"""Ending sessions. A session lives in a signed cookie, which can be copied, so its end is kept on the server."""

import secrets

from sqlalchemy import Connection, bindparam, delete, exists, func, insert, select, update

from crewapp.register.database import db
from crewapp.register.models import BrowserSession, Person, Setting

_ERA = "session_era"
_ERA_NOW = select(Setting.value).where(Setting.name == _ERA)
# Nearly every request runs this, so it is one statement, built once.
_HOLDER = select(Person).where(
    Person.staff_number == bindparam("number"),
    func.coalesce(_ERA_NOW.scalar_subquery(), "") == bindparam("era"),
    ~exists().where(BrowserSession.id == bindparam("session"), BrowserSession.has_ended),
)


def era() -> str:
    """Changes at each restore. Sessions and sign-in slips are good only in the era in which they were made."""
    return db.session.scalar(_ERA_NOW) or ""


def end_all(connection: Connection) -> None:
    connection.execute(delete(Setting).where(Setting.name == _ERA))
    connection.execute(insert(Setting).values(name=_ERA, value=secrets.token_hex(8)))


def holder(staff_number: str, session_id: str, made_in_era: str) -> Person | None:
    """None if the session has been ended."""
    return db.session.scalar(_HOLDER, {"number": staff_number, "session": session_id, "era": made_in_era})


def _stored(session_id: str) -> BrowserSession:
    stored = db.session.get(BrowserSession, session_id) or BrowserSession(id=session_id)
    db.session.add(stored)
    return stored


def end(session_id: str) -> None:
    _stored(session_id).has_ended = True


def tie_to_phone(session_id: str, kid: str) -> None:
    _stored(session_id).kid = kid


def end_on_phone(kid: str) -> None:
    db.session.execute(update(BrowserSession).where(BrowserSession.kid == kid).values(has_ended=True))
