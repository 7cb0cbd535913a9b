from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.demo import PASSWORD
from crewapp.register.line import log
from crewapp.register.models import Entry
from harness import journeys

SEEN = "The Loco Pilot has seen the staff, or the Pilot Guard in person"
READY = "The train is ready to start"


def describe_a_train(phone, train):
    phone.sign_in("SM-NRL")
    phone.page.goto("/sections/NRL-JTT/despatch")
    phone.type("Train number", train)
    phone.tap("Goods, material train or a second engine")
    phone.tick("Two engines in front", SEEN, READY)


def test_switching_language_on_a_station_form_keeps_what_was_typed(phone):
    describe_a_train(phone, "52103")
    phone.tap("हिन्दी")
    phone.language = "hi"
    expect(phone.page.get_by_label("गाड़ी नम्बर")).to_have_value("52103")
    for label in ("Two engines in front", READY):
        expect(phone.page.get_by_label(phone.words(label), exact=True)).to_be_checked()
    phone.sees("Two engines in front")


def test_a_form_whose_sign_in_ended_comes_back_filled_but_must_be_confirmed_again(line, phone):
    describe_a_train(phone, "5'<b>\"")
    phone.context.clear_cookies()
    journeys.give_authority(phone, "Yes")
    expect(phone.page.locator("dl div").first).to_have_text("Train number5'<b>\"")
    phone.tap("Back to the form")
    phone.type("Staff number", "SM-NRL")
    phone.type("Password", PASSWORD)
    phone.tap("Sign in")
    expect(phone.page.get_by_label("Train number")).to_have_value("5'<b>\"")
    phone.sees("Two engines in front")
    expect(phone.page.get_by_label(SEEN)).not_to_be_checked()
    expect(phone.page.get_by_label(READY)).not_to_be_checked()
    assert line.state().waiting is None

    phone.tick(SEEN, READY)
    journeys.give_authority(phone, "Yes")
    phone.page.wait_for_url("**/entries/*")
    (entry,) = line.rows(select(Entry).where(Entry.do == "authorise"))
    event = log.body_of(entry)["event"]
    assert (event["train"], event["followed"], event["double_headed"]) == ("5'<B>\"", True, True)


def test_a_restatement_that_is_filled_in_again_is_refused_if_the_register_has_moved_on(line, phone):
    line.enter("irregularity", "NRL")
    phone.sign_in("CONTROL")
    phone.page.goto("/control/NRL-JTT/reconcile")
    phone.page.locator("[name=staff][value=NRL]").check()
    phone.type("How this was established", "By telephone")
    cookies = phone.context.cookies()
    phone.context.clear_cookies()
    phone.page.locator("main .primary").click()
    phone.sees("Back to the form")
    line.enter("note", "JTT")
    phone.context.add_cookies(cookies)
    phone.tap("Back to the form")
    expect(phone.page.get_by_label("How this was established")).to_have_value("By telephone")
    phone.page.locator("main .primary").click()
    phone.sees("The register has changed since you opened this form.")
    assert line.state().irregular
