"""All that a desk must know to work alone: each section's figures, state, live papers and open breakdowns."""

import hashlib
import hmac
import json
import re
from collections.abc import Mapping
from typing import Any, cast

from sqlalchemy import select

from crewapp.clock import DAY
from crewapp.register.breakdowns import incidents
from crewapp.register.breakdowns.stored_papers import gather, read_stored
from crewapp.register.database import db
from crewapp.register.desks import holders, presence
from crewapp.register.line import authorities, books, changes, following_interval, log
from crewapp.register.models import Authority, DeskEntry, Entry, Person, Section
from crewapp.register.office import directory, editions
from crewapp.register.people import keyring
from crewapp.register.site import now, site
from crewapp.rules.chain import Paper
from crewapp.rules.chain.papers import CHAIN_KINDS
from crewapp.rules.zonal import Zonal, relief_speeds
from crewapp.signing.payload import as_json
from crewapp.station.desk_messages import (
    Briefing,
    ChainPaper,
    Figures,
    LivePaper,
    LogRow,
    PilotGuard,
    Retimed,
    ToldSection,
)
from crewapp.station.entry_form import proof_of

_MOST_PAPERS = 30
_CHOSEN_CODE_LASTS = 3 * DAY
_UNKNOWN_TO_OLD_DESKS = re.compile('"do":"(restored|confirmed)"')


def _keyed(*parts: object) -> str:
    return hmac.new(
        site().secrets.log_chain, json.dumps(parts, sort_keys=True).encode(), hashlib.sha256
    ).hexdigest()


def seal_of(section_code: str, shared: Mapping[str, Any]) -> str:
    """A desk hands its starting state back with each entry. This shows that it is the one that it was given."""
    return _keyed("shared", section_code, shared["seq"], shared["head"], shared["state"])[:32]


def pilot_code(person: Person) -> str:
    """What a Pilot Guard types at a desk, where he cannot sign in. A new password changes it."""
    return f"{int(_keyed('pilot', person.staff_number, person.session_epoch), 16) % 10**6:06}"


def _chosen_proof(section: Section, person: Person) -> str:
    """A Guard who was deputed at a desk with no link may have no code but the one that he typed there."""
    since = max(now() - _CHOSEN_CODE_LASTS, person.withdrawn_at or 0)
    lately = select(Entry).where(
        Entry.section_code == section.code, Entry.recorded_at > since, Entry.do == "depute"
    )
    entry = db.session.scalar(lately.order_by(Entry.recorded_at.desc(), Entry.seq.desc()).limit(1))
    desk = log.body_of(entry).get("desk") if entry and person.active else None
    signed = db.session.get(DeskEntry, (desk["kid"], desk["number"])) if desk else None
    return str(json.loads(signed.text).get("deputed", {}).get("proof", "")) if signed else ""


def _pilot_guard(section: Section) -> PilotGuard | None:
    person = db.session.get(Person, section.state.pilot_guard) if section.state.pilot_guard else None
    if person is None:
        return None
    proof = proof_of(person.staff_number, pilot_code(person))
    return {
        "staff_number": person.staff_number,
        "name": person.name,
        "proof": proof,
        "chosen_proof": _chosen_proof(section, person),
    }


def _paper(paper: Paper, train: str) -> ChainPaper:
    signers = [[signer.kid, signer.person, signer.role] for signer in paper.signers]
    return {
        "digest": paper.digest,
        "says": dict(paper.says),
        "signers": signers,
        "breakdown": train if paper.breakdown else "",
        "overrules": sorted(paper.overrules),
        "seen": sorted(paper.seen),
    }


def _signed(paper: Authority) -> LivePaper:
    document = as_json(read_stored(paper.code).document)
    return {"text": paper.code, "digest": paper.id, "document": document, "entry_seq": paper.entry_seq}


def _section(section: Section, zonal: Zonal) -> ToldSection:
    shared = {"seq": section.seq, "head": section.head, "state": section.stored_state}
    read = (*books.judged_entries(section.code), *books.entries_lately_made(section.code, now()))
    entries, account = {entry.seq: entry for entry in read}, changes.account_of(section)
    if section.state.waiting and (grant := authorities.latest_grant(section.code)):
        entries[grant] = db.session.get_one(Entry, (section.code, grant))
    rows: list[LogRow] = [
        {"seq": seq, "recorded_at": entries[seq].recorded_at, "body": entries[seq].body}
        for seq in sorted(entries, reverse=True)
    ]
    readable = next((n for n, row in enumerate(rows) if _UNKNOWN_TO_OLD_DESKS.search(row["body"])), len(rows))
    spent = authorities.lately_spent(section, _MOST_PAPERS)
    waiting = incidents.listed(None, ("unsettled",), _MOST_PAPERS, section.code)
    chain = [
        _paper(paper, breakdown.train)
        for breakdown in incidents.open_on(section.code)
        for paper in gather([breakdown.id]).standing().papers.values()
        if paper.kind in CHAIN_KINDS
        and (paper.breakdown == breakdown.id or (paper.signers and not paper.breakdown))
    ]
    figures = {name: getattr(section, name) for name in Figures.__annotations__}
    by_day, by_night = relief_speeds(section.relief_speed, section.relief_night_speed, zonal)
    return {
        "figures": cast(Figures, figures | {"relief_speed": by_day, "relief_night_speed": by_night}),
        "ends": [
            {"name": end.name, "name_hi": end.name_hi, "km": end.km, "phone": end.phone}
            for end in (section.base, section.far)
        ],
        "shared": {
            "seq": section.seq,
            "head": section.head,
            "state": section.stored_state,
            "seal": seal_of(section.code, shared),
        },
        "entries": rows[:readable],
        "earlier_entries": rows[readable:],
        "account": account.to_json(),
        "papers": [_signed(paper) for paper in authorities.live(section.code) if paper.code],
        "spent": {paper.id: paper.status for paper in spent},
        "spent_papers": [
            _signed(one) for one in spent if one.code and account.of_paper(one.entry_seq, one.train)
        ],
        "chain": chain,
        "waiting": [
            {"id": one.id, "opened_at": one.opened_at, "says": as_json(incidents.advice_of(one) or {})}
            for one in waiting
        ],
        "pilot_guard": _pilot_guard(section),
    }


def briefing_for(station: str) -> Briefing:
    sections, zonal = directory.working_sections(station), editions.for_stations()
    return {
        "station": station,
        "railway": directory.setting("railway"),
        "control_phone": directory.setting("control_phone"),
        "sections": [_section(section, zonal) for section in sections],
        "successor": holders.successor_at(station),
        "withdrawn": holders.withdrawn_at(station),
        "zonal": zonal,
        "revoked": keyring.lately_revoked(),
    }


def silent_ends(station: str) -> dict[str, int]:
    """When each neighbour whose desk is silent was last heard."""
    others = (section.rules.other_end(station) for section in directory.working_sections(station))
    return {other: desk.heard_at for other in others if (desk := presence.silent_at(other))}


def retimed_departures(station: str) -> dict[str, Retimed]:
    """By their sections. Each is a little late, so that rounding cannot make a desk's next train seem too soon."""
    margin = following_interval.ROUNDING_SECONDS + 1
    return {
        section.code: {"at": found.event.left_at + margin, "is_notable": found.is_notable}
        for section in directory.working_sections(station)
        if (found := following_interval.retiming(section, section.state))
    }
