"""The columns that an administrator has chosen for headings, kept for his next file."""

import json
import re
from collections.abc import Mapping

from crewapp.imports.headings import columns_of
from crewapp.register.line import log
from crewapp.register.office import directory

_MOST_KEPT = 200


def remembered(table: str) -> dict[str, str]:
    return dict(json.loads(directory.setting(f"columns:{table}") or "{}"))


def chosen_among(table: str, headings: Mapping[str, str]) -> dict[str, str]:
    """Those that were not read as they would be unasked. A column that is known only by its position is left out."""
    named = {heading: name for heading, name in headings.items() if not re.search(r"#\d+$", heading)}
    unasked = columns_of(table, list(named), {})
    return {heading: name for heading, name in named.items() if name != unasked.get(heading, "")}


def remember(table: str, headings: Mapping[str, str]) -> None:
    """`headings` has what each of a saved file's headings was read as."""
    earlier = remembered(table)
    kept = {heading: name for heading, name in earlier.items() if heading not in headings}
    kept = dict([*kept.items(), *chosen_among(table, headings).items()][-_MOST_KEPT:])
    if kept != earlier:
        log.transact(lambda: directory.set_setting(f"columns:{table}", json.dumps(kept)))
