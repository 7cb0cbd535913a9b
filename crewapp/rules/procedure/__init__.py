"""The procedures, as one checklist. A step is shown to the person for whom its condition holds."""

from crewapp.rules.procedure import (
    advise,
    detonators,
    finish,
    held,
    messenger,
    one_train,
    pilot_guard,
    protect,
    staff_ticket,
    stopped,
    waiting,
)
from crewapp.rules.procedure.common import STRANDED
from crewapp.rules.procedure.model import Step

STEPS: tuple[Step, ...] = (
    *stopped.STEPS,
    *protect.STEPS,
    *held.STEPS,
    *protect.AFTER_FAILING,
    *detonators.protecting("first", STRANDED),
    waiting.RECOUPLING,
    *advise.STEPS,
    *detonators.strays("advised", STRANDED),
    *staff_ticket.STEPS,
    *one_train.STEPS,
    *pilot_guard.STEPS,
    *messenger.STEPS,
    *waiting.STEPS,
    *finish.STEPS,
)
