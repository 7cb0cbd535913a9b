"""Brings hi.po into line with the source, and lists the messages that still need Hindi."""

import re
from collections import defaultdict
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from crewapp.language import hindi
from crewapp.resources import HINDI_CATALOGUE

ROOT = Path(__file__).resolve().parent.parent

_SOURCES = ("crewapp/**/*.py", "templates/**/*.html", "static/src/**/*.ts")
# One pattern serves all three languages, because a message is always one double-quoted string.
_MARKED = re.compile(r'(?<![\w.])(?:N_|_|t)\(\s*"([^"\\]+)"')
_HEADER = "# Hindi for crewapp, in the rulebook's terms. Model-written: a railway must review it before use."


def messages_in_source() -> dict[str, list[str]]:
    """Each message, with the files that use it."""
    found: dict[str, list[str]] = defaultdict(list)
    for pattern in _SOURCES:
        for path in sorted(ROOT.glob(pattern)):
            for message in dict.fromkeys(_MARKED.findall(path.read_text())):
                found[message].append(path.relative_to(ROOT).as_posix())
    return found


def write(translations: dict[str, str]) -> None:
    catalogue = Catalog(locale="hi")
    for message, paths in messages_in_source().items():
        catalogue.add(message, translations.get(message, ""), locations=[(path, 0) for path in paths])
        if message not in translations:
            print(message)
    with HINDI_CATALOGUE.open("wb") as file:
        file.write(
            f'{_HEADER}\nmsgid ""\nmsgstr "Language: hi\\nContent-Type: text/plain; charset=utf-8\\n"\n\n'.encode()
        )
        write_po(file, catalogue, width=0, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    write(hindi())
