"""The steps that make several flows of one: mirroring, and sharing by a key."""

import numpy as np
import pandas as pd

from ..._scenario import Finding, InputError
from ..cells import cell_text
from .frame import Cells, Frame, check_rows, each, keys
from .matrix import MATRIX_CELL, MATRIX_HEADING, MATRIX_TITLE
from .preparing import Others, other_frame
from .recipe import Recipe
from .steps import Mirror, Share

MARKS = PART, SOURCE, REGIONS, HEADING = "\0part", "\0source", "\0regions", "\0heading"
"""A row's part of its flow; which row that was; the regions that keys took it from; its column."""


def spread(frame: Frame, recipe: Recipe, others: Others) -> Frame:
    marks = {
        PART: 1.0,
        SOURCE: np.arange(len(frame.data)),
        REGIONS: "",
        HEADING: frame.data.get(MATRIX_HEADING, ""),
    }
    frame = frame.with_data(frame.data.assign(**marks))
    for step in recipe.steps:
        if isinstance(step, Mirror):
            frame = _mirrored(frame, step, recipe)
        elif isinstance(step, Share):
            frame = _shared(frame, step, recipe, other_frame(step.table, others))
    return frame


def is_one_way(frame: Frame, recipe: Recipe) -> bool:
    """Whether no flow has a return, though some place both sends and receives."""
    pairs = _pairs(frame, recipe)[_flowing(frame, recipe)]
    pairs = pairs[pairs["from"] != pairs["to"]]
    return (
        len(pairs) > 2
        and pairs["from"].isin(pairs["to"]).any()
        and not _returns(pairs, pairs).any()
    )


def _ends(recipe: Recipe) -> tuple[str, str]:
    origin, destination = recipe.header_of("origin"), recipe.header_of("destination")
    if not (origin and destination) or origin == destination:
        cause = "mirroring and sharing need the origin and destination"
        raise InputError([Finding(cause=cause, remedy="Take each from a column of its own.")])
    return origin, destination


def _pairs(frame: Frame, recipe: Recipe) -> Cells:
    apart = [h for h in (recipe.header_of("product"), MATRIX_TITLE) if h in frame.headers]
    named = zip(("from", "to", "a", "b"), (*_ends(recipe), *apart), strict=False)
    return pd.DataFrame({name: keys(frame.column(header)).to_numpy() for name, header in named})


def _flowing(frame: Frame, recipe: Recipe) -> Cells:
    """The empty half of a matrix is often filled with zeros."""
    header = MATRIX_CELL if recipe.matrix else recipe.header_of("tonnes") or _ends(recipe)[0]
    return frame.numbers(header, ".").ne(0).to_numpy()


def _returns(pairs: Cells, among: Cells) -> Cells:
    """Which of the pairs are the return of one ``among`` the others."""
    back = among.rename(columns={"from": "to", "to": "from"})[list(pairs.columns)]
    return pd.MultiIndex.from_frame(pairs).isin(pd.MultiIndex.from_frame(back))


def _mirrored(frame: Frame, step: Mirror, recipe: Recipe) -> Frame:
    (origin, destination), data = _ends(recipe), frame.data.copy()
    pairs, flowing = _pairs(frame, recipe), _flowing(frame, recipe)
    answered = _returns(pairs, pairs[flowing])
    lone = (flowing & ~answered) | ~(flowing | _returns(pairs, pairs))
    data[PART] = data[PART] / (1 + lone * step.halve)
    back = data[lone].rename(columns={origin: destination, destination: origin})
    both = pd.concat([data[flowing | ~answered], back])
    return frame.with_data(both.sort_values(SOURCE, kind="stable"))


def _shared(frame: Frame, step: Share, recipe: Recipe, table: Frame) -> Frame:
    weights = table.numbers(step.weight, recipe.decimal).to_numpy() if step.weight else 1.0
    frame.doubts.extend(table.doubts)
    regions, places = keys(table.column(step.region)), each(table.column(step.place), cell_text)
    key = pd.DataFrame({"region": regions, "place": places, "weight": weights})
    key = key[key["region"].ne("").to_numpy()]
    if len(wrong := key[~(key["weight"] >= 0).to_numpy()]) and not table.doubts:
        cause = f"row {wrong.index[0]} of '{step.table.sheet}' has no weight of 0 or more"
        raise InputError([Finding(cause=cause, remedy="Correct it, or choose another weight.")])
    key = key[(key["weight"] > 0).to_numpy()].reset_index(drop=True)
    sums = key.groupby("region")["weight"].transform("sum")
    if step.weight and key["weight"].max() <= 1 and len(off := key[(sums - 1).abs() > 0.01]):
        cause = f"the weights of '{off['region'].iloc[0]}' add up to {sums[off.index[0]]:g}"
        frame = frame.noting(cause, "All its tonnes were shared out, in their proportions.")
    key["weight"] /= sums
    data, sizes = frame.data, key["region"].value_counts()
    for header in _ends(recipe):
        own = pd.DataFrame(
            {
                "region": keys(frame.with_data(data).column(header)).to_numpy(),
                "at": range(len(data)),
            }
        )
        check_rows(int(own["region"].map(sizes).fillna(1).sum()), len(data.columns))
        found = own.astype({"region": key["region"].dtype}).merge(key, "left", "region")
        data, keyed = data.iloc[found["at"]].copy(), found["weight"].notna().to_numpy()
        placed = np.where(keyed, found["place"].to_numpy(object), data[header].to_numpy(object))
        data[header] = pd.Series(placed, data.index, object)
        data[PART] *= found["weight"].fillna(1).to_numpy()
        regions = np.where(keyed, f"{header}:" + found["region"].to_numpy(object), "")
        data[REGIONS] = data[REGIONS].to_numpy(object) + regions
    return frame.with_data(data)
