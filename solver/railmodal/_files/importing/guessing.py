"""A first recipe for a sheet, which the planner sees and corrects before anything is imported."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..._scenario import Column, Scenario
from ..headers import (
    SETTINGS,
    TABLE_NAMES,
    expected_names,
    match_headers,
    table_columns,
    table_named,
)
from ..sheet import NO_HEADER, Sheet
from ..units import words_of
from ..words import RAIL_WORDS, ROAD_WORDS, header_words, lacks_header, likely_header
from .column_guesses import by_content, by_header, fallbacks, of_matrix
from .frame import Frame, key_of, keys
from .matrix import is_transposed, matrix_row
from .preparing import place_keys, prepare
from .recipe import Constant, FromColumn, Question, Recipe, can_add
from .reshaping import SHARE_WORDS
from .spotting import proposals
from .spreading import is_one_way
from .steps import Mirror, Split, SplitPosition

_SAMPLE_ROWS = 3000


def guess_sheet(sheets: Sequence[Sheet], table: str | None, scenario: Scenario) -> int:
    """The place of the sheet that looks most like the table, or like any table."""
    tables = [table] if table else TABLE_NAMES[1:]
    named = [place for place, sheet in enumerate(sheets) if table_named(sheet.name) in tables]
    fits = [max(_fits(sheet, tables, scenario).values()) for sheet in sheets]
    return named[0] if named else fits.index(max(fits))


def guess_table(sheet: Sheet, scenario: Scenario) -> str:
    named, fits = table_named(sheet.name), _fits(sheet, TABLE_NAMES[1:], scenario)
    # Other models call the ends of their links zones, and a network has to come first.
    if named and (named != "zones" or scenario.nodes or "id" in sheet.headers(0)):
        return named
    zonal = scenario.tracks and {"zone", "zones", "regions"} & set(header_words(sheet.name))
    fits["zones"] = fits["nodes"] + (1 if zonal else -1)
    return max(fits, key=fits.__getitem__)


def guess_recipe(
    sheet: Sheet,
    scenario: Scenario,
    table: str,
    header_row: int | None = None,
    matrix: bool | None = None,
) -> Recipe:
    columns, places = table_columns(table), place_keys(scenario)
    row = likely_header(sheet, expected_names(columns)) if header_row is None else header_row
    if matrix is None:
        headings = matrix_row(sheet, row, places) if table == "demand" else None
        row, matrix = (row, False) if headings is None else (headings, True)
    if header_row is None and not matrix and table != SETTINGS and lacks_header(sheet, row):
        row = NO_HEADER
    empty = table != SETTINGS and not scenario.rows(table)
    recipe = Recipe(
        table=table, header_row=row, matrix=matrix, mode="replace" if empty else "update"
    )
    sample = sheet if matrix else replace(sheet, rows=sheet.rows[: row + _SAMPLE_ROWS])
    frame = prepare(sample, recipe, scenario, {})
    exact = match_headers(columns, frame.headers).values()
    native = all(column in exact for column in columns if column.required)
    sources = by_header(columns, frame.headers, loosely=not native)
    if matrix:
        sources = of_matrix(frame, sources, empty, is_transposed(sheet, row))
    elif proposed := list(proposals(frame, table, sources, scenario, places)):
        recipe = replace(recipe, steps=tuple(step for step, _ in proposed))
        packed = {step.header for step in recipe.steps if isinstance(step, Split | SplitPosition)}
        frame = prepare(sample, recipe, scenario, {})
        sources = by_header(columns, [h for h in frame.headers if h not in packed], not native)
        sources |= {name: source for _, own in proposed for name, source in own.items()}
    if not native and not matrix:
        sources = by_content(frame, table, places, sources)
    ids = sources.get("id")
    known = isinstance(ids, FromColumn) and keys(frame.column(ids.header)).isin(places).any()
    if table == "nodes" and not known:  # It must not overwrite the kinds that are there.
        sources.setdefault("kind", Constant("terminal"))
    recipe = replace(
        recipe,
        sources=fallbacks(scenario, table, sources, empty) | sources,
        adding=tuple(c.name for c in columns if can_add(c) and _is_unused(scenario, c)),
        # A place's country helps to find its position.
        keep_other_columns=(native and not recipe.steps) or table in ("nodes", "zones"),
    )
    return _with_questions(_with_folding(recipe, frame), frame, empty)


def answered(recipe: Recipe, question: Question, answer: str) -> Recipe:
    recipe = replace(recipe, questions=tuple(q for q in recipe.questions if q != question))
    if answer in ("same", "half"):
        return replace(recipe, steps=(*recipe.steps, Mirror(halve=answer == "half")))
    if answer == "add" and (rail := recipe.sources.get("observed_rail_t")):
        return replace(recipe, mode="add", sources={**recipe.sources, "tonnes": rail})
    return recipe


def _fits(sheet: Sheet, tables: Sequence[str], scenario: Scenario) -> dict[str, float]:
    row, places, fits = likely_header(sheet), place_keys(scenario), {}
    headers = sheet.headers(row)
    for table in tables:
        found = by_header(table_columns(table), headers)
        lacking = [c for c in table_columns(table) if c.required and c.name not in found]
        fits[table] = len(found) - len(lacking) / 2
    if "demand" in fits and matrix_row(sheet, row, places) is not None:
        fits["demand"] = 4
    elif "demand" in fits and any("\\" in header for header in headers):  # Eurostat's
        fits["demand"] = 3
    elif "tracks" in fits and max(fits.values()) < 1.5 and sheet.rows:
        first = sum(key_of(cell) in places for cell in sheet.rows[row])
        linked = {"link", "links", "edges", "arcs"} & set(header_words(sheet.name))
        if linked or first > 1:
            fits["demand" if scenario.tracks and not linked else "tracks"] = 1.5
    return {table: fit for table, fit in fits.items() if table in tables} or {tables[0]: 0}


def _is_unused(scenario: Scenario, column: Column) -> bool:
    """Then an unknown id is no slip. A new project has a product, but no demand for it."""
    if column.refers_to == ("products",) and not scenario.demand:
        return True
    return not any(map(scenario.rows, column.refers_to))


def _with_folding(recipe: Recipe, frame: Frame) -> Recipe:
    """If rows between the same two nodes differ only in their direction or gauge."""
    ends = [recipe.header_of("from"), recipe.header_of("to")]
    if recipe.table != "tracks" or not all(ends):
        return recipe
    gauges = [header for header in [recipe.header_of("gauges")] if header]
    rows = list(zip(*(keys(frame.column(header)) for header in [*ends, *gauges]), strict=True))
    pairs = Counter(frozenset(row[:2]) for row in rows)
    folding = len(set(rows)) == len(rows) > len(pairs)
    return replace(recipe, repeats="fold") if folding else recipe


def _with_questions(recipe: Recipe, frame: Frame, empty: bool) -> Recipe:
    if recipe.table != "demand":
        return recipe
    sources, questions = dict(recipe.sources), list[Question]()
    said = " ".join(words_of(f"{frame.title} {recipe.header_of('tonnes')}"))
    has_ends = recipe.header_of("origin") and recipe.header_of("destination")
    if (has_ends and "both directions" in said) or (recipe.matrix and is_one_way(frame, recipe)):
        questions.append("one_way")
    words = set(header_words(f"{frame.title} {recipe.header_of('observed_rail_t')}"))
    by_rail = words & RAIL_WORDS and not words & (ROAD_WORDS | SHARE_WORDS)
    if by_rail and not empty and "tonnes" in sources and "observed_rail_t" not in sources:
        sources["observed_rail_t"] = sources.pop("tonnes")
        sources = {name: own for name, own in sources.items() if own != Constant("")}
    if by_rail and not empty and "tonnes" not in sources and "observed" not in words:
        questions.append("rail_only")
    return replace(recipe, sources=sources, questions=tuple(questions))
