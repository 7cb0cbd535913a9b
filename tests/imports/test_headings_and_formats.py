"""No heading is a dead end, and every format that an office saves gives the same rows."""

import io
import re
import zipfile
from pathlib import Path

import pytest
from sqlalchemy import select

from crewapp.imports import reading
from crewapp.language import Problem
from crewapp.register.models import Person
from harness.visitor import text_of

FILES = Path(__file__).with_name("files")
PEOPLE = [
    {"staff_number": "00123", "name": "आशा Test", "role": "guard"},
    {"staff_number": "50312345678", "name": "Mohan Test", "role": "assistant"},
]
WEB_PAGE = """<html><style>td { color: red }</style><table><tr><td colspan=4>Crew list</table>
<table><tr><th>Lobby<th>PF&nbsp;No<th>Name<th>Designation</table>
<TABLE><TR><TD rowspan="2">Neral</TD><TD>00123</TD><TD><b>आशा</b><br>Test<script>x()</script></TD><TD>Guard</TD></TR>
<tr><td>50312345678<td>Mohan&#32;Test<td>SALP"""


@pytest.mark.parametrize(
    "header",
    [
        "CREWID,CREW NAME,DESG",
        "Emp. No.,Name of Staff,Desgn.",
        "crew_id,NameOfTheEmployee,Present Designation",
        "कर्मचारी संख्या / Employee No,नाम (Name),पदनाम Designation",
        "PF No,Name,Post,Crew ID,S.No.,Father's Name,Name of Station",
    ],
)
def test_a_heading_is_read_by_its_words(header):
    read = reading.read("people", f"{header}\n00123,आशा Test,Guard".encode())
    assert list(read.rows.values()) == PEOPLE[:1]


@pytest.mark.parametrize(
    "content",
    [(FILES / "people.xls").read_bytes(), (FILES / "people.ods").read_bytes(), WEB_PAGE.encode()],
    ids=["xls", "ods", "web table"],
)
def test_each_format_keeps_zeros_and_long_numbers_and_leaves_hidden_sheets_out(content):
    read = reading.read("people", content)
    assert (read.rows, read.faults) == ({3: PEOPLE[0], 4: PEOPLE[1]}, {})


@pytest.mark.parametrize("name", ["people.xls", "people.ods"])
def test_a_workbook_that_was_cut_short_is_refused(name):
    with pytest.raises(Problem, match="Save it"):
        reading.read("people", (FILES / name).read_bytes()[:1200])


def test_a_row_repeated_past_the_limit_is_refused():
    content = io.BytesIO()
    with zipfile.ZipFile(FILES / "people.ods") as small, zipfile.ZipFile(content, "w") as large:
        repeated = b'<table:table-row table:number-rows-repeated="999999999">'
        large.writestr("content.xml", small.read("content.xml").replace(b"<table:table-row>", repeated))
    with pytest.raises(Problem, match="more than 50000 rows"):
        reading.read("people", content.getvalue())


def test_the_administrator_maps_any_column_and_sees_it_before_it_is_saved(line, visit):
    admin, address = visit("ADMIN"), "/admin/people/import"
    page = admin.submit(address, file=(io.BytesIO(b"List\nToken,Name,Name,Job\n7,Father,Son,Guard"), "a.csv"))
    headings = re.findall('name="heading" value="(.*?)"', page.text)
    assert headings == ["Token", "Name #2", "Name #3", "Job"]
    columns = ["staff_number", "", "name", "role"]
    form = {"content": re.search('name="content" value="(.*?)"', page.text)[1], "heading": headings}
    assert "1 to add" in text_of(admin.submit(address, **form, column=columns))
    admin.submit(address, **form, column=columns, previewed=columns)
    assert line.rows(select(Person.name).where(Person.staff_number == "7")) == ["Son"]


def test_the_command_names_the_headings_and_takes_a_column_for_each(crewapp, tmp_path):
    (tmp_path / "a.csv").write_text("Token;Name;Post\n7;Test;Guard")
    command = ("import", "people", tmp_path / "a.csv", "--dry-run")
    assert "Token | Name | Post" in crewapp(*command).stderr
    assert "is not one of staff_number" in crewapp(*command, "--column", "Token", "number").stderr
    assert "7,Test,guard" in crewapp(*command, "--column", "token", "staff_number").stdout
