"""Our own short summaries of the rules, for look-up on the phone. They are not the rules' text."""

from crewapp.language import N_

SUMMARIES: tuple[tuple[str, str], ...] = (
    (
        "3.63",
        N_(
            "Whoever laid detonators replaces them, where they are still needed, as soon as a train has passed over them."
        ),
    ),
    ("3.65", N_("By night, whoever protects a train shows a flashing red hand lamp.")),
    (
        "4.20",
        N_(
            "An engine moves only with both the Loco Pilot and the assistant on it, unless special instructions say otherwise."
        ),
    ),
    (
        "4.44",
        N_(
            "Held at the first Stop signal. The Guard checks the tail lamp or board and watches the rear. After 5 minutes with no apparent cause the Loco Pilot whistles and sends the assistant to warn the Station Master, showing a Stop hand signal towards the station. After 15 minutes, or less where special instructions say so, the Guard protects the rear, whatever the cause."
        ),
    ),
    (
        "4.61",
        N_(
            "A Loco Pilot leaves his engine only in absolute necessity, and with a competent railway servant in charge of it."
        ),
    ),
    (
        "6.03",
        N_(
            "Protecting a train that cannot go on and is not followed. Detonators go at 600, 1200, 1210 and 1220 m on broad gauge, and at 400, 800, 810 and 820 m on metre and narrow gauge. The Guard sees to the rear and the Loco Pilot to the front."
        ),
    ),
    (
        "6.03",
        N_(
            "On double and multiple lines, an adjacent line that is or may be obstructed, as after a derailment, is protected first, at the same distances. The flasher is put on and the headlight off."
        ),
    ),
    (
        "6.04",
        N_(
            "A train is overdue 10 minutes after its normal running time if it carries passengers, and 20 minutes after if it carries goods."
        ),
    ),
    (
        "6.05",
        N_(
            "Asking for help. The Guard, or else the Loco Pilot, advises the nearest station by the quickest means, with place, nature and cause. The train then stays put, or moves only at walking pace behind a competent person at least 400 m ahead with hand signals and detonators, and with the other end protected alike."
        ),
    ),
    (
        "6.06",
        N_(
            "With no authority, or the wrong one, the train stops at once and is protected at both ends. The Guard, or else the Loco Pilot, reports to the nearest station, and it moves only as instructed. If a proper authority was lost on the run, it may go on to the next station and report."
        ),
    ),
    (
        "6.08",
        N_(
            "A parted train. The front keeps moving until the rear has stopped. The Guard brakes, secures the rear portion and protects both its ends. The Loco Pilot warns the station, and keeps his authority until every vehicle is out."
        ),
    ),
    (
        "6.09",
        N_(
            "Dividing a train. This rule covers it, and leaves the token with the Guard, but 12.04 lets no engine back in without it. So it is not guided here. Ask the Station Master or Control."
        ),
    ),
    ("6.10", N_("Whoever sees a fire does all he can to save life and property, and to put it out.")),
    (
        "6.11",
        N_(
            "This covers only vehicles that escape from a station. A train or vehicles moving by themselves between stations are not guided here."
        ),
    ),
    (
        "10.09",
        N_(
            "Protecting a followed train. Detonators go at 250, 500 and 510 m: in the rear when the stop exceeds or is likely to exceed 5 minutes, and in front too if the train cannot go on. The rest is as in 6.03."
        ),
    ),
    (
        "11.01",
        N_(
            "One railway servant is deputed as Pilot Guard. Nothing leaves a station without his personal authority."
        ),
    ),
    (
        "11.02, 12.03",
        N_(
            "A following train needs a warning about the train ahead, the same speed of at most 25 km/h, and a gap of 15 minutes. Special instructions may fix another speed."
        ),
    ),
    ("11.03", N_("A red dress or badge marks out the Pilot Guard.")),
    (
        "11.04",
        N_(
            "The Pilot Guard rides on the engine of the last train from his end, and personally authorises those before it."
        ),
    ),
    (
        "11.05",
        N_(
            "A train without the Pilot Guard carries his ticket, signed in ink, for one journey. It passes through the Guard to the Loco Pilot, and is cancelled on arrival."
        ),
    ),
    ("11.06, 12.17", N_("A followed train that stops between stations is protected under 10.09.")),
    (
        "12.01",
        N_(
            "A section has one Train-staff. A train starts only from the station that has it, after it is handed or shown to the Loco Pilot."
        ),
    ),
    (
        "12.02",
        N_(
            "Staff and ticket working is only for single lines, between stations named in special instructions."
        ),
    ),
    (
        "12.04, 12.05",
        N_(
            "The Loco Pilot carries the staff or a ticket for the section. He gets it from the Station Master or a person appointed for this."
        ),
    ),
    (
        "12.06",
        N_(
            "A followed train gets a ticket and the last train gets the staff. A rear engine gets the staff, unless it goes all the way and the train is followed. With two engines in front, the leading one gets the staff or ticket. A material train that stops in the section takes the staff. Nothing is handed over before the train is ready, and a ticket only with the staff in sight."
        ),
    ),
    ("12.07", N_("The staff travels on the engine, in its place where it can be seen.")),
    ("12.08", N_("Once a train has taken the staff, nothing follows it until the staff is back.")),
    ("12.09", N_("On arrival the staff or ticket is given up at once, and a ticket is cancelled at once.")),
    (
        "12.10",
        N_(
            "Breakdown on staff and ticket. The assistant carries the staff to the station best placed to help. A ticket train is ordinarily helped from where the staff was left; for help from the other end, the staff is moved there first. The assistant rides back on the assisting engine."
        ),
    ),
    (
        "12.11, 12.12",
        N_(
            "Tickets stay in a box that only the staff opens. The Station Master keeps the staff safe, outside that box."
        ),
    ),
    (
        "12.13",
        N_(
            "A staff bears its two stations’ names. Each section has its own colour, and Up and Down tickets are marked differently."
        ),
    ),
    (
        "12.14, 12.15",
        N_("A ticket has a prescribed form, and each is entered in a book with its number and train."),
    ),
    (
        "12.16",
        N_("The line outside the Home signal may be obstructed only while the staff is at that station."),
    ),
    (
        "13.01, 13.02",
        N_("One train only is for short dead-end branches. A single train is on the section at a time."),
    ),
    (
        "13.03",
        N_(
            "A Loco Pilot enters the section only with the authority that special instructions prescribe. Each railway has its own."
        ),
    ),
    (
        "13.04",
        N_(
            "Breakdown on one train only. Protect the side that help comes from. A Guard who goes for help first gets a written instruction acknowledged by the Loco Pilot. Only the base station sends a relief engine, with the Guard or a written authority. The Guard answers for the line until the train is moved and that engine is back at base. With no Guard the assistant does all this, or if need be the Loco Pilot, but the engine is not left unmanned."
        ),
    ),
)
