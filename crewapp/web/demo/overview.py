"""What a laptop shows beside the phone during a story: the line, and the people whose papers the script lists."""

from typing import Any

from crewapp.register.database import db
from crewapp.register.models import Section
from crewapp.rules.line import Movement
from crewapp.rules.line.journeys import movements
from crewapp.rules.terms import LABELS, PAPERS
from crewapp.signing.fields import KINDS
from crewapp.station import drawing
from crewapp.web.demo.stories import Story
from crewapp.web.templating import _, language


def overview(story: Story, titles: dict[str, str]) -> dict[str, Any]:
    """`titles` is by staff number. What each person holds is read from his own phone, since no server can know it."""
    section = db.session.get_one(Section, story.section)
    state = section.state

    def holder(movement: Movement) -> dict[str, Any]:
        held = (one for one in movement.tokens if one in PAPERS or state.staff.is_on(movement.train))
        return {"title": _("Train {train}", train=movement.train), "holds": [_(LABELS[one]) for one in held]}

    return {
        "trains": [one for one in map(holder, movements(state)) if one["holds"]],
        "line": drawing.section_picture(section, state, language()),
        "people": [{"person": who, "title": titles[who]} for who in story.people if who in titles],
        "papers": {name: _(kind.title) for name, kind in KINDS.items() if kind.shown},
    }
