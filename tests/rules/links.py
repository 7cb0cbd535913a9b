"""Both ends of a physical line, each with a link that goes down and comes up. A station knows only what it sees.

A station whose link is up works from the register. One whose link is down works from what the register said when it
went down, and its own entries since. When the link comes up, those entries are merged.
"""

from dataclasses import replace
from typing import NamedTuple

from crewapp.rules.line import Event, Placed, Refusal, SectionRules, State, initial_state, judge
from crewapp.rules.line.merges import Happening, merge
from crewapp.rules.line.unheralded import last_sent_before_the_staff
from crewapp.rules.terms import System
from tests.rules import physical_line as physical
from tests.rules.physical_line import BASE, FAR

OTHER = {BASE: FAR, FAR: BASE}


class Desk(NamedTuple):
    station: str
    view: State
    knew: int
    unsent: tuple = ()


class World(NamedTuple):
    section: SectionRules
    line: physical.Line
    register: State
    # The far end's clock is out by so many seconds.
    skew: int = 0
    log: tuple = ()
    desks: tuple = ()
    now: int = 0
    trains: int = 0
    # What the note that is travelling with the staff says, if there is one.
    note: tuple | None = None
    # The trains that have come in from the other end since a station last had the staff.
    came_in: tuple = ()

    def desk(self, station):
        return next((desk for desk in self.desks if desk.station == station), None)

    def view(self, station):
        return desk.view if (desk := self.desk(station)) else self.register


def begin(system, skew=0):
    section = SectionRules(System(system), BASE, FAR)
    return World(section, physical.Line(system), initial_state(section), skew)


def _logged(world, event):
    seq = len(world.log) + 1
    return world._replace(
        log=(*world.log, Happening(event, seq, seq - 1)),
        register=judge(world.section, world.register, event).state,
    )


def _heard(world):
    """A station that is in touch has no entries outstanding."""
    unsure = world.register.unsure
    return (
        _logged(world, Event("heard_from", world.now, unsure)) if unsure and not world.desk(unsure) else world
    )


def link_down(world, station):
    """A desk's clock is out only by time that it did not see pass: before its entries if slow, after them if fast."""
    if station == FAR and world.skew < 0:
        world = world._replace(now=world.now - world.skew, line=world.line._replace(just_left=""))
    view, last = world.register, world.register.last_departure
    if station == FAR and last and world.skew > 0:
        # It counts the 15 minutes, and does not read them off its clock.
        view = replace(view, last_departure=replace(last, at=last.at + world.skew))
    return world._replace(desks=(*world.desks, Desk(station, view, len(world.log))))


def link_up(world, station):
    desk = world.desk(station)
    if station == FAR and world.skew > 0:
        world = world._replace(now=world.now + world.skew, line=world.line._replace(just_left=""))
    sent = [
        Happening(event, len(world.log) + number, desk.knew, station, latest)
        for number, (event, latest) in enumerate(desk.unsent, 1)
    ]
    world = world._replace(
        log=(*world.log, *sent), desks=tuple(one for one in world.desks if one is not desk)
    )
    if sent:
        heard = [end for end in (world.section.base, world.section.far) if not world.desk(end)]
        merged = merge(world.section, initial_state(world.section), world.log, heard=heard)
        world = world._replace(register=merged.state)
    return _heard(world)


def _enter(world, act, *, is_fact):
    """None if a permission is refused. A fact never may be."""
    station, desk = act["station"], world.desk(act["station"])
    event = Event(
        at=world.now + (world.skew if desk and station == FAR else 0), apart=bool(world.desks), **act
    )
    view = world.view(station)
    outcome = judge(world.section, view, event)
    if isinstance(outcome, Refusal):
        assert not is_fact, f"{act} was refused: {outcome.code}"
        return None
    assert view.irregular or not outcome.state.irregular, f"{act} was called irregular"
    if desk:
        made = desk._replace(view=outcome.state, unsent=(*desk.unsent, (event, max(event.at, world.now))))
        world = world._replace(desks=tuple(made if one is desk else one for one in world.desks))
    else:
        world = _heard(_logged(world, event))
    line = _on_the_line(world, view, act, tuple(outcome.deliver))
    physical.check_standing(line)
    return world._replace(line=line)


def _on_the_line(world, view, act, holds):
    """No station can know of a failure that it has not been told of. The crew's detonators protect against a follower."""
    untold = [
        t.name for t in world.line.out if t.dead and not (view.find(t.name) and view.find(t.name).trouble)
    ]
    is_ordinary_start = act["do"] == "authorise" or (
        act["do"] == "depart" and any(not t.errand for t in world.line.ready)
    )
    hidden, line = untold if is_ordinary_start and world.desks else [], world.line
    for name in hidden:
        line = line.changing(name, dead=False)
    line = getattr(physical, act["do"])(line, act, holds)
    for name in hidden:
        line = line.changing(name, dead=True)
    return line


def _nearest(line, station):
    return line.out[0 if station == BASE else -1] if line.out else None


def _permissions(world, station):
    """All that a Station Master might ask for. He answers the desk's questions truly."""
    line, name = world.line, str(world.trains + 1)
    if len(line.out) < 3:
        for followed in (False, True):
            yield {"do": "authorise", "train": name, "followed": followed}
    for known in world.view(station).on_line:
        nearest = _nearest(line, station)
        is_there = bool(nearest and nearest.name == known.train and nearest.broken)
        if known.trouble and not any(train.errand == "relief" and train.broken for train in line.out):
            escort = "written" if line.system == "one-train" else "assistant"
            yield {
                "do": "assist",
                "train": name,
                "assists": known.train,
                "escort": escort,
                "way_checked": is_there or not world.desks,
            }
    for train in line.ready + line.out:
        has_help = any(
            other.errand == "relief" and other.at_dead_end and not other.dead for other in line.out
        )
        # A train that is dead does not start, whatever a register says.
        can_start = (
            station == FAR and train.at_dead_end and (has_help or not any(other.dead for other in line.out))
        )
        if can_start or (train in line.ready and train.origin == station):
            yield {"do": "depart", "train": train.name}
        if train.dead and not world.skew:
            yield {"do": "recovered", "train": train.name}
    if line.system != "one-train":
        yield {"do": "staff_sent"}


def _holding(train):
    return next((str(held) for held in train.holds if held in physical.OBJECTS), str(train.holds[0]))


def _facts(world, station):
    """All that can happen in sight of this station, or be brought to it by a messenger."""
    line, is_apart, nearest = world.line, bool(world.desks), _nearest(world.line, station)

    def from_the_other_end(train):
        is_known = not is_apart or train.origin == station or (line.system == "one-train" and station == BASE)
        return {} if is_known else {"unheralded": True, "holds": _holding(train)}

    def nothing(train):
        has_given_it_up = set(train.holds) & physical.OBJECTS and line.staff != ("train", train.name)
        return {"holds": "nothing"} if is_apart and has_given_it_up else {}

    reliefs = [train for train in line.out if train.errand == "relief"]
    for train in line.ready:
        if train.origin == station:
            yield {"do": "withdraw", "train": train.name}
    for train in line.out:
        if (
            (
                not train.broken
                and train.errand != "relief"
                and (
                    line.system != "one-train" or station == BASE or train.at_dead_end or train.origin == BASE
                )
            )
            or (train.dead and not (seen := world.view(station).find(train.name)))
            or (train.dead and not seen.trouble)
        ):
            yield {"do": "disabled", "train": train.name, **from_the_other_end(train)}
    moving = [train for train in line.out if not train.at_dead_end]
    first = moving[0 if station == BASE else -1] if moving else None
    if first and (first.origin != station or reliefs or first.errand) and (reliefs or not first.dead):
        helps = {"assists": first.helps} if first.helps and from_the_other_end(first) else {}
        if first.origin != station or first.dead or first.errand:
            yield {
                "do": "arrive",
                "train": first.name,
                "complete": True,
                **from_the_other_end(first),
                **helps,
                **nothing(first),
            }
        # An engine that draws a train in comes with it, and either may be entered first.
        if first.helps and first.origin == station and world.view(station).find(first.helps):
            drawn = next((train for train in line.out if train.name == first.helps and train.dead), None)
            if drawn and drawn.origin != station and not drawn.at_dead_end:
                yield {
                    "do": "arrive",
                    "train": drawn.name,
                    "complete": True,
                    **from_the_other_end(drawn),
                    **nothing(drawn),
                }
    if line.staff[0] == "road":
        has_note = is_apart and world.note is not None and line.staff[1] != station
        placed = tuple(Placed(name, OTHER[station]) for name in world.note or () if name not in world.came_in)
        yield {"do": "staff_received", "unheralded": is_apart and line.staff[1] != station}
        if has_note:
            yield {"do": "staff_received", "unheralded": True, "noted": True, "placed": placed}
    view = world.view(station)
    stopping = [
        train for train in line.out if train.dead and (seen := view.find(train.name)) and seen.trouble
    ]
    if line.system != "one-train" and stopping and line.staff == ("train", nearest.name):
        is_held_behind = nearest.origin == station and not reliefs and view.staff.is_on(nearest.name)
        if nearest in stopping or is_held_behind:
            yield {"do": "staff_received", "train": nearest.name}


def moves(world):
    """Each thing that can happen next, named, with the world after it."""
    if world.line.just_left:
        yield "wait", world._replace(now=world.now + 900, line=world.line._replace(just_left=""))
    for station in (BASE, FAR):
        yield (
            (f"{station} up", link_up(world, station))
            if world.desk(station)
            else (f"{station} down", link_down(world, station))
        )
        for acts, is_fact in ((_permissions, False), (_facts, True)):
            for act in acts(world, station):
                act["station"] = station
                try:
                    after = _enter(world._replace(now=world.now + 1), act, is_fact=is_fact)
                except AssertionError as error:
                    raise AssertionError(f"{error}\nat {act}\non {world.line}") from None
                if after:
                    yield str(act), _with_its_papers(after, act)


def _with_its_papers(world, act):
    if act["do"] in ("authorise", "assist"):
        return world._replace(trains=world.trains + 1)
    if act["do"] == "arrive":
        return world._replace(came_in=(*world.came_in, act["train"]))
    if act["do"] == "staff_sent":
        last = last_sent_before_the_staff(world.section, world.view(act["station"]), act["station"])
        return world._replace(note=last and tuple(movement.train for movement in last))
    return world


def check_both_synced(world):
    """In either order, the register then agrees with the line, and holds nothing up."""
    for desks in {world.desks, world.desks[::-1]}:
        synced = world
        for desk in desks:
            synced = link_up(synced, desk.station)
        state, line = synced.register, synced.line
        assert (state.irregular, state.unsure) == (False, ""), "the register is left in doubt"
        assert tuple(filter(None, (state.staff.place, state.staff.at))) == line.staff, "it has lost the staff"
        assert [(m.train, bool(m.trouble)) for m in state.on_line] == [
            (t.name, t.broken) for t in line.out
        ], "it has lost a train"
        assert [m.train for m in filter(None, [state.waiting])] == [t.name for t in line.ready], (
            "it has lost an authority"
        )


def without_times(world):
    """Two worlds that differ only in when things were done, or in how two desks' moves were interleaved, are one."""

    def plain(event):
        return replace(event, at=0)

    desks = frozenset(
        (desk.station, desk.knew, tuple(plain(event) for event, _latest in desk.unsent))
        for desk in world.desks
    )
    return world.line, desks, tuple((plain(one.event), one.knew, one.source) for one in world.log)


def check_way_to_a_clear_line(world):
    """Once the links are up, the line can be emptied and a train sent, with no help from Control."""
    for desk in world.desks:
        world = link_up(world, desk.station)
    newest, seen = [world], set()
    for world in newest:
        for name, after in moves(world):
            if world.line.is_empty and "authorise" in name:
                return
            is_onward = not any(word in name for word in ("down", "authorise", "disabled"))
            if is_onward and after.line not in seen:
                seen.add(after.line)
                newest.append(after)
        assert len(seen) < 2000, f"no way to a clear line from {newest[0].line}"
    raise AssertionError(f"a dead end at {newest[0].line}")
