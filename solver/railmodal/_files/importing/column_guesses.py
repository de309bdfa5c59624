"""Which of a file's columns is which of the table's, by its header or by what it holds."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from ..._scenario import DETOUR, Column, Scenario
from ..headers import match_headers, table_columns
from ..words import RAIL_WORDS, UNLIKE, WORDS, header_words, is_number, is_year
from .frame import Frame, key_of, keys
from .matrix import MATRIX_CELL, MATRIX_HEADING, MATRIX_SIDE, MATRIX_TITLE, MATRIX_WORDS
from .recipe import AMOUNTS, Constant, FromColumn, MadeUpId, OnTheMap, Recipe, Source
from .reshaping import SHARE_WORDS
from .spotting import amount_by
from .steps import Compute, Split, Stack, Step

_ENDS = {"tracks": ("from", "to"), "demand": ("origin", "destination")}


def by_header(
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
        free = [h for h in free if UNLIKE.get(column.name, set()).isdisjoint(header_words(h))]
        if column.name in WORDS and (header := guess_header(free, column.name)):
            # Of qty.1 and qty.2, either may be one mode's or one year's.
            twins = [h for h in free if re.sub(r"\d+", "", h) == re.sub(r"\d+", "", header)]
            if column.name != "tonnes" or len(twins) == 1:
                found.setdefault(column.name, header)
    return {name: FromColumn(header) for name, header in found.items()}


def by_content(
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


def of_matrix(
    frame: Frame, found: dict[str, Source], empty: bool, transposed: bool
) -> dict[str, Source]:
    words = set() if empty else set(header_words(frame.title))
    name = next((name for name, own in MATRIX_WORDS.items() if own & words), "tonnes")
    sources: dict[str, Source] = {name: FromColumn(MATRIX_CELL)}
    side, top = reversed(_ENDS["demand"]) if transposed else _ENDS["demand"]
    sources |= {side: FromColumn(MATRIX_SIDE), top: FromColumn(MATRIX_HEADING)}
    labels = frame.headers[: frame.headers.index(MATRIX_SIDE)]
    if MATRIX_TITLE in frame.headers:
        labels = [MATRIX_TITLE]
    if "product" in found or (
        len(labels) == 1 and not all(map(is_year, frame.distinct(labels[0])))
    ):
        sources["product"] = found.get("product") or FromColumn(labels[0])
    return sources


def fallbacks(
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
    found = by_header(table_columns(recipe.table), made)
    if isinstance(step, Stack) and recipe.table == "demand":
        sources |= zip(("product", "tonnes"), map(FromColumn, made), strict=False)
    elif isinstance(step, Split) and len(made) == 2 and recipe.table in _ENDS:
        found = dict(zip(_ENDS[recipe.table], map(FromColumn, made), strict=True)) | found
    return replace(recipe, sources=found | sources)


def guess_header(headers: Sequence[str], *names: str) -> str:
    """Among those of a key or a table of roads, the one that holds such a column or word."""
    words = [word for name in names for word in WORDS.get(name, [name])]
    return next((h for word in words for h in headers if word in header_words(h)), "")


def best_header(frame: Frame, wanted: Collection[str]) -> str:
    """The column that holds the most of these keys."""
    return max(frame.headers[:50], key=lambda h: len(set(keys(frame.column(h))) & set(wanted)))
