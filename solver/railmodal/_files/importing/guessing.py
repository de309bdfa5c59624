"""A first recipe for a sheet, which the planner sees and corrects before anything is imported."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from ..._scenario import DETOUR, Column, Scenario
from ..headers import (
    SETTINGS,
    TABLE_NAMES,
    expected_names,
    match_headers,
    table_columns,
    table_named,
)
from ..sheet import NO_HEADER, Sheet
from ..words import (
    RAIL_WORDS,
    ROAD_WORDS,
    WORDS,
    header_words,
    is_number,
    is_year,
    lacks_header,
    likely_header,
)
from .frame import Frame, key_of, keys
from .matrix import MATRIX_CELL, MATRIX_HEADING, MATRIX_SIDE, MATRIX_TITLE, matrix_row
from .preparing import place_keys, prepare
from .recipe import (
    AMOUNTS,
    Constant,
    FromColumn,
    MadeUpId,
    OnTheMap,
    Question,
    Recipe,
    Source,
    can_add,
)
from .reshaping import SHARE_WORDS
from .spotting import amount_by, proposals
from .spreading import is_one_way
from .steps import Compute, Mirror, Split, SplitPosition, Stack, Step

_SAMPLE_ROWS = 3000
_ENDS = {"tracks": ("from", "to"), "demand": ("origin", "destination")}
_MATRIX_WORDS = {
    "road_km": {"distance", "distances", "km", "miles"},
    "road_price": {"price", "prices", "cost", "costs"},
    "road_hours": {"time", "times", "hours", "minutes"},
}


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
    sources = _by_header(columns, frame.headers, loosely=not native)
    if matrix:
        sources = _of_matrix(frame, sources, empty)
    elif proposed := list(proposals(frame, table, sources, scenario, places)):
        recipe = replace(recipe, steps=tuple(step for step, _ in proposed))
        packed = {step.header for step in recipe.steps if isinstance(step, Split | SplitPosition)}
        frame = prepare(sample, recipe, scenario, {})
        sources = _by_header(columns, [h for h in frame.headers if h not in packed], not native)
        sources |= {name: source for _, own in proposed for name, source in own.items()}
    if not native and not matrix:
        sources = _by_content(frame, table, places, sources)
    ids = sources.get("id")
    known = isinstance(ids, FromColumn) and keys(frame.column(ids.header)).isin(places).any()
    if table == "nodes" and not known:  # It must not overwrite the kinds that are there.
        sources.setdefault("kind", Constant("terminal"))
    recipe = replace(
        recipe,
        sources=_fallbacks(scenario, table, sources, empty) | sources,
        adding=tuple(c.name for c in columns if can_add(c) and _is_unused(scenario, c)),
        # A place's country helps to find its position.
        keep_other_columns=(native and not recipe.steps) or table in ("nodes", "zones"),
    )
    return _with_questions(_with_folding(recipe, frame), frame, empty)


def following_step(recipe: Recipe, step: Step, made: Sequence[str]) -> Recipe:
    """The columns that a new step has ``made`` go where the planner will want them."""
    sources = dict(recipe.sources)
    if isinstance(step, Compute) and made:
        for name, source in recipe.sources.items():
            if isinstance(source, FromColumn) and source.header == step.left:
                rail_share = step.operation == "/" and SHARE_WORDS & set(header_words(step.right))
                if name in AMOUNTS and rail_share:
                    sources["observed_rail_t"], name = source, "tonnes"
                sources[name] = replace(source, header=made[0])
        return replace(recipe, sources=sources)
    found = _by_header(table_columns(recipe.table), made)
    if isinstance(step, Stack) and recipe.table == "demand":
        sources |= zip(("product", "tonnes"), map(FromColumn, made), strict=False)
    elif isinstance(step, Split) and len(made) == 2 and recipe.table in _ENDS:
        found = dict(zip(_ENDS[recipe.table], map(FromColumn, made), strict=True)) | found
    return replace(recipe, sources=found | sources)


def best_header(frame: Frame, wanted: Collection[str]) -> str:
    """The column that holds the most of these keys."""
    return max(frame.headers[:50], key=lambda h: len(set(keys(frame.column(h))) & set(wanted)))


def guess_header(headers: Sequence[str], *names: str) -> str:
    """Among those of a key or a table of roads, the one that holds such a column or word."""
    words = [word for name in names for word in WORDS.get(name, [name])]
    return next((h for word in words for h in headers if word in header_words(h)), "")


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
        found = _by_header(table_columns(table), headers)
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


def _by_header(
    columns: Sequence[Column], headers: Sequence[str], loosely: bool = True
) -> dict[str, Source]:
    matched = match_headers(columns, headers, converting=True)
    found = {column.name: headers[index] for index, column in matched.items()}
    if loosely and any(column.name == "observed_rail_t" for column in columns):
        free = [header for header in headers if header not in found.values()]
        if rail := amount_by(RAIL_WORDS, free):
            found.setdefault("observed_rail_t", rail)
    # 'from_node_id' is an end before it is an id.
    for column in sorted(columns, key=lambda own: own.name in ("id", "name")) if loosely else ():
        free = [header for header in headers if header not in found.values()]
        if column.name in WORDS and (header := guess_header(free, column.name)):
            # Of qty.1 and qty.2, either may be one mode's or one year's.
            twins = [h for h in free if re.sub(r"\d+", "", h) == re.sub(r"\d+", "", header)]
            if column.name != "tonnes" or len(twins) == 1:
                found.setdefault(column.name, header)
    return {name: FromColumn(header) for name, header in found.items()}


def _of_matrix(frame: Frame, found: dict[str, Source], empty: bool) -> dict[str, Source]:
    words = set() if empty else set(header_words(frame.title))
    name = next((name for name, own in _MATRIX_WORDS.items() if own & words), "tonnes")
    sources: dict[str, Source] = {name: FromColumn(MATRIX_CELL)}
    sources |= {"origin": FromColumn(MATRIX_SIDE), "destination": FromColumn(MATRIX_HEADING)}
    labels = frame.headers[: frame.headers.index(MATRIX_SIDE)]
    if MATRIX_TITLE in frame.headers:
        labels = [MATRIX_TITLE]
    if "product" in found or (
        len(labels) == 1 and not all(map(is_year, frame.distinct(labels[0])))
    ):
        sources["product"] = found.get("product") or FromColumn(labels[0])
    return sources


def _by_content(
    frame: Frame, table: str, places: set[str], found: dict[str, Source]
) -> dict[str, Source]:
    """For headers that say nothing, or are not there."""
    sources, taken = dict(found), {s.header for s in found.values() if isinstance(s, FromColumn)}
    texts = {h: [*filter(None, frame.distinct(h))] for h in frame.headers[:200] if h not in taken}
    texts = {header: own for header, own in texts.items() if own}
    figures = [h for h, own in texts.items() if 2 * sum(map(is_number, own)) > len(own)]
    words = [header for header in texts if header not in figures]
    nameless = all(header.startswith("column ") for header in frame.headers)

    def take(name: str, candidates: Sequence[str]) -> None:
        free = [header for header in candidates if header not in taken]
        if name not in sources and free:
            sources[name] = FromColumn(free[0])
            taken.add(free[0])

    placed = [h for h, own in texts.items() if 2 * sum(key_of(t) in places for t in own) > len(own)]
    for end in _ENDS.get(table, ()):
        take(end, ["geo"] if "geo" in texts else placed or ((words or figures) if nameless else []))
    # A column of a few numbers that repeat is a class or a count of tracks.
    varied = (
        [h for h in figures if 2 * len(texts[h]) > min(len(frame.data), 60)] if nameless else []
    )
    if table == "tracks":
        take("length_km", varied)
    elif table == "demand":
        take("product", [header for header in words if nameless and header not in placed])
        years = sorted(filter(is_year, texts), reverse=True)
        if "observed_rail_t" not in sources:
            take("tonnes", years or varied)
    elif table in ("nodes", "zones"):
        if "id" not in sources and "name" in sources:
            sources["id"] = sources.pop("name")
        take("id", list(texts)[:1])
        if isinstance(lat := sources.get("lat"), FromColumn):  # Its neighbour, however misspelt.
            take(
                "lon",
                [h for h in frame.headers[frame.headers.index(lat.header) :][:2] if h in figures],
            )
    return sources


def _fallbacks(
    scenario: Scenario, table: str, sources: dict[str, Source], empty: bool
) -> dict[str, Source]:
    if table == "tracks":
        placed = "shape" in sources or any(node.lon is not None for node in scenario.nodes)
        length = {"length_km": OnTheMap(1 if "shape" in sources else DETOUR)} if placed else {}
        return {"id": MadeUpId(), **length}
    if table == "demand" and (empty or ("tonnes" in sources and len(scenario.products) < 2)):
        only = [product.id for product in scenario.products] or ["goods"]
        return {"product": Constant(only[0] if len(only) == 1 else "")}
    if table == "demand" and "tonnes" in sources:
        return {"product": Constant("")}
    return {"id": MadeUpId()} if table == "routes" else {}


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
    if recipe.matrix and is_one_way(frame, recipe):
        questions.append("one_way")
    words = set(header_words(f"{frame.title} {recipe.header_of('observed_rail_t')}"))
    by_rail = words & RAIL_WORDS and not words & (ROAD_WORDS | SHARE_WORDS)
    if by_rail and not empty and "tonnes" in sources and "observed_rail_t" not in sources:
        sources["observed_rail_t"] = sources.pop("tonnes")
        sources = {name: own for name, own in sources.items() if own != Constant("")}
    if by_rail and not empty and "tonnes" not in sources and "observed" not in words:
        questions.append("rail_only")
    return replace(recipe, sources=sources, questions=tuple(questions))
