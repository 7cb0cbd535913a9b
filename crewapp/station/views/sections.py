"""The station's home, the page of each section, and handing over charge."""

from typing import Any

from crewapp.language import N_
from crewapp.station.diary_forms import ChargeForm
from crewapp.station.register import Answer, Page, Register, form_page, words


def home(register: Register, **context: Any) -> Page:
    """On a phone the sections stand one under another, so the busiest comes first."""
    outlooks = sorted(register.outlooks(), key=lambda outlook: outlook.urgency)
    return Page("station/home.html", {"outlooks": outlooks, **context}, is_live=True)


def section_page(register: Register, code: str) -> Page:
    outlook = register.outlook(code)
    return Page("station/section.html", {"section": outlook.section, "outlook": outlook}, is_live=True)


def hand_over_charge(register: Register) -> Answer:
    form = register.form(ChargeForm)
    return form_page(
        register,
        form,
        lambda: register.hand_over_charge(form.successor()),
        "station/charge.html",
        outlooks=register.outlooks(),
        title=words(register, N_("Hand over charge")),
        submit=words(register, N_("Record")),
    )
