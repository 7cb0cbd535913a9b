import re
from itertools import product

import pypdfium2
import pytest

from crewapp.documents import papers, pdf, pocket_cards, wording
from crewapp.language import LANGUAGES
from crewapp.register.database import db
from crewapp.register.models import Authority, Section
from crewapp.register.office import editions
from crewapp.resources import ASSETS
from crewapp.rules.procedure import steps_on
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.facts import SHARED
from crewapp.rules.procedure.protect import CREWS
from crewapp.rules.procedure.walker import orders, usual_path
from crewapp.rules.railway import BUNDLED, bundled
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
    ("section", "form"),
    [
        ("NRL-JTT", "TRAIN-STAFF TICKET"),
        ("ONR-KXT", "His signature, in ink"),
        ("AIT-KNH", "loss of the Wooden Staff"),
    ],
)
def test_the_pad_has_a_sections_blank_forms_each_on_a_sheet_of_its_own(visit, section, form):
    sides = pdf_texts(visit("GUARD").get(f"/pocket-cards/{section}/pad.pdf").data)
    assert len(sides) == 5
    assert form in sides[0]
    assert "Advice of disablement" in sides[2]
    assert re.search("I am going to _+ for help.*Acknowledgement", sides[4])
    assert sides[4].count("Signature") == 2


@pytest.mark.parametrize(
    ("section", "part", "own", "others"),
    [
        ("NRL-JTT", "assistant", ["820, 810, 800 400", "250 500, 510", "0000000002"], "brake gauge"),
        ("AIT-KNH", "loco-pilot", ["600 1200, 1210, 1220", "None, unless help"], "Warn gatemen"),
        ("ONR-KXT", "pilot-guard", ["SR 11.05.8"], "Lay the single detonator"),
    ],
)
def test_a_pocket_card_is_one_parts_with_its_sections_distances(visit, section, part, own, others):
    text = pdf_text(visit("GUARD").get(f"/pocket-cards/{section}.pdf?part={part}").data)
    assert [words for words in own if words not in text] == []
    assert others not in text


def test_with_no_part_given_each_part_has_a_sheet_in_the_language_asked_for(visit):
    sides = pdf_texts(visit("GUARD").get("/pocket-cards/ONR-KXT.pdf").data)
    assert [number for number, side in enumerate(sides) if "Train stopped:" in side] == [0, 2, 4, 6]
    assert "Train stopped" not in pdf_text(
        visit("GUARD").get("/pocket-cards/ONR-KXT.pdf?part=guard&language=hi").data
    )


def smallest_points(printed):
    texts = [page.get_textpage() for page in pypdfium2.PdfDocument(printed)]
    # The PDF's own unit is a CSS pixel, which is three quarters of a point.
    return min(
        round(0.75 * pypdfium2.raw.FPDFText_GetFontSize(text, index), 1)
        for text in texts
        for index in range(text.count_chars())
        if text.get_text_range(index, 1).strip()
    )


@pytest.mark.parametrize("railway", BUNDLED)
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("code", ["NRL-JTT", "ONR-KXT", "AIT-KNH"])
@pytest.mark.slow
def test_every_parts_card_fits_two_sides_of_a5_in_seven_point_or_more(line, code, language, railway):
    with line.opened(), line.app.test_request_context():
        editions.adopt(bundled(railway), "ADMIN")
        section = db.session.get(Section, code)
        for card in pocket_cards.cards(section.system, section.gauge, []):
            printed = pdf.render(papers.pocket_card(section, card.part, language=language))
            sizes = [tuple(map(round, page.get_size())) for page in pypdfium2.PdfDocument(printed)]
            assert sizes in ([(420, 595)], [(420, 595)] * 2), card.part
            assert smallest_points(printed) >= 7


SITUATIONS = {
    "With the staff": {"system": "staff-ticket", "holds": "staff"},
    "Pilot Guard aboard": {"system": "pilot-guard", "holds": "pilot-guard"},
    "Going from base": {"system": "one-train", "base_is": "rear", "help_from": "rear"},
    "Coming to base": {"system": "one-train", "base_is": "front", "help_from": "front"},
}
ON_A_TICKET = [
    {"system": "staff-ticket", "holds": "ticket"},
    {"system": "pilot-guard", "holds": "pilot-ticket"},
]
HEADINGS = {
    "easy": ("", "Not steep"),
    "passenger": ("", "If steep", "Steep: passenger train"),
    "goods": ("", "If steep", "Steep: goods train"),
}


@pytest.mark.parametrize("railway", [bundled(name) for name in BUNDLED], ids=BUNDLED)
def test_a_card_gives_every_order_of_the_checklist_under_headings_that_its_reader_would_follow(railway):
    usual = {"gauge": "BG", "trouble": "disabled", "advised": "no", "on_paper": "yes", "helpers": "0"}
    for name, facts in [*SITUATIONS.items(), *(("On a ticket", facts) for facts in ON_A_TICKET)]:
        for card, gradient in product(
            pocket_cards.cards(facts["system"], "BG", [], railway=railway), HEADINGS
        ):
            known = usual | CREWS[0].sets | facts | {"role": card.part, "gradient": gradient}
            if not decide(known)["me"]:
                continue
            followed = {
                order.line.text
                for step in card.steps
                for order in step.orders
                if {step.only, order.only} <= {"", name}
                and {step.gradient, order.gradient} <= {*HEADINGS[gradient]}
            }
            due, asking = (
                {
                    line.text
                    for step, then in usual_path(given, steps_on(railway))
                    for line in orders(step, then)
                }
                for given in (known, {fact: value for fact, value in known.items() if fact != "gradient"})
            )
            assert due <= followed <= due | asking, (name, card.part, gradient)


@pytest.mark.parametrize("railway", [bundled(name) for name in BUNDLED], ids=BUNDLED)
def test_a_card_with_orders_for_a_steep_gradient_says_what_is_steep(railway):
    for system in SHARED["system"]:
        for card in pocket_cards.cards(system, "BG", [], railway=railway):
            listed = [order for step in card.steps for order in step.orders]
            if any(order.gradient for order in listed):
                assert "steep" in {order.line.place for order in listed}, (system, card.part)


def test_an_end_needs_no_detonators_on_paper_only_where_the_checklist_protects_none():
    names, spared = ("trouble", "system", "base_is", "help_from"), 0
    for values in product(*(("", *SHARED[name]) for name in names)):
        facts = dict(zip(names, values, strict=True))
        digits = "".join(str(("", *known).index(facts.get(name, ""))) for name, known in SHARED.items())
        for end in ("front", "rear"):
            if wording.field_text({"situation": digits}, f"{end}_metres", "en") == "None needed":
                assert all(values)
                assert decide(facts)[f"protect_{end}"] == "no"
                spared += 1
    assert spared == 2


@pytest.mark.parametrize(
    ("code", "says", "words"),
    [
        ("AIT-KNH", {"meets": "rear"}, "None needed, unless help comes from that side too"),
        ("AIT-KNH", {"meets": "front"}, "Not known"),
        ("AIT-KNH", {}, "Not known"),
        ("AIT-KNH", {"meets": "rear", "cause": "parted"}, "Not known"),
        ("NRL-JTT", {"meets": "rear"}, "Not known"),
    ],
)
def test_a_relief_paper_wants_no_detonators_beyond_a_train_on_one_train_only(line, code, says, words):
    with line.opened():
        assert wording.field_text(says, "front_metres", "en", section=db.session.get(Section, code)) == words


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
