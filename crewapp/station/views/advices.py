"""Taking an advice by SMS or by word."""

from typing import Any

from crewapp.language import N_, Problem
from crewapp.station.hearing import HeardForm, sms_for
from crewapp.station.outlook import Outlook
from crewapp.station.register import Answer, Page, Register, form_page, words

_TEMPLATE = "station/hearing.html"


def _filled_from_sms(register: Register, outlook: Outlook, pasted: str, page: dict[str, Any]) -> Answer:
    try:
        sms = sms_for(outlook.section, pasted)
    except Problem as problem:
        form = register.form(HeardForm, is_posted=False)
        form.ask_which_train(outlook)
        return Page(_TEMPLATE, {"form": form, "pasted": pasted, "problem": problem, **page}, 422)
    if known := register.already_heard(outlook.section.code, sms):
        return known
    form = register.form(HeardForm, is_posted=False, obj=sms, sms=pasted)
    form.ask_which_train(outlook)
    return Page(_TEMPLATE, {"form": form, "sms": sms, **page})


def take_advice(register: Register, code: str) -> Answer:
    outlook = register.outlook(code)
    page = {
        "section": outlook.section,
        "title": words(register, N_("Take an advice by SMS or by word")),
        "submit": words(register, N_("Report it disabled")),
    }
    if (pasted := (register.posted or {}).get("pasted")) is not None:
        return _filled_from_sms(register, outlook, pasted, page)
    form = register.form(HeardForm, train=register.query.get("train"))
    form.check_places_against(outlook.section)
    form.ask_which_train(outlook)

    def take() -> Answer:
        says, corrects = form.heard(outlook.section)
        return register.take_heard(code, form.event(outlook), says, corrects)

    return form_page(register, form, take, _TEMPLATE, **page)
