"""The station's home, the page of each section, and handing over charge."""

from typing import Any

from crewapp.language import N_
from crewapp.rules.line import Event
from crewapp.station.diary_forms import ChargeForm
from crewapp.station.register import Answer, Page, Redirect, Refused, Register, Remarks, form_page, words
from crewapp.station.wording import EVENT_WORDS


def home(register: Register, **context: Any) -> Page:
    """Each section keeps its place however busy it is, or a hand that knows the page would tap the wrong one."""
    outlooks = sorted(register.outlooks(), key=lambda outlook: outlook.section.code)
    return Page("station/home.html", {"outlooks": outlooks, **context}, is_live=True)


def section_page(register: Register, code: str) -> Page:
    outlook = register.outlook(code)
    return Page("station/section.html", {"section": outlook.section, "outlook": outlook}, is_live=True)


def confirm(register: Register, code: str) -> Redirect:
    """After a restore: the staff and trains are as the page showed them. The query has that page's mark."""
    outlook = register.outlook(code)
    if register.posted is None:
        return register.after_entry(code)
    event = Event("confirmed", outlook.now, outlook.station, advice=register.query.get("shown", ""))
    try:
        register.record(code, [event], Remarks())
    except Refused as refused:
        why, remedy = refused.refusal.why(register.language), refused.refusal.remedy(register.language)
        return register.after_entry(code, f"{why} {remedy}", "bad")
    said = words(register, N_("Recorded: {entry}"), entry=words(register, EVENT_WORDS["confirmed"]))
    return register.after_entry(code, said) if outlook.station else Redirect("control.board", said=said)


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
