"""`python -m benchmarks [GROUP...]` prints the table of docs/figures.md."""

import sys
import tempfile
from pathlib import Path

from benchmarks import (
    advices,
    alarms,
    desk,
    growth,
    imports,
    links,
    papers,
    phone,
    printing,
    reading,
    requests,
    words,
)
from harness.installation import Installation

GROUPS = {
    "phone": phone.measure,
    "words": words.measure,
    "reading": reading.measure,
    "requests": requests.measure,
    "alarms": alarms.measure,
    "advices": advices.measure,
    "links": links.measure,
    "desk": desk.measure,
    "papers": papers.measure,
    "printing": printing.measure,
    "imports": imports.measure,
    "growth": growth.measure,
}

print("| what | crewapp | baseline | ratio | target |\n| --- | --- | --- | --- | --- |")
for name in sys.argv[1:] or GROUPS:
    with tempfile.TemporaryDirectory() as folder:
        for figure in GROUPS[name](Installation(Path(folder)).seed()):
            print(figure.row(), flush=True)
