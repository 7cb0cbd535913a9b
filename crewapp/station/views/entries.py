"""The short entries of the register, and putting one right."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from crewapp import typed
from crewapp.language import N_
from crewapp.rules.line import Accepted, Event, judge
from crewapp.station.diary_forms import AGAIN, RESTED_ON, MistakeForm
from crewapp.station.entry_form import TICKET_AND_STAFF, ShortEntryForm
from crewapp.station.entry_pages import ENTRY_PAGES, WARN_ITS_DRIVER, page_for
from crewapp.station.fields import checked
from crewapp.station.papers import number_of
from crewapp.station.questions import require_meant
from crewapp.station.register import (
    Answer,
    NotAllowed,
    NotFound,
    Redirect,
    Register,
    Remarks,
    form_page,
    words,
)
from crewapp.station.staff_note import with_note
from crewapp.station.wording import event_of

_LOOK_BACK = 200
_TRAIN_IN_ADDRESS = 20


def _missed_train(register: Register, code: str, station: str, ticket: Mapping[str, Any]) -> str:
    """A warning, if the scanned ticket names a train in front that was not the last to come in."""
    if "ahead" not in ticket or "serial" not in ticket:
        return ""
    arrivals = (event_of(entry) for entry in register.entries(code, _LOOK_BACK) if entry.do == "arrive")
    if next((event.train for event in arrivals if event.station == station), None) == ticket["ahead"]:
        return ""
    return words(
        register,
        N_("The ticket says that train {train} was in front. If it has come, record it first."),
        train=ticket["ahead"],
    )


def enter(register: Register, code: str, do: str) -> Answer:
    outlook, scanned = register.outlook(code), register.scanned
    train = typed.tidy(register.query.get("train"))[:_TRAIN_IN_ADDRESS]
    if do not in ENTRY_PAGES:
        raise NotFound
    if do in ("depart", "withdraw") and outlook.state.waiting_as(train) and not outlook.may_start:
        raise NotAllowed
    if do == "train_is_out" and not outlook.state.find(train):
        return register.after_entry(code)
    says = scanned.document if scanned else {}
    holds = TICKET_AND_STAFF if says.get("staff_in_rear") else says.get("kind")
    form = register.form(ShortEntryForm, data={"train": says.get("train"), "holds": holds, "assists": "no"})
    form.pilot_guard.validators = [checked(register.require_guard, required=True)]
    # The other end will rely on the staff's sending. A desk may not know what has happened since its authority.
    needs_caution = do == "staff_sent" or (do == "depart" and register.is_desk and outlook.may_start)
    had_left = do == "depart" and "had_left" in register.query and outlook.may_have_left(train)
    caution = register.caution(code) if needs_caution else ""
    form.fit_to(do, outlook, train, caution=caution, had_left=had_left)
    form.keep_only(
        happened_at=not register.is_desk,
        pilot_name=register.is_desk,
        pilot_code=register.is_desk,
        brought=not scanned,
    )
    handed = register.hand_over(code, train) if "acknowledged_by" in form else None
    if handed and handed.acknowledgement and register.posted is None:
        form.acknowledged_by.data = handed.acknowledgement.says.get("name")

    def record() -> Answer:
        event = form.event()
        remarks = Remarks(
            form.remarks(),
            form.request_id.data,
            late=bool(form.data.get("happened_at")),
            deputed=form.deputed(),
        )
        if scanned and do == "staff_received":
            event = with_note(event, says, outlook, register.entries(code, _LOOK_BACK))
        elif scanned and do == "arrive":
            number = number_of(says["station"], says["kind"], says["serial"], says.get("desk", ""))
            remark = " · ".join(filter(None, (number, remarks.remark)))
            remarks = replace(remarks, remark=remark, gives_up=scanned.digest)
        if not remarks.late:
            require_meant(outlook, event, (register.posted or {}).get("means_it", ""), register.language)
        recorded = register.record(code, [event, *form.entries_after(event)], remarks)
        if do == "staff_lost":
            return Redirect("station.entry_page", {"code": code, "seq": recorded.seq})
        if had_left and outlook.state.waiting_as(train):
            return register.after_entry(code, f"{form.recorded()}. {words(register, WARN_ITS_DRIVER)}", "bad")
        return register.after_entry(code, form.recorded())

    page = page_for(do, outlook, train)
    return form_page(
        register,
        form,
        record,
        "station/enter.html",
        section=outlook.section,
        page=page,
        outlook=outlook,
        do=do,
        had_left=had_left,
        is_late="late" in register.query,
        station=outlook.section.far_code if outlook.is_starting_back(do, train) else outlook.station,
        train=train,
        relief=handed,
        warning=_missed_train(register, code, outlook.station, says),
        title=words(register, page.title),
        submit=words(register, N_("Record")),
    )


def take_back(register: Register, code: str, seq: int) -> Answer:
    outlook = register.outlook(code)
    entry = next((one for one in outlook.can_take_back() if one.seq == seq), None)
    mistake = outlook.mistake_in(entry) if entry else None
    if entry is None or mistake is None:
        return register.after_entry(
            code, words(register, N_("That entry can no longer be taken back.")), "bad"
        )
    event = Event("take_back", outlook.now, outlook.station, mistake.entry.train, apart=outlook.apart)
    refusal = outlook.refusal_of(replace(event, mistake=mistake))
    mistake = replace(mistake, on_word=bool(refusal and refusal.code == "relief-unknown"))
    form = register.form(MistakeForm)
    form.fit_to(mistake.entry, needs_word=mistake.on_word)
    outcome = judge(outlook.section.rules, outlook.state, replace(event, mistake=mistake))

    def record() -> Answer:
        complete = form.complete_instead(mistake.entry)
        instead = None if complete is None else replace(mistake.entry, complete=complete)
        meant = replace(mistake, instead=instead)
        remarks = Remarks(form.remarks(), form.request_id.data)
        answer = (register.posted or {}).get("means_it", "")
        require_meant(outlook, replace(event, mistake=meant), answer, register.language)
        if register.take_back(entry, meant, remarks).state.irregular and not outlook.state.irregular:
            return register.after_entry(code, words(register, RESTED_ON), "bad")
        if form.data.get("wrong") == AGAIN:
            said = words(
                register, N_("Taken back. If the train is not yet recorded in, record it as it really came.")
            )
            return Redirect("station.section_page", {"code": code}, said)
        if mistake.entry.do == "depart" and mistake.before.waiting:
            unused = N_(
                "Taken back. Its authority still stands: withdraw that too if the train is not to go."
            )
            return register.after_entry(code, words(register, unused))
        what = words(register, N_("Entry taken back"))
        return register.after_entry(code, words(register, N_("Recorded: {entry}"), entry=what))

    return form_page(
        register,
        form,
        record,
        "station/mistake.html",
        section=outlook.section,
        entry=entry,
        after=outcome.state if isinstance(outcome, Accepted) else None,
        title=words(register, N_("Take back or correct an entry")),
        submit=words(register, N_("Record")),
    )
