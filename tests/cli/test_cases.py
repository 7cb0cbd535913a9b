import json

import pytest

from tests.support.cases import GUIDE_CASES, REGISTER_CASES, agrees, load


def test_guide_gives_the_right_answer_for_every_case(crewapp):
    answers = [json.loads(line) for line in crewapp("guide", "--json", *GUIDE_CASES).stdout.splitlines()]
    assert len(answers) == 8
    assert answers == [load(path)["expect"] for path in GUIDE_CASES]


@pytest.mark.parametrize("path", REGISTER_CASES, ids=lambda path: path.stem)
def test_replay_gives_the_right_verdicts(crewapp, path):
    verdicts = json.loads(crewapp("replay", "--json", path).stdout)
    for event, verdict in zip(load(path)["events"], verdicts, strict=True):
        assert agrees(verdict, event["expect"]), (event, verdict)


def test_guide_in_words_gives_distances_before_papers(crewapp):
    words = crewapp("guide", GUIDE_CASES[1]).stdout
    assert words.index("detonators at 600, 1200, 1210, 1220 m") < words.index("Send this advice")


def test_replay_as_a_table_cites_the_rule(crewapp):
    assert "REFUSED (12.03(c))" in crewapp("replay", *REGISTER_CASES).stdout


@pytest.mark.parametrize(
    ("command", "content", "cause"),
    [
        ("guide", "{", "not JSON"),
        ("guide", '{"facts": {"system": "absolute-block"}}', "system must be one of"),
        ("replay", '{"section": {}, "events": 1}', '"events" is missing'),
        (
            "replay",
            '{"section": {"system": "one-train", "from": "A", "to": "B"}, "events": [{"do": "depart", "at": "noon"}]}',
            'event 1: "at"',
        ),
    ],
)
def test_an_unreadable_file_is_named_and_the_others_are_still_worked(
    crewapp, tmp_path, command, content, cause
):
    (tmp_path / "bad.json").write_text(content)
    result = crewapp(
        command, "--json", tmp_path / "bad.json", (GUIDE_CASES if command == "guide" else REGISTER_CASES)[0]
    )
    assert (result.exit_code, len(result.stdout.splitlines())) == (1, 1)
    assert "bad.json" in result.stderr
    assert cause in result.stderr
