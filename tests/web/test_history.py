"""Who changed what, and the log."""

import csv
import io
import logging

import pytest
from sqlalchemy import select

from crewapp.register.demo import PASSWORD
from crewapp.register.models import Key, Person
from crewapp.rules.railway import BUNDLED, DEFAULT

OTHER_RULES = next(name for name in BUNDLED if name != DEFAULT)


@pytest.fixture
def logged(caplog):
    caplog.set_level(logging.INFO, "crewapp")
    return caplog


def exported(admin, wanted=""):
    content = admin.get(f"/admin/changes.csv?q={wanted}").data.decode("utf-8-sig")
    return [" | ".join(row[1:]) for row in csv.reader(io.StringIO(content))][1:]


@pytest.mark.both_databases
def test_each_kind_of_change_is_kept_with_who_made_it(line, visit, crewapp, logged):
    admin = visit("ADMIN")
    line.enrol("GUARD")
    (kid,) = line.rows(select(Key.kid).where(Key.staff_number == "GUARD"))
    admin.submit("/admin/people/edit/LP", name="=Renamed", role="guard")
    admin.submit("/admin/stations/new", code="MAE", name="Matheran")
    admin.submit("/admin/", railway="Central")
    for action in ("people/edit/ALP/disable", f"devices/{kid}/revoke", "stations/edit/NRL/rotate"):
        admin.submit(f"/admin/{action}", "/admin/")
    line.change_section("NRL-JTT", running_minutes="31")
    crewapp("reset-password", "--data", line.folder, "SM-NRL", url=line.url)
    crewapp("rules", "use", "--data", line.folder, OTHER_RULES, url=line.url)
    rows = exported(admin)
    for expected in (
        "ADMIN | People: LP | Name: Demo Loco Pilot → =Renamed",
        "ADMIN | Stations: MAE | Added; Station code: MAE; Name: Matheran",
        "ADMIN | Set-up: railway | Value: Demonstration → Central",
        "ADMIN | People: ALP | Account open: Yes → No",
        f"ADMIN | Signing keys: GUARD {kid} | Valid until",
        "ADMIN | Signing keys: NRL",
        "A command on the server | Sections: NRL-JTT | Running time, minutes: 30 → 31",
        "A command on the server | People: SM-NRL | New password",
    ):
        assert any(row.startswith(expected) for row in rows), expected
    assert "The railway’s own rules" in rows[0]
    assert "Loco Pilot → Guard" in admin.read("/admin/changes/?q=lp")
    assert len(exported(admin, "MAE")) == 1
    assert 'event=changed by=ADMIN kind=people subject=ALP fields="active no"' in logged.messages
    (hashed,) = line.rows(select(Person.password_hash).where(Person.staff_number == "SM-NRL"))
    assert hashed not in "".join(rows) + logged.text


def test_a_preview_and_a_days_trains_change_nothing(line, visit, logged):
    before = exported(visit("ADMIN"))
    visit("ADMIN").submit("/admin/stations/import", file=(io.BytesIO(b"code,name\nAA,A\nBB,B"), "a.csv"))
    line.despatch()
    assert (exported(visit("ADMIN")), "event=added" in logged.text) == (before, False)


def test_sign_ins_and_refusals_are_logged_without_what_was_typed(line, visit, logged):
    line.fixed = line.now()
    visit("SM-NRL").get("/admin/")
    for staff_number in ["ADMIN"] * 7 + ["my-own-secret"]:
        visit().submit("/sign-in", staff_number=staff_number, password="a-wrong-secret")
    visit().get("/welcome/a-slips-secret")
    events = [message.removesuffix(" address=127.0.0.1") for message in logged.messages]
    assert events.count("event=sign_in_failed staff=ADMIN") == 5
    assert events.count("event=sign_in_throttled staff=ADMIN") == 2
    assert "event=sign_in staff=SM-NRL" in events
    assert any("event=refused method=GET path=/admin/ staff=SM-NRL" in event for event in events)
    assert [word for word in ("secret", PASSWORD) if word in logged.text.lower()] == []


def test_an_error_is_one_line_and_does_not_give_away_a_slip(line, visit, logged):
    line.app.view_functions["auth.welcome"] = broken = lambda token: 1 / 0
    broken.allowed = ("public",)
    assert visit().get("/welcome/a-slips-secret").status_code == 500
    (error,) = [message for message in logged.messages if message.startswith("event=error")]
    assert ("ZeroDivisionError" in error, "\n" in error, "a-slips-secret" in error) == (True, False, False)
