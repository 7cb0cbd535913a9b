"""Handing over charge, and taking an entry back."""

from crewapp.language import N_, Problem
from crewapp.rules.line import Event
from crewapp.signing.fields import NAME_LIMIT
from crewapp.station.fields import REMARK_LIMIT, EntryForm, Options, confirmation, text_field

RESTED_ON = N_(
    "Something was done on the strength of that entry. Stop any train that holds an authority, and tell Control."
)
AGAIN = "again"


class ChargeForm(EntryForm):
    taken_by = text_field(N_("Who takes charge"), NAME_LIMIT)
    agreed = confirmation(N_("We have both seen that each staff is where this page says"))

    def successor(self) -> str:
        if not self.agreed.data:
            raise Problem(
                N_("Confirm where each staff is. If one is not there, first record what has happened.")
            )
        return self.taken_by.data or ""


class MistakeForm(EntryForm):
    wrong = Options(N_("What was wrong?"))
    told_by = text_field(
        N_("Who at the base station has told you that it sent no assisting engine?"),
        NAME_LIMIT,
        hint=N_("Ask him now, and keep the train where it is until he answers."),
    )
    reason = text_field(N_("Reason or details"), REMARK_LIMIT)

    def fit_to(self, wrong: Event, *, needs_word: bool = False) -> None:
        other = (
            N_("It arrived, but vehicles are left in the section")
            if wrong.complete
            else N_("It arrived complete")
        )
        self.wrong.offer(
            [
                ("all", N_("This train has not arrived")),
                (AGAIN, N_("Its number, or what it held, was wrong. I will record it again")),
                ("complete", other),
            ]
        )
        self.keep_only(wrong=wrong.do == "arrive", told_by=needs_word)

    def remarks(self) -> str:
        return " · ".join(filter(None, (self.data.get("told_by"), self.reason.data)))

    def complete_instead(self, wrong: Event) -> bool | None:
        """None if the whole entry is taken back."""
        return not wrong.complete if self.data.get("wrong") == "complete" else None
