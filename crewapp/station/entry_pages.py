"""The short entries of the register. Each is one confirmation, described by a row of ENTRY_PAGES."""

from dataclasses import dataclass, replace

from crewapp.language import N_
from crewapp.rules.line.events import Do
from crewapp.rules.terms import PRECAUTION, System
from crewapp.station.outlook import Outlook


@dataclass(frozen=True)
class EntryPage:
    title: str
    prompt: str = ""
    basis: str = PRECAUTION
    needs_remark: bool = False
    icon: str = "note"


ENTRY_PAGES: dict[Do, EntryPage] = {
    "depart": EntryPage(N_("Record the departure"), icon="train"),
    "withdraw": EntryPage(
        N_("Withdraw the authority"),
        N_("First take the staff or paper back from the Loco Pilot."),
        needs_remark=True,
    ),
    "arrive": EntryPage(
        N_("Record the arrival"),
        N_(
            "Take the staff or paper from the Loco Pilot. A paper is cancelled by this entry. Cancel the paper itself too."
        ),
        icon="arrival",
    ),
    "disabled": EntryPage(N_("Report it disabled"), N_("This blocks the section at both stations.")),
    "recovered": EntryPage(
        N_("The train has recovered"),
        N_("It may move only at walking pace, behind a competent railway servant at least 400 m ahead."),
        "6.05",
    ),
    "report_withdrawn": EntryPage(
        N_("Take the report back"),
        N_("Only if this train was never disabled. Say how you know."),
        needs_remark=True,
    ),
    "staff_sent": EntryPage(
        N_("Send the staff or Pilot Guard by road or on foot"), N_("Say who carries it."), needs_remark=True
    ),
    "staff_received": EntryPage(
        N_("Receive the staff or Pilot Guard"),
        N_("Record this only when you can see it, or him, at this station."),
    ),
    "staff_lost": EntryPage(
        N_("Report the staff lost"),
        N_("The next page has the report for the Divisional Operating Manager."),
        needs_remark=True,
    ),
    "staff_found": EntryPage(
        N_("The staff has been found"),
        N_(
            "Destroy any manuscript authority whose train has not started. If a duplicate was in use, return it to the divisional office."
        ),
        "SR 13.03(viii), (ix)",
    ),
    "duplicate_received": EntryPage(
        N_("Receive a duplicate staff"), N_("It must be marked Duplicate."), "SR 13.03(ix)"
    ),
    "depute": EntryPage(
        N_("Depute or relieve the Pilot Guard"),
        N_("A red dress or badge marks out the Pilot Guard."),
        "11.03",
    ),
    "obstruct": EntryPage(
        N_("Obstruct the line outside the Home signal"),
        N_("No train can be authorised until it is cleared."),
        needs_remark=True,
    ),
    "obstruction_cleared": EntryPage(N_("The obstruction is cleared")),
    "relay_advice": EntryPage(
        N_("I have passed the advice to the base station"),
        N_("Only the base station may let a second engine in."),
        "13.04(2)(a)",
    ),
    "renumber": EntryPage(N_("Correct the train’s number"), needs_remark=True),
    "note": EntryPage(N_("Write a note in the diary"), needs_remark=True),
    "irregularity": EntryPage(
        N_("Record an irregularity"),
        N_(
            "Say what really happened. The section then gives no authority until a controller records where the staff and every train are."
        ),
        needs_remark=True,
    ),
}
_GIVING_UP: dict[str, str] = {
    System.STAFF_TICKET: "12.09",
    System.PILOT_GUARD: "11.05(4)",
    System.ONE_TRAIN: "SR 13.03(iv), (vii)",
}


def page_for(do: Do, outlook: Outlook) -> EntryPage:
    page, section, station = ENTRY_PAGES[do], outlook.section, outlook.station
    if do == "depart" and not outlook.state.waiting and outlook.state.reliefs:
        return replace(
            page, prompt=N_("The train and its relief engine go back coupled. Record each of them.")
        )
    if do != "arrive":
        return page
    if section.system == System.ONE_TRAIN and station != section.base_code:
        return replace(
            page,
            prompt=N_("The Loco Pilot keeps the authority until he is back at the base station."),
            basis="SR 13.03(iv)",
        )
    return replace(page, basis=_GIVING_UP[section.system])
