"""Stretches of work that several tests, and the tour of the screens, go through."""

from PIL import Image
from playwright.sync_api import expect

from harness.phone import Phone

FULL_CREW = "Loco Pilot, assistant and Guard"
GUARD = "Guard (Train Manager)"
FAILED = "It has failed, or cannot get past"
HELD_UP = "Held up for another reason"
OUTWARD = "Away from {base_station}"
HOMEWARD = "Back to {base_station}"
DONE = "I have done all this"
LAID = "All are laid"
BACK = "I am back at the train"
NO_HELPER = "No, only the crew"
TOLD = "The Station Master has been told"
NOT_REACHED = "The Station Master cannot be reached"
MUST_GO = "Not reached: I must go"
GOING_OUT = "Done. I am going out"
SECURED = "The train is secured"
RESENT = "I have sent it, or will as soon as I can"
_SYSTEMS = {
    OUTWARD: "One train only",
    HOMEWARD: "One train only",
    "The Train-staff": "Train-staff and ticket",
    "A Train-staff Ticket only": "Train-staff and ticket",
    "The Pilot Guard": "Pilot Guard system",
    "A Pilot Guard’s Ticket only": "Pilot Guard system",
}


def system_and(holding: str) -> tuple[str, str]:
    return _SYSTEMS[holding], holding


def reach_the_plan(
    phone: Phone, holding: str = OUTWARD, gauge: str = "Broad gauge", *, has_duty: bool = False
) -> None:
    """With a duty the system and gauge are known. A ticket needs no gauge either."""
    answers = [holding] if has_duty else [*system_and(holding), *([gauge] if gauge else [])]
    phone.answer("Train stopped", FAILED, *answers)
    phone.is_at("Protect the train now")


def begin(phone: Phone, role: str = GUARD) -> None:
    """From the plan, for a full crew. The role and the crew are asked only of a phone that does not know them."""
    if not phone.control(DONE).count():
        phone.answer(role)
    say(phone, crew="All three")
    phone.answer(DONE)


def begin_short(phone: Phone, crew: str) -> None:
    """From the plan, for a crew that is not full and has no helper."""
    pick(phone, "crew", "Another answer")
    pick(phone, "crew", crew)
    say(phone, helpers="Nobody else")
    phone.answer(DONE)


def advice_code(phone: Phone) -> Image.Image:
    """From Papers, and back to his orders."""
    phone.answer("Papers", "Advice of disablement")
    picture = phone.shown_code()
    phone.answer("My orders")
    return picture


def say(phone: Phone, **answers: str) -> None:
    """Answers, by topic, those of these questions that share the screen with its orders."""
    for topic, words in answers.items():
        if phone.page.locator(f".chips[data-topic={topic}]").count():
            pick(phone, topic, words)


def pick(phone: Phone, topic: str, chosen: str | int) -> None:
    """Taps one of a question's answers, by its words or its place, and waits until it is no longer open."""
    offered = phone.page.locator(f".chips[data-topic={topic}] .chip")
    chip = offered.nth(chosen) if isinstance(chosen, int) else offered.filter(has_text=phone.words(chosen))
    words = chip.inner_text().splitlines()[0]
    chip.click()
    expect(offered.filter(has_text=words).and_(phone.page.locator("[aria-pressed=false]"))).to_have_count(0)


def leave_the_van(phone: Phone, gradient: str = "Not steep") -> None:
    phone.is_at("Before you go out")
    say(phone, helpers="Nobody else", gradient=gradient)
    phone.answer(GOING_OUT)


def protect_the_rear(phone: Phone, gradient: str = "Not steep") -> None:
    """As the Guard, from the plan to asking for help."""
    begin(phone)
    leave_the_van(phone, gradient)
    phone.answer(LAID)
    say(phone, staff="No, or not known")
    phone.answer(BACK)


def choose_section(phone: Phone, section: str) -> None:
    phone.page.get_by_label(phone.words("Section"), exact=True).select_option(section)


def give_the_place(phone: Phone, section: str = "AIT-KNH", train: str = "101", km: str = "4.4") -> None:
    if section:
        choose_section(phone, section)
    phone.type("Train", train)
    phone.type("Engine at km or post", km)


def choose_cause(phone: Phone, cause: str = "Engine gives no power") -> None:
    phone.page.get_by_label(phone.words("What is wrong?"), exact=True).select_option(label=phone.words(cause))


def write_the_advice(phone: Phone, end: str = "rear", cause: str = "Engine gives no power") -> None:
    """Once the place has been given. A train that has parted or has no authority is given no cause."""
    if cause:
        choose_cause(phone, cause)
    pick(phone, "help", ("rear", "front").index(end))
    phone.tap("Write the advice")
    phone.sees("Say this")


def reach_the_advice(phone: Phone, km: str = "4.4") -> None:
    reach_the_plan(phone)
    protect_the_rear(phone)
    give_the_place(phone, km=km)
    write_the_advice(phone)


def reach_the_instruction(phone: Phone) -> None:
    reach_the_advice(phone)
    phone.answer(MUST_GO)
    phone.is_at("Hand him the phone to sign")
    phone.page.locator(".signing").wait_for()


def sign_by_finger(phone: Phone) -> None:
    """Signing is the answer, so the next screen follows."""
    phone.sign_with_a_finger()
    phone.type("His name", "Demo Loco Pilot")
    phone.answer("I acknowledge it")


def rarely(phone: Phone, answer: str) -> None:
    """Gives one of the answers that stand behind "Other news" or "Something else"."""
    phone.page.locator(".actions .other").click()
    phone.answer(answer)


def fetch_help(phone: Phone) -> None:
    phone.answer("I am setting out", "I am at the station", "I will ride on the assisting engine")
    phone.answer(
        "I have told him all this", "We have stopped short of the train", "The assisting engine is coupled"
    )
    phone.answer(DONE, "The line is handed back")
    phone.is_at("The procedure is finished")


def finish(phone: Phone) -> None:
    """For one who waits at his detonators."""
    phone.answer("The assisting engine has arrived", "The assisting engine is coupled", BACK, DONE)
    phone.answer("The line is handed back")
    phone.is_at("The procedure is finished")


def open_answer(phone: Phone, belief: str) -> None:
    """Taps Change beside one of the Situation screen's answers."""
    phone.tap("Situation")
    phone.page.locator(f".belief[data-belief={belief}]").click()


def change(phone: Phone, belief: str, answer: str) -> None:
    open_answer(phone, belief)
    phone.answer(answer, "Make this change")


def correct_the_place(phone: Phone, km: str) -> None:
    open_answer(phone, "engine_km")
    phone.type("Engine at km or post", km)
    phone.answer("Issue the correction")
    phone.is_at("Send the correction, or call again")


def become(phone: Phone, part: str) -> None:
    phone.page.locator("header .title").click()
    phone.answer(part)


def go_home(phone: Phone) -> None:
    become(phone, "Home")


def close_early(phone: Phone) -> None:
    phone.answer("Situation", "Close this without finishing", "Yes, close it")


def give_authority(phone: Phone, followed: str) -> None:
    if followed:
        phone.page.locator(f"button[name=followed][value={followed.lower()}]").click()
    else:
        phone.tap("Give the authority")


def departs(phone: Phone, *ticks: str) -> None:
    """From the page that says what to hand over."""
    phone.tick(*ticks)
    with phone.page.expect_navigation():
        phone.tap("Record the departure")


def authorise(phone: Phone, train: str, followed: str = "No", *ticks: str) -> None:
    """From a section's page. `followed` is empty on one train only, where it is not asked."""
    phone.tap("Despatch a train")
    phone.type("Train number", train)
    phone.tick(*ticks, "The train is ready to start")
    if followed == "Yes":
        phone.tick("The Loco Pilot has seen the staff, or the Pilot Guard in person")
    give_authority(phone, followed)
    phone.is_at("What to hand over")


def record(phone: Phone, entry: str, *ticks: str, train: str = "", reason: str = "") -> None:
    """From a page that offers the entry, back to the section's page."""
    within = phone.page.locator(
        f"section.card:has(h2:text-is('{phone.words('Train {train}', train=train)}'))" if train else "main"
    )
    link = within.locator("a", has_text=phone.words(entry)).first
    if not link.is_visible():
        link.locator("xpath=ancestor::details/summary").click()
    link.click()
    phone.is_at(entry)
    phone.tick(*ticks)
    if reason:
        phone.type("Reason or details", reason)
    with phone.page.expect_navigation():
        phone.page.get_by_role("button", name=phone.words("Record"), exact=True).click()


def relief_leaves(phone: Phone) -> None:
    phone.tap("Record the departure")
    phone.tick("The Loco Pilot has the paper, and has acknowledged the place and the speeds")
    phone.type("Name of the Loco Pilot who acknowledged it", "Demo Loco Pilot")
    with phone.page.expect_navigation():
        phone.tap("Record")
