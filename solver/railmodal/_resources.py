"""Where the installed examples, icons and base map are."""

from importlib.resources import files
from pathlib import Path


def resource_path(*parts: str) -> Path:
    return Path(str(files("railmodal_resources"))).joinpath(*parts)
