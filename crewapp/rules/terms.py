"""The rulebook's words, and the label of each."""

from enum import StrEnum

from crewapp.language import N_

# What a statement rests on when it has no rule number. The three are never mixed on a screen.
ZONAL = "zonal"
PRECAUTION = "precaution"
NO_RULE = "no-rule"


class System(StrEnum):
    STAFF_TICKET = "staff-ticket"
    PILOT_GUARD = "pilot-guard"
    ONE_TRAIN = "one-train"


class Gauge(StrEnum):
    BROAD = "BG"
    METRE = "MG"
    NARROW = "NG"


class Role(StrEnum):
    GUARD = "guard"
    ASSISTANT = "assistant"
    LOCO_PILOT = "loco-pilot"
    PILOT_GUARD = "pilot-guard"
    STATION_MASTER = "station-master"
    CONTROLLER = "controller"
    ADMIN = "admin"
    # A safety officer or inspector, who reads everything and changes nothing.
    OFFICER = "officer"


class Token(StrEnum):
    """What a Loco Pilot is given as his authority to be in the section."""

    STAFF = "staff"
    DUPLICATE_STAFF = "duplicate-staff"
    TICKET = "ticket"
    PILOT_GUARD = "pilot-guard"
    PILOT_TICKET = "pilot-ticket"
    MANUSCRIPT = "manuscript"
    RELIEF_AUTHORITY = "relief-authority"


TICKETS = (Token.TICKET, Token.PILOT_TICKET)
PAPERS = (*TICKETS, Token.MANUSCRIPT, Token.RELIEF_AUTHORITY)

CAUSES = {
    "no-power": N_("Engine gives no power"),
    "engine-dead": N_("Engine has shut down"),
    "brakes": N_("Brakes will not release"),
    "stalled": N_("Stalled on a gradient"),
    "parted": N_("Train has parted"),
    "derailed": N_("Derailment"),
    "line-blocked": N_("Line blocked or damaged"),
    "fire": N_("Fire"),
    "rolling": N_("Vehicles are moving by themselves"),
    "no-authority": N_("No authority, or the wrong one"),
    "other": N_("Another cause"),
}

# After an accident or a fire. The answer leads the advice.
HURT = {
    "hurt": N_("Someone is hurt"),
    "nobody-hurt": N_("Nobody is hurt"),
    "hurt-unknown": N_("Not yet known if anyone is hurt"),
}

# After an accident or a fire, where another line runs beside this one.
BESIDE = {
    "beside-fouled": N_("The adjacent line may be obstructed"),
    "beside-free": N_("The adjacent line is not obstructed"),
}

TRAIN_KINDS = {"passenger": N_("Passenger train"), "goods": N_("Goods train")}

# The posts that have nobody, as the advice and the assisting engine's paper name them.
EMPTY_POSTS = {
    "empty-rear-engine-front": N_("Nobody is at the rear, on the engine or at the front"),
    "empty-rear-engine": N_("Nobody is at the rear or on the engine"),
    "empty-rear-front": N_("Nobody is showing danger at the rear or the front"),
    "empty-engine-front": N_("Nobody is on the engine or at the front"),
    "empty-rear": N_("Nobody is showing danger at the rear"),
    "empty-engine": N_("Nobody is on the engine"),
    "empty-front": N_("Nobody is showing danger at the front"),
}

IN_FOG = N_(
    "In fog or storm, or with no headlight, go at walking pace behind two men with a red light and detonators."
)

# Why a phone questioned the place that its crew then kept.
DOUBTS = {
    "unreadable": N_("It is not a km or a post."),
    "outside": N_("It is outside the section."),
    "too-long": N_("No train is that long."),
    "reversed": N_("It puts the last vehicle ahead of the engine."),
    "ruled-out": N_("The phone’s location rules it out."),
    "unstated": N_("The crew’s phone questioned it."),
}

COLOURS = {
    "red": N_("Red"),
    "blue": N_("Blue"),
    "green": N_("Green"),
    "yellow": N_("Yellow"),
    "orange": N_("Orange"),
    "purple": N_("Purple"),
    "brown": N_("Brown"),
    "black": N_("Black"),
}

LABELS: dict[str, str] = {
    ZONAL: N_("Zonal practice"),
    PRECAUTION: N_("App’s precaution"),
    NO_RULE: N_("No rule covers this"),
    System.STAFF_TICKET: N_("Train-staff and Ticket System"),
    System.ONE_TRAIN: N_("One Train Only System"),
    Gauge.BROAD: N_("Broad gauge"),
    Gauge.METRE: N_("Metre gauge"),
    Gauge.NARROW: N_("Narrow gauge"),
    Role.GUARD: N_("Guard (Train Manager)"),
    Role.ASSISTANT: N_("Assistant Loco Pilot (Fireman)"),
    Role.LOCO_PILOT: N_("Loco Pilot"),
    # The role, the token and the system share this value.
    Role.PILOT_GUARD: N_("Pilot Guard"),
    Role.STATION_MASTER: N_("Station Master"),
    Role.CONTROLLER: N_("Controller"),
    Role.ADMIN: N_("Administrator"),
    Role.OFFICER: N_("Safety officer or inspector"),
    Token.STAFF: N_("Train-staff"),
    Token.DUPLICATE_STAFF: N_("Duplicate staff"),
    Token.TICKET: N_("Train-staff Ticket"),
    Token.PILOT_TICKET: N_("Pilot Guard’s Ticket"),
    Token.MANUSCRIPT: N_("Manuscript authority"),
    Token.RELIEF_AUTHORITY: N_("Written authority for the assisting engine"),
    "nothing": N_("Nothing"),
    "up": N_("Up"),
    "down": N_("Down"),
    "front": N_("Front"),
    "rear": N_("Rear"),
    "drawn": N_("Signed by finger"),
    "own-phone": N_("On his own phone"),
    "written": N_("Written authority"),
    "signed-advice": N_("The crew’s signed advice"),
    "unsigned-advice": N_("An advice that is not digitally signed"),
    "amended-advice": N_("The station, which has changed the advice’s place"),
    "spoken": N_("Word of mouth: no written advice"),
    "sms": N_("An SMS from the crew"),
    **DOUBTS,
    **CAUSES,
    **HURT,
    **BESIDE,
    **TRAIN_KINDS,
    **EMPTY_POSTS,
    "helper": N_("Helper"),
    **COLOURS,
}
