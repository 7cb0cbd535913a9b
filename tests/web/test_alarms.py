"""Who is told, of what, and until when."""

import pytest

from crewapp.clock import system_clock
from harness.breakdowns import acknowledge_alarms, alarms_of

pytestmark = pytest.mark.both_databases

LISTENERS = ("SM-NRL", "SM-JTT", "CONTROL")


def test_an_advice_rings_at_both_ends_and_control_until_each_has_seen_it(line, visit):
    line.fixed = system_clock()
    line.despatch()
    advice = line.advice(line.enrol("GUARD"))
    visit().sync(advice, advice)

    def news():
        return (
            visit().post("/api/v1/standing", json={"digests": [advice.digest]}).json["known"][advice.digest]
        )

    assert [alarms_of(visit(who)) for who in LISTENERS] == [
        ["Advice: train 101 is disabled At km 3.4. Engine gives no power."]
    ] * 3
    assert (alarms_of(visit("SM-WTP")), news()) == ([], {})
    acknowledge_alarms(visit("SM-JTT"))
    assert [len(alarms_of(visit(who))) for who in LISTENERS] == [1, 0, 1]
    assert (news()["seen_at"], news()["seen_station"]) == (line.now(), "JTT")


def test_another_station_cannot_silence_it(line, visit):
    visit().sync(line.advice(None))
    heard = visit("SM-NRL").get("/api/v1/alarms").json
    token = visit("SM-AIT").hidden_fields("/station/")["csrf_token"]
    visit("SM-AIT").post(
        f"/api/v1/alarms/{heard['alarms'][0]['id']}", json={}, headers={"X-CSRFToken": token}
    )
    assert len(alarms_of(visit("SM-NRL"))) == 1


def test_a_breakdown_entered_at_one_end_rings_at_the_other(line, visit):
    line.despatch()
    line.enter("disabled", "NRL", "101")
    assert [len(alarms_of(visit(who))) for who in LISTENERS] == [0, 1, 1]


@pytest.mark.parametrize(("goods", "allowance"), [(False, 10), (True, 20)])
def test_an_overdue_train_rings_and_prompts_the_call_of_6_04(line, visit, goods, allowance):
    line.fixed = system_clock()
    line.change_section("NRL-JTT", running_minutes="20")
    line.despatch(goods=goods)
    line.wait(20 + allowance - 1 / 60)
    assert alarms_of(visit("SM-JTT")) == []
    line.wait(1 / 60)
    for who in LISTENERS:
        assert alarms_of(visit(who)) == [
            "Train 101 is overdue JTT must tell NRL and Control at once (rule 6.04)."
        ]
    acknowledge_alarms(visit("SM-JTT"))
    assert [len(alarms_of(visit(who))) for who in LISTENERS] == [1, 0, 1]
    line.enter("arrive", "JTT", "101")
    assert [alarms_of(visit(who)) for who in LISTENERS] == [[]] * 3
