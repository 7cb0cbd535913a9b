import gc
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from crewapp.cli import main
from harness import durations, long_parts
from harness.cases import RELEASES, load
from harness.installation import Installation
from harness.postgresql import Cluster
from harness.push_service import PushService
from harness.routes import compile_routes_at_first_use
from harness.statements import share_compiled_statements
from harness.visitor import Visitor

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# The walks keep many small objects alive, and at the usual threshold a tenth of their time goes on rescanning them.
gc.set_threshold(100_000)
share_compiled_statements()
compile_routes_at_first_use()


def pytest_addoption(parser):
    parser.addoption("--record-durations", metavar="FILE", type=Path, help="Write each test's time to FILE.")
    parser.addoption("--part", choices=long_parts.PARTS, help="Run only this part of the long tests.")


def pytest_configure(config):
    if (path := config.getoption("--record-durations")) and not hasattr(config, "workerinput"):
        config.pluginmanager.register(durations.Recorder(path))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if part := config.getoption("--part"):
        items[:] = [item for item in items if part in long_parts.parts_of(item.nodeid)]
    if workers := getattr(config, "workerinput", {}).get("workercount"):
        seconds = durations.estimator(load(durations.RECORDED))
        items[:] = durations.dealt(items, lambda item: seconds(item.nodeid), workers)


@pytest.fixture(autouse=True)
def no_outside_settings(monkeypatch):
    for name in ("CREWAPP_DATA", "CREWAPP_DATABASE_URL", "CREWAPP_RATELIMIT"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def cluster():
    started = Cluster()
    yield started
    started.remove()


@pytest.fixture(scope="session")
def seeded_sqlite(tmp_path_factory):
    seeded = Installation(tmp_path_factory.mktemp("seeded")).seed()
    seeded.close()
    return seeded


@pytest.fixture(scope="session")
def seeded_postgresql(tmp_path_factory, cluster):
    seeded = Installation(tmp_path_factory.mktemp("seeded"), cluster.new_database()).seed()
    seeded.close()
    return seeded


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("both_databases"):
        metafunc.parametrize("engine", ["sqlite", pytest.param("postgresql", marks=pytest.mark.full)])


@pytest.fixture
def engine():
    return "sqlite"


@pytest.fixture
def line(request, engine, tmp_path):
    """The demonstration line, with no train yet."""
    seeded = request.getfixturevalue(f"seeded_{engine}")
    shutil.copytree(seeded.folder, tmp_path / "data")
    copy = Installation(
        tmp_path / "data", seeded.url and request.getfixturevalue("cluster").new_database(seeded.url)
    )
    yield copy
    copy.close()


@pytest.fixture
def empty_url(request, engine):
    return request.getfixturevalue("cluster").new_database() if engine == "postgresql" else None


@pytest.fixture
def visit(line):
    """Gives the visitor who is signed in with a staff number, or with none."""
    visitors = {}

    def visitor(staff_number=""):
        if staff_number not in visitors:
            visitors[staff_number] = (
                Visitor(line.app).sign_in(staff_number) if staff_number else Visitor(line.app)
            )
        return visitors[staff_number]

    return visitor


@pytest.fixture
def push_service(tmp_path_factory, monkeypatch):
    """Every worker keeps one certificate, because a process reads whom to trust only once."""
    service = PushService(tmp_path_factory.getbasetemp() / "push-service.pem")
    for name, value in service.settings.items():
        monkeypatch.setenv(name, value)
    yield service
    service.close()
    assert service.faults == []


@pytest.fixture
def crewapp():
    def run(*arguments, url=None):
        return CliRunner().invoke(
            main,
            [str(argument) for argument in arguments],
            env={"CREWAPP_DATABASE_URL": url},
            catch_exceptions=False,
        )

    return run


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def released_line(release, crewapp, tmp_path, empty_url):
    """That release's backup, restored by this one, with the clock where it stood."""
    assert (
        crewapp("restore", "--data", tmp_path / "released", release / "backup.zip", url=empty_url).exit_code
        == 0
    )
    restored = Installation(tmp_path / "released", empty_url)
    restored.fixed = load(release / "codes.json")["time"]
    yield restored
    restored.close()
