"""`crewapp rules`: a railway's own rules. Only `use` needs an installation."""

from pathlib import Path

import click

from crewapp.cli.installation import configured_url, data_option, opened
from crewapp.register.office import editions
from crewapp.rules.procedure.changes import changes
from crewapp.rules.railway import (
    BUNDLED,
    DEFAULT,
    SIZE_LIMIT,
    Railway,
    UnusableRailway,
    Words,
    bundled,
    read_railway,
)
from crewapp.rules.railway.places import PLACES
from crewapp.rules.terms import LABELS


def _say(text: str, *, err: bool = False) -> None:
    """As UTF-8, whatever the console's own encoding is."""
    click.echo(text.encode(errors="replace"), err=err)


def railway_named(name_or_file: str) -> Railway:
    """Names each fault on standard error, and exits with 1."""
    if name_or_file in BUNDLED:
        return bundled(name_or_file)
    try:
        with open(name_or_file, "rb") as file:
            return read_railway(file.read(SIZE_LIMIT + 1))
    except OSError as error:
        faults = [f"{error.strerror}. Give a file, or one of {', '.join(BUNDLED)}."]
    except UnusableRailway as unusable:
        faults = [str(problem) for problem in unusable.problems]
    _say("\n".join(f"{name_or_file}: {fault}" for fault in faults), err=True)
    raise SystemExit(1)


@click.group()
def rules() -> None:
    """List, export, check and use a railway's own rules."""


@rules.command("list")
def list_bundled() -> None:
    """The files that come with crewapp."""
    for name in BUNDLED:
        _say(f"{name:<15}{bundled(name).title('en')}{' (the default)' * (name == DEFAULT)}")


@rules.command()
def places() -> None:
    """The places in the procedure that a file may give words for."""
    for name, about in PLACES.items():
        _say(f"{name:<26}{about}")


@rules.command()
@click.argument("name")
def export(name: str) -> None:
    """Write a bundled file to standard output, to begin your own from."""
    if name not in BUNDLED:
        raise click.ClickException(f"{name} is not one of {', '.join(BUNDLED)}.")
    _say(bundled(name).toml.removesuffix("\n"))


@rules.command()
@click.argument("file")
def check(file: str) -> None:
    """Name each fault in a file, and exit with 1 if it has any."""
    _say(f"{file}: no fault found in {railway_named(file).title('en')}.")


def _told(words: Words | None) -> str:
    return f"{words.text.en} [{words.cites.en}]" if words else "nothing"


@rules.command()
@data_option()
@click.argument("name_or_file")
def use(folder: Path, name_or_file: str) -> None:
    """Put a bundled file, or your own, into use. Every earlier edition is kept."""
    railway = railway_named(name_or_file)
    with opened(folder, configured_url()):
        before = editions.current()
        if not editions.adopt(railway, by=""):
            _say(f"Already in use: {railway.title('en')}.")
            return
    for reader, changed in changes(before, railway).items():
        for change in changed:
            _say(
                f"{LABELS[reader]}: {change.subject}\n  was: {_told(change.before)}\n  now: {_told(change.after)}"
            )
    _say(f"Now in use: {railway.title('en')}. Each phone takes it when it next has a network.")
