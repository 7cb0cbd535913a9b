"""Signing in and out, and changing a password."""

import logging
import re
from collections.abc import Iterator

from flask import Blueprint, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import logout_user
from werkzeug import Response
from wtforms import Field, PasswordField, StringField

from crewapp import logs, typed
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.models import Person
from crewapp.register.people import accounts, slips
from crewapp.rules.terms import Role
from crewapp.station.fields import checked
from crewapp.web import known_browser
from crewapp.web.access import anyone_signed_in, end_session, me, public, start_session
from crewapp.web.form_page import form_page
from crewapp.web.forms import Form
from crewapp.web.templating import _

blueprint = Blueprint("auth", __name__)

_HOMES: dict[str, str] = {
    Role.STATION_MASTER: "station.home",
    Role.PILOT_GUARD: "station.home",
    Role.CONTROLLER: "control.board",
    Role.ADMIN: "admin.home",
    Role.OFFICER: "station.incident_list",
}
_needed = checked(str, required=True)


def _password_field(label: str, autocomplete: str) -> PasswordField:
    return PasswordField(label, [_needed], render_kw={"autocomplete": autocomplete})


class SignInForm(Form):
    staff_number = StringField(
        N_("Staff number"),
        [_needed],
        filters=[typed.code],
        render_kw={"autocomplete": "username", "autocapitalize": "characters"},
    )
    password = _password_field(N_("Password"), "current-password")


class _NewPasswordForm(Form):
    password = _password_field(N_("New password, at least 10 characters"), "new-password")
    password_again = _password_field(N_("New password again"), "new-password")

    def chosen(self) -> str:
        if self.password.data != self.password_again.data:
            raise Problem(N_("The two new passwords differ."))
        return self.password.data or ""


class PasswordForm(_NewPasswordForm):
    old_password = _password_field(N_("Present password"), "current-password")

    def __iter__(self) -> Iterator[Field]:
        return iter(sorted(super().__iter__(), key=lambda field: field is not self.old_password))


def _authenticate(staff_number: str, password: str | None) -> Person:
    try:
        return accounts.authenticate(
            staff_number, password or "", request.remote_addr or "", known_browser.name_for(staff_number)
        )
    except Problem as refused:
        logs.event(
            "sign_in_throttled" if isinstance(refused, accounts.Throttled) else "sign_in_failed",
            logging.WARNING,
            # What is nobody's number may be a password typed in the wrong box.
            staff=staff_number if db.session.get(Person, staff_number) else "unknown",
            address=request.remote_addr,
        )
        raise


def let_in(person: Person) -> Response:
    session.clear()
    session.permanent = True
    start_session(person)
    logs.event("sign_in", staff=person.staff_number, address=request.remote_addr)
    known_browser.remember(person.staff_number)
    response = redirect(_destination(person))
    # The phone sets this when someone signs out with no signal. This sign-in is the newer wish.
    response.delete_cookie("signed_out")
    return response


def _destination(person: Person) -> str:
    """Only a plain path on this site is followed."""
    wanted = request.args.get("next", "")
    if person.must_change_password:
        return url_for("auth.change_password")
    return (
        wanted
        if re.fullmatch(r"/(?!/)[\w\-./?=&%+]*", wanted, re.ASCII)
        else url_for(_HOMES.get(person.role, "crew.home"))
    )


@blueprint.route("/sign-in", methods=["GET", "POST"])
@public
def sign_in() -> ResponseReturnValue:
    form, problem, status = SignInForm(), None, 200
    if form.validate_on_submit():
        try:
            return let_in(_authenticate(form.staff_number.data or "", form.password.data))
        except Problem as refused:
            problem, status = refused, 429 if isinstance(refused, accounts.Throttled) else 401
    return render_template("auth/sign_in.html", form=form, problem=problem), status


@blueprint.post("/sign-out")
@public
def sign_out() -> ResponseReturnValue:
    end_session()
    logout_user()
    session.clear()
    return redirect(url_for("crew.home"))


@blueprint.route("/password", methods=["GET", "POST"])
@anyone_signed_in
def change_password() -> ResponseReturnValue:
    form = PasswordForm()

    def change() -> ResponseReturnValue:
        password = form.chosen()
        person = _authenticate(me().staff_number, form.old_password.data)
        accounts.set_password(person, password)
        db.session.commit()
        start_session(person)
        return redirect(_destination(person), 303)

    return form_page(form, change, title=_("Change password"), submit=_("Change password"))


@blueprint.route("/welcome/<token>", methods=["GET", "POST"])
@public
def welcome(token: str) -> ResponseReturnValue:
    try:
        person = slips.holder_of(token)
    except Problem as problem:
        return render_template("error.html", message=problem.message, status=401), 410
    form = _NewPasswordForm()
    return form_page(
        form, lambda: let_in(slips.use(token, form.chosen())), "auth/welcome.html", person=person
    )
