"""Sign-in slips. A slip's code lets a person who has no password choose one, so it works once."""

from itsdangerous import BadData, URLSafeSerializer
from sqlalchemy import Select, select, update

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
_SPENT = N_("This slip has been used, has expired or is not ours. Ask the administrator for another.")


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


def token_for(person: Person, expires: int) -> str:
    return _signer().dumps([person.staff_number, person.session_epoch, expires])


def holder_of(token: str) -> Person:
    try:
        staff_number, epoch, expires = _signer().loads(token)
    except BadData:
        raise Problem(_SPENT) from None
    person = db.session.scalar(
        waiting().where(Person.staff_number == staff_number, Person.session_epoch == epoch)
    )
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
