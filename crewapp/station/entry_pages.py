"""The page of each short entry, as it reads at one station."""

from dataclasses import replace

from crewapp.language import N_
from crewapp.rules.line.events import Do
from crewapp.rules.line.kinds import ENTRY_KINDS, EntryPage
from crewapp.rules.terms import PRECAUTION, System
from crewapp.station.outlook import Outlook

ENTRY_PAGES: dict[Do, EntryPage] = {do: kind.page for do, kind in ENTRY_KINDS.items() if kind.page}
_GIVING_UP: dict[str, str] = {
    System.STAFF_TICKET: "12.09",
    System.PILOT_GUARD: "11.05(4)",
    System.ONE_TRAIN: "SR 13.03(iv), (vii)",
}


WARN_ITS_DRIVER = N_("If it is still out, warn its Loco Pilot by any means of what has been heard since.")


def page_for(do: Do, outlook: Outlook, train: str = "") -> EntryPage:
    page, section, station = ENTRY_PAGES[do], outlook.section, outlook.station
    if do == "depart" and not outlook.state.waiting and outlook.state.reliefs:
        return replace(
            page, prompt=N_("The train and its relief engine go back coupled. Record each of them.")
        )
    if outlook.is_starting_back(do, train):
        return replace(
            page, prompt=N_("This records that the train has started back toward the base station.")
        )
    if do == "staff_found" and section.system != System.ONE_TRAIN:
        return replace(
            page, prompt=N_("Record this only when you can see it at this station."), basis=PRECAUTION
        )
    if do == "disabled" and outlook.apart and not outlook.is_in_touch:
        return replace(
            page, prompt=N_("This blocks the section here. The other station may not know of it, so tell it.")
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
