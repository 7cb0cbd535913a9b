"""A real, temporary PostgreSQL cluster on loopback."""

import itertools
import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

from harness.servers import free_port


class Cluster:
    def __init__(self) -> None:
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        assert found, "PostgreSQL is not installed. Run: make test"
        self._programs = Path(found).resolve().parent
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if os.geteuid() == 0 else None
        self._numbers = itertools.count()
        self.folder, self.port = tempfile.mkdtemp(prefix="crewapp-postgresql-"), free_port()
        if self._user:
            shutil.chown(self.folder, self._user)
        self._run(
            "initdb", "--username=crewapp", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"
        )
        self.start()

    def _run(self, program: str, *options: str) -> None:
        command = [str(self._programs / program), "-D", self.folder, *options]
        subprocess.run(command, user=self._user, cwd="/", check=True, stdout=subprocess.DEVNULL)

    def start(self) -> None:
        # -F turns fsync off. No test cuts the power, and a restart would otherwise flush every test's database.
        options = f"-F -h 127.0.0.1 -p {self.port} -k ''"
        self._run("pg_ctl", "start", "-l", f"{self.folder}/log", "-o", options)

    def stop(self) -> None:
        self._run("pg_ctl", "stop", "-m", "immediate")

    @contextmanager
    def stalled(self) -> Iterator[None]:
        """Its processes are stopped, so its connections stay open and nothing answers on them."""
        first = int(Path(self.folder, "postmaster.pid").read_text().split()[0])
        os.kill(first, signal.SIGSTOP)
        stopped = [first, *map(int, Path(f"/proc/{first}/task/{first}/children").read_text().split())]

        def send(number: int) -> None:
            for pid in stopped:
                with suppress(ProcessLookupError):
                    os.kill(pid, number)

        try:
            send(signal.SIGSTOP)
            yield
        finally:
            send(signal.SIGCONT)

    def url_of(self, name: str) -> str:
        return f"postgresql://crewapp@127.0.0.1:{self.port}/{name}"

    def new_database(self, copy_of: str = "template0") -> str:
        name = f"line{next(self._numbers)}"
        with psycopg.connect(self.url_of("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {copy_of.rpartition('/')[2]}")
        return self.url_of(name)

    def remove(self) -> None:
        self.stop()
        shutil.rmtree(self.folder)
