"""The thread in each server process that sends pushes and stores who is listening. No request waits for it."""

import json
import logging
import threading
import time
import traceback
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from flask import Flask, url_for

from crewapp import logs
from crewapp.register.alarms import attendance, listeners, push_queue, push_service
from crewapp.register.alarms.parties import party_of
from crewapp.register.alarms.push_queue import Due
from crewapp.register.models import PushSubscription
from crewapp.register.site import now
from crewapp.web import alarm_cards
from crewapp.web.templating import _

_STEP_SECONDS = 0.4
# A climb, a repeat and an overdue train come with time alone.
_LOOK_SECONDS = 3
# A push service that stalls holds up only its own pushes.
_MOST_TO_ONE_HOST, _SENDERS = 16, 80
# In Hindi a character is three bytes, and an emoji is four.
_TITLE_LIMIT, _BODY_LIMIT = 200, 600


def _content(due: Due) -> bytes:
    if due.ringing:
        card = alarm_cards.card(due.ringing, due.subscription.person)
        lines = [line for line in (card["climb"], card["title"], card["where"], card["detail"]) if line]
        title, body, tag, page = lines[0], "\n".join(lines[1:]), card["id"], card["page"]
    else:
        title, body, tag = _("This is a test"), _("Alarms will come like this."), push_queue.TEST
        page = url_for("control.board" if party_of(due.subscription.person) == "control" else "station.home")
    shown = {"title": title[:_TITLE_LIMIT], "body": body[:_BODY_LIMIT], "tag": tag, "page": page}
    content = json.dumps(
        shown | {"receipt": due.receipt, "current": due.current}, ensure_ascii=False
    ).encode()
    assert len(content) <= push_service.MOST_BYTES
    return content


class Pager:
    def __init__(self, app: Flask) -> None:
        self.app = app
        self._senders = ThreadPoolExecutor(_SENDERS, "push")
        # By receipt, each with its host.
        self._sending: dict[str, tuple[str, Future[push_service.Outcome]]] = {}
        self._signs: object = None
        self._stored_at = 0

    def start(self) -> None:
        threading.Thread(target=self._run, name="pager", daemon=True).start()

    def _run(self) -> None:
        while True:
            try:
                self.step()
            except Exception:
                logs.event("pager_failed", logging.ERROR, traceback=traceback.format_exc(limit=-3))
                time.sleep(_LOOK_SECONDS)
            time.sleep(_STEP_SECONDS)

    @property
    def is_sending(self) -> bool:
        return bool(self._sending)

    def step(self) -> None:
        with self.app.app_context():
            finished = {receipt: sent for receipt, (_host, sent) in self._sending.items() if sent.done()}
            self._sending = {
                receipt: one for receipt, one in self._sending.items() if receipt not in finished
            }
            push_queue.record((receipt, sent.result()) for receipt, sent in finished.items())
            signs = push_queue.signs_of_news(), now() // _LOOK_SECONDS
            if finished or signs != self._signs:
                alarms = listeners.everything_ringing()
                self._send(push_queue.take_due(alarms, self._room()))
                self._signs = signs
                listeners.end_stale(alarms)
            if abs(now() - self._stored_at) >= attendance.STORE_SECONDS:
                self._stored_at = now()
                attendance.store()

    def _room(self) -> Callable[[PushSubscription], bool]:
        busy = Counter(host for host, _sent in self._sending.values())

        def take_a_place(subscription: PushSubscription) -> bool:
            host = push_service.allowed_host(subscription.address)
            if has_room := busy[host] < _MOST_TO_ONE_HOST and busy.total() < _SENDERS:
                busy[host] += 1
            return has_room

        return take_a_place

    def _send(self, taken: list[Due]) -> None:
        for due in taken:
            to = due.subscription
            with self.app.test_request_context(headers={"Accept-Language": to.language}):
                content = _content(due)
            message = push_service.Message(
                to.address, to.public_key, to.auth_secret, to.origin, due.topic, content
            )
            sent = self._senders.submit(push_service.send, message, push_service.signing_key())
            self._sending[due.receipt] = push_service.allowed_host(to.address), sent
