"""On a real phone: the posts, an accident, an engine that works again, and a change of the railway's rules."""

import re
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from crewapp.register.database import db
from crewapp.register.models import Record
from crewapp.register.office import directory, editions
from crewapp.rules.railway import bundled
from crewapp.signing import code
from harness import journeys
from harness.journeys import DONE, FAILED
from harness.servers import eventually

pytestmark = pytest.mark.slow


def stop(phone, trouble, holding):
    phone.answer("Train stopped", trouble, "Neral – Jumapatti", holding)


def give_the_place(phone):
    journeys.give_the_place(phone, section="", km="3.4")


def received(line, kind):
    return [code.read(text).document for text in line.rows(select(Record.code).where(Record.kind == kind))]


def sms_of(phone):
    return unquote(phone.control("Send as SMS").get_attribute("href").split("body=")[1])


def people_drawn(phone):
    return [
        " ".join(mark.split())
        for mark in phone.page.locator(".mark .people").all_inner_texts()
        if mark.strip()
    ]


def adopt(line, name):
    with line.app.app_context():
        editions.adopt(bundled(name), "ADMIN")


def test_after_a_derailment_injuries_lead_the_advice_and_its_sms(line, phone):
    with line.app.app_context():
        directory.set_setting("control_phone", "0221234")
        db.session.commit()
    phone.install("GUARD")
    stop(phone, FAILED, "The Train-staff")
    journeys.protect_the_rear(phone)
    give_the_place(phone)
    journeys.choose_cause(phone, "Derailment")
    phone.answer("There is no other line here", DONE, "Someone is hurt")
    phone.sees("If there is a fire, do all you can to save life and property, and to put it out.")
    expect(phone.control("Call Control")).to_have_attribute("href", "tel:0221234")
    expect(phone.control("Call 112")).to_have_attribute("href", "tel:112")
    phone.answer("The calls have been made")
    journeys.write_the_advice(phone, cause="")
    assert sms_of(phone).startswith("Someone is hurt\nTrain 101 km 3.4")
    eventually(lambda: received(line, "advice"))
    (advice,) = received(line, "advice")
    assert (advice["hurt"], advice["empty_posts"], advice["rules"]) == (
        "hurt",
        "empty-front",
        bundled("composite").mark,
    )


def test_with_no_guard_the_loco_pilot_secures_his_engine_faces_the_following_train_and_reports_recovery(
    line, phone
):
    phone.install("LP")
    stop(phone, FAILED, "A Train-staff Ticket only")
    journeys.begin_short(phone, "Loco Pilot and assistant, no Guard")
    phone.answer("Situation")
    assert people_drawn(phone) == ["Assistant", "Nobody", "You"]
    phone.answer("My orders", "He has gone out")
    phone.is_at("Secure the engine before you leave it")
    journeys.pick(phone, "gradient", "Not steep")
    phone.answer("The engine is secured", "All are laid", "I am back on the engine")
    phone.answer("The staff has not left, or we do not know")
    give_the_place(phone)
    journeys.write_the_advice(phone, "front")
    phone.answer("The Station Master cannot be reached", "All are laid", "The train is secured")
    phone.answer("I am at my post", "He has the memo", "The assistant has set out")
    phone.sees("Nobody can be spared to stay on the engine.")
    journeys.rarely(phone, "The engine is working again")
    assert "The engine is working again" in sms_of(phone)
    eventually(lambda: received(line, "recovery"))
    phone.answer("The Station Master has been told")
    phone.sees("Someone has gone for help, so the train stays here.")
    phone.tap("Situation")
    phone.is_at("The situation")
    assert people_drawn(phone) == ["You", "Nobody", "Nobody", "Assistant"]


def test_a_phone_takes_a_new_edition_and_its_owner_acknowledges_it_offline(line, server, phone):
    phone.install("GUARD")
    phone.sees_no("Your railway’s rules have changed")
    adopt(line, "eastern")
    phone.page.reload()
    phone.sees("Your railway’s rules have changed")
    phone.is_ready()
    server.stop()
    phone.restart()
    phone.answer("Your railway’s rules have changed")
    recall = phone.page.locator(".change", has_text="three long whistles")
    expect(recall).to_contain_text(
        re.compile(r"Eastern Railway, SR 6\.03\(a\).*continuous whistle", re.DOTALL)
    )
    phone.sees_no("four short whistles")
    phone.answer("I have read these changes")
    phone.sees_no("Your railway’s rules have changed")
    phone.answer("Look up a rule")
    phone.type("Rule number or word", "steep")
    phone.sees("Steep means 1 in 300 or steeper.")
    server.start()
    phone.page.goto("/")
    eventually(lambda: received(line, "rules-read"))
    with line.app.app_context():
        assert "GUARD" not in [
            person.staff_number for person in db.session.scalars(editions.yet_to_acknowledge())
        ]


def test_a_change_never_stands_before_train_stopped_and_an_incident_keeps_its_edition(line, phone):
    adopt(line, "eastern")
    phone.install("GUARD", afresh=True)
    phone.sees("Your railway’s rules have changed")
    stop(phone, FAILED, "The Train-staff")
    phone.page.locator(".orders .source.zonal").click()
    phone.sees("Eastern Railway, SR 6.03(a)")
    adopt(line, "south-central")
    journeys.begin(phone)
    eventually(lambda: phone.has_stored(5))
    phone.restart()
    phone.sees("Is it steep here: 1 in {steep} or steeper?", steep=300)
    phone.answer(journeys.GOING_OUT, journeys.NO_HELPER)
    phone.sees("Steep means 1 in 300 or steeper.")


def test_handing_back_lists_the_detonators_that_are_left_on_the_rail(phone):
    phone.install("LP")
    stop(phone, FAILED, "A Train-staff Ticket only")
    journeys.begin_short(phone, "Loco Pilot alone")
    journeys.pick(phone, "gradient", "Not steep")
    phone.answer("The engine is secured")
    phone.answer("All are laid", "All are laid", "I am at my post")
    phone.answer("The staff has not left, or we do not know")
    give_the_place(phone)
    journeys.write_the_advice(phone)
    phone.answer("The Station Master has been told", "The train is secured", "I have read this")
    phone.answer(
        "The assisting engine has arrived", "The assisting engine is coupled", "I am back at the train", DONE
    )
    phone.is_at("Hand the line back")
    left = [re.findall(r"\b(\d+)\sm\b", end) for end in phone.page.locator(".lines li").all_inner_texts()]
    assert left == [["500", "510"], ["250", "500", "510"]]
