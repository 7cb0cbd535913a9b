import json
from dataclasses import asdict
from pathlib import Path

import pytest

from crewapp.rules.line.approach import approach

CASES = json.loads((Path(__file__).parent.parent / "cases" / "approach.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_assisting_engine_is_given_the_end_that_it_meets(case):
    assert json.loads(json.dumps(asdict(approach(case["says"])))) == case["met"]
