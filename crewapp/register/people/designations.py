"""A role from a designation, by its words. A word that is not known gives no role, so nothing is guessed."""

import re

from crewapp import typed
from crewapp.rules.terms import Role

# Grade, traffic and posting, none of which changes the work.
_QUALIFIERS = re.compile(
    "sr|senior|jr|junior|dy|deputy|chief|ch|grade|gr|i{1,3}|iv|goods|gds|freight|passenger|pass|psgr|mail|express|exp|m|e|g|p|me"
    "|ghat|shunting|shg|suburban|relieving|rg|lr|reliever|optg|operating|traffic|वरिष्ठ|वरि|उप|मुख्य|माल|मालगाड़ी|यात्री|सवारी|मेल|एक्सप्रेस"
)
# Only on the footplate: an electrical controller does not run trains.
_TRACTION = "(electric(al)?|elect?|diesel|dsl|ac|विद्युत|डीजल)?"
_SPELLINGS = {
    "asst": "assistant",
    "astt": "assistant",
    "assist": "assistant",
    "stn": "station",
    "supdt": "superintendent",
    "suptd": "superintendent",
    "mgr": "manager",
    "insp": "inspector",
    "divl": "divisional",
    "sec": "section",
    "locomotive": "loco",
    "पायलेट": "पायलट",
}
_POSTS = {
    Role.STATION_MASTER: "(assistant)?station(master|superintendent|manager)|a?sm|ss|smr|rsm|(सहायक)?स्टेशन(मास्टर|अधीक्षक|प्रबंधक|प्रबन्धक)",
    Role.ASSISTANT: f"{_TRACTION}(assistant(locopilot|lp|driver)|s?alp[gp]?|fireman|सहायक(लोकोपायलट|चालक)|फायरमैन){_TRACTION}",
    Role.LOCO_PILOT: f"{_TRACTION}((loco)?driver|locopilot|motorman|lp(g|p|m|me|s)?|लोकोपायलट|चालक){_TRACTION}",
    Role.GUARD: "guard|trainmanager|tmr|tm|गार्ड|ट्रेन(मैनेजर|प्रबंधक|प्रबन्धक)",
    Role.PILOT_GUARD: "pilotguard|पायलटगार्ड",
    Role.CONTROLLER: "(section|train|trains)?controller|control|scor|scr|chc|(खंड|खण्ड|सेक्शन)?(नियंत्रक|नियन्त्रक|कंट्रोलर)",
    Role.OFFICER: (
        "(assistant)?(divisional)?safety(officer|counsell?or|inspector)|a?dso|cso|(transportation|loco|movement)inspector"
        "|ti|c?li|(सहायक)?(मंडल|मण्डल)?संरक्षा(अधिकारी|सलाहकार|निरीक्षक)|(यातायात|परिवहन|लोको)निरीक्षक"
    ),
}


def role_of(designation: str) -> Role | None:
    text = typed.tidy(designation).casefold()
    # "A.L.P." and "S. M." are one word each.
    text = re.sub(r"\b[a-z](?:[. ]+[a-z]\b)+", lambda letters: re.sub("[. ]", "", letters[0]), text)
    # "Traffic" only qualifies other posts, and a bare "Inspector" may inspect anything.
    text = re.sub(r"traffic(?=\W*insp)", "transportation", text)
    words = [
        _SPELLINGS.get(word, word)
        for word in re.split(r"[\s\d.,:;()/&_॰-]+", text)
        if not _QUALIFIERS.fullmatch(word)
    ]
    # "Guard (Train Manager)" names one post twice. "SM/Guard" names two, and so none.
    for role, post in _POSTS.items():
        if re.fullmatch(f"(?:(?:sr|dy)?(?:{post})){{1,2}}", "".join(words)):
            return role
    return None
