"""What a phone's record says was done, as a sentence."""

from crewapp.documents.wording import step_words
from crewapp.language import N_, translate
from crewapp.register.breakdowns.dossier import Paper
from crewapp.rules.chain.papers import RELIEF_PAPERS, REPORTS
from crewapp.rules.procedure import CHECKLIST
from crewapp.rules.procedure.topics import TOPICS
from crewapp.signing.fields import FIELDS, kind_of
from crewapp.signing.payload import Document
from crewapp.station.wording import km_text, label

_SETS = {(step.id, choice.id): choice.sets for step in CHECKLIST for choice in step.choices}
# An answer that is given early, or changed later.
_SETS_UNASKED = {f"{topic.id}:{choice.id}": choice.sets for topic in TOPICS for choice in topic.choices} | {
    f"{end}:{answer}": {f"{end}_laid": value}
    for end in ("rear", "front")
    for answer, value in (("laid", "yes"), ("none", "no"))
}
# The first of these that an answer establishes gives its sentence. Any other answer is quoted.
_BY_FACT = {
    ("rear_laid", "yes"): N_("{who} recorded that the rear detonators were laid."),
    ("front_laid", "yes"): N_("{who} recorded that the front detonators were laid."),
    ("rear_laid", "no"): N_("{who} recorded that the rear detonators were not yet laid."),
    ("front_laid", "no"): N_("{who} recorded that the front detonators were not yet laid."),
    ("alerted", "yes"): N_("{who} recorded carrying out the first orders to protect the train."),
    ("secured", "yes"): N_("{who} recorded that the train was secured."),
    ("engine_secured", "yes"): N_("{who} recorded that the engine was secured."),
    ("outcome", "helped"): N_("{who} recorded that the assisting engine had reached the train."),
    ("rides", "yes"): N_("{who} chose to ride back on the assisting engine."),
}
# By a step and its answer.
_BY_STEP = {
    ("trouble", "disabled"): N_("{who} recorded that the train had failed, or could not get past."),
    ("leave-van", "done"): N_("{who} left the van to protect the train."),
    ("confer", "done"): N_("{who} came back to the train to confer."),
    ("call", "reached"): N_("{who} recorded that the Station Master had been told."),
    ("advice", "reached"): N_("{who} recorded that the Station Master had been told."),
    ("advice", "not-reached"): N_("{who} could not reach the Station Master."),
    ("advice", "must-go"): N_("{who} could not reach the Station Master, and had to go for help."),
    ("advice-unwritten", "done"): N_("{who} gave the particulars of the breakdown."),
    ("memo", "done"): N_("{who} gave the particulars of the breakdown."),
    ("early", "particulars"): N_("{who} gave the particulars of the breakdown."),
    ("changed", "particulars"): N_("{who} corrected the train, the place or the cause."),
    ("set-out", "done"): N_("{who} set out for help."),
    ("walk", "done"): N_("{who} reached the station."),
    ("carry-staff", "done"): N_("{who} reached the station with the staff."),
    ("brief", "done"): N_("{who} briefed the Loco Pilot of the assisting engine."),
    ("help-arrives", "done"): N_("{who} recorded that the assisting engine was coupled."),
    ("help-elsewhere", "done"): N_("{who} recorded that the assisting engine was coupled."),
    ("rejoin", "done"): N_("{who} recorded that the assisting engine was coupled."),
    ("recall", "done"): N_("{who} recalled the protection, and recorded that everyone was back."),
    ("release", "done"): N_("{who} recorded carrying out the orders before the train starts."),
    ("hand-back", "done"): N_("{who} recorded that the line was handed back."),
}


def facts_set_by(document: Document) -> dict[str, str]:
    """Empty for anything but a step that this release knows."""
    step, answer = document.get("step", ""), document.get("answer", "")
    return _SETS_UNASKED.get(answer, {}) if step in ("early", "changed") else _SETS.get((step, answer), {})


def _step(document: Document, who: str, language: str) -> str:
    step, answer, facts = document["step"], document["answer"], facts_set_by(document)
    title, said = step_words(step, answer, language)
    told = _BY_STEP.get((step, answer)) or next(
        (words for fact, words in _BY_FACT.items() if fact in facts.items()), ""
    )
    # The record of a typed value, or of the direction, names only its question.
    if step in ("early", "changed") and (answer in FIELDS or answer == "towards"):
        words = N_("{who} filled in “{answer}”.") if step == "early" else N_("{who} corrected “{answer}”.")
    elif step == "changed":
        words = _BY_STEP.get((step, answer)) or N_("{who} changed an earlier answer to “{answer}”.")
    elif told:
        words = told
    elif step == "early":
        words = N_("{who} recorded “{answer}”.")
    elif answer == "back":
        words = N_("{who} went back to correct the answer to “{title}”.")
    elif answer == "abandon":
        words = N_("{who} closed the guide before its end.")
    elif "role" in facts or step == "part":
        words = N_("{who} was acting as {answer}.")
    elif title.endswith("?"):
        words = N_("{who} was asked “{title}” and answered “{answer}”.")
    else:
        words = N_("{who} was shown “{title}” and recorded “{answer}”.")
    return translate(words, language, who=who, title=title, answer=said)


def _opening(document: Document, who: str, language: str) -> str:
    kind = document["kind"]
    if kind == "step":
        return _step(document, who, language)
    if is_heard(document):
        who = document.get("name", "")
        if document["source"] == "sms":
            words = N_("A station took in an advice from the crew’s SMS.")
        elif who:
            words = N_("A station took down an advice by word of mouth from {who}.")
        else:
            words = N_("A station took down an advice by word of mouth. Who gave it was not recorded.")
    elif kind == "acknowledgement":
        who = document.get("name", who)
        is_relief = document.get("acknowledges") in RELIEF_PAPERS
        words = (
            N_("{who} acknowledged the assisting engine’s paper.")
            if is_relief
            else N_("{who} acknowledged the written instruction or authority.")
        )
    elif kind == "receipt":
        words = N_("{who} scanned a paper of the crew’s at the station.")
    elif "replaces" in document:
        words = N_("{who} wrote a correction of the paper “{title}”.")
    else:
        words = N_("{who} wrote the paper “{title}”.")
    return translate(words, language, who=who, title=translate(kind_of(document).title, language))


def is_heard(document: Document) -> bool:
    return document["kind"] == "advice" and "source" in document


def sentences_for(paper: Paper, language: str) -> str:
    document = paper.document
    person = paper.signer and paper.signer.person
    who = person.name if person else document.get("name") or translate(N_("An unverified writer"), language)
    said = [_opening(document, who, language)]
    if document["kind"] in REPORTS:
        if km := km_text(document):
            said.append(translate(N_("It put the train at km {km}."), language, km=km))
        if "was_km" in document:
            said.append(translate(N_("The earlier one had said km {km}."), language, km=document["was_km"]))
        if terms := [
            label(document[name], language) for name in ("cause", "hurt", "beside") if name in document
        ]:
            said.append(translate(N_("It reported: {news}."), language, news="; ".join(terms)))
    if "note" in document:
        said.append(translate(N_("The note reads “{note}”."), language, note=document["note"]))
    return " ".join(said)
