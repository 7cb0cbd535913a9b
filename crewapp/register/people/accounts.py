"""Passwords and signing in."""

import hashlib
import secrets
import unicodedata
from functools import cache

from sqlalchemy import delete, update
from werkzeug.security import check_password_hash, generate_password_hash

from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Person, SignInAttempt
from crewapp.register.site import now

PASSWORD_LENGTHS = range(10, 201)
WINDOW_MINUTES = 15
TRIES_PER_ACCOUNT = 5
TRIES_PER_ADDRESS = 50
TRIES_FROM_KNOWN_BROWSERS = 50


class Throttled(Problem):
    pass


def _normal(password: str) -> str:
    return unicodedata.normalize("NFKC", password)


def set_password(person: Person, password: str, *, temporary: bool = False) -> None:
    if len(password) not in PASSWORD_LENGTHS:
        raise Problem(
            N_("A password needs {least} to {most} characters."),
            least=PASSWORD_LENGTHS[0],
            most=PASSWORD_LENGTHS[-1],
        )
    person.password_hash = generate_password_hash(_normal(password))
    person.must_change_password = temporary
    person.session_epoch = (person.session_epoch or 0) + 1


def reset_password(person: Person) -> str:
    """Returns a password that is shown once and must be changed at the first sign-in."""
    if person.active is False:
        raise Problem(
            N_("The account of {name} is closed, so no password would work. Open it again first."),
            name=person.name,
        )
    password = "-".join(
        "".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4)) for _ in range(3)
    )
    set_password(person, password, temporary=True)
    return password


def _subject(kind: str, value: str) -> str:
    return hashlib.sha256(f"{kind}:{value}".encode(errors="replace")).hexdigest()


def _count(subject: str, change: int) -> int:
    window = now() // (WINDOW_MINUTES * 60)

    def work() -> int:
        db.session.execute(delete(SignInAttempt).where(SignInAttempt.window < window))
        counted = db.session.scalar(
            update(SignInAttempt)
            .where(SignInAttempt.subject == subject, SignInAttempt.window == window)
            .values(count=SignInAttempt.count + change)
            .returning(SignInAttempt.count)
        )
        if counted is None:
            db.session.add(SignInAttempt(subject=subject, window=window, count=change))
        return change if counted is None else counted

    return log.transact(work)


@cache
def _nobodys_hash() -> str:
    return generate_password_hash(secrets.token_hex())


def _limits(staff_number: str, address: str, known_browser: str) -> list[tuple[str, int]]:
    """A stranger's wrong tries never count against a browser that has signed in to this account before."""
    if known_browser:
        return [
            (_subject("browser", f"{known_browser} {staff_number}"), TRIES_PER_ACCOUNT),
            (_subject("browsers", staff_number), TRIES_FROM_KNOWN_BROWSERS),
        ]
    # A whole division may share an address, so one that has guessed too much still gets a try at each account.
    is_suspect = _count(_subject("address", address), 1) > TRIES_PER_ADDRESS
    return [
        (_subject("pair", f"{address} {staff_number}"), 1 if is_suspect else TRIES_PER_ACCOUNT),
        (_subject("account", staff_number), TRIES_PER_ACCOUNT),
    ]


def authenticate(staff_number: str, password: str, address: str, known_browser: str = "") -> Person:
    """A try is counted before it is checked, so that parallel guesses can't slip under the limit."""
    person = db.session.get(Person, staff_number)
    # A new password starts the count again.
    counted_as = f"{staff_number} {person.password_hash if person else ''}"
    limits = _limits(counted_as, address, known_browser)
    if any(_count(subject, 1) > most for subject, most in limits):
        raise Throttled(
            N_("Too many wrong tries. Wait {minutes} minutes. The breakdown guide works without signing in."),
            minutes=WINDOW_MINUTES,
        )
    # An unknown number takes as long as a wrong password.
    matches = check_password_hash(
        person.password_hash if person and person.password_hash else _nobodys_hash(), _normal(password)
    )
    if not (person and person.active and matches):
        raise Problem(N_("The staff number or password is wrong."))
    if not known_browser:
        _count(_subject("address", address), -1)
    forgiven = delete(SignInAttempt).where(SignInAttempt.subject.in_([subject for subject, _most in limits]))
    log.transact(lambda: db.session.execute(forgiven))
    return person
