"""The fields of a station, a section and a person. Admin forms and file imports both read them from here."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from crewapp import typed
from crewapp.language import N_, Problem, translate
from crewapp.register.office import gradients, office_values
from crewapp.register.people import designations
from crewapp.rules.line.state import FOLLOWING_SPEED
from crewapp.rules.terms import COLOURS, LABELS, Gauge, Role, System
from crewapp.signing.fields import NAME_LIMIT

Row = dict[str, Any]
REQUIRED = object()
# Stands in for a cell that has a formula, but not the result of it.
UNSAVED_FORMULA = "#FORMULA!"
_FORMULA_ERRORS = (
    "#N/A",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#DIV/0!",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#CALC!",
    "#ERROR!",
)
_NONE = re.compile(r"[-–—_. ]+|n[./ ]*a\.?|nil|none|null|not (available|applicable)", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    read: Callable[[str], Any]
    default: Any = REQUIRED
    # Other headings that offices give it, written without spaces or punctuation.
    aliases: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    hint: str = ""


def squash(text: str) -> str:
    return re.sub(r"[\s_\-.,:;()/'’\"#*&]", "", typed.tidy(text).casefold())


def _text(limit: int) -> Callable[[str], str]:
    return lambda text: typed.within(text, limit)


def _station_code(text: str) -> str:
    if not re.fullmatch("[A-Z][A-Z0-9]{0,7}", code := typed.code(text)):
        raise Problem(N_("“{value}” is not a station code: use up to 8 letters and digits."), value=text)
    return code


def _staff_number(text: str) -> str:
    number = typed.code(text).removeprefix("'")
    office_values.refuse_if_rounded(text)
    number = re.sub(r"^(\d+)\.0+$", r"\1", number)
    if not re.fullmatch("[A-Z0-9][A-Z0-9-]{0,19}", number):
        raise Problem(N_("“{value}” is not a staff number: use up to 20 letters and digits."), value=text)
    return number


def _km(text: str) -> float:
    # A spreadsheet's scientific format, such as 2.05E+01.
    if re.fullmatch(r"\d([.,]\d+)?E[+-]0?\d", number := typed.code(text)):
        text = f"{float(number.replace(',', '.')):.3f}"
    # With a different decimal mark after it, a thousands mark can be nothing else.
    if grouped := re.fullmatch(r"(\d)([,.\s])(\d{3})(?!\2)([.,]\d+)", typed.tidy(text)):
        text = grouped.expand(r"\1\3\4")
    if (km := typed.km(text)) is None:
        raise Problem(N_("“{value}” is not a distance in km, such as 12.4."), value=text)
    if re.fullmatch(r"[1-9],\d{3}", typed.code(text)):
        raise Problem(
            N_("“{value}” could be thousands or a decimal. Write it with a point, or with no comma."),
            value=text,
        )
    return km


def _degrees(least: int, most: int, hemisphere: str) -> Callable[[str], float]:
    """The bounds are India's, so that a latitude and longitude in each other's place are caught."""

    def read(text: str) -> float:
        match = re.fullmatch(rf"\+?(\d{{1,3}}(?:[.,]\d+)?)°?{hemisphere}?", typed.code(text))
        if not match or not least <= (degrees := float(match[1].replace(",", "."))) <= most:
            raise Problem(
                N_("“{value}” is not in decimal degrees from {least} to {most}."),
                value=text,
                least=least,
                most=most,
            )
        return degrees

    return read


def _markers(text: str) -> str:
    if re.match("hectomet|hm|हेक्टो|yes$|y$", squash(text)):
        return "hectometre"
    if re.search("other|mast|telegraph|ohe|^tp$|^no?$", squash(text)):
        return "other"
    raise Problem(N_("“{value}” is not one of: {options}."), value=text, options="hectometre, other")


def _yes_or_no(text: str) -> str:
    if squash(typed.ascii_digits(text)) in ("yes", "y", "true", "1", "हाँ", "हां", "हा"):
        return "yes"
    if squash(typed.ascii_digits(text)) in ("no", "n", "false", "0", "नहीं", "नही"):
        return "no"
    raise Problem(N_("“{value}” is not one of: {options}."), value=text, options="yes, no")


def _whole(least: int, most: int) -> Callable[[str], int]:
    return lambda text: typed.whole_between(text, least, most)


def _detonators(text: str) -> list[int]:
    metres = typed.metres(text)
    if len(metres) != 4 or metres != sorted(set(metres)):
        raise Problem(
            N_("“{value}” is not four rising distances in metres, such as 600 1200 1210 1220."), value=text
        )
    return metres


def _gist(text: str) -> str:
    return re.sub(r"and|system|working|\+", "", squash(text))


def _choice(
    name: str, label: str, values: Iterable[str], aliases: tuple[str, ...] = (), **also: str
) -> Column:
    options = tuple(str(value) for value in values)

    def read(text: str) -> str:
        for option in options:
            spellings = (
                option,
                LABELS[option],
                translate(LABELS[option], "hi"),
                *(word for word in also if also[word] == option),
            )
            if _gist(text) in map(_gist, spellings):
                return option
        raise Problem(N_("“{value}” is not one of: {options}."), value=text, options=", ".join(options))

    return Column(name, label, read, aliases=aliases, options=options)


_PHONE = Column(
    "phone",
    N_("Phone number"),
    office_values.phone,
    "",
    ("phoneno", "mobile", "mobileno", "telephone", "telno", "contactno"),
)
STATIONS = (
    Column("code", N_("Station code"), _station_code, aliases=("stncode",)),
    Column("name", N_("Name"), _text(60), aliases=("stationname", "stnname", "nameen", "englishname")),
    Column("name_hi", N_("Name in Hindi"), _text(60), "", ("hindiname", "namehindi", "hindi")),
    _PHONE,
    Column("km", N_("Kilometre"), _km, None, ("kms", "chainage")),
    Column("latitude", N_("Latitude"), _degrees(6, 38, "N"), None, ("lat",)),
    Column("longitude", N_("Longitude"), _degrees(68, 98, "E"), None, ("lon", "long", "lng")),
)

_KM_HINT = N_("Only if it differs from the station’s own km.")
SECTIONS = (
    Column(
        "from",
        N_("Base station"),
        _station_code,
        aliases=("base", "fromstation", "fromstn"),
        hint=N_("Its code. The staff or Pilot Guard starts here."),
    ),
    Column("to", N_("Other station"), _station_code, aliases=("far", "tostation", "tostn")),
    _choice(
        "system",
        N_("System"),
        System,
        tst="staff-ticket",
        oto="one-train",
        otos="one-train",
        onetrainonly="one-train",
    ),
    _choice("gauge", N_("Gauge"), Gauge, broad="BG", metre="MG", meter="MG", metergauge="MG", narrow="NG"),
    _choice("colour", N_("Colour"), COLOURS, ("color",)),
    Column(
        "up_towards",
        N_("Up trains run toward"),
        _station_code,
        aliases=("up", "updirection"),
        hint=N_("The code of one of the two stations."),
    ),
    Column(
        "running_minutes",
        N_("Running time, minutes"),
        office_values.minutes,
        aliases=("runningtime", "runningtimemin", "runningtimemins", "runtime"),
    ),
    Column("from_km", N_("Km at the base station"), _km, None, hint=_KM_HINT),
    Column("to_km", N_("Km at the other station"), _km, None, hint=_KM_HINT),
    Column(
        "markers",
        N_("Markers"),
        _markers,
        "other",
        ("hectometreposts",),
        hint=N_("Write hectometre if the line has posts numbered 0 to 9 in each km. Otherwise other."),
    ),
    Column("speed_limit", N_("Limit for following trains, km/h"), _whole(1, 160), FOLLOWING_SPEED),
    Column(
        "detonators",
        N_("Detonator distances under 6.03, m"),
        _detonators,
        [],
        ("detonatordistances",),
        hint=N_("Only if special instructions fix other distances."),
    ),
    Column("relief_speed", N_("Assisting engine by day, km/h"), _whole(1, 60), 15),
    Column("relief_night_speed", N_("Assisting engine at night, km/h"), _whole(1, 60), 10),
    Column("staff_name", N_("What the staff is called"), _text(NAME_LIMIT), ""),
    # A "ruling gradient" is not taken for it unasked, because a section may have a steeper stretch than that.
    Column(
        "steepest",
        N_("Steepest gradient"),
        gradients.read_gradient,
        "",
        ("gradient", "maxgradient", "maximumgradient", "steepestgrade", "ढलान", "ढाल"),
        hint=N_("Such as “1 in 150”, or “level”. Leave it empty if it is not known."),
    ),
    Column(
        "has_line_beside",
        N_("Another line runs beside it"),
        _yes_or_no,
        "",
        ("linebeside", "adjacentline", "parallelline", "बगलकीलाइन"),
        options=("yes", "no", ""),
    ),
)

_ROLE = _choice("role", N_("Role"), Role, ("designation", "desig", "desg", "design", "post", "पद", "पदनाम"))


class NoRole(Problem):
    pass


def _role(text: str) -> str:
    try:
        return str(designations.role_of(text) or _ROLE.read(text))
    except Problem:
        raise NoRole(
            N_("“{value}” has no role here, or is not a designation that crewapp knows."), value=text
        ) from None


PEOPLE = (
    Column(
        "staff_number",
        N_("Staff number"),
        _staff_number,
        aliases=(
            "staffno",
            "staffid",
            "employeenumber",
            "employeeno",
            "employeeid",
            "empno",
            "empid",
            "pf",
            "pfnumber",
            "pfno",
        ),
    ),
    Column(
        "name", N_("Name"), _text(NAME_LIMIT), aliases=("fullname", "employeename", "empname", "staffname")
    ),
    replace(_ROLE, read=_role),
    Column(
        "station",
        N_("Station code"),
        _station_code,
        None,
        ("stn", "stncode", "hq", "hqrs", "headquarters", "postingplace"),
        hint=N_("Needed for a Station Master."),
    ),
    replace(_PHONE, aliases=(*_PHONE.aliases, "cug", "cugno"), hint=N_("Control calls a Pilot Guard on it.")),
)

TABLES = {"stations": STATIONS, "sections": SECTIONS, "people": PEOPLE}
# Those that name a station.
STATION_COLUMNS = ("from", "to", "up_towards", "station")


class FieldProblem(Problem):
    """A Problem with one field, which names it."""

    def __init__(self, column: Column, cause: Problem) -> None:
        super().__init__(cause.message, **cause.values)
        self.column, self.cause = column, cause

    def text(self, language: str) -> str:
        return f"{translate(self.column.label, language)}: {super().text(language)}"


def read_row(table: str, cells: Mapping[str, str]) -> Row:
    """Optional columns that are absent stay absent, so that an update leaves them as they are."""
    row: Row = {}
    for column in TABLES[table]:
        text = typed.tidy(cells.get(column.name))
        try:
            if text == UNSAVED_FORMULA:
                raise Problem(
                    N_(
                        "Its formula was saved with no value. Open the file in a spreadsheet and save it, or type the value."
                    )
                )
            if text.upper() in _FORMULA_ERRORS:
                raise Problem(
                    N_("{value} is a spreadsheet formula’s error. Mend the formula, or type the value."),
                    value=text,
                )
            if text and not (column.default is not REQUIRED and _NONE.fullmatch(text)):
                row[column.name] = column.read(text)
            elif column.default is REQUIRED:
                raise Problem(N_("This is needed."))
            elif column.name in cells:
                row[column.name] = column.default
        except Problem as problem:
            raise FieldProblem(column, problem) from None
    _check_together(table, row)
    return row


def is_a_value(text: str) -> bool:
    """Not a blank, a word for none, or a formula that gave nothing."""
    return (
        bool(text) and not _NONE.fullmatch(text) and text.upper() not in (*_FORMULA_ERRORS, UNSAVED_FORMULA)
    )


def remarks_on(cells: Mapping[str, str]) -> list[Problem]:
    text = typed.ascii_digits(typed.tidy(cells.get("phone")))
    first = office_values.first_phone(text)
    if first == text or _NONE.fullmatch(text):
        return []
    return [Problem(N_("Only the first number of “{value}” is kept: {first}."), value=text, first=first)]


def _check_together(table: str, row: Row) -> None:
    if table == "sections" and row["from"] == row["to"]:
        raise Problem(N_("A section needs two different stations."))
    if table == "sections" and row["up_towards"] not in (row["from"], row["to"]):
        raise Problem(N_("Up trains must run toward one of the section’s two stations."))
    if table == "stations" and (row.get("latitude") is None) != (row.get("longitude") is None):
        raise Problem(N_("Give both the latitude and the longitude, or neither."))
    if table == "people" and row["role"] == Role.STATION_MASTER and not row.get("station"):
        raise Problem(N_("A Station Master needs a station."))


def key_of(table: str, row: Row) -> str:
    return f"{row['from']}-{row['to']}" if table == "sections" else str(row[TABLES[table][0].name])
