"""Turning Web Push on in a browser, testing it, and ending it."""

import base64
from contextlib import suppress
from typing import Any

from flask import Response, abort, after_this_request, request, session
from flask_wtf.csrf import generate_csrf
from sqlalchemy.exc import SQLAlchemyError

from crewapp.clock import DAY, moment_text
from crewapp.language import Problem
from crewapp.register.alarms import push_queue, push_service, subscriptions
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Push, PushSubscription
from crewapp.signing import keys
from crewapp.web.access import allow, me, public
from crewapp.web.api.alarms import HEARERS
from crewapp.web.api.routes import blueprint, json_body
from crewapp.web.security import csrf, limit_rate
from crewapp.web.templating import _, language

# Names this browser's subscription. It outlasts the sign-in, so that signing out can end one that a lapsed sign-in made.
_COOKIE = "push"
_COOKIE_SECONDS = 400 * DAY


def _decoded(text: str) -> bytes:
    return base64.urlsafe_b64decode(text + "==")


def _state_of(subscription: PushSubscription) -> str:
    test = db.session.get(Push, (subscription.id, push_queue.TEST))
    if subscription.failure:
        return _(subscriptions.FAILURE_WORDS[subscription.failure])
    if test and test.arrived_at:
        return _("The test arrived at {time}.", time=moment_text(test.arrived_at))
    if test and test.accepted:
        return _("The push service has taken the test, but it has not arrived.")
    return _("The test is waiting to be sent.") if test else ""


def _status(subscription_id: str) -> dict[str, Any]:
    stored = db.session.get(PushSubscription, subscription_id)
    his = stored if stored and stored.staff_number == me().staff_number else None
    return {
        "key": keys.public_point(push_service.signing_key()).hex(),
        "csrf": generate_csrf(),
        # He turned it on here. The page renews it by itself if it has since ended, or is in another language.
        "was_on": his is not None,
        "address": his.address if his and subscriptions.find_live(his.id) else "",
        "language": his.language if his else "",
        "state": _state_of(his) if his else "",
        "is_failing": bool(his and his.failure),
    }


def _own_id() -> str:
    return request.cookies.get(_COOKIE, "").replace("\0", "")


@blueprint.get("/api/v1/push")
@allow(*HEARERS)
def push_status() -> dict[str, Any]:
    return _status(_own_id())


@blueprint.post("/api/v1/push")
@allow(*HEARERS)
def subscribe() -> dict[str, Any] | tuple[dict[str, Any], int]:
    body = json_body("endpoint", str)
    try:
        wanted = PushSubscription(
            id=subscriptions.id_of(body["endpoint"]),
            address=body["endpoint"],
            public_key=_decoded(body["keys"]["p256dh"]),
            auth_secret=_decoded(body["keys"]["auth"]),
            staff_number=me().staff_number,
            session_id=session.get("id", ""),
            session_epoch=me().session_epoch,
            language=language(),
            origin=f"https://{request.host}",
        )

        def work() -> None:
            if _own_id() != wanted.id:
                subscriptions.remove(_own_id())
            subscriptions.add(wanted)

        log.transact(work)
    except Problem as problem:
        return {"error": problem.text(language())}, 400
    except (KeyError, TypeError, ValueError) as error:
        abort(400, f"That is not a browser's push subscription: {error}")

    @after_this_request
    def remember(response: Response) -> Response:
        response.set_cookie(
            _COOKIE, wanted.id, _COOKIE_SECONDS, secure=request.is_secure, httponly=True, samesite="Lax"
        )
        return response

    return _status(wanted.id)


@blueprint.post("/api/v1/push/test")
@allow(*HEARERS)
def send_test() -> dict[str, Any]:
    subscription = subscriptions.find_live(_own_id())
    if subscription and subscription.staff_number == me().staff_number:
        push_queue.ask_for_test(subscription)
    return push_status()


@blueprint.post("/api/v1/push/off")
@allow(*HEARERS)
def unsubscribe() -> dict[str, Any]:
    log.transact(lambda: subscriptions.remove(_own_id()))
    return push_status()


@blueprint.post("/api/v1/push/arrived")
@public
@csrf.exempt  # type: ignore[untyped-decorator]
def arrived() -> dict[str, Any]:
    """Only the browser that could decrypt a push knows its receipt."""
    limit_rate()
    receipt = json_body("receipt", str)["receipt"]
    if receipt.isascii() and receipt.isalnum():
        push_queue.note_arrival(receipt)
    return {"noted": True}


@blueprint.after_app_request
def _end_on_signing_out(response: Response) -> Response:
    """With no signal he signs out by a cookie, and the next request that reaches the register ends it."""
    has_signed_out = request.endpoint == "auth.sign_out" or "signed_out" in request.cookies
    if has_signed_out and _own_id() and request.blueprint != "crew":
        with suppress(SQLAlchemyError):
            db.session.rollback()
            log.transact(lambda: subscriptions.remove(_own_id()))
            response.delete_cookie(_COOKIE)
    return response
