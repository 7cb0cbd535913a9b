"""A whole crew on the ground, each obeying the words on his own phone.

It is written from the railway. It reads only what a screen says, and knows where each person really is.
"""

import re
from dataclasses import dataclass
from functools import cache

from crewapp.rules.procedure.decisions import decide
from crewapp.rules.procedure.model import holds

GUARD, ASSISTANT, PILOT, PILOT_GUARD = "guard", "assistant", "loco-pilot", "pilot-guard"
ENDS = ("rear", "front")
_AT_REST = re.compile(
    "Keep the train where it is|Stay at your|Wait for the Station Master|Wait until|Show the Station Master"
    "|The train stays protected"
)
_FINDING_SOMEONE = re.compile("(with|Have|Get|Send) a competent person")


@dataclass(frozen=True)
class Screen:
    title: str
    orders: str
    # What this phone believes, for comparing with the ground.
    facts: dict

    def says(self, pattern):
        return _search(pattern, self.title, self.orders)


@cache
def _search(pattern, title, orders):
    return re.search(pattern, f"{title}. {orders}")


def people_in(truth):
    crew = [who for who in (GUARD, ASSISTANT, PILOT) if truth[f"has_{who.replace('-', '_')}"] == "yes"]
    return crew + [PILOT_GUARD] * (truth.get("holds") == "pilot-guard" and truth["trouble"] != "no-authority")


@cache
def _decided(answers):
    return decide(dict(answers))


def screens_of(who, truth, steps):
    """He knows his crew, and answers every other question truly."""
    answers = {name: value for name, value in truth.items() if name.startswith("has_")} | {"role": who}
    facts = _decided(frozenset(answers.items()))
    for step in steps:
        if holds(step.when, facts):
            shown = (line.text for line in step.lines if holds(line.when, facts) and not line.folded)
            yield Screen(step.title, " ".join(shown), facts)
            offered = [choice for choice in step.choices if holds(choice.when, facts)]
            answers |= max(offered, key=lambda choice: _truth_in(choice.sets, truth)).sets
            facts = _decided(frozenset(answers.items()))


def _truth_in(sets, truth):
    is_false = any(truth.get(name, value) != value or "unsure" in name for name, value in sets.items())
    return -1 if is_false else sum(name in truth for name in sets)


class Ground:
    def __init__(self, truth, screens):
        self.truth, self.screens = truth, screens
        self.turn = dict.fromkeys(screens, 0)
        self.helpers = [f"helper {number}" for number in range(int(truth["helpers"]))]
        self.at = {who: "train" if who == GUARD else "engine" for who in screens}
        self.at |= dict.fromkeys(self.helpers, "train")
        self.is_disabled = truth["trouble"] == "disabled"
        self.never_left = self.is_disabled and truth["system"] == "one-train"
        self.is_followed = (
            truth.get("holds") in ("ticket", "pilot-ticket") and truth["trouble"] != "no-authority"
        )
        self.help_end = truth["base_is"] if self.never_left else truth["help_from"]
        if self.never_left and list(screens) == [GUARD]:
            self.at[GUARD] = "engine"
        self.done, self.faults, self.finders, self.laid = set(), set(), set(), set()
        self.has_rested, self.faces_rear_walking = False, None
        self.has_memo = any(one.says("this memo") for own in screens.values() for one in own)
        self.messenger = next((who for who in screens if self._will_read(who, "Before you set out")), None)

    def _will_read(self, who, title):
        return any(screen.title == title for screen in self.screens[who])

    def there(self, place):
        return [who for who, at in self.at.items() if at == place]

    def screen(self, who):
        return self.screens[who][self.turn[who]] if self.turn[who] < len(self.screens[who]) else None

    def run(self, order):
        """Whoever is first in `order` always acts if he can, so each order gives another timing."""
        while True:
            if any(self._act(who) for who in order):
                continue
            waiting = {who: screen for who in order if (screen := self.screen(who))}
            stuck = {
                who: screen
                for who, screen in waiting.items()
                if self.has_rested or not _AT_REST.match(screen.title)
            }
            self.faults |= {f"the {who} waits for ever at “{screen.title}”" for who, screen in stuck.items()}
            if stuck or not waiting:
                return self.faults
            self._inspect(waiting)
            self.has_rested = True

    def _act(self, who):
        screen = self.screen(who)
        if not screen or (_AT_REST.match(screen.title) and not self.has_rested):
            return False
        given = len(self.done)
        self._give_orders(who, screen)
        if not self._may_go_on(who, screen):
            return len(self.done) > given
        self._obey(who, screen)
        self.turn[who] += 1
        return True

    def _give_orders(self, who, screen):
        if called := screen.says("Call the (assistant|Pilot Guard) in"):
            self.done.add(("called", ASSISTANT if called[1] == ASSISTANT else PILOT_GUARD))
        if screen.says("Tell the assistant [^.]* stays at his post"):
            self.done.add(("kept out", ASSISTANT))
        is_at_the_engine = self.at[who] not in ENDS and set(self.there("engine")) - {who}
        if screen.says("Give (the Loco Pilot this|the) instruction") and is_at_the_engine:
            self.done.add("instruction")
        if screen.title == "Recall the protection":
            self.done.add("recall")
            self.at |= dict.fromkeys(self.helpers, "train")
            if self.truth["outcome"] == "walked":
                self.faults.add("a train at walking pace loses its protection")

    def _is_beside(self, who, other):
        places = {self.at[who], self.at[other]}
        return len(places) == 1 or places == {"train", "engine"}

    def _may_go_on(self, who, screen):
        is_relieved = len(self.there(self.at[who])) > 1
        needs = {
            "Come in when you are called": lambda: {("called", who), ("kept out", who)} & self.done,
            "until (the Loco Pilot|another man) has taken your place": lambda: is_relieved,
            "Call the (assistant|Pilot Guard) in": lambda: self.at[self.messenger] not in ENDS,
            "Relieve the assistant|Take the Guard’s place": lambda: self.laid,
            "this memo|Give him the Train-staff": lambda: (
                self._is_beside(who, self.messenger) and self._is_ready()
            ),
            "Before you set out|Take a memo": lambda: not self.has_memo or "memo" in self.done,
            "Take the Train-staff": lambda: "staff" in self.done,
            "Acknowledge (his|the) written": lambda: "instruction" in self.done,
            "Do not leave until he has acknowledged": lambda: "acknowledgement" in self.done,
            "Come in when (you are )?recalled": lambda: "recall" in self.done,
            "Recall the protection": lambda: not any(self.there(end) for end in ENDS),
        }
        return all(is_met() for words, is_met in needs.items() if screen.says(words))

    def _is_ready(self):
        """A messenger is handed nothing before he has laid his detonators."""
        return self.screen(self.messenger).title in ("Before you set out", "Take a memo with you")

    def _obey(self, who, screen):
        if screen.title == "Come in when you are called" and ("called", who) not in self.done:
            return
        for words, event in (
            ("this memo", "memo"),
            ("Give him the Train-staff", "staff"),
            ("Acknowledge (his|the) written", "acknowledgement"),
            ("[Nn]obody will be on the engine", "engine declared empty"),
            ("Pin down", "rear portion secured"),
            ("must secure the rear portion first", "rear portion secured"),
        ):
            if screen.says(words):
                self.done.add(event)
        if screen.says("Apply[^.]*engine’s hand brake") and self.at[who] not in ENDS:
            self.done.add("hand brake")
        if _FINDING_SOMEONE.search(screen.orders):
            self.finders.add(who)
            if len(self.finders) > 1:
                self.faults.add("two people are each told to find a competent person")
        self._check_that_he_is_there(who, screen)
        self._check_the_adjacent_line(who, screen)
        self._move_helpers(screen)
        home = "train" if who == GUARD else "engine"
        if going := re.match(
            "(Protect the|Protect the adjacent line first, in|Take the post at the) (rear|front)",
            screen.title,
        ):
            self._move(who, going[2], screen)
        elif screen.says(
            "Come back.* confer|Go back to the engine|^Come in when|^Come back to|^Rejoin|come back to the engine"
        ):
            self._move(who, home, screen)
        elif screen.title == "Before you set out":
            self._move(who, "away", screen)
        if screen.says("only you face it") and self.truth["help_from"] == "rear":
            self.faces_rear_walking = who

    def _check_that_he_is_there(self, who, screen):
        place = self.at[who]
        needs_the_train = screen.says("[Ss]ecure the train|whistle\\. |Go and warn|Stay on the engine")
        if needs_the_train and place in ENDS and not screen.says("go straight back|[Tt]he recall is"):
            self.faults.add(f"the {who} is at the {place}, and is also told “{screen.title}”")
        if (
            screen.title == "Meet the assisting engine"
            and {"engine": "front"}.get(place, place) != self.help_end
        ):
            self.faults.add(f"the {who} is to meet an engine that comes to the other end")
        is_starting = screen.says("wedges and hand brakes") and who == PILOT and ASSISTANT in self.at
        if is_starting and not screen.says("until the assistant is back"):
            self.faults.add("the train may start without its assistant")

    def _check_the_adjacent_line(self, who, screen):
        if first := screen.says("adjacent line first, in (rear|front)"):
            self.done.add(("adjacent", first[1]))
        own = re.match("Protect the (rear|front)", screen.title)
        if self.truth["beside"] == "fouled" and own and ("adjacent", own[1]) not in self.done:
            self.faults.add(f"the {who} protects his own line before the adjacent one")
        if (
            self.truth["beside"] == "fouled"
            and screen.says("Send [^.]* out with detonators")
            and not screen.says("adjacent")
        ):
            self.faults.add("a man is sent out with no word of the adjacent line")

    def _move_helpers(self, screen):
        if screen.says("Send a helper"):
            end = re.search("rear|front", screen.title)[0]
        elif screen.says("Leave the spare helper"):
            end = self.at[GUARD]
        else:
            return
        idle = [one for one in self.helpers if self.at[one] == "train"]
        elsewhere = [one for one in self.helpers if self.at[one] != end]
        if (screen.says("spare helper") and not idle) or not self.helpers:
            self.faults.add("a helper who is not there is given a post")
        elif idle or elsewhere:
            self._move((idle or elsewhere)[0], end, screen)

    def _move(self, who, place, screen):
        left, self.at[who] = self.at[who], place
        if place in ENDS:
            self.laid.add(place)
            if (
                self.truth["trouble"] == "parted"
                and place == "rear"
                and "rear portion secured" not in self.done
            ):
                self.faults.add("the rear portion is left before it is secured")
        if self.has_rested:
            return
        if who in self.screens and place != "train" and not self.there("engine"):
            if self.never_left:
                self.faults.add("the engine is left on one train only")
            elif "hand brake" not in self.done and (left == "engine" or self.truth["trouble"] != "parted"):
                self.faults.add("the engine is left before its hand brake is on")
        is_declared = screen.says("[Nn]obody|Keep showing danger to the rear") or (
            left == "engine" and "engine declared empty" in self.done
        )
        if left in (*ENDS, "engine") and left != place and not self.there(left) and not is_declared:
            self.faults.add(f"the {who} leaves the {left} empty, and nobody says so")

    def _inspect(self, waiting):
        """Everyone has done what he can, and the messenger is at the station."""
        due = set(ENDS) if self.truth["trouble"] in ("disabled", "parted", "no-authority") else set()
        if self.never_left:
            due = (
                set(ENDS)
                if self.truth["beside"] == "fouled"
                else {self.truth["base_is"], self.truth["help_from"]}
            )
        elif self.truth["trouble"] == "at-signal" or self.is_followed:
            due.add("rear")
        held = {post: self.there(post) for post in ("engine", *due)}
        if self.faces_rear_walking and not held["rear"]:
            held["rear"] = [self.faces_rear_walking]
        self._inspect_the_posts(held, due)
        for who, screen in waiting.items():
            for post, holders in held.items():
                believed = screen.facts.get(f"post_{post}")
                if due and believed not in ([name.split()[0] for name in holders] or ["nobody"]):
                    self.faults.add(
                        f"the {who}’s phone has {believed} at the {post}, where there is {holders}"
                    )
                if (
                    due
                    and not holders
                    and who != self.messenger
                    and not screen.says(f"Nobody[^.]* the {post}")
                ):
                    self.faults.add(f"the {who} is not told that the {post} is empty")
            if bool(screen.says("Keep showing")) != (self.at[who] in ENDS):
                self.faults.add(f"the {who} is at the {self.at[who]}, which “{screen.title}” does not suit")

    def _inspect_the_posts(self, held, due):
        empty = {end for end in due if not held[end]}
        is_parted = self.truth["trouble"] == "parted"
        spare = [
            who
            for who in self.there("train") + self.there("engine")[1:]
            if not (is_parted and GUARD in self.at and who in self.screens)
        ]
        if self.laid != due and not (self.never_left and len(self.at) == 1):
            self.faults.add(f"detonators are laid at {sorted(self.laid)}, and are due at {sorted(due)}")
        if empty and spare:
            self.faults.add(f"the {spare[0]} is idle while an end is empty")
        if self.is_followed and "rear" in empty:
            self.faults.add("nobody faces the following train")
        is_another_out = any(set(held[end]) - {GUARD} for end in due)
        if self.is_disabled and not self.is_followed and self.help_end in empty and is_another_out:
            self.faults.add("the end that help comes to is empty, while the other is held")
        if PILOT in self.at and self.at[PILOT] in ENDS and not (self.is_followed and held["rear"] == [PILOT]):
            self.faults.add("the Loco Pilot stays off his engine with no need")
