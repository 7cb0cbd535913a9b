"""The `crewapp` command."""

import click

from crewapp.cli import cases, importing, railway_rules, records, serving, setup


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="crewapp")
def main() -> None:
    """Breakdown guidance and a ticket register for single railway lines."""


for _command in (
    serving.demo,
    setup.init,
    setup.migrate,
    setup.reset_password,
    serving.serve,
    importing.import_file,
    records.backup,
    records.restore,
    records.audit,
    railway_rules.rules,
    cases.guide,
    cases.replay,
):
    main.add_command(_command)
