"""A single line as it physically is, written from the rulebook. It imports nothing from the rules code.

It is told only what happened and what was handed over, and raises AssertionError at anything unsafe.
"""

from typing import NamedTuple

BASE, FAR = "A", "B"
LIMIT = 25
OBJECTS = {"staff", "duplicate-staff", "pilot-guard"}
TICKETS = {"ticket", "pilot-ticket"}


class Train(NamedTuple):
    name: str
    origin: str
    holds: tuple = ()
    speed: int = LIMIT
    rear_engine: str = ""
    # "" for a train that runs through; or "material", "banker" or "relief", which may turn back.
    errand: str = ""
    helps: str = ""
    # Its engine cannot move it.
    dead: bool = False
    # Some of its vehicles stand on the line with no engine.
    parted: bool = False
    # It has got going again after asking for help, so it moves at walking pace.
    crawling: bool = False
    # It is on the line only by a report of its failure: nobody saw it leave.
    unseen: bool = False
    at_dead_end: bool = False

    @property
    def broken(self):
        return self.dead or self.parted


class Line(NamedTuple):
    system: str
    staff: tuple = ("station", BASE)
    is_duplicate: bool = False
    # In order from the base station.
    out: tuple = ()
    # At a platform, with an authority in hand.
    ready: tuple = ()
    obstruction: str = ""
    # The station that a train left less than 15 minutes ago, if that was the last to leave.
    just_left: str = ""

    def train(self, name):
        return next(train for train in self.out + self.ready if train.name == name)

    def changing(self, name, **changes):
        return self._replace(
            out=tuple(train._replace(**changes) if train.name == name else train for train in self.out)
        )

    @property
    def is_empty(self):
        return not (self.out or self.ready or self.obstruction) and self.staff[0] == "station"


def check_standing(line):
    trains = [train for train in line.out + line.ready if train.errand != "relief"]
    assert len({train.origin for train in trains}) <= 1, "opposing authorities"
    assert len({train.name for train in line.out + line.ready}) == len(line.out + line.ready), (
        "one name, two trains"
    )
    if line.system == "one-train":
        assert len([train for train in trains if train.errand != "relief"]) <= 1, (
            "two trains on a one-train section"
        )


def _check_way_is_safe(line, train):
    assert not line.obstruction, "into an obstruction"
    assert not [other for other in line.ready if other.name != train.name], "two authorities at once"
    if train.errand == "relief":
        target = next((other for other in line.out if other.name == train.helps), None)
        assert target, "help for no train"
        assert target.broken, "help for a train that is moving"
        assert not [other for other in line.out if other.errand == "relief" and not other.broken], (
            "two reliefs"
        )
        return
    assert line.system != "one-train" or (train.origin == BASE and not line.out), "not the one train"
    for other in line.out:
        assert other.origin == train.origin, "head on"
        assert not other.errand, "toward something that may come back"
        assert not other.broken, "toward a breakdown"
        assert not other.crawling, "behind a train at walking pace"
        assert TICKETS & set(other.holds), "behind a train that does not expect it"
        assert other.speed == train.speed <= LIMIT, "following at the wrong speed"


def _hand_over(line, train):
    objects = [held for held in train.holds if held in OBJECTS]
    assert len(objects) <= 1, "two staffs"
    if "manuscript" in train.holds:
        assert line.staff == ("lost",), "a manuscript while the staff is in use"
    elif line.system != "one-train" or train.errand != "relief":
        assert line.staff == ("station", train.origin), "authority without the staff"
        assert train.holds, "no authority"
    if objects and line.system == "one-train":
        assert (objects == ["duplicate-staff"]) == line.is_duplicate, "the staff that is not in use"
    _check_way_is_safe(line, train)
    return line._replace(ready=(*line.ready, train), staff=("train", train.name) if objects else line.staff)


def authorise(line, act, holds):
    errand = "material" if act.get("stops_in_section") else ""
    train = Train(act["train"], act["station"], holds, act.get("speed", LIMIT), act.get("banker", ""), errand)
    assert act.get("ready", True), "not ready"
    assert act.get("pilot_guard", "") == "", "not the deputed Pilot Guard"
    assert act.get("staff_seen", True) or not TICKETS & set(holds), "a ticket with the staff unseen"
    assert act.get("warned", True) or not line.out, "a follower unwarned"
    if line.system != "one-train":
        assert train.speed <= LIMIT or not act.get("followed"), "followed, and too fast"
        assert set(holds) & OBJECTS or not (errand or train.rear_engine == "returns"), (
            "may come back without the staff"
        )
    assert line.system == "one-train" or line.just_left != train.origin, "within 15 minutes"
    assert train.rear_engine != "returns" or line.system == "staff-ticket", "a rear engine with no authority"
    return _hand_over(line, train)


def assist(line, act, holds):
    train = Train(act["train"], act["station"], holds, errand="relief", helps=act["assists"])
    line = _hand_over(line, train)
    assert line.out[0 if train.origin == BASE else -1].name == train.helps, "another train lies between"
    if line.system == "one-train":
        assert train.origin == BASE, "relief from the dead end"
        assert holds or act["escort"] == "guard", "relief that knows nothing of the train"
    if line.system == "staff-ticket" and not line.train(train.helps).parted:
        assert act["escort"] == "assistant", "relief without the assistant"
    return line


def _enter(line, train):
    entering, staff = [train], line.staff
    if train.rear_engine == "returns":
        banker = Train(f"{train.name} (R)", train.origin, train.holds[1:], errand="banker")
        entering = [banker, train._replace(holds=train.holds[:1], rear_engine="")]
        staff = ("train", entering[0].name) if staff == ("train", train.name) else staff
    out = (*entering, *line.out) if train.origin == BASE else (*line.out, *entering[::-1])
    return line._replace(out=out, ready=(), staff=staff, just_left=train.origin)


def _start_back(line, train):
    """From the dead end of a one-train branch. Whatever else is there, or has just left there, goes coupled to it."""
    assert not line.ready, "toward an engine that holds an authority"
    for other in line.out:
        assert other.at_dead_end or other.origin == FAR, "toward an engine that is coming"
        assert not other.parted, "toward vehicles left on the line"
    moving = [other for other in line.out if other == train or not other.at_dead_end]
    has_help = any(other.errand == "relief" and not other.dead for other in line.out)
    assert has_help or not any(other.dead for other in moving), "with no engine that works"
    return line.changing(train.name, at_dead_end=False, origin=FAR)


def depart(line, act, _holds):
    train = line.train(act["train"])
    if train.at_dead_end:
        return _start_back(line, train)
    assert train in line.ready, "no authority"
    assert act.get("in_hand", True), "authority not in hand"
    if set(train.holds) & OBJECTS:
        assert line.staff == ("train", train.name), "left without the staff"
    elif set(train.holds) & TICKETS:
        assert line.staff == ("station", train.origin), "a ticket, with the staff elsewhere"
    _check_way_is_safe(line, train)
    return _enter(line, train)


def withdraw(line, act, _holds):
    train = line.train(act["train"])
    assert train in line.ready, "withdrawn after it left"
    return line._replace(
        ready=(), staff=("station", train.origin) if line.staff == ("train", train.name) else line.staff
    )


def disabled(line, act, _holds):
    train = line.train(act["train"])
    if train in line.ready:
        return _enter(line, train).changing(train.name, dead=True, unseen=train.rear_engine != "returns")
    # Where the engine has come out of the section, its failure is nothing to the line.
    return line.changing(train.name, dead=train.at_dead_end or not train.parted)


def _reliefs(line, but):
    return [other for other in line.out + line.ready if other.errand == "relief" and other != but]


def recovered(line, act, _holds):
    train = line.train(act["train"])
    assert train.dead, "it had not failed"
    assert not _reliefs(line, but=train), "moving, with a relief engine about"
    return line.changing(train.name, dead=False, unseen=False, crawling=True)


def report_withdrawn(line, act, _holds):
    """The train had never failed."""
    train = line.train(act["train"])
    assert train.dead, "it was not reported"
    assert not _reliefs(line, but=train), "moving, with a relief engine about"
    if train.unseen and not line.ready:
        others = tuple(other for other in line.out if other != train)
        return line._replace(out=others, ready=(train._replace(dead=False, unseen=False),))
    return line.changing(train.name, dead=False, unseen=False)


def arrive(line, act, _holds):
    train, complete = line.train(act["train"]), act["complete"]
    if line.system == "one-train" and act["station"] == FAR:
        return line.changing(train.name, at_dead_end=True, parted=not complete, unseen=False)
    if line.staff == ("train", train.name) and (complete or train.rear_engine != "through"):
        line = line._replace(staff=("station", act["station"]))
    if complete:
        return line._replace(out=tuple(other for other in line.out if other != train))
    return line.changing(train.name, parted=True, dead=train.dead and train.at_dead_end, unseen=False)


def staff_sent(line, act, _holds):
    assert line.staff == ("station", act["station"]), "sent from where it is not"
    assert not line.ready, "taken from under an authority"
    assert not line.obstruction, "taken from an obstruction"
    return line._replace(staff=("road", act["station"]))


def staff_received(line, act, _holds):
    return line._replace(staff=("station", act["station"]))


def staff_lost(line, _act, _holds):
    return line._replace(staff=("lost",))


def staff_found(line, act, _holds):
    if line.staff != ("lost",):
        return line._replace(is_duplicate=False)
    ready = tuple(train for train in line.ready if "manuscript" not in train.holds)
    return line._replace(staff=("station", act["station"]), ready=ready)


def duplicate_received(line, act, holds):
    return staff_found(line, act, holds)._replace(is_duplicate=True)


def obstruct(line, act, _holds):
    assert line.staff == ("station", act["station"]), "obstructed without the staff"
    assert not line.ready, "obstructed under an authority"
    assert not line.obstruction, "obstructed twice"
    for train in line.out:
        assert line.system != "one-train", "the one train must come back"
        assert train.origin == act["station"], "a train is coming"
        assert not train.errand, "something may come back"
    return line._replace(obstruction=act["station"])


def obstruction_cleared(line, _act, _holds):
    return line._replace(obstruction="")


def possible_facts(line):
    """Everything that can simply happen, in any order of reporting. The register must record each."""
    for train in line.out + line.ready:
        yield {"do": "disabled", "train": train.name}
    for train in line.ready:
        yield {"do": "withdraw", "train": train.name}
    for train in line.out:
        for station in (BASE, FAR):
            for complete in (True, False):
                if not (station == FAR and train.at_dead_end and not train.parted):
                    yield {"do": "arrive", "station": station, "train": train.name, "complete": complete}
    is_carried = (
        line.staff[0] == "train"
        and any(train.broken for train in line.out)
        and line.staff[1] in [train.name for train in line.out]
    )
    for station in (BASE, FAR):
        if line.staff[0] == "road" or is_carried:
            yield {"do": "staff_received", "station": station}
        if line.staff == ("lost",) or line.is_duplicate:
            yield {"do": "staff_found", "station": station}
    # The crew of a one-train branch brings home a staff that was found at the dead end (SR 13.03(viii)).
    if line.system == "one-train" and line.staff == ("station", FAR):
        yield {"do": "staff_received", "station": BASE}
    if line.system != "pilot-guard":
        yield {"do": "staff_lost", "station": BASE}
    if line.system == "one-train" and line.staff == ("lost",):
        yield {"do": "duplicate_received", "station": BASE}
    if line.obstruction:
        yield {"do": "obstruction_cleared", "station": line.obstruction}
