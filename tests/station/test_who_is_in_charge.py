"""A desk asks for no sign-in, so it must hear when the person whose name it signs in has lost his."""

import pytest
from sqlalchemy import select

from crewapp.register.models import Authority, Key, Person

NOBODY = "Nobody is in charge of this desk"
FLAGGED = "Made in this name after its account was closed"
HOLDS = "holds the desk at NRL"


def name_of(line, number):
    return line.rows(select(Person.name).where(Person.staff_number == number))[0]


def close(admin, number):
    admin.submit(f"/admin/people/edit/{number}/disable", f"/admin/people/edit/{number}")


def hands_over(station, name):
    return station.fill("/station/charge", taken_by=name, agreed=True)


@pytest.fixture(params=["account", "phone", "transfer"])
def withdraw(request, line, visit):
    line.enrol("SM-NRL")
    (kid,) = line.rows(select(Key.kid).where(Key.staff_number == "SM-NRL"))
    name = name_of(line, "SM-NRL")
    return {
        "account": lambda: close(visit("ADMIN"), "SM-NRL"),
        "phone": lambda: visit("ADMIN").submit(f"/admin/devices/{kid}/revoke", "/admin/devices/"),
        "transfer": lambda: line.save(
            "people", staff_number="SM-NRL", name=name, role="station-master", station="WTP"
        ),
    }[request.param]


def test_a_desk_that_has_heard_gives_no_authority_until_another_takes_charge(
    line, station, withdraw, settled
):
    neral = station("NRL")
    withdraw()
    neral.sync()
    assert NOBODY in neral.look()
    assert not neral.authorises("1", followed=True).is_recorded
    line.wait(1)
    assert not hands_over(neral, name_of(line, "SM-NRL").upper()).is_recorded
    assert hands_over(neral, "S. Rao").is_recorded
    neral.despatches("1", followed=True)
    settled(neral)
    assert (line.rows(select(Authority.issued_by)), NOBODY in neral.look()) == (["S. Rao"], False)
    assert FLAGGED not in neral.look()


def test_facts_are_recorded_in_nobodys_name_meanwhile(line, station, visit, settled):
    line.despatch()
    far = station("JTT")
    close(visit("ADMIN"), "SM-JTT")
    far.sync()
    far.takes_in("101", "staff")
    assert not settled(far).on_line
    assert name_of(line, "SM-JTT") not in visit("CONTROL").read("/sections/NRL-JTT")


def test_only_what_came_between_is_flagged_and_it_all_counts(line, station, withdraw, visit, settled):
    neral = station("NRL")
    assert neral.authorises("1", followed=True).is_recorded
    line.wait(1)
    withdraw()
    line.wait(1)
    neral.records(neral.address("enter/depart", train="1"))
    state = settled(neral)
    assert (bool(state.find("1")), state.irregular) == (True, False)
    assert visit("CONTROL").read("/sections/NRL-JTT").count(FLAGGED) == 1


def test_he_takes_charge_again_by_signing_in_after_his_phone_was_revoked(line, station, visit, settled):
    neral = station("NRL")
    line.enrol("SM-NRL")
    (kid,) = line.rows(select(Key.kid).where(Key.staff_number == "SM-NRL"))
    visit("ADMIN").submit(f"/admin/devices/{kid}/revoke", "/admin/devices/")
    neral.sync()
    line.wait(1)
    neral.desk.client.sign_in("SM-NRL")
    neral.sync()
    neral.despatches("1")
    settled(neral)
    assert FLAGGED not in neral.look()


def test_one_who_was_handed_charge_by_name_loses_it_with_his_account(line, station, visit):
    line.save("people", staff_number="SM2", name="S. Rao", role="station-master", station="NRL")
    neral, admin = station("NRL"), visit("ADMIN")
    line.wait(1)
    hands_over(neral, "s. rao")
    neral.sync()
    assert [HOLDS in admin.read(f"/admin/people/edit/{one}") for one in ("SM2", "SM-NRL")] == [True, False]
    close(admin, "SM-NRL")
    neral.sync()
    assert NOBODY not in neral.look()
    close(admin, "SM2")
    neral.sync()
    assert NOBODY in neral.look()


def test_the_administrator_is_told_beforehand_that_he_holds_a_desk(line, station, visit):
    line.enrol("SM-NRL")
    pages, admin = ("/admin/people/edit/SM-NRL", "/admin/devices/"), visit("ADMIN")
    assert [HOLDS in admin.read(page) for page in pages] == [False, False]
    station("NRL")
    assert [HOLDS in admin.read(page) for page in pages] == [True, True]
