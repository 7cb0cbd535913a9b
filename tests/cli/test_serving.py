"""The two ways to HTTPS in docs/installing.md."""

import os
import re
import shlex
import ssl
import subprocess
import urllib.parse
import urllib.request
from contextlib import suppress
from pathlib import Path

from crewapp.register.demo import PASSWORD
from tests.support.servers import Process, eventually, free_port, gunicorn

DEPLOY = Path(__file__).parents[2] / "docs" / "deploy"


def signs_in_over_https(site, trusted):
    cookies = urllib.request.HTTPCookieProcessor()
    secure = urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=trusted))
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), secure, cookies)

    def health():
        with suppress(OSError):
            return opener.open(f"{site}/health").read()

    assert b'"ok"' in eventually(health)
    token = re.search(r'name="csrf_token"[^>]*value="(.*?)"', opener.open(f"{site}/sign-in").read().decode())[
        1
    ]
    form = urllib.parse.urlencode(
        {"csrf_token": token, "staff_number": "SM-NRL", "password": PASSWORD}
    ).encode()
    page = opener.open(urllib.request.Request(f"{site}/sign-in", form, {"Referer": f"{site}/sign-in"}))
    assert (page.url, "Strict-Transport-Security" in page.headers) == (f"{site}/station/", True)
    assert [cookie.secure for cookie in cookies.cookiejar] == [True]


def test_the_caddy_recipe_with_the_units_own_options(line, tmp_path):
    line.leave_the_demonstration()
    _program, _serve, *options = shlex.split(
        re.search("ExecStart=(.*)", (DEPLOY / "crewapp.service").read_text())[1]
    )
    with gunicorn(line.folder, None, *options) as served:
        port = free_port()
        recipe = (DEPLOY / "Caddyfile").read_text().replace("8000", str(served.port))
        recipe = recipe.replace("crewapp.example.org {", f"localhost:{port} {{\nbind 127.0.0.1\ntls internal")
        (tmp_path / "Caddyfile").write_text(
            "{\nadmin off\nskip_install_trust\nauto_https disable_redirects\n}\n" + recipe
        )
        own_folders = os.environ | dict.fromkeys(("XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(tmp_path))
        with Process(["caddy", "run"], port, cwd=tmp_path, env=own_folders):
            authority = tmp_path / "caddy/pki/authorities/local/root.crt"
            eventually(authority.exists)
            signs_in_over_https(f"https://localhost:{port}", authority)


def test_serving_with_a_certificate_and_key(line, tmp_path, crewapp):
    line.leave_the_demonstration()
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    making = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run([*making.split(), "-out", certificate, "-keyout", key], check=True, capture_output=True)
    assert "not a matching PEM" in crewapp("serve", "--data", line.folder, "--cert", key, "--key", key).stderr
    with gunicorn(line.folder, None, "--cert", str(certificate), "--key", str(key)) as served:
        signs_in_over_https(f"https://localhost:{served.port}", certificate)
