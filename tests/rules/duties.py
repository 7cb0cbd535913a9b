"""Who must be told what, drawn from the rules. It uses only what the crew has answered, and no decision of the app's."""

from types import SimpleNamespace

GUARD, ASSISTANT, PILOT, PILOT_GUARD = "guard", "assistant", "loco-pilot", "pilot-guard"


def situation(facts):
    said = {
        name: facts.get(name, "")
        for name in (
            "trouble",
            "system",
            "holds",
            "base_is",
            "help_from",
            "going",
            "loco_pilot_goes",
            "staff_has_left",
            "gradient",
            "minutes",
            "unexplained",
            "outcome",
            "rides",
            "recovered",
            "authority",
            "unsure_system",
            "unsure_holds",
            "unsure_base",
        )
    }
    s = SimpleNamespace(**said)
    s.crew = {who for who in (GUARD, ASSISTANT, PILOT) if facts.get(f"has_{who.replace('-', '_')}") != "no"}
    s.first = lambda *order: next((who for who in order if who in s.crew), None)
    s.disabled, s.parted = s.trouble == "disabled", s.trouble == "parted"
    s.unauthorised = s.authority == "wrong"
    s.held = s.trouble in ("detained", "at-signal")
    s.unsure = s.unsure_system or s.unsure_holds
    s.followed = s.holds in ("ticket", "pilot-ticket") or s.unsure
    s.one_train = s.disabled and s.system == "one-train"
    s.alerts = s.disabled or s.unauthorised or (s.held and s.followed)
    s.stands = s.disabled or s.unauthorised or (s.parted and s.outcome != "went-on") or s.minutes == "15"
    s.ends = {"front", "rear"} if s.disabled or s.parted or s.unauthorised else set()
    if s.one_train and not s.unsure_base:
        s.ends = {s.base_is, s.help_from} - {""}
    if s.held and ((s.followed and s.minutes) or (s.trouble == "at-signal" and s.minutes == "15")):
        s.ends = {"rear"}
    # 13.04(4): with no Guard, the last man does not leave the engine.
    s.pinned = s.one_train and GUARD not in s.crew and len(s.crew) == 1
    s.pair = {ASSISTANT, PILOT} <= s.crew
    s.messenger = None
    if s.disabled and s.holds == "pilot-guard":
        s.messenger = PILOT_GUARD
    elif s.one_train and s.going == "yes":
        s.messenger = PILOT if s.loco_pilot_goes else s.first(GUARD, ASSISTANT)
    elif s.disabled and not s.one_train and not s.unsure and s.pair and s.staff_has_left != "yes":
        s.messenger = ASSISTANT
    return s


def _rear(s):
    return "rear" in s.ends and not s.pinned and s.first(GUARD, ASSISTANT, PILOT)


def _front(s):
    if "front" not in s.ends or s.pinned:
        return None
    if s.parted:
        return s.first(GUARD, ASSISTANT, PILOT)
    is_assistant_free = GUARD in s.crew or s.one_train
    return s.first(ASSISTANT, PILOT, GUARD) if is_assistant_free else s.first(PILOT, ASSISTANT)


def _adviser(s):
    if s.disabled or s.unauthorised:
        return s.first(GUARD, ASSISTANT, PILOT) if s.one_train else s.first(GUARD, PILOT, ASSISTANT)
    return None


def _if(who, condition):
    return lambda s: condition(s) and who in s.crew and who


def _goer(condition=lambda _s: True):
    return lambda s: condition(s) and s.messenger


def _engineman(condition):
    return lambda s: condition(s) and s.first(PILOT, ASSISTANT, GUARD)


# The duty's source, the words that must show before any fold, and whose it is where it applies.
DUTIES = [
    ("6.03(1)", "Alert the Guard", _if(PILOT, lambda s: s.alerts and GUARD in s.crew)),
    ("6.03(1)", "Exchange danger signals", _if(GUARD, lambda s: s.alerts and PILOT in s.crew)),
    ("6.03(1)", "Show danger behind.*tail lamp.*Flasher", _if(GUARD, lambda s: s.alerts)),
    ("6.03(1), (2)", "Show danger ahead", lambda s: s.alerts and s.first(PILOT, GUARD, ASSISTANT)),
    ("6.03, 10.09, 4.44", "^Protect the rear\n.*red lamp.*nearest going out.*at once.*45 m", _rear),
    ("6.03, 10.09", "^Protect the front\n.*red lamp.*nearest going out.*at once.*45 m", _front),
    ("6.03(1)", "Send the assistant out", _if(PILOT, lambda s: _front(s) == ASSISTANT)),
    (
        "6.03(2)",
        "Send a competent person",
        lambda s: s.pinned and s.ends != {"rear"} and s.first(PILOT, ASSISTANT),
    ),
    ("6.03(1)", "confer", _if(GUARD, lambda s: s.disabled and _rear(s) and len(s.crew) > 1)),
    ("6.03(1)", "until recalled", _if(GUARD, lambda s: s.disabled and _rear(s) and s.messenger != GUARD)),
    ("6.03(1)", "far group.*near detonator", lambda s: s.ends and s.first(PILOT, GUARD, ASSISTANT)),
    ("SR 4.49.2", "train and engine brakes", _engineman(lambda s: s.alerts or s.held)),
    ("SR 4.49.2, 4.57.3", "brake gauge.*hand brake", _if(GUARD, lambda s: s.alerts or s.held)),
    (
        "SR 6.04.2.1",
        "engine’s hand brakes",
        lambda s: s.stands and (PILOT in s.crew or len(s.crew) == 1) and s.first(PILOT, ASSISTANT, GUARD),
    ),
    ("SR 6.04.2.1", "wedges or sprags", _if(GUARD, lambda s: s.gradient == "passenger")),
    ("SR 6.04.2.1", "a third of the wagons", _if(PILOT, lambda s: s.gradient == "goods")),
    ("SR 6.04.2.2", "recharge and apply.*Only then", _if(PILOT, lambda s: s.stands)),
    ("4.44", "tail lamp", _if(GUARD, lambda s: s.trouble == "at-signal")),
    ("4.44", "Watch the rear", _if(GUARD, lambda s: s.trouble == "at-signal")),
    (
        "4.44",
        "whistle.*warn the Station Master",
        _if(PILOT, lambda s: s.trouble == "at-signal" and s.minutes == "15"),
    ),
    ("4.44", "Stop hand signal", _if(ASSISTANT, lambda s: s.unexplained)),
    ("6.06", "stop the train at once", _if(PILOT, lambda s: s.unauthorised)),
    ("6.06", "Move only as he instructs", _if(PILOT, lambda s: s.unauthorised)),
    ("6.08", "Keep the front moving.*Whistle", _if(PILOT, lambda s: s.parted)),
    ("6.08", "hand brake.*green flag.*white light", _if(GUARD, lambda s: s.parted)),
    (
        "6.08",
        "Secure the rear portion.*Recouple only",
        lambda s: s.parted and s.first(GUARD, PILOT, ASSISTANT),
    ),
    ("6.08", "warn its Station Master.*Keep your authority", _if(PILOT, lambda s: s.parted and s.stands)),
    ("6.09", "dividing", _if(PILOT, lambda s: s.disabled and len(s.crew) == 3)),
    ("6.05, 6.06, 13.04", "Send this advice", _adviser),
    ("SR 6.05.1", "gatemen", _goer()),
    ("6.05", "Show the Station Master the advice", _goer()),
    ("12.10(1)", "Give him the Train-staff", _if(PILOT, lambda s: s.messenger and s.holds == "staff")),
    ("12.10(1)", "Take the Train-staff", _goer(lambda s: s.holds == "staff")),
    ("12.10(1)", "Hand him the Train-staff", _goer(lambda s: s.holds == "staff")),
    ("12.10(2)", "have the staff brought", _goer(lambda s: s.holds == "ticket" and s.help_from == "front")),
    ("12.10(3)", "Ride back to the train", _goer(lambda s: s.system == "staff-ticket")),
    ("SR 6.02.6", "obstruction, both km, and the station to clear to", _goer(lambda s: s.rides == "yes")),
    ("13.04(1)(b)", "Do not leave until he has acknowledged", _goer(lambda s: s.one_train)),
    (
        "13.04(1)(b)",
        "Keep the train stationary until",
        lambda s: (
            s.one_train
            and s.messenger
            and s.first(*({PILOT, ASSISTANT} - {s.messenger} if s.messenger != GUARD else (PILOT, ASSISTANT)))
        ),
    ),
    ("13.04(2)(b)", "where and how the train stands", _goer(lambda s: s.one_train and s.rides == "yes")),
    ("13.04(3)", "You answer for the line", lambda s: s.one_train and _adviser(s)),
    ("13.04(4)", "unmanned", lambda s: s.pinned and _adviser(s)),
    ("SR 11.05.8", "both ends are protected", _goer(lambda s: s.holds == "pilot-guard")),
    ("SR 11.05.8", "Move nothing until the Pilot Guard", _if(PILOT, lambda s: s.messenger == PILOT_GUARD)),
    (
        "SR 11.05.8",
        "Take the Pilot Guard’s Ticket back",
        _if(GUARD, lambda s: s.disabled and s.holds == "pilot-ticket"),
    ),
    (
        "12.09, SR 13.03(iv)",
        "give (up|back) the staff",
        _if(PILOT, lambda s: s.disabled and s.system in ("staff-ticket", "one-train")),
    ),
]
