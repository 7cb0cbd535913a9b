"""The railway's own rules: the edition in use, every earlier one, and who has acknowledged the change."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from sqlalchemy import BigInteger, Select, exists, func, select
from sqlalchemy.orm import Mapped, mapped_column

from crewapp.language import LANGUAGES
from crewapp.register.database import Base, db
from crewapp.register.line import log
from crewapp.register.models import Key, Person, Record
from crewapp.register.site import now
from crewapp.rules.chain.papers import CREW
from crewapp.rules.railway import DEFAULT, Railway, bundled, read_railway
from crewapp.rules.zonal import Zonal
from crewapp.signing.verdict import Signature

_AT_STATIONS = (
    "relief_speeds",
    "relief_form",
    "relief_papers",
    "relief_in_fog",
    "one_train_authority",
    "one_train_if_lost",
)


class Edition(Base):
    """Rows are only ever added. The highest number is in use, and with no row the default is."""

    __tablename__ = "edition"

    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    # What phones sign to name it. A file that is brought back later has a new one, and is acknowledged afresh.
    mark: Mapped[str] = mapped_column(unique=True)
    toml: Mapped[str]
    # Empty for the default, which is stored when it is first replaced.
    adopted_at: Mapped[int | None] = mapped_column(BigInteger)
    adopted_by: Mapped[str]

    @property
    def railway(self) -> Railway:
        return _read(self.toml, self.mark)


@lru_cache(maxsize=32)
def _read(toml: str, mark: str) -> Railway:
    return replace(read_railway(toml.encode()), mark=mark)


def all_editions() -> list[Edition]:
    """Newest first."""
    return list(db.session.scalars(select(Edition).order_by(Edition.number.desc())))


def _latest() -> Edition | None:
    return db.session.scalar(select(Edition).order_by(Edition.number.desc()).limit(1))


def current() -> Railway:
    latest = _latest()
    return latest.railway if latest else bundled(DEFAULT)


def adopt(railway: Railway, by: str) -> bool:
    """Puts it into use. False if it says just what the edition in use says, and so changes nothing."""

    def work() -> bool:
        latest, default = _latest(), bundled(DEFAULT)
        if railway.digest == (latest.railway if latest else default).digest:
            return False
        if latest is None:
            db.session.add(Edition(number=1, mark=default.mark, toml=default.toml, adopted_by=""))
        number = latest.number + 1 if latest else 2
        mark = hashlib.sha256(f"{number} {railway.digest}".encode()).hexdigest()[:12]
        db.session.add(Edition(number=number, mark=mark, toml=railway.toml, adopted_at=now(), adopted_by=by))
        return True

    return log.transact(work)


def marked(marks: Iterable[str]) -> dict[str, Railway | None]:
    """None for an edition that this installation has never had."""
    known = {edition.mark: edition for edition in all_editions()}
    default = bundled(DEFAULT)
    return {
        mark: known[mark].railway if mark in known else default if mark == default.mark else None
        for mark in marks
    }


def _in_use_at(time: int) -> Railway:
    earlier = (edition.railway for edition in all_editions() if (edition.adopted_at or 0) <= time)
    return next(earlier, None) or bundled(DEFAULT)


def for_stations(*, at: int | None = None) -> Zonal:
    railway = current() if at is None else _in_use_at(at)
    words = {
        place: {
            language: (said.text.said_in(language), said.cites.said_in(language)) for language in LANGUAGES
        }
        for place in _AT_STATIONS
        if (said := railway.words.get(place))
    }
    return {"words": words, "relief_speeds": railway.relief_speeds}


def yet_to_acknowledge() -> Select[Person]:
    """Every crew member whose own signature on the edition in use has not arrived."""
    has_signed = exists().where(
        Key.staff_number == Person.staff_number,
        Record.kid == Key.kid,
        Record.kind == "rules-read",
        Record.about == current().mark,
        Record.signature == Signature.GENUINE,
        Record.received_at <= func.coalesce(Key.valid_until, Record.received_at),
    )
    return (
        select(Person).where(Person.role.in_(CREW), Person.active, ~has_signed).order_by(Person.staff_number)
    )
