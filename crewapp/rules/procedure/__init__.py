"""The breakdown procedures, as one checklist. A step is shown when its condition holds."""

from crewapp.rules.procedure import advise, finish, one_train, pilot_guard, protect, staff_ticket, stopped
from crewapp.rules.procedure.model import Step

STEPS: tuple[Step, ...] = (
    *stopped.STEPS,
    *protect.STEPS,
    *advise.STEPS,
    *staff_ticket.STEPS,
    *one_train.STEPS,
    *pilot_guard.STEPS,
    *finish.STEPS,
)
