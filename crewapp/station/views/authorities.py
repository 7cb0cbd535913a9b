"""Giving an authority to a train or an assisting engine, and showing what to hand over."""

from collections.abc import Mapping
from typing import Any

from crewapp.language import N_
from crewapp.rules.line import Event
from crewapp.rules.line.damage import DAMAGING_CAUSES
from crewapp.rules.line.hand_overs import handings
from crewapp.rules.terms import System
from crewapp.signing.fields import field_label
from crewapp.station import relief_form
from crewapp.station.breakdown import Breakdown, nearer_place
from crewapp.station.despatch_form import DespatchForm, LateDespatchForm, as_it_came
from crewapp.station.duty_code import duty_code
from crewapp.station.entry_form import handing_on
from crewapp.station.fields import AuthorityForm, EntryForm, read_moment
from crewapp.station.outlook import Outlook
from crewapp.station.papers import bearings
from crewapp.station.register import (
    Answer,
    NotAllowed,
    NotFound,
    Page,
    Redirect,
    Register,
    Remarks,
    form_page,
    words,
)
from crewapp.station.wording import EVENT_WORDS, event_of
from crewapp.typed import as_text

_LOOK_BACK = 50
_MOST_ADVICES_SHOWN = 20


def _to_entry(code: str, seq: int) -> Redirect:
    return Redirect("station.entry_page", {"code": code, "seq": seq})


def _fit_to_giver(register: Register, form: AuthorityForm, outlook: Outlook) -> None:
    form.question(register.caution(outlook.section.code))
    form.keep_only(pilot_code=register.is_desk and outlook.section.system == System.PILOT_GUARD)


def despatch(register: Register, code: str) -> Answer:
    outlook, behind = register.outlook(code), register.query.get("came_by")
    came = as_it_came(register.query.get("train", ""), register.entries(behind, _LOOK_BACK) if behind else ())
    form = register.form(DespatchForm, speed=str(outlook.usual_speed), data=came)
    form.fit_to(outlook)
    _fit_to_giver(register, form, outlook)
    form.question_if_in([other for other in register.sections_with(form.train.data or "") if other != code])

    def give() -> Answer:
        giver = register.pilot_guard(code, form.data.get("pilot_code", ""))
        event = form.event(outlook.now, outlook.station, giver)
        return _to_entry(code, register.record(code, [event], Remarks(request_id=form.request_id.data)).seq)

    return form_page(
        register,
        form,
        give,
        "station/despatch.html",
        section=outlook.section,
        outlook=outlook,
        title=words(register, N_("Despatch a train")),
        submit=words(register, N_("Give the authority")),
        asks_by_button="followed" in form,
    )


def late_despatch(register: Register, code: str) -> Answer:
    outlook = register.outlook(code)
    form = register.form(LateDespatchForm, speed=str(outlook.usual_speed))
    form.keep_only(is_here=False, caution=False, pilot_code=False)
    form.fit_to(outlook)

    def enter() -> Answer:
        given_at, left_at = (
            read_moment(one.data or "", outlook.now) for one in (form.given_at, form.left_at)
        )
        given = form.event(given_at, outlook.station, outlook.state.pilot_guard)
        numbers = tuple(filter(None, map(str.strip, (form.paper_numbers.data or "").split(","))))
        remarks = Remarks(request_id=form.request_id.data, late=True, paper_numbers=numbers)
        register.record(code, [given, Event("depart", left_at, outlook.station, given.train)], remarks)
        said = words(register, N_("Recorded: {entry}"), entry=words(register, EVENT_WORDS["depart"]))
        return register.after_entry(code, said)

    return form_page(
        register,
        form,
        enter,
        "station/despatch.html",
        section=outlook.section,
        outlook=outlook,
        title=words(register, N_("Enter a despatch from the paper book")),
        submit=words(register, N_("Record as a late entry")),
    )


def _as_first_written(register: Register, outlook: Outlook, engine: str) -> dict[str, Any]:
    code = outlook.section.code
    grant, handed = register.entry(code, outlook.latest_grant or 0), register.hand_over(code, engine)
    written = {name: as_text(value) for name, value in handed.says.items()} if handed else {}
    return written | {"train": engine, "escort": grant and event_of(grant).escort}


def _nearer_place(register: Register, outlook: Outlook, train: str, believed: Mapping[str, Any]) -> str:
    """From an advice about this very train that is still waiting. Nobody has vouched for it, but it may be true."""
    waiting = (
        one.says for one in register.waiting_advices(outlook.section.code) if one.says.get("train") == train
    )
    return (
        nearer_place(outlook.section, outlook.station, believed, waiting) if outlook.state.unsettled else ""
    )


def assist(register: Register, code: str) -> Answer:
    """With `in_place_of` in the query, it writes that engine's unused paper again."""
    outlook = register.outlook(code)
    disabled, replaced = register.query.get("train", ""), register.query.get("in_place_of", "")
    waiting, breakdown = outlook.state.waiting_as(replaced), outlook.breakdown(disabled)
    advices = breakdown.advices
    if waiting and not (outlook.may_start and waiting.assists):
        raise NotAllowed
    first_written = _as_first_written(register, outlook, replaced) if waiting else {}
    form = register.form(relief_form.ReliefForm, data={"clear_to": outlook.station} | first_written)
    form.fit_to(outlook, is_reissue=bool(replaced))
    _fit_to_giver(register, form, outlook)
    has_no_engine = (target := outlook.state.find(disabled)) and target.trouble == "incomplete"
    if has_no_engine:
        form.engine_km.label.text = field_label({"cause": "parted"}, "engine_km")

    def fill_from(known: Breakdown) -> None:
        believed = known.seen_from(outlook.section, outlook.station)
        if has_no_engine and believed.get("cause") not in DAMAGING_CAUSES:
            believed = believed | {"cause": "parted"}
        form.fill_from(known.advices, relief_form.mark_of(known.advices), believed=believed)

    if register.posted is None:
        fill_from(breakdown)
    form.ask_which_way(outlook, disabled, advices)
    end_met = (
        {"meets": form.meets.data or None}
        if "meets" in form
        else relief_form.end_met(outlook, disabled, advices)
    )
    form.ask_about_the_ends(
        disabled, bearings(outlook.section, outlook.state, outlook.station, disabled) | end_met
    )

    if nearer := _nearer_place(register, outlook, disabled, form.data):
        form.advices_seen.label.text = words(
            register,
            N_("I have given the nearest place where it may be, or have found out that it is not at km {km}"),
            km=nearer,
        )

    def give() -> Answer:
        event = form.event(outlook, disabled, register.pilot_guard(code, form.data.get("pilot_code", "")))
        written = form.particulars() | end_met | relief_form.injuries(breakdown.says)
        remarks = Remarks(request_id=form.request_id.data)
        try:
            given = register.send_help(code, event, written, form.advice_mark.data or "", replaced, remarks)
        except relief_form.AdviceChanged:
            fill_from(outlook.breakdown(disabled))
            form.forget_what_was_checked()
            raise
        return _to_entry(code, given.seq)

    # Those about a train that is really out come first, so that a flood cannot bury them.
    others = sorted(
        register.waiting_advices(code), key=lambda one: not outlook.state.find(one.says.get("train", ""))
    )
    title = N_("Reissue the paper for {train}") if replaced else N_("Send help to train {train}")
    return form_page(
        register,
        form,
        give,
        "station/relief.html",
        section=outlook.section,
        advices=advices,
        breakdown=breakdown,
        nearer=nearer,
        others=others[:_MOST_ADVICES_SHOWN],
        unshown=len(others) - _MOST_ADVICES_SHOWN,
        title=words(register, title, train=replaced or disabled),
        submit=words(register, N_("Give the authority")),
    )


def entry_page(register: Register, code: str, seq: int) -> Page:
    outlook, entry = register.outlook(code), register.entry(code, seq)
    if entry is None:
        raise NotFound
    # Old instructions to hand something over would mislead, so they show only while that authority is unused.
    waiting = outlook.state.waiting if seq == outlook.latest_grant else None
    context = {
        "section": outlook.section,
        "outlook": outlook,
        "entry": entry,
        "papers": register.papers_of(entry),
        "waiting": waiting,
        "may_start": outlook.may_start,
        "departure": register.form(EntryForm),
        "must_confirm": register.is_desk and register.caution(code),
    }
    if waiting:
        relief = register.hand_over(code, waiting.train) if waiting.assists else None
        destination = outlook.section.rules.other_end(waiting.origin)
        context |= {
            "handings": handings(outlook.section.rules.system, waiting, event_of(entry).double_headed),
            "handing_on": handing_on(outlook.section, waiting),
            "duty_code": duty_code(outlook.section.code, destination, waiting.train, is_goods=waiting.goods),
            "relief": relief,
            "nearer": relief and _nearer_place(register, outlook, waiting.assists, relief.says),
        }
    return Page("station/entry.html", context, is_live=True)
