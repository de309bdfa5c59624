"""How a file was imported, as a project keeps it."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class StoredImport:
    file: str
    """Its name, with no folder."""
    sheet: str
    table: str
    headers: tuple[str, ...]
    separator: str
    recipe: str
    """As JSON text, so that one that cannot be read keeps no project from opening."""
