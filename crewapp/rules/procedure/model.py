"""The shape of a procedure. The phone receives these same objects in the field pack."""

from dataclasses import dataclass, field

# Every named fact must have one of the listed values. "" stands for a fact that is not known.
Condition = dict[str, tuple[str, ...]]
Facts = dict[str, str]


def when(**facts: str | tuple[str, ...]) -> Condition:
    return {name: (values,) if isinstance(values, str) else values for name, values in facts.items()}


def holds(condition: Condition, facts: Facts) -> bool:
    return all(facts.get(name, "") in values for name, values in condition.items())


@dataclass(frozen=True)
class Line:
    """One statement, with the rule number, ZONAL, PRECAUTION or NO_RULE that it rests on."""

    basis: str
    text: str
    when: Condition = field(default_factory=dict)


@dataclass(frozen=True)
class Choice:
    id: str
    label: str
    sets: Facts = field(default_factory=dict)
    when: Condition = field(default_factory=dict)
    hint: str = ""
    # "reason" asks for one in writing. Any other value is a kind of document that must exist first.
    needs: str = ""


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


def done(label: str, **sets: str) -> tuple[Choice, ...]:
    """The single button of a step that asks no question."""
    return (Choice("done", label, sets),)
