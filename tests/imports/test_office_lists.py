"""Headquarters, stations' names, hidden rows, formulas, telephone numbers and remembered columns."""

import io
import re
import zipfile
from html import unescape
from itertools import permutations

import openpyxl
import pytest
from sqlalchemy import select

from crewapp.imports import reading
from crewapp.register.models import Key, Person, Section
from crewapp.register.people.designations import role_of
from harness.stations import Screen
from harness.visitor import text_of


@pytest.fixture
def upload(visit):
    admin = visit("ADMIN")

    def preview(table, text, **more):
        address = f"/admin/{table}/import"
        return admin.submit(address, file=(io.BytesIO(text.encode()), "list.csv"), **more)

    def save(table, previewed, /, **more):
        content = Screen(previewed.text).as_filled()["content"]
        assert admin.submit(f"/admin/{table}/import", content=content, **more).status_code == 303

    preview.save = save
    return preview


def test_a_crews_unknown_headquarters_is_left_out_and_a_stations_name_is_taken_for_its_code(line, upload):
    line.save("people", staff_number="GUARD", name="Demo Guard", role="guard", station="NRL")
    line.enrol("GUARD")
    rows = [
        "1,A,LP,KYN,98200 12345",
        "GUARD,Demo Guard,Guard,Kalyan Lobby,",
        "3,C,SM,water pipe,",
        "4,D,SM,नेरल,",
    ]
    previewed = upload("people", "\n".join(["Staff No,Name,Desig,HQ,Mobile", *rows, "5,E,SM,KYN,"]))
    assert "needs one: KYN, Kalyan Lobby. Anyone who already has a station keeps it." in text_of(previewed)
    assert "Row 6: There is no station KYN" in text_of(previewed)
    upload.save("people", previewed, skip_bad=True)
    saved = {one.staff_number: (one.station_code, one.phone) for one in line.rows(select(Person))}
    assert [saved.get(number) for number in ("1", "GUARD", "3", "4", "5")] == [
        (None, "9820012345"),
        ("NRL", ""),
        ("WTP", ""),
        ("NRL", ""),
        None,
    ]
    assert line.rows(select(Key.valid_until).filter_by(staff_number="GUARD")) == [None]


def test_the_preview_shows_every_good_rows_station_and_no_bad_row_in_whatever_order_they_come(upload):
    for rows in permutations(["1,Asha,Guard,Neral", "2,Bala,Guard,Kalyan", "3,Chand,SM,Jumapati"]):
        said = text_of(upload("people", "\n".join(["staff_number,name,role,HQ", *rows])))
        sample = said.partition("The first rows, as understood")[2]
        assert ["NRL" in sample, "Bala" in sample, "Chand" in sample] == [True, True, False], rows


def test_a_staff_number_that_has_lost_its_zeros_makes_no_second_account(line, upload):
    header = "staff_number,name,role"
    upload.save("people", upload("people", f"{header}\n00123,Ram Singh,guard\n0045,Asha,guard"))
    previewed = upload("people", f"{header}\n123,RAM SINGH,loco-pilot\n45,Bala,guard")
    assert "taken for people already listed: 123 → 00123." in text_of(previewed)
    assert "Row 3: 45 differs only in leading zeros from 0045, who is Asha." in text_of(previewed)
    upload.save("people", previewed, skip_bad=True)
    roles = {one.staff_number: one.role for one in line.rows(select(Person)) if one.staff_number.isdigit()}
    assert roles == {"00123": "loco-pilot", "0045": "guard"}


def test_the_preview_says_that_an_import_opens_no_closed_account(visit, upload):
    visit("ADMIN").submit("/admin/people/edit/GUARD/disable", form_at="/admin/people/edit/GUARD")
    said = text_of(upload("people", "staff_number,name,role\nGUARD,Demo Guard,guard"))
    assert "These accounts are closed, and stay so: GUARD." in said


def test_a_sections_ends_may_be_named_but_a_name_that_two_stations_share_is_refused(line, upload):
    line.save("stations", code="KXT2", name="Ketti")
    rest = "staff-ticket,NG,purple,WTP,25"
    header = "from,to,system,gauge,colour,up_towards,running_minutes"
    previewed = upload("sections", f"{header}\nWater Pipe,Konch (KNH),{rest}\nWTP,Ketti,{rest}")
    assert "more than one station: KXT, KXT2" in text_of(previewed)
    upload.save("sections", previewed, skip_bad=True)
    assert "WTP-KNH" in line.rows(select(Section.code))


def test_chosen_columns_are_kept_for_a_mended_file_and_for_the_next_one(upload):
    listed = "Token,Name,Role\n71,A,guard"
    assert upload("people", listed).status_code == 422
    choice = {"heading": "Token", "column": "staff_number"}
    previewed = upload("people", listed, **choice)
    next_form = Screen(re.search(r'(?s)<form method="post" enctype.*?</form>', previewed.text)[0])
    assert choice.items() <= next_form.as_filled().items()
    upload.save("people", previewed, **choice | {"previewed": "staff_number"})
    later = unescape(upload("people", "Name,Role,Token\nB,guard,72").text)
    assert "1 to add" in later
    assert "These headings are read as you chose: Token." in later


ROWS = [["code", "name", "km"], ["AAA", "Shown", "1"], ["BBB", "Hidden", "2"], ["CCC", "Formula", "=1+2"]]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def as_xlsx():
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for row in ROWS:
        workbook.active.append(row)
    workbook.active.row_dimensions[3].hidden = True
    workbook.save(content)
    return content.getvalue()


def as_ods():
    def cell(text):
        return (
            f'<t:table-cell t:formula="of:{text}"/>'
            if "=" in text
            else f"<t:table-cell><x:p>{text}</x:p></t:table-cell>"
        )

    rows = "".join(
        f'<t:table-row t:visibility="{"filter" if "Hidden" in row else "visible"}">{"".join(map(cell, row))}</t:table-row>'
        for row in ROWS
    )
    space = "urn:oasis:names:tc:opendocument:xmlns"
    return zipped(
        {"content.xml": f'<t:table xmlns:t="{space}:table:1.0" xmlns:x="{space}:text:1.0">{rows}</t:table>'}
    )


@pytest.mark.parametrize("saved", [as_xlsx, as_ods])
def test_a_hidden_row_is_named_and_left_out_and_a_formula_with_no_value_is_refused(saved):
    read = reading.read("stations", saved())
    assert [row["code"] for row in read.rows.values()] == ["AAA"]
    assert "hidden or filtered out, and were not read: 3." in str(read.remarks[0])
    assert "Kilometre: Its formula was saved with no value" in read.faults[4].text("en")


@pytest.mark.parametrize(
    ("result", "km"), [('<c r="C4"><f>1+2</f><v>3</v>', 3), ('<c r="C4" t="str"><f>""</f><v/>', None)]
)
def test_a_formulas_saved_value_is_read_even_if_it_is_empty(result, km):
    with zipfile.ZipFile(io.BytesIO(as_xlsx())) as archive:
        members = {
            name: re.sub('<c r="C4".*?(?=</c>)', result, archive.read(name).decode())
            for name in archive.namelist()
        }
    assert reading.read("stations", zipped(members)).rows[4]["km"] == km


def test_a_web_pages_hidden_row_is_left_out():
    page = '<table><tr><td>code<td>name<tr style="display: none"><td>BBB<td>B<tr><td>AAA<td>A</table>'
    assert [row["code"] for row in reading.read("stations", page.encode()).rows.values()] == ["AAA"]


def test_an_officers_usual_designations_are_known_and_other_inspectors_are_not():
    his = (
        "Sr.DSO",
        "ADSO",
        "Safety Counsellor (Traffic)",
        "TI",
        "Traffic Inspector",
        "CLI",
        "मंडल संरक्षा अधिकारी",
    )
    assert {role_of(one) for one in his} == {"officer"}
    assert {role_of(one) for one in ("Inspector", "Health Inspector", "CTI", "Welfare Officer")} == {None}
