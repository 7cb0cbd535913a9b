import io
import re
from pathlib import Path

import openpyxl
import pytest
from sqlalchemy import select

from crewapp.register.models import Entry, Person, Station

REAL_STATIONS = Path(__file__).parents[3] / "shared" / "data" / "stations.csv"
CLEAN = {
    "stations": "code,name,phone,km\nMAE,Matheran,0214800000,20.5\nAMNA,Aman Café,,18\n",
    "sections": "from,to,system,gauge,colour,up_towards,running_minutes,from_km\nWTP,KNH,staff-ticket,NG,purple,WTP,25,11.5\n",
    "people": "staff_number,name,role,station\n00123,Test Café,station-master,NRL\n04567,Test Guard,guard,\n",
}


def as_workbook(text):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append(["Cover sheet"])
    sheet = workbook.create_sheet()
    for number, row in enumerate(text.splitlines(), 3):
        for column, value in enumerate(row.split(","), 2):
            cell = sheet.cell(number, column, float(value) if re.fullmatch(r"[\d.]+", value) else value)
            if value.isdigit():
                cell.number_format = "0" * len(value)
    workbook.save(content)
    return content.getvalue()


def with_header(change):
    return lambda text: (change(text.split("\n", 1)[0]) + "\n" + text.split("\n", 1)[1]).encode()


SAVINGS = {
    "byte_order_mark": lambda text: text.encode("utf-8-sig"),
    "utf_16_with_tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf_16_with_no_mark": lambda text: text.encode("utf-16-le"),
    "windows_code_page": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "semicolons_and_decimal_commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "shouted_header": with_header(lambda header: header.upper().replace("_", " ")),
    "lower_case_codes": lambda text: re.sub(r"\b[A-Z]{2,}\b", lambda code: code[0].lower(), text).encode(),
    "title_and_empty_rows": lambda text: ("List, December\n\n" + text.replace("\n", "\n,,\n\n")).encode(),
    "extra_column": lambda text: text.replace("\n", ",remarks\n").encode(),
    "scientific_format": lambda text: text.replace("20.5", "2.05E+01").replace("11.5", "1.15E+01").encode(),
    "stray_nul": lambda text: text.replace(" Caf", "\0Caf").encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "workbook": as_workbook,
}


@pytest.fixture
def importing(crewapp, tmp_path):
    def run(table, content, *options, **settings):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        return crewapp("import", table, tmp_path / "file", *options, **settings)

    return run


def test_a_dry_run_needs_no_database_and_keeps_leading_zeros(importing):
    with_phones = CLEAN["people"].replace("\n", ",\n").replace("station,\n", "station,phone\n")
    assert importing("people", CLEAN["people"], "--dry-run").stdout == with_phones
    assert (
        importing("stations", "name,code\nनेरल,nrl", "--dry-run").stdout
        == "code,name,name_hi,phone,km,latitude,longitude\nNRL,नेरल,,,,,\n"
    )


@pytest.mark.parametrize("km", ["1,020.25", "1.020,25", "1 020.25", "1\u00a0020,25"])
def test_a_km_with_both_a_thousands_mark_and_a_decimal_one_is_read(importing, km):
    assert "A,B,,,1020.25," in importing("stations", f'code,name,km\nA,B,"{km}"', "--dry-run").stdout


@pytest.mark.parametrize("table", CLEAN)
@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_as_an_office_saves_it_reads_like_the_clean_one(importing, table, saving):
    result = importing(table, SAVINGS[saving](CLEAN[table]), "--dry-run")
    assert (result.exit_code, result.stdout) == (0, importing(table, CLEAN[table], "--dry-run").stdout)


@pytest.mark.parametrize(
    ("table", "content", "message"),
    [
        ("stations", "code,title\nA,B", "No header row was found with these columns: name"),
        ("stations", "code,name,km\nA,B,12/4", "Row 2: Kilometre: “12/4” is not a distance"),
        ("stations", "code,name,km\nA,B,12,4", "Row 2: It has more cells than the header"),
        ("stations", "code,name\nA,One\n\na,Two", "Row 4: A is also in row 2"),
        ("stations", "code,name\nA,????", "Row 2: Some letters were lost"),
        ("stations", 'code,name\nA,"One\nB,Two\n', "Row 2 opens a quotation mark"),
        ("stations", b"\xd0\xcf\x11\xe0", "damaged or has a password"),
        ("stations", b"PK\x03\x04cut short", "not a readable XLSX or ODS workbook"),
        (
            "people",
            "staff_number,name,role\n5.03E+10,X,guard",
            "Row 2: Staff number: A spreadsheet has rounded",
        ),
        ("people", "staff_number,name,role\n1,X,station master", "Row 2: A Station Master needs a station"),
    ],
)
def test_a_faulty_file_is_refused_with_the_row_and_the_cause(importing, table, content, message):
    result = importing(table, content, "--dry-run")
    assert result.exit_code == 1
    assert message in result.stderr


@pytest.mark.both_databases
def test_it_is_all_or_nothing_unless_told_to_skip_bad_rows(importing, line):
    content, options = CLEAN["people"] + "9,Test,station-master,NOWHERE\n", ("--data", line.folder)
    assert "Row 4: There is no station NOWHERE" in importing("people", content, *options, url=line.url).stderr
    assert "00123" not in line.rows(select(Person.staff_number))
    assert (
        importing("people", content, *options, "--skip-bad-rows", url=line.url).stdout
        == "2 added, 0 changed, 0 unchanged, 1 skipped.\n"
    )


@pytest.mark.both_databases
@pytest.mark.parametrize("table", CLEAN)
def test_importing_twice_changes_nothing(importing, line, table):
    assert (
        " 0 changed, 0 unchanged"
        in importing(table, CLEAN[table], "--data", line.folder, url=line.url).stdout
    )
    entries = line.rows(select(Entry.hash))
    assert importing(table, CLEAN[table], "--data", line.folder, url=line.url).stdout.startswith(
        "0 added, 0 changed"
    )
    assert line.rows(select(Entry.hash)) == entries


@pytest.mark.skipif(
    not REAL_STATIONS.exists(), reason="DataMeet's list of stations is not beside this checkout"
)
@pytest.mark.slow
def test_the_real_list_imports_with_its_faults_named_and_the_pages_stay_small(crewapp, line, visit):
    result = crewapp("import", "stations", REAL_STATIONS, "--data", line.folder, "--skip-bad-rows")
    assert len(line.rows(select(Station.code))) > 8900
    assert re.search(r"Row \d+: Name: This is needed", result.stderr)
    for page in ("stations/", "sections/new", "people/new", "suggest-stations?q=a"):
        assert len(visit("ADMIN").get(f"/admin/{page}").data) < 30_000
    assert visit("ADMIN").get("/admin/suggest-stations?q=nrl").json["stations"][0][0] == "NRL"
