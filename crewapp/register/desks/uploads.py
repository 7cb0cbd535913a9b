"""Appending a desk's entries to their sections' logs, and then the state that `rules.line.merges` makes of them.

That state is a `merged` entry, which also has the result's last steps, so that one of them can be taken back.
"""

import json
from collections import defaultdict
from dataclasses import replace

from crewapp.register.alarms import alarm_book
from crewapp.register.database import db
from crewapp.register.desks import bad_entries, history, holders, presence, presumptions
from crewapp.register.desks.entry_checks import Checker, read_made
from crewapp.register.desks.merge_results import conclude
from crewapp.register.desks.shapes import BadEntry
from crewapp.register.line import ledger, log, restores
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Authority, Desk, DeskEntry, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.line import Event
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.merges import Happening, Merged, merge
from crewapp.rules.line.stored import event_from_json, to_json
from crewapp.rules.line.unheralded import is_heralded
from crewapp.signing import code
from crewapp.station.desk_messages import Made
from crewapp.station.papers import number_of

_GETTING = ("staff_received", "staff_found")
_Batch = list[tuple[DeskEntry, Made]]


def take_in(desk: Desk, entries: list[DeskEntry], counted: int) -> None:
    """Under the advices' lock. `counted` is the seconds that the desk has seen pass, as it reports."""
    own = {
        code: log.lock(code) for code in sorted(one.code for one in directory.sections_at(desk.station_code))
    }
    checkers = {code: Checker(desk, section) for code, section in own.items()}
    by_section: dict[str, _Batch] = defaultdict(list)
    bad: list[tuple[DeskEntry, str]] = []
    for entry in entries:
        try:
            made = read_made(entry)
            if made["section"] not in own or made["number"] != entry.number:
                raise BadEntry("it is not for a section of this desk's")
            checkers[made["section"]].check(made)
            by_section[made["section"]].append((entry, made))
        except BadEntry as fault:
            bad.append((entry, str(fault)))
    for section_code in sorted(by_section):
        _catch_up(own[section_code], desk, by_section[section_code], counted)
    for entry, why in bad:
        _set_aside(desk, entry, why, own)


def _set_aside(desk: Desk, entry: DeskEntry, why: str, own: dict[str, Section]) -> None:
    """It holds the section that it names, unless it is plainly for the diary. One that cannot be read holds them all."""
    try:
        made = json.loads(entry.text)
        named, kind = own.get(made["section"]), ENTRY_KINDS.get(made["event"]["do"])
        sections = [named] if named else list(own.values())[:1]
        holds = named is not None and not (kind and kind.is_diary_only)
    except (ValueError, TypeError, KeyError, RecursionError):
        sections, holds = list(own.values()), True
    entry.seq = 0
    for section in sections:
        bad_entries.set_aside(
            section, f"{desk.station_code}-{desk.mark}", entry.number, why, _gist(entry.text), holds=holds
        )


def _gist(text: str) -> str:
    """From its event on, since the starting state that comes first tells Control nothing."""
    return text[max(0, text.find('"event"')) :]


def _undone_by(desk: Desk, made: Made) -> int:
    earlier = db.session.get(DeskEntry, (desk.kid, made["undoes"])) if "undoes" in made else None
    return (earlier.seq if earlier else made.get("undoes_seq")) or 0


def _repeated_by(made: Made, event: Event, past: history.History) -> int:
    """This station's same entry on the pages, if it got through there as well."""
    seq = past.seqs_by_mark.get(made.get("request_id", "")) or past.seqs_by_mark.get(made.get("gives_up", ""))
    same = (
        one.seq for one in past.happenings if (one.event.do, one.event.station) == (event.do, event.station)
    )
    return seq if seq and seq in same else 0


def _happenings(
    section: Section, desk: Desk, batch: _Batch, counted: int, past: history.History, known_until: int | None
) -> list[Happening]:
    """`known_until` stands in for the entries' own starting places, where the log no longer has those."""
    happenings, received_at = [], now()
    for seq, (entry, made) in enumerate(batch, section.seq + 1):
        event = event_from_json(made["event"])
        latest = max(desk.key.valid_from, received_at - max(0, counted - made["counted"]))
        entry.seq = seq
        undoes = _undone_by(desk, made) or _repeated_by(made, event, past)
        knew = made["shared"]["seq"] if known_until is None else known_until
        happenings.append(
            Happening(replace(event, at=min(event.at, latest)), seq, knew, desk.kid, latest, undoes)
        )
    return happenings


def _catch_up(section: Section, desk: Desk, batch: _Batch, counted: int) -> None:
    ledger.retime_before_a_merge(section)
    shared, before = batch[0][1]["shared"], section.state
    starts = {json.dumps(made["shared"]): made["shared"] for _entry, made in batch}
    is_ours = all(history.is_ours(section, start) for start in starts.values())
    # Those that the log has already, which the history must reach back to.
    undone = {seq: made for _entry, made in batch if is_ours and (seq := _undone_by(desk, made))}
    # What a desk did from a state that a restore has lost comes after all that the backup had.
    start = (shared["seq"], shared["state"]) if is_ours else restores.end_of_the_backup(section)
    past = history.since(section, *(start or (section.seq, section.stored_state)), undone=list(undone))
    known_until = None if is_ours else start[0] if start else past.seq
    fresh = _happenings(section, desk, batch, counted, past, known_until)
    other = section.rules.other_end(desk.station_code)
    silent = [other] if presence.silent_at(other) else []
    merged = merge(
        section.rules,
        past.shared,
        [*past.happenings, *fresh],
        silent=silent,
        heard=presence.heard(section, desk.station_code),
    )
    unlawful = {step.happening.seq for step in merged.steps if not step.is_lawful}
    papers: list[Authority] = []
    withdrawn = holders.withdrawn_at(desk.station_code)
    with db.session.no_autoflush:
        for happening, (entry, made) in zip(fresh, batch, strict=True):
            issued = [_book(section, desk, happening, made, text) for text in made.get("papers", ())]
            papers += issued
            body = {
                "event": to_json(happening.event),
                "desk": {
                    "kid": desk.kid,
                    "mark": desk.mark,
                    "number": entry.number,
                    "knew": happening.knew,
                    "latest": happening.latest,
                },
                "issued": {paper.id: paper.number for paper in issued},
                "undoes": happening.undoes,
                "unlawful": happening.seq in unlawful,
                "after_withdrawal": holders.came_between(made, happening.latest, withdrawn),
                **{
                    name: made.get(name)
                    for name in ("deliver", "remark", "by", "by_name", "staff", "request_id")
                },
            }
            log.append(section, before, body, None, recorded_at=happening.event.at)
    made_at = {one.seq: made for one, (_entry, made) in zip(fresh, batch, strict=True)}
    moved = any(not ENTRY_KINDS[one.event.do].is_diary_only for one in fresh)
    # Notes change nothing, and a merge logged for each would push the movements out of reach.
    if not moved:
        return
    conclude(section, desk.station_code, merged, past, papers, made_at)
    # The other end may have seen an entry that had been sent.
    for taking_back in (one for one in fresh if one.event.mistake and one.undoes in undone):
        alarm_book.for_taking_back(section, taking_back.seq, taking_back.event)
    known_disabled = {train.train for train in before.on_line if train.trouble}
    for withdrawal in (one for one in fresh if one.event.do == "report_withdrawn"):
        if withdrawal.event.train in known_disabled:
            remark = made_at[withdrawal.seq].get("remark", "")
            alarm_book.for_taking_back(section, withdrawal.seq, withdrawal.event, remark)
    # No order can say whether these came before or after a restatement, or a restore, that knew nothing of them.
    if start is None or past.restated_at > fresh[0].knew:
        held = section.state
        cause = "the section was restated" if is_ours else "the register was restored"
        remark = f"Desk {desk.station_code}-{desk.mark} made entries that were not known when {cause}"
        ledger.enter(section, Event("irregularity", now()), None, Extras(remark))
        alarm_book.for_merge(section, held, section.state, "")
    elif not is_ours:
        ledger.enter(section, Event("restored", now(), desk.station_code), None)
    _end_doubt_of_a_station_with_no_desk(section, merged)
    presumptions.record(section, other, merged, past)


def _end_doubt_of_a_station_with_no_desk(section: Section, merged: Merged) -> None:
    """Its entries are all here, if its sending of the staff is."""
    doubted = section.state.unsure
    receipt = next(
        (
            step
            for step in reversed(merged.steps)
            if step.after.unsure and step.happening.event.do in _GETTING
        ),
        None,
    )
    if (
        doubted
        and receipt
        and receipt.happening.event.do == "staff_received"
        and not presence.desk_at(doubted)
        and is_heralded(section.rules, receipt.before, receipt.happening.event)
    ):
        ledger.enter(section, Event("heard_from", now(), doubted), None)


def _book(section: Section, desk: Desk, happening: Happening, made: Made, text: str) -> Authority:
    read = code.read(text)
    says = read.document
    paper = Authority(
        id=read.digest,
        section_code=section.code,
        entry_seq=happening.seq,
        station_code=desk.station_code,
        kind=says["kind"],
        paper_number=number_of(says["station"], says["kind"], says["serial"], desk.mark),
        train=says["train"],
        code=read.text,
        issued_at=happening.event.at,
        issued_by=made["by_name"],
        status="issued",
        # The original was the desk's to print.
        prints=1,
        advices_seen=made.get("advices_seen"),
    )
    db.session.add(paper)
    return paper
