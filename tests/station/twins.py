"""One short day on the simulated railway, worked twice with a difference that should not matter.

A day is a few episodes, which are the same in both twins. A slip or a note is made in a spare minute, in which the
plain twin does nothing, so its own rows in the log are known by their time.
"""

import difflib
import random
from dataclasses import dataclass

from click.testing import CliRunner
from sqlalchemy import func, select

from crewapp.cli import main
from crewapp.clock import moment_text
from crewapp.register.models import Desk, Entry, Record
from crewapp.signing import code
from harness.stations import WORD
from harness.visitor import Visitor
from tests.station.railway import HOLDINGS, RUNNING, Train
from tests.station.sights import Onlooker
from tests.station.working_day import Day

_WITH_TICKETS = ("staff-ticket", "pilot-guard")


@dataclass(frozen=True)
class Difference:
    name: str
    # "slip", "noise", "door" or "order"
    kind: str
    # The episode that it is aimed at. With none, the seed chooses.
    episode: str = ""
    systems: tuple[str, ...] = tuple(HOLDINGS)
    # Whether the base and the far end have a desk. With none, the seed chooses.
    desks: tuple[bool, bool] | None = None
    adds_entries: bool = False


DIFFERENCES = (
    Difference("a wrong advice over a heard one", "slip", "breakdown"),
    Difference("a wrong number", "slip", "two_trains"),
    Difference("which desk reports first", "order", "breakdown", desks=(True, True)),
    Difference("a wrong advice over a signed one", "slip", "breakdown"),
    Difference("wrong entries", "slip"),
    Difference("diary notes", "noise", "staff_goes_unrecorded", ("staff-ticket",), (True, True)),
    Difference("diary notes", "noise", "breakdown"),
    Difference("the scanner", "door", "two_trains", _WITH_TICKETS),
    Difference("a queued scan", "door", "", _WITH_TICKETS, adds_entries=True),
    Difference("the desk", "door", desks=(True, True)),
    Difference("a wrong scan", "slip", "two_trains", _WITH_TICKETS, (False, False)),
    Difference(
        "booked complete, and scanned incomplete", "door", "train_parts", _WITH_TICKETS, adds_entries=True
    ),
    Difference("a restore from a backup", "noise"),
)


def difference_of(seed):
    return DIFFERENCES[seed % len(DIFFERENCES)]


class Twin(Day):
    def __init__(self, line, seed, *, differs):
        self.difference = difference_of(seed)
        # What only one twin does draws on its own chance, so that the day itself stays the same.
        self.differs, self.whim = self.difference.name if differs else "", random.Random(seed)
        self.spare_minutes, self.misnumbered, self.numbers = set(), set(), []
        self.signed_advices, self.queued, self.seen, self.asked = [], [], {}, []
        self.reported = {}
        pilot = Visitor(line.app).sign_in("PILOT")
        pilot.checks_html = False
        system = self.whim.choice(self.difference.systems)
        super().__init__(line, pilot, seed, system=system, desks=self.difference.desks)
        self.base, self.far = self.ends.values()
        self.phones = {code: line.enrol(f"SM-{code}") for code in self.ends}
        self.guards_phone = line.enrol("GUARD")
        self.onlooker = Onlooker(self)

    def sync(self):
        ends = list(self.ends.values())
        for end in reversed(ends) if self.differs == "which desk reports first" else ends:
            if end.desk:
                end.desk.has_link = end.has_link
                # Reports are most of a day's cost, so none is made that could carry nothing either way.
                if end.has_link and self.reported.get(end.code) != self.news_for(end):
                    end.sync()
                    self.reported[end.code] = self.news_for(end)

    def news_for(self, end):
        heard = select(func.count()).where(Desk.heard_at == self.now)
        counts = heard.union_all(*(select(func.count()).select_from(table) for table in (Entry, Record)))
        return self.now, len(end.desk.entries), self.installation.rows(counts)

    def enter(self, end, address, **answers):
        screen = super().enter(end, address, **answers)
        if screen.was_questioned and self.difference.kind != "door":
            self.asked.append(f"{moment_text(self.now)} {end.code} {address}")
        return screen

    def look(self, moment, *, prints=False):
        """In an outage the twins have not yet differed."""
        if self.base.has_link:
            # The desk that reports first learns only at its next report that the other is in touch.
            self.sync()
            self.sync()
            self.tell("LOOK:", moment)
            seen = self.onlooker.screens() | (self.onlooker.prints() if prints else {})
            seen["questions: of true entries"], self.asked = self.asked, []
            self.seen[f"{moment_text(self.now)[-5:]} {moment}"] = seen

    # The differences

    def spare_minute(self, deeds=None):
        """Does the one of `deeds` that is named after this twin's difference. Notes are written in any such minute."""
        self.installation.wait(1)
        self.spare_minutes.add(moment_text(self.now)[-5:])
        if deed := (
            {"diary notes": self.writes_notes, "a restore from a backup": self.is_restored} | (deeds or {})
        ).get(self.differs):
            # He may slip with the other desk in touch, or while it is silent.
            self.sync() if self.whim.random() < 0.5 else None
            deed()
            self.sync()
        self.installation.wait(1)

    def writes_notes(self, end=None):
        end, count = end or self.whim.choice((self.base, self.far)), self.whim.randint(17, 20)
        self.tell(end.code, "writes", count, "notes")
        form = end.look("enter/note")
        for number in range(count):
            assert end.send("enter/note", form, reason=f"Lamp {number} trimmed", request_id="").is_recorded

    def is_restored(self):
        """Once, from a backup that lacks nothing. Everyone signs in again, and Control confirms the section."""
        line = self.installation
        if (
            line.folder.name == "restored"
            or not self.base.has_link
            or (self.whim.random() < 0.5 and self.railway.line)
        ):
            return
        self.tell("the server is restored from a backup")
        self.sync()
        archive, folder = line.folder / "all.zip", line.folder / "restored"
        for command in (("backup", "--data", line.folder, archive), ("restore", "--data", folder, archive)):
            assert CliRunner().invoke(main, list(map(str, command))).exit_code == 0
        line.move_to(folder)
        for visitor, person in (
            *((end.visitor, f"SM-{end.code}") for end in self.ends.values()),
            (self.onlooker.control, "CONTROL"),
            (self.pilot, "PILOT"),
        ):
            visitor.application = line.app
            visitor.sign_in(person)
        for end in self.ends.values():
            if end.desk:
                end.desk.client.application = line.app
        self.sync()
        line.confirm_sections()

    def slips(self, end, what, address, answers):
        if end.fill(address, insisting=True, **answers).is_recorded:
            self.tell(end.code, "enters wrongly, and takes back:", what, address, answers)
            self.sync() if self.whim.random() < 0.7 else None
            end.takes_back()

    def scan(self, end, train, *, complete=True):
        """The record that a Station Master's phone signs when he scans this train's ticket and taps its arrival."""
        says, about = train.ticket.document, bytes.fromhex(train.ticket.digest)
        repeated = (
            {"section": self.section, "train": says["train"], "holds": says["kind"]} if "desk" in says else {}
        )
        self.tell(end.code, "scans the ticket of", train.number, "complete" if complete else "incomplete")
        return self.installation.write(
            "cancellation",
            self.phones[end.code],
            station=end.code,
            about=about,
            complete=complete,
            **repeated,
        )

    def deliver(self, *records):
        assert set(self.base.visitor.sync(*records)) <= {"stored", "duplicate"}
        self.sync()

    def scans_wrongly(self, end, train):
        self.deliver(self.scan(end, train))
        self.tell(end.code, "takes that back")
        end.takes_back()

    # The moves

    def authorises(self, number, written_as=""):
        """From the base, and on a ticket where there are tickets, so that the staff stays for the next episode."""
        self.wait(16 * 60)
        self.ask_the_other_end(self.base)
        assert not self.railway.forbids(self.base.code, self.now, speed=25, followed=True, kind="ordinary")
        with self.giver_at(self.base):
            answers = {"followed": "yes", "speed": "25", "pilot_code": self.desk_code}
            handed = self.base.records("despatch", train=written_as or number, **answers)
        self.tell(self.base.code, "authorises", number, f"as {written_as}" * bool(written_as))
        self.numbers += [number] * (number not in self.numbers)
        due = self.railway.due_to(followed=True, kind="ordinary")
        train = Train(number, self.base.code, self.far.code, due, self.now)
        train.ticket = code.read(handed.paper) if handed.paper else None
        self.railway.start(train)
        return train

    def sends(self, number, written_as=""):
        train = self.authorises(number, written_as)
        self.enter(self.base, self.base.follows("enter/depart", train=written_as or number))
        return train

    def comes_in(self, train, **more):
        """By the door that this twin uses. A scan that is queued is delivered late, or after he has typed it too."""
        end, ticket = self.ends[train.heading], getattr(train, "ticket", None)
        self.installation.wait(max(1, (train.left_at + RUNNING - self.now) / 60))
        self.spare_minute(
            {
                "wrong entries": lambda: self.slips(
                    end, *self.whim.choice(list(self.wrong_entries(end, train)))[:3]
                ),
                "a wrong scan": lambda: self.scans_wrongly(end, train),
            }
        )
        is_scanned = (
            ticket and end is self.far and self.differs in ("the scanner", "a queued scan", "a wrong scan")
        )
        record = self.scan(end, train) if is_scanned else None
        if self.difference.name == "a queued scan":
            self.wait(3 * 60)
            self.queued += [record] if record else []
            record = record if self.whim.random() < 0.5 else None
        if record:
            self.wait(60)
            self.deliver(record)
            self.railway.arrive(train)
            return
        end.is_at_desk = bool(end.desk) and (self.difference.name != "the desk" or bool(self.differs))
        self.arrives(train, **more)
        end.is_at_desk = bool(end.desk)

    def line_empties(self):
        while self.railway.line:
            if ready := self.railway.can_arrive():
                self.comes_in(ready[0])
                self.look(f"{ready[0].number} has come in")
            else:
                self.wait(60)
                self.a_train_moves()

    # The episodes

    def two_trains(self):
        """52103 may be sent as 52105 and corrected. Then the real 52105 goes."""
        is_the_difference = self.difference.name == "a wrong number"
        is_wrong = bool(self.differs) if is_the_difference else self.random.random() < 0.7
        self.sends("52103", "52105" * is_wrong)
        self.misnumbered |= {moment_text(self.now)} if is_the_difference else set()

        def corrects():
            self.tell(self.base.code, "corrects 52105 to 52103")
            address = self.base.follows("enter/renumber", train="52105")
            self.base.records(address, renamed="52103", reason="A slip")

        self.spare_minute({"a wrong number": corrects})
        if is_wrong and not is_the_difference:
            corrects()
        if self.railway.system == "one-train":
            self.line_empties()
        self.sends("52105")
        self.look("the real 52105 has left")
        self.line_empties()

    def is_reported(self, train):
        """At km 2.4, by word or by the Guard's signed advice."""
        name, end = self.difference.name, self.base
        is_signed = "signed" in name or ("heard" not in name and end.has_link and self.random.random() < 0.5)
        self.tell(train.number, "fails at km 2.4:", "signed" if is_signed else "heard")
        if is_signed:
            where = {"section": self.section, "engine_km": "2.4", "rear_km": "2.2"}
            self.signed_advices.append(
                self.installation.advice(self.guards_phone, train=train.number, **where)
            )
            self.deliver(self.signed_advices[-1])
        else:
            said = {"engine_km": "2.4", "cause": "no-power", "holds": f"train {train.number}"}
            self.enter(end, end.follows("advice"), train=train.number, **said)

    def breakdown(self):
        railway, base, train = self.railway, self.base, self.sends("52107")
        self.wait(10 * 60)
        self.is_reported(train)
        wrong = {"train": train.number, "engine_km": "4.9", "rear_km": "4.7", "cause": "derailed"}
        self.spare_minute(
            {
                f"a wrong advice over a {how} one": lambda: self.slips(base, "advice", "advice", wrong)
                for how in ("heard", "signed")
            }
        )
        self.look("it is reported disabled")
        is_one_train = railway.system == "one-train"
        with self.giver_at(base):
            asked = {"escort": "written" if is_one_train else "assistant", "pilot_code": self.desk_code}
            self.enter(base, base.follows("assist", train=train.number), train="RELIEF", **asked)
        self.wait(60)
        self.enter(base, base.follows("enter/depart", train="RELIEF"), acknowledged_by="Its Loco Pilot")
        train.heading = base.code if is_one_train else self.random.choice(list(self.ends))
        holds = ("relief-authority",) if is_one_train else HOLDINGS[railway.system][:1]
        railway.start(Train("RELIEF", base.code, train.heading, holds, self.now, 15, "relief"))
        self.tell("the relief engine leaves, and will take it to", train.heading)
        self.spare_minute()
        self.look("help has left")
        while railway.line:
            first = railway.nearest(train.heading)
            self.comes_in(first, assists=train.number if first.kind == "relief" else "no")

    def departure_is_forgotten(self):
        """The train in front fails before the second one's departure is recorded, and then gets going."""
        base, first = self.base, self.sends("52109")
        self.authorises("52111")
        self.wait(60)
        self.is_reported(first)
        self.spare_minute()
        self.tell("52111 had already left")
        self.enter(base, base.follows("enter/depart", train="52111", had_left="1"))
        self.look("52111 had already left")
        self.wait(60)
        self.enter(base, base.follows("enter/recovered", train=first.number))
        self.line_empties()

    def staff_goes_unrecorded(self):
        """The base forgets to record sending it, so the far end must have its word before using it."""
        self.wait(60)
        self.tell("the staff comes by road, and its sending was not recorded")
        self.base.has_link = False
        self.far.records("enter/staff_received", brought="road", insisting=True)
        self.sync()
        self.spare_minute({"diary notes": lambda: self.writes_notes(self.far)})
        self.links_are(up=True)
        self.look("the staff has come")
        self.far.records(self.far.follows("enter/nothing_coming"), **WORD)

    def train_parts(self):
        far, train = self.far, self.sends("52113")
        self.wait(RUNNING)
        address, answers = self.card_of(far, train), self.answers_for(train)
        self.tell(train.number, "comes in without its last vehicles")

        def books_it_in():
            self.enter(far, address, **answers | {"complete": "yes" if self.differs else "no"})
            if self.differs:
                self.deliver(self.scan(far, train, complete=False))

        self.spare_minute({self.differs: books_it_in})

    def links_are(self, *, up):
        self.tell("both links are", "up" if up else "down")
        self.base.has_link = self.far.has_link = up
        self.wait(60)

    def work(self):
        """One episode that leaves the staff at the base, on half of the days, and then the one that is aimed at."""
        usual = ["two_trains", *["departure_is_forgotten"] * (self.railway.system != "one-train")]
        last = self.difference.episode or self.random.choice([*usual, "breakdown"])
        others = [one for one in usual if one != last]
        episodes = [*self.random.sample(others, min(len(others), self.random.randint(0, 1))), last]
        if self.difference.kind == "order":
            self.links_are(up=False)
        for episode in episodes:
            getattr(self, episode)()
        if self.difference.kind == "order":
            self.links_are(up=True)
        self.spare_minute({"a queued scan": lambda: self.deliver(*self.queued)})
        self.look("the day is over", prints=True)


def what_differs(plain, other):
    """Each thing that differs, at the first moment that it does, as a diff."""
    found = {}
    for moment, seen in plain.seen.items():
        theirs = other.seen.get(moment)
        for what in sorted({*seen, *theirs}) if theirs else ():
            diff = list(difflib.unified_diff(seen.get(what, []), theirs.get(what, []), n=0, lineterm=""))
            if changed := [f"    {line}" for line in diff[2:] if not line.startswith("@@")]:
                found.setdefault(what, "\n".join([f"  {what}, at {moment}", *changed]))
    return list(found.values())
