"""Runs a WSGI app under an event loop, so that a phone at the edge of coverage holds no thread.

A request is read whole before a thread takes it, and its answer is sent after the thread is free. The ready-made
bridges read or write from that thread, which is the fault. So gunicorn runs uvicorn workers.
"""

import asyncio
import re
import sys
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import unquote_to_bytes

from flask import Flask
from werkzeug.test import run_wsgi_app

from crewapp.cli.print_queues import PrintQueues
from crewapp.web.errors import PRINT_QUEUE_FULL, SENDER_GAVE_UP

Message = dict[str, Any]
_Answer = tuple[int, list[tuple[bytes, bytes]], bytes]
THREADS = 4
SILENCE_SECONDS = 120
_IN_MEMORY_BYTES = 128_000
_HELD_UP_SECONDS = 2
# A station's browser turns to its desk after 25 seconds, and does not hang up (static/src/worker/navigating.ts).
_PATIENCE_SECONDS = 20
_IMPORT = re.compile(r"/admin/\w+/import")
_SWITCH_SECONDS_BESIDE_AN_IMPORT = 0.00005


def _environ(scope: Message, body: IO[bytes]) -> dict[str, Any]:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin1"),
        "QUERY_STRING": scope["query_string"].decode("latin1"),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "REMOTE_ADDR": (scope["client"] or [""])[0],
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": body,
        "wsgi.errors": sys.stderr,
    }
    for raw_name, raw_value in scope["headers"]:
        name, value = raw_name.decode("latin1").upper(), raw_value.decode("latin1")
        # With an underscore, a header could pass for one that the proxy has set.
        if "_" not in name and name != "TRANSFER-ENCODING":
            key = ("" if name in ("CONTENT-TYPE", "CONTENT-LENGTH") else "HTTP_") + name.replace("-", "_")
            environ[key] = f"{environ[key]},{value}" if key in environ else value
    if environ["REMOTE_ADDR"] in ("127.0.0.1", "::1") and environ.get("HTTP_X_FORWARDED_PROTO") == "https":
        environ["wsgi.url_scheme"] = "https"
    return environ


async def _notice_giving_up(environ: dict[str, Any], receive: Callable[[], Awaitable[Message]]) -> None:
    """A link that drops just after a form is sent is not giving up, so only a request that is held up is watched."""
    await asyncio.sleep(_HELD_UP_SECONDS)
    # The office's work may rightly take long.
    patience = None if environ["PATH_INFO"].startswith("/admin/") else _PATIENCE_SECONDS - _HELD_UP_SECONDS
    with suppress(TimeoutError):
        async with asyncio.timeout(patience):
            while (await receive())["type"] != "http.disconnect":
                pass
    environ[SENDER_GAVE_UP].set()


class Buffered:
    def __init__(self, app: Flask, most_bytes: int) -> None:
        self.app, self.most_bytes = app, most_bytes
        self.threads = ThreadPoolExecutor(THREADS)
        self._print_queues = PrintQueues()
        self._import_thread = ThreadPoolExecutor(1)

    async def __call__(
        self,
        scope: Message,
        receive: Callable[[], Awaitable[Message]],
        send: Callable[[Message], Awaitable[None]],
    ) -> None:
        with SpooledTemporaryFile(_IN_MEMORY_BYTES) as body:
            environ = _environ(scope, body)
            try:
                environ["CONTENT_LENGTH"] = str(
                    await self._read(receive, body, int(environ.get("CONTENT_LENGTH", 0)))
                )
            except (TimeoutError, ConnectionError):
                status, headers, content = 408, [(b"connection", b"close")], b""
            else:
                status, headers, content = await self._in_turn(environ, receive)
        await send({"type": "http.response.start", "status": status, "headers": headers})
        await send({"type": "http.response.body", "body": content})

    async def _in_turn(self, environ: dict[str, Any], receive: Callable[[], Awaitable[Message]]) -> _Answer:
        run = asyncio.get_running_loop().run_in_executor
        queue = self._print_queues.for_path(environ["PATH_INFO"])
        if queue is None and environ["REQUEST_METHOD"] == "POST":
            if _IMPORT.fullmatch(environ["PATH_INFO"]):
                return await run(self._import_thread, self._answer_giving_way, environ)
            environ[SENDER_GAVE_UP] = threading.Event()
            watch = asyncio.create_task(_notice_giving_up(environ, receive))
            try:
                return await run(self.threads, self._answer, environ)
            finally:
                watch.cancel()
        if queue is None or queue.length >= queue.most:
            environ[PRINT_QUEUE_FULL] = queue is not None
            return await run(self.threads, self._answer, environ)
        queue.length += 1
        try:
            return await run(queue.thread, self._answer, environ)
        finally:
            queue.length -= 1

    async def _read(self, receive: Callable[[], Awaitable[Message]], body: IO[bytes], declared: int) -> int:
        """Returns the length. One that is past the limit is not waited for: the app refuses it by that alone."""
        while max(declared, body.tell()) <= self.most_bytes:
            async with asyncio.timeout(SILENCE_SECONDS):
                message = await receive()
            if message["type"] == "http.disconnect":
                raise ConnectionError
            body.write(message["body"])
            if not message["more_body"]:
                break
        length = max(declared, body.tell())
        body.seek(0)
        return length

    def _answer_giving_way(self, environ: dict[str, Any]) -> _Answer:
        """Python lets a busy thread run for 5 ms at a time, and an alarm would wait that long after each query."""
        usual = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_SECONDS_BESIDE_AN_IMPORT)
        try:
            return self._answer(environ)
        finally:
            sys.setswitchinterval(usual)

    def _answer(self, environ: dict[str, Any]) -> _Answer:
        chunks, status, headers = run_wsgi_app(self.app, environ, buffered=True)
        named = [(name.encode("latin1"), value.encode("latin1")) for name, value in headers if name != "Date"]
        return int(status[:3]), named, b"".join(chunks)
