"""What a station's views need of "the register". The server answers from its tables, and a desk from its memory."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from crewapp import typed
from crewapp.language import N_, Problem, translate
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event, Refusal, State
from crewapp.rules.line.events import Mistake
from crewapp.rules.sms import Sms
from crewapp.station.desk_messages import PilotGuard
from crewapp.station.fields import Fields
from crewapp.station.outlook import Outlook
from crewapp.station.questions import Questioned
from crewapp.station.wording import Logged, entry_facts

FormT = TypeVar("FormT", bound=Fields)
ALREADY_RECORDED = N_("Already recorded: {entry}. This form was sent twice, and counts once.")


class Refused(Exception):
    def __init__(self, refusal: Refusal) -> None:
        super().__init__(refusal.why())
        self.refusal = refusal


class NotAllowed(Exception):
    """It is another station's, or another person's, to do."""


class NotFound(Exception):
    pass


@dataclass(frozen=True)
class Page:
    template: str
    context: dict[str, Any]
    status: int = 200
    # It has nothing to type into, and keeps itself up to date.
    is_live: bool = False


@dataclass(frozen=True)
class Redirect:
    endpoint: str
    values: dict[str, Any] = field(default_factory=dict)
    said: str = ""
    tone: str = "good"


Answer = Page | Redirect


@dataclass(frozen=True)
class Remarks:
    """What is recorded beside an event, and plays no part in judging it."""

    remark: str = ""
    # Makes a form that is sent twice count once.
    request_id: str | None = None
    late: bool = False
    paper_numbers: tuple[str, ...] = ()
    # The digest of the scanned paper that an arrival gives up.
    gives_up: str = ""
    # At a desk, which has no list of people: who the newly deputed Pilot Guard is.
    deputed: PilotGuard | None = None


@dataclass(frozen=True)
class Recorded:
    seq: int
    state: State


@dataclass(frozen=True)
class Scanned:
    """A code that was scanned on the way to this form, with the verdict on its signature."""

    text: str
    digest: str
    document: Mapping[str, Any]
    signature: str
    verdict: str = ""


@dataclass(frozen=True)
class WaitingAdvice:
    id: str
    section_code: str
    opened_at: int
    # Empty if so many came that it was not kept.
    says: Mapping[str, Any]


class HandOver(Protocol):
    """An assisting engine's paper, and how it stands."""

    @property
    def says(self) -> Mapping[str, Any]: ...
    @property
    def acknowledgement(self) -> Paper | None: ...


class Register(Protocol):
    """One request, by one person at one station. Sections are named by their codes."""

    # A desk's times are its own count, and it has neither the list of people nor a sign-in.
    is_desk: bool
    language: str
    query: Mapping[str, str]
    # None unless a form is being sent.
    posted: Mapping[str, str] | None
    scanned: Scanned | None

    def form(self, kind: type[FormT], *, is_posted: bool = True, **given: Any) -> FormT: ...

    def outlook(self, code: str) -> Outlook: ...

    def outlooks(self) -> Sequence[Outlook]:
        """Of each section that this person works."""

    def entries(self, code: str, count: int) -> Sequence[Logged]:
        """Newest first, without those that are only for the diary."""

    def entry(self, code: str, seq: int) -> Logged | None: ...

    def papers_of(self, entry: Logged) -> Sequence[object]: ...

    def sections_with(self, train: str) -> list[str]:
        """Those that are believed to hold it."""

    def advices(self, code: str, train: str) -> list[Paper]:
        """Those that stand about its breakdown. The first is in force."""

    def waiting_advices(self, code: str) -> list[WaitingAdvice]: ...

    def hand_over(self, code: str, engine: str) -> HandOver | None: ...

    def caution(self, code: str) -> str:
        """What he must confirm first, if this station may have made entries that are not known here."""

    def pilot_guard(self, code: str, desk_code: str) -> str:
        """Who is giving the authority, where only the Pilot Guard may. Raises Problem for a wrong desk code."""

    def require_guard(self, staff_number: str) -> None:
        """Raises Problem unless he can be deputed as Pilot Guard."""

    def already_heard(self, code: str, sms: Sms) -> Redirect | None:
        """Where to go if the register has the advice that this SMS is a copy of."""

    def already_recorded(self, request_id: str) -> Redirect | None:
        """Where to go if this very form has been taken before."""

    def after_entry(self, code: str, said: str = "", tone: str = "good") -> Redirect: ...

    # Each of the rest writes all of its entries or none, and raises Refused or Problem.

    def record(self, code: str, events: Sequence[Event], remarks: Remarks) -> Recorded: ...

    def send_help(
        self, code: str, event: Event, written: dict[str, Any], mark: str, in_place_of: str, remarks: Remarks
    ) -> Recorded:
        """`mark` is that of the advices when the form was opened, and `in_place_of` an engine whose paper is taken back."""

    def take_heard(
        self, code: str, event: Event, says: dict[str, Any], corrects: str, *, remark: str = ""
    ) -> Redirect:
        """`event` is `disabled`, or `advice_received` if no train that is out can be named."""

    def take_back(self, entry: Logged, mistake: Mistake, remarks: Remarks) -> Recorded: ...

    def hand_over_charge(self, successor: str) -> Redirect: ...


def words(register: Register, message: str, /, **values: object) -> str:
    return translate(message, register.language, **values)


def request_id_of(register: Register) -> str | None:
    return typed.code((register.posted or {}).get("request_id"))[:32] or None


def after_repeating(register: Register, entry: Logged) -> Redirect:
    """Leads to the page that the first sending led to."""
    facts = entry_facts(entry, register.language)
    said = words(register, ALREADY_RECORDED, entry=f"{facts['what']} {entry.train}".strip())
    if entry.do in ("authorise", "assist", "staff_lost"):
        return Redirect("station.entry_page", {"code": entry.section_code, "seq": entry.seq}, said)
    return register.after_entry(entry.section_code, said)


def answer_once(register: Register, view: Callable[[], Answer]) -> Answer:
    """A form that is sent twice is not checked again, because its first sending may have changed what it asks."""
    request_id = request_id_of(register)
    if request_id is None:
        return view()
    answer = register.already_recorded(request_id) or view()
    # The first sending may have been committed while this one was being read.
    return (register.already_recorded(request_id) or answer) if isinstance(answer, Page) else answer


def form_page(
    register: Register, form: Fields, act: Callable[[], Answer], template: str, **context: Any
) -> Answer:
    """Acts on a valid form. Otherwise shows it again, with the reason and all that was typed."""
    status = 200 if register.posted is None else 422
    if register.posted is not None and form.validate():
        try:
            return act()
        except Refused as refused:
            context["refusal"], status = refused.refusal, 409
        except Problem as problem:
            context["problem"] = problem
        except Questioned as questioned:
            form.asked = questioned.question
    return Page(template, {"form": form, **context}, status)
