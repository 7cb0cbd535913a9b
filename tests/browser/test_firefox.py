"""The main offline path in Debian's own Firefox, which Playwright cannot drive, over WebDriver BiDi."""

import base64
import json
import shutil
from contextlib import contextmanager

import pytest
from sqlalchemy import select
from websockets.sync.client import connect

from crewapp.register.demo import PASSWORD
from crewapp.register.models import Record
from harness import journeys
from harness.pictures import encoded, qr_of
from harness.servers import Process, eventually, free_port

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
pytestmark = [pytest.mark.long, pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed")]


class Firefox:
    def __init__(self, socket):
        self.socket = socket
        print("Firefox", self.send("session.new", capabilities={})["capabilities"]["browserVersion"])
        self.context = self.send("browsingContext.create", type="tab")["context"]

    def send(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        return json.loads(self.socket.recv(60)).get("result", {})

    def open(self, url):
        self.send("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def until(self, expression):
        target = {"context": self.context}
        eventually(
            lambda: (
                self.send(
                    "script.evaluate", expression=f"Boolean({expression})", target=target, awaitPromise=False
                )
                .get("result", {})
                .get("value")
            )
        )

    def sees(self, words):
        # Until a page is laid out, the body's text includes its scripts, which hold every message.
        self.until(f"document.querySelector('main').innerText.includes({json.dumps(words)})")

    def tap(self, *controls):
        for words in controls:
            found = f"[...document.querySelectorAll('a, button, label')].find((one) => one.innerText.startsWith({json.dumps(words)}))"
            self.until(f"({found}.click(), true)")

    def type(self, field, text, event="input"):
        self.until(
            f"Object.assign(document.getElementById('{field}'), {{ value: '{text}' }}).dispatchEvent(new Event('{event}'))"
        )


@contextmanager
def firefox(profile):
    port = free_port()
    command = [
        FIREFOX,
        "--headless",
        "--no-remote",
        "--profile",
        str(profile),
        "--remote-debugging-port",
        str(port),
    ]
    with Process(command, port) as process, connect(f"ws://127.0.0.1:{port}/session", proxy=None) as socket:
        browser = Firefox(socket)
        yield browser
        browser.send("browser.close")
        process.process.wait(60)


def test_a_breakdown_and_a_scan_offline_after_a_restart(line, server, tmp_path):
    line.despatch("AIT", "101", "AIT-KNH")
    photo = base64.b64encode(encoded(qr_of(line.despatch(train="7", followed=True)[0].code))).decode()
    (profile := tmp_path / "firefox").mkdir()
    with firefox(profile) as browser:
        browser.open(f"{server.url}/sign-in")
        browser.type("staff_number", "GUARD")
        browser.type("password", PASSWORD)
        browser.until("(document.querySelector('main button').click(), true)")
        for words in ("Ready to work offline", "illustrative"):
            browser.sees(words)
        browser.tap("This phone")
        browser.sees("Change password")
        # Firefox writes the registration to disk a fraction of a second later.
        eventually((profile / "serviceworker.txt").exists)
    server.stop()
    with firefox(profile) as browser:
        browser.open(server.url)
        browser.tap("Train stopped")
        # The page's own first question would take so quick an answer for half of a double tap.
        browser.until("!document.querySelector('.first-question')")
        browser.tap(journeys.FAILED, "One train only", "Away from", "Broad gauge")
        browser.sees("1,220")
        # The small questions are passed over, so each has a screen of its own that can be waited for.
        browser.tap(journeys.DONE, journeys.FULL_CREW, journeys.GOING_OUT, journeys.NO_HELPER, "Not steep")
        browser.tap(journeys.LAID, journeys.BACK)
        browser.type("train", "101")
        browser.type("engine_km", "4,4")
        browser.type("cause", "no-power", "change")
        browser.tap("The station behind", "Write the advice")
        browser.sees("Say this")
        browser.tap("Papers", "Advice of disablement", "Show its code")
        browser.until("document.querySelector('dialog .qr')")
    with firefox(profile) as browser:
        browser.open(server.url)
        browser.tap(
            journeys.TOLD,
            "No, everyone stays",
            "I am at my post",
            "The assisting engine has arrived",
            "The assisting engine is coupled",
            "I am back at the train",
            journeys.DONE,
        )
        browser.tap("The line is handed back", "Home", "Scan a code")
        browser.until(f"""(() => {{
          const transfer = new DataTransfer(), input = document.querySelector("input[type=file]");
          transfer.items.add(new File([Uint8Array.from(atob("{photo}"), (byte) => byte.charCodeAt(0))], "photo.png"));
          return Object.assign(input, {{ files: transfer.files }}).dispatchEvent(new Event("change"));
        }})()""")
        browser.sees("Signed by Neral")
        server.start()
        eventually(lambda: line.state("AIT-KNH").in_trouble, 60)
    assert set(line.rows(select(Record.signature))) == {"genuine"}


def test_a_desk_gives_an_authority_with_the_server_stopped_and_the_browser_restarted(line, server, tmp_path):
    (profile := tmp_path / "firefox").mkdir()
    with firefox(profile) as browser:
        browser.open(f"{server.url}/sign-in?next=/desk")
        browser.type("staff_number", "SM-AIT")
        browser.type("password", PASSWORD)
        browser.until("(document.querySelector('main button').click(), true)")
        browser.tap("Make this browser the desk")
        browser.sees("Ready for an outage")
        eventually((profile / "serviceworker.txt").exists)
    server.stop()
    with firefox(profile) as browser:
        browser.open(f"{server.url}/sections/AIT-KNH/despatch")
        browser.type("train", "101")
        browser.until(
            "[...document.querySelectorAll('[data-confirmation]')].every((box) => (box.checked = true))"
        )
        browser.tap("Give the authority")
        browser.sees("What to hand over")
        server.start()
        eventually(lambda: line.state("AIT-KNH").waiting)
