"""Visits every screen. Each tour yields a screen's name while that screen is showing."""

from collections.abc import Iterator

from playwright.sync_api import FilePayload

from harness import journeys
from harness.desks import confirm_it_is_current, make_desk
from harness.installation import Installation
from harness.phone import Phone
from harness.pictures import qr_of
from harness.visitor import Visitor


def crew(phone: Phone, line: Installation) -> Iterator[str]:
    line.despatch("AIT", "101", "AIT-KNH")
    phone.install("GUARD")
    yield "home"
    phone.answer("Train stopped")
    yield "first-question"
    phone.answer(journeys.FAILED)
    yield "which-line"
    phone.answer("One train only", journeys.OUTWARD, "I don’t know")
    yield "plan-with-a-guess"
    journeys.open_answer(phone, "section")
    yield "which-section"
    phone.page.locator(".choices .button").first.click()
    phone.answer("Make this change")
    yield "plan"
    journeys.begin(phone)
    phone.is_at("Before you go out")
    yield "before-going-out"
    journeys.leave_the_van(phone)
    yield "going-out"
    phone.tap("Ask for help")
    phone.sees("The train is not protected yet. Do not let this delay you.")
    yield "ask-for-help-tab"
    phone.tap("My orders")
    phone.answer(journeys.LAID)
    phone.go_back()
    yield "was-it-a-mistake"
    phone.answer("No, stay where I was", journeys.BACK)
    yield from _advising(phone)
    yield from _instructing(phone)
    yield from _on_the_way(phone, line)
    yield from _other_stops(phone)
    yield from _at_home(phone)


def _advising(phone: Phone) -> Iterator[str]:
    phone.tap("Write the advice", "A note, your name, or other detonators")
    phone.sees("This is needed.")
    yield "form-incomplete"
    phone.tap("A note, your name, or other detonators")
    journeys.give_the_place(phone, section="")
    phone.type("Last vehicle at km or post", "4.2")
    journeys.choose_cause(phone)
    journeys.pick(phone, "help", 0)
    yield "form"
    phone.tap("Write the advice")
    phone.sees("Say this")
    yield "advice"
    phone.answer("Situation")
    yield "situation"
    journeys.open_answer(phone, "direction")
    phone.answer(journeys.HOMEWARD)
    yield "what-it-changes"
    phone.answer("Leave it as it was")
    journeys.open_answer(phone, "engine_km")
    phone.type("Engine at km or post", "4.5")
    yield "correcting"
    phone.answer("Issue the correction")
    phone.sees("Say this")
    yield "corrected-advice"
    phone.tap("Ask for help")
    phone.is_at("Send the correction, or call again")
    yield "correction"
    phone.answer(journeys.RESENT)
    phone.page.goto("/#incident")
    phone.answer("I have seen to this", journeys.MUST_GO)


def _instructing(phone: Phone) -> Iterator[str]:
    phone.page.locator(".signing").wait_for()
    yield "instruction"
    phone.tap("He has his own phone")
    phone.page.locator("dialog .qr").wait_for()
    yield "code"
    phone.answer("Close")
    phone.tap("Something else", "It cannot be done on a phone")
    phone.sees("Reason or details")
    yield "not-on-a-phone"
    phone.tap("None of these")
    phone.type("His name", "Demo Loco Pilot")
    phone.sign_with_a_finger()
    yield "signing"
    phone.answer("I acknowledge it")
    phone.is_at("Before you set out")
    yield "setting-out"
    phone.answer("Show the instruction")
    phone.page.locator(".filed").wait_for()
    yield "sheet"
    phone.tap("My orders")


def _on_the_way(phone: Phone, line: Installation) -> Iterator[str]:
    phone.answer("I am setting out")
    yield "walking"
    journeys.open_answer(phone, "engine_km")
    phone.is_at("Change the train, place or cause")
    yield "correcting-on-the-way"
    phone.answer("Leave it as it was")
    # The Loco Pilot's phone, on which the train is a detained one on narrow gauge.
    his = {"incident": b"other", "situation": "23013111", "role": "loco-pilot", "train": "101"}
    phone.page.goto("/#scan")
    phone.give_photo(qr_of(line.write("situation", line.enrol("LP"), **his).text))
    phone.sees("Talk to him, then choose what is right. Nothing has changed yet.")
    yield "you-differ"
    phone.answer("Ignore his code", "I am at the station", "I will ride on the assisting engine")
    yield "briefing"
    for page in ("papers", "papers/advice", "share", "part", "rule", "log", "again/walk", "close"):
        phone.page.goto(f"/#incident/{page}")
        yield f"incident-{page.replace('/', '-')}"


def _other_stops(phone: Phone) -> Iterator[str]:
    phone.page.goto("/#")
    phone.answer("Train stopped")
    yield "same-stop"
    phone.answer("A new stop", journeys.HELD_UP, *journeys.system_and("A Train-staff Ticket only"))
    journeys.begin(phone)
    yield "detained"
    phone.answer("The hold-up is over")
    yield "finished"
    phone.answer("Home", "Train stopped", "An accident or a fire")
    phone.answer(*journeys.system_and("The Train-staff"), "Broad gauge")
    journeys.begin(phone)
    phone.is_at("Does another line run beside this one?")
    yield "adjacent-line"
    phone.answer("Yes, and it may be obstructed")
    yield "accident"
    phone.answer(journeys.DONE)
    journeys.leave_the_van(phone)
    phone.is_at("Protect the adjacent line first, in rear")
    yield "protecting-the-adjacent-line"
    phone.tap("Papers")
    phone.sees("Not written yet. Write it now")
    yield "papers-to-write"
    phone.answer("Advice of disablement")
    phone.sees("Write the advice")
    yield "writing-from-papers"
    journeys.close_early(phone)


def _at_home(phone: Phone) -> Iterator[str]:
    for screen in ("papers", "duty", "phone", "rules", "drills"):
        phone.page.goto(f"/#{screen}")
        yield screen
    phone.answer("The Train-staff")
    yield "drill"
    phone.answer(phone.words("Rule {number}", number="6.03"), "No detonators", "Rear", journeys.GUARD)
    phone.answer(journeys.HELD_UP)
    yield "drill-step"
    journeys.close_early(phone)
    yield "review"


def station(phone: Phone, line: Installation) -> Iterator[str]:
    phone.page.goto("/sign-in")
    yield "sign-in"
    phone.install("SM-NRL").page.goto("/sections/NRL-JTT/despatch")
    journeys.give_authority(phone, "No")
    phone.sees("This is needed.")
    phone.tap("Goods, material train or a second engine")
    yield "despatch"
    phone.page.goto("/sections/NRL-JTT")
    journeys.authorise(phone, "52103", "Yes")
    yield "hand-over"
    journeys.departs(phone)
    yield "section"
    phone.tap("Take back or correct")
    yield "take-back"
    phone.page.goto("/sections/NRL-JTT/enter/arrive?train=52103")
    phone.tap("Remark or late entry")
    yield "arrival"
    phone.install("SM-JTT").page.goto("/#scan")
    phone.type("Or type the ticket’s number", "nrl 1")
    phone.tap("Look up")
    phone.sees("NRL-0001")
    yield "scan"
    phone.tap("NRL-0001")
    phone.sees("Issued, and not cancelled")
    yield "verdict"
    phone.scan(qr_of(line.advice(None, train="52130", note="इंजन बंद").text))
    phone.tap("Open the incident")
    phone.sees("Which train is it about?")
    yield "incident"
    phone.page.get_by_label("52103").check()
    phone.type("Reason or details", "Mistyped")
    phone.tap("Record")
    phone.sees("Breakdown, still open")
    yield from _relief(phone, line)
    pages = {
        "station": "/station/",
        "blocked": "/sections/NRL-JTT",
        "late": "/sections/JTT-WTP/late",
        "charge": "/station/charge",
        "diary": "/stations/JTT/diary?train=52103",
        "incidents": "/incidents/",
        "password": "/password",
        "error": "/control/",
    }
    yield from _each(phone, pages)


def _relief(phone: Phone, line: Installation) -> Iterator[str]:
    guard, anyone = line.enrol("GUARD"), Visitor(line.app)
    line.enter("staff_sent", "NRL")
    line.enter("staff_received", "JTT")
    advice = line.advice(guard, train="52103")
    anyone.sync(advice, *(line.advice(None, train=train) for train in ("8", "9")))
    phone.page.goto("/incidents/waiting")
    phone.sees("Advice: train {train} is disabled", train="52103")
    yield "alarms"
    phone.page.goto("/sections/NRL-JTT/assist?train=52103")
    for _alarm in range(3):
        with phone.page.expect_response("**/alarms/*"):
            phone.tap("I have seen it")
    phone.sees_no("I have seen it")
    yield "assist"
    phone.type("Assisting engine’s number", "LE1")
    phone.tick(
        "The disabled train’s assistant rides on it",
        "I have read the other advices above",
        "The engine is ready to start",
    )
    phone.tap("Give the authority")
    phone.is_at("What to hand over")
    yield "relief"
    anyone.sync(
        line.advice(guard, train="52103", incident=advice.document["incident"], seq=2, engine_km="4.4")
    )
    phone.page.goto("/sections/NRL-JTT")
    phone.sees("Do not let engine {engine} leave", engine="LE1")
    yield "superseded"
    for _alarm in range(2):
        with phone.page.expect_response("**/alarms/*"):
            phone.tap("I have seen it")


def office(phone: Phone, line: Installation) -> Iterator[str]:
    line.wait(-150)
    for station_code, train, other in (("AIT", "51865", "KNH"), ("AIT", "51867", "")):
        line.despatch(station_code, train, "AIT-KNH")
        line.wait(30)
        if other:
            line.enter("arrive", other, train, "AIT-KNH")
            line.wait(10)
            line.enter("depart", other, train, "AIT-KNH")
            line.wait(30)
            line.enter("arrive", station_code, train, "AIT-KNH")
            line.wait(10)
    line.despatch(train="52103", followed=True)
    line.enter("disabled", "AIT", "51867", "AIT-KNH")
    line.ahead = 0
    line.enrol("GUARD")
    phone.sign_in("CONTROL")
    yield from _each(
        phone,
        {
            "board": "/control/",
            "graph": "/control/AIT-KNH/graph",
            "reconcile": "/control/AIT-KNH/reconcile",
            "tickets": "/stations/NRL/tickets",
        },
    )
    phone.sign_in("ADMIN")
    pages = {
        "set-up": "/admin/",
        "sections": "/admin/sections/",
        "edit-section": "/admin/sections/edit/JTT-WTP",
        "keys": "/admin/stations/edit/NRL",
        "devices": "/admin/devices/",
        "person": "/admin/people/edit/LP",
    }
    yield from _each(phone, pages)
    phone.page.once("dialog", lambda dialog: dialog.accept())
    phone.tap("Give a one-time password")
    phone.is_at("One-time password")
    yield "one-time-password"
    phone.page.goto("/admin/stations/import")
    file: FilePayload = {
        "name": "stations.csv",
        "mimeType": "text/csv",
        "buffer": b"code,name\nMAE,Matheran\n?,Nowhere\n",
    }
    phone.page.locator("#file").set_input_files(file)
    phone.tap("Preview")
    phone.sees("Bad rows")
    yield "import"
    phone.page.goto("/admin/people/import")
    people = b"PF No,Name,Designation\nGUARD,Demo Guard,LP\n7,Test,Pointsman\n"
    phone.page.locator("#file").set_input_files(
        {"name": "people.csv", "mimeType": "text/csv", "buffer": people}
    )
    phone.tap("Preview")
    phone.sees("What would change")
    yield "import-people"


def desk(phone: Phone, line: Installation) -> Iterator[str]:
    line.despatch("JTT", "52101", "JTT-WTP", followed=True)
    phone.sign_in("SM-JTT")
    phone.page.goto("/desk")
    phone.sees("Make this browser the desk")
    yield "not-a-desk"
    make_desk(phone, "SM-JTT")
    yield "ready"
    # Its reports fail from here on, as they would with no link.
    phone.page.evaluate(
        "() => { const real = fetch; window.fetch = (url, ...rest) => (String(url).startsWith('/api') ? Promise.reject(new TypeError()) : real(url, ...rest)); dispatchEvent(new Event('online')); }"
    )
    phone.sees(
        "No link. Entries are kept here, and go by themselves while this page or the register is open."
    )
    phone.page.locator("a[href='#/sections/NRL-JTT/enter/arrive']").click()
    phone.type("Train number", "52103")
    phone.tick("Train-staff", "Yes, complete")
    yield "unheralded"
    phone.answer("Record")
    yield "desk"
    phone.page.goto("/desk#/sections/NRL-JTT/despatch")
    phone.type("Train number", "52104")
    confirm_it_is_current(phone)
    phone.tick(
        "The Loco Pilot has seen the staff, or the Pilot Guard in person", "The train is ready to start"
    )
    yield "desk-despatch"
    journeys.give_authority(phone, "Yes")
    phone.page.locator(".qr").first.wait_for()
    yield "desk-ticket"
    phone.answer("Record the departure")
    phone.page.goto("/desk#/sections/NRL-JTT/enter/staff_sent")
    phone.type("Who carries it, and how?", "By jeep")
    phone.answer("Record", "Note with the staff")
    yield "desk-note"
    phone.page.goto("/desk#/scan")
    phone.give_photo(
        qr_of(line.advice(None, train="52101", section="JTT-WTP", engine_km="8.4", rear_km="8.3").text)
    )
    phone.sees("Report it disabled")
    yield "desk-advice"
    phone.answer("Report it disabled")
    phone.page.goto("/desk#/sections/JTT-WTP")
    phone.sees("Latest entries")
    yield "desk-section"
    phone.sign_in("ADMIN")
    yield from _each(phone, {"desks": "/desks/"})


def _each(phone: Phone, pages: dict[str, str]) -> Iterator[str]:
    for name, path in pages.items():
        phone.page.goto(path)
        yield name


TOURS = (crew, station, office, desk)
