"""A crew's phone with a network hears of its help."""

from playwright.sync_api import expect

from harness import journeys
from harness.breakdowns import acknowledge_alarms, alarms_of, send_help, start_relief
from harness.pictures import code_in
from harness.servers import eventually

STILL_GOING = "Do you still go to the station?"


def hears(phone, words):
    expect(phone.page.locator("main .word").get_by_text(words)).to_be_visible(timeout=15_000)


def test_a_waiting_guard_hears_each_step_and_the_last_news_ages_with_no_network(line, server, phone, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    journeys.reach_the_advice(phone.install("GUARD"))
    phone.answer(journeys.TOLD)
    phone.answer("No, everyone stays with the train", "I am at my post")
    hears(phone, "The advice reached the server")
    heading = phone.page.locator("h1").inner_text()
    acknowledge_alarms(visit("SM-AIT"))
    hears(phone, "Ait’s Station Master has seen it")
    send_help(visit("SM-AIT"), engine_km="4.4")
    hears(phone, "Ait authorised engine LE1")
    line.enter("withdraw", "AIT", "LE1", "AIT-KNH")
    hears(phone, "The authority of engine LE1 was withdrawn")
    send_help(visit("SM-AIT"), engine_km="4.4")
    start_relief(visit("SM-AIT"))
    hears(phone, "Engine LE1 left Ait")
    hears(phone, "Help is coming from behind")
    phone.sees_no("withdrawn")
    server.stop()
    phone.page.clock.set_system_time(line.now() + 600)
    phone.page.reload()
    hears(phone, "10 min ago. It may have changed.")
    phone.is_at(heading)
    phone.page.get_by_role("button", name="हिन्दी").click()
    hears(phone, "सहायता पीछे से आ रही है")


def test_a_guard_about_to_walk_is_asked_whether_he_still_goes(line, phone, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    journeys.reach_the_instruction(phone.install("GUARD"))
    journeys.sign_by_finger(phone)
    phone.is_at("Before you set out")
    eventually(lambda: phone.page.evaluate("1") and alarms_of(visit("SM-AIT")))
    acknowledge_alarms(visit("SM-AIT"))
    hears(phone, "Ait’s Station Master has seen it")
    send_help(visit("SM-AIT"), engine_km="4.4")
    hears(phone, "Ait authorised engine LE1")
    phone.is_at(STILL_GOING)
    phone.answer("Yes, I still go")
    phone.is_at("Before you set out")
    hears(phone, "Ait authorised engine LE1")
    line.enter("withdraw", "AIT", "LE1", "AIT-KNH")
    send_help(visit("SM-AIT"), train="LE2", engine_km="4.4")
    hears(phone, "Ait authorised engine LE2")
    phone.answer("No, I stay with the train")
    hears(phone, "Ait authorised engine LE2")
    phone.sees("Tell the man who holds your written instruction that you are no longer going.")


def test_a_loco_pilot_who_holds_only_the_instruction_hears_too(line, new_phone, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    guard, pilot = new_phone().install("GUARD"), new_phone().install("LP")
    journeys.reach_the_instruction(guard)
    guard.tap("He has his own phone")
    pilot.scan(guard.shown_code())
    send_help(visit("SM-AIT"), engine_km="4.4")
    hears(pilot, "Ait authorised engine LE1")
    pilot.page.goto("/#")
    hears(pilot, "Ait authorised engine LE1")


def test_a_waiting_phone_that_holds_no_paper_says_that_no_news_will_come(phone):
    journeys.reach_the_plan(phone.install("LP"))
    journeys.begin(phone)
    for _usual_answer in range(7):
        phone.answer(phone.page.locator("main .lower button").first.inner_text().splitlines()[0])
    phone.is_at("Keep the train where it is")
    phone.sees("This phone holds no paper, so no news of help comes to it.")


def test_a_qr_shows_after_a_cold_start_with_no_network(server, phone):
    phone.install("GUARD")
    server.stop()
    phone.restart()
    journeys.reach_the_advice(phone)
    assert code_in(journeys.advice_code(phone)).startswith("CRW1:")


def test_a_qr_follows_as_soon_as_its_encoder_can_be_fetched_on_a_first_visit(new_phone):
    phone = new_phone(service_workers="block")
    phone.page.route("**/qr-script-*", lambda route: route.abort())
    with phone.page.expect_event("requestfailed"):
        phone.page.goto("/")
    journeys.reach_the_plan(phone)
    phone.page.unroute("**/qr-script-*")
    phone.page.goto("/#incident/share")
    assert code_in(phone.shown_code()).startswith("CRW1:")


def test_a_correction_that_only_control_has_seen_must_still_be_sent_to_the_station(line, phone, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    journeys.reach_the_advice(phone.install("GUARD"))
    phone.answer(journeys.TOLD)
    journeys.correct_the_place(phone, "4.6")
    phone.sees("Sent to the server. It may not have been read yet.")
    acknowledge_alarms(visit("CONTROL"))
    expect(phone.page.get_by_text("Seen by Control at")).to_be_visible(timeout=15_000)
    phone.sees("If the station has your old advice, it is working from that until it gets this one.")
