import re
import subprocess
import sys
from pathlib import Path

import pytest

from harness.long_parts import PARTS, parts_of

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_every_long_test_is_in_exactly_one_part_and_no_part_is_empty():
    files = [path for path in ROOT.glob("tests/**/test_*.py") if re.search(r"mark\.long\b", path.read_text())]
    collect = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-m", "long", *files]
    listed = subprocess.run(collect, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    found = {test_id: parts_of(test_id) for test_id in listed.splitlines() if "::" in test_id}
    assert [test_id for test_id, parts in found.items() if len(parts) != 1] == []
    assert {part for (part,) in found.values()} == set(PARTS)


def test_make_test_long_runs_every_part_and_the_manual_lists_each():
    makefile, page = (ROOT / "Makefile").read_text(), (ROOT / "docs/testing.md").read_text()
    (run,) = re.findall(r"^PART = (.*)", makefile, re.M)
    assert sorted(run.split()) == sorted([*PARTS, *re.findall(r"^long-([\w-]+):", makefile, re.M)])
    assert [part for part in run.split() if f"`{part}`" not in page] == []
