"""Whom someone at a section may need to telephone."""

from crewapp.language import N_, translate
from crewapp.station.places import SectionFacts

CALL = N_("Call {name}")


def calls_for(
    section: SectionFacts | None, here: str, control_phone: str, language: str
) -> list[tuple[str, str]]:
    """Each link's words and number, for the ends that he is not at, and Control. A place with no number has none."""
    ends = [section.station(end) for end in section.ends if end != here] if section else []
    numbers = [(end.name_in(language), end.phone) for end in ends]
    numbers.append((translate(N_("Control"), language), control_phone))
    return [(translate(CALL, language, name=name), number) for name, number in numbers if number]
