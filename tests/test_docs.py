"""The docs that promise to be complete."""

import doctest
import re
from pathlib import Path

from crewapp.signing.fields import FIELDS, KINDS

ROOT = Path(__file__).parents[1]
RULES = [
    *(
        f"{chapter}.{rule:02}"
        for chapter, count in ((11, 6), (12, 17), (13, 4))
        for rule in range(1, count + 1)
    ),
    *(f"SR 13.03({clause})" for clause in ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")),
]


def test_every_rule_is_mapped_to_a_test_that_exists_or_is_physical_only():
    rows = {
        row[0]: row[1:]
        for row in re.findall(
            r"^\| (.*?) \| .*? \| (.*?) \|(.*?)\|$", (ROOT / "docs/rules.md").read_text(), re.M
        )
    }
    tests = "".join(path.read_text() for path in ROOT.glob("tests/**/test_*.py")) + str(
        list(ROOT.glob("tests/cases/*/*"))
    )
    for rule in RULES:
        how, named = rows[rule][0], re.findall("`(.*?)`", rows[rule][1])
        assert named or how == "physical only", rule
        assert [name for name in named if name not in tests] == [], rule


def test_every_field_and_kind_of_the_signed_code_is_documented():
    page = (ROOT / "docs/signed-code.md").read_text()
    assert dict(re.findall(r"^\| (\d+) \| `(\w+)` \| (?:bytes|t|int|up|bool)", page, re.M)) == {
        str(field.key): name for name, field in FIELDS.items()
    }
    assert [kind for kind in KINDS if f"`{kind}`" not in page] == []


def test_the_python_examples_give_what_they_show():
    failed, tried = doctest.testfile(str(ROOT / "docs/architecture.md"), module_relative=False)
    assert (failed, tried > 5) == (0, True)


def test_every_file_that_the_architecture_page_names_exists():
    named = re.findall(r"`([\w/-]+\.(?:py|ts|po))`", (ROOT / "docs/architecture.md").read_text())
    sources = [
        path.as_posix()
        for folder in ("crewapp", "static/src", "tests")
        for path in (ROOT / folder).rglob("*.*")
    ]
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in sources)] == []


def test_every_link_in_the_manual_leads_to_a_page_heading_or_picture():
    broken = []
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor and target.exists() else []
            anchors = [re.sub(r"[^\w -]", "", words).lower().replace(" ", "-") for words in headings]
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
