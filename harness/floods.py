"""Many papers about train 101, in each shape that makes the register read earlier ones."""

import os

from crewapp.signing.code import Code
from harness.installation import Installation


def _km(number: int) -> str:
    return f"{1 + number / 100:.2f}"


def corrections(line: Installation, count: int) -> list[Code]:
    guard, incident = line.enrol("GUARD"), os.urandom(8)
    written = [line.advice(guard, incident=incident)]
    for seq in range(2, count + 1):
        replaces = bytes.fromhex(written[-1].digest)
        written.append(line.advice(guard, incident=incident, seq=seq, engine_km=_km(seq), replaces=replaces))
    return written


def _two_writers(line: Installation, count: int) -> list[Code]:
    crew, incident = (line.enrol("GUARD"), line.enrol("LP")), os.urandom(8)
    return [line.advice(crew[n % 2], incident=incident, seq=n + 1, engine_km=_km(n)) for n in range(count)]


def _incidents_of_one_phone(line: Installation, count: int) -> list[Code]:
    guard = line.enrol("GUARD")
    return [line.advice(guard, at=line.now() + n, engine_km=_km(n)) for n in range(count)]


def _unsigned_in_one_incident(line: Installation, count: int) -> list[Code]:
    incident = os.urandom(8)
    return [line.advice(None, incident=incident, seq=n + 1, engine_km=_km(n)) for n in range(count)]


def _unsigned_incidents(line: Installation, count: int) -> list[Code]:
    return [line.advice(None, engine_km=_km(n)) for n in range(count)]


def _acknowledgements(line: Installation, count: int) -> list[Code]:
    (advice,), pilot = corrections(line, 1), line.enrol("LP")
    says = {"incident": advice.document["incident"], "about": bytes.fromhex(advice.digest)}
    answers = [line.write("acknowledgement", pilot, method="own-phone", **says) for _ in range(count - 1)]
    return [advice, *answers]


FLOODS = {
    "corrections": corrections,
    "two writers": _two_writers,
    "incidents of one phone": _incidents_of_one_phone,
    "unsigned in one incident": _unsigned_in_one_incident,
    "unsigned incidents": _unsigned_incidents,
    "acknowledgements": _acknowledgements,
}
