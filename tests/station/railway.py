"""A single line as it physically is, and what the General Rules forbid on it. It imports nothing of the product's."""

from dataclasses import dataclass, field

RUNNING = 20 * 60
# What each system's Loco Pilot holds: for a train that is not followed, and for one that is.
HOLDINGS = {
    "staff-ticket": ("staff", "ticket"),
    "pilot-guard": ("pilot-guard", "pilot-ticket"),
    "one-train": ("staff", "staff"),
}


@dataclass(eq=False)
class Train:
    number: str
    origin: str
    heading: str
    holds: tuple[str, ...]
    left_at: int
    speed: int = 25
    # "ordinary", "rear engine through", "rear engine returns", "rear engine", "material" or "relief"
    kind: str = "ordinary"
    is_at_far_end: bool = False

    @property
    def has_the_staff(self):
        return bool({"staff", "pilot-guard"} & set(self.holds))


@dataclass
class Railway:
    system: str
    base: str
    far: str
    # ("station", code), ("train", number), ("road", the station that it left) or ("lost", "")
    staff: tuple[str, str]
    # From the base station outward.
    line: list[Train] = field(default_factory=list)
    last_left: tuple[str, int] = ("", 0)
    is_damaged: bool = False

    def other(self, station):
        return self.far if station == self.base else self.base

    def nearest(self, station):
        return self.line[0 if station == self.base else -1] if self.line else None

    def find(self, number):
        return next((train for train in self.line if train.number == number), None)

    def forbids(self, station, now, *, speed, followed, kind):
        """Why no such train may start now (11.01, 11.02, 12.01, 12.03, 13.02, 13.03). Empty if it may."""
        if self.is_damaged and kind != "material":
            return "the line is damaged"
        if self.system == "one-train":
            is_free = station == self.base and not self.line
            return "" if is_free and self.staff in (("station", station), ("lost", "")) else "it is occupied"
        if self.staff != ("station", station):
            return "the staff is not here"
        if any(train.origin != station or train.has_the_staff for train in self.line):
            return "a train may come toward it"
        if self.last_left[0] == station and now - self.last_left[1] < 15 * 60:
            return "15 minutes have not passed"
        ahead = self.nearest(station)
        if ((ahead or followed) and speed > 25) or (ahead and ahead.speed != speed):
            return "it is too fast"
        return ""

    def due_to(self, *, followed, kind):
        """What its Loco Pilots must be handed, front to rear (12.06, 11.04, SR 13.03)."""
        if self.staff[0] == "lost":
            return ("manuscript",)
        held = HOLDINGS[self.system][followed and kind != "material"]
        return {"rear engine through": ("ticket", held), "rear engine returns": ("ticket", "staff")}.get(
            kind, (held,)
        )

    def start(self, train):
        entering = [train]
        if train.kind == "rear engine returns":
            rear = Train(f"{train.number} (R)", train.origin, train.origin, ("staff",), train.left_at)
            train.holds, rear.kind = ("ticket",), "rear engine"
            entering.append(rear)
        for one in entering:
            self.line.insert(0 if train.origin == self.base else len(self.line), one)
            if one.has_the_staff:
                self.staff = "train", one.number
        self.last_left = train.origin, train.left_at

    def can_arrive(self):
        """Nothing overtakes, so only a train with nothing between it and the station that it is making for."""
        return [one for one in self.line if self.nearest(one.heading) is one and not one.is_at_far_end]

    def arrive(self, train):
        if self.system == "one-train" and train.heading == self.far:
            train.is_at_far_end = True
            return
        self.line.remove(train)
        if self.staff == ("train", train.number):
            self.staff = "station", train.heading
