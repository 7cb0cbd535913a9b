"""A session that has ended stays ended, in every copy of its cookie."""

import pytest

from crewapp.register.database import db
from crewapp.register.models import Person
from crewapp.register.people import slips
from crewapp.signing import keys
from harness.installation import Installation
from harness.visitor import Visitor


def copy_of(visitor, app):
    copy = Visitor(app)
    copy.set_cookie("session", visitor.get_cookie("session").value)
    return copy


def is_signed_in(visitor):
    return visitor.get("/api/v1/me").json["person"] is not None


@pytest.mark.both_databases
def test_signing_out_ends_that_session_and_no_other(line, visit):
    copy, elsewhere = copy_of(visit("SM-NRL"), line.app), Visitor(line.app).sign_in("SM-NRL")
    assert is_signed_in(copy)
    visit("SM-NRL").submit("/sign-out", "/station/")
    assert (is_signed_in(copy), is_signed_in(elsewhere)) == (False, True)


def test_signing_out_with_no_signal_ends_it_when_the_phone_is_next_heard(line, visit):
    copy = copy_of(visit("GUARD"), line.app)
    visit("GUARD").set_cookie("signed_out", "1")
    assert (is_signed_in(visit("GUARD")), is_signed_in(copy)) == (False, False)


def test_a_session_from_an_earlier_release_goes_on_until_it_is_signed_out(line):
    with line.opened():
        earlier = {"_user_id": f"{db.session.get(Person, 'SM-NRL').session_epoch}:SM-NRL", "_id": "browser"}
    his = Visitor(line.app)
    his.set_cookie("session", line.app.session_interface.get_signing_serializer(line.app).dumps(earlier))
    copy = copy_of(his, line.app)
    assert is_signed_in(copy)
    his.submit("/sign-out", "/station/")
    assert not is_signed_in(copy)


def test_reopening_an_account_does_not_revive_its_sessions(visit):
    assert is_signed_in(visit("SM-NRL"))
    for change in ("disable", "enable"):
        visit("ADMIN").submit(f"/admin/people/edit/SM-NRL/{change}", "/admin/")
    assert not is_signed_in(visit("SM-NRL"))


def test_a_retired_phone_is_signed_out_and_the_others_are_not(line):
    phones, signed_in_again = [], Visitor(line.app).sign_in("GUARD")
    for _ in range(6):
        phones.append(phone := Visitor(line.app).sign_in("GUARD"))
        kid = phone.post(
            "/api/v1/devices",
            json={"public_key": keys.public_point(keys.generate()).hex()},
            headers={"X-CSRFToken": phone.get("/api/v1/me").json["csrf"]},
        ).json["kid"]
        if len(phones) == 1:
            signed_in_again.get(f"/api/v1/me?kid={kid}")
        line.wait(1)
    assert [is_signed_in(phone) for phone in (signed_in_again, *phones)] == [False] * 2 + [True] * 5


def test_a_restore_ends_every_session_and_slip_and_says_what_to_check(line, visit, crewapp, tmp_path):
    line.save("people", staff_number="NEW", name="New", role="guard")
    with line.opened():
        slip = f"/welcome/{slips.token_for(db.session.get(Person, 'NEW'), slips.expiry())}"
    before = visit("SM-NRL")
    crewapp("backup", "--data", line.folder, tmp_path / "backup.zip")
    after = visit("LP")
    said = crewapp("restore", "--data", tmp_path / "new", tmp_path / "backup.zip").stdout
    restored = Installation(tmp_path / "new")
    assert [is_signed_in(copy_of(one, restored.app)) for one in (before, after)] == [False, False]
    assert [Visitor(app).get(slip).status_code for app in (line.app, restored.app)] == [200, 410]
    assert is_signed_in(Visitor(restored.app).sign_in("SM-NRL"))
    assert all(words in said for words in ("Close again any account", "Revoke again any phone"))
    restored.close()
