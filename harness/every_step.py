"""Puts each different screen of the procedures on a phone, by writing the way to it into the phone's own store."""

import json
import os
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from crewapp.rules.procedure.model import holds
from harness.installation import Installation
from harness.phone import Phone
from harness.procedure import Visit, visits

_SHOW = """async (incident) => {
  window.opened ??= await new Promise((resolve) => (indexedDB.open("crewapp").onsuccess = ({ target }) => resolve(target.result)));
  window.channel ??= new BroadcastChannel("crewapp");
  const writing = opened.transaction("incidents", "readwrite");
  writing.objectStore("incidents").put(incident);
  await new Promise((resolve) => (writing.oncomplete = resolve));
  channel.postMessage("incident");
  await new Promise((resolve) => addEventListener("redraw", resolve, { once: true }));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 30)));
}"""
MEASURE = """() => {
  const main = document.querySelector("main");
  const [content, actions] = [".content", ".actions"].map((part) => main.querySelector(part).getBoundingClientRect());
  const floor = main.querySelector(".tabs").getBoundingClientRect().top;
  const answers = [...main.querySelectorAll(".actions .button:not(.other)")].map((one) => one.getBoundingClientRect());
  return {
    heading: main.querySelector("h1").textContent,
    buttons: main.querySelectorAll(".button").length,
    covers: actions.height > 0 && actions.top < content.bottom - 1,
    unfilled: /\\{\\w+\\}|undefined/.test(main.innerText),
    mustScroll: answers.some(({ bottom }) => bottom > floor),
    hidesAnAnswer: answers.some(({ top }) => top + 32 >= floor) && main.querySelector(".more-below").hidden,
    coversCode: [...main.querySelectorAll(".qr-space")].some((code) => code.getBoundingClientRect().bottom > floor),
    over: Math.round(Math.max(...answers.map(({ bottom }) => bottom)) - floor),
  };
}"""
_MEASURE_EACH = f"""(incidents) => void (window.measured = (async () => {{
  const shown = [];
  for (const incident of JSON.parse(incidents)) shown.push(await ({_SHOW})(incident).then({MEASURE}));
  return JSON.stringify(shown);
}})())"""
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


def _incidents(phone: Phone, line: Installation) -> Iterator[dict[str, Any]]:
    """One for each of the different screens."""
    sections = {one["code"]: one for one in phone.page.request.get("/api/v1/sections").json()["sections"]}
    pack = phone.page.evaluate("JSON.parse(document.getElementById('pack').textContent).version")
    own, key = os.urandom(8), line.enrol("GUARD")

    @cache
    def papers_for(section: str, engine_km: str, rear_km: str) -> dict[str, str]:
        place: dict[str, Any] = {
            "incident": own,
            "section": section,
            "engine_km": engine_km,
            "rear_km": rear_km,
        }
        instruction = line.write(
            "instruction", key, seq=2, train="101", name="Demo Guard", help_from="rear", **place
        )
        advice = line.advice(key, **place)
        return {"advice": advice.text, "memo": advice.text, "instruction": instruction.text}

    for revision, visit in enumerate(different_screens(), 1):
        section = sections[_SECTIONS[visit.facts.get("system", "")]]
        km = section["ends"][0]["km"] + 3
        is_placed = bool(visit.facts.get("help_from"))
        details = dict.fromkeys(
            ("km_runs", "note", "name", "their_name", "engine_km", "rear_km", "cause"), ""
        )
        details |= {"train": "101", "to": section["ends"][1]["code"]}
        details |= (
            {"engine_km": f"{km:.0f}.4", "rear_km": f"{km:.0f}.2", "cause": "no-power"} if is_placed else {}
        )
        details["cause"] = visit.facts.get("cause") or details["cause"]
        assert visit.step
        held = {"advice", "memo"} if visit.facts.get("has_paper") or visit.step.id == "advice" else set()
        held |= (
            {"instruction"} if visit.step.id == "acknowledge" or visit.facts.get("acknowledged") else set()
        )
        papers = papers_for(section["code"], f"{km:.0f}.4", f"{km:.0f}.2")
        yield {
            "id": own.hex(),
            "owner": "",
            "revision": revision,
            "startedAt": line.now(),
            "touchedAt": line.now(),
            "closed": False,
            "pack": pack,
            "seq": 9,
            # With these unsaid, every question is asked.
            "section": {
                name: value for name, value in section.items() if name not in ("steepest", "has_line_beside")
            }
            | {"gauge": visit.facts.get("gauge") or section["gauge"]},
            "known": {},
            "log": [{"step": step, "answer": choice, "at": line.now()} for step, choice in visit.way],
            "details": details,
            "documents": {kind: papers[kind] for kind in held},
        }


def every_step(phone: Phone, line: Installation) -> Iterator[Visit]:
    phone.page.goto("/#incident")
    for visit, incident in zip(different_screens(), _incidents(phone, line), strict=True):
        phone.page.evaluate(_SHOW, incident)
        yield visit


def measure_every_step(phones: Sequence[Phone], line: Installation) -> Iterator[tuple[Phone, Visit, Any]]:
    """The phones work by themselves and all at once, since each spends much of its time waiting for a frame."""
    for phone in phones:
        phone.page.goto("/#incident")
        phone.page.evaluate(_MEASURE_EACH, json.dumps(list(_incidents(phone, line))))
    for phone in phones:
        for visit, shown in zip(
            different_screens(), json.loads(phone.page.evaluate("measured")), strict=True
        ):
            yield phone, visit, shown
