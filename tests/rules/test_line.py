"""Each refusal, its rule, and what is handed over."""

import pytest

from crewapp.rules.line import Event, Placed, Refusal, SectionRules, initial_state, judge
from crewapp.rules.line.events import Mistake
from crewapp.rules.line.hand_overs import handings
from crewapp.rules.line.refusals import REASONS
from crewapp.rules.line.state import overdue_at
from crewapp.rules.line.stored import state_from_json, to_json
from crewapp.rules.line.unheralded import last_sent_before_the_staff
from crewapp.rules.terms import System

STAFF, PILOT, ONE = System


class Section:
    def __init__(self, system=STAFF, **settings):
        self.rules = SectionRules(system, "A", "B", **settings)
        self.state, self.now = initial_state(self.rules), 0

    def tries(self, do, station="", train="", **more):
        return judge(self.rules, self.state, Event(do, self.now, station, train, **more))

    def does(self, *event, **more):
        outcome = self.tries(*event, **more)
        assert not isinstance(outcome, Refusal), outcome.why()
        self.state = outcome.state
        assert state_from_json(to_json(self.state)) == self.state
        return self

    def runs(self, train="1", then_seconds=900, **more):
        self.does("authorise", "A", train, **more).does("depart", train=train)
        self.now += then_seconds
        return self

    def fails(self, train="1"):
        return self.does("disabled", train=train)


def ticket_out(system=STAFF, **more):
    return Section(system).runs(followed=True, **more)


def helped(system=STAFF):
    escort = "written" if system == ONE else "assistant"
    return ticket_out(system).fails().does("assist", "A", "E", assists="1", escort=escort)


def next_train(section, station="A", **more):
    return section.tries("authorise", station, "9", **more)


def help_from(section, station="A", assists="1", escort="assistant", **more):
    return section.tries("assist", station, "E2", assists=assists, escort=escort, **more)


def waiting(**more):
    return Section().does("authorise", "A", "1", **more)


def in_doubt(section):
    return section.does("irregularity")


def at_far_end(**more):
    return Section(ONE).runs().does("arrive", "B", "1", **more)


def relieved_at_far_end():
    return at_far_end().fails().does("assist", "A", "E", assists="1", escort="written")


def starts_back(section, train="1"):
    return section.tries("depart", train=train)


def taking_back(section, wrong, *since):
    return section.tries("take_back", mistake=Mistake(section.state, Event(wrong, 0, "A", "1"), since))


REFUSALS = {
    "the_messenger_has_not_been_asked": (
        lambda: help_from(ticket_out().fails(), way_checked=False),
        "way-unchecked",
        "precaution",
    ),
    "the_other_end_may_have_sent_help": (
        lambda: ticket_out().fails().tries("recovered", "B", "1", apart=True),
        "relief-unknown",
        "precaution",
    ),
    "the_base_may_have_sent_help": (
        lambda: at_far_end().fails().tries("report_withdrawn", "B", "1", apart=True),
        "relief-unknown",
        "precaution",
    ),
    "a_staff_by_road_says_nothing_of_the_line": (
        lambda: next_train(Section().does("staff_received", "B", unheralded=True), "B"),
        "other-end-unknown",
        "precaution",
    ),
    "an_authority_is_withdrawn_and_not_taken_back": (
        lambda: taking_back(Section(), "authorise"),
        "cannot-take-back",
        "precaution",
    ),
    "nothing_is_taken_back_from_before_a_restatement": (
        lambda: taking_back(waiting(), "depart", Event("reconcile", 0, "A")),
        "cannot-take-back",
        "precaution",
    ),
    "an_unused_ticket_bears_the_wrong_number": (
        lambda: waiting(followed=True).tries("renumber", "A", "1", renamed="2"),
        "paper-has-the-number",
        "precaution",
    ),
    "the_renumbered_train_is_not_there": (
        lambda: Section().tries("renumber", "A", "1", renamed="2"),
        "unknown-train",
        "precaution",
    ),
    "the_new_number_is_another_trains": (
        lambda: ticket_out().runs("2").tries("renumber", "A", "1", renamed="2"),
        "train-known",
        "precaution",
    ),
    "the_far_end_train_would_meet_its_relief": (
        lambda: starts_back(relieved_at_far_end().does("depart", train="E")),
        "not-at-far-end",
        "6.05",
    ),
    "the_far_end_trains_relief_holds_an_authority": (
        lambda: starts_back(relieved_at_far_end()),
        "authority-unused",
        "precaution",
    ),
    "the_far_end_train_has_not_recovered": (lambda: starts_back(at_far_end().fails()), "cannot-move", "6.05"),
    "the_far_end_trains_failure_outlasts_its_missing_vehicles": (
        lambda: starts_back(at_far_end(complete=False).fails().does("arrive", "B", "1")),
        "cannot-move",
        "6.05",
    ),
    "the_far_end_train_would_meet_its_own_vehicles": (
        lambda: starts_back(at_far_end(complete=False)),
        "vehicles-left",
        "precaution",
    ),
    "the_far_end_train_has_an_advice_waiting": (
        lambda: starts_back(at_far_end().does("advice_received", advice="x")),
        "advice-unsettled",
        "precaution",
    ),
    "the_far_end_rescue_follows_an_irregularity": (
        lambda: starts_back(
            in_doubt(relieved_at_far_end().does("depart", train="E").does("arrive", "B", "E"))
        ),
        "irregular",
        "precaution",
    ),
    "a_train_recovers_with_relief_authorised": (
        lambda: helped().tries("recovered", train="1"),
        "relief-about",
        "precaution",
    ),
    "a_train_recovers_with_relief_out_that_control_has_restated": (
        lambda: (
            helped()
            .does("depart", train="E")
            .does("reconcile", train="E", placed=(Placed("E", "A"), Placed("1", "A", disabled=True)))
            .tries("recovered", train="1")
        ),
        "relief-about",
        "precaution",
    ),
    "a_report_is_taken_back_with_relief_authorised": (
        lambda: helped().tries("report_withdrawn", train="1"),
        "relief-about",
        "precaution",
    ),
    "vehicles_with_no_engine_recover": (
        lambda: (
            Section().runs().does("arrive", "B", "1", complete=False).fails().tries("recovered", train="1")
        ),
        "not-disabled",
        "precaution",
    ),
    "an_earlier_authority_would_follow_a_recovered_train": (
        lambda: (
            ticket_out()
            .does("authorise", "A", "3")
            .fails()
            .does("recovered", train="1")
            .tries("depart", train="3")
        ),
        "not-followable",
        "precaution",
    ),
    "the_line_was_obstructed_while_the_train_was_thought_to_have_left": (
        lambda: (
            waiting(followed=True)
            .fails()
            .does("obstruct", "A")
            .does("report_withdrawn", train="1")
            .tries("depart", train="1")
        ),
        "obstructed",
        "precaution",
    ),
    "relief_is_sent_with_advices_unread": (
        lambda: help_from(ticket_out().fails().does("advice_received", advice="x"), advices_seen=False),
        "advices-unseen",
        "precaution",
    ),
    "relief_would_leave_on_a_superseded_paper": (
        lambda: helped().does("relief_superseded", train="E").tries("depart", train="E"),
        "paper-superseded",
        "precaution",
    ),
    "an_unknown_engines_paper_is_superseded": (
        lambda: helped().tries("relief_superseded", train="1"),
        "unknown-train",
        "precaution",
    ),
    "relief_has_not_acknowledged": (
        lambda: helped(PILOT).tries("depart", train="E", in_hand=False),
        "not-acknowledged",
        "precaution",
    ),
    "relief_would_leave_after_an_irregularity": (
        lambda: in_doubt(helped()).tries("depart", train="E"),
        "irregular",
        "precaution",
    ),
    "the_staff_is_at_the_other_end": (lambda: next_train(Section(), "B"), "staff-elsewhere", "12.01(b)"),
    "a_train_has_taken_the_staff": (lambda: next_train(Section().runs()), "staff-taken", "12.08"),
    "the_staff_is_lost": (lambda: next_train(Section().does("staff_lost", "A")), "staff-lost", "precaution"),
    "the_pilot_guard_is_elsewhere": (lambda: next_train(Section(PILOT), "B"), "pilot-elsewhere", "11.01(b)"),
    "another_man_is_deputed": (
        lambda: next_train(Section(PILOT).does("depute", "A", pilot_guard="P")),
        "not-the-pilot",
        "11.01",
    ),
    "it_is_not_the_base_station": (lambda: next_train(Section(ONE), "B"), "not-base", "13.03"),
    "the_one_train_is_at_the_far_end": (
        lambda: next_train(Section(ONE).runs().does("arrive", "B", "1")),
        "occupied",
        "13.02",
    ),
    "that_train_is_already_out": (
        lambda: ticket_out().tries("authorise", "A", "1"),
        "train-known",
        "precaution",
    ),
    "there_was_an_irregularity": (lambda: next_train(in_doubt(Section())), "irregular", "precaution"),
    "an_advice_is_waiting": (
        lambda: next_train(Section().does("advice_received", advice="x")),
        "advice-unsettled",
        "precaution",
    ),
    "a_train_arrived_incomplete": (
        lambda: next_train(Section().runs().does("arrive", "B", "1", complete=False), "B"),
        "breakdown",
        "precaution",
    ),
    "the_assisting_engine_is_still_out": (
        lambda: next_train(
            helped().does("depart", train="E").does("staff_received", "A").does("arrive", "A", "1")
        ),
        "engine-out",
        "precaution",
    ),
    "the_staff_overtook_a_train": (
        lambda: next_train(ticket_out().does("staff_sent", "A").does("staff_received", "B"), "B"),
        "opposing",
        "precaution",
    ),
    "the_train_ahead_left_with_the_staff": (
        lambda: next_train(Section().runs().does("staff_lost", "A").does("staff_found", "A")),
        "not-followable",
        "precaution",
    ),
    "the_line_is_obstructed": (
        lambda: next_train(Section().does("obstruct", "A")),
        "obstructed",
        "precaution",
    ),
    "an_authority_is_unused": (lambda: next_train(waiting(followed=True)), "authority-unused", "precaution"),
    "the_train_is_not_ready": (lambda: next_train(Section(), ready=False), "not-ready", "12.06(6)"),
    "the_staff_was_not_shown": (
        lambda: next_train(Section(), followed=True, staff_seen=False),
        "staff-not-seen",
        "12.06(7)",
    ),
    "the_pilot_guard_was_not_seen": (
        lambda: next_train(Section(PILOT), followed=True, staff_seen=False),
        "staff-not-seen",
        "11.04(1)",
    ),
    "a_rear_engine_would_be_a_second_train": (
        lambda: next_train(Section(ONE), banker="returns"),
        "rear-engine-returns",
        "13.02",
    ),
    "one_second_of_the_15_minutes_is_left": (
        lambda: next_train(ticket_out(then_seconds=899)),
        "too-soon",
        "12.03(c)",
    ),
    "the_pilot_guards_15_minutes_are_not_up": (
        lambda: next_train(ticket_out(PILOT, then_seconds=899)),
        "too-soon",
        "11.02(c)",
    ),
    "a_followed_train_is_too_fast": (
        lambda: next_train(Section(), followed=True, speed=26),
        "too-fast",
        "12.03(b)",
    ),
    "the_speeds_differ": (lambda: next_train(ticket_out(), speed=20), "speeds-differ", "12.03(b)"),
    "the_follower_is_not_warned": (lambda: next_train(ticket_out(), warned=False), "not-warned", "12.03(a)"),
    "the_authority_is_not_in_hand": (
        lambda: waiting().tries("depart", train="1", in_hand=False),
        "not-in-hand",
        "12.04",
    ),
    "the_staff_was_lost_before_starting": (
        lambda: waiting().does("staff_lost", "A").tries("depart", train="1"),
        "authority-void",
        "12.01(b)",
    ),
    "the_staff_behind_a_ticket_was_lost": (
        lambda: waiting(followed=True).does("staff_lost", "A").tries("depart", train="1"),
        "authority-void",
        "12.01(b)",
    ),
    "a_breakdown_came_after_the_authority": (
        lambda: ticket_out().does("authorise", "A", "3").fails().tries("depart", train="3"),
        "breakdown",
        "precaution",
    ),
    "an_irregularity_came_after_the_authority": (
        lambda: in_doubt(waiting()).tries("depart", train="1"),
        "irregular",
        "precaution",
    ),
    "no_breakdown_is_reported": (lambda: help_from(ticket_out()), "no-breakdown", "precaution"),
    "the_disabled_train_has_come_in": (
        lambda: helped().does("arrive", "B", "1").tries("depart", train="E"),
        "no-breakdown",
        "precaution",
    ),
    "relief_is_not_from_the_base": (
        lambda: help_from(ticket_out(ONE).fails(), "B"),
        "relief-not-base",
        "13.04(2)(a)",
    ),
    "relief_has_no_staff": (lambda: help_from(ticket_out().fails(), "B"), "relief-needs-staff", "12.10"),
    "relief_has_no_pilot_guard": (
        lambda: help_from(ticket_out(PILOT).fails(), "B"),
        "pilot-elsewhere",
        "11.01(b)",
    ),
    "relief_has_no_assistant": (
        lambda: help_from(ticket_out().fails(), escort=""),
        "needs-assistant",
        "12.10(3)",
    ),
    "relief_has_neither_guard_nor_writing": (
        lambda: help_from(ticket_out(ONE).fails(), escort=""),
        "needs-guard-or-writing",
        "13.04(2)(b)",
    ),
    "relief_is_already_out": (
        lambda: help_from(helped(ONE).does("depart", train="E"), escort="guard"),
        "one-relief",
        "precaution",
    ),
    "relief_is_already_authorised": (
        lambda: help_from(helped(ONE), escort="guard"),
        "authority-unused",
        "precaution",
    ),
    "relief_is_not_ready": (lambda: help_from(ticket_out().fails(), ready=False), "not-ready", "12.06(6)"),
    "relief_would_follow_an_irregularity": (
        lambda: help_from(in_doubt(ticket_out().fails())),
        "irregular",
        "precaution",
    ),
    "a_follower_lies_between": (
        lambda: help_from(ticket_out().runs("3", followed=True).fails()),
        "train-between",
        "precaution",
    ),
    "obstructing_without_the_staff": (
        lambda: Section().tries("obstruct", "B"),
        "obstruct-needs-staff",
        "12.16",
    ),
    "obstructing_under_an_authority": (
        lambda: waiting(followed=True).tries("obstruct", "A"),
        "authority-unused",
        "precaution",
    ),
    "obstructing_after_an_irregularity": (
        lambda: in_doubt(Section()).tries("obstruct", "A"),
        "irregular",
        "precaution",
    ),
    "obstructing_before_a_train": (
        lambda: ticket_out().does("staff_sent", "A").does("staff_received", "B").tries("obstruct", "B"),
        "train-coming",
        "precaution",
    ),
    "sending_a_staff_that_is_elsewhere": (
        lambda: Section().tries("staff_sent", "B"),
        "staff-elsewhere",
        "12.01(b)",
    ),
    "sending_the_staff_from_an_obstruction": (
        lambda: Section().does("obstruct", "A").tries("staff_sent", "A"),
        "obstructed",
        "precaution",
    ),
    "sending_the_wooden_staff_from_base": (
        lambda: Section(ONE).tries("staff_sent", "A"),
        "staff-stays-at-base",
        "SR 13.03(i)",
    ),
    "relieving_a_pilot_guard_on_the_line": (
        lambda: Section(PILOT).runs().tries("depute", "A", pilot_guard="P"),
        "pilot-on-the-line",
        "precaution",
    ),
    "the_station_is_unknown": (
        lambda: Section().runs().tries("arrive", "C", "1"),
        "unknown-station",
        "precaution",
    ),
    "a_train_arrives_twice": (
        lambda: Section().runs().does("arrive", "B", "1").tries("arrive", "B", "1"),
        "unknown-train",
        "precaution",
    ),
    "a_train_arrives_before_it_left": (
        lambda: waiting().tries("arrive", "B", "1"),
        "not-departed",
        "precaution",
    ),
    "a_used_authority_is_withdrawn": (
        lambda: Section().runs().tries("withdraw", train="1"),
        "no-authority",
        "precaution",
    ),
    "the_one_train_reaches_the_far_end_twice": (
        lambda: Section(ONE).runs().does("arrive", "B", "1").tries("arrive", "B", "1"),
        "already-arrived",
        "precaution",
    ),
    "a_staff_comes_off_a_running_train": (
        lambda: Section().runs().tries("staff_received", "A"),
        "staff-not-on-its-way",
        "precaution",
    ),
    "a_staff_that_is_not_lost_is_found": (
        lambda: Section().tries("staff_found", "B"),
        "staff-not-lost",
        "precaution",
    ),
    "a_duplicate_would_be_a_second_staff": (
        lambda: Section(ONE).runs().tries("duplicate_received", "A"),
        "staff-not-lost",
        "precaution",
    ),
    "the_other_station_clears_an_obstruction": (
        lambda: Section().does("obstruct", "A").tries("obstruction_cleared", "B"),
        "not-obstructed",
        "precaution",
    ),
    "a_pilot_guard_is_reported_lost": (
        lambda: Section(PILOT).tries("staff_lost", "A"),
        "other-system",
        "precaution",
    ),
    "a_duplicate_comes_to_a_ticket_section": (
        lambda: Section().does("staff_lost", "A").tries("duplicate_received", "A"),
        "other-system",
        "precaution",
    ),
    "a_pilot_guard_is_deputed_to_a_staff_section": (
        lambda: Section().tries("depute", "A", pilot_guard="P"),
        "other-system",
        "precaution",
    ),
    "an_advice_is_settled_twice": (
        lambda: Section().tries("advice_settled", advice="x"),
        "advice-settled",
        "precaution",
    ),
    "control_puts_the_staff_in_two_places": (
        lambda: Section().tries("reconcile", "A", "1", placed=(Placed("1", "A"),)),
        "staff-unplaced",
        "precaution",
    ),
    "the_line_is_reported_damaged": (
        lambda: next_train(Section().does("line_unfit", "A")),
        "line-unfit",
        "precaution",
    ),
    "the_line_is_reported_damaged_after_the_authority": (
        lambda: waiting().does("line_unfit", "B").tries("depart", train="1"),
        "line-unfit",
        "precaution",
    ),
    "a_train_would_start_back_over_a_damaged_line": (
        lambda: starts_back(at_far_end().does("line_unfit", "A")),
        "line-unfit",
        "precaution",
    ),
    "the_line_is_recorded_fit_with_the_derailed_train_still_on_it": (
        lambda: ticket_out().fails().does("line_unfit", "A", "1").tries("line_fit", "A", "1"),
        "breakdown",
        "precaution",
    ),
    "the_line_is_recorded_fit_of_another_report": (
        lambda: Section().does("line_unfit", "A").tries("line_fit", "A", "B"),
        "not-unfit",
        "precaution",
    ),
    "the_other_end_withdraws_the_authority": (
        lambda: waiting().tries("withdraw", "B", "1"),
        "no-authority",
        "precaution",
    ),
    "word_says_nothing_is_coming_but_a_train_is": (
        lambda: ticket_out().does("staff_sent", "A").does("staff_received", "B").tries("nothing_coming", "B"),
        "opposing",
        "precaution",
    ),
    "word_says_nothing_is_coming_from_the_end_with_the_staff": (
        lambda: Section().tries("nothing_coming", "B"),
        "staff-elsewhere",
        "12.01(b)",
    ),
    "word_would_clear_a_one_train_section_before_its_train_is_back": (
        lambda: Section(ONE).runs().tries("train_is_out", "A", "1"),
        "occupied",
        "13.02",
    ),
    "word_says_that_a_train_which_stands_here_is_out_there": (
        lambda: at_far_end().tries("train_is_out", "B", "1"),
        "already-arrived",
        "precaution",
    ),
    "a_restored_register_has_not_been_confirmed": (
        lambda: Section().does("restored", "A").tries("authorise", "A", "1"),
        "restored",
        "precaution",
    ),
    "what_was_confirmed_is_no_longer_what_is_shown": (
        lambda: Section().does("restored", "A").tries("confirmed", "A", advice="another mark"),
        "changed-since-shown",
        "precaution",
    ),
    "control_lists_a_train_twice": (
        lambda: Section().tries("reconcile", "A", placed=(Placed("1", "A"),) * 2),
        "train-known",
        "precaution",
    ),
    "control_names_another_station": (
        lambda: Section().tries("reconcile", "A", placed=(Placed("1", "C"),)),
        "unknown-station",
        "precaution",
    ),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_it_is_refused_when(case):
    attempt, code, rule = REFUSALS[case]
    refusal = attempt()
    assert (refusal.code, refusal.rule) == (code, rule)
    assert "{" not in refusal.why("hi") + refusal.remedy("hi")
    assert refusal.why("hi") != refusal.why("en")


def test_every_reason_in_the_catalogue_is_tried():
    assert {code for _attempt, code, _rule in REFUSALS.values()} == set(REASONS)


@pytest.mark.parametrize(
    ("system", "described", "handed"),
    [
        (STAFF, {}, [("staff", "12.06(1)")]),
        (STAFF, {"followed": True}, [("ticket", "12.06(2)")]),
        (STAFF, {"banker": "through"}, [("ticket", "12.06(3)"), ("staff", "12.06(3)")]),
        (STAFF, {"banker": "returns", "followed": True}, [("ticket", "12.06(3)"), ("staff", "12.06(3)")]),
        (STAFF, {"banker": "through", "followed": True}, [("ticket", "12.06(3)"), ("ticket", "12.06(3)")]),
        (STAFF, {"double_headed": True}, [("staff", "12.06(4)")]),
        (STAFF, {"stops_in_section": True, "followed": True}, [("staff", "12.06(5)")]),
        (PILOT, {}, [("pilot-guard", "11.04(3)")]),
        (PILOT, {"followed": True}, [("pilot-ticket", "11.05(1)")]),
        (ONE, {}, [("staff", "SR 13.03(iii)")]),
    ],
)
def test_each_loco_pilot_is_handed_what_the_rule_says(system, described, handed):
    movement = Section(system).does("authorise", "A", "1", **described).state.waiting
    assert [
        (handing.token, handing.basis) for handing in handings(system, movement, "double_headed" in described)
    ] == handed


def test_a_recovered_train_starts_back_and_gets_no_relief():
    section = at_far_end().fails().does("recovered", train="1").does("depart", train="1")
    assert help_from(section, escort="written").code == "no-breakdown"


def test_taking_back_a_report_about_a_train_that_had_not_left_gives_it_its_authority_again():
    assert waiting().fails().does("report_withdrawn", train="1").state.waiting == waiting().state.waiting


def test_taking_back_a_report_once_relief_has_gone_in_is_an_irregularity():
    assert helped().does("depart", train="E").does("report_withdrawn", train="1").state.irregular


def test_vehicles_that_control_places_with_no_engine_are_fetched_without_an_assistant():
    section = Section().does("reconcile", "A", placed=(Placed("V", "A", no_engine=True),))
    assert help_from(section, assists="V", escort="").deliver == ("staff",)


def test_a_train_that_control_places_becomes_overdue():
    assert (
        overdue_at(Section().does("reconcile", "A", placed=(Placed("7", "A"),)).state.on_line[0], 30) == 2400
    )


def test_a_train_may_follow_at_exactly_15_minutes():
    assert next_train(ticket_out(then_seconds=900)).deliver == ("staff",)


def test_special_instructions_may_raise_the_following_speed():
    assert next_train(Section(speed_limit=40).runs(followed=True, speed=40), speed=40).deliver == ("staff",)


def test_a_found_staff_waits_until_the_manuscript_train_is_back():
    section = Section(ONE).does("staff_lost", "A").runs().does("staff_found", "A")
    assert next_train(section).code == "occupied"
    assert next_train(section.does("arrive", "A", "1")).deliver == ("staff",)


def test_the_original_staff_replaces_the_duplicate():
    section = Section(ONE).does("staff_lost", "A").does("duplicate_received", "A")
    assert next_train(section).deliver == ("duplicate-staff",)
    assert next_train(section.does("staff_found", "A")).deliver == ("staff",)


def test_nothing_follows_a_train_that_control_found_in_the_section():
    section = in_doubt(Section()).does("reconcile", "A", placed=(Placed("7", "A"),))
    section.now += 900
    assert next_train(section).code == "not-followable"
    assert next_train(section.does("arrive", "B", "7")).deliver == ("staff",)


@pytest.mark.parametrize(("goods", "minutes"), [(False, 40), (True, 50)])
def test_a_train_is_overdue_10_or_20_minutes_after_its_running_time(goods, minutes):
    assert overdue_at(Section().runs(goods=goods).state.on_line[0], 30) == minutes * 60


def test_a_manuscript_given_on_a_mistaken_loss_is_an_irregularity_though_the_staff_would_have_served():
    lost, given = Event("staff_lost", 0, "A"), Event("authorise", 0, "A", "1")
    section = Section(ONE)
    mistake = Mistake(section.state, lost, (given,))
    assert (
        section.does("staff_lost", "A")
        .does("authorise", "A", "1")
        .does("take_back", mistake=mistake)
        .state.irregular
    )


@pytest.mark.parametrize("holds", ["staff", "ticket"])
def test_an_unheralded_arrival_with_the_staff_here_is_an_irregularity(holds):
    assert Section().does("arrive", "A", "7", unheralded=True, holds=holds).state.irregular


def test_an_unheralded_arrival_clears_what_was_sent_but_not_what_is_in_trouble_or_coming():
    sent = ticket_out().runs("2").fails("2").does("arrive", "A", "7", unheralded=True, holds="ticket")
    assert [movement.train for movement in sent.state.on_line] == ["2"]
    coming = ticket_out().does("arrive", "B", "7", unheralded=True, holds="staff")
    assert next_train(coming, "B").code == "opposing"


def by_road(section, station="B"):
    return section.does("staff_received", station, unheralded=True)


def test_what_the_other_end_could_not_have_sent_is_an_irregularity():
    assert by_road(Section(), "A").state.irregular
    assert not by_road(Section(), "B").state.irregular
    for station, is_irregular in (("A", True), ("B", False)):
        assert (
            Section(ONE).runs().does("arrive", station, "7", unheralded=True).state.irregular == is_irregular
        )


def test_a_train_that_was_not_heard_of_is_taken_to_have_left_when_it_was_seen():
    section = Section()
    section.now = 5000
    assert next_train(section.does("arrive", "B", "7", unheralded=True, holds="ticket")).code == "too-soon"


def test_a_train_that_comes_on_a_manuscript_shows_that_the_staff_is_lost():
    assert Section().does("arrive", "B", "7", unheralded=True, holds="manuscript").state.staff.place == "lost"


def test_only_the_other_ends_entries_end_the_doubt_that_a_staff_by_road_brings():
    section = by_road(Section())
    assert next_train(section.does("heard_from", "B"), "B").code == "other-end-unknown"
    assert next_train(section.does("heard_from", "A"), "B").deliver


def test_holding_a_staff_that_came_by_road_does_not_show_that_no_help_was_sent_before_it():
    assert by_road(ticket_out().fails()).tries("recovered", "B", "1", apart=True).code == "relief-unknown"


@pytest.mark.parametrize(
    "amiss",
    [
        lambda: (
            Section()
            .does("authorise", "A", "1", followed=True, stops_in_section=True)
            .does("depart", train="1")
        ),
        lambda: ticket_out().fails(),
        lambda: in_doubt(ticket_out()),
        lambda: by_road(Section().runs().does("arrive", "B", "1"), "A"),
    ],
)
def test_no_note_goes_with_the_staff_when_more_is_amiss_than_a_note_can_say(amiss):
    plain, section = ticket_out(), amiss()
    assert last_sent_before_the_staff(plain.rules, plain.state, "A") == plain.state.on_line
    assert last_sent_before_the_staff(section.rules, section.state, "A") is None
