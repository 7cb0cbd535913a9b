"""What passes between the desk's page and its Python. static/src/desk/working.ts has the same shapes."""

from typing import NotRequired, TypedDict

from crewapp.station.desk_messages import Document, KeptEntry, Made, ReadCode, Told


class Identity(TypedDict):
    mark: str


class Adding(TypedDict):
    entries: list[KeptEntry]


class Opening(Adding):
    desk: Identity
    told: Told


class ScannedCode(ReadCode):
    text: str
    # The browser's verdict on its signature, as a term and in the reader's words.
    signature: str
    verdict: str


class Request(TypedDict):
    language: str
    # The browser's clock, and the seconds that the desk has seen pass.
    wall: int
    counted: int
    has_link: NotRequired[bool]
    address: NotRequired[str]
    posted: NotRequired[dict[str, str] | None]
    scanned: NotRequired[ScannedCode | None]
    # The digests of the papers whose originals have been printed.
    printed: NotRequired[list[str]]


class UnsignedEntry(TypedDict):
    made: Made
    # Papers for the desk to sign, a note to go with the staff, and an advice that was only heard.
    documents: list[Document]
    note: NotRequired[Document]
    heard: NotRequired[Document]
    summary: str


class Shown(TypedDict, total=False):
    """A page, or where to go and what to say there."""

    html: str
    is_live: bool
    go: str
    said: str
    tone: str
    # To be signed and stored before anything is shown.
    entries: list[UnsignedEntry]
    # A paper's markup, and its digest if this print is the original.
    print: str
    original: str | None


class Glance(TypedDict):
    html: str
    time: int
