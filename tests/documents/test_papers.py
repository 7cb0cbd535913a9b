import re

import pypdfium2
import pytest

from crewapp.documents import papers, pdf
from crewapp.register.database import db
from crewapp.register.models import Authority
from crewapp.resources import ASSETS
from harness.pictures import code_in, pdf_pages, pdf_text, pdf_texts
from harness.servers import Server


def printed(visitor, paper):
    return visitor.submit(f"/papers/{paper.id}.pdf", "/station/").data


def test_the_ticket_has_both_sides_of_12_14_and_its_own_qr(line, visit):
    line.fixed = 1_767_580_200  # 05-01-2026 08:00
    line.despatch(train="101", followed=True)
    line.wait(20)
    (ticket,) = line.enter("authorise", "NRL", "103", followed=True, next_stop="Toy Halt")
    content = printed(visit("SM-NRL"), ticket)
    front, _back = pdf_pages(content)
    assert code_in(front) == ticket.code
    for words in (
        "NRL-0002",
        "TRAIN-STAFF TICKET",
        "DOWN",
        "Red",
        "05-01-2026",
        "From Neral To Jumapatti",
        "You are authorized to proceed from Neral station to Jumapatti Station and the Train-staff will follow.",
        "Train No. 101 in front left 08 Hours 00 minutes. Its next stop: Toy Halt",
        "shall not accept this ticket unless he sees the Train Staff",
    ):
        assert words in pdf_text(content)
    # Text extraction garbles Hindi that is drawn correctly, so it is checked in the HTML.
    with line.opened():
        html = papers.authority(db.session.get(Authority, ticket.id), copy=False)
    assert all(words in html for words in ("ट्रेन-स्टाफ बाद में भेजा जाएगा", "जुम्मापट्टी", "तुरन्त रद्द कर देगा", "लाल"))


def test_up_and_down_differ_in_black_and_white(line, visit):
    (down,) = line.enter("authorise", "NRL", "1", followed=True)
    line.enter("withdraw", "NRL", "1")
    line.enter("staff_sent", "NRL")
    line.enter("staff_received", "JTT")
    (up,) = line.enter("authorise", "JTT", "2", followed=True)

    def darkness(paper):
        mark = (
            pdf_pages(printed(visit(f"SM-{paper.station_code}"), paper))[0]
            .convert("L")
            .crop((660, 180, 810, 250))
        )
        return sum(mark.histogram()[:128]) / (mark.width * mark.height)

    assert darkness(up) > 0.6 > 0.4 > darkness(down)


def test_only_the_first_print_is_not_a_copy(line, visit):
    (ticket,) = line.enter("authorise", "NRL", "1", followed=True)
    prints = [
        visit("SM-JTT").get(f"/papers/{ticket.id}.pdf").data,
        printed(visit("SM-NRL"), ticket),
        printed(visit("SM-NRL"), ticket),
    ]
    assert [pdf_text(content).count("COPY") for content in prints] == [2, 0, 2]


def test_the_longest_names_still_leave_a_ticket_on_two_sides(line, visit):
    for station in ("NRL", "JTT"):
        line.save(
            "stations",
            code=station,
            name="Venkatanarasimharajuvaripeta " * 2,
            name_hi="वेंकटनरसिंहराजुवारिपेटा " * 2,
        )
    line.despatch(train="W" * 12, followed=True)
    line.wait(15)
    (ticket,) = line.enter("authorise", "NRL", "M" * 12, followed=True, next_stop="W" * 40)
    front, _back = pdf_pages(visit("SM-NRL").get(f"/papers/{ticket.id}.pdf").data)
    assert code_in(front) == ticket.code


def test_the_pilot_guards_ticket_names_him_and_has_room_for_ink(line, visit):
    (ticket,) = line.enter("authorise", "ONR", "1", "ONR-KXT", followed=True, pilot_guard="PILOT")
    content = printed(visit("PILOT"), ticket)
    assert [code_in(page) for page in pdf_pages(content)] == [ticket.code]
    assert all(
        words in pdf_text(content)
        for words in ("ONR-P0001", "Demo Pilot Guard", "His signature, in ink", "one journey")
    )


def test_the_manuscript_authority_is_in_the_prescribed_form(line, visit):
    line.enter("staff_lost", "AIT", "", "AIT-KNH")
    (paper,) = line.enter("authorise", "AIT", "1", "AIT-KNH")
    assert (
        "Due to the loss of the Wooden Staff for the section Ait to Konch you are authorized to proceed to Konch On arrival at Ait you must handover"
        in pdf_text(printed(visit("SM-AIT"), paper))
    )


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (
            "NRL-JTT",
            [
                "400, 800, 810, 820",
                "250, 500, 510",
                "Take the Train-staff.",
                "TRAIN-STAFF TICKET",
                "0000000002",
            ],
        ),
        ("ONR-KXT", ["250, 500, 510", "SR 11.05.8", "His signature, in ink"]),
        ("AIT-KNH", ["600, 1200, 1210, 1220", "Do not leave until", "loss of the Wooden Staff"]),
    ],
)
@pytest.mark.slow
def test_a_pocket_card_has_its_sections_procedure_and_blank_forms(visit, section, expected):
    sides = pdf_texts(visit("GUARD").get(f"/pocket-cards/{section}.pdf").data)
    text = " ".join(sides)
    # Printed on both sides, nothing may begin on the back of something else.
    assert not re.search("Train stopped|TICKET|Advice of|Acknowledgement", " ".join(sides[1::2]))
    assert all(words in sides[-1] for words in ("until I return", "Acknowledgement"))
    assert sides[-1].count("Signature") == 2
    assert "phone" not in text
    assert [
        words
        for words in [*expected, "Keep the train stationary until I return", "Acknowledgement"]
        if words not in text
    ] == []


@pytest.mark.parametrize(
    ("section", "part", "own", "others"),
    [
        ("NRL-JTT", "assistant", "You must ride", "brake gauge"),
        (
            "AIT-KNH",
            "loco-pilot",
            "Keep the train stationary until the man who went for help returns",
            "Warn gatemen",
        ),
        ("ONR-KXT", "pilot-guard", "No engine leaves without your own authority", "Lay the single detonator"),
    ],
)
@pytest.mark.slow
def test_a_pocket_card_is_one_parts_in_ten_point_or_more(visit, section, part, own, others):
    printed = visit("GUARD").get(f"/pocket-cards/{section}.pdf?part={part}").data
    assert (own in pdf_text(printed), others in pdf_text(printed)) == (True, False)
    card = [page.get_textpage() for page in pypdfium2.PdfDocument(printed)]
    card = [text for text in card if f"{section} ·" in text.get_text_range()]
    # The PDF's own unit is a CSS pixel, which is three quarters of a point.
    points = {
        round(0.75 * pypdfium2.raw.FPDFText_GetFontSize(text, index), 1)
        for text in card
        for index in range(text.count_chars())
        if text.get_text_range(index, 1).strip()
    }
    assert min(points) >= 10


def test_the_renderer_fetches_nothing_but_our_own_files(tmp_path):
    asked = []
    server = Server(None)
    server.mischief = lambda request, _real: asked.append(request.path)
    (tmp_path / "other.css").write_text("p::after { content: 'leaked' }")
    html = f'<link rel="stylesheet" href="{(tmp_path / "other.css").as_uri()}"><img src="{server.url}/x.png"><p>kept</p>'
    text = pdf_text(pdf.render(html))
    server.stop()
    assert (asked, text) == ([], "kept")
    assert not pdf.is_our_own(f"{ASSETS.as_uri()}/../package.json")
