from crewapp.signing.fields import KINDS, kind_of


def test_a_report_under_6_06_asks_for_instructions_and_an_acknowledgement_repeats_its_instruction():
    report = kind_of({"kind": "advice", "cause": "no-authority"})
    assert (report.basis, "instructions" in report.statement, "help" in report.statement) == (
        "6.06",
        True,
        False,
    )
    assert kind_of({"kind": "advice", "cause": "fire"}) == KINDS["advice"]
    assert (
        "keep the train stationary"
        in kind_of({"kind": "acknowledgement", "acknowledges": "instruction"}).statement
    )
