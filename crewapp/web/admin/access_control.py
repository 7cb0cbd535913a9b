"""Passwords, accounts, phones and stations' keys."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from crewapp import typed
from crewapp.language import Problem
from crewapp.register import accounts, directory, keyring, log
from crewapp.register.database import db
from crewapp.register.models import Key, Person, Station
from crewapp.web.admin.records import PAGE_ROWS
from crewapp.web.admin.routes import admin_only, blueprint
from crewapp.web.templating import _, language


@blueprint.post("/people/edit/<key>/password")
@admin_only
def reset_password(key: str) -> ResponseReturnValue:
    person = db.get_or_404(Person, key)
    password = log.transact(lambda: accounts.reset_password(person))
    return render_template("admin/password.html", person=person, password=password)


@blueprint.post("/people/edit/<key>/<any(enable, disable):change>")
@admin_only
def set_active(key: str, change: str) -> ResponseReturnValue:
    person = db.get_or_404(Person, key)
    try:
        log.transact(lambda: directory.set_active(person, change == "enable"))
        flash(_("Saved."))
    except Problem as problem:
        flash(problem.text(language()), "bad")
    return redirect(url_for("admin.edit", table="people", key=key), 303)


@blueprint.get("/devices/")
@admin_only
def devices() -> ResponseReturnValue:
    wanted = typed.tidy(request.args.get("q"))
    matches = Person.staff_number.icontains(wanted, autoescape=True) | Person.name.icontains(
        wanted, autoescape=True
    )
    query = select(Key).join(Person).where(matches).order_by(Key.valid_from.desc(), Key.kid)
    page = db.paginate(
        query, page=typed.whole_number(request.args.get("page", "")[:6]) or 1, per_page=PAGE_ROWS
    )
    return render_template("admin/devices.html", page=page)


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
