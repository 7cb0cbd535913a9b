"""Requests for PDFs wait here, where they hold no request thread and no database connection."""

import re
from concurrent.futures import ThreadPoolExecutor

from crewapp.documents import pdf
from crewapp.documents.pdf_process import Renderer

MOST_PAPERS = 32
MOST_BOOKS = 16
# A ticket or authority, a crew's advice, a staff note or a loss report: a page that a train may be waiting for.
_PAPER = re.compile(r"/papers/.*\.pdf|/incidents/.*/documents/.*\.pdf|/sections/.*/(staff-note|report\.pdf)")


class PrintQueue:
    """One thread and one renderer. Only the event loop changes `length`."""

    def __init__(self, most: int, niceness: int) -> None:
        self.most, self.length = most, 0
        self.thread = ThreadPoolExecutor(1, initializer=pdf.render_with, initargs=(Renderer(niceness),))


class PrintQueues:
    def __init__(self) -> None:
        self._papers, self._books = PrintQueue(MOST_PAPERS, 0), PrintQueue(MOST_BOOKS, 10)

    def for_path(self, path: str) -> PrintQueue | None:
        if _PAPER.fullmatch(path):
            return self._papers
        return self._books if path.endswith(".pdf") else None
