"""A section's steepest gradient and the line beside it, from an office's file or the form to a phone's list."""

import io
from datetime import date, time, timedelta

import openpyxl
import pytest

from crewapp.imports import reading
from harness.visitor import text_of

HEADER = ["from", "to", "system", "gauge", "colour", "up_towards", "running_minutes"]
CELLS = ["JTT", "WTP", "staff-ticket", "NG", "blue", "JTT", "30"]
FORM = "/admin/sections/edit/JTT-WTP"


def as_csv(more):
    return f"{';'.join([*HEADER, *more])}\n{';'.join([*CELLS, *more.values()])}\n".encode()


def outcome(data, name):
    read = reading.read("sections", data)
    return read.faults[2].text("en") if read.faults else read.rows[2][name]


def sent(visitor, code="JTT-WTP"):
    (section,) = [one for one in visitor.get("/api/v1/sections").json["sections"] if one["code"] == code]
    return {name: section[name] for name in ("steepest", "has_line_beside") if name in section}


@pytest.mark.parametrize(
    ("meant", "cells"),
    [
        (
            "1 in 150",
            "1 in 150|1IN150|1:150|1 : 150|1/150|150|150.0|'1:150|१:१५०|१५० में १|1 में 150|1 in 150 (R)",
        ),
        ("1 in 40", "1:40|01:40|1 in 40 falling|1-in-40"),
        ("1 in 37.5", "1 in 37.5|1:37,5|37.50"),
        ("1 in 1000", "1 in 1,000|1000"),
        ("level", "level|LEVEL|L|Flat|समतल|1 in ∞"),
        ("", "|-|NA|nil"),
    ],
)
def test_a_gradient_is_read_as_offices_write_it(meant, cells):
    read = {cell: outcome(as_csv({"Max. Gradient": cell}), "steepest") for cell in cells.split("|")}
    assert read == dict.fromkeys(read, meant)


@pytest.mark.parametrize(
    ("cause", "cells"),
    [
        ("a time, a date or a fraction", "3:30|03:30:00|0.145833|0,0067|6.67E-03|Jan-50|20-Jan|01/01/1950|0"),
        ("is not a gradient", "2|1.5|1%|18264|1 in 0|2 in 150|1 in 1.000|1 in 150 200|1:100/1:150|steep"),
    ],
)
def test_a_gradient_in_any_doubt_is_refused_with_its_cause(cause, cells):
    for cell in cells.split("|"):
        said = outcome(as_csv({"steepest": cell}), "steepest")
        assert said.startswith(f"Steepest gradient: “{cell}”")
        assert cause in said


@pytest.mark.parametrize("cell", [time(3, 30), timedelta(minutes=1560), date(1950, 1, 1), 1 / 150], ids=str)
def test_a_gradient_that_a_workbook_has_converted_is_refused(cell):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*HEADER, "Gradient"])
    book.active.append([*CELLS, cell])
    book.save(content)
    assert "Format the column as text" in outcome(content.getvalue(), "steepest")


def test_a_line_beside_is_yes_no_or_not_said():
    def read(cells):
        return {outcome(as_csv({"Adjacent line": cell}), "has_line_beside") for cell in cells.split("|")}

    assert (read("Yes|Y|TRUE|1|हाँ|हां"), read("No|n|FALSE|0|नहीं"), read("|-|NA")) == ({"yes"}, {"no"}, {""})
    assert "is not one of: yes, no" in read("partly").pop()


@pytest.mark.both_databases
def test_the_form_sends_phones_only_what_was_said_and_can_unsay_it(visit):
    admin, usual = visit("ADMIN"), dict(zip(HEADER, CELLS, strict=True))
    for steepest, beside, expected in (
        ("1:37.5", "yes", {"steepest": 37.5, "has_line_beside": True}),
        ("Level", "no", {"steepest": 0, "has_line_beside": False}),
        ("", "", {}),
    ):
        assert admin.submit(FORM, **usual, steepest=steepest, has_line_beside=beside).status_code == 303
        assert sent(admin) == expected
    assert "Steepest gradient: 1 in 37.5 → level; Another line runs beside it: Yes → No" in admin.read(
        "/admin/changes/"
    )
    assert "is not a gradient" in text_of(admin.submit(FORM, **usual, steepest="2%"))


def test_an_import_without_the_columns_leaves_them_as_they_are(line, visit, crewapp, tmp_path):
    for more in ({"steepest": "1/150", "has_line_beside": "no"}, {"speed_limit": "20"}):
        (tmp_path / "sections.csv").write_bytes(as_csv(more))
        assert crewapp("import", "sections", tmp_path / "sections.csv", "--data", line.folder).exit_code == 0
        assert sent(visit()) == {"steepest": 150, "has_line_beside": False}


def test_the_demonstration_has_a_level_section_a_steep_one_and_one_that_is_not_said(visit):
    assert [sent(visit(), code) for code in ("AIT-KNH", "NRL-JTT", "ONR-KXT")] == [
        {"steepest": 0, "has_line_beside": False},
        {"steepest": 20},
        {},
    ]


def test_a_releases_section_says_both_only_if_that_release_stored_them(release, released_line):
    had_neither = release.name in ("0.1.0", "0.2.0", "0.3.0")
    stored = {} if had_neither else {"steepest": 0, "has_line_beside": False}
    assert sent(released_line.app.test_client(), "AIT-KNH") == stored
