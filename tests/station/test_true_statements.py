"""A station's screen says only what is so."""

import pytest
from sqlalchemy import select

from crewapp.cli import serving
from crewapp.clock import moment_text
from crewapp.register.models import Entry, Record
from harness.breakdowns import alarms_of, page_of
from harness.installation import Installation


def test_a_late_arrival_cannot_be_before_its_departure(line, station):
    jumapatti, earlier = station("JTT", has_desk=False), moment_text(line.now())
    line.wait(20)
    line.despatch()
    line.wait(30)
    answer = jumapatti.fill("enter/arrive?train=101", complete="yes", happened_at=earlier)
    assert not answer.is_recorded
    assert "cannot have arrived before" in answer


def test_the_report_of_a_lost_staff_is_on_the_next_page(either):
    neral = either("NRL")
    (report,) = [one for one in neral.records("enter/staff_lost", reason="Mislaid").links if "report" in one]
    if neral.desk:
        neral.sync()
        assert "Mislaid" in neral.desk.visit(report)["print"]


def test_a_train_that_is_known_only_by_its_advice_has_no_time_of_leaving(either):
    jumapatti, water_pipe = either("JTT"), either("JTT", "JTT-WTP")
    assert jumapatti.hears("101", holds="staff", insisting=True).is_recorded
    assert "left at" not in jumapatti.look()
    water_pipe.despatches("102")
    assert "left at" in water_pipe.look()


@pytest.mark.parametrize(
    ("address", "answers"),
    [
        ("enter/staff_received", {"brought": "sent"}),
        ("advice", {"train": "9", "holds": "none", "cause": "fire"}),
        ("/station/charge", {"taken_by": "The night man", "agreed": True}),
    ],
)
def test_a_form_that_is_sent_twice_counts_once_and_shows_no_error(line, either, address, answers):
    line.enter("staff_sent", "NRL")
    jumapatti = either("JTT")
    form = jumapatti.look(address)
    assert jumapatti.send(address, form, **answers).is_recorded
    at_once = jumapatti.send(address, form, **answers)
    jumapatti.sync()
    kept = [len(line.rows(select(table))) for table in (Entry, Record)]
    for screen in (at_once, jumapatti.send(address, form, **answers)):
        assert "Already recorded" in screen
        assert "Nothing was saved" not in screen
    jumapatti.sync()
    assert [len(line.rows(select(table))) for table in (Entry, Record)] == kept


def test_help_that_is_sent_twice_leads_to_its_paper(line, either):
    line.despatch(followed=True)
    neral, address = either("NRL"), "assist?train=101"
    neral.hears("101")
    form = neral.look(address)
    for _tap in range(2):
        assert "What to hand over" in (
            handed := neral.send(address, form, train="LE1", escort="assistant", cause="derailed")
        )
    assert "At most, by day 15 km/h At most, at night or in poor light 10 km/h" in handed


def test_an_advice_that_is_dismissed_twice_shows_no_error(line, visit):
    visit().sync(advice := line.advice(None))
    master = visit("SM-NRL")
    sent = master.hidden_fields(page_of(advice)) | {"train": "dismiss", "reason": "A hoax"}
    assert [master.post(page_of(advice), data=sent).status_code for _tap in range(2)] == [303, 303]


def test_an_arrival_that_was_taken_back_is_not_held_against_the_true_one(either):
    jumapatti = either("JTT")
    jumapatti.takes_in("101", "staff", insisting=True)
    jumapatti.takes_back()
    assert "was recorded in here" not in jumapatti.fill(
        "enter/arrive", train="101", holds="staff", complete="yes"
    )


def test_the_despatch_button_and_its_page_say_where_the_train_goes(either):
    neral = either("NRL")
    assert "Despatch a train Neral → Jumapatti" in neral.look("/station/")
    assert "Despatch a train Neral → Jumapatti" in neral.look("despatch")


def test_restarting_the_demonstration_enters_nothing(tmp_path, crewapp, monkeypatch):
    monkeypatch.setattr(serving.Server, "run", lambda _server: None)
    monkeypatch.setattr(serving, "_require_free", lambda _host, _port: None)
    folder = tmp_path / "demo"
    assert crewapp("demo", "--data", folder).exit_code == 0
    line = Installation(folder)
    line.enter("arrive", "JTT", "52103")
    before = line.rows(select(Entry.hash))
    assert crewapp("demo", "--data", folder).exit_code == 0
    assert line.rows(select(Entry.hash)) == before
    assert not (folder / "sample-ticket.pdf").exists()
    line.close()


def test_the_irregularity_after_a_restatement_says_what_it_is_about(line, station):
    neral = station("NRL")
    neral.despatches("101")
    line.enter("reconcile", "NRL")
    neral.sync()
    assert "made entries that were not known when the section was restated" in neral.look()


@pytest.mark.parametrize(("cause", "is_engines"), [("parted", False), ("no-power", True)])
def test_a_parted_trains_place_is_not_called_the_engines(line, visit, cause, is_engines):
    line.despatch(train="101")
    advice = line.advice(line.enrol("GUARD"), cause=cause)
    visit().sync(advice)
    page = visit("SM-NRL").read(page_of(advice))
    assert ("Engine at km or post 3.4" in page, "Front of the rear portion, km 3.4" in page) == (
        is_engines,
        not is_engines,
    )


def test_a_station_with_no_link_is_not_told_that_the_other_end_knows_of_a_breakdown(station):
    neral = station("NRL")
    neral.despatches("101")
    assert "at both stations" not in neral.look("enter/disabled", train="101")


def test_the_base_is_warned_before_it_records_a_train_as_starting_back(line, either):
    line.despatch("AIT", "101", "AIT-KNH")
    line.enter("arrive", "KNH", "101", "AIT-KNH")
    ait = either("AIT", "AIT-KNH")
    assert "When it starts back from Konch" in ait.look()
    form = ait.look("enter/depart?train=101")
    assert ("Train 101 · At Konch" in form, "only if Konch has told you" in form) == (True, True)


def test_an_authority_that_can_no_longer_be_used_says_so_before_it_is_handed_over(line, either):
    line.despatch(followed=True)
    line.wait(16)
    neral = either("NRL")
    neral.authorises("103", followed=True)
    neral.records("enter/disabled?train=101")
    hand_over = next(link for link in neral.look().links if link[-1].isdigit() and "/entries/" in link)
    for screen in (neral.look(), neral.look(hand_over)):
        assert ("Do not let train 103 leave." in screen, "Record its departure" in screen) == (True, False)
        assert ("Record the departure" in screen, "data-code" in screen.html) == (False, False)
        assert neral.address("enter/withdraw", train="103") in screen.links


def test_taking_back_one_of_two_impossible_entries_does_not_say_that_something_rested_on_it(either):
    neral = either("NRL")
    for train in ("105", "106"):
        neral.takes_in(train, "ticket", insisting=True)
    assert "on the strength" not in neral.takes_back()


def test_he_reads_a_typed_sms_for_injuries_himself_and_its_words_are_kept(line, either, settled):
    line.despatch(train="51821", followed=True)
    neral, sms = either("NRL"), "51821 derailed at km 2/2, 2 passengers injured,\nsend ART. Guard"
    form = neral.pastes(sms)
    assert "Choose one." in neral.send("advice", form, cause="derailed", sms=sms)
    assert neral.send("advice", form, cause="derailed", hurt="hurt", sms=sms).is_recorded
    assert not settled(neral).irregular
    assert "2 passengers injured, send ART" in neral.look()


def test_masts_the_wrong_way_round_are_questioned_and_the_nearer_leads_the_paper(line, either):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101", engine_km="2/0", rear_km="2/2")
    relief = {"train": "LE1", "escort": "assistant"}
    assert not neral.fill("assist?train=101", **relief).is_recorded
    assert "Stop short of km 2/0" in neral.records("assist?train=101", **relief, ends_checked=True)


def test_help_is_said_to_be_able_to_go_from_the_other_end_only_when_it_can(line, either):
    line.despatch(followed=True)
    line.enter("disabled", "NRL", "101")
    jumapatti = either("JTT")
    assert "Help can go from Neral" in jumapatti.look()
    jumapatti.records("enter/irregularity", reason="Two staffs")
    assert "Help can go" not in jumapatti.look()


def test_the_paper_says_that_its_place_came_by_word_and_the_trains_arrival_stays_in_view(line, either):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101")
    assert "Word of mouth" in neral.records("assist?train=101", train="LE1", escort="assistant")
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    neral.takes_in("LE1", "staff")
    assert "enter/arrive?train=101" in neral.look().html.split("other entries about this train")[-2]


def test_a_staff_found_at_the_far_end_does_not_cancel_the_bases_manuscript_authority(line, either, settled):
    line.enter("staff_lost", "AIT", section="AIT-KNH")
    line.enter("authorise", "AIT", "101", "AIT-KNH")
    konch = either("KNH", "AIT-KNH")
    assert not konch.records("enter/staff_found").was_questioned
    assert settled(konch).waiting.train == "101"
    line.enter("depart", "AIT", "101", "AIT-KNH")


def test_no_vehicles_are_said_to_be_left_once_that_arrival_is_taken_back(line, either, visit, settled):
    line.despatch(followed=True)
    jumapatti = either("JTT")
    line.wait(25)
    jumapatti.takes_in("101", "ticket", complete="no")
    settled(jumapatti)
    visit("SM-NRL").submit(
        "/sections/NRL-JTT/assist?train=101",
        train="LE1",
        escort="none",
        engine_km="3.4",
        cause="parted",
        clear_to="NRL",
        ready=True,
        way_checked=True,
    )
    assert settled(jumapatti).waiting.assists == "101"
    jumapatti.takes_back()
    state = settled(jumapatti)
    assert (state.irregular, state.in_trouble) == (True, None)
    assert any("Taken back at JTT: Arrived incomplete 101." in alarm for alarm in alarms_of(visit("SM-NRL")))


def test_an_alarm_does_not_say_that_someone_is_hurt_once_that_is_corrected(line, either, visit, settled):
    line.despatch(followed=True)
    neral = either("NRL")
    for hurt in ("hurt", "nobody-hurt"):
        neral.hears("101", hurt=hurt)
        settled(neral)
        assert ("Someone is hurt" in " ".join(alarms_of(visit("CONTROL")))) == (hurt == "hurt")


def test_vehicles_left_after_a_rescue_are_not_said_to_have_an_engine(line, either):
    line.despatch(followed=True)
    neral = either("NRL")
    neral.hears("101")
    neral.records("assist?train=101", train="LE1", escort="assistant")
    neral.records("enter/depart?train=LE1", acknowledged_by="Its Loco Pilot")
    neral.takes_in("LE1", "staff")
    neral.takes_in("101", "ticket", complete="no")
    handed = neral.records("assist?train=101", train="LE2", escort="none")
    assert ("Front of the rear portion" in handed, "Engine gives no power" in handed) == (True, False)


def test_in_an_outage_a_desk_calls_overdue_only_a_train_that_it_would_have_seen_come(line, station):
    neral, far = station("NRL"), station("JTT")
    neral.despatches("1")
    neral.sync()
    far.sync()
    line.wait(120)
    assert ("Overdue" in neral.look(), "No word of its arrival" in neral.look()) == (False, True)
    assert "Overdue" in far.look()
    far.sync()
    neral.sync()
    assert "Overdue" in neral.look()
