"""An import's recipe is kept with the project, so that next year's file is one click."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..._stored_import import StoredImport
from ..headers import TABLE_NAMES
from ..json_values import from_json, to_json
from ..sheet import NO_HEADER, Sheet
from ..words import RAIL_WORDS, ROAD_WORDS, header_words, is_year, likely_header
from .recipe import FromColumn, Recipe

_MOST_KEPT = 50


@dataclass(frozen=True)
class Recalled:
    recipe: Recipe
    stored: StoredImport
    new_headers: list[str]
    """Those that the file did not have then, such as a later year."""


def remembered(
    kept: Sequence[StoredImport], file: str, sheet: Sheet, recipe: Recipe
) -> tuple[StoredImport, ...]:
    """The latest first. It replaces the one of the same sheet and table."""
    new = StoredImport(
        file=file,
        sheet=sheet.name,
        table=recipe.table,
        headers=tuple(sheet.headers(recipe.header_row)),
        separator=sheet.separator,
        recipe=json.dumps(to_json(recipe), ensure_ascii=False),
    )
    others = [old for old in kept if not (_same_name(old, file, sheet) and old.table == new.table)]
    return (new, *others)[:_MOST_KEPT]


def recall(
    kept: Sequence[StoredImport], file: str, sheet: Sheet, table: str | None
) -> Recalled | None:
    """By the headers. Matrices and tables with no header look alike, so there the name counts."""
    for stored in sorted(
        kept, key=lambda old: (old.sheet != sheet.name, not _same_name(old, file, sheet))
    ):
        recipe, named = _recipe(stored), _same_name(stored, file, sheet)
        if recipe is None or table not in (None, recipe.table):
            continue
        # A title may have grown by a line.
        row = NO_HEADER if recipe.header_row == NO_HEADER else likely_header(sheet)
        for header_row in (recipe.header_row, row):
            headers = sheet.headers(header_row)
            new = [header for header in headers if header not in stored.headers]
            if recipe.matrix:
                fits = named and 2 * len(new) < len(headers)
            else:
                whole = all(h in headers for h in stored.headers if not is_year(h))
                fits = whole and (named or (header_row != NO_HEADER and all(map(is_year, new))))
            # Another file with the same columns may hold other figures, and must not replace these.
            if fits and (named or _modes(stored.file) == _modes(file)):
                mode = "update" if recipe.mode == "replace" and not named else recipe.mode
                recipe = replace(_with_latest_year(recipe, stored, new), mode=mode)
                return Recalled(replace(recipe, header_row=header_row), stored, new)
    return None


def remembered_separator(kept: Sequence[StoredImport], file: str, sheet: Sheet) -> str:
    return next((old.separator for old in kept if _same_name(old, file, sheet)), sheet.separator)


def _modes(file: str) -> set[str]:
    return set(header_words(file)) & (RAIL_WORDS | ROAD_WORDS)


def _with_latest_year(recipe: Recipe, stored: StoredImport, new: list[str]) -> Recipe:
    """What was taken from the latest year's column then is taken from the latest now."""
    then = max(filter(is_year, stored.headers), default="")
    now = max([then, *filter(is_year, new)])
    sources = {
        name: replace(own, header=now)
        if isinstance(own, FromColumn) and own.header == then
        else own
        for name, own in recipe.sources.items()
    }
    return replace(recipe, sources=sources)


def _recipe(stored: StoredImport) -> Recipe | None:
    try:
        recipe: Recipe = from_json(Recipe, json.loads(stored.recipe))
    except (ValueError, RecursionError):  # A mapping of a later version is kept, but not used.
        return None
    sound = isinstance(recipe.header_row, int) and recipe.header_row >= NO_HEADER
    return recipe if sound and recipe.table in TABLE_NAMES else None


def _same_name(stored: StoredImport, file: str, sheet: Sheet) -> bool:
    """But for a year, or the number that a download adds."""

    def plain(name: str) -> str:
        return re.sub(r"(19|20)\d\d|\(\d+\)|[\W_]", "", name.casefold())

    return (plain(stored.file), plain(stored.sheet)) == (plain(file), plain(sheet.name))
