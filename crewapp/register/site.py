"""One installation: its data folder, database address, secrets and clock."""

import json
import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app
from sqlalchemy import URL

from crewapp.clock import Clock, system_clock
from crewapp.register.server.steady_clock import SteadyClock

SECRETS_FILE = "secrets.json"
DATABASE_FILE = "crewapp.sqlite"
# Left by a backup that found the database damaged, since the database itself cannot be trusted to say so.
DAMAGE_FILE = "damage.txt"


@dataclass(frozen=True, repr=False)
class Secrets:
    """Kept in a file beside the database, so that a copy of the database alone can sign and rewrite nothing."""

    session: bytes
    key_wrapping: bytes
    log_chain: bytes

    @classmethod
    def create(cls, folder: Path) -> None:
        fresh = {name: secrets.token_hex(32) for name in cls.__annotations__}
        write_private(folder / SECRETS_FILE, json.dumps(fresh).encode())

    @classmethod
    def load(cls, folder: Path) -> "Secrets":
        stored = json.loads((folder / SECRETS_FILE).read_text())
        return cls(**{name: bytes.fromhex(stored[name]) for name in cls.__annotations__})

    def are_kept_in(self, folder: Path) -> bool:
        try:
            return self.load(folder) == self
        except (OSError, KeyError, TypeError, ValueError):
            return False


def write_private(path: Path, content: bytes) -> None:
    """Creates a file that only its owner can read. Refuses to replace one."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@dataclass(frozen=True)
class Site:
    folder: Path
    secrets: Secrets
    clock: Clock = system_clock
    # When each of the costly health tests last passed in this process.
    passed_at: dict[str, int] = field(default_factory=dict, compare=False)
    # With none, `clock` is taken never to be stepped.
    steady_clock: SteadyClock | None = None
    # What this process found when it last compared the two, and when.
    last_watch: dict[str, int] = field(default_factory=dict, compare=False)


def database_url(folder: Path, given: str | None) -> str:
    if not given:
        return URL.create("sqlite", database=str(folder.resolve() / DATABASE_FILE)).render_as_string()
    scheme, _, rest = given.partition("://")
    return f"postgresql+psycopg://{rest}" if scheme in ("postgres", "postgresql") else given


def site() -> Site:
    current: Site = current_app.extensions["crewapp"]
    return current


def now() -> int:
    return site().clock()
