"""Servers on loopback: one in this process that can be stopped or made to misbehave, and real ones."""

import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import Engine, event
from werkzeug import Request, Response
from werkzeug.serving import ThreadedWSGIServer, WSGIRequestHandler

from crewapp.cli import main

_Value = TypeVar("_Value")

CREWAPP = [sys.executable, "-m", "crewapp"]
# Given a request and the way to the real answer, gives the answer to send.
Mischief = Callable[[Request, Callable[[], Response]], Response]


def free_port() -> int:
    """Below the range that outgoing connections use, so that none takes it while a server is stopped."""
    while True:
        port = 12_000 + int.from_bytes(os.urandom(2)) % 20_000
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def eventually(check: Callable[[], _Value], seconds: float = 40) -> _Value:
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.03)
    return value


def is_listening(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
        return True
    return False


class _Quiet(WSGIRequestHandler):
    def log(self, *_arguments: Any) -> None:
        pass


class _Listener(ThreadedWSGIServer):
    connections: list[Any]

    def process_request(self, request: Any, client_address: Any) -> None:
        self.connections.append(request)
        super().process_request(request, client_address)


class Server:
    def __init__(self, app: Any, port: int | None = None) -> None:
        self.app = app
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.mischief: Mischief | None = None
        self.stopped = threading.Event()
        self.start()

    def _answer(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        def real() -> Response:
            return Response.from_app(self.app, environ, buffered=True)

        return (self.mischief(Request(environ), real) if self.mischief else real())(environ, start_response)

    def start(self) -> None:
        self.stopped.clear()
        self._listener = _Listener("127.0.0.1", self.port, self._answer, _Quiet)
        self._listener.connections = []
        self._serving = threading.Thread(target=self._listener.serve_forever, args=(0.02,), daemon=True)
        self._serving.start()

    def stop(self) -> None:
        """Also cuts the connections that a browser has opened ahead of need."""
        if self.stopped.is_set():
            return
        self.stopped.set()
        self._listener.shutdown()
        # Werkzeug closes the socket as this thread ends. Until then the port cannot be bound again.
        self._serving.join()
        for connection in self._listener.connections:
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)


class Process:
    """A command that listens on a port, in a process group of its own."""

    def __init__(self, command: list[str], port: int, **options: Any) -> None:
        self.port, self.url = port, f"http://127.0.0.1:{port}"
        self.process = subprocess.Popen(command, start_new_session=True, **options)
        eventually(lambda: self.process.poll() is not None or is_listening(port), 90)
        assert self.process.poll() is None, f"{command} ended with {self.process.returncode}"

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def __enter__(self) -> "Process":
        return self

    def __exit__(self, *_error: object) -> None:
        self.kill()


def environment(url: str | None = None) -> dict[str, str]:
    """This process's, without any setting that would point at the developer's own data."""
    own = {name: value for name, value in os.environ.items() if not name.startswith("CREWAPP_")}
    return own | {"CREWAPP_DATABASE_URL": url or "", "CREWAPP_RATELIMIT": "off"}


def gunicorn(folder: Path, url: str | None = None, *options: str) -> Process:
    port = free_port()
    command = [*CREWAPP, "serve", "--data", str(folder), "--port", str(port), *options]
    return Process(command, port, env=environment(url), stderr=subprocess.DEVNULL)


def run_in_own_group(arguments: list[str]) -> None:
    """The target of a forked process that is to be killed with all its workers."""
    os.setsid()
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    main(arguments)


def _run_until(words: str, number: int, url: str | None, arguments: list[str]) -> None:
    os.environ["CREWAPP_DATABASE_URL"] = url or ""

    @event.listens_for(Engine, "after_cursor_execute")
    def interrupt(_connection: Any, _cursor: Any, statement: str, *_rest: Any) -> None:
        if words in statement:
            os.kill(os.getpid(), number)

    main(arguments)


def interrupted(words: str, number: int, *arguments: object, url: str | None = None) -> BaseProcess:
    """Starts a command, which gets that signal as soon as it has run a statement with those words."""
    starter = multiprocessing.get_context("forkserver")
    starter.set_forkserver_preload(["crewapp.cli"])
    process = starter.Process(
        target=_run_until, args=(words, number, url, list(map(str, arguments))), daemon=True
    )
    process.start()
    return process
