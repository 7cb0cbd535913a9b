"""How much may be stored: in a day without a signature that we can check, and by one writer about one breakdown."""

from sqlalchemy import func, select

from crewapp.clock import DAY
from crewapp.register.alarms import alarm_book
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.breakdowns import incidents, matches, waiting_advices
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Alarm, Incident, Key, Record, Section
from crewapp.register.site import now
from crewapp.rules.chain.papers import CREW, REPORTS
from crewapp.signing.code import Code
from crewapp.signing.verdict import Signature
from crewapp.station.breakdown import urgent_in

UNVERIFIED_A_DAY = 1000
# Each advice makes the register read the earlier ones. A crew writes a handful.
MOST_FROM_ONE_WRITER = 200
# Past that, room is still kept for news of another train in the section.
_SPARE_FOR_OTHER_TRAINS = 20
_ANSWERS = ("instruction", "acknowledgement")

_UNVERIFIED = [signature.value for signature in Signature if signature != Signature.GENUINE]


def admits(read: Code) -> bool:
    """An advice that is turned away still holds its section."""
    is_todays = Record.received_at.between(now() - DAY + 1, now() + DAY)
    stored = select(func.count()).where(Record.signature.in_(_UNVERIFIED), is_todays)
    if (db.session.scalar(stored) or 0) < UNVERIFIED_A_DAY or _was_scanned_at_a_station(read):
        return True
    section = matches.section_meant(read.document) if read.document["kind"] in REPORTS else None
    if section is None:
        return False
    section = log.lock(section.code)
    if _is_news_of_a_train(section, read.document["train"]):
        return True
    _hold_for_those_turned_away(section)
    return False


def _waiting(section: Section, train: str) -> Incident | None:
    waiting = select(Incident).where(
        Incident.section_code == section.code, Incident.status == "unsettled", Incident.train == train
    )
    return db.session.scalar(waiting.limit(1))


def _is_news_of_a_train(section: Section, train: str) -> bool:
    """Room is kept for one about each train in the section. Only a Station Master's ruling makes more."""
    return section.state.find(train) is not None and _waiting(section, train) is None


def _written_already(read: Code, key: Key | None) -> int:
    """Its writer's papers that would be read along with it. All who have no good signature count as one writer."""
    document = read.document
    is_report = document["kind"] in REPORTS
    together = Record.incident_id == document["incident"].hex()
    if "about" in document:
        together |= Record.about == document["about"].hex()
    if key and is_report:
        breakdowns = select(Incident.id).where(Incident.status == "open", Incident.train == document["train"])
        together |= Record.filed_under.in_(breakdowns)
    # Told apart here and not in SQL, which might then search every unsigned record of the year.
    papers = select(Record.kid, Record.signature).where(
        together, Record.kind.in_(REPORTS if is_report else _ANSWERS)
    )
    writers = [
        kid if signature == Signature.GENUINE else None for kid, signature in db.session.execute(papers)
    ]
    return writers.count(key.kid if key else None)


def has_room_for(read: Code, key: Key | None) -> bool:
    """`key` is given if its signature is good. An advice that is refused still holds its section, and rings."""
    document = read.document
    if document["kind"] not in (*REPORTS, *_ANSWERS):
        return True
    excess = _written_already(read, key) - MOST_FROM_ONE_WRITER
    if excess < 0 or _was_scanned_at_a_station(read):
        return True
    if document["kind"] not in REPORTS:
        return False
    section, is_crews = matches.section_meant(document), key and key.role in CREW and key.valid_until is None
    held = None
    if section:
        section = log.lock(section.code)
        train = section.state.find(document["train"])
        if (
            train
            and not train.trouble
            and excess < _SPARE_FOR_OTHER_TRAINS
            and not _waiting(section, train.train)
        ):
            return True
        held = _hold_for_those_turned_away(section, rings=not is_crews)
    if is_crews:
        _ring_with_its_place(read, held)
    return False


def _was_scanned_at_a_station(read: Code) -> bool:
    receipts = select(Record.digest).where(
        Record.about == read.digest, Record.kind == "receipt", Record.signature == Signature.GENUINE
    )
    return db.session.scalar(receipts.limit(1)) is not None


def _hold_for_those_turned_away(section: Section, *, rings: bool = True) -> Incident:
    row = _waiting(section, "")
    if row is None:
        row = incidents.obtain(incidents.new_id())
        waiting_advices.hold(row, section, "")
    if rings:
        alarm_book.sound(alarm_book.id_of(row.id), AlarmKind.TURNED_AWAY, section.code, row.id)
    return row


def _ring_with_its_place(read: Code, held: Incident | None) -> None:
    """One alarm gives the latest of a phone's refused advices, in whatever order they come."""
    advice, news = read.document, AlarmKind.NOT_KEPT
    section_code, incident_id = (held.section_code, held.id) if held else (None, None)
    alarm_id = alarm_book.id_of(news, read.kid.hex(), advice["incident"], advice["train"])
    earlier = db.session.get(Alarm, alarm_id)
    if earlier is None or advice["seq"] > int(earlier.details["seq"]):
        said = {"train": advice["train"], "km": advice.get("engine_km", "?"), "hurt": advice.get("hurt", "")}
        said |= urgent_in(advice) | {"words": advice.get("note", ""), "seq": str(advice["seq"])}
        alarm_book.sound_afresh(alarm_id, news, section_code, incident_id, **said)
