"""The JSON routes that phones and other programs call."""

import re
from dataclasses import asdict
from typing import Any

from flask import abort, request
from flask_wtf.csrf import generate_csrf

from crewapp import typed
from crewapp.language import Problem
from crewapp.register.breakdowns import crew_word, phone_news
from crewapp.register.database import db
from crewapp.register.desks import briefing
from crewapp.register.line import authorities, intake, log, verification
from crewapp.register.models import Authority, Key
from crewapp.register.office import directory
from crewapp.register.people import keyring, readiness, trust
from crewapp.register.site import now
from crewapp.rules.terms import Role
from crewapp.web import known_browser
from crewapp.web.access import allow, anyone_signed_in, me, my_role, on_phone, public, signed_in
from crewapp.web.api.routes import blueprint, json_body
from crewapp.web.sections_pack import sections_pack
from crewapp.web.security import csrf, limit_rate

MAX_BATCH = 50
MAX_ASKED = 200
_MAX_OF_ONE_STOP = 10
_DEVICE_LABEL_LIMIT = 80


@blueprint.get("/api/v1/trust")
@public
def trust_list() -> dict[str, Any]:
    with_people = signed_in() is not None
    answer = {"with_people": with_people, "time": now()}
    if "series" not in request.args:
        return answer | {"keys": keyring.trust_list(with_people=with_people)}
    stations, people = (
        typed.whole_number(request.args.get(name, "")) or 0 for name in ("stations", "people")
    )
    return answer | trust.changes(request.args["series"], stations, people, with_people=with_people)


@blueprint.get("/api/v1/sections")
@public
def sections() -> dict[str, Any]:
    pack = sections_pack()
    return {"version": pack["version"]} if request.args.get("version") == pack["version"] else pack


@blueprint.post("/api/v1/verify")
@public
@csrf.exempt  # type: ignore[untyped-decorator]
def verify() -> dict[str, Any]:
    limit_rate()
    body = json_body("code", str)
    here = {
        name: typed.code(body[name][:50])
        for name in ("station", "section", "train")
        if isinstance(body.get(name), str)
    }
    show_names = "Cookie" in request.headers and signed_in() is not None
    return verification.verify(body["code"], show_names=show_names, **here)


@blueprint.post("/api/v1/sync")
@public
@csrf.exempt  # type: ignore[untyped-decorator]
def sync() -> dict[str, Any]:
    limit_rate()
    body = json_body("records", list)
    if len(body["records"]) > MAX_BATCH:
        abort(413, f"Send at most {MAX_BATCH} records at a time.")
    sender = signed_in() if "Cookie" in request.headers else None
    is_master = sender is not None and sender.role == Role.STATION_MASTER
    receipts = intake.take_all(body["records"], signed_in=sender is not None, at_a_station=is_master)
    return {"results": [asdict(receipt) for receipt in receipts], "time": now()}


@blueprint.post("/api/v1/standing")
@public
@csrf.exempt  # type: ignore[untyped-decorator]
def standing() -> dict[str, Any]:
    limit_rate()
    body = json_body("digests", list)
    answer = {"known": phone_news.news_of(_digests(body["digests"], MAX_ASKED)), "time": now()}
    if "stop" in body:
        answer["word"] = crew_word.word_for(_digests(json_body("stop", list)["stop"], _MAX_OF_ONE_STOP))
    return answer


def _digests(asked: list[object], limit: int) -> list[str]:
    if len(asked) > limit:
        abort(413, f"Ask about at most {limit} digests at a time.")
    return [one for one in asked if isinstance(one, str) and re.fullmatch("[0-9a-f]{64}", one)]


@blueprint.get("/api/v1/me")
@public
def who_am_i() -> dict[str, Any]:
    """Who is signed in. It also notes the phone's `ready` (true or false) and `rules` (an edition's mark).

    Those count only from a browser that has signed in as the key's owner. An unchanged phone is noted at most
    every 15 minutes.
    """
    person = signed_in()
    # A revoked phone has lost its session too, and must still be able to learn that it is revoked.
    key = db.session.get(Key, typed.code(request.args.get("kid", "")).lower())
    answer: dict[str, Any] = {
        "time": now(),
        "person": None,
        "revoked": bool(key and key.valid_until is not None),
    }
    if person and not person.must_change_password:
        answer["person"] = {
            "staff_number": person.staff_number,
            "name": person.name,
            "role": person.role,
            "station": person.station_code,
        }
        on_phone(key)
        if not known_browser.name_for(person.staff_number):
            known_browser.remember(person.staff_number)
        answer |= {
            "deputed": my_role() != person.role,
            "desk_code": briefing.pilot_code(person) if person.role in (Role.GUARD, Role.PILOT_GUARD) else "",
        }
        answer |= {"enrolled": key is not None, "csrf": generate_csrf()}
    # A crew's sign-in has mostly lapsed, and a key's id is on every paper, so the browser's own cookie vouches for it.
    if key and key.staff_number and key.valid_until is None and known_browser.name_for(key.staff_number):
        rules = re.sub("[^0-9a-f]", "", request.args.get("rules", ""))[:12]
        readiness.note(key, {"true": True, "false": False}.get(request.args.get("ready", "")), rules)
    return answer


@blueprint.post("/api/v1/devices")
@anyone_signed_in
def enrol_device() -> dict[str, Any]:
    body = json_body("public_key", str)
    label = typed.tidy(str(body.get("label", ""))[:_DEVICE_LABEL_LIMIT].encode(errors="replace").decode())
    try:
        point = bytes.fromhex(body["public_key"])
        on_phone(key := log.transact(lambda: keyring.enrol(me(), point, label)))
        return {"kid": key.kid}
    except (Problem, ValueError) as problem:
        abort(400, str(problem))


def _paper(paper: Authority) -> dict[str, Any]:
    return {"number": paper.number, "code": paper.code, "digest": paper.id, "status": paper.status}


@blueprint.get("/api/v1/papers")
@allow(Role.STATION_MASTER)
def papers() -> dict[str, Any]:
    """With `number`, the papers that it can mean. Without, the live ones, which a station keeps for an outage."""
    own = directory.sections_at(me().station_code or "")
    if number := request.args.get("number"):
        found = authorities.find_by_number(number[:40], own)
    else:
        found = [paper for section in own for paper in authorities.live(section.code)]
    return {"papers": [_paper(paper) for paper in found if paper.code], "time": now()}
