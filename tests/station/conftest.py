import pytest

from harness.stations import Station


@pytest.fixture
def station(line):
    """Gives a station. Time then moves only when a test moves it."""
    line.fixed = line.now()
    return lambda code, section="NRL-JTT", has_desk=True: Station(line, code, section, has_desk=has_desk)


@pytest.fixture(params=["pages", "desk"])
def either(request, station):
    """Gives the station under test, which works on the pages in one run and at a desk in the other."""
    return lambda code, section="NRL-JTT": station(code, section, has_desk=request.param == "desk")


@pytest.fixture
def settled(line, crewapp):
    """Syncs these stations and audits the register. Gives the section's state."""

    def settle(*stations):
        for one in (*stations, *stations):
            one.sync()
        result = crewapp("audit", "--data", line.folder, url=line.url)
        assert result.exit_code == 0, result.output
        return line.state(stations[0].section)

    return settle
