"""Taking down an advice that came by SMS or by word."""

from collections.abc import Mapping, Sequence
from typing import Any

from wtforms import HiddenField

from crewapp.language import N_, Problem
from crewapp.rules.chain import Paper
from crewapp.rules.line import Event
from crewapp.rules.sms import Sms, read_sms
from crewapp.rules.terms import System
from crewapp.signing.check import check_code
from crewapp.station.entering import holdings
from crewapp.station.fields import EntryForm, Options, train_field
from crewapp.station.outlook import Outlook
from crewapp.station.place_form import PlaceForm
from crewapp.station.places import SectionFacts


def sms_for(section: SectionFacts, text: str) -> Sms:
    sms = read_sms(text)
    if sms.section not in ("", section.code):
        raise Problem(N_("It is for another section: {section}"), section=sms.section)
    return sms


def overruled(standing: Sequence[Paper], says: Mapping[str, Any], corrects: str) -> list[str]:
    """The advice that an SMS says it corrects, and any earlier hearing that gave another place."""
    heard = Paper("", {name: value for name, value in says.items() if value})
    return [
        old.digest
        for old in standing
        if check_code(old.digest) == corrects or (old.was_heard and old.gives_another_place_than(heard))
    ]


class WhichTrainForm(EntryForm):
    train = train_field()
    holds = Options(N_("The register does not have this train coming here. What does it hold?"))

    def ask_which_train(self, outlook: Outlook, going_to: str = "") -> None:
        train, system = self.train.data or "", outlook.section.system
        known = outlook.state.find(train) or outlook.state.waiting_as(train)
        has_come_round = known and known.origin == going_to == outlook.station and system != System.ONE_TRAIN
        self.holds.offer(holdings(system))
        is_unheard_of = train and outlook.apart and outlook.can_be_surprised
        self.keep_only(holds=is_unheard_of and (known is None or has_come_round))

    def event(self, outlook: Outlook) -> Event:
        return Event(
            "disabled",
            outlook.now,
            outlook.station,
            self.train.data or "",
            unheralded="holds" in self,
            holds=self.data.get("holds", ""),
        )


class HeardForm(PlaceForm, WhichTrainForm):
    # The SMS that filled the form, if one did.
    sms = HiddenField()

    def heard(self, section: SectionFacts) -> tuple[dict[str, Any], str]:
        """What the advice says, and the check code of any that it corrects."""
        read = sms_for(section, self.sms.data) if self.sms.data else None
        says = self.particulars() | {"train": self.train.data, "source": "sms" if read else "spoken"}
        if read and read.is_doubted and read.engine_km == says["engine_km"]:
            says["doubt"] = "unstated"
        return says, read.corrects if read else ""
