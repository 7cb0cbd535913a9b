"""Waiting for help or for instructions (6.05, 6.06, 6.08), and a train whose engine works again."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.procedure import parted
from crewapp.rules.procedure.common import (
    DISABLED,
    EMPTY_POST_WARNINGS,
    ENGINE_CREW,
    FLASHER_ON,
    KEEP_SHOWING_DANGER,
    MAY_RECOVER,
    REPLACING_DETONATORS,
    STAND_CLEAR,
    STRANDED,
    all_but,
)
from crewapp.rules.procedure.detonators import asking_again
from crewapp.rules.procedure.model import Choice, Step, aside, order, when, zonal
from crewapp.rules.terms import PRECAUTION

RECOUPLING = parted.RECOUPLING

_WAITS = DISABLED | when(outcome="", recovered=("", "no"), needs_engine=("", "yes"))
_RECOVERED = DISABLED | when(outcome="", recovered=("yes", "before"))
_HELP_CAME = Choice("help", N_("The assisting engine has arrived"), {"outcome": "helped"})
_KEEP_TRYING = N_("The Station Master has not been told. Keep trying to reach him.")
_ONLY_TO_MOVE = N_("Only when the train is now to move. If you are told to wait, stay on this step.")
_INSTRUCTED = Choice(
    "instructed",
    N_("The Station Master has given other instructions"),
    {"outcome": "instructed"},
    hint=_ONLY_TO_MOVE,
    needs="reason",
    is_rare=True,
)
_BOUND = (
    order(
        "13.04(1)(b)",
        N_("Keep the train stationary until the man who went for help returns."),
        must_man_engine="yes",
        messenger_goes="yes",
        part="stays",
    ),
    zonal(
        "pilot_guard_away",
        N_("Do not move the train until the Pilot Guard is back."),
        gone="pilot-guard",
        me=all_but("pilot-guard"),
    ),
)
_AT_HIS_POST = (
    order(PRECAUTION, N_("Your post is at the rear of the train."), my_post="rear"),
    order(PRECAUTION, N_("Your post is at the front of the train."), my_post="front"),
    *(replace(line, when=when(stands_out="yes")) for line in (KEEP_SHOWING_DANGER, STAND_CLEAR)),
    *REPLACING_DETONATORS,
    order("4.61", N_("Stay on the engine."), my_post="engine", me="loco-pilot"),
    order(PRECAUTION, N_("Stay on the engine."), my_post="engine", me=all_but("loco-pilot")),
    order(PRECAUTION, N_("Stay with the train."), my_post=""),
    *EMPTY_POST_WARNINGS,
)

_WAIT = Step(
    "wait",
    "wait",
    "6.05",
    N_("Keep the train where it is"),
    _WAITS | when(stands_out="no"),
    (
        *_AT_HIS_POST,
        FLASHER_ON,
        order("6.05", N_("Help has been asked for, so the train stays here until it comes."), advised="yes"),
        order("6.05", _KEEP_TRYING, advised="no", messenger_goes="no"),
        *_BOUND,
        # He had it signed early, and then reached the station.
        order(
            PRECAUTION,
            N_("Tell the man who holds your written instruction that you are no longer going."),
            going="no",
            acknowledged=("drawn", "own-phone"),
        ),
        order(
            PRECAUTION, N_("Ask the Station Master or Control before dividing the train."), in_command="yes"
        ),
        zonal("no_dividing", in_command="yes"),
        order(
            "13.04(3)",
            N_("You answer for the line until the train is moved and the relief engine is back at base."),
            system="one-train",
            leads="yes",
        ),
        aside(
            "6.09",
            N_(
                "Dividing a train has a rule of its own, which is not guided here. Ask the Station Master or Control."
            ),
        ),
    ),
    (
        _HELP_CAME,
        Choice(
            "recovered",
            N_("The engine is working again"),
            {"recovered": "yes"},
            MAY_RECOVER,
            is_rare=True,
        ),
        _INSTRUCTED,
    ),
    widget="delivery",
    document="advice",
)

_BACK_TO_HIS_POST = (
    order(
        PRECAUTION,
        N_("If a man was called in to go for help, send him back to his post at once."),
        nobody_goes="yes",
        in_command="yes",
    ),
    order(PRECAUTION, N_("If you have left your post, go back to it."), nobody_goes="yes", stands_out="yes"),
)
_AS_INSTRUCTED = N_("The train moves only as the Station Master instructs.")
_BY_THE_ASSISTANT = when(trouble="no-authority", advised="no", spare_hand="assistant")
_FOUR_PEOPLE = N_("Walking pace takes four people: two on the engine, and one on foot at each end.")

STEPS = (
    *asking_again("waiting", STRANDED),
    _WAIT,
    replace(
        _WAIT,
        id="wait-out",
        title=N_("Stay at your post"),
        when=_WAITS | when(stands_out="yes"),
        where="line",
    ),
    Step(
        "engine-works",
        "wait",
        PRECAUTION,
        N_("Tell the station that the engine works"),
        _RECOVERED | when(tells_station="yes"),
        (
            order("6.05", N_("Do not move the train. An assisting engine may already be on its way to you.")),
            *_BACK_TO_HIS_POST,
            order(
                PRECAUTION,
                N_("Call the Station Master, or send him this message. It frees nothing by itself."),
            ),
        ),
        (
            Choice("reached", N_("The Station Master has been told")),
            Choice("not-reached", N_("The Station Master cannot be reached")),
        ),
        widget="recovery",
        document="recovery",
    ),
    Step(
        "recovered",
        "wait",
        "6.05",
        N_("The train stays protected"),
        _RECOVERED,
        (
            *_BOUND,
            order(
                "6.05",
                N_(
                    "The train may move only at walking pace, at least 400 m behind a competent person with hand signals and detonators. The other end is protected alike."
                ),
                may_walk="yes",
            ),
            zonal("restart_assurance", may_walk="yes", tells_station="yes"),
            order(PRECAUTION, _FOUR_PEOPLE, messenger_goes="no"),
            order(
                "4.20(1)",
                N_("An engine moves only with both its men on it."),
                messenger_goes="yes",
                messenger=ENGINE_CREW,
            ),
            order(
                PRECAUTION,
                N_("There are too few people for that, so the train stays here."),
                may_walk="no",
                messenger_goes="no",
            ),
            order("6.05", N_("Someone has gone for help, so the train stays here."), messenger_goes="yes"),
            *_BACK_TO_HIS_POST,
            *_AT_HIS_POST,
        ),
        (
            _HELP_CAME,
            Choice(
                "walked",
                N_("All four have agreed on walking pace"),
                {"outcome": "walked"},
                when(may_walk="yes"),
            ),
            _INSTRUCTED,
        ),
    ),
    Step(
        "await-instructions",
        "wait",
        "{help_rule}",
        N_("Wait for the Station Master’s instructions"),
        STRANDED,
        (
            *_AT_HIS_POST,
            order(
                "6.06",
                N_("Get the report to {help_station} by any means."),
                trouble="no-authority",
                advised="no",
                leads="yes",
            ),
            zonal("parted_lone_guard", trouble="parted", me="guard", helpers="0"),
            zonal("report_by_assistant", "", **_BY_THE_ASSISTANT, leads="yes"),
            zonal("carrying_the_report", "", **_BY_THE_ASSISTANT, me="assistant"),
            order("6.06", _AS_INSTRUCTED, trouble="no-authority"),
            order(PRECAUTION, _AS_INSTRUCTED, trouble="disabled"),
            *(replace(line, when=line.when | when(trouble="disabled")) for line in _BACK_TO_HIS_POST),
            order(
                "6.08",
                N_("Keep your authority until every vehicle is out of the section."),
                trouble="parted",
                me="loco-pilot",
            ),
            order(
                "6.08", N_("Keep the rear portion protected and stationary."), trouble="parted", leads="yes"
            ),
            order("6.05", _KEEP_TRYING, trouble="parted", advised="no", leads="yes"),
        ),
        (
            Choice(
                "instructed",
                N_("The Station Master has given instructions"),
                {"outcome": "instructed"},
                hint=_ONLY_TO_MOVE,
                needs="reason",
            ),
            replace(_HELP_CAME, when=DISABLED, is_rare=True),
        ),
        widget="delivery",
        document="advice",
    ),
)
