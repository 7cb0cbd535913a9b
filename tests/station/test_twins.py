"""A day is worked twice, with a difference that should not matter, and all that anyone can see or print is compared.

A failure prints what differs (- in the plain day, + in its twin) and the twin's story.

twins.py lists the differences, and sights.py what is not compared.
"""

import os
import shutil
from contextlib import closing

import pytest

from crewapp.documents import pdf, pictures
from crewapp.register.server import audit
from harness.installation import Installation
from tests.station.twins import DIFFERENCES, Twin, difference_of, what_differs

pytestmark = pytest.mark.slow
# 05:30 in India, so that no day passes midnight.
MORNING = 1_767_225_600
PAIRS_IN_A_PART = 25


@pytest.fixture(scope="module")
def fresh_line(seeded_sqlite, tmp_path_factory):
    """Gives the line as it was seeded. Every day has the same app, which keeps its compiled queries and routes."""
    folder = shutil.copytree(seeded_sqlite.folder, tmp_path_factory.mktemp("twins") / "day")
    with closing(Installation(folder)) as line:

        def afresh():
            line.close()
            # The app refuses a database file that has been replaced, so that one is written over in place.
            for path in (one for one in folder.iterdir() if one.name != "crewapp.sqlite"):
                (shutil.rmtree if path.is_dir() else os.remove)(path)
            shutil.copytree(seeded_sqlite.folder, folder, dirs_exist_ok=True)
            if line.folder != folder:
                line.move_to(folder)
            # Who was listening yesterday is kept in the app's memory, and not in its folder.
            line.app.extensions.pop("crewapp.listening", None)
            line.fixed, line.ahead = MORNING, 0
            return line

        yield afresh


@pytest.fixture
def compare(fresh_line, monkeypatch):
    """Gives what is wrong with a seed's pair, or nothing."""
    # A slip's own alarms would push others off a page, which shows only a few.
    monkeypatch.setattr("crewapp.web.api.alarms._MOST_SHOWN", 100)
    # A print is compared as the HTML that its PDF is made from, and a QR by the verdict on its code.
    monkeypatch.setattr(pdf, "render", str.encode)
    monkeypatch.setattr(pictures, "qr_svg", lambda _code: "")
    monkeypatch.setattr(pictures, "qr_data_url", lambda _code: "")

    def work(seed, differs):
        line = fresh_line()
        day = Twin(line, seed, differs=differs)
        try:
            day.work()
        except AssertionError as error:
            return day, [f"  {'the twin' if differs else 'the plain day'} stopped: {error}"]
        with line.opened():
            return day, [f"  the audit: {fault}" for fault in audit.faults(lambda *_done: None)]

    def pair(seed):
        (plain, its_faults), (twin, faults) = work(seed, differs=False), work(seed, differs=True)
        wrong = [*its_faults, *faults, *what_differs(plain, twin)]
        assert wrong or list(plain.seen) == list(twin.seen) != []
        return "\n".join([f"Seed {seed}: {twin.differs}", *wrong, *twin.story]) if wrong else ""

    return pair


@pytest.mark.parametrize(
    "seed",
    [pytest.param(seed, marks=[pytest.mark.full] * (seed >= 3)) for seed in range(len(DIFFERENCES))],
    ids=lambda seed: f"{seed}, {difference_of(seed).name}",
)
def test_a_difference_that_should_not_matter_leaves_nothing_different(compare, seed):
    if wrong := compare(seed):
        pytest.fail(wrong, pytrace=False)


@pytest.mark.long
@pytest.mark.parametrize("first", range(100, 600, PAIRS_IN_A_PART))
def test_nor_does_it_on_many_more_days(compare, first):
    if wrong := list(filter(None, map(compare, range(first, first + PAIRS_IN_A_PART)))):
        pytest.fail("\n\n".join(wrong), pytrace=False)
