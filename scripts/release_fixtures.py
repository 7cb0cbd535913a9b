"""Freezes what this release stores, in tests/releases/VERSION. Run it once for a release, and never edit the result."""

import json
import shutil
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import base45
from playwright.sync_api import sync_playwright

from crewapp.register.database import db
from crewapp.register.office import editions
from crewapp.register.server import backup
from crewapp.rules.railway import bundled
from crewapp.signing import code, keys, payload
from harness import journeys
from harness.breakdowns import acknowledge_alarms, page_of
from harness.constructors import constructors
from harness.desks import BareDesk
from harness.installation import Installation
from harness.phone import Phone
from harness.public_names import public_names
from harness.servers import Server
from harness.visitor import Visitor, despatch_form

ROOT = Path(__file__).resolve().parent.parent
RELEASES = ROOT / "tests" / "releases"

_READ_STORE = """async () => {
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await result(indexedDB.open("crewapp"));
  const stores = {};
  for (const name of database.objectStoreNames) {
    const store = database.transaction(name).objectStore(name);
    const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    stores[name] = { keyPath: store.keyPath, keys, values };
  }
  return { version: database.version, stores };
}"""


def _vectors(line: Installation) -> list[dict[str, Any]]:
    """Each verdict is stated here, not taken from the verifier."""
    guard, master = line.enrol("GUARD"), line.enrol("SM-JTT")
    (cancelled,) = line.despatch(train="99", followed=True)
    line.enter("arrive", "JTT", "99")
    line.wait(15)
    (live,) = line.despatch(train="101", followed=True)
    (pilots,) = line.despatch("ONR", "7", "ONR-KXT", followed=True, pilot_guard="PILOT")
    ticket, advice = code.read(live.code), line.advice(guard, note="इंजन बंद")
    Visitor(line.app).sync(advice)
    acknowledge_alarms(Visitor(line.app).sign_in("SM-JTT"))
    Visitor(line.app).sign_in("CONTROL").submit(f"{page_of(advice)}/note", said="Send the shunter", to="NRL")
    document, envelope = ticket.document, base45.b45decode(ticket.text.removeprefix(code.PREFIX))
    spend = {"station": "JTT", "about": bytes.fromhex(cancelled.id), "complete": True}
    stated = {
        "a live ticket": (ticket.text, "genuine"),
        "a cancelled ticket": (cancelled.code, "genuine"),
        "a Pilot Guard's ticket": (pilots.code, "genuine"),
        "an advice": (advice.text, "genuine"),
        "a cancellation": (line.write("cancellation", master, **spend).text, "genuine"),
        "in lower case": (ticket.text.lower(), "genuine"),
        "one field altered": (
            code.wrap(ticket.kid, payload.encode(document | {"train": "102"}), ticket.signature),
            "altered",
        ),
        "another station's key": (code.write(document, line.station_key("JTT")).text, "wrong-signer"),
        "a ticket signed by a Guard": (code.write(document, guard).text, "wrong-signer"),
        "a cancellation signed by a Guard": (line.write("cancellation", guard, **spend).text, "wrong-signer"),
        "an advice signed by a station": (line.advice(line.station_key("NRL")).text, "wrong-signer"),
        "older than its key": (
            code.write(document | {"at": 1000}, line.station_key("NRL")).text,
            "key-not-valid",
        ),
        "an unknown key": (code.write(document, keys.generate()).text, "unknown-key"),
        "unsigned": (line.advice(None).text, "unsigned"),
        "a drill, though signed": (line.advice(guard, drill=True).text, "drill"),
        "a web address": ("https://example.test/", "not-ours"),
        "cut short": (ticket.text[:-9], "not-ours"),
        "trailing bytes": (code.PREFIX + base45.b45encode(envelope + b"\0").decode(), "not-ours"),
        "another tag": (code.PREFIX + base45.b45encode(b"\xd1" + envelope[1:]).decode(), "not-ours"),
        "a note past its limit": (
            code.wrap(code.NO_KEY, payload.encode(advice.document | {"note": "x" * 101}), b""),
            "not-ours",
        ),
    }
    return [
        {"name": name, "code": text, "signature": signature}
        | (
            {}
            if signature == "not-ours"
            else {
                "payload": code.read(text).payload.hex(),
                "document": payload.as_json(code.read(text).document),
            }
        )
        for name, (text, signature) in stated.items()
    ]


def _edition_acknowledged_by_one(line: Installation) -> dict[str, str]:
    with line.opened():
        editions.adopt(bundled("south-central"), "ADMIN")
        mark = editions.current().mark
    Visitor(line.app).sync(line.write("rules-read", line.enrol("LP"), about=bytes.fromhex(mark)))
    return {"mark": mark, "acknowledged_by": "LP"}


def _phone_in_mid_incident(line: Installation) -> Any:
    """Nobody is signed in on it, because a browser lets no signing key out."""
    server = Server(line.app)
    with sync_playwright() as playwright:
        phone = Phone(playwright, line.folder / "phone", server.url).install()
        server.stop()
        phone.answer("Your railway’s rules have changed", "I have read these changes")
        journeys.reach_the_advice(phone)
        journeys.change(phone, "help", "The station ahead")
        phone.is_at("Ask for help")
        # A paper shows only once it is written, and with it all that came before.
        phone.page.locator(".paper").wait_for()
        return phone.page.evaluate(_READ_STORE)


def _desk_in_mid_outage(line: Installation) -> dict[str, Any]:
    desk = BareDesk(line, "AIT")
    desk.submit("/sections/AIT-KNH/enter/staff_lost", reason="Not in its box")
    desk.submit("/sections/AIT-KNH/despatch", **despatch_form("301", caution=True))
    desk.submit("/sections/AIT-KNH/enter/depart?train=301", in_hand=True)
    report = desk.signed({"made": len(desk.entries), "oldest": 1, "counted": desk.counted})
    return {
        "kid": desk.kid,
        "report": report,
        "entries": desk.entries,
        "desk": {"mark": desk.mark},
        "told": desk.told,
    }


def _freeze(folder: Path, line: Installation) -> None:
    def write(name: str, content: Any, indent: int | None = None) -> None:
        (folder / f"{name}.json").write_text(json.dumps(content, ensure_ascii=False, indent=indent))

    names = public_names(ROOT)
    write("names", names)
    write("constructors", constructors(names))
    write("edition", _edition_acknowledged_by_one(line))
    write("phone", _phone_in_mid_incident(line))
    write("desk", _desk_in_mid_outage(line))
    write("codes", {"vectors": _vectors(line), "time": line.now()}, indent=1)
    with line.opened():
        backup.back_up(db.engine, line.folder, folder / "backup.zip")


def main() -> None:
    # The installed metadata may be older than the source.
    release = RELEASES / tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    if release.exists():
        raise SystemExit(f"{release} is frozen already. Raise the version in pyproject.toml first.")
    # Made elsewhere, so that a failure leaves no half of a release for the tests to find.
    with tempfile.TemporaryDirectory() as data, tempfile.TemporaryDirectory() as frozen:
        _freeze(Path(frozen), Installation(Path(data)).seed())
        shutil.copytree(frozen, release)


if __name__ == "__main__":
    main()
