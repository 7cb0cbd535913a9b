"""The procedures, as one checklist. A step is shown to the person for whom its condition holds."""

from dataclasses import replace

from crewapp.rules.procedure import (
    advise,
    detonators,
    emergency,
    finish,
    held,
    messenger,
    one_train,
    parted,
    pilot_guard,
    posting,
    protect,
    staff_ticket,
    stopped,
    waiting,
)
from crewapp.rules.procedure.common import STRANDED
from crewapp.rules.procedure.model import Line, Step, when
from crewapp.rules.railway import DEFAULT, Railway, bundled
from crewapp.rules.terms import ZONAL

# With its named places still unfilled.
CHECKLIST: tuple[Step, ...] = (
    *stopped.STEPS,
    *protect.STEPS,
    *held.STEPS,
    *protect.AFTER_FAILING,
    *emergency.AT_ONCE,
    *detonators.BEFORE_HE_WALKS_OUT,
    parted.SECURING_THE_REAR,
    *detonators.WALKING_OUT,
    *posting.coming_back("first", STRANDED),
    # Whoever laid both ends, and has nobody to confer with, goes straight back to the rear.
    *posting.taking_post(
        "first", STRANDED | when(goes_rear="yes", goes_front="yes", comes_back=""), ("rear",), "protect"
    ),
    posting.conferring("confer", STRANDED),
    parted.RECOUPLING,
    *advise.STEPS,
    *detonators.strays("advised", STRANDED),
    *one_train.WHO_GOES_FOR_HELP,
    *posting.BEFORE_THE_MESSENGER_LEAVES,
    *advise.ONCE_HE_IS_IN,
    *staff_ticket.STEPS,
    *one_train.STEPS,
    *pilot_guard.STEPS,
    *messenger.STEPS,
    *posting.taking_post("waiting", STRANDED),
    *waiting.STEPS,
    *finish.STEPS,
)


def line_on(railway: Railway, line: Line) -> Line | None:
    """A named place has this railway's words, or the app's precaution, or nothing. It never has another railway's."""
    if words := railway.words.get(line.place):
        return replace(line, basis=ZONAL, text=words.text.en, cites=words.cites.en)
    return line if line.text else None


def steps_on(railway: Railway) -> tuple[Step, ...]:
    """A step of nothing but named places goes if the railway fills none of them."""
    return tuple(
        replace(
            step,
            when={fact: values for fact, values in step.when.items() if fact != "secures_first"},
            lines=lines,
        )
        for step in CHECKLIST
        if railway.secures_first or "secures_first" not in step.when
        if (lines := tuple(filled for line in step.lines if (filled := line_on(railway, line))))
        or not step.lines
    )


STEPS = steps_on(bundled(DEFAULT))
