import json

from crewapp.rules.railway import BUNDLED
from harness.cases import GUIDE_CASES, load


def test_the_places_that_are_listed_are_those_that_a_file_may_fill(crewapp, tmp_path):
    listed = dict(line.split(maxsplit=1) for line in crewapp("rules", "places").stdout.splitlines())
    assert listed["relief_in_fog"] == "The relief engine in fog"
    own = crewapp("rules", "export", "eastern").stdout
    unused = [name for name in listed if f"[words.{name}]" not in own]
    assert "relief_in_fog" in unused
    own += "".join(f'[words.{name}]\nen = "Wait."\nhi = "प्रतीक्षा करें।"\n' for name in unused)
    (tmp_path / "own.toml").write_text(own)
    assert crewapp("rules", "check", tmp_path / "own.toml").exit_code == 0


def test_an_exported_file_checks_and_guides_as_its_name_does(crewapp, tmp_path):
    assert [line.split()[0] for line in crewapp("rules", "list").stdout.splitlines()] == list(BUNDLED)
    own = tmp_path / "own.toml"
    own.write_bytes(crewapp("rules", "export", "eastern").stdout_bytes)
    assert crewapp("rules", "check", own).exit_code == 0
    by_file, by_name = (
        crewapp("guide", "--rules", rules, GUIDE_CASES[1]).stdout for rules in (own, "eastern")
    )
    assert by_file == by_name
    assert "Steep means 1 in 300 or steeper. [Eastern Railway, SR 6.03(a)]" in by_file


def test_a_railways_words_stay_text(crewapp, tmp_path):
    odd = "Whistle {0} {help_station} {x.y} %s <b>"
    own, case = tmp_path / "own.toml", tmp_path / "case.json"
    own.write_text(
        crewapp("rules", "export", "composite").stdout.replace("The recall is a continuous whistle.", odd)
    )
    facts = load(GUIDE_CASES[0].with_name("staff-broad-gauge.json"))["facts"]
    case.write_text(json.dumps({"facts": facts | {"role": "guard"}}))
    assert odd in crewapp("guide", "--json", "--rules", own, case).stdout


def test_check_names_each_fault_and_use_then_changes_nothing(crewapp, line, visit, tmp_path):
    own = tmp_path / "own.toml"
    own.write_text(
        crewapp("rules", "export", "eastern")
        .stdout.replace("one_in = 300", "one_in = -3")
        .replace("words.recall", "words.recal")
    )
    for result in (crewapp("rules", "check", own), crewapp("rules", "use", "--data", line.folder, own)):
        assert result.exit_code == 1
        assert [fault.split()[1] for fault in result.stderr.splitlines()] == ["steep.one_in", "words.recal"]
    assert "mixture of two railways" in visit("ADMIN").read("/admin/")
    assert "Give a file, or one of composite" in crewapp("guide", "--rules", "western", GUIDE_CASES[0]).stderr


def test_use_reaches_a_server_that_is_already_running(crewapp, line, visit):
    before = visit().service_worker()[0][0]
    used = crewapp("rules", "use", "--data", line.folder, "eastern").stdout
    assert "now: The recall is three long whistles" in used
    assert "three long whistles" in visit().get("/").text
    assert visit().service_worker()[0][0] != before
    assert "Already in use" in crewapp("rules", "use", "--data", line.folder, "eastern").stdout
