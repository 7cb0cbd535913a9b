"""The ways to serve in docs/installing.md."""

import re
import ssl
import subprocess
import urllib.parse
import urllib.request

import pytest

from crewapp.cli.serving import Server
from crewapp.register.demo import PASSWORD
from harness.servers import eventually
from harness.set_ups import DEPLOY, SET_UPS

pytestmark = pytest.mark.slow


def signs_in_over_https(site, trusted):
    cookies = urllib.request.HTTPCookieProcessor()
    secure = urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=trusted))
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), secure, cookies)

    token = re.search(r'name="csrf_token"[^>]*value="(.*?)"', opener.open(f"{site}/sign-in").read().decode())[
        1
    ]
    form = urllib.parse.urlencode(
        {"csrf_token": token, "staff_number": "SM-NRL", "password": PASSWORD}
    ).encode()
    page = opener.open(urllib.request.Request(f"{site}/sign-in", form, {"Referer": f"{site}/sign-in"}))
    assert (page.url, "Strict-Transport-Security" in page.headers) == (f"{site}/station/", True)
    assert [cookie.secure for cookie in cookies.cookiejar] == [True, True]


@pytest.mark.parametrize("set_up", SET_UPS)
def test_it_serves_while_200_uploads_and_handshakes_have_stopped_halfway(line, tmp_path, set_up):
    line.leave_the_demonstration()
    with SET_UPS[set_up](line.folder, tmp_path) as served:
        eventually(served.is_healthy)
        with served.stalled(200):
            assert all(served.is_healthy() for _ in range(20))
            if served.trusted:
                signs_in_over_https(f"https://localhost:{served.port}", served.trusted)


def test_a_body_past_the_limit_is_refused_before_it_is_sent_and_one_in_chunks_is_read(line, tmp_path):
    line.leave_the_demonstration()
    with SET_UPS["alone"](line.folder, tmp_path) as served:
        huge, chunked = served.connect(), served.connect()
        huge.request("POST", "/api/v1/sync", headers={"Content-Length": "900000000"})
        chunked.request("POST", "/api/v1/sync", iter([b'{"records"', b": []}"]))
        assert (huge.getresponse().status, chunked.getresponse().status) == (413, 200)


def test_a_key_that_is_not_the_certificates_is_named(line, tmp_path, crewapp):
    (key := tmp_path / "key.pem").write_text("no key")
    assert "not a matching PEM" in crewapp("serve", "--data", line.folder, "--cert", key, "--key", key).stderr


def test_caddy_lets_go_of_an_idle_connection_before_the_app_does(line):
    adapted = subprocess.run(
        ["caddy", "adapt"], cwd=DEPLOY, capture_output=True, text=True, check=True
    ).stdout
    (nanoseconds,) = re.findall(r'"keep_alive":{"idle_timeout":(\d+)', adapted)
    assert int(nanoseconds) / 1e9 < Server(line.app, "127.0.0.1", 8000).cfg.keepalive
