"""`crewapp import`."""

import csv
import io
from pathlib import Path

import click

from crewapp.cli.installation import configured_url, data_option, opened, plain_failures
from crewapp.imports import loading, reading
from crewapp.imports.limits import MAX_BYTES
from crewapp.language import Problem
from crewapp.register.office.columns import TABLES
from crewapp.register.office.station_names import StationNames
from crewapp.rules.terms import Role
from crewapp.typed import as_text


def _print_rows(read: reading.Reading) -> None:
    columns, text = TABLES[read.table], io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(column.name for column in columns)
    writer.writerows(
        [as_text(row.get(column.name, column.default)) for column in columns] for row in read.rows.values()
    )
    click.echo(text.getvalue().encode(), nl=False)


def _report(faults: dict[int, Problem], skip_bad: bool) -> None:
    for number, fault in faults.items():
        click.echo(f"Row {number}: {fault.text('en')}", err=True)
    if faults and not skip_bad:
        raise click.ClickException(
            f"{len(faults)} bad row(s), so nothing is imported. Mend them, or add --skip-bad-rows."
        )


@click.command("import")
@data_option()
@click.argument("table", type=click.Choice(list(TABLES)))
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Print the rows as understood. Needs no database.")
@click.option("--skip-bad-rows", "skip_bad", is_flag=True, help="Import the good rows, and name the others.")
@click.option("--encoding", help="The code page of a CSV file that is not Unicode, such as cp1250.")
@click.option(
    "--role",
    "roles",
    type=(str, click.Choice([role.value for role in Role])),
    multiple=True,
    metavar="DESIGNATION ROLE",
    help="The role for a designation that is not known.",
)
@click.option(
    "--column",
    "columns",
    type=(str, str),
    multiple=True,
    metavar="HEADING COLUMN",
    help='The column that a heading stands for, or "" to leave it out.',
)
def import_file(
    folder: Path,
    table: str,
    file: Path,
    dry_run: bool,
    skip_bad: bool,
    encoding: str | None,
    roles: tuple[tuple[str, str], ...],
    columns: tuple[tuple[str, str], ...] = (),
) -> None:
    """Import stations, sections or people from a CSV, XLSX, XLS or ODS file."""
    names = [column.name for column in TABLES[table]]
    if unknown := [name for _heading, name in columns if name and name not in names]:
        raise click.UsageError(f"--column: {unknown[0]} is not one of {', '.join(names)}.")
    stations = None
    if not dry_run:
        with opened(folder, configured_url()):
            stations = StationNames()
    with plain_failures(), file.open("rb") as opened_file:
        content = opened_file.read(MAX_BYTES + 1)
        try:
            read = reading.read(table, content, encoding, dict(roles), dict(columns), stations=stations)
        except reading.UnclearHeader as unclear:
            raise click.ClickException(
                f"{unclear}\nSay which is which with --column HEADING COLUMN. "
                f"The headings seem to be: {' | '.join(unclear.headings) or 'none'}"
            ) from None
    for remark in read.remarks:
        click.echo(remark, err=True)
    if dry_run:
        _print_rows(read)
        _report(read.faults, skip_bad)
        return
    with opened(folder, configured_url()):
        loaded = loading.load(read, None, skip_bad=skip_bad)
    _report(loaded.faults, loaded.saved)
    for remark in loaded.remarks:
        click.echo(remark, err=True)
    for change in loaded.changes:
        if change.revoked_phones:
            click.echo(
                f"{change.key} has a new role or station, so {change.revoked_phones} phone(s) are revoked.",
                err=True,
            )
    counts = loaded.counts
    click.echo(
        f"{counts['added']} added, {counts['changed']} changed, {counts['unchanged']} unchanged, {len(loaded.faults)} skipped."
    )
    if loaded.faults and not skip_bad:
        raise click.ClickException("The rows named above could not be saved. Import the file again.")
