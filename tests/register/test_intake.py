"""What phones send, and what the register does about it."""

import hashlib

import pytest
from sqlalchemy import select

from crewapp.register.models import Authority, Entry, Incident, Record
from crewapp.signing import code, payload
from harness.breakdowns import page_of
from harness.pictures import pdf_text

pytestmark = pytest.mark.both_databases


def test_an_advice_blocks_the_section_at_once_and_shows_at_both_stations(line, visit, guard, ticket):
    assert visit().sync(line.advice(guard)) == ["stored"]
    assert line.state().in_trouble.train == "101"
    assert all(
        "Train 101: Breakdown, still open" in visit(master).read("/station/")
        for master in ("SM-NRL", "SM-JTT")
    )


def test_records_that_come_twice_and_out_of_order_count_once(line, visit, guard, ticket):
    first = line.advice(guard, seq=2)
    incident = first.document["incident"]
    corrected = line.advice(guard, incident=incident, seq=5, engine_km="3.9")
    step = line.write("step", guard, incident=incident, seq=1, step="trouble", answer="disabled")
    assert visit().sync(corrected, first, step, first, corrected) == ["stored"] * 3 + ["duplicate"] * 2
    assert line.rows(select(Incident.advice_digest)) == [corrected.digest]
    assert line.rows(select(Entry.do)).count("disabled") == 1


def test_the_same_id_with_other_content_is_kept_and_flagged(line, visit, guard, ticket):
    first = line.advice(guard)
    assert visit().sync(first, code.write(first.document | {"engine_km": "5"}, guard)) == [
        "stored",
        "conflict",
    ]
    assert "Another record has the same id" in visit("SM-NRL").read(page_of(first))


def test_one_bad_record_does_not_block_the_rest(line, visit, guard, ticket):
    good = line.advice(guard)
    altered = code.wrap(good.kid, payload.encode(good.document | {"train": "9"}), good.signature)
    assert visit().sync("junk", altered, ticket.code, line.advice(None, drill=True), good) == [
        "rejected"
    ] * 4 + ["stored"]
    assert line.rows(select(Record.digest)) == [good.digest]


def test_an_unsigned_advice_holds_the_section_until_it_is_dismissed_with_a_reason(line, visit):
    advice = line.advice(None)
    visit().sync(advice)
    assert line.state().blocked
    assert (
        "Reason or details: This is needed." in visit("SM-JTT").submit(page_of(advice), train="dismiss").text
    )
    visit("SM-JTT").submit(page_of(advice), train="dismiss", reason="Yesterday's")
    assert not line.state().blocked
    assert "Demo SM Jumapatti: Yesterday's" in visit("SM-NRL").read(page_of(advice))


def test_a_mistyped_advice_is_matched_to_its_train(line, visit, guard, ticket):
    advice = line.advice(guard, train="110", section="")
    visit().sync(advice)
    visit("SM-NRL").submit(page_of(advice), train="NRL-JTT 101", reason="Mistyped")
    assert (line.state().in_trouble.train, line.state().unsettled) == ("101", ())


def test_yesterdays_advice_is_not_taken_to_be_about_todays_train_of_that_number(line, visit, guard, ticket):
    visit().sync(line.advice(guard, at=line.now() - 86_400))
    assert (line.state().in_trouble, line.state().blocked) == (None, True)
    visit().sync(line.advice(guard, at=line.now() - 86_400, drift=-86_400))
    assert line.state().in_trouble.train == "101"


def test_an_advice_joins_the_breakdown_that_a_station_has_already_recorded(line, visit, guard, ticket):
    line.enter("disabled", "NRL", "101")
    visit().sync(line.advice(guard, engine_km="3.75"))
    assert sorted(line.rows(select(Incident.status))) == ["joined", "open"]
    assert 'value="3.75"' in visit("SM-NRL").get("/sections/NRL-JTT/assist?train=101").text


def test_a_wrong_clock_is_flagged(line, visit, guard, ticket):
    visit().sync(line.advice(guard, drift=-86_400), line.advice(guard, at=line.now() + 86_400))
    assert line.rows(select(Record.flags)) == [["clock"], ["clock"]]


@pytest.mark.parametrize(
    ("who", "status"), [("SM-JTT", "cancelled"), ("SM-WTP", "issued"), ("GUARD", "issued")]
)
def test_only_that_stations_master_can_cancel_a_ticket(line, visit, ticket, who, status):
    visit().sync(
        line.write(
            "cancellation", line.enrol(who), station="JTT", about=bytes.fromhex(ticket.id), complete=True
        )
    )
    assert line.rows(select(Authority.status)) == [status]
    assert bool(line.state().on_line) == (status == "issued")


def test_a_train_that_arrives_on_a_withdrawn_ticket_is_an_irregularity(line, visit):
    (ticket,) = line.enter("authorise", "NRL", "101", followed=True)
    line.enter("withdraw", "NRL", "101")
    visit().sync(
        line.write(
            "cancellation", line.enrol("SM-JTT"), station="JTT", about=bytes.fromhex(ticket.id), complete=True
        )
    )
    assert line.state().irregular


def test_the_incident_has_each_document_with_its_signatures_and_one_pdf_of_the_whole(
    line, visit, guard, ticket
):
    advice, strokes = line.advice(guard, note='<img src="x"> & co'), bytes([10, 10, 90, 60, 255, 5, 5, 9, 9])
    incident = advice.document["incident"]
    instruction = line.write("instruction", guard, incident=incident, seq=2, train="101")
    signed = {
        "about": bytes.fromhex(instruction.digest),
        "method": "drawn",
        "drawing": hashlib.sha256(strokes).digest(),
    }
    acknowledgement = line.write("acknowledgement", guard, incident=incident, **signed)
    visit().sync(advice, instruction, acknowledgement)
    address = f"{page_of(advice)}/documents/{acknowledgement.digest}.pdf"
    assert "has not arrived" in pdf_text(visit("SM-NRL").get(address).data)
    visit().sync(line.write("drawing", guard, incident=incident, strokes=strokes))
    whole = pdf_text(visit("SM-NRL").get(f"{page_of(advice)}/whole.pdf").data)
    assert "has not arrived" not in whole
    for words in (
        "First report in the register",
        "Keep the train stationary",
        "Demo Guard, GUARD",
        '<img src="x"> & co',
        code.check_code(instruction.digest),
    ):
        assert words in whole
    assert (
        page_of(advice)
        in visit("SM-JTT").get(f"/incidents/?check={code.check_code(instruction.digest).lower()}").text
    )
