"""The register as the server keeps it, for the station's views, and their answers as HTTP."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, cast

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from crewapp.clock import moment_text
from crewapp.language import N_, Problem
from crewapp.register.breakdowns import heard_advices, incidents, relief
from crewapp.register.database import db
from crewapp.register.desks import presence
from crewapp.register.line import authorities, books, ledger, log, mistakes, paper_book, verification
from crewapp.register.line.ledger import Extras
from crewapp.register.models import Authority, Entry, Person, Section
from crewapp.register.office import directory
from crewapp.register.site import now
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event
from crewapp.rules.line.events import Mistake
from crewapp.rules.sms import Sms
from crewapp.rules.terms import Role
from crewapp.signing.payload import as_json
from crewapp.station.register import (
    ALREADY_RECORDED,
    Answer,
    FormT,
    NotAllowed,
    NotFound,
    Recorded,
    Redirect,
    Remarks,
    Scanned,
    WaitingAdvice,
    after_repeating,
    answer_once,
    request_id_of,
)
from crewapp.station.wording import Logged
from crewapp.web.access import acting_station, as_pilot_guard, me, my_role, own_section
from crewapp.web.forms import Form
from crewapp.web.station.outlook import Outlook
from crewapp.web.templating import _, language


@cache
def _with_csrf(kind: type) -> type:
    return type(kind.__name__, (kind, Form), {})


def _genuine(text: str) -> Scanned:
    verdict = verification.verify(text)
    if not verdict["genuine"]:
        abort(400)
    return Scanned(text, verdict["digest"], verdict["document"], verdict["signature"])


class ServerRegister:
    """Implements `station.register.Register`."""

    is_desk = False

    def __init__(self) -> None:
        self.language = language()
        self.query: Mapping[str, str] = request.args
        self.posted: Mapping[str, str] | None = request.form if request.method == "POST" else None
        has_note = (request.view_args or {}).get("do") == "staff_received" and "note" in request.args
        self.scanned = _genuine(request.args["note"]) if has_note else None
        self._section: Callable[[str], Section] = cache(own_section)

    def form(self, kind: type[FormT], *, is_posted: bool = True, **given: Any) -> FormT:
        return cast(FormT, _with_csrf(kind)(**given, **({} if is_posted else {"formdata": None})))

    def outlook(self, code: str) -> Outlook:
        section = self._section(code)
        return Outlook.of(section, acting_station(section))

    def outlooks(self) -> list[Outlook]:
        if my_role() == Role.PILOT_GUARD:
            own = directory.deputed_to(me().staff_number)
        else:
            own = directory.working_sections(me().station_code or "")
        return [Outlook.of(section, acting_station(section)) for section in own]

    def entries(self, code: str, count: int) -> list[Entry]:
        return books.judged_entries(self._section(code).code, count)

    def entry(self, code: str, seq: int) -> Entry | None:
        return db.session.get(Entry, (code, seq))

    def papers_of(self, entry: Logged) -> list[Authority]:
        return authorities.of_entry(cast(Entry, entry))

    def sections_with(self, train: str) -> list[str]:
        return [section.code for section in directory.sections_with(train)]

    def advices(self, code: str, train: str) -> list[Paper]:
        return relief.Briefing.of(code, train).advices

    def waiting_advices(self, code: str) -> list[WaitingAdvice]:
        held = incidents.listed(None, ("unsettled",), len(self._section(code).state.unsettled), code)
        return [
            WaitingAdvice(one.id, code, one.opened_at, as_json(incidents.advice_of(one) or {}))
            for one in held
        ]

    def hand_over(self, code: str, engine: str) -> relief.HandOver | None:
        return relief.handed_to(code, engine)

    def caution(self, code: str) -> str:
        silent = presence.silent_at(acting_station(self._section(code)))
        if silent is None:
            return ""
        return _(
            "This station’s desk has not been heard since {time}, and may hold entries that are not shown here. I have checked that it holds none",
            time=moment_text(silent.heard_at),
        )

    def pilot_guard(self, code: str, desk_code: str) -> str:
        return as_pilot_guard(self._section(code))

    def require_guard(self, staff_number: str) -> None:
        person = db.session.get(Person, staff_number)
        if not (person and person.active and person.role in (Role.PILOT_GUARD, Role.GUARD)):
            raise Problem(N_("No Guard or Pilot Guard has the staff number {number}."), number=staff_number)

    def already_heard(self, code: str, sms: Sms) -> Redirect | None:
        record = heard_advices.already_here(sms.check_code, sms.train)
        said = _("That advice is already in the register.")
        return (
            Redirect("station.incident_page", {"incident_id": record.filed_under}, said) if record else None
        )

    def already_recorded(self, request_id: str) -> Redirect | None:
        if request.endpoint == "station.take_advice" and (advice := heard_advices.taken_by(request_id)):
            said = _(ALREADY_RECORDED, entry=_("Advice of disablement"))
            return Redirect(
                "station.incident_page", {"incident_id": advice.filed_under or advice.incident_id}, said
            )
        entry = ledger.made_by(request_id)
        return after_repeating(self, entry) if entry else None

    def after_entry(self, code: str, said: str = "", tone: str = "good") -> Redirect:
        return Redirect("station.section_page", {"code": code}, said, tone)

    def _recorded(self, entry: Entry) -> Recorded:
        return Recorded(entry.seq, self._section(entry.section_code).state)

    def _remind_of_the_desk(self, station: str) -> None:
        if presence.silent_at(station):
            flash(
                _(
                    "This station’s desk has not heard of this. If it is used with no link, enter it there too."
                ),
                "bad",
            )

    def record(self, code: str, events: Sequence[Event], remarks: Remarks) -> Recorded:
        if (
            events[0].do == "authorise"
            and not remarks.late
            and self._section(code).state.staff.place == "lost"
        ):
            presence.require_manuscript_allowed(events[0].station)
        extras = Extras(remarks.remark, remarks.late, remarks.paper_numbers, gives_up=remarks.gives_up)
        enter = paper_book.record if remarks.late else ledger.record
        entry = enter(code, events, me(), extras, remarks.request_id)
        if events[0].do in ("disabled", "line_unfit", "obstruct"):
            self._remind_of_the_desk(events[0].station)
        return self._recorded(entry)

    def send_help(
        self, code: str, event: Event, written: dict[str, Any], mark: str, in_place_of: str, remarks: Remarks
    ) -> Recorded:
        return self._recorded(
            relief.send(
                code, event, me(), written, mark=mark, in_place_of=in_place_of, request_id=remarks.request_id
            )
        )

    def take_heard(
        self, code: str, event: Event, says: dict[str, Any], corrects: str, *, remark: str = ""
    ) -> Redirect:
        incident_id = heard_advices.take(
            code, says, me(), corrects, event=event, request_id=request_id_of(self), remark=remark
        )
        self._remind_of_the_desk(event.station)
        return Redirect("station.incident_page", {"incident_id": incident_id})

    def take_back(self, entry: Logged, mistake: Mistake, remarks: Remarks) -> Recorded:
        complete = mistake.instead.complete if mistake.instead else None
        return self._recorded(
            mistakes.take_back(
                cast(Entry, entry), me(), remarks.remark, complete=complete, request_id=remarks.request_id
            )
        )

    def hand_over_charge(self, successor: str) -> Redirect:
        station = me().station_code or ""

        def work() -> None:
            sections, request_id = (
                [log.lock(one.code) for one in directory.working_sections(station)],
                request_id_of(self),
            )
            for section in () if ledger.made_by(request_id) else sections:
                event = Event("hand_over_charge", now(), station)
                ledger.enter(
                    section, event, me(), Extras(successor), request_id if section is sections[0] else None
                )

        log.transact(work)
        return Redirect("station.book", {"station": station, "which": "diary"})


def respond(view: Callable[..., Answer], *arguments: object, **context: object) -> ResponseReturnValue:
    register = ServerRegister()
    try:
        answer = answer_once(register, lambda: view(register, *arguments, **context))
    except NotAllowed:
        abort(403)
    except NotFound:
        abort(404)
    if isinstance(answer, Redirect):
        if answer.said:
            flash(answer.said, answer.tone)
        return redirect(url_for(answer.endpoint, **answer.values), 303)
    return render_template(answer.template, **answer.context), answer.status
