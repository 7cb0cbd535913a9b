"""Renders PDFs in a child process. WeasyPrint is Python, so in the server's own it would slow every other thread."""

import os
import pickle
import signal
import subprocess
import sys

from crewapp.documents import pdf

_LONGEST_SECONDS = 300


class Renderer:
    """For one thread. Its process starts with the first PDF, and again after a failure."""

    def __init__(self, niceness: int) -> None:
        self._niceness = niceness
        self._child: subprocess.Popen[bytes] | None = None

    def __call__(self, html: str) -> bytes:
        if self._child is None or self._child.poll() is not None:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(self._niceness)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            )
        assert self._child.stdin
        assert self._child.stdout
        try:
            pickle.dump(html, self._child.stdin)
            self._child.stdin.flush()
            return bytes(pickle.load(self._child.stdout))
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            self._child.kill()
            raise RuntimeError(f"the PDF renderer ended with status {self._child.wait()}") from error


def _serve(niceness: int) -> None:
    """Ends when its parent does, because its input then closes."""
    os.nice(niceness)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    while True:
        try:
            html = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        # The alarm ends the process, so that one endless paper cannot stop its queue for good.
        signal.alarm(_LONGEST_SECONDS)
        pickle.dump(pdf.render(html), answers)
        answers.flush()
        signal.alarm(0)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
