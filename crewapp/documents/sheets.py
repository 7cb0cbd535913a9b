"""Fills in the sheet's form for a PDF. static/src/sheet/content.ts is its twin, and a browser test compares them."""

import re
from dataclasses import dataclass, field

from crewapp.clock import moment_text
from crewapp.documents.pictures import signature_path
from crewapp.documents.sheet_form import SHEET_FORM
from crewapp.documents.wording import FLAG_WORDS
from crewapp.language import N_, translate
from crewapp.register.breakdowns.dossier import Paper
from crewapp.rules.chain import Ruling, Standing
from crewapp.rules.chain.acknowledgements import ANSWER_WORDS, Answer
from crewapp.rules.terms import LABELS, Role
from crewapp.signing.check import check_code
from crewapp.signing.fields import FIELDS, kind_of
from crewapp.signing.payload import Document
from crewapp.station import wording
from crewapp.station.places import SectionFacts

# English, and then Hindi.
Both = tuple[str, str]

_WORDS = SHEET_FORM["words"]


@dataclass(frozen=True)
class Part:
    """One man's paper, or the blank for it."""

    title: Both
    statement: Both
    # His name and his part.
    writer: Both
    # What is known of his signature.
    signing: list[Both]
    # The lines that are left for ink.
    ink: list[Both]
    stamps: list[Both] = field(default_factory=list)
    # Rows of boxes, each with its label and its value.
    rows: list[list[tuple[Both, Both]]] = field(default_factory=list)
    to: Both | None = None
    # An SVG path.
    drawing: str = ""
    code: str = ""
    number: str = ""
    # What only the server knows.
    receipt: Both | None = None


@dataclass(frozen=True)
class Sheet:
    railway: str
    railway_word: Both
    section: Both
    number_word: Both
    basis: Both | None
    parts: list[Part]
    foot: Both


def _both(message: str, **values: str | Both) -> Both:
    def said(language: str, side: int) -> str:
        given = {name: value if isinstance(value, str) else value[side] for name, value in values.items()}
        return translate(message, language, **given)

    return said("en", 0), said("hi", 1)


def _label(term: str) -> Both:
    return wording.label(term, "en"), wording.label(term, "hi")


def _box(document: Document, name: str, section: SectionFacts | None) -> tuple[Both, Both]:
    labels = SHEET_FORM["labels"] | (
        SHEET_FORM["labels_if_parted"] if document.get("cause") == "parted" else {}
    )
    english, hindi = (wording.field_text(document, name, one, section=section) for one in ("en", "hi"))
    return _both(labels.get(name, FIELDS[name].label)), (english, hindi)


def _superseded(paper: Paper, standing: Standing) -> list[Both]:
    if not standing.latest_word(paper.record.digest):
        return []
    km = standing.corrected_km(paper.record.digest) or ""
    change = "disputed" if ";" in km else "not_moved" if km == paper.document.get("engine_km") else "moved"
    return [_both(_WORDS["superseded"]), *([_both(_WORDS[change], km=km, places=km)] if km else [])]


def _stamps(paper: Paper, standing: Standing) -> list[Both]:
    document, answer = paper.document, standing.answers.get(paper.record.digest, Answer.GOOD)
    stamps = [_both(_WORDS["drill"])] if document.get("drill") else []
    if paper.record.ruling == Ruling.DISMISSED:
        stamps.append(_both(N_("Dismissed")))
    if "replaces" in document:
        stamps.append(_both(_WORDS["correction"], code=check_code(document["replaces"].hex())))
    if answer != Answer.GOOD:
        stamps.append(_both(ANSWER_WORDS[answer]))
    return stamps + [_both(FLAG_WORDS[flag]) for flag in paper.record.flags]


def _signing(paper: Paper) -> list[Both]:
    is_drawn = paper.document.get("method") == "drawn"
    said = [_both(_WORDS["drawn"])] if is_drawn else []
    if is_drawn and not paper.strokes and not paper.document.get("drill"):
        said.append(_both(_WORDS["no_drawing"]))
    person = paper.signer.person if paper.signer else None
    if not person:
        return [*said, _both(SHEET_FORM["signature_words"][paper.record.signature])]
    signer = f"{person.name}, {person.staff_number}"
    return [*said, _both(_WORDS["record_signed" if is_drawn else "signed"], signer=signer)]


def _part(paper: Paper, rows: list[list[str]], section: SectionFacts | None, stamps: list[Both]) -> Part:
    document, kind = paper.document, kind_of(paper.document)
    boxes = (
        [_box(document, name, section) for name in row if name in document or FIELDS[name].type == "metres"]
        for row in rows
    )
    name = document.get("name", "")
    english, hindi = _label(document.get("role", ""))
    is_signed = paper.strokes if document.get("method") == "drawn" else paper.signer
    return Part(
        title=_both(kind.title),
        statement=(wording.statement(document, "en", section), wording.statement(document, "hi", section)),
        writer=(", ".join(filter(None, (name, english))), hindi or name),
        signing=_signing(paper),
        ink=[] if is_signed else [_both(_WORDS[line]) for line in ("name", "signature")[bool(name) :]],
        stamps=stamps,
        rows=list(filter(None, boxes)),
        to=_both(_WORDS["to"], addressee=_addressee(document)) if "addressee" in kind.shown else None,
        drawing=signature_path(paper.strokes),
        code=paper.record.code,
        number=check_code(paper.record.digest),
        receipt=_both(N_("Received {time}"), time=moment_text(paper.record.received_at)),
    )


def _addressee(instruction: Document) -> Both:
    return _label(instruction.get("addressee", Role.LOCO_PILOT))


def _blank_answer(instruction: Document) -> Part:
    kind = kind_of({"kind": "acknowledgement", "acknowledges": "instruction"})
    ink = [_both(_WORDS[line]) for line in ("name", "signature", "time")]
    unanswered = [_both(_WORDS["unanswered"])]
    return Part(_both(kind.title), _both(kind.statement), _addressee(instruction), unanswered, ink)


def sheet_of(
    paper: Paper, answer: Paper | None, standing: Standing, section: SectionFacts | None, railway: str
) -> Sheet:
    """`answer` is an instruction's acknowledgement. `railway` is the installation's name, which may be empty."""
    document, basis = paper.document, kind_of(paper.document).basis
    superseded = _superseded(paper, standing)
    rows = SHEET_FORM["rows"][document["kind"]]
    parts = [_part(paper, rows, section, superseded + _stamps(paper, standing))]
    if answer:
        parts.append(_part(answer, SHEET_FORM["rows_of_answer"], section, _stamps(answer, standing)))
    elif document["kind"] == "instruction" and not superseded:
        parts.append(_blank_answer(document))
    code = document.get("section", "")
    return Sheet(
        # The form has the word already.
        railway=re.sub(r"(?i)\s*railways?$", "", railway),
        railway_word=_both(_WORDS["railway"]),
        section=(section.name_in("en"), section.name_in("hi")) if section else (code, code),
        number_word=_both(_WORDS["number"]),
        basis=(_label(basis) if basis in LABELS else _both(_WORDS["rule"], number=basis)) if basis else None,
        parts=parts,
        foot=_both(_WORDS["foot"]),
    )
