"""Stations' keys, phones' keys, and the trust list."""

import os
from typing import Any

from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from sqlalchemy import func, select, update
from sqlalchemy.orm import joinedload

from crewapp.clock import DAY
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.models import Key, Person
from crewapp.register.people import sessions
from crewapp.register.site import Secrets, now, site
from crewapp.signing import keys

MOST_PHONES = 5
MOST_ENROLMENTS_A_DAY = 20
_NONCE_BYTES = 12
_LATELY = 30 * DAY
_MOST_LATELY_REVOKED = 500
# App servers' clocks differ a little, and a ticket must not seem older than the key that signed it.
_CLOCK_ALLOWANCE = 300


def _in_use(station: str) -> list[Key]:
    query = select(Key).where(
        Key.station_code == station, Key.wrapped_private.is_not(None), Key.valid_until.is_(None)
    )
    return list(db.session.scalars(query.order_by(Key.valid_from.desc())))


def keep_valid(key: Key) -> None:
    """After the clock is set back to before a key was made, all that it signed would otherwise seem false."""
    if key.valid_from > now():
        key.valid_from = now() - DAY


def station_key(station: str) -> Key:
    """A station gets its key with its first section, which keeps the trust list short."""
    if current := _in_use(station):
        keep_valid(current[0])
        return current[0]
    private = keys.generate()
    point = keys.public_point(private)
    kid = keys.key_id(point)
    nonce = os.urandom(_NONCE_BYTES)
    wrapped = nonce + AESGCM(site().secrets.key_wrapping).encrypt(nonce, keys.private_bytes(private), kid)
    key = Key(
        kid=kid.hex(),
        point=point,
        wrapped_private=wrapped,
        station_code=station,
        valid_from=now() - _CLOCK_ALLOWANCE,
    )
    db.session.add(key)
    return key


def first_valid(station: str) -> int:
    return db.session.scalar(select(func.min(Key.valid_from)).where(Key.station_code == station)) or now()


def unwrap(key: Key, *, secrets: Secrets | None = None) -> keys.PrivateKey:
    assert key.wrapped_private is not None
    nonce, sealed = key.wrapped_private[:_NONCE_BYTES], key.wrapped_private[_NONCE_BYTES:]
    return keys.load_private(
        AESGCM((secrets or site().secrets).key_wrapping).decrypt(nonce, sealed, bytes.fromhex(key.kid))
    )


def rotate(station: str) -> None:
    """The old public key stays on the trust list, so its tickets still verify. Its private half is dropped."""
    for key in _in_use(station):
        key.valid_until = now() + _CLOCK_ALLOWANCE
        key.wrapped_private = None
    station_key(station)


def _make_room(person: Person) -> None:
    """The oldest gives way, because a cleared browser or a sign-out leaves a key that nobody holds."""
    his = db.session.scalars(
        select(Key).where(Key.staff_number == person.staff_number).order_by(Key.valid_from.desc())
    ).all()
    if sum(key.valid_from > now() - DAY for key in his) >= MOST_ENROLMENTS_A_DAY:
        raise Problem(
            N_("At most {limit} phones can be added for one person in a day."), limit=MOST_ENROLMENTS_A_DAY
        )
    for key in [key for key in his if key.valid_until is None][MOST_PHONES - 1 :]:
        key.valid_until = now()
        sessions.end_on_phone(key.kid)


def enrol(person: Person, point: bytes, label: str) -> Key:
    try:
        keys.load_public(point)
    except ValueError:
        raise Problem(N_("That is not a P-256 public key.")) from None
    kid = keys.key_id(point).hex()
    key = db.session.get(Key, kid)
    if key is None:
        _make_room(person)
        key = Key(
            kid=kid,
            point=point,
            staff_number=person.staff_number,
            role=person.role,
            station_code=person.station_code,
            label=label,
            valid_from=now(),
        )
        db.session.add(key)
    elif key.staff_number != person.staff_number or key.valid_until is not None:
        raise Problem(N_("That key belongs to someone else, or has been revoked."))
    return key


def revoke(key: Key) -> None:
    """Also ends the owner's sessions, or the lost phone could simply enrol a new key."""
    if key.person and key.valid_until is None:
        key.valid_until = key.person.withdrawn_at = now()
        key.person.session_epoch += 1


def revoke_all(person: Person) -> None:
    person.withdrawn_at = now()
    for key in db.session.scalars(select(Key).where(Key.staff_number == person.staff_number)):
        revoke(key)


def lately_revoked() -> dict[str, int]:
    """When each key ceased to be valid, by its id. A phone's trust list has those that are older."""
    query = select(Key.kid, Key.valid_until).where(Key.valid_until > now() - _LATELY)
    found = db.session.execute(query.order_by(Key.valid_until.desc(), Key.kid).limit(_MOST_LATELY_REVOKED))
    return {kid: until for kid, until in found if until}


def republish(person: Person) -> None:
    """The trust list carries his name."""
    db.session.execute(update(Key).where(Key.staff_number == person.staff_number).values(revision=None))


def as_listed(key: Key) -> dict[str, Any]:
    return {
        "kid": key.kid,
        "station": key.station_code,
        "jwk": keys.jwk(key.point),
        "valid_from": key.valid_from,
        "valid_until": key.valid_until,
        **({"role": key.role, "name": key.person.name} if key.person else {}),
    }


def trust_list(*, with_people: bool) -> list[dict[str, Any]]:
    query = select(Key).options(joinedload(Key.person)).order_by(Key.valid_from, Key.kid)
    return [
        as_listed(key)
        for key in db.session.scalars(query if with_people else query.where(Key.staff_number.is_(None)))
    ]
