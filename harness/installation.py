"""A demonstration line in a folder of its own, with a clock that the caller moves."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jinja2 import MemcachedBytecodeCache
from sqlalchemy import insert, update
from werkzeug.security import generate_password_hash

from crewapp.clock import system_clock
from crewapp.register import database, demo
from crewapp.register.database import db
from crewapp.register.line import authorities, ledger, log
from crewapp.register.models import Authority, Key, Person, Section, Station
from crewapp.register.office import directory
from crewapp.register.office.columns import key_of, read_row
from crewapp.register.people import keyring
from crewapp.register.server import own_secrets
from crewapp.register.server.steady_clock import SteadyTime
from crewapp.register.site import SECRETS_FILE, Secrets
from crewapp.rules.line import Event, State
from crewapp.rules.line.events import Do
from crewapp.rules.line.restores import mark_of
from crewapp.signing import code, keys
from crewapp.typed import as_text
from crewapp.web import create_app


class _CompiledTemplates(dict[str, bytes]):
    """Shared by every app in this process, so that each template is compiled once."""

    def set(self, key: str, value: bytes, timeout: int | None = None) -> None:
        self[key] = value


_COMPILED = MemcachedBytecodeCache(_CompiledTemplates())  # type: ignore[arg-type]


def _give_cheap_passwords() -> None:
    """A real hash costs a tenth of a second at each sign-in."""
    cheap = update(Person).values(password_hash=generate_password_hash(demo.PASSWORD, "pbkdf2:sha256:1"))
    log.transact(lambda: db.session.execute(cheap))


class Installation:
    def __init__(
        self, folder: Path, url: str | None = None, *, boot: str | None = None, **config: Any
    ) -> None:
        """With `boot`, the name of its machine's present boot, it has a steady clock and can notice `step_clock`."""
        self.folder, self.url = folder, url
        # Seconds added to the real time, unless a fixed time is set.
        self.ahead = 0
        self.fixed: int | None = None
        # Seconds by which the clock has been set forward with no time passing.
        self.stepped = 0
        # Each boot's count starts somewhere else.
        self.booted_at = 1_000_000_000 + zlib.crc32((boot or "").encode()) % 100_000_000
        if boot:
            config["steady_clock"] = lambda: SteadyTime(boot, self.now() - self.stepped - self.booted_at)
        if not (folder / SECRETS_FILE).exists():
            Secrets.create(folder)
        config.setdefault("RATE_LIMIT", False)
        self.app = create_app(folder, url, clock=self.now, **config)
        self.app.jinja_env.bytecode_cache = _COMPILED

    def now(self) -> int:
        return (self.fixed or system_clock()) + self.ahead + self.stepped

    def wait(self, minutes: float) -> None:
        self.ahead += round(minutes * 60)

    def step_clock(self, minutes: float) -> None:
        self.stepped += round(minutes * 60)

    @contextmanager
    def opened(self) -> Iterator[None]:
        with self.app.app_context():
            yield

    def seed(self) -> "Installation":
        """Dated long ago, so that its keys are valid at whatever time the caller then sets."""
        self.fixed = 1_700_000_000
        with self.opened():
            database.migrate(db.engine)
            own_secrets.note(db.session.connection(), Secrets.load(self.folder))
            demo.seed()
            _give_cheap_passwords()
        self.fixed = None
        return self

    def close(self) -> None:
        with self.opened():
            db.engine.dispose()

    def move_to(self, folder: Path) -> None:
        """Serves the SQLite database that was restored there, by the same clock."""
        self.close()
        self.folder, self.url = folder, None
        self.app = create_app(folder, clock=self.now, RATE_LIMIT=False)
        self.app.jinja_env.bytecode_cache = _COMPILED

    def confirm_sections(self) -> None:
        """As Control does after a restore."""
        with self.opened():
            for section in [one for one in directory.all_sections() if one.state.restored]:
                event = Event("confirmed", self.now(), advice=mark_of(section.state))
                ledger.record(section.code, [event], db.session.get(Person, "CONTROL"))

    def rows(self, query: Any) -> list[Any]:
        with self.opened():
            return list(db.session.scalars(query))

    def state(self, section: str = "NRL-JTT") -> State:
        with self.opened():
            return db.session.get_one(Section, section).state

    def save(self, table: str, **cells: str) -> None:
        """Adds a station, section or person, or changes one."""
        row = read_row(table, {name.rstrip("_"): value for name, value in cells.items()})
        with self.opened():
            log.transact(
                lambda: directory.save(
                    table, row, None, db.session.get(directory.MODELS[table], key_of(table, row))
                )
            )

    def add_section(self, base: str, far: str) -> str:
        """With both its stations, whose Masters have the demonstration's password."""
        for station in (base, far):
            self.save("stations", code=station, name=station)
            self.save(
                "people", staff_number=f"SM-{station}", name=station, role="station-master", station=station
            )
        usual = {"system": "staff-ticket", "gauge": "BG", "colour": "red", "running_minutes": "20"}
        self.save("sections", from_=base, to=far, up_towards=far, **usual)
        with self.opened():
            _give_cheap_passwords()
        return f"{base}-{far}"

    def change_section(self, section: str, **cells: str) -> None:
        with self.opened():
            row = directory.row_of("sections", db.session.get_one(Section, section))
        self.save("sections", **{name: as_text(value) for name, value in row.items()} | cells)

    def enter(
        self, do: Do, station: str, train: str = "", section: str = "NRL-JTT", **more: Any
    ) -> list[Authority]:
        """Returns the papers that the entry issued."""
        with self.opened():
            by = db.session.get(Person, more.get("pilot_guard") or f"SM-{station}")
            return authorities.of_entry(
                ledger.record(section, [Event(do, self.now(), station, train, **more)], by)
            )

    def despatch(
        self, station: str = "NRL", train: str = "101", section: str = "NRL-JTT", **more: Any
    ) -> list[Authority]:
        papers = self.enter("authorise", station, train, section, **more)
        self.enter("depart", station, train, section)
        return papers

    def enrol(self, staff_number: str) -> keys.PrivateKey:
        """The key of a new phone of this person's."""
        key = keys.generate()
        with self.opened():
            log.transact(
                lambda: keyring.enrol(
                    db.session.get_one(Person, staff_number), keys.public_point(key), "test"
                )
            )
        return key

    def add_phones(self, count: int) -> None:
        """One each, for so many new Guards."""
        points = [keys.public_point(keys.generate()) for _ in range(count)]
        people = [{"staff_number": f"5030{number:07}", "role": "guard"} for number in range(count)]
        phones = [
            person | {"kid": keys.key_id(point).hex(), "point": point, "valid_from": self.now()}
            for person, point in zip(people, points, strict=True)
        ]
        with self.opened():
            db.session.execute(
                insert(Person), [person | {"name": f"Guard {person['staff_number']}"} for person in people]
            )
            db.session.execute(insert(Key), phones)
            db.session.commit()

    def add_sections(self, count: int) -> None:
        """In a row, with no keys or log: enough for the pages that list them."""
        usual = {
            "system": "staff-ticket",
            "gauge": "BG",
            "colour": "red",
            "running_minutes": 20,
            "speed_limit": 25,
            "detonators": [],
            "relief_speed": 15,
            "relief_night_speed": 10,
            "staff_name": "",
        }
        ends = [(f"X{number}", f"X{number + 1}") for number in range(count)]
        sections = [
            usual
            | {
                "code": f"{base}-{far}",
                "base_code": base,
                "far_code": far,
                "up_towards": far,
                "stored_state": {"staff": {"place": "station", "at": base}},
            }
            for base, far in ends
        ]
        with self.opened():
            db.session.execute(
                insert(Station),
                [{"code": f"X{number}", "name": f"Halt {number}"} for number in range(count + 1)],
            )
            db.session.execute(insert(Section), sections)
            db.session.commit()

    def station_key(self, station: str) -> keys.PrivateKey:
        with self.opened():
            return keyring.unwrap(keyring.station_key(station))

    def write(self, kind: str, key: keys.PrivateKey | None, **fields: Any) -> code.Code:
        return code.write({"kind": kind, "id": os.urandom(8), "at": self.now()} | fields, key)

    def advice(self, key: keys.PrivateKey | None, **fields: Any) -> code.Code:
        usual = {
            "incident": os.urandom(8),
            "seq": 1,
            "train": "101",
            "section": "NRL-JTT",
            "engine_km": "3.4",
            "rear_km": "3.2",
            "cause": "no-power",
            "rear_metres": [400, 800, 810, 820],
            "role": "guard",
        }
        return self.write("advice", key, **usual | fields)

    def leave_the_demonstration(self) -> None:
        """So that `crewapp serve` will serve it."""
        with self.opened():
            log.transact(lambda: directory.set_setting("demo", ""))
