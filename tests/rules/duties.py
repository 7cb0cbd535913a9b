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
            "accident",
            "cause",
            "beside",
            "needs_engine",
            "advised",
            "unsure_system",
            "unsure_holds",
            "unsure_base",
        )
    }
    s = SimpleNamespace(**said)
    s.crew = {who for who in (GUARD, ASSISTANT, PILOT) if facts.get(f"has_{who.replace('-', '_')}") != "no"}
    s.first = lambda *order: next((who for who in order if who in s.crew), None)
    s.disabled, s.parted = s.trouble == "disabled", s.trouble == "parted"
    s.accident = s.disabled and (s.accident or s.cause in ("derailed", "fire"))
    s.fouled = s.accident and s.beside == "fouled"
    s.unauthorised = s.authority == "wrong"
    s.held = s.trouble in ("detained", "at-signal")
    s.unsure = s.unsure_system or s.unsure_holds
    s.followed = s.holds in ("ticket", "pilot-ticket") or s.unsure
    s.one_train = s.disabled and s.system == "one-train"
    s.alerts = s.disabled or s.unauthorised or (s.held and s.followed)
    s.stands = s.disabled or s.unauthorised or (s.parted and s.outcome != "went-on") or s.minutes == "15"
    s.ends = {"front", "rear"} if s.disabled or s.parted or s.unauthorised else set()
    # Whoever goes out for the adjacent line protects his own at that end too, as a precaution.
    if s.one_train and not s.unsure_base and not s.fouled:
        s.ends = {s.base_is, s.help_from} - {""}
    if s.held and ((s.followed and s.minutes) or (s.trouble == "at-signal" and s.minutes == "15")):
        s.ends = {"rear"}
    s.helpers = int(facts.get("helpers") or 0)
    s.pilot_guard = s.holds == "pilot-guard"
    # 13.04(4): on one train only, one man never leaves the engine.
    s.keeper = s.one_train and s.first(PILOT, ASSISTANT, GUARD)
    s.pinned = s.one_train and len(s.crew) == 1
    s.pair = {ASSISTANT, PILOT} <= s.crew
    s.messenger = None
    if s.disabled and s.holds == "pilot-guard":
        s.messenger = PILOT_GUARD
    elif s.one_train and s.going == "yes":
        s.messenger = PILOT if s.loco_pilot_goes else s.first(GUARD, ASSISTANT)
    elif s.disabled and not s.one_train and not s.unsure and s.pair and s.staff_has_left != "yes":
        s.messenger = ASSISTANT
    if s.recovered == "before" or s.needs_engine == "no":
        s.messenger = None
    s.called_back = s.disabled and s.outcome == "instructed"
    s.recalls = s.ends and s.outcome != "walked"
    return s


def _free(s):
    """Who can be sent out, apart from the Guard and whoever has the engine. A helper reads no phone."""
    is_assistant_free = ASSISTANT in s.crew and (PILOT in s.crew or (GUARD in s.crew and not s.one_train))
    return [ASSISTANT] * is_assistant_free + [PILOT_GUARD] * s.pilot_guard + ["helper"] * s.helpers


def _last_resort(s):
    return not s.one_train and s.first(PILOT, ASSISTANT, GUARD)


def _rear(s):
    if "rear" not in s.ends:
        return None
    if GUARD in s.crew and s.keeper != GUARD:
        return GUARD
    free = _free(s)
    return free[-1 if s.one_train and s.base_is == "front" else 0] if free else _last_resort(s)


def _front(s):
    if "front" not in s.ends:
        return None
    has_guard_out = GUARD in s.crew and s.keeper != GUARD
    free = ["helper"] * s.helpers if s.parted and has_guard_out else _free(s)
    others = free if has_guard_out or (s.one_train and s.base_is == "front") else free[1:]
    if others:
        return others[0]
    if s.one_train:
        return GUARD if has_guard_out else free and free[0]
    return _rear(s) if s.parted else _last_resort(s)


def _leaves_the_engine(s):
    who = s.first(PILOT, ASSISTANT)
    return who in (_rear(s), _front(s)) and not s.one_train and who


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


_LAYING = "flashing red lamp.*single detonator.*10 m apart.*at once.*at least 45 m"

# The duty's source, the words that must show before any fold, and whose it is where it applies.
DUTIES = [
    ("6.03(1)", "Alert the Guard", _if(PILOT, lambda s: s.alerts and GUARD in s.crew)),
    ("6.03(1)", "Exchange hand danger signals", _if(GUARD, lambda s: s.alerts and PILOT in s.crew)),
    ("6.03(1)", "danger signal to the rear.*tail lamp.*flasher", _if(GUARD, lambda s: s.alerts)),
    ("6.03(1), (2)", "danger signal to the front", lambda s: s.alerts and s.first(PILOT, GUARD, ASSISTANT)),
    ("6.03, 10.09, 4.44", f"^Protect the rear\n.*{_LAYING}", _rear),
    ("6.03, 10.09", f"^Protect the front\n.*{_LAYING}", _front),
    ("6.03(1)", "Send the assistant out", _if(PILOT, lambda s: _front(s) == ASSISTANT)),
    (
        "6.03(1)",
        "Send a helper out with detonators",
        _if(PILOT, lambda s: _front(s) == "helper" and not s.parted),
    ),
    (
        "6.03(1)",
        "Get detonators",
        _if(GUARD, lambda s: s.alerts and _rear(s) == GUARD and s.base_is != "front"),
    ),
    ("4.61", "hand brakes first.*absolute necessity.*pull apart", _leaves_the_engine),
    ("6.03(1)", "confer", _if(GUARD, lambda s: s.disabled and _rear(s) == GUARD and len(s.crew) > 1)),
    (
        "6.03(1)",
        "until you are recalled",
        _if(GUARD, lambda s: s.disabled and _rear(s) == GUARD and s.messenger != GUARD),
    ),
    (
        "6.03(1)",
        "Leave the (three|two) detonators.*single one",
        _if(GUARD, lambda s: s.recalls and _rear(s) == GUARD and s.messenger != GUARD),
    ),
    (
        "4.20(1)",
        "assistant has been recalled.*Exchange hand signals with the Loco Pilot",
        _if(GUARD, lambda s: s.messenger == GUARD and s.pair and s.outcome != "walked"),
    ),
    ("precaution", "danger all the way\\.", _goer(lambda s: s.followed and s.help_from == "rear")),
    ("6.10", "save life and property", _if(GUARD, lambda s: s.accident)),
    ("precaution", "Call Control.*112", _if(PILOT, lambda s: s.accident)),
    ("6.05", "Tell the station that the engine works", _if(PILOT, lambda s: s.recovered)),
    ("6.05", "walks at least 400 m ahead.*400 m behind", _if(PILOT, lambda s: s.outcome == "walked")),
    ("4.20(1)", "until the assistant is back", _if(PILOT, lambda s: s.pair and (s.ends or s.unexplained))),
    ("SR 4.49.2", "train and engine brakes", _engineman(lambda s: s.alerts or s.held)),
    ("SR 4.49.2", "brake gauge", _if(GUARD, lambda s: s.alerts or s.held)),
    ("SR 4.57.3", "van’s hand brake before you leave", _if(GUARD, lambda s: s.alerts or s.held)),
    ("SR 6.03.1", "four short whistles.*wave red.*one long whistle", _if(PILOT, lambda s: s.alerts)),
    ("SR 6.03.1", "Repeat the red signal", _if(GUARD, lambda s: s.alerts and PILOT in s.crew)),
    (
        "SR 6.03.2",
        "red flag on the van.*side lamp",
        _if(GUARD, lambda s: s.alerts and _rear(s) == GUARD and s.base_is != "front"),
    ),
    (
        "SR 4.19",
        "no detonators of your own",
        _if(ASSISTANT, lambda s: s.disabled and s.pair and GUARD in s.crew and not s.one_train),
    ),
    ("3.63", "replace them at once", lambda s: s.disabled and s.messenger != _rear(s) and _rear(s)),
    ("precaution", "^Protect the adjacent line first, in rear", lambda s: s.fouled and _rear(s)),
    ("precaution", "^Protect the adjacent line first, in front", lambda s: s.fouled and _front(s)),
    ("precaution", "flasher on.*headlight off", _if(PILOT, lambda s: s.fouled)),
    ("SR 6.03.7", "whether any adjacent track", _if(PILOT, lambda s: s.accident)),
    (
        "precaution",
        "moves only as the Station Master instructs",
        _if(PILOT, lambda s: s.needs_engine == "no"),
    ),
    (
        "SR 6.06.1",
        "report to the nearest station through",
        _if(GUARD, lambda s: s.unauthorised and s.pair and s.advised == "no"),
    ),
    (
        "SR 6.06.1",
        "given the report, take it",
        _if(ASSISTANT, lambda s: s.unauthorised and s.pair and s.advised == "no"),
    ),
    (
        "SR 6.04.2.1",
        "engine’s hand brakes",
        lambda s: s.stands and (PILOT in s.crew or len(s.crew) == 1) and s.first(PILOT, ASSISTANT, GUARD),
    ),
    ("SR 6.04.2.1", "wedges or sprags", _if(GUARD, lambda s: s.gradient == "passenger")),
    ("SR 6.04.2.1", "a third of the wagons", _if(PILOT, lambda s: s.gradient == "goods")),
    ("SR 6.04.2.2", "recharged and applied first.*Only then", _if(PILOT, lambda s: s.stands)),
    ("4.44", "tail lamp", _if(GUARD, lambda s: s.trouble == "at-signal")),
    ("4.44", "[Ww]atch the line behind", _if(GUARD, lambda s: s.trouble == "at-signal")),
    (
        "4.44",
        "whistle.*warn the Station Master",
        _if(
            PILOT,
            lambda s: (
                s.trouble == "at-signal" and s.minutes == "15" and not (s.followed and _rear(s) == PILOT)
            ),
        ),
    ),
    ("4.44", "Stop hand signal towards the station", _if(ASSISTANT, lambda s: s.unexplained)),
    ("6.06", "stop the train at once", _if(PILOT, lambda s: s.unauthorised)),
    ("6.06", "only as the Station Master instructs", _if(PILOT, lambda s: s.unauthorised)),
    ("6.08", "keep the front portion moving.*Whistle.*warn it instantly", _if(PILOT, lambda s: s.parted)),
    ("6.08", "hand brake.*green flag.*white light", _if(GUARD, lambda s: s.parted)),
    (
        "6.08",
        "Pin down.*before you walk away",
        lambda s: s.parted and _rear(s),
    ),
    (
        "precaution",
        "whoever went for help is back",
        _if(PILOT, lambda s: s.called_back and s.messenger not in (None, PILOT)),
    ),
    (
        "precaution",
        "whoever went for help is back",
        _if(GUARD, lambda s: s.called_back and s.messenger not in (None, GUARD)),
    ),
    (
        "12.04",
        "until the Train-staff is back",
        _if(PILOT, lambda s: s.called_back and s.messenger and s.holds == "staff"),
    ),
    ("precaution", "no assisting engine has entered", _if(PILOT, lambda s: s.called_back)),
    (
        "no rule",
        "set back.*rear detonators",
        _if(PILOT, lambda s: s.outcome == "instructed" and "rear" in s.ends),
    ),
    ("6.08", "Keep the authority", _if(PILOT, lambda s: s.parted)),
    ("6.08", "Recouple only", _if(PILOT, lambda s: s.parted)),
    (
        "6.09",
        "dividing",
        _if(PILOT, lambda s: s.disabled and len(s.crew) == 3 and not s.recovered and s.needs_engine != "no"),
    ),
    ("6.05, 6.06, 13.04", "Send this advice", _adviser),
    ("SR 6.05.1", "gatemen", _goer()),
    ("6.05", "Show the Station Master this paper", _goer()),
    ("12.10(1)", "Give him the Train-staff", _if(PILOT, lambda s: s.messenger and s.holds == "staff")),
    ("12.10(1)", "Take the Train-staff", _goer(lambda s: s.holds == "staff")),
    ("12.10(1)", "Hand him the Train-staff", _goer(lambda s: s.holds == "staff")),
    ("12.10(2)", "have the staff brought", _goer(lambda s: s.holds == "ticket" and s.help_from == "front")),
    # He stays behind only if no engine is sent, which test_procedure.py checks at the station.
    ("12.10(3)", "Ride back to the train", _goer(lambda s: s.system == "staff-ticket" and s.rides != "no")),
    (
        "SR 6.02.6",
        "obstruction, the km of the engine and of the van, and the station",
        _goer(lambda s: s.rides == "yes"),
    ),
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
    ("SR 11.05.8", "protected at both ends", _goer(lambda s: s.holds == "pilot-guard")),
    ("SR 11.05.8", "Move no vehicle until the Pilot Guard", _if(PILOT, lambda s: s.messenger == PILOT_GUARD)),
    (
        "SR 11.05.8",
        "Take the Pilot Guard’s Ticket back",
        _if(GUARD, lambda s: s.messenger and s.holds == "pilot-ticket"),
    ),
    (
        "12.09, SR 13.03(iv)",
        "give (up|back) the (wooden )?staff",
        _if(PILOT, lambda s: s.disabled and s.system in ("staff-ticket", "one-train")),
    ),
]
