"""What a stranded crew is told of its help. The phone's news and the Station Master's SMS have these same words.

It is worked out afresh from the section's state and account, so a correction needs no telling of its own.
None of it is an order, ends a duty, or says that the line is clear.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import quote

from crewapp.clock import time_text
from crewapp.language import LANGUAGES, N_, translate
from crewapp.rules.line import Movement, State
from crewapp.rules.line.journeys import Account, Journey
from crewapp.rules.terms import Token
from crewapp.station.breakdown import Breakdown
from crewapp.station.places import Named, SectionFacts

Stage = Literal["authorised", "left", "failed", "unplaced", "withdrawn", "came-in"]

_MAY_COME = N_("It may come at any moment.")
# What has happened to the engine, and what that means for the crew.
_STAGE_WORDS: dict[Stage, tuple[str, str]] = {
    "authorised": (N_("{station} authorised engine {engine}"), _MAY_COME),
    "left": (N_("Engine {engine} left {station}"), _MAY_COME),
    "failed": (N_("Engine {engine} is itself reported in trouble"), N_("It is still in the section.")),
    "unplaced": (N_("The register cannot say where engine {engine} is"), _MAY_COME),
    "withdrawn": (N_("The authority of engine {engine} was withdrawn"), N_("No other help is recorded yet.")),
    "came-in": (N_("Engine {engine} has come in at a station"), N_("No other help is recorded yet.")),
}
_COMING = {"rear": N_("Help is coming from behind"), "front": N_("Help is coming from ahead")}
_WAS_COMING = {
    "rear": N_("Help was to come from behind, from {station}"),
    "front": N_("Help was to come from ahead, from {station}"),
}
_NONE_YET = N_("No help is recorded yet.")
_IN_DOUBT = N_("The register may lack some entries, so an engine may come that is not shown here.")


@dataclass(frozen=True)
class Sentence:
    """Words that are put into a language only when the reader is known."""

    message: str
    values: Mapping[str, str | Named] = field(default_factory=dict)
    at: int | None = None

    def text(self, language: str) -> str:
        values = {
            name: one if isinstance(one, str) else one.name_in(language) for name, one in self.values.items()
        }
        return translate(self.message, language, **values)

    def timed(self, language: str) -> str:
        words = self.text(language)
        return (
            translate(N_("{news} at {time}"), language, news=words, time=time_text(self.at))
            if self.at
            else words
        )


@dataclass(frozen=True)
class Given:
    """An assisting engine's paper: who gave it, and when it was given or else closed."""

    station: str
    at: int | None


@dataclass(frozen=True)
class Engine:
    journey: Journey
    stage: Stage
    # None where only the server's ticket book knows it.
    station: Named | None
    # The end of the train that it comes to. Empty if that is not known.
    end: str
    at: int | None
    is_on_written_authority: bool

    @property
    def may_come(self) -> bool:
        return self.stage in ("authorised", "left", "unplaced")

    @property
    def sentence(self) -> Sentence:
        values: dict[str, str | Named] = {"engine": self.journey.train, "station": self.station or ""}
        return Sentence(_STAGE_WORDS[self.stage][0], values, self.at)


@dataclass(frozen=True)
class HelpNews:
    train: str
    # The one that matters most comes last.
    engines: Sequence[Engine]
    is_in_doubt: bool

    @property
    def latest(self) -> Engine | None:
        return self.engines[-1] if self.engines else None

    @property
    def side(self) -> Sentence | None:
        engine = self.latest
        if not (engine and engine.end and engine.station):
            return None
        return Sentence(
            (_COMING if engine.may_come else _WAS_COMING)[engine.end], {"station": engine.station}
        )

    @property
    def remarks(self) -> list[Sentence]:
        meaning = _STAGE_WORDS[self.latest.stage][1] if self.latest else _NONE_YET
        return [Sentence(meaning), *([Sentence(_IN_DOUBT)] if self.is_in_doubt else [])]

    def sms(self, language: str, now: int) -> str:
        stop = "।" if language == "hi" else "."
        told = filter(None, (self.side, *(engine.sentence for engine in reversed(self.engines))))
        return " ".join(
            (
                translate(N_("To the crew of train {train}:"), language, train=self.train),
                *(sentence.timed(language) + stop for sentence in told),
                *(sentence.text(language) for sentence in self.remarks),
                translate(N_("As known at {time}"), language, time=time_text(now)) + stop,
            )
        )

    def sms_links(self, now: int) -> dict[str, tuple[str, str]]:
        """The words and their link, in each language. The register has no crew's number."""
        texts = {language: self.sms(language, now) for language in LANGUAGES}
        return {language: (text, f"sms:?body={quote(text, safe='')}") for language, text in texts.items()}


def journeys_to_help(account: Account, train: str) -> list[Journey]:
    """Those sent to this train, and those sent to an engine that failed on its way to it. The oldest comes first."""
    helped = account.of_train(train)
    ids: set[str] = set()
    while helped and (more := {one.id for one in account.journeys if one.assists in {helped.id, *ids}} - ids):
        ids |= more
    return [one for one in account.journeys if one.id in ids]


def help_news(
    section: SectionFacts,
    state: State,
    account: Account,
    train: str,
    breakdown: Breakdown,
    *,
    is_out_of_touch: bool,
    left_at: Callable[[Movement], int | None],
    papers: Mapping[str, Given] | None = None,
) -> HelpNews:
    """`papers` is by journey, and adds the station and time that the state does not keep.

    `left_at` gives no time for a departure that was recorded only afterwards.
    """
    journeys, behind = journeys_to_help(account, train), _station_behind(section, state, train, breakdown)
    engines = []
    # A paper that was written again for the same engine is one piece of news.
    for journey in {one.train: one for one in journeys}.values():
        is_present = journey.status == "issued" and account.of_train(journey.train) == journey
        movement = (state.find(journey.train) or state.waiting_as(journey.train)) if is_present else None
        given, stage = (papers or {}).get(journey.id), _stage(journey, movement)
        origin = movement.origin if movement else given.station if given else ""
        times = {"left": left_at(movement) if movement else None, "failed": None, "unplaced": None}
        engines.append(
            Engine(
                journey,
                stage,
                section.station(origin) if origin else None,
                ("rear" if origin == behind else "front") if origin and behind else "",
                times.get(stage, given.at if given else None),
                bool(movement and Token.RELIEF_AUTHORITY in movement.tokens),
            )
        )
    engines.sort(key=lambda engine: (engine.may_come, engine.stage == "failed"))
    return HelpNews(train, engines, is_out_of_touch or state.irregular or bool(state.restored))


def _stage(journey: Journey, movement: Movement | None) -> Stage:
    if journey.status != "issued":
        return "withdrawn" if journey.status == "withdrawn" else "came-in"
    if movement is None or movement.stage == "at-far-end":
        return "unplaced"
    return "failed" if movement.trouble else "authorised" if movement.stage == "authorised" else "left"


def _station_behind(section: SectionFacts, state: State, train: str, breakdown: Breakdown) -> str:
    """The crew knows which way it was going, even where the register has not heard that it started back."""
    for advice in breakdown.advices:
        if advice.says.get("to") in section.ends:
            return section.rules.other_end(advice.says["to"])
    movement = state.find(train)
    return movement.origin if movement and movement.stage == "running" and not movement.is_rear_engine else ""
