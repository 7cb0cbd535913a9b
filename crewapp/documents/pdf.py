"""HTML to PDF. Fonts and the stylesheet are loaded once, and nothing but our own files can be fetched."""

import atexit
import re
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from crewapp.resources import ASSETS

STYLESHEET = ASSETS / "print.css"

# The scripts of the scheduled languages, beside the Latin and Devanagari that every paper has.
# A PDF loads their fonts only when it needs them.
_SCRIPTS = {
    "latin-ext": "\u0100-\u024f\u1e00-\u1eff",
    "arabic": "\u0600-\u06ff\u0750-\u077f\u08a0-\u08ff\ufb50-\ufdff\ufe70-\ufefc",
    "bengali": "\u0980-\u09ff",
    "gurmukhi": "\u0a00-\u0a7f",
    "gujarati": "\u0a80-\u0aff",
    "oriya": "\u0b00-\u0b7f",
    "tamil": "\u0b80-\u0bff",
    "telugu": "\u0c00-\u0c7f",
    "kannada": "\u0c80-\u0cff",
    "malayalam": "\u0d00-\u0d7f",
    "ol-chiki": "\u1c50-\u1c7f",
    "meetei-mayek": "\uaae0-\uaaff\uabc0-\uabff",
}
# Pango's font map is shared between renders, and is not safe across threads.
_rendering = threading.Lock()
_this_thread = threading.local()


def is_our_own(url: str) -> bool:
    if url.startswith("data:image/png;base64,"):
        return True
    parts = urlsplit(url)
    return (
        parts.scheme == "file"
        and not parts.netloc
        and Path(url2pathname(parts.path)).resolve().is_relative_to(ASSETS.resolve())
    )


@cache
def _resources() -> tuple[Any, Any, Any]:
    # WeasyPrint takes a second to import, and most commands and requests never need it.
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    class OwnFilesOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not is_our_own(url):
                raise ValueError(f"not one of crewapp's own files: {url[:80]}")
            return super().fetch(url, headers)

    # Left to the interpreter's last moments, the font configuration's clean-up prints a traceback.
    atexit.register(_resources.cache_clear)
    fetcher, fonts = OwnFilesOnly(), FontConfiguration()
    return fetcher, fonts, CSS(filename=STYLESHEET, font_config=fonts, url_fetcher=fetcher)


@cache
def _load_script(script: str) -> str:
    from weasyprint import CSS

    fetcher, fonts, _stylesheet = _resources()
    CSS(filename=ASSETS / f"print-{script}.css", font_config=fonts, url_fetcher=fetcher)
    return f', "Paper {script}"'


def _other_scripts(html: str) -> list[Any]:
    from weasyprint import CSS

    letters = "".join(set(html))
    families = "".join(
        _load_script(script) for script, span in _SCRIPTS.items() if re.search(f"[{span}]", letters)
    )
    return [CSS(string=f'body {{ font-family: "Paper Latin", "Paper Hindi"{families} }}')] if families else []


def render_with(renderer: Callable[[str], bytes]) -> None:
    """From now on, `render` hands this thread's PDFs to `renderer`."""
    _this_thread.renderer = renderer


def render(html: str) -> bytes:
    if renderer := getattr(_this_thread, "renderer", None):
        return bytes(renderer(html))
    with _rendering:
        fetcher, fonts, stylesheet = _resources()
        from weasyprint import HTML

        pdf: bytes = HTML(string=html, url_fetcher=fetcher).write_pdf(
            stylesheets=[stylesheet, *_other_scripts(html)], font_config=fonts
        )
        return pdf
