"""A Station Master who reads his screen and fills its forms, the same way on the pages and at a desk."""

import json
import re
from dataclasses import dataclass
from html import unescape
from typing import Any
from urllib.parse import unquote_plus, urlencode

from harness.desks import BareDesk
from harness.installation import Installation
from harness.visitor import Visitor

# He ticks these whenever they are asked, unless told otherwise.
_ROUTINE = ("ready", "staff_seen", "warned", "in_hand", "caution", "way_checked", "advices_seen")
WORD = {"told_by": "The other Station Master", "told_how": "telephone", "private_number": "42"}


def _attributes(tag: str) -> dict[str, str]:
    return {name: unescape(value) for name, value in re.findall(r'([\w-]+)(?:="([^"]*)")?', tag)}


@dataclass(frozen=True)
class Screen:
    html: str
    # Whether the form that led here was taken.
    is_recorded: bool = False
    # Whether he had to confirm a warning on the way.
    was_questioned: bool = False

    @property
    def text(self) -> str:
        return " ".join(unescape(re.sub(r"<[^>]*>", " ", self.html)).split())

    @property
    def inputs(self) -> list[dict[str, str]]:
        return [_attributes(tag) for tag in re.findall(r"<input ([^>]*)>", self.html)]

    @property
    def links(self) -> list[str]:
        return [
            unquote_plus(unescape(link)).lstrip("#")
            for link in re.findall(r'<a [^>]*href="([^"]*)"', self.html)
        ]

    @property
    def paper(self) -> str:
        """The code of the paper that it shows, if it shows one."""
        shown = re.search(r'data-code="([^"]+)"', self.html)
        return shown[1] if shown else ""

    def options(self, name: str) -> list[str]:
        return [one.get("value", "") for one in self.inputs if one.get("name") == name]

    @property
    def is_questioning(self) -> bool:
        return bool(self.options("means_it") or self.options("is_sure"))

    def as_filled(self) -> dict[str, str]:
        """What the form would send if he touched nothing."""
        sent = (
            one for one in self.inputs if one.get("type") not in ("radio", "checkbox") or "checked" in one
        )
        return {one["name"]: one.get("value", "") for one in sent}

    def __contains__(self, words: str) -> bool:
        return words in self.text


class Station:
    def __init__(self, line: Installation, code: str, section: str = "NRL-JTT", *, has_desk: bool) -> None:
        self.line, self.code, self.section = line, code, section
        self.desk = BareDesk(line, code) if has_desk else None
        self.visitor = Visitor(line.app).sign_in(f"SM-{code}")
        # With a desk, he may still work on the pages while it is switched off.
        self.is_at_desk = has_desk

    def address(self, path: str, **query: str) -> str:
        whole = path if path.startswith("/") else f"/sections/{self.section}/{path}".rstrip("/")
        return whole + (f"?{unquote_plus(urlencode(query))}" if query else "")

    def sync(self) -> None:
        if self.desk:
            assert self.desk.report()["standing"] == "good"

    def _visit(self, address: str, posted: dict[str, str] | None = None) -> Screen:
        if self.desk and self.is_at_desk:
            shown = self.desk.visit(address, posted)
            if "go" not in shown:
                return Screen(shown["html"])
            return Screen(
                shown.get("said", "") + self.desk.visit(shown["go"])["html"], bool(shown.get("entries"))
            )
        answer = self.visitor.get(address) if posted is None else self.visitor.post(address, data=posted)
        assert answer.status_code in (200, 303, 409, 422), f"{address}: {answer.status}"
        if not answer.location:
            return Screen(answer.text)
        return Screen(self.visitor.get(answer.location).text, posted is not None and "pasted" not in posted)

    def look(self, path: str = "", **query: str) -> Screen:
        return self._visit(self.address(path, **query))

    def send(self, address: str, form: Screen, **answers: Any) -> Screen:
        ticked = {name: "y" for name in _ROUTINE if form.options(name)}
        given = {name: "y" if value is True else value for name, value in answers.items()}
        posted = {
            name: value for name, value in (form.as_filled() | ticked | given).items() if value is not False
        }
        return self._visit(self.address(address), posted)

    def fill(self, address: str, *, insisting: bool = False, **answers: Any) -> Screen:
        """With `insisting`, he reads any warning and confirms that it is what happened."""
        form = self.look(address)
        is_warned = insisting and form.is_questioning
        answers |= {"is_sure": True} if is_warned else {}
        screen = self.send(address, form, **answers)
        if insisting and (marks := screen.options("means_it")):
            screen, is_warned = self.send(address, screen, **answers, means_it=marks[0]), True
        return Screen(screen.html, screen.is_recorded, is_warned)

    def records(self, address: str, **answers: Any) -> Screen:
        screen = self.fill(address, **answers)
        assert screen.is_recorded, f"{self.code}, {address}: {screen.text}"
        return screen

    def authorises(self, train: str, *, followed: bool = False, **answers: Any) -> Screen:
        return self.fill("despatch", train=train, followed="yes" if followed else "no", **answers)

    def despatches(self, train: str, **answers: Any) -> str:
        """Returns the code of its paper, if it has one."""
        handed = self.authorises(train, **answers)
        assert handed.is_recorded, handed.text
        self.records(self.address("enter/depart", train=train))
        return handed.paper

    def arrival_of(self, train: str) -> str:
        """From its own card if it has one, and otherwise as another train."""
        own = self.address("enter/arrive", train=train)
        return own if own in self.look().links else self.address("enter/arrive")

    def takes_in(self, train: str, holds: str, **answers: Any) -> Screen:
        usual: dict[str, Any] = {"train": train, "holds": holds, "complete": "yes"}
        return self.records(self.arrival_of(train), **usual | answers)

    def hears(self, train: str, **answers: Any) -> Screen:
        usual: dict[str, Any] = {"train": train, "engine_km": "3.4", "cause": "no-power"}
        return self.fill("advice", **usual | answers)

    def pastes(self, sms: str) -> Screen:
        return self.send("advice", self.look("advice"), pasted=sms)

    def takes_back(self, which: int = 0) -> Screen:
        """The newest entry that can be taken back, or an older one."""
        links = list(dict.fromkeys(link for link in self.look().links if link.endswith("/take-back")))
        assert links, f"{self.code} has nothing to take back"
        return self.records(links[which], wrong="all", reason="A wrong tap", insisting=True, **WORD)

    def staff_note(self) -> str:
        assert self.desk
        return str(json.loads(self.desk.entries[-1]["text"])["note"]["text"])

    @property
    def trains(self) -> list[str]:
        return sorted(re.findall(r'<section class="card train">\s*<h2>Train ([^<]*)', self.look().html))

    @property
    def may_despatch(self) -> bool:
        screen = self.look()
        return self.address("despatch") in screen.links and "Despatch a train" in screen
