"""The demonstration line. The stations are real; their systems, km and phone numbers are illustrative."""

from sqlalchemy import select

from crewapp.register import accounts as passwords
from crewapp.register import authorities, directory, ledger, log
from crewapp.register.columns import read_row
from crewapp.register.database import db
from crewapp.register.models import Authority, Person
from crewapp.register.site import now
from crewapp.rules.line import Event

PASSWORD = "demo-password"
TICKET_SECTION = "NRL-JTT"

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
    ("NRL", "JTT", "staff-ticket", "NG", "red", "NRL", "30"),
    ("JTT", "WTP", "staff-ticket", "NG", "blue", "JTT", "30"),
    ("ONR", "KXT", "pilot-guard", "MG", "green", "KXT", "35"),
    ("AIT", "KNH", "one-train", "BG", "yellow", "AIT", "35"),
)
_PEOPLE = (
    ("GUARD", "Demo Guard", "guard", ""),
    ("LP", "Demo Loco Pilot", "loco-pilot", ""),
    ("ALP", "Demo Assistant", "assistant", ""),
    ("PILOT", "Demo Pilot Guard", "pilot-guard", ""),
    *((f"SM-{code}", f"Demo SM {name}", "station-master", code) for code, name, *_rest in _STATIONS),
    ("CONTROL", "Demo Controller", "controller", ""),
    ("ADMIN", "Demo Administrator", "admin", ""),
)
_COLUMNS = {
    "stations": ("code", "name", "name_hi", "phone", "km"),
    "sections": ("from", "to", "system", "gauge", "colour", "up_towards", "running_minutes"),
    "people": ("staff_number", "name", "role", "station"),
}


def is_demo() -> bool:
    return directory.setting("demo") == "yes"


def accounts() -> list[Person]:
    if not is_demo():
        return []
    return [person for number, *_rest in _PEOPLE if (person := db.session.get(Person, number))]


def seed() -> None:
    """For a new, empty database only."""

    def work() -> None:
        directory.set_setting("demo", "yes")
        directory.set_setting("railway", "Demonstration")
        for table, rows in (("stations", _STATIONS), ("sections", _SECTIONS), ("people", _PEOPLE)):
            for cells in rows:
                directory.save(
                    table, read_row(table, dict(zip(_COLUMNS[table], cells, strict=True))), None, None
                )
        first, *others = db.session.scalars(select(Person))
        passwords.set_password(first, PASSWORD)
        for person in others:
            person.password_hash = first.password_hash
        ledger.enter(log.lock("ONR-KXT"), Event("depute", now(), "ONR", pilot_guard="PILOT"), None)

    log.transact(work)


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
