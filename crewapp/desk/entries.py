"""The desk's way to the short entries, and those that only it has a page for."""

from crewapp.desk.book import Section
from crewapp.desk.calls import Shown
from crewapp.desk.page_templates import render, url_for
from crewapp.desk.register import respond
from crewapp.desk.visit import Visit
from crewapp.language import N_
from crewapp.rules.line import Event
from crewapp.rules.line.events import Do
from crewapp.station.fields import REMARK_LIMIT, EntryForm, text_field
from crewapp.station.place_form import PARTICULARS
from crewapp.station.register import Answer, Register, Remarks, form_page, words
from crewapp.station.views import entries, sections

HOME = url_for("station.home")


class _SettlingForm(EntryForm):
    reason = text_field(N_("Reason or details"), REMARK_LIMIT)


def _settle(register: Register, code: str) -> Answer:
    """Matches a waiting advice to the train in the query, or dismisses it. On the pages that is done from its incident."""
    form, outlook = register.form(_SettlingForm), register.outlook(code)
    settled = Event("advice_settled", outlook.now, outlook.station, advice=register.query.get("advice", ""))
    says = next((one.says for one in register.waiting_advices(code) if one.id == settled.advice), {})
    train = register.query.get("train", "") if says else ""

    def record() -> Answer:
        answer, reason = register.after_entry(code), form.reason.data or ""
        if train:
            kept = (*PARTICULARS, "hurt", "beside", "empty_posts")
            heard = {name: says[name] for name in kept if name in says}
            heard |= {"train": train, "source": says.get("source", "unsigned-advice")}
            disabled = Event("disabled", outlook.now, outlook.station, train)
            answer = register.take_heard(code, disabled, heard, "", remark=reason)
        register.record(code, [settled], Remarks(f"→ {train} · {reason}" if train else reason))
        return answer

    title = N_("This advice is about train {train}") if train else N_("Dismiss this advice")
    return form_page(
        register,
        form,
        record,
        "form.html",
        section=outlook.section,
        title=words(register, title, train=train),
        submit=words(register, N_("Record")),
    )


def enter(visit: Visit, section: Section, do: Do) -> Shown:
    if do == "advice_settled":
        return respond(_settle, visit, section.code)
    return respond(entries.enter, visit, section.code, do)


def take_back(visit: Visit, section: Section, seq: str) -> Shown:
    return respond(entries.take_back, visit, section.code, int(seq))


def hand_over_charge(visit: Visit) -> Shown:
    return respond(sections.hand_over_charge, visit)


def loss_report(visit: Visit, section: Section, seq: str) -> Shown:
    """An entry gets another number once the server has it, so the latest loss stands in for one that has gone."""
    losses = [entry for entry in section.entries if entry.do == "staff_lost"]
    if not losses:
        return {"go": HOME}
    entry = next((one for one in losses if one.seq == int(seq)), losses[-1])
    return {
        "print": render("desk/paper.html", section=section, loss=entry.says),
        "go": url_for("station.entry_page", code=section.code, seq=entry.seq),
    }


def staff_note(visit: Visit, section: Section) -> Shown:
    note = next(
        (entry.says.get("note") for entry in reversed(section.entries) if entry.do == "staff_sent"), None
    )
    if note is None or not visit.outlook(section).may_send_a_note:
        return {"go": HOME}
    if visit.posted is None:
        return {"html": render("station/note.html", section=section, note=note)}
    return {"print": render("desk/paper.html", section=section, note=note), "go": HOME}
