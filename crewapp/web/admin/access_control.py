"""Passwords, accounts, phones and stations' keys."""

from flask import abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from crewapp.documents import papers
from crewapp.language import Problem
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Key, Person, Station
from crewapp.register.office import directory
from crewapp.register.people import accounts, keyring, slips
from crewapp.web.admin.records import change_and_return
from crewapp.web.admin.routes import admin_only, blueprint
from crewapp.web.downloads import pdf_download
from crewapp.web.templating import _, language


@blueprint.post("/people/edit/<key>/password")
@admin_only
def reset_password(key: str) -> ResponseReturnValue:
    person = db.get_or_404(Person, key)
    try:
        password = log.transact(lambda: accounts.reset_password(person))
    except Problem as problem:
        flash(problem.text(language()), "bad")
        return redirect(url_for("admin.edit", table="people", key=key), 303)
    return render_template("admin/password.html", person=person, password=password)


@blueprint.post("/people/edit/<key>/<any(enable, disable):change>")
@admin_only
def set_active(key: str, change: str) -> ResponseReturnValue:
    person = db.get_or_404(Person, key)
    return change_and_return(lambda: directory.set_active(person, change == "enable"), "people", key)


@blueprint.post("/people/slips/<int(min=1, max=1000):part>.pdf")
@admin_only
def sign_in_slips(part: int) -> ResponseReturnValue:
    people, expires = db.paginate(slips.waiting(), page=part, per_page=slips.MOST_IN_A_PDF), slips.expiry()
    addressed = [
        (person, url_for("auth.welcome", token=slips.token_for(person, expires), _external=True))
        for person in people
    ]
    return pdf_download(papers.sign_in_slips(addressed, expires), f"sign-in-slips-{part}")


@blueprint.post("/devices/<kid>/revoke")
@admin_only
def revoke_device(kid: str) -> ResponseReturnValue:
    key = db.get_or_404(Key, kid)
    if key.person is None:
        abort(404)
    log.transact(lambda: keyring.revoke(key))
    flash(_("The phone is revoked, and its owner is signed out everywhere."))
    return redirect(url_for("admin.devices"), 303)


@blueprint.post("/stations/edit/<key>/rotate")
@admin_only
def rotate_key(key: str) -> ResponseReturnValue:
    station = db.get_or_404(Station, key)
    log.transact(lambda: keyring.rotate(station.code))
    flash(_("The station has a new key. Its old tickets still verify."))
    return redirect(url_for("admin.edit", table="stations", key=key), 303)
