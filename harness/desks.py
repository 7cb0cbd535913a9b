"""A station's desk in a real browser, and one with no browser that runs the same Python."""

import json
import re
from typing import Any

from playwright.sync_api import expect

from crewapp.desk.app import Desk
from crewapp.signing import code, keys
from crewapp.signing.payload import as_json
from harness.installation import Installation
from harness.phone import Phone
from harness.servers import eventually
from harness.visitor import Visitor

_COMPILED_STORE = """new Promise((resolve) => (indexedDB.open("crewapp-desk").onsuccess = ({ target: { result } }) => {
  resolve(result.transaction("compiled", "readwrite").objectStore("compiled"));
  result.close();
}))"""
_READ_COMPILED = f"""async () => {{
  const reading = (await {_COMPILED_STORE}).openCursor();
  const found = await new Promise((resolve) => (reading.onsuccess = () => resolve(reading.result)));
  if (!found) return null;
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([found.value]));
  return new Promise((resolve) => (reader.onload = () => resolve([found.key, reader.result.split(",")[1]])));
}}"""
_WRITE_COMPILED = f"""async ([name, base64]) => {{
  const text = atob(base64);
  const code = new Uint8Array(text.length).map((_zero, at) => text.charCodeAt(at));
  const {{ transaction }} = (await {_COMPILED_STORE}).put(code, name);
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}}"""


def compiled_by(desk: Phone) -> list[str]:
    """The compiled Python that a desk keeps after its first start."""
    return list(eventually(lambda: desk.page.evaluate(_READ_COMPILED), 120))


def make_desk(phone: Phone, staff_number: str, compiled: list[str] | None = None) -> Phone:
    """With what another desk has `compiled`, its first start is as quick as a later one."""
    phone.sign_in(staff_number)
    phone.page.goto("/desk")
    if compiled:
        phone.sees("Make this browser the desk")
        phone.page.evaluate(_WRITE_COMPILED, compiled)
    phone.tap("Make this browser the desk")
    expect(phone.page.get_by_text(phone.words("Ready for an outage"), exact=True)).to_be_visible(
        timeout=120_000
    )
    return phone


def open_desk(phone: Phone, address: str = "/station/") -> Phone:
    """By way of the station's own page, as a Station Master would."""
    phone.page.goto(address)
    expect(phone.page.locator("#page h1")).to_be_visible(timeout=120_000)
    return phone


def confirm_it_is_current(phone: Phone) -> None:
    phone.page.locator("#ready").wait_for()
    for box in phone.page.locator("#caution").all():
        box.check()


def _with_bytes(document: dict[str, Any]) -> dict[str, Any]:
    named = ("id", "incident", "rests_on", "replaces", "sms_of")
    return {name: bytes.fromhex(value) if name in named else value for name, value in document.items()}


def _read(read: code.Code) -> dict[str, Any]:
    return {"text": read.text, "digest": read.digest, "document": as_json(read.document)}


class BareDesk:
    """Does in Python what the desk's page does around `crewapp.desk`: it counts, signs, keeps and reports."""

    def __init__(self, line: Installation, station: str) -> None:
        self.line, self.key, self.python = line, keys.generate(), Desk()
        self.kid = keys.key_id(keys.public_point(self.key)).hex()
        self.entries: list[dict[str, Any]] = []
        self.told: dict[str, Any] = {"serials": {}}
        self.scanned: dict[str, Any] | None = None
        # How far its clock is out, and the seconds that passed while it was closed.
        self.fast = self.unseen = self.received = 0
        self.has_link = False
        self.client = Visitor(line.app).sign_in(f"SM-{station}")
        self.enrol()
        self.report()

    def enrol(self) -> None:
        headers = {"X-CSRFToken": self.client.hidden_fields("/password")["csrf_token"]}
        enrolled: Any = self.client.post(
            "/api/v1/desk", json={"public_key": keys.public_point(self.key).hex()}, headers=headers
        ).json
        self.mark = enrolled["mark"]

    @property
    def counted(self) -> int:
        return self.line.now() - self.unseen

    def _call(self, call: str, **given: Any) -> dict[str, Any]:
        return dict(json.loads(self.python(call, json.dumps(given))))

    def signed(self, content: dict[str, Any]) -> dict[str, str]:
        text = json.dumps(content)
        return {"text": text, "signature": keys.sign(self.key, text.encode()).hex()}

    def report(self) -> dict[str, Any]:
        while True:
            unsent = self.entries[self.received : self.received + 250]
            made = self.entries[-1]["number"] if self.entries else 0
            report = self.signed(
                {
                    "made": made,
                    "oldest": self.entries[0]["number"] if self.entries else 1,
                    "counted": self.counted,
                    "knew": [
                        {"section": one["figures"]["code"], "shared": one["shared"]}
                        for one in self.told.get("sections", ())
                    ],
                }
            )
            sent = [{"text": entry["text"], "signature": entry["signature"]} for entry in unsent]
            whole = {"kid": self.kid, "has": self.told.get("version"), "report": report, "entries": sent}
            answer: Any = self.client.post("/api/v1/desk/report", json=whole).json
            self.received = answer.get("received", self.received)
            if answer.get("standing") != "good" or "told" in answer:
                break
        if "told" in answer:
            serials = self.python.book.serials if self.entries else {}
            self.told |= answer["told"] | {
                "time": answer["time"],
                "drift": self.fast,
                "counted": self.counted,
                "includes": made,
                "serials": serials,
            }
            self._call("open", desk={"mark": self.mark}, told=self.told, entries=[])
        return dict(answer)

    def visit(self, address: str, posted: dict[str, Any] | None = None) -> dict[str, Any]:
        moment = {
            "language": "en",
            "wall": self.line.now() + self.fast,
            "counted": self.counted,
            "has_link": self.has_link,
        }
        shown = self._call("show", address=address.lstrip("#"), posted=posted, scanned=self.scanned, **moment)
        for one in shown.get("entries", ()):
            papers = [_read(code.write(_with_bytes(document), self.key)) for document in one["documents"]]
            advice = (
                _read(code.write(_with_bytes(one["heard"]), None))
                if "heard" in one
                else self.scanned
                if "advice" in one["made"]
                else None
            )
            note = _read(code.write(_with_bytes(one["note"]), self.key)) if "note" in one else None
            made = one["made"] | {
                "papers": [paper["text"] for paper in papers],
                "advice": advice and advice["text"],
                "note": note,
            }
            codes = {read["text"]: read for read in [*papers, advice] if read}
            self.entries.append({"number": made["number"], "codes": codes, **self.signed(made)})
            self._call("add", entries=self.entries[-1:])
        return shown

    def read(self, address: str = "/station/") -> str:
        return _text(self.visit(address))

    def submit(self, address: str, **fields: Any) -> str:
        """What it then says: empty if all went well and it has nothing to add."""
        return _text(
            self.visit(
                address,
                {
                    name: "y" if value is True else value
                    for name, value in fields.items()
                    if value is not False
                },
            )
        )

    def scan(self, text: str, role: str = "") -> dict[str, Any]:
        read = code.read(text)
        signers = [[read.kid.hex(), role, role]] if role else []
        self.scanned = _read(read) | {
            "signature": "genuine" if read.signature else "unsigned",
            "signers": signers,
            "verdict": "Genuine",
        }
        return self.visit("/scanned")

    @property
    def last_paper(self) -> str:
        return str(
            next(
                papers[-1]
                for entry in reversed(self.entries)
                if (papers := json.loads(entry["text"])["papers"])
            )
        )


def _text(shown: dict[str, Any]) -> str:
    return " ".join(re.sub(r"<[^>]*>", " ", shown.get("html", shown.get("said", ""))).split())
