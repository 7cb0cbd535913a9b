"""The list of sections that a phone fetches and keeps."""

from typing import Any

from crewapp.register import demo
from crewapp.register.models import Section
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
    listed = [_section(section) for section in directory.all_sections()]
    return versioned(
        {
            "sections": listed,
            "demo": demo.is_demo(),
            "control": directory.setting("control_phone"),
            "railway": directory.setting("railway"),
        }
    )
