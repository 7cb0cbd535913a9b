"""A killed server, a full disk and a database that has gone away."""

import http.client
import itertools
import multiprocessing
import os
import random
import signal
import threading
import time

import pytest
from sqlalchemy import event, select

from crewapp.register.database import db
from crewapp.register.models import Authority, Entry
from harness.installation import Installation
from harness.servers import eventually, free_port, is_listening, run_in_own_group
from harness.visitor import Visitor, despatch_form, forwarding_to, text_of

SECTION = "/sections/NRL-JTT"


@pytest.mark.parametrize(
    "kills", [3, pytest.param(10, marks=pytest.mark.full), pytest.param(50, marks=pytest.mark.long)]
)
@pytest.mark.slow
def test_no_acknowledged_entry_is_lost_when_the_server_is_killed(line, visit, crewapp, kills):
    line.leave_the_demonstration()
    port, numbers, chance, acknowledged = free_port(), itertools.count(), random.Random(1), []
    token = visit("SM-NRL").hidden_fields("/station/")
    writer = Visitor(forwarding_to(port))
    writer.set_cookie("session", visit("SM-NRL").get_cookie("session").value)
    # Each server is forked from a process that has already imported the code, which saves a second a time.
    starter = multiprocessing.get_context("forkserver")
    starter.set_forkserver_preload(["crewapp.cli"])

    killed = threading.Event()

    def write_until_killed():
        while not killed.is_set():
            waiting, request_id = line.state().waiting, str(next(numbers))
            address = f"{SECTION}/enter/withdraw?train={waiting.train}" if waiting else f"{SECTION}/despatch"
            try:
                response = writer.post(
                    address, data=token | despatch_form(request_id, reason="Test", request_id=request_id)
                )
            except (OSError, http.client.HTTPException):
                # A server that has only just begun to listen may also drop a request.
                killed.wait(0.1)
                continue
            if response.status_code == 303:
                acknowledged.append(request_id)

    for _ in range(kills):
        server = starter.Process(
            target=run_in_own_group,
            args=(["serve", "--data", str(line.folder), "--port", str(port), "--workers", "1"],),
        )
        killed.clear()
        server.start()
        try:
            eventually(lambda: is_listening(port))
            stream, before = threading.Thread(target=write_until_killed), len(acknowledged)
            stream.start()
            eventually(lambda before=before: len(acknowledged) > before + 1)
            time.sleep(chance.uniform(0, 0.02))
        finally:
            os.killpg(server.pid, signal.SIGKILL)
            killed.set()
            server.join()
        stream.join()
        eventually(lambda: not is_listening(port))
    assert set(acknowledged) <= set(line.rows(select(Entry.request_id)))
    assert len(line.rows(select(Authority.id))) == line.rows(select(Entry.do)).count("authorise")
    assert crewapp("audit", "--data", line.folder).exit_code == 0


def test_a_full_disk_gives_a_clear_message_and_no_half_issued_ticket(line, visit, crewapp):
    master = visit("SM-NRL")
    with line.opened():
        # SQLite then fails exactly as it does on a disk with no room to grow.
        event.listen(
            db.engine, "connect", lambda connection, _record: connection.execute("PRAGMA max_page_count = 1")
        )
        db.engine.dispose()
    # Withdrawals go through a server with room, so that it is always a ticket that meets the full disk.
    roomy = Installation(line.folder)
    for _ in range(50):
        before = line.state(), line.rows(select(Authority.status)), line.rows(select(Entry.hash))
        response = master.submit(f"{SECTION}/despatch", **despatch_form("52103"))
        if response.status_code != 303:
            break
        roomy.enter("withdraw", "NRL", "52103")
    roomy.close()
    assert response.status_code == 503
    assert "disk is full, so this was not saved" in text_of(response)
    assert "52103" in text_of(response)
    assert (line.state(), line.rows(select(Authority.status)), line.rows(select(Entry.hash))) == before
    assert crewapp("audit", "--data", line.folder).exit_code == 0


@pytest.mark.parametrize("engine", ["postgresql"])
def test_an_unreachable_database_gives_a_clear_message_and_the_guide_still_opens(line, visit, cluster):
    form = visit("SM-NRL").hidden_fields(f"{SECTION}/despatch") | despatch_form("52103")
    cluster.stop()
    try:
        refused = visit("SM-NRL").post(f"{SECTION}/despatch", data=form)
        statuses = [visit("SM-NRL").get(address).status_code for address in ("/health", "/")]
    finally:
        cluster.start()
    assert (refused.status_code, statuses) == (503, [503, 200])
    assert all(words in text_of(refused) for words in ("database cannot be reached", "52103"))
    assert line.rows(select(Authority)) == []
    assert visit("SM-NRL").post(f"{SECTION}/despatch", data=form).status_code == 303
