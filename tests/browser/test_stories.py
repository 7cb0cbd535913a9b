"""The demonstration's three stories, played to their ends in one browser with no camera."""

import re

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.models import Authority, Key, Record
from crewapp.resources import ASSETS
from harness import journeys
from harness.installation import Installation
from harness.phone import Phone
from harness.servers import Server
from tests.sampling import sampled

AXE = (ASSETS.parent / "node_modules" / "axe-core" / "axe.min.js").read_text()
FAULTS = """async () => {
  const found = [];
  // Until the page's end, the pinned tabs lie over whatever is scrolling past.
  if (document.querySelector(".tabs")) scrollTo(0, document.body.scrollHeight);
  for (const theme of ["dark", "light"]) {
    document.documentElement.dataset.theme = theme;
    const { violations } = await axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"] });
    found.push(...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${theme} ${id} ${html}`)));
  }
  return document.documentElement.scrollWidth > innerWidth ? [...found, "wider than the screen"] : found;
}"""
OVER = "The line is cleared in the register, and the story is over."
FAILED = "It has failed, or cannot get past"
STATIONS_IN_HINDI = {"Ait": "एट", "Jumapatti": "जुम्मापट्टी", "Water Pipe": "वाटर पाइप"}


@pytest.fixture
def newcomer(playwright, line, tmp_path, request):
    served = Installation(line.folder, demo=True)
    server = Server(served.app)
    phone = Phone(playwright, tmp_path / "laptop", server.url, getattr(request, "param", "en"), camera=False)
    phone.page.goto("/")
    yield phone
    phone.close()
    server.stop()
    served.close()
    assert phone.faults == []


def passes_axe(phone):
    phone.page.evaluate(AXE)
    assert phone.page.evaluate(FAULTS) == []


def name_of(phone, station):
    return STATIONS_IN_HINDI[station] if phone.language == "hi" else station


def master_of(phone, station):
    return phone.words("Station Master of {station}", station=name_of(phone, station))


def is_now(phone, person):
    phone.sees("You are the {person}", person=phone.words(person))


def hand_to(phone, person):
    phone.tap("Hand this to the {person}", person=phone.words(person))
    is_now(phone, person)


def protect_and_advise(phone, engine_km, rear_km, end, towards=""):
    journeys.protect_the_rear(phone)
    if towards:
        journeys.pick(phone, "towards", towards)
    phone.type("Engine at km or post", engine_km)
    phone.type("Last vehicle at km or post", rear_km)
    journeys.write_the_advice(phone, end)
    phone.tap("Papers", "Advice of disablement")
    phone.control("Hand this to the {person}", person=phone.words("Loco Pilot")).wait_for()
    phone.tap("My orders")


def open_the_section(phone, section):
    phone.tap("Open the incident", "I have seen it")
    phone.tap("Open {section}", section=section)


def confirm_all(phone, button):
    for box in phone.page.locator("main input[type=checkbox]:visible").all():
        box.check()
    with phone.page.expect_navigation():
        phone.page.get_by_role("button", name=phone.words(button), exact=True).click()


def relieve(phone, station, section, train, met_at):
    """From the section's page, until the line is cleared."""
    phone.sees(
        "Open the incident and then the section, and send help to the train. Suppose that engine R7 is ready."
    )
    phone.tap("Send help to train {train}", train=train)
    phone.type("Assisting engine’s number", "R7")
    phone.page.wait_for_load_state()
    if (escort := phone.page.locator("input[name=escort][type=radio]")).count():
        escort.first.check()
    confirm_all(phone, "Give the authority")
    phone.sees("Hand the relief engine’s paper to its Loco Pilot, with the button above the QR.")
    passes_axe(phone)
    hand_to(phone, "Relief Loco Pilot")
    phone.sees("km {km}", km=met_at)
    phone.type("Your engine’s number", "R7")
    phone.tap("I acknowledge the place and speed")
    hand_to(phone, master_of(phone, station))
    phone.sees("The relief Loco Pilot has acknowledged his paper. Record his engine’s departure.")
    phone.tap("Open {section}", section=section)
    phone.tap("Record the departure")
    confirm_all(phone, "Record")
    phone.tap("First see what the waiting crew is told")
    expect(phone.page.locator("main .word b")).to_contain_text(name_of(phone, station), timeout=15_000)
    phone.sees("Help is coming from behind" if station == "Ait" else "Help is coming from ahead")
    passes_axe(phone)
    phone.tap("Go on as the {person}", person=master_of(phone, station))
    for _each in ("R7", train):
        phone.sees("Suppose that the relief engine has brought the train in. Record the arrival of both.")
        phone.tap("Record the arrival")
        phone.tick("Yes, complete")
        confirm_all(phone, "Record")
    phone.sees(OVER)


def signers(line):
    """Who signed each kind of paper that reached the register."""
    papers = line.rows(select(Record).where(Record.kind.not_in(("step", "receipt"))))
    assert {paper.signature for paper in papers} == {"genuine"}
    owners = {key.kid: key.staff_number for key in line.rows(select(Key))}
    return {(paper.kind, owners[paper.kid]) for paper in papers}


@pytest.mark.parametrize("newcomer", sampled(["en", "hi"], "en"), indirect=True)
def test_the_guard_instructs_the_loco_pilot_and_fetches_help(line, newcomer, crewapp):
    phone = newcomer
    phone.tap("Write the Guard’s instruction")
    is_now(phone, "Guard")
    phone.answer("Train stopped", FAILED)
    phone.tap("Away from {base_station}", base_station=name_of(phone, "Ait"))
    protect_and_advise(phone, "4.4", "4.1", "rear")
    phone.answer(journeys.MUST_GO)
    phone.sees("Hand the instruction to the Loco Pilot, with the button under it.")
    expect(phone.page.locator(".demo-handing button")).to_have_count(1)
    passes_axe(phone)
    phone.tap("He has his own phone")
    in_the_dialog = phone.page.locator("dialog .demo-handing button")
    in_the_dialog.wait_for()
    for part in (".qr", "form"):
        expect(phone.page.locator(f"dialog {part}")).to_be_in_viewport(ratio=1)
    in_the_dialog.click()
    is_now(phone, "Loco Pilot")
    phone.tap("I acknowledge it")
    hand_to(phone, "Guard")
    phone.sees("Acknowledged by {name}", name=f"Demo Loco Pilot, {phone.words('Loco Pilot')}")
    phone.answer("I am setting out", "I am at the station")
    hand_to(phone, master_of(phone, "Ait"))
    open_the_section(phone, "AIT-KNH")
    relieve(phone, "Ait", "AIT-KNH", "51861", met_at="4.1")
    assert line.state("AIT-KNH").on_line == ()
    assert signers(line) == {
        ("advice", "GUARD"),
        ("instruction", "GUARD"),
        ("acknowledgement", "LP"),
        ("acknowledgement", "RELIEF"),
    }
    assert crewapp("audit", "--data", line.folder).exit_code == 0


def test_the_assistant_carries_the_staff_for_help(line, newcomer):
    phone = newcomer
    phone.tap("Carry the staff for help")
    is_now(phone, "Guard")
    phone.answer("Train stopped", FAILED, "The Train-staff")
    protect_and_advise(phone, "9.6", "9.5", "front", towards="Towards Water Pipe")
    phone.answer(journeys.NOT_REACHED, journeys.LAID)
    hand_to(phone, "Assistant")
    phone.answer("Join this breakdown")
    # The front is his to lay, so the Guard's word that it is laid is put to him.
    phone.tap("Laid at {distances}")
    phone.answer("Use the answers chosen here", "I have done all this", "I am back at the train")
    phone.answer("I am setting out", "I am at the station")
    hand_to(phone, master_of(phone, "Water Pipe"))
    open_the_section(phone, "JTT-WTP")
    phone.tap("Receive the staff or Pilot Guard")
    confirm_all(phone, "Record")
    relieve(phone, "Water Pipe", "JTT-WTP", "52105", met_at="9.6")
    state = line.state("JTT-WTP")
    assert (state.on_line, state.staff.at) == ((), "WTP")
    assert signers(line) == {("advice", "GUARD"), ("memo", "GUARD"), ("acknowledgement", "RELIEF")}


def test_one_tap_verifies_a_ticket(line, newcomer):
    phone = newcomer
    genuine = phone.page.locator("main").get_by_text(re.compile(r"^\s*Genuine(?!\?)"))
    phone.sees("Try the demonstration")
    passes_axe(phone)
    phone.tap("Verify a sample ticket")
    expect(genuine).to_be_visible()
    passes_axe(phone)
    phone.tap("Scan an altered copy")
    phone.sees("Not genuine: it has been altered")
    phone.tap("Scan the true ticket", "Arrived complete")
    phone.sees(OVER)
    assert (line.rows(select(Authority.status)), line.state().on_line) == (["cancelled"], ())
    phone.tap("Choose another story", "Verify a sample ticket")
    phone.control("Arrived complete").wait_for()


def test_starting_again_clears_the_phones_and_a_reset_clears_everything(line, newcomer):
    phone = newcomer
    phone.tap("Carry the staff for help")
    is_now(phone, "Guard")
    phone.answer("Train stopped", FAILED, "The Train-staff")
    protect_and_advise(phone, "9.6", "9.5", "front", towards="Towards Water Pipe")
    phone.page.click("#demo-bar summary")
    passes_axe(phone)
    phone.tap("Go on as the {person}", person="Loco Pilot")
    is_now(phone, "Loco Pilot")
    phone.sees("The story goes on with someone else.")
    phone.page.click("#demo-bar summary")
    phone.answer("Start this story again", "Train stopped")
    phone.is_at("Why has the train stopped?")
    assert line.rows(select(Record).where(Record.kind == "advice")) == []
    assert len(line.rows(select(Key).where(Key.staff_number == "GUARD"))) == 1

    phone.page.goto("/sign-in")
    passes_axe(phone)
    phone.tap("Controller")
    expect(phone.page).to_have_url(re.compile("/control/"))
    expect(phone.page.locator("#demo-bar")).to_have_count(0)
    phone.page.goto("/")
    phone.page.on("dialog", lambda question: question.accept())
    phone.answer("Reset the demonstration")
    phone.sees("Try the demonstration")
    assert line.state("JTT-WTP").on_line == ()
    stores = phone.page.evaluate("indexedDB.databases().then((all) => all.map(({ name }) => name))")
    assert [name for name in stores if "demo" in name] == []


def test_a_laptop_has_the_stories_first_and_then_the_line_and_each_ones_papers_beside_the_phone(newcomer):
    phone, panel = newcomer, newcomer.page.locator("#demo-bar")
    phone.page.set_viewport_size({"width": 1280, "height": 720})
    expect(panel.get_by_role("button", name="Verify a sample ticket")).to_be_in_viewport(ratio=1)
    passes_axe(phone)
    phone.tap("Carry the staff for help")
    phone.answer("Train stopped", FAILED, "The Train-staff")
    protect_and_advise(phone, "9.6", "9.5", "front", towards="Towards Water Pipe")
    held = panel.locator(".demo-holdings dd")
    expect(held).to_have_text(["Train-staff", "Advice of disablement", *["No paper"] * 5])
    expect(panel.locator("line-drawing")).to_contain_text("Disabled")
    beside, app = panel.bounding_box(), phone.page.locator("main").bounding_box()
    assert beside["x"] + beside["width"] <= app["x"]
    phone.answer(journeys.NOT_REACHED, journeys.LAID)
    hand_to(phone, "Assistant")
    expect(held.nth(3)).to_have_text("Memo with the messenger")
    passes_axe(phone)

    def has_the_staff(who):
        holders = panel.locator(".demo-holdings div").filter(has_text="Train-staff").locator("dt")
        expect(holders).to_have_text([re.compile(who)])

    phone.answer("Join this breakdown")
    phone.tap("Laid at {distances}")
    phone.answer("Use the answers chosen here", "I have done all this", "I am back at the train")
    has_the_staff("Train 52105")
    phone.answer("I am setting out")
    has_the_staff("Assistant")
    phone.answer("I am at the station")
    hand_to(phone, master_of(phone, "Water Pipe"))
    open_the_section(phone, "JTT-WTP")
    phone.tap("Receive the staff or Pilot Guard")
    confirm_all(phone, "Record")
    has_the_staff("Water Pipe")
