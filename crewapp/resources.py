"""Where templates, migrations and built assets are: inside a wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

ASSETS = _ROOT / "static" / "dist"
TEMPLATES = _ROOT / "templates"
MIGRATIONS = _ROOT / "migrations"
HINDI_CATALOGUE = _PACKAGE / "translations" / "hi.po"
