"""The code that fills in a crew's duty, and a sheet that has two codes."""

import pytest
from PIL import Image
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Record
from crewapp.signing import code, payload
from harness import journeys
from harness.desks import confirm_it_is_current, make_desk, open_desk
from harness.pictures import code_in, encoded, qr_of
from harness.servers import eventually

NO_AUTHORITY = "This code only fills in a crew’s duty. It is not an authority to proceed."
CHOOSE = "There is more than one code. Which do you mean?"


def side_by_side(*texts):
    pictures = [qr_of(text) for text in texts]
    side = max(picture.width for picture in pictures) + 20
    sheet = Image.new("RGB", (side * len(pictures), side), "white")
    for place, picture in enumerate(pictures):
        sheet.paste(picture, (side * place, 0))
    return sheet


def duty_shown(station, tmp_path):
    station.page.locator(".duty-code .qr").screenshot(path=tmp_path / "duty.png")
    return Image.open(tmp_path / "duty.png").copy()


def give(phone, picture):
    phone.page.goto("/#scan")
    phone.give_photo(picture)


def duty_is(phone, section, train, engine, ticked):
    phone.is_at("Today’s duty")
    for name, value in {"section": section, "train": train, "engine": engine}.items():
        expect(phone.page.locator(f"#{name}")).to_have_value(value)
    expect(phone.page.locator("label:has(:checked)")).to_have_text([*ticked, journeys.GUARD])


def test_the_staffs_hand_over_fills_the_duty_offline_and_is_no_authority(server, new_phone, tmp_path):
    neral, guard = new_phone().install("SM-NRL"), new_phone().install("GUARD")
    neral.page.goto("/sections/NRL-JTT")
    journeys.authorise(neral, "52103")
    neral.sees(NO_AUTHORITY)
    picture = duty_shown(neral, tmp_path)
    server.stop()
    give(guard, picture)
    duty_is(guard, "NRL-JTT JTT", "52103", "", [])
    guard.sees(NO_AUTHORITY)
    expect(guard.control("Blank forms (PDF)")).to_have_attribute("href", "/pocket-cards/NRL-JTT/pad.pdf")
    give(neral, picture)
    expect(neral.page.locator(".notice.bad").filter(has_text=NO_AUTHORITY)).to_be_visible()
    expect(neral.page.locator(".verdict")).to_have_count(0)


def test_only_the_same_train_keeps_the_last_dutys_engine_kind_and_crew(line, phone):
    (ticket,) = line.despatch(train="7", followed=True)
    give(phone.install("GUARD"), qr_of("CRWD:section=NRL-JTT&to=JTT&train=5&train_kind=goods"))
    phone.type("Engine number", "70412")
    phone.tick(journeys.FULL_CREW)
    give(phone, qr_of("CRWD:section=JTT-WTP&to=WTP&train=5"))
    duty_is(phone, "JTT-WTP WTP", "5", "70412", ["Goods train", journeys.FULL_CREW])
    give(phone, qr_of("CRWD:section=JTT-WTP&to=JTT&train=6"))
    duty_is(phone, "JTT-WTP JTT", "6", "", [])
    phone.type("Engine number", "70412")
    phone.tick("Passenger train", journeys.FULL_CREW)
    phone.scan(qr_of(ticket.code))
    phone.answer("Use as today’s duty")
    duty_is(phone, "NRL-JTT JTT", "7", "", [])
    phone.scan(qr_of("CRWD:section=NRL-JTT&to=AIT&train=8"))
    phone.sees("Not a crewapp code")


def test_a_desk_with_no_link_shows_the_dutys_code_and_takes_none_for_a_paper(server, phone, tmp_path):
    make_desk(phone, "SM-NRL")
    server.stop()
    open_desk(phone, "/sections/NRL-JTT/despatch")
    confirm_it_is_current(phone)
    phone.type("Train number", "101")
    phone.tick("The train is ready to start")
    journeys.give_authority(phone, "No")
    picture = duty_shown(phone, tmp_path)
    assert code_in(picture) == "CRWD:section=NRL-JTT&to=JTT&train=101"
    phone.page.locator("nav a", has_text="Scan").click()
    phone.give_photo(picture)
    phone.sees("Do not act on this code.")


@pytest.fixture
def sheet(line):
    """An instruction, and a way to acknowledge it or another paper."""
    keys = {person: line.enrol(person) for person in ("GUARD", "LP")}
    shared = {"incident": b"incident", "train": "101"}
    paper = line.write("instruction", keys["GUARD"], seq=1, section="AIT-KNH", name="Demo Guard", **shared)

    def acknowledge(by="LP", about=paper.digest, method="own-phone"):
        given = {"about": bytes.fromhex(about), "method": method, "name": "Demo Loco Pilot"}
        given |= {"drawing": bytes(32)} if method == "drawn" else {}
        return line.write("acknowledgement", keys[by], **given, **shared)

    return paper, acknowledge


@pytest.mark.parametrize("way", ["camera", "photo", "pdf"])
def test_a_paper_and_its_acknowledgement_on_one_sheet_are_both_taken(line, sheet, phone, way):
    paper, acknowledge = sheet
    given = acknowledge("GUARD", method="drawn") if way == "photo" else acknowledge()
    picture = side_by_side(given.text, paper.text)
    phone.install("SM-AIT")
    if way == "pdf":
        phone.page.goto("/#scan")
        file = {"name": "sheet.pdf", "mimeType": "application/pdf", "buffer": encoded(picture, "PDF")}
        phone.page.locator("input[type=file]").set_input_files(file)
    else:
        phone.scan(picture, by_camera=way == "camera")
    expect(phone.page.locator(".paper h2").first).to_contain_text("Instruction to keep the train stationary")
    expect(phone.page.locator(".verdict .good:nth-child(4)")).to_contain_text(
        "Acknowledged by Demo Loco Pilot"
    )
    eventually(lambda: {paper.digest, given.digest} <= set(line.rows(select(Record.digest))))


def test_a_false_acknowledgement_or_another_papers_is_not_shown_as_this_ones(sheet, phone):
    paper, acknowledge = sheet
    real = acknowledge()
    altered = code.wrap(real.kid, payload.encode(real.document | {"name": "Someone"}), real.signature)
    phone.install("SM-AIT")
    for text, words in ((altered, "altered"), (acknowledge("GUARD").text, "cannot acknowledge his own")):
        phone.scan(side_by_side(paper.text, text))
        expect(phone.page.locator(".verdict .bad:nth-child(4)")).to_contain_text(words)
    give(phone, side_by_side(paper.text, acknowledge(about="ab" * 32).text))
    phone.sees(CHOOSE)
    phone.answer("Instruction to keep the train stationary")
    phone.is_at("Verdict")
    expect(phone.page.locator(".verdict li")).to_have_count(3)
