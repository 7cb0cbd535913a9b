"""Two separate servers, sent their requests at the same instant."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select

from crewapp.register.models import Authority
from harness.breakdowns import page_of
from harness.servers import gunicorn
from harness.visitor import Visitor, despatch_form, forwarding_to

pytestmark = pytest.mark.slow
SECTION = "/sections/NRL-JTT"


class Racer:
    def __init__(self, server, staff_number):
        self.visitor = Visitor(forwarding_to(server.port)).sign_in(staff_number)
        self.token = self.visitor.hidden_fields("/station/")
        self.visitor.checks_html = False

    def sending(self, *requests):
        return lambda: [
            self.visitor.post(address, data=self.token | fields).status_code for address, fields in requests
        ][-1]


def race(*runners):
    start = threading.Barrier(len(runners))

    def run(runner):
        start.wait()
        return runner()

    with ThreadPoolExecutor() as pool:
        return sorted(pool.map(run, runners))


@pytest.mark.both_databases
@pytest.mark.parametrize(
    "races", [6, pytest.param(45, marks=pytest.mark.full), pytest.param(200, marks=pytest.mark.long)]
)
def test_every_race_gives_exactly_one_authority_and_the_numbers_have_no_gap_or_repeat(line, crewapp, races):
    line.leave_the_demonstration()
    with (
        gunicorn(line.folder, line.url, "--workers", "1") as one,
        gunicorn(line.folder, line.url, "--workers", "1") as other,
    ):
        first = {station: Racer(one, f"SM-{station}") for station in ("NRL", "JTT")}
        second = {station: Racer(other, f"SM-{station}") for station in ("NRL", "JTT")}
        for number in range(races):
            here = line.state().staff.at
            asking = [
                (f"{SECTION}/despatch", despatch_form(f"{number}{side}", request_id=f"{number}{side}"))
                for side in "AB"
            ]
            if number % 3 == 0:  # A double tap
                assert race(first[here].sending(asking[0]), second[here].sending(asking[0])) == [303, 303]
            elif number % 3 == 1:  # Two desks at one station
                assert race(first[here].sending(asking[0]), second[here].sending(asking[1])) == [303, 409]
            else:  # Both stations claim the staff that is on its way, and despatch a train
                line.enter("staff_sent", here)
                claim = (f"{SECTION}/enter/staff_received", {})
                assert race(
                    first["NRL"].sending(claim, asking[0]), second["JTT"].sending(claim, asking[1])
                ) == [303, 409]
            (live,) = line.rows(select(Authority).where(Authority.status == "issued"))
            line.enter("withdraw", live.station_code, live.train)
        assert len(line.rows(select(Authority.id))) == races

        # A station's two sections draw on one series of numbers.
        line.enter("staff_sent", line.state().staff.at)
        line.enter("staff_received", "JTT")
        for _ in range(20):
            both = [
                (f"/sections/{section}/despatch", despatch_form("7", is_here=True))
                for section in ("NRL-JTT", "JTT-WTP")
            ]
            assert race(first["JTT"].sending(both[0]), second["JTT"].sending(both[1])) == [303, 303]
            for section in ("NRL-JTT", "JTT-WTP"):
                line.enter("withdraw", "JTT", "7", section)
    papers = line.rows(select(Authority))
    for station, count in Counter(paper.station_code for paper in papers).items():
        assert sorted(paper.serial for paper in papers if paper.station_code == station) == list(
            range(1, count + 1)
        )
    assert crewapp("audit", "--data", line.folder, url=line.url).exit_code == 0


@pytest.mark.both_databases
def test_settling_an_advice_while_another_of_its_incident_comes_in_never_deadlocks(line):
    line.leave_the_demonstration()
    with gunicorn(line.folder, line.url) as server:
        master, phone = Racer(server, "SM-NRL"), Visitor(forwarding_to(server.port))
        for number in range(25):
            first = line.advice(None, train=str(number))
            phone.sync(first)
            again = line.advice(
                None, train=str(number), incident=first.document["incident"], seq=2, engine_km="4.4"
            )
            settling = master.sending((page_of(first), {"train": "dismiss", "reason": "No such train"}))
            assert race(
                settling,
                lambda again=again: phone.post("/api/v1/sync", json={"records": [again.text]}).status_code,
            ) == [200, 303]
