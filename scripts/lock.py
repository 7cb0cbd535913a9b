"""Writes the lock files in requirements/ from pyproject.toml. `make lock` runs it, and its arguments go to uv."""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOCKS = ROOT / "requirements"


def wanted() -> dict[str, list[str]]:
    """What each lock file must satisfy, by its name. `dev` comes before those that take their versions from it."""
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())
    product, extras = declared["project"]["dependencies"], declared["project"]["optional-dependencies"]
    postgresql, build = product + extras["postgresql"], declared["build-system"]["requires"]
    tools = [tool for tool in extras["dev"] if tool != "crewapp[postgresql]"]
    return {
        "dev": postgresql + build + tools,
        "product": product,
        "postgresql": postgresql,
        "build": build,
        "cose": declared["dependency-groups"]["cose"],
    }


def heading(requirements: list[str]) -> str:
    """Records what a lock was made from, so that a test needs no network to see that it is out of date."""
    return f"# Written by `make lock`. Do not edit.\n# From: {' '.join(sorted(set(requirements)))}\n"


def main(options: list[str]) -> None:
    compiling = [sys.executable, "-m", "uv", "pip", "compile", "-", "--quiet", "--system-certs"]
    compiling += ["--universal", "--python-version", "3.11", "--no-header", "--no-annotate", *options]
    for name, requirements in wanted().items():
        path = LOCKS / f"{name}.txt"
        same_versions = [] if name in ("dev", "cose") else ["--constraints", str(LOCKS / "dev.txt")]
        subprocess.run(
            [*compiling, *same_versions, "--output-file", str(path)],
            input="\n".join(requirements),
            text=True,
            check=True,
        )
        path.write_text(heading(requirements) + path.read_text())


if __name__ == "__main__":
    main(sys.argv[1:])
