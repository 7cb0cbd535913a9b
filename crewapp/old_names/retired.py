"""Released functions that crewapp itself no longer uses. `table.OLD_NAMES` says where each used to be."""

from collections.abc import Callable
from typing import Any, Literal, cast

from sqlalchemy import select

from crewapp.desk import book
from crewapp.desk.calls import Shown
from crewapp.desk.page_templates import render
from crewapp.desk.register import HandOver
from crewapp.desk.visit import Visit
from crewapp.language import Problem
from crewapp.register.alarms import alarm_book
from crewapp.register.breakdowns import incidents
from crewapp.register.database import db
from crewapp.register.desks.breakdowns import DesksAdvices
from crewapp.register.desks.history import History
from crewapp.register.line import authorities, changes, log
from crewapp.register.models import Authority, Entry, Section
from crewapp.rules.line import Event, State
from crewapp.rules.line.events import Do
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.rules.line.merges import Merged
from crewapp.rules.terms import System
from crewapp.station.desk_messages import Made
from crewapp.station.fields import Fields
from crewapp.station.outlook import Outlook
from crewapp.station.places import SectionFacts
from crewapp.station.register import Refused

CAN_BE_TAKEN_BACK = frozenset(do for do, kind in ENTRY_KINDS.items() if kind.can_be_taken_back)


def hand_over(section: book.Section, engine: str) -> HandOver | None:
    return HandOver.of(section, engine)


def relief_paper(section: book.Section, engine: str) -> book.Issued | None:
    handed = HandOver.of(section, engine)
    return handed.paper if handed else None


def _has_given_authority(self: book.Book) -> bool:
    return any(section.confirmed for section in self.sections.values())


def _occasional_entries(self: Outlook) -> list[list[Do]]:
    return [self.on_menu("pressing"), self.on_menu("other")]


has_given_authority, occasional_entries = property(_has_given_authority), property(_occasional_entries)


def page(self: Visit, form: Fields, act: Callable[[], Shown], template: str, **context: Any) -> Shown:
    if self.posted is not None and form.validate():
        try:
            return act() | {"entries": self.entries}
        except Refused as refused:
            context["refusal"] = refused.refusal
        except Problem as problem:
            context["problem"] = problem
    return {"html": render(template, form=form, **context)}


def close(section: Section, before: State, after: State, event: Event) -> dict[str, str]:
    """Cancels what an arrival gives up (12.09), and withdraws what the register no longer stands behind."""
    unused_is_void = before.waiting and not after.waiting and not after.find(before.waiting.train)
    if not (event.do in ("arrive", "train_is_out", "reconcile") or event.unheralded or unused_is_void):
        return {}
    closed: dict[str, str] = {}
    for paper in authorities.live(section.code):
        if (fate := fate_of(section, before, after, event, paper.train)) != "issued":
            paper.status, paper.closed_at = fate, event.at
            closed[paper.id] = fate
    return closed


def closed_by(entry: Entry) -> list[Authority]:
    body = log.body_of(entry)
    if "desk" not in body and "paper" not in body:
        return [db.session.get_one(Authority, paper_id) for paper_id in body.get("closed", ())]
    # A merge closes papers for all of its entries at once, each at the time of the entry that gave it up.
    closed = select(Authority).where(
        Authority.section_code == entry.section_code,
        Authority.status != "issued",
        Authority.closed_at == body["event"]["at"],
    )
    return [
        paper
        for paper in db.session.scalars(closed)
        if paper.train == entry.train or "unheralded" in body["event"]
    ]


def reopen(paper_ids: tuple[str, ...]) -> dict[str, str]:
    for paper_id in paper_ids:
        paper = db.session.get_one(Authority, paper_id)
        paper.status, paper.closed_at = "issued", None
    return dict.fromkeys(paper_ids, "issued")


def fate_of(
    section: SectionFacts, before: State, after: State, event: Event, train: str
) -> Literal["issued", "cancelled", "withdrawn"]:
    """An arrival gives a paper up (12.09). One that the register no longer stands behind is withdrawn."""
    if event.do == "renumber":
        return "issued"
    train = bearer_of(after, bearer_of(before, train))
    gives_up = event.do == "arrive" and (
        section.system != System.ONE_TRAIN or event.station == section.base_code
    )
    if (gives_up or event.do == "train_is_out") and train == event.train:
        return "cancelled"
    if after.find(train) or after.waiting_as(train):
        return "issued"
    # What has come from the other end shows that it got there.
    is_shown = event.unheralded or event.do == "nothing_coming"
    return "cancelled" if is_shown and before.find(train) else "withdrawn"


def follow_incidents(section: Section, before: State, after: State, incident_id: str) -> None:
    """Called after each entry. `incident_id` is the crew's own record of the breakdown, if it led to this entry."""
    if not any(movement.trouble or movement.assists for movement in (*before.on_line, *after.on_line)):
        return
    followed = {incident.train: incident for incident in incidents.open_on(section.code)}
    for movement in after.on_line:
        if movement.trouble and movement.train not in followed:
            incident = incidents.obtain(incident_id or incidents.new_id())
            incident.status, incident.section_code, incident.train = "open", section.code, movement.train
            incident.first_seq, incident.last_seq = incident.first_seq or section.seq, None
    for train, incident in followed.items():
        if not any((m.train == train and m.trouble) or m.assists == train for m in after.on_line):
            incident.status, incident.last_seq = "closed", section.seq


def _corrected_numbers(before: State, after: State) -> dict[str, str]:
    """Each train's new number, by its old one."""
    old = {one.papers_say or one.train: one.train for one in before.on_line}
    return {
        old[one.papers_say]: one.train
        for one in after.on_line
        if old.get(one.papers_say, one.train) != one.train
    }


def follow_corrected_numbers(section: Section, before: State, after: State) -> None:
    alarm_book.correct_numbers(section, _corrected_numbers(before, after))


def bearer_of(self: State, train: str) -> str:
    return next((m.train for m in (*self.on_line, self.waiting) if m and m.papers_say == train), train)


def follow_merge(
    section: Section, merged: Merged, past: History, fresh: dict[int, dict[str, Any]], papers: list[Authority]
) -> None:
    advices = DesksAdvices(section, {seq: cast(Made, made) for seq, made in fresh.items() if made})
    advices.file(
        changes.apply(section, past.seq, past.shared, merged.steps, advices.new_incident).spans, papers
    )
