"""Installed outside the checkout, with no Node on the path, in each way that docs/installing.md gives."""

import shutil
import subprocess
import sys
import venv
from importlib.metadata import distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from harness.pictures import code_in, pdf_pages
from harness.servers import Process, environment, free_port
from harness.visitor import Visitor, forwarding_to

ROOT = Path(__file__).parents[1]
LOCK = ROOT / "requirements/postgresql.txt"
PIP = [sys.executable, "-m", "pip", "--python", "env"]
pytestmark = pytest.mark.slow


def from_a_wheel(folder, run):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    run(ROOT / "scripts/install-locked.sh", "env", "-r", LOCK, *folder.glob("dist/*.whl"))


def from_git(_folder, run):
    run(*PIP, "install", "--no-compile", "--constraint", LOCK, f"git+{ROOT.as_uri()}", "psycopg[binary]")


def from_a_wheelhouse_with_no_network(folder, run):
    run("git", "clone", "--quiet", ROOT, "clone")
    subprocess.run(["make", "wheelhouse", f"PYTHON={sys.executable}"], cwd=folder / "clone", check=True)
    (folder / "clone/dist/wheelhouse").rename(folder / "carried")
    shutil.rmtree(folder / "clone")
    assert (folder / "carried/deploy/crewapp.service").exists()

    offline = ("unshare", "--net", "--map-root-user")
    run(*offline, *PIP, "--isolated", "install", "--no-index", "--no-compile", *folder.glob("carried/*.whl"))
    for command in ("init", "backup", "audit"):
        run(*offline, "env/bin/crewapp", command, "--data", "real")


@pytest.mark.parametrize(
    "install",
    [
        from_a_wheel,
        pytest.param(from_git, marks=pytest.mark.long),
        pytest.param(from_a_wheelhouse_with_no_network, marks=pytest.mark.long),
    ],
)
def test_it_has_the_locked_libraries_and_serves_the_offline_app_and_a_pdf(tmp_path, install):
    (tmp_path / "path").mkdir()
    for program in filter(None, map(shutil.which, ("git", "sh", "uname", "dirname", "grep", "unshare"))):
        (tmp_path / "path" / Path(program).name).symlink_to(program)
    isolated = {"cwd": tmp_path, "env": environment() | {"PATH": str(tmp_path / "path")}}

    def run(*command):
        subprocess.run(command, check=True, **isolated)

    venv.create(tmp_path / "env")
    install(tmp_path, run)

    run(*PIP, "check")
    pins = [Requirement(line) for line in LOCK.read_text().splitlines() if not line.startswith("#")]
    assert {
        f"{canonicalize_name(found.name)}=={found.version}"
        for found in distributions(path=[str(*tmp_path.glob("env/lib/*/site-packages"))])
        if found.name != "crewapp"
    } == {f"{pin.name}{pin.specifier}" for pin in pins if not pin.marker or pin.marker.evaluate()}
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
