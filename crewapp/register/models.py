"""The tables. Times are Unix seconds, and every key is a natural one, so rows copy between databases as they are."""

import secrets
import time
from typing import Any, Literal, get_args

from sqlalchemy import (
    JSON,
    BigInteger,
    ForeignKey,
    Index,
    String,
    UniqueConstraint,
    cast,
    false,
    func,
    null,
    select,
)
from sqlalchemy.orm import Mapped, column_property, mapped_column, relationship, validates

from crewapp.register.database import Base
from crewapp.rules.line import State
from crewapp.rules.line.journeys import PaperStatus
from crewapp.rules.line.stored import state_from_json
from crewapp.signing.verdict import TrustedKey
from crewapp.station.papers import number_of
from crewapp.station.places import Named, SectionFacts

# An incident is "steps-only" until an advice comes.
IncidentStatus = Literal["steps-only", "unsettled", "open", "closed", "dismissed", "joined"]
# A party has seen an alarm, or has done what it orders. Or Control has called that party, and told him or not.
AlarmAct = Literal["seen", "done", "told", "unreached"]


def _one_of(declared: Any, value: str) -> str:
    if value not in get_args(declared):
        raise ValueError(f"{value!r} is not one of {get_args(declared)}")
    return value


class Setting(Base):
    __tablename__ = "setting"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Station(Named, Base):
    __tablename__ = "station"

    code: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    name_hi: Mapped[str] = mapped_column(default="")
    phone: Mapped[str] = mapped_column(default="")
    km: Mapped[float | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    is_retired: Mapped[bool] = mapped_column(default=False, server_default=false())


class Section(SectionFacts, Base):
    __tablename__ = "section"

    code: Mapped[str] = mapped_column(primary_key=True)
    base_code: Mapped[str] = mapped_column(ForeignKey("station.code"), index=True)
    far_code: Mapped[str] = mapped_column(ForeignKey("station.code"), index=True)
    system: Mapped[str]
    gauge: Mapped[str]
    colour: Mapped[str]
    up_towards: Mapped[str]
    running_minutes: Mapped[int]
    # A junction has a different km on each of its lines, so a section may override its stations' figures.
    base_km: Mapped[float | None]
    far_km: Mapped[float | None]
    # Only "hectometre" posts have a fixed spacing, so that 12/4 is a distance.
    markers: Mapped[str] = mapped_column(default="other", server_default="other")
    # "1 in 150" or "level", and "yes" or "no". Each is empty if the office has not said.
    steepest: Mapped[str] = mapped_column(default="", server_default="")
    has_line_beside: Mapped[str] = mapped_column(default="", server_default="")
    # Special instructions
    speed_limit: Mapped[int]
    detonators: Mapped[list[int]] = mapped_column(JSON)
    relief_speed: Mapped[int]
    relief_night_speed: Mapped[int]
    staff_name: Mapped[str]
    # The head of the log, and the state that it leads to
    seq: Mapped[int] = mapped_column(default=0)
    head: Mapped[str] = mapped_column(default="")
    stored_state: Mapped[dict[str, Any]] = mapped_column(JSON, default=dict)
    # The account of its journeys. Empty until an entry is made under a release that keeps one.
    stored_account: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    # When the first of its running trains becomes overdue, so that alarms need not read every state.
    overdue_at: Mapped[int | None] = mapped_column(BigInteger, index=True)
    # Which boot's steady clock timed the last departure, and what it read.
    departure_boot: Mapped[str | None]
    departure_steady: Mapped[int | None] = mapped_column(BigInteger)
    # It is off every list and takes no entry from a page, but its records can be read.
    is_retired: Mapped[bool] = mapped_column(default=False, server_default=false())

    base: Mapped[Station] = relationship(foreign_keys=base_code)
    far: Mapped[Station] = relationship(foreign_keys=far_code)

    @property
    def state(self) -> State:
        return state_from_json(self.stored_state)

    @property
    def is_busy(self) -> bool:
        return _is_busy(self.state)

    @validates("stored_state")
    def _back_in_use_if_busy(self, _name: str, stored: dict[str, Any]) -> dict[str, Any]:
        """A desk's entry or a crew's advice may still come for a retired section. It is a fact, and must be seen."""
        if self.is_retired and _is_busy(state_from_json(stored)):
            self.is_retired = self.base.is_retired = self.far.is_retired = False
        return stored


def _is_busy(state: State) -> bool:
    """Anything but a staff at a station and an empty line. A restore holds every section, and so shows nothing."""
    at_rest = State(
        state.staff,
        last_departure=state.last_departure,
        duplicate=state.duplicate,
        pilot_guard=state.pilot_guard,
        speed_to_follow=state.speed_to_follow,
        restored=state.restored,
    )
    return state != at_rest or state.staff.place != "station"


class Person(Base):
    __tablename__ = "person"

    staff_number: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    role: Mapped[str]
    station_code: Mapped[str | None] = mapped_column(ForeignKey("station.code"))
    password_hash: Mapped[str] = mapped_column(default="")
    must_change_password: Mapped[bool] = mapped_column(default=False)
    active: Mapped[bool] = mapped_column(default=True)
    # Raising this ends every session that the person has open.
    session_epoch: Mapped[int] = mapped_column(default=0)
    # When his account was last closed or transferred, or a phone of his revoked. That ends his charge of a desk.
    withdrawn_at: Mapped[int | None] = mapped_column(BigInteger)
    # Control rings a Pilot Guard on it. Empty if the office has not given one.
    phone: Mapped[str] = mapped_column(default="", server_default="")


class Key(Base):
    """A station's key, or the public half of a key that a person's phone holds."""

    __tablename__ = "key"

    kid: Mapped[str] = mapped_column(primary_key=True)
    point: Mapped[bytes]
    wrapped_private: Mapped[bytes | None]
    station_code: Mapped[str | None] = mapped_column(ForeignKey("station.code"), index=True)
    staff_number: Mapped[str | None] = mapped_column(ForeignKey("person.staff_number"), index=True)
    # The role when the phone was enrolled: a later transfer doesn't change what the key could sign.
    role: Mapped[str | None]
    label: Mapped[str] = mapped_column(default="")
    valid_from: Mapped[int] = mapped_column(BigInteger)
    valid_until: Mapped[int | None] = mapped_column(BigInteger, index=True)
    # Its place in the order of changes. Any change clears it, and `trust.py` then numbers it again.
    revision: Mapped[int | None] = mapped_column(index=True, onupdate=null())

    person: Mapped[Person | None] = relationship()

    @property
    def trusted(self) -> TrustedKey:
        return TrustedKey(self.point, self.station_code, self.role, self.valid_from, self.valid_until)


class PhoneReport(Base):
    """What a phone last said of itself. It is apart from its key, whose every change goes out to all phones."""

    __tablename__ = "phone_report"

    kid: Mapped[str] = mapped_column(ForeignKey("key.kid"), primary_key=True)
    heard_at: Mapped[int] = mapped_column(BigInteger)
    # Whether the whole app was in its cache. Empty if it has never said.
    is_ready: Mapped[bool | None]
    # The mark of the edition of the railway's rules that it has.
    rules: Mapped[str]


class CorrectedNumber(Base):
    """The right number of a journey whose number has been corrected. The books read it."""

    __tablename__ = "corrected_number"

    section_code: Mapped[str] = mapped_column(ForeignKey("section.code"), primary_key=True)
    journey: Mapped[str] = mapped_column(primary_key=True)
    train: Mapped[str] = mapped_column(index=True)


def _present_train(section_code: Any, journey: Any, written: Any) -> Mapped[str]:
    corrected = select(CorrectedNumber.train).where(
        CorrectedNumber.section_code == section_code, CorrectedNumber.journey == journey
    )
    return column_property(
        func.coalesce(corrected.correlate_except(CorrectedNumber).scalar_subquery(), written), deferred=True
    )


class Entry(Base):
    """One line of a section's append-only log."""

    __tablename__ = "entry"
    __table_args__ = (Index(None, "section_code", "recorded_at", "seq"),)

    section_code: Mapped[str] = mapped_column(ForeignKey("section.code"), primary_key=True)
    seq: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    recorded_at: Mapped[int] = mapped_column(BigInteger)
    do: Mapped[str]
    train: Mapped[str] = mapped_column()
    # The event, who made the entry, and any remark, as the exact text that was hashed.
    body: Mapped[str]
    hash: Mapped[str]
    # Makes a form that is sent twice count once.
    request_id: Mapped[str | None] = mapped_column(unique=True)
    # The journey that it names. That is worked out and not hashed, because a merge may find it to be another.
    journey: Mapped[str | None] = mapped_column()

    present_train = _present_train(section_code, journey, train)


class Authority(Base):
    """A numbered paper in a station's ticket book (12.15)."""

    __tablename__ = "authority"
    __table_args__ = (
        UniqueConstraint("station_code", "kind", "serial"),
        Index(None, "station_code", "issued_at", "id"),
        Index(None, "station_code", "train", "issued_at"),
        Index(None, "section_code", "status"),
        Index(None, "section_code", "entry_seq"),
    )

    # The payload's digest. A paper ticket entered late has no code, and a random id.
    id: Mapped[str] = mapped_column(primary_key=True)
    section_code: Mapped[str] = mapped_column(ForeignKey("section.code"))
    entry_seq: Mapped[int] = mapped_column()
    station_code: Mapped[str] = mapped_column(ForeignKey("station.code"))
    kind: Mapped[str]
    serial: Mapped[int | None]
    paper_number: Mapped[str] = mapped_column(default="")
    train: Mapped[str] = mapped_column()
    code: Mapped[str] = mapped_column(default="")
    issued_at: Mapped[int] = mapped_column(BigInteger)
    issued_by: Mapped[str]
    status: Mapped[PaperStatus] = mapped_column(String, default="issued")
    closed_at: Mapped[int | None] = mapped_column(BigInteger)
    prints: Mapped[int] = mapped_column(default=0)
    # For an assisting engine's paper: its breakdown, and the advices that stood when it was written.
    incident_id: Mapped[str | None] = mapped_column(index=True)
    advices_seen: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))

    section: Mapped[Section] = relationship()
    present_train = _present_train(section_code, cast(entry_seq, String) + " " + train, train)

    @validates("status")
    def _declared(self, _name: str, status: str) -> str:
        return _one_of(PaperStatus, status)

    @property
    def number(self) -> str:
        if self.serial is None:
            return self.paper_number
        return number_of(self.station_code, self.kind, self.serial)


class Incident(Base):
    __tablename__ = "incident"

    id: Mapped[str] = mapped_column(primary_key=True)
    status: Mapped[IncidentStatus] = mapped_column(String, default="steps-only", index=True)
    section_code: Mapped[str | None] = mapped_column(ForeignKey("section.code"), index=True)
    # Where its advice was scanned, which gives that station sight of it even if no section is named.
    station_code: Mapped[str | None] = mapped_column(ForeignKey("station.code"))
    train: Mapped[str] = mapped_column(default="")
    advice_digest: Mapped[str | None]
    # Another phone's record of the same breakdown points to the one that the register follows.
    joined_to: Mapped[str | None] = mapped_column(index=True)
    opened_at: Mapped[int] = mapped_column(BigInteger)
    first_seq: Mapped[int | None]
    last_seq: Mapped[int | None]
    # The entries that concern it. Empty for one that an earlier release closed.
    entry_seqs: Mapped[list[int] | None] = mapped_column(JSON(none_as_null=True))
    settled_note: Mapped[str] = mapped_column(default="")

    section: Mapped[Section | None] = relationship()

    @validates("status")
    def _declared(self, _name: str, status: str) -> str:
        return _one_of(IncidentStatus, status)


class Record(Base):
    """Something made on a phone, exactly as it arrived."""

    __tablename__ = "record"
    __table_args__ = (Index(None, "signature", "received_at"),)

    digest: Mapped[str] = mapped_column(primary_key=True)
    record_id: Mapped[str] = mapped_column(index=True)
    kind: Mapped[str]
    incident_id: Mapped[str | None] = mapped_column(ForeignKey("incident.id"), index=True)
    about: Mapped[str | None] = mapped_column(index=True)
    code: Mapped[str]
    kid: Mapped[str]
    signature: Mapped[str]
    flags: Mapped[list[str]] = mapped_column(JSON)
    received_at: Mapped[int] = mapped_column(BigInteger)
    # The same words under other people's good keys. The digest leaves the signature out, so they share this row.
    other_codes: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    # For an advice or memo: what was decided, the incident that shows it, and the advices set aside for it.
    ruling: Mapped[str] = mapped_column(default="", server_default="")
    filed_under: Mapped[str | None] = mapped_column(index=True)
    overrules: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))

    @property
    def trustworthy(self) -> bool:
        return self.signature == "genuine" and "revoked" not in self.flags


class Alarm(Base):
    """Rings for each party that it concerns, until that party answers it."""

    __tablename__ = "alarm"

    # Made from what it is about, so that the same news rings once.
    id: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str]
    section_code: Mapped[str | None] = mapped_column(ForeignKey("section.code"))
    incident_id: Mapped[str | None] = mapped_column(index=True)
    # The station that made the entry, and so needs no telling.
    quiet_at: Mapped[str] = mapped_column(default="")
    details: Mapped[dict[str, str]] = mapped_column(JSON)
    raised_at: Mapped[int] = mapped_column(BigInteger)
    # When it stopped ringing for everyone, and whose answer stopped it. The name is empty if it stopped by itself.
    seen_at: Mapped[int | None] = mapped_column(BigInteger, index=True)
    seen_by: Mapped[str] = mapped_column(default="")
    # Empty unless that answer was a station's.
    seen_station: Mapped[str] = mapped_column(default="")
    # What raised it was corrected or taken back, so it never rings again.
    is_withdrawn: Mapped[bool] = mapped_column(default=False, server_default=false())


class AlarmAnswer(Base):
    """What someone said about an alarm. Nothing changes it afterwards."""

    __tablename__ = "alarm_answer"

    # Sorts in the order of writing.
    id: Mapped[str] = mapped_column(primary_key=True, default=lambda: Change.new_id())
    alarm_id: Mapped[str] = mapped_column(index=True)
    # A station's code, "control" or "pilot-guard". For a call of Control's, it is the party that was called.
    party: Mapped[str]
    act: Mapped[AlarmAct] = mapped_column(String)
    at: Mapped[int] = mapped_column(BigInteger)
    # The person's name. Empty if it came from a desk at which nobody was signed in.
    by: Mapped[str]


class IncidentNote(Base):
    """Control's note on an incident, or its order to a station."""

    __tablename__ = "incident_note"

    id: Mapped[str] = mapped_column(primary_key=True)
    incident_id: Mapped[str] = mapped_column(index=True)
    at: Mapped[int] = mapped_column(BigInteger)
    by: Mapped[str]
    words: Mapped[str]
    # The station that must carry it out. Empty for a note.
    station_code: Mapped[str] = mapped_column(default="")


class Listener(Base):
    """When a party's page or desk last asked for alarms."""

    __tablename__ = "listener"

    # A station's code, "control", or a Pilot Guard's staff number.
    place: Mapped[str] = mapped_column(primary_key=True)
    # "page", "desk", or "muted" for either whose sound is blocked.
    way: Mapped[str] = mapped_column(primary_key=True)
    heard_at: Mapped[int] = mapped_column(BigInteger)


class PushSubscription(Base):
    """A browser that has asked for Web Push."""

    __tablename__ = "push_subscription"

    # The digest of its address.
    id: Mapped[str] = mapped_column(primary_key=True)
    address: Mapped[str]
    public_key: Mapped[bytes]
    auth_secret: Mapped[bytes]
    staff_number: Mapped[str] = mapped_column(ForeignKey("person.staff_number"), index=True)
    # It ends with the sign-in that made it, unless that only lapsed.
    session_id: Mapped[str]
    session_epoch: Mapped[int]
    language: Mapped[str]
    # The server's own address, as that browser knows it. A push service wants to know who is sending.
    origin: Mapped[str]
    # Why its latest push was not accepted. Empty if it was.
    failure: Mapped[str] = mapped_column(default="")
    # A push service's Retry-After holds back every push to it.
    resting_until: Mapped[int] = mapped_column(BigInteger, default=0)

    person: Mapped[Person] = relationship()


class Push(Base):
    """One matter that one subscription is to be told of, again and again until it is answered."""

    __tablename__ = "push"

    subscription_id: Mapped[str] = mapped_column(primary_key=True)
    # An alarm's id, with the party that has not answered if it has climbed. Or "test".
    topic: Mapped[str] = mapped_column(primary_key=True)
    # The phone sends this back, to say that the push has arrived.
    receipt: Mapped[str] = mapped_column(unique=True)
    # A server takes it by moving this forward, so no other sends it, and it comes due again if that one dies.
    due_at: Mapped[int | None] = mapped_column(BigInteger, index=True)
    accepted: Mapped[int] = mapped_column(default=0)
    failures: Mapped[int] = mapped_column(default=0)
    arrived_at: Mapped[int | None] = mapped_column(BigInteger)


class Desk(Base):
    """A browser that holds a key of its station's, and works on when the link fails."""

    __tablename__ = "desk"
    kid: Mapped[str] = mapped_column(ForeignKey("key.kid"), primary_key=True)
    station_code: Mapped[str] = mapped_column(ForeignKey("station.code"), index=True)
    # In each of its papers' numbers, which makes them a run of their own.
    mark: Mapped[str]
    # When it last had nothing left to send, and how many entries it had sent.
    heard_at: Mapped[int] = mapped_column(BigInteger)
    received: Mapped[int] = mapped_column(default=0)
    # Until then Control lets another browser give a manuscript authority.
    released_until: Mapped[int] = mapped_column(BigInteger, default=0)
    ended_at: Mapped[int | None] = mapped_column(BigInteger)
    # It ended, or went on, with entries that the register may never have.
    has_gap: Mapped[bool] = mapped_column(default=False)
    # The Station Master who last signed in there.
    staff_number: Mapped[str | None]
    signed_in_at: Mapped[int | None] = mapped_column(BigInteger)
    key: Mapped[Key] = relationship()


class DeskEntry(Base):
    """An entry exactly as its desk signed it."""

    __tablename__ = "desk_entry"
    kid: Mapped[str] = mapped_column(ForeignKey("desk.kid"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    text: Mapped[str]
    signature: Mapped[bytes]
    # Its place in its section's log. Empty while the rest of its desk's entries are still coming,
    # and 0 if it was set aside.
    seq: Mapped[int | None]


class SignInAttempt(Base):
    """Counted in the database, so that the limit holds across workers and servers."""

    __tablename__ = "sign_in_attempt"

    subject: Mapped[str] = mapped_column(primary_key=True)
    window: Mapped[int] = mapped_column(BigInteger, primary_key=True, autoincrement=False)
    count: Mapped[int]


class BrowserSession(Base):
    """A session has a row only once it has ended, or is known to be on an enrolled phone."""

    __tablename__ = "browser_session"

    id: Mapped[str] = mapped_column(primary_key=True)
    kid: Mapped[str | None] = mapped_column(index=True)
    has_ended: Mapped[bool] = mapped_column(default=False)


class Change(Base):
    """One change to a person, station, section, key, setting or the rules. Rows are only ever added."""

    __tablename__ = "change"

    # Sorts in the order of writing.
    id: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[int] = mapped_column(BigInteger)
    by: Mapped[str]
    kind: Mapped[str]
    subject: Mapped[str]
    is_new: Mapped[bool]
    # Each field's old and new value, as text.
    fields: Mapped[dict[str, list[str]]] = mapped_column(JSON)

    @staticmethod
    def new_id() -> str:
        return f"{time.time_ns():020}-{secrets.token_hex(4)}"


class ClockWatch(Base):
    """One boot of one server: how its clock stands to its steady clock."""

    __tablename__ = "clock_watch"

    boot: Mapped[str] = mapped_column(primary_key=True)
    # The two clocks when they were first compared, and the steady one when they last were.
    first_steady: Mapped[int] = mapped_column(BigInteger)
    first_wall: Mapped[int] = mapped_column(BigInteger)
    steady: Mapped[int] = mapped_column(BigInteger)
    # The clock less the steady clock. Only a step changes it.
    wall_offset: Mapped[int] = mapped_column(BigInteger)
    # By at least how many seconds each other boot's steady clock is ahead of this one's.
    leads: Mapped[dict[str, float]] = mapped_column(JSON)
    # Its latest step.
    stepped_from: Mapped[int | None] = mapped_column(BigInteger)
    stepped_to: Mapped[int | None] = mapped_column(BigInteger)
