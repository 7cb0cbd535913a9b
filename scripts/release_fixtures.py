"""Freezes what this release stores, in tests/releases/VERSION. Run it once for a release, and never edit the result."""

import json
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

import base45
from playwright.sync_api import sync_playwright

from crewapp.register import backup
from crewapp.register.database import db
from crewapp.signing import code, keys, payload
from harness import journeys
from harness.constructors import constructors
from harness.desks import BareDesk
from harness.installation import Installation
from harness.phone import Phone
from harness.public_names import public_names
from harness.servers import Server
from harness.visitor import Visitor, despatch_form

RELEASES = Path(__file__).resolve().parent.parent / "tests" / "releases"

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


def _phone_in_mid_incident(line: Installation) -> Any:
    server = Server(line.app)
    with sync_playwright() as playwright:
        phone = Phone(playwright, line.folder / "phone", server.url).install()
        server.stop()
        journeys.reach_the_advice(phone)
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


def main() -> None:
    folder = RELEASES / version("crewapp")
    folder.mkdir(parents=True)
    (folder / "names.json").write_text(json.dumps(public_names(RELEASES.parents[1])))
    (folder / "constructors.json").write_text(json.dumps(constructors(public_names(RELEASES.parents[1]))))
    with tempfile.TemporaryDirectory() as work:
        line = Installation(Path(work)).seed()
        (folder / "phone.json").write_text(json.dumps(_phone_in_mid_incident(line), ensure_ascii=False))
        (folder / "desk.json").write_text(json.dumps(_desk_in_mid_outage(line), ensure_ascii=False))
        (folder / "codes.json").write_text(
            json.dumps({"vectors": _vectors(line), "time": line.now()}, ensure_ascii=False, indent=1)
        )
        with line.opened():
            backup.back_up(db.engine, line.folder, folder / "backup.zip")


if __name__ == "__main__":
    main()
