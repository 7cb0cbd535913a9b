"""Installed outside the checkout, with no Node on the path."""

import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from harness.pictures import code_in, pdf_pages
from harness.servers import Process, environment, free_port
from harness.visitor import Visitor, forwarding_to

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.slow


@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.long)])
def test_the_demo_serves_the_offline_app_and_a_pdf(tmp_path, source):
    (tmp_path / "path").mkdir()
    for program in ("git", "sh", "uname"):
        (tmp_path / "path" / program).symlink_to(shutil.which(program))
    isolated = {"cwd": tmp_path, "env": environment() | {"PATH": str(tmp_path / "path")}}
    if source == "wheel":
        subprocess.run(
            [sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT],
            check=True,
            **isolated,
        )
    venv.create(tmp_path / "env")
    wanted = next(tmp_path.glob("dist/*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run(
        [sys.executable, "-m", "pip", "--python", "env", "install", "--quiet", "--no-compile", wanted],
        check=True,
        **isolated,
    )

    (notices,) = tmp_path.glob("env/lib/*/site-packages/crewapp-*/extra_metadata/THIRD-PARTY-LICENCES.txt")
    assert "SIL OPEN FONT LICENSE" in notices.read_text()

    port = free_port()
    with Process(
        [str(tmp_path / "env/bin/crewapp"), "demo", "--data", "demo", "--port", str(port)], port, **isolated
    ):
        visitor = Visitor(forwarding_to(port))
        precache, _script = visitor.service_worker()
        assert {visitor.get(entry["url"]).status_code for entry in precache} == {200}
        assert all(words in visitor.get("/").text for words in ("Protect the train now", "गाड़ी रुक गई"))
        verdict = visitor.verify(code_in(pdf_pages((tmp_path / "demo/sample-ticket.pdf").read_bytes())[0]))
        assert (verdict["genuine"], verdict["status"]) == (True, "issued")
        assert visitor.sign_in("SM-JTT").get(f"/papers/{verdict['digest']}.pdf").data.startswith(b"%PDF")
