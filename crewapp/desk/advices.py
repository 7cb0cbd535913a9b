"""Taking an advice at the desk. On the pages, the scanner uploads a scanned one instead."""

from crewapp.desk.book import Json, Section, chain_paper
from crewapp.desk.register import DeskRegister, respond
from crewapp.desk.visit import Visit
from crewapp.language import N_
from crewapp.station.hearing import WhichTrainForm
from crewapp.station.questioning import require_meant
from crewapp.station.register import Answer, form_page, words
from crewapp.station.views import advices


def _by_scan(register: DeskRegister, code: str, scanned: Json) -> Answer:
    says, outlook = scanned["document"], register.outlook(code)
    form = register.form(WhichTrainForm, data={"train": says["train"], "holds": says.get("holds")})
    form.ask_which_train(outlook, says.get("to", ""))

    def take() -> Answer:
        event = form.event(outlook)
        require_meant(outlook, event, (register.posted or {}).get("means_it", ""), register.language)
        filed = scanned | {"says": says, "breakdown": event.train}
        # He vouches for a correction that he takes in, whether or not it is signed.
        replaced = [
            old.digest
            for old in register.advices(code, event.train)
            if old.digest == says.get("replaces") and not chain_paper(filed).crew_keys
        ]
        advice = chain_paper(filed | {"overrules": replaced})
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


def take_advice(visit: Visit, section: Section) -> Json:
    if visit.scanned and visit.scanned["digest"] == visit.query.get("scanned"):
        return respond(_by_scan, visit, section.code, visit.scanned)
    return respond(advices.take_advice, visit, section.code)
