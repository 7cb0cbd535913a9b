"""A whole rescue, with a correction, a desk's outage and a phone whose clock is wrong."""

import os
from typing import Any

from sqlalchemy import select

from crewapp.register.alarms import alarm_book, control_notes
from crewapp.register.database import db
from crewapp.register.models import Alarm, AlarmAct, Incident, Person
from crewapp.signing import code
from harness.installation import Installation
from harness.stations import Station
from harness.visitor import Visitor

# 14:00 in India.
_AFTERNOON = 1_798_187_400
_SLOW_BY = 3600


class CrewPhone:
    """Writes records in order, and sends them when it is told to."""

    def __init__(self, line: Installation, person: str, slow_by: int = 0) -> None:
        self.line, self.key, self.slow_by = line, line.enrol(person), slow_by
        self.incident, self.seq, self.unsent = os.urandom(8), 0, list[code.Code]()

    def write(self, kind: str, **fields: Any) -> code.Code:
        self.seq += 1
        clock = {"at": self.line.now() - self.slow_by} | ({"drift": -self.slow_by} if self.slow_by else {})
        own = {"incident": self.incident, "seq": self.seq}
        self.unsent.append(self.line.write(kind, self.key, **own | clock | fields))
        return self.unsent[-1]

    def answers(self, *steps: str) -> None:
        """Each is a step and its answer, such as "protect done"."""
        for step, answer in map(str.split, steps):
            self.write("step", step=step, answer=answer)

    def send(self) -> None:
        assert set(Visitor(self.line.app).sync(*self.unsent)) == {"stored"}
        self.unsent = []


def _answer(line: Installation, kind: str, person: str, act: AlarmAct, called: str = "") -> None:
    with line.opened():
        alarm = db.session.scalars(select(Alarm).where(Alarm.kind == kind)).one()
        alarm_book.answer(alarm, db.session.get_one(Person, person), act, called)
        db.session.commit()


def rescue(line: Installation) -> str:
    """Train 52101 leaves Neral at 14:00, stops at 14:12 and is back at 15:20. Returns its incident's id."""
    line.fixed, line.ahead = _AFTERNOON, 0
    neral = Station(line, "NRL", has_desk=True)
    guard, pilot = CrewPhone(line, "GUARD"), CrewPhone(line, "LP", _SLOW_BY)
    pilot.incident, incident = guard.incident, guard.incident.hex()
    neral.despatches("52101", followed=True)
    neral.sync()
    line.wait(12)
    guard.answers("trouble disabled", "plan guard")
    line.wait(1)
    guard.answers("protect done", "leave-van done", "first-lay-rear yes", "first-lay-rear back")
    pilot.answers("plan loco-pilot", "protect done", "first-secure done")
    line.wait(9)
    guard.answers("first-lay-rear yes")
    line.wait(3)
    says = {
        "train": "52101",
        "section": "NRL-JTT",
        "to": "JTT",
        "cause": "no-power",
        "note": "No power, air pressure falling",
        "rear_metres": [250, 500, 510],
        "holds": "ticket",
        "role": "guard",
    }
    advice = guard.write("advice", engine_km="3.4", rear_km="3.2", **says)
    guard.send()
    line.wait(1)
    _answer(line, "advice", "CONTROL", "seen")
    line.wait(2)
    _answer(line, "advice", "CONTROL", "unreached", "NRL")
    line.wait(1)
    _answer(line, "advice", "CONTROL", "told", "NRL")
    _answer(line, "advice", "SM-NRL", "seen")
    guard.answers("advice reached")
    for words, to in (("Send the shunting engine", "NRL"), ("The shed has been told", "")):
        line.wait(1)
        with line.opened():
            controller = db.session.get_one(Person, "CONTROL")
            control_notes.add(db.session.get_one(Incident, incident), controller, words, to, "")
    line.wait(1)
    _answer(line, "control-order", "SM-NRL", "done")
    guard.answers("changed particulars")
    corrects = {"replaces": bytes.fromhex(advice.digest), "was_km": "3.4"}
    guard.write("advice", engine_km="2.4", rear_km="2.2", **says | corrects)
    guard.send()
    # Neral's link fails after this.
    neral.sync()
    line.wait(6)
    neral.records("assist?train=52101", train="LE7", escort="assistant")
    line.wait(2)
    neral.records("enter/depart?train=LE7", acknowledged_by="R. Pawar")
    line.wait(15)
    guard.answers("wait-out help", "recalled done")
    pilot.answers("help-arrives done")
    line.wait(25)
    neral.takes_in("LE7", "staff", assists="52101", insisting=True)
    neral.takes_in("52101", "ticket", insisting=True)
    line.wait(30)
    guard.send()
    pilot.send()
    neral.sync()
    return incident
