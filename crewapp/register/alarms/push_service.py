"""One Web Push message, encrypted (RFC 8291), signed (RFC 8292) and sent to a push service (RFC 8030).

Its address comes from a browser, so it goes only over HTTPS to known hosts, and no redirect is followed.
"""

import hashlib
import hmac
import os
import re
import ssl
import time
import urllib.request
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from functools import cache
from http.client import HTTPException
from typing import Literal

import http_ece
from cryptography.hazmat.primitives.asymmetric import ec
from py_vapid import Vapid02

from crewapp.register.site import site

# Chrome's, Firefox's, Safari's and Edge's. A leading dot stands for any host under that name.
_SERVICES = (
    "fcm.googleapis.com",
    "updates.push.services.mozilla.com",
    ".push.apple.com",
    ".notify.windows.com",
)
_ADDRESS = re.compile(r"https://([a-z0-9.-]+(?::\d{1,5})?)/[!-~]{1,2000}")
HOSTS_VARIABLE = "CREWAPP_PUSH_HOSTS"
MOST_BYTES = 3993
TIMEOUT_SECONDS = 8
# An alarm is repeated at least this often, so an older copy need not wait for a phone that is switched off.
TTL_SECONDS = 600
_SIGNATURE_SECONDS = 12 * 3600

Failure = Literal["", "gone", "busy", "refused", "redirected", "unreachable", "not-allowed"]


@dataclass(frozen=True)
class Message:
    address: str
    public_key: bytes
    auth_secret: bytes
    # Who is sending, and a name that lets a newer copy replace one that is still waiting.
    sender: str
    topic: str
    content: bytes


@dataclass(frozen=True)
class Outcome:
    """With no failure it was only accepted, which does not say that it has arrived."""

    failure: Failure = ""
    retry_after: int = 0


def signing_key() -> ec.EllipticCurvePrivateKey:
    """Derived from the installation's secrets, so every app server has the same, and a restore keeps it."""
    seed = hmac.digest(site().secrets.key_wrapping, b"web push", "sha256")
    return ec.derive_private_key(int.from_bytes(seed[:31]) + 1, ec.SECP256R1())


def allowed_host(address: str) -> str:
    """Empty unless it is HTTPS, and on a known push service or one that the operator has named."""
    match = _ADDRESS.fullmatch(address)
    host = match[1] if match else ""
    known = (*_SERVICES, *os.environ.get(HOSTS_VARIABLE, "").lower().replace(",", " ").split())
    return host if any(host.endswith(one) if one[0] == "." else host == one for one in known) else ""


@cache
def _opener() -> urllib.request.OpenerDirector:
    """It has no handler for redirects or errors, so it gives every answer as it came."""
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.ProxyHandler())
    opener.add_handler(urllib.request.HTTPSHandler(context=ssl.create_default_context()))
    return opener


def _seconds_in(retry_after: str) -> int:
    with suppress(ValueError, OverflowError):
        is_a_count = retry_after.strip().isdecimal()
        return (
            int(retry_after)
            if is_a_count
            else int(parsedate_to_datetime(retry_after).timestamp() - time.time())
        )
    return 0


def send(message: Message, key: ec.EllipticCurvePrivateKey) -> Outcome:
    """It needs no app or database, so it may run in any thread."""
    if not (host := allowed_host(message.address)):
        return Outcome("not-allowed")
    claims = {"aud": f"https://{host}", "sub": message.sender, "exp": int(time.time()) + _SIGNATURE_SECONDS}
    headers = Vapid02(key, {"no-strict": True}).sign(claims) | {
        "Content-Encoding": "aes128gcm",
        "Content-Type": "application/octet-stream",
        "TTL": str(TTL_SECONDS),
        "Urgency": "high",
        "Topic": hashlib.sha256(message.topic.encode()).hexdigest()[:32],
    }
    body = http_ece.encrypt(
        message.content,
        private_key=ec.generate_private_key(ec.SECP256R1()),
        dh=message.public_key,
        auth_secret=message.auth_secret,
    )
    try:
        with _opener().open(
            urllib.request.Request(message.address, body, headers), timeout=TIMEOUT_SECONDS
        ) as answer:
            status, retry_after = answer.status, answer.headers.get("Retry-After", "")
    except (OSError, HTTPException, ValueError):
        return Outcome("unreachable")
    if 200 <= status < 300:
        return Outcome()
    failures: dict[int, Failure] = {404: "gone", 410: "gone", 429: "busy"}
    return Outcome(
        failures.get(status, "redirected" if status < 400 else "refused"), _seconds_in(retry_after)
    )
