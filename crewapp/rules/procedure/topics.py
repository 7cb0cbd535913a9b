"""What a phone believes about a breakdown, as questions. The Situation screen lists each and lets it be changed.

The steps that first ask these questions offer the same choices. "I don't know" sets an `unsure_` fact, and its
hint says what the guide does meanwhile. Such an answer is never passed to another phone.
"""

from dataclasses import dataclass, replace

from crewapp.language import N_
from crewapp.rules.procedure.facts import PARTS
from crewapp.rules.procedure.model import Choice, Condition, when
from crewapp.rules.railway import Railway
from crewapp.rules.terms import CAUSES, HURT, LABELS, Gauge, System


@dataclass(frozen=True)
class Topic:
    id: str
    # Its row's name on the Situation screen.
    name: str
    question: str
    when: Condition
    choices: tuple[Choice, ...]
    # Facts that rested on the old answer, and are asked again after a change.
    clears: tuple[str, ...] = ()
    # The question, where it shares a screen with orders.
    brief: str = ""


def _not_known(meanwhile: str, condition: Condition | None = None, **sets: str) -> Choice:
    return Choice("unknown", N_("I don’t know"), sets, condition or {}, meanwhile)


def _answer(fact: str, value: str, label: str, hint: str = "", **condition: str) -> Choice:
    return Choice(value, label, {fact: value}, when(**condition), hint)


def _briefly(choices: tuple[Choice, ...], *labels: str) -> tuple[Choice, ...]:
    """Gives the first choices their short labels."""
    named = tuple(replace(choice, brief=label) for choice, label in zip(choices, labels, strict=False))
    return named + choices[len(labels) :]


def _crew_of(choice_id: str, label: str, guard: str, assistant: str, loco_pilot: str = "yes") -> Choice:
    """Offered only to someone who is one of that crew."""
    there = (guard, assistant, loco_pilot, "yes")
    present = tuple(part for part, has in zip(PARTS, there, strict=True) if has == "yes")
    sets = {"has_guard": guard, "has_assistant": assistant, "has_loco_pilot": loco_pilot}
    return Choice(choice_id, label, sets, when(role=present))


_STANDS = when(trouble=("disabled", "parted", "no-authority"), authority=("wrong", ""))
_IS_NOT_GOING_ON = when(authority=("wrong", ""))
_HAS_AUTHORITY = when(trouble=("disabled", "detained", "at-signal", "parted"))
_WHO_FETCHES = ("going", "loco_pilot_goes", "staff_has_left")

TROUBLE = Topic(
    "trouble",
    N_("Why it stopped"),
    N_("Why has the train stopped?"),
    {},
    (
        _answer(
            "trouble",
            "disabled",
            N_("It has failed, or cannot get past"),
            N_("The engine or the brakes have failed, or the line is blocked"),
        ),
        Choice(
            "accident",
            N_("An accident or a fire"),
            {"trouble": "disabled", "accident": "yes"},
            hint=N_("A derailment, a collision or a fire on the train"),
        ),
        _answer("trouble", "parted", N_("The train has parted"), N_("It is now in two portions")),
        _answer("trouble", "rolling", CAUSES["rolling"]),
        _answer(
            "trouble",
            "at-signal",
            N_("Held at the first Stop signal"),
            N_("Outside a station, with nothing wrong with the train"),
        ),
        _answer(
            "trouble",
            "no-authority",
            N_("No authority, or the wrong one"),
            N_("The staff, ticket or other authority is missing or wrong"),
        ),
        _answer(
            "trouble",
            "detained",
            N_("Held up for another reason"),
            N_("It will be able to go on without help"),
        ),
        _not_known(
            N_("The guide treats it as a train that has failed."), trouble="disabled", unsure_trouble="yes"
        ),
    ),
    clears=("authority", "unsure_authority", "accident", "recovered"),
)

AUTHORITY = Topic(
    "authority",
    N_("The authority"),
    N_("What became of the authority?"),
    when(trouble="no-authority"),
    (
        _answer("authority", "wrong", N_("It had none, or the wrong one")),
        _answer("authority", "lost", N_("A proper one was lost on the run")),
        _not_known(
            N_("The guide treats it as a train with no authority."), authority="wrong", unsure_authority="yes"
        ),
    ),
)

SYSTEM = Topic(
    "system",
    N_("System of working"),
    N_("How is this line worked?"),
    _IS_NOT_GOING_ON,
    (
        _answer(
            "system",
            System.STAFF_TICKET.value,
            N_("Train-staff and ticket"),
            N_("Trains may follow one another, on paper tickets"),
        ),
        _answer(
            "system",
            System.ONE_TRAIN.value,
            N_("One train only"),
            N_("One train goes out from a base station and back. It may carry a staff too."),
        ),
        _answer(
            "system",
            System.PILOT_GUARD.value,
            N_("Pilot Guard system"),
            N_("A Pilot Guard rides with each train, or gives it his ticket"),
        ),
        _not_known(
            N_(
                "The guide assumes that a train can come from either end, and gives the longer distances of rule 6.03."
            ),
            unsure_system="yes",
        ),
    ),
    clears=("holds", "unsure_holds", "base_is", "unsure_base", *_WHO_FETCHES),
)

HOLDS = Topic(
    "holds",
    N_("On the train"),
    N_("What authority is on the train?"),
    _HAS_AUTHORITY | when(system=("staff-ticket", "pilot-guard")),
    (
        _answer(
            "holds",
            "staff",
            N_("The Train-staff"),
            N_("Carried on either engine, and not just shown at the station"),
            system="staff-ticket",
        ),
        _answer(
            "holds",
            "ticket",
            N_("A Train-staff Ticket only"),
            N_("Neither engine has the staff"),
            system="staff-ticket",
        ),
        _answer(
            "holds",
            "pilot-guard",
            N_("The Pilot Guard"),
            N_("He is riding on this train"),
            system="pilot-guard",
        ),
        _answer(
            "holds",
            "pilot-ticket",
            N_("A Pilot Guard’s Ticket only"),
            N_("He is not on this train"),
            system="pilot-guard",
        ),
        _not_known(
            N_(
                "The guide assumes that another train is following, and gives the longer distances of rule 6.03."
            ),
            unsure_holds="yes",
        ),
    ),
    clears=_WHO_FETCHES,
)

DIRECTION = Topic(
    "direction",
    N_("Direction"),
    N_("Which way was the train going?"),
    _HAS_AUTHORITY | when(system="one-train"),
    (
        Choice(
            "outward",
            N_("Away from {base_station}"),
            {"base_is": "rear"},
            {},
            N_("The base station is behind"),
        ),
        Choice(
            "homeward",
            N_("Back to {base_station}"),
            {"base_is": "front"},
            {},
            N_("The base station is ahead"),
        ),
        _not_known(N_("If the train has failed, the guide protects both ends."), unsure_base="yes"),
    ),
)

GAUGE = Topic(
    "gauge",
    N_("Gauge"),
    N_("Which gauge?"),
    _IS_NOT_GOING_ON,
    (
        *(_answer("gauge", gauge.value, LABELS[gauge]) for gauge in Gauge),
        _not_known(
            N_("The guide uses the distances for broad gauge, which are the longest."),
            gauge=Gauge.BROAD.value,
            unsure_gauge="yes",
        ),
    ),
)

WITH_LOCO_PILOT = (
    _crew_of("full", N_("Loco Pilot, assistant and Guard"), "yes", "yes"),
    _crew_of("no-guard", N_("Loco Pilot and assistant, no Guard"), "no", "yes"),
    _crew_of("no-assistant", N_("Loco Pilot and Guard, no assistant"), "yes", "no"),
    _crew_of("alone", N_("Loco Pilot alone"), "no", "no"),
)
CREW = Topic(
    "crew",
    N_("Crew"),
    N_("Who is on the train and able to act?"),
    _IS_NOT_GOING_ON,
    (
        *_briefly(WITH_LOCO_PILOT, N_("All three")),
        _crew_of("both", N_("Guard and assistant: the Loco Pilot cannot act"), "yes", "yes", "no"),
        _crew_of("guard", N_("Guard alone"), "yes", "no", "no"),
        _crew_of("assistant", N_("Assistant alone"), "no", "yes", "no"),
        _not_known(
            N_("The guide assumes a Loco Pilot, an assistant and a Guard."),
            {},
            **WITH_LOCO_PILOT[0].sets,
            unsure_crew="yes",
        ),
    ),
    clears=("going", "loco_pilot_goes"),
    brief=N_("Are the Loco Pilot, assistant and Guard able to act?"),
)

HELPERS = Topic(
    "helpers",
    N_("Helpers"),
    N_("Is another competent railway servant at hand?"),
    _IS_NOT_GOING_ON,
    _briefly(
        (
            _answer("helpers", "0", N_("No, only the crew")),
            _answer("helpers", "1", N_("Yes, one helper")),
            _answer("helpers", "2", N_("Yes, two or more helpers")),
        ),
        N_("Nobody else"),
        N_("One helper"),
        N_("Two or more"),
    ),
    brief=N_("Is a gateman or other competent railway servant at hand?"),
)

ANYONE_HURT = Topic(
    "hurt",
    N_("Injuries"),
    N_("Is anyone hurt?"),
    # Only an accident asks it, but he may say so after any failure.
    when(trouble=("disabled", "parted", "no-authority")),
    tuple(Choice(answer, label, {"hurt": answer}, brief=label) for answer, label in HURT.items()),
)

LINE_BESIDE = Topic(
    "beside",
    N_("The line beside this one"),
    N_("Does another line run beside this one?"),
    when(is_accident="yes"),
    (
        _answer(
            "beside", "fouled", N_("Yes, and it may be obstructed"), N_("Choose this if you are not sure")
        ),
        _answer("beside", "free", N_("Yes, and it is plainly not obstructed")),
        _answer("beside", "none", N_("There is no other line here")),
    ),
)

HELP_FROM = Topic(
    "help",
    N_("Station to be told"),
    N_("Which station will you ask for help?"),
    _STANDS,
    (
        _answer("help_from", "rear", N_("The station behind"), "{rear_station}"),
        _answer("help_from", "front", N_("The station ahead"), "{front_station}"),
        _not_known(
            N_("The guide uses the station behind."),
            when(base_is=("rear", "")),
            help_from="rear",
            unsure_help="yes",
        ),
        _not_known(
            N_("The guide uses the base station, which is ahead."),
            when(base_is="front"),
            help_from="front",
            unsure_help="yes",
        ),
    ),
    clears=("advised",),
)

ADVISED = Topic(
    "advised",
    N_("The Station Master"),
    N_("Has the Station Master been told?"),
    _STANDS,
    (
        Choice("reached", N_("He has been told"), {"advised": "yes"}, brief=N_("He has been told")),
        Choice("not-reached", N_("He has not been reached"), {"advised": "no"}, brief=N_("Not reached")),
    ),
    clears=("going", "loco_pilot_goes"),
)

NEEDS_ENGINE = Topic(
    "engine-needed",
    N_("An assisting engine"),
    N_("Is an assisting engine needed?"),
    when(trouble="disabled", advised="yes"),
    (
        _answer("needs_engine", "yes", N_("Yes, or he has not said")),
        _answer("needs_engine", "no", N_("The Station Master says that no engine is needed")),
    ),
)

STAFF_WHEREABOUTS = Topic(
    "staff",
    N_("A following train"),
    N_("Has the staff already left on a following train?"),
    when(trouble="disabled", holds="ticket"),
    _briefly(
        (
            _answer("staff_has_left", "no", N_("The staff has not left, or we do not know")),
            _answer("staff_has_left", "yes", N_("The staff has left on a following train")),
        ),
        N_("No, or not known"),
        N_("It has left"),
    ),
)

NOW_REACHED = Choice(
    "told",
    N_("No, the Station Master has now been reached"),
    {"advised": "yes", "going": "no"},
    when(advised="no"),
)
GOING = Topic(
    "going",
    N_("Going for help"),
    N_("Must someone go to the station?"),
    when(trouble="disabled", system="one-train", messenger=("guard", "assistant", "loco-pilot")),
    (
        Choice("guard", N_("The Guard goes"), {"going": "yes"}, when(guard_is_free="yes")),
        Choice("assistant", N_("The assistant goes"), {"going": "yes"}, when(guard_is_free="no")),
        Choice(
            "loco-pilot",
            N_("The Loco Pilot must go, and the assistant stays"),
            {"going": "yes", "loco_pilot_goes": "yes"},
            when(guard_is_free="no"),
        ),
        Choice("no", N_("Everyone stays with the train"), {"going": "no"}, when(advised="yes")),
        NOW_REACHED,
    ),
)

GRADIENT = Topic(
    "gradient",
    N_("Gradient"),
    N_("Is the train standing on a steep gradient?"),
    _IS_NOT_GOING_ON,
    tuple(
        Choice(value, label, {"gradient": value}, brief=label)
        for value, label in (
            ("easy", N_("Not steep")),
            ("passenger", N_("Steep: passenger train")),
            ("goods", N_("Steep: goods train")),
        )
    ),
)

RECOVERED = Topic(
    "recovered",
    N_("The engine"),
    N_("Is the engine working again?"),
    when(trouble="disabled", is_accident="no"),
    (
        _answer("recovered", "no", N_("The train still cannot go on")),
        _answer("recovered", "yes", N_("The engine is working again")),
        _answer(
            "recovered",
            "before",
            N_("The engine is working again, and nobody has left for help"),
            advised="yes",
        ),
    ),
)

# An answer may rest only on those before it.
TOPICS = (
    TROUBLE,
    AUTHORITY,
    SYSTEM,
    HOLDS,
    DIRECTION,
    GAUGE,
    CREW,
    HELPERS,
    ANYONE_HURT,
    LINE_BESIDE,
    HELP_FROM,
    ADVISED,
    NEEDS_ENGINE,
    STAFF_WHEREABOUTS,
    GOING,
    GRADIENT,
    RECOVERED,
)


def topics_on(railway: Railway) -> tuple[Topic, ...]:
    """Whoever changes the gradient later needs his railway's figure, as he did when it was first asked."""
    hint = railway.words["steep"].text.en if "steep" in railway.words else ""
    choices = tuple(
        choice if choice.id == "easy" else replace(choice, hint=hint) for choice in GRADIENT.choices
    )
    brief = N_("Is it steep here: 1 in {steep} or steeper?") if railway.steep_one_in else ""
    return tuple(
        replace(topic, choices=choices, brief=brief) if topic is GRADIENT else topic for topic in TOPICS
    )
