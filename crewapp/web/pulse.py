"""A live page carries the pulse that it was made at, and fetches itself again only when that changes."""

from flask import g

from crewapp.register.alarms import listeners
from crewapp.web.access import me


def take_pulse() -> None:
    """Before the register is read, so that an entry made meanwhile shows as a change."""
    g.pulse = listeners.heard_by(me()).pulse
