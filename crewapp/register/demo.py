"""The demonstration line. The stations are real; their systems, km, gradients and phone numbers are illustrative."""

from collections.abc import Collection

from sqlalchemy import delete, or_, select

from crewapp.register.database import db
from crewapp.register.line import authorities, ledger, log
from crewapp.register.models import (
    Alarm,
    AlarmAnswer,
    Authority,
    CorrectedNumber,
    Desk,
    DeskEntry,
    Entry,
    Incident,
    Person,
    Record,
    Section,
    Setting,
)
from crewapp.register.office import directory
from crewapp.register.office.columns import key_of, read_row
from crewapp.register.people import accounts as passwords
from crewapp.register.site import now
from crewapp.rules.line import Event

PASSWORD = "demo-password"
TICKET_SECTION = "NRL-JTT"
SAMPLE_TICKET_FILE = "sample-ticket.pdf"
RELIEF_PILOT = "RELIEF"

_FRESH_FOR = 3600
# The phone numbers are not dialable, so that nobody is rung from a demonstration.
_STATIONS = (
    ("NRL", "Neral", "नेरल", "0000000001", "0"),
    ("JTT", "Jumapatti", "जुम्मापट्टी", "0000000002", "5.5"),
    ("WTP", "Water Pipe", "वाटर पाइप", "0000000003", "11.5"),
    ("ONR", "Coonoor", "कुन्नूर", "0000000004", "27"),
    ("KXT", "Ketti", "केट्टी", "0000000005", "37"),
    ("AIT", "Ait", "एट", "0000000006", "0"),
    ("KNH", "Konch", "कोंच", "0000000007", "13.7"),
)
_SECTIONS = (
    ("NRL", "JTT", "staff-ticket", "NG", "red", "NRL", "30", "1 in 20", ""),
    ("JTT", "WTP", "staff-ticket", "NG", "blue", "JTT", "30", "", ""),
    ("ONR", "KXT", "pilot-guard", "MG", "green", "KXT", "35", "", ""),
    ("AIT", "KNH", "one-train", "BG", "yellow", "AIT", "35", "level", "no"),
)
_PEOPLE = (
    ("GUARD", "Demo Guard", "guard", ""),
    ("LP", "Demo Loco Pilot", "loco-pilot", ""),
    ("ALP", "Demo Assistant", "assistant", ""),
    ("PILOT", "Demo Pilot Guard", "pilot-guard", ""),
    *((f"SM-{code}", f"Demo SM {name}", "station-master", code) for code, name, *_rest in _STATIONS),
    ("CONTROL", "Demo Controller", "controller", ""),
    ("OFFICER", "Demo Safety Officer", "officer", ""),
    ("ADMIN", "Demo Administrator", "admin", ""),
)
# He joins the demonstration with its first story.
_RELIEF = (RELIEF_PILOT, "Demo Relief Loco Pilot", "loco-pilot", "")
_COLUMNS = {
    "stations": ("code", "name", "name_hi", "phone", "km"),
    "sections": (
        "from",
        "to",
        "system",
        "gauge",
        "colour",
        "up_towards",
        "running_minutes",
        "steepest",
        "has_line_beside",
    ),
    "people": ("staff_number", "name", "role", "station"),
}


def is_demo() -> bool:
    return directory.setting("demo") == "yes"


def accounts() -> list[Person]:
    if not is_demo():
        return []
    return [person for number, *_rest in (*_PEOPLE, _RELIEF) if (person := db.session.get(Person, number))]


def _save(table: str, cells: tuple[str, ...]) -> None:
    row = read_row(table, dict(zip(_COLUMNS[table], cells, strict=True)))
    directory.save(table, row, None, db.session.get(directory.MODELS[table], key_of(table, row)))


def _fill() -> None:
    directory.set_setting("demo", "yes")
    directory.set_setting("railway", "Demonstration")
    directory.set_setting("control_phone", "0000000000")
    for table, rows in (("stations", _STATIONS), ("sections", _SECTIONS), ("people", _PEOPLE)):
        for cells in rows:
            _save(table, cells)
    first, *others = db.session.scalars(select(Person))
    passwords.set_password(first, PASSWORD)
    for person in others:
        person.password_hash = first.password_hash
    ledger.enter(log.lock("ONR-KXT"), Event("depute", now(), "ONR", pilot_guard="PILOT"), None)


def seed() -> None:
    """For a new, empty database only."""
    log.transact(_fill)


def _require_demo() -> None:
    if not is_demo():
        raise RuntimeError("only the demonstration's register may be emptied")


def reset() -> None:
    """Removes everything that has been entered, and seeds the demonstration again."""
    _require_demo()

    def work() -> None:
        # The settings stay, so that the trust list's numbering goes on and every phone learns the new keys.
        for table in reversed(db.metadata.sorted_tables):
            if table is not Setting.__table__:
                db.session.execute(delete(table))
        db.session.expunge_all()
        _fill()

    log.transact(work)


def _forget(section: str, ends: tuple[str, ...]) -> None:
    """An advice that names no section, or a crew's log that has no advice yet, may be this section's too."""
    incidents = select(Incident.id).where(
        or_(Incident.section_code == section, Incident.section_code.is_(None))
    )
    papers = select(Authority.id).where(Authority.section_code == section)
    alarms = select(Alarm.id).where(or_(Alarm.section_code == section, Alarm.section_code.is_(None)))
    desks = select(Desk.kid).where(Desk.station_code.in_(ends))
    # A desk's entries count from the log that is removed here.
    for desk in db.session.scalars(select(Desk).where(Desk.kid.in_(desks))):
        desk.key.valid_until = now()
    for statement in (
        delete(DeskEntry).where(DeskEntry.kid.in_(desks)),
        delete(Desk).where(Desk.station_code.in_(ends)),
        delete(AlarmAnswer).where(AlarmAnswer.alarm_id.in_(alarms)),
        delete(Alarm).where(Alarm.id.in_(alarms)),
        delete(Record).where(or_(Record.incident_id.in_(incidents), Record.about.in_(papers))),
        delete(Incident).where(Incident.id.in_(incidents)),
        delete(Authority).where(Authority.section_code == section),
        delete(Entry).where(Entry.section_code == section),
        delete(CorrectedNumber).where(CorrectedNumber.section_code == section),
        delete(Section).where(Section.code == section),
    ):
        db.session.execute(statement)


def reopen(sections: Collection[str], people: Collection[str]) -> None:
    """Puts these sections and people back as they were seeded. Raises Problem if something added since is in the way.

    The log is removed rather than corrected, because no entry can shorten the 15 minutes after a departure.
    """
    _require_demo()

    def work() -> None:
        for cells in _SECTIONS:
            if (code := "-".join(cells[:2])) in sections:
                _forget(code, cells[:2])
                _save("sections", cells)
        for person_cells in (*_PEOPLE, _RELIEF):
            if person_cells[0] in people:
                _save("people", person_cells)
                person = db.session.get_one(Person, person_cells[0])
                person.active = True
                if person.must_change_password or not person.password_hash:
                    passwords.set_password(person, PASSWORD)

    log.transact(work)


def despatch(section: str, train: str, *, followed: bool = False) -> None:
    """From the section's base station, by its Station Master."""
    base = db.session.get_one(Section, section).base_code
    events = [Event("authorise", now(), base, train, followed=followed), Event("depart", now(), base, train)]
    ledger.record(section, events, db.session.get(Person, f"SM-{base}"))


def live_ticket() -> Authority | None:
    """The sample ticket, if it is fresh and nothing has befallen its train."""
    state = db.session.get_one(Section, TICKET_SECTION).state
    running = [movement.train for movement in state.on_line if movement.origin == "NRL"]
    fresh = (paper for paper in authorities.live(TICKET_SECTION) if now() - paper.issued_at < _FRESH_FOR)
    tickets = (paper for paper in fresh if paper.kind == "ticket" and paper.code and running == [paper.train])
    return None if state.blocked else next(tickets, None)


def sample_ticket() -> Authority:
    """A live ticket from Neral to Jumapatti. Raises Refused if the rules allow none just now."""
    for paper in authorities.live(TICKET_SECTION):
        if paper.kind == "ticket" and paper.code and now() - paper.issued_at < _FRESH_FOR:
            return paper

    def work() -> Authority:
        section, master = log.lock(TICKET_SECTION), db.session.get(Person, "SM-NRL")
        if section.seq > 1:
            ledger.enter(
                section,
                Event("reconcile", now(), "NRL"),
                None,
                ledger.Extras("The demonstration was restarted"),
            )
        entry = ledger.enter(section, Event("authorise", now(), "NRL", "52103", followed=True), master)
        ledger.enter(section, Event("depart", now(), "NRL", "52103"), master)
        return authorities.of_entry(entry)[0]

    return log.transact(work)
