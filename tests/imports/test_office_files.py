"""Designations, phone numbers, times and workbooks, as railway offices have them."""

import io
import re

import openpyxl
import pytest
from openpyxl.styles import PatternFill
from sqlalchemy import select

from crewapp.imports import reading, sheets
from crewapp.register.models import Key, Person
from harness.visitor import text_of

DESIGNATIONS = {
    "station-master": "SM|Dy.SS|DYSS|S.S.|ASM|A S M|Station Superintendent|Dy. Stn. Supdt.|Asst. Station Master|RG/SM|स्टेशन अधीक्षक",
    "assistant": "ALP|SALP|Sr.ALP|A.L.P.|Sr. Asst. Loco Pilot (Elect.)|ALP/Dsl|Fireman-II|Assistant|वरिष्ठ सहायक लोको पायलट",
    "loco-pilot": "LP/Goods|LPG|LPP|LP(M/E)|Loco Pilot (Goods)|Sr. Loco Pilot Shunting Gr. I|Mail Driver",
    "guard": "Train Manager|Sr. Goods Guard|Goods Train Manager|Sr. Passenger Train Manager|Guard (Train Manager)|मालगाड़ी गार्ड",
    "controller": "Section Controller|SCOR|Dy. Chief Controller",
    "pilot-guard": "Pilot Guard",
    None: "Pointsman|Gateman|Health Inspector|Power Controller|Diesel Controller|Asst. Guard|Traffic Assistant|Trainee ALP|SM/Guard|Security Guard|Sr.|Admin Officer",
}
SECTION = "from,to,system,gauge,colour,up_towards,running_minutes\nAA,BB,{system},N.G.,Red,AA,{minutes}\n"


def one_row(table, text):
    read = reading.read(table, text.encode())
    return read.rows.get(2, {}), " ".join(
        problem.text("en") for problem in [*read.faults.values(), *read.remarks]
    )


def workbook(**named):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in named.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        if title == "Coloured":
            for number in range(1, len(rows) + 1):
                sheet.cell(number, 16384).fill = PatternFill("solid", "FFFF00")
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("role", DESIGNATIONS)
def test_a_designation_is_read_by_its_words_and_never_guessed(role):
    for designation in DESIGNATIONS[role].split("|"):
        row, said = one_row("people", f"P.F. No.,Name of the Employee,Desig.,Stn\n1,Test,{designation},NRL")
        assert row.get("role") == role, designation
        assert role or f"“{designation}” has no role here" in said


@pytest.mark.parametrize(
    ("cell", "kept", "said"),
    [
        *(
            (two, "22345", "Only the first")
            for two in ("22345 22346", "22345-46", "22345/22346", "22345 & 31000")
        ),
        ("9876543210 9876543211", "9876543210", "Only the first"),
        ("02148-222345-46", "02148222345", "Only the first"),
        *(
            (one, re.sub("[ -]", "", one), "")
            for one in ("98765 43210", "+91 98765-43210", "02148 22345", "022 2345 6789", "0214800000")
        ),
        *((none, "", "") for none in ("-", "NA", "n/a", "Nil")),
        ("9.19E+11", None, "A spreadsheet has rounded"),
    ],
)
def test_a_phone_cell(cell, kept, said):
    row, remark = one_row("stations", f"Stn Code,Station Name,Phone No.\nAA,Alpha,{cell}")
    assert (row.get("phone"), said in remark, bool(remark)) == (kept, True, bool(said))


def test_running_times_and_systems():
    for text, minutes in {
        "0:30": 30,
        "00:30:00": 30,
        "30 min": 30,
        "30 Mins.": 30,
        "1 h 10 min": 70,
        "1:05": 65,
        "30.00": 30,
    }.items():
        assert (
            one_row("sections", SECTION.format(system="OTOS", minutes=text))[0]["running_minutes"] == minutes
        )
    for text in ("1.00", "0.30", "1.30 hrs"):
        assert (
            "could be hours or minutes" in one_row("sections", SECTION.format(system="OTOS", minutes=text))[1]
        )
    for text, system in {
        "O.T.O.S.": "one-train",
        "Train Staff & Ticket System": "staff-ticket",
        "Staff and Ticket": "staff-ticket",
    }.items():
        assert one_row("sections", SECTION.format(system=text, minutes=30))[0]["system"] == system


def test_every_sheet_with_the_header_is_read_and_the_others_are_named():
    header = ["PF No", "Name", "Designation"]
    read = reading.read(
        "people",
        workbook(
            Guards=[header, [1, "A", "Guard"]],
            Notes=[["December"]],
            Drivers=[header[::-1], ["LP", "B", 2], ["LP", "#N/A", 3]],
        ),
    )
    assert [row["role"] for row in read.rows.values()] == ["guard", "loco-pilot"]
    assert [f"{place}: {fault}" for place, fault in read.faults.items()] == [
        "3 (Drivers): #N/A is a spreadsheet formula’s error. Mend the formula, or type the value."
    ]
    assert "were not read: Notes" in str(read.remarks[0])


def test_a_colour_in_the_last_column_does_not_widen_the_rows():
    (sheet,) = sheets.candidates(workbook(Coloured=[["code", "name"], ["AA", "Alpha"]]), None, [])
    assert max(len(cells) for _number, cells in sheet) < 50


def preview(admin, text):
    page = admin.post(
        "/admin/people/import",
        data=admin.hidden_fields("/admin/people/import")
        | {"file": (io.BytesIO(text.encode()), "people.csv")},
    )
    return page, dict(re.findall(r'name="(content|csrf_token)" value="([^"]*)"', page.text))


def test_the_administrator_maps_an_unknown_designation_in_the_preview(line, visit, crewapp, tmp_path):
    text = "PF No,Name,Designation\n1,A,Gd\n2,B,GD.\n"
    page, again = preview(visit("ADMIN"), text)
    assert "Role for “Gd”" in text_of(page)
    chosen = again | {"designation": "Gd", "role": "guard"}
    assert "2 to add" in text_of(visit("ADMIN").post("/admin/people/import", data=chosen | {"again": ""}))
    assert line.rows(select(Person.role).where(Person.staff_number == "2")) == []
    visit("ADMIN").post("/admin/people/import", data=chosen)
    assert line.rows(select(Person.role).where(Person.staff_number == "2")) == ["guard"]
    (tmp_path / "people.csv").write_text(text)
    assert (
        "2,B,guard"
        in crewapp("import", "people", tmp_path / "people.csv", "--dry-run", "--role", "gd", "guard").stdout
    )


def test_the_preview_shows_old_and_new_and_the_deputed_pilot_guard_keeps_his_role_and_phone(line, visit):
    for person in ("PILOT", "LP"):
        line.enrol(person)
    page, again = preview(
        visit("ADMIN"), "PF No,Name,Designation,Stn\nPILOT,New Name,Guard,NRL\nLP,Demo,Guard,\n"
    )
    for words in (
        "Loco Pilot → Guard",
        "Phones that this revokes: 1",
        "keeps that role until he is relieved",
        "→ New Name",
    ):
        assert words in text_of(page)
    visit("ADMIN").post("/admin/people/import", data=again)
    assert line.rows(select(Person.role).where(Person.name == "New Name")) == ["pilot-guard"]
    assert line.rows(select(Key.staff_number).where(Key.valid_until.is_not(None))) == ["LP"]
