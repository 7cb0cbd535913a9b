"""What a station learns from a train, or the staff, that the register had not heard was coming."""

from dataclasses import replace

from crewapp.rules.line.departures import enter_section
from crewapp.rules.line.events import Event, Placed
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import FOLLOWING_INTERVAL, Departure, Movement, SectionRules, Staff, State
from crewapp.rules.terms import PAPERS, TICKETS, System, Token

# What a disabled train holds once its messenger has taken the staff.
NOTHING = "nothing"
_STAFF_OF: dict[System, str] = {System.STAFF_TICKET: Token.STAFF, System.PILOT_GUARD: Token.PILOT_GUARD}


def _is_the_same(section: SectionRules, known: Movement | None, event: Event) -> bool:
    """A number may have been used again since, by a train that holds something else."""
    if known is None or known.origin == event.station:
        return False
    return (
        event.holds in ("", NOTHING)
        or section.system == System.ONE_TRAIN
        or holds_its_own(section, known, event)
    )


@revised
def holds_its_own(section: SectionRules, known: Movement, event: Event) -> bool:
    """With the staff on a rear engine, the train holds a ticket as well."""
    return known.takes_staff == (event.holds not in PAPERS) or event.holds in known.tokens


def is_heralded(section: SectionRules, state: State, event: Event) -> bool:
    """Whether the register already knows where it came from."""
    if event.do == "staff_received":
        return state.staff == Staff("road", section.other_end(event.station))
    return _is_the_same(section, state.find(event.train), event)


def put_on_the_line(section: SectionRules, state: State, event: Event) -> State:
    """The state just before it was seen. Its real departure is not known, so the 15 minutes run from now."""
    if is_heralded(section, state, event):
        return state
    if state.waiting_as(event.train) and state.waiting and _is_the_same(section, state.waiting, event):
        return enter_section(section, state, state.waiting, event.at)
    origin = section.other_end(event.station)
    event = as_understood(section, event)
    seen = _as_seen(section, event)
    remaining = _still_on_the_line(section, state, event)
    # One that has arrived is the nearest. One that has failed is behind those that were known to be coming.
    is_first = (event.station == section.base) == (event.do == "arrive")
    after = replace(
        state,
        on_line=(seen, *remaining) if is_first else (*remaining, seen),
        waiting=state.waiting if state.waiting and state.waiting.origin == event.station else None,
        obstructed_at="" if state.obstructed_at == origin else state.obstructed_at,
        staff=_staff_behind(state, seen, remaining, event),
        last_departure=Departure(origin, event.train, event.at),
        irregular=state.irregular or _could_not_have_been_sent(section, state, event, seen),
    )
    return with_own_departure(section, state, after, event)


@revised
def as_understood(section: SectionRules, event: Event) -> Event:
    """A disabled train that holds nothing has given the staff to its messenger."""
    if (event.do, event.holds) == ("disabled", NOTHING):
        return replace(event, holds=_STAFF_OF.get(section.system, NOTHING))
    return event


def _as_seen(section: SectionRules, event: Event) -> Movement:
    tokens: tuple[Token, ...] = (
        () if event.holds == NOTHING else (Token(event.holds or _usual_token(section)),)
    )
    origin = section.other_end(event.station)
    seen = Movement(event.train, origin, tokens, "running", assists=event.assists, departed_at=event.at)
    if event.banker == "through":
        return replace(seen, tokens=(Token.TICKET, *tokens), banker="through")
    return seen


@revised
def with_own_departure(section: SectionRules, before: State, after: State, event: Event) -> State:
    """What a station saw for itself is never inferred away: its last departure keeps its 15 minutes and its speed."""
    last = before.last_departure
    if last is None or last.station != event.station:
        return after
    is_too_soon = event.at < last.at + FOLLOWING_INTERVAL
    if not (is_too_soon or after.staff.is_on(event.train)):
        return after
    own = before.find(last.train)
    speed = own.speed if own and is_too_soon else before.speed_to_follow
    return replace(after, last_departure=last, speed_to_follow=speed)


def _still_on_the_line(section: SectionRules, state: State, event: Event) -> tuple[Movement, ...]:
    """It was let into the section, so all that this station sent before has got to the other end."""
    others = tuple(m for m in state.on_line if m.train != event.train)
    if section.system == System.ONE_TRAIN:
        return others if event.assists else ()
    if event.assists or event.holds == NOTHING:
        # An assisting engine is let in whatever else is there, and so may this train's have been.
        return others
    if may_be_own_rear_engine(section, others, event):
        return others
    in_trouble = {movement.train for movement in others if movement.trouble}
    given_up = {placed.train for placed in event.placed}

    def has_gone(movement: Movement) -> bool:
        if movement.trouble or movement.assists in in_trouble:
            return False
        return movement.origin == event.station or movement.train in given_up

    return tuple(movement for movement in others if not has_gone(movement))


@revised
def may_be_own_rear_engine(section: SectionRules, others: tuple[Movement, ...], event: Event) -> bool:
    """This station's own rear engine has the staff, and has not been seen back."""
    return any(m.is_rear_engine and m.origin == event.station for m in others)


def turned_back(state: State, event: Event) -> tuple[Placed, ...]:
    """Nothing is sent behind the staff, so a train from the other end shows that whatever held it has given it up.

    The arrival names that train, so that no merge can apply it to one that the station never knew of.
    """
    holder = state.find(state.staff.at) if state.staff.place == "train" else None
    is_shown = event.do == "arrive" and event.unheralded and holder and holder.train != event.train
    return (
        (Placed(holder.train, holder.origin),)
        if is_shown and holder and holder.origin != event.station
        else ()
    )


def _usual_token(section: SectionRules) -> Token:
    return {System.ONE_TRAIN: Token.STAFF, System.PILOT_GUARD: Token.PILOT_TICKET}.get(
        section.system, Token.TICKET
    )


def _staff_behind(state: State, seen: Movement, remaining: tuple[Movement, ...], event: Event) -> Staff:
    carriers = (*remaining, *(m for m in [state.waiting] if m and m.origin == event.station))
    is_accounted_for = state.staff in (Staff("station", event.station), Staff("road", event.station)) or any(
        state.staff.is_on(m.train) for m in carriers
    )
    # An advice says what the train held when it failed, and its messenger may have taken that since.
    if seen.takes_staff and not (event.do == "disabled" and state.unsure and is_accounted_for):
        return Staff("train", seen.train)
    if Token.MANUSCRIPT in seen.tokens:
        return Staff("lost")
    return (
        state.staff
        if is_accounted_for or not set(seen.tokens) & set(TICKETS)
        else Staff("station", seen.origin)
    )


def _could_not_have_been_sent(section: SectionRules, state: State, event: Event, seen: Movement) -> bool:
    if section.system == System.ONE_TRAIN:
        return event.station == section.base
    # A staff that came by road, or with a messenger, may have overtaken a train.
    may_be_overtaken = bool(state.unsure) or any(m.origin != event.station for m in state.on_line)
    is_given_here = state.waiting is not None and state.waiting.origin == event.station
    has_brought_it = seen.takes_staff and event.do == "arrive"
    return (is_given_here or state.staff.is_at(event.station)) and (has_brought_it or not may_be_overtaken)


def staff_by_road(section: SectionRules, state: State, event: Event) -> State:
    """It proves nothing about the line, unless the other station's note comes with it."""
    other = section.other_end(event.station)
    received = replace(
        state,
        staff=Staff("station", event.station),
        irregular=state.irregular or state.staff.is_at(event.station),
    )
    if not event.noted:
        return replace(received, unsure=other)
    known = tuple(m for m in state.on_line if m.trouble or m.assists or may_still_come(section, m, other))
    coming = tuple(
        Movement(placed.train, other, (_usual_token(section),), "running", departed_at=event.at)
        for placed in event.placed
        if placed.train not in {m.train for m in known}
    )
    on_line = (*known, *coming) if event.station == section.base else (*coming, *known)
    return replace(received, on_line=on_line, waiting=None, obstructed_at="", unsure="")


@revised
def may_still_come(section: SectionRules, movement: Movement, writer: str) -> bool:
    """The note's writer had the staff, so whatever he had sent with it has come back to him."""
    return movement.origin == writer and not movement.takes_staff


def heard_from(section: SectionRules, state: State, event: Event) -> State:
    """Every entry that this station has made is now in the register."""
    return replace(state, unsure="") if state.unsure == event.station else state


def last_sent_before_the_staff(
    section: SectionRules, state: State, station: str
) -> tuple[Movement, ...] | None:
    """What a note that goes with the staff says: the last train sent, if any. None if more is amiss than a note can say."""
    is_plain = all(
        m.origin == station and not (m.trouble or m.may_come_back or m.recovered) for m in state.on_line
    )
    if not is_plain or state.unsure or state.blocked or section.system == System.ONE_TRAIN:
        return None
    nearest = state.nearest_to(section, station)
    return (nearest,) if nearest else ()
