import json
import re
from pathlib import Path

PACKAGE = Path(__file__).parents[2] / "static" / "package.json"


def test_the_notices_cover_every_bundled_package_and_what_is_compiled_into_them(visit):
    (address,) = re.findall(r'href="(/static/licences-.*?)"', visit("ADMIN").get("/admin/").text)
    notices = visit().get(address).text
    packages = json.loads(PACKAGE.read_text())["dependencies"]
    assert [name for name in packages if f"===== {name} " not in notices] == []
    for words in (
        "SIL OPEN FONT",
        "Mozilla Public License",
        "PYTHON SOFTWARE FOUNDATION",
        "Lucide",
        "OpenJPEG",
    ):
        assert words.lower() in notices.lower(), words
