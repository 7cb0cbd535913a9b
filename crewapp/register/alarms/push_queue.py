"""Which pushes are due, and what became of each.

What is wanted is worked out from the alarms that ring, so raising an alarm writes nothing here, and no crash can lose
a push. A row only records when its push is next due. A lease on that row gives the push to one process.
"""

import secrets
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import func, select, update

from crewapp.register.alarms import push_service, subscriptions
from crewapp.register.alarms.alarm_book import id_of
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD
from crewapp.register.alarms.listeners import place_of
from crewapp.register.alarms.parties import Ringing, party_of
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Alarm, Push, PushSubscription
from crewapp.register.site import now

TEST = "test"
# Long enough for a send to time out at each of its stages. A killed server's pushes are due again after it.
LEASE_SECONDS = 3 * push_service.TIMEOUT_SECONDS + 6
REPEAT_SECONDS, _QUICK_REPEATS = 60, 10
_FIRST_RETRY_SECONDS, _LONGEST_RETRY_SECONDS, _LONGEST_REST_SECONDS = 5, 60, 3600
# As many as a page shows, so that a flood of unsigned advices is not a flood of pushes.
_MOST_AT_ONCE = 3
_SIGNS = select(
    select(func.count()).where(Alarm.seen_at.is_(None)).scalar_subquery(),
    select(func.max(Alarm.raised_at)).where(Alarm.seen_at.is_(None)).scalar_subquery(),
    select(func.count()).where(Push.topic == TEST, Push.due_at.is_not(None)).scalar_subquery(),
)


@dataclass(frozen=True)
class Due:
    subscription: PushSubscription
    topic: str
    receipt: str
    # None for a test.
    ringing: Ringing | None
    # Each alarm that this browser is to show now. It takes down any other, which may give an outdated place.
    current: list[str]


def signs_of_news() -> tuple[object, ...]:
    """Cheap enough to ask several times a second. It changes when an alarm is raised or a test asked for."""
    return tuple(db.session.execute(_SIGNS).one())


def topic_of(ringing: Ringing, party: str) -> str:
    """A climb is a matter of its own, and so is an alarm that has been raised afresh."""
    climbed = ringing.unanswered if party == CONTROL and ringing.has_climbed else []
    return f"{ringing.alarm.id} {id_of(ringing.alarm.raised_at, climbed)[:8]}"


def _wanted(alarms: Sequence[Ringing]) -> dict[tuple[str, str], tuple[PushSubscription, Ringing | None]]:
    by_place: dict[str, list[Ringing]] = defaultdict(list)
    for one in alarms:
        for party in filter(one.rings_for, one.parties):
            by_place[one.pilot_guard if party == PILOT_GUARD else party].append(one)
    return {
        (subscription.id, topic_of(one, party_of(subscription.person))): (subscription, one)
        for subscription in subscriptions.live(by_place)
        for one in by_place[place_of(subscription.person)][:_MOST_AT_ONCE]
    }


def _has_come(time: int | None) -> bool:
    """One that is further off than any wait shows that the clock has been set back."""
    return time is not None and not now() < time <= now() + _LONGEST_REST_SECONDS


def take_due(alarms: Sequence[Ringing], has_room: Callable[[PushSubscription], bool]) -> list[Due]:
    """Each is this process's alone until its lease ends. One that `has_room` turns down waits for the next call."""
    wanted = _wanted(alarms)
    rows = {(row.subscription_id, row.topic): row for row in db.session.scalars(select(Push))}
    for key in (key for key, row in rows.items() if row.topic == TEST and _has_come(row.due_at)):
        if subscription := subscriptions.find_live(key[0]):
            wanted[key] = subscription, None
    due = [
        key
        for key, (subscription, _ringing) in wanted.items()
        if (key not in rows or _has_come(rows[key].due_at))
        and _has_come(subscription.resting_until)
        and has_room(subscription)
    ]
    # Another process may have just taken one for an alarm that this one has yet to read.
    over = [
        key for key, row in rows.items() if key not in wanted and row.topic != TEST and _has_come(row.due_at)
    ]

    def work() -> list[Due]:
        log.lock_named("pushes")
        taken = []
        for key in (*due, *over):
            row = db.session.get(Push, key, populate_existing=True)
            if row and not _has_come(row.due_at):
                continue
            if key in wanted:
                row = row or Push(subscription_id=key[0], topic=key[1], receipt=secrets.token_hex(16))
                row.due_at = now() + LEASE_SECONDS
                db.session.add(row)
                current = [one.alarm.id for (to, _topic), (_, one) in wanted.items() if one and to == key[0]]
                taken.append(Due(wanted[key][0], row.topic, row.receipt, wanted[key][1], current))
            elif row:
                db.session.delete(row)
        return taken

    return log.transact(work) if due or over else []


def _record(subscription: PushSubscription, row: Push, outcome: push_service.Outcome) -> None:
    subscription.failure = outcome.failure
    if outcome.failure:
        wait = min(_FIRST_RETRY_SECONDS * 2 ** min(row.failures, 8), _LONGEST_RETRY_SECONDS)
        subscription.resting_until = now() + min(outcome.retry_after, _LONGEST_REST_SECONDS)
        row.failures += 1
    else:
        row.accepted, row.failures = row.accepted + 1, 0
        wait = REPEAT_SECONDS if row.accepted < _QUICK_REPEATS else push_service.TTL_SECONDS
    row.due_at = None if row.topic == TEST else now() + wait


def record(outcomes: Iterable[tuple[str, push_service.Outcome]]) -> None:
    """Each is given with its push's receipt."""
    by_receipt = dict(outcomes)

    def work() -> None:
        log.lock_named("pushes")
        for row in db.session.scalars(select(Push).where(Push.receipt.in_(by_receipt))).all():
            outcome = by_receipt[row.receipt]
            if outcome.failure == "gone":
                subscriptions.remove(row.subscription_id)
            elif subscription := db.session.get(PushSubscription, row.subscription_id):
                _record(subscription, row, outcome)

    if by_receipt:
        log.transact(work)


def ask_for_test(subscription: PushSubscription) -> None:
    fresh = {
        "receipt": secrets.token_hex(16),
        "due_at": now(),
        "accepted": 0,
        "failures": 0,
        "arrived_at": None,
    }
    log.transact(lambda: db.session.merge(Push(subscription_id=subscription.id, topic=TEST, **fresh)))


def note_arrival(receipt: str) -> None:
    first = (Push.receipt == receipt, Push.arrived_at.is_(None))
    if db.session.scalar(select(Push.topic).where(*first)):
        log.transact(lambda: db.session.execute(update(Push).where(*first).values(arrived_at=now())))


def sent_about(ringing: Ringing) -> dict[str, list[Push]]:
    """By party."""
    about = select(PushSubscription, Push).where(
        Push.subscription_id == PushSubscription.id, Push.topic.startswith(f"{ringing.alarm.id} ")
    )
    found: dict[str, list[Push]] = defaultdict(list)
    for subscription, push in db.session.execute(about):
        found[party_of(subscription.person)].append(push)
    return found
