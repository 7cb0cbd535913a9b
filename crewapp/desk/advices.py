"""Taking an advice at the desk. On the pages, the scanner uploads a scanned one instead."""

from crewapp.desk.book import Section, paper_read
from crewapp.desk.calls import ScannedCode, Shown
from crewapp.desk.register import DeskRegister, respond
from crewapp.desk.visit import Visit
from crewapp.language import N_
from crewapp.station.advice_form import WhichTrainForm
from crewapp.station.questions import require_meant
from crewapp.station.register import Answer, form_page, words
from crewapp.station.views import advices


def _by_scan(register: DeskRegister, code: str, scanned: ScannedCode) -> Answer:
    says, outlook = scanned["document"], register.outlook(code)
    form = register.form(WhichTrainForm, data={"train": says["train"], "holds": says.get("holds")})
    form.ask_which_train(outlook, says.get("to", ""))

    def take() -> Answer:
        event = form.event(outlook)
        require_meant(outlook, event, (register.posted or {}).get("means_it", ""), register.language)
        # He vouches for a correction that he takes in, whether or not it is signed.
        replaced = [
            old.digest
            for old in register.advices(code, event.train)
            if old.digest == says.get("replaces") and not paper_read(scanned).crew_keys
        ]
        advice = paper_read(scanned, event.train, replaced)
        return register.take_advice(code, event, advice, advice=scanned["text"], overrules=replaced)

    return form_page(
        register,
        form,
        take,
        "desk/advice.html",
        section=outlook.section,
        scanned=scanned,
        title=words(register, N_("Advice of disablement")),
        submit=words(register, N_("Report it disabled")),
    )


def take_advice(visit: Visit, section: Section) -> Shown:
    if visit.scanned and visit.scanned["digest"] == visit.query.get("scanned"):
        return respond(_by_scan, visit, section.code, visit.scanned)
    return respond(advices.take_advice, visit, section.code)
