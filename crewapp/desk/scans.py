"""Where a scanned code leads at the desk. The browser has checked its signature."""

from crewapp.clock import moment_text, time_text
from crewapp.desk.book import Section, paper_read
from crewapp.desk.calls import ScannedCode, Shown
from crewapp.desk.page_templates import url_for
from crewapp.desk.visit import Visit
from crewapp.language import N_
from crewapp.rules.chain.acknowledgements import ANSWER_WORDS, Answer
from crewapp.rules.chain.papers import REPORTS
from crewapp.rules.terms import TICKETS
from crewapp.station.desk_messages import Document
from crewapp.station.papers import JUST_IN_SECONDS
from crewapp.station.questions import last_arrival

_HOME = url_for("station.home")
# Unsigned, or under a key that this desk lacks, it may still be true.
_MAY_BE_TRUE = ("genuine", "unsigned", "cannot-check")
# The age at which a phone's scanner, too, warns of a paper.
_LONGEST_RUN_SECONDS = 12 * 3600
_SPENT = N_("Let no train start on this paper. It is spent.")


def _refusing(words: str) -> Shown:
    return {"go": _HOME, "said": words, "tone": "bad"}


def _section_meant(visit: Visit, says: Document) -> Section | None:
    sections = list(visit.book.sections.values())
    if "section" in says:
        return visit.book.sections.get(says["section"])
    having = [
        one
        for one in sections
        if one.state.find(says.get("train", "")) or says.get("about") in {paper.id for paper in one.live}
    ]
    return next(iter(having if len(having) == 1 else sections if len(sections) == 1 else ()), None)


def _fault_of(visit: Visit, section: Section, scanned: ScannedCode) -> str:
    """Why no train should have come on this ticket, as far as the desk can know."""
    digest, says = scanned["digest"], scanned["document"]
    own = {paper.id: paper.status for paper in section.papers}
    status = "cancelled" if digest in visit.book.given_up else own.get(digest) or section.spent.get(digest)
    if status == "cancelled":
        return _SPENT
    if status == "withdrawn":
        return N_("This ticket was withdrawn. If a train has come on it, record an irregularity.")
    if status is None and visit.now - says["at"] > _LONGEST_RUN_SECONDS:
        return N_(
            "This ticket was issued at {time}, too long ago for today’s train. If a train has come on it, record an irregularity."
        )
    return ""


def _just_booked_in(visit: Visit, section: Section, scanned: ScannedCode, train: str) -> int | None:
    """When this ticket's train came in a moment ago, if it was not booked in by this very ticket."""
    last = last_arrival(visit.outlook(section), visit.book.station, train)
    if last is None or any(entry.says.get("gives_up") == scanned["digest"] for entry in section.entries):
        return None
    return last.at if scanned["document"]["at"] <= last.at > visit.now - JUST_IN_SECONDS else None


def _ticket(visit: Visit, section: Section, scanned: ScannedCode) -> Shown:
    says, station = scanned["document"], visit.book.station
    if says["to"] != station:
        return _refusing(visit.words(N_("Issued here, for a train going to {station}"), station=says["to"]))
    number = section.present_number(scanned["digest"]) or says["train"]
    known = section.state.find(number) or section.state.waiting_as(number)
    fault = _fault_of(visit, section, scanned)
    if not known and fault in ("", _SPENT) and (at := _just_booked_in(visit, section, scanned, number)):
        words = N_("Train {train} was recorded in at {time}. Cancel this paper in ink, and keep it.")
        return {"go": _HOME, "said": visit.words(words, train=number, time=time_text(at)), "tone": "plain"}
    if fault:
        return _refusing(visit.words(fault, time=moment_text(says["at"])))
    train = number if known and known.origin != station else None
    said = [
        visit.words(
            N_("Take this ticket and cancel it. It is not valid beyond {station}."),
            station=section.station(station).name_in(visit.language),
        )
    ]
    said += (
        [f"{visit.words(N_('Genuine'))}."]
        if scanned["signature"] == "genuine"
        else [visit.words(N_("Check its signature and stamp."))]
    )
    go = url_for("station.enter", code=section.code, do="arrive", train=train, scanned=scanned["digest"])
    return {
        "go": go,
        "said": " ".join(said),
        "tone": "plain" if scanned["signature"] == "genuine" else "warn",
    }


def _acknowledgement(visit: Visit, section: Section, scanned: ScannedCode) -> Shown:
    paper = paper_read(scanned)
    answer = section.standing(paper).answers.get(paper.digest)
    if answer not in (Answer.GOOD, Answer.UNVERIFIED) or not (
        section.state.waiting and section.state.waiting.assists
    ):
        return _refusing(
            visit.words(ANSWER_WORDS[answer] if answer else N_("The paper that it answers has not come"))
        )
    section.chain.append(paper)
    return {"go": url_for("station.enter", code=section.code, do="depart", train=section.state.waiting.train)}


def scanned_code(visit: Visit) -> Shown:
    scanned = visit.scanned
    if scanned is None or scanned["signature"] not in _MAY_BE_TRUE:
        verdict = scanned["verdict"] if scanned else visit.words(N_("Not a crewapp code"))
        return _refusing(f"{verdict}. {visit.words(N_('Do not act on this code.'))}")
    says = scanned["document"]
    section = _section_meant(visit, says)
    if section is None and says["kind"] in REPORTS and "section" not in says:
        return {"go": _HOME + f"?scanned={scanned['digest']}"}
    if section is None:
        return _refusing(
            visit.words(N_("It is for another section: {section}"), section=says.get("section", "?"))
        )
    if says["kind"] in TICKETS:
        return _ticket(visit, section, scanned)
    if says["kind"] == "acknowledgement":
        return _acknowledgement(visit, section, scanned)
    if says["kind"] == "staff-note" and scanned["signature"] == "genuine":
        return {
            "go": url_for("station.enter", code=section.code, do="staff_received", scanned=scanned["digest"])
        }
    if says["kind"] not in REPORTS:
        return _refusing(visit.words(N_("Nothing is entered from this paper. Record the train itself.")))
    if section.standing(paper_read(scanned)).latest_word(scanned["digest"]):
        return _refusing(visit.words(N_("Do not act on this paper. Ask for the corrected one.")))
    return {"go": url_for("station.take_advice", code=section.code, scanned=scanned["digest"])}
