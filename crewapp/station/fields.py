"""Form fields that tidy what people type, and whose errors are in plain words."""

import os
import re
from collections.abc import Callable, Iterable
from datetime import date, datetime
from typing import Any

import wtforms
from wtforms import BooleanField, Field, HiddenField, PasswordField, RadioField, SelectChoice, StringField
from wtforms.validators import StopValidation

from crewapp import typed
from crewapp.clock import DAY, date_text, in_india, seconds_of
from crewapp.language import N_, Problem, translate
from crewapp.signing.fields import TRAIN_LIMIT

REMARK_LIMIT = 300
_ANY_DAY = 20_000 * DAY

_NEEDED = N_("This is needed.")
_HOW_TO_GIVE_A_TIME = N_("Give 14:30 for today, or the day first, as in 25.01.2026 14:30.")


class Fields(wtforms.Form):
    """The pages and the desk each say who is reading, and when."""

    language: str
    now: int
    # A `questioning.Question` that must be answered before what was sent is recorded.
    asked: Any = None

    def words(self, message: str, /, **values: object) -> str:
        return translate(message, self.language, **values)

    def keep_only(self, **asked: object) -> None:
        for name, is_asked in asked.items():
            if not is_asked and name in self:
                del self[name]

    def require_ticked(self, *names: str) -> None:
        for box in (self[name] for name in names if name in self and not self[name].data):
            words = N_("Nothing was saved. Check this, and tick its box if it is so: “{question}”")
            raise Problem(words, question=self.words(str(box.label.text)))


class EntryForm(Fields):
    """A form that writes to the register. Sent twice, it counts once."""

    request_id = HiddenField(
        default=lambda: os.urandom(12).hex(), filters=[lambda value: typed.code(value)[:32] or None]
    )


def checked(check: Callable[[str], object], *, required: bool) -> Callable[[Any, Field], None]:
    """A validator from a function that raises Problem."""

    def validate(form: Any, field: Field) -> None:
        if field.data:
            try:
                check(field.data)
            except Problem as problem:
                raise StopValidation(problem.text(form.language)) from None
        elif required:
            raise StopValidation(form.words(_NEEDED))

    return validate


def text_field(label: str, limit: int, *, required: bool = True, hint: str = "") -> StringField:
    return StringField(
        label,
        [checked(lambda text: typed.within(text, limit), required=required)],
        filters=[typed.tidy],
        description=hint,
    )


def train_field(label: str = N_("Train number"), *, required: bool = True) -> StringField:
    def check(train: str) -> None:
        typed.within(train, TRAIN_LIMIT)

    return StringField(
        label,
        [checked(check, required=required)],
        filters=[typed.code],
        render_kw={"autocapitalize": "characters"},
    )


def speed_field(label: str) -> StringField:
    return StringField(
        label,
        [checked(lambda text: typed.whole_between(text, 1, 160), required=True)],
        filters=[typed.code],
        render_kw={"inputmode": "numeric"},
    )


def tick(label: str) -> BooleanField:
    return BooleanField(label)


def confirmation(label: str) -> BooleanField:
    """Something that must be true at the moment of sending, so an unsaved form comes back with it unticked."""
    return BooleanField(label, render_kw={"data-confirmation": True})


class Options(RadioField):
    """Radio buttons. None is chosen for the user unless a default is given."""

    def __init__(self, label: str, choices: Iterable[tuple[str, str]] = (), **options: Any) -> None:
        super().__init__(label, **options)
        self.offer(choices)

    def offer(self, choices: Iterable[tuple[str, str]]) -> None:
        self.choices = [SelectChoice(value, label) for value, label in choices]

    def pre_validate(self, form: Any) -> None:
        if not any(option.checked for option in self):
            raise StopValidation(form.words(N_("Choose one.")))


def read_moment(text: str, now: int = 0) -> int:
    """A time today, or a date and time, day first or ISO. Always Indian Standard Time."""
    text = typed.ascii_digits(text)
    if today_at := re.fullmatch(r"(\d{1,2})[:.]?(\d\d)", text):
        today = read_moment(f"{date_text(now or _ANY_DAY)} {today_at[1]}:{today_at[2]}")
        # 23:58, typed at 00:05. A time only a little ahead is a slip, and is left to be refused.
        return today - DAY if today - now > DAY // 2 else today
    if day_first := re.fullmatch(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d),? (\d{1,2})[:.]?(\d\d)", text):
        day, month, year, hour, minute = map(int, day_first.groups())
        text = f"{year + 2000 * (year < 100)}-{month:02}-{day:02}T{hour:02}:{minute:02}"
    try:
        if not re.match(r"2\d{3}-\d\d-\d\d[T ]\d", text):
            raise ValueError
        return seconds_of(datetime.fromisoformat(text))
    except ValueError:
        raise Problem(N_("That is not a time, or a date and time.")) from None


def read_day(text: str) -> date:
    try:
        return in_india(read_moment(f"{typed.tidy(text)} 00:00")).date()
    except Problem:
        raise Problem(N_("“{value}” is not a date, such as 05-01-2026."), value=text) from None


def moment_field(label: str, *, required: bool = True) -> StringField:
    """Plain text, because a browser's own picker may put the month first, or use a 12-hour clock."""
    return StringField(
        label,
        [checked(read_moment, required=required)],
        filters=[typed.tidy],
        description=_HOW_TO_GIVE_A_TIME,
    )


class AuthorityForm(EntryForm):
    caution = confirmation("")
    # At a desk, where he cannot sign in.
    pilot_code = PasswordField(
        N_("The Pilot Guard types his desk code"), filters=[typed.code], render_kw={"inputmode": "numeric"}
    )

    def question(self, words: str) -> None:
        """With words, he must confirm them before the authority is given."""
        self.caution.label.text = words
        self.keep_only(caution=words)
