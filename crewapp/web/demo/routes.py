"""Starting a story, going on as another person, and resetting. static/src/demo/ shows what these answer."""

import os
from typing import Any

from flask import Blueprint, abort, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import logout_user
from flask_wtf.csrf import generate_csrf
from werkzeug import Response

from crewapp.language import N_, Problem
from crewapp.register import demo
from crewapp.register.database import db
from crewapp.register.models import Person, Section, Station
from crewapp.register.site import site
from crewapp.rules.terms import LABELS, Role
from crewapp.signing import code, payload
from crewapp.signing.payload import NotOurCode
from crewapp.web.access import public, signed_in
from crewapp.web.auth import let_in
from crewapp.web.demo import progress
from crewapp.web.demo.overview import overview
from crewapp.web.demo.stories import MASTER, STORIES, TICKET, Stage, Story
from crewapp.web.templating import _, language

blueprint = Blueprint("demo", __name__, url_prefix="/demo")

# Whose phone this browser is, which story it is in, and which try at that story. The script reads them too.
_PHONE, _STORY, _RUN = "demo_phone", "demo_story", "demo_run"
_COOKIE_SECONDS = 30 * 24 * 3600
_SHORT_ROLES: dict[str, str] = {Role.GUARD: N_("Guard"), Role.ASSISTANT: N_("Assistant")}


@blueprint.before_request
def _only_with_its_own_data() -> None:
    if not demo.is_demo():
        abort(404)


@blueprint.after_app_request
def _leave_on_signing_in_by_password(response: Response) -> Response:
    """Or the new person would take over the phone of whoever was being played."""
    if request.endpoint in ("auth.sign_in", "auth.welcome") and response.status_code == 302:
        for name in (_PHONE, _STORY):
            response.delete_cookie(name)
    return response


def _title(person: Person) -> str:
    if person.staff_number == demo.RELIEF_PILOT:
        return _("Relief Loco Pilot")
    if person.station_code and (station := db.session.get(Station, person.station_code)):
        return _(
            "Station Master of {station}", station=(language() == "hi" and station.name_hi) or station.name
        )
    return _(_SHORT_ROLES.get(person.role) or LABELS[person.role])


def _people() -> dict[str, Person]:
    return {person.staff_number: person for person in demo.accounts() if person.active}


@blueprint.app_context_processor
def _for_the_sign_in_page() -> dict[str, Any]:
    return {"demo_accounts": lambda: _people().values(), "demo_title": _title, "demo_password": demo.PASSWORD}


def _current_story() -> Story | None:
    return STORIES.get(request.cookies.get(_STORY, ""))


def _changing(heading: str, **change: Any) -> Response:
    """The page on which the script readies a phone, before it goes on to `next`."""
    return Response(
        render_template("demo/changing.html", heading=heading, change=change), mimetype="text/html"
    )


def _set(response: Response, name: str, value: str) -> None:
    response.set_cookie(name, value, max_age=_COOKIE_SECONDS, samesite="Lax", secure=request.is_secure)


def _become(person: Person, story: Story | None, handed: str = "") -> Response:
    """Signs him in, and opens his phone at the scanner if he is handed a code."""
    destination, duty = let_in(person).location, None
    if story and person.role == Role.STATION_MASTER:
        destination = f"/sections/{story.section}"
    elif story and person.staff_number != demo.RELIEF_PILOT:
        ahead = db.session.get_one(Section, story.section).far_code
        duty = {
            "section": story.section,
            "to": ahead,
            "train": story.train,
            "crew": "full",
            "role": person.role,
        }
    heading = _("Changing to the {person}…", person=_title(person))
    response = _changing(heading, next="/" if handed else destination, code=handed, duty=duty)
    response.delete_cookie("signed_out")
    _set(response, _PHONE, person.staff_number)
    if story is None:
        response.delete_cookie(_STORY)
    return response


@blueprint.post("/stories/<name>")
@public
def start_story(name: str) -> ResponseReturnValue:
    story = STORIES.get(name) or abort(404)
    try:
        progress.start(story)
    except Problem as problem:
        advice = _("Reset the demonstration from its home screen, and try again.")
        return render_template("error.html", message=f"{problem.text(language())} {advice}", status=409), 409
    ticket = demo.live_ticket() if story is TICKET else None
    response = _become(_people()[story.people[0]], story, ticket.code if ticket else "")
    _set(response, _STORY, name)
    _set(response, _RUN, os.urandom(4).hex())
    return response


@blueprint.post("/go-on")
@public
def go_on() -> Response:
    person, story = _people().get(request.form.get("person", "")) or abort(404), _current_story()
    return _become(
        person, story if story and person.staff_number in story.people else None, request.form.get("code", "")
    )


def _leave(heading: str, **change: Any) -> Response:
    logout_user()
    session.clear()
    response = _changing(heading, next=url_for("crew.home"), **change)
    for name in (_PHONE, _STORY):
        response.delete_cookie(name)
    return response


@blueprint.post("/leave")
@public
def leave() -> Response:
    return _leave(_("Leaving the story…"))


@blueprint.post("/reset")
@public
def reset() -> Response:
    phones = [*(person.staff_number for person in demo.accounts()), demo.RELIEF_PILOT]
    demo.reset()
    (site().folder / demo.SAMPLE_TICKET_FILE).unlink(missing_ok=True)
    response = _leave(_("Resetting the demonstration…"), erase=phones)
    _set(response, _RUN, os.urandom(4).hex())
    return response


def _go_on_as(person: Person) -> dict[str, str]:
    return {"words": _("Go on as the {person}", person=_title(person)), "person": person.staff_number}


def _ticket_scans() -> list[dict[str, str]]:
    if (ticket := demo.live_ticket()) is None:
        return []
    read = code.read(ticket.code)
    altered = code.wrap(read.kid, payload.encode(read.document | {"train": "52199"}), read.signature)
    scans = ((_("Scan an altered copy"), altered), (_("Scan the true ticket"), ticket.code))
    return [{"words": words, "person": TICKET.people[0], "code": text} for words, text in scans]


def _bar(story: Story) -> dict[str, Any]:
    people, stage, me = _people(), progress.stage_of(story), signed_in()
    mine, master = me.staff_number if me else "", progress.helping_master(story)
    directions = {
        master if who == MASTER else who: words for who, words in story.directions.get(stage, {}).items()
    }
    offers: list[dict[str, str]] = []
    if stage is Stage.CLEARED:
        words = _("The line is cleared in the register, and the story is over.")
    elif mine in directions and stage is Stage.RELIEF_OUT:
        words = _(directions[mine])
        offers = [_go_on_as(people[who]) for who in directions if who != mine and who in people]
        if mine == master:
            offers = [offer | {"words": _("First see what the waiting crew is told")} for offer in offers]
    elif mine in directions:
        words, offers = _(directions[mine]), _ticket_scans() if story is TICKET else []
    else:
        words = _("The story goes on with someone else.")
        offers = [_go_on_as(people[who]) for who in list(directions)[:1] if who in people]
    return {
        "you": _("You are the {person}", person=_title(me)) if me else _("You are not signed in"),
        "direction": words,
        "isOver": stage is Stage.CLEARED,
        "offers": offers,
        # For a Station Master who has been handed a code, and so is at the scanner.
        "register": {
            "words": _("Open {section}", section=story.section),
            "page": f"/sections/{story.section}",
        }
        if mine == master and stage in (Stage.RELIEF_ACKNOWLEDGED, Stage.RELIEF_OUT)
        else None,
        "overview": overview(story, {who: _title(people[who]) for who in story.people if who in people}),
        "others": [_go_on_as(people[who]) for who in story.people if who != mine and who in people],
    }


@blueprint.get("/state")
@public
def state() -> dict[str, Any]:
    """It carries all the script's words, so that a real installation's phones hold none of them."""
    story = _current_story()
    return {
        "csrf": generate_csrf(),
        "stories": [
            {"name": name, "title": _(one.title), "hint": _(one.hint)} for name, one in STORIES.items()
        ],
        "bar": story and _bar(story),
        "words": {
            "name": _("Demonstration"),
            "invitation": _("Try the demonstration"),
            "introduction": _(
                "Each story takes a few minutes, and you play every person in it. The app beside this is the one that a crew carries."
            ),
            "line": _("The line, as the register has it"),
            "holdings": _("Who holds what"),
            "noPaper": _("No paper"),
            "restart": _("Start this story again"),
            "leave": _("Leave the story"),
            "another": _("Choose another story"),
            "reset": _("Reset the demonstration"),
            "sure": _(
                "This erases everything entered in the demonstration, on the server and in this browser."
            ),
        },
    }


@blueprint.get("/recipients")
@public
def recipients() -> dict[str, Any]:
    """To whom the code on the screen can be handed."""
    people, me, story = _people(), signed_in(), _current_story()
    at_the_train = bool(story and me and progress.is_at_the_train(story, me.staff_number))
    try:
        document = code.read(request.args.get("code", "")).document
    except NotOurCode:
        return {"offers": []}
    numbers = progress.recipients_of(document, at_the_train=at_the_train)
    return {
        "offers": [
            {"words": _("Hand this to the {person}", person=_title(people[number])), "person": number}
            for number in numbers
            if number in people and people[number] is not me
        ]
    }
