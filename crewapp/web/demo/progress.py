"""Starting a story, and reading from the register how far it has come. Nothing else remembers that."""

from sqlalchemy import or_, select

from crewapp.register import demo
from crewapp.register.database import db
from crewapp.register.line import authorities
from crewapp.register.models import Authority, Incident, Key, Record, Section
from crewapp.rules.chain.papers import RELIEF_PAPERS, REPORTS
from crewapp.signing import code
from crewapp.signing.payload import Document
from crewapp.web.demo.stories import ONE_TRAIN, STAFF, TICKET, Stage, Story

_CREW = {"guard": "GUARD", "loco-pilot": "LP", "assistant": "ALP"}


def start(story: Story) -> None:
    """Both breakdowns are cleared away, because the stories share their crew and a station."""
    is_ticket_good = story is TICKET and demo.live_ticket() is not None
    sections = {ONE_TRAIN.section, STAFF.section} | (set() if is_ticket_good else {story.section})
    demo.reopen(sections, story.people)
    if not is_ticket_good:
        demo.despatch(story.section, story.train, followed=story is TICKET)


def _papers(story: Story) -> list[Document]:
    """What the crew's and the stations' phones have sent about it, steps included, oldest first."""
    incidents = select(Incident.id).where(
        or_(Incident.section_code == story.section, Incident.section_code.is_(None))
    )
    query = select(Record.code).where(Record.incident_id.in_(incidents))
    papers = (code.read(text).document for text in db.session.scalars(query))
    return sorted(papers, key=lambda paper: (paper["at"], paper.get("seq", 0)))


def _is_acknowledged(paper: Authority) -> bool:
    query = select(Record.digest).where(Record.kind == "acknowledgement", Record.about == paper.id)
    return db.session.scalar(query.limit(1)) is not None


def stage_of(story: Story) -> Stage:
    """The furthest sign counts, so that he may skip a part or do it another way."""
    state = db.session.get_one(Section, story.section).state
    if not state.on_line and not state.waiting:
        return Stage.CLEARED
    if story is TICKET:
        return Stage.AT_THE_STATION
    if any(movement.assists for movement in state.on_line):
        return Stage.RELIEF_OUT
    if relief := [paper for paper in authorities.live(story.section) if paper.kind in RELIEF_PAPERS]:
        return Stage.RELIEF_ACKNOWLEDGED if _is_acknowledged(relief[0]) else Stage.RELIEF_AUTHORISED
    kinds = {paper["kind"] for paper in _papers(story)}
    if story is STAFF and state.staff.place == "station":
        return Stage.AT_THE_STATION
    if "receipt" in kinds:
        return Stage.STAFF_BROUGHT if story is STAFF else Stage.AT_THE_STATION
    if ("memo" if story is STAFF else "acknowledgement") in kinds:
        return Stage.ON_THE_WAY
    if "instruction" in kinds and story is ONE_TRAIN:
        return Stage.INSTRUCTED
    return Stage.ADVISED if "advice" in kinds else Stage.STOPPED


def carrier_of_the_staff(story: Story) -> str | None:
    """The register has the staff on the train until it is received, though the messenger has left with it."""
    if story is not STAFF or not db.session.get_one(Section, story.section).state.staff.is_on(story.train):
        return None
    has_left = any((one.get("step"), one.get("answer")) == ("set-out", "done") for one in _papers(story))
    return _CREW["assistant"] if has_left else None


def _station_asked(report: Document) -> str | None:
    section = db.session.get(Section, report.get("section", ""))
    if section is None:
        return None
    ahead = report.get("to", section.far_code)
    behind = next(end for end in section.ends if end != ahead)
    return str(ahead if report.get("help_from") == "front" else behind)


def helping_master(story: Story) -> str:
    """On one train only it is the base station's. Otherwise it is the one who has the staff, or was asked."""
    section = db.session.get_one(Section, story.section)
    if story is not STAFF:
        return f"SM-{section.base_code}"
    state = section.state
    relief = [
        movement.origin for movement in (state.waiting, *state.on_line) if movement and movement.assists
    ]
    has_staff = [state.staff.at] if state.staff.place == "station" else []
    asked = [_station_asked(paper) for paper in reversed(_papers(story)) if paper["kind"] in REPORTS]
    return f"SM-{next(filter(None, relief + has_staff + asked), section.far_code)}"


def _writer_of(digest: str) -> str | None:
    if paper := db.session.get(Authority, digest):
        return f"SM-{paper.station_code}"
    return db.session.scalar(
        select(Key.staff_number).join(Record, Record.kid == Key.kid).where(Record.digest == digest)
    )


def is_at_the_train(story: Story, staff_number: str) -> bool:
    """Until then no station is offered a paper, or one tap would skip the instruction or the memo."""
    return (story is STAFF and staff_number == "GUARD") or stage_of(story) in (Stage.STOPPED, Stage.ADVISED)


def recipients_of(document: Document, *, at_the_train: bool) -> list[str]:
    """The people to whom such a code is shown on the railway, the likeliest first."""
    kind = document["kind"]
    if kind == "instruction":
        found = [_CREW.get(document.get("addressee", "loco-pilot"))]
    elif kind == "acknowledgement":
        found = [_writer_of(document["about"].hex()) or "GUARD"]
    elif kind in REPORTS and at_the_train:
        found = ["ALP" if kind == "memo" else "LP"]
    elif kind in REPORTS:
        found = [f"SM-{_station_asked(document)}"]
    elif kind in RELIEF_PAPERS:
        found = [demo.RELIEF_PILOT]
    elif kind == "situation":
        found = [*_CREW.values()]
    else:
        found = [f"SM-{document.get('to')}"]
    return [number for number in found if number]
