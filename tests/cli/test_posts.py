"""`crewapp guide` names who holds each post once the messenger has left."""

import json

import pytest

FULL, NO_GUARD = ["loco-pilot", "assistant", "guard"], ["loco-pilot", "assistant"]
STAFF = {"system": "staff-ticket", "holds": "staff", "crew": FULL}
TICKET = STAFF | {"holds": "ticket"}
ONE_TRAIN = {"system": "one-train", "holds": "staff", "crew": FULL, "base_is": "rear"}
UNPROTECTED = "not protected"


@pytest.fixture
def guide(crewapp, tmp_path):
    def run(facts):
        (tmp_path / "case.json").write_text(
            json.dumps({"facts": {"gauge": "BG", "trouble": "disabled"} | facts})
        )
        result = crewapp("guide", "--json", tmp_path / "case.json")
        return result.stderr or json.loads(result.stdout)

    return run


@pytest.mark.parametrize(
    ("facts", "rear", "engine", "front"),
    [
        (STAFF, "guard", "loco-pilot", None),
        (TICKET, "guard", "loco-pilot", None),
        (STAFF | {"helpers": 1}, "guard", "loco-pilot", "helper"),
        ({"system": "pilot-guard", "holds": "pilot-guard", "crew": FULL}, "guard", "loco-pilot", "assistant"),
        (TICKET | {"crew": NO_GUARD, "help_from": "rear"}, "assistant", "loco-pilot", None),
        (TICKET | {"crew": NO_GUARD, "help_from": "front"}, "loco-pilot", None, None),
        (TICKET | {"crew": NO_GUARD, "help_from": "front", "helpers": 1}, "helper", "loco-pilot", None),
        (TICKET | {"crew": NO_GUARD, "helpers": 5}, "helper", "loco-pilot", "helper"),
        (TICKET | {"crew": ["loco-pilot"]}, "loco-pilot", None, None),
        (STAFF | {"crew": NO_GUARD, "help_from": "front", "helpers": 1}, None, "loco-pilot", "helper"),
        (ONE_TRAIN, "assistant", "loco-pilot", UNPROTECTED),
        (ONE_TRAIN | {"help_from": "front"}, "assistant", "loco-pilot", None),
        (ONE_TRAIN | {"crew": ["loco-pilot"]}, None, "loco-pilot", UNPROTECTED),
    ],
)
def test_guide_says_who_stands_where(guide, facts, rear, engine, front):
    posts = {"rear": rear, "engine": engine, "front": front}
    assert guide(facts)["posts"] == {post: who for post, who in posts.items() if who != UNPROTECTED}


@pytest.mark.parametrize("helpers", [-1, 1.5, True, "some", [1]])
def test_helpers_must_be_a_count(guide, helpers):
    assert "helpers must be a whole number" in guide(STAFF | {"helpers": helpers})
