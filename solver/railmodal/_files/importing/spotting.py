"""Recognises the shapes that files come in, and proposes the step for each."""

import re
from collections.abc import Iterator

from ..._scenario import Scenario
from ..gis import gauge_names
from ..headers import match_headers, table_columns
from ..words import KINDS, RAIL_WORDS, ROAD_WORDS, WORDS, header_words, is_number
from .frame import Frame, key_of
from .matrix import without_unit
from .recipe import FromColumn, Source
from .reshaping import (
    FLAGGED,
    SHARE_WORDS,
    STACKED_CELL,
    STACKED_HEADING,
    angles,
    computed_name,
)
from .steps import Compute, DropFlags, MapValues, Split, SplitPosition, Stack, Step

Proposal = tuple[Step, dict[str, Source]]
"""A step, and the sources that follow from it."""

_PAIR_MARKS = ("->", "→", ">", " - ", "–", "-", "/", "_", ";", ":")
_PAIR_WORDS = {"link", "section", "od", "pair", "relation", "arc", "edge", "track", "strecke"}
_POSITION_WORDS = {"position", "coordinates", "coordinate", "coords", "location", "geo", "gps"}
_UNITS = (" m", " s", " d")
"""Flags too, but only in Eurostat's own files."""
_OTHER_MODES = {"water", "waterway", "iww", "barge", "sea", "ship", "air", "pipeline"}
_MEASURES = {"cost", "price", "km", "distance", "length", "time", "hours", "duration", "tkm"}


def proposals(
    frame: Frame, table: str, sources: dict[str, Source], scenario: Scenario, places: set[str]
) -> Iterator[Proposal]:
    """``sources`` are those that the headers alone suggest."""
    samples = {h: [text for text in frame.distinct(h) if text] for h in frame.headers[:200]}
    samples = {header: texts for header, texts in samples.items() if texts}
    for header in [header for header, texts in samples.items() if _is_packed(header, texts)]:
        yield Split(header, ","), {}
    if any("\\" in header for header in samples) or any(map(_are_flagged, samples.values())):
        yield DropFlags(), {}
    if table in ("tracks", "demand"):
        ends = ("from", "to") if table == "tracks" else ("origin", "destination")
        if len({sources.get(end) for end in ends} - {None}) < 2:
            yield from _pair(samples, ends, places)
    if table in ("nodes", "zones") and not {"lon", "lat"} <= sources.keys():
        yield from _position(samples)
    if isinstance(kind := sources.get("kind"), FromColumn):
        yield from _kinds(kind.header, samples.get(kind.header, []))
    if isinstance(gauges := sources.get("gauges"), FromColumn):
        yield from _gauges(gauges.header, samples.get(gauges.header, []), scenario)
    if table == "demand":
        matched = match_headers(table_columns(table), frame.headers, converting=True).values()
        if not any(column.name == "tonnes" for column in matched):
            yield from _total(samples)
        products = {key_of(text) for row in scenario.products for text in (row.id, row.name)}
        if len(stacked := tuple(h for h in samples if key_of(without_unit(h)) in products)) > 1:
            mapped = {"product": FromColumn(STACKED_HEADING), "tonnes": FromColumn(STACKED_CELL)}
            yield Stack(stacked), {**mapped}


def amount_by(words: set[str], headers: list[str]) -> str:
    """The header of one mode's tonnes."""
    for header in headers:
        own = set(header_words(header))
        is_amount = own <= words or own & {*WORDS["tonnes"], "t"}
        if own & words and is_amount and not own & (_MEASURES | SHARE_WORDS):
            return header
    return ""


def _is_packed(header: str, texts: list[str]) -> bool:
    even = "," in header and all(text.count(",") == header.count(",") for text in texts)
    return even and not all(is_number(part) for text in texts for part in text.split(","))


def _are_flagged(texts: list[str]) -> bool:
    flagged = [text for text in texts if FLAGGED.fullmatch(text) and not text.endswith(_UNITS)]
    return bool(flagged) and all(FLAGGED.fullmatch(text) or is_number(text) for text in texts)


def _pair(
    samples: dict[str, list[str]], ends: tuple[str, str], places: set[str]
) -> Iterator[Proposal]:
    for header, texts in samples.items():
        for mark in () if _is_packed(header, texts) else _PAIR_MARKS:
            pairs = [parts for text in texts if len(parts := text.split(mark)) == 2 and all(parts)]
            names = [key_of(part) for pair in pairs for part in pair]
            named = _PAIR_WORDS & set(header_words(header)) or (mark in header and mark != "_")
            chained = not places and len(set(names)) < len(names)
            if 2 * len(pairs) > len(texts) and (named or chained or places.issuperset(names)):
                own = [part.strip() for part in header.split(mark.strip())]
                own = own if len(own) == 2 else [f"{header} 1", f"{header} 2"]
                yield Split(header, mark), dict(zip(ends, map(FromColumn, own), strict=True))
                return


def _position(samples: dict[str, list[str]]) -> Iterator[Proposal]:
    for header, texts in samples.items():
        words = header_words(header)
        named = _POSITION_WORDS & set(words) or "lat" in header.casefold() or "°" in texts[0]
        if named and all(angles(text) and re.search(r"\d", text) for text in texts):
            # Maps on the web give the latitude first.
            first = not re.search(r"(?i)(lon|lng).*lat|\bx\W*y\b", header)
            both = {"lon": FromColumn("longitude"), "lat": FromColumn("latitude")}
            yield SplitPosition(header, first), {**both}
            return


def _kinds(header: str, texts: list[str]) -> Iterator[Proposal]:
    values = {
        text: kind
        for text in texts
        for kind, words in reversed(KINDS.items())
        if text.casefold() not in KINDS and set(header_words(text)) & set(words.split())
    }
    if values:
        yield MapValues(header, values), {}


def _gauges(header: str, texts: list[str], scenario: Scenario) -> Iterator[Proposal]:
    """No wagon of standard gauge would run on a track whose gauge is called 1435."""
    rows = (row for table in ("tracks", "wagons", "locomotives") for row in scenario.rows(table))
    used = {gauge for row in rows for gauge in row.gauges}
    values = {
        text: ";".join(names)
        for text in texts
        if re.search(r"\d", text) and used.isdisjoint(text.split(";"))
        if (names := gauge_names(text)) and ";".join(names) != text
    }
    if values:
        yield MapValues(header, values), {}


def _total(samples: dict[str, list[str]]) -> Iterator[Proposal]:
    """Tonnes are those of rail and road together, which many a file does not give."""
    headers = [header for header, texts in samples.items() if any(map(is_number, texts))]
    rail, road = amount_by(RAIL_WORDS, headers), amount_by(ROAD_WORDS, headers)
    words = {header: set(header_words(header)) for header in headers}
    shares = [h for h in headers if words[h] & SHARE_WORDS]
    shares.sort(key=lambda header: not words[header] & RAIL_WORDS)
    share = next((h for h in shares if not words[h] & (ROAD_WORDS | _OTHER_MODES)), "")
    total = amount_by({"total", "all"}, headers)
    if total and share and not rail:
        step = Compute(total, "*", share)
        yield (
            step,
            {"tonnes": FromColumn(total), "observed_rail_t": FromColumn(computed_name(step))},
        )
    elif rail and (road or share) and not total:
        step = Compute(rail, "+", road) if road else Compute(rail, "/", share)
        yield step, {"tonnes": FromColumn(computed_name(step)), "observed_rail_t": FromColumn(rail)}
