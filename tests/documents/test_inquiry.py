"""The inquiry file, the incident's page, and the list of incidents."""

import csv
import io
import re
from html import unescape

import pypdfium2
import pytest
from sqlalchemy import insert, update

from crewapp.clock import date_text, moment_text
from crewapp.documents import pdf
from crewapp.register.database import db
from crewapp.register.models import Alarm, Entry, Incident
from harness.breakdowns import acknowledge_alarms, page_of, send_help
from harness.rescues import CrewPhone, rescue
from harness.stations import Station


@pytest.fixture
def file_of(visit, monkeypatch):
    """Gives the words of an incident's first page, and of its timeline."""

    def read(page):
        with monkeypatch.context() as patched:
            patched.setattr(pdf, "render", str.encode)
            html = visit("CONTROL").get(f"{page}/whole.pdf").text
        parts = re.findall(r'(?s)<section class="(?:story|happenings)">.*?</section>', html)
        english = (re.sub(r'(?s)( / )?<(span|td|p) lang="hi">.*?</\2>(</td>)?', "", part) for part in parts)
        return [" ".join(unescape(re.sub("<[^>]*>", " ", part)).split()) for part in english]

    return read


def is_in_order(text, *sentences):
    return re.search(".*".join(map(re.escape, sentences)), text)


def test_the_first_page_tells_the_story_as_corrected_and_how_long_each_stage_took(line, file_of):
    story, _timeline = file_of(f"/incidents/{rescue(line)}")
    for words in (
        "Opened at 25-12-2026 14:25 · Closed 25-12-2026 15:20",
        "Train 52101 was running from Neral to Jumapatti.",
        "stopped at km 2.4 – 2.2. The place was first given as km 3.4 – 3.2, and was corrected.",
        "Injuries Not recorded",
        "Loco Pilot Demo Loco Pilot (LP) Assistant Loco Pilot (Fireman) Not recorded",
        "The train stopped 25-12-2026 14:12 0",
        # He went back on his first answer, at 14:13.
        "Detonators laid in rear 25-12-2026 14:22 10 Detonators laid in front Not recorded",
        "Advice written by the crew 25-12-2026 14:25 13",
        "Alarm seen: Control 25-12-2026 14:26 14 Alarm seen: Neral 25-12-2026 14:29 17",
        "Help left the station 25-12-2026 14:40 28 Help reached the train 25-12-2026 14:55 43",
        "Line recorded free 25-12-2026 15:20 68",
    ):
        assert words in story


def test_one_timeline_merges_phones_stations_alarms_and_control_on_paper_and_on_the_page(
    line, visit, file_of
):
    page = f"/incidents/{rescue(line)}"
    for timeline in (file_of(page)[1], visit("SM-JTT").read(page)):
        assert is_in_order(
            timeline,
            "14:00 Neral gave train 52101 its authority",
            "14:13 (?) Demo Loco Pilot recorded that the train was secured.",
            "the phone’s clock showed 25-12-2026 13:13",
            "14:22 Demo Guard recorded that the rear detonators were laid.",
            "14:25 The alarm “",
            "14:26 Demo Controller (Control) saw the alarm",
            "called Neral about the alarm",
            "could not get through",
            "14:29 Demo SM Neral (Neral) saw the alarm",
            "14:30 Demo Controller of Control gave Neral this order: “Send the shunting engine”",
            "Demo Controller of Control noted: “The shed has been told”",
            "The earlier one had said km 3.4.",
            "recorded doing what the alarm “Control’s order to NRL",
            "14:40 Neral recorded that LE7 had left.",
            "reached the server at 25-12-2026 15:50",
            "15:20 Neral recorded that 52101 had arrived complete.",
        )


def test_every_page_of_the_file_is_numbered_and_the_story_fits_the_first(line, visit):
    pages = pypdfium2.PdfDocument(visit("CONTROL").get(f"/incidents/{rescue(line)}/whole.pdf").data)
    texts = [page.get_textpage().get_text_range() for page in pages]
    assert all(f"{number} / {len(texts)}" in text for number, text in enumerate(texts, 1))
    assert "Line recorded free" in texts[0]
    assert "What happened, in order" in texts[1]
    assert "TRAIN-STAFF TICKET" in texts[-3]


def test_a_breakdown_by_word_has_its_entrys_alarm_and_says_what_nobody_recorded(line, visit, file_of):
    line.fixed = line.now()
    neral = Station(line, "NRL", has_desk=False)
    neral.despatches("101", followed=True)
    neral.records("enter/renumber?train=101", renamed="103", reason="A slip")
    line.wait(16)
    neral.despatches("101", followed=True)
    assert neral.hears("103").is_recorded
    (page,) = [link for link in neral.look().links if re.match(r"/incidents/\w", link)]
    line.wait(3)
    acknowledge_alarms(visit("SM-JTT"))
    assert neral.hears("101").is_recorded
    story, timeline = file_of(page)
    assert "minutes are counted from the first report" in story
    assert f"Alarm seen: Jumapatti {moment_text(line.now())} 3 Help left the station Not recorded" in story
    assert (
        "Neral gave train 103 its authority to enter the section. Register · Entered as train 101" in timeline
    )
    assert "Demo SM Jumapatti (Jumapatti) saw the alarm “Train 103 is disabled" in timeline
    assert "Train 101" not in timeline
    assert "gave train 101" not in timeline


def test_a_first_report_that_was_taken_back_still_starts_the_minutes_and_is_told(line, visit, file_of):
    line.fixed = line.now()
    neral, jumapatti = (Station(line, code, has_desk=False) for code in ("NRL", "JTT"))
    neral.despatches("101")
    neral.hears("101", cause="rolling")
    line.wait(1)
    acknowledge_alarms(visit("CONTROL"))
    line.wait(2)
    jumapatti.hears("101")
    neral.takes_back()
    (page,) = [link for link in neral.look().links if re.match(r"/incidents/\w", link)]
    story, _timeline = file_of(page)
    assert f"Alarm seen: Control {moment_text(line.now() - 120)} 1 " in story
    assert (
        "An earlier report, since corrected or taken back, was: Vehicles are moving by themselves." in story
    )


def test_a_withdrawn_alarm_an_unnamed_journey_and_a_clock_that_goes_back_are_all_told(line, file_of):
    line.fixed = line.now()
    line.despatch(followed=True)
    guard = CrewPhone(line, "GUARD")
    line.wait(9)
    guard.answers("trouble disabled")
    guard.write("step", step="protect", answer="done", at=line.now() - 300)
    advice = guard.write("advice", train="101", section="NRL-JTT", engine_km="3.4", note="<b>{who}</b>")
    guard.send()
    with line.opened():
        db.session.execute(update(Alarm).values(is_withdrawn=True, seen_at=line.now() + 60))
        db.session.execute(update(Entry).values(journey=None))
        db.session.commit()
    assert is_in_order(
        file_of(page_of(advice))[1],
        "Neral gave train 101 its authority",
        "the train had failed",
        "(?) Demo Guard recorded carrying out the first orders",
        "“<b>{who}</b>”",
        "was withdrawn",
    )


def test_a_step_that_names_only_its_question_is_not_told_as_if_that_were_the_answer(line, file_of):
    line.despatch(followed=True)
    guard = CrewPhone(line, "GUARD")
    guard.answers("early towards", "changed cause")
    advice = guard.write("advice", train="101", section="NRL-JTT", engine_km="3.4")
    guard.send()
    assert is_in_order(file_of(page_of(advice))[1], "filled in “Direction”.", "corrected “Cause”.")


def test_the_first_page_has_an_answer_about_injuries_that_no_advice_carries(line, file_of):
    line.despatch(followed=True)
    guard = CrewPhone(line, "GUARD")
    guard.answers("early hurt:hurt-unknown", "changed hurt:nobody-hurt")
    advice = guard.write("advice", train="101", section="NRL-JTT", engine_km="3.4")
    guard.send()
    assert "Injuries Nobody is hurt" in file_of(page_of(advice))[0]


def test_no_sheet_spills_its_check_code_onto_the_next_however_long_it_is(line, visit):
    line.despatch("AIT", "101", "AIT-KNH")
    guard, master = CrewPhone(line, "GUARD"), visit("SM-AIT")
    says = {
        "train": "101",
        "section": "AIT-KNH",
        "rear_km": "6.2",
        "rear_metres": [600],
        "note": "Long " * 19 + "note",
    }
    for km in ("6.4", "6.5", "6.6"):
        advice = guard.write("advice", engine_km=km, **says)
        guard.send()
        send_help(master, engine_km=km, rear_km="6.2", note=says["note"])
        line.enter("withdraw", "AIT", "LE1", section="AIT-KNH")
    pages = pypdfium2.PdfDocument(master.get(f"{page_of(advice)}/whole.pdf").data)
    texts = [page.get_textpage().get_text_range() for page in pages]
    sheets = [text for text in texts if "AIT-R000" in text and "Stop short" in text]
    assert [text.count("Check code /") for text in sheets] == [1, 1, 1]


def test_the_line_is_not_free_until_its_damage_is_ended(line, visit, file_of):
    line.fixed = line.now()
    line.despatch(followed=True)
    advice = line.advice(line.enrol("GUARD"), cause="derailed")
    visit().sync(advice)
    line.enter("recovered", "NRL", "101")
    line.enter("arrive", "JTT", "101")
    assert "Line recorded free Not recorded" in file_of(page_of(advice))[0]
    line.wait(90)
    line.enter("line_fit", "NRL", "101")
    assert f"Line recorded free {moment_text(line.now())} 90" in file_of(page_of(advice))[0]


def test_incidents_are_filtered_by_day_section_and_corrected_cause_and_exported(line, visit):
    line.despatch(followed=True)
    guard = line.enrol("GUARD")
    first = line.advice(guard)
    corrects = {"incident": first.document["incident"], "seq": 2, "replaces": bytes.fromhex(first.digest)}
    visit().sync(first, line.advice(guard, cause="brakes", note="=1+1", **corrects))
    today, control = date_text(line.now()), visit("CONTROL")
    for query, is_found in {
        "cause=brakes": True,
        "cause=no-power": False,
        "section=NRL-JTT": True,
        "section=AIT-KNH": False,
        f"from={today}&to={today}": True,
        "to=01-01-2020": False,
    }.items():
        assert (page_of(first) in control.get(f"/incidents/?{query}").text) == is_found, query
    (row,) = csv.DictReader(io.StringIO(control.get("/incidents.csv?cause=brakes").text[1:]))
    assert (row["Train"], row["Cause"], row["Note"]) == ("101", "Brakes will not release", "'=1+1")
    assert "101" not in visit("SM-AIT").get("/incidents.csv").text
    assert control.get("/incidents.csv?from=soon").status_code == 422


def test_paging_reaches_every_incident_however_many_there_are(line, visit):
    rows = [
        {"id": f"{n:016x}", "status": "dismissed", "train": str(n), "opened_at": line.now() - n // 7}
        for n in range(230)
    ]
    with line.opened():
        db.session.execute(insert(Incident), rows)
        db.session.commit()
    found, address = [], ["/incidents/"]
    while address:
        html = visit("CONTROL").get(unescape(address[0])).text
        found += re.findall(r'href="/incidents/([0-9a-f]{16})"', html)
        address = re.findall(r'href="([^"]*)">Older', html)
    assert found == [row["id"] for row in rows]


def test_a_report_that_was_taken_back_says_so_first_and_lends_no_times_to_the_next(line, visit, file_of):
    line.fixed = line.now()
    neral = Station(line, "NRL", has_desk=False)
    neral.despatches("101")
    pages = []
    for reason in ("A hoax", ""):
        neral.hears("101", cause="fire", hurt="hurt")
        pages += [link for link in neral.look().links if re.match(r"/incidents/\w", link)]
        line.wait(1)
        acknowledge_alarms(visit("CONTROL"))
        line.wait(2)
        if reason:
            neral.records("enter/report_withdrawn?train=101", reason=reason)
            line.wait(2)
    control, withdrawn = visit("CONTROL"), "Report of disablement taken back"
    assert f"Train 101: {withdrawn}" in control.get("/incidents/").text
    statuses = [row["Status"] for row in csv.DictReader(io.StringIO(control.get("/incidents.csv").text[1:]))]
    assert statuses == ["Breakdown, still open", withdrawn]
    assert f"<b>{withdrawn}</b>" in control.get(pages[0]).text
    assert is_in_order(file_of(pages[0])[0], withdrawn, "Someone is hurt")
    assert f"Alarm seen: Control {moment_text(line.now() - 120)} 1 " in file_of(pages[1])[0]


def test_the_line_is_not_free_while_another_train_still_blocks_it(line, visit, file_of):
    line.fixed, guard = line.now(), line.enrol("GUARD")
    line.despatch(followed=True)
    line.wait(16)
    line.despatch(train="205")
    first, second = line.advice(guard), line.advice(guard, train="205")
    visit().sync(first, second)
    line.enter("recovered", "NRL", "205")
    assert "Line recorded free Not recorded" in file_of(page_of(second))[0]
    line.wait(30)
    line.enter("recovered", "NRL", "101")
    assert f"Line recorded free {moment_text(line.now())} 30" in file_of(page_of(second))[0]


def test_moving_vehicles_were_last_reported_at_a_place_and_so_was_a_closed_breakdown(line, visit, file_of):
    neral = Station(line, "NRL", has_desk=False)
    neral.despatches("101")
    for km in ("3.4", "2.1"):
        neral.hears("101", cause="rolling", engine_km=km)
    (page,) = [link for link in neral.look().links if re.match(r"/incidents/\w", link)]
    assert "Train 101 was last reported at km 2.1." in file_of(page)[0]
    assert "As it now stands" in neral.look(page)
    neral.records("enter/recovered?train=101")
    assert "As last reported" in neral.look(page)


def test_a_report_whose_entry_was_taken_back_is_listed_as_taken_back(line, visit):
    neral = Station(line, "NRL", has_desk=False)
    neral.despatches("101")
    neral.hears("101", cause="fire")
    neral.takes_back()
    assert "Train 101: Report of disablement taken back" in visit("CONTROL").get("/incidents/").text
