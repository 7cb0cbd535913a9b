"""Starting back from the far end on one train only. The same authority covers it, but it is a permission (6.05)."""

from crewapp.rules.line import preconditions
from crewapp.rules.line.quick_replace import replace
from crewapp.rules.line.refusals import Objection
from crewapp.rules.line.revisions import revised
from crewapp.rules.line.state import Movement, SectionRules, State


def start_back(
    section: SectionRules, state: State, turning: Movement, at: int, *, had_left: bool = False
) -> State:
    # That it failed on its way back is a fact, and no permission.
    stands_alone = all(one.stage == "running" for one in state.on_line if one is not turning)
    if not (had_left and turning.trouble == "disabled" and stands_alone):
        require_way_back(section, state, turning)
    return state.with_movement(replace(turning, stage="running", origin=section.far, departed_at=at))


@revised
def require_way_back(section: SectionRules, state: State, turning: Movement) -> None:
    if state.reliefs:
        preconditions.require_fit_for_rescue(state)
    else:
        preconditions.require_true_register(state)
        preconditions.require_sound_line(state, is_repair_train=turning.stops_in_section)
    preconditions.require_nothing_pending(state)
    for movement in state.on_line:
        if movement.stage == "running" and movement.origin == section.base:
            raise Objection("not-at-far-end", train=movement.train, station=section.far)
        if movement.trouble == "incomplete":
            raise Objection("vehicles-left", train=movement.train)
    # All that is left stands at the far end or has just started from it, and goes back coupled.
    if all(relief.trouble for relief in state.reliefs):
        for movement in state.on_line:
            if movement.trouble and (movement is turning or movement.stage == "running"):
                raise Objection("cannot-move", train=movement.train)
