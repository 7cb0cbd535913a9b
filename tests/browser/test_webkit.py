"""The main offline path in Debian's WebKitGTK, over WebDriver. Its session keeps nothing on disk, so it is not restarted."""

import base64
import http.client
import json
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from sqlalchemy import select

from crewapp.register.demo import PASSWORD
from crewapp.register.models import Record
from harness import journeys
from harness.pictures import encoded, qr_of
from harness.servers import Process, eventually, free_port

pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not shutil.which("WebKitWebDriver"), reason="WebKit is not installed"),
]


class WebKit:
    def __init__(self, port):
        self.port, self.path = port, "/session"
        options = {
            "binary": str(next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser"))),
            "args": ["--automation"],
        }
        session = self.send("", capabilities={"alwaysMatch": {"webkitgtk:browserOptions": options}})
        print("WebKit", session["capabilities"]["browserVersion"])
        self.path += f"/{session['sessionId']}"

    def send(self, command, **body):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request("POST", self.path + command, json.dumps(body))
        return json.loads(connection.getresponse().read())["value"]

    def until(self, script, *given):
        try:
            eventually(lambda: self.send("/execute/sync", script=script, args=given) is True)
        except AssertionError:
            pytest.fail(str(self.send("/execute/sync", script="return document.body.innerText", args=[])))

    def sees(self, words):
        self.until("return document.querySelector('main').innerText.includes(arguments[0])", words)

    def tap(self, *labels):
        for words in labels:
            found = "[...document.querySelectorAll('main a, main button')].find((one) => one.offsetParent && !one.tapped && one.innerText.startsWith(arguments[0]))"
            self.until(
                f"const found = {found}; found?.click(); return Boolean(found && (found.tapped = true))",
                words,
            )

    def type(self, name, text, event="input"):
        self.until(
            "const field = document.getElementById(arguments[0]); return Boolean(field) && Object.assign(field, { value: arguments[1] }).dispatchEvent(new Event(arguments[2]))",
            name,
            text,
            event,
        )


@contextmanager
def webkit():
    port = free_port()
    with Process(["xvfb-run", "--auto-servernum", "WebKitWebDriver", f"--port={port}"], port):
        yield WebKit(port)


def test_a_breakdown_and_a_scan_with_the_server_stopped(line, server):
    (ticket,) = line.despatch(train="7", followed=True)
    line.despatch("AIT", "101", "AIT-KNH")
    with webkit() as browser:
        browser.send("/url", url=f"{server.url}/sign-in")
        browser.type("staff_number", "GUARD")
        browser.type("password", PASSWORD)
        browser.tap("Sign in")
        for words in ("Ready to work offline", "illustrative"):
            browser.sees(words)
        browser.tap("This phone")
        browser.sees("Change password")
        server.stop()
        browser.send("/url", url=f"{server.url}/?again")
        browser.tap("Train stopped")
        # The page's own first question would take so quick an answer for half of a double tap.
        browser.until("return !document.querySelector('.first-question')")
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
        browser.until("return Boolean(document.querySelector('dialog .qr'))")
        browser.send("/url", url=f"{server.url}/#papers")
        browser.sees("It goes only while crewapp is open")
        browser.send("/url", url=f"{server.url}/#scan")
        photo = """const transfer = new DataTransfer(), input = document.querySelector("input[type=file]");
          transfer.items.add(new File([Uint8Array.from(atob(arguments[0]), (byte) => byte.charCodeAt(0))], "photo.png"));
          return Boolean(input) && Object.assign(input, { files: transfer.files }).dispatchEvent(new Event("change"))"""
        browser.until(photo, base64.b64encode(encoded(qr_of(ticket.code))).decode())
        browser.sees("Signed by Neral")
        server.start()
        eventually(lambda: line.state("AIT-KNH").in_trouble, 60)
    assert set(line.rows(select(Record.signature))) == {"genuine"}


def test_a_desk_gives_an_authority_with_the_server_stopped(line, server):
    with webkit() as browser:
        browser.send("/url", url=f"{server.url}/sign-in?next=/desk")
        browser.type("staff_number", "SM-AIT")
        browser.type("password", PASSWORD)
        browser.tap("Sign in", "Make this browser the desk")
        browser.sees("Ready for an outage")
        server.stop()
        browser.send("/url", url=f"{server.url}/sections/AIT-KNH/despatch")
        browser.type("train", "101")
        browser.until(
            "return [...document.querySelectorAll('[data-confirmation]')].every((box) => (box.checked = true))"
        )
        browser.tap("Give the authority")
        browser.sees("What to hand over")
        server.start()
        eventually(lambda: line.state("AIT-KNH").waiting)
