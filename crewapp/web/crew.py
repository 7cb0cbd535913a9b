"""The offline app and the desk: a page each, the service worker and its assets. A page carries the railway's rules that are in use."""

import base64
import hashlib
import json
import mimetypes
from functools import cache, lru_cache

from flask import Blueprint, Response, abort, current_app, render_template, request, send_from_directory
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.security import safe_join

from crewapp.register.database import db
from crewapp.register.office import editions
from crewapp.resources import ASSETS
from crewapp.rules.procedure.topics import TROUBLE
from crewapp.rules.railway import DEFAULT, Railway, bundled
from crewapp.web.access import public
from crewapp.web.desk_files import python_zip
from crewapp.web.field_pack import rules_pack
from crewapp.web.security import content_policy
from crewapp.web.templating import built_assets

blueprint = Blueprint("crew", __name__)

_YEAR = 365 * 24 * 3600
_TYPES = {
    ".wasm": "application/wasm",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".woff2": "font/woff2",
    ".webmanifest": "application/manifest+json",
}


@lru_cache(maxsize=32)
def _integrity(content: str | bytes) -> str:
    data = content.encode() if isinstance(content, str) else content
    return f"sha256-{base64.b64encode(hashlib.sha256(data).digest()).decode()}"


@cache
def _inline(name: str) -> str:
    """Put in the page, because fetching it would hold up the first frame."""
    url: str = built_assets()[name]
    return (ASSETS / url.removeprefix("/static/")).read_text(encoding="utf-8")


def _for_a_script_element(content: object) -> str:
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _rules_for_a_page() -> Railway:
    """Guidance never waits on the database. Without it, a page has the rules that this process last saw."""
    try:
        current_app.extensions["rules_in_use"] = editions.current()
    except SQLAlchemyError:
        db.session.rollback()
    railway: Railway = current_app.extensions.get("rules_in_use", bundled(DEFAULT))
    return railway


def _shell(railway: Railway, template: str = "crew.html") -> str:
    """The same bytes for everyone, so that the service worker can check them against a hash."""
    return _rendered(railway, template, current_app.config["DEMO"])


@lru_cache(maxsize=8)
def _rendered(railway: Railway, template: str, _is_demo: bool) -> str:
    pack = dict(rules_pack(railway))
    hindi = pack.pop("hindi")
    return render_template(
        template,
        runtime=template == "desk.html"
        and _for_a_script_element({"python": python_zip()[0], **built_assets()["desk"]}),
        styles=template == "crew.html" and _inline("first-frame.css"),
        later_styles=_inline("app.css"),
        first_question=TROUBLE,
        first_frame=_inline("first-frame.js"),
        pack=_for_a_script_element(pack),
        hindi=_for_a_script_element(hindi),
    )


@blueprint.get("/")
@public
def home() -> Response:
    first, later, script = (
        f"'{_integrity(_inline(name))}'" for name in ("first-frame.css", "app.css", "first-frame.js")
    )
    styles = f"{first} {later}"
    policy = content_policy(f"{styles} 'self'" if current_app.config["DEMO"] else styles, script)
    headers = {"Cache-Control": "no-cache", "Content-Security-Policy": policy}
    return Response(_shell(_rules_for_a_page()), mimetype="text/html", headers=headers)


@blueprint.get("/desk")
@public
def desk() -> Response:
    return Response(
        _shell(_rules_for_a_page(), "desk.html"), mimetype="text/html", headers={"Cache-Control": "no-cache"}
    )


@blueprint.get("/desk/<name>.zip")
@public
def desk_python(name: str) -> Response:
    address, python = python_zip()
    return Response(python, mimetype="application/zip") if request.path == address else abort(404)


@blueprint.get("/sw.js")
@public
def service_worker() -> Response:
    # With no database this fails, so that no phone installs rules that are not the ones in use.
    railway = editions.current()
    revision = hashlib.sha256(_shell(railway).encode()).hexdigest()[:16]
    page = {"url": "/", "revision": revision, "integrity": _integrity(_shell(railway))}
    demo = built_assets()["demo"] if current_app.config["DEMO"] else []
    precache = json.dumps([page, *built_assets()["precache"], *demo])
    address, python = python_zip()
    desk_page = {"url": "/desk", "integrity": _integrity(_shell(railway, "desk.html"))}
    on_demand = {
        "station": [desk_page, *built_assets()["station"]],
        "desk": [{"url": address, "integrity": _integrity(python)}, *built_assets()["runtime"]],
    }
    script = f"self.PRECACHE={precache};\nself.ON_DEMAND={json.dumps(on_demand)};\n{(ASSETS / 'sw.js').read_text()}"
    return Response(script, mimetype="text/javascript", headers={"Cache-Control": "no-cache"})


@blueprint.get("/static/<path:name>")
@public
def asset(name: str) -> Response:
    """Every asset's name holds its hash, so it can be cached for good."""
    path = ASSETS / (safe_join("", name) or "")
    if path.name.startswith("demo-") and not current_app.config["DEMO"]:
        abort(404)
    mimetype = _TYPES.get(path.suffix) or mimetypes.guess_type(name)[0]
    zipped = request.accept_encodings["gzip"] > 0 and path.with_name(f"{path.name}.gz").is_file()
    response = send_from_directory(ASSETS, f"{name}.gz" if zipped else name, mimetype=mimetype, max_age=_YEAR)
    response.vary.add("Accept-Encoding")
    if zipped:
        response.content_encoding = "gzip"
    return response
