"""One incident's timeline: the phones' records, the stations' entries, the alarms and Control's notes, in sentences."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from crewapp.clock import moment_text
from crewapp.documents.crew_sentences import is_heard, sentences_for
from crewapp.documents.phone_times import NOTABLE_SECONDS, Timed
from crewapp.documents.wording import FLAG_WORDS
from crewapp.language import N_, translate
from crewapp.register.alarms.alarm_kinds import ALARM_KINDS
from crewapp.register.alarms.answers import CONTROL, PILOT_GUARD
from crewapp.register.breakdowns.dossier import Dossier
from crewapp.register.database import db
from crewapp.register.line import log
from crewapp.register.models import Alarm, AlarmAnswer, Entry, Station
from crewapp.signing.check import check_code
from crewapp.signing.verdict import SIGNATURE_WORDS, Signature
from crewapp.station.wording import entry_facts, happened_at, or_unknown, taken_back

# By the kind of entry. Any other kind is quoted by its name in the log.
_ENTRIES = {
    "authorise": N_("{who} gave train {train} its authority to enter the section."),
    "depart": N_("{who} recorded that {train} had left."),
    "withdraw": N_("{who} withdrew the authority of {train}."),
    "assist": N_("{who} authorised engine {train} to go to the help of train {helped}."),
    "arrive": N_("{who} recorded that {train} had arrived complete."),
    "disabled": N_("{who} recorded train {train} as disabled, which blocked the section."),
    "recovered": N_("{who} recorded that train {train} had recovered with no help."),
    "relief_superseded": N_("The paper of engine {train} was superseded by later word of the train."),
    "advice_received": N_("A crew’s advice was received, and held the section until it was dealt with."),
    "line_unfit": N_("{who} recorded the line as damaged or blocked."),
    "line_fit": N_("{who} recorded the line as fit."),
    "renumber": N_("{who} corrected the number of train {train}."),
    "relay_advice": N_("{who} passed the advice to the base station."),
    "take_back": N_("{who} took back or corrected an earlier entry."),
    "note": N_("{who} wrote a note in the diary."),
}
_INCOMPLETE = N_("{who} recorded that {train} had arrived incomplete.")
_ANSWERS = {
    "seen": N_("{who} saw the alarm “{title}”."),
    "done": N_("{who} recorded doing what the alarm “{title}” ordered."),
    "told": N_("{who} called {party} about the alarm “{title}”, and passed it on."),
    "unreached": N_("{who} called {party} about the alarm “{title}”, and could not get through."),
}
_PARTIES = {CONTROL: N_("Control"), PILOT_GUARD: N_("Pilot Guard")}
_moment = or_unknown(moment_text)


@dataclass(frozen=True)
class Line:
    at: int
    words: str
    small_print: str
    warnings: list[str] = field(default_factory=list)
    # Its time rests on a clock that may have been wrong.
    is_doubtful: bool = False
    # It was taken back, and is shown struck out.
    is_void: bool = False


def party_name(party: str, language: str) -> str:
    """Of a station, Control or the Pilot Guard."""
    if party in _PARTIES:
        return translate(_PARTIES[party], language)
    station = db.session.get(Station, party)
    return station.name_in(language) if station else party


def may_have_been_until(entry: Entry) -> int | None:
    """For a desk's entry whose time the desk could not vouch for, as after being switched off."""
    latest = log.body_of(entry).get("desk", {}).get("latest") or 0
    return latest if latest - entry.recorded_at >= NOTABLE_SECONDS else None


def _small_print(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def _phone_line(dossier: Dossier, one: Timed, language: str) -> Line:
    record, document = one.paper.record, one.paper.document
    marks = [FLAG_WORDS[flag] for flag in record.flags if flag != "clock"]
    if not (one.paper.signer or is_heard(document)):
        marks.append(SIGNATURE_WORDS[Signature(record.signature)])
    if one.is_void:
        marks.append(N_("Dismissed") if record.ruling == "dismissed" else N_("Taken back"))
    elif record.digest in dossier.standing.superseded:
        marks.append(N_("Superseded"))
    warnings = [f"({translate(mark, language)})" for mark in marks]
    if one.is_doubtful:
        doubt = N_("This time is doubtful: the phone’s clock showed {time}.")
        warnings.append(translate(doubt, language, time=_moment(document["at"])))
    small_print = _small_print(
        translate(N_("Register") if is_heard(document) else N_("Phone"), language),
        record.kind != "step" and check_code(record.digest),
        record.received_at - one.at >= NOTABLE_SECONDS
        and translate(N_("Received {time}"), language, time=_moment(record.received_at)),
    )
    return Line(
        one.at, sentences_for(one.paper, language), small_print, warnings, one.is_doubtful, one.is_void
    )


def _entry_line(dossier: Dossier, entry: Entry, language: str, *, is_void: bool) -> Line:
    facts, event, at = entry_facts(entry, language), log.body_of(entry)["event"], happened_at(entry)
    other = N_("{who} recorded “{what}” for {train}.") if entry.train else N_("{who} recorded “{what}”.")
    words = translate(
        _INCOMPLETE if event.get("complete") is False else _ENTRIES.get(entry.do, other),
        language,
        who=party_name(CONTROL if entry.do == "reconcile" else str(facts["station"]), language)
        or facts["by"]
        or translate(N_("The register"), language),
        train=entry.present_train,
        helped=dossier.incident.train,
        what=facts["what"],
    )
    warnings = [f"({translate(N_('Entry taken back'), language)})"] * is_void
    if until := may_have_been_until(entry):
        doubt = N_("This time is doubtful: by the desk’s clock it may have been as late as {time}.")
        warnings.append(translate(doubt, language, time=_moment(until)))
    reached = dossier.reached.get(entry.seq, at)
    small_print = _small_print(
        translate(N_("Register"), language),
        entry.train != entry.present_train
        and translate(N_("Entered as train {train}"), language, train=entry.train),
        facts["details"],
        facts["by"],
        reached - at >= NOTABLE_SECONDS
        and translate(
            N_("Made with no link, and reached the server at {time}"), language, time=_moment(reached)
        ),
    )
    return Line(at, words, small_print, warnings, bool(until), is_void)


def _alarm_lines(dossier: Dossier, alarm: Alarm, answers: list[AlarmAnswer], language: str) -> Iterator[Line]:
    numbers = {
        name: dossier.number_now(alarm.details[name], alarm.raised_at)
        for name in ("train", "engine")
        if name in alarm.details
    }
    # An earlier release's alarm may lack a detail that today's title has.
    details = defaultdict(lambda: "?", alarm.details | numbers)
    title = translate(ALARM_KINDS[alarm.kind].title, language).format_map(details).rstrip(".।")

    def line(at: int, words: str, **values: str) -> Line:
        return Line(at, translate(words, language, title=title, **values), translate(N_("Alarm"), language))

    raised = line(alarm.raised_at, N_("The alarm “{title}” was raised."))
    # If it had been answered first, the time of its withdrawal is not kept.
    later = translate(N_("It was later withdrawn."), language)
    yield replace(raised, warnings=[later]) if alarm.is_withdrawn and alarm.seen_by else raised
    for answer in answers:
        place = party_name(CONTROL if answer.act in ("told", "unreached") else answer.party, language)
        who = f"{answer.by} ({place})" if answer.by else place
        yield line(answer.at, _ANSWERS[answer.act], who=who, party=party_name(answer.party, language))
    if alarm.seen_at and not alarm.seen_by:
        yield line(
            alarm.seen_at,
            N_(
                "The alarm “{title}” was withdrawn, because what raised it had ended, or was corrected or taken back."
            )
            if alarm.is_withdrawn
            else N_("The alarm “{title}” stopped by itself, because its cause had ended."),
        )


def _note_lines(dossier: Dossier, language: str) -> Iterator[Line]:
    for note in dossier.notes:
        words = (
            N_("{who} of Control gave {station} this order: “{words}”")
            if note.station_code
            else N_("{who} of Control noted: “{words}”")
        )
        station = party_name(note.station_code, language)
        said = translate(words, language, who=note.by, station=station, words=note.words)
        yield Line(note.at, said, party_name(CONTROL, language))


def lines(
    dossier: Dossier,
    records: Sequence[Timed],
    alarms: Sequence[Alarm],
    answers: Mapping[str, list[AlarmAnswer]],
    language: str,
) -> list[Line]:
    """In the same order in either language. Within one second, a cause comes before what it brings about."""
    wrong = taken_back(dossier.all_entries)
    found = [
        *(_phone_line(dossier, one, language) for one in records),
        *(_entry_line(dossier, one, language, is_void=one in wrong) for one in dossier.all_entries),
        *_note_lines(dossier, language),
        *(line for alarm in alarms for line in _alarm_lines(dossier, alarm, answers[alarm.id], language)),
    ]
    return sorted(found, key=lambda line: line.at)
