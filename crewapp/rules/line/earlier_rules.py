"""How earlier versions of the rules differed from today's. The audit judges each entry as it was judged then."""

from dataclasses import replace

from crewapp.rules.line import (
    corrections,
    custody,
    departures,
    irregularities,
    kinds,
    return_trips,
    train_reports,
    unheralded,
)
from crewapp.rules.line.events import Event
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import until
from crewapp.rules.line.state import Movement, SectionRules, Staff, State
from crewapp.rules.terms import PAPERS

until(1, return_trips.require_way_back)(lambda *_: None)
until(1, departures.require_way_out)(lambda _section, *more: departures.require_no_news(*more))
until(1, train_reports.incomplete)(
    lambda _section, one: replace(one, trouble="incomplete", also_disabled=False)
)
until(1, train_reports.failed)(lambda _section, one, _unreported: replace(one, trouble="disabled"))
until(1, irregularities.as_restated)(lambda _section, _state, placed, _event: placed)

until(2, departures.is_its_station)(lambda *_: True)
until(2, custody.may_have_been_used)(lambda *_: False)
until(2, custody.has_the_manuscript)(lambda *_: True)
until(2, train_reports.has_the_staff_again)(lambda *_: False)
until(2, train_reports.left_behind)(lambda section, event: Staff("station", section.other_end(event.station)))
until(2, unheralded.holds_its_own)(
    lambda _section, known, event: known.takes_staff == (event.holds not in PAPERS)
)
until(2, unheralded.as_understood)(lambda _section, event: replace(event, banker="", placed=()))
until(2, unheralded.with_own_departure)(lambda _section, _before, after, _event: after)
until(2, unheralded.may_be_own_rear_engine)(lambda *_: False)
until(2, unheralded.may_still_come)(lambda _section, movement, writer: movement.origin == writer)
until(2, irregularities.no_later_than)(lambda _section, last, _at: last)

until(3, corrections.was_lengthened)(lambda *_: True)


@until(2, irregularities.as_restated)
def _as_restated(section: SectionRules, state: State, placed: Movement, event: Event) -> Movement:
    return irregularities.with_what_was_known(state, placed, event.at)


@until(2, kinds.without_the_mistake)
def _without_the_mistake(section: SectionRules, state: State, event: Event) -> State:
    mistake = event.mistake
    if not mistake or corrections.RESTATING & {later.do for later in mistake.since}:
        raise Objection("cannot-take-back")
    truth = kinds.apply(section, mistake.before, mistake.instead) if mistake.instead else mistake.before
    believed = kinds.apply(section, mistake.before, mistake.entry)
    still_out = tuple(m for m in truth.on_line if m.train == mistake.entry.train and not state.find(m.train))
    try:
        for later in mistake.since:
            truth, believed = kinds.apply(section, truth, later), kinds.apply(section, believed, later)
            if later.do in ("authorise", "assist") and truth.waiting != believed.waiting:
                raise Objection("cannot-take-back")
    except Objection:
        is_near_base = mistake.entry.station == section.base
        on_line = (*still_out, *state.on_line) if is_near_base else (*state.on_line, *still_out)
        return replace(state, on_line=on_line, irregular=True)
    return truth
