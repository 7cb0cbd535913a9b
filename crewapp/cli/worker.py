"""One of gunicorn's processes."""

import asyncio
import gc
import resource
import socket
from typing import ClassVar

from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn_worker import UvicornWorker

HEADER_SECONDS = 30
_MOST_CONNECTIONS = 65_536
_PROBE_AFTER_SECONDS = 120
_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def collect_garbage_seldom() -> None:
    """What is loaded by now stays for good, and a desk's long catch-up holds many objects that are not garbage."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


class _PromptHeaders(H11Protocol):
    """Drops a connection whose headers do not all come in time. Uvicorn's own timer stops at the first byte."""

    _headers_due: asyncio.TimerHandle | None = None

    def _expect_headers(self) -> None:
        if self._headers_due:
            self._headers_due.cancel()
        self._headers_due = self.loop.call_later(HEADER_SECONDS, self._close_unless_in_a_request)

    def _close_unless_in_a_request(self) -> None:
        if self.cycle is None or self.cycle.response_complete:
            self.transport.close()

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._expect_headers()

    def on_response_complete(self) -> None:
        super().on_response_complete()
        self._expect_headers()

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        if self._headers_due:
            self._headers_due.cancel()


class Worker(UvicornWorker):  # type: ignore[misc]
    # `--behind-proxy` alone decides whose address a request has.
    CONFIG_KWARGS: ClassVar = {
        "loop": "uvloop",
        # httptools is faster, but sets no limit on the length of a header.
        "http": _PromptHeaders,
        "ws": "none",
        "lifespan": "off",
        "proxy_headers": False,
        "access_log": False,
        "server_header": False,
    }

    def run(self) -> None:
        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < allowed < (wanted := min(most, _MOST_CONNECTIONS)):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))
        # Connections inherit these, so one whose phone has gone for good is closed.
        for listener in self.sockets:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            if hasattr(socket, "TCP_KEEPIDLE"):
                listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_KEEPIDLE, _PROBE_AFTER_SECONDS)
        collect_garbage_seldom()
        super().run()
