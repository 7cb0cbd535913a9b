"""The pages' own templates, at the pages' own addresses."""

from types import SimpleNamespace
from typing import Any
from urllib.parse import urlencode

from jinja2 import BytecodeCache, Environment, FunctionLoader
from jinja2.bccache import Bucket

from crewapp import clock
from crewapp.desk import compiled_code
from crewapp.language import N_, translate
from crewapp.resources import TEMPLATES as FOLDER
from crewapp.rules.terms import LABELS, Role
from crewapp.signing.check import check_code
from crewapp.signing.fields import FIELDS, KINDS, field_label
from crewapp.station import drawing, wording
from crewapp.station.calls import calls_for
from crewapp.station.entry_pages import ENTRY_PAGES
from crewapp.station.papers import STATUS_WORDS

ADDRESSES = {
    "station.home": "/station/",
    "station.hand_over_charge": "/station/charge",
    "station.section_page": "/sections/<code>",
    "station.confirm": "/sections/<code>/confirm",
    "station.despatch": "/sections/<code>/despatch",
    "station.assist": "/sections/<code>/assist",
    "station.take_advice": "/sections/<code>/advice",
    "station.staff_note": "/sections/<code>/staff-note",
    "station.enter": "/sections/<code>/enter/<do>",
    "station.entry_page": "/sections/<code>/entries/<seq>",
    "station.take_back": "/sections/<code>/entries/<seq>/take-back",
    "station.loss_report": "/sections/<code>/entries/<seq>/report.pdf",
    "station.paper_pdf": "/papers/<paper_id>.pdf",
}
TEMPLATES = (
    "form.html",
    "forms.html",
    "zonal.html",
    *(f"desk/{name}.html" for name in ("advice", "frame", "glance", "paper")),
    *(
        f"station/{name}.html"
        for name in (
            "chain",
            "charge",
            "despatch",
            "enter",
            "entry",
            "hearing",
            "home",
            "section",
            "mistake",
            "note",
            "panel",
            "parts",
            "relief",
        )
    ),
    *(f"print/{name}.html" for name in ("parts", "prescribed", "station_papers")),
)
reader = SimpleNamespace(language="en", zonal={}, former_holder="", station="", control_phone="")


def url_for(endpoint: str, **values: object) -> str:
    path = ADDRESSES.get(endpoint, ADDRESSES["station.home"])
    for name in [name for name in values if f"<{name}>" in path]:
        path = path.replace(f"<{name}>", str(values.pop(name)))
    query = urlencode({name: value for name, value in values.items() if value is not None})
    return f"#{path}{query and '?' + query}"


class _Compiled(BytecodeCache):
    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = compiled_code.CODE.get(bucket.key)

    def dump_bytecode(self, bucket: Bucket) -> None:
        if bucket.code:
            compiled_code.CODE[bucket.key] = bucket.code


def _source(name: str) -> str:
    path = FOLDER / ("desk/frame.html" if name == "work.html" else name)
    # In a browser the folder is inside a zip.
    source: bytes = __spec__.loader.get_data(str(path))  # type: ignore[union-attr]
    return source.decode()


environment = Environment(
    loader=FunctionLoader(_source),
    bytecode_cache=_Compiled(),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
environment.globals.update(
    _=lambda message, /, **values: translate(message, reader.language, **values),
    N_=N_,
    AT_DESK=True,
    ENTRY_PAGES=ENTRY_PAGES,
    LABELS=LABELS,
    zonal=lambda: reader.zonal,
    former_holder=lambda: reader.former_holder,
    calls_for=lambda section: calls_for(section, reader.station, reader.control_phone, reader.language),
    FIELDS=FIELDS,
    field_label=field_label,
    KINDS=KINDS,
    STATUS_WORDS=STATUS_WORDS,
    language=lambda: reader.language,
    translate=translate,
    label=lambda term: wording.label(term, reader.language),
    wording=wording,
    drawing=drawing,
    url_for=url_for,
    my_role=lambda: Role.STATION_MASTER,
    signed_in=lambda: None,
    csrf_token=lambda: "",
    # The browser draws each of these as a QR.
    pictures=SimpleNamespace(qr_data_url=lambda text: f"qr:{text}", qr_svg=lambda text: ""),
)
environment.filters.update(
    time=wording.or_unknown(clock.time_text),
    date=clock.date_text,
    moment=wording.or_unknown(clock.moment_text),
    check_code=check_code,
)


def render(name: str, **context: Any) -> str:
    return environment.get_template(name).render(**context)
