"""A real Chromium with storage of its own, at the size of a small phone, driven by the words on its screen."""

import io
import os
import re
import shutil
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import (
    Browser,
    BrowserContext,
    ElementHandle,
    Error,
    Locator,
    Page,
    Playwright,
    expect,
)

from crewapp.language import translate
from crewapp.register.demo import PASSWORD
from harness.pictures import encoded
from harness.servers import eventually

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--disable-software-rasterizer",
    # Parts of the browser's own window, which cost a second at every start.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess,"
    "MediaRouter,Translate,OptimizationHints,HttpsUpgrades,PaintHolding,RenderDocument,BackForwardCache",
]

# Whether the lists are stored, and the key of whoever is signed in.
_HAS_FETCHED = """(person) => new Promise((resolve) => {
  const opening = indexedDB.open(document.documentElement.dataset.store ?? "crewapp");
  opening.onupgradeneeded = () => opening.transaction.abort();
  opening.onerror = () => resolve(false);
  opening.onsuccess = () => {
    const reading = opening.result.transaction("things");
    const [sections, trust, identity] = ["sections", "trust", "identity"].map((name) => reading.objectStore("things").get(name));
    reading.oncomplete = () => resolve(Boolean(sections.result && trust.result?.time && (!person || identity.result?.signer?.enrolled)));
    opening.result.close();
  };
})"""
# A person's second tap within 600 ms is swallowed. A test's is meant.
_LIFT_TAP_SHIELD = """new MutationObserver(() => window.keepsTapShield || document.querySelector(".tap-shield")?.style.setProperty("pointer-events", "none"))
  .observe(document, { childList: true, subtree: true })"""
# No test may subscribe at the browser's real push service. One that wants a subscription sets `standIn`.
_NO_REAL_PUSH = """if (self.PushManager) {
  const kept = () => JSON.parse(localStorage.subscription ?? "null");
  const given = (json) => json && { endpoint: json.endpoint, toJSON: () => json, unsubscribe: async () => delete localStorage.subscription };
  PushManager.prototype.getSubscription = async () => given(kept());
  PushManager.prototype.subscribe = async ({ userVisibleOnly, applicationServerKey }) => {
    if (!self.standIn || !userVisibleOnly) throw new DOMException("push service error", "AbortError");
    localStorage.subscription ??= JSON.stringify(await standIn([...applicationServerKey]));
    return given(kept());
  };
}"""
_STORED_ANSWERS = """() => new Promise((resolve) => (indexedDB.open("crewapp").onsuccess = ({ target: { result } }) => {
  result.transaction("incidents").objectStore("incidents").getAll().onsuccess = ({ target }) => resolve(target.result.map(({ log }) => log.length));
}))"""
_PLACE_ON_PAGE = "(element) => Math.round(element.getBoundingClientRect().top + scrollY)"
expect.set_options(timeout=30_000)


def chromium_path(whole: bool) -> str | None:
    """The headless shell is the same engine without the browser's window, and takes a quarter less time.

    None means Playwright's own download, which `make test` fetches where the system has no Chromium.
    """
    names = (
        ("chromium", "google-chrome") if whole else ("chromium-headless-shell", "chromium", "google-chrome")
    )
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def _camera_flags(picture: Path, *, is_allowed: bool = True) -> list[str]:
    return [
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-video-capture={picture}",
        "--use-fake-ui-for-media-stream" if is_allowed else "--deny-permission-prompts",
    ]


def _camera_frame(picture: Image.Image) -> bytes:
    frame = Image.new("RGB", (1080, 1080), "grey")
    scale = 1000 / max(picture.size)
    frame.paste(picture.resize((round(picture.width * scale), round(picture.height * scale))), (40, 40))
    return encoded(frame, "JPEG")


@cache
def _blank_frame() -> bytes:
    return _camera_frame(Image.new("RGB", (8, 8), "white"))


def launch_shared(playwright: Playwright, folder: Path, flags: Sequence[str]) -> Browser:
    """A Chromium in which many phones can each have their own storage. Its camera sees nothing."""
    (folder / "camera.mjpeg").write_bytes(_blank_frame())
    return playwright.chromium.launch(
        executable_path=chromium_path(whole=False),
        channel="chromium",
        args=[*QUIET, *flags, *_camera_flags(folder / "camera.mjpeg")],
    )


class Phone:
    def __init__(
        self,
        playwright: Playwright,
        folder: Path,
        url: str,
        language: str = "en",
        camera: bool = True,
        flags: Sequence[str] = (),
        whole_browser: bool = False,
        *,
        installed: Path | None = None,
        shared: Callable[[], Browser] | None = None,
        **options: Any,
    ) -> None:
        """`installed` is a profile that has the app from this address already, for `install` to start from.

        `shared` gives a browser to use if it starts with no profile. It then cannot be restarted or shown a picture.
        """
        self._shared = shared if camera and not whole_browser else None
        self._installed = None if whole_browser else installed
        self._context: BrowserContext | None = None
        self._page: Page | None = None
        self.playwright, self.folder, self.url, self.language = playwright, folder, url, language
        self.options: dict[str, Any] = {
            "viewport": {"width": 360, "height": 740},
            "locale": f"{language}-IN",
        } | options
        self.scripts: list[str] = []
        # Script errors, refusals under the content policy, and requests to any other origin.
        self.faults: list[str] = []
        self._program = chromium_path(whole_browser)
        self._camera = folder / "camera.mjpeg"
        self._flags = [*flags, *_camera_flags(self._camera, is_allowed=camera)]
        folder.mkdir(parents=True)
        self._camera.write_bytes(_blank_frame())

    @property
    def context(self) -> BrowserContext:
        """The browser starts when it is first wanted, so that `install` can give it a profile before that."""
        return self._context or self._launch()

    @property
    def page(self) -> Page:
        self._page = self._page or self.context.pages[0]
        return self._page

    @page.setter
    def page(self, page: Page) -> None:
        self._page = page

    def _launch(self) -> BrowserContext:
        if self._shared:
            self._context = self._shared().new_context(base_url=self.url, **self.options)
            self._context.new_page()
        else:
            self._context = self.playwright.chromium.launch_persistent_context(
                self.folder / "profile",
                executable_path=self._program,
                channel="chromium",
                args=QUIET + self._flags,
                base_url=self.url,
                **self.options,
            )
        self.context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self.context.on(
            "console", lambda line: self._note_if("Content Security Policy" in line.text, line.text)
        )
        self.context.on(
            "request",
            lambda sent: self._note_if(
                sent.url.startswith("http") and not sent.url.startswith(self.url), sent.url
            ),
        )
        for script in (_LIFT_TAP_SHIELD, _NO_REAL_PUSH, *self.scripts):
            self.context.add_init_script(script)
        self._page = self.context.pages[0]
        return self.context

    def _note_if(self, is_fault: bool, what: str) -> None:
        if is_fault:
            self.faults.append(what)

    def close(self) -> None:
        with suppress(Error):
            if self._context:
                self._context.close()

    def _use_own_browser(self) -> None:
        assert not (self._shared and self._context), "It is in the shared browser: see harness/own_browser.py"
        self._shared = None

    def restart(self, *, killed: bool = False) -> None:
        self._use_own_browser()
        if killed:
            assert self.context.browser
            processes = self.context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")[
                "processInfo"
            ]
            for process in sorted(processes, key=lambda process: process["type"] != "browser"):
                with suppress(ProcessLookupError):
                    os.kill(process["id"], signal.SIGKILL)
        self.relaunch()
        self.page.goto("/")

    def relaunch(self) -> None:
        self._use_own_browser()
        self.close()
        self._launch()

    def install(self, staff_number: str = "", *, afresh: bool = False) -> "Phone":
        """Opens the app where there is a network, until it is ready to work without.

        A browser that has not started yet is given the cached files of the installed profile, unless `afresh`.
        """
        if self._installed and not afresh and not self._context:
            # Starting a browser on that profile costs less than installing the app in the shared one.
            self._use_own_browser()
            for part in ("Service Worker", "WebStorage"):
                shutil.copytree(self._installed / "Default" / part, self.folder / "profile/Default" / part)
        if staff_number:
            self._post_sign_in(staff_number)
        self.page.goto("/")
        self.is_ready()
        eventually(lambda: self.page.evaluate(_HAS_FETCHED, staff_number))
        return self

    def _post_sign_in(self, staff_number: str) -> None:
        """The real form, without drawing its page or the one that it leads to."""
        token = re.search(
            r'name="csrf_token"[^>]*value="([^"]+)"', self.context.request.get("/sign-in").text()
        )
        assert token
        form: dict[str, Any] = {"csrf_token": token[1], "staff_number": staff_number, "password": PASSWORD}
        assert self.context.request.post("/sign-in", form=form, max_redirects=0).status == 302

    def sign_in(self, staff_number: str, password: str = PASSWORD) -> None:
        self.page.goto("/sign-in")
        self.type("Staff number", staff_number)
        self.type("Password", password)
        self.tap("Sign in")
        expect(self.page).not_to_have_url(re.compile("/sign-in"))

    def words(self, message: str, **values: object) -> str:
        return translate(message, self.language, **values)

    def control(self, message: str, **values: object) -> Locator:
        """A button, link or fold whose own words, not counting its hint, are these."""
        # A name that is not given may be any.
        own = re.compile(r"^\s*" + re.sub(r"\\\{\w+\\\}", ".+?", re.escape(self.words(message, **values))))
        return self.page.locator("a, button, summary").filter(has_text=own, visible=True).first

    def go_back(self) -> None:
        heading = self.page.locator("h1").element_handle()
        self.page.get_by_role("button", name=self.words("Back"), exact=True).click()
        eventually(lambda: not heading.evaluate("(heading) => heading.isConnected"))

    def has_stored(self, answers: int) -> bool:
        """Whether the log of an incident on its disk has so many entries."""
        return answers in self.page.evaluate(_STORED_ANSWERS)

    def tap(self, *messages: str, **values: object) -> None:
        for message in messages:
            self.control(message, **values).click()

    def _tapped(self, message: str) -> ElementHandle | None:
        """None if a new screen took the control away between the finding and the tap."""
        control = self.control(message).element_handle()
        try:
            control.click()
        except Error as error:
            if "not attached" not in error.message:
                raise
            return None
        return control

    def answer(self, *messages: str) -> None:
        """Taps each in turn, and waits for the next screen."""
        for message in messages:
            self.page.locator(".first-question").wait_for(state="detached")
            control = eventually(partial(self._tapped, message))
            assert control
            try:
                control.wait_for_element_state("hidden")
            except Error as error:
                # The next screen may be a newly loaded page, as it is after an update.
                if "not attached" not in error.message:
                    raise

    def type(self, label: str, text: str) -> None:
        self.page.get_by_label(self.words(label), exact=True).fill(text)

    def tick(self, *labels: str) -> None:
        for label in labels:
            self.page.get_by_label(self.words(label), exact=True).check()

    def _saying(self, message: str, **values: object) -> Locator:
        return self.page.get_by_text(re.compile(re.escape(self.words(message, **values)))).filter(
            visible=True
        )

    def sees(self, message: str, **values: object) -> None:
        expect(self._saying(message, **values).first).to_be_visible()

    def sees_no(self, message: str, **values: object) -> None:
        expect(self._saying(message, **values)).to_have_count(0)

    def is_ready(self) -> None:
        expect(self.page.get_by_text(self.words("Ready to work offline"), exact=True)).to_be_visible()

    def is_at(self, heading: str, **values: object) -> None:
        expect(self.page.locator("h1")).to_have_text(self.words(heading, **values))

    def shown_code(self) -> Image.Image:
        """The first on the screen. One that is behind a button is opened, and closed again."""
        first = self.page.locator(".qr, .show-code > .button").filter(visible=True).first
        if is_behind := first.evaluate(
            "(one) => one.matches('.button') && !one.parentNode.querySelector('[open]')"
        ):
            first.click()
        shown = self.page.locator(".qr").filter(visible=True).first
        # Taken again if it moves meanwhile, as it does when a station's answer comes in above it.
        while True:
            place, picture = shown.evaluate(_PLACE_ON_PAGE), shown.screenshot()
            if shown.evaluate(_PLACE_ON_PAGE) == place:
                break
        if is_behind:
            self.page.keyboard.press("Escape")
        return Image.open(io.BytesIO(picture))

    def point_at(self, picture: Image.Image) -> None:
        """What the camera sees when it is next switched on."""
        self._use_own_browser()
        self._camera.write_bytes(_camera_frame(picture))

    def give_photo(self, picture: Image.Image) -> None:
        self.page.locator("input[type=file]").set_input_files(
            {"name": "photo.png", "mimeType": "image/png", "buffer": encoded(picture)}
        )

    def scan(self, picture: Image.Image, *, by_camera: bool = False) -> None:
        if by_camera:
            self.point_at(picture)
        else:
            self._camera.write_bytes(_blank_frame())
        self.page.goto("/#scan")
        if not by_camera:
            self.give_photo(picture)
        self.is_at("Verdict")

    def sign_with_a_finger(self) -> None:
        pad = self.page.locator("svg.signature")
        pad.scroll_into_view_if_needed()
        box = pad.bounding_box()
        assert box
        self.page.mouse.move(box["x"] + 30, box["y"] + 110)
        self.page.mouse.down()
        for across, down in ((70, 30), (95, 120), (140, 60), (180, 100), (270, 55)):
            self.page.mouse.move(box["x"] + across, box["y"] + down, steps=3)
        self.page.mouse.up()
