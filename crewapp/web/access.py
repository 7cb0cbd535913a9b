"""Who may call what. A route that declares nothing is refused to everyone."""

import hashlib
import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from flask import Flask, abort, current_app, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, current_user, login_user
from sqlalchemy import bindparam, select
from sqlalchemy.exc import SQLAlchemyError

from crewapp import logs
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Key, Person, Section
from crewapp.register.office import directory, history
from crewapp.register.people import sessions
from crewapp.rules.terms import Role, System

_View = TypeVar("_View", bound=Callable[..., Any])

PUBLIC = "public"

# Nearly every request runs this, and `session.get` would build it again.
_SECTION = select(Section).where(Section.code == bindparam("code"))


@dataclass(frozen=True)
class _SignedIn:
    """A person, as Flask-Login wants to see him."""

    person: Person
    is_authenticated = is_active = True
    is_anonymous = False

    def get_id(self) -> str:
        return f"{self.person.session_epoch}:{self.person.staff_number}"


def _session_id() -> str:
    """A session that an earlier release began has no id, and is known by its person and browser."""
    return str(
        session.get("id")
        or hashlib.sha256(f"{session['_user_id']} {session.get('_id')}".encode()).hexdigest()
    )


def _holder(user_id: str) -> Person | None:
    person = sessions.holder(user_id.partition(":")[2], _session_id(), session.get("era", ""))
    return person if person and person.active and _SignedIn(person).get_id() == user_id else None


def _load(user_id: str) -> _SignedIn | None:
    # Signing out with no signal cannot clear the session's cookie, so the phone sets this one instead.
    if "signed_out" in request.cookies or not (person := _holder(user_id)):
        return None
    history.act_as(person.staff_number)
    g.staff_number = person.staff_number
    return _SignedIn(person)


def start_session(person: Person) -> None:
    session.setdefault("id", secrets.token_hex(16))
    session["era"] = sessions.era()
    login_user(_SignedIn(person))


def end_session() -> None:
    """Ends every copy of this browser's cookie. With no database, the browser must still be able to sign out."""
    try:
        if "_user_id" in session and (person := _holder(session["_user_id"])):
            log.transact(lambda: sessions.end(_session_id()))
            logs.event("sign_out", staff=person.staff_number, address=request.remote_addr)
    except SQLAlchemyError:
        db.session.rollback()
        logs.event("sign_out_not_recorded", logging.ERROR, address=request.remote_addr)


def _finish_signing_out() -> None:
    # The crew's own pages never wait for the database.
    if "signed_out" in request.cookies and request.blueprint != "crew":
        end_session()


def on_phone(key: Key | None) -> None:
    """Ties this session to the phone that holds the key, so that it ends when that phone is retired."""
    if key and key.staff_number == me().staff_number and key.valid_until is None:
        log.transact(lambda: sessions.tie_to_phone(_session_id(), key.kid))


def signed_in() -> Person | None:
    return current_user.person if current_user.is_authenticated else None


def me() -> Person:
    return signed_in() or abort(401)


def my_role() -> str:
    """A Guard who is deputed as Pilot Guard has that role's pages until he is relieved."""
    if "role" not in g:
        person = me()
        is_deputed = person.role == Role.GUARD and directory.deputed_to(person.staff_number)
        g.role = Role.PILOT_GUARD if is_deputed else person.role
    return str(g.role)


def allow(*roles: str) -> Callable[[_View], _View]:
    def declare(view: _View) -> _View:
        vars(view)["allowed"] = roles
        return view

    return declare


public = allow(PUBLIC)
anyone_signed_in = allow(*Role)


def _enforce() -> ResponseReturnValue | None:
    if request.endpoint is None:
        return None
    allowed = getattr(current_app.view_functions[request.endpoint], "allowed", ())
    if PUBLIC in allowed:
        return None
    if my_role() not in allowed:
        abort(403)
    # Whatever a route allows, an officer changes nothing but his own password.
    if my_role() == Role.OFFICER and request.method not in ("GET", "HEAD") and request.blueprint != "auth":
        abort(403)
    if me().must_change_password and request.blueprint != "auth":
        return abort(403) if request.blueprint == "api" else redirect(url_for("auth.change_password"))
    return None


def own_section(code: str, *, is_only_read: bool = False) -> Section:
    """Control and an officer see every section, a Station Master his station's, and a Pilot Guard the one he is deputed to."""
    section, person = db.session.scalar(_SECTION, {"code": code}) or abort(404), me()
    allowed = {
        Role.CONTROLLER: True,
        Role.OFFICER: True,
        Role.STATION_MASTER: person.station_code in section.ends,
        Role.PILOT_GUARD: section.stored_state.get("pilot_guard") == person.staff_number,
    }
    if not allowed.get(Role(my_role())):
        abort(403)
    # Every page that makes an entry takes a POST, and none that only reads the records does.
    if (
        section.is_retired
        and request.url_rule
        and "POST" in (request.url_rule.methods or ())
        and not is_only_read
    ):
        abort(404)
    return section


def acting_station(section: Section) -> str:
    """A Station Master acts only for his own station, and a Pilot Guard for the one where he is. Control has none."""
    if me().role == Role.STATION_MASTER:
        return me().station_code or ""
    if me().role in (Role.CONTROLLER, Role.OFFICER):
        return ""
    state = section.state
    if state.waiting:
        return state.waiting.origin
    return state.staff.at if state.staff.place == "station" else section.base_code


def as_pilot_guard(section: Section) -> str:
    """Who is offering to give the authority, on a section where only the Pilot Guard may."""
    return me().staff_number if section.system == System.PILOT_GUARD else ""


def install(app: Flask) -> None:
    # Flask-Login's own protection ties a session to an address, and a phone's address keeps changing.
    app.config["SESSION_PROTECTION"] = None
    LoginManager(app, add_context_processor=False).user_loader(_load)
    app.before_request(_finish_signing_out)
    app.before_request(_enforce)
