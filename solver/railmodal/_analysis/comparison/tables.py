"""A comparison in tables, for the window, the workbook and the report."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..._project import BASE, Project, changes_of, id_of
from ..._scenario import Key, describe
from ..._wording import ILLUSTRATIVE_NOTE, Numbers
from ..figures import Heading, ResultTable, Row, accuracy
from .margins import margin_of_share
from .pair import Difference, Run, indicator_difference, shifts
from .sweep import WIDEST_CHARTED_GAP, Sweep, find_sweeps

TOO_SMALL = "≈"
TOO_SMALL_NOTE = (
    f"{TOO_SMALL} marks a difference that is too small to trust: "
    "the two runs' gaps alone could account for it."
)
_VERDICT = Heading("Trust")


@dataclass(frozen=True)
class Entry:
    """One scenario's cell of an indicator."""

    value: str
    change: str = ""
    difference: Difference | None = None
    margin: str = ""


def side_by_side(runs: Sequence[Run], only: Sequence[str] = ()) -> dict[str, list[Entry]]:
    """Each indicator's label with an entry for each run; the first run is the reference."""
    numbers = runs[0].analysis.numbers
    rows = {
        heading.title if heading.unit == "%" else heading.label: [
            _entry(runs[0], run, key, numbers) for run in runs
        ]
        for key, (heading, _) in runs[0].indicators.items()
        if key in only or not only
    }
    if not only:
        rows["Accuracy (gap)"] = [Entry(gap_text(run) + _ending(run)) for run in runs]
    return rows


def gap_text(run: Run) -> str:
    return run.analysis.numbers.gap(run.result.gap) if run.result.gap else "none"


def signed(change: float, numbers: Numbers, decimals: int = 0) -> str:
    return f"{'−' if change < 0 else '+'}{numbers.plain(abs(change), decimals)}"


def indicator_table(runs: Sequence[Run]) -> ResultTable:
    """With numbers in every cell, for a spreadsheet. Shares are in per cent."""
    rows: list[Row] = []
    for run in runs:
        for key, (heading, estimate) in run.indicators.items():
            scale = 100 if heading.unit == "%" else 1
            found = None if run is runs[0] else indicator_difference(runs[0], run, key)
            compared = (
                (scale * found.change, scale * found.margin, _verdict(found)) if found else ()
            )
            value = scale * estimate.value if estimate else None
            rows.append((run.name, heading.label, value, *(compared or (None, None, None))))
        rows.append((run.name, "Gap (%)", 100 * run.result.gap, None, None, None))
    numeric = (Heading(title, "", 3) for title in ("Value", "Change", "Margin of error"))
    columns = [Heading("Scenario"), Heading("Indicator"), *numeric, _VERDICT]
    note = f"Changes are against {runs[0].name}."
    return ResultTable("indicators", "Indicators", columns, rows, note=note)


def demand_shifts(reference: Run, run: Run) -> ResultTable:
    def names(key: Key) -> Row:
        own = (run if key in run.demand else reference).analysis.names
        return own.product(key[2]), own.node(key[0]), own.node(key[1])

    found = shifts(reference.demand, run.demand)
    rows = ((names(key), difference) for key, difference in found.items())
    return _shift_table("Flows", ("Product", "From", "To"), rows)


def product_shifts(reference: Run, run: Run) -> ResultTable:
    def name(product: str) -> str:
        return (run if product in run.products else reference).analysis.names.product(product)

    found = shifts(reference.products, run.products)
    return _shift_table("Products", ("Product",), (((name(k),), d) for k, d in found.items()))


def track_shifts(reference: Run, run: Run) -> ResultTable:
    def name(track: str) -> str:
        return (run if track in run.tracks else reference).analysis.names.track(track)

    found = shifts(reference.tracks, run.tracks)
    return _shift_table("Tracks", ("Track",), (((name(k),), d) for k, d in found.items()))


def sweep_table(project: Project, sweep: Sweep) -> ResultTable:
    """A run with no up-to-date result has blank figures."""
    parameter, rows = sweep.parameter, []
    for curve in sweep.curves:
        for value, variant_id in curve.points:
            figures: Row = (None, None, None)
            if result := project.result(variant_id):
                within = margin_of_share(result)
                gap = math.ceil(1e4 * result.gap) / 1e4  # Rounded up, as everywhere.
                figures = (result.rail_share, 100 * within, gap)
            rows.append((curve.name, value / 100 if parameter.unit == "%" else value, *figures))
    whole = all(value == round(value) for curve in sweep.curves for value, _ in curve.points)
    label = parameter.label(project.base)
    columns = [
        Heading("Scenario"),
        Heading("Limit" if parameter.kind == "capacity" else label, parameter.unit, int(not whole)),
        Heading("Rail share", "%", 2),
        Heading("Error", "± points", 2),
        Heading("Gap", "%", 2),
    ]
    first = int([curve.name for curve in sweep.curves] == [BASE])
    results, note = map(project.result, sweep.variant_ids), ""
    if any(result and result.gap > WIDEST_CHARTED_GAP for result in results):
        note = f"The chart leaves out runs with a gap above {WIDEST_CHARTED_GAP:.0%}."
    return ResultTable("sweep", label, columns[first:], [row[first:] for row in rows], note=note)


def comparison_tables(project: Project, runs: Sequence[Run]) -> list[ResultTable]:
    """Everything, for a workbook."""
    found = [_about(project, runs), indicator_table(runs)]
    for table_of in (product_shifts, demand_shifts, track_shifts):
        parts = [(run.name, table_of(runs[0], run)) for run in runs[1:]]
        rows = [(name, *row) for name, table in parts for row in table.rows]
        first = parts[0][1]
        found.append(replace(first, columns=[Heading("Scenario"), *first.columns], rows=rows))
    return [*found, *(sweep_table(project, sweep) for sweep in find_sweeps(project))]


def _about(project: Project, runs: Sequence[Run]) -> ResultTable:
    """What each scenario is, for a reader who has only the workbook."""
    rows: list[Row] = []
    for run in runs:
        changes = changes_of(project, id_of(project, run.name))
        described = describe(project.base, changes, run.analysis.numbers.plain)
        if run.result.scenario.settings.is_illustrative:
            rows.append((run.name, "Data", ILLUSTRATIVE_NOTE))
        rows += [(run.name, "Change from the base", str(change)) for change in described]
        rows.append((run.name, "Accuracy", accuracy(run.analysis)))
    return ResultTable("about", "About", list(map(Heading, ("Scenario", "Item", "Text"))), rows)


def _entry(reference: Run, run: Run, key: str, numbers: Numbers) -> Entry:
    heading, estimate = run.indicators[key]
    if estimate is None:
        return Entry("–")
    is_share, decimals = heading.unit == "%", heading.decimals or 0
    value = heading.text(estimate.value, numbers) + ("%" if is_share else "")
    found = None if run is reference else indicator_difference(reference, run, key)
    if found is None:
        return Entry(value)
    scale, unit = (100, "\N{NO-BREAK SPACE}points") if is_share else (1, "")
    within = f"±{numbers.plain(scale * found.margin, decimals)}{unit}"
    if not round(scale * found.change, decimals):
        return Entry(value, "no change", None, within)
    mark = f"{TOO_SMALL}\N{NO-BREAK SPACE}" if found.too_small else ""
    return Entry(
        value, mark + signed(scale * found.change, numbers, decimals) + unit, found, within
    )


def _ending(run: Run) -> str:
    endings = {"optimal": "", "time_limit": ", out of time", "stopped": ", stopped"}
    return endings[run.result.status]


def _verdict(difference: Difference) -> str:
    if not difference.change:
        return "no change"
    return f"{TOO_SMALL} too small" if difference.too_small else "clear"


def _shift_table(
    title: str, names: Sequence[str], found: Iterable[tuple[Row, Difference]]
) -> ResultTable:
    tonnes = (Heading(name, "t/year", 0) for name in ("Before", "After", "Change"))
    columns = [*map(Heading, names), *tonnes, Heading("Error", "± t/year", 0), _VERDICT]
    rows = [
        (*name, d.before.value, d.after.value, d.change, d.margin, _verdict(d)) for name, d in found
    ]
    return ResultTable(title.lower(), title, columns, rows, note="Tonnes by rail.")
