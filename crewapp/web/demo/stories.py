"""The three stories: their trains, their people, and what each person is to do at each stage."""

from dataclasses import dataclass
from enum import Enum, auto

from crewapp.language import N_
from crewapp.register.demo import RELIEF_PILOT, TICKET_SECTION


class Stage(Enum):
    STOPPED = auto()
    ADVISED = auto()
    INSTRUCTED = auto()
    ON_THE_WAY = auto()
    STAFF_BROUGHT = auto()
    AT_THE_STATION = auto()
    RELIEF_AUTHORISED = auto()
    RELIEF_ACKNOWLEDGED = auto()
    RELIEF_OUT = auto()
    CLEARED = auto()


# Stands for the Station Master who sends the help, whichever station that turns out to be.
MASTER = "master"
# For each stage, what each person is to do. Anyone else is told to go on as the first.
Directions = dict[Stage, dict[str, str]]


@dataclass(frozen=True)
class Story:
    title: str
    hint: str
    section: str
    train: str
    # The first begins the story.
    people: tuple[str, ...]
    directions: Directions


_SENDING_HELP: Directions = {
    Stage.AT_THE_STATION: {
        MASTER: N_(
            "Open the incident and then the section, and send help to the train. Suppose that engine R7 is ready."
        )
    },
    Stage.RELIEF_AUTHORISED: {
        MASTER: N_("Hand the relief engine’s paper to its Loco Pilot, with the button above the QR."),
        RELIEF_PILOT: N_("Read where you will meet the train, and acknowledge the paper. Your engine is R7."),
    },
    Stage.RELIEF_ACKNOWLEDGED: {
        MASTER: N_("The relief Loco Pilot has acknowledged his paper. Record his engine’s departure.")
    },
}


def _word_comes_back(waiting: str) -> Directions:
    """`waiting` is the one who stayed with the train."""
    return {
        Stage.RELIEF_OUT: {
            MASTER: N_(
                "Suppose that the relief engine has brought the train in. Record the arrival of both."
            ),
            waiting: N_(
                "Word has come back. With a network, this phone shows that the engine has left, and from which side."
            ),
        }
    }


ONE_TRAIN = Story(
    N_("Write the Guard’s instruction"),
    N_("One train only, rule 13.04"),
    "AIT-KNH",
    "51861",
    ("GUARD", "LP", "ALP", "SM-AIT", "SM-KNH", RELIEF_PILOT),
    {
        Stage.STOPPED: {
            "GUARD": N_(
                "Suppose that your engine fails on the way from Ait to Konch, at km 4.4. The last vehicle is at km 4.1. Tap “Train stopped”, and ask Ait for help."
            )
        },
        Stage.ADVISED: {
            "GUARD": N_(
                "Suppose that you cannot reach the station, and must walk there. Follow your orders as far as the written instruction."
            )
        },
        Stage.INSTRUCTED: {
            "GUARD": N_("Hand the instruction to the Loco Pilot, with the button under it."),
            "LP": N_("Read the Guard’s instruction, and acknowledge it."),
        },
        Stage.ON_THE_WAY: {
            "GUARD": N_(
                "With his acknowledgement, set out. At the station, hand the advice to the Station Master."
            ),
            "LP": N_("Hand your acknowledgement back to the Guard, with the button under it."),
        },
        **_SENDING_HELP,
        **_word_comes_back("LP"),
    },
)
STAFF = Story(
    N_("Carry the staff for help"),
    N_("Staff and ticket, rule 12.10"),
    "JTT-WTP",
    "52105",
    ("GUARD", "LP", "ALP", "SM-JTT", "SM-WTP", RELIEF_PILOT),
    {
        Stage.STOPPED: {
            "GUARD": N_(
                "Suppose that your engine, which has the Train-staff, fails on the way to Water Pipe, at km 9.6. The last vehicle is at km 9.5. Tap “Train stopped”, and ask Water Pipe for help."
            )
        },
        Stage.ADVISED: {
            "GUARD": N_(
                "Suppose that both ends are protected, and that you cannot reach the station. Follow your orders as far as the assistant’s memo."
            )
        },
        Stage.ON_THE_WAY: {
            "GUARD": N_("Hand the memo to the assistant, with the button under it. It is also under Papers."),
            "ALP": N_(
                "Join the breakdown, and follow your orders. Carry the staff to the station, and hand the memo to the Station Master."
            ),
        },
        Stage.STAFF_BROUGHT: {
            MASTER: N_(
                "The assistant has brought the Train-staff. Open the incident and then the section, and receive the staff."
            )
        },
        **_SENDING_HELP,
        **_word_comes_back("GUARD"),
    },
)
TICKET = Story(
    N_("Verify a sample ticket"),
    N_("As Jumapatti’s Station Master"),
    TICKET_SECTION,
    "52103",
    ("SM-JTT", "SM-NRL"),
    {
        Stage.AT_THE_STATION: {
            "SM-JTT": N_(
                "A train has come from Neral, and you have scanned its ticket. If it is genuine, record that the train arrived complete."
            )
        }
    },
)
STORIES = {"one-train": ONE_TRAIN, "staff": STAFF, "ticket": TICKET}
