"""An adjacent line that may be obstructed, and vehicles that are moving by themselves, as a station hears of them."""

import pytest

from harness.breakdowns import acknowledge_alarms, alarms_of, page_of

FOULED, ROLLING = "The adjacent line may be obstructed", "Vehicles are moving by themselves"
SMS = f"Nobody is hurt\n{FOULED}\nTrain 101 km 8.4 AIT-KNH Ait-Konch\nDerailment\n#7K2-M9Q"
NEWS = pytest.mark.parametrize(
    ("fields", "words"),
    [({"beside": "beside-fouled"}, FOULED), ({"cause": "rolling"}, ROLLING)],
    ids=["beside", "rolling"],
)


@pytest.fixture(autouse=True)
def running(line):
    line.despatch("AIT", "101", "AIT-KNH")


def rings_with(visitor, words):
    return any(words in alarm.replace(" of train 101", "") for alarm in alarms_of(visitor))


@NEWS
@pytest.mark.parametrize("signer", ["GUARD", None])
def test_an_advice_says_so_in_the_alarm_and_on_the_pages(line, visit, signer, fields, words):
    advice = line.advice(signer and line.enrol(signer), section="AIT-KNH", hurt="hurt", **fields)
    visit().sync(advice)
    master = visit("SM-AIT")
    assert alarms_of(master)[0].startswith("Someone is hurt. ")
    assert rings_with(master, words)
    title = "Warning of vehicles moving by themselves" if words == ROLLING else "Advice of disablement"
    assert f"{title} Someone is hurt {words}" in master.read(page_of(advice))
    assert words in master.read("/sections/AIT-KNH")


def test_a_line_that_is_not_obstructed_is_on_the_advice_and_in_no_alarm(line, visit):
    visit().sync(advice := line.advice(line.enrol("GUARD"), section="AIT-KNH", beside="beside-free"))
    assert "The adjacent line is not obstructed" in visit("SM-AIT").read(page_of(advice))
    assert not rings_with(visit("SM-AIT"), "adjacent")


@NEWS
def test_a_correction_that_adds_it_rings_again(line, visit, fields, words):
    guard, master = line.enrol("GUARD"), visit("SM-AIT")
    visit().sync(first := line.advice(guard, section="AIT-KNH"))
    acknowledge_alarms(master)
    visit().sync(line.advice(guard, section="AIT-KNH", incident=first.document["incident"], seq=2, **fields))
    assert rings_with(master, words)


@NEWS
@pytest.mark.parametrize("order", [1, -1])
def test_where_two_of_the_crew_differ_the_graver_word_holds(line, visit, order, fields, words):
    calm = {"section": "AIT-KNH", "beside": "beside-free", "cause": "derailed"}
    advices = [line.advice(line.enrol("GUARD"), **calm), line.advice(line.enrol("LP"), **calm | fields)]
    visit().sync(*advices[::order])
    assert words in visit("SM-AIT").read("/sections/AIT-KNH")
    assert rings_with(visit("SM-AIT"), words)


@NEWS
def test_an_unsigned_correction_does_not_silence_it(line, visit, fields, words):
    visit().sync(first := line.advice(None, section="AIT-KNH", **fields))
    visit().sync(line.advice(None, section="AIT-KNH", engine_km="5", replaces=bytes.fromhex(first.digest)))
    assert rings_with(visit("SM-AIT"), words)


def test_an_sms_says_so_at_the_station_and_rings_at_control(either, settled, visit):
    ait = either("AIT", "AIT-KNH")
    form = ait.pastes(SMS)
    assert form.as_filled()["beside"] == "beside-fouled"
    assert FOULED in ait.send("advice", form)
    assert FOULED in ait.look("assist", train="101")
    settled(ait)
    assert rings_with(visit("CONTROL"), FOULED)


def test_later_word_keeps_it_until_he_is_told_that_the_line_is_free(either):
    ait = either("AIT", "AIT-KNH")
    ait.send("advice", ait.pastes(SMS))
    assert ait.look("advice", train="101").as_filled()["beside"] == "beside-fouled"
    ait.records("advice", train="101", engine_km="9.1", cause="derailed")
    assert FOULED in ait.look("assist", train="101")
    ait.records("advice", train="101", engine_km="9.1", cause="derailed", beside="beside-free")
    assert FOULED not in ait.look("assist", train="101")


@NEWS
def test_word_of_mouth_rings_each_time_that_it_is_news(station, visit, fields, words):
    ait, control = station("AIT", "AIT-KNH", has_desk=False), visit("CONTROL")
    rang = []
    for said in (fields, fields, {"beside": "beside-free"}, fields):
        assert ait.hears("101", **said).is_recorded
        rang.append(rings_with(control, words))
        acknowledge_alarms(control)
    assert rang == [True, False, False, True]


@NEWS
def test_a_desk_says_so_when_it_scans_the_advice(line, station, fields, words):
    ait = station("AIT", "AIT-KNH")
    advice = line.advice(line.enrol("GUARD"), section="AIT-KNH", **fields)
    ait.desk.scan(advice.text, "guard")
    address = ait.address("advice", scanned=advice.digest)
    assert f"Genuine {words}" in ait.look(address)
    assert words in ait.records(address)


def test_a_memo_that_adds_only_the_adjacent_line_rings(line, visit):
    guard, master = line.enrol("GUARD"), visit("SM-AIT")
    visit().sync(first := line.advice(guard, section="AIT-KNH"))
    acknowledge_alarms(master)
    said = {name: value for name, value in first.document.items() if name not in ("kind", "id")}
    visit().sync(line.write("memo", guard, **said | {"seq": 2, "beside": "beside-fouled"}))
    assert rings_with(master, FOULED)


def test_a_desk_keeps_it_when_it_matches_a_waiting_advice_to_a_train(line, visit, station):
    visit().sync(advice := line.advice(None, section="AIT-KNH", train="1010", beside="beside-fouled"))
    ait = station("AIT", "AIT-KNH")
    address = ait.address("enter/advice_settled", advice=advice.document["incident"].hex(), train="101")
    assert FOULED in ait.records(address, reason="A slip in its number")
