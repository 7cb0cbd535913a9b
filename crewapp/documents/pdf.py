"""HTML to PDF. Fonts and the stylesheet are loaded once, and nothing but our own files can be fetched."""

import atexit
import threading
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from crewapp.resources import ASSETS

STYLESHEET = ASSETS / "print.css"

# Pango's font map is shared between renders, and is not safe across threads.
_rendering = threading.Lock()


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


def render(html: str) -> bytes:
    with _rendering:
        fetcher, fonts, stylesheet = _resources()
        from weasyprint import HTML

        pdf: bytes = HTML(string=html, url_fetcher=fetcher).write_pdf(
            stylesheets=[stylesheet], font_config=fonts
        )
        return pdf
