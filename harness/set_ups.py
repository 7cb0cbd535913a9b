"""The three ways to serve that docs/installing.md gives, and phones that stall on them."""

import http.client
import os
import re
import shlex
import socket
import ssl
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from harness.servers import Process, eventually, free_port, gunicorn

DEPLOY = Path(__file__).parents[1] / "docs" / "deploy"
_HALF_AN_UPLOAD = (
    b'POST /api/v1/sync HTTP/1.1\r\nHost: localhost:%d\r\nContent-Length: 20000\r\n\r\n{"records": ["'
    + b"A" * 9000
)
# A record that announces 512 bytes of ClientHello, and brings six.
_HALF_A_HANDSHAKE = bytes.fromhex("1603010200010001fc0303")


@dataclass(frozen=True)
class Served:
    port: int
    trusted: Path | None = None

    def connect(self) -> http.client.HTTPConnection:
        if self.trusted is None:
            return http.client.HTTPConnection("localhost", self.port, timeout=30)
        return http.client.HTTPSConnection(
            "localhost", self.port, timeout=30, context=ssl.create_default_context(cafile=self.trusted)
        )

    def is_healthy(self) -> bool:
        connection = self.connect()
        with suppress(OSError):
            connection.request("GET", "/health")
            return b'"ok"' in connection.getresponse().read()
        return False

    @contextmanager
    def stalled(self, count: int) -> Iterator[None]:
        """So many uploads stop halfway, and over HTTPS as many handshakes."""
        with ExitStack() as held:
            for _ in range(count):
                uploading = self.connect()
                held.callback(uploading.close)
                uploading.send(_HALF_AN_UPLOAD % self.port)
                if self.trusted:
                    held.enter_context(socket.create_connection(("127.0.0.1", self.port))).sendall(
                        _HALF_A_HANDSHAKE
                    )
            yield


@contextmanager
def alone(data: Path, _scratch: Path) -> Iterator[Served]:
    with gunicorn(data) as served:
        yield Served(served.port)


@contextmanager
def behind_caddy(data: Path, scratch: Path) -> Iterator[Served]:
    """The supplied Caddyfile, with `tls internal`, before the supplied unit's own command line."""
    _program, _serve, *options = shlex.split(
        re.findall("ExecStart=(.*)", (DEPLOY / "crewapp.service").read_text())[0]
    )
    with gunicorn(data, None, *options) as served:
        port = free_port()
        recipe = (DEPLOY / "Caddyfile").read_text().replace("8000", str(served.port))
        recipe = recipe.replace("crewapp.example.org {", f"localhost:{port} {{\nbind 127.0.0.1\ntls internal")
        (scratch / "Caddyfile").write_text(
            recipe.replace("{", "{\nadmin off\nskip_install_trust\nauto_https disable_redirects", 1)
        )
        own_folders = os.environ | dict.fromkeys(("XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(scratch))
        with Process(["caddy", "run"], port, cwd=scratch, env=own_folders, stderr=subprocess.DEVNULL):
            authority = scratch / "caddy/pki/authorities/local/root.crt"
            eventually(authority.exists)
            yield Served(port, authority)


@contextmanager
def with_certificate(data: Path, scratch: Path) -> Iterator[Served]:
    certificate, key = scratch / "cert.pem", scratch / "key.pem"
    making = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run([*making.split(), "-out", certificate, "-keyout", key], check=True, capture_output=True)
    with gunicorn(data, None, "--cert", str(certificate), "--key", str(key)) as served:
        yield Served(served.port, certificate)


SET_UPS = {"alone": alone, "behind Caddy": behind_caddy, "with a certificate": with_certificate}
