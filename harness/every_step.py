"""Puts each different screen of the procedures on a phone, by writing the way to it into the phone's own store."""

import os
from collections.abc import Iterator
from functools import cache
from typing import Any

from crewapp.rules.procedure.model import holds
from harness.installation import Installation
from harness.phone import Phone
from harness.procedure import Visit, visits

_SHOW = """(incident) => new Promise((resolve) => (indexedDB.open("crewapp").onsuccess = ({ target: { result } }) => {
  const writing = result.transaction("incidents", "readwrite");
  writing.objectStore("incidents").put(incident);
  writing.oncomplete = () => {
    addEventListener("redraw", () => requestAnimationFrame(() => setTimeout(resolve, 30)), { once: true });
    new BroadcastChannel("crewapp").postMessage("incident");
  };
}))"""
MEASURE = """() => {
  const main = document.querySelector("main");
  const [content, actions] = [".content", ".actions"].map((part) => main.querySelector(part).getBoundingClientRect());
  return {
    heading: main.querySelector("h1").textContent,
    buttons: main.querySelectorAll(".button").length,
    covers: actions.height > 0 && actions.top < content.bottom - 1,
    unfilled: /\\{\\w+\\}|undefined/.test(main.innerText),
    mustScroll: (main.querySelector(".actions .button")?.getBoundingClientRect().bottom ?? 0) > main.querySelector(".tabs").getBoundingClientRect().top,
  };
}"""
_SECTIONS = {"staff-ticket": "NRL-JTT", "pilot-guard": "ONR-KXT", "one-train": "AIT-KNH", "": "NRL-JTT"}


@cache
def different_screens() -> list[Visit]:
    found: dict[object, Visit] = {}
    # The longer ways only repeat these screens.
    for visit in visits(
        is_followed=lambda facts: "no" not in (facts.get("rear_laid"), facts.get("front_laid"))
    ):
        if step := visit.step:
            lines = tuple(
                line.text for line in step.lines if holds(line.when, visit.facts) and not line.folded
            )
            ends = step.widget == "plan" and (visit.facts["protect_front"], visit.facts["protect_rear"])
            key = (
                step.title,
                step.widget,
                visit.facts["me"],
                lines,
                ends,
                tuple(choice.label for choice in visit.choices),
            )
            found.setdefault(key, visit)
    return list(found.values())


def every_step(phone: Phone, line: Installation) -> Iterator[Visit]:
    sections = {one["code"]: one for one in phone.page.request.get("/api/v1/sections").json()["sections"]}
    pack = phone.page.evaluate("JSON.parse(document.getElementById('pack').textContent).version")
    own, key = os.urandom(8), line.enrol("GUARD")
    instruction = line.write(
        "instruction", key, incident=own, seq=2, train="101", engine_km="3.4", name="Demo Guard"
    )
    papers = {
        "advice": line.advice(key, incident=own).text,
        "memo": line.advice(key, incident=own).text,
        "instruction": instruction.text,
    }
    phone.page.goto("/#incident")
    for revision, visit in enumerate(different_screens(), 1):
        section = sections[_SECTIONS[visit.facts.get("system", "")]]
        km = section["ends"][0]["km"] + 3
        is_placed = "place" in dict(visit.way) or "join" in dict(visit.way)
        details = dict.fromkeys(
            ("km_runs", "note", "name", "their_name", "engine_km", "rear_km", "cause"), ""
        )
        details |= {"train": "101", "to": section["ends"][1]["code"]}
        details |= (
            {"engine_km": f"{km:.0f}.4", "rear_km": f"{km:.0f}.2", "cause": "no-power"} if is_placed else {}
        )
        incident: dict[str, Any] = {
            "id": own.hex(),
            "owner": "",
            "revision": revision,
            "startedAt": line.now(),
            "touchedAt": line.now(),
            "closed": False,
            "pack": pack,
            "seq": 9,
            "section": section | {"gauge": visit.facts.get("gauge") or section["gauge"]},
            "known": {},
            "log": [{"step": step, "answer": choice, "at": line.now()} for step, choice in visit.way],
            "details": details,
            "documents": papers if is_placed and visit.facts["writes"] == "yes" else {},
        }
        phone.page.evaluate(_SHOW, incident)
        yield visit
