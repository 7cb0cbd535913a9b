"""Taking down an advice that came by SMS or by word."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from wtforms import Field, HiddenField

from crewapp.language import N_, Problem
from crewapp.rules.chain import Paper
from crewapp.rules.chain.papers import differing_places
from crewapp.rules.line import Event
from crewapp.rules.places import plain_place, require_within
from crewapp.rules.sms import SMS_LIMIT, Sms, figures_in, read_sms
from crewapp.rules.terms import BESIDE, HURT, System
from crewapp.signing.check import check_code, digest_range
from crewapp.signing.fields import NAME_LIMIT
from crewapp.station.breakdown import DETONATORS, Breakdown
from crewapp.station.entry_form import holding_of, holdings
from crewapp.station.fields import EntryForm, Options, confirmation, text_field, train_field
from crewapp.station.outlook import Outlook
from crewapp.station.place_form import PlaceForm
from crewapp.station.places import SectionFacts
from crewapp.station.relief_form import mark_of

# Answers to "which train is it?", beside those of `entering.holdings`.
_KNOWN, _NO_TRAIN = "train ", "none"

ENGINE_WORKS = N_("The crew says that the engine of train {train} works again")
FREES_NOTHING = N_("The train is still in the section, and this frees nothing.")


def sms_for(section: SectionFacts, text: str) -> Sms:
    sms = read_sms(text)
    if sms.section not in ("", section.code, f"{section.far_code}-{section.base_code}"):
        raise Problem(N_("It is for another section: {section}"), section=sms.section)
    return sms


def _is_from_the_app(section: SectionFacts, text: str) -> bool:
    with suppress(Problem):
        return bool(sms_for(section, text).check_code)
    return False


def _digest_start(code: str) -> bytes | None:
    digests = digest_range(code)
    return bytes.fromhex(digests[0][:8]) if digests else None


def code_of(advice: Paper) -> str:
    """The check code that the crew knows it by."""
    return check_code(advice.says.get("sms_of", advice.digest))


def overruled(standing: Sequence[Paper], says: Mapping[str, Any], corrects: str) -> list[str]:
    """The advices that an SMS says it corrects. What he is told by word also replaces every earlier hearing.

    An SMS does not, because it may have been delayed, and be the older of the two.
    """
    # Word that gives no place cannot settle which of two places is right.
    is_latest = says.get("source") != "sms" and (says.get("engine_km") or not differing_places(standing))
    return [
        old.digest for old in standing if code_of(old) in corrects.split() or (is_latest and old.was_heard)
    ]


class WhichTrainForm(EntryForm):
    train = train_field()
    holds = Options(N_("The register does not have this train in the section. Which is it?"))

    def ask_which_train(self, outlook: Outlook, going_to: str = "") -> None:
        """Trains that are known come first, then one that was not heard of, and last no train at all."""
        state, train, system = outlook.state, self.train.data or "", outlook.section.system
        known = state.find(train) or state.waiting_as(train)
        # This station's own train may have got through, and its number have come back on another.
        is_long_gone = (
            known and outlook.now - (known.departed_at or outlook.now) > outlook.section.running_minutes * 60
        )
        may_be_coming = going_to == outlook.station if going_to else is_long_gone and outlook.lacks_the_staff
        has_come_round = (
            known and known.origin == outlook.station and may_be_coming and system != System.ONE_TRAIN
        )
        if known:
            self.holds.label.text = N_("Is it the train that left this station, or another of that number?")
        other = outlook.section.station(outlook.other_end).name_in(self.language)
        strangers = (
            (
                held,
                self.words(
                    N_("Another train from {station}. It holds: {held}"),
                    station=other,
                    held=self.words(words),
                ),
            )
            for held, words in (holdings(system) if outlook.can_be_surprised else ())
        )
        self.holds.offer(
            [
                *(
                    (_KNOWN + one.train, self.words(N_("It is train {train}"), train=one.train))
                    for one in (*outlook.in_order_of_need, *filter(None, [state.waiting]))
                ),
                *strangers,
                (_NO_TRAIN, N_("It was recorded out, or I cannot tell. Hold the section until it is known")),
            ]
        )
        self.keep_only(holds=train and (known is None or (has_come_round and outlook.apart)))

    def event(self, outlook: Outlook) -> Event:
        answer = self.data.get("holds", "")
        event = Event("disabled", outlook.now, outlook.station, self.train.data or "", apart=outlook.apart)
        if answer == _NO_TRAIN:
            return replace(event, do="advice_received")
        if answer.startswith(_KNOWN):
            return replace(event, train=answer.removeprefix(_KNOWN))
        return replace(event, unheralded=bool(answer), **holding_of(answer, None))


class HeardForm(PlaceForm, WhichTrainForm):
    needs_the_place = False

    hurt = Options(
        N_("After an accident or a fire: is anyone hurt?"),
        [("", N_("The advice does not say")), *HURT.items()],
        default="",
    )
    beside = Options(
        N_("If another line runs beside this one: is it obstructed?"),
        [("", N_("The advice does not say")), *BESIDE.items()],
        default="",
    )
    called_by = text_field(N_("Who called?"), NAME_LIMIT, required=False)
    must_say_if_hurt = HiddenField()
    # The SMS that filled the form, if one did.
    sms = HiddenField()
    # One that could not be read, whose words are kept all the same.
    unread = HiddenField()
    # The mark of the advices that filled it, if any did.
    advice_mark = HiddenField()
    rear_checked = confirmation("")
    is_later = confirmation("")
    is_another = confirmation("")

    def fill_from(self, known: Breakdown, outlook: Outlook) -> None:
        if believed := known.seen_from(outlook.section, outlook.station):
            self.fill_with(believed)
            self.hurt.data, self.advice_mark.data = believed.get("hurt", ""), mark_of(known.advices)
            self.beside.data = believed.get("beside", "")

    @property
    def further(self) -> list[Field]:
        """What a caller seldom gives at first, and the page keeps folded until it has something in it."""
        names = ("hurt", "note", "rear_km", "rear_checked", "beside", *DETONATORS)
        return [self[name] for name in names if name in self]

    def figures_to_tap(self, section: SectionFacts) -> list[str]:
        """Those in the SMS that could be a place on this section, and are in no box yet."""
        used = (self.train.data, self.engine_km.data, self.rear_km.data)
        figures = []
        for figure in figures_in((self.sms.data or self.unread.data or "")[:SMS_LIMIT]):
            with suppress(Problem):
                require_within(figure, section.ends_km, hectometre_posts=section.markers == "hectometre")
                figures += [figure] if figure not in used else []
        return figures

    def use_figure(self, tapped: str, section: SectionFacts) -> None:
        """`tapped` is a box's name and a figure, with a space between."""
        name, _, figure = tapped.partition(" ")
        if name in ("engine_km", "rear_km") and figure in self.figures_to_tap(section):
            self[name].data = figure

    def ask_about_injuries(self, *, is_in_doubt: bool = False) -> None:
        """An SMS that was typed by hand may speak of them in any words, so he must read it and answer."""
        if is_in_doubt:
            self.must_say_if_hurt.data = "y"
        if self.must_say_if_hurt.data and not self.hurt.raw_data:
            self.hurt.data = None

    def ask_about_the_rear(self, believed: Mapping[str, Any]) -> None:
        """He may correct the engine's km, and overlook the last vehicle's that was filled in for him."""
        engine, rear = (plain_place(believed.get(end, "")) for end in ("engine_km", "rear_km"))
        has_moved = engine and self.engine_km.data not in ("", engine)
        self.rear_checked.label.text = self.words(
            N_("The engine’s km has changed. I have checked that the last vehicle is still at km {km}"),
            km=rear,
        )
        self.keep_only(
            rear_checked=self.advice_mark.data and has_moved and rear and self.rear_km.data == rear
        )

    def ask_if_it_is_another(self, filled_for: str, outlook: Outlook) -> None:
        """He may change the number on one train's form, and think that this moves its report to the other."""
        self.is_another.label.text = self.words(
            N_(
                "This is another train. I know that train {train} stays recorded as disabled until its report is taken back"
            ),
            train=filled_for,
        )
        is_other = self.train.data != filled_for and outlook.state.find(self.train.data or "")
        self.keep_only(
            is_another=self.advice_mark.data and is_other and outlook.breakdown(filled_for).advices
        )

    def ask_if_it_is_later(self, known: Breakdown, section: SectionFacts) -> None:
        """An SMS that was typed by hand cannot say what it corrects, and may have been delayed. Only he can tell."""
        places = sorted({one.says.get("engine_km", "") for one in known.advices if one.was_heard} - {""})
        self.is_later.label.text = self.words(
            N_("I know that this SMS is the later word, and that it corrects km {km}"), km="; ".join(places)
        )
        is_by_hand = self.sms.data and not _is_from_the_app(section, self.sms.data)
        self.keep_only(is_later=is_by_hand and places and places != [self.engine_km.data])

    def with_what_stands(self, says: dict[str, Any], known: Breakdown, outlook: Outlook) -> dict[str, Any]:
        """Word of mouth replaces every earlier hearing, so it keeps the facts that it does not mention.

        A box that he saw filled and has emptied stays empty, and of another place only the detonators are kept.
        """
        believed = known.seen_from(outlook.section, outlook.station)
        posts = next((one.says["empty_posts"] for one in known.advices if "empty_posts" in one.says), None)
        kept = {"hurt": believed.get("hurt"), "beside": believed.get("beside"), "empty_posts": posts}
        given = {name: value for name, value in says.items() if value}
        has_moved = Paper("", given).gives_another_place_than(Paper("", believed))
        if self.advice_mark.data != mark_of(known.advices):
            # Only he can settle which of two places is right.
            is_elsewhere = has_moved or (known.places and "engine_km" not in given)
            kept |= {name: believed.get(name) for name in DETONATORS} if is_elsewhere else believed
            # His form was filled before these words came, so he has not chosen to drop them.
            kept |= {"note": believed.get("note")} if self.advice_mark.data else {}
        return says | kept | given

    def heard(self, section: SectionFacts) -> tuple[dict[str, Any], str]:
        """What the advice says, and the check codes of any that it corrects."""
        read = sms_for(section, self.sms.data) if self.sms.data else None
        says = self.particulars() | {"train": self.train.data, "source": "sms" if read else "spoken"}
        says |= {"hurt": self.hurt.data, "beside": self.beside.data, "name": self.called_by.data}
        if read is None:
            return says, ""
        if read.is_doubted and read.engine_km == says["engine_km"]:
            says["doubt"] = "unstated"
        codes = {"sms_of": _digest_start(read.check_code), "replaces": _digest_start(read.corrects)}
        return says | codes | {"empty_posts": read.empty_posts}, " ".join(read.supersedes)
