"""What a laptop shows beside the phone during a story: the line, and the people whose papers the script lists."""

from typing import Any

from crewapp.register.database import db
from crewapp.register.models import Section, Station
from crewapp.rules.line import Movement
from crewapp.rules.line.journeys import movements
from crewapp.rules.terms import LABELS, PAPERS, Token
from crewapp.signing.fields import KINDS
from crewapp.station import drawing
from crewapp.web.demo.progress import carrier_of_the_staff
from crewapp.web.demo.stories import Story
from crewapp.web.templating import _, language


def overview(story: Story, titles: dict[str, str]) -> dict[str, Any]:
    """`titles` is by staff number. Each person's papers are read from his own phone, since no server can know them."""
    section = db.session.get_one(Section, story.section)
    state, carrier = section.state, carrier_of_the_staff(story)
    staff = _(LABELS[Token.STAFF])

    def holder(movement: Movement) -> dict[str, Any]:
        has_staff = state.staff.is_on(movement.train) and not carrier
        held = (one for one in movement.tokens if one in PAPERS or has_staff)
        return {"title": _("Train {train}", train=movement.train), "holds": [_(LABELS[one]) for one in held]}

    holders = [one for one in map(holder, movements(state)) if one["holds"]]
    if state.staff.place == "station":
        holders.append(
            {"title": db.session.get_one(Station, state.staff.at).name_in(language()), "holds": [staff]}
        )
    return {
        "holders": holders,
        "line": drawing.section_picture(section, state, language()),
        "people": [
            {"person": who, "title": titles[who], "carries": [staff] if who == carrier else []}
            for who in story.people
            if who in titles
        ],
        "papers": {name: _(kind.title) for name, kind in KINDS.items() if kind.shown},
    }
