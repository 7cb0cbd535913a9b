"""The browsers that have asked for Web Push."""

import hashlib
from collections.abc import Collection

from cryptography.hazmat.primitives.asymmetric import ec
from sqlalchemy import ColumnElement, delete, exists, or_, select
from sqlalchemy.orm import contains_eager

from crewapp.language import N_, Problem
from crewapp.register.alarms import push_service
from crewapp.register.alarms.answers import CONTROL
from crewapp.register.database import db
from crewapp.register.models import BrowserSession, Person, Push, PushSubscription
from crewapp.rules.terms import Role

MOST_FOR_ONE_PERSON = 10
_AUTH_BYTES = 16
FAILURE_WORDS = {
    "unreachable": N_("The server cannot reach the push service. It needs the internet."),
    "busy": N_("The push service has asked the server to wait."),
    "refused": N_("The push service has refused the server’s message."),
    "redirected": N_("Something between the server and the push service redirects its messages."),
    "not-allowed": N_("The server does not send to this browser’s push service."),
}
# Signing out, revoking the phone, closing the account and changing its password each end it.
_LIVE = (
    select(PushSubscription)
    .join(Person)
    .options(contains_eager(PushSubscription.person))
    .where(
        Person.active,
        Person.session_epoch == PushSubscription.session_epoch,
        ~exists().where(BrowserSession.id == PushSubscription.session_id, BrowserSession.has_ended),
    )
)


def id_of(address: str) -> str:
    return hashlib.sha256(address.encode(errors="replace")).hexdigest()[:32]


def live(places: Collection[str] | None = None) -> list[PushSubscription]:
    """With `places`, only those of the people who listen for these stations, Pilot Guards or Control."""
    if places is None:
        return list(db.session.scalars(_LIVE))
    theirs: list[ColumnElement[bool]] = [
        Person.station_code.in_(places) & (Person.role == Role.STATION_MASTER),
        Person.staff_number.in_(places),
    ]
    if CONTROL in places:
        theirs.append(Person.role == Role.CONTROLLER)
    return list(db.session.scalars(_LIVE.where(or_(*theirs))))


def find_live(subscription_id: str) -> PushSubscription | None:
    return db.session.scalar(_LIVE.where(PushSubscription.id == subscription_id))


def remove(subscription_id: str) -> None:
    db.session.execute(delete(Push).where(Push.subscription_id == subscription_id))
    db.session.execute(delete(PushSubscription).where(PushSubscription.id == subscription_id))


def add(wanted: PushSubscription) -> None:
    """It takes the place of any other at its address. Raises Problem, or ValueError if its keys are no keys."""
    if not push_service.allowed_host(wanted.address):
        raise Problem(FAILURE_WORDS["not-allowed"])
    ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), wanted.public_key)
    if len(wanted.auth_secret) != _AUTH_BYTES:
        raise ValueError(f"its auth secret must have {_AUTH_BYTES} bytes")
    others = db.session.scalars(
        _LIVE.where(Person.staff_number == wanted.staff_number, PushSubscription.id != wanted.id)
    )
    if len(others.all()) >= MOST_FOR_ONE_PERSON:
        too_many = N_(
            "Notifications are on in {limit} of your browsers already. Change your password to end them all."
        )
        raise Problem(too_many, limit=MOST_FOR_ONE_PERSON)
    db.session.merge(wanted)
