"""What an inquiry asks first about an incident: what happened, who was there, and how long each stage took."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from crewapp.clock import moment_text
from crewapp.documents import incident_timeline, phone_times
from crewapp.documents.crew_sentences import facts_set_by, is_heard
from crewapp.documents.incident_timeline import Line, may_have_been_until, party_name
from crewapp.documents.phone_times import Timed
from crewapp.language import N_, translate
from crewapp.register.alarms.alarm_kinds import AlarmKind
from crewapp.register.alarms.answers import answers_to
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.dossier import Dossier, gather
from crewapp.register.breakdowns.incident_alarms import alarms_of
from crewapp.register.breakdowns.stored_papers import believed_of
from crewapp.register.line import log
from crewapp.register.models import Entry
from crewapp.rules.chain.papers import CREW, RELIEF_PAPERS, REPORTS
from crewapp.rules.terms import Role
from crewapp.station.breakdown import urgent_in
from crewapp.station.wording import (
    NONE_NEEDED,
    field_text,
    happened_at,
    km_text,
    label,
    or_unknown,
    taken_back,
)

_NOT_RECORDED = N_("Not recorded")
_OF_THE_BREAKDOWN = (
    AlarmKind.ADVICE,
    AlarmKind.UNVERIFIED,
    AlarmKind.BREAKDOWN,
    AlarmKind.ROLLING,
    AlarmKind.CORRECTION,
)
_moment = or_unknown(moment_text)


@dataclass(frozen=True, order=True)
class _Moment:
    at: int
    is_doubtful: bool = False


@dataclass(frozen=True)
class Stage:
    name: str
    # Both are empty if it was not recorded, and `remark` then says so.
    at: int | None
    minutes: int | None
    is_doubtful: bool
    remark: str


def _first_of(records: Iterable[Timed]) -> _Moment | None:
    """Anyone can write an unsigned record, so one counts only where no signed one does, and is marked."""
    first = min(records, key=lambda one: (not one.paper.signer, one.at), default=None)
    return _Moment(first.at, first.is_doubtful or not first.paper.signer) if first else None


def _moment_of(entry: Entry | None) -> _Moment | None:
    return _Moment(happened_at(entry), bool(may_have_been_until(entry))) if entry else None


def _station_of(entry: Entry) -> str:
    return str(log.body_of(entry)["event"].get("station", ""))


class Inquiry:
    """Everything is read from the statements that still stand, so a correction reaches all of it."""

    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.incident = dossier, dossier.incident
        is_matched = self.incident.status in ("open", "closed")
        self.believed = dossier.breakdown if is_matched else believed_of(self.incident)
        self.closed_at, self.outcome = incidents.closed_at(self.incident), incidents.outcome_of(self.incident)
        self._timed = phone_times.timed(dossier)
        self._records = [one for one in self._timed if not one.is_void]
        wrong = taken_back(dossier.all_entries)
        self._entries = [entry for entry in dossier.all_entries if entry not in wrong]
        self._alarms = alarms_of(dossier)
        self._answers = answers_to(alarm.id for alarm in self._alarms)

    def timeline(self, language: str) -> list[Line]:
        return incident_timeline.lines(self.dossier, self._timed, self._alarms, self._answers, language)

    def _made(self, *kinds: str, train: str | None = None) -> list[Entry]:
        return [one for one in self._entries if one.do in kinds and train in (None, one.present_train)]

    def _advised(self, name: str) -> Any:
        return next((one.says[name] for one in self.believed.reports if name in one.says), None)

    @cached_property
    def _stop(self) -> _Moment | None:
        """A paper carries the time of the stop, which its writer can correct. Else it is his first answer's."""
        stated = {
            one.paper.record.kid: Timed(
                one.paper, one.at - (says["at"] - says["stopped_at"]), one.is_doubtful, False
            )
            for one in self._records
            if "stopped_at" in (says := one.paper.document)
        }
        steps = (one for one in self._records if one.paper.record.kind == "step")
        return _first_of([*stated.values(), *(one for one in steps if one.paper.record.kid not in stated)])

    @cached_property
    def _report(self) -> _Moment | None:
        """Even one that was taken back, because it blocked the section and rang."""
        return _moment_of(next(iter(self.dossier.entries), None))

    @property
    def start(self) -> _Moment | None:
        return self._stop or self._report

    def counted_from(self, language: str) -> str:
        words = (
            N_("Minutes are counted from the stop, as the crew’s phone recorded it.")
            if self._stop
            else N_("The time of the stop was not recorded, so minutes are counted from the first report.")
        )
        doubt = N_("(?) marks a time from a doubtful clock or an unverified record.")
        is_marked = any(stage.is_doubtful for stage in self.stages(language))
        return " ".join(translate(one, language) for one in (words, doubt)[: 1 + is_marked])

    def _established(self, fact: str, value: str) -> _Moment | None:
        """When a phone first recorded it, unless that phone later said otherwise."""
        since: dict[str, Timed] = {}
        for one in self._records:
            said = facts_set_by(one.paper.document).get(fact)
            if said == value:
                since.setdefault(one.paper.record.kid, one)
            elif said:
                since.pop(one.paper.record.kid, None)
        return _first_of(since.values())

    @cached_property
    def _help(self) -> tuple[Entry, Entry] | None:
        """The authority and the departure of the first assisting engine that left."""
        for left in self._made("depart"):
            given = self._made("assist", train=left.present_train)
            if earlier := [one for one in given if happened_at(one) <= happened_at(left)]:
                return earlier[-1], left
        return None

    @cached_property
    def _line_free(self) -> _Moment | None:
        """Damage, or another breakdown, may hold the line long after the train is out."""
        holds = self._made("line_unfit", "line_fit")
        if self.closed_at is None or (holds and holds[-1].do == "line_unfit"):
            return None
        ends = [one for one in self.dossier.entries if happened_at(one) == self.closed_at]
        own = max(filter(None, map(_moment_of, [*ends, *holds[-1:]])), default=_Moment(self.closed_at))
        if other := incidents.outlasting(self.incident):
            later = Inquiry(gather(other))._line_free
            return later and max(own, later)
        return own

    def _first_seen(self) -> dict[str, int]:
        """When each party first saw an alarm of the breakdown itself."""
        seen: dict[str, int] = {}
        began = min((entry.recorded_at for entry in self.dossier.entries), default=0)
        for alarm in self._alarms:
            # The timeline also has the alarms of any earlier breakdown on the same journey.
            if alarm.kind in _OF_THE_BREAKDOWN and (alarm.incident_id or alarm.raised_at >= began):
                for answer in (one for one in self._answers[alarm.id] if one.act in ("seen", "done")):
                    seen[answer.party] = min(answer.at, seen.get(answer.party, answer.at))
        return seen

    def stages(self, language: str) -> list[Stage]:
        def stage(name: str, moment: _Moment | None, lacking: str = "", **values: str) -> Stage:
            name = translate(name, language, **values)
            if moment is None or self.start is None:
                return Stage(name, None, None, False, translate(lacking or _NOT_RECORDED, language))
            return Stage(name, moment.at, moment.at // 60 - self.start.at // 60, moment.is_doubtful, "")

        def protection(name: str, end: str) -> Stage:
            is_unneeded = any(
                field_text(one.says, f"{end}_metres", "en") == NONE_NEEDED
                for one in self.believed.advices[:1]
            )
            return stage(name, self._established(f"{end}_laid", "yes"), NONE_NEEDED if is_unneeded else "")

        written = (
            one
            for one in self._records
            if one.paper.record.kind in REPORTS and not is_heard(one.paper.document)
        )
        seen = [
            stage(N_("Alarm seen: {party}"), _Moment(at), party=party_name(party, language))
            for party, at in sorted(self._first_seen().items(), key=lambda item: item[::-1])
        ]
        return [
            stage(N_("The train stopped"), self._stop),
            protection(N_("Detonators laid in rear"), "rear"),
            protection(N_("Detonators laid in front"), "front"),
            stage(N_("Advice written by the crew"), _first_of(written)),
            stage(N_("First report in the register"), self._report),
            *(seen or [stage(N_("Alarm seen"), None)]),
            stage(N_("Help left the station"), _moment_of(self._help and self._help[1])),
            stage(N_("Help reached the train"), self._established("outcome", "helped")),
            stage(N_("Line recorded free"), self._line_free),
        ]

    @cached_property
    def ends(self) -> tuple[str, str] | None:
        """The station behind the train and the one ahead of it, if it is known which way it was going."""
        section, given = self.incident.section, self._made("authorise", train=self.incident.train)
        if section is None:
            return None
        if (ahead := self._advised("to")) in section.ends:
            return section.rules.other_end(ahead), ahead
        if not given or (origin := _station_of(given[-1])) not in section.ends:
            return None
        # On one train only, a second departure is the start of its way back.
        has_turned = len(self._made("depart", train=self.incident.train)) > 1
        ends = origin, section.rules.other_end(origin)
        return ends[::-1] if has_turned else ends

    @property
    def help_from(self) -> tuple[str, str] | None:
        """The assisting engine, and the station that sent it."""
        return self._help and (self._help[0].present_train, _station_of(self._help[0]))

    def story(self, language: str) -> str:
        return " ".join(translate(words, language, **values) for words, values in self._story(language))

    def _story(self, language: str) -> Iterator[tuple[str, dict[str, Any]]]:
        says, train = self.believed.says, self.incident.train or "?"
        if self.ends:
            origin, to = (party_name(end, language) for end in self.ends)
            yield (
                N_("Train {train} was running from {origin} to {to}."),
                {"train": train, "origin": origin, "to": to},
            )
        if self.believed.places:
            yield N_("Reports differ on where the train is: km {places}."), {"places": self.believed.places}
        elif km := km_text(says):
            yield (
                N_("Train {train} was last reported at km {km}.")
                if says.get("cause") == "rolling"
                else N_("Train {train} was reported stopped at km {km}."),
                {"train": train, "km": km},
            )
        else:
            yield N_("Where train {train} stopped was not recorded."), {"train": train}
        if earlier := self._corrected_places():
            yield N_("The place was first given as km {km}, and was corrected."), {"km": "; ".join(earlier)}
        if news := [label(says[name], language) for name in ("cause", "hurt", "beside") if name in says]:
            yield N_("The report was: {news}."), {"news": "; ".join(news)}
        if gone := self._urgent_news_withdrawn():
            news = [label(term, language) for term in gone]
            yield (
                N_("An earlier report, since corrected or taken back, was: {news}."),
                {"news": "; ".join(news)},
            )
        if self._help and self.help_from:
            engine, station = self.help_from
            values = {"station": party_name(station, language), "time": _moment(happened_at(self._help[1]))}
            yield N_("Engine {engine} left {station} to help it at {time}."), values | {"engine": engine}
        else:
            yield N_("No assisting engine is recorded as having left."), {}
        for arrival in self._made("arrive", train=train)[-1:]:
            if log.body_of(arrival)["event"].get("complete") is not False and arrival in self.dossier.entries:
                values = {
                    "station": party_name(_station_of(arrival), language),
                    "time": _moment(happened_at(arrival)),
                }
                yield N_("The train came in at {station} at {time}."), values
        if self._line_free and self.start:
            minutes = self._line_free.at // 60 - self.start.at // 60
            words = (
                N_("The line was recorded free {minutes} min after the stop.")
                if self._stop
                else N_("The line was recorded free {minutes} min after the first report.")
            )
            yield words, {"minutes": minutes}

    def _corrected_places(self) -> list[str]:
        superseded = self.dossier.standing.superseded
        earlier = (
            km_text(one.paper.document)
            for one in self._records
            if one.paper.record.kind in REPORTS and one.paper.record.digest in superseded
        )
        return [km for km in dict.fromkeys(earlier) if km and km != km_text(self.believed.says)]

    def _urgent_news_withdrawn(self) -> list[str]:
        reports = (one.paper.document for one in self._timed if one.paper.record.kind in REPORTS)
        said = {term for says in reports for term in urgent_in(says).values()}
        return sorted(said - {*urgent_in(self.believed.says).values(), *self.believed.other_causes})

    def _crew(self) -> dict[str, list[str]]:
        """By role, whoever signed a record of the stop or is named on one. The assisting engine's crew is not."""
        crew: dict[str, dict[str, None]] = {Role.LOCO_PILOT: {}, Role.ASSISTANT: {}, Role.GUARD: {}}
        relief_papers = {paper.id for paper in self.dossier.authorities if paper.kind in RELIEF_PAPERS}
        for paper in (one.paper for one in self._records if one.paper.record.about not in relief_papers):
            says, signer = paper.document, paper.signer
            if signer and signer.person and signer.role in CREW:
                crew.setdefault(signer.role, {})[f"{signer.person.name} ({signer.staff_number})"] = None
            is_another = not signer or says.get("method") == "drawn"
            if is_another and says.get("role") in CREW and "name" in says and not is_heard(says):
                crew.setdefault(says["role"], {})[says["name"]] = None
        return {
            role: [name for name in names if not any(other.startswith(f"{name} (") for other in names)]
            for role, names in crew.items()
        }

    def _answered_about_injuries(self) -> str:
        """An advice says that nobody is hurt only after an accident. Of the phones' answers, the gravest counts."""
        return next(
            (one for one in ("hurt", "hurt-unknown", "nobody-hurt") if self._established("hurt", one)), ""
        )

    def facts(self, language: str) -> list[tuple[str, str]]:
        says, given = self.believed.says, self._made("authorise", train=self.incident.train)
        body = log.body_of(given[-1]) if given else {}
        held = [*(label(one, language) for one in body.get("deliver", ())), *body.get("issued", {}).values()]
        causes = filter(None, (self.believed.cause, *self.believed.other_causes))
        rows = {
            N_("Train"): self.incident.train,
            N_("Engine number"): self._advised("engine"),
            N_("Its authority"): ", ".join(held) or label(self._advised("holds") or "", language),
            N_("Place, km"): self.believed.places or km_text(says),
            N_("Cause"): "; ".join(label(cause, language) for cause in causes),
            N_("The crew’s own words"): says.get("note"),
            N_("Injuries"): label(says.get("hurt") or self._answered_about_injuries(), language),
        }
        named = {translate(name, language): value for name, value in rows.items()}
        named |= {label(role, language): "; ".join(names) for role, names in self._crew().items()}
        return [(name, value or translate(_NOT_RECORDED, language)) for name, value in named.items()]
