from PIL import Image
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Authority
from crewapp.signing import code, keys, payload
from crewapp.signing.verdict import SIGNATURE_WORDS
from harness import journeys
from harness.cases import load
from harness.pictures import pdf_pages, qr_of
from harness.servers import Server, eventually


def verdict_is(phone, *answers):
    expect(phone.page.locator(".verdict b")).to_have_text(list(answers))


def test_a_ticket_is_issued_scanned_offline_cancelled_and_refused_the_second_time(line, server, new_phone):
    neral, jumapatti = new_phone(), new_phone().install("SM-JTT")
    neral.sign_in("SM-NRL")
    neral.tap("Open NRL-JTT")
    journeys.authorise(neral, "52103", "Yes")
    with neral.page.expect_download() as printed:
        neral.page.evaluate("document.querySelector('[target=_blank]').target = ''")
        server.mischief = lambda _request, real: as_attachment(real())
        neral.tap("Print NRL-0001")
    picture = pdf_pages(printed.value.path().read_bytes())[0]
    journeys.departs(neral)
    server.stop()

    jumapatti.restart()
    jumapatti.scan(picture, by_camera=True)
    verdict_is(jumapatti, "Genuine", "Right for Jumapatti", "Not known")
    jumapatti.sees("Last synced at")
    jumapatti.tap("Arrived complete")
    jumapatti.sees("Digital copy not sent yet.")
    jumapatti.restart()
    jumapatti.scan(picture, by_camera=True)
    verdict_is(jumapatti, "Genuine", "Right for Jumapatti", "Cancelled")
    jumapatti.sees_no("Arrived complete")

    server.start()
    eventually(lambda: line.rows(select(Authority.status)) == ["cancelled"], 60)
    assert line.state().on_line == ()
    neral.scan(picture)
    verdict_is(neral, "Genuine", "Issued here, for a train going to Jumapatti", "Cancelled")


def as_attachment(response):
    """A browser shows a PDF in a viewer that a test cannot read from."""
    if response.mimetype == "application/pdf":
        response.headers["Content-Disposition"] = "attachment"
    return response


def test_each_way_that_a_ticket_can_be_wrong_is_said_in_words(line, server, phone):
    line.wait(-13 * 60)
    (old,) = line.despatch("JTT", "5", "JTT-WTP", followed=True)
    line.ahead = 0
    (withdrawn,) = line.enter("authorise", "NRL", "99", followed=True)
    line.enter("withdraw", "NRL", "99")
    ticket = code.read(line.despatch(followed=True)[0].code)
    (elsewhere,) = line.despatch("ONR", "7", "ONR-KXT", followed=True, pilot_guard="PILOT")
    stranger = code.write(ticket.document, keys.generate()).text
    untrusted = ["What it says cannot be trusted"] * 2
    live = "Issued, and not cancelled"
    # The old ticket's train is overdue, and its alarm buzzes too.
    phone.scripts.append("navigator.vibrate = (pattern) => pattern[0] === 400 || (window.buzzed = pattern)")
    phone.install("SM-JTT").restart()
    for text, answers in (
        (
            code.wrap(ticket.kid, payload.encode(ticket.document | {"train": "102"}), ticket.signature),
            ["Not genuine: it has been altered", *untrusted],
        ),
        (
            code.write(ticket.document, line.station_key("WTP")).text,
            ["Not genuine: signed by a key that may not issue it", *untrusted],
        ),
        (stranger, ["Not genuine: its key is not on the trust list", *untrusted]),
        ("upi://pay", ["Not a crewapp code"]),
        (elsewhere.code, ["Genuine", "It is for another section: ONR-KXT", live]),
        (withdrawn.code, ["Genuine", "Right for Jumapatti", "Withdrawn"]),
    ):
        phone.scan(qr_of(text))
        verdict_is(phone, *answers)
        phone.sees_no("Arrived complete")
        eventually(lambda: len(phone.page.evaluate("window.buzzed")) > 1)
    phone.scan(qr_of(old.code))
    phone.sees("It is more than 12 hours old.")
    phone.scan(qr_of(ticket.text))
    verdict_is(phone, "Genuine", "Right for Jumapatti", live)
    assert len(phone.page.evaluate("window.buzzed")) == 1
    phone.tap("Compare with a section or train")
    phone.type("Train", "102")
    verdict_is(phone, "Genuine", "It is for another train: 101", live)
    phone.sees_no("Arrived complete")

    server.stop()
    phone.scan(qr_of(stranger))
    verdict_is(phone, "Cannot be checked", "Right for Jumapatti", "Not known")
    phone.scan(qr_of(withdrawn.code))
    verdict_is(phone, "Genuine", "Right for Jumapatti", "Withdrawn")


def test_with_the_camera_denied_a_photo_or_the_number_does_instead(line, server, new_phone):
    (ticket,) = line.despatch(followed=True)
    phone = new_phone(camera=False).install("SM-JTT")
    server.stop()
    phone.page.goto("/station/")
    phone.sees("That page needs a connection.")
    phone.is_ready()
    phone.answer("Scan a code")
    phone.sees("The camera cannot be used.")
    phone.give_photo(Image.new("RGB", (300, 300), "white"))
    phone.sees("No QR code could be read.")
    phone.page.locator("input[type=file]").set_input_files(
        {"name": "ticket.pdf", "mimeType": "application/pdf", "buffer": b"%PDF"}
    )
    phone.sees("Reading a PDF needs a connection.")
    phone.give_photo(qr_of(ticket.code))
    verdict_is(phone, "Genuine", "Right for Jumapatti", "Not known")
    phone.answer("Scan another")
    phone.type("Or type the ticket’s number", " nrl १")
    phone.tap("Look up", "NRL-0001")
    verdict_is(phone, "Genuine", "Right for Jumapatti", "Not known")


def test_the_torch_button_shows_only_where_the_camera_has_one(phone):
    phone.install().answer("Scan a code")
    expect(phone.page.locator("video")).to_be_visible()
    phone.sees_no("Torch on")
    phone.page.goto("/#")
    phone.page.evaluate("""() => {
      MediaStreamTrack.prototype.getCapabilities = () => ({ torch: true });
      MediaStreamTrack.prototype.applyConstraints = async (wanted) => (window.wanted = wanted);
    }""")
    phone.tap("Scan a code", "Torch on")
    phone.sees("Torch off")
    assert phone.page.evaluate("window.wanted") == {"advanced": [{"torch": True}]}


def test_the_phone_gives_every_releases_codes_the_same_verdicts_as_the_server(
    release, released_line, new_phone
):
    server = Server(released_line.app)
    phone = new_phone(server.url, camera=False).install("LP")
    server.stop()
    for vector in load(release / "codes.json")["vectors"]:
        phone.page.goto("/#scan")
        phone.page.locator("code-scanner").evaluate(
            "(scanner, detail) => scanner.dispatchEvent(new CustomEvent('scanned', { detail }))",
            vector["code"],
        )
        offline = (
            "Cannot be checked"
            if vector["signature"] == "unknown-key"
            else SIGNATURE_WORDS[vector["signature"]]
        )
        expect(phone.page.locator(".verdict b").first, vector["name"]).to_have_text(offline)
