"""Who is handed what, once an authority has been given."""

from dataclasses import dataclass

from crewapp.language import N_
from crewapp.rules.line.state import Movement
from crewapp.rules.terms import System, Token


@dataclass(frozen=True)
class Handing:
    token: Token
    words: str
    basis: str


_WHATEVER_THE_TRAIN = {
    Token.PILOT_GUARD: (N_("He rides on the engine."), "11.04(3)"),
    Token.PILOT_TICKET: (
        N_("The Pilot Guard signs it in ink and gives it to the Guard, or with no Guard to the Loco Pilot."),
        "11.05(1)",
    ),
    Token.MANUSCRIPT: (N_("To the Loco Pilot, signed and stamped."), "SR 13.03(vi)"),
    Token.RELIEF_AUTHORITY: (N_("To the assisting engine’s Loco Pilot."), "13.04(2)(b)"),
}


def _recipient(system: System, movement: Movement, position: int, double_headed: bool) -> tuple[str, str]:
    token = movement.tokens[position]
    if token in _WHATEVER_THE_TRAIN:
        return _WHATEVER_THE_TRAIN[token]
    if system == System.ONE_TRAIN:
        return N_("To the Guard, who hands it to the Loco Pilot."), "SR 13.03(iii)"
    if movement.assists:
        return N_("To the assisting engine’s Loco Pilot."), "12.10"
    if position:
        return N_("To the Loco Pilot of the rear engine."), "12.06(3)"
    if double_headed or movement.banker:
        return N_("To the Loco Pilot of the leading engine."), "12.06(4)" if double_headed else "12.06(3)"
    if movement.stops_in_section:
        return N_("To the Loco Pilot."), "12.06(5)"
    return N_("To the Loco Pilot."), "12.06(2)" if token == Token.TICKET else "12.06(1)"


def handings(system: System, movement: Movement, double_headed: bool) -> list[Handing]:
    """Front to rear."""
    return [
        Handing(token, *_recipient(system, movement, position, double_headed))
        for position, token in enumerate(movement.tokens)
    ]
