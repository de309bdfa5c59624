"""What one system can check for the others: that the pinned wheels exist, and the workflow."""

import os
import subprocess
import sys

from environment import PINNED, ROOT, requirements

PLATFORMS = (
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "x86_64-manylinux_2_35",
)
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


def main() -> int:
    outcomes = [resolves(platform, python) for platform in PLATFORMS for python in PYTHONS]
    linter = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "github-workflows"]
    workflows = map(str, (ROOT / ".github" / "workflows").glob("*.yml"))
    outcomes.append(subprocess.call([*linter, *workflows]) == 0)
    return 0 if all(outcomes) else 1


def resolves(platform: str, python: str) -> bool:
    """uv rather than pip, which reads a dependency's conditions as for the system it runs on."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--quiet", "--no-build"]
    command += ["--constraints", PINNED.name]
    outcome = subprocess.run(
        [*command, "--python-platform", platform, "--python-version", python],
        input="\n".join(requirements("test", "build")),
        env={**os.environ, "MACOSX_DEPLOYMENT_TARGET": "15.0", "UV_PYTHON_DOWNLOADS": "never"},
        cwd=PINNED.parent,
        capture_output=True,
        text=True,
    )
    print(f"{platform}, Python {python}: {outcome.stderr if outcome.returncode else 'all wheels'}")
    return outcome.returncode == 0


if __name__ == "__main__":
    sys.exit(main())
