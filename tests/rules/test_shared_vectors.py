"""What is written in both languages. The phone's unit tests run these same files."""

from pathlib import Path

import pytest

from crewapp.rules import guide
from crewapp.rules.chain import Paper, Signer, standing
from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import holds
from crewapp.rules.procedure.walker import usual_path
from harness.cases import load


def cases(name):
    listed = load(Path(__file__).parents[1] / "cases" / f"{name}.json")
    return pytest.mark.parametrize("case", listed, ids=[case["name"] for case in listed])


@cases("conditions")
def test_whether_a_condition_holds(case):
    assert holds(case["when"], case["facts"]) == case["holds"]


@cases("checklist")
def test_what_the_checklist_decides_and_which_steps_follow(case):
    assert decide(case["known"]).items() >= case["decided"].items()
    assert [step.id for step, _facts in usual_path(case["known"])][: len(case["steps"])] == case["steps"]


@cases("superseding")
def test_which_papers_are_superseded(case):
    usual = {"incident": "this", "at": 0, "train": "101"}
    papers = [
        Paper(name, usual | says, (Signer(says["by"], says["by"], says["by"]),) if says["by"] else ())
        for name, says in case["papers"].items()
    ]
    assert sorted(standing(papers).superseded) == case["superseded"]


@cases("acknowledgements")
def test_whether_an_acknowledgement_counts(case):
    def signers(who):
        return (Signer(**case[who]),) if case[who] else ()

    order = Paper("order", {"kind": "instruction", "at": 0, "seq": 1} | case["paper"], signers("writer"))
    says = {"kind": "acknowledgement", "about": "order", "method": "own-phone"} | case["says"]
    assert standing([order, Paper("reply", says, signers("signer"))]).answers == {"reply": case["answer"]}


@cases("detonators")
def test_the_km_of_each_detonator(case):
    stated = case | {
        "system": "staff-ticket",
        "holds": "staff" if case["rule"] == "6.03" else "ticket",
        "trouble": "disabled",
        "crew": ["loco-pilot", "assistant", "guard"],
        "km_runs": {True: "up", False: "down", None: None}[case["km_rises"]],
        "markers": "hectometre" if case["hectometre_posts"] else "other",
    }
    ends = guide.answer(guide.read_situation(stated))["protect"]
    assert (ends["front"]["km"], ends["rear"]["km"]) == (case["front"], case["rear"])
