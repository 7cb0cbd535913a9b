"""The one catalogue of refusals: the rule, the reason, and what would lift it."""

from dataclasses import dataclass, field

from crewapp.language import N_, translate
from crewapp.rules.terms import PRECAUTION, System


@dataclass(frozen=True)
class Reason:
    why: str
    remedy: str
    rules: dict[System, str] = field(default_factory=dict)


def _rules(staff: str = "", pilot: str = "", one_train: str = "") -> dict[System, str]:
    """A system whose chapter has no such rule is left out, and the refusal is then our own precaution."""
    cited = {System.STAFF_TICKET: staff, System.PILOT_GUARD: pilot, System.ONE_TRAIN: one_train}
    return {system: rule for system, rule in cited.items() if rule}


_CHECK_ENTRY = N_("Check the entry. If it really happened, record it as an irregularity.")
_REPORT_OUT = N_("Wait until it is reported out of the section, complete.")
_STAFF_FIRST = N_("Wait until the staff is received at this station.")

REASONS: dict[str, Reason] = {
    # Who may start a train, and from where
    "staff-elsewhere": Reason(
        N_("The staff is not at {station}."), _STAFF_FIRST, _rules("12.01(b)", one_train="13.03")
    ),
    "staff-taken": Reason(N_("Train {train} has taken the staff."), _STAFF_FIRST, _rules("12.08")),
    "staff-lost": Reason(N_("The staff is reported lost."), N_("Record it as found, or ask Control.")),
    "pilot-elsewhere": Reason(
        N_("The Pilot Guard is not at {station}."),
        N_("Wait until he is at this station."),
        _rules(pilot="11.01(b)"),
    ),
    "not-the-pilot": Reason(
        N_("Only the deputed Pilot Guard can give this authority."),
        N_("Ask him to give it, from his own sign-in. If nobody is deputed, depute a Pilot Guard first."),
        _rules(pilot="11.01"),
    ),
    "not-base": Reason(
        N_("Trains start only from the base station, {station}."),
        N_("Ask the base station."),
        _rules(one_train="13.03"),
    ),
    "occupied": Reason(
        N_("The section is already given to {train}."),
        N_("Wait until it is back at the base station."),
        _rules(one_train="13.02"),
    ),
    "train-known": Reason(
        N_("{train} is already in this section’s register."),
        N_("Check the train number. If that train is out at the other end, record that station’s word."),
    ),
    # What holds a whole section
    "irregular": Reason(
        N_("An irregular movement has been recorded."),
        N_("A controller must record where the staff and every train really are."),
    ),
    "restored": Reason(
        N_("The register was restored from a backup, and may lack later movements."),
        N_(
            "Control, or both stations, must confirm where the staff and trains are. Until then only an assisting engine may go."
        ),
    ),
    "changed-since-shown": Reason(
        N_("The register has changed since this page was shown."), N_("Look at the section again.")
    ),
    "other-end-unknown": Reason(
        N_("The staff did not come by train, so what the other station has sent is not known."),
        N_("Ask that station, and record its word. Until then only an assisting engine may go."),
    ),
    "advice-unsettled": Reason(
        N_("A crew’s advice of a breakdown is waiting."),
        N_("Match it to a train, or dismiss it with a reason."),
    ),
    "breakdown": Reason(N_("Train {train} is disabled or incomplete in the section."), _REPORT_OUT),
    "line-unfit": Reason(
        N_("The line is reported damaged or blocked."),
        N_("Only help and repair trains may go until someone records the line fit."),
    ),
    "engine-out": Reason(N_("Engine {train} is out and may come back."), _REPORT_OUT),
    "opposing": Reason(N_("Train {train} from the other end is still in the section."), _REPORT_OUT),
    "not-followable": Reason(
        N_("Train {train} does not expect a train behind it, or may come back."), _REPORT_OUT
    ),
    "obstructed": Reason(
        N_("The line is obstructed outside {station}."), N_("Record that the obstruction is cleared.")
    ),
    "authority-unused": Reason(
        N_("The authority for {train} has been neither used nor withdrawn."),
        N_("Record its departure, or withdraw it."),
    ),
    # The train itself
    "not-ready": Reason(
        N_("The train is not ready to start."), N_("Confirm it when the train is ready."), _rules("12.06(6)")
    ),
    "staff-not-seen": Reason(
        N_("The Loco Pilot has not seen the staff or the Pilot Guard."),
        N_("Let him see, then confirm it."),
        _rules("12.06(7)", "11.04(1)"),
    ),
    "rear-engine-returns": Reason(
        N_("This system has no authority for a rear engine to come back alone."),
        N_("Send it through with the train."),
        _rules(one_train="13.02"),
    ),
    "too-soon": Reason(
        N_("Fifteen minutes have not passed since train {train} left."),
        N_("Wait {minutes} more min."),
        _rules("12.03(c)", "11.02(c)"),
    ),
    "too-fast": Reason(
        N_("A train that follows or is followed may not exceed {speed} km/h."),
        N_("Time it at a lower speed."),
        _rules("12.03(b)", "11.02(b)"),
    ),
    "speeds-differ": Reason(
        N_("Train {train} ahead is timed at {speed} km/h."),
        N_("Time this train at the same speed, or wait until that one arrives."),
        _rules("12.03(b)", "11.02(b)"),
    ),
    "not-warned": Reason(
        N_("The Loco Pilot has not been warned about train {train} ahead."),
        N_("Tell him when it left and where it next stops, then confirm it."),
        _rules("12.03(a)", "11.02(a)"),
    ),
    "not-in-hand": Reason(
        N_("The Loco Pilot does not have the authority in hand."),
        N_("Confirm it when he has received and acknowledged it."),
        _rules("12.04", "11.05(3)", "13.03"),
    ),
    "authority-void": Reason(
        N_("The staff is no longer where it was when this authority was given."),
        N_("Withdraw the authority."),
        _rules("12.01(b)", "11.01(b)", "13.03"),
    ),
    # Assisting engines
    "no-breakdown": Reason(
        N_("Train {train} is not now recorded as disabled in the section."),
        N_("If it is disabled, record that first. If it is out, no help is needed."),
    ),
    "relief-not-base": Reason(
        N_("Only the base station, {station}, may let a second engine in."),
        N_("Pass the advice to the base station."),
        _rules(one_train="13.04(2)(a)"),
    ),
    "relief-needs-staff": Reason(
        N_("The assisting engine needs the staff, which is not at {station}."), _STAFF_FIRST, _rules("12.10")
    ),
    "needs-assistant": Reason(
        N_("The disabled train’s assistant must ride on the assisting engine."),
        N_("Wait for him. If there is none, ask Control."),
        _rules("12.10(3)"),
    ),
    "needs-guard-or-writing": Reason(
        N_("The relief engine needs the Guard or a written authority."),
        N_("Send the Guard with it, or choose the written authority."),
        _rules(one_train="13.04(2)(b)"),
    ),
    "one-relief": Reason(N_("Assisting engine {train} is already out."), _REPORT_OUT),
    "train-between": Reason(
        N_("{train} lies between this station and the disabled train."),
        N_("Get it out of the section first, or send help from the other end."),
    ),
    "way-unchecked": Reason(
        N_("The register cannot know that train {train} is still there, with nothing between."),
        N_("Ask the messenger, then confirm it."),
    ),
    "relief-unknown": Reason(
        N_("{station} may have sent an assisting engine that is not known here."),
        N_(
            "Keep the train where it is until that station’s entries come, or it tells you that it has sent none."
        ),
    ),
    "advices-unseen": Reason(
        N_("Other advices about this section are waiting."), N_("Read them, then confirm that you have.")
    ),
    "paper-superseded": Reason(
        N_("The advice has been corrected since the paper for {train} was written."),
        N_("Take that paper back, and reissue it."),
    ),
    "not-acknowledged": Reason(
        N_("The assisting engine’s Loco Pilot has not acknowledged the place and the speeds."),
        N_("Confirm it when he has received and acknowledged it."),
    ),
    # Starting back from the far end, and a breakdown that ends with no help
    "not-at-far-end": Reason(
        N_("{train} is on its way to {station}, or is not yet reported there."),
        N_("Keep this train where it is until that arrival is recorded."),
        _rules(one_train="6.05"),
    ),
    "vehicles-left": Reason(
        N_("Vehicles of {train} are left in the section."),
        N_("Send help from the base station, or ask Control."),
    ),
    "cannot-move": Reason(
        N_("Train {train} is disabled, and no working relief engine has reached it."),
        N_("Wait for help, or record that it has recovered."),
        _rules(one_train="6.05"),
    ),
    "relief-about": Reason(
        N_("Assisting engine {train} holds an authority or is out."),
        N_(
            "Keep the train where it is until that authority is withdrawn, or the engine is out of the section."
        ),
    ),
    # The staff and the line outside the Home signal
    "obstruct-needs-staff": Reason(
        N_("The staff or Pilot Guard is not at {station}."), _STAFF_FIRST, _rules("12.16")
    ),
    "train-coming": Reason(N_("{train} may be coming toward this station."), _REPORT_OUT),
    "staff-stays-at-base": Reason(
        N_("The staff is kept at the base station."),
        N_("It leaves only with a train."),
        _rules(one_train="SR 13.03(i)"),
    ),
    "pilot-on-the-line": Reason(
        N_("The Pilot Guard can be relieved only where he is, at a station."),
        N_("Wait until he is at this station."),
    ),
    # Entries that cannot be true
    "unknown-station": Reason(N_("{station} is not an end of this section."), _CHECK_ENTRY),
    "unknown-train": Reason(N_("{train} is not in the section."), _CHECK_ENTRY),
    "not-departed": Reason(
        N_("The departure of {train} has not been recorded."),
        N_("The station it left must record that first."),
    ),
    "no-authority": Reason(N_("{train} holds no unused authority."), _CHECK_ENTRY),
    "already-arrived": Reason(N_("{train} has already arrived there."), _CHECK_ENTRY),
    "staff-not-on-its-way": Reason(
        N_("The staff or Pilot Guard is not on the way to a station."),
        N_("First record that it was sent, or record the breakdown."),
    ),
    "not-disabled": Reason(N_("{train} is not recorded as disabled."), _CHECK_ENTRY),
    "cannot-take-back": Reason(N_("That entry can no longer be taken back."), _CHECK_ENTRY),
    "paper-has-the-number": Reason(
        N_("The paper for {train} bears that number."), N_("Withdraw the authority.")
    ),
    "staff-not-lost": Reason(N_("The staff is not recorded as lost."), _CHECK_ENTRY),
    "not-unfit": Reason(N_("No such report of a damaged line is waiting."), _CHECK_ENTRY),
    "not-obstructed": Reason(N_("No obstruction is recorded outside {station}."), _CHECK_ENTRY),
    "other-system": Reason(N_("This section’s system has no such entry."), N_("Ask Control.")),
    "advice-settled": Reason(N_("That advice has already been dealt with."), _CHECK_ENTRY),
    "staff-unplaced": Reason(
        N_("The staff must be at one station, on one listed train, or lost."), N_("Check the entry.")
    ),
}


@dataclass(frozen=True)
class Refusal:
    code: str
    rule: str
    values: dict[str, object]

    def why(self, language: str = "en") -> str:
        return translate(REASONS[self.code].why, language, **self.values)

    def remedy(self, language: str = "en") -> str:
        return translate(REASONS[self.code].remedy, language, **self.values)


class Objection(Exception):
    """Raised inside the machine by the first check that fails. `judge` turns it into a Refusal."""

    def __init__(self, code: str, **values: object) -> None:
        self.code = code
        self.values = values

    def under(self, system: System) -> Refusal:
        return Refusal(self.code, REASONS[self.code].rules.get(system, PRECAUTION), self.values)
