"""What cannot be verified only adds: it may hold a section, and can undo nothing."""

import os

import pytest
from sqlalchemy import func, select

from crewapp.register.models import Incident, Record
from crewapp.signing import code, keys
from harness.breakdowns import page_of, send_help
from harness.visitor import despatch_form, text_of

pytestmark = pytest.mark.both_databases


def trains_in_trouble(line):
    return [movement.train for movement in line.state().on_line if movement.trouble]


@pytest.mark.parametrize("theft", ["its id", "its very words", "its words under his own key"])
def test_a_stranger_who_gets_in_first_does_not_make_the_real_advice_count_for_nothing(
    line, visit, guard, ticket, theft
):
    real = line.advice(guard)
    stolen = {
        "its id": lambda: line.write(
            "step", None, id=real.document["id"], incident=b"x", seq=1, step="a", answer="b"
        ),
        "its very words": lambda: code.write(real.document, None),
        "its words under his own key": lambda: code.write(real.document, line.enrol("ADMIN")),
    }[theft]()
    visit().sync(stolen, real)
    line.wait(15)
    assert visit("SM-NRL").submit("/sections/NRL-JTT/despatch", **despatch_form("103")).status_code == 409
    assert trains_in_trouble(line) == ["101"]
    assert "Another record has the same id" not in visit("SM-NRL").read(page_of(real))


def test_a_later_unsigned_record_does_not_lift_an_unsigned_advices_hold(line, visit, ticket):
    first = line.advice(None)
    visit().sync(
        first, line.advice(None, incident=first.document["incident"], seq=9, section="JTT-WTP", train="7")
    )
    assert line.state().blocked


def test_a_later_unsigned_record_is_shown_beside_a_matched_advice_and_does_not_rewrite_it(
    line, visit, ticket
):
    first = line.advice(None)
    visit().sync(first)
    visit("SM-NRL").submit(page_of(first), train="NRL-JTT 101", reason="Heard by phone too")
    visit().sync(line.advice(None, incident=first.document["incident"], seq=9, engine_km="1.15"))
    assert 'value="3.4"' in visit("SM-NRL").get("/sections/NRL-JTT/assist?train=101").text
    assert all(place in visit("SM-NRL").read(page_of(first)) for place in ("3.4", "1.15"))


def test_a_corrected_train_number_disables_the_right_train_and_leaves_the_other_to_the_station(
    line, visit, guard, ticket
):
    line.wait(15)
    line.despatch(train="103", followed=True)
    wrong = line.advice(guard)
    visit().sync(
        wrong, line.advice(guard, incident=wrong.document["incident"], seq=2, train="103", engine_km="1.5")
    )
    assert sorted(line.rows(select(Incident.train).where(Incident.status == "open"))) == ["101", "103"]
    assert 'value="1.5"' not in visit("SM-NRL").get("/sections/NRL-JTT/assist?train=101").text
    assert "now names train 103" in visit("SM-NRL").read(page_of(wrong))

    visit("SM-NRL").submit("/sections/NRL-JTT/enter/report_withdrawn?train=101", reason="It was 103")
    assert trains_in_trouble(line) == ["103"]


@pytest.mark.parametrize("who", ["ADMIN", "CONTROL", "SM-KXT"])
def test_only_a_crew_members_key_disables_a_train_by_itself(line, visit, ticket, who):
    visit().sync(line.advice(line.enrol(who)))
    assert (trains_in_trouble(line), line.state().blocked) == ([], True)


def test_an_advice_about_a_train_that_has_not_left_holds_it_and_does_not_put_it_in_the_section(
    line, visit, guard
):
    line.enter("authorise", "NRL", "101")
    visit().sync(line.advice(guard))
    state = line.state()
    assert (state.on_line, state.waiting.train, state.blocked) == ((), "101", True)


def test_a_mistaken_report_is_taken_back_only_with_a_reason(line, visit, guard, ticket):
    visit().sync(line.advice(guard))
    address = "/sections/NRL-JTT/enter/report_withdrawn?train=101"
    assert visit("SM-JTT").submit(address).status_code == 422
    visit("SM-JTT").submit(address, reason="The Guard was practising")
    assert (line.state().blocked, line.rows(select(Incident.status))) == (False, ["closed"])
    assert "The Guard was practising" in visit("SM-NRL").read("/stations/NRL/diary")


def test_an_unsigned_advice_must_be_read_before_help_is_sent_and_does_not_hold_it(line, visit, advice):
    visit().sync(line.advice(None, section="AIT-KNH", train="999", engine_km="2.25"))
    assert "Train 999 · km 2.25" in visit("SM-AIT").read("/sections/AIT-KNH/assist?train=101")
    assert "Read them, then confirm" in text_of(send_help(visit("SM-AIT")))
    assert send_help(visit("SM-AIT"), advices_seen=True).status_code == 303


@pytest.mark.slow
def test_a_flood_hides_no_breakdown_and_is_dismissed_at_once(line, visit, advice):
    line.wait(1)
    for _batch in range(5):
        visit().sync(*(line.advice(None, section="AIT-KNH", train=os.urandom(3).hex()) for _ in range(41)))
    for who, path in (("SM-AIT", "/station/"), ("SM-AIT", "/incidents/"), ("CONTROL", "/control/")):
        assert "Train 101: Breakdown, still open" in visit(who).read(path)
    opened = visit("SM-AIT").hidden_fields("/incidents/waiting")
    visit().sync(line.advice(None, section="AIT-KNH", train="LATE"))
    visit("SM-AIT").post("/incidents/waiting", data=opened | {"every_unsigned": "y", "reason": "A flood"})
    assert line.rows(select(Incident.train).where(Incident.status == "unsettled")) == ["LATE"]


@pytest.fixture
def full(line, visit, monkeypatch):
    """The day's allowance of unsigned records, made small, has been used up."""
    monkeypatch.setattr("crewapp.register.breakdowns.quota.UNVERIFIED_A_DAY", 3)
    steps = [
        line.write("step", None, incident=b"flood", seq=seq, step="a", answer="b") for seq in range(1, 6)
    ]
    assert visit().sync(*steps) == ["stored"] * 3 + ["deferred"] * 2


def test_the_cap_shuts_out_no_signed_record_and_no_signed_in_sender(line, visit, guard, ticket, full):
    assert (
        visit().sync(line.advice(guard)) == visit("SM-NRL").sync(line.advice(None, train="5")) == ["stored"]
    )


def test_past_the_cap_an_advice_still_holds_its_section_and_what_is_stored_stays_bounded(
    line, visit, ticket, full
):
    assert visit().sync(line.advice(keys.generate())) == ["stored"]
    assert set(visit().sync(*(line.advice(None, section="JTT-WTP", train=str(n)) for n in range(30)))) == {
        "deferred"
    }
    assert (line.state().blocked, line.state("JTT-WTP").blocked) == (True, True)
    assert line.rows(select(func.count()).select_from(Record)) == [4]
    assert len(line.state("JTT-WTP").unsettled) == 1


def test_the_cap_is_for_one_day(line, visit, full):
    line.wait(24 * 60 + 1)
    assert visit().sync(line.advice(None)) == ["stored"]
