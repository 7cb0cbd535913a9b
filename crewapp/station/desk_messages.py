"""What passes between the server and a desk. Desks keep these as JSON, so add keys and change none."""

from typing import Any, NotRequired, TypedDict

from crewapp.rules.zonal import Zonal

# A signed document's fields with bytes as hex, or a state or event as `rules.line.stored` writes it.
Document = dict[str, Any]
Stored = dict[str, Any]


class Figures(TypedDict):
    code: str
    base_code: str
    far_code: str
    system: str
    gauge: str
    colour: str
    up_towards: str
    running_minutes: int
    base_km: float | None
    far_km: float | None
    markers: str
    speed_limit: int
    relief_speed: int
    relief_night_speed: int
    staff_name: str


class EndFigures(TypedDict):
    name: str
    name_hi: str
    km: float | None
    phone: NotRequired[str]


class Shared(TypedDict):
    """The place in a section's log that a desk works from, sealed by the server."""

    seq: int
    head: str
    state: Stored
    seal: str


class LogRow(TypedDict):
    seq: int
    recorded_at: int
    body: str


class ReadCode(TypedDict):
    digest: str
    document: Document
    signers: NotRequired[list[list[str]]]


class LivePaper(ReadCode):
    text: str
    entry_seq: int


class ChainPaper(TypedDict):
    """The fields of a `rules.chain.Paper`."""

    digest: str
    says: Document
    signers: NotRequired[list[list[str]]]
    breakdown: NotRequired[str]
    overrules: NotRequired[list[str]]
    seen: NotRequired[list[str]]


class Waiting(TypedDict):
    id: str
    opened_at: int
    says: Document


class PilotGuard(TypedDict):
    staff_number: str
    name: str
    # The hash of his staff number and desk code.
    proof: str
    # The same, for the code that he typed when he was deputed at a desk.
    chosen_proof: NotRequired[str]


class ToldSection(TypedDict):
    figures: Figures
    ends: list[EndFigures]
    shared: Shared
    # Newest first.
    entries: list[LogRow]
    # The rest of them, from the newest that an earlier release's desk could not read.
    earlier_entries: NotRequired[list[LogRow]]
    papers: list[LivePaper]
    # The status of each paper that was lately cancelled or withdrawn, by its digest.
    spent: NotRequired[dict[str, str]]
    # Those of them that taking back an entry could bring to life.
    spent_papers: NotRequired[list[LivePaper]]
    # A `rules.line.journeys.Account`.
    account: NotRequired[Stored]
    chain: list[ChainPaper]
    waiting: list[Waiting]
    pilot_guard: PilotGuard | None


class OnDuty(TypedDict):
    name: str
    staff_number: str
    since: NotRequired[int]


class Withdrawn(TypedDict):
    """Someone whose account was closed or transferred, or whose phone was revoked."""

    staff_number: str
    name: str
    at: int
    is_closed: bool


class Briefing(TypedDict):
    station: str
    railway: str
    control_phone: NotRequired[str]
    sections: list[ToldSection]
    # Whoever charge was last handed to.
    successor: NotRequired[OnDuty | None]
    zonal: NotRequired[Zonal]
    withdrawn: NotRequired[list[Withdrawn]]
    # When each lately revoked key ceased to be valid, by its id. The browser reads this.
    revoked: NotRequired[dict[str, int]]


class Retimed(TypedDict):
    """When a section's last departure really was, where a step of the server's clock has made its date wrong."""

    at: int
    is_notable: bool


class Told(Briefing):
    """A briefing as the browser keeps it. static/src/desk/store.ts describes what it adds."""

    silent: dict[str, int]
    on_duty: OnDuty
    time: int
    drift: int
    counted: int
    includes: int
    serials: dict[str, int]
    retimed: NotRequired[dict[str, Retimed]]


class StaffNote(TypedDict):
    text: str
    digest: str
    document: Document


class Made(TypedDict):
    """One entry, as its desk signs it."""

    number: int
    section: str
    shared: Shared
    # The seconds that the desk had seen pass.
    counted: int
    event: Stored
    by: str
    by_name: str
    # When the desk had last been briefed.
    heard_at: NotRequired[int]
    papers: NotRequired[list[str]]
    deliver: NotRequired[list[str]]
    remark: NotRequired[str]
    request_id: NotRequired[str]
    gives_up: NotRequired[str]
    advice: NotRequired[str | None]
    overrules: NotRequired[list[str]]
    advices_seen: NotRequired[list[str]]
    note: NotRequired[StaffNote | None]
    staff: NotRequired[Stored]
    deputed: NotRequired[PilotGuard]
    # For `take_back`: the number of one of this desk's unsent entries, or else a place in the section's log.
    undoes: NotRequired[int]
    undoes_seq: NotRequired[int]


class KeptEntry(TypedDict):
    # A `Made`, as the JSON that was signed.
    text: str
    codes: dict[str, ReadCode]


class Known(TypedDict):
    section: str
    shared: Shared


class Report(TypedDict):
    made: int
    oldest: int
    counted: int
    # Where it last heard each section to stand.
    knew: NotRequired[list[Known]]
