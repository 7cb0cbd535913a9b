"""A stand-in for a browser's push service, on loopback. It checks each push's signature and decrypts it.

It follows RFC 8291 and RFC 8292 by itself, and shares no code with the libraries that the server sends with.
"""

import base64
import datetime
import ipaddress
import json
import os
import ssl
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from crewapp.signing import keys
from harness.visitor import Visitor

STALL, HANG_UP = "stall", "hang up"


def _encoded(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def _decoded(text: str) -> bytes:
    return base64.urlsafe_b64decode(text + "==")


def _derived(secret: bytes, salt: bytes, info: bytes, length: int) -> bytes:
    return HKDF(hashes.SHA256(), length, salt, info).derive(secret)


@dataclass
class Subscriber:
    """One browser, as its push service knows it."""

    address: str
    server_key: bytes
    key: ec.EllipticCurvePrivateKey = field(default_factory=keys.generate)
    secret: bytes = field(default_factory=lambda: os.urandom(16))
    # Every push that was sound, whatever was answered. Each has its content, `headers` and `came_at`.
    pushes: list[dict[str, Any]] = field(default_factory=list)
    # What to answer next: a status with its headers, STALL or HANG_UP. After these it accepts.
    answers: list[Any] = field(default_factory=list)

    @property
    def as_json(self) -> dict[str, Any]:
        own = {"p256dh": _encoded(keys.public_point(self.key)), "auth": _encoded(self.secret)}
        return {"endpoint": self.address, "keys": own}

    @property
    def titles(self) -> list[str]:
        return [push["title"] for push in self.pushes]

    def decrypt(self, body: bytes) -> Any:
        salt, sender, record = body[:16], body[21:86], body[86:]
        shared = self.key.exchange(
            ec.ECDH(), ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), sender)
        )
        material = _derived(
            shared, self.secret, b"WebPush: info\0" + keys.public_point(self.key) + sender, 32
        )
        cipher = AESGCM(_derived(material, salt, b"Content-Encoding: aes128gcm\0", 16))
        plain = cipher.decrypt(_derived(material, salt, b"Content-Encoding: nonce\0", 12), record, None)
        assert len(body) <= 4096
        assert plain.endswith(b"\x02")
        return json.loads(plain[:-1])

    def require_signed(self, authorization: str, origin: str) -> None:
        parts = dict(part.strip().split("=", 1) for part in authorization.removeprefix("vapid ").split(","))
        signed, _, signature = parts["t"].rpartition(".")
        assert _decoded(parts["k"]) == self.server_key
        assert keys.verifies(self.server_key, signed.encode(), _decoded(signature))
        claims = json.loads(_decoded(signed.partition(".")[2]))
        assert claims["aud"] == origin
        assert claims["sub"].startswith("https://")
        assert 0 < claims["exp"] - time.time() < 24 * 3600


def _write_certificate(path: Path) -> None:
    key, name = keys.generate(), x509.Name.from_rfc4514_string("CN=Push service")
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(
            x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), False
        )
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(certificate.public_bytes(pem) + private)


class _Handler(BaseHTTPRequestHandler):
    server: "PushService"

    def log_message(self, *_arguments: Any) -> None:
        pass

    def do_GET(self) -> None:
        self.server.faults.append(f"GET {self.path}")

    def do_POST(self) -> None:
        came_at, body = time.monotonic(), self.rfile.read(int(self.headers["Content-Length"]))
        try:
            subscriber = self.server.subscribers[self.path]
            subscriber.require_signed(self.headers["Authorization"], self.server.origin)
            assert self.headers["Content-Encoding"] == "aes128gcm"
            subscriber.pushes.append(subscriber.decrypt(body) | {"headers": self.headers, "came_at": came_at})
        except Exception as error:
            self.server.faults.append(repr(error))
            return self.send_error(400)
        answer: Any = subscriber.answers.pop(0) if subscriber.answers else (201, {})
        if answer == STALL:
            self.server.closing.wait()
        elif answer != HANG_UP:
            self.send_response(answer[0])
            for name, value in answer[1].items():
                self.send_header(name, value)
            self.end_headers()


class PushService(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, certificate: Path) -> None:
        """The certificate is made if there is none, so that several services can share one."""
        super().__init__(("127.0.0.1", 0), _Handler)
        if not certificate.exists():
            _write_certificate(certificate)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        self.socket = context.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)
        self.host = f"127.0.0.1:{self.server_port}"
        self.origin = f"https://{self.host}"
        # What a server needs in its environment to send here.
        self.settings = {"CREWAPP_PUSH_HOSTS": self.host, "SSL_CERT_FILE": str(certificate), "no_proxy": "*"}
        self.subscribers: dict[str, Subscriber] = {}
        # Requests that were not a sound push to a subscriber.
        self.faults: list[str] = []
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def new_subscriber(self, server_key: bytes) -> Subscriber:
        path = f"/push/{os.urandom(8).hex()}"
        self.subscribers[path] = Subscriber(self.origin + path, server_key)
        return self.subscribers[path]

    def subscribe(self, visitor: Visitor) -> Subscriber:
        """As his page does."""
        status: Any = visitor.get("/api/v1/push").json
        subscriber = self.new_subscriber(bytes.fromhex(status["key"]))
        taken = visitor.post("/api/v1/push", json=subscriber.as_json, headers={"X-CSRFToken": status["csrf"]})
        assert taken.status_code == 200, taken.text
        return subscriber

    def close(self) -> None:
        """After this it refuses connections."""
        if not self.closing.is_set():
            self.closing.set()
            self.shutdown()
            self.server_close()
