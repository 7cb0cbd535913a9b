"""The lock files in requirements/ agree with pyproject.toml and with each other. `make lock` mends them."""

import io
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from crewapp.web.desk_files import python_zip
from scripts.lock import LOCKS, heading, wanted


def pins(lock):
    lines = (LOCKS / f"{lock}.txt").read_text().splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]


def versions(lock):
    return {(pin.name, str(pin.specifier).removeprefix("==")) for pin in pins(lock)}


@pytest.mark.parametrize("lock", wanted())
def test_a_lock_was_made_from_todays_requirements_and_meets_them(lock):
    assert (LOCKS / f"{lock}.txt").read_text().startswith(heading(wanted()[lock])), "Run: make lock"
    for needed in map(Requirement, wanted()[lock]):
        locked = [version for name, version in versions(lock) if name == canonicalize_name(needed.name)]
        assert locked, needed
        assert all(version in needed.specifier for version in locked), needed


@pytest.mark.parametrize("lock", wanted())
def test_a_lock_holds_only_exact_versions_and_no_address(lock):
    assert [str(pin) for pin in pins(lock) if [one.operator for one in pin.specifier] != ["=="]] == []
    assert "/" not in (LOCKS / f"{lock}.txt").read_text()


def test_a_server_gets_the_versions_that_the_tests_run_with():
    assert versions("product") <= versions("postgresql") <= versions("dev")
    assert versions("build") <= versions("dev")


def test_each_library_that_a_desk_is_sent_has_one_version_however_crewapp_is_installed():
    folders = {name.split("/")[0] for name in zipfile.ZipFile(io.BytesIO(python_zip()[1])).namelist()}
    exact = {requirement.partition("==")[0] for requirement in wanted()["product"] if "==" in requirement}
    assert folders - {"crewapp", "templates"} == exact
