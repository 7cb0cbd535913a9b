import json
import subprocess
import sys

import pytest

from harness.servers import environment

# "Railway", or the language's own name, in each script of the Eighth Schedule.
WORDS = {
    "Arabic": "ریلوے ڪ ٹ",
    "Bengali": "রেল ৰ",
    "Devanagari": "रेल",
    "Gujarati": "રેલવે",
    "Gurmukhi": "ਰੇਲ",
    "Kannada": "ರೈಲು",
    "Malayalam": "റെയിൽ",
    "Meetei": "ꯃꯤꯇꯩ",
    "Chiki": "ᱥᱟᱱᱛᱟᱲᱤ",
    "Oriya": "ରେଳ",
    "Tamil": "ரயில்",
    "Telugu": "రైలు",
    "Latin": "Mātherān",
}
RENDER = """
import json, logging, sys
from crewapp.documents import pdf
logging.getLogger("weasyprint").addHandler(logging.StreamHandler())
pdf.render("<p>A ticket</p>")
for word in json.loads(sys.argv[1]):
    pdf.render(f"<p>{word} <b>{word}</b></p>")
"""


@pytest.mark.slow
def test_every_scheduled_script_prints_on_a_server_with_no_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")

    def complaints(*words):
        bare = environment() | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
        return subprocess.run(
            [sys.executable, "-c", RENDER, json.dumps(words)],
            env=bare,
            capture_output=True,
            text=True,
            check=True,
        ).stderr

    assert ".notdef" in complaints("鉄道")
    assert ".notdef" not in complaints(*WORDS.values())


def test_phones_download_none_of_those_fonts_nor_the_pdf_reader(visit):
    precache, _script = visit().service_worker()
    screens_own = ("devanagari", "roboto-latin-400", "roboto-latin-700")
    assert [
        url
        for url in (one["url"] for one in precache)
        if ("woff2" in url and not any(font in url for font in screens_own)) or "pdf" in url
    ] == []
