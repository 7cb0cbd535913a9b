"""Taking an advice by SMS or by word."""

from typing import Any

from crewapp import typed
from crewapp.language import N_, Problem
from crewapp.rules.line import Event
from crewapp.rules.sms import Sms
from crewapp.signing.check import check_code
from crewapp.station.advice_form import ENGINE_WORKS, FREES_NOTHING, HeardForm, code_of, sms_for
from crewapp.station.fields import REMARK_LIMIT
from crewapp.station.outlook import Outlook
from crewapp.station.questions import require_meant
from crewapp.station.register import Answer, Page, Redirect, Register, Remarks, form_page, words

_TEMPLATE = "station/hearing.html"
_WORDS_KEPT = 2 * REMARK_LIMIT


def _old_news(register: Register, code: str, sms: Sms) -> Redirect | None:
    """An SMS may come twice, or after the advice itself, or after its own correction."""
    for advice in register.advices(code, sms.train) if sms.check_code else ():
        if check_code(advice.says.get("replaces", "")) == sms.check_code:
            late = N_("That SMS has been corrected since. The train is now reported at km {km}.")
            return register.after_entry(
                code, words(register, late, km=advice.says.get("engine_km", "?")), "bad"
            )
        if advice.was_heard and code_of(advice) == sms.check_code:
            return register.after_entry(code, words(register, N_("That advice is already in the register.")))
    return register.already_heard(code, sms)


def _note_recovery(register: Register, outlook: Outlook, train: str) -> Redirect:
    """It goes in the diary, and changes nothing else."""
    code, said = outlook.section.code, words(register, ENGINE_WORKS, train=train)
    register.record(code, [Event("note", outlook.now, outlook.station, apart=outlook.apart)], Remarks(said))
    return register.after_entry(code, f"{said}. {words(register, FREES_NOTHING)}")


def _filled_from_sms(register: Register, outlook: Outlook, pasted: str, page: dict[str, Any]) -> Answer:
    try:
        sms = sms_for(outlook.section, pasted)
    except Problem as problem:
        train = register.query.get("train", "")
        form = register.form(HeardForm, is_posted=False, train=train, unread=pasted[:_WORDS_KEPT])
        page["breakdown"] = outlook.breakdown(train)
        form.fill_from(page["breakdown"], outlook)
        form.ask_about_injuries(is_in_doubt=True)
        form.keep_only(rear_checked=False, is_later=False, is_another=False)
        form.ask_which_train(outlook)
        return Page(_TEMPLATE, {"form": form, "pasted": pasted, "problem": problem, **page}, 422)
    movement = outlook.state.find(sms.train)
    # A thread may also hold an advice that the register lacks, and that comes first.
    if sms.recovered and (not sms.cause or (movement and movement.trouble)):
        return _note_recovery(register, outlook, sms.train)
    if known := _old_news(register, outlook.section.code, sms):
        return known
    form = register.form(HeardForm, is_posted=False, obj=sms, sms=pasted)
    form.ask_about_injuries(is_in_doubt=not (sms.hurt or sms.check_code))
    form.keep_only(rear_checked=False, is_another=False)
    form.ask_which_train(outlook)
    form.ask_if_it_is_later(outlook.breakdown(sms.train), outlook.section)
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
    if (tapped := (register.posted or {}).get("use")) is not None:
        form.use_figure(tapped, outlook.section)
    form.check_places_against(outlook.section)
    form.ask_which_train(outlook)
    form.ask_about_injuries()
    known = outlook.breakdown(form.train.data or "")
    if register.posted is None:
        form.fill_from(known, outlook)
    form.ask_about_the_rear(known.seen_from(outlook.section, outlook.station))
    form.ask_if_it_is_later(known, outlook.section)
    form.ask_if_it_is_another(register.query.get("train", ""), outlook)
    if known.advices and not form.sms.data:
        page["submit"] = words(register, N_("Record the correction"))
    if tapped is not None:
        return Page(_TEMPLATE, {"form": form, "breakdown": known, **page})

    def take() -> Answer:
        form.require_ticked("is_another", "rear_checked")
        says, corrects = form.heard(outlook.section)
        event = form.event(outlook)
        require_meant(outlook, event, (register.posted or {}).get("means_it", ""), register.language)
        stands = outlook.breakdown(event.train)
        if form.data.get("is_later"):
            corrects = " ".join(code_of(one) for one in stands.advices if one.was_heard)
        if form.data.get("is_later") or not form.sms.data:
            says = form.with_what_stands(says, stands, outlook)
        remark = typed.tidy(form.sms.data or form.unread.data or "")[:_WORDS_KEPT]
        if event.do == "disabled" and says["engine_km"] and not remark:
            remark = f"km {says['engine_km']}"
        return register.take_heard(code, event, says | {"train": event.train}, corrects, remark=remark)

    return form_page(register, form, take, _TEMPLATE, breakdown=known, **page)
