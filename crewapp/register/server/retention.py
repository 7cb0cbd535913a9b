"""Which backups are kept: the newest 24, and the last of each of 30 days and of 12 months."""

from pathlib import Path

from crewapp.clock import in_india

_NAMES = f"crewapp-{'[0-9]' * 8}-{'[0-9]' * 6}.zip"
# Backups of one period have names that begin alike. Each beginning, and how many such periods are kept.
_PERIODS = {"crewapp-YYYYMMDD-HHMMSS": 24, "crewapp-YYYYMMDD": 30, "crewapp-YYYYMM": 12}


def name_at(seconds: int) -> str:
    return f"crewapp-{in_india(seconds):%Y%m%d-%H%M%S}.zip"


def prune(just_made: Path) -> list[Path]:
    """Removes the others in its folder, and returns them. Only files that `name_at` could have named are touched."""
    backups, kept = sorted(just_made.parent.glob(_NAMES)), {just_made}
    for beginning, count in _PERIODS.items():
        last_of_each = {path.name[: len(beginning)]: path for path in backups}
        kept.update(list(last_of_each.values())[-count:])
    removed = [path for path in backups if path not in kept]
    for path in removed:
        path.unlink()
    return removed
