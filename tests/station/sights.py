"""Everything that a person can see or print about one section, as lines of text that two days can be compared by.

Twins have an installation each and the same clock, so station codes, times and serial numbers are compared as they
are. What is left out is left out here, each with its reason.
"""

import csv
import io
import json
import re
from html import unescape

from sqlalchemy import select

from crewapp.clock import moment_text
from crewapp.register.models import Authority
from harness.visitor import Visitor

# Every paper has a random id, so digests and the check codes made from them always differ.
_CHECK_CODE = re.compile(r"\b[0-9A-Z]{3}-[0-9A-Z]{3}\b")
_INCIDENT_ID = re.compile(r"\b[0-9a-f]{16}\b")
_RANDOM = ("id", "digest", "incident", "rests_on", "replaces", "desk")
# The offer to take an entry back, and the alarms that one was put right, are the log of the slip itself.
_TAKE_BACK = re.compile(r'(?s)<a [^>]*/take-back".*?</a>')
_PUT_RIGHT = re.compile("has taken back an entry|was recorded in, but its paper is scanned")
# Taking back a train's arrival rings its breakdown afresh, and the timeline tells how that alarm ended.
_RUNG_AFRESH = "is disabled or incomplete in the section” stopped by itself"
# A desk numbers every entry, a slip's too, and the diary has a row for each batch that it sends.
_DESKS_NUMBER = re.compile(r"((?<=Desk MARK, entry )|(?<=डेस्क MARK, इन्द्राज ))\d+")
_BATCH = "The desk’s entries taken in"
# The command that restores a backup dates its own entry by the real clock.
_RESTORED = "Held after a restore from a backup"
_ROW = re.compile(
    r'(?s)<li>\s*<time>.*?</li>|<tr>.*?</tr>|<a class="button answer" href="[^"]*/documents/.*?</a>'
)
# So is an advice that was taken back, but only where it is marked as dismissed.
_ADVICE = re.compile(
    r'(?s)<h2>Another advice about this breakdown.*?</dl>|<article class="sheet.*?</article>'
)
_DETAILS = re.compile(r'(?s)<br><span class="hint">.*?</span>|<td>[^<]*</td>(?=<td>[^<]*</td></tr>)')
_BLOCK_END = re.compile(r"</(?:p|li|h\d|a|div|tr|summary|section|label)>")


def _words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


class Onlooker:
    """Both Station Masters and a controller, who look and touch nothing."""

    def __init__(self, day):
        self.day, self.control = day, Visitor(day.installation.app).sign_in("CONTROL")
        self.control.checks_html = False
        # The page of each breakdown that has been on Control's board.
        self.incidents = []
        # A restore skips ahead in each book, so that no number is given twice. Those days go by the papers' order.
        self.renumbered = []

    def lines(self, html):
        """A page's words, without the rows of the log and the documents that date from a slip's own minute."""
        html = re.sub(r"(?s)<(head|script|style|nav)\b.*?</\1>", "", _TAKE_BACK.sub("", html))
        html = _ROW.sub(lambda row: "" if self.is_of_a_slip(row[0]) else self.row(row[0]), html)
        html = _ADVICE.sub(
            lambda one: "" if "Dismissed" in one[0] and self.is_of_a_slip(_words(one[0])) else one[0], html
        )
        texts = map(_words, _BLOCK_END.split(html))
        return [self.plain(text) for text in texts if text]

    def plain(self, text):
        """Without what is drawn at random: check codes, an incident's id and each desk's mark."""
        for end in self.day.ends.values():
            for before in (f"{end.code}-", "Desk ", "डेस्क ") if end.desk else ():
                # A mark may be the start of the other station's code, as B28 is in A284-B284.
                text = re.sub(rf"{before}{end.desk.mark}\b", before + "MARK", text)
        for place, number in enumerate(self.renumbered):
            text = text.replace(number, f"paper {place}")
        return _DESKS_NUMBER.sub("N", _INCIDENT_ID.sub("ID", _CHECK_CODE.sub("CHECK", text)))

    def row(self, html):
        """An arrival's small print may say which door it came by."""
        return (
            _DETAILS.sub("", html)
            if self.day.difference.kind == "door" and "arrived" in html.lower()
            else html
        )

    def is_of_a_slip(self, text):
        when = re.search(r"\d\d:\d\d", text)
        is_its_alarm = self.day.difference.kind == "slip" and _RUNG_AFRESH in text
        return is_its_alarm or (bool(when) and when[0] in self.day.spare_minutes)

    def read(self, path):
        answer = self.control.get(path)
        assert answer.status_code == 200, f"{path}: {answer.status}"
        return answer.text

    def cards(self, html):
        """The latest entries are a fixed number, so a slip's own push others out."""
        has_more_entries = self.day.difference.kind in ("slip", "noise") or self.day.difference.adds_entries
        return self.lines(html.split("Latest entries")[0] if has_more_entries else html)

    def alarms(self, visitor):
        """Not the minute at which each began: one that a slip ended rings again when the slip is taken back."""
        ringing = visitor.get("/api/v1/alarms").json["alarms"]
        return sorted(
            self.plain(f"{one['title']} | {one['detail']}")
            for one in ringing
            if not _PUT_RIGHT.search(one["title"])
        )

    def papers(self):
        issued = select(Authority).where(Authority.section_code == self.day.section, Authority.code != "")
        return self.day.installation.rows(issued.order_by(Authority.issued_at, Authority.kind))

    def verdict(self, text, station):
        verdict = self.control.verify(text, station=station, section=self.day.section)
        said = verdict.pop("document")
        if self.renumbered:
            said.pop("serial", None)
        # A signed paper keeps the number that it was written with, and the verdict gives the right one.
        said["train"] = verdict.pop("corrected_train", said["train"])
        # Once it is spent, it is only a record of what was written.
        if verdict.get("status") == "cancelled" and moment_text(said["at"]) in self.day.misnumbered:
            del said["train"]
        both = verdict | {f"says {name}": value for name, value in said.items()}
        return [
            f"{name}: {'given' if name.removeprefix('says ') in _RANDOM else json.dumps(value)}"
            for name, value in sorted(both.items())
        ]

    def book(self, station, which, train):
        rows = csv.DictReader(io.StringIO(self.read(f"/stations/{station}/{which}.csv?train={train}")[1:]))
        kept = [
            row
            for row in rows
            if not self.is_of_a_slip(row["Time"]) and {_BATCH, _RESTORED}.isdisjoint(row.values())
        ]
        for row in kept:
            if which == "diary":
                # A slip uses up entries' numbers, and two desks' entries are numbered as they come.
                del row["Number"]
                if self.day.difference.kind == "door" and any("Arrived" in cell for cell in row.values()):
                    del row["Details"]
            # What was written under a wrong number may show it. Which filter finds the row is compared.
            if row["Time"] in self.day.misnumbered:
                del row["Train"]
        return [self.plain(" | ".join(row.values())) for row in kept]

    def screens(self):
        """By what each is, as "kind: which"."""
        day, board = self.day, self.read(f"/control/?q={self.day.section}")
        if day.difference.name == "a restore from a backup":
            self.renumbered = [paper.number for paper in self.papers() if not paper.paper_number]
        seen = {"board: Control": self.lines(board), "alarms: Control": self.alarms(self.control)}
        for code, end in day.ends.items():
            seen[f"cards: {code}'s page"] = self.cards(end.visitor.get(end.address("")).text)
            seen[f"alarms: {code}"] = self.alarms(end.visitor)
            if end.desk:
                seen[f"cards: {code}'s desk"] = self.cards(end.desk.visit(end.address(""))["html"])
        for paper in self.papers():
            seen[f"verdicts: {self.plain(paper.number)}"] = self.verdict(paper.code, day.railway.far)
        for number, advice in enumerate(day.signed_advices):
            seen[f"verdicts: advice {number}"] = self.verdict(advice.text, day.railway.base)
        self.incidents += [
            page for page in re.findall(r'href="(/incidents/\w+)"', board) if page not in self.incidents
        ]
        for number, page in enumerate(self.incidents):
            seen[f"incident: page {number}"] = self.lines(self.read(page))
        return seen

    def prints(self):
        """The books, each train's rows in them, the assisting engines' papers and each incident's report."""
        day, seen = self.day, {}
        for train in ("", *day.numbers):
            for which in ("tickets", "diary"):
                seen[f"books: {which} {train}"] = self.book(day.railway.base, which, train)
        for paper in self.papers():
            if paper.train == "RELIEF":
                seen[f"papers: {self.plain(paper.number)}"] = self.lines(self.read(f"/papers/{paper.id}.pdf"))
        for number, page in enumerate(self.incidents):
            seen[f"incident: report {number}"] = self.lines(self.read(f"{page}/whole.pdf"))
        return seen
