"""Many station pages listening for alarms, while advices come in, are pushed, and codes are verified."""

import asyncio
import json
import os
import random
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing
from statistics import median, quantiles
from unittest.mock import patch

from benchmarks.figure import Figure
from harness.installation import Installation
from harness.push_service import PushService, Subscriber
from harness.servers import CREWAPP, Process, environment, free_port
from harness.visitor import Visitor

PAGES = 500
STATIONS = 50
ADVICES = 25
# As static/src/alarms/listener.ts asks.
EVERY_SECONDS = 3
VERIFY_SECONDS = 15


class _Connection:
    """One kept-alive connection. A client library's own work would be a large share of two cores."""

    def __init__(self, port: int, cookie: str = "") -> None:
        self.port, self.cookie = port, f"Cookie: session={cookie}\r\n" if cookie else ""
        self.streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def ask(self, path: str, body: object = None) -> bytes:
        reader, writer = self.streams = self.streams or await asyncio.open_connection("127.0.0.1", self.port)
        sent = json.dumps(body) if body else ""
        head = f"{'POST' if body else 'GET'} /api/v1/{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{self.cookie}"
        writer.write(f"{head}Content-Length: {len(sent)}\r\n\r\n{sent}".encode())
        answer = (await reader.readuntil(b"\r\n\r\n")).lower()
        assert answer.startswith(b"http/1.1 200"), answer
        return await reader.readexactly(int(answer.split(b"content-length:")[1].split()[0]))


async def _verify_time(port: int, code: str) -> float:
    connection, times, until = _Connection(port), [], time.monotonic() + VERIFY_SECONDS
    while (started := time.monotonic()) < until:
        await connection.ask("verify", {"code": code})
        times.append(time.monotonic() - started)
        await asyncio.sleep(0.05)
    return median(times) * 1000


async def _listen(connection: _Connection, shown: list[float]) -> None:
    await asyncio.sleep(random.uniform(0, EVERY_SECONDS))
    while True:
        if json.loads(await connection.ask("alarms"))["alarms"] and not shown:
            shown.append(time.monotonic())
        await asyncio.sleep(EVERY_SECONDS)


async def _run(
    port: int, cookies: list[str], phones: list[Subscriber], advices: list[str], code: str
) -> list[Figure]:
    idle = await _verify_time(port, code)
    pages: list[tuple[int, list[float]]] = [(page % STATIONS, []) for page in range(PAGES)]
    listening = [asyncio.create_task(_listen(_Connection(port, cookies[at]), shown)) for at, shown in pages]
    await asyncio.sleep(2 * EVERY_SECONDS)
    loaded = await _verify_time(port, code)
    sent, phone = [], _Connection(port)
    for advice in advices:
        sent.append(time.monotonic())
        await phone.ask("sync", {"records": [advice]})
        await asyncio.sleep(0.4)
    await asyncio.sleep(4 * EVERY_SECONDS)
    assert not any(task.done() for task in listening)
    delays = [shown[0] - sent[at // 2] for at, shown in pages]
    return [
        Figure(
            f"an advice shows on {PAGES} listening pages, 95th percentile",
            "s",
            quantiles(delays, n=20)[-1],
            at_most=4,
        ),
        Figure(
            f"it reaches the push service for {STATIONS} phones meanwhile, 95th percentile",
            "s",
            quantiles([one.pushes[0]["came_at"] - sent[at // 2] for at, one in enumerate(phones)], n=20)[-1],
            at_most=2,
        ),
        Figure("verify while they listen, beside idle", "ms", loaded, idle, at_most=2),
    ]


def _cookie_of(visitor: Visitor) -> str:
    session = visitor.get_cookie("session")
    assert session
    return session.value


def measure(line: Installation) -> Iterator[Figure]:
    line.leave_the_demonstration()
    (ticket,) = line.despatch(followed=True)
    guard, advices = line.enrol("GUARD"), []
    for number in range(ADVICES):
        section = line.add_section(f"S{2 * number}", f"S{2 * number + 1}")
        line.despatch(f"S{2 * number}", "101", section)
        advices.append(line.advice(guard, section=section).text)
    masters = [Visitor(line.app).sign_in(f"SM-S{number}") for number in range(STATIONS)]
    with (
        closing(PushService(line.folder / "push-service.pem")) as service,
        patch.dict(os.environ, service.settings),
    ):
        phones, port = [service.subscribe(master) for master in masters], free_port()
        command = [*CREWAPP, "serve", "--data", str(line.folder), "--port", str(port)]
        with Process(command, port, env=environment() | service.settings, stderr=subprocess.DEVNULL):
            yield from asyncio.run(_run(port, list(map(_cookie_of, masters)), phones, advices, ticket.code))
