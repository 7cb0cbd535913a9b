"""The list of sections that a phone fetches and keeps."""

from typing import Any

from flask import current_app
from sqlalchemy import func, select

from crewapp.register import demo
from crewapp.register.database import db
from crewapp.register.models import Change, Section
from crewapp.register.office import directory, gradients
from crewapp.web.field_pack import versioned


def _section(section: Section) -> dict[str, Any]:
    ends = [
        {
            "code": end.code,
            "name": end.name,
            "name_hi": end.name_hi,
            "phone": end.phone,
            "km": section.km_of(end.code),
            **({"at": [end.latitude, end.longitude]} if end.latitude is not None else {}),
        }
        for end in (section.base, section.far)
    ]
    return {
        "code": section.code,
        "system": section.system,
        "gauge": section.gauge,
        "detonators": section.detonators,
        "markers": section.markers,
        **({"steepest": gradients.figure_of(section.steepest)} if section.steepest else {}),
        **({"has_line_beside": section.has_line_beside == "yes"} if section.has_line_beside else {}),
        "ends": ends,
    }


def sections_pack() -> dict[str, Any]:
    """Each process builds it again only after a change has been recorded, by any server or command."""
    settings = {
        "demo": demo.is_demo(),
        "control": directory.setting("control_phone"),
        "railway": directory.setting("railway"),
    }
    # Changes are only ever added. The newest id would not do, because it follows a clock that can be set back.
    as_of = db.session.scalar(select(func.count()).select_from(Change)), settings
    built: tuple[object, dict[str, Any]] = current_app.extensions.get("sections_pack", (None, {}))
    if built[0] != as_of:
        listed = [_section(section) for section in directory.working_sections()]
        built = current_app.extensions["sections_pack"] = as_of, versioned({"sections": listed, **settings})
    return built[1]
