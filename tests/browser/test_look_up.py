from playwright.sync_api import expect

WORDS = {
    "12.10": [
        "fireman",
        "ALP",
        "Assistant Loco Pilot",
        "फायरमैन",
        "फ़ायरमैन",
        "token",
        "tickets",
        "engine failure",
    ],
    "13.04": ["Train Manager", "ट्रेन मैनेजर", "driver", "ड्राइवर", "acknowledgement", "relief loco"],
    "6.03": [
        "derailment",
        "derailed",
        "अवपथन",
        "पटरी से उतरना",
        "पटाखा",
        "पटाखों",
        "patakha",
        "fog signal",
        "protection",
    ],
    "3.63": ["डेटोनेटर", "replacing detonators"],
    "6.08": ["parting", "train parting?"],
    "6.09": ["divided"],
    "6.10": ["आग", "fires"],
    "6.11": ["runaway", "rolling back"],
    "4.44": ["towards the station", "सिग्नल", "SM"],
}


def test_rules_are_found_by_the_words_and_endings_that_crews_use(phone):
    phone.install().answer("Look up a rule")
    found = phone.page.locator(".summaries .basis")
    missed = []
    for rule, queries in WORDS.items():
        for query in queries:
            phone.type("Rule number or word", query)
            missed += [] if f"Rule {rule}" in found.all_text_contents() else [query]
    assert missed == []
    for query in ("fire", "आग"):
        phone.type("Rule number or word", query)
        expect(found).to_have_text(["Rule 6.10"])
