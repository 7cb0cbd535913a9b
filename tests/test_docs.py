"""The docs that promise to be complete."""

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
