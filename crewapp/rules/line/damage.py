"""A line that is reported damaged or blocked stays held until someone records it fit, whatever becomes of the train."""

from dataclasses import replace

from crewapp.rules.line.events import Event
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.state import SectionRules, State

DAMAGING_CAUSES = ("derailed", "line-blocked")


def report_for(state: State, about: Event, train: str, cause: object) -> list[Event]:
    """The entry that a breakdown with this cause calls for, unless it has been made."""
    is_news = cause in DAMAGING_CAUSES and train not in state.unfit
    return [Event("line_unfit", about.at, about.station, train, advice=about.advice)] if is_news else []


def line_unfit(section: SectionRules, state: State, event: Event) -> State:
    return replace(state, unfit=tuple(sorted({*state.unfit, event.train or event.station})))


def line_fit(section: SectionRules, state: State, event: Event) -> State:
    """It ends one report, so that it cannot end another that its author had not heard."""
    if event.train not in state.unfit:
        raise Objection("not-unfit")
    if (stranded := state.find(event.train)) and stranded.trouble:
        raise Objection("breakdown", train=stranded.train)
    return replace(state, unfit=tuple(report for report in state.unfit if report != event.train))
