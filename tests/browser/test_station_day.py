from itertools import combinations

import pytest
from PIL import Image
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Authority, Key
from harness import journeys
from harness.breakdowns import alarms_of
from harness.pictures import qr_of
from harness.servers import eventually

TAKE_IT = "Take this ticket and cancel it. It is not valid beyond Jumapatti."


def is_above_the_fold(phone, words, **values):
    box = phone.control(words, **values).bounding_box()
    return box["y"] + box["height"] <= phone.page.viewport_size["height"]


def test_an_ordinary_despatch_takes_six_taps_and_a_double_click_prints_once(line, phone):
    phone.sign_in("SM-NRL")
    phone.tap("Despatch a train")
    expect(phone.page.get_by_label("Train number")).to_be_focused()
    phone.page.keyboard.type("101")
    phone.tick(
        "The Loco Pilot has seen the staff, or the Pilot Guard in person", "The train is ready to start"
    )
    journeys.give_authority(phone, "Yes")
    phone.control("Print NRL-0001").dblclick(delay=60)
    eventually(lambda: line.rows(select(Authority.prints)) != [0])
    journeys.departs(phone)
    assert (line.state().on_line[0].train, line.rows(select(Authority.prints))) == ("101", [1])


@pytest.mark.parametrize("language", ["en", "hi"])
def test_sections_keep_their_places_and_the_busy_one_is_marked_above_the_fold(line, new_phone, language):
    def sections():
        return phone.page.locator(".panels .section-name h2").all_inner_texts()

    phone = new_phone(language=language)
    phone.sign_in("SM-JTT")
    quiet = sections()
    line.despatch("NRL", "201", "NRL-JTT", followed=True)
    line.enter("disabled", "JTT", "201", "NRL-JTT")
    phone.page.reload()
    assert sections() == quiet
    marked = phone.page.locator(".section-links a", has_text=phone.words("Blocked"))
    expect(marked).to_be_in_viewport(ratio=1)
    expect(marked).to_have_attribute("href", "/sections/NRL-JTT")
    phone.page.set_viewport_size({"width": 1280, "height": 720})
    first, busy = (panel.bounding_box() for panel in phone.page.locator(".panels > div").all())
    assert (busy["y"], busy["x"] > first["x"]) == (first["y"], True)


@pytest.mark.parametrize("language", ["en", "hi"])
def test_help_is_above_the_fold_one_tap_from_the_stations_page(line, new_phone, language):
    line.despatch("JTT", "101", "JTT-WTP", followed=True)
    line.enter("disabled", "JTT", "101", "JTT-WTP")
    phone = new_phone(language=language)
    phone.sign_in("SM-JTT")
    phone.page.locator(".section-links a", has_text=phone.words("Blocked")).click()
    phone.page.wait_for_url("**/sections/JTT-WTP")
    assert is_above_the_fold(phone, "Send help to train {train}", train="101")


def test_an_alarm_that_is_seen_with_no_link_stops_here_and_is_sent_later(line, server, phone, visit):
    for train, start, section in (("101", "JTT", "JTT-WTP"), ("201", "NRL", "NRL-JTT")):
        line.despatch(start, train, section, followed=True)
        line.enter("disabled", "NRL" if start == "NRL" else "WTP", train, section)
    phone.sign_in("SM-JTT")
    alarms = phone.page.locator("#alarms section")
    expect(alarms).to_have_count(2)
    # On a phone only the first is open, so that the page can still be worked.
    expect(alarms.get_by_role("button")).to_have_count(1)
    server.stop()
    phone.tap("I have seen it")
    expect(alarms).to_have_count(1)
    phone.sees("Seen here, but not yet sent")
    assert len(alarms_of(visit("SM-JTT"))) == 2
    server.start()
    phone.sees_no("Seen here, but not yet sent")
    assert len(alarms_of(visit("SM-JTT"))) == 1


def test_the_graphs_labels_do_not_overlap_and_a_failed_train_is_at_its_km(line, phone, visit):
    line.fixed = line.now() - line.now() % 86400 + 3600
    for train in ("52101", "52103", "52105"):
        line.despatch(train=train)
        line.enter("arrive", "JTT", train)
        line.despatch("JTT", f"{train}R")
        line.enter("arrive", "NRL", f"{train}R")
        line.wait(2)
    line.despatch()
    line.wait(10)
    visit().sync(line.advice(line.enrol("GUARD"), engine_km="1.0", rear_km="0.9"))
    phone.sign_in("CONTROL")
    phone.page.goto("/control/NRL-JTT/graph")
    boxes = [label.bounding_box() for label in phone.page.locator(".graph text").all()]
    for one, other in combinations(boxes, 2):
        assert any(
            one[at] + one[size] <= other[at] + 1 or other[at] + other[size] <= one[at] + 1
            for at, size in (("x", "width"), ("y", "height"))
        )
    failed, whole = (
        phone.page.locator(f".graph polyline{kind}").first.bounding_box()["height"]
        for kind in (".trouble", "")
    )
    assert 0.1 < failed / whole < 0.35


def test_a_verdict_says_first_what_to_do_and_success_is_no_cross(line, phone):
    (ticket,) = line.despatch(followed=True)
    phone.install("SM-JTT").scan(qr_of(ticket.code))
    expect(phone.page.locator(".what-to-do")).to_have_text(TAKE_IT)
    phone.sees("Issued, and not cancelled")
    assert (is_above_the_fold(phone, "Arrived complete"), phone.page.locator(".verdict .good").count()) == (
        True,
        2,
    )
    phone.tap("Arrived complete")
    phone.sees("Sent to the server")
    expect(phone.page.locator("main .bad")).to_have_count(0)


def test_a_code_is_taken_from_two_in_a_picture_a_large_photo_a_keyboard_a_paste_and_a_pdf(line, phone, visit):
    (first,) = line.despatch(followed=True)
    line.wait(15)
    (second,) = line.despatch(train="102", followed=True)
    both, large = Image.new("L", (1200, 600), "white"), Image.new("L", (9000, 3000), "white")
    both.paste(qr_of(first.code), (20, 20))
    both.paste(qr_of(second.code), (620, 20))
    small = qr_of(first.code)
    large.paste(small.resize((small.width * 3 // 5,) * 2, Image.Resampling.NEAREST), (4000, 1500))
    pdf = {
        "name": "ticket.pdf",
        "mimeType": "application/pdf",
        "buffer": visit("SM-NRL").get(f"/papers/{second.id}.pdf").data,
    }
    paste = """(text) => { const clipboardData = new DataTransfer(); clipboardData.setData("text", text); dispatchEvent(new ClipboardEvent("paste", { clipboardData })); }"""
    phone.install("SM-JTT")
    for give, number in (
        (
            lambda: (
                phone.give_photo(both),
                phone.sees("Which do you mean?"),
                phone.tap("Train-staff Ticket NRL-0002"),
            ),
            "NRL-0002",
        ),
        (lambda: phone.give_photo(large), "NRL-0001"),
        (
            lambda: (phone.control("Look up").focus(), phone.page.keyboard.type(f"{second.code}\n")),
            "NRL-0002",
        ),
        (lambda: phone.page.evaluate(paste, f"Ticket: {first.code[:60]}\r\n{first.code[60:]}\n"), "NRL-0001"),
        (lambda: phone.type("Or paste a code", second.code), "NRL-0002"),
        (lambda: phone.page.locator("input[type=file]").set_input_files(pdf), "NRL-0002"),
    ):
        phone.page.goto("/#scan")
        give()
        phone.sees(TAKE_IT)
        phone.sees(number)


def test_a_browser_that_cannot_decode_is_not_ready_and_does_not_blame_the_camera(phone):
    phone.scripts.append(
        "WebAssembly.instantiate = WebAssembly.instantiateStreaming = () => Promise.reject(new WebAssembly.CompileError('refused'))"
    )
    phone.restart()
    phone.sees("The guide works offline, but scanning does not.")
    phone.answer("Scan a code")
    phone.sees("This browser cannot read QR codes.")
    phone.sees_no("The camera cannot be used.")


def test_an_iphones_tab_is_told_to_install_first_and_the_installed_app_is_ready(new_phone):
    phone = new_phone(has_touch=True)
    phone.scripts.append("navigator.standalone = location.search !== ''")
    phone.restart()
    phone.sees("Add crewapp to the Home Screen first.")
    phone.page.goto("/?from-the-icon")
    phone.is_ready()


@pytest.mark.parametrize(
    ("sync", "words"),
    [
        (
            "{ register: async () => (window.registered = true) }",
            "the browser tries only a few times to send it",
        ),
        ("undefined", "only while crewapp is open"),
    ],
)
def test_the_outbox_says_truly_when_it_goes_and_is_registered_on_saving(phone, server, sync, words):
    phone.scripts.append(
        f"Object.defineProperty(ServiceWorkerRegistration.prototype, 'sync', {{ value: {sync} }})"
    )
    phone.install().restart()
    # An upload that never ends, so that no failure can be what registers it.
    server.mischief = lambda request, real: (
        request.path.endswith("/sync") and server.stopped.wait(),
        real(),
    )[1]
    journeys.reach_the_advice(phone)
    phone.page.goto("/#papers")
    phone.sees(words)
    assert phone.page.evaluate("window.registered ?? false") == (sync != "undefined")


def test_a_phone_fetches_a_long_trust_list_once_and_then_only_a_revocation(line, server, phone, visit):
    line.add_phones(400)
    phone.install("SM-JTT")
    sizes = []
    server.mischief = lambda request, real: (
        answer := real(),
        "/trust" in request.path and sizes.append(len(answer.data)),
    )[0]
    kid = line.rows(select(Key.kid).where(Key.role == "guard"))[0]
    visit("ADMIN").submit(f"/admin/devices/{kid}/revoke", "/admin/")
    phone.tap("This phone", "Check now")
    stored = """() => new Promise((resolve) => (indexedDB.open("crewapp").onsuccess = ({ target }) => (target.result.transaction("things").objectStore("things").get("trust").onsuccess = ({ target }) => resolve(target.result.keys))))"""
    assert eventually(lambda: [key["kid"] for key in phone.page.evaluate(stored) if key["valid_until"]]) == [
        kid
    ]
    assert (len(phone.page.evaluate(stored)), max(sizes) < 2000) == (len(line.rows(select(Key.kid))), True)


def test_a_phone_finds_one_section_among_5000(line, phone):
    line.add_sections(5000)
    phone.install().answer("Today’s duty")
    assert phone.page.locator("option").count() < 50
    phone.type("Find a section", "halt 4321")
    journeys.choose_section(phone, "X4321-X4322 X4322")
    phone.answer("Done")
    phone.sees("Halt 4321 – Halt 4322")
