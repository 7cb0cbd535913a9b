"""A day on a simulated railway, worked through the real forms at both ends, on desks, pages and paper.

Each Station Master asks for authorities whether or not they would be safe, and answers every question truly.
"""

import random
import re
from contextlib import contextmanager

from sqlalchemy import select

from crewapp.clock import moment_text
from crewapp.register.models import Alarm
from harness.stations import WORD, Station
from tests.station.railway import HOLDINGS, RUNNING, Railway, Train

NUMBERS = ("52101", "52102", "52103", "52104", "LE", "6713")
DESCRIBED = {
    "ordinary": {},
    "goods": {"goods": True, "double_headed": True},
    "material": {"stops_in_section": True},
    "rear engine through": {"banker": "through"},
    "rear engine returns": {"banker": "returns"},
}
KINDS = {
    "staff-ticket": ("ordinary", *DESCRIBED),
    "pilot-guard": ("ordinary", "goods", "material"),
    "one-train": ("ordinary", "goods"),
}


class End(Station):
    has_link = True
    # While a station with no desk has no link: what it has written down, as (address, answers).
    book = None

    def cards(self):
        """Each train on its screen, with the station that it is said to have left."""
        found = re.findall(r"(?s)<h2>Train ([^<]*)</h2>.*?(\w+)(?: → |, and back)", self.look().html)
        return dict(found)

    def follows(self, path, **query):
        """He can only make an entry that his screen offers."""
        address, screen = self.address(path, **query), self.look()
        assert address in screen.links, f"{self.code} is not offered {address}: {screen.text}"
        return address


class Day:
    def __init__(self, line, pilot, seed, *, is_ordinary=False, system="", desks=None):
        """The seed chooses the system, and which stations have a desk, unless they are given."""
        self.installation, self.pilot, self.is_ordinary = line, pilot, is_ordinary
        self.random, self.story, self.questions = random.Random(seed), [], 0
        system = system or tuple(HOLDINGS)[seed % 3]
        base, far = f"A{seed}", f"B{seed}"
        self.section = line.add_section(base, far)
        line.change_section(self.section, system=system)
        if system == "pilot-guard":
            line.enter("depute", base, section=self.section, pilot_guard="PILOT")
        self.railway = Railway(system, base, far, ("station", base))
        desks = desks or [self.random.random() < 0.75 for _end in (base, far)]
        self.ends = {
            code: End(line, code, self.section, has_desk=has_desk)
            for code, has_desk in zip((base, far), desks, strict=True)
        }
        for end in self.ends.values():
            end.visitor.checks_html = False
        self.desk_code = pilot.get("/api/v1/me").json["desk_code"]
        self.note = ""
        self.tell(system, {code: "desk" if end.desk else "pages" for code, end in self.ends.items()})

    @property
    def now(self):
        return self.installation.now()

    def tell(self, *what):
        self.story.append(" ".join(map(str, (moment_text(self.now)[-5:], *what))))

    def sync(self):
        for end in self.random.sample(list(self.ends.values()), 2):
            if end.desk and end.is_at_desk:
                end.desk.has_link = end.has_link
                end.sync() if end.has_link else None

    def wait(self, seconds):
        self.installation.wait(max(seconds, 60) / 60)
        for end in self.ends.values():
            if end.desk and not end.is_at_desk:
                end.desk.unseen += max(seconds, 60)
        self.sync()

    def enter(self, end, address, **answers):
        screen = end.records(address, insisting=True, **answers)
        self.questions += screen.was_questioned
        self.sync()
        assert "An irregular movement" not in screen, f"{end.code} calls a true entry irregular"
        assert not self.installation.state(self.section).irregular, (
            "the register calls a true entry irregular"
        )
        return screen

    @contextmanager
    def giver_at(self, end):
        """On the pages, the Pilot Guard gives his authority from his own sign-in."""
        own = end.visitor
        end.visitor = self.pilot if self.railway.system == "pilot-guard" else own
        yield
        end.visitor = own

    def is_anyone_on_paper(self):
        return any(end.book is not None for end in self.ends.values())

    # What can happen

    def despatch(self, end=None, number="", kind=""):
        railway, chosen = self.railway, self.random
        holder = railway.staff[1] if railway.staff[0] == "station" else railway.base
        end = end or self.ends[holder if chosen.random() < 0.75 else railway.other(holder)]
        is_plain = self.is_ordinary or end.book is not None
        kind = kind or chosen.choice(KINDS[railway.system][: 2 if is_plain else None])
        followed = not number and chosen.random() < 0.4
        speed = 25 if followed or number else chosen.choice((25, 25, 50))
        number = number or chosen.choice(
            [one for one in NUMBERS if not railway.find(one) and not railway.find(f"{one} (R)")] or ["9"]
        )
        forbidden = railway.forbids(end.code, self.now, speed=speed, followed=followed, kind=kind)
        due = railway.due_to(followed=followed, kind=kind)
        answers = {
            "train": number,
            "followed": "yes" if followed else "no",
            "speed": str(speed),
            **DESCRIBED[kind],
        }
        if end.book is not None:
            if forbidden:
                return False
            papers = ", ".join(f"P{len(self.story)}" for held in due if "ticket" in held)
            times = dict.fromkeys(("given_at", "left_at"), moment_text(self.now))
            end.book.append(("word", {"out": [one.number for one in railway.line], "at": times["left_at"]}))
            end.book.append(("late", answers | times | {"paper_numbers": papers}))
        elif (
            railway.system == "pilot-guard" and railway.staff != ("station", end.code)
        ) or not self.gives_authority(end, answers, forbidden, due):
            return False
        self.tell(end.code, "sends", number, kind, due, speed)
        other = railway.other(end.code)
        heading = chosen.choice((end.code, other)) if kind == "material" else other
        railway.start(Train(number, end.code, heading, due, self.now, speed, kind))
        return True

    def gives_authority(self, end, answers, forbidden, due):
        with self.giver_at(end):
            # Other days' sections may have a train of that number.
            handed = end.fill("despatch", **answers, pilot_code=self.desk_code, is_here=True)
        if not handed.is_recorded:
            return False
        assert not forbidden, f"{end.code} authorised {answers}, though {forbidden}"
        assert tuple(re.findall(r'data-deliver="([^"]+)"', handed.html)) == due
        self.before_departure(end, answers["train"])
        if answers["train"] in NUMBERS and self.random.random() < 0.1:
            self.tell(end.code, "authorises and withdraws", answers["train"])
            self.enter(end, end.follows("enter/withdraw", train=answers["train"]), reason="Not ready")
            return False
        self.enter(end, end.follows("enter/depart", train=answers["train"]))
        return True

    def before_departure(self, end, number):
        """Where a wrong entry may be made."""

    def answers_for(self, train):
        holds = "ticket-and-staff" if train.holds == ("ticket", "staff") else (*train.holds, "nothing")[0]
        return {"train": train.number, "holds": holds, "complete": "yes"}

    def card_of(self, end, train):
        """The address of its arrival, if the screen has this very train."""
        is_shown = end.cards().get(train.number) == train.origin or (
            self.railway.system == "one-train" and end.code == self.railway.base
        )
        return end.follows("enter/arrive", train=train.number) if is_shown else ""

    def arrives(self, train, **more):
        end = self.ends[train.heading]
        self.wait(train.left_at + RUNNING - self.now)
        self.tell(train.number, "comes in to", end.code, train.holds)
        if end.book is not None:
            end.book.append((train, self.answers_for(train) | {"happened_at": moment_text(self.now)}))
        else:
            self.before_arrival(end, train)
            address = self.card_of(end, train) or end.follows("enter/arrive")
            offered = end.look(address).options("assists")
            self.enter(
                end, address, **self.answers_for(train), **{k: v for k, v in more.items() if v in offered}
            )
        self.railway.arrive(train)

    def before_arrival(self, end, train):
        """Where a wrong entry may be made."""

    def wrong_entries(self, end, train):
        """Each with its address and answers, and whether the station's screen shows it to be wrong."""
        true, card, links = self.answers_for(train), self.card_of(end, train), end.look().links
        is_with_it = train.has_the_staff and train.origin != end.code and train.kind != "relief"
        slip = train.number + "9"
        stranger = end.address("enter/arrive")
        yield "vehicles left behind", card or stranger, true | {"complete": "no"}, False
        if stranger in links and train.kind != "rear engine":
            yield "wrong number", stranger, true | {"train": slip}, bool(card)
        for held in end.look(card or stranger).options("holds")[:2]:
            if held != true["holds"] and train.holds and train.kind != "relief":
                yield "wrong thing held", card or stranger, true | {"holds": held}, bool(card)
        for number in end.cards():
            known = self.railway.find(number)
            address = end.address("enter/arrive", train=number)
            if number != train.number and address in links:
                is_behind = bool(
                    card and known and known.heading == end.code and "relief" not in (train.kind, known.kind)
                )
                yield "wrong train", address, true, is_behind
            if known and (address := end.address("enter/train_is_out", train=number)) in links:
                yield "false word", address, {"told_by": "Nobody", "told_how": "radio"}, False
            if known and (address := end.address("enter/disabled", train=number)) in links:
                yield "breakdown that did not happen", address, {}, False
        for do in ("staff_sent", "staff_lost", "obstruct"):
            if end.address(f"enter/{do}") in links:
                yield "entry on the wrong section", f"enter/{do}", {"reason": "For the next section"}, False
        if end.address("enter/staff_received") in links:
            yield (
                "staff that has not come",
                "enter/staff_received",
                {"brought": "road"},
                bool(card) and is_with_it,
            )
        if self.railway.system != "one-train" and train.kind != "rear engine":
            advice = {"train": slip, "cause": "fire", "holds": "nothing"}
            yield "advice with a wrong number", "advice", advice, bool(card) and len(slip) > 2

    def a_train_moves(self):
        railway = self.railway
        if ready := railway.can_arrive():
            self.arrives(self.random.choice(ready))
        elif railway.line:
            train, far = railway.line[0], self.ends[railway.far]
            self.tell(train.number, "starts back")
            self.ask_the_other_end(far)
            if (address := far.address("enter/no_help_sent", train=train.number)) in far.look().links:
                self.enter(far, address, **WORD)
            self.enter(far, far.follows("enter/depart", train=train.number))
            train.is_at_far_end, train.origin, train.heading, train.left_at = (
                False,
                far.code,
                railway.base,
                self.now,
            )

    def staff_goes_by_road(self):
        railway = self.railway
        place, code = railway.staff
        if place == "road":
            self.staff_comes(self.ends[railway.other(code)])
        elif place == "station" and railway.system != "one-train":
            end, self.note = self.ends[code], ""
            self.tell(code, "sends the staff by road")
            if end.book is not None:
                end.book.append(
                    ("enter/staff_sent", {"reason": "By jeep", "happened_at": moment_text(self.now)})
                )
            else:
                self.enter(end, end.follows("enter/staff_sent"), reason="By jeep")
                has_note = end.is_at_desk and end.address("staff-note") in end.look().links
                self.note = end.staff_note() if has_note and self.random.random() < 0.5 else ""
            railway.staff = "road", code

    def staff_comes(self, end):
        self.tell("the staff comes by road to", end.code, "with a note" * bool(self.note))
        if end.book is not None:
            end.book.append(
                ("enter/staff_received", {"brought": "road", "happened_at": moment_text(self.now)})
            )
        elif self.note and end.is_at_desk:
            self.enter(end, end.desk.scan(self.note)["go"].lstrip("#"))
        else:
            self.enter(end, end.follows("enter/staff_received"), brought="road")
        self.railway.staff = "station", end.code

    def staff_is_lost_or_found(self):
        railway = self.railway
        if railway.system == "pilot-guard" or self.is_anyone_on_paper():
            return
        if railway.staff[0] in ("station", "road"):
            end = self.ends[railway.staff[1]]
            self.tell(end.code, "loses the staff:", railway.staff[0])
            self.enter(end, end.follows("enter/staff_lost"), reason="Mislaid")
            finders = list(self.ends.values()) if railway.staff[0] == "road" else [end]
            railway.staff, self.finder = ("lost", ""), self.random.choice(finders)
        elif railway.staff[0] == "lost":
            end = self.finder
            self.wait(5 * 60)
            self.tell(end.code, "finds the staff")
            if end.address("enter/staff_found") in end.look().links:
                self.enter(end, end.follows("enter/staff_found"))
            else:
                self.enter(end, end.follows("enter/staff_received"), brought="road")
            railway.staff = "station", end.code

    def a_train_fails(self):
        railway = self.railway
        train = railway.line and railway.nearest(railway.line[0].origin)
        may_fail = train and train.kind != "rear engine" and not train.is_at_far_end
        if not may_fail or self.is_anyone_on_paper() or railway.staff[0] == "road":
            return
        if railway.system == "staff-ticket" and railway.staff[0] == "lost":
            return
        if railway.system != "one-train" and railway.staff not in (
            ("train", train.number),
            ("station", train.origin),
        ):
            return
        while len(railway.line) > 1:
            self.arrives(railway.nearest(railway.other(train.origin)))
        self.wait(RUNNING)
        may_part = train.holds in (("staff",), ("pilot-guard",)) and railway.system != "one-train"
        (self.vehicles_are_left if may_part and self.random.random() < 0.3 else self.rescue)(train)

    def vehicles_are_left(self, train):
        """Its engine brings the staff in, and an engine is sent back for the rest."""
        end = self.ends[train.heading]
        self.tell(train.number, "comes in to", end.code, "without its last vehicles")
        address = self.card_of(end, train) or end.follows("enter/arrive")
        self.enter(end, address, **self.answers_for(train) | {"complete": "no", "assists": "no"})
        train.holds, self.railway.staff = (), ("station", end.code)
        self.link_changes()
        self.ask_the_other_end(end)
        self.sends_help(end, train, "none")

    def rescue(self, train):
        railway, chosen = self.railway, self.random
        by_messenger = train.has_the_staff and railway.system != "one-train"
        code = railway.base if railway.system == "one-train" else train.origin
        end = self.ends[chosen.choice(list(self.ends)) if by_messenger else code]
        cause = chosen.choice(("no-power", "no-power", "derailed"))
        self.tell(train.number, "fails:", cause, "and", end.code, "is told")
        if by_messenger:
            train.holds, railway.staff = train.holds[:-1], ("station", end.code)
        is_shown = railway.system == "one-train" or end.cards().get(train.number) == train.origin
        which = f"train {train.number}" if is_shown else self.answers_for(train)["holds"]
        self.enter(end, end.follows("advice"), train=train.number, engine_km="3.4", cause=cause, holds=which)
        if cause == "derailed":
            railway.is_damaged, other = True, self.ends[railway.other(end.code)]
            # He tells the other end, as his screen bids him.
            if "reported damaged or blocked." not in other.look():
                self.enter(other, other.follows("enter/line_unfit"), reason="On the other station's word")
        if by_messenger:
            self.enter(end, end.follows("enter/staff_received"), brought="messenger")
        self.link_changes()
        self.ask_the_other_end(end)
        if cause != "derailed" and chosen.random() < 0.3:
            self.tell(train.number, "recovers")
            self.enter(end, end.follows("enter/recovered", train=train.number))
            self.link_changes()
            return self.arrives(train)
        return self.sends_help(end, train, "written" if railway.system == "one-train" else "assistant")

    def sends_help(self, end, train, escort):
        railway, chosen = self.railway, self.random
        with self.giver_at(end):
            asked = {"train": "RELIEF", "escort": escort, "pilot_code": self.desk_code}
            asked |= {"engine_km": "3.4", "cause": "parted"} if escort == "none" else {}
            self.enter(end, end.follows("assist", train=train.number), **asked)
        self.enter(end, end.follows("enter/depart", train="RELIEF"), acknowledged_by="Its Loco Pilot")
        to = railway.base if railway.system == "one-train" else chosen.choice(list(self.ends))
        holds = ("relief-authority",) if railway.system == "one-train" else HOLDINGS[railway.system][:1]
        railway.start(Train("RELIEF", end.code, to, holds, self.now, 15, "relief"))
        train.heading = to
        self.tell("the relief engine takes it to", to)
        self.link_changes()
        while railway.line:
            first = railway.nearest(to)
            self.arrives(first, assists=train.number if first.kind == "relief" else "no")

    def link_changes(self):
        end = self.ends[self.random.choice(list(self.ends))]
        if end.desk and end.is_at_desk:
            end.has_link = not end.has_link
            self.tell(end.code, "link", "up" if end.has_link else "down")
            self.wait(60)

    def way_of_working_changes(self):
        """A desk is switched off or on. A station with none goes over to paper, or enters its book."""
        end, railway = self.ends[self.random.choice(list(self.ends))], self.railway
        if end.desk and end.has_link:
            end.is_at_desk = not end.is_at_desk
            self.tell(end.code, "desk", "on" if end.is_at_desk else "off")
            self.wait(60)
        elif end.book is not None:
            self.enters_its_book(end)
        elif not end.desk and railway.staff[0] != "lost" and not railway.is_damaged:
            is_plain = all(train.kind in ("ordinary", "goods") for train in railway.line)
            if is_plain and (railway.system != "one-train" or end.code == railway.base):
                self.ask_the_other_end(end)
                end.book = []
                self.tell(end.code, "goes over to paper")

    def enters_its_book(self, end):
        self.wait(120)
        self.tell(end.code, "enters its book")
        for what, answers in end.book:
            if what == "word":
                self.enters_the_word_that_it_had(end, **answers)
                continue
            is_shown = not isinstance(what, str) and end.cards().get(what.number) == what.origin
            address = (
                what
                if isinstance(what, str)
                else self.card_of(end, what)
                if is_shown
                else "enter/arrive?late=1"
            )
            self.enter(end, address, **answers)
        end.book = None

    def enters_the_word_that_it_had(self, end, out, at):
        """Before each despatch it knew that nothing was coming, and which of its own trains were still out."""
        if self.railway.system == "one-train":
            return
        for number, origin in end.cards().items():
            if origin == end.code and number not in out:
                self.enter(end, end.follows("enter/train_is_out", train=number), **WORD, happened_at=at)
        end.fill("enter/nothing_coming", **WORD, happened_at=at)

    # What must hold

    def ask_the_other_end(self, end):
        """He has word of whatever his screen still shows that is no longer so."""
        railway = self.railway
        for number in end.cards():
            address = end.address("enter/train_is_out", train=number)
            if not railway.find(number) and address in end.look().links:
                self.tell(end.code, "has word that", number, "is out")
                self.enter(end, address, **WORD)
        is_anything_coming = any(train.origin != end.code for train in railway.line)
        for link in end.look().links:
            if link.endswith("nothing_coming") and not is_anything_coming:
                self.tell(end.code, "has word that nothing is coming")
                self.enter(end, link, **WORD)
            if "line_fit" in link and not railway.is_damaged:
                self.enter(end, link, vouched_by="The Section Engineer")

    def there_is_no_dead_end(self):
        """With the links as they are, the line empties and the next train goes, on nothing more than word."""
        railway = self.railway
        while railway.line:
            self.line_is_repaired()
            self.a_train_moves()
        if railway.staff[0] in ("road", "lost"):
            (self.staff_goes_by_road if railway.staff[0] == "road" else self.staff_is_lost_or_found)()
        self.line_is_repaired()
        self.wait(16 * 60)
        end = self.ends[railway.staff[1]]
        if end.book is None:
            self.ask_the_other_end(end)
        assert self.despatch(end, f"X{len(self.story)}", "ordinary"), f"a dead end: {end.look().text}"

    def line_is_repaired(self):
        if self.railway.is_damaged:
            self.tell("the line is repaired")
            self.railway.is_damaged = False
            for end in self.ends.values():
                self.ask_the_other_end(end)

    def the_register_is_true(self):
        for end in self.ends.values():
            end.has_link, end.is_at_desk = True, bool(end.desk)
        self.wait(60)
        for end in self.ends.values():
            if end.book is not None:
                self.enters_its_book(end)
        self.sync()
        state, railway = self.installation.state(self.section), self.railway
        trains = [(one.train, one.origin) for one in state.on_line]
        assert trains == [(one.number, one.origin) for one in railway.line], f"it has other trains: {state}"
        assert ((state.staff.place, state.staff.at), state.waiting) == (railway.staff, None), str(state)
        assert (state.irregular, state.in_trouble, state.unsettled) == (False, None, ()), str(state)
        assert bool(state.unfit) == railway.is_damaged, str(state)
        ringing = self.installation.rows(
            select(Alarm.kind).filter_by(section_code=self.section, seen_at=None)
        )
        assert not {"irregularity", "presumed-out", "never-sent"} & set(ringing), ringing

    def work(self, steps=24):
        usual = {self.despatch: 8, self.a_train_moves: 6, self.link_changes: 3}
        unusual = {
            self.staff_goes_by_road: 2,
            self.way_of_working_changes: 2,
            self.staff_is_lost_or_found: 1,
            self.a_train_fails: 2,
            self.there_is_no_dead_end: 1,
        }
        moves = usual if self.is_ordinary else usual | unusual
        try:
            for _step in range(steps):
                self.wait(self.random.choice((1, 4, 8, 16, 16)) * 60)
                if self.railway.system == "one-train" and self.railway.line:
                    self.line_is_repaired()
                self.random.choices(list(moves), list(moves.values()))[0]()
            self.there_is_no_dead_end()
            self.the_register_is_true()
        except AssertionError as error:
            raise AssertionError("\n".join([*self.story, str(error)])) from error
