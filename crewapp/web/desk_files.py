"""The Python that a desk runs: this installation's own rules, views and forms.

A desk can still differ from the pages. It has its own storage, knows only what it was last told, and runs an earlier
release's Python until it has fetched this one's.
"""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterator
from functools import cache
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

from crewapp.desk.page_templates import TEMPLATES as DESKS_TEMPLATES
from crewapp.language import hindi
from crewapp.resources import TEMPLATES

_SOURCES = {
    "crewapp": (
        "__init__.py",
        "clock.py",
        "language.py",
        "resources.py",
        "typed.py",
        "rules/*.py",
        "rules/line/*.py",
        "rules/chain/*.py",
        "signing/__init__.py",
        "signing/check.py",
        "signing/fields.py",
        "station/**/*.py",
        "desk/*.py",
    ),
    "jinja2": ("*.py",),
    "markupsafe": ("*.py",),
    "wtforms": ("**/*.py",),
}


def _files() -> Iterator[tuple[str, bytes]]:
    for package, patterns in _SOURCES.items():
        spec = find_spec(package)
        assert spec
        folder = Path(spec.origin or "").parent
        for path in sorted(path for pattern in patterns for path in folder.glob(pattern)):
            yield path.relative_to(folder.parent).as_posix(), path.read_bytes()
        licences = (
            [file for file in (distribution(package).files or ()) if "LICENSE" in file.name]
            if package != "crewapp"
            else []
        )
        yield from ((f"{package}/{file.name}", file.read_binary()) for file in licences)
    for name in DESKS_TEMPLATES:
        yield f"templates/{name}", (TEMPLATES / name).read_bytes()
    yield "crewapp/hi.json", json.dumps(hindi(), ensure_ascii=False).encode()


@cache
def python_zip() -> tuple[str, bytes]:
    """Its address and its bytes, which are the same in every worker."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in _files():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return f"/desk/python-{hashlib.sha256(content.getvalue()).hexdigest()[:12]}.zip", content.getvalue()
