"""Where and how a disabled train stands, as a station writes it down."""

from collections.abc import Mapping
from typing import Any

from wtforms import StringField

from crewapp import typed
from crewapp.language import N_, Problem
from crewapp.rules.places import plain_place, require_within
from crewapp.rules.terms import CAUSES
from crewapp.signing.fields import FIELDS, NOTE_LIMIT, PLACE_LIMIT
from crewapp.station.breakdown import DETONATORS
from crewapp.station.fields import EntryForm, Options, checked, text_field
from crewapp.station.places import SectionFacts

_PLACES = ("engine_km", "rear_km")
PARTICULARS = (*_PLACES, "cause", "note", *DETONATORS)


def _read_detonators(text: str) -> list[int]:
    metres = typed.metres(text)
    if len(metres) > FIELDS["rear_metres"].limit:
        raise Problem(N_("Give at most {limit} distances."), limit=FIELDS["rear_metres"].limit)
    return metres


def _detonators_field(name: str) -> StringField:
    return StringField(
        FIELDS[name].label,
        [checked(_read_detonators, required=False)],
        filters=[typed.tidy],
        description=N_("Left empty, the paper says that they are not known."),
    )


class PlaceForm(EntryForm):
    # A breakdown is recorded wherever it is, but no engine is sent to an unknown place.
    needs_the_place = True

    engine_km = StringField(FIELDS["engine_km"].label, filters=[lambda text: plain_place(text or "")])
    rear_km = StringField(FIELDS["rear_km"].label, filters=[lambda text: plain_place(text or "")])
    cause = Options(FIELDS["cause"].label, CAUSES.items())
    note = text_field(FIELDS["note"].label, NOTE_LIMIT, required=False)
    front_metres = _detonators_field("front_metres")
    rear_metres = _detonators_field("rear_metres")

    def check_places_against(self, section: SectionFacts) -> None:
        def check(text: str) -> None:
            has_posts = section.markers == "hectometre"
            require_within(typed.within(text, PLACE_LIMIT), section.ends_km, hectometre_posts=has_posts)

        for name in _PLACES:
            self[name].validators = [checked(check, required=self.needs_the_place and name == "engine_km")]

    def fill_with(self, says: Mapping[str, Any]) -> None:
        for name in PARTICULARS if says else ():
            self[name].data = typed.as_text(says.get(name))

    def particulars(self) -> dict[str, Any]:
        written = {name: self[name].data for name in (*_PLACES, "cause", "note")}
        return written | {name: _read_detonators(self[name].data) for name in DETONATORS}
