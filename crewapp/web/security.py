"""Headers, cookies, CSRF, and the rate limit of the routes that need no sign-in."""

import gzip
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from flask import Flask, Request, Response, abort, current_app, request
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin
from flask_wtf.csrf import CSRFProtect
from itsdangerous import BadData
from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter

csrf = CSRFProtect()

_View = TypeVar("_View", bound=Callable[..., Any])

REQUESTS_PER_MINUTE = 120
# They hold no secret, so their compressed size gives none away.
_LONG_LISTS = ("api.sections", "api.trust_list", "crew.desk")


def content_policy(styles: str = "'self'", script: str = "") -> str:
    return (
        f"default-src 'none'; script-src 'self' 'wasm-unsafe-eval'{script and ' ' + script}; style-src {styles}; img-src 'self'; "
        "font-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    )


_HEADERS = {
    "Content-Security-Policy": content_policy(),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    # The service worker takes a station's page that lacks this for an outage.
    "X-Crewapp": "1",
}


def is_plain_http_on_a_network() -> bool:
    """Browsers treat loopback as secure. Anywhere else, plain HTTP gets no cookie, camera or offline use."""
    return not request.is_secure and request.host.rsplit(":", 1)[0] not in ("127.0.0.1", "localhost", "[::1]")


class _Sessions(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure or is_plain_http_on_a_network()

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """Flask drops a cookie that is dated in the future, as every one is when the clock has been set back."""
        session, cookie = super().open_session(app, request), request.cookies.get(self.get_cookie_name(app))
        if cookie and not session and (signer := self.get_signing_serializer(app)):
            with suppress(BadData):
                content, signed_at = signer.loads(cookie, return_timestamp=True)
                if signed_at.timestamp() > time.time():
                    return self.session_class(content)
        return session

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        """Flask gives only a date, which the browser finds to be past if the server's clock is a day behind."""
        super().save_session(app, session, response)
        if session.permanent:
            name, seconds = self.get_cookie_name(app), int(app.permanent_session_lifetime.total_seconds())
            cookies = response.headers.getlist("Set-Cookie")
            response.headers.setlist(
                "Set-Cookie",
                [f"{one}; Max-Age={seconds}" if one.startswith(f"{name}=") else one for one in cookies],
            )

    def should_set_cookie(self, app: Flask, session: SessionMixin) -> bool:
        # A slow background reply must not bring back the cookie of someone who has since signed out.
        return session.modified or (
            request.blueprint not in ("api", "crew") and super().should_set_cookie(app, session)
        )


def limit_rate() -> None:
    """Counted in each worker's memory, so that a scan costs no write."""
    limiter = current_app.extensions["crewapp.limiter"]
    quota = RateLimitItemPerMinute(REQUESTS_PER_MINUTE)
    if current_app.config["RATE_LIMIT"] and not limiter.hit(quota, request.endpoint, request.remote_addr):
        abort(429, retry_after=60)


def accepts_up_to(size: int) -> Callable[[_View], _View]:
    """Declared rather than set in the view, because the CSRF check reads the body first."""

    def declare(view: _View) -> _View:
        vars(view)["max_request_bytes"] = size
        return view

    return declare


def _check_request() -> None:
    # PostgreSQL cannot even compare text that holds a NUL.
    if "\0" in request.path or b"%00" in request.query_string:
        abort(400)
    view = current_app.view_functions.get(request.endpoint or "")
    if size := getattr(view, "max_request_bytes", None):
        request.max_content_length = request.max_form_memory_size = size


def _add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if request.endpoint in _LONG_LISTS and request.accept_encodings["gzip"] > 0:
        response.set_data(gzip.compress(response.get_data(), 5))
        response.content_encoding = "gzip"
    if request.is_secure:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    return response


def install(app: Flask) -> None:
    app.session_interface = _Sessions()
    app.extensions["crewapp.limiter"] = FixedWindowRateLimiter(MemoryStorage())
    app.before_request(_check_request)
    csrf.init_app(app)
    app.after_request(_add_headers)
