"""The shape of a procedure. The phone receives these same objects in the field pack."""

from dataclasses import dataclass, field

from crewapp.rules.procedure.facts import PARTS, PLACES, require_declared
from crewapp.rules.railway.places import require_place
from crewapp.rules.terms import PRECAUTION

# Every named fact must have one of the listed values. "" stands for a fact that is not known.
Condition = dict[str, tuple[str, ...]]
Facts = dict[str, str]
# A decided fact takes the value of the first row whose condition holds.
Rows = list[tuple[Condition, str]]


def when(**facts: str | tuple[str, ...]) -> Condition:
    condition = {name: (values,) if isinstance(values, str) else values for name, values in facts.items()}
    for name, values in condition.items():
        require_declared(name, values)
    return condition


def holds(condition: Condition, facts: Facts) -> bool:
    for name, values in condition.items():  # noqa: SIM110 - twice as quick as all(), and every walk runs on it
        if facts.get(name, "") not in values:
            return False
    return True


def if_any(*conditions: Condition) -> Rows:
    return [*((condition, "yes") for condition in conditions), ({}, "no")]


def is_me(fact: str) -> list[Condition]:
    """One of these holds when `fact` names the reader."""
    return [when(**{"me": part, fact: part}) for part in PARTS]


@dataclass(frozen=True)
class Line:
    """One statement, with the rule number, ZONAL, PRECAUTION or NO_RULE that it rests on."""

    basis: str
    text: str
    when: Condition = field(default_factory=dict)
    # Background, shown under "More". A duty is never folded.
    folded: bool = False
    # The named place that a railway's own words fill. See crewapp/rules/railway/.
    place: str = ""
    # The railway and its rule number, once they have.
    cites: str = ""
    # The step's drawing gives this order, so a screen that has the drawing does not say it again.
    drawn: bool = False


@dataclass(frozen=True)
class Choice:
    id: str
    label: str
    sets: Facts = field(default_factory=dict)
    when: Condition = field(default_factory=dict)
    hint: str = ""
    # "reason" asks for one in writing, and "widget" leaves the asking to the step's widget.
    # Any other value is a kind of document that must exist first.
    needs: str = ""
    # Its label where the question shares a screen with orders.
    brief: str = ""
    # Offered under "Other news", so that the usual answer stays in sight.
    is_rare: bool = False

    def __post_init__(self) -> None:
        when(**self.sets)


@dataclass(frozen=True)
class Step:
    id: str
    phase: str
    basis: str
    title: str
    when: Condition
    lines: tuple[Line, ...]
    choices: tuple[Choice, ...]
    # The part of the screen that is more than words: a drawing, a form, a document.
    widget: str = ""
    # The kind of document that the step writes or shows.
    document: str = ""
    # Facts that name who leaves the train, and who is back at it, in this step.
    sends: tuple[str, ...] = ()
    returns: tuple[str, ...] = ()
    # Where its reader is.
    where: str = "train"
    # Facts on which its answer depends. If one is changed later, the phone shows the step again.
    # "rule" also stands for the distances, so that going out again brings back the steps around it.
    rests_on: tuple[str, ...] = ()
    # Topics that a later step would ask, and who is offered each on this screen. That step is then passed over.
    asks: dict[str, Condition] = field(default_factory=dict)

    def __post_init__(self) -> None:
        when(**dict.fromkeys((*self.sends, *self.returns, *self.rests_on), ""))
        if self.where not in PLACES:
            raise ValueError(f"no place is called {self.where!r}")


def done(label: str, **sets: str) -> tuple[Choice, ...]:
    """The single button of a step that asks no question."""
    return (Choice("done", label, sets),)


def order(basis: str, text: str, **facts: str | tuple[str, ...]) -> Line:
    return Line(basis, text, when(**facts))


def aside(basis: str, text: str, **facts: str | tuple[str, ...]) -> Line:
    return Line(basis, text, when(**facts), folded=True)


def zonal(place: str, precaution: str = "", **facts: str | tuple[str, ...]) -> Line:
    """A railway's own words. Where it has none, the precaution shows as the app's, or else nothing does."""
    require_place(place)
    return Line(PRECAUTION, precaution, when(**facts), place=place)
