"""Whether the person in charge of a desk may still sign there."""

from collections.abc import Iterable

from crewapp.station.desk_messages import OnDuty, Withdrawn


def is_the_same(on_duty: OnDuty, staff_number: str, name: str) -> bool:
    """Charge is handed over by name alone, and a sign-in gives a staff number."""
    if on_duty["staff_number"]:
        return on_duty["staff_number"] == staff_number
    return on_duty["name"].casefold() == name.casefold()


def has_lost_charge(on_duty: OnDuty, withdrawn: Iterable[Withdrawn]) -> bool:
    return any(
        is_the_same(on_duty, one["staff_number"], one["name"])
        and (one["is_closed"] or on_duty.get("since", 0) <= one["at"])
        for one in withdrawn
    )
