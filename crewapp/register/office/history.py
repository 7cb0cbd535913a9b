"""Who changed which person, station, section, key, setting or rules.

Changes are noticed as they are written, in the same transaction, so no page or command can forget to record one.
"""

from typing import Any

from sqlalchemy import Select, event, inspect, select

from crewapp import logs
from crewapp.clock import moment_text
from crewapp.language import N_
from crewapp.register.database import db
from crewapp.register.models import Change, Key, Person, Section, Setting, Station
from crewapp.register.office.columns import TABLES
from crewapp.register.office.directory import attribute_of
from crewapp.register.office.editions import Edition
from crewapp.register.site import now
from crewapp.typed import as_text

_KINDS: dict[type, str] = {
    Person: "people",
    Station: "stations",
    Section: "sections",
    Key: "keys",
    Edition: "rules",
    Setting: "settings",
}
# The fields that are watched, with their labels.
FIELDS = {table: {attribute_of(column.name): column.label for column in TABLES[table]} for table in TABLES}
FIELDS["people"] |= {"active": N_("Account open"), "password_hash": N_("New password")}
FIELDS["stations"]["is_retired"] = FIELDS["sections"]["is_retired"] = N_("Retired")
FIELDS["keys"] = {"label": N_("Name"), "valid_until": N_("Valid until")}
FIELDS["rules"] = {"number": N_("Number")}
FIELDS["settings"] = {"value": N_("Value")}
_WATCHED_SETTINGS = ("railway", "control_phone")


def act_as(staff_number: str) -> None:
    """Names who makes the changes of this request. With nobody named, they are the server's own or a command's."""
    db.session.info["by"] = staff_number


def newest_first(wanted: str) -> Select[Change]:
    matches = Change.subject.icontains(wanted, autoescape=True) | Change.by.icontains(wanted, autoescape=True)
    return select(Change).where(matches).order_by(Change.id.desc())


def _subject(record: Any) -> str:
    """Empty for a row that is only the server's bookkeeping."""
    if isinstance(record, Key):
        return f"{record.staff_number or record.station_code} {record.kid}"
    if isinstance(record, Edition):
        return f"{record.railway.title('en')} ({record.mark})" if record.adopted_at else ""
    if isinstance(record, Setting):
        return record.name if record.name in _WATCHED_SETTINGS else ""
    return str(record.staff_number if isinstance(record, Person) else record.code)


def _text(name: str, value: Any) -> str:
    if name == "password_hash" or value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return moment_text(value) if name == "valid_until" else as_text(value)


def _changed_fields(record: Any, kind: str) -> dict[str, list[str]]:
    state, fields = inspect(record), {}
    for name in FIELDS[kind]:
        if name in state.committed_state and (values := state.attrs[name].history).added:
            old, new = _text(name, next(iter(values.deleted), None)), _text(name, values.added[0])
            if old != new or (name == "password_hash" and values.added[0]):
                fields[name] = [old, new]
    return fields


@event.listens_for(db.session, "before_flush")
def _record_changes(session: Any, _context: Any, _instances: Any) -> None:
    for record in (*session.new, *session.dirty):
        if not (kind := _KINDS.get(type(record))) or not (subject := _subject(record)):
            continue
        fields, is_new = _changed_fields(record, kind), inspect(record).pending
        if fields or (is_new and kind == "keys"):
            change = Change(
                id=Change.new_id(),
                at=now(),
                by=session.info.get("by", ""),
                kind=kind,
                subject=subject,
                is_new=is_new,
                fields=fields,
            )
            session.add(change)
            session.info.setdefault("changes", []).append(change)


@event.listens_for(db.session, "after_commit")
def _log_changes(session: Any) -> None:
    """The log outlives the database, and so says what a restore has undone."""
    for change in session.info.pop("changes", ()):
        fields = ", ".join(f"{name} {new}".strip() for name, (_old, new) in change.fields.items())
        name = "added" if change.is_new else "changed"
        logs.event(name, by=change.by, kind=change.kind, subject=change.subject, fields=fields)


@event.listens_for(db.session, "after_rollback")
def _forget_changes(session: Any) -> None:
    session.info.pop("changes", None)
