"""Comparing an office's list with the people who already have accounts."""

from dataclasses import replace

from sqlalchemy import select

from crewapp.imports.reading import Reading, some_of
from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.models import Person
from crewapp.register.office.columns import squash

_TAKEN_FOR = N_("These differ only in leading zeros, and are taken for people already listed: {numbers}.")
_ANOTHER_MAN = N_(
    "{number} differs only in leading zeros from {known}, who is {name}. Correct the number, or add him under People."
)


def matched(reading: Reading) -> tuple[Reading, list[Problem]]:
    """Puts back the leading zeros that a spreadsheet drops. Also gives remarks on that, and on closed accounts."""
    if reading.table != "people":
        return reading, []
    known = {
        one.staff_number: one
        for one in db.session.execute(select(Person.staff_number, Person.name, Person.active))
    }
    listed = {row["staff_number"] for row in reading.rows.values()}
    unlisted = {number.lstrip("0"): one for number, one in known.items() if number not in listed}
    rows, faults, mended = {}, dict(reading.faults), []
    for place, row in reading.rows.items():
        number = row["staff_number"]
        if number in known or not (like := unlisted.get(number.lstrip("0"))):
            rows[place] = row
        elif squash(like.name) == squash(row["name"]):
            rows[place] = row | {"staff_number": like.staff_number}
            mended.append(f"{number} → {like.staff_number}")
        else:
            faults[place] = Problem(_ANOTHER_MAN, number=number, known=like.staff_number, name=like.name)
    remarks = [Problem(_TAKEN_FOR, numbers=some_of(mended))] if mended else []
    numbers = (row["staff_number"] for row in rows.values())
    if closed := [number for number in numbers if number in known and not known[number].active]:
        remarks.append(
            Problem(N_("These accounts are closed, and stay so: {numbers}."), numbers=some_of(closed))
        )
    return replace(reading, rows=rows, faults=faults), remarks
