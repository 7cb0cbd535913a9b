"""Sign-in slips. A slip's code lets a person who has no password choose one, so it works once."""

import hashlib
import hmac
from contextlib import suppress

from itsdangerous import BadData, URLSafeSerializer
from sqlalchemy import Select, select, update

from crewapp import typed
from crewapp.clock import DAY
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Person
from crewapp.register.office import history
from crewapp.register.people import accounts, sessions
from crewapp.register.site import now, site

VALID_DAYS = 7
MOST_IN_A_PDF = 400
# Crockford's, which has no two letters that can be mistaken for each other.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_AS_MEANT = str.maketrans("OIL", "011", "- ")
# A code is its time of expiry, and then 65 bits that only this server can make.
_TIME_LETTERS, _SEAL_LETTERS = 7, 13
_SPENT = N_(
    "This slip has been used, has expired or is not ours. If you typed its address, check it. Otherwise ask the administrator for another."
)


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(site().secrets.session, salt=f"sign-in slip{sessions.era()}")


def waiting() -> Select[Person]:
    return (
        select(Person)
        .where(Person.active, Person.password_hash == "")
        .order_by(Person.station_code, Person.staff_number)
    )


def expiry() -> int:
    return now() + VALID_DAYS * DAY


def _letters(number: int, count: int) -> str:
    return "".join(_ALPHABET[number >> 5 * place & 31] for place in reversed(range(count)))


def _code_for(person: Person, expires: int) -> str:
    signed = _signer().dumps([person.staff_number, person.session_epoch, expires])
    seal = int.from_bytes(hashlib.sha256(signed.encode()).digest())
    return _letters(expires, _TIME_LETTERS) + _letters(seal, _SEAL_LETTERS)


def token_for(person: Person, expires: int) -> str:
    """Short enough to type, for someone who has only a PC."""
    code = _code_for(person, expires)
    return f"{person.staff_number}.{'-'.join(code[at : at + 4] for at in range(0, len(code), 4))}"


def _read(token: str) -> tuple[Person | None, int]:
    """Its holder, if it is ours and he is still waiting, and its time of expiry."""
    # An earlier release's slip has the signed text whole.
    with suppress(BadData):
        staff_number, epoch, expires = _signer().loads(token)
        return db.session.scalar(waiting().filter_by(staff_number=staff_number, session_epoch=epoch)), expires
    staff_number, _dot, written = typed.code(token).partition(".")
    code = written.translate(_AS_MEANT)
    person = db.session.scalar(waiting().filter_by(staff_number=staff_number))
    if person is None or not set(code) <= set(_ALPHABET):
        return None, 0
    expires = sum(_ALPHABET.index(one) << 5 * place for place, one in enumerate(code[:_TIME_LETTERS][::-1]))
    return person if hmac.compare_digest(code, _code_for(person, expires)) else None, expires


def holder_of(token: str) -> Person:
    person, expires = _read(token)
    if person is None or now() > expires:
        raise Problem(_SPENT)
    return person


def use(token: str, password: str) -> Person:
    def work() -> Person:
        person = holder_of(token)
        # Of two who use it at the same moment, only one finds the row unchanged.
        unused = update(Person).where(Person.staff_number == person.staff_number, Person.password_hash == "")
        if db.session.scalar(unused.values(active=True).returning(Person.staff_number)) is None:
            raise Problem(_SPENT)
        history.act_as(person.staff_number)
        accounts.set_password(person, password)
        return person

    return log.transact(work)
