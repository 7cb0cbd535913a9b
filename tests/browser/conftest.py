from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from harness.own_browser import needs_own_browser
from harness.phone import Phone, launch_shared
from harness.servers import Server, free_port

# Optimising WebAssembly costs seconds at each start of a desk, which no test runs long enough to win back.
UNOPTIMISED = "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering"


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def shared_browser(playwright, tmp_path_factory):
    """Starts when it is first called, and ends with Playwright."""
    return cache(lambda: launch_shared(playwright, tmp_path_factory.mktemp("shared"), [UNOPTIMISED]))


@pytest.fixture(scope="session")
def port():
    """One for all tests, because what a browser has installed belongs to an address."""
    return free_port()


@pytest.fixture
def server(line, port):
    started = Server(line.app, port)
    yield started
    started.stop()


@pytest.fixture
def installed_profile(playwright, server, tmp_path_factory):
    """Made by the first test that needs it, before that test can make the server misbehave."""
    profile = tmp_path_factory.getbasetemp() / "installed-profile"
    if not profile.exists():
        first = Phone(playwright, tmp_path_factory.mktemp("installing") / "phone", server.url).install()
        first.close()
        (first.folder / "profile").rename(profile)
    return profile


@pytest.fixture
def new_phone(playwright, server, installed_profile, shared_browser, tmp_path, request):
    phones = []
    parameters = request.node.callspec.params.values() if hasattr(request.node, "callspec") else ()
    may_share = not needs_own_browser(request.function, *parameters)

    def make(url=server.url, flags=(), **options):
        installed = installed_profile if url == server.url else None
        folder = tmp_path / f"phone{len(phones)}"
        options.setdefault("shared", shared_browser if may_share and not flags else None)
        phones.append(
            Phone(playwright, folder, url, flags=[UNOPTIMISED, *flags], installed=installed, **options)
        )
        return phones[-1]

    yield make
    for phone in phones:
        phone.close()
    assert [fault for phone in phones for fault in phone.faults] == []


@pytest.fixture
def phone(new_phone):
    return new_phone()
