"""A crew's sheet on the phone: on its page, printed and shared, and beside the server's."""

import hashlib
import io
import math
import re
from html import unescape

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from crewapp.documents import papers
from crewapp.register.breakdowns import dossier
from crewapp.register.database import db
from crewapp.register.models import Incident
from crewapp.signing.check import check_code
from crewapp.signing.fields import FIELDS
from harness import journeys
from harness.breakdowns import page_of
from harness.pictures import pdf_pages, pdf_text, pdf_texts
from harness.servers import eventually

STROKES = bytes(
    value for x in range(10, 240, 2) for value in (x, round(64 + 45 * math.sin(x / 6) * math.cos(x / 45)))
)
# A failed train on one train only, with its base and its help both behind it.
OUTWARD = "131211110200000000000"
KEEP = """(records) => new Promise((resolve) => (indexedDB.open("crewapp").onsuccess = ({ target: { result } }) => {
  const writing = result.transaction("records", "readwrite");
  for (const record of records) writing.objectStore("records").put(record);
  writing.oncomplete = () => resolve(result.close());
}))"""
SHARE_SHEET = """navigator.canShare = () => true;
const { toBlob } = HTMLCanvasElement.prototype;
HTMLCanvasElement.prototype.toBlob = function (take) { toBlob.call(this, (blob) => { window.isDrawn = true; take(blob); }); };
navigator.share = async ({ files: [file] }) => {
  window.shared = { type: file.type, isTapped: navigator.userActivation.isActive, height: (await createImageBitmap(file)).height };
  if (window.refusal) throw new DOMException("", window.refusal);
};"""


class Breakdown:
    """The papers of one breakdown, as a Guard's phone writes them."""

    def __init__(self, line):
        self.line, self.key, self.codes = line, line.enrol("GUARD"), []

    def write(self, kind, signed=True, **fields):
        usual = {"incident": b"incident", "seq": len(self.codes) + 1, "train": "51861", "section": "AIT-KNH"}
        if kind != "drawing":
            usual |= {"engine_km": "7.4", "rear_km": "7.1", "role": "guard", "name": "Demo Guard"}
        if kind in ("advice", "memo", "instruction"):
            usual |= {"engine": "70412", "to": "KNH", "help_from": "rear", "situation": OUTWARD}
        given = {name: value for name, value in (usual | fields).items() if value is not None}
        self.codes.append(self.line.write(kind, self.key if signed else None, **given))
        return self.codes[-1]

    def acknowledge(self, paper, by_finger=True):
        said = {"about": bytes.fromhex(paper.digest), "acknowledges": "instruction", "role": "loco-pilot"}
        said |= {"name": "Demo Loco Pilot", "method": "drawn" if by_finger else "own-phone"}
        if not by_finger:
            self.codes.append(
                self.line.write(
                    "acknowledgement", self.line.enrol("LP"), incident=paper.document["incident"], **said
                )
            )
            return self.codes[-1]
        self.write("drawing", strokes=STROKES)
        return self.write("acknowledgement", drawing=hashlib.sha256(STROKES).digest(), **said)

    def longest_advice(self, **fields):
        """Every field that an advice can hold, at its limit, in letters of three bytes."""
        texts = {name: "क" * FIELDS[name].limit for name in ("name", "note")}
        texts |= dict.fromkeys(("train", "engine", "engine_km", "rear_km", "was_km", "rules"), "8" * 12)
        metres = {end: list(range(1200, 1320, 10)) for end in ("front_metres", "rear_metres")}
        terms = {"hurt": "hurt-unknown", "beside": "beside-fouled", "doubt": "reversed", "cause": "rolling"}
        terms |= {"holds": "manuscript", "empty_posts": "empty-rear-engine-front", "source": "amended-advice"}
        more = {"replaces": b"r" * 32, "stopped_at": self.line.now(), "drift": 100_000}
        return self.write("advice", **texts | metres | terms | more | fields)

    def hold_offline(self, phone, server, origin="here"):
        phone.install("GUARD")
        server.stop()
        held = {"owner": "", "keptAt": self.line.now() * 1000, "state": "sent", "origin": origin}
        records = [
            held | {"digest": code.digest, "code": code.text, "kind": code.document["kind"]}
            for code in self.codes
        ]
        phone.page.evaluate(KEEP, records)
        phone.restart()


@pytest.fixture
def breakdown(line):
    return Breakdown(line)


def open_sheet(phone, code, number=None):
    phone.page.goto(f"/#paper/{code.digest}")
    sheet = phone.page.locator(".filed")
    expect(sheet.locator(".letterhead .check")).to_have_text(check_code((number or code).digest))
    return sheet


def shared_picture(phone):
    with phone.page.expect_download() as shared:
        phone.tap("Share")
    assert shared.value.suggested_filename.endswith(".png")
    return Image.open(io.BytesIO(shared.value.path().read_bytes()))


def codes_in(picture):
    return {found.text for found in zxingcpp.read_barcodes(picture)}


def as_a_messaging_app_sends(picture):
    small, sent = picture.convert("RGB"), io.BytesIO()
    small.thumbnail((1280, 1280))
    small.save(sent, "JPEG", quality=60)
    return Image.open(sent)


def words_of(html):
    """Without the time of receipt, which only the server knows."""
    sheet = re.sub(r'<p class="fine receipt">.*?</p>', "", html[html.index("<article") :])
    return unescape(re.sub(r"<[^>]*>", "", sheet)).split()


def test_a_sheet_is_shared_and_printed_offline_and_its_codes_survive_a_messaging_app(
    breakdown, phone, server, visit, tmp_path
):
    advice = breakdown.longest_advice()
    instruction = breakdown.write("instruction", addressee="loco-pilot")
    answer = breakdown.acknowledge(instruction)
    visit().sync(*breakdown.codes)
    breakdown.hold_offline(phone, server)
    for name, codes in {"instruction": [instruction, answer], "longest-advice": [advice]}.items():
        texts, sheet = {code.text for code in codes}, open_sheet(phone, codes[0])
        expect(sheet.locator(".qr")).to_have_count(len(codes))
        assert phone.page.evaluate("document.documentElement.scrollWidth") == 360
        picture, printed = shared_picture(phone), phone.page.pdf(format="A4")
        filed = visit("CONTROL").get(f"{page_of(advice)}/documents/{codes[0].digest}.pdf").data
        picture.save(tmp_path / f"{name}-shared.png")
        phone.page.screenshot(path=tmp_path / f"{name}-screen.png", full_page=True)
        assert codes_in(as_a_messaging_app_sends(picture)) == texts
        for source, content in {"printed": printed, "server": filed}.items():
            (page,) = pdf_pages(content, 200)
            page.save(tmp_path / f"{name}-{source}.png")
            assert codes_in(page) == texts
            assert pdf_text(content).startswith("Demonstration Railway")
            assert "Share" not in pdf_text(content)


def test_the_phone_and_the_server_word_every_kind_of_sheet_alike(line, breakdown, phone, server, visit):
    write = breakdown.write
    wrong = write("advice", cause="no-power", rear_metres=[600, 1200], note='<b>smoke</b> & {km} "50%"')
    advice = write(
        "advice", cause="no-power", engine_km="7.6", was_km="7.4", replaces=bytes.fromhex(wrong.digest)
    )
    others = {"incident": b"another1", "train": "2"}, {"incident": b"another2", "train": "3"}
    by_finger = write("instruction", addressee="loco-pilot")
    by_phone = write("instruction", incident=b"another3", help_from="front")
    drawn, tapped = breakdown.acknowledge(by_finger), breakdown.acknowledge(by_phone, by_finger=False)
    older = write("instruction", signed=False, help_from=None, name=None, **others[0])
    memo = write("memo", cause="parted", to=None, section=None, situation=None, **others[1])
    expected = [
        (wrong, "SUPERSEDED", "now reported at km 7.6", "None needed", '<b>smoke</b> & {km} "50%"'),
        (advice, f"CORRECTION of {check_code(wrong.digest)}", "माँगी Ait / एट", "Not known"),
        (
            by_finger,
            "I am going to Ait for help",
            "record of it is digitally signed by the phone of Demo Guard",
        ),
        (by_phone, "I am going to Konch for help", "Digitally signed by the phone of Demo Loco Pilot"),
        (older, "I am going to the station for help", "Not digitally signed", "Not yet acknowledged"),
        (memo, "Front of the rear portion", "the station behind"),
        (write("recovery"), "works again"),
        (drawn, "I am going to Ait for help"),
        (tapped, "I am going to Konch for help"),
    ]
    visit().sync(*breakdown.codes)
    breakdown.hold_offline(phone, server)
    # An acknowledgement's page is its instruction's sheet.
    answered = {drawn.digest: by_finger, tapped.digest: by_phone}
    for code, *said in expected:
        on_phone = words_of(
            open_sheet(phone, code, answered.get(code.digest)).evaluate("(sheet) => sheet.outerHTML")
        )
        with line.opened():
            incident = db.session.get_one(Incident, code.document["incident"].hex())
            paper = dossier.gather(dossier.main_incident(incident)).paper(code.digest)
            filed = " ".join(words_of(papers.crew_document(paper)))
        # A phone knows no staff number but its owner's, and prints no code on a superseded paper.
        filed = re.sub(r", (GUARD|LP)\b", "", filed)
        if code is wrong:
            filed = "".join(filed.rsplit(f"{check_code(code.digest)} ", 1))
        assert " ".join(on_phone) == filed
        assert [words for words in said if words not in filed] == []


def test_a_signature_that_the_phone_could_not_check_is_not_called_digital_and_leaves_a_line_for_ink(
    breakdown, phone, server
):
    instruction = breakdown.write("instruction")
    breakdown.hold_offline(phone, server, origin="unverified")
    sheet = open_sheet(phone, instruction)
    expect(sheet).to_contain_text("Its digital signature has not been checked")
    expect(sheet).not_to_contain_text("Digitally signed")
    expect(sheet.locator(".for-ink")).to_contain_text(["Signature", "Name", "Signature", "Date and time"])


def test_a_drills_sheet_says_so(breakdown, phone, server):
    drill = breakdown.write("advice", signed=False, drill=True)
    breakdown.hold_offline(phone, server)
    expect(open_sheet(phone, drill).locator(".stamped")).to_contain_text("Drill only, not a real document")


def test_the_share_sheet_gets_the_picture_during_the_tap_and_a_refusal_saves_it(breakdown, phone, server):
    instruction = breakdown.write("instruction")
    phone.scripts.append(SHARE_SHEET)
    breakdown.hold_offline(phone, server)
    open_sheet(phone, instruction)
    # It is drawn unasked, because a tap's leave to share lasts only a few seconds.
    eventually(lambda: phone.page.evaluate("window.isDrawn"))
    phone.page.evaluate("window.refusal = 'NotAllowedError'")
    picture = shared_picture(phone)
    assert phone.page.evaluate("shared") == {"type": "image/png", "isTapped": True, "height": picture.height}


def test_a_guard_who_never_signed_in_has_a_sheet_to_sign_in_ink(new_phone, server, tmp_path):
    phone = new_phone(language="hi").install()
    server.stop()
    journeys.reach_the_instruction(phone)
    phone.page.goto("/#papers")
    phone.tap("Advice of disablement")
    expect(phone.page.locator(".filed")).to_contain_text("None needed")
    phone.page.goto("/#papers")
    phone.tap("Instruction to keep the train stationary")
    expect(phone.page.locator(".filed")).to_contain_text("Not digitally signed")
    shared_picture(phone).save(tmp_path / "unsigned-shared.png")
    phone.page.screenshot(path=tmp_path / "unsigned-screen.png", full_page=True)
    (printed,) = pdf_texts(phone.page.pdf(format="A4"))
    assert "I am going to Ait for help" in printed
