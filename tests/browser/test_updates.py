"""New releases and packs, and whether the phone is really ready."""

import base64
import hashlib
import json
import re
from contextlib import suppress

import pytest
from playwright.sync_api import Error, expect
from werkzeug import Response

from harness import journeys
from harness.servers import eventually

NEW_WORDS = "Protect the train at once"
UPDATE = """async () => {
  const registration = await navigator.serviceWorker.getRegistration();
  await registration.update();
  const worker = registration.installing;
  while (worker && !["redundant", "activated"].includes(worker.state)) await new Promise((resolve) => setTimeout(resolve, 20));
}"""


@pytest.fixture
def next_release(visit):
    """Serves a release whose pack has another version and one other sentence, and which has one more file."""
    old = visit().get("/").text
    page = re.sub(r'"version":"\w+"', '"version":"next"', old.replace("Protect the train now", NEW_WORDS))
    listed, script = visit().service_worker()

    def entry(url, content):
        return {
            "url": url,
            "revision": "next",
            "integrity": "sha256-" + base64.b64encode(hashlib.sha256(content.encode()).digest()).decode(),
        }

    precache = [entry("/", page), *listed[1:], entry("/static/new.js", "// whole")]
    files = {
        "/": (page, "text/html"),
        "/sw.js": (f"self.PRECACHE={json.dumps(precache)};\n{script}", "text/javascript"),
        "/static/new.js": ("// whole", "text/javascript"),
    }
    return lambda request, real: (
        Response(files[request.path][0], mimetype=files[request.path][1]) if request.path in files else real()
    )


def loads_the_next_release(phone):
    """Has the app look for a release again and again, as it does every few minutes and when a signal comes."""
    loaded = phone.page.locator("""xpath=//script[contains(., '"version":"next"')]""")
    browser = phone.context.new_cdp_session(phone.page)
    browser.send("ServiceWorker.enable")

    def has_loaded():
        with suppress(Error):
            # A successor may wait for the browser to stop an idle worker, which under a debugger it never does.
            if phone.page.evaluate("async () => Boolean((await navigator.serviceWorker.ready).waiting)"):
                browser.send("ServiceWorker.stopAllWorkers")
            phone.page.evaluate("dispatchEvent(new Event('online'))")
            loaded.wait_for(state="attached", timeout=5000)
            return True
        return False

    eventually(has_loaded)


def test_a_release_that_takes_over_while_the_app_is_loading_is_loaded(server, phone, next_release):
    phone.install()
    # Holds the app's script back, as a slow phone does.
    phone.page.add_init_script(
        "if (!sessionStorage.held) { sessionStorage.held = 1; window.frame = requestAnimationFrame;"
        " window.requestAnimationFrame = (start) => (window.start = start); }"
    )
    phone.page.reload()
    server.mischief = next_release
    phone.page.evaluate(UPDATE)
    phone.page.evaluate("window.requestAnimationFrame = window.frame; window.start()")
    loads_the_next_release(phone)


def test_an_incident_ends_on_the_release_that_it_began_with(server, phone, next_release):
    phone.install().answer("Train stopped")
    server.mischief = next_release
    phone.page.evaluate(UPDATE)
    phone.restart()
    phone.answer(journeys.FAILED, *journeys.system_and("A Train-staff Ticket only"))
    phone.is_at("Protect the train now")
    journeys.close_early(phone)
    phone.answer("Home")
    # The new release takes over, and loads itself, only while the home screen is showing.
    loads_the_next_release(phone)
    phone.tap("This phone")
    expect(phone.page.get_by_text("next", exact=True)).to_be_visible()
    server.stop()
    phone.restart()
    phone.answer("Train stopped", journeys.FAILED, *journeys.system_and("A Train-staff Ticket only"))
    phone.is_at(NEW_WORDS)


def test_an_incident_keeps_its_pack_even_if_the_new_release_gets_in(server, phone, next_release):
    phone.install().answer("Train stopped")
    phone.page.evaluate(
        "navigator.serviceWorker.getRegistration().then((registration) => registration.unregister())"
    )
    server.mischief = next_release
    phone.restart()
    assert NEW_WORDS in phone.page.locator("#pack").text_content()
    phone.answer(journeys.FAILED, *journeys.system_and("A Train-staff Ticket only"))
    phone.is_at("Protect the train now")


def test_an_incident_keeps_its_section_when_a_new_field_pack_arrives(line, phone):
    phone.install().answer("Train stopped", journeys.FAILED, "Ait – Konch", journeys.OUTWARD)
    line.change_section("AIT-KNH", detonators="700 1400 1410 1420")
    line.save("stations", code="AIT", name="Ait Junction")
    phone.page.reload()
    phone.page.goto("/#duty")
    expect(phone.page.locator("#section")).to_contain_text("Ait Junction")
    phone.page.goto("/#incident")
    expect(phone.page.locator(".plan .rear")).to_contain_text("600 · 1,200")


def test_an_update_cut_off_halfway_leaves_the_old_release_working_offline(server, phone, next_release):
    phone.install()
    asked = []

    def cutting_off(request, real):
        asked.append(request.path)
        return Response("// wh") if request.path == "/static/new.js" else next_release(request, real)

    server.mischief = cutting_off
    phone.page.evaluate(UPDATE)
    assert {"/", "/static/new.js"} <= set(asked)
    server.stop()
    phone.restart()
    phone.is_ready()
    journeys.reach_the_plan(phone)


def test_the_home_screen_is_not_ready_until_every_file_is_there(server, phone):
    server.mischief = lambda request, real: (
        Response("<h1>Wi-Fi</h1>") if request.path.endswith((".wasm", "trust")) else real()
    )
    phone.page.goto("/")
    phone.sees("Not ready to work offline.")
    phone.answer("This phone")
    phone.sees("Never fetched")
    server.mischief = None
    phone.install()

    server.stop()
    phone.page.evaluate("""async () => {
      const cache = await caches.open((await caches.keys())[0]);
      await cache.delete((await cache.keys()).find(({ url }) => url.includes("decoder")));
    }""")
    phone.context.new_cdp_session(phone.page).send("Network.clearBrowserCache")
    phone.tap("This phone", "Check now")
    phone.sees("Not ready to work offline.")
    server.start()
    phone.is_ready()


def test_the_home_screen_says_how_old_its_lists_are(server, phone):
    phone.install()
    server.stop()
    phone.page.clock.install()
    phone.page.clock.fast_forward(10 * 24 * 3600 * 1000)
    phone.page.reload()
    phone.sees("This phone’s lists are more than a week old.")
    phone.answer("This phone")
    expect(phone.page.get_by_text("10 days ago")).to_have_count(2)


def test_the_app_can_be_installed_and_keeps_the_screen_awake_only_in_a_procedure(new_phone):
    phone = new_phone(whole_browser=True)
    phone.context.add_init_script(
        "navigator.wakeLock.request = async () => (window.awake = true, { release: () => (window.awake = false), addEventListener() {} })"
    )
    phone.install()
    assert (
        phone.context.new_cdp_session(phone.page).send("Page.getInstallabilityErrors")["installabilityErrors"]
        == []
    )
    phone.answer("Train stopped")
    assert phone.page.evaluate("window.awake")
    journeys.go_home(phone)
    eventually(lambda: phone.page.evaluate("window.awake") is False)


def test_over_plain_http_on_a_network_it_says_what_will_not_work_and_still_guides(server, new_phone):
    phone = new_phone(
        f"http://crewapp.test:{server.port}",
        flags=["--host-resolver-rules=MAP crewapp.test 127.0.0.1", "--no-proxy-server"],
    )
    phone.page.goto("/")
    phone.sees("This page came over plain HTTP")
    journeys.reach_the_advice(phone)
    phone.sees("Not digitally signed")
