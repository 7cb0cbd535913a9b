"""Released functions that crewapp itself no longer uses. `table.OLD_NAMES` says where each used to be."""

from collections.abc import Callable
from typing import Any

from crewapp.desk import book
from crewapp.desk.calls import Shown
from crewapp.desk.page_templates import render
from crewapp.desk.register import HandOver
from crewapp.desk.visit import Visit
from crewapp.language import Problem
from crewapp.rules.line.events import Do
from crewapp.rules.line.kinds import ENTRY_KINDS
from crewapp.station.fields import Fields
from crewapp.station.outlook import Outlook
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
