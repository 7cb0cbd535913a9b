"""A desk's key vouches only for what its station's pages would take. Anything else is set aside for Control."""

import json

import pytest
from sqlalchemy import delete, select

from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.desks import entry_checks, uploads
from crewapp.register.line import log
from crewapp.register.models import Authority, Entry, Incident, Setting
from crewapp.signing import keys
from harness.breakdowns import alarms_of
from harness.visitor import despatch_form

SECTION = "/sections/NRL-JTT"
PAGES = (SECTION, "/station/", "/stations/JTT/diary", "/stations/JTT/diary.csv", "/incidents/")


@pytest.fixture
def neral(desk_at):
    desk = desk_at("NRL")
    desk.submit(f"{SECTION}/despatch", **despatch_form("1", caution=True))
    return desk


@pytest.fixture
def facing_a_train(line, desk_at):
    """Neral's desk has made two notes, while a train from Jumapatti is on the line and another has its authority."""
    line.enter("staff_sent", "NRL")
    line.enter("staff_received", "JTT")
    line.despatch("JTT", "2", followed=True)
    line.wait(15)
    line.enter("authorise", "JTT", "4")
    desk = desk_at("NRL")
    for remark in ("To be rewritten", "A true note"):
        desk.submit(f"{SECTION}/enter/note", reason=remark)
    return desk


def rewrite(desk, change):
    made = json.loads(desk.entries[0]["text"])
    desk.entries[0] |= desk.signed(made | change(made))


def event(**fields):
    return lambda made: {"event": made["event"] | fields}


def taking_back(**mistake):
    def change(made):
        wrong = made["event"] | {"do": "staff_lost"}
        whole = {"before": made["shared"]["state"], "entry": wrong} | mistake
        return {"event": made["event"] | {"do": "take_back", "mistake": whole}, "undoes": 1}

    return change


BAD = {
    "for the other end": event(station="JTT"),
    "that only Control makes": event(do="reconcile"),
    "of no known kind": event(do="explode"),
    "with another kind's fields": event(duplicate=True),
    "with an unknown field": event(colour="red"),
    "on another station's section": lambda made: {"section": "AIT-KNH"},
    "a restatement inside a correction": taking_back(instead={"do": "reconcile", "at": 1, "station": "NRL"}),
    "taking back what was never entered": taking_back(),
    "a hold with no advice": event(do="advice_received", advice="00ff"),
    "a time long ago": event(at=-(10**12)),
    "a time before the desk last heard": event(at=1_600_000_000),
    "a time that is text": event(at="noon"),
    "an object for a remark": lambda made: {"remark": {"a": 1}},
    "half a character in a remark": lambda made: {"remark": "\ud800"},
    "a list for a train": event(train=["2"]),
    "a staff that is nowhere": lambda made: {"staff": {"place": "moon"}},
    "no starting state": lambda made: {"shared": None},
    "no number": lambda made: {"number": None},
    "a Pilot Guard who is nobody": event(do="depute", pilot_guard="NOBODY"),
}


@pytest.mark.parametrize("change", BAD.values(), ids=BAD)
def test_a_bad_entry_is_set_aside_and_the_desks_other_entries_are_taken(
    line, facing_a_train, visit, crewapp, change
):
    before = line.state()
    rewrite(facing_a_train, change)
    assert facing_a_train.report().get("received") == 2
    after = line.state()
    assert (after.on_line, after.waiting, after.staff, after.unsettled) == (
        before.on_line,
        before.waiting,
        before.staff,
        (),
    )
    assert all(visit("SM-JTT").get(page).status_code == 200 for page in PAGES)
    assert "A true note" in visit("SM-JTT").read(SECTION)
    assert any("has been set aside" in alarm for alarm in alarms_of(visit("CONTROL")))
    assert f"Entry 1 of desk NRL-{facing_a_train.mark} has been set aside" in visit("CONTROL").read("/desks/")
    assert crewapp("audit", "--data", line.folder).exit_code == 0


@pytest.mark.parametrize("do", ["withdraw", "depart"])
def test_a_desk_cannot_use_or_withdraw_the_other_ends_authority(line, facing_a_train, do):
    rewrite(facing_a_train, event(do=do, train="4"))
    facing_a_train.report()
    assert (line.state().staff.at, line.state().irregular) == ("4", True)


def test_a_movement_that_is_set_aside_holds_its_section_and_books_no_paper(line, neral, desk_at):
    other = desk_at("JTT")
    other.submit("/sections/JTT-WTP/despatch", **despatch_form("1", caution=True))
    rewrite(neral, lambda made: {"papers": [other.last_paper]})
    neral.report()
    assert (line.rows(select(Authority)), line.state().irregular) == ([], True)


@pytest.mark.parametrize(
    "change",
    [BAD["a time long ago"], BAD["an object for a remark"], BAD["a hold with no advice"]],
    ids=["time", "remark", "hold"],
)
def test_a_register_that_an_earlier_release_let_one_into_is_mended(
    line, facing_a_train, visit, crewapp, monkeypatch, change
):
    rewrite(facing_a_train, change)
    with monkeypatch.context() as unchecked:
        unchecked.setattr(uploads, "read_made", lambda entry: json.loads(entry.text))
        unchecked.setattr(entry_checks.Checker, "check", lambda *_: None)
        unchecked.setattr(uploads.bad_entries, "make_holds_liftable", lambda *_: None)
        facing_a_train.report()
    assert all(visit("SM-JTT").get(page).status_code == 200 for page in PAGES)
    with line.opened():
        log.transact(
            lambda: db.session.execute(delete(Setting).where(Setting.name == "desk_entries_checked"))
        )
        matches.catch_up()
    if held := line.state().unsettled:
        visit("SM-JTT").submit(f"/incidents/{held[0]}", train="dismiss", reason="There is no such advice")
        assert line.rows(select(Incident.status)) == ["dismissed"]
    else:
        assert line.state().irregular
        assert "Control must restate" in crewapp("audit", "--data", line.folder).output
        line.enter("reconcile", "JTT")
    assert (line.state().blocked, crewapp("audit", "--data", line.folder).exit_code) == (False, 0)


def test_a_starting_state_that_the_register_never_gave_is_not_believed(line, neral):
    def with_a_duplicate_staff(made):
        return {"shared": made["shared"] | {"state": made["shared"]["state"] | {"duplicate": True}}}

    rewrite(neral, with_a_duplicate_staff)
    neral.report()
    assert (line.state().irregular, line.state().duplicate) == (True, False)


def test_a_desk_stops_giving_authorities_if_one_of_its_kept_entries_fits_nothing(neral):
    neral.python("add", json.dumps({"entries": neral.entries}))
    neral.submit(f"{SECTION}/enter/withdraw?train=1", reason="Not ready")
    assert "irregular" in neral.submit(f"{SECTION}/despatch", **despatch_form("3", caution=True))


def test_revoking_a_desk_signs_its_browser_out_and_no_other(line, desk_at, visit):
    neral, elsewhere = desk_at("NRL"), visit("SM-NRL")
    headers = {"X-CSRFToken": neral.client.hidden_fields("/password")["csrf_token"]}
    visit("ADMIN").submit(f"/desks/{neral.kid}/revoke", "/desks/")
    again = {"public_key": keys.public_point(keys.generate()).hex()}
    assert neral.client.post("/api/v1/desk", json=again, headers=headers).status_code in (400, 401)
    assert (neral.client.get("/station/").status_code, elsewhere.get("/station/").status_code) == (302, 200)


def test_a_signed_cancellation_counts_only_where_the_ticket_is_given_up(line, visit):
    (ticket,) = line.despatch(followed=True)
    for station, trains in (("NRL", 1), ("JTT", 0)):
        told = {"station": station, "about": bytes.fromhex(ticket.id), "complete": True}
        visit().sync(line.write("cancellation", line.enrol(f"SM-{station}"), **told))
        assert len(line.state().on_line) == trains
    assert len(line.rows(select(Entry).where(Entry.do == "note"))) == 1
