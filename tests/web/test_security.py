import base64
import hashlib
import re
import time

import pytest

from crewapp.register.demo import PASSWORD
from crewapp.web import create_app
from harness.installation import Installation
from harness.visitor import Visitor, despatch_form, text_of

DESPATCH = "/sections/NRL-JTT/despatch"


def test_the_content_policy_allows_nothing_inline_and_no_other_origin(visit):
    policy = visit().get("/sign-in").headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert {source for part in policy.split(";") for source in part.split()[1:]} == {
        "'none'",
        "'self'",
        "'wasm-unsafe-eval'",
    }


def test_the_crews_page_allows_its_own_styles_and_first_script_by_hash_and_nothing_more(visit):
    page, usual = visit().get("/"), visit().get("/sign-in").headers["Content-Security-Policy"]

    def hash_of(element, attributes=""):
        (inline,) = re.findall(f"<{element}{attributes}>(.*?)</{element}>", page.text, re.DOTALL)
        return f"'sha256-{base64.b64encode(hashlib.sha256(inline.encode()).digest()).decode()}'"

    later = hash_of("script", ' type="text/plain" id="later-styles"')
    assert page.headers.getlist("Content-Security-Policy") == [
        usual.replace("; style-src 'self'", f" {hash_of('script')}; style-src {hash_of('style')} {later}")
    ]


@pytest.mark.parametrize("site", ["https://crewapp.test", "http://crewapp.test"])
def test_the_session_cookie_is_secure_anywhere_but_loopback(visit, site):
    cookie = visit().get("/sign-in", base_url=site).headers["Set-Cookie"]
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(cookie.split("; "))


def test_a_page_over_plain_http_on_a_network_says_what_will_not_work(visit):
    assert (
        "no offline use, camera, signatures or sign-in"
        in visit().get("/sign-in", base_url="http://crewapp.test").text
    )
    assert "plain HTTP" not in visit().get("/sign-in").text


def test_wrong_passwords_are_counted_across_servers_and_forgotten_later(line):
    line.fixed = line.now()
    twin = Installation(line.folder)
    twin.fixed = line.fixed
    statuses = [
        Visitor(app).submit("/sign-in", staff_number="LP", password="wrong").status_code
        for app in [line.app, twin.app] * 3
    ]
    assert statuses == [401] * 5 + [429]
    assert Visitor(line.app).submit("/sign-in", staff_number="LP", password=PASSWORD).status_code == 429
    line.wait(15)
    assert Visitor(line.app).submit("/sign-in", staff_number=" lp ", password=PASSWORD).status_code == 302


@pytest.mark.parametrize(
    "target", ["https://other.test/", "//other.test", "/%5Cother.test", "/%09/other.test", "javascript:x"]
)
def test_sign_in_never_redirects_to_another_site(visit, target):
    assert (
        visit().submit(f"/sign-in?next={target}", staff_number="SM-NRL", password=PASSWORD).location
        == "/station/"
    )


def test_sign_in_returns_to_the_page_that_was_wanted(visit):
    assert (
        visit().submit(visit().get(DESPATCH).location, staff_number="SM-NRL", password=PASSWORD).location
        == DESPATCH
    )


def test_a_form_without_its_token_writes_nothing(line, visit):
    assert visit("SM-NRL").post(DESPATCH, data=despatch_form("101")).status_code == 400
    assert line.state().waiting is None


@pytest.mark.parametrize(("hours", "is_saved"), [(13, True), (48, False)])
def test_a_form_left_open_all_shift_still_submits_or_keeps_what_was_typed(
    line, visit, monkeypatch, hours, is_saved
):
    form, later = visit("SM-NRL").hidden_fields(DESPATCH), time.time() + hours * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    response = visit("SM-NRL").post(DESPATCH, data=form | despatch_form("52199"))
    assert bool(line.state().waiting) == is_saved
    assert is_saved or "send it again. What you typed Train number 52199" in text_of(response)


def test_changing_a_password_ends_the_other_sessions(line, visit):
    elsewhere = Visitor(line.app).sign_in("SM-NRL")
    change = {"old_password": PASSWORD, "password": "a new password", "password_again": "a new password"}
    assert (
        "10 to 200 characters"
        in visit("SM-NRL").submit("/password", **change | {"password": "x", "password_again": "x"}).text
    )
    assert visit("SM-NRL").submit("/password", **change).status_code == 303
    assert (visit("SM-NRL").get("/station/").status_code, elsewhere.get("/station/").status_code) == (
        200,
        302,
    )
    Visitor(line.app).sign_in("SM-NRL", "a new password")


def test_verify_is_rate_limited_unless_switched_off(line, monkeypatch):
    def statuses(app):
        return {Visitor(app).post("/api/v1/verify", json={"code": ""}).status_code for _ in range(125)}

    assert statuses(create_app(line.folder)) == {200, 429}
    monkeypatch.setenv("CREWAPP_RATELIMIT", "off")
    assert statuses(create_app(line.folder)) == {200}


def test_an_oversized_request_is_refused_with_the_limit(visit):
    response = visit().post("/api/v1/verify", json={"code": "0" * 1_000_001})
    assert (response.status_code, "1 MB" in response.json["error"]) == (413, True)


def test_an_asset_address_cannot_leave_its_folder(visit):
    assert visit().get("/static/..%2F..%2Fpyproject.toml").status_code == 404
