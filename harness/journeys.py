"""Stretches of work that several tests, and the tour of the screens, go through."""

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
SECURED = ("Not steep", "The train is secured")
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
    """From the plan, for a full crew. The role is asked only of a phone that does not know it."""
    if not phone.control(DONE).count():
        phone.answer(role)
    phone.answer(DONE, FULL_CREW)


def protect_the_rear(phone: Phone) -> None:
    """As the Guard, from the plan to the question of where the train is."""
    begin(phone)
    phone.answer(LAID, NO_HELPER, BACK)


def choose_section(phone: Phone, section: str) -> None:
    phone.page.get_by_label(phone.words("Section"), exact=True).select_option(section)


def give_the_place(phone: Phone, section: str = "AIT-KNH", train: str = "101", km: str = "4.4") -> None:
    phone.type("Train", train)
    if section:
        choose_section(phone, section)
    phone.type("Engine at km or post", km)


def reach_the_advice(phone: Phone, km: str = "4.4") -> None:
    reach_the_plan(phone)
    protect_the_rear(phone)
    give_the_place(phone, km=km)
    phone.answer("Continue", "The station behind", "Engine gives no power")
    phone.is_at("Send this advice")
    phone.page.locator(".paper").wait_for()


def reach_the_instruction(phone: Phone) -> None:
    reach_the_advice(phone)
    phone.answer(NOT_REACHED, *SECURED, "Yes, I go")
    phone.is_at("Give this written instruction")


def sign_by_finger(phone: Phone) -> None:
    phone.tap("He signs here")
    phone.type("His name", "Demo Loco Pilot")
    phone.sign_with_a_finger()
    phone.tap("I acknowledge it")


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
