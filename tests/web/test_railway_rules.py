"""The administrator chooses the railway's own rules, and sees who has acknowledged them."""

import io
import re
from html import unescape

import pytest
from sqlalchemy import select, text

from crewapp.documents import papers
from crewapp.register.database import db
from crewapp.register.models import Authority
from crewapp.register.office.editions import Edition
from crewapp.rules.railway import bundled
from harness.breakdowns import send_help
from harness.visitor import text_of

PAGE = "/admin/rules/"


def confirm(admin, preview):
    hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', preview.text)
    return admin.post(PAGE, data={name: unescape(value) for name, value in hidden})


def preview(admin, name):
    return admin.post(PAGE, data={"csrf_token": admin.hidden_fields(PAGE)["csrf_token"], "bundled": name})


def upload(admin, content):
    token = admin.hidden_fields(PAGE)["csrf_token"]
    return admin.post(PAGE, data={"csrf_token": token, "file": (io.BytesIO(content), "own.toml")})


def marks(line):
    return line.rows(select(Edition.mark).order_by(Edition.number))


@pytest.mark.both_databases
def test_he_sees_what_would_change_for_each_part_before_anything_does(line, visit):
    admin = visit("ADMIN")
    assert "These are a mixture of two railways" in admin.read("/admin/")
    shown = preview(admin, "eastern")
    guards = text_of(shown).split("Guard (Train Manager)")[1].split("Assistant Loco Pilot (Fireman)")[0]
    assert re.search(
        "continuous whistle[^A-Z]*South Central Railway, SR 6.03.5 The recall is three long whistles", guards
    )
    assert "four short whistles" not in guards
    assert marks(line) == []
    assert confirm(admin, shown).status_code == 303
    assert "mixture of two railways, and may be wrong" not in admin.read("/admin/")
    kept = [admin.get(f"{PAGE}{mark}.toml").text for mark in marks(line)]
    assert kept == [bundled("composite").toml, bundled("eastern").toml]


def test_a_preview_that_is_out_of_date_is_shown_again(line, visit):
    admin = visit("ADMIN")
    stale = preview(admin, "eastern")
    confirm(admin, preview(admin, "south-central"))
    assert "changed after your preview" in text_of(confirm(admin, stale))
    assert len(marks(line)) == 2


def test_a_faulty_file_is_refused_by_name_and_nothing_changes(line, visit):
    refused = upload(visit("ADMIN"), bundled("eastern").toml.replace("one_in", "one_inn").encode("utf-16"))
    assert refused.status_code == 422
    assert "steep.one_inn is not a known key. Did you mean one_in?" in text_of(refused)
    assert marks(line) == []


def test_a_files_text_stays_text_and_cannot_change_the_hindi_of_a_general_rule(line, visit):
    admin, general = visit("ADMIN"), "Show a hand danger signal to the front."
    own = (
        bundled("eastern")
        .toml.replace("Eastern Railway", "</script><i>{0}")
        .replace("Apply the engine’s hand brake before anyone goes out.", general)
    )
    shown = upload(admin, own.encode())
    confirm(admin, shown)
    for page in (shown, admin.get(PAGE), admin.get("/admin/"), visit().get("/")):
        assert "</script><i>" not in page.text
    assert f'"{general}":"आगे की ओर खतरे का हाथ सिगनल दिखाएँ।"' in visit().get("/").text


@pytest.mark.both_databases
def test_only_his_own_signature_on_the_edition_in_use_takes_a_person_off_the_list(line, visit):
    admin, guard = visit("ADMIN"), line.enrol("GUARD")

    def waiting():
        return re.findall(r'^"([A-Z]+)"', admin.get(f"{PAGE}not-acknowledged.csv").text, re.MULTILINE)

    assert waiting() == []
    confirm(admin, preview(admin, "eastern"))
    everyone, mark = waiting(), bytes.fromhex(marks(line)[-1])
    assert {"GUARD", "LP", "ALP"} <= set(everyone)
    assert "ADMIN" not in everyone
    visit().sync(line.write("rules-read", guard, about=mark), line.write("rules-read", None, about=mark))
    assert set(everyone) - set(waiting()) == {"GUARD"}
    for name in ("south-central", "eastern"):
        confirm(admin, preview(admin, name))
    assert waiting() == everyone
    assert f"yet to acknowledge: {len(everyone)}" in admin.read(PAGE)


def test_without_its_database_the_page_keeps_the_rules_and_no_phone_is_offered_others(line, visit):
    confirm(visit("ADMIN"), preview(visit("ADMIN"), "eastern"))
    visit().get("/")
    with line.app.app_context():
        db.session.execute(text("DROP TABLE edition"))
        db.session.commit()
    assert "three long whistles" in visit().get("/").text
    assert visit().get("/sw.js").status_code == 503


def test_controls_number_reaches_the_phones(visit):
    visit("ADMIN").submit("/admin/", control_phone="०५१० 2440 100")
    assert re.sub(r"\D", "", visit().get("/api/v1/sections").json["control"]) == "05102440100"
    assert visit("ADMIN").submit("/admin/", control_phone="ask").status_code == 422


def test_a_copy_of_a_paper_has_the_rules_under_which_it_was_issued(line, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    line.enter("disabled", "AIT", "101", "AIT-KNH")
    send_help(visit("SM-AIT"))
    (paper,) = line.rows(select(Authority.id).where(Authority.train == "LE1"))

    def printed():
        with line.app.test_request_context():
            return papers.authority(db.session.get_one(Authority, paper), copy=True)

    as_issued = printed()
    line.wait(1)
    confirm(visit("ADMIN"), preview(visit("ADMIN"), "eastern"))
    assert (len(marks(line)), printed()) == (2, as_issued)
