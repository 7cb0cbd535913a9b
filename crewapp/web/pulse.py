"""A live page carries the pulse that it was made at, and fetches itself again only when that changes."""

from flask import g

from crewapp.register.alarms import listeners
from crewapp.rules.terms import Role
from crewapp.web.access import me


def take_pulse() -> None:
    """Before the register is read, so that an entry made meanwhile shows as a change."""
    # An officer hears no alarms, and the pulse comes with them.
    if me().role != Role.OFFICER:
        g.pulse = listeners.heard_by(me()).pulse
