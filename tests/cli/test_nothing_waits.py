"""Nothing holds up an alarm or a ticket: not a book's PDF, a held row or a stalled connection."""

import asyncio
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlencode

import psycopg
import pytest
from sqlalchemy import select, text

from crewapp.cli import buffering
from crewapp.cli.buffering import Buffered
from crewapp.documents import papers
from crewapp.documents.pdf_process import Renderer
from crewapp.register import database
from crewapp.register.database import db
from crewapp.register.models import Authority
from harness.servers import Process, environment, free_port
from harness.visitor import despatch_form, text_of


async def fetch(server, visitor, path, form=b""):
    sent, unread = [], asyncio.Queue()
    unread.put_nowait({"type": "http.request", "body": form, "more_body": False})

    async def send(message):
        sent.append(message)

    scope = {
        "method": "POST" if form else "GET",
        "raw_path": path.encode(),
        "query_string": b"",
        "http_version": "1.1",
    }
    scope |= {"server": ("localhost", 80), "client": None, "scheme": "http"}
    scope["headers"] = [(b"cookie", f"session={visitor.get_cookie('session').value}".encode())]
    scope["headers"].append((b"content-type", b"application/x-www-form-urlencoded"))
    await asyncio.wait_for(server(scope, unread.get, send), 90)
    return sent[0]["status"], sent[1]["body"]


@pytest.mark.slow
def test_alarms_and_tickets_pass_a_full_queue_of_books_and_one_more_book_is_refused(line, visit, monkeypatch):
    (ticket,) = line.despatch(followed=True)
    server, master, go_on = Buffered(line.app, 1000), visit("SM-NRL"), threading.Event()
    monkeypatch.setattr(papers, "listing", lambda *_: go_on.wait() and "<p>A long diary</p>")

    async def scene():
        diary = "/stations/NRL/diary.pdf"
        books = [asyncio.create_task(fetch(server, master, diary)) for _ in range(17)]
        try:
            (refused,), _waiting = await asyncio.wait(books, return_when=asyncio.FIRST_COMPLETED)
            assert refused.result()[0] == 503
            assert b"Too many papers are waiting" in refused.result()[1]
            assert (await fetch(server, master, "/api/v1/alarms"))[0] == 200
            assert (await fetch(server, master, f"/papers/{ticket.id}.pdf"))[1].startswith(b"%PDF")
        finally:
            go_on.set()
        assert sum(body.startswith(b"%PDF") for _status, body in await asyncio.gather(*books)) == 16
        assert (await fetch(server, master, diary))[0] == 200

    # Playwright keeps an event loop running in this thread.
    with ThreadPoolExecutor(1) as apart:
        apart.submit(asyncio.run, scene()).result()


@pytest.mark.slow
def test_a_renderer_that_fails_is_replaced():
    render = Renderer(0)
    with pytest.raises(RuntimeError, match="renderer ended"):
        render(None)
    assert render("<p>A ticket</p>").startswith(b"%PDF")


@pytest.mark.parametrize("engine", ["postgresql"])
def test_a_request_for_a_held_row_is_refused_and_never_commits_later(line, visit, monkeypatch):
    monkeypatch.setattr(database, "_POSTGRESQL_LOCK_SECONDS", 1, raising=False)
    with psycopg.connect(line.url, options="-c idle_in_transaction_session_timeout=20s") as holder:
        holder.execute("SELECT 1 FROM section FOR UPDATE")
        refused = visit("SM-NRL").submit("/sections/NRL-JTT/despatch", **despatch_form("52103"))
        assert (refused.status_code, "52103" in text_of(refused)) == (503, True)
    assert line.rows(select(Authority)) == []
    with line.opened():
        assert db.session.scalar(text("SHOW statement_timeout")) == "20s"


@pytest.mark.slow
def test_a_connection_stalled_in_its_headers_is_dropped_but_a_slow_upload_is_not(line):
    line.leave_the_demonstration()
    port, impatient = free_port(), "from crewapp.cli import main, worker; worker.HEADER_SECONDS = 2; main()"
    serve = [sys.executable, "-c", impatient, "serve", "--data", str(line.folder), "--port", str(port)]
    half = b"GET /health HTTP/1.1\r\nHost: localhost\r\n"
    with (
        Process([*serve, "--workers=1"], port, env=environment(), stderr=subprocess.DEVNULL),
        ExitStack() as held,
    ):

        def sending(data):
            connection = held.enter_context(socket.create_connection(("127.0.0.1", port), 20))
            connection.sendall(data)
            return connection

        upload = sending(
            b'POST /api/v1/sync HTTP/1.1\r\nHost: localhost\r\nContent-Length: 15\r\n\r\n{"records"'
        )
        stalled = [sending(data) for data in (b"", half, half + b"\r\n" + half)]
        assert [one.makefile("rb").read().count(b"200 OK") for one in stalled] == [0, 0, 1]
        upload.sendall(b": []}")
        assert upload.recv(100).startswith(b"HTTP/1.1 200")


def test_a_form_that_waited_for_a_thread_until_its_station_turned_to_the_desk_is_not_saved(
    line, visit, monkeypatch
):
    monkeypatch.setattr(buffering, "_HELD_UP_SECONDS", 0, raising=False)
    monkeypatch.setattr(buffering, "_PATIENCE_SECONDS", 0, raising=False)
    path, master, server = "/sections/NRL-JTT/despatch", visit("SM-NRL"), Buffered(line.app, 10_000)
    form, go_on = urlencode(master.hidden_fields(path) | despatch_form("52103")), threading.Event()
    for _ in range(buffering.THREADS):
        server.threads.submit(go_on.wait)

    async def scene():
        asyncio.get_running_loop().call_later(0.2, go_on.set)
        return await fetch(server, master, path, form.encode())

    with ThreadPoolExecutor(1) as apart:
        assert apart.submit(asyncio.run, scene()).result()[0] == 503
    assert line.rows(select(Authority)) == []
