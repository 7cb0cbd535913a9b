"""Giving an authority at the desk, showing what to hand over, and printing it."""

import hashlib
from types import SimpleNamespace

from wtforms import PasswordField

from crewapp import typed
from crewapp.clock import moment_text
from crewapp.desk.book import OWN_ENTRIES, Issued, Json, Section
from crewapp.desk.rendering import render, url_for
from crewapp.desk.visit import Visit
from crewapp.language import N_, Problem
from crewapp.rules.line import Event
from crewapp.rules.line.handing import handings
from crewapp.rules.terms import System
from crewapp.station import helping
from crewapp.station.despatching import DespatchForm, as_it_came
from crewapp.station.entering import handing_on
from crewapp.station.fields import AuthorityForm, EntryForm
from crewapp.typed import as_text


class _AtTheDesk(AuthorityForm):
    pilot_code = PasswordField(
        N_("The Pilot Guard types his desk code"), filters=[typed.code], render_kw={"inputmode": "numeric"}
    )

    def fit_to_desk(self, visit: Visit, section: Section) -> None:
        # The desk cannot see what was done on another browser after it last heard.
        words = N_("No authority has been given here, on another browser or on paper, since {time}")
        self.question(
            ""
            if visit.book.has_given_authority
            else visit.words(words, time=moment_text(visit.book.told["time"]))
        )
        self.keep_only(pilot_code=section.system == System.PILOT_GUARD)

    def pilot_guard(self, section: Section) -> str:
        if "pilot_code" not in self or section.pilot_guard is None:
            return "" if "pilot_code" not in self else "?"
        number = str(section.pilot_guard["staff_number"])
        if (
            hashlib.sha256(f"{number} {self.pilot_code.data}".encode()).hexdigest()
            != section.pilot_guard["proof"]
        ):
            raise Problem(
                N_(
                    "That is not the desk code of {name}, the deputed Pilot Guard. It is on his phone’s home screen."
                ),
                name=section.pilot_guard["name"],
            )
        return number


class _DespatchForm(DespatchForm, _AtTheDesk):
    pass


class _ReliefForm(helping.ReliefForm, _AtTheDesk):
    pass


def _to_last_entry(visit: Visit, section: Section) -> Json:
    return {
        "go": url_for(
            "station.entry_page", code=section.code, seq=OWN_ENTRIES + visit.entries[-1]["made"]["number"]
        )
    }


def despatch(visit: Visit, section: Section) -> Json:
    outlook, behind = visit.outlook(section), visit.book.sections.get(visit.query.get("came_by", ""))
    came = as_it_came(visit.query.get("train", ""), reversed(behind.entries) if behind else ())
    form = visit.form(_DespatchForm, speed=str(outlook.usual_speed), data=came)
    form.fit_to(outlook)
    form.fit_to_desk(visit, section)
    # What this station sent into another section may long since have come round again.
    known = (
        (one.code, one.state.find(form.train.data or "") or one.state.waiting_as(form.train.data or ""))
        for one in visit.book.sections.values()
        if one is not section
    )
    form.question_if_in(
        [
            code
            for code, movement in known
            if movement and (movement.origin != outlook.station or movement.stage == "authorised")
        ]
    )

    def give() -> Json:
        visit.enter(section, form.event(visit.now, outlook.station, form.pilot_guard(section)))
        return _to_last_entry(visit, section)

    words = {"title": visit.words(N_("Despatch a train")), "submit": visit.words(N_("Give the authority"))}
    return visit.page(
        form,
        give,
        "station/despatch.html",
        section=section,
        outlook=outlook,
        asks_by_button="followed" in form,
        **words,
    )


def relief_paper(section: Section, engine: str) -> Issued | None:
    return next(
        (paper for paper in section.live if paper.train == engine and "assists" in paper.signed.document),
        None,
    )


def hand_over(section: Section, engine: str) -> SimpleNamespace | None:
    if (paper := relief_paper(section, engine)) is None:
        return None
    standing, says = section.standing(), paper.signed.document
    return SimpleNamespace(
        says=says,
        advice=standing.papers.get(says.get("rests_on", "")),
        correction=standing.latest_word(paper.id),
        acknowledgement=standing.acknowledgement_of(paper.id),
    )


def assist(visit: Visit, section: Section) -> Json:
    outlook, disabled, replaced = (
        visit.outlook(section),
        visit.query.get("train", ""),
        visit.query.get("in_place_of", ""),
    )
    advices, old = section.standing().advices(disabled), relief_paper(section, replaced)
    first_written = {name: as_text(value) for name, value in old.signed.document.items()} if old else {}
    form = visit.form(_ReliefForm, data={"clear_to": outlook.station} | first_written)
    form.fit_to(outlook, is_reissue=bool(replaced))
    form.fit_to_desk(visit, section)
    if visit.posted is None:
        form.fill_from(advices)

    def give() -> Json:
        event, written = form.event(outlook, disabled, form.pilot_guard(section)), form.particulars()
        particulars = (
            written
            | helping.end_met(outlook, disabled, advices)
            | helping.links(advices, written)
            | (helping.in_place_of(old.id, old.signed.document, written) if old else {})
        )
        if replaced:
            visit.enter(section, Event("withdraw", visit.now, outlook.station, replaced))
        visit.enter(section, event, particulars, advices_seen=[advice.digest for advice in advices])
        return _to_last_entry(visit, section)

    waiting = [
        (SimpleNamespace(section_code=section.code, **one), one["says"])
        for one in section.waiting_advices
        if one["id"] in outlook.state.unsettled
    ]
    title = (
        visit.words(N_("Reissue the paper for {train}"), train=replaced)
        if replaced
        else visit.words(N_("Send help to train {train}"), train=disabled)
    )
    return visit.page(
        form,
        give,
        "station/relief.html",
        section=section,
        briefing=SimpleNamespace(advices=advices),
        others=waiting,
        unshown=0,
        title=title,
        submit=visit.words(N_("Give the authority")),
    )


def entry_page(visit: Visit, section: Section, seq: str) -> Json:
    outlook, entry = (
        visit.outlook(section),
        next((one for one in reversed(section.entries) if str(one.seq) == seq), None),
    )
    if entry is None:
        return {"go": url_for("station.section_page", code=section.code)}
    waiting = outlook.state.waiting if entry.seq == outlook.latest_grant else None
    papers = [paper for paper in section.papers if paper.entry_seq == entry.seq]
    for paper in papers:
        paper.prints |= paper.id in visit.printed
    page = render(
        "station/entry.html",
        may_write_by_hand=True,
        section=section,
        entry=entry,
        papers=papers,
        waiting=waiting,
        handings=handings(section.rules.system, waiting, "double_headed" in entry.says["event"])
        if waiting
        else [],
        may_start=outlook.may_start,
        departure=visit.form(EntryForm),
        handing_on=handing_on(section, waiting) if waiting else "",
        relief=hand_over(section, waiting.train) if waiting else None,
    )
    return {"html": page}


def paper_pdf(visit: Visit, paper_id: str) -> Json:
    """Only its first print from the page that hands it over is the original."""
    paper = next(
        (
            paper
            for section in visit.book.sections.values()
            for paper in section.papers
            if paper.id == paper_id
        ),
        None,
    )
    if paper is None:
        return {"go": url_for("station.home")}
    is_original = (
        visit.posted is not None
        and paper.status == "issued"
        and not (paper.prints or paper.id in visit.printed)
    )
    printed = render(
        "desk/paper.html",
        paper=paper,
        railway=visit.book.railway,
        copy=not is_original,
        standing=paper.section.standing(),
    )
    return {
        "print": printed,
        "original": paper.id if is_original else None,
        "go": url_for("station.entry_page", code=paper.section.code, seq=paper.entry_seq),
    }
