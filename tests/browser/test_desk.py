"""Stations' desks in real browsers, with the server stopped."""

import re
import threading

import pytest
from playwright.sync_api import expect
from sqlalchemy import delete, func, select
from werkzeug import Response

from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Authority, Desk, DeskEntry, Entry, Incident, Key, Record
from harness import journeys
from harness.desks import compiled_by, confirm_it_is_current, make_desk, open_desk
from harness.pictures import pdf_pages, pdf_texts, qr_of
from harness.servers import eventually

SEEN = "The Loco Pilot has seen the staff, or the Pilot Guard in person"
WARNED = "The Loco Pilot has been warned about the train in front"
READY = "The train is ready to start"
KEPT = """([database, store, name]) => new Promise((resolve) => (indexedDB.open(database).onsuccess = ({ target }) => {
  target.result.transaction(store).objectStore(store).get(name).onsuccess = ({ target }) => resolve(target.result);
}))"""
# The desk counts what passes while it is open, so a test moves that count and the clocks together.
PASSING = """(seconds) => {
  const [counted, wall] = [performance.now.bind(performance), Date.now];
  performance.now = () => counted() + seconds * 1000;
  Date.now = () => wall() + seconds * 1000;
}"""


@pytest.fixture(scope="session")
def set_up_desk():
    """Only the first desk compiles its Python. A test of what a desk keeps for itself uses `make_desk`."""
    compiled = []

    def set_up(phone, staff_number):
        make_desk(phone, staff_number, compiled)
        compiled[:] = compiled or compiled_by(phone)
        return phone

    return set_up


def minutes_pass(line, minutes, *desks):
    line.wait(minutes)
    for desk in desks:
        desk.page.evaluate(PASSING, minutes * 60)


def panel(desk, section):
    return desk.page.locator(".panels > div", has=desk.page.locator(f"a[href='#/sections/{section}']"))


def go(desk, section, words, train=""):
    desk.page.locator("nav a").first.click()
    within = panel(desk, section)
    within = within.locator(f"section.card:has(h2:text-is('Train {train}'))") if train else within
    link = within.locator("a", has_text=desk.words(words, train=train)).first
    link.wait_for(state="attached")
    if not link.is_visible():
        link.locator("xpath=ancestor::details/summary").click()
    link.click()
    desk.page.locator("#page form").first.wait_for()


def record(desk, *ticks, button="Record"):
    desk.tick(*ticks)
    desk.page.get_by_role("button", name=button, exact=True).click()
    desk.sees("Recorded: ")


def authorise(desk, section, train, followed, *ticks):
    go(desk, section, "Despatch a train")
    confirm_it_is_current(desk)
    desk.type("Train number", train)
    desk.tick(*ticks, *([SEEN] if followed == "Yes" else []), READY)
    journeys.give_authority(desk, followed)
    desk.is_at("What to hand over")


def departs(desk, *ticks):
    desk.tick(*ticks)
    desk.tap("Record the departure")
    desk.sees("Recorded: Departed")


def scan(desk, picture):
    desk.page.locator("nav a", has_text="Scan").click()
    desk.give_photo(picture)


def printed(desk, button="Print "):
    desk.page.evaluate("() => void (window.print = () => (window.hasPrinted = true))")
    desk.tap(button)
    eventually(lambda: desk.page.evaluate("window.hasPrinted"))
    return desk.page.pdf(prefer_css_page_size=True, print_background=True)


def send_help(neral, section, train, pilot, *ticks):
    go(neral, section, "Send help to train {train}", train=train)
    confirm_it_is_current(neral)
    neral.type("Assisting engine’s number", "LE1")
    neral.tick(
        *ticks,
        "I have asked the messenger: the train is still there, with nothing between",
        "The engine is ready to start",
    )
    neral.tap("Give the authority")
    neral.is_at("What to hand over")
    pilot.scan(neral.shown_code())
    pilot.sees("Signed by")
    pilot.type("Your engine’s number", "LE1")
    pilot.tap("I acknowledge the place and speed")
    scan(neral, pilot.shown_code())
    expect(neral.page.get_by_label("Name of the Loco Pilot who acknowledged it")).to_have_value(
        "Demo Loco Pilot"
    )
    record(neral, "The Loco Pilot has the paper, and has acknowledged the place and the speeds")


def know_each_others_keys(line, *phones):
    for phone in phones:
        phone.page.goto("/")
        eventually(
            lambda phone=phone: (
                len(phone.page.evaluate(KEPT, ["crewapp", "things", "trust"])["keys"])
                == len(line.rows(select(Key.kid)))
            )
        )


def outage_begins(server, *phones):
    server.stop()
    for phone in phones:
        phone.relaunch()


def catch_up(line, server, crewapp, desks):
    """One desk at a time: the others stay closed until it has done."""
    for desk in desks:
        desk.page.goto("about:blank")
    server.start()
    for desk in desks:
        open_desk(desk, "/desk")
        desk.sees("Ready for an outage")
        desk.sees_no("Unsent:")
    assert line.rows(select(DeskEntry).where(DeskEntry.seq.is_(None))) == []
    assert crewapp("audit", "--data", line.folder).exit_code == 0


def ends_whole(line, visit, section, papers):
    state = line.state(section)
    assert (state.on_line, state.blocked, state.unsure) == ((), False, "")
    assert [
        (re.sub(r"-\w{3}-", "-", one.number), one.status)
        for one in line.rows(select(Authority).order_by(Authority.issued_at))
    ] == papers
    (breakdown,) = line.rows(
        select(Incident).where(Incident.section_code == section, Incident.joined_to.is_(None))
    )
    eventually(lambda: "acknowledgement" in line.rows(select(Record.kind)))
    page = visit("CONTROL").read(f"/incidents/{breakdown.id}")
    assert (
        breakdown.status,
        [
            words
            for words in ("Engine gives no power", "to go to the help of train", "Acknowledgement")
            if words not in page
        ],
    ) == ("closed", [])


@pytest.mark.parametrize("first", ["NRL", pytest.param("JTT", marks=pytest.mark.long)])
def test_12_10_between_two_desks_with_the_server_stopped(
    line, server, new_phone, visit, crewapp, first, set_up_desk
):
    guard, assistant, pilot = (new_phone().install(person) for person in ("GUARD", "ALP", "LP"))
    neral, jumapatti = set_up_desk(new_phone(), "SM-NRL"), set_up_desk(new_phone(), "SM-JTT")
    know_each_others_keys(line, neral, jumapatti, pilot)
    outage_begins(server, neral, jumapatti, guard, assistant, pilot)
    for desk in (neral, jumapatti):
        open_desk(desk).sees("Nothing heard from")
    neral.sees("Nothing heard from Jumapatti since")

    authorise(neral, "NRL-JTT", "1", "Yes")
    paper = printed(neral)
    assert ["TRAIN-STAFF TICKET" in text and "COPY" not in text for text in pdf_texts(paper)] == [True, False]
    departs(neral)
    neral.sees("minutes left until a train may follow")
    minutes_pass(line, 15, neral, jumapatti)
    authorise(neral, "NRL-JTT", "3", "Yes", WARNED)
    on_the_screen = neral.shown_code()
    departs(neral)
    minutes_pass(line, 15, neral, jumapatti)
    authorise(neral, "NRL-JTT", "5", "No", WARNED)
    departs(neral)
    minutes_pass(line, 30, neral, jumapatti)
    for ticket in (pdf_pages(paper)[0], on_the_screen):
        scan(jumapatti, ticket)
        jumapatti.sees("It is not valid beyond Jumapatti. Genuine.")
        record(jumapatti, "Yes, complete")
    go(jumapatti, "NRL-JTT", "Another train has come")
    jumapatti.type("Train number", "5")
    record(jumapatti, "Train-staff", "Yes, complete")
    authorise(jumapatti, "NRL-JTT", "6", "No")
    departs(jumapatti)

    for phone in (guard, assistant):
        phone.page.goto("/")
        journeys.reach_the_plan(phone, "The Train-staff", "Narrow gauge")
    journeys.protect_the_rear(guard)
    journeys.give_the_place(guard, "NRL-JTT NRL", "6", km="1.2")
    guard.tap("A note, your name, or other detonators")
    guard.tick("I know that the front detonators are laid")
    journeys.write_the_advice(guard, "front")
    guard.answer(journeys.NOT_REACHED)
    guard.is_at("Give the assistant this memo")
    journeys.say(assistant, helpers="Nobody else")
    journeys.begin(assistant)
    assistant.answer(journeys.LAID, "Back at the train: scan the memo")
    assistant.give_photo(guard.shown_code())
    assistant.answer("I am setting out", "I am at the station")
    minutes_pass(line, 40, neral, jumapatti)
    scan(neral, assistant.shown_code())
    neral.sees("Genuine")
    neral.page.get_by_role("button", name="Report it disabled").click()
    neral.sees("This takes train 5 off the line.")
    record(neral, "I have read the warning above, and this is what happened", button="Report it disabled")
    go(neral, "NRL-JTT", "Receive the staff or Pilot Guard")
    record(neral, "With the messenger from train 6")
    send_help(neral, "NRL-JTT", "6", pilot, "The disabled train’s assistant rides on it")
    minutes_pass(line, 50, neral, jumapatti)
    for train, holds in (("LE1", "Train-staff"), ("6", "Nothing")):
        go(neral, "NRL-JTT", "Record the arrival", train)
        record(neral, holds, "Yes, complete")
    neral.sees("Despatch a train")

    catch_up(line, server, crewapp, (neral, jumapatti)[:: 1 if first == "NRL" else -1])
    ends_whole(
        line,
        visit,
        "NRL-JTT",
        [("NRL-0001", "cancelled"), ("NRL-0002", "cancelled"), ("NRL-A0001", "cancelled")],
    )


@pytest.mark.parametrize("first", ["KNH", pytest.param("AIT", marks=pytest.mark.long)])
def test_13_04_between_two_desks_with_the_server_stopped(
    line, server, new_phone, visit, crewapp, first, set_up_desk
):
    guard, pilot = (new_phone().install(person) for person in ("GUARD", "LP"))
    ait, konch = set_up_desk(new_phone(), "SM-AIT"), set_up_desk(new_phone(), "SM-KNH")
    know_each_others_keys(line, ait, konch, pilot)
    outage_begins(server, ait, konch, guard, pilot)
    for desk in (ait, konch):
        open_desk(desk)
    authorise(ait, "AIT-KNH", "101", "")
    departs(ait, "The Loco Pilot has the authority, through the Guard if there is one")
    minutes_pass(line, 35, ait, konch)
    go(konch, "AIT-KNH", "Another train has come")
    konch.type("Train number", "101")
    record(konch, "Train-staff", "Yes, complete")
    go(konch, "AIT-KNH", "Record the departure", "101")
    record(konch)

    guard.page.goto("/")
    journeys.reach_the_plan(guard, journeys.HOMEWARD)
    journeys.begin(guard)
    guard.answer(journeys.NO_HELPER)
    journeys.give_the_place(guard)
    journeys.write_the_advice(guard, "front")
    minutes_pass(line, 80, ait, konch)
    # By way of the app's own scanner, which leads to the desk.
    ait.scan(journeys.advice_code(guard))
    ait.tap("Enter it at the desk")
    expect(ait.page.locator("#page h1")).to_have_text("Advice of disablement", timeout=120_000)
    record(ait, button="Report it disabled")
    send_help(ait, "AIT-KNH", "101", pilot, "Written authority")
    for train in ("LE1", "101"):
        go(ait, "AIT-KNH", "Record the arrival", train)
        record(ait, "Yes, complete")
    ait.sees("Despatch a train")

    catch_up(line, server, crewapp, (ait, konch)[:: 1 if first == "AIT" else -1])
    ends_whole(line, visit, "AIT-KNH", [("AIT-R0001", "cancelled")])


@pytest.mark.full
def test_killing_the_browser_after_each_entry_loses_nothing_repeats_no_number_and_shortens_no_interval(
    line, server, phone, crewapp
):
    make_desk(phone, "SM-NRL")
    server.stop()

    def is_killed():
        phone.restart(killed=True)
        open_desk(phone)

    for number in (1, 2):
        authorise(phone, "NRL-JTT", "1", "Yes")
        shown = phone.page.locator("dd.check").first.inner_text()
        assert shown.endswith(f"-000{number}")
        is_killed()
        phone.sees(shown)
        go(phone, "NRL-JTT", "Withdraw the authority" if number == 1 else "Record the departure")
        if number == 1:
            phone.type("Reason or details", "Not ready after all")
        record(phone)
        # Its clock is put forward a day while it is off.
        phone.scripts += ["{ const wall = Date.now; Date.now = () => wall() + 86_400_000; }"] * (number == 2)
        is_killed()
        phone.sees("Unsent: {count}", count=2 * number)
    expect(phone.page.locator(".timer")).to_have_text(re.compile(r"1[345]:\d\d"))
    phone.sees_no("Despatch a train")
    catch_up(line, server, crewapp, [phone])
    assert (line.rows(select(Authority.status).order_by(Authority.entry_seq)), line.state().blocked) == (
        ["withdrawn", "issued"],
        False,
    )
    assert max(line.rows(select(Entry.recorded_at))) <= line.now()


def test_a_502_leads_to_the_desk_with_the_form_as_typed_and_another_browser_shows_the_last_state(
    line, server, new_phone, set_up_desk
):
    line.despatch(train="77")
    desk, other = set_up_desk(new_phone(), "SM-JTT"), new_phone()
    other.sign_in("SM-JTT")
    eventually(
        lambda: (
            other.page.evaluate(
                "caches.open('on-demand').then((cache) => cache.keys()).then((keys) => keys.length)"
            )
            == 2
        )
    )
    for phone in (desk, other):
        phone.page.goto("/sections/JTT-WTP/despatch")
        phone.type("Train number", "52103")
        phone.tap("Goods, material train or a second engine")
        phone.tick("Goods train", READY)
    server.mischief = lambda _request, _real: Response("Bad Gateway", 502)
    for phone in (desk, other):
        journeys.give_authority(phone, "No")
    expect(desk.page.get_by_label("Train number")).to_have_value("52103", timeout=120_000)
    assert (
        desk.page.get_by_label("Goods train").is_checked(),
        desk.page.get_by_label(READY).is_checked(),
    ) == (True, False)
    for words in (
        "This browser is not the station’s desk.",
        "As the register stood at",
        "With train 77",
        "that form may not have been saved",
    ):
        other.sees(words)
    assert other.page.locator("main form").count() == 0
    server.mischief = None
    other.tap("Try the register again")
    expect(other.page.get_by_label("Train number")).to_have_value("52103")

    second_tab = desk.context.new_page()
    second_tab.goto("/desk")
    desk.sees("The desk is now open in another tab.")


def test_an_update_waits_for_unsent_entries_and_the_server_takes_them_from_the_older_desk(
    line, server, phone, set_up_desk
):
    set_up_desk(phone, "SM-NRL")
    asked = []

    def with_an_update(request, real):
        if request.path.endswith("/desk/report") and not asked:
            return Response("Not yet", 500)
        answer = real()
        if request.path == "/sw.js":
            answer.data += b"// a later release"
        return answer

    server.mischief = with_an_update
    authorise(phone, "NRL-JTT", "1", "Yes")
    # A refused worker may be gone before `update` resolves, so this looks at which one is left in charge.
    updating = """async () => {
      const registration = await navigator.serviceWorker.getRegistration();
      window.firstWorker ??= registration.active;
      // An update that the page began, and that is being refused, would be taken for this one.
      while (registration.installing) await new Promise((resolve) => setTimeout(resolve, 100));
      await registration.update();
      do await new Promise((resolve) => setTimeout(resolve, 100));
      while (registration.installing || registration.waiting || registration.active.state !== "activated");
      return registration.active === firstWorker ? "redundant" : "activated";
    }"""
    assert phone.page.evaluate(updating) == "redundant"
    asked.append(True)
    eventually(lambda: line.state().waiting)
    phone.sees_no("Unsent:")
    assert phone.page.evaluate(updating) == "activated"
    outage_begins(server, phone)
    open_desk(phone).sees("Authorised, not yet left")


def test_a_lost_staffs_report_is_printed_with_no_link_and_an_old_notice_goes(
    line, server, phone, set_up_desk
):
    desk = set_up_desk(phone, "SM-NRL")
    server.stop()
    desk.page.goto("/desk#/sections/NRL-JTT/enter/staff_lost")
    desk.type("Reason or details", "Fell from the trolley")
    desk.page.get_by_role("button", name="Record", exact=True).click()
    (report,) = pdf_texts(printed(desk, "Report to the Divisional Operating Manager"))
    assert "Fell from the trolley" in report

    go(desk, "NRL-JTT", "The staff has been found")
    record(desk)
    minutes_pass(line, 1, desk)
    server.start()
    desk.sees("Ready for an outage")
    desk.sees_no("Recorded: ")


def test_a_desk_shows_a_breakdown_while_a_fold_is_open_and_leaves_the_fold_open(line, phone, set_up_desk):
    line.despatch("NRL", "101", "NRL-JTT")
    desk = set_up_desk(phone, "SM-NRL")
    desk.tap("Breakdown, wrong number and other entries")
    line.enter("disabled", "JTT", "101", "NRL-JTT")
    expect(desk.page.locator("#page .tag.bad")).to_have_text("Disabled")
    expect(desk.page.locator("#page details[open]")).to_have_count(1)


def test_the_next_screen_comes_up_under_a_shield_against_a_double_tap(server, phone, set_up_desk):
    desk = set_up_desk(phone, "SM-NRL")
    server.stop()
    desk.page.goto("/desk#/sections/NRL-JTT/enter/note")
    desk.type("Reason or details", "Lamp changed")
    # With the page's timers held, a slow machine cannot lift the shield before it is looked for.
    desk.page.evaluate("""() => {
      const real = setTimeout;
      window.keepsTapShield = true;
      window.setTimeout = (work, wait) => (wait === 600 ? 0 : real(work, wait));
      addEventListener("click", ({ clientX, clientY }) => (window.finger = [clientX, clientY]));
    }""")
    record(desk)
    assert desk.page.evaluate("document.elementFromPoint(...finger).className") == "tap-shield"


@pytest.mark.long
def test_entries_that_come_to_more_than_a_megabyte_are_sent_in_parts(
    line, server, phone, crewapp, set_up_desk
):
    for train in range(70):
        line.wait(15)
        line.despatch(train=f"52{train:03}", followed=True)
    desk = set_up_desk(phone, "SM-NRL")
    server.stop()
    for _note in range(130):
        desk.page.goto("/desk#/sections/NRL-JTT/enter/note")
        desk.type("Reason or details", "क" * 300)
        record(desk)
    catch_up(line, server, crewapp, [desk])
    assert sum(len(text.encode()) for text in line.rows(select(DeskEntry.text))) > 1_050_000


def test_a_revoked_desk_says_so_and_lists_what_it_could_not_send(line, server, phone, visit, set_up_desk):
    set_up_desk(phone, "SM-NRL")
    server.stop()
    authorise(phone, "NRL-JTT", "1", "No")
    visit("ADMIN").submit(f"/desks/{line.rows(select(Desk.kid))[0]}/revoke", "/desks/")
    server.start()
    phone.sees("Entries that it had not sent: 1.")
    phone.sees("NRL-JTT Authority given 1")


def test_the_last_state_shows_before_python_has_started_and_a_desk_that_cannot_start_is_not_ready(
    server, phone, set_up_desk
):
    set_up_desk(phone, "SM-NRL")
    server.stop()
    authorise(phone, "NRL-JTT", "52103", "No")
    eventually(lambda: "52103" in phone.page.evaluate(KEPT, ["crewapp-desk", "kept", "glance"])["html"])
    phone.scripts.append("window.Worker = class { postMessage() { window.worker = this; } }")
    phone.relaunch()
    phone.page.goto("/station/")
    for words in ("The desk is starting…", "As the register stood at", "With train 52103"):
        phone.sees(words)
    eventually(lambda: phone.page.evaluate("Boolean(window.worker?.onerror)"))
    phone.page.evaluate("window.worker.onerror()")
    phone.sees("Not ready: the desk could not start.")


def test_a_desk_whose_first_download_broke_off_gets_ready_once_the_link_holds(server, phone):
    server.mischief = lambda request, real: Response(status=502) if request.path == "/sw.js" else real()
    phone.sign_in("SM-NRL")
    phone.page.goto("/desk")
    phone.tap("Make this browser the desk")
    expect(phone.page.get_by_text("Not ready for an outage.")).to_be_visible(timeout=120_000)
    server.mischief = None
    expect(phone.page.get_by_text("Ready for an outage", exact=True)).to_be_visible(timeout=90_000)


def test_a_crews_phone_fetches_nothing_of_the_desks(server, phone):
    paths = []
    server.mischief = lambda request, real: (paths.append(request.path), real())[1]
    phone.install("GUARD")
    assert [path for path in paths if re.search("desk|pyodide|python", path)] == []


def test_a_desk_that_the_server_does_not_know_says_so_and_takes_no_entry(line, server, phone, set_up_desk):
    set_up_desk(phone, "SM-NRL")
    phone.page.goto("/desk#/sections/NRL-JTT")
    phone.sees("Despatch a train")
    with line.opened():
        log.transact(lambda: db.session.execute(delete(Desk)))
    phone.sees("The server has been restored, and does not know this desk.")
    phone.sees_no("Despatch a train")


def test_any_answer_that_is_not_ours_leads_to_the_desk(server, phone, set_up_desk):
    set_up_desk(phone, "SM-NRL")
    portal = {"Location": "/portal"}
    for status, headers in ((500, {}), (522, {}), (200, {}), (302, portal)):
        phone.page.goto("/station/")
        expect(phone.page).to_have_url(re.compile(r"\d/station/$"))
        server.mischief = lambda request, _real, status=status, headers=headers: (
            Response("Pay here") if request.path == "/portal" else Response("A proxy", status, headers)
        )
        phone.page.goto("/sections/NRL-JTT")
        expect(phone.page).to_have_url(re.compile("/desk#/sections/NRL-JTT"))
        server.mischief = None
    assert phone.page.goto("/sections/NO-SUCH").status == 404
    phone.context.clear_cookies()
    phone.page.goto("/station/")
    expect(phone.page).to_have_url(re.compile("/sign-in"))


def test_a_desk_hears_of_a_revoked_phone_with_its_next_report(line, phone, set_up_desk, visit):
    key = line.enrol("GUARD")
    set_up_desk(phone, "SM-NRL")
    (kid,) = line.rows(select(Key.kid).where(Key.staff_number == "GUARD"))
    eventually(lambda: kid in str(phone.page.evaluate(KEPT, ["crewapp", "things", "trust"])))
    visit("ADMIN").submit(f"/admin/devices/{kid}/revoke", "/admin/devices/")
    line.enter("note", "NRL")
    (seq,) = line.rows(select(func.max(Entry.seq)).where(Entry.section_code == "NRL-JTT"))
    eventually(
        lambda: (
            phone.page.evaluate(KEPT, ["crewapp-desk", "kept", "told"])["sections"][0]["shared"]["seq"] == seq
        )
    )
    scan(phone, qr_of(line.advice(key, at=line.now() + 60).text))
    phone.sees("Do not act on this code.")


def test_making_a_desk_enrols_its_browser_once_however_slow_the_link(line, server, phone):
    was_tapped = threading.Event()

    def slowly(request, real):
        if request.path == "/api/v1/me":
            was_tapped.wait(10)
        return real()

    server.mischief = slowly
    phone.sign_in("SM-NRL")
    phone.page.goto("/desk")
    phone.control("Make this browser the desk").dblclick()
    was_tapped.set()
    expect(phone.page.get_by_text("Ready for an outage", exact=True)).to_be_visible(timeout=120_000)
    phones = line.rows(select(Key.kid).where(Key.staff_number == "SM-NRL"))
    assert (len(phones), len(line.rows(select(Desk.kid)))) == (1, 1)
