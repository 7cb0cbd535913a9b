"""`crewapp guide` and `crewapp replay`: the rules applied to stated facts, with no database."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click

from crewapp.cli import case_files
from crewapp.cli.railway_rules import railway_named
from crewapp.clock import moment_text
from crewapp.rules import guide as guidance
from crewapp.rules.line import Event, Refusal, initial_state, judge
from crewapp.rules.procedure.walker import orders
from crewapp.rules.railway import DEFAULT
from crewapp.station.wording import basis, label

_FILES = click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
_JSON = click.option("--json", "as_json", is_flag=True, help="One line of JSON for each file.")


def _print_each(files: tuple[Path, ...], lines_of: Callable[[Path], list[str]]) -> None:
    """An unreadable file is named on standard error, and the others are still worked."""
    unreadable = False
    for path in files:
        try:
            click.echo("\n".join(lines_of(path)).encode(errors="replace"))
        except (OSError, ValueError) as error:
            click.echo(f"{path}: {error.strerror if isinstance(error, OSError) else error}", err=True)
            unreadable = True
    if unreadable:
        raise SystemExit(1)


def _steps_in_words(situation: guidance.Situation) -> Iterator[str]:
    posts = guidance.answer(situation).get("posts", {})
    if posts:
        held = ", ".join(f"{post}: {label(who, 'en') if who else 'nobody'}" for post, who in posts.items())
        yield f"Posts once the messenger has left. {held[0].upper()}{held[1:]}."
    for number, (step, facts) in enumerate(situation.path(), 1):
        yield f"{number}. {guidance.in_english(step.title, facts)} [{basis(step.basis, 'en', facts)}]"
        for end, spots in situation.plan().items() if step.widget == "plan" else ():
            in_km = f" (km {', '.join(map(str, spots.km))})" if spots.km else ""
            yield f"   {end.capitalize()}: detonators at {', '.join(map(str, spots.metres))} m{in_km}"
        for line in orders(step, facts):
            yield f"   - {guidance.line_in_english(line, facts)} [{line.cites or basis(line.basis, 'en', facts)}]"


@click.command()
@_JSON
@click.option(
    "--rules",
    default=DEFAULT,
    metavar="NAME_OR_FILE",
    help="A railway's own rules. Otherwise the default mixture.",
)
@_FILES
def guide(as_json: bool, files: tuple[Path, ...], rules: str = DEFAULT) -> None:
    """Work out the protection and the procedure for each situation.

    Each file is JSON, with these `facts`. An `expect` is ignored.

    \b
    system     staff-ticket, pilot-guard or one-train
    gauge      BG, MG or NG
    holds      staff, ticket, pilot-guard, pilot-ticket or manuscript
    trouble    disabled, detained, parted, no-authority, or at-signal
               (held past 15 minutes)
    crew       a list from loco-pilot, assistant and guard
    base_is    front or rear, which one train only needs
    help_from  front or rear
    role       optional: guard, assistant, loco-pilot or pilot-guard
    helpers    other competent railway servants at hand (0)
    markers    hectometre, or other (the default)
    engine_km, rear_km
               optional: a number, or text as a crew types it. For a
               parted train, engine_km is the front of the rear portion.
    km_runs    up if the figures rise as the train runs, or down

    --json gives `rule`, `protect` and `messenger`. An end's `km` is null if its place gives no distance.

    A disabled train adds `posts`: who holds `engine` and each protected end once the messenger has left,
    as a role, "helper" or null.

    A role adds `steps`: his usual path when the station cannot be called, each with `id`, `title`, `lines`
    and `where` (train, line, walking, station or engine).
    """
    railway = railway_named(rules)

    def lines_of(path: Path) -> list[str]:
        situation = guidance.read_situation(*case_files.load(path, "facts"), railway=railway)
        return (
            [json.dumps(guidance.answer(situation))]
            if as_json
            else [str(path), *_steps_in_words(situation), ""]
        )

    _print_each(files, lines_of)


def _verdicts(path: Path) -> Iterator[tuple[Event, dict[str, Any]]]:
    stated_section, stated_events = case_files.load(path, "section", "events")
    section = case_files.section_of(stated_section)
    state = initial_state(section)
    for number, stated in enumerate(stated_events, 1):
        try:
            event = case_files.event_of(stated)
        except ValueError as error:
            raise ValueError(f"event {number}: {error}") from None
        outcome = judge(section, state, event)
        if isinstance(outcome, Refusal):
            yield event, {"ok": False, "rule": outcome.rule, "why": f"{outcome.why()} {outcome.remedy()}"}
        else:
            state = outcome.state
            yield event, {"ok": True, "deliver": list(outcome.deliver)}


def _table_row(event: Event, verdict: dict[str, Any]) -> str:
    handed = f"hand over {', '.join(verdict['deliver'])}" if verdict.get("deliver") else "recorded"
    result = handed if verdict["ok"] else f"REFUSED ({verdict['rule']}) {verdict['why']}"
    return f"{moment_text(event.at)}  {event.do:<20}{event.station:<9}{event.train:<9}{result}"


@click.command()
@_JSON
@_FILES
def replay(as_json: bool, files: tuple[Path, ...]) -> None:
    """Judge a section's events in turn, as the register would.

    Each file is JSON, with a `section` (system, from, to, and optionally speed_limit) and `events`.
    An `expect` is ignored. Each event has `at`, and `do` with its fields. Defaults are in brackets.

    \b
    authorise  station, train, speed (25), banker (none, through, returns),
               followed, double_headed, stops_in_section (false),
               ready, staff_seen, warned (true)
    arrive     station, train, complete (true), unheralded (false), and with
               it holds: staff, ticket, pilot-guard or pilot-ticket
    disabled   train, and station, unheralded and holds if it was not heard of
    renumber   train, renamed
    assist     station, train, for, advices_seen (true),
               escort: assistant, guard or written
    depart, withdraw, recovered, report_withdrawn, banker_back
               train
    staff_sent, staff_received, staff_lost, staff_found, duplicate_received,
    obstruct, obstruction_cleared
               station

    staff_received also takes unheralded, after which only an assisting engine may go. A file with one
    station's entries, and its arrivals from the other end unheralded, is that station's day with no link.

    --json gives {"ok": true, "deliver": [...]} or {"ok": false, "rule", "why"} for each event.
    A refused event changes nothing.
    """

    def lines_of(path: Path) -> list[str]:
        judged = list(_verdicts(path))
        if as_json:
            return [json.dumps([verdict for _event, verdict in judged])]
        return [
            str(path),
            f"{'Time':<18}{'Event':<20}{'Station':<9}{'Train':<9}Verdict",
            *(_table_row(*row) for row in judged),
            "",
        ]

    _print_each(files, lines_of)
